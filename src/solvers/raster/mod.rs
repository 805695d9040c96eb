//! What `tabu` and `hole-first` share: the job on a raster.
//!
//! A stamp covers its part and half the gap, so stamps that share no cell keep the gap on true outlines. The walls
//! are no cells but limits on a stamp's position, worked out from the true outline: a part as wide as the stock fits.

mod board;
mod lane;
mod nest;
mod resolution;
mod story;

use std::ops::Range;

pub use board::{Board, Laid, Room};
pub use lane::{Lane, Pace, drive};
pub use nest::{Nest, Rank};
pub use resolution::RESOLUTION;

use super::catalogue::{Catalogue, Level};
use super::columns::make_do;
use super::plan::Piece;
use super::run::Run;
use crate::geometry::bitmap::{Bitmap, Cell, Stamp};
use crate::geometry::{Point, Polygon};
use crate::model::Error;

/// Poses that each thread stamps between two looks at the budget.
const POSES_PER_LOOK: usize = 4;

/// Columns and rows at which a stamp's corner may lie.
pub type Window = (Range<usize>, Range<usize>);

pub struct Raster<'a> {
    pub catalogue: &'a Catalogue<'a>,
    /// The side of a cell.
    pub cell: f64,
    /// One for each pose; empty for those that are never tried.
    pub stamps: Vec<Stamp>,
    /// The kinds to place, first to last.
    pub order: Vec<usize>,
    /// The columns of the longest stamp.
    longest: usize,
}

impl<'a> Raster<'a> {
    /// Stamps every pose, with about `fineness` cells along a typical part unless the settings say otherwise. If
    /// the budget ends first, it offers a layout of boxes instead.
    pub fn new(run: &mut Run, catalogue: &'a Catalogue<'a>, fineness: f64) -> Result<Option<Self>, Error> {
        let order = order(catalogue);
        let poses: Vec<u32> = order.iter().flat_map(|&kind| catalogue.kinds[kind].poses.iter().copied()).collect();
        let cell = resolution::choose(run.options, catalogue, &order, fineness)?;
        let mut raster = Self { catalogue, cell, stamps: Vec::new(), order, longest: 0 };
        let sizes: Vec<Cell> = poses.iter().map(|&pose| raster.stamp_size(pose)).collect();
        raster.longest = sizes.iter().map(|size| size.x).max().unwrap_or(0);
        // A sharp tip may stop just short of the last cell of its box.
        let spacing = sizes.iter().map(|size| size.x.max(size.y)).min().unwrap_or(0).saturating_sub(2).max(1);
        raster.stamps.resize(catalogue.poses.len(), Stamp::default());
        for poses in poses.chunks(POSES_PER_LOOK * run.crew.threads()) {
            run.poll();
            if run.is_past(1.0) {
                make_do(run, catalogue, Vec::new());
                return Ok(None);
            }
            let stamps = run.crew.map(poses, |&pose| raster.stamp(pose, spacing));
            poses.iter().zip(stamps).for_each(|(&pose, stamp)| raster.stamps[pose as usize] = stamp);
        }
        Ok(Some(raster))
    }

    fn stamp_size(&self, pose: u32) -> Cell {
        let (catalogue, size) = (self.catalogue, self.catalogue.poses[pose as usize].body.size());
        let cells = |length: f64| ((length + catalogue.job.gap - catalogue.precision.touch) / self.cell).ceil();
        Cell { x: (cells(size.x) as usize).max(1), y: (cells(size.y) as usize).max(1) }
    }

    fn stamp(&self, number: u32, spacing: usize) -> Stamp {
        let (pose, size) = (&self.catalogue.poses[number as usize], self.stamp_size(number));
        let corner = pose.body.grown(self.catalogue.job.gap / 2.0).min;
        let spaced: &Polygon = self.catalogue.kinds[pose.kind as usize].spaced(Level::Fine);
        let in_cells = |&point: &Point| (pose.transform.apply(point) - corner) * (1.0 / self.cell);
        let polygon = spaced.map_contours(|contour| contour.iter().map(in_cells).collect());
        Stamp::new(Bitmap::covering(&polygon, size.x, size.y), spacing)
    }

    /// The whole cells within a length. A roll's has a limit that is the same on every target.
    fn whole_cells(&self, length: f64) -> usize {
        ((length + self.catalogue.precision.touch) / self.cell).min(1e9) as usize
    }

    /// Where a pose stays within a blank's walls.
    pub fn window(&self, pose: u32, blank: u32) -> Window {
        let range = self.catalogue.range(pose, self.catalogue.whole_board(blank));
        if !self.catalogue.admits(range) {
            return (0..0, 0..0);
        }
        (0..self.whole_cells(range.size().x) + 1, 0..self.whole_cells(range.size().y) + 1)
    }

    pub fn kind(&self, laid: &Laid) -> usize {
        self.catalogue.poses[laid.pose as usize].kind as usize
    }

    /// The first column to the right of a stamp.
    pub fn end(&self, laid: &Laid) -> usize {
        laid.at.x + self.stamps[laid.pose as usize].cells.columns()
    }

    pub fn piece(&self, blank: u32, laid: &Laid) -> Piece {
        let corner = self.catalogue.range(laid.pose, self.catalogue.whole_board(blank)).min;
        Piece::new(laid.pose, corner + Point::new(laid.at.x as f64, laid.at.y as f64) * self.cell)
    }

    /// The largest x of a part's true outline.
    pub fn right(&self, blank: u32, laid: &Laid) -> f64 {
        self.piece(blank, laid).at.x + self.catalogue.poses[laid.pose as usize].body.max.x
    }

    /// A count of cells as an area in the job's units.
    pub fn area(&self, cells: u64) -> f64 {
        cells as f64 * self.cell * self.cell
    }
}

/// By falling area; for the goal `value`, by falling value per area before that.
fn order(catalogue: &Catalogue) -> Vec<usize> {
    let kinds = &catalogue.kinds;
    let worth = |kind: usize| catalogue.worth(kind);
    let mut order: Vec<usize> = (0..kinds.len()).filter(|&kind| kinds[kind].demand > 0).collect();
    order.sort_by(|&first, &second| {
        worth(second).total_cmp(&worth(first)).then(kinds[second].area.total_cmp(&kinds[first].area))
    });
    order
}

/// The blank to open for a kind, of those `left`.
fn next_blank(catalogue: &Catalogue, left: &[u32], kind: usize) -> Option<u32> {
    let takes = |number: &u32| {
        left[*number as usize] > 0 && catalogue.poses_within(kind, catalogue.whole_board(*number)).next().is_some()
    };
    (0..left.len() as u32).filter(takes).min_by(|&first, &second| catalogue.better_buy(first, second))
}
