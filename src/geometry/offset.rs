//! Polygons that cover a true outline, grown by a distance or sunk by a hair.
//!
//! i_overlay has offsets, but its round corners fall short of the true curve. Ours err outwards on curves and are
//! exact along straight edges, so a gap is never too small and can still be met exactly.

use std::f64::consts::{FRAC_PI_6, PI};

use super::polygon::{box_contour, convex_hull, corners, signed_area, slenderness};
use super::{Arc, Contour, Grid, Point, Polygon, Ring};

/// A mitre moves a corner at most this many times as far as it moves the edges.
const MITRE_LIMIT: f64 = 200.0;

/// Other programs read an arc as chords of a tenth of a degree, which cut into a hollow by 4e-7 of its radius.
const HOLLOW_RADIUS: f64 = 1.0 - 4e-7;

/// A corner that falls short of a half turn by less than this, in radians, may have its two sides in either order.
const FOLD: f64 = 1e-3;

/// Steps of the grid by which a line with no width is grown at least, so that it survives a boolean.
const FOLD_STEPS: f64 = 4.0;

/// Which side of a ring is material.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Material {
    Inside,
    Outside,
}

/// A contour with all of the ring's material on its left, and at most `tolerance` more along arcs. For a sliver
/// the tolerance is widened.
pub fn covering_contour(ring: &Ring, material: Material, tolerance: f64) -> Contour {
    let tolerance = tolerance * slenderness(ring.area(), ring.bounds()).sqrt();
    let runs_right = (ring.signed_area() > 0.0) == (material == Material::Inside);
    let oriented = if runs_right { ring.clone() } else { ring.reversed() };
    let mut contour = Vec::with_capacity(oriented.0.len());
    for edge in oriented.edges() {
        contour.push(edge.start);
        if let Some(arc) = edge.arc() {
            follow_arc(&arc, tolerance, &mut contour);
        }
    }
    contour
}

/// Adds the corners between an arc's ends: tangents around a left turn, chords across a right turn.
///
/// They touch the arc at whole fractions of 30°, so that discs meet exactly in square and hexagonal patterns.
fn follow_arc(arc: &Arc, tolerance: f64, contour: &mut Contour) {
    let mut step = FRAC_PI_6;
    while arc.radius * step * step / 8.0 > tolerance && step > arc.sweep.abs() / 4096.0 {
        step /= 2.0;
    }
    let sign = arc.sweep.signum();
    let (first, last) = (arc.start_angle * sign, (arc.start_angle + arc.sweep) * sign);
    let hair = step * 1e-3;
    let mut from = first;
    while from < last {
        let next = (((from + hair) / step).floor() + 1.0) * step;
        let to = if next > last - hair { last } else { next };
        if sign > 0.0 {
            contour.push(arc.centre + Point::at_angle((from + to) / 2.0) * (arc.radius / libm::cos((to - from) / 2.0)));
        } else if to < last {
            contour.push(arc.centre + Point::at_angle(-to) * (arc.radius * HOLLOW_RADIUS));
        }
        from = to;
    }
}

/// The path at `distance` to the right of a contour. It may cross itself; its winding marks the grown material.
fn path_beside(contour: &[Point], distance: f64, tolerance: f64) -> Contour {
    let mut path = Vec::with_capacity(contour.len() * 2);
    for [before, corner, after] in corners(contour) {
        let (from, to) = (-(corner - before).left().unit(), -(after - corner).left().unit());
        // Adding 0 makes an exact half turn a left one, whichever sign the cross product's zero has.
        let turn = libm::atan2(from.cross(to) + 0.0, from.dot(to));
        let mitre = (from + to) * (distance / (1.0 + from.dot(to)));
        let shorter_side = (corner - before).length().min((after - corner).length());
        if distance == 0.0 {
            path.push(corner);
        } else if turn > 0.0 && (turn > FRAC_PI_6 || distance * turn * turn / 8.0 > tolerance) {
            let around = Arc { centre: corner, radius: distance, start_angle: from.angle(), sweep: turn };
            follow_arc(&around, tolerance, &mut path);
        } else if turn > 0.0 || (turn > -FRAC_PI_6 && -turn * distance < shorter_side / 2.0) {
            path.push(corner + mitre);
        } else {
            // Going by way of the corner keeps the winding right where the two offset edges do not meet.
            path.extend([corner + from * distance, corner, corner + to * distance]);
        }
    }
    path
}

