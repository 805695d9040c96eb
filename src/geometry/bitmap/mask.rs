//! A shape's bitmap, with the lists of points at which overlap is tested.

use super::matrix::{Bitmap, Cell, WORD};

/// A cell of a mask, kept small because the lists are long.
pub(super) type TestPoint = [u32; 2];

/// At most about this many cells sample what lies around a mask.
const RIM_POINTS: usize = 48;

#[derive(Clone, Debug, Default)]
pub struct Mask {
    pub cells: Bitmap,
    /// One of its rightmost cells.
    pub tip: Cell,
    /// The perimeter, then the inner points. Another mask cannot overlap this one without covering one of them.
    pub(super) test_points: Vec<TestPoint>,
    /// A sample of the cells just outside it, each one column and one row further on, so that none is negative.
    rim: Vec<Cell>,
}

impl Mask {
    /// No mask that it will meet may be both shorter and narrower than `spacing` cells. The inner points are
    /// lines that far apart, so a mask that lies wholly within the perimeter has to cross one.
    pub fn new(cells: Bitmap, spacing: usize) -> Self {
        let interior = eroded(&cells);
        let mut border = cells.clone();
        border.toggle(&interior, Cell::default());
        let mut perimeter: Vec<Cell> = border.cells().collect();
        perimeter.sort_unstable();
        let last = perimeter.last().map_or(0, |cell| cell.x);
        let rightmost = &perimeter[perimeter.partition_point(|cell| cell.x < last)..];
        let tip = rightmost.get(rightmost.len() / 2).copied().unwrap_or_default();

        // Neighbours tend to give the same answer, so the list leaps about the perimeter.
        let mut order: Vec<u32> = (0..perimeter.len() as u32).collect();
        order.sort_unstable_by_key(|index| index.wrapping_mul(0x9e37_79b9));
        let perimeter = order.iter().map(|&index| perimeter[index as usize]);
        let outside = |Cell { x, y }| {
            let beside = [(x + 2, y + 1), (x, y + 1), (x + 1, y + 2), (x + 1, y)];
            let is_free = |&(x, y): &(usize, usize)| !cells.get(x.wrapping_sub(1), y.wrapping_sub(1));
            beside.into_iter().find(is_free).map(|(x, y)| Cell { x, y })
        };
        let rim = std::iter::once(tip).chain(perimeter.clone()).filter_map(outside).take(RIM_POINTS).collect();
        let inner = interior.cells().filter(|cell| cell.x % spacing == 0 || cell.y % spacing == 0);
        let test_points = perimeter.chain(inner).map(|cell| [cell.x as u32, cell.y as u32]).collect();
        Self { cells, tip, test_points, rim }
    }

    /// Cells that adjoin it when its corner is at `at`, spread around its perimeter.
    pub fn rim(&self, at: Cell) -> impl Iterator<Item = Cell> + '_ {
        let moved =
            move |cell: &Cell| Some(Cell { x: (at.x + cell.x).checked_sub(1)?, y: (at.y + cell.y).checked_sub(1)? });
        self.rim.iter().filter_map(moved)
    }
}

/// Erosion: the cells whose eight neighbours are all set.
fn eroded(cells: &Bitmap) -> Bitmap {
    let columns = cells.columns;
    let upright = |index: usize| {
        let (word, above) = (cells.words[index], cells.words[index + columns]);
        let below = index.checked_sub(columns).map_or(0, |below| cells.words[below]);
        word & (word << 1 | below >> (WORD - 1)) & (word >> 1 | above << (WORD - 1))
    };
    let mut eroded = Bitmap::new(columns, cells.rows);
    for band in 0..cells.rows.div_ceil(WORD) {
        for index in band * columns + 1..(band + 1) * columns - 1 {
            eroded.words[index] = upright(index - 1) & upright(index) & upright(index + 1);
        }
    }
    eroded
}
