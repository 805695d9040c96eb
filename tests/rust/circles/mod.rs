//! The method `circles`. Budgets are in work, so results are the same anywhere.

mod brute_force;
mod jobs;
mod proofs;
mod runs;

use nestling::{Budget, Job, Options, Silent, Solution};

fn fixture(name: &str) -> Job {
    let path = format!("{}/tests/fixtures/circles/{name}.json", env!("CARGO_MANIFEST_DIR"));
    crate::common::read(std::fs::read(path).unwrap()).unwrap().job
}

fn options(work: u64, settings: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    (options.method, options.budget, options.threads) = ("circles".into(), Budget::Work(work), Some(1));
    options.settings = settings.iter().map(|&(key, value)| (key.into(), value.into())).collect();
    options
}

#[track_caller]
fn nest(job: &Job, work: u64, settings: &[(&str, &str)]) -> Solution {
    let solution = nestling::nest(job, &options(work, settings), &mut Silent).unwrap();
    let report = nestling::check(job, &solution);
    assert!(report.is_valid(), "{:?}", report.faults);
    solution
}

fn auto(job: &Job, work: u64) -> Solution {
    let mut options = options(work, &[]);
    options.method = "auto".into();
    nestling::nest(job, &options, &mut Silent).unwrap()
}

fn length(solution: &Solution) -> f64 {
    solution.layouts[0].length
}

/// The solution is proven to 1 %, and `shortest` lies between its bound and its length.
#[track_caller]
fn assert_proves(solution: &Solution, shortest: f64) {
    let (bound, length) = (solution.bound.unwrap(), length(solution));
    assert!(solution.optimal && bound >= 0.99 * length, "{bound} does not prove {length}");
    assert!(bound <= shortest * 1.00001 && shortest <= length * 1.00001, "{shortest} is not from {bound} to {length}");
}
