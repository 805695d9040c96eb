//! From drawings to parts.
//!
//! A reader is a `fn(.., &DrawingSettings) -> Result<Drawing, Error>` that only reports what is drawn. [`to_reading`]
//! does the rest alike for all: roles, joining, holes, marks, copies, and the notices and refusals about those.

mod contour;
mod copies;
mod faces;
mod fills;
mod forest;
mod join;
mod log;
mod marks;
mod network;
mod parts;
mod reading;
mod roles;
mod scene;
mod settings;
mod shapes;
mod strokes;
mod summary;

#[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
pub use reading::examine;
pub use reading::to_reading;
pub use roles::is_same_name;
use scene::Scene;
pub use settings::{DrawingSettings, DrawingUnit, Role};
pub use strokes::{Drawing, Fill, Label, Pen, PenId, Piece, Sketch, Stroke, Unread};
pub use summary::{DrawingSummary, LayerFound, SizeFound, UnitUsed};
