//! One piece of stock on the raster: its masks, and the holes among them.

use std::collections::BTreeSet;

use super::{PositionRange, RasterInstance, RasterPiece};
use crate::geometry::bitmap::{Bitmap, Cell, CellLabel, Exterior, HoleMap, TILE_COLUMNS};

/// A hole with this share of a part's area is tried, since a part may also use the cells that the walls cut.
const LEAST_HOLE_SHARE: f64 = 0.9;

/// A part of a sheet to search. A piece lies in the area that holds its rightmost cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SearchArea {
    Hole(usize),
    /// The thesis's external hole.
    External,
    Anywhere,
}

#[derive(Clone)]
pub struct RasterSheet {
    pub stock_type: u32,
    pub occupied: Bitmap,
    pub pieces: Vec<RasterPiece>,
    /// As of the latest [`Self::find_holes`].
    pub holes: HoleMap,
    /// Part types that were found not to fit a search area, since the last change.
    pub unplaceable: BTreeSet<(usize, SearchArea)>,
    /// Whether nothing has changed since it was compacted.
    pub is_compact: bool,
    are_holes_known: bool,
    /// Whole cells within the walls.
    size: Cell,
    /// The first column to the right of all masks.
    end: usize,
}

impl RasterSheet {
    pub fn new(raster: &RasterInstance, stock_type: u32) -> Self {
        let walls = raster.instance.stock_type(stock_type).walls;
        let inside = walls.grown(raster.instance.spacing.gap / 2.0).size();
        let size = Cell { x: raster.whole_cells(inside.x), y: raster.whole_cells(inside.y) };
        Self {
            stock_type,
            // A mask may reach into the row that the wall cuts, and rounding may add another.
            occupied: Bitmap::new(raster.longest + TILE_COLUMNS, size.y + 2),
            pieces: Vec::new(),
            holes: HoleMap::default(),
            unplaceable: BTreeSet::new(),
            is_compact: true,
            are_holes_known: false,
            size,
            end: 0,
        }
    }

    pub fn place(&mut self, raster: &RasterInstance, piece: RasterPiece) {
        let cells = raster.cells(piece.orientation);
        debug_assert!(!self.occupied.meets(cells, piece.at));
        self.occupied.toggle(cells, piece.at);
        self.pieces.push(piece);
        self.end = self.end.max(raster.end(&piece));
        self.occupied.lengthen(self.end + raster.longest + TILE_COLUMNS);
        self.note_change();
    }

    /// The last piece takes the place of the removed one in the list.
    pub fn remove(&mut self, raster: &RasterInstance, index: usize) -> RasterPiece {
        let piece = self.pieces.swap_remove(index);
        self.occupied.toggle(raster.cells(piece.orientation), piece.at);
        if raster.end(&piece) == self.end {
            self.update_end(raster);
        }
        self.note_change();
        piece
    }

    /// Takes note of pieces that were moved to the left or across, on the bitmap and in the list alike.
    pub fn update_end(&mut self, raster: &RasterInstance) {
        self.end = self.pieces.iter().map(|piece| raster.end(piece)).max().unwrap_or(0);
        self.note_change();
    }

    fn note_change(&mut self) {
        self.unplaceable.clear();
        (self.is_compact, self.are_holes_known) = (false, false);
    }

    /// Finds the holes unless they are known, and returns the effort.
    pub(super) fn find_holes(&mut self, exterior: Exterior) -> u64 {
        if std::mem::replace(&mut self.are_holes_known, true) {
            return 1;
        }
        self.holes.label_components(&self.occupied, self.size, self.end, exterior);
        self.holes.effort()
    }

    /// The holes with at least the area of a part type, each with its area.
    pub fn holes_for<'a>(
        &'a self,
        raster: &'a RasterInstance,
        part_type: usize,
    ) -> impl Iterator<Item = (u64, SearchArea)> + 'a {
        let is_large =
            move |cells: u64| raster.area(cells) >= LEAST_HOLE_SHARE * raster.instance.part_types[part_type].area;
        let holes = self.holes.list.iter().enumerate().map(|(number, hole)| (hole.area, SearchArea::Hole(number)));
        holes.filter(move |&(size, area)| is_large(size) && !self.unplaceable.contains(&(part_type, area)))
    }

    /// The cells from where the outside begins to the far wall, by which it is ranked among holes.
    pub fn external_area(&self) -> u64 {
        self.size.x.saturating_sub(self.holes.outside_start) as u64 * self.size.y as u64
    }

    /// The positions worth trying for an orientation in a search area.
    pub fn window(&self, raster: &RasterInstance, orientation: u32, area: SearchArea) -> PositionRange {
        let cells = raster.cells(orientation);
        let (columns, rows) = raster.window(orientation, self.stock_type);
        let last = columns.end.min(self.end + 1);
        match area {
            SearchArea::Anywhere => (0..last, rows),
            SearchArea::External => (self.holes.outside_start.saturating_sub(cells.columns())..last, rows),
            SearchArea::Hole(number) => {
                let hole = &self.holes.list[number];
                let columns = hole.columns.start..last.min((hole.columns.end + 2).saturating_sub(cells.columns()));
                (columns, hole.rows.start..rows.end.min((hole.rows.end + 2).saturating_sub(cells.rows())))
            }
        }
    }

    pub fn label(&self, cell: Cell) -> CellLabel {
        self.holes.label_at(&self.occupied, cell)
    }

    /// Whether a free cell belongs to a search area.
    pub(super) fn holds(&self, area: SearchArea, cell: Cell) -> bool {
        match area {
            SearchArea::Anywhere => true,
            SearchArea::External => !matches!(self.label(cell), CellLabel::Hole(_)),
            SearchArea::Hole(number) => self.label(cell) == CellLabel::Hole(number),
        }
    }

    /// The largest x of any true outline.
    pub fn right_edge(&self, raster: &RasterInstance) -> f64 {
        let last = self.pieces.iter().filter(|piece| raster.end(piece) == self.end);
        last.map(|piece| raster.right_edge(self.stock_type, piece)).fold(0.0, f64::max)
    }
}
