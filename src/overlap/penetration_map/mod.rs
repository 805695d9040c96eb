//! A region laid out for two quick questions: how deep inside is this point, and which way is out?

mod build;

use std::hint::select_unpredictable;
use std::ops::Range;

use wide::f64x2;

use crate::geometry::{Bounds, Point};

/// In a cell: the whole cell is inside, so the nearest edge need not decide.
const WHOLLY_INSIDE: u16 = 1 << 15;

/// In a cell: its other bits number a list of sides. Without this they name two sides, which spares the search a read
/// from memory, the slowest step of a test.
const LISTED: u16 = 1 << 14;
const SIDE_BITS: u16 = 7;

/// The whole part of `value`, or a huge number if it is negative. Faster than `as`, which has to saturate.
#[inline(always)]
fn whole_part(value: f64) -> u64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value - 0.5 + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits())
}

#[derive(Clone, Copy)]
struct Side {
    start: Point,
    along: Point,
    inverse_square: f64,
    /// Whether the points nearest to that end are inside the region.
    hollow_start: bool,
    hollow_end: bool,
}

/// Lists of sides, in pairs to test at once.
#[derive(Default)]
struct Lists {
    ranges: Vec<Range<u32>>,
    pairs: Vec<[u32; 2]>,
}

impl Lists {
    #[inline(always)]
    fn of(&self, entry: u16) -> &[[u32; 2]] {
        let range = &self.ranges[usize::from(entry % LISTED)];
        &self.pairs[range.start as usize..range.end as usize]
    }
}

/// The shortest way out of a region.
#[derive(Clone, Copy, Debug, Default)]
pub struct MinimumTranslation {
    pub depth: f64,
    /// Of length 1.
    pub direction: Point,
}

/// A grid over a region. Each cell holds the sides that can be nearest within it.
#[derive(Default)]
#[repr(C)] // What every test reads comes first, to share cache lines.
pub struct PenetrationMap {
    origin: Point,
    cells_per_unit: Point,
    columns: u32,
    rows: u32,
    /// 0 for a cell that is wholly outside.
    cells: Box<[u16]>,
    sides: Box<[Side]>,
    lists: Lists,
    /// The depth at each cell's centre, as a level of a relief, and the depth of the highest level.
    levels: Box<[u8]>,
    deepest: f32,
}

impl PenetrationMap {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.levels.len()
            + size_of_val(&*self.cells)
            + size_of::<[u32; 2]>() * (self.lists.pairs.capacity() + self.lists.ranges.capacity())
            + size_of_val(&*self.sides)
    }

    /// The corners of the region's boundary.
    pub fn corners(&self) -> impl Iterator<Item = Point> + '_ {
        self.sides.iter().map(|side| side.start)
    }

    /// Whether the point is on the grid, and its cell, or else the first.
    #[inline(always)]
    fn cell(&self, point: Point) -> (bool, usize) {
        let column = whole_part((point.x - self.origin.x) * self.cells_per_unit.x);
        let row = whole_part((point.y - self.origin.y) * self.cells_per_unit.y);
        let is_within = (column < self.columns.into()) & (row < self.rows.into());
        let cell = (row as u32).wrapping_mul(self.columns).wrapping_add(column as u32);
        (is_within, select_unpredictable(is_within, cell, 0) as usize)
    }

    /// The box of its grid, unless it is empty.
    pub(super) fn bounds(&self) -> Option<Bounds> {
        let size =
            Point::new(f64::from(self.columns) / self.cells_per_unit.x, f64::from(self.rows) / self.cells_per_unit.y);
        (self.columns > 0).then(|| Bounds { min: self.origin, max: self.origin + size })
    }

    pub(super) fn deepest(&self) -> f32 {
        self.deepest
    }

    /// The level of the point's cell; 0 outside.
    #[inline(always)]
    pub(super) fn level(&self, point: Point) -> u8 {
        let (is_within, cell) = self.cell(point);
        if is_within { self.levels[cell] } else { 0 }
    }

    /// The way out, if the point is more than `touch` inside. Whether it is inside is exact; so is the way out near
    /// the boundary, while deep inside it may be up to a cell longer than the shortest.
    pub fn exit(&self, point: Point, touch: f64) -> Option<MinimumTranslation> {
        let (depth, way) = self.probe(point, touch)?;
        Some(MinimumTranslation { depth, direction: way * (1.0 / depth) })
    }

    /// As [`Self::exit`], with the depth and the whole way out.
    #[inline(always)]
    pub fn probe(&self, point: Point, touch: f64) -> Option<(f64, Point)> {
        let (is_within, cell) = self.cell(point);
        let entry = select_unpredictable(is_within, *self.cells.get(cell)?, 0);
        if entry == 0 {
            return None;
        }
        let (least, nearest) = if entry & LISTED == 0 {
            self.nearer([entry >> SIDE_BITS, entry].map(|side| u32::from(side % (1 << SIDE_BITS))), point)
        } else {
            let nearer = self.lists.of(entry).iter().map(|&pair| self.nearer(pair, point));
            nearer.fold((u64::MAX, 0), |best, next| select_unpredictable(next.0 < best.0, next, best))
        };
        let side = &self.sides[nearest as usize];
        let from = point - side.start;
        let share = from.dot(side.along) * side.inverse_square;
        let (before, beyond) = (share <= 0.0, share >= 1.0);
        let inside = (before & side.hollow_start)
            | (beyond & side.hollow_end)
            | (!before & !beyond & (side.along.cross(from) > 0.0))
            | (entry >= WHOLLY_INSIDE);
        let depth = f64::from_bits(least).sqrt();
        let share = f64x2::splat(share).fast_max(f64x2::ZERO).fast_min(f64x2::ONE);
        (inside & (depth > touch)).then(|| (depth, Point::from(share * f64x2::from(side.along)) - from))
    }

    /// The bits of the square of the distance to the nearer of two sides, which are in its order, and that side.
    #[inline(always)]
    fn nearer(&self, pair: [u32; 2], point: Point) -> (u64, u32) {
        let (one, two) = (&self.sides[pair[0] as usize], &self.sides[pair[1] as usize]);
        let (along_x, along_y) = (f64x2::new([one.along.x, two.along.x]), f64x2::new([one.along.y, two.along.y]));
        let from_x = point.x - f64x2::new([one.start.x, two.start.x]);
        let from_y = point.y - f64x2::new([one.start.y, two.start.y]);
        let share = (from_x * along_x + from_y * along_y) * f64x2::new([one.inverse_square, two.inverse_square]);
        let share = share.fast_max(f64x2::ZERO).fast_min(f64x2::ONE);
        let (out_x, out_y) = (share * along_x - from_x, share * along_y - from_y);
        let [first, second] = (out_x * out_x + out_y * out_y).to_array().map(f64::to_bits);
        select_unpredictable(second < first, (second, pair[1]), (first, pair[0]))
    }
}
