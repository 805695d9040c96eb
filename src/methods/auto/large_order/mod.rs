//! Orders of many different parts: best-fit construction, improved by rollouts and by ruin and recreate.
//!
//! The overlap search would spend such an order's budget on penetration maps, one for each pair of orientations. What
//! the order has instead is choice: among many parts, one nearly fits each pocket.

mod phases;
mod ruin_and_recreate;

pub use phases::LargeOrder;
