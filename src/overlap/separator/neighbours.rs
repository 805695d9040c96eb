//! Which pieces' boxes meet a box: four look-ups and a few ANDs for every 64 pieces.

use wide::f64x2;

use crate::geometry::{Bounds, Point};

/// How one container's coordinates map to slabs. Containers have separate slabs along x, so their pieces never meet.
#[derive(Clone, Copy)]
pub struct Slicing {
    origin: Point,
    slabs_per_unit: Point,
    last: Point,
    first_column: u32,
}

impl Slicing {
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
    pub fn span(&self, reach: Bounds, at: Point) -> Span {
        Span { first: self.slabs(reach.min + at), last: self.slabs(reach.max + at) }
    }
}

/// Slabs along x and along y.
#[derive(Clone, Copy, Default)]
pub struct Span {
    first: [u32; 2],
    last: [u32; 2],
}

/// For each slab along each axis, bit sets of the pieces that have started by it and that end in it or later.
#[derive(Default)]
pub struct Neighbours {
    words: usize,
    /// Indexed by slab, then word.
    started: [Vec<u64>; 2],
    unfinished: [Vec<u64>; 2],
    /// Pieces that queries see.
    visible: Vec<u64>,
    spans: Vec<Span>,
}

impl Neighbours {
    /// Slices each container finely enough for pieces of `typical_size`, and returns the slabs needed along each axis.
    pub fn slice(containers: impl ExactSizeIterator<Item = Bounds>, typical_size: f64) -> (Vec<Slicing>, [usize; 2]) {
        const SLABS_PER_PIECE: f64 = 16.0;
        let most = Point::new((2048.0 / containers.len() as f64).max(16.0), 256.0);
        let mut counts = [0, 0];
        let slicing = |walls: Bounds| {
            let size = Point::new(walls.size().x.max(typical_size), walls.size().y.max(typical_size));
            let slabs = |extent: f64, most: f64| (SLABS_PER_PIECE * extent / typical_size).clamp(16.0, most).floor();
            let last = Point::new(slabs(size.x, most.x), slabs(size.y, most.y));
            let first_column = counts[0] as u32;
            counts = [counts[0] + last.x as usize + 1, counts[1].max(last.y as usize + 1)];
            Slicing {
                origin: walls.min,
                slabs_per_unit: Point::new(last.x / size.x, last.y / size.y),
                last,
                first_column,
            }
        };
        (containers.map(slicing).collect(), counts)
    }

    /// Starts afresh with one entry per piece; those without a span are hidden.
    pub fn reset(&mut self, slab_counts: [usize; 2], spans: impl ExactSizeIterator<Item = Option<Span>>) {
        let words = spans.len().div_ceil(64).max(1);
        self.words = words;
        self.visible.clear();
        self.visible.resize(words, 0);
        self.spans.clear();
        for (piece, span) in spans.enumerate() {
            self.visible[piece / 64] |= u64::from(span.is_some()) << (piece % 64);
            self.spans.push(span.unwrap_or_default());
        }
        for (axis, count) in slab_counts.into_iter().enumerate() {
            let (started, unfinished) = (&mut self.started[axis], &mut self.unfinished[axis]);
            for table in [&mut *started, &mut *unfinished] {
                table.clear();
                table.resize(count * words, 0);
            }
            for (piece, span) in self.spans.iter().enumerate() {
                started[span.first[axis] as usize * words + piece / 64] |= 1 << (piece % 64);
                unfinished[span.last[axis] as usize * words + piece / 64] |= 1 << (piece % 64);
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

    /// Shows a piece again, at `span`.
    pub fn show(&mut self, piece: usize, span: Span) {
        let (word, bit, words) = (piece / 64, 1 << (piece % 64), self.words);
        let old = std::mem::replace(&mut self.spans[piece], span);
        let flip = |table: &mut [u64], from: u32, to: u32| {
            (from.min(to) as usize..from.max(to) as usize).for_each(|slab| table[slab * words + word] ^= bit);
        };
        for axis in 0..2 {
            flip(&mut self.started[axis], old.first[axis], span.first[axis]);
            flip(&mut self.unfinished[axis], old.last[axis] + 1, span.last[axis] + 1);
        }
        self.visible[word] |= bit;
    }

    /// Calls `visit` with each visible piece that shares slabs with `span`.
    #[inline(always)]
    pub fn each(&self, span: Span, mut visit: impl FnMut(usize)) {
        let row = |slab: u32| slab as usize * self.words;
        let rows = [row(span.last[0]), row(span.first[0]), row(span.last[1]), row(span.first[1])];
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
