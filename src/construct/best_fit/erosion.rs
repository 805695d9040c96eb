//! A bit raster together with its erosions by squares, which tell in one look-up whether a square is free.
//!
//! `geometry::bitmap` is not used: its columns are scanned one at a time, where best fit needs neighbouring columns
//! side by side in memory, so that one SIMD shift serves them all.

use std::ops::Range;

use crate::geometry::Point;

/// The sides of the squares, in cells. Each is at most twice the one before, so four of that one make it up.
pub const SIDES: [usize; 12] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];

/// So many columns are read at once.
pub const LANES: usize = 12;

/// A rectangle of cells.
#[derive(Clone, Debug)]
pub struct CellRange {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

/// The words that hold some rows, each with the bits of those rows.
pub fn words(rows: &Range<usize>) -> impl Iterator<Item = (usize, u64)> + use<> {
    let Range { start, end } = *rows;
    let from = |band: usize, row: usize| u64::MAX.checked_shl(row.saturating_sub(64 * band) as u32).unwrap_or(0);
    (start / 64..end.div_ceil(64)).map(move |band| (band, from(band, start) & !from(band, end)))
}

/// One bit for each cell. A word holds 64 rows of one column, and the words of such a band of rows lie side by side.
#[derive(Clone)]
pub struct BitPlane {
    pub columns: usize,
    pub rows: usize,
    stride: usize,
    bits: Vec<u64>,
}

impl BitPlane {
    /// All clear, with room to read past the last column and row.
    pub fn new(columns: usize, rows: usize) -> Self {
        let stride = columns + LANES + 16;
        Self { columns, rows, stride, bits: vec![0; stride * (rows.div_ceil(64) + 1)] }
    }

    pub fn all(&self) -> CellRange {
        CellRange { columns: 0..self.columns, rows: 0..self.rows }
    }

    pub fn band(&self, band: usize, columns: &Range<usize>) -> &[u64] {
        &self.bits[band * self.stride..][columns.clone()]
    }

    pub fn band_mut(&mut self, band: usize, columns: &Range<usize>) -> &mut [u64] {
        &mut self.bits[band * self.stride..][columns.clone()]
    }

    /// The 64 rows from `row` on, of `count` columns from `column` on.
    #[inline(always)]
    pub fn read(&self, column: usize, row: usize, count: usize) -> impl Iterator<Item = u64> {
        let (start, shift) = (row / 64 * self.stride + column, row % 64);
        let (low, high) = (&self.bits[start..start + count], &self.bits[start + self.stride..][..count]);
        low.iter().zip(high).map(move |(low, high)| low >> shift | high << 1 << (63 - shift))
    }

    pub fn set(&mut self, cells: &CellRange, value: bool) {
        for (band, mask) in words(&cells.rows) {
            let change = |word: &mut u64| *word = if value { *word | mask } else { *word & !mask };
            self.band_mut(band, &cells.columns).iter_mut().for_each(change);
        }
    }

    pub fn count(&self, cells: &CellRange) -> u32 {
        let in_band = |(band, mask): (usize, u64)| self.band(band, &cells.columns).iter().map(move |word| word & mask);
        words(&cells.rows).flat_map(in_band).map(u64::count_ones).sum()
    }

    pub fn is_clear(&self) -> bool {
        self.bits.iter().fold(0, |any, word| any | word) == 0
    }

    /// The lowest set cell of a column.
    pub fn lowest(&self, column: usize) -> Option<usize> {
        let words = self.bits[column..].iter().step_by(self.stride).enumerate();
        words.filter(|(_, word)| **word != 0).map(|(band, word)| 64 * band + word.trailing_zeros() as usize).next()
    }

    /// Flips the cells within `cells` that lie inside closed contours, by the even-odd rule. Cell (x, y) is sampled at
    /// the point (x, y).
    pub fn flip_inside(&mut self, edges: impl Iterator<Item = (Point, Point)>, cells: &CellRange) {
        for (start, end) in edges {
            let (left, right) = if start.x < end.x { (start, end) } else { (end, start) };
            let slope = (right.y - left.y) / (right.x - left.x);
            for column in ceiling(left.x).max(cells.columns.start)..ceiling(right.x).min(cells.columns.end) {
                let row = ceiling(left.y + slope * (column as f64 - left.x)).clamp(cells.rows.start, cells.rows.end);
                words(&(row..cells.rows.end)).for_each(|(band, mask)| self.bits[band * self.stride + column] ^= mask);
            }
        }
    }
}

/// Rounded up, within the range of `u32`. Processors without SSE 4.1 would call a function for `ceil`.
#[inline(always)]
pub fn ceiling(value: f64) -> usize {
    let floor = value as u32;
    floor.saturating_add(u32::from(f64::from(floor) < value)) as usize
}

/// For each of [`SIDES`], the cells that are the lower left corner of a square that lies wholly in the first plane.
pub struct Erosions(pub Vec<BitPlane>);

impl Erosions {
    pub fn of(plane: BitPlane) -> Self {
        let all = plane.all();
        let mut erosions = Self::stale(plane);
        erosions.update(&all);
        erosions
    }

    /// Of a full plane. It must be updated as a whole before use.
    pub fn full(columns: usize, rows: usize) -> Self {
        let mut plane = BitPlane::new(columns, rows);
        plane.set(&plane.all(), true);
        Self::stale(plane)
    }

    fn stale(plane: BitPlane) -> Self {
        let levels = SIDES.partition_point(|side| *side <= plane.columns.min(plane.rows));
        Self(vec![plane; levels.max(1)])
    }

    /// To be called after `changed` has changed in the first plane.
    pub fn update(&mut self, changed: &CellRange) {
        for level in 1..self.0.len() {
            let (side, step) = (SIDES[level], SIDES[level] - SIDES[level - 1]);
            let [smaller, larger] = &mut self.0[level - 1..=level] else { unreachable!() };
            let columns = (changed.columns.start + 1).saturating_sub(side)..changed.columns.end;
            let shifted = columns.start + step..columns.end + step;
            for band in (changed.rows.start + 1).saturating_sub(side) / 64..changed.rows.end.div_ceil(64) {
                let pair =
                    |band| smaller.band(band, &columns).iter().zip(smaller.band(band, &shifted)).map(|(a, b)| a & b);
                for (word, (low, high)) in
                    larger.band_mut(band, &columns).iter_mut().zip(pair(band).zip(pair(band + 1)))
                {
                    *word = low & (low >> step | high << (64 - step));
                }
            }
        }
    }
}
