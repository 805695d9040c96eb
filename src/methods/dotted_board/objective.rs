//! What the dotted board minimises, in steps of its grid.

use super::board::{Board, DotPosition};
use crate::geometry::Point;

/// Values nearer than this, in steps, are the same.
pub const EPSILON: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BoardObjective {
    /// The paper's (3).
    Length,
    /// The paper's (8).
    LengthAndWidth,
}

impl BoardObjective {
    pub fn at(self, extent: Point) -> f64 {
        if self == Self::Length { extent.x } else { extent.x + extent.y }
    }

    pub fn of(self, positions: &[DotPosition], board: &Board) -> f64 {
        self.at(board.extent_of(positions))
    }

    /// The largest extent that stays within `value`, if the length and the width are at least `least`.
    pub fn largest_extent(self, value: f64, least: Point) -> Point {
        match self {
            Self::Length => Point::new(value, f64::INFINITY),
            Self::LengthAndWidth => Point::new(value - least.y, value - least.x),
        }
    }

    /// A length can only be where some shape ends, so a better one is at least a whole level lower.
    pub fn cutoff(self, best: f64, board: &Board) -> f64 {
        if self == Self::Length { board.levels_around(best - 2.0 * EPSILON).0 + EPSILON } else { best - EPSILON }
    }

    /// The least length on the grid that a bound on the objective allows.
    pub fn least_length(self, bound: f64, board: &Board) -> f64 {
        let width = if self == Self::Length { 0.0 } else { board.instance.job.stock[0].width() / board.step };
        board.levels_around(bound - width - EPSILON / 2.0).1
    }
}
