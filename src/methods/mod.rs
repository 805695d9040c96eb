//! The nesting methods, one folder each. `registry` lists them.

pub mod auto;
mod circles;
mod containment;
mod dotted_board;
mod exact;
mod hole_first;
mod raster;
mod registry;
mod slice_mip;
mod tabu;
mod warm_start;

pub use registry::{chosen, methods};
pub use slice_mip::broken_glass;
