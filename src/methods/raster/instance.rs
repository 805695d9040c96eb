//! The instance on a raster: a mask for each orientation.

use std::ops::Range;

use super::resolution;
use crate::construct::columns::offer_completed;
use crate::geometry::bitmap::{Bitmap, Cell, Mask};
use crate::geometry::{Point, Polygon};
use crate::instance::{Instance, LevelOfDetail, Piece};
use crate::model::Error;
use crate::search::Run;

/// Orientations that each thread rasterises between two looks at the budget.
const ORIENTATIONS_PER_LOOK: usize = 4;

/// Columns and rows at which a mask's corner may lie.
pub type PositionRange = (Range<usize>, Range<usize>);

/// A mask in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RasterPiece {
    pub orientation: u32,
    pub at: Cell,
    /// The iteration in which a search last moved it.
    pub moved: Option<u64>,
}

pub struct RasterInstance<'a> {
    pub instance: &'a Instance<'a>,
    /// The side of a cell.
    pub cell: f64,
    /// One for each orientation; empty for those that are never tried.
    pub masks: Vec<Mask>,
    /// The part types to place, first to last.
    pub order: Vec<usize>,
    /// The columns of the longest mask.
    pub(super) longest: usize,
}

impl<'a> RasterInstance<'a> {
    /// Rasterises every orientation, with about `fineness` cells along a typical part unless the settings say
    /// otherwise. If the budget ends first, it offers a layout of boxes instead.
    pub fn new(run: &mut Run, instance: &'a Instance<'a>, fineness: f64) -> Result<Option<Self>, Error> {
        let order = order(instance);
        let orientations: Vec<u32> =
            order.iter().flat_map(|&part_type| instance.part_types[part_type].orientations.iter().copied()).collect();
        let cell = resolution::choose(run.options, instance, &order, fineness)?;
        let mut raster = Self { instance, cell, masks: Vec::new(), order, longest: 0 };
        let sizes: Vec<Cell> = orientations.iter().map(|&orientation| raster.mask_size(orientation)).collect();
        raster.longest = sizes.iter().map(|size| size.x).max().unwrap_or(0);
        // A sharp tip may stop just short of the last cell of its box.
        let spacing = sizes.iter().map(|size| size.x.max(size.y)).min().unwrap_or(0).saturating_sub(2).max(1);
        raster.masks.resize(instance.orientations.len(), Mask::default());
        for orientations in orientations.chunks(ORIENTATIONS_PER_LOOK * run.pool.threads()) {
            if run.is_over() {
                offer_completed(run, instance, Vec::new());
                return Ok(None);
            }
            let masks = run.pool.map(orientations, |&orientation| raster.mask(orientation, spacing));
            for (&orientation, mask) in orientations.iter().zip(masks) {
                raster.masks[orientation as usize] = mask;
            }
        }
        Ok(Some(raster))
    }

    fn mask_size(&self, orientation: u32) -> Cell {
        let (instance, size) = (self.instance, self.instance.orientations[orientation as usize].bounds.size());
        let cells =
            |length: f64| ((length + instance.spacing.gap - instance.tolerances.contact_depth) / self.cell).ceil();
        Cell { x: (cells(size.x) as usize).max(1), y: (cells(size.y) as usize).max(1) }
    }

    fn mask(&self, number: u32, spacing: usize) -> Mask {
        let (orientation, size) = (&self.instance.orientations[number as usize], self.mask_size(number));
        let corner = orientation.bounds.grown(self.instance.spacing.gap / 2.0).min;
        let spaced: &Polygon = self.instance.part_types[orientation.part_type as usize].with_gap(LevelOfDetail::Fine);
        let in_cells = |&point: &Point| (orientation.transform.apply(point) - corner) * (1.0 / self.cell);
        let polygon = spaced.map_contours(|contour| contour.iter().map(in_cells).collect());
        Mask::new(Bitmap::rasterise(&polygon, size.x, size.y), spacing)
    }

    /// The whole cells within a length. A roll's has a limit that is the same on every target.
    pub(super) fn whole_cells(&self, length: f64) -> usize {
        ((length + self.instance.tolerances.contact_depth) / self.cell).min(1e9) as usize
    }

    /// Where an orientation stays within a stock type's walls.
    pub fn window(&self, orientation: u32, stock_type: u32) -> PositionRange {
        let range = self.instance.inner_fit(orientation, self.instance.whole_container(stock_type));
        if !self.instance.has_position(range) {
            return (0..0, 0..0);
        }
        (0..self.whole_cells(range.size().x) + 1, 0..self.whole_cells(range.size().y) + 1)
    }

    pub fn part_type(&self, piece: &RasterPiece) -> usize {
        self.instance.orientations[piece.orientation as usize].part_type as usize
    }

    pub fn cells(&self, orientation: u32) -> &Bitmap {
        &self.masks[orientation as usize].cells
    }

    /// The first column to the right of a mask.
    pub fn end(&self, piece: &RasterPiece) -> usize {
        piece.at.x + self.cells(piece.orientation).columns()
    }

    pub fn piece(&self, stock_type: u32, piece: &RasterPiece) -> Piece {
        let corner = self.instance.inner_fit(piece.orientation, self.instance.whole_container(stock_type)).min;
        Piece::new(piece.orientation, corner + Point::new(piece.at.x as f64, piece.at.y as f64) * self.cell)
    }

    /// The largest x of a part's true outline.
    pub fn right_edge(&self, stock_type: u32, piece: &RasterPiece) -> f64 {
        self.instance.end_of(&self.piece(stock_type, piece))
    }

    /// A count of cells as an area in the job's units.
    pub fn area(&self, cells: u64) -> f64 {
        cells as f64 * self.cell * self.cell
    }
}

/// By falling area; for the goal `value`, by falling value per area before that.
fn order(instance: &Instance) -> Vec<usize> {
    let part_types = &instance.part_types;
    let worth = |part_type: usize| instance.value_density(part_type);
    let mut order: Vec<usize> = (0..part_types.len()).filter(|&part_type| part_types[part_type].demand > 0).collect();
    order.sort_by(|&first, &second| {
        worth(second).total_cmp(&worth(first)).then(part_types[second].area.total_cmp(&part_types[first].area))
    });
    order
}
