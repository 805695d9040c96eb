//! Estimates the cost of every position of a sample grid, by adding up one quantised map after another.

use std::hint::select_unpredictable;

use wide::bytemuck::cast;
use wide::{f32x4, i8x16, i16x8, i32x4, u8x16, u16x8};

use super::quantised_map::{CellMapping, FRACTION_BITS, QuantisedMap, SIDE};
use super::sample_grid::{GRID_ROWS, GridCosts};

/// Adding this rounds a number quickly, and alike on every target, and leaves it in the low bits.
const ROUNDING: f32 = (3 << 22) as f32;

/// Prices are looked up by the leading bits of a number: eight grades for each factor of 2, from 2⁻⁹ to 2⁸.
const GRADES: usize = 17 * 8 + 1;
const GRADE_SHIFT: u32 = 20;
const FIRST_GRADE: u32 = (1.0f32 / 512.0).to_bits() >> GRADE_SHIFT;

/// All the vectors that the accumulator needs. Browsers put a constant vector together anew at each use, in three or
/// four steps, so these are read from memory.
struct SimdTables {
    /// What each level costs, by the grade of the price for depth and of the fixed price.
    slopes: [[u8; 16]; GRADES],
    fixed_costs: [[u8; 16]; GRADES],
    /// Of the first column and row and of their steps, so that nothing overflows.
    limits: [f32x4; 2],
    rounding: f32x4,
    counts: [i16x8; 2],
    nibble: u8x16,
    not_half: u8x16,
}

static TABLES: SimdTables = {
    let (mut slopes, mut fixed_costs, mut cell) = ([[0; 16]; GRADES], [[0; 16]; GRADES], 0);
    while cell < 16 * GRADES {
        let (grade, level) = (cell / 16, cell % 16);
        let middle = f32::from_bits((2 * (FIRST_GRADE + grade as u32) + 1) << (GRADE_SHIFT - 1));
        slopes[grade][level] = (middle * (level * level) as f32) as u8;
        // It rounds up, so that the least overlap costs something.
        fixed_costs[grade][level] = if level > 0 { (middle + 1.0) as u8 } else { 0 };
        cell += 1;
    }
    SimdTables {
        slopes,
        fixed_costs,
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

/// What an overlap costs, in the units of [`GridCosts`]: a fixed part, and a part for each unit of depth.
#[derive(Clone, Copy)]
pub struct OverlapPrice {
    pub fixed: f32,
    pub per_depth: f32,
}

/// The costs of a grid so far.
pub struct CostAccumulator<'a> {
    costs: &'a mut GridCosts,
    tables: &'static SimdTables,
    /// True only if the processor has been found to have it.
    has_ssse3: bool,
}

impl CostAccumulator<'_> {
    /// The sum of what `add_all` adds. It should be inlined, so that it is compiled for the processor's byte shuffle.
    #[inline(always)]
    pub fn sum(add_all: impl FnOnce(&mut CostAccumulator)) -> GridCosts {
        // The baseline x86 has no byte shuffle, and standing in for one takes a step for each byte.
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("ssse3") {
            #[target_feature(enable = "ssse3")]
            fn with_ssse3(add_all: impl FnOnce(&mut CostAccumulator)) -> GridCosts {
                CostAccumulator::sum_with(true, add_all)
            }
            // SAFETY: the processor has just been found to have SSSE3.
            return unsafe { with_ssse3(add_all) };
        }
        Self::sum_with(false, add_all)
    }

    #[inline(always)]
    fn sum_with(has_ssse3: bool, add_all: impl FnOnce(&mut CostAccumulator)) -> GridCosts {
        // Hidden from the compiler, which would make constants of them again.
        let tables = std::hint::black_box(&TABLES);
        let mut costs = [u8x16::ZERO; GRID_ROWS];
        add_all(&mut CostAccumulator { costs: &mut costs, tables, has_ssse3 });
        costs
    }

    /// Adds about what each position costs for lying in the region of `map`. `grid` holds the displacement of the first
    /// position, then the steps between the columns and between the rows.
    #[inline(always)]
    pub fn add(&mut self, map: &QuantisedMap, mapping: CellMapping, grid: f32x4, price: OverlapPrice) {
        let CellMapping { scale, offset, least_depth } = mapping;
        let Self { tables, has_ssse3, .. } = *self;
        let cells =
            grid * f32x4::new([scale[0], scale[1], scale[0], scale[1]]) + f32x4::new([offset[0], offset[1], 0.0, 0.0]);
        let cells: i32x4 = cast(cells.fast_min(tables.limits[1]).fast_max(tables.limits[0]) + tables.rounding);
        let [column, _, _, _, column_step, ..]: [i16; 8] = cast(cells);
        let [_, mut row, _, row_step] = cells.to_array().map(|bits| bits - ROUNDING.to_bits() as i32);
        let columns = |counts: i16x8| (counts * column_step).saturating_add(i16x8::splat(column)) >> FRACTION_BITS;
        let columns = i8x16::from_i16x16_saturate(cast(tables.counts.map(columns)));
        // Columns outside the map get the highest bit.
        let bytes = cast::<_, u8x16>(columns) & tables.not_half;
        let is_left = bytes.simd_eq(cast::<_, u8x16>(columns));
        let bytes = bytes | cast::<_, u8x16>(cast::<_, i8x16>(bytes).simd_gt(cast::<_, i8x16>(tables.nibble)));
        let (left, right) = (is_left & tables.nibble, !is_left & tables.nibble);
        let prices = u8x16::new(tables.slopes[grade(price.per_depth * least_depth)])
            .saturating_add(u8x16::new(tables.fixed_costs[grade(price.fixed)]));

        for costs in &mut *self.costs {
            let pairs = shuffle(has_ssse3, map.rows[at_most((row >> FRACTION_BITS) as u32, SIDE)], bytes);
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
        // SAFETY: only an accumulator that has found SSSE3 says so.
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
        let map = QuantisedMap::new(&PenetrationMap::new(&[square], None, 1024), axes);
        let (mapping, price) = (map.mapping(Point::new(-1.0, 1.0)), OverlapPrice { fixed: 5.0, per_depth: 20.0 });
        for pitch in [0.0, 0.3, 2.0, 40.0] {
            let grid = f32x4::new([-1.0 - 5.0 * pitch, -2.0 * pitch, pitch, pitch]);
            let add_all = |accumulator: &mut CostAccumulator| accumulator.add(&map, mapping, grid, price);
            assert_eq!(CostAccumulator::sum(add_all), CostAccumulator::sum_with(false, add_all));
            assert_ne!(CostAccumulator::sum(add_all), [u8x16::ZERO; GRID_ROWS]);
        }
    }
}
