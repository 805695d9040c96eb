//! The infeasible layouts of least overlap, from which exploration tries again after a disruption.

use rand::RngExt;

use crate::instance::{Arrangement, Instance, Piece};
use crate::overlap::separator::Separation;
use crate::search::Random;

const MOST_KEPT: usize = 64;

/// The shares of those kept that count as promising, and that are tried again.
const PROMISING_SHARE: f64 = 0.4;
const RETRIED_SHARE: f64 = 0.15;

#[derive(Default)]
pub struct InfeasiblePool {
    /// Least overlap first.
    separations: Vec<Separation>,
    pub failures: u32,
}

impl InfeasiblePool {
    /// Says whether it is among the more promising.
    pub fn add(&mut self, separation: Separation) -> bool {
        self.failures += 1;
        let rank = self.separations.partition_point(|kept| kept.overlap < separation.overlap);
        let is_promising =
            separation.overlap.is_finite() && rank as f64 <= PROMISING_SHARE * self.separations.len() as f64;
        if separation.overlap.is_finite() {
            self.separations.insert(rank, separation);
            self.separations.truncate(MOST_KEPT);
        }
        is_promising
    }

    /// One of the best, disrupted so that the search does not retrace its steps.
    pub fn draw_disrupted(&self, instance: &Instance, random: &mut Random) -> Option<Arrangement> {
        let draw: f64 = random.random();
        let rank = (draw * draw * self.separations.len() as f64 * RETRIED_SHARE) as usize;
        let mut arrangement = self.separations.get(rank)?.arrangement.clone();
        swap_large_pieces(&mut arrangement.pieces, instance, random);
        Some(arrangement)
    }
}

/// The disruption: two pieces of different part types, each the larger of two drawn, change places.
fn swap_large_pieces(pieces: &mut [Piece], instance: &Instance, random: &mut Random) {
    const TRIES: u32 = 30;
    let mut large = || {
        let [first, second] = [(); 2].map(|()| random.random_range(0..pieces.len() as u32) as usize);
        let area = |index: usize| instance.part_type(&pieces[index]).hull_area;
        if area(first) > area(second) { first } else { second }
    };
    let differ = |pair: &[usize; 2]| instance.part_number(&pieces[pair[0]]) != instance.part_number(&pieces[pair[1]]);
    if let Some([first, second]) = (0..TRIES).map(|_| [large(), large()]).find(differ) {
        let [one, other] = [pieces[first], pieces[second]];
        (pieces[first], pieces[second]) = (instance.centred_on(one, other), instance.centred_on(other, one));
    }
}
