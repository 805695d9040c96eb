//! Failed attempts at one task, from which to try again.

use rand::RngExt;

use super::Random;
use super::separator::Outcome;
use crate::solvers::catalogue::Catalogue;
use crate::solvers::plan::{Arrangement, Piece};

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
    pub fn retry(&self, catalogue: &Catalogue, random: &mut Random) -> Option<Arrangement> {
        let draw: f64 = random.random();
        let mut arrangement =
            self.outcomes.get((draw * draw * self.outcomes.len() as f64 * RETRIED_SHARE) as usize)?.arrangement.clone();
        swap_large_pieces(&mut arrangement.pieces, catalogue, random);
        Some(arrangement)
    }
}

fn swap_large_pieces(pieces: &mut [Piece], catalogue: &Catalogue, random: &mut Random) {
    const TRIES: u32 = 30;
    let mut large = || {
        let [first, second] = [(); 2].map(|()| random.random_range(0..pieces.len() as u32) as usize);
        if catalogue.kind(&pieces[first]).hull_area > catalogue.kind(&pieces[second]).hull_area {
            first
        } else {
            second
        }
    };
    let differ = |pair: &[usize; 2]| catalogue.pose(&pieces[pair[0]]).kind != catalogue.pose(&pieces[pair[1]]).kind;
    if let Some([first, second]) = (0..TRIES).map(|_| [large(), large()]).find(differ) {
        let moved = |piece: Piece, to: Piece| {
            let at = to.at + catalogue.pose(&to).body.centre() - catalogue.pose(&piece).body.centre();
            Piece { pose: piece.pose, board: to.board, at }
        };
        (pieces[first], pieces[second]) = (moved(pieces[first], pieces[second]), moved(pieces[second], pieces[first]));
    }
}
