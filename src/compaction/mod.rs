//! Compaction: makes a valid layout shorter by small moves of all its pieces together.

pub mod linear;
pub mod rigid_body;
