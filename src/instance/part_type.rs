//! A part type, as the polygons that stand in for it.

use super::LevelOfDetail;
use super::bridging::bridged;
use super::match_lattice::MatchPoint;
use super::orientation::{distinct_orientations, shallow_arcs};
use super::simplification::{CURVE_TOLERANCE, coarse_step, kept_corners, polygon_at_both_levels};
use super::tight_fits::TightFit;
use super::tolerances::Tolerances;
use crate::geometry::polygon::{convex_hull, signed_area};
use crate::geometry::{Bounds, Contour, Point, Polygon, Ring, Transform};
use crate::model::{Job, Part, Quantity, Spacing};

/// The offset edges of a finely toothed outline all cross each other, so one with more corners is simplified first.
const MOST_CORNERS_TO_GROW: usize = 1000;

/// In steps of the grid. A piece with holes grows by this before it is bridged, or the union would open a hole that lies
/// along the outline, where the cutter still passes.
const WALL_STEPS: f64 = 4.0;

/// The area within the smallest outline.
pub fn smallest_part(job: &Job) -> f64 {
    job.parts.iter().map(|part| part.outline.area()).fold(f64::INFINITY, f64::min)
}

/// The holes that a part of this area may fit. The others count as material.
pub fn holes_for(part: &Part, area: f64) -> impl Iterator<Item = &Ring> {
    holes_of_size(&part.holes, area)
}

fn holes_of_size(holes: &[Ring], area: f64) -> impl Iterator<Item = &Ring> {
    holes.iter().filter(move |hole| hole.area() >= 0.999 * area)
}

pub struct PartType {
    /// The middle of the part's box in its own coordinates. The shapes below have it at their origin.
    pub centre: Point,
    /// Its own, then those of its islands.
    outlines: Vec<Ring>,
    with_gap: [Polygon; 2],
    bare: [Polygon; 2],
    with_margin: [Polygon; 2],
    pub hull: Contour,
    pub area: f64,
    pub hull_area: f64,
    /// Within its outline, with half the gap.
    pub outer_area: f64,
    pub value: f64,
    /// Copies for the search to place: none that are pinned, and none at all if it fits no stock.
    pub demand: u32,
    /// The orientations that the search tries.
    pub orientations: Vec<u32>,
    /// Further orientations, met in pins or in a warm start.
    pub(super) given_orientations: Vec<u32>,
    /// Holes that another part may fit, as their boxes and areas.
    pub usable_holes: Vec<(Bounds, f64)>,
    /// Absent also if no pattern binds it.
    pub match_point: Option<MatchPoint>,
}

impl PartType {
    /// The part type, and the (mirrored, degrees) from which to make its orientations.
    pub(super) fn new(
        job: &Job,
        part: &Part,
        fit: TightFit,
        Spacing { gap, margin }: Spacing,
        tolerances: Tolerances,
        smallest_part: f64,
    ) -> (Self, Vec<(bool, f64)>) {
        let Tolerances { grid, inward_offset, .. } = tolerances;
        let centre = part.bounds().centre();
        let centred = |ring: &Ring| ring.transformed(&Transform::new(false, 0.0, -centre));
        let outlines: Vec<Ring> = part.outlines().map(centred).collect();
        let holes: Vec<Ring> = holes_for(part, smallest_part).map(centred).collect();
        let tolerance = CURVE_TOLERANCE * outlines.iter().map(Ring::area).sum::<f64>().sqrt();
        let mut polygon = Polygon::outer_approximation(&outlines[0], &holes, tolerance);
        if !part.islands.is_empty() {
            let islands = part.islands.iter().zip(&outlines[1..]).map(|(island, outline)| {
                let holes = holes_of_size(&island.holes, smallest_part).map(centred);
                Polygon::outer_approximation(outline, &Vec::from_iter(holes), tolerance)
            });
            // Growing by nothing makes contours simple, and gives a spike the width to survive the union.
            let simple = |piece: Polygon| {
                piece.grown(if piece.holes.is_empty() { 0.0 } else { WALL_STEPS * grid.step() }, tolerance, grid)
            };
            let pieces: Vec<_> = [polygon].into_iter().chain(islands).map(simple).collect();
            // A bridge must outlast the inward offset.
            polygon = bridged(&pieces, 8.0 * inward_offset.max(8.0 * grid.step()), grid);
        }
        let coarse_step = coarse_step(job, &part.outline);
        let thinned = (polygon.outline.len() > MOST_CORNERS_TO_GROW && gap.max(margin) > 0.0).then(|| {
            let [_, fine] = polygon_at_both_levels(&polygon.grown(0.0, tolerance, grid), coarse_step, 0, fit);
            fine
        });
        let grown_by = |distance: f64| {
            let grown =
                thinned.as_ref().unwrap_or(&polygon).grown(distance + tolerances.outward_offset(), tolerance, grid);
            let levels = polygon_at_both_levels(&grown, coarse_step, kept_corners(&outlines[0]), fit);
            levels.map(|level| if inward_offset > 0.0 { level.inset(inward_offset, grid) } else { level })
        };
        let with_gap = grown_by(gap / 2.0);
        let [bare, with_margin] = [0.0, margin].map(|distance| {
            if tolerances.has_forbidden_regions && distance != gap / 2.0 {
                grown_by(distance)
            } else {
                with_gap.clone()
            }
        });
        let hull = convex_hull(&polygon.outline);
        let mut arcs = shallow_arcs(holes.iter().chain(&outlines));
        // Orientations of one shape differ if their match points do, so that point marks the shape as an arc does.
        arcs.extend(part.matching.as_ref().map(|own| (own.point - centre, part.bounds().size().length())));
        let orientations = distinct_orientations(job, part, (&polygon, &arcs), &hull);
        let fine_holes = with_gap[LevelOfDetail::Fine as usize].holes.iter();
        let part_type = Self {
            centre,
            usable_holes: fine_holes.map(|hole| (Bounds::around(hole.iter().copied()), -signed_area(hole))).collect(),
            area: part.net_area(),
            hull_area: signed_area(&hull),
            outer_area: signed_area(&with_gap[LevelOfDetail::Fine as usize].outline),
            value: part.value(),
            demand: match part.quantity {
                Quantity::Count(count) => count,
                Quantity::Unlimited => u32::MAX,
            },
            orientations: Vec::new(),
            given_orientations: Vec::new(),
            match_point: None,
            outlines,
            with_gap,
            bare,
            with_margin,
            hull,
        };
        (part_type, orientations)
    }

    /// Grown by half the gap: two of these may touch.
    pub fn with_gap(&self, level: LevelOfDetail) -> &Polygon {
        &self.with_gap[level as usize]
    }

    /// Not grown: this may touch a zone.
    pub fn bare(&self, level: LevelOfDetail) -> &Polygon {
        &self.bare[level as usize]
    }

    /// Grown by the margin: this may touch a hide's edge or a defect. Growing those instead would let a sharp corner,
    /// which the inward offset shortens, reach into the margin.
    pub fn with_margin(&self, level: LevelOfDetail) -> &Polygon {
        &self.with_margin[level as usize]
    }

    pub(super) fn is_detailed(&self) -> bool {
        self.with_gap[0] != self.with_gap[1]
    }

    /// The box of the true outline, with the centre at the origin of `transform`.
    pub fn bounds(&self, transform: &Transform) -> Bounds {
        self.outlines.iter().map(|outline| outline.transformed(transform).bounds()).fold(Bounds::EMPTY, Bounds::joined)
    }
}
