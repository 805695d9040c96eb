//! The methods that work on a bitmap, `tabu` and `hole-first`, and what they share.
//!
//! A mask covers its part and half the gap, so masks that share no cell keep the gap on true outlines. The walls are
//! no cells but limits on a mask's position, worked out from the true outline: a part as wide as the stock fits.

pub mod hole_first;
mod instance;
mod plan;
mod resolution;
mod sheet;
pub mod tabu;
mod trace;
mod worker;

pub use instance::{PositionRange, RasterInstance, RasterPiece};
pub use plan::RasterPlan;
pub use resolution::RESOLUTION;
pub use sheet::{RasterSheet, SearchArea};
pub use worker::{RasterWorker, WorkerChannel, run_workers};
