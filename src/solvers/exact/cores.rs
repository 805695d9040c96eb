//! Polygons that lie within the true parts, for proofs. The catalogue's cover them, which suits layouts.
//!
//! What covers cannot overlap is a valid layout. What cores cannot do, the true parts cannot do either.

use crate::geometry::polygon::{convex_hull, perimeter, sides, signed_area, without_straight_corners};
use crate::geometry::{
    Contour, Detail, Material, Point, Polygon, Ring, covering_contour, has_true_no_fit, narrowed, no_fit,
    simplified_outwards,
};
use crate::model::Part;
use crate::solvers::catalogue::{Catalogue, Kind, Level, Pose, holes_for, smallest_part};

/// How far a core may fall short of a curve, as a share of the part's size.
const CURVE_TOLERANCE: f64 = 2e-3;
/// No step of simplifying takes away more than this share of the area.
const SIMPLIFYING_STEP: f64 = 2e-3;
/// An outline with no more corners than this keeps them all, and meets the gap exactly along every edge.
const PLAIN_CORNERS: usize = 20;

/// Each pose as a polygon around its kind's centre, grown by half the gap.
pub fn covers(catalogue: &Catalogue) -> Vec<Polygon> {
    let cover = |pose: &Pose| catalogue.kinds[pose.kind as usize].spaced(Level::Coarse).transformed(&pose.transform);
    catalogue.poses.iter().map(cover).collect()
}

/// Whether the covers are cores too: straight outlines with no gap, sunk by a hair and not simplified.
pub fn covers_are_cores(catalogue: &Catalogue) -> bool {
    let sink = catalogue.precision.sink;
    let is_same = |ring: &Ring, contour: &Contour| {
        let corners: Contour = ring.edges().map(|edge| edge.start).collect();
        let area = ring.area() * signed_area(contour).signum();
        ring.edges().all(|edge| edge.bulge == 0.0)
            && without_straight_corners(&corners, sink / 100.0).len() == contour.len()
            && area - signed_area(contour) > 0.9 * sink * perimeter(contour)
    };
    let is_core = |(part, kind): (&Part, &Kind)| {
        let cover = kind.spaced(Level::Coarse);
        let holes: Vec<&Ring> = usable_holes(part, catalogue).collect();
        is_same(&part.outline, &cover.outline)
            && holes.len() == cover.holes.len()
            && holes.iter().zip(&cover.holes).all(|(ring, hole)| is_same(ring, hole))
    };
    catalogue.job.gap == 0.0
        && has_room_to_sink(catalogue)
        && catalogue.job.parts.iter().zip(&catalogue.kinds).all(is_core)
        && covers(catalogue).iter().all(|cover| has_true_no_fit(cover, catalogue.precision.grid))
}

fn usable_holes<'a>(part: &'a Part, catalogue: &Catalogue) -> impl Iterator<Item = &'a Ring> + use<'a> {
    holes_for(part, smallest_part(catalogue.job))
}

/// An exact fit survives a boolean only with play of several steps of the grid.
fn has_room_to_sink(catalogue: &Catalogue) -> bool {
    catalogue.precision.sink > 4.0 * catalogue.precision.grid.step()
}

/// As [`covers`], but within the true shapes. A part too thin to have a core has none, and then hinders nothing.
pub fn cores(catalogue: &Catalogue) -> Vec<Option<Polygon>> {
    let kinds: Vec<Option<Polygon>> = (0..catalogue.kinds.len()).map(|kind| core(catalogue, kind)).collect();
    let posed = |pose: &Pose| kinds[pose.kind as usize].as_ref().map(|core| core.transformed(&pose.transform));
    let is_sound = |core: &Polygon| has_true_no_fit(core, catalogue.precision.grid);
    catalogue.poses.iter().map(|pose| posed(pose).filter(is_sound)).collect()
}

fn reversed(mut contour: Contour) -> Contour {
    contour.reverse();
    contour
}

fn largest(pieces: impl IntoIterator<Item = Polygon>) -> Option<Polygon> {
    pieces.into_iter().max_by(|first, second| signed_area(&first.outline).total_cmp(&signed_area(&second.outline)))
}

fn core(catalogue: &Catalogue, kind: usize) -> Option<Polygon> {
    let (part, centre, grid) = (&catalogue.job.parts[kind], catalogue.kinds[kind].centre, catalogue.precision.grid);
    let area = part.outline.area();
    let detail = Detail {
        step_area: SIMPLIFYING_STEP * area,
        fewest_corners: PLAIN_CORNERS,
        most_complexity: 600.0,
        kept_directions: 90.0,
    };
    // What covers the air around a part lies within the part.
    let around = |ring: &Ring, air: Material| {
        let cover = covering_contour(ring, air, CURVE_TOLERANCE * area.sqrt());
        simplified_outwards(&cover.iter().map(|&point| point - centre).collect::<Contour>(), detail)
    };
    let holes: Vec<Contour> = usable_holes(part, catalogue).map(|hole| around(hole, Material::Inside)).collect();
    // At a cusp or a thin wall the contours cross.
    let mut core = largest(grid.difference(&[reversed(around(&part.outline, Material::Outside))], &holes))?;
    if catalogue.job.gap > 0.0 {
        let disc = Polygon::solid(inscribed_disc(&core, catalogue.job.gap / 2.0));
        let grown = if [&core, &disc].into_iter().all(|shape| has_true_no_fit(shape, grid)) {
            no_fit(&core, &disc, grid)
        } else {
            core.contours().cloned().collect()
        };
        let (outlines, holes): (Vec<_>, Vec<_>) = grown.into_iter().partition(|contour| signed_area(contour) > 0.0);
        let [outline] = <[Contour; 1]>::try_from(outlines).ok()?;
        core = Polygon { outline, holes };
    }
    let depth = catalogue.precision.sink.max(8.0 * grid.step());
    let sunk = core.sunk(depth, grid);
    if sunk.contours().zip(core.contours()).all(|(after, before)| after != before) {
        return Some(sunk);
    }
    // Erosion by a boolean cannot fail as sinking can, though it may leave several pieces.
    let eroded = narrowed(&reversed(core.outline), depth, depth, grid).into_iter().map(reversed);
    largest(eroded.map(Polygon::solid)).filter(|_| core.holes.is_empty())
}

/// A polygon within a disc, which reaches its rim along the axes and across the shape's longest edges.
fn inscribed_disc(shape: &Polygon, radius: f64) -> Contour {
    let mut edges: Vec<Point> =
        shape.contours().flat_map(|contour| sides(contour)).map(|(from, to)| to - from).collect();
    edges.sort_by(|first, second| second.length().total_cmp(&first.length()));
    let normals = edges.iter().take(PLAIN_CORNERS).filter(|edge| edge.length() > 0.0).map(|edge| -edge.left().unit());
    let eighths = (0..8).map(|eighth| Point::at_angle(f64::from(eighth) * std::f64::consts::FRAC_PI_4));
    let rim: Contour = normals.chain(eighths).map(|direction| direction * radius).collect();
    without_straight_corners(&convex_hull(&rim), radius * 1e-6)
}
