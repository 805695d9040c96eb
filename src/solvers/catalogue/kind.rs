//! One kind of part, as the polygons that stand in for it.

use super::poses::{dents, orientations};
use super::{Level, Precision};
use crate::geometry::polygon::{convex_hull, signed_area};
use crate::geometry::{Bounds, Contour, Detail, Point, Polygon, Ring, Transform, simplified_outwards};
use crate::model::{Job, Part, Quantity};

/// How far a polygon may stand off a curve, as a share of the shape's size.
pub(super) const CURVE_TOLERANCE: f64 = 3e-4;

/// No step of simplifying adds more than this share of the area.
const COARSE_STEP: f64 = 2e-3;
const FINE_STEP: f64 = 5e-5;

/// An outline with no more corners than this may be a piece of a puzzle, so it keeps them all.
const PLAIN_CORNERS: usize = 20;

/// A contour at both levels of detail. Steps of simplifying are measured against `area`.
pub(super) fn at_both_levels(contour: &[Point], area: f64, fewest_corners: usize, complexity: f64) -> [Contour; 2] {
    let fine = Detail {
        step_area: FINE_STEP * area,
        fewest_corners,
        most_complexity: 4.0 * complexity,
        kept_directions: 30.0,
    };
    let fine = simplified_outwards(contour, fine);
    let coarse =
        Detail { step_area: COARSE_STEP * area, fewest_corners, most_complexity: complexity, kept_directions: 90.0 };
    [simplified_outwards(&fine, coarse), fine]
}

/// A part's polygon at both levels.
pub(super) fn polygon_at_both_levels(polygon: &Polygon, fewest_corners: usize) -> [Polygon; 2] {
    const COMPLEXITY: f64 = 600.0;
    let area = signed_area(&polygon.outline);
    let mut levels = at_both_levels(&polygon.outline, area, fewest_corners, COMPLEXITY).map(Polygon::solid);
    for hole in &polygon.holes {
        let fewest_corners = if hole.len() <= PLAIN_CORNERS { hole.len() } else { 0 };
        let holes = at_both_levels(hole, -signed_area(hole), fewest_corners, COMPLEXITY);
        levels.iter_mut().zip(holes).for_each(|(level, hole)| level.holes.push(hole));
    }
    levels
}

pub(super) fn plain_corners(ring: &Ring) -> usize {
    Some(ring.edges().count()).filter(|count| *count <= PLAIN_CORNERS).unwrap_or(0)
}

/// The area within the smallest outline.
pub fn smallest_part(job: &Job) -> f64 {
    job.parts.iter().map(|part| part.outline.area()).fold(f64::INFINITY, f64::min)
}

/// The holes that a part of this area may fit. The others count as material.
pub fn holes_for(part: &Part, area: f64) -> impl Iterator<Item = &Ring> {
    part.holes.iter().filter(move |hole| hole.area() >= 0.999 * area)
}

pub struct Kind {
    /// The middle of the part's box in its own coordinates. The shapes below have it at their origin.
    pub centre: Point,
    pub(super) outline: Ring,
    /// Grown by half the gap: two of these may touch.
    spaced: [Polygon; 2],
    /// Not grown: this may touch a zone.
    bare: [Polygon; 2],
    /// Grown by the margin: this may touch a hide's edge or a defect. Growing those instead would let a sharp corner,
    /// which sinking shortens, reach into the margin.
    bordered: [Polygon; 2],
    pub hull: Contour,
    pub area: f64,
    pub hull_area: f64,
    pub value: f64,
    /// Copies for the search to place: none that are pinned, and none at all if it fits no stock.
    pub demand: u32,
    /// The poses that the search tries.
    pub poses: Vec<u32>,
    /// Further poses, met in pins or in a solution to go on from.
    pub(super) given_poses: Vec<u32>,
    /// Holes that another part may fit, as their boxes and areas.
    pub rooms: Vec<(Bounds, f64)>,
}

impl Kind {
    /// The kind, and the orientations (mirrored, degrees) from which to make its poses.
    pub(super) fn new(job: &Job, part: &Part, precision: Precision, smallest_part: f64) -> (Self, Vec<(bool, f64)>) {
        let centre = part.outline.bounds().centre();
        let centred = |ring: &Ring| ring.transformed(&Transform::new(false, 0.0, -centre));
        let outline = centred(&part.outline);
        let holes: Vec<Ring> = holes_for(part, smallest_part).map(centred).collect();
        let tolerance = CURVE_TOLERANCE * outline.area().sqrt();
        let cover = Polygon::covering(&outline, &holes, tolerance);
        let shapes = |distance: f64| {
            let grown = cover.grown(distance + (-precision.sink).max(0.0), tolerance, precision.grid);
            let levels = polygon_at_both_levels(&grown, plain_corners(&outline));
            levels.map(|level| if precision.sink > 0.0 { level.sunk(precision.sink, precision.grid) } else { level })
        };
        let spaced = shapes(job.gap / 2.0);
        let [bare, bordered] = [0.0, job.margin].map(|distance| {
            if precision.has_ground && distance != job.gap / 2.0 { shapes(distance) } else { spaced.clone() }
        });
        let hull = convex_hull(&cover.outline);
        let dents = dents(holes.iter().chain([&outline]));
        let rooms = spaced[Level::Fine as usize].holes.iter();
        let kind = Self {
            centre,
            rooms: rooms.map(|hole| (Bounds::around(hole.iter().copied()), -signed_area(hole))).collect(),
            area: part.net_area(),
            hull_area: signed_area(&hull),
            value: part.value(),
            demand: match part.quantity {
                Quantity::Count(count) => count,
                Quantity::Unlimited => u32::MAX,
            },
            poses: Vec::new(),
            given_poses: Vec::new(),
            outline,
            spaced,
            bare,
            bordered,
            hull,
        };
        let orientations = orientations(job, part, (&cover, &dents), &kind.hull);
        (kind, orientations)
    }

    pub fn spaced(&self, level: Level) -> &Polygon {
        &self.spaced[level as usize]
    }

    pub fn bare(&self, level: Level) -> &Polygon {
        &self.bare[level as usize]
    }

    pub fn bordered(&self, level: Level) -> &Polygon {
        &self.bordered[level as usize]
    }

    pub(super) fn is_detailed(&self) -> bool {
        self.spaced[0] != self.spaced[1]
    }

    /// The box of the true outline, with the centre at the origin of `transform`.
    pub fn body(&self, transform: &Transform) -> Bounds {
        self.outline.transformed(transform).bounds()
    }
}
