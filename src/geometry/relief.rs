//! A depth field in 32 by 32 cells of four bits, which prices a whole patch of places in a few byte shuffles.

use wide::bytemuck::cast;
use wide::{f32x4, i16x8, u8x16, u16x8};

use super::{Bounds, DepthField, Point};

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
const SQUARES: [i16x8; 2] =
    [i16x8::new([0, 1, 4, 9, 16, 25, 36, 49]), i16x8::new([64, 81, 100, 121, 144, 169, 196, 225])];

/// Two cells to a byte, the even column in the low half. The row after the last is empty, and stands for all outside.
pub struct Relief {
    rows: [u8x16; SIDE + 1],
    bounds: Bounds,
    deepest: f32,
}

/// How displacements fall on the cells of a relief.
#[derive(Clone, Copy, Default)]
pub struct Aim {
    scale: [f32; 2],
    offset: [f32; 2],
}

/// What an overlap costs, in the units of [`PatchCosts`].
#[derive(Clone, Copy)]
pub struct Price {
    pub entry: f32,
    pub per_depth: f32,
}

impl Default for Relief {
    fn default() -> Self {
        Self { rows: [u8x16::ZERO; SIDE + 1], bounds: Bounds::around([Point::default()]), deepest: 0.0 }
    }
}

impl Relief {
    /// `field` as it looks in a frame in which its own axes are `axes`.
    pub fn new(field: &DepthField, axes: [Point; 2]) -> Self {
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
            *row = u8x16::new(std::array::from_fn(|_| next() | next() << 4));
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
        }
    }

    /// Adds about what each place of a patch pays for lying in the region. `patch` holds the displacement of its first
    /// place, then the steps between its columns and between its rows.
    #[inline(always)]
    pub fn charge(&self, aim: Aim, patch: f32x4, price: Price, costs: &mut PatchCosts) {
        // The baseline x86 has no byte shuffle, and standing in for one takes a step for each byte.
        #[cfg(all(target_arch = "x86_64", not(target_feature = "ssse3")))]
        if std::arch::is_x86_feature_detected!("ssse3") {
            // SAFETY: the processor has just been found to have SSSE3.
            return unsafe { self.charge_with_ssse3(aim, patch, price, costs) };
        }
        self.charge_with(u8x16::shuffle_zeroing, aim, patch, price, costs);
    }

    #[cfg(all(target_arch = "x86_64", not(target_feature = "ssse3")))]
    #[target_feature(enable = "ssse3")]
    fn charge_with_ssse3(&self, aim: Aim, patch: f32x4, price: Price, costs: &mut PatchCosts) {
        // This instruction gives 0 only for an index of 128 or more.
        let shuffle = |table: u8x16, indices: u8x16| {
            cast(std::arch::x86_64::_mm_shuffle_epi8(cast(table), cast(indices.saturating_add(u8x16::splat(0x70)))))
        };
        self.charge_with(shuffle, aim, patch, price, costs);
    }

    #[inline(always)]
    fn charge_with(
        &self,
        shuffle: impl Fn(u8x16, u8x16) -> u8x16,
        Aim { scale, offset }: Aim,
        patch: f32x4,
        price: Price,
        costs: &mut PatchCosts,
    ) {
        let cells =
            patch * f32x4::new([scale[0], scale[1], scale[0], scale[1]]) + f32x4::new([offset[0], offset[1], 0.0, 0.0]);
        let [column, row, column_step, row_step] = whole(cells, f32x4::new([32_000.0, 1e6, 2_100.0, 1e6]));
        // The slope counts in 256ths and the entry rounds up, so that the least overlap costs something.
        let slope = price.per_depth * self.deepest * (256.0 / (LEVELS * LEVELS));
        let [slope, entry, ..] =
            whole(f32x4::new([slope, price.entry + 0.5, 0.0, 0.0]), f32x4::new([32_000.0, 255.0, 0.0, 0.0]));

        let [low, high] = SQUARES.map(|squares| {
            let slopes: u16x8 = cast(i16x8::splat(slope as i16));
            let cost: i16x8 = cast(slopes.mul_keep_high(cast(squares << 8)));
            cost + (i16x8::splat(entry as i16) & squares.simd_gt(i16x8::ZERO))
        });
        let prices = u8x16::narrow_i16x8(low, high);

        // Narrowing stops at 0, so it is done on numbers that are too large by a shift.
        const SHIFT: u8 = 64;
        let columns = |lanes: [i16; 8]| {
            let columns = (i16x8::new(lanes) * column_step as i16).saturating_add(i16x8::splat(column as i16));
            (columns >> FRACTION_BITS) + i16::from(SHIFT)
        };
        let columns = u8x16::narrow_i16x8(columns([0, 1, 2, 3, 4, 5, 6, 7]), columns([8, 9, 10, 11, 12, 13, 14, 15]))
            - u8x16::splat(SHIFT);
        let shifted = |bytes: u8x16, bits: i32| -> u8x16 { cast(cast::<_, u16x8>(bytes) >> bits) };
        let bytes = shifted(columns, 1) & u8x16::splat(0x7f);
        let is_even = (columns & u8x16::ONE).simd_eq(u8x16::ZERO);
        let (even, odd) = (is_even & u8x16::splat(15), !is_even & u8x16::splat(15));

        for (number, costs) in (0..).zip(costs) {
            let row = (((row + number * row_step) >> FRACTION_BITS) as u32).min(SIDE as u32);
            let pairs = shuffle(self.rows[row as usize], bytes);
            *costs = costs.saturating_add(shuffle(prices, (pairs & even) | (shifted(pairs, 4) & odd)));
        }
    }
}

/// The nearest whole numbers within `most` of 0. Rounding by addition is quick, and alike on every target.
#[inline(always)]
fn whole(values: f32x4, most: f32x4) -> [i32; 4] {
    const SHIFT: f32 = (3 << 22) as f32;
    let bits: wide::i32x4 = cast(values.fast_min(most).fast_max(-most) + SHIFT);
    (bits - SHIFT.to_bits() as i32).to_array()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon::box_contour;

    #[test]
    fn every_processor_gets_the_same_costs() {
        let square = box_contour(Bounds { min: Point::new(-8.0, -8.0), max: Point::new(8.0, 8.0) });
        let axes = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
        let relief = Relief::new(&DepthField::new(&[square], None, 1024), axes);
        let (aim, price) = (relief.aim(Point::new(-1.0, 1.0)), Price { entry: 5.0, per_depth: 20.0 });
        for pitch in [0.0, 0.3, 2.0, 40.0] {
            let patch = f32x4::new([-1.0 - 5.0 * pitch, -2.0 * pitch, pitch, pitch]);
            let [mut quick, mut plain] = [[u8x16::ZERO; PATCH_ROWS]; 2];
            relief.charge(aim, patch, price, &mut quick);
            relief.charge_with(u8x16::shuffle_zeroing, aim, patch, price, &mut plain);
            assert_eq!(quick, plain);
        }
    }
}
