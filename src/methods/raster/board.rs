//! One piece of stock on the raster: its stamps, and the holes among them.

use std::collections::BTreeSet;

use super::{Raster, Window};
use crate::geometry::bitmap::{Bitmap, Cell, CellLabel, Exterior, HoleMap, TILE_COLUMNS};

/// A stamp in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Laid {
    pub orientation: u32,
    pub at: Cell,
    /// The iteration in which a search last moved it.
    pub moved: Option<u64>,
}

/// A part of a board to search. A stamp lies in the room that holds its rightmost cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Room {
    Hole(usize),
    Outside,
    Anywhere,
}

#[derive(Clone)]
pub struct Board {
    pub stock_type: u32,
    pub ground: Bitmap,
    pub pieces: Vec<Laid>,
    /// As of the latest survey.
    pub holes: HoleMap,
    /// Part types that were found not to fit a room, since the last change.
    pub unplaceable: BTreeSet<(usize, Room)>,
    /// Whether nothing has changed since it was compacted.
    pub is_compact: bool,
    is_surveyed: bool,
    /// Whole cells within the walls.
    size: Cell,
    /// The first column to the right of all stamps.
    end: usize,
}

impl Board {
    pub fn new(raster: &Raster, stock_type: u32) -> Self {
        let room =
            raster.instance.stock_types[stock_type as usize].walls.grown(raster.instance.spacing.gap / 2.0).size();
        let size = Cell { x: raster.whole_cells(room.x), y: raster.whole_cells(room.y) };
        Self {
            stock_type,
            // A stamp may reach into the row that the wall cuts, and rounding may add another.
            ground: Bitmap::new(raster.longest + TILE_COLUMNS, size.y + 2),
            pieces: Vec::new(),
            holes: HoleMap::default(),
            unplaceable: BTreeSet::new(),
            is_compact: true,
            is_surveyed: false,
            size,
            end: 0,
        }
    }

    pub fn lay(&mut self, raster: &Raster, laid: Laid) {
        let cells = &raster.stamps[laid.orientation as usize].cells;
        debug_assert!(!self.ground.meets(cells, laid.at));
        self.ground.toggle(cells, laid.at);
        self.pieces.push(laid);
        self.end = self.end.max(raster.end(&laid));
        self.ground.lengthen(self.end + raster.longest + TILE_COLUMNS);
        self.note_change();
    }

    /// The last piece takes the place of the lifted one in the list.
    pub fn lift(&mut self, raster: &Raster, index: usize) -> Laid {
        let laid = self.pieces.swap_remove(index);
        self.ground.toggle(&raster.stamps[laid.orientation as usize].cells, laid.at);
        if raster.end(&laid) == self.end {
            self.measure(raster);
        }
        self.note_change();
        laid
    }

    /// Takes note of pieces that were moved to the left or across, on the ground and in the list alike.
    pub fn measure(&mut self, raster: &Raster) {
        self.end = self.pieces.iter().map(|laid| raster.end(laid)).max().unwrap_or(0);
        self.note_change();
    }

    fn note_change(&mut self) {
        self.unplaceable.clear();
        (self.is_compact, self.is_surveyed) = (false, false);
    }

    /// Finds the holes unless they are known, and returns the effort.
    pub(super) fn survey(&mut self, outside: Exterior) -> u64 {
        if std::mem::replace(&mut self.is_surveyed, true) {
            return 1;
        }
        self.holes.label_components(&self.ground, self.size, self.end, outside);
        self.holes.effort()
    }

    /// The holes with at least the area of a part type, each with its area.
    pub fn holes_for<'a>(&'a self, raster: &'a Raster, part_type: usize) -> impl Iterator<Item = (u64, Room)> + 'a {
        // A part may also use the cells that the walls cut.
        let is_large = move |cells: u64| raster.area(cells) >= 0.9 * raster.instance.part_types[part_type].area;
        let holes = self.holes.list.iter().enumerate().map(|(number, hole)| (hole.area, Room::Hole(number)));
        holes.filter(move |&(area, room)| is_large(area) && !self.unplaceable.contains(&(part_type, room)))
    }

    /// The cells from where the outside begins to the far wall, by which it is ranked among holes.
    pub fn outside_area(&self) -> u64 {
        self.size.x.saturating_sub(self.holes.outside_start) as u64 * self.size.y as u64
    }

    /// The positions worth trying for an orientation in a room.
    pub fn window(&self, raster: &Raster, orientation: u32, room: Room) -> Window {
        let cells = &raster.stamps[orientation as usize].cells;
        let (columns, rows) = raster.window(orientation, self.stock_type);
        let last = columns.end.min(self.end + 1);
        match room {
            Room::Anywhere => (0..last, rows),
            Room::Outside => (self.holes.outside_start.saturating_sub(cells.columns())..last, rows),
            Room::Hole(number) => {
                let hole = &self.holes.list[number];
                let columns = hole.columns.start..last.min((hole.columns.end + 2).saturating_sub(cells.columns()));
                (columns, hole.rows.start..rows.end.min((hole.rows.end + 2).saturating_sub(cells.rows())))
            }
        }
    }

    pub fn site(&self, cell: Cell) -> CellLabel {
        self.holes.label_at(&self.ground, cell)
    }

    /// Whether a free cell belongs to a room.
    pub(super) fn holds(&self, room: Room, cell: Cell) -> bool {
        match room {
            Room::Anywhere => true,
            Room::Outside => !matches!(self.site(cell), CellLabel::Hole(_)),
            Room::Hole(number) => self.site(cell) == CellLabel::Hole(number),
        }
    }

    /// The largest x of any true outline.
    pub fn right(&self, raster: &Raster) -> f64 {
        let last = self.pieces.iter().filter(|laid| raster.end(laid) == self.end);
        last.map(|laid| raster.right(self.stock_type, laid)).fold(0.0, f64::max)
    }
}
