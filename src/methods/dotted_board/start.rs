//! Layouts on the grid to start from, which give the upper bound on the board's length.

use super::board::{Board, Spot};
use super::conflicts::{Conflicts, FreeDots};
use crate::instance::Piece;

pub struct Starter<'a> {
    pub board: &'a Board<'a>,
    pub conflicts: &'a Conflicts,
    /// In steps. Nothing longer is worth having.
    pub length: f64,
}

impl Starter<'_> {
    fn shapes_of(&self, part_type: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.board.shapes.len()).filter(move |&shape| self.board.shapes[shape].part_type == part_type)
    }

    /// The free spot that ends furthest left, and of those the lowest.
    fn leftmost(&self, free: &FreeDots, part_type: usize) -> Option<Spot> {
        let firsts = self.shapes_of(part_type).filter_map(|shape| free.spots(shape).next());
        firsts.min_by(|&one, &other| self.board.extent(one).x.total_cmp(&self.board.extent(other).x))
    }

    /// Adds the parts that `spots` lack, largest first, each as far left as it goes.
    pub fn completed(&self, mut spots: Vec<Spot>) -> Option<Vec<Spot>> {
        let (mut free, mut left) = (FreeDots::new(self.board, self.length), self.board.demands());
        for &spot in &spots {
            free.block(spot, self.conflicts);
            left[self.board.shapes[spot.shape].part_type] -= 1;
        }
        for shape in &self.board.shapes {
            for _ in 0..std::mem::take(&mut left[shape.part_type]) {
                let spot = self.leftmost(&free, shape.part_type)?;
                free.block(spot, self.conflicts);
                spots.push(spot);
            }
        }
        Some(spots)
    }

    /// A layout from off the grid, put on it from left to right: each piece takes the free dot nearest to where it
    /// was, with a step along the roll counting `pull` more if it is to the right, and as much less to the left.
    pub fn snapped(&self, pieces: &[Piece], pull: f64) -> Option<Vec<Spot>> {
        let (board, instance) = (self.board, self.board.instance);
        let corner = |piece: &Piece| piece.position + instance.orientation(piece).bounds.min;
        let mut pieces = pieces.to_vec();
        pieces.sort_by(|one, other| corner(one).x.total_cmp(&corner(other).x));
        let mut free = FreeDots::new(board, self.length);
        let mut place = |piece: &Piece| {
            let cost = |spot: &Spot| {
                let way = (board.dot(spot.column, spot.row) - corner(piece)) * (1.0 / board.step);
                way.length()
                    + pull * way.x
                    + if board.shapes[spot.shape].orientation == piece.orientation { 0.0 } else { 0.75 }
            };
            let spots =
                self.shapes_of(instance.orientation(piece).part_type as usize).flat_map(|shape| free.spots(shape));
            let spot = spots.map(|spot| (cost(&spot), spot)).min_by(|one, other| one.0.total_cmp(&other.0))?.1;
            free.block(spot, self.conflicts);
            Some(spot)
        };
        pieces.iter().map(&mut place).collect()
    }

    /// Moves each part in turn to the leftmost spot that the others leave it.
    pub fn repaired(&self, mut spots: Vec<Spot>) -> Vec<Spot> {
        spots.sort_by_key(|spot| spot.column);
        let empty = FreeDots::new(self.board, self.length);
        for number in 0..spots.len() {
            let mut free = empty.clone();
            let others = spots.iter().enumerate().filter(|(other, _)| *other != number);
            others.for_each(|(_, &spot)| free.block(spot, self.conflicts));
            spots[number] =
                self.leftmost(&free, self.board.shapes[spots[number].shape].part_type).unwrap_or(spots[number]);
        }
        spots
    }
}
