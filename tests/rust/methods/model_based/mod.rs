//! The model-based methods, above all their proofs.

mod containment;
mod dotted_board;
mod jobs;
mod published;
mod runs;
mod shapes;
mod slice_mip;
mod tighten;

use super::{Recorder, length, nest, nest_traced, options, roll};

#[track_caller]
fn assert_near(found: f64, expected: f64, what: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= 5e-5 * expected.abs(), "{what:?}: {found} should be {expected}");
}
