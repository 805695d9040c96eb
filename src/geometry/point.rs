//! Points, boxes and rigid motions.
//!
//! These are our own rather than geo's because every result must be the same to the last bit on every target:
//! they use libm and no fused arithmetic.

use std::ops::{Add, Mul, Neg, Sub};

use serde::{Deserialize, Serialize};
use wide::f64x2;

/// A position or a displacement; y points upwards. In JSON it is `[x, y]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive when `other` points to the left of `self`.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Turned a quarter counter-clockwise.
    #[inline]
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    /// The same direction with length 1.
    #[inline]
    pub fn unit(self) -> Self {
        self * (1.0 / self.length())
    }

    /// The unit vector at `radians` from the x axis.
    pub fn at_angle(radians: f64) -> Self {
        let (sine, cosine) = libm::sincos(radians);
        Self::new(cosine, sine)
    }

    /// Radians from the x axis, from -π to π.
    pub fn angle(self) -> f64 {
        libm::atan2(self.y, self.x)
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

/// Browsers compile a choice between two scalars to a branch, often mispredicted. Between SIMD lanes they need none.
impl From<Point> for f64x2 {
    #[inline(always)]
    fn from(point: Point) -> Self {
        Self::new([point.x, point.y])
    }
}

impl From<f64x2> for Point {
    #[inline(always)]
    fn from(lanes: f64x2) -> Self {
        let [x, y] = lanes.to_array();
        Self { x, y }
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Neg for Point {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

/// The vector from `point` to the nearest point of a segment, and how far along the segment that is (0 to 1).
#[inline]
pub fn towards_segment(point: Point, start: Point, end: Point) -> (Point, f64) {
    let along = end - start;
    let share = ((point - start).dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (start + along * share - point, share)
}

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Holds nothing; including a point makes it that point.
    pub const EMPTY: Self =
        Self { min: Point::new(f64::INFINITY, f64::INFINITY), max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::including)
    }

    pub fn including(self, point: Point) -> Self {
        Self {
            min: Point::new(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: Point::new(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    /// The box around both.
    pub fn joined(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: Point::new(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    /// Moved outwards by `distance` on all four sides.
    pub fn grown(self, distance: f64) -> Self {
        let step = Point::new(distance, distance);
        Self { min: self.min - step, max: self.max + step }
    }

    #[inline]
    pub fn size(self) -> Point {
        self.max - self.min
    }

    #[inline]
    pub fn centre(self) -> Point {
        (self.min + self.max) * 0.5
    }

    #[inline]
    pub(crate) fn translated(self, offset: Point) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// Its nearest point. Where rounding has put `min` past `max`, `min` counts.
    #[inline]
    pub(crate) fn clamp(self, point: Point) -> Point {
        Point::new(point.x.min(self.max.x).max(self.min.x), point.y.min(self.max.y).max(self.min.y))
    }

    /// Its `min` is past its `max` if the two do not meet.
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self {
            min: Point::new(self.min.x.max(other.min.x), self.min.y.max(other.min.y)),
            max: Point::new(self.max.x.min(other.max.x), self.max.y.min(other.max.y)),
        }
    }

    #[inline]
    pub(crate) fn squared_distance(&self, point: Point) -> f64 {
        let x = (self.min.x - point.x).max(point.x - self.max.x).max(0.0);
        let y = (self.min.y - point.y).max(point.y - self.max.y).max(0.0);
        x * x + y * y
    }

    /// Whether the two share a point, edges included.
    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    pub(crate) fn holds(self, inner: Self) -> bool {
        self.min.x <= inner.min.x && self.min.y <= inner.min.y && inner.max.x <= self.max.x && inner.max.y <= self.max.y
    }
}

/// What a placement does: mirror (x to -x), then rotate about the origin, then move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub mirrored: bool,
    /// Where the rotation takes (1, 0).
    pub direction: Point,
    pub offset: Point,
}

impl Transform {
    /// Quarter turns are exact.
    pub fn new(mirrored: bool, degrees: f64, offset: Point) -> Self {
        let direction = match degrees.rem_euclid(360.0) {
            0.0 => Point::new(1.0, 0.0),
            90.0 => Point::new(0.0, 1.0),
            180.0 => Point::new(-1.0, 0.0),
            270.0 => Point::new(0.0, -1.0),
            other => Point::at_angle(other.to_radians()),
        };
        Self { mirrored, direction, offset }
    }

    #[inline]
    pub fn apply(&self, point: Point) -> Point {
        let x = if self.mirrored { -point.x } else { point.x };
        self.direction * x + self.direction.left() * point.y + self.offset
    }

    /// Takes the coordinates of a shape that this places to those of one that `other` places.
    pub(crate) fn seen_from(&self, other: &Self) -> Self {
        let unturned = |point: Point| Point::new(other.direction.dot(point), other.direction.cross(point));
        let (mut direction, mut offset) = (unturned(self.direction), unturned(self.offset - other.offset));
        if other.mirrored {
            (direction.y, offset.x) = (-direction.y, -offset.x);
        }
        Self { mirrored: self.mirrored != other.mirrored, direction, offset }
    }

    #[inline]
    pub(crate) fn apply_inverse(&self, point: Point) -> Point {
        let offset = point - self.offset;
        let x = self.direction.dot(offset);
        Point::new(if self.mirrored { -x } else { x }, self.direction.cross(offset))
    }
}
