//! From drawings to parts.
//!
//! A format's reader only reports what is drawn, as a [`Drawing`]. [`interpret()`] does the rest alike for all formats:
//!
//! 1. `roles` decides which layers and colours are cut, engraved, ignored or stock.
//! 2. `join` makes closed contours of loose strokes, by way of the faces of a planar `graph`.
//! 3. `classify` tells outlines from holes, by their `containment`.
//! 4. `marks` gives open lines and text to the parts that they lie on.
//! 5. `copies` counts equal parts, and `parts` makes the job's parts and stock of them.

mod choices;
mod classify;
mod containment;
mod context;
mod contour;
mod copies;
mod entities;
mod explain;
mod faces;
mod fills;
mod graph;
mod interpret;
mod join;
mod marks;
mod notices;
mod parts;
mod roles;
mod summary;

pub use choices::Choices;
use context::Context;
pub use entities::{Appearance, AppearanceId, Drawing, Entities, EntityId, Fill, Label, PatternPiece, Skipped, Stroke};
pub use interpret::{Interpretation, interpret};
pub use roles::is_same_name;
pub use summary::{DrawingSummary, LayerFound, SizeFound, UnitUsed};
