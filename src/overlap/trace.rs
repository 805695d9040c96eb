//! A record of what a separator does, for lessons. Keeping it changes nothing in the search, and counts as no work.

use super::cache::LocalCache;
use super::collision_engine::CollisionEngine;
use super::collision_tracker::CollisionTracker;
use super::position_search::{EvaluatedPosition, PositionSearch, SamplingPlan};
use super::sample_grid::{GRID_COLUMNS, GRID_ROWS};
use crate::instance::{Container, Piece};
use crate::search::{Link, Random};

/// Of the samples of a grid, one in this many is recorded, which leaves a picture of them readable.
pub const SAMPLES_PER_RECORD: usize = GRID_ROWS;

/// An event, with all pieces as they lay before it.
pub struct TraceEntry {
    pub event: TraceEvent,
    pub containers: Vec<Container>,
    pub pieces: Vec<Piece>,
    /// Between two of `pieces`.
    pub links: Vec<Link>,
}

pub enum TraceEvent {
    Begun,
    /// The positions that were looked at, with their costs: where the piece was first, and where it went last.
    Moved {
        index: usize,
        samples: Vec<(Piece, f64)>,
        /// The piece that took its place, in a swap. The costs are then those of both.
        partner: Option<usize>,
    },
    WeightsUpdated,
    Separated,
    GivenUp {
        idle_sweeps: u32,
    },
}

impl TraceEntry {
    #[cold]
    pub(super) fn new(
        event: TraceEvent,
        engine: &CollisionEngine,
        tracker: &CollisionTracker,
        cache: &mut LocalCache,
    ) -> Self {
        let (pieces, contact_depth) = (&engine.pieces, engine.instance.tolerances.contact_depth);
        let link = |(first, second, weight): (usize, usize, f32)| {
            let (one, other) = (&pieces[first], &pieces[second]);
            let maps = cache.pair(one.orientation, other.orientation);
            let translation = maps.minimum_translation(one.position - other.position, contact_depth);
            let depth = translation.filter(|_| one.container == other.container).map_or(0.0, |found| found.depth);
            Link { first, second, weight: weight.into(), depth }
        };
        let links = tracker.weighted_pairs().map(link).collect();
        Self { event, containers: engine.containers.clone(), pieces: pieces.clone(), links }
    }
}

/// One sample from each column of the grids that `plan` draws, with its exact cost.
#[cold]
pub(super) fn evaluated_samples(
    search: &mut PositionSearch,
    piece: &Piece,
    plan: SamplingPlan,
    with_holes: &[u32],
    random: &mut Random,
) -> Vec<(Piece, f64)> {
    let (mut samples, mut evaluated) = (Vec::new(), EvaluatedPosition::default());
    for number in 0..plan.count() {
        let Some((grid, inner_fit)) = search.draw(piece, plan, number, with_holes, random) else { continue };
        for column in 0..GRID_COLUMNS as u32 {
            let sample = grid.sample(column, column * 3 % GRID_ROWS as u32, inner_fit);
            let Some(sample) = search.engine.nearest_position(sample) else { continue };
            search.evaluate(&sample, &mut evaluated);
            samples.push((sample, evaluated.cost));
        }
    }
    samples
}
