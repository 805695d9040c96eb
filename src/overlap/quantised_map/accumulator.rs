//! The rough test: adding up what the places of a patch pay to one relief after another.

use std::hint::select_unpredictable;

use wide::bytemuck::cast;
use wide::{f32x4, i8x16, i16x8, i32x4, u8x16, u16x8};

use super::{Aim, FRACTION_BITS, PATCH_ROWS, PatchCosts, QuantisedMap, SIDE};

/// Adding this rounds a number quickly, and alike on every target, and leaves it in the low bits.
const ROUNDING: f32 = (3 << 22) as f32;

/// Prices are looked up by the leading bits of a number: eight grades for each factor of 2, from 2⁻⁹ to 2⁸.
const GRADES: usize = 17 * 8 + 1;
const GRADE_SHIFT: u32 = 20;
const FIRST_GRADE: u32 = (1.0f32 / 512.0).to_bits() >> GRADE_SHIFT;

/// All the vectors that the rough test needs. Browsers put a constant vector together anew at each use, in three or four
/// steps, so these are read from memory.
struct Tables {
    /// What each level costs, by the grade of the price for depth and of that for entry.
    slopes: [[u8; 16]; GRADES],
    entries: [[u8; 16]; GRADES],
    /// Of the first column and row and of their steps, so that nothing overflows.
    limits: [f32x4; 2],
    rounding: f32x4,
    counts: [i16x8; 2],
    nibble: u8x16,
    not_half: u8x16,
}

static TABLES: Tables = {
    let (mut slopes, mut entries, mut cell) = ([[0; 16]; GRADES], [[0; 16]; GRADES], 0);
    while cell < 16 * GRADES {
        let (grade, level) = (cell / 16, cell % 16);
        let middle = f32::from_bits((2 * (FIRST_GRADE + grade as u32) + 1) << (GRADE_SHIFT - 1));
        slopes[grade][level] = (middle * (level * level) as f32) as u8;
        // It rounds up, so that the least overlap costs something.
        entries[grade][level] = if level > 0 { (middle + 1.0) as u8 } else { 0 };
        cell += 1;
    }
    Tables {
        slopes,
        entries,
        limits: [f32x4::new([-32_000.0, -1e6, -2_100.0, -1e6]), f32x4::new([32_000.0, 1e6, 2_100.0, 1e6])],
        rounding: f32x4::splat(ROUNDING),
        counts: [i16x8::new([0, 1, 2, 3, 4, 5, 6, 7]), i16x8::new([8, 9, 10, 11, 12, 13, 14, 15])],
        nibble: u8x16::splat(15),
        not_half: u8x16::splat(!16),
    }
};

#[inline(always)]
fn grade(price: f32) -> usize {
    let bits = price.to_bits() >> GRADE_SHIFT;
    at_most(select_unpredictable(bits > FIRST_GRADE, bits, FIRST_GRADE) - FIRST_GRADE, GRADES - 1)
}

/// In a loop, `min` becomes a jump.
#[inline(always)]
fn at_most(value: u32, most: usize) -> usize {
    select_unpredictable((value as usize) < most, value as usize, most)
}

/// What an overlap costs, in the units of [`PatchCosts`].
#[derive(Clone, Copy)]
pub struct Price {
    pub entry: f32,
    pub per_depth: f32,
}

/// The costs of a patch so far.
pub struct CostAccumulator<'a> {
    costs: &'a mut PatchCosts,
    tables: &'static Tables,
    /// True only if the processor has been found to have it.
    has_ssse3: bool,
}

