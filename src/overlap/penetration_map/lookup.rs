//! The layout of a penetration map in memory, and the queries that read it.

use std::hint::select_unpredictable;
use std::ops::Range;

use wide::f64x2;

use crate::geometry::polygon::towards_segment;
use crate::geometry::{Bounds, Point};

/// For quantised maps, level `n` stands for `(n / 15)²` of the greatest depth: shallow overlaps matter most.
pub const LEVELS: f32 = 15.0;

/// In a cell: the whole cell is inside, so the nearest edge need not decide.
pub(super) const WHOLLY_INSIDE: u16 = 1 << 15;

/// In a cell: its other bits number a list of edges. Without this they name two edges, which spares the search a read
/// from memory, the slowest step of a test.
pub(super) const LISTED: u16 = 1 << 14;
pub(super) const EDGE_BITS: u16 = 7;

/// The whole part of `value`, or a huge number if it is negative. Faster than `as`, which has to saturate.
#[inline(always)]
fn whole_part(value: f64) -> u64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value - 0.5 + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits())
}

#[derive(Clone, Copy)]
pub(super) struct MapEdge {
    pub start: Point,
    pub along: Point,
    pub inverse_square: f64,
    /// At its start and its end.
    pub corners: [Corner; 2],
}

/// The points nearest to a sharp corner are inside the region if it is reflex, and else outside. Those nearest to a blunt
/// one go by their side of either edge: rounding may make it the nearest of a point that is just beside it, and inside.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub is_sharp: bool,
    pub is_reflex: bool,
}

/// Lists of edges, in pairs to test at once.
#[derive(Default)]
pub(super) struct EdgeLists {
    pub ranges: Vec<Range<u32>>,
    pub pairs: Vec<[u32; 2]>,
}

impl EdgeLists {
    #[inline(always)]
    pub fn of(&self, entry: u16) -> &[[u32; 2]] {
        let range = &self.ranges[usize::from(entry % LISTED)];
        &self.pairs[range.start as usize..range.end as usize]
    }
}

/// The minimum translation vector: the shortest move out of a region.
#[derive(Clone, Copy, Debug, Default)]
pub struct MinimumTranslation {
    pub depth: f64,
    /// Of length 1.
    pub direction: Point,
}

/// A grid over a region. Each cell holds the edges that can be nearest within it.
#[derive(Default)]
#[repr(C)] // What every test reads comes first, to share cache lines.
pub struct PenetrationMap {
    pub(super) origin: Point,
    pub(super) cells_per_unit: Point,
    pub(super) columns: u32,
    pub(super) rows: u32,
    /// 0 for a cell that is wholly outside.
    pub(super) cells: Box<[u16]>,
    pub(super) edges: Box<[MapEdge]>,
    pub(super) lists: EdgeLists,
    /// The depth at each cell's centre, as one of [`LEVELS`], and the depth of the highest level.
    pub(super) levels: Box<[u8]>,
    pub(super) deepest: f32,
}

impl PenetrationMap {
    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.levels.len()
            + size_of_val(&*self.cells)
            + size_of::<[u32; 2]>() * (self.lists.pairs.capacity() + self.lists.ranges.capacity())
            + size_of_val(&*self.edges)
    }

    /// The corners of the region's boundary.
    pub fn corners(&self) -> impl Iterator<Item = Point> + '_ {
        self.edges.iter().map(|edge| edge.start)
    }

    pub fn cell_diagonal(&self) -> f64 {
        self.cell_size().length()
    }

    pub(super) fn cell_size(&self) -> Point {
        Point::new(1.0 / self.cells_per_unit.x, 1.0 / self.cells_per_unit.y)
    }

    /// The distance to the nearest edge, by a plain scan of them all.
    pub fn scanned_distance(&self, point: Point) -> f64 {
        let distance = |edge: &MapEdge| towards_segment(point, edge.start, edge.start + edge.along).0.length();
        self.edges.iter().map(distance).fold(f64::INFINITY, f64::min)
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
    pub fn bounds(&self) -> Option<Bounds> {
        let size =
            Point::new(f64::from(self.columns) / self.cells_per_unit.x, f64::from(self.rows) / self.cells_per_unit.y);
        (self.columns > 0).then(|| Bounds { min: self.origin, max: self.origin + size })
    }

    pub fn deepest(&self) -> f32 {
        self.deepest
    }

    /// The level of the point's cell; 0 outside.
    #[inline(always)]
    pub fn level(&self, point: Point) -> u8 {
        let (is_within, cell) = self.cell(point);
        if is_within { self.levels[cell] } else { 0 }
    }

    /// Absent unless the point is more than `contact_depth` inside. Whether it is inside is exact, and so is the
    /// vector near the boundary; deep inside it may be too long by up to [`Self::cell_diagonal`].
    pub fn minimum_translation(&self, point: Point, contact_depth: f64) -> Option<MinimumTranslation> {
        let (depth, vector) = self.penetration(point, contact_depth)?;
        Some(MinimumTranslation { depth, direction: vector * (1.0 / depth) })
    }

    /// As [`Self::minimum_translation`], as the depth and a vector of that length.
    #[inline(always)]
    pub fn penetration(&self, point: Point, contact_depth: f64) -> Option<(f64, Point)> {
        let (is_within, cell) = self.cell(point);
        let entry = select_unpredictable(is_within, *self.cells.get(cell)?, 0);
        if entry == 0 {
            return None;
        }
        let (least, nearest) = if entry & LISTED == 0 {
            self.nearer([entry >> EDGE_BITS, entry].map(|edge| u32::from(edge % (1 << EDGE_BITS))), point)
        } else {
            let nearer = self.lists.of(entry).iter().map(|&pair| self.nearer(pair, point));
            nearer.fold((u64::MAX, 0), |best, next| select_unpredictable(next.0 < best.0, next, best))
        };
        let edge = &self.edges[nearest as usize];
        let from = point - edge.start;
        let share = from.dot(edge.along) * edge.inverse_square;
        let [start, end] = edge.corners;
        let (before, beyond) = ((share <= 0.0) & start.is_sharp, (share >= 1.0) & end.is_sharp);
        let inside = (before & start.is_reflex)
            | (beyond & end.is_reflex)
            | (!before & !beyond & (edge.along.cross(from) > 0.0))
            | (entry >= WHOLLY_INSIDE);
        let depth = f64::from_bits(least).sqrt();
        let share = f64x2::splat(share).fast_max(f64x2::ZERO).fast_min(f64x2::ONE);
        (inside & (depth > contact_depth)).then(|| (depth, Point::from(share * f64x2::from(edge.along)) - from))
    }

    /// The bits of the square of the distance to the nearer of two edges, which are in its order, and that edge.
    #[inline(always)]
    fn nearer(&self, pair: [u32; 2], point: Point) -> (u64, u32) {
        let (one, two) = (&self.edges[pair[0] as usize], &self.edges[pair[1] as usize]);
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
