//! A convex piece of the free space around a position: the slice that a pair keeps while it moves.

use crate::geometry::polygon::{sides, towards_segment, winding_number};
use crate::geometry::{Contour, HalfPlane, Point};

/// An edge's own line is taken if it leaves at least this share of the distance to the edge free.
const LEAST_CLEARANCE: f64 = 0.3;

/// A region that a position has to keep out of.
#[derive(Clone, Copy)]
pub struct ForbiddenPositions<'a> {
    /// With the forbidden side on their left.
    pub contours: &'a [Contour],
    /// Whether it goes on for ever, as the outside of a hide does.
    pub is_unbounded: bool,
}

impl ForbiddenPositions<'_> {
    /// The minimum translation vector, which is zero from outside.
    pub fn minimum_translation(self, point: Point) -> Point {
        if winding_number(self.contours, point) + i32::from(self.is_unbounded) <= 0 {
            return Point::default();
        }
        let offsets = self.edges().map(|(from, to)| towards_segment(point, from, to).0);
        offsets.min_by(|one, other| one.dot(*one).total_cmp(&other.dot(*other))).unwrap_or_default()
    }

    fn edges(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        self.contours.iter().flat_map(|contour| sides(contour))
    }

    /// Half-planes whose common part is free within `reach` of `point`, and holds the nearest free position.
    ///
    /// Edges are taken nearest first, and each that is not yet shut out adds a half-plane that does so.
    pub fn slice_around(self, point: Point, reach: f64, noise: f64) -> Vec<HalfPlane> {
        let minimum_translation = self.minimum_translation(point);
        let (seed, reach) = (point + minimum_translation, reach + minimum_translation.length());
        let rank = |(from, to): (Point, Point)| {
            let distance = towards_segment(seed, from, to).0.length();
            // Of two edges at the nearest corner, the one that leaves more room comes first.
            (distance <= reach).then(|| (distance + 1e-3 * HalfPlane::left_of(to, from).excess(seed), from, to))
        };
        let mut near: Vec<_> = self.edges().filter(|(from, to)| from != to).filter_map(rank).collect();
        near.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut planes: Vec<HalfPlane> = Vec::new();
        for (_, from, to) in near {
            let Some((start, end)) = planes.iter().try_fold((from, to), |ends, plane| well_within(ends, *plane, noise))
            else {
                continue;
            };
            let (own, offset) = (HalfPlane::left_of(to, from), towards_segment(seed, start, end).0);
            if offset.length() <= 4.0 * noise || -own.excess(seed) >= LEAST_CLEARANCE * offset.length() {
                planes.push(own);
            } else if offset.length() <= reach {
                planes.push(HalfPlane { normal: offset.unit(), limit: offset.unit().dot(seed + offset) });
            }
        }
        planes
    }
}

/// The part of a segment that is more than `noise` within a half-plane.
fn well_within((from, to): (Point, Point), plane: HalfPlane, noise: f64) -> Option<(Point, Point)> {
    let (from_excess, to_excess) = (plane.excess(from) + noise, plane.excess(to) + noise);
    let crossing = || from + (to - from) * (from_excess / (from_excess - to_excess));
    match (from_excess < 0.0, to_excess < 0.0) {
        (true, true) => Some((from, to)),
        (true, false) => Some((from, crossing())),
        (false, true) => Some((crossing(), to)),
        (false, false) => None,
    }
}
