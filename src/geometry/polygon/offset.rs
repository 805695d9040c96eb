//! Outer approximations of true outlines, and their offsets.
//!
//! i_overlay has offsets, but its round corners fall short of the true curve. Ours err outwards on curves and are
//! exact along straight edges, so a gap is never too small and can still be met exactly.

use std::f64::consts::{FRAC_PI_6, PI};

use i_overlay::core::fill_rule::FillRule;

use super::contour::{box_contour, convex_hull, corners, reversed, signed_area, slenderness, turning_angle};
use super::{Contour, Grid, Polygon};
use crate::geometry::{Arc, Point, Ring};

/// A mitre moves a corner at most this many times as far as it moves the edges.
const MITRE_LIMIT: f64 = 200.0;

/// Other programs read an arc as chords of a tenth of a degree, which cut into a concave arc by 4e-7 of its radius.
const CONCAVE_RADIUS: f64 = 1.0 - 4e-7;

/// A corner that falls short of a half turn by less than this, in radians, may have its two sides in either order.
const FOLD: f64 = 1e-3;

/// Steps of the grid by which a line with no width is grown at least, so that it survives a boolean.
const FOLD_STEPS: f64 = 4.0;

/// Which side of a ring is material.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaterialSide {
    Inside,
    Outside,
}

/// A contour with all of the ring's material on its left, and at most `tolerance` more along arcs. For a sliver
/// the tolerance is widened.
pub fn outer_contour(ring: &Ring, material: MaterialSide, tolerance: f64) -> Contour {
    let tolerance = tolerance * slenderness(ring.area(), ring.bounds()).sqrt();
    let runs_right = (ring.signed_area() > 0.0) == (material == MaterialSide::Inside);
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
    let epsilon = step * 1e-3;
    let mut from = first;
    while from < last {
        let next = (((from + epsilon) / step).floor() + 1.0) * step;
        let to = if next > last - epsilon { last } else { next };
        if sign > 0.0 {
            contour.push(arc.centre + Point::at_angle((from + to) / 2.0) * (arc.radius / libm::cos((to - from) / 2.0)));
        } else if to < last {
            contour.push(arc.centre + Point::at_angle(-to) * (arc.radius * CONCAVE_RADIUS));
        }
        from = to;
    }
}

/// The raw offset, at `distance` to the right of a contour. It may cross itself; its winding marks the grown material.
fn raw_offset(contour: &[Point], distance: f64, tolerance: f64) -> Contour {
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

/// What [`raw_offset`] misses on a contour that doubles back or has a tiny loop, where a right turn need not be
/// concave: each edge at such a turn, grown on both sides. A sound contour needs none.
fn patches(contour: &[Point], turns: f64, distance: f64, tolerance: f64) -> Vec<Contour> {
    let is_fold = |turn: f64| turn.abs() > PI - FOLD;
    let (sum, has_fold) = corners(contour)
        .map(turning_angle)
        .fold((0.0, false), |(sum, found), turn| (sum + turn, found || is_fold(turn)));
    let mut patches = Vec::new();
    if has_fold || (sum - 2.0 * PI * turns).abs() > PI {
        for ends in corners(contour).filter(|&ends| turning_angle(ends) < -FRAC_PI_6 || is_fold(turning_angle(ends))) {
            patches.extend([&ends[..2], &ends[1..]].map(|edge| raw_offset(edge, distance, tolerance)));
        }
    }
    patches
}

/// What is left inside a clockwise contour when its material grows by `distance`: clockwise contours, maybe none.
pub fn shrunk_hole(hole: &[Point], distance: f64, tolerance: f64, grid: Grid) -> Vec<Contour> {
    // A path that has passed through the middle of a small hole can look like a hole again.
    if -signed_area(hole) <= PI * distance * distance {
        return Vec::new();
    }
    let wider = distance.max(FOLD_STEPS * grid.step());
    let patches = patches(hole, -1.0, wider, tolerance);
    let path = raw_offset(hole, if patches.is_empty() { distance } else { wider }, tolerance);
    grid.difference(&[reversed(path)], &patches).into_iter().map(|left| reversed(left.outline)).collect()
}

impl Polygon {
    /// Covers a true outline with holes, erring outwards by at most `tolerance` and only along arcs.
    pub fn outer_approximation(outline: &Ring, holes: &[Ring], tolerance: f64) -> Self {
        Self {
            outline: outer_contour(outline, MaterialSide::Inside, tolerance),
            holes: holes.iter().map(|hole| outer_contour(hole, MaterialSide::Outside, tolerance)).collect(),
        }
    }

    /// Covers everything within `distance` (0 or more), with simple contours; rounds corners within `tolerance`.
    pub fn grown(&self, distance: f64, tolerance: f64, grid: Grid) -> Self {
        let body = |distance: f64| {
            let wider = distance.max(FOLD_STEPS * grid.step());
            let mut paths = patches(&self.outline, 1.0, wider, tolerance);
            paths.push(raw_offset(&self.outline, if paths.is_empty() { distance } else { wider }, tolerance));
            <[Self; 1]>::try_from(grid.union(&paths))
        };
        // An outline pinched to a point falls apart in the union, and one thinner than the grid vanishes.
        let least = 8.0 * grid.step();
        let [mut grown] = body(distance)
            .or_else(|_| body(distance + least))
            .unwrap_or_else(|_| [Self::solid(box_contour(self.bounds().grown(distance + least)))]);
        grown.holes.extend(self.holes.iter().flat_map(|hole| shrunk_hole(hole, distance, tolerance, grid)));
        grown
    }

    /// With every edge moved `depth` into the material, so that an exact fit keeps a little play in a boolean.
    ///
    /// A contour too thin for that stays as it is.
    pub fn inset(&self, depth: f64, grid: Grid) -> Self {
        self.map_contours(|contour| {
            let inset: Contour = corners(contour)
                .map(|[before, corner, after]| {
                    let (from, to) = ((corner - before).left().unit(), (after - corner).left().unit());
                    corner + (from + to) * (depth / (1.0 + from.dot(to)).max(2.0 / (MITRE_LIMIT * MITRE_LIMIT)))
                })
                .collect();
            let kept_side = signed_area(&inset) * signed_area(contour) > 0.0;
            if kept_side && is_simple(&inset, grid) { inset } else { contour.clone() }
        })
    }

    /// Its convex hull.
    pub fn hull(&self) -> Self {
        Self::solid(convex_hull(&self.outline))
    }
}

/// A crossing shows as a piece on the wrong side, or as corners that the union adds.
fn is_simple(contour: &[Point], grid: Grid) -> bool {
    let pieces = grid.fill(&[grid.snap(contour)], FillRule::EvenOdd);
    matches!(pieces.as_slice(), [only] if only.holes.is_empty() && only.outline.len() <= contour.len())
}
