//! Four ways to find where a mask overlaps nothing. They give the same answers at different speeds.
//!
//! The first three are those of Luzzi's thesis, section 3.3.

use std::ops::Range;

use wide::u64x4;

use super::mask::{Mask, TestPoint};
use super::matrix::{Bitmap, Cell, WORD, low_bits, set_bits};

/// The columns that one search covers. The bitmap searched needs this many to spare on its right.
pub const TILE_COLUMNS: usize = 8;

/// What one point costs on 512 positions, where it costs 1 on one.
const TILE_EFFORT: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverlapTest {
    /// Every cell of the mask's box.
    Matrix,
    /// The perimeter and the inner points, in a fixed order.
    Perimeter,
    /// The same points; one that overlaps moves to the front of the list.
    List,
    /// That list on 8 columns of 64 positions at once.
    Words,
}

/// Tests the masks of one set, and remembers which of their points overlapped last.
pub struct OverlapScanner<'a> {
    test: OverlapTest,
    masks: &'a [Mask],
    /// Empty until the mask is first tested.
    lists: Vec<Vec<TestPoint>>,
    tiles: Vec<[u64; TILE_COLUMNS]>,
    /// Counts the cells or words looked at; the caller may reset it.
    pub effort: u64,
}

impl<'a> OverlapScanner<'a> {
    pub fn new(test: OverlapTest, masks: &'a [Mask]) -> Self {
        Self { test, masks, lists: vec![Vec::new(); masks.len()], tiles: Vec::new(), effort: 0 }
    }

    /// Whether a mask with its corner at `at` overlaps nothing on `occupied`.
    pub fn is_free(&mut self, occupied: &Bitmap, mask: usize, at: Cell) -> bool {
        let cells = &self.masks[mask].cells;
        match self.test {
            OverlapTest::Words => {
                self.effort += cells.word_count() as u64;
                !occupied.meets(cells, at)
            }
            OverlapTest::Matrix => !(0..cells.columns).any(|x| {
                let met = (0..cells.rows).position(|y| cells.get(x, y) && occupied.get(at.x + x, at.y + y));
                self.effort += met.map_or(cells.rows, |y| y + 1) as u64;
                met.is_some()
            }),
            OverlapTest::Perimeter | OverlapTest::List => {
                let moves_to_front = self.test == OverlapTest::List;
                let list = self.list(mask);
                let met = list.iter().position(|&[x, y]| occupied.get(at.x + x as usize, at.y + y as usize));
                if let Some(index) = met.filter(|index| moves_to_front && *index > 0) {
                    list[..=index].rotate_right(1);
                }
                self.effort += met.map_or(list.len(), |index| index + 1) as u64;
                met.is_none()
            }
        }
    }

    /// How many columns to give [`OverlapScanner::find`] at a time.
    pub fn stride(&self) -> usize {
        if self.test == OverlapTest::Words { TILE_COLUMNS } else { 1 }
    }

    /// Shows `accept` each free position from left to right and upwards, until it takes one. There may be at most
    /// [`TILE_COLUMNS`] columns.
    pub fn find(
        &mut self,
        occupied: &Bitmap,
        mask: usize,
        (columns, rows): (Range<usize>, Range<usize>),
        mut accept: impl FnMut(Cell) -> bool,
    ) -> Option<Cell> {
        if self.test != OverlapTest::Words {
            let mut positions = columns.flat_map(|x| rows.clone().map(move |y| Cell { x, y }));
            return positions.find(|&at| self.is_free(occupied, mask, at) && accept(at));
        }
        self.tiles.clear();
        for y in rows.clone().step_by(WORD) {
            let tile = self.tile(occupied, mask, Cell { x: columns.start, y }, low_bits(rows.end - y));
            self.tiles.push(tile);
        }
        for (lane, x) in columns.enumerate() {
            for (band, tile) in self.tiles.iter().enumerate() {
                for bit in set_bits(tile[lane]) {
                    let at = Cell { x, y: rows.start + band * WORD + bit };
                    debug_assert!(bit % 16 != 0 || !occupied.meets(&self.masks[mask].cells, at));
                    self.effort += TILE_EFFORT;
                    if accept(at) {
                        return Some(at);
                    }
                }
            }
        }
        None
    }

    /// Which of the `wanted` rows from `corner` upwards are free positions, in each column of a tile.
    fn tile(&mut self, occupied: &Bitmap, mask: usize, corner: Cell, wanted: u64) -> [u64; TILE_COLUMNS] {
        let list = self.list(mask);
        let load = |words: &[u64]| u64x4::new([words[0], words[1], words[2], words[3]]);
        let mut blocked = [u64x4::splat(!wanted); 2];
        let last = list.iter().position(|&[x, y]| {
            let row = corner.y + y as usize;
            let (start, shift) = (row / WORD * occupied.columns + corner.x + x as usize, (row % WORD) as u32);
            let (low, high) =
                (&occupied.words[start..][..TILE_COLUMNS], &occupied.words[start + occupied.columns..][..TILE_COLUMNS]);
            for (half, blocked) in blocked.iter_mut().enumerate() {
                *blocked |= (load(&low[4 * half..]) >> shift) | (load(&high[4 * half..]) << 1u32 << (63 - shift));
            }
            (blocked[0] & blocked[1]).to_array().into_iter().fold(u64::MAX, |all, word| all & word) == u64::MAX
        });
        if let Some(index) = last {
            list[..=index].rotate_right(1);
        }
        self.effort += TILE_EFFORT * last.map_or(list.len(), |index| index + 4) as u64;
        let blocked = blocked.map(u64x4::to_array);
        std::array::from_fn(|lane| !blocked[lane / 4][lane % 4])
    }

    fn list(&mut self, mask: usize) -> &mut [TestPoint] {
        if self.lists[mask].is_empty() {
            self.lists[mask].clone_from(&self.masks[mask].test_points);
        }
        &mut self.lists[mask]
    }
}
