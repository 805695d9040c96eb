//! The checker: judges a solution on the true outlines, and shares no shortcut with the searches.

mod checker;
mod collision;
mod extras;
mod groups;
mod layout;
mod pattern;
mod pins;
mod report;
mod saw;
mod solution;
mod stock;
mod tolerance;

pub use checker::Checker;
pub use layout::LayoutReport;
pub use report::{Fault, FaultKind, Figures, Report};
pub(crate) use stock::strictest_tolerance;
