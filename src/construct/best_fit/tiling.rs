//! Covers a sheet with overlapping windows, column by column. They are made on demand, since a sheet may have millions.

use crate::geometry::{Bounds, Point};

pub struct Tiling {
    area: Bounds,
    overlap: f64,
    /// From one window to the next, along each axis.
    pitch: Point,
    /// Infinite on a roll.
    columns: f64,
    rows: f64,
    column: f64,
    row: f64,
}

impl Tiling {
    /// The windows are of equal size, which is at most `largest`.
    pub fn new(area: Bounds, largest: Point, overlap: f64) -> Self {
        let divided = |length: f64, largest: f64| {
            let count = ((length - overlap) / (largest - overlap)).ceil().max(1.0);
            (count, if count.is_finite() { (length - overlap) / count } else { largest - overlap })
        };
        let [(columns, x), (rows, y)] = [divided(area.size().x, largest.x), divided(area.size().y, largest.y)];
        Self { area, overlap, pitch: Point::new(x, y), columns, rows, column: 0.0, row: 0.0 }
    }
}

impl Iterator for Tiling {
    type Item = Bounds;

    fn next(&mut self) -> Option<Bounds> {
        let Self { area, overlap, pitch, columns, rows, column, row } = *self;
        (self.column, self.row) = if row + 1.0 < rows { (column, row + 1.0) } else { (column + 1.0, 0.0) };
        let min = area.min + Point::new(column * pitch.x, row * pitch.y);
        let right = if column + 1.0 < columns { min.x + pitch.x + overlap } else { area.max.x };
        let top = if row + 1.0 < rows { min.y + pitch.y + overlap } else { area.max.y };
        (column < columns).then_some(Bounds { min, max: Point::new(right, top) })
    }
}
