//! A shape as straight sides, with the signed distance of any point from them.

use crate::geometry::polygon::{corners, sides, signed_area, without_straight_corners};
use crate::geometry::{Bounds, Contour, Point, Ring};

/// Consecutive sides that share a bounding box.
const RUN: usize = 8;

/// A ring with more corners than this is thinned out.
const DENSE: usize = 150;

struct OutlineSide {
    start: Point,
    end: Point,
    /// One over the square of its length.
    scale: f64,
}

impl OutlineSide {
    /// The nearest point of the side, and how far along that is (0 to 1).
    #[inline]
    fn foot(&self, point: Point) -> (Point, f64) {
        let along = self.end - self.start;
        let share = ((point - self.start).dot(along) * self.scale).clamp(0.0, 1.0);
        (self.start + along * share, share)
    }

    #[inline]
    fn squared_distance(&self, point: Point) -> f64 {
        let away = point - self.foot(point).0;
        away.dot(away)
    }

    fn inward(&self) -> Point {
        (self.end - self.start).left() * self.scale.sqrt()
    }
}

/// A corner that points out of the material.
#[derive(Clone, Copy)]
pub struct ConvexCorner {
    pub point: Point,
    /// The unit vector that halves its angle, into the material.
    inward: Point,
    /// The sine of half its angle.
    pub sine: f64,
    shorter_side: f64,
}

impl ConvexCorner {
    /// Where it goes when its sides move inwards by `depth`.
    pub fn inset(&self, depth: f64) -> Point {
        self.point + self.inward * (depth / self.sine).min(self.shorter_side / 2.0)
    }
}

/// Where a point lies with respect to the boundary.
#[derive(Clone, Copy)]
pub struct SignedDistance {
    /// The distance to the boundary, negative outside the material.
    pub depth: f64,
    /// The unit vector along which the depth grows.
    pub inward: Point,
    /// The nearest point of the boundary.
    pub foot: Point,
}

pub struct BodyOutline {
    sides: Vec<OutlineSide>,
    runs: Vec<Bounds>,
    pub bounds: Bounds,
    pub corners: Vec<ConvexCorner>,
    pub area: f64,
    /// The true boundary lies within this distance of the sides, in or out. It is 0 for a plain polygon.
    pub most_error: f64,
}

impl BodyOutline {
    /// Arcs become chords, and dense rings lose corners, each within `tolerance`.
    pub fn new(outline: &Ring, holes: &[Ring], tolerance: f64) -> Self {
        let mut most_error: f64 = 0.0;
        let mut contours: Vec<Contour> = Vec::new();
        for (number, ring) in std::iter::once(outline).chain(holes).enumerate() {
            let mut contour = ring.flattened(tolerance);
            let mut error = if ring.edges().any(|edge| edge.arc().is_some()) { tolerance } else { 0.0 };
            if contour.len() > DENSE {
                let thinned = without_straight_corners(&contour, tolerance);
                if thinned.len() >= 3 {
                    (contour, error) = (thinned, error + tolerance);
                }
            }
            if (signed_area(&contour) > 0.0) != (number == 0) {
                contour.reverse();
            }
            most_error = most_error.max(error);
            contours.push(contour);
        }
        let side =
            |(start, end): (Point, Point)| OutlineSide { start, end, scale: 1.0 / (end - start).dot(end - start) };
        let all_sides = contours.iter().flat_map(|contour| sides(contour)).map(side);
        let sides: Vec<OutlineSide> = all_sides.filter(|side| side.scale.is_finite()).collect();
        let corner = |[before, point, after]: [Point; 3]| {
            let (from, to) = ((point - before).unit(), (after - point).unit());
            let shorter_side = (point - before).length().min((after - point).length());
            let inward = (to - from + (to + from).left()).unit();
            (from.cross(to) > 0.0).then(|| ConvexCorner {
                point,
                inward,
                sine: (from + to).length() / 2.0,
                shorter_side,
            })
        };
        let ends = |run: &[OutlineSide]| Bounds::around(run.iter().flat_map(|side| [side.start, side.end]));
        Self {
            runs: sides.chunks(RUN).map(ends).collect(),
            bounds: ends(&sides),
            corners: contours.iter().flat_map(|contour| corners(contour)).filter_map(corner).collect(),
            area: contours.iter().map(|contour| signed_area(contour)).sum(),
            sides,
            most_error,
        }
    }

