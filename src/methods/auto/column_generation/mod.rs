//! Large orders as repeated cutting patterns, by column generation (Gilmore and Gomory, 1961).
//!
//! The master problem, a linear programme over the patterns found so far, gives each part type a dual price. Pricing
//! looks for sheets whose profit at those prices exceeds their cost. An integer programme then chooses the repeats.
//! Departure: pricing is the exchange search, a heuristic, so the master problem's value is no lower bound.

mod master;
mod pricing;

pub use pricing::{MOST_PART_TYPES, generate_columns};
