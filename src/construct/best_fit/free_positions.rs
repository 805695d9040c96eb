//! The raster positions at which one orientation may still fit, and the best corner of that set.

use super::erosion::{CellRange, LANES};
use super::footprint::Footprint;
use super::raster::{REACH, WindowRaster};

/// A tile's outermost columns and rows repeat its neighbours', so that it can find its corners alone.
const OWN_COLUMNS: usize = LANES - 2;
const OWN_ROWS: usize = 62;

/// A position that is blocked on one side along x, and on one along y.
#[derive(Clone, Copy)]
pub struct FreeCorner {
    pub score: f32,
    pub column: usize,
    pub row: usize,
    /// Along each axis: −1 if it is blocked below only, 1 if above only, and else 0.
    pub blocked: [i8; 2],
}

struct Tile {
    column: usize,
    row: usize,
    free: [u64; LANES],
    best: Option<FreeCorner>,
}

/// A position is that of the footprint's cell (0, 0).
pub struct FreePositions<'a> {
    pub footprint: &'a Footprint,
    /// Only those that have a free position.
    tiles: Vec<Tile>,
    /// Where the rim's points lie in the raster's nearness, from a cell one column and row before the position.
    rim: Vec<u32>,
    /// What the score loses for each column.
    pull: f32,
    pub best: Option<FreeCorner>,
    /// How many squares and corners it has looked up.
    pub steps: u64,
}

impl<'a> FreePositions<'a> {
    /// The positions within `range`, which must not start in the first column or row. `further` has more obstacles
    /// on the same cells, which never change and give no contact.
    pub fn new(
        footprint: &'a Footprint,
        range: &CellRange,
        pull: f32,
        raster: &WindowRaster,
        further: Option<&WindowRaster>,
    ) -> Self {
        let mut positions = Self { footprint, tiles: Vec::new(), rim: Vec::new(), pull, best: None, steps: 0 };
        for row in range.rows.clone().step_by(OWN_ROWS).map(|row| row - 1) {
            let in_range =
                u64::MAX >> 64usize.saturating_sub(range.rows.end - row) & !u64::from(row < range.rows.start);
            for column in range.columns.clone().step_by(OWN_COLUMNS).map(|column| column - 1) {
                let mut tile = Tile { column, row, free: [in_range; LANES], best: None };
                tile.free[..usize::from(column < range.columns.start)].fill(0);
                tile.free[LANES.min(range.columns.end - column)..].fill(0);
                if [raster]
                    .into_iter()
                    .chain(further)
                    .all(|raster| tile.narrow(footprint, raster, &mut positions.steps))
                {
                    positions.tiles.push(tile);
                }
            }
        }
        if !positions.tiles.is_empty() {
            // A position's true place is half a cell before it, on average.
            let offset =
                |&[x, y]: &[f32; 2]| (x + 1.0) as u32 * raster.column_length as u32 + (y + 1.0) as u32 + REACH as u32;
            positions.rim = footprint.rim.iter().map(offset).collect();
            positions.rate(raster, |_| true);
        }
        positions
    }

    /// To be called after obstacles have been added within `changed`.
    pub fn update(&mut self, raster: &WindowRaster, changed: &CellRange) {
        let (footprint, steps) = (self.footprint, &mut self.steps);
        let is_within = |tile: &Tile, distance: usize| {
            tile.column < changed.columns.end + distance
                && tile.column + LANES + footprint.columns + distance > changed.columns.start
                && tile.row < changed.rows.end + distance
                && tile.row + 64 + footprint.rows + distance > changed.rows.start
        };
        self.tiles.retain_mut(|tile| !is_within(tile, 0) || tile.narrow(footprint, raster, steps));
        self.rate(raster, |tile| is_within(tile, REACH / 2));
    }

    /// Rules out a corner that has proved too tight, and the positions next to it.
    pub fn reject(&mut self, raster: &WindowRaster, FreeCorner { column, row, .. }: FreeCorner) {
        let is_near = |tile: &Tile| {
            (tile.column..tile.column + LANES + 2).contains(&(column + 1))
                && (tile.row..tile.row + 66).contains(&(row + 1))
        };
        for tile in self.tiles.iter_mut().filter(|tile| is_near(tile)) {
            let rows = (7u128 << (row + 1 - tile.row) >> 2) as u64;
            (0..LANES)
                .filter(|lane| (tile.column + lane).abs_diff(column) <= 1)
                .for_each(|lane| tile.free[lane] &= !rows);
        }
        self.rate(raster, is_near);
    }

    fn rate(&mut self, raster: &WindowRaster, is_stale: impl Fn(&Tile) -> bool) {
        let (scale, middle) = (1.0 / (255 * self.rim.len()) as f32, self.footprint.columns as f32 / 2.0);
        self.best = None;
        self.steps += self.tiles.len() as u64 / 8;
        for tile in &mut self.tiles {
            if is_stale(tile) {
                tile.best = tile.best_corner(|column, row| {
                    self.steps += 3;
                    let nearness = &raster.nearness[(column - 1) * raster.column_length + row - 1..];
                    let contact: u32 = self.rim.iter().map(|&point| u32::from(nearness[point as usize])).sum();
                    contact as f32 * scale - self.pull * (column as f32 + middle)
                });
            }
            if tile.best.is_some_and(|own| self.best.is_none_or(|best| own.score > best.score)) {
                self.best = tile.best;
            }
        }
    }
}

impl Tile {
    /// Keeps the positions at which all squares are free, and says whether there are any.
    #[inline(always)]
    fn narrow(&mut self, footprint: &Footprint, raster: &WindowRaster, steps: &mut u64) -> bool {
        let mut free = self.free;
        for square in &footprint.squares {
            *steps += 1;
            let Some(plane) = raster.free.0.get(usize::from(square.level)) else { return false };
            let allowed =
                plane.read(self.column + usize::from(square.column), self.row + usize::from(square.row), LANES);
            free.iter_mut().zip(allowed).for_each(|(free, allowed)| *free &= allowed);
            if free.iter().fold(0, |any, word| any | word) == 0 {
                return false;
            }
        }
        self.free = free;
        true
    }

    fn best_corner(&self, mut score: impl FnMut(usize, usize) -> f32) -> Option<FreeCorner> {
        const OWN: u64 = u64::MAX << 2 >> 1;
        let mut best = (f32::NEG_INFINITY, 0, 0);
        for lane in 1..=OWN_COLUMNS {
            let [left, own, right] = [self.free[lane - 1], self.free[lane], self.free[lane + 1]];
            let mut corners = own & !(left & right) & !(own << 1 & own >> 1) & OWN;
            while corners != 0 {
                let bit = corners.trailing_zeros() as usize;
                corners &= corners - 1;
                let score = score(self.column + lane, self.row + bit);
                if score > best.0 {
                    best = (score, lane, bit);
                }
            }
        }
        let (score, lane, bit) = best;
        let free = |lane: usize, bit: usize| (self.free[lane] >> bit & 1) as i8;
        (lane > 0).then(|| FreeCorner {
            score,
            column: self.column + lane,
            row: self.row + bit,
            blocked: [free(lane - 1, bit) - free(lane + 1, bit), free(lane, bit - 1) - free(lane, bit + 1)],
        })
    }
}
