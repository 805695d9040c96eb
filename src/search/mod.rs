//! What every method runs in: its budget, its workers, the best solution so far, its trace, and branch and bound.

pub mod branch_and_bound;
mod clock;
mod incumbent;
pub mod linear_branching;
mod lower_bound;
mod method;
mod options;
pub mod rising_bound;
mod run;
mod setting;
mod step;

pub use clock::Clock;
pub use incumbent::{NO_ROOM, NO_ROOM_FOR_GROUP};
pub use lower_bound::{LowerBound, OPTIMAL_GAP, bound_for};
pub(crate) use method::UNFINISHED;
pub use method::{Method, require_equal_copies, require_loose_parts, require_no_match, require_no_saw, require_plain};
pub use options::{Budget, Observer, Options, Progress, Proof, Silent};
pub use run::{LONGEST_SLICE, Random, Run, WorkCounter};
pub use setting::{Setting, SettingValues};
pub use step::{Candidate, Circle, Dots, HAS_STEPS, Link, Region, Step, TreeNode};
