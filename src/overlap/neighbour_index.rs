//! The broad phase: finds the pieces whose boxes may meet a box, with four look-ups and a few ANDs for every 64 pieces.

use wide::f64x2;

use crate::geometry::{Bounds, Point};

/// How one container's coordinates map to slabs. Containers have separate slabs along x, so their pieces never meet.
#[derive(Clone, Copy)]
pub struct SlabMapping {
    origin: Point,
    slabs_per_unit: Point,
    last: Point,
    first_column: u32,
}

impl SlabMapping {
    #[inline(always)]
    fn slabs(&self, point: Point) -> [u32; 2] {
        // Any map that keeps order will do, and rounding by addition is faster than a conversion.
        const SHIFT: f64 = (1u64 << 52) as f64;
        let slabs = f64x2::from(point - self.origin) * f64x2::from(self.slabs_per_unit);
        let slabs = slabs.fast_min(self.last.into()).fast_max(f64x2::ZERO) + SHIFT;
        let [column, row] = slabs.to_array().map(|slab| slab.to_bits() as u32);
        [self.first_column + column, row]
    }

    /// The slabs that a box at `at` covers.
    #[inline(always)]
    pub fn range(&self, bounds: Bounds, at: Point) -> SlabRange {
        SlabRange { first: self.slabs(bounds.min + at), last: self.slabs(bounds.max + at) }
    }
}

/// Slabs along x and along y.
#[derive(Clone, Copy, Default)]
pub struct SlabRange {
    first: [u32; 2],
    last: [u32; 2],
}

/// For each slab along each axis, bit sets of the pieces that have started by it and that end in it or later.
#[derive(Default)]
pub struct NeighbourIndex {
    words: usize,
    /// Indexed by slab, then word.
    started: [Vec<u64>; 2],
    unfinished: [Vec<u64>; 2],
    /// Pieces that queries see.
    visible: Vec<u64>,
    ranges: Vec<SlabRange>,
}

impl NeighbourIndex {
    /// Slices each container finely enough for pieces of `typical_size`, and returns the slabs needed along each axis.
    pub fn slice(
        containers: impl ExactSizeIterator<Item = Bounds>,
        typical_size: f64,
    ) -> (Vec<SlabMapping>, [usize; 2]) {
        const SLABS_PER_PIECE: f64 = 16.0;
        const FEWEST_SLABS: f64 = 16.0;
        /// Along x for all containers together, and along y: a move costs a write for each slab that it crosses.
        const MOST_SLABS: Point = Point::new(2048.0, 256.0);
        let most = Point::new((MOST_SLABS.x / containers.len() as f64).max(FEWEST_SLABS), MOST_SLABS.y);
        let mut counts = [0, 0];
        let mapping = |walls: Bounds| {
            let size = Point::new(walls.size().x.max(typical_size), walls.size().y.max(typical_size));
            let slabs =
                |extent: f64, most: f64| (SLABS_PER_PIECE * extent / typical_size).clamp(FEWEST_SLABS, most).floor();
            let last = Point::new(slabs(size.x, most.x), slabs(size.y, most.y));
            let first_column = counts[0] as u32;
            counts = [counts[0] + last.x as usize + 1, counts[1].max(last.y as usize + 1)];
            let slabs_per_unit = Point::new(last.x / size.x, last.y / size.y);
            SlabMapping { origin: walls.min, slabs_per_unit, last, first_column }
        };
        (containers.map(mapping).collect(), counts)
    }

    /// Starts afresh with one entry per piece; those without a range are hidden.
    pub fn reset(&mut self, slab_counts: [usize; 2], ranges: impl ExactSizeIterator<Item = Option<SlabRange>>) {
        let words = ranges.len().div_ceil(64).max(1);
        self.words = words;
        self.visible.clear();
        self.visible.resize(words, 0);
        self.ranges.clear();
        for (piece, range) in ranges.enumerate() {
            self.visible[piece / 64] |= u64::from(range.is_some()) << (piece % 64);
            self.ranges.push(range.unwrap_or_default());
        }
        for (axis, count) in slab_counts.into_iter().enumerate() {
            let (started, unfinished) = (&mut self.started[axis], &mut self.unfinished[axis]);
            for table in [&mut *started, &mut *unfinished] {
                table.clear();
                table.resize(count * words, 0);
            }
            for (piece, range) in self.ranges.iter().enumerate() {
                started[range.first[axis] as usize * words + piece / 64] |= 1 << (piece % 64);
                unfinished[range.last[axis] as usize * words + piece / 64] |= 1 << (piece % 64);
            }
            for index in words..count * words {
                started[index] |= started[index - words];
                let mirror = count * words - 1 - index;
                unfinished[mirror] |= unfinished[mirror + words];
            }
        }
    }

    pub fn hide(&mut self, piece: usize) {
        self.visible[piece / 64] &= !(1 << (piece % 64));
    }

    /// Shows a piece again, at `range`.
    pub fn show(&mut self, piece: usize, range: SlabRange) {
        let (word, bit, words) = (piece / 64, 1 << (piece % 64), self.words);
        let old = std::mem::replace(&mut self.ranges[piece], range);
        let flip = |table: &mut [u64], from: u32, to: u32| {
            (from.min(to) as usize..from.max(to) as usize).for_each(|slab| table[slab * words + word] ^= bit);
        };
        for axis in 0..2 {
            flip(&mut self.started[axis], old.first[axis], range.first[axis]);
            flip(&mut self.unfinished[axis], old.last[axis] + 1, range.last[axis] + 1);
        }
        self.visible[word] |= bit;
    }

    /// Calls `visit` with each visible piece that shares slabs with `range`.
    #[inline(always)]
    pub fn for_each(&self, range: SlabRange, mut visit: impl FnMut(usize)) {
        let row = |slab: u32| slab as usize * self.words;
        let rows = [row(range.last[0]), row(range.first[0]), row(range.last[1]), row(range.first[1])];
        for (word, visible) in self.visible.iter().enumerate() {
            let mut bits = visible
                & self.started[0][rows[0] + word]
                & self.unfinished[0][rows[1] + word]
                & self.started[1][rows[2] + word]
                & self.unfinished[1][rows[3] + word];
            while bits != 0 {
                visit(word * 64 + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }
}
