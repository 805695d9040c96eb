//! The no-fit polygons of the fine outlines, made when first wanted.

use std::collections::{BTreeMap, BTreeSet};

use super::room::Forbidden;
use crate::geometry::{Contour, Polygon, no_fit};
use crate::instance::{Instance, LevelOfDetail};
use crate::search::Run;

/// Polygons between two looks at the stop request.
const BATCH: usize = 16;
/// Past this many, all are forgotten: a long roll of parts that all differ would otherwise keep every one.
const MOST_KEPT: usize = 20_000;

/// What an orientation has to keep out of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    Orientation(u32),
    /// The uneven ground of a stock type, its pins included.
    Ground(u32),
}

pub struct NoFits<'a> {
    pub instance: &'a Instance<'a>,
    known: BTreeMap<(Obstacle, u32), Vec<Contour>>,
}

pub fn outline(instance: &Instance, orientation: u32) -> Polygon {
    let orientation = &instance.orientations[orientation as usize];
    instance.part_types[orientation.part_type as usize]
        .with_gap(LevelOfDetail::Fine)
        .transformed(&orientation.transform)
}

impl<'a> NoFits<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self { instance, known: BTreeMap::new() }
    }

    /// Makes those that [`Self::get`] will be asked for. Absent if the run is over first.
    pub fn prepare(&mut self, run: &mut Run, wanted: impl IntoIterator<Item = (Obstacle, u32)>) -> Option<()> {
        /// The work that a corner of the result stands for.
        const WORK_PER_CORNER: u64 = 4;
        if self.known.len() > MOST_KEPT {
            self.known.clear();
        }
        let missing: BTreeSet<_> = wanted.into_iter().filter(|key| !self.known.contains_key(key)).collect();
        let instance = self.instance;
        for batch in Vec::from_iter(missing).chunks(BATCH) {
            let made = run.pool.map(batch, |&(obstacle, orientation)| match obstacle {
                Obstacle::Orientation(fixed) => {
                    no_fit(&outline(instance, fixed), &outline(instance, orientation), instance.tolerances.grid)
                }
                Obstacle::Ground(stock_type) => instance.forbidden_positions(
                    &instance.stock_types[stock_type as usize],
                    orientation,
                    LevelOfDetail::Fine,
                ),
            });
            run.spend(made.iter().flatten().map(|contour| contour.len() as u64 * WORK_PER_CORNER).sum());
            self.known.extend(batch.iter().copied().zip(made));
            run.poll();
            if run.is_past(1.0) {
                return None;
            }
        }
        Some(())
    }

    /// Around the obstacle's centre, or the ground's origin.
    pub fn get(&self, obstacle: Obstacle, orientation: u32) -> Forbidden<'_> {
        let has_edge = |stock_type: u32| {
            self.instance.stock_types[stock_type as usize]
                .forbidden
                .as_ref()
                .is_some_and(|ground| ground.window.is_some())
        };
        let is_unbounded = matches!(obstacle, Obstacle::Ground(stock_type) if has_edge(stock_type));
        Forbidden { contours: &self.known[&(obstacle, orientation)], is_unbounded }
    }
}
