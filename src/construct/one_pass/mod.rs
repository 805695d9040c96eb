//! The one-pass heuristic of Kierkosz and Łuczak, which both `one-pass` and `auto` use to fill sheets.
//!
//! Each orientation has a free region: the positions at which it fits. Each vertex of one is a placing point. A pass
//! takes the placing point with the highest value of a fitting function, again and again, until nothing fits.
//! `methods::one_pass` gives the source and the departures.

mod filling;
mod fitting;
mod free_region;
mod no_fit_table;
mod pass;
mod scorer;
mod sequence;
mod shared_area;
mod state;
mod trace;

pub use filling::{SheetFilling, first_patterns};
pub use fitting::FittingFunction;
pub use no_fit_table::NoFitTable;
pub use pass::Pass;
pub use sequence::{PassSchedule, PassSequence, run_passes};
pub use state::PassState;
