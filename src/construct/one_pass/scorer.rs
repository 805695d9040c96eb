//! Finds the placing point with the highest fitting value among one thread's share of them.
//!
//! A point is dropped once its loss is known to be too large to win. That never changes the choice, which therefore
//! does not depend on how the points are shared out.

use super::free_region::{PlacingPoint, left_to_right};
use super::no_fit_table::NoFitTable;
use super::state::{LossAccumulator, PassState};
use crate::geometry::Point;
use crate::search::WorkCounter;

/// Fitting values are compared without these low bits, to about five digits, so that rounding does not break ties.
const IGNORED_BITS: u64 = (1 << 36) - 1;

/// A loss remembered from earlier steps is trusted to this share, since each boolean moves the regions a little.
const TRUST: f64 = 0.999;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScoredPoint {
    pub orientation: u32,
    pub at: Point,
    value: f64,
}

impl ScoredPoint {
    pub fn new(orientation: u32, at: Point, value: f64) -> Self {
        Self { orientation, at, value: f64::from_bits(value.to_bits() & !IGNORED_BITS) }
    }

    /// The one with the higher value; of equals the leftmost, then the lowest.
    pub fn better(self, other: Self) -> Self {
        let order = other.value.total_cmp(&self.value).then(left_to_right(self.at, other.at));
        if order.then(self.orientation.cmp(&other.orientation)).is_le() { self } else { other }
    }
}

struct PointToScore {
    region: usize,
    point: usize,
    numerator: f64,
    known_loss: f64,
    /// The value that it would have at that loss, which its true value cannot exceed.
    upper_bound: f64,
}

pub struct Scorer {
    /// It takes every `shares`-th placing point, starting at `share`.
    share: usize,
    shares: usize,
    /// The most promising first; listed on the scorer's own thread.
    entries: Option<Vec<PointToScore>>,
    next: usize,
    accumulator: Option<LossAccumulator>,
    pub best: Option<ScoredPoint>,
}

impl Scorer {
    pub fn new(share: usize, shares: usize) -> Self {
        Self { share, shares, entries: None, next: 0, accumulator: None, best: None }
    }

    pub fn is_done(&self) -> bool {
        self.entries.as_ref().is_some_and(|entries| self.next == entries.len())
    }

    pub fn run(&mut self, state: &PassState, table: &NoFitTable, counter: &mut WorkCounter) {
        if counter.must_pause() {
            return;
        }
        let entries = self.entries.get_or_insert_with(|| list(state, table, self.share, self.shares));
        while let Some(entry) = entries.get_mut(self.next) {
            if counter.must_pause() {
                return;
            }
            let own = &state.regions[entry.region];
            let (orientation, at) = (own.orientation, own.points[entry.point].at);
            let limit =
                self.best.filter(|best| best.value > 0.0).map_or(f64::INFINITY, |best| entry.numerator / best.value);
            let mut accumulator = match self.accumulator.take() {
                Some(accumulator) => accumulator,
                None => {
                    counter.spend(1);
                    if entry.known_loss > 0.0 {
                        entry.known_loss =
                            (entry.known_loss - state.most_loss_decrease(orientation, at, table)).max(0.0);
                    }
                    if entry.known_loss * TRUST - table.least_loss > limit {
                        self.next += 1;
                        continue;
                    }
                    state.start_loss()
                }
            };
            while state.wants_more(&mut accumulator, limit) {
                if counter.must_pause() {
                    self.accumulator = Some(accumulator);
                    return;
                }
                state.accumulate(&mut accumulator, orientation, at, table, || counter.check_clock_next());
                counter.spend(1);
            }
            if accumulator.loss <= limit {
                let choice =
                    ScoredPoint::new(orientation, at, entry.numerator / accumulator.loss.max(table.least_loss));
                self.best = Some(self.best.map_or(choice, |best| best.better(choice)));
            }
            entry.known_loss = entry.known_loss.max(accumulator.loss);
            self.next += 1;
        }
        counter.end_round();
    }

    /// Leaves what it learnt with the placing points, for the next step.
    pub fn store_losses(self, state: &mut PassState) {
        for entry in self.entries.into_iter().flatten() {
            state.regions[entry.region].points[entry.point].known_loss = entry.known_loss;
        }
    }
}

fn list(state: &PassState, table: &NoFitTable, share: usize, shares: usize) -> Vec<PointToScore> {
    let all = state.regions.iter().enumerate().flat_map(|(region, free)| {
        let numerator = state.numerator(free.orientation, table);
        free.points.iter().enumerate().map(move |(point, &PlacingPoint { known_loss, .. })| PointToScore {
            region,
            point,
            numerator,
            known_loss,
            upper_bound: numerator / known_loss.max(table.least_loss),
        })
    });
    let mut entries: Vec<PointToScore> = all.skip(share).step_by(shares).collect();
    entries.sort_by(|first, second| second.upper_bound.total_cmp(&first.upper_bound));
    entries
}
