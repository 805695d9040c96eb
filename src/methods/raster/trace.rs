//! A sheet and its holes, in the terms of a [`Step`].

use super::{RasterInstance, RasterPiece, RasterSheet, SearchArea};
use crate::geometry::{Contour, Point};
use crate::model::Placement;
use crate::search::{Candidate, Region, Step};

/// A step shows no more holes than this; the largest are kept.
const MOST_HOLES: usize = 24;

impl RasterInstance<'_> {
    pub fn name(&self, piece: &RasterPiece) -> &str {
        &self.instance.job.parts[self.part_type(piece)].id
    }

    fn placement(&self, sheet: &RasterSheet, piece: &RasterPiece) -> Placement {
        self.instance.placement_of(&self.piece(sheet.stock_type, piece))
    }

    pub fn candidate(
        &self,
        sheet: &RasterSheet,
        piece: &RasterPiece,
        score: f64,
        refused: Option<&'static str>,
    ) -> Candidate {
        Candidate { placement: self.placement(sheet, piece), score, refused }
    }

    /// A step on a sheet as it lies, without candidates.
    pub fn step(&self, action: &'static str, text: String, sheet: &RasterSheet) -> Step {
        let stock = self.instance.job.stock[self.instance.stock_type(sheet.stock_type).stock].id.clone();
        let placed = sheet.pieces.iter().map(|piece| self.placement(sheet, piece)).collect();
        Step { action, text, stock, placed, ..Step::default() }
    }

    /// The holes of a sheet whose holes are known, with the search area that was `chosen` first if it is one of them.
    pub fn regions(&self, sheet: &RasterSheet, chosen: SearchArea) -> Vec<Region> {
        let holes = &sheet.holes;
        let mut numbers: Vec<usize> = (0..holes.list.len()).collect();
        numbers.sort_by_key(|&number| (SearchArea::Hole(number) != chosen, std::cmp::Reverse(holes.list[number].area)));
        let corner = self.instance.stock_type(sheet.stock_type).walls.grown(self.instance.spacing.gap / 2.0).min;
        let on_stock = |contour: Contour| contour.into_iter().map(|point: Point| corner + point * self.cell).collect();
        let region = |number: usize| Region {
            label: if SearchArea::Hole(number) == chosen { "chosen hole" } else { "hole" }.to_owned(),
            contours: holes.contours(number).into_iter().map(on_stock).collect(),
        };
        numbers.into_iter().take(MOST_HOLES).map(region).collect()
    }
}
