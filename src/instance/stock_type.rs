//! A stock type, as a search sees it.

use super::Piece;
use super::forbidden_region::ForbiddenRegion;
use crate::geometry::Bounds;
use crate::model::Placement;

/// One for each stock of the job. A sheet with pinned parts is a stock type of its own, of which there is one.
pub struct StockType {
    /// Its index in the job's stock.
    pub stock: usize,
    /// The box that true outlines must stay in: the stock less its margin. A roll's has no right wall.
    pub walls: Bounds,
    pub margin: f64,
    pub cost: f64,
    /// No more than this area of parts can be added.
    pub capacity: f64,
    pub available: u32,
    pub pins: Vec<(Placement, Piece)>,
    /// The largest x of a pinned part, or the left wall.
    pub pinned_end: f64,
    /// Absent for a clean rectangle without pins.
    pub forbidden: Option<ForbiddenRegion>,
}

impl StockType {
    pub fn is_pinned(&self) -> bool {
        !self.pins.is_empty()
    }
}
