//! The method `circles`.

mod brute_force;
mod jobs;
mod proofs;
mod runs;

use nestling::{Job, Solution};

use super::{Recorder, length, nest, nest_with, options, roll};

fn fixture(name: &str) -> Job {
    let path = format!("{}/tests/fixtures/circles/{name}.json", env!("CARGO_MANIFEST_DIR"));
    crate::common::read(std::fs::read(path).unwrap()).unwrap().job
}

/// The solution is proven to 1 %, and `shortest` lies between its bound and its length.
#[track_caller]
fn assert_proves(solution: &Solution, shortest: f64) {
    let (bound, length) = (solution.bound.unwrap(), length(solution));
    assert!(solution.optimal && bound >= 0.99 * length, "{bound} does not prove {length}");
    assert!(bound <= shortest * 1.00001 && shortest <= length * 1.00001, "{shortest} is not from {bound} to {length}");
}
