//! Places in rows and columns for one orientation, which share their neighbours and are tested together.

use wide::u8x16;

use super::scene::clamped;
use crate::geometry::{Bounds, Point};
use crate::instance::Piece;
use crate::overlap::quantised_map::{PATCH_COLUMNS, PATCH_ROWS, PatchCosts};

const STEPS: Point = Point::new((PATCH_COLUMNS - 1) as f64, (PATCH_ROWS - 1) as f64);

#[derive(Clone, Copy)]
pub struct Patch {
    /// The place with the least x and y.
    pub first: Piece,
    pub pitch: Point,
}

impl Patch {
    /// A box of `size` around `centre`, pushed into `range`, so that its edge often lies against a wall.
    #[inline(always)]
    pub fn around(centre: Piece, size: Point, range: Bounds) -> Self {
        let size = clamped(size, Bounds { min: Point::default(), max: range.size() });
        let at = clamped(centre.position - size * 0.5, Bounds { min: range.min, max: range.max - size });
        Self {
            first: Piece { position: at, ..centre },
            pitch: Point::new(size.x * (1.0 / STEPS.x), size.y * (1.0 / STEPS.y)),
        }
    }

    #[inline(always)]
    pub fn size(&self) -> Point {
        Point::new(self.pitch.x * STEPS.x, self.pitch.y * STEPS.y)
    }

    #[inline(always)]
    pub fn place(&self, column: u32, row: u32, range: Bounds) -> Piece {
        let offset = Point::new(self.pitch.x * f64::from(column), self.pitch.y * f64::from(row));
        Piece { position: clamped(self.first.position + offset, range), ..self.first }
    }

    /// The first of the cheapest places, and its cost.
    #[inline(always)]
    pub fn cheapest(&self, costs: &PatchCosts, range: Bounds) -> (u8, Piece) {
        let least = costs.iter().fold(u8x16::MAX, |least, row| least.min(*row)).reduce_min();
        let is_least = |row: &u8x16| u128::from(row.simd_eq(u8x16::splat(least)).to_bitmask());
        let index = costs.iter().rev().fold(0, |bits, row| bits << PATCH_COLUMNS | is_least(row)).trailing_zeros();
        (least, self.place(index % PATCH_COLUMNS as u32, index / PATCH_COLUMNS as u32, range))
    }
}
