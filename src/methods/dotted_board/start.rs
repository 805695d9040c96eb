//! Layouts on the grid to start from, which give the upper bound on the board's length.

use super::board::{Board, DotPosition};
use super::conflicts::{Conflicts, FreeDots};
use crate::instance::Piece;

/// In snapping, another rotation counts as a move of so many steps.
const TURN_COST: f64 = 0.75;

pub struct StartHeuristics<'a> {
    pub board: &'a Board<'a>,
    pub conflicts: &'a Conflicts,
    /// In steps. Nothing longer is worth having.
    pub length: f64,
}

impl StartHeuristics<'_> {
    fn shapes_of(&self, part_type: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.board.shapes.len()).filter(move |&shape| self.board.shapes[shape].part_type == part_type)
    }

    /// The free position that ends furthest left, and of those the lowest.
    fn leftmost(&self, free: &FreeDots, part_type: usize) -> Option<DotPosition> {
        let firsts = self.shapes_of(part_type).filter_map(|shape| free.positions(shape).next());
        firsts.min_by(|&one, &other| self.board.extent(one).x.total_cmp(&self.board.extent(other).x))
    }

    /// Adds the parts that `positions` lack, largest first, each as far left as it goes.
    pub fn completed(&self, mut positions: Vec<DotPosition>) -> Option<Vec<DotPosition>> {
        let (mut free, mut remaining) = (FreeDots::new(self.board, self.length), self.board.demands());
        for &position in &positions {
            free.block(position, self.conflicts);
            remaining[self.board.shapes[position.shape].part_type] -= 1;
        }
        for shape in &self.board.shapes {
            for _ in 0..std::mem::take(&mut remaining[shape.part_type]) {
                let position = self.leftmost(&free, shape.part_type)?;
                free.block(position, self.conflicts);
                positions.push(position);
            }
        }
        Some(positions)
    }

    /// A layout from off the grid, put on it from left to right: each piece takes the free dot nearest to where it
    /// was, with a step along the roll counting `pull` more if it is to the right, and as much less to the left.
    pub fn snapped(&self, pieces: &[Piece], pull: f64) -> Option<Vec<DotPosition>> {
        let (board, instance) = (self.board, self.board.instance);
        let corner = |piece: &Piece| piece.position + instance.orientation(piece).bounds.min;
        let mut pieces = pieces.to_vec();
        pieces.sort_by(|one, other| corner(one).x.total_cmp(&corner(other).x));
        let mut free = FreeDots::new(board, self.length);
        let mut place = |piece: &Piece| {
            let cost = |position: &DotPosition| {
                let offset = (board.dot(position.column, position.row) - corner(piece)) * (1.0 / board.step);
                offset.length()
                    + pull * offset.x
                    + if board.shapes[position.shape].orientation == piece.orientation { 0.0 } else { TURN_COST }
            };
            let positions = self.shapes_of(instance.part_number(piece)).flat_map(|shape| free.positions(shape));
            let position =
                positions.map(|position| (cost(&position), position)).min_by(|one, other| one.0.total_cmp(&other.0))?.1;
            free.block(position, self.conflicts);
            Some(position)
        };
        pieces.iter().map(&mut place).collect()
    }

    /// Moves each part in turn to the leftmost position that the others leave it.
    pub fn repaired(&self, mut positions: Vec<DotPosition>) -> Vec<DotPosition> {
        positions.sort_by_key(|position| position.column);
        let empty = FreeDots::new(self.board, self.length);
        for number in 0..positions.len() {
            let mut free = empty.clone();
            let others = positions.iter().enumerate().filter(|(other, _)| *other != number);
            others.for_each(|(_, &position)| free.block(position, self.conflicts));
            positions[number] =
                self.leftmost(&free, self.board.shapes[positions[number].shape].part_type).unwrap_or(positions[number]);
        }
        positions
    }
}
