//! Linear models with binary variables: how they are stated, written as LP files and relaxed. microlp does the simplex.
//!
//! microlp's own branch and bound has no priorities, lazy rows, threads or pauses, so the search over these
//! relaxations is ours: `solvers/exact`.

mod lp_file;
mod model;
mod relaxation;

pub use model::{Model, Row, Sense, Variable};
pub use relaxation::{Failure, Relaxation};
