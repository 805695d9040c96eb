//! A window of a sheet on the raster: which squares are free, and how near each cell is to an obstacle.

use super::erosion::{BitPlane, CellRange, Erosions, ceiling, words};
use crate::geometry::{Bounds, Point};

/// The cells over which nearness fades to almost nothing.
pub const REACH: usize = 16;

/// What is left of the nearness after each cell, in 256ths.
const FADE: u16 = 195;

/// Cell (x, y) is sampled at `origin + (x, y) * cell`.
pub struct WindowRaster {
    pub origin: Point,
    cell: f64,
    pub free: Erosions,
    /// 255 on an obstacle, and falling exponentially with the Manhattan distance from one. By columns, each with
    /// [`REACH`] spare rows at both ends.
    pub nearness: Vec<u8>,
    pub column_length: usize,
    /// What has been drawn since the last refresh.
    drawn: BitPlane,
    scratch: BitPlane,
}

impl WindowRaster {
    /// All of `bounds` that lies outside `inside` is an obstacle. It must be refreshed before use.
    pub fn new(bounds: Bounds, inside: Bounds, cell: f64) -> Self {
        let (columns, rows) = (ceiling(bounds.size().x / cell), ceiling(bounds.size().y / cell));
        let (clear, column_length) = (BitPlane::new(columns, rows), rows + 2 * REACH);
        let mut raster = Self {
            origin: bounds.min,
            cell,
            free: Erosions::full(columns, rows),
            nearness: vec![0; columns * column_length],
            column_length,
            drawn: clear.clone(),
            scratch: clear,
        };
        let (all, inside) = (raster.all(), raster.cells(inside));
        raster.drawn.set(&all, true);
        raster.drawn.set(&inside, false);
        raster
    }

    pub fn all(&self) -> CellRange {
        self.drawn.all()
    }

    pub fn in_cells(&self, point: Point) -> Point {
        (point - self.origin) * (1.0 / self.cell)
    }

    /// The cells whose samples lie in a box.
    fn cells(&self, bounds: Bounds) -> CellRange {
        let (min, max) = (self.in_cells(bounds.min), self.in_cells(bounds.max));
        let range = |from: f64, to: f64, count: usize| ceiling(from).min(count)..ceiling(to.max(from)).min(count);
        CellRange { columns: range(min.x, max.x, self.drawn.columns), rows: range(min.y, max.y, self.drawn.rows) }
    }

    /// Adds the inside of closed contours, which lie within `bounds`, to the obstacles.
    pub fn draw(&mut self, edges: impl Iterator<Item = (Point, Point)>, bounds: Bounds) -> CellRange {
        let (cells, origin, scale) = (self.cells(bounds), self.origin, 1.0 / self.cell);
        self.scratch.flip_inside(edges.map(|(start, end)| ((start - origin) * scale, (end - origin) * scale)), &cells);
        for (band, _) in words(&cells.rows) {
            let pairs =
                self.drawn.band_mut(band, &cells.columns).iter_mut().zip(self.scratch.band_mut(band, &cells.columns));
            pairs.for_each(|(drawn, inside)| *drawn |= std::mem::take(inside));
        }
        cells
    }

    /// Takes in what has been drawn, all of which lies within `changed`.
    pub fn refresh(&mut self, changed: &CellRange) {
        let mut nearness = 255;
        let above: [u8; REACH] = std::array::from_fn(|_| {
            nearness = faded(nearness);
            nearness
        });
        let below: [u8; REACH] = std::array::from_fn(|row| above[REACH - 1 - row]);
        for (band, _) in words(&changed.rows) {
            let drawn = self.drawn.band_mut(band, &changed.columns);
            let free = self.free.0[0].band_mut(band, &changed.columns);
            for ((drawn, free), column) in drawn.iter_mut().zip(free).zip(changed.columns.clone()) {
                let mut runs = std::mem::take(drawn);
                *free &= !runs;
                while runs != 0 {
                    let (start, length) =
                        (runs.trailing_zeros(), (runs >> runs.trailing_zeros()).trailing_ones() as usize);
                    let cells = &mut self.nearness[column * self.column_length + 64 * band + start as usize..];
                    raise(&mut cells[..REACH], below);
                    cells[REACH..REACH + length].fill(255);
                    raise(&mut cells[REACH + length..][..REACH], above);
                    runs &= runs.wrapping_add(1 << start);
                }
            }
        }
        self.free.update(changed);
        let (first, end) = (changed.columns.start, changed.columns.end);
        let rightwards = (first + 1..(end + REACH).min(self.drawn.columns)).map(|column| (column - 1, column));
        let leftwards = (first.saturating_sub(REACH) + 1..end).rev().map(|column| (column, column - 1));
        for (from, to) in rightwards.chain(leftwards) {
            let rows = |column| {
                column * self.column_length + changed.rows.start
                    ..column * self.column_length + changed.rows.end + 2 * REACH
            };
            let Ok([from, to]) = self.nearness.get_disjoint_mut([rows(from), rows(to)]) else { continue };
            raise(to, from.iter().map(|&nearness| faded(nearness)));
        }
    }
}

#[inline(always)]
fn faded(nearness: u8) -> u8 {
    (u16::from(nearness).wrapping_mul(FADE) >> 8) as u8
}

#[inline(always)]
fn raise(cells: &mut [u8], least: impl IntoIterator<Item = u8>) {
    cells.iter_mut().zip(least).for_each(|(cell, least)| *cell = least.max(*cell));
}
