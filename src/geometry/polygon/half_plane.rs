//! One side of a line.

use crate::geometry::Point;

/// The points whose dot product with `normal`, a unit vector, is at most `limit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfPlane {
    pub normal: Point,
    pub limit: f64,
}

impl HalfPlane {
    /// What lies to the left on the way from one point to another.
    pub fn left_of(from: Point, to: Point) -> Self {
        let normal = -(to - from).left().unit();
        Self { normal, limit: normal.dot(from) }
    }

    /// How far a point lies outside; negative within.
    pub fn excess(self, point: Point) -> f64 {
        self.normal.dot(point) - self.limit
    }
}
