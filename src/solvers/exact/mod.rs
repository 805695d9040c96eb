//! What the model-based methods share.

pub mod tree;
