//! Outer approximations of an outline with fewer corners, at two levels of detail.

use super::tight_fits::TightFit;
use crate::geometry::polygon::signed_area;
use crate::geometry::{Contour, Point, Polygon, Ring, Simplification, simplified_outwards};
use crate::model::{Goal, Job};

/// How far a polygon may stand off a curve, as a share of the shape's size.
pub(super) const CURVE_TOLERANCE: f64 = 3e-4;

/// No step of simplifying adds more than this share of the area.
pub(super) const COARSE_STEP: f64 = 2e-3;
const COARSE_STEP_AMONG_FEW: f64 = 6e-4;
const FINE_STEP: f64 = 5e-5;

/// Up to so many part types, most of the time goes to the overlap search.
const FEW_TYPES_ON_A_ROLL: usize = 100;
const FEW_TYPES_ON_SHEETS: usize = 30;

/// An outline with no more corners than this may be a piece of a puzzle, so it keeps them all.
pub(super) const FEW_CORNERS: usize = 20;

/// How closely a polygon follows a true outline. The coarse one contains the fine one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LevelOfDetail {
    Coarse = 0,
    Fine = 1,
}

/// The overlap search explores better on closer outlines. Best fit, which takes the jobs of many part types and is
/// slowed by every corner, does not. Nor does a plain polygon, of which only the gap's round corners are simplified.
pub(super) fn coarse_step(job: &Job, outline: &Ring) -> f64 {
    let is_plain = kept_corners(outline) > 0 && outline.0.iter().all(|vertex| vertex.bulge == 0.0);
    let few_part_types = if job.goal() == Goal::Length { FEW_TYPES_ON_A_ROLL } else { FEW_TYPES_ON_SHEETS };
    if job.parts.len() <= few_part_types && !is_plain { COARSE_STEP_AMONG_FEW } else { COARSE_STEP }
}

/// Steps of simplifying are measured against `area`.
pub(super) fn at_both_levels(
    contour: &[Point],
    area: f64,
    coarse_step: f64,
    fewest_corners: usize,
    complexity: f64,
) -> [Contour; 2] {
    let detail = |step: f64, most_complexity, kept_directions| Simplification {
        step_area: step * area,
        fewest_corners,
        most_complexity,
        kept_directions,
    };
    let fine = simplified_outwards(contour, detail(FINE_STEP, 4.0 * complexity, 30.0));
    [simplified_outwards(&fine, detail(coarse_step, complexity, 90.0)), fine]
}

pub(super) fn polygon_at_both_levels(
    polygon: &Polygon,
    coarse_step: f64,
    fewest_corners: usize,
    fit: TightFit,
) -> [Polygon; 2] {
    const COMPLEXITY: f64 = 600.0;
    let area = signed_area(&polygon.outline);
    let fewest_corners = corners_to_keep(&polygon.outline, fit.outline, fewest_corners);
    let mut levels =
        at_both_levels(&polygon.outline, area, coarse_step, fewest_corners, COMPLEXITY).map(Polygon::solid);
    for hole in &polygon.holes {
        let fewest_corners = corners_to_keep(hole, fit.holes || hole.len() <= FEW_CORNERS, 0);
        let holes = at_both_levels(hole, -signed_area(hole), coarse_step, fewest_corners, COMPLEXITY);
        levels.iter_mut().zip(holes).for_each(|(level, hole)| level.holes.push(hole));
    }
    levels
}

/// All of a contour's if it `must_fit` and they are not too many, and else `otherwise`.
pub(super) fn corners_to_keep(contour: &[Point], must_fit: bool, otherwise: usize) -> usize {
    const MOST_CORNERS: usize = 256;
    if must_fit && contour.len() <= MOST_CORNERS { contour.len() } else { otherwise }
}

/// How many corners simplifying must leave.
pub(super) fn kept_corners(ring: &Ring) -> usize {
    Some(ring.edges().count()).filter(|count| *count <= FEW_CORNERS).unwrap_or(0)
}
