//! Failed attempts at one task, from which to try again.

use rand::RngExt;

use crate::instance::{Arrangement, Instance, Piece};
use crate::overlap::separator::Outcome;
use crate::search::Random;

const MOST_KEPT: usize = 64;

/// The shares of those kept that count as near, and that are tried again.
const NEAR_SHARE: f64 = 0.4;
const RETRIED_SHARE: f64 = 0.1;

#[derive(Default)]
pub struct Setbacks {
    /// Least overlap first.
    outcomes: Vec<Outcome>,
    pub count: u32,
}

impl Setbacks {
    /// Says whether it is among the nearer misses.
    pub fn add(&mut self, outcome: Outcome) -> bool {
        self.count += 1;
        let rank = self.outcomes.partition_point(|kept| kept.overlap < outcome.overlap);
        let is_near = outcome.overlap.is_finite() && rank as f64 <= NEAR_SHARE * self.outcomes.len() as f64;
        if outcome.overlap.is_finite() {
            self.outcomes.insert(rank, outcome);
            self.outcomes.truncate(MOST_KEPT);
        }
        is_near
    }

    /// One of the nearest misses, with two large pieces swapped so that the search does not retrace its steps.
    pub fn retry(&self, instance: &Instance, random: &mut Random) -> Option<Arrangement> {
        let draw: f64 = random.random();
        let mut arrangement =
            self.outcomes.get((draw * draw * self.outcomes.len() as f64 * RETRIED_SHARE) as usize)?.arrangement.clone();
        swap_large_pieces(&mut arrangement.pieces, instance, random);
        Some(arrangement)
    }
}

fn swap_large_pieces(pieces: &mut [Piece], instance: &Instance, random: &mut Random) {
    const TRIES: u32 = 30;
    let mut large = || {
        let [first, second] = [(); 2].map(|()| random.random_range(0..pieces.len() as u32) as usize);
        if instance.part_type(&pieces[first]).hull_area > instance.part_type(&pieces[second]).hull_area {
            first
        } else {
            second
        }
    };
    let differ = |pair: &[usize; 2]| {
        instance.orientation(&pieces[pair[0]]).part_type != instance.orientation(&pieces[pair[1]]).part_type
    };
    if let Some([first, second]) = (0..TRIES).map(|_| [large(), large()]).find(differ) {
        let moved = |piece: Piece, to: Piece| {
            let at =
                to.position + instance.orientation(&to).bounds.centre() - instance.orientation(&piece).bounds.centre();
            Piece { orientation: piece.orientation, container: to.container, position: at }
        };
        (pieces[first], pieces[second]) = (moved(pieces[first], pieces[second]), moved(pieces[second], pieces[first]));
    }
}
