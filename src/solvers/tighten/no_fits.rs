//! The no-fit polygons of the fine outlines, made when first wanted.

use std::collections::{BTreeMap, BTreeSet};

use super::room::Forbidden;
use crate::geometry::{Contour, Polygon, no_fit};
use crate::solvers::catalogue::{Catalogue, Level};
use crate::solvers::run::Run;

/// Polygons between two looks at the stop request.
const BATCH: usize = 16;
/// Past this many, all are forgotten: a long roll of parts that all differ would otherwise keep every one.
const MOST_KEPT: usize = 20_000;

/// What a pose has to keep out of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    Pose(u32),
    /// The uneven ground of a blank, its pins included.
    Ground(u32),
}

pub struct NoFits<'a> {
    pub catalogue: &'a Catalogue<'a>,
    known: BTreeMap<(Obstacle, u32), Vec<Contour>>,
}

pub fn outline(catalogue: &Catalogue, pose: u32) -> Polygon {
    let pose = &catalogue.poses[pose as usize];
    catalogue.kinds[pose.kind as usize].spaced(Level::Fine).transformed(&pose.transform)
}

impl<'a> NoFits<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        Self { catalogue, known: BTreeMap::new() }
    }

    /// Makes those that [`Self::get`] will be asked for. Absent if the run is over first.
    pub fn prepare(&mut self, run: &mut Run, wanted: impl IntoIterator<Item = (Obstacle, u32)>) -> Option<()> {
        /// The work that a corner of the result stands for.
        const WORK_PER_CORNER: u64 = 4;
        if self.known.len() > MOST_KEPT {
            self.known.clear();
        }
        let missing: BTreeSet<_> = wanted.into_iter().filter(|key| !self.known.contains_key(key)).collect();
        let catalogue = self.catalogue;
        for batch in Vec::from_iter(missing).chunks(BATCH) {
            let made = run.crew.map(batch, |&(obstacle, pose)| match obstacle {
                Obstacle::Pose(fixed) => {
                    no_fit(&outline(catalogue, fixed), &outline(catalogue, pose), catalogue.precision.grid)
                }
                Obstacle::Ground(blank) => {
                    catalogue.forbidden_ground(&catalogue.blanks[blank as usize], pose, Level::Fine)
                }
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
    pub fn get(&self, obstacle: Obstacle, pose: u32) -> Forbidden<'_> {
        let has_edge = |blank: u32| {
            self.catalogue.blanks[blank as usize].ground.as_ref().is_some_and(|ground| ground.window.is_some())
        };
        let is_unbounded = matches!(obstacle, Obstacle::Ground(blank) if has_edge(blank));
        Forbidden { contours: &self.known[&(obstacle, pose)], is_unbounded }
    }
}
