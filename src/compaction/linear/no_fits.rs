//! The no-fit polygons of the fine outlines, made when first wanted.

use std::collections::{BTreeMap, BTreeSet};

use super::slice::ForbiddenPositions;
use crate::geometry::{Contour, Polygon, no_fit};
use crate::instance::{Instance, LevelOfDetail, Piece};
use crate::search::Run;

/// Polygons between two looks at the stop request.
const BATCH: usize = 16;
/// Past this many, all are forgotten: a long roll of parts that all differ would otherwise keep every one.
const MOST_KEPT: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoFitKey {
    /// Of two orientations, from the centre of the fixed one.
    Pair { fixed: u32, moving: u32 },
    /// With a stock type's forbidden region and pins, from the region's origin.
    Region { stock_type: u32, moving: u32 },
}

impl NoFitKey {
    pub fn of(fixed: &Piece, moving: &Piece) -> Self {
        Self::Pair { fixed: fixed.orientation, moving: moving.orientation }
    }
}

pub struct NoFitCache<'a> {
    pub instance: &'a Instance<'a>,
    known: BTreeMap<NoFitKey, Vec<Contour>>,
}

/// Grown by half the gap.
pub fn fine_outline(instance: &Instance, orientation: u32) -> Polygon {
    let orientation = &instance.orientations[orientation as usize];
    instance.part_types[orientation.part_type as usize]
        .with_gap(LevelOfDetail::Fine)
        .transformed(&orientation.transform)
}

impl<'a> NoFitCache<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self { instance, known: BTreeMap::new() }
    }

    /// Makes those that [`Self::get`] will be asked for. Absent if the run is over first.
    pub fn prepare(&mut self, run: &mut Run, wanted: impl IntoIterator<Item = NoFitKey>) -> Option<()> {
        /// The work that a corner of the result stands for.
        const WORK_PER_CORNER: u64 = 4;
        if self.known.len() > MOST_KEPT {
            self.known.clear();
        }
        let missing: BTreeSet<_> = wanted.into_iter().filter(|key| !self.known.contains_key(key)).collect();
        let instance = self.instance;
        for batch in Vec::from_iter(missing).chunks(BATCH) {
            let made = run.pool.map(batch, |&key| make(instance, key));
            run.spend(made.iter().flatten().map(|contour| contour.len() as u64 * WORK_PER_CORNER).sum());
            self.known.extend(batch.iter().copied().zip(made));
            if run.is_over() {
                return None;
            }
        }
        Some(())
    }

    pub fn get(&self, key: NoFitKey) -> ForbiddenPositions<'_> {
        let region = |stock_type: u32| self.instance.stock_type(stock_type).forbidden.as_ref();
        let has_edge = |stock_type| region(stock_type).is_some_and(|region| region.window.is_some());
        let is_unbounded = matches!(key, NoFitKey::Region { stock_type, .. } if has_edge(stock_type));
        ForbiddenPositions { contours: &self.known[&key], is_unbounded }
    }
}

fn make(instance: &Instance, key: NoFitKey) -> Vec<Contour> {
    match key {
        NoFitKey::Pair { fixed, moving } => {
            no_fit(&fine_outline(instance, fixed), &fine_outline(instance, moving), instance.tolerances.grid)
        }
        NoFitKey::Region { stock_type, moving } => {
            instance.forbidden_positions(&instance.stock_types[stock_type as usize], moving, LevelOfDetail::Fine)
        }
    }
}
