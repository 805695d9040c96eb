//! Plane geometry.
//!
//! A drawing's outlines are [`Path`]s, with Bézier curves. A job's are [`Ring`]s, of lines and arcs, which
//! `arc_polygon` measures as they are. A search approximates them by [`Polygon`]s, or by the rasters of [`bitmap`].

mod affine;
pub(crate) mod arc_polygon;
pub mod bitmap;
mod box_tree;
mod curves;
mod disjoint_sets;
mod point;
pub mod polygon;
mod ring;
mod sort;

pub use affine::Affine;
pub(crate) use box_tree::{BoxTree, least_meeting_pairs};
pub use curves::{ControlPoint, Path, Segment, SegmentKind};
pub(crate) use disjoint_sets::DisjointSets;
pub use point::{Bounds, Point, Transform};
pub use polygon::{
    Contour, Grid, HalfPlane, MaterialSide, Polygon, Simplification, has_true_no_fit, inner_fit, no_fit, outer_contour,
    shrunk_hole, simplified_outwards,
};
pub use ring::{Arc, Edge, Ring, Vertex};
pub(crate) use sort::CompactSort;
