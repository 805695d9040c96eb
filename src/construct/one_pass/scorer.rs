//! Finds the placing point with the highest fitting value among one thread's share of them.
//!
//! A point is dropped once its loss is known to be too large to win. That never changes the choice, which therefore
//! does not depend on how the points are shared out.

use super::free::left_to_right;
use super::shapes::Shapes;
use super::state::{State, Tally};
use crate::geometry::Point;
use crate::search::WorkCounter;

/// Fitting values are compared without these low bits, to about five digits, so that rounding does not break ties.
const IGNORED_BITS: u64 = (1 << 36) - 1;

/// A loss remembered from earlier steps is trusted to this share, since each boolean moves the regions a little.
const TRUST: f64 = 0.999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub orientation: u32,
    pub at: Point,
    value: f64,
}

impl Choice {
    pub fn new(orientation: u32, at: Point, value: f64) -> Self {
        Self { orientation, at, value: f64::from_bits(value.to_bits() & !IGNORED_BITS) }
    }

    /// The one with the higher value; of equals the leftmost, then the lowest.
    pub fn better(self, other: Self) -> Self {
        let order = other.value.total_cmp(&self.value).then(left_to_right(self.at, other.at));
        if order.then(self.orientation.cmp(&other.orientation)).is_le() { self } else { other }
    }
}

struct Entry {
    region: usize,
    corner: usize,
    worth: f64,
    known_loss: f64,
    /// The value that it would have at that loss.
    promise: f64,
}

pub struct Scorer {
    /// It takes every `shares`-th corner, starting at `share`.
    share: usize,
    shares: usize,
    /// The most promising first; listed on the scorer's own thread.
    entries: Option<Vec<Entry>>,
    next: usize,
    tally: Option<Tally>,
    pub best: Option<Choice>,
}

impl Scorer {
    pub fn new(share: usize, shares: usize) -> Self {
        Self { share, shares, entries: None, next: 0, tally: None, best: None }
    }

    pub fn is_done(&self) -> bool {
        self.entries.as_ref().is_some_and(|entries| self.next == entries.len())
    }

    pub fn run(&mut self, state: &State, shapes: &Shapes, counter: &mut WorkCounter) {
        if counter.must_pause() {
            return;
        }
        let entries = self.entries.get_or_insert_with(|| list(state, shapes, self.share, self.shares));
        while let Some(entry) = entries.get_mut(self.next) {
            if counter.must_pause() {
                return;
            }
            let own = &state.regions[entry.region];
            let (orientation, at) = (own.orientation, own.corners[entry.corner].at);
            let limit =
                self.best.filter(|best| best.value > 0.0).map_or(f64::INFINITY, |best| entry.worth / best.value);
            let mut tally = match self.tally.take() {
                Some(tally) => tally,
                None => {
                    counter.spend(1);
                    if entry.known_loss > 0.0 {
                        entry.known_loss = (entry.known_loss - state.relief(orientation, at, shapes)).max(0.0);
                    }
                    if entry.known_loss * TRUST - shapes.least_loss > limit {
                        self.next += 1;
                        continue;
                    }
                    state.tally()
                }
            };
            while state.wants_more(&mut tally, limit) {
                if counter.must_pause() {
                    self.tally = Some(tally);
                    return;
                }
                state.enter(&mut tally, orientation, at, shapes, || counter.check_clock_next());
                counter.spend(1);
            }
            if tally.loss <= limit {
                let choice = Choice::new(orientation, at, entry.worth / tally.loss.max(shapes.least_loss));
                self.best = Some(self.best.map_or(choice, |best| best.better(choice)));
            }
            entry.known_loss = entry.known_loss.max(tally.loss);
            self.next += 1;
        }
        counter.end_round();
    }

    /// Leaves what it learnt with the corners, for the next step.
    pub fn hand_back(self, state: &mut State) {
        for entry in self.entries.into_iter().flatten() {
            state.regions[entry.region].corners[entry.corner].known_loss = entry.known_loss;
        }
    }
}

fn list(state: &State, shapes: &Shapes, share: usize, shares: usize) -> Vec<Entry> {
    let all = state.regions.iter().enumerate().flat_map(|(region, free)| {
        let worth = state.worth(free.orientation, shapes);
        free.corners.iter().map(|corner| corner.known_loss).enumerate().map(move |(corner, known_loss)| Entry {
            region,
            corner,
            worth,
            known_loss,
            promise: worth / known_loss.max(shapes.least_loss),
        })
    });
    let mut entries: Vec<Entry> = all.skip(share).step_by(shares).collect();
    entries.sort_by(|first, second| second.promise.total_cmp(&first.promise));
    entries
}
