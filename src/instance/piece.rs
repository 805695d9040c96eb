//! What a search moves, and what it moves it in.

use crate::geometry::Point;

/// One copy of a part type, in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub orientation: u32,
    /// Which container of its arrangement it lies in.
    pub container: u32,
    /// Where the centre of its part type lies.
    pub position: Point,
}

impl Piece {
    /// The container of a piece that has yet to be given a place.
    pub const UNPLACED: u32 = u32::MAX;

    pub fn new(orientation: u32, position: Point) -> Self {
        Self { orientation, container: 0, position }
    }

    pub fn unplaced(orientation: u32) -> Self {
        Self { orientation, container: Self::UNPLACED, position: Point::default() }
    }
}

/// One sheet or roll of a stock type, usable up to x = `end`.
#[derive(Clone, Copy, Debug)]
pub struct Container {
    pub stock_type: u32,
    pub end: f64,
}
