//! Builds a penetration map: finds for each cell the edges that can be nearest to its points.

use wide::f32x4;

use super::lookup::{Corner, EDGE_BITS, EdgeLists, LEVELS, LISTED, MapEdge, PenetrationMap, WHOLLY_INSIDE};
use crate::geometry::polygon::{corners, sides};
use crate::geometry::{Bounds, Contour, Point};

/// Cells along the side of a block, which is also the number of SIMD lanes used in building.
const BLOCK: usize = 4;

/// Distances are in single precision, so every bound on one has a per cent to spare.
const SPARE: f32 = 1.01;

impl EdgeLists {
    /// The entry of a cell that needs these edges. Cells beside each other mostly need the same, and share a list.
    fn entry(&mut self, edges: &[u32], beside: [u16; 2]) -> u16 {
        let pairs = || edges.chunks(2).map(|pair| [pair[0], pair[pair.len() - 1]]);
        if let [one] | [one, _] = *edges
            && let two = edges[edges.len() - 1]
            && (one | two) >> EDGE_BITS == 0
            && one | two != 0
        {
            return (one << EDGE_BITS | two) as u16;
        }
        let is_same = |entry: &u16| entry & LISTED != 0 && self.of(*entry).iter().copied().eq(pairs());
        beside.into_iter().find(is_same).map(|entry| entry & !WHOLLY_INSIDE).unwrap_or_else(|| {
            let start = self.pairs.len() as u32;
            self.pairs.extend(pairs());
            self.ranges.push(start..self.pairs.len() as u32);
            LISTED | (self.ranges.len() - 1) as u16
        })
    }
}

impl PenetrationMap {
    /// The region to the left of `contours`, in about `cell_count` cells, which must be under 8,000.
    ///
    /// A region that goes on for ever, such as the outside of a hide, needs the `window` in which it will be asked.
    pub fn new(contours: &[Contour], window: Option<Bounds>, cell_count: usize) -> Self {
        let bounds = window.unwrap_or_else(|| Bounds::around(contours.iter().flatten().copied()));
        let size = bounds.size();
        if !(size.x > 0.0 && size.y > 0.0) {
            return Self::default();
        }
        let blocks = (cell_count / (BLOCK * BLOCK)) as f64;
        let across = (blocks * size.x / size.y).sqrt().clamp(2.0, (blocks / 2.0).max(2.0));
        let (columns, rows) = (across.round() as usize * BLOCK, (blocks / across).round().max(1.0) as usize * BLOCK);
        let mut map = Self {
            origin: bounds.min,
            cells_per_unit: Point::new(columns as f64 / size.x, rows as f64 / size.y),
            columns: columns as u32,
            rows: rows as u32,
            levels: vec![0; columns * rows].into(),
            deepest: (if window.is_some() { size.x.max(size.y) } else { size.x.min(size.y) } / 2.0) as f32,
            cells: vec![0; columns * rows].into(),
            lists: EdgeLists::default(),
            edges: contours.iter().flat_map(|contour| edges_of(contour)).collect(),
        };
        if map.edges.is_empty() {
            // Nothing is free: an edge beyond the window gives every point a depth.
            let beyond = bounds.grown(size.x + size.y);
            map.edges = edges_of(&[beyond.min, Point::new(beyond.max.x, beyond.min.y)]).collect();
        }
        let inside = map.centres_inside(contours, window.is_some());
        map.fill_cells(&inside);
        map
    }

