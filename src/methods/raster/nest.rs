//! A solution on the raster: the boards in use, and what has no place yet.

use super::{Board, Laid, Raster, next_stock_type};
use crate::geometry::Bounds;
use crate::instance::{Remaining, Sheet, merged};
use crate::model::Goal;

/// Smaller is better, the first entry counting most: minus what is placed, the cost, the last sheet's length.
pub type Rank = [f64; 3];

#[derive(Clone)]
pub struct Nest {
    pub boards: Vec<Board>,
    pub left: Remaining,
}

impl Nest {
    pub fn new(raster: &Raster) -> Self {
        Self { boards: Vec::new(), left: Remaining::after([], raster.instance) }
    }

    /// Adds an empty board that is large enough for a part type, if the stock has one.
    pub fn open(&mut self, raster: &Raster, part_type: usize) -> bool {
        let is_on_roll = raster.instance.job.goal() == Goal::Length && !self.boards.is_empty();
        let Some(stock_type) =
            next_stock_type(raster.instance, &self.left.stock_types, part_type).filter(|_| !is_on_roll)
        else {
            return false;
        };
        self.left.stock_types[stock_type as usize] -= 1;
        self.boards.push(Board::new(raster, stock_type));
        true
    }

    /// Returns the empty boards to the stock.
    pub fn close_empty(&mut self) {
        for board in self.boards.extract_if(.., |board| board.pieces.is_empty()) {
            self.left.stock_types[board.stock_type as usize] += 1;
        }
    }

    pub fn lay(&mut self, raster: &Raster, board: usize, laid: Laid) {
        self.left.copies[raster.part_type(&laid)] -= 1;
        self.boards[board].lay(raster, laid);
    }

    pub fn lift(&mut self, raster: &Raster, board: usize, index: usize) {
        let laid = self.boards[board].lift(raster, index);
        self.left.copies[raster.part_type(&laid)] += 1;
    }

    pub fn rank(&self, raster: &Raster) -> Rank {
        let instance = raster.instance;
        let is_value = instance.job.goal() == Goal::Value;
        let part_types = instance.part_types.iter().zip(&self.left.copies);
        let placed = part_types.map(|(part_type, left)| {
            f64::from(part_type.demand - left) * if is_value { part_type.value } else { part_type.area }
        });
        let costs =
            self.stock_types(raster).into_iter().map(|stock_type| instance.stock_types[stock_type as usize].cost);
        let cost = if instance.job.goal() == Goal::Sheets { costs.sum() } else { 0.0 };
        [-placed.sum::<f64>(), cost, self.boards.last().map_or(0.0, |board| board.right(raster))]
    }

    /// The stock type to cut each board from: its own, or for the last a cheaper one that holds its parts as they lie.
    fn stock_types(&self, raster: &Raster) -> Vec<u32> {
        let instance = raster.instance;
        let mut stock_types: Vec<u32> = self.boards.iter().map(|board| board.stock_type).collect();
        if let Some((board, stock_type)) = self.boards.last().zip(stock_types.last_mut())
            && instance.job.goal() == Goal::Sheets
            && instance.stock_types.len() > 1
        {
            let pieces = board.pieces.iter().map(|laid| raster.piece(board.stock_type, laid));
            let far = Bounds::around(pieces.map(|piece| piece.position + instance.orientation(&piece).bounds.max)).max;
            for (number, other) in instance.stock_types.iter().enumerate() {
                let holds = instance.has_position(Bounds { min: far, max: other.walls.max });
                if holds
                    && self.left.stock_types[number] > 0
                    && other.cost < instance.stock_types[*stock_type as usize].cost
                {
                    *stock_type = number as u32;
                }
            }
        }
        stock_types
    }

    pub fn plan(&self, raster: &Raster) -> Vec<Sheet> {
        let sheet = |(board, stock_type): (&Board, u32)| {
            Sheet::new(stock_type, board.pieces.iter().map(|laid| raster.piece(stock_type, laid)).collect())
        };
        let plan: Vec<Sheet> = self.boards.iter().zip(self.stock_types(raster)).map(sheet).collect();
        merged(plan.iter())
    }
}