    pub fn side_count(&self) -> usize {
        self.sides.len()
    }

    /// Roughly the nanoseconds that one signed distance takes.
    pub fn effort(&self) -> u64 {
        (10 + 3 * self.sides.len().min(4 * RUN) + 3 * self.runs.len()) as u64
    }

    fn runs(&self) -> impl Iterator<Item = (&Bounds, &[OutlineSide])> {
        self.runs.iter().zip(self.sides.chunks(RUN))
    }

    fn contains(&self, point: Point) -> bool {
        let mut is_inside = false;
        for (_, run) in self.runs().filter(|(bounds, _)| bounds.min.y <= point.y && point.y <= bounds.max.y) {
            for side in run {
                let rises = side.end.y > point.y;
                let is_left = (side.end - side.start).cross(point - side.start) > 0.0;
                is_inside ^= (rises != (side.start.y > point.y)) & (is_left == rises);
            }
        }
        is_inside
    }

    /// Absent if the point lies outside by `reach` or more.
    #[inline]
    pub fn signed_distance_within(&self, point: Point, reach: f64) -> Option<SignedDistance> {
        if self.bounds.squared_distance(point) > reach * reach {
            return None;
        }
        let is_inside = self.contains(point);
        let (mut least, mut nearest) = (if is_inside { f64::INFINITY } else { reach * reach }, None);
        for (bounds, run) in self.runs() {
            if bounds.squared_distance(point) < least {
                for side in run {
                    let distance = side.squared_distance(point);
                    if distance < least {
                        (least, nearest) = (distance, Some(side));
                    }
                }
            }
        }
        let side = nearest?;
        let (foot, share) = side.foot(point);
        let depth = if is_inside { least.sqrt() } else { -least.sqrt() };
        let is_at_corner = (share == 0.0 || share == 1.0) && least > 0.0;
        let inward = if is_at_corner { (point - foot) * (1.0 / depth) } else { side.inward() };
        Some(SignedDistance { depth, inward, foot })
    }

    pub fn signed_distance(&self, point: Point) -> SignedDistance {
        let nowhere = SignedDistance { depth: f64::NEG_INFINITY, inward: Point::new(1.0, 0.0), foot: point };
        self.signed_distance_within(point, f64::INFINITY).unwrap_or(nowhere)
    }

    /// No point of the triangle is farther from the boundary than this: the least, over the sides, of the distance to
    /// the farthest vertex. It is at most `limit`.
    pub fn depth_bound(&self, triangle: [Point; 3], limit: f64) -> f64 {
        let mut least = limit * limit;
        for (bounds, run) in self.runs() {
            if bounds.squared_distance(triangle[0]) < least {
                for side in run {
                    let [first, second, third] = triangle.map(|vertex| side.squared_distance(vertex));
                    least = least.min(first.max(second).max(third));
                }
            }
        }
        least.sqrt()
    }

    /// The ends of one side, which has the material on its left.
    pub fn side(&self, number: usize) -> (Point, Point) {
        (self.sides[number].start, self.sides[number].end)
    }

    /// The middles of the pieces into which the boundary cuts a segment. Each piece is all inside or all outside.
    pub fn middles(&self, start: Point, end: Point) -> Vec<Point> {
        let (window, along) = (Bounds::around([start, end]), end - start);
        if !self.bounds.meets(window) {
            return Vec::new();
        }
        let near = self.runs().filter(|(bounds, _)| bounds.meets(window)).flat_map(|(_, run)| run);
        let cuts = near.filter_map(|side| {
            let [from, to] = [side.start, side.end].map(|point| along.cross(point - start));
            let crossing = side.start + (side.end - side.start) * (from / (from - to));
            Some((crossing - start).dot(along) / along.dot(along))
                .filter(|share| from * to <= 0.0 && (0.0..1.0).contains(share))
        });
        let mut shares: Vec<f64> = cuts.chain([0.0, 1.0]).collect();
        shares.sort_by(f64::total_cmp);
        shares.windows(2).map(|piece| start + along * ((piece[0] + piece[1]) / 2.0)).collect()
    }
}