    /// For each cell, whether its centre is inside: the parity of the edges that cross its row further left.
    fn centres_inside(&self, contours: &[Contour], inside_far_away: bool) -> Vec<bool> {
        let (columns, rows) = (self.columns as usize, self.rows as usize);
        let in_cells = |point: Point| {
            let from = point - self.origin;
            Point::new(from.x * self.cells_per_unit.x - 0.5, from.y * self.cells_per_unit.y - 0.5)
        };
        let mut inside = vec![false; columns * rows];
        for (start, end) in contours.iter().flat_map(|contour| sides(contour)) {
            let (start, end) = (in_cells(start), in_cells(end));
            for row in start.y.min(end.y).ceil() as usize..(start.y.max(end.y).ceil() as usize).min(rows) {
                let column = (start.x + (row as f64 - start.y) / (end.y - start.y) * (end.x - start.x)).ceil() as usize;
                if column < columns {
                    inside[row * columns + column] ^= true;
                }
            }
        }
        for row in inside.chunks_mut(columns) {
            let mut state = inside_far_away;
            for cell in row {
                state ^= *cell;
                *cell = state;
            }
        }
        inside
    }

    /// Works in units of a cell's half diagonal. Each block of cells first narrows down the edges to look at.
    fn fill_cells(&mut self, inside: &[bool]) {
        let (columns, cell) = (self.columns as usize, self.cell_size());
        let radius = cell.length() / 2.0;
        let (pitch_x, pitch_y) = ((cell.x / radius) as f32, (cell.y / radius) as f32);
        let squares_per_radius = radius as f32 / self.deepest * LEVELS * LEVELS;
        let edges: Vec<_> = self.edges.iter().map(|edge| ScaledEdge::new(edge, self.origin, radius)).collect();
        let (mut block_squares, mut scan) = (vec![f32x4::ZERO; edges.len()], BlockScan::default());
        let lanes = f32x4::new([0.5, 1.5, 2.5, 3.5]);

        for first_row in (0..self.rows as usize).step_by(BLOCK) {
            let mut block_least = [0.0; 4];
            for first_column in (0..columns).step_by(BLOCK) {
                let lane = first_column / BLOCK % 4;
                if lane == 0 {
                    let x = (f32x4::splat(first_column as f32) + lanes * BLOCK as f32) * pitch_x;
                    let y = f32x4::splat((first_row as f32 + BLOCK as f32 / 2.0) * pitch_y);
                    let mut least = f32x4::splat(f32::MAX);
                    for (square, edge) in block_squares.iter_mut().zip(&edges) {
                        *square = edge.square_distance(x, y);
                        least = least.fast_min(*square);
                    }
                    block_least = least.sqrt().to_array();
                }
                if block_least[lane] > BLOCK as f32 * SPARE && !inside[first_row * columns + first_column] {
                    continue;
                }
                let limit = block_least[lane] + 2.0 * BLOCK as f32 * SPARE;
                let is_candidate = |edge: &usize| block_squares[*edge].as_array()[lane] <= limit * limit;
                scan.candidates.clear();
                scan.candidates.extend((0..edges.len()).filter(is_candidate));
                for row in first_row..first_row + BLOCK {
                    let x = (f32x4::splat(first_column as f32) + lanes) * pitch_x;
                    let nearest = scan.measure(&edges, x, f32x4::splat((row as f32 + 0.5) * pitch_y));
                    self.fill_four(row * columns + first_column, &nearest, &mut scan, inside, squares_per_radius);
                }
            }
        }
    }

    /// Fills the four cells from `first` on, which `scan` has just measured.
    #[inline(always)]
    fn fill_four(&mut self, first: usize, nearest: &TwoNearest, scan: &mut BlockScan, inside: &[bool], scale: f32) {
        let BlockScan { candidates, squares, chosen } = scan;
        for (lane, distance) in nearest.squares[0].sqrt().to_array().into_iter().enumerate() {
            let index = first + lane;
            if inside[index] {
                self.levels[index] = ((distance * scale).sqrt() + 0.5).min(LEVELS) as u8;
            }
            chosen.clear();
            if distance <= SPARE {
                // The boundary may cross this cell, so it gets every edge that can be nearest to any of its points.
                let limit = distance + 2.0 * SPARE;
                let measured = candidates.iter().zip(&*squares);
                let near = measured.filter(|(_, square)| square.as_array()[lane] <= limit * limit);
                chosen.extend(near.map(|(edge, _)| *edge as u32));
            } else if inside[index] {
                let [one, two] = nearest.edges.map(|edges| edges.as_array()[lane] as u32);
                chosen.extend([one.min(two), one.max(two)]);
            } else {
                continue;
            }
            let beside = [1, self.columns as usize].map(|back| index.checked_sub(back).map_or(0, |at| self.cells[at]));
            self.cells[index] = self.lists.entry(chosen, beside) | if distance > SPARE { WHOLLY_INSIDE } else { 0 };
        }
    }
}

