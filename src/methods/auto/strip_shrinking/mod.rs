//! Uses less stock for the same pieces: shortens the last sheet, or the roll, and lets the separator repair it.
//!
//! As in sparrow, exploration takes large steps and retries infeasible layouts after a disruption; compression then
//! takes ever smaller steps from the best. Pieces may move between all the sheets of an attempt, so a sheet that
//! shrinks to nothing is a sheet saved. Bin reselection also tries cheaper sets of sheets outright.

mod bin_reselection;
mod infeasible_pool;
mod phases;
mod policy;
mod ranked_solution;

pub use phases::shrink;
pub use policy::ShrinkTask;
