//! The stages of containment, told as steps.

use crate::geometry::Polygon;
use crate::instance::{Instance, Piece};
use crate::methods::exact::step;
use crate::search::{Candidate, Region, Step};

pub fn with_candidates(told: Step, pieces: &[Piece], refused: Option<&'static str>, instance: &Instance) -> Step {
    let placements = step(told.action, String::new(), pieces, instance).placed;
    Step {
        candidates: placements.into_iter().map(|placement| Candidate { placement, score: 0.0, refused }).collect(),
        ..told
    }
}

/// The usable holes come last, since they lie within the others.
pub fn with_holes(told: Step, all: &[Polygon], usable: &[Polygon]) -> Step {
    let region =
        |label: &str, hole: &Polygon| Region { label: label.into(), contours: hole.contours().cloned().collect() };
    let unusable = all.iter().map(|hole| region("unusable hole", hole));
    Step { regions: unusable.chain(usable.iter().map(|hole| region("hole", hole))).collect(), ..told }
}
