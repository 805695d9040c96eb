//! A penetration map in 32 by 32 cells of four bits, from which a byte shuffle reads 16 depths at once.

use wide::u8x16;

use super::penetration_map::{LEVELS, PenetrationMap};
use crate::geometry::{Bounds, Point};

pub(super) const SIDE: usize = 32;

/// Cell numbers are worked out in 16 bits, with this many after the point.
pub(super) const FRACTION_BITS: i32 = 6;

/// Two cells to a byte: the left half of a row in the low bits, the right half in the high ones. The row after the last
/// is empty, and stands for all outside.
pub struct QuantisedMap {
    pub(super) rows: [u8x16; SIDE + 1],
    bounds: Bounds,
    deepest: f32,
}

/// How displacements fall on the cells of a quantised map.
#[derive(Clone, Copy, Default)]
pub struct CellMapping {
    pub(super) scale: [f32; 2],
    pub(super) offset: [f32; 2],
    /// The depth of the first level.
    pub(super) least_depth: f32,
}

impl Default for QuantisedMap {
    fn default() -> Self {
        Self { rows: [u8x16::ZERO; SIDE + 1], bounds: Bounds::around([Point::default()]), deepest: 0.0 }
    }
}

impl QuantisedMap {
    /// `map` as it looks in a frame in which its own axes are `axes`.
    pub fn new(map: &PenetrationMap, axes: [Point; 2]) -> Self {
        let Some(Bounds { min, max }) = map.bounds() else { return Self::default() };
        let corners = [min, Point::new(min.x, max.y), max, Point::new(max.x, min.y)];
        let bounds = Bounds::around(corners.map(|corner| axes[0] * corner.x + axes[1] * corner.y));
        let pitch = bounds.size() * (1.0 / SIDE as f64);
        let to_map = |point: Point| Point::new(axes[0].dot(point), axes[1].dot(point));
        let along = to_map(Point::new(pitch.x, 0.0));
        let mut rows = [u8x16::ZERO; SIDE + 1];
        for (number, row) in rows[..SIDE].iter_mut().enumerate() {
            let mut point = to_map(bounds.min + Point::new(-0.5 * pitch.x, (number as f64 + 0.5) * pitch.y));
            let mut next = || {
                point = point + along;
                map.level(point)
            };
            let left: [u8; 16] = std::array::from_fn(|_| next());
            *row = u8x16::new(left.map(|level| level | next() << 4));
        }
        Self { rows, bounds, deepest: map.deepest() }
    }

    pub(super) fn cell_diagonal(&self) -> f64 {
        self.bounds.size().length() / SIDE as f64
    }

    /// For displacements whose coordinates must be multiplied by `signs` to be in its frame.
    pub fn mapping(&self, signs: Point) -> CellMapping {
        let cells = f64::from((SIDE as i32) << FRACTION_BITS);
        let size = self.bounds.size();
        if size.x <= 0.0 {
            return CellMapping::default();
        }
        let scale = Point::new(cells / size.x, cells / size.y);
        CellMapping {
            scale: [(scale.x * signs.x) as f32, (scale.y * signs.y) as f32],
            offset: [(-self.bounds.min.x * scale.x) as f32, (-self.bounds.min.y * scale.y) as f32],
            least_depth: self.deepest / (LEVELS * LEVELS),
        }
    }
}
