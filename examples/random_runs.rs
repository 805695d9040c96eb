//! `random_runs FIRST END`: nests the awkward jobs with these numbers, and prints a line of JSON for each.
//! `scripts/bench/random_runs.py` reads them.

#[path = "../tests/rust/hard_jobs/mod.rs"]
mod hard_jobs;

use std::process::ExitCode;

use hard_jobs::{Case, Outcome};
use serde_json::json;

fn main() -> ExitCode {
    let numbers: Result<Vec<u64>, _> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let Ok(&[first, end]) = numbers.as_deref() else {
        eprintln!("usage: random_runs FIRST END");
        return ExitCode::from(2);
    };
    for number in first..end {
        let case = Case::new(number);
        let (method, options) = (&case.options.method, &case.options);
        let flags = format!("{:?}, seed {}, {:?}", options.budget, options.seed, options.settings);
        // The job goes first, so that it is known even if the run never ends.
        println!("{}", json!({ "number": number, "method": method, "options": flags, "job": case.job }));
        let outcome = match case.run() {
            Outcome::Solved(solution) => json!({ "solution": solution }),
            Outcome::Refused(error) => json!({ "refused": error.to_string() }),
            Outcome::Failed(fault) => json!({ "failed": fault }),
        };
        println!("{outcome}");
    }
    ExitCode::SUCCESS
}
