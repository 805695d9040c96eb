//! Polygons whose edges may be circular arcs, measured without approximation.
//!
//! Reading, validation, the checker, remnants and cut paths use these. No search does, so the checker shares no
//! geometry with what it checks.
//!
//! geo and rstar are declined here: the first has no arcs, and the second cannot join two trees that lie in
//! different frames.

pub mod boolean;
mod edge;
mod libm_float;
pub mod offset;
mod shape;
pub mod validity;

pub use edge::{MonotoneEdge, SupportingCurve};
pub use shape::{ArcPolygon, monotone_edges};
