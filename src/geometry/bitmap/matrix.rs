//! A matrix of bits.

use std::ops::Range;

use crate::geometry::polygon::sides;
use crate::geometry::{Point, Polygon};

pub(super) const WORD: usize = u64::BITS as usize;

/// A column and a row. Cells sort from left to right, then upwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub x: usize,
    pub y: usize,
}

/// A word holds 64 rows of one column, and words of the same rows lie side by side, so that one SIMD load serves
/// neighbouring columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bitmap {
    pub(super) columns: usize,
    pub(super) rows: usize,
    /// With one empty band above the last, so that a read may straddle two bands anywhere.
    pub(super) words: Vec<u64>,
}

impl Bitmap {
    pub fn new(columns: usize, rows: usize) -> Self {
        Self { columns, rows, words: vec![0; columns * (rows.div_ceil(WORD) + 1)] }
    }

    /// Every cell that a polygon meets, so it errs outwards. The polygon is measured in cells, and whatever lies
    /// beyond the bitmap counts for the nearest cell.
    pub fn rasterise(polygon: &Polygon, columns: usize, rows: usize) -> Self {
        let mut bitmap = Self::new(columns, rows);
        let index = |value: f64, count: usize| (value.max(0.0) as usize).min(count - 1);
        let between = |low: f64, high: f64| index(low.min(high), rows)..index(low.max(high), rows) + 1;
        let mut crossings: Vec<Vec<f64>> = vec![Vec::new(); columns];
        for (start, end) in polygon.contours().flat_map(|contour| sides(contour)) {
            let (left, right): (Point, Point) = if start.x <= end.x { (start, end) } else { (end, start) };
            let height = |x: f64| left.y + (right.y - left.y) * ((x - left.x) / (right.x - left.x));
            let (first, last) = (index(left.x, columns), index(right.x, columns));
            for (column, crossings) in crossings.iter_mut().enumerate().take(last + 1).skip(first) {
                let x = column as f64;
                let from = if column == first { left.y } else { height(x) };
                let to = if column == last { right.y } else { height(x + 1.0) };
                bitmap.fill(column, between(from, to));
                if left.x <= x + 0.5 && x + 0.5 < right.x {
                    crossings.push(height(x + 0.5));
                }
            }
        }
        for (column, crossings) in crossings.iter_mut().enumerate() {
            crossings.sort_by(f64::total_cmp);
            crossings.chunks_exact(2).for_each(|pair| bitmap.fill(column, between(pair[0], pair[1])));
        }
        bitmap
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// What one pass over it costs.
    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    /// False beyond the bitmap.
    #[inline]
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.columns && y < self.rows && self.words[y / WORD * self.columns + x] >> (y % WORD) & 1 == 1
    }

    pub fn fill(&mut self, x: usize, rows: Range<usize>) {
        for band in rows.start / WORD..rows.end.div_ceil(WORD) {
            let below = |row: usize| low_bits(row.saturating_sub(band * WORD));
            self.words[band * self.columns + x] |= below(rows.end) & !below(rows.start);
        }
    }

    /// Adds empty columns until there are at least `columns`.
    pub fn lengthen(&mut self, columns: usize) {
        if columns > self.columns {
            let mut longer = Self::new(columns.max(self.columns + self.columns / 2), self.rows);
            for (old, new) in self.words.chunks(self.columns.max(1)).zip(longer.words.chunks_mut(longer.columns)) {
                new[..old.len()].copy_from_slice(old);
            }
            *self = longer;
        }
    }

    /// Flips the cells that `shape` covers with its corner at `at`: once places it, twice removes it.
    pub fn toggle(&mut self, shape: &Self, at: Cell) {
        let shift = at.y % WORD;
        for (band, words) in shape.bands().enumerate() {
            let start = (band + at.y / WORD) * self.columns + at.x;
            for (x, word) in words.iter().enumerate() {
                self.words[start + x] ^= word << shift;
                self.words[start + self.columns + x] ^= word >> 1 >> (WORD - 1 - shift);
            }
        }
    }

    /// Whether `shape`, with its corner at `at`, shares a cell with it. Compares 64 cells at a time.
    pub fn meets(&self, shape: &Self, at: Cell) -> bool {
        let shift = at.y % WORD;
        shape.bands().enumerate().any(|(band, words)| {
            let low = &self.words[(band + at.y / WORD) * self.columns + at.x..];
            let pairs = words.iter().zip(low.iter().zip(&low[self.columns..]));
            pairs.fold(0, |met, (word, (low, high))| met | word & (low >> shift | high << 1 << (WORD - 1 - shift))) != 0
        })
    }

    fn bands(&self) -> impl Iterator<Item = &[u64]> {
        self.words.chunks(self.columns).take(self.rows.div_ceil(WORD))
    }

    /// The cells that are set, band by band.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        self.bands().enumerate().flat_map(|(band, words)| {
            let cells = move |(x, &word)| set_bits(word).map(move |bit| Cell { x, y: band * WORD + bit });
            words.iter().enumerate().flat_map(cells)
        })
    }
}

/// A word whose lowest `count` bits are set.
pub(super) fn low_bits(count: usize) -> u64 {
    if count >= WORD { u64::MAX } else { (1 << count) - 1 }
}

pub(super) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