/// The edges that can be nearest within one block, and buffers for one row of it.
#[derive(Default)]
struct BlockScan {
    candidates: Vec<usize>,
    /// The squared distance of each candidate from the row's four cells.
    squares: Vec<f32x4>,
    chosen: Vec<u32>,
}

impl BlockScan {
    #[inline(always)]
    fn measure(&mut self, edges: &[ScaledEdge], x: f32x4, y: f32x4) -> TwoNearest {
        let mut nearest = TwoNearest::new(self.candidates[0]);
        self.squares.clear();
        for &edge in &self.candidates {
            let square = edges[edge].square_distance(x, y);
            nearest.offer(edge, square);
            self.squares.push(square);
        }
        nearest
    }
}

fn edges_of(contour: &[Point]) -> impl Iterator<Item = MapEdge> + '_ {
    let corner = |[before, corner, after]: [Point; 3]| {
        let (arriving, leaving) = (corner - before, after - corner);
        let turn = arriving.cross(leaving);
        Corner { is_sharp: turn.abs() >= arriving.dot(leaving), is_reflex: turn < 0.0 }
    };
    corners(contour).enumerate().map(move |(index, [before, start, end])| MapEdge {
        start,
        along: end - start,
        inverse_square: 1.0 / (end - start).dot(end - start).max(f64::MIN_POSITIVE),
        corners: [[before, start, end], [start, end, contour[(index + 2) % contour.len()]]].map(corner),
    })
}

/// An edge in single precision, in units of a cell's half diagonal.
struct ScaledEdge {
    start: [f32; 2],
    along: [f32; 2],
    inverse_square: f32,
}

impl ScaledEdge {
    fn new(edge: &MapEdge, origin: Point, unit: f64) -> Self {
        let narrow = |point: Point| [(point.x / unit) as f32, (point.y / unit) as f32];
        let inverse_square = (edge.inverse_square * unit * unit).min(1e20) as f32;
        Self { start: narrow(edge.start - origin), along: narrow(edge.along), inverse_square }
    }

    #[inline(always)]
    fn square_distance(&self, x: f32x4, y: f32x4) -> f32x4 {
        let (from_x, from_y) = (x - self.start[0], y - self.start[1]);
        let share = (from_x * self.along[0] + from_y * self.along[1]) * self.inverse_square;
        let share = share.fast_max(f32x4::ZERO).fast_min(f32x4::ONE);
        let (out_x, out_y) = (share * self.along[0] - from_x, share * self.along[1] - from_y);
        out_x * out_x + out_y * out_y
    }
}

/// The nearest and the second nearest edge so far, for four cells.
struct TwoNearest {
    squares: [f32x4; 2],
    edges: [f32x4; 2],
}

impl TwoNearest {
    fn new(any_edge: usize) -> Self {
        Self { squares: [f32x4::splat(f32::MAX); 2], edges: [f32x4::splat(any_edge as f32); 2] }
    }

    #[inline(always)]
    fn offer(&mut self, edge: usize, square: f32x4) {
        let edge = f32x4::splat(edge as f32);
        let (first, second) = (square.simd_lt(self.squares[0]), square.simd_lt(self.squares[1]));
        self.edges =
            [first.select(edge, self.edges[0]), first.select(self.edges[0], second.select(edge, self.edges[1]))];
        self.squares = [square.fast_min(self.squares[0]), square.fast_max(self.squares[0]).fast_min(self.squares[1])];
    }
}
