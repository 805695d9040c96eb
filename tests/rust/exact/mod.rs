//! The model-based methods, above all their proofs. Budgets are in work, so results are the same anywhere.

mod containment;
mod dotted_board;
mod jobs;
mod published;
mod runs;
mod shapes;
mod slice_mip;
mod tighten;

use nestling::{Budget, Job, Options, Silent, Solution};

/// `method` may be followed by settings, as in `slice-mip warm=false`.
fn options(method: &str, work: u64) -> Options {
    let (mut options, mut words) = (Options::default(), method.split(' '));
    (options.budget, options.threads) = (Budget::Work(work), Some(1));
    options.method = words.next().unwrap().into();
    options.settings =
        words.map(|word| word.split_once('=').unwrap()).map(|(key, value)| (key.into(), value.into())).collect();
    options
}

#[track_caller]
fn nest(job: &Job, method: &str, work: u64) -> Solution {
    let solution = nestling::nest(job, &options(method, work), &mut Silent).unwrap();
    let faults = nestling::check(job, &solution).faults;
    assert!(faults.is_empty(), "{method}: {faults:?}");
    solution
}

fn length(solution: &Solution) -> f64 {
    solution.layouts[0].length
}

#[track_caller]
fn assert_near(found: f64, expected: f64, what: impl std::fmt::Debug) {
    assert!((found - expected).abs() <= 5e-5 * expected.abs(), "{what:?}: {found} should be {expected}");
}
