//! Shapes as cells of a square raster, one bit each: overlap tests, and the holes among placed shapes.

mod holes;
mod mask;
mod matrix;
mod overlap;

pub use holes::{CellLabel, Exterior, Hole, HoleMap};
pub use mask::Mask;
pub use matrix::{Bitmap, Cell};
pub use overlap::{OverlapScanner, OverlapTest, TILE_COLUMNS};
