//! A penetration map in 32 by 32 cells of four bits, which prices a whole patch of places in a few byte shuffles.

mod accumulator;

pub use accumulator::{CostAccumulator, Price};
use wide::u8x16;

use super::penetration_map::PenetrationMap;
use crate::geometry::{Bounds, Point};

/// The places of a patch along x and along y.
pub const PATCH_COLUMNS: usize = 16;
pub const PATCH_ROWS: usize = 8;

/// A cost for each place of a patch, row by row. Sums stop at 255.
pub type PatchCosts = [u8x16; PATCH_ROWS];

const SIDE: usize = 32;

/// Cell numbers are worked out in 16 bits, with this many after the point.
const FRACTION_BITS: i32 = 6;

/// Level `n` stands for `(n / 15)²` of the greatest depth, since shallow overlaps are the ones to tell apart.
pub(super) const LEVELS: f32 = 15.0;

/// Two cells to a byte: the left half of a row in the low bits, the right half in the high ones. The row after the last
/// is empty, and stands for all outside.
pub struct QuantisedMap {
    rows: [u8x16; SIDE + 1],
    bounds: Bounds,
    deepest: f32,
}

/// How displacements fall on the cells of a relief.
#[derive(Clone, Copy, Default)]
pub struct Aim {
    scale: [f32; 2],
    offset: [f32; 2],
    /// The depth of the first level.
    least_depth: f32,
}

impl Default for QuantisedMap {
    fn default() -> Self {
        Self { rows: [u8x16::ZERO; SIDE + 1], bounds: Bounds::around([Point::default()]), deepest: 0.0 }
    }
}

impl QuantisedMap {
    /// `field` as it looks in a frame in which its own axes are `axes`.
    pub fn new(field: &PenetrationMap, axes: [Point; 2]) -> Self {
        let Some(Bounds { min, max }) = field.bounds() else { return Self::default() };
        let corners = [min, Point::new(min.x, max.y), max, Point::new(max.x, min.y)];
        let bounds = Bounds::around(corners.map(|corner| axes[0] * corner.x + axes[1] * corner.y));
        let pitch = bounds.size() * (1.0 / SIDE as f64);
        let inwards = |point: Point| Point::new(axes[0].dot(point), axes[1].dot(point));
        let along = inwards(Point::new(pitch.x, 0.0));
        let mut rows = [u8x16::ZERO; SIDE + 1];
        for (number, row) in rows[..SIDE].iter_mut().enumerate() {
            let mut point = inwards(bounds.min + Point::new(-0.5 * pitch.x, (number as f64 + 0.5) * pitch.y));
            let mut next = || {
                point = point + along;
                field.level(point)
            };
            let left: [u8; 16] = std::array::from_fn(|_| next());
            *row = u8x16::new(left.map(|level| level | next() << 4));
        }
        Self { rows, bounds, deepest: field.deepest() }
    }

    /// For displacements whose coordinates must be multiplied by `signs` to be in its frame.
    pub fn aim(&self, signs: Point) -> Aim {
        let cells = f64::from((SIDE as i32) << FRACTION_BITS);
        let size = self.bounds.size();
        if size.x <= 0.0 {
            return Aim::default();
        }
        let scale = Point::new(cells / size.x, cells / size.y);
        Aim {
            scale: [(scale.x * signs.x) as f32, (scale.y * signs.y) as f32],
            offset: [(-self.bounds.min.x * scale.x) as f32, (-self.bounds.min.y * scale.y) as f32],
            least_depth: self.deepest / (LEVELS * LEVELS),
        }
    }
}
