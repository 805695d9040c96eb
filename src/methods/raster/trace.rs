//! A board and its holes, in the terms of a [`Step`].

use super::{Board, Laid, Raster, Room};
use crate::geometry::{Contour, Point};
use crate::model::Placement;
use crate::search::{Candidate, Region, Step};

/// A step shows no more holes than this; the largest are kept.
const MOST_HOLES: usize = 24;

impl Raster<'_> {
    pub fn name(&self, laid: &Laid) -> &str {
        &self.instance.job.parts[self.part_type(laid)].id
    }

    fn placement(&self, board: &Board, laid: &Laid) -> Placement {
        let orientation = &self.instance.orientations[laid.orientation as usize];
        let at = self.piece(board.stock_type, laid).position;
        self.instance.placement(orientation.part_type as usize, orientation.transform.mirrored, orientation.degrees, at)
    }

    pub fn candidate(&self, board: &Board, laid: &Laid, score: f64, refused: Option<&'static str>) -> Candidate {
        Candidate { placement: self.placement(board, laid), score, refused }
    }

    /// A step on a board as it lies, without candidates.
    pub fn step(&self, action: &'static str, text: String, board: &Board) -> Step {
        let stock = self.instance.job.stock[self.instance.stock_types[board.stock_type as usize].stock].id.clone();
        let placed = board.pieces.iter().map(|laid| self.placement(board, laid)).collect();
        Step { action, text, stock, placed, ..Step::default() }
    }

    /// The holes of a surveyed board, with the room that was `chosen` first if it is one of them.
    pub fn regions(&self, board: &Board, chosen: Room) -> Vec<Region> {
        let holes = &board.holes;
        let mut numbers: Vec<usize> = (0..holes.list.len()).collect();
        numbers.sort_by_key(|&number| (Room::Hole(number) != chosen, std::cmp::Reverse(holes.list[number].area)));
        let corner =
            self.instance.stock_types[board.stock_type as usize].walls.grown(self.instance.spacing.gap / 2.0).min;
        let on_stock = |contour: Contour| contour.into_iter().map(|point: Point| corner + point * self.cell).collect();
        let region = |number: usize| Region {
            label: if Room::Hole(number) == chosen { "chosen hole" } else { "hole" }.to_owned(),
            contours: holes.contours(number).into_iter().map(on_stock).collect(),
        };
        numbers.into_iter().take(MOST_HOLES).map(region).collect()
    }
}
