//! Measures overlap by penetration depth, and removes it by guided local search.

pub mod cache;
pub mod meeting;
pub mod penetration_map;
pub mod quantised_map;
pub mod separator;