impl CostAccumulator<'_> {
    /// The sum of what `charge` adds. It should be inlined, so that it is compiled for the processor's byte shuffle.
    #[inline(always)]
    pub fn sum(charge: impl FnOnce(&mut CostAccumulator)) -> PatchCosts {
        // The baseline x86 has no byte shuffle, and standing in for one takes a step for each byte.
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("ssse3") {
            #[target_feature(enable = "ssse3")]
            fn with_ssse3(charge: impl FnOnce(&mut CostAccumulator)) -> PatchCosts {
                CostAccumulator::sum_with(true, charge)
            }
            // SAFETY: the processor has just been found to have SSSE3.
            return unsafe { with_ssse3(charge) };
        }
        Self::sum_with(false, charge)
    }

    #[inline(always)]
    fn sum_with(has_ssse3: bool, charge: impl FnOnce(&mut CostAccumulator)) -> PatchCosts {
        // Hidden from the compiler, which would make constants of them again.
        let tables = std::hint::black_box(&TABLES);
        let mut costs = [u8x16::ZERO; PATCH_ROWS];
        charge(&mut CostAccumulator { costs: &mut costs, tables, has_ssse3 });
        costs
    }

    /// Adds about what each place pays for lying in the region of `relief`. `patch` holds the displacement of the first
    /// place, then the steps between the columns and between the rows.
    #[inline(always)]
    pub fn add(&mut self, relief: &QuantisedMap, Aim { scale, offset, least_depth }: Aim, patch: f32x4, price: Price) {
        let Self { tables, has_ssse3, .. } = *self;
        let cells =
            patch * f32x4::new([scale[0], scale[1], scale[0], scale[1]]) + f32x4::new([offset[0], offset[1], 0.0, 0.0]);
        let cells: i32x4 = cast(cells.fast_min(tables.limits[1]).fast_max(tables.limits[0]) + tables.rounding);
        let [column, _, _, _, column_step, ..]: [i16; 8] = cast(cells);
        let [_, mut row, _, row_step] = cells.to_array().map(|bits| bits - ROUNDING.to_bits() as i32);
        let columns = |counts: i16x8| (counts * column_step).saturating_add(i16x8::splat(column)) >> FRACTION_BITS;
        let columns = i8x16::from_i16x16_saturate(cast(tables.counts.map(columns)));
        // Columns outside the relief get the highest bit.
        let bytes = cast::<_, u8x16>(columns) & tables.not_half;
        let is_left = bytes.simd_eq(cast::<_, u8x16>(columns));
        let bytes = bytes | cast::<_, u8x16>(cast::<_, i8x16>(bytes).simd_gt(cast::<_, i8x16>(tables.nibble)));
        let (left, right) = (is_left & tables.nibble, !is_left & tables.nibble);
        let prices = u8x16::new(tables.slopes[grade(price.per_depth * least_depth)])
            .saturating_add(u8x16::new(tables.entries[grade(price.entry)]));

        for costs in &mut *self.costs {
            let pairs = shuffle(has_ssse3, relief.rows[at_most((row >> FRACTION_BITS) as u32, SIDE)], bytes);
            row += row_step;
            let high: u8x16 = cast(cast::<_, u16x8>(pairs) >> 4);
            *costs = costs.saturating_add(shuffle(has_ssse3, prices, (pairs & left) | (high & right)));
        }
    }
}

/// The entries of `table` at `indices`, which are below 16, or else 128 or more, which gives 0.
#[inline(always)]
fn shuffle(has_ssse3: bool, table: u8x16, indices: u8x16) -> u8x16 {
    match has_ssse3 {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: only a tally that has found SSSE3 says so.
        true => cast(unsafe { std::arch::x86_64::_mm_shuffle_epi8(cast(table), cast(indices)) }),
        _ => table.shuffle_zeroing(indices),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon::box_contour;
    use crate::geometry::{Bounds, Point};
    use crate::overlap::penetration_map::PenetrationMap;

    #[test]
    fn every_processor_gets_the_same_costs() {
        let square = box_contour(Bounds { min: Point::new(-8.0, -8.0), max: Point::new(8.0, 8.0) });
        let axes = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
        let relief = QuantisedMap::new(&PenetrationMap::new(&[square], None, 1024), axes);
        let (aim, price) = (relief.aim(Point::new(-1.0, 1.0)), Price { entry: 5.0, per_depth: 20.0 });
        for pitch in [0.0, 0.3, 2.0, 40.0] {
            let patch = f32x4::new([-1.0 - 5.0 * pitch, -2.0 * pitch, pitch, pitch]);
            let charge = |tally: &mut CostAccumulator| tally.add(&relief, aim, patch, price);
            assert_eq!(CostAccumulator::sum(charge), CostAccumulator::sum_with(false, charge));
            assert_ne!(CostAccumulator::sum(charge), [u8x16::ZERO; PATCH_ROWS]);
        }
    }
}
