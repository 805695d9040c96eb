//! A polygon with holes, and measures of its contours.
//!
//! Every contour here has its material on the left: outlines run counter-clockwise, holes clockwise.

use geo::{ConvexHull, MultiPoint};

use super::{HalfPlane, towards_segment};
use crate::geometry::{Bounds, Point, Transform};

/// A closed chain of corners; the last joins the first.
pub type Contour = Vec<Point>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygon {
    pub outline: Contour,
    pub holes: Vec<Contour>,
}

impl Polygon {
    pub fn solid(outline: Contour) -> Self {
        Self { outline, holes: Vec::new() }
    }

    pub fn contours(&self) -> impl Iterator<Item = &Contour> {
        std::iter::once(&self.outline).chain(&self.holes)
    }

    pub fn area(&self) -> f64 {
        self.contours().map(|contour| signed_area(contour)).sum()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.outline.iter().copied())
    }

    pub fn transformed(&self, transform: &Transform) -> Self {
        self.map_contours(|contour| {
            let mut moved: Contour = contour.iter().map(|&point| transform.apply(point)).collect();
            if transform.mirrored {
                moved.reverse();
            }
            moved
        })
    }

    pub fn map_contours(&self, change: impl Fn(&Contour) -> Contour) -> Self {
        Self { outline: change(&self.outline), holes: self.holes.iter().map(change).collect() }
    }
}

/// Each edge of a contour as its two ends.
pub fn sides(contour: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    contour.iter().copied().zip(contour.iter().copied().cycle().skip(1))
}

/// Each corner of a contour, between the one before and the one after.
pub fn corners(contour: &[Point]) -> impl Iterator<Item = [Point; 3]> + '_ {
    let count = contour.len();
    (0..count).map(move |index| [contour[(index + count - 1) % count], contour[index], contour[(index + 1) % count]])
}

pub fn translated(contour: &[Point], offset: Point) -> Contour {
    contour.iter().map(|&point| point + offset).collect()
}

pub fn scaled(contour: &[Point], factor: f64) -> Contour {
    contour.iter().map(|&point| point * factor).collect()
}

/// Turned by half a turn about the origin.
pub fn negated(contour: &[Point]) -> Contour {
    contour.iter().map(|&point| -point).collect()
}

pub fn reversed(mut contour: Contour) -> Contour {
    contour.reverse();
    contour
}

/// The signed angle, in radians, by which a contour turns at a corner.
pub(super) fn turning_angle([before, corner, after]: [Point; 3]) -> f64 {
    let (from, to) = (corner - before, after - corner);
    libm::atan2(from.cross(to), from.dot(to))
}

/// Positive for a counter-clockwise contour.
pub fn signed_area(contour: &[Point]) -> f64 {
    let Some(&origin) = contour.first() else { return 0.0 };
    sides(contour).map(|(start, end)| (start - origin).cross(end - origin)).sum::<f64>() / 2.0
}

pub fn perimeter(contour: &[Point]) -> f64 {
    sides(contour).map(|(start, end)| (end - start).length()).sum()
}

/// By how many times a shape's area falls short of a square with a twelfth of its diagonal for a side; 1 for all but
/// slivers. Tolerances follow areas, so without this a thin curve would keep thousands of corners, and one no-fit
/// polygon of it would take minutes.
pub(super) fn slenderness(area: f64, bounds: Bounds) -> f64 {
    let side = bounds.size().length() / 12.0;
    (side * side / area.abs()).clamp(1.0, 1e12)
}

/// Counter-clockwise.
pub fn convex_hull(points: &[Point]) -> Contour {
    let points: MultiPoint = points.iter().map(|point| (point.x, point.y)).collect();
    points.convex_hull().exterior().coords().skip(1).map(|coord| Point::new(coord.x, coord.y)).collect()
}

/// The corners of a box, counter-clockwise.
pub fn box_contour(bounds: Bounds) -> Contour {
    let Bounds { min, max } = bounds;
    vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
}

/// Drops corners that do not turn; the result stays within `tolerance` of every corner dropped.
pub fn without_straight_corners(contour: &[Point], tolerance: f64) -> Contour {
    /// Bounds the cost of re-testing a long straight run.
    const LONGEST_RUN: usize = 64;
    let count = contour.len();
    // The corner farthest to the lower left always turns, so the walk may start there.
    let by_position =
        |a: &usize, b: &usize| (contour[*a].x + contour[*a].y).total_cmp(&(contour[*b].x + contour[*b].y));
    let Some(first) = (0..count).min_by(by_position) else { return Vec::new() };
    let at = |offset: usize| contour[(first + offset) % count];
    let mut kept = vec![at(0)];
    let mut anchor = 0;
    for offset in 1..count {
        let near = |passed| towards_segment(at(passed), at(anchor), at(offset + 1)).0.length() <= tolerance;
        if offset - anchor > LONGEST_RUN || !(anchor + 1..=offset).rev().all(near) {
            kept.push(at(offset));
            anchor = offset;
        }
    }
    kept
}

/// What a half-plane leaves of a convex contour.
pub fn clipped(contour: &[Point], kept: HalfPlane) -> Contour {
    let mut left = Vec::with_capacity(contour.len() + 1);
    for (from, to) in sides(contour) {
        let (from_excess, to_excess) = (kept.excess(from), kept.excess(to));
        if from_excess <= 0.0 {
            left.push(from);
        }
        if from_excess * to_excess < 0.0 {
            left.push(from + (to - from) * (from_excess / (from_excess - to_excess)));
        }
    }
    left
}

/// How often the contours go round a point counter-clockwise.
pub fn winding_number(contours: &[Contour], point: Point) -> i32 {
    let crossing = |(from, to): (Point, Point)| {
        let side = (to - from).cross(point - from);
        i32::from(from.y <= point.y && to.y > point.y && side > 0.0)
            - i32::from(from.y > point.y && to.y <= point.y && side < 0.0)
    };
    contours.iter().flat_map(|contour| sides(contour)).map(crossing).sum()
}
