//! Plane geometry: true outlines with arcs, and the polygons that stand in for them in a search.

mod affine;
pub(crate) mod arc_offset;
pub(crate) mod arc_polygon;
pub mod bitmap;
mod box_tree;
mod curve;
pub mod fit;
mod grid;
mod half_plane;
mod no_fit;
mod offset;
mod point;
pub mod polygon;
mod portable_float;
mod ring;
mod simplify;

pub use affine::Affine;
pub(crate) use box_tree::BoxTree;
pub use curve::{Control, Form, Path, Segment};
pub use grid::Grid;
pub use half_plane::HalfPlane;
pub use no_fit::{has_true_no_fit, inner_fit, no_fit};
pub use offset::{Material, covering_contour, narrowed};
pub use point::{Bounds, Point, Transform};
pub use polygon::{Contour, Polygon};
pub use ring::{Arc, Edge, Ring, Vertex};
pub use simplify::{Detail, simplified_outwards};
