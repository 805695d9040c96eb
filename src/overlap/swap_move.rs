//! Lets two pieces of about one size change places, which no move of a single piece can do without a deep overlap.

use std::ops::Range;

use rand::RngExt;

use super::cache::LocalCache;
use super::collision_engine::{Collision, CollisionEngine};
use super::collision_tracker::CollisionTracker;
use super::position_search::{EvaluatedPosition, PositionSearch, SamplingPlan};
use crate::geometry::CompactSort;
use crate::instance::Piece;
use crate::search::Random;

/// Partners differ in area by at most this factor.
const AREA_FACTOR: f64 = 2.0;

/// A swap must bring the sum of both pieces' costs down to this share, since one that gains less only stirs the layout.
/// Their overlap with each other counts in both, so neighbours that are stuck together change places more readily.
const PROGRESS: f64 = 0.75;

/// A sample that is estimated at this many times the cost allowed is seldom worth refining.
const MOST_SAMPLE_COST: f64 = 1.8;

const SAMPLING_PLAN: SamplingPlan = SamplingPlan { anywhere: 0, nearby: 2, in_holes: 0 };

#[derive(Default)]
pub(super) struct SwapMove {
    /// The pieces by area, with those of one part type together.
    by_area: Vec<u32>,
    /// For each piece, where `by_area` has its smaller and its larger partners.
    partners: Vec<[Range<u32>; 2]>,
    positions: [EvaluatedPosition; 2],
    trial: Vec<Collision>,
}

impl SwapMove {
    pub fn reset(&mut self, engine: &CollisionEngine) {
        let key = |index: u32| {
            let piece = &engine.pieces[index as usize];
            (engine.instance.part_type(piece).area, engine.instance.part_number(piece))
        };
        let Self { by_area, partners, .. } = self;
        by_area.clear();
        by_area.extend(0..engine.pieces.len() as u32);
        by_area.compact_sort_by(|one, other| key(*one).partial_cmp(&key(*other)).unwrap_or(std::cmp::Ordering::Equal));
        partners.resize(by_area.len(), Default::default());
        let first_of = |area: f64| by_area.partition_point(|index| key(*index).0 < area) as u32;
        let mut start = 0;
        for copies in by_area.chunk_by(|one, other| key(*one).1 == key(*other).1) {
            let (area, end) = (key(copies[0]).0, start + copies.len() as u32);
            let ranges = [first_of(area / AREA_FACTOR)..start, end..first_of(area * AREA_FACTOR)];
            copies.iter().for_each(|index| partners[*index as usize] = ranges.clone());
            start = end;
        }
    }

    /// A random piece of another part type and about the same size.
    pub fn partner(&self, index: usize, random: &mut Random) -> Option<usize> {
        let [smaller, larger] = self.partners[index].clone();
        let count = (smaller.len() + larger.len()) as u32;
        let drawn = (count > 0).then(|| random.random_range(0..count))?;
        smaller.chain(larger).nth(drawn as usize).map(|rank| self.by_area[rank as usize] as usize)
    }

    /// Gives each piece the best position around the other's, if that lowers their cost enough. Says whether it did.
    #[inline(never)]
    pub fn try_swap(
        &mut self,
        pair: [usize; 2],
        engine: &mut CollisionEngine,
        tracker: &mut CollisionTracker,
        cache: &mut LocalCache,
        random: &mut Random,
    ) -> bool {
        let (instance, before) = (engine.instance, pair.map(|index| engine.pieces[index]));
        let mut allowed = PROGRESS * (tracker.cost(pair[0]) + tracker.cost(pair[1]));
        pair.iter().for_each(|index| engine.lift(*index));
        let is_found = (0..2).all(|turn| {
            let (index, found) = (pair[turn], &mut self.positions[turn]);
            let there = instance.centred_on(before[turn], before[1 - turn]);
            tracker.lift(index);
            let mut search = PositionSearch { engine, weights: tracker.row(), cache, trial: &mut self.trial };
            let sample = search.refined_sample(&there, SAMPLING_PLAN, allowed * MOST_SAMPLE_COST, &[], found, random);
            tracker.put_back(index);
            allowed -= found.cost;
            let sample = sample.filter(|_| allowed > 0.0);
            sample.inspect(|&sample| engine.place(index, Piece { position: found.position, ..sample })).is_some()
        });
        for (turn, index) in pair.into_iter().enumerate() {
            if is_found {
                // The first was evaluated without the second, whose own collisions then add theirs.
                tracker.lift(index);
                tracker.place(index, &self.positions[turn].collisions);
            } else {
                engine.place(index, before[turn]);
            }
        }
        is_found
    }
}