/// What [`path_beside`] misses on a contour that doubles back or has a tiny loop, where a right turn need not be a
/// hollow: each edge at such a turn, grown on both sides. A sound contour needs none.
fn patches(contour: &[Point], turns: f64, distance: f64, tolerance: f64) -> Vec<Contour> {
    let turn = |[before, corner, after]: [Point; 3]| {
        let (from, to) = (corner - before, after - corner);
        libm::atan2(from.cross(to), from.dot(to))
    };
    let is_fold = |turn: f64| turn.abs() > PI - FOLD;
    let (sum, has_fold) =
        corners(contour).map(turn).fold((0.0, false), |(sum, found), turn| (sum + turn, found || is_fold(turn)));
    let mut patches = Vec::new();
    if has_fold || (sum - 2.0 * PI * turns).abs() > PI {
        for ends in corners(contour).filter(|&ends| turn(ends) < -FRAC_PI_6 || is_fold(turn(ends))) {
            patches.extend([&ends[..2], &ends[1..]].map(|edge| path_beside(edge, distance, tolerance)));
        }
    }
    patches
}

/// The room left inside a clockwise contour when its material grows by `distance`: clockwise contours, maybe none.
pub fn narrowed(hole: &[Point], distance: f64, tolerance: f64, grid: Grid) -> Vec<Contour> {
    let reversed = |mut contour: Contour| {
        contour.reverse();
        contour
    };
    // A path that has passed through the middle of a small hole can look like a hole again.
    if -signed_area(hole) <= PI * distance * distance {
        return Vec::new();
    }
    let wider = distance.max(FOLD_STEPS * grid.step());
    let patches = patches(hole, -1.0, wider, tolerance);
    let path = path_beside(hole, if patches.is_empty() { distance } else { wider }, tolerance);
    let rooms = grid.difference(&[reversed(path)], &patches);
    rooms.into_iter().map(|room| reversed(room.outline)).collect()
}

impl Polygon {
    /// Covers a true outline with holes, erring outwards by at most `tolerance` and only along arcs.
    pub fn covering(outline: &Ring, holes: &[Ring], tolerance: f64) -> Self {
        Self {
            outline: covering_contour(outline, Material::Inside, tolerance),
            holes: holes.iter().map(|hole| covering_contour(hole, Material::Outside, tolerance)).collect(),
        }
    }

    /// Covers everything within `distance` (0 or more), with simple contours; rounds corners within `tolerance`.
    pub fn grown(&self, distance: f64, tolerance: f64, grid: Grid) -> Self {
        let body = |distance: f64| {
            let wider = distance.max(FOLD_STEPS * grid.step());
            let mut paths = patches(&self.outline, 1.0, wider, tolerance);
            paths.push(path_beside(&self.outline, if paths.is_empty() { distance } else { wider }, tolerance));
            <[Self; 1]>::try_from(grid.union(&paths))
        };
        // An outline pinched to a point falls apart in the union, and one thinner than the grid vanishes.
        let least = 8.0 * grid.step();
        let [mut grown] = body(distance)
            .or_else(|_| body(distance + least))
            .unwrap_or_else(|_| [Self::solid(box_contour(self.bounds().grown(distance + least)))]);
        grown.holes.extend(self.holes.iter().flat_map(|hole| narrowed(hole, distance, tolerance, grid)));
        grown
    }

    /// With every edge moved `depth` into the material, so that an exact fit keeps a little play in a boolean.
    ///
    /// A contour too thin for that stays as it is.
    pub fn sunk(&self, depth: f64, grid: Grid) -> Self {
        self.map_contours(|contour| {
            let sunk: Contour = corners(contour)
                .map(|[before, corner, after]| {
                    let (from, to) = ((corner - before).left().unit(), (after - corner).left().unit());
                    corner + (from + to) * (depth / (1.0 + from.dot(to)).max(2.0 / (MITRE_LIMIT * MITRE_LIMIT)))
                })
                .collect();
            let kept_side = signed_area(&sunk) * signed_area(contour) > 0.0;
            if kept_side && is_simple(&sunk, grid) { sunk } else { contour.clone() }
        })
    }

    /// Without holes or hollows.
    pub fn hull(&self) -> Self {
        Self::solid(convex_hull(&self.outline))
    }
}

/// A crossing shows as a piece on the wrong side, or as corners that the union adds.
fn is_simple(contour: &[Point], grid: Grid) -> bool {
    use i_overlay::core::fill_rule::FillRule;
    let pieces = grid.fill(&[grid.snap(contour)], FillRule::EvenOdd);
    matches!(pieces.as_slice(), [only] if only.holes.is_empty() && only.outline.len() <= contour.len())
}
