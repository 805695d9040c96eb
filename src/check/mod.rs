//! The checker: judges a solution on the true outlines, and shares no shortcut with the solvers.

mod body;
mod checker;
mod layout;
mod pins;
mod report;
mod tolerance;

pub use checker::Checker;
pub use layout::LayoutReport;
pub use report::{Fault, FaultKind, Figures, Report};
