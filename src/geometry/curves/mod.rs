//! Paths as they are drawn: lines, circular arcs and rational Bézier curves, which hold ellipses and NURBS exactly.
//!
//! kurbo is declined because it has no rational curves, and turns arcs into cubics.

mod arc_fit;
mod path;
mod segment;

pub use path::Path;
pub use segment::{ControlPoint, Segment, SegmentKind};
