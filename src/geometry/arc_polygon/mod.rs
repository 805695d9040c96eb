//! Measurements on true outlines, for validation and the checker. The solvers use none of this.
//!
//! geo and rstar are declined here: the first has no arcs, and the second cannot join two trees that lie in
//! different frames.

pub mod crossing;
mod curve;
pub mod difference;
mod region;

pub use curve::{Curve, Track};
pub use region::{Region, curves_of};
