//! A solution on the raster: the boards in use, and what has no place yet.

use super::{Board, Laid, Raster, next_blank};
use crate::geometry::Bounds;
use crate::model::Goal;
use crate::solvers::plan::{Sheet, Supplies, merged};

/// Smaller is better, the first entry counting most: minus what is placed, the cost, the last sheet's length.
pub type Rank = [f64; 3];

#[derive(Clone)]
pub struct Nest {
    pub boards: Vec<Board>,
    pub left: Supplies,
}

impl Nest {
    pub fn new(raster: &Raster) -> Self {
        Self { boards: Vec::new(), left: Supplies::after([], raster.catalogue) }
    }

    /// Adds an empty board that is large enough for a kind, if the stock has one.
    pub fn open(&mut self, raster: &Raster, kind: usize) -> bool {
        let is_on_roll = raster.catalogue.job.goal() == Goal::Length && !self.boards.is_empty();
        let Some(blank) = next_blank(raster.catalogue, &self.left.blanks, kind).filter(|_| !is_on_roll) else {
            return false;
        };
        self.left.blanks[blank as usize] -= 1;
        self.boards.push(Board::new(raster, blank));
        true
    }

    /// Returns the empty boards to the stock.
    pub fn close_empty(&mut self) {
        for board in self.boards.extract_if(.., |board| board.pieces.is_empty()) {
            self.left.blanks[board.blank as usize] += 1;
        }
    }

    pub fn lay(&mut self, raster: &Raster, board: usize, laid: Laid) {
        self.left.copies[raster.kind(&laid)] -= 1;
        self.boards[board].lay(raster, laid);
    }

    pub fn lift(&mut self, raster: &Raster, board: usize, index: usize) {
        let laid = self.boards[board].lift(raster, index);
        self.left.copies[raster.kind(&laid)] += 1;
    }

    pub fn rank(&self, raster: &Raster) -> Rank {
        let catalogue = raster.catalogue;
        let is_value = catalogue.job.goal() == Goal::Value;
        let kinds = catalogue.kinds.iter().zip(&self.left.copies);
        let placed =
            kinds.map(|(kind, left)| f64::from(kind.demand - left) * if is_value { kind.value } else { kind.area });
        let costs = self.blanks(raster).into_iter().map(|blank| catalogue.blanks[blank as usize].cost);
        let cost = if catalogue.job.goal() == Goal::Sheets { costs.sum() } else { 0.0 };
        [-placed.sum::<f64>(), cost, self.boards.last().map_or(0.0, |board| board.right(raster))]
    }

    /// The blank to cut each board from: its own, or for the last a cheaper one that holds its parts as they lie.
    fn blanks(&self, raster: &Raster) -> Vec<u32> {
        let catalogue = raster.catalogue;
        let mut blanks: Vec<u32> = self.boards.iter().map(|board| board.blank).collect();
        if let Some((board, blank)) = self.boards.last().zip(blanks.last_mut())
            && catalogue.job.goal() == Goal::Sheets
            && catalogue.blanks.len() > 1
        {
            let pieces = board.pieces.iter().map(|laid| raster.piece(board.blank, laid));
            let far = Bounds::around(pieces.map(|piece| piece.at + catalogue.pose(&piece).body.max)).max;
            for (number, other) in catalogue.blanks.iter().enumerate() {
                let holds = catalogue.admits(Bounds { min: far, max: other.walls.max });
                if holds && self.left.blanks[number] > 0 && other.cost < catalogue.blanks[*blank as usize].cost {
                    *blank = number as u32;
                }
            }
        }
        blanks
    }

    pub fn plan(&self, raster: &Raster) -> Vec<Sheet> {
        let sheet = |(board, blank): (&Board, u32)| {
            Sheet::new(blank, board.pieces.iter().map(|laid| raster.piece(blank, laid)).collect())
        };
        let plan: Vec<Sheet> = self.boards.iter().zip(self.blanks(raster)).map(sheet).collect();
        merged(plan.iter())
    }
}
