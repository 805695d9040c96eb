//! `random_runs SERIES FIRST END`: nests the random jobs with these numbers, and prints a line of JSON for each.
//! `scripts/bench/random_runs.py` reads them.

#[path = "../tests/rust/hard_jobs/mod.rs"]
mod hard_jobs;

use std::process::ExitCode;

use hard_jobs::{Case, Outcome};
use nestling::Budget;
use serde_json::json;

/// One run in so many has a time in place of its work. The count shares no factor with that of the methods.
const TIMED_EVERY: u64 = 23;
const SECONDS: f64 = 0.02;

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let series = [("awkward", Case::awkward as fn(u64) -> Case), ("orders", Case::order), ("cuts", Case::cut)];
    let series = series.into_iter().find(|(name, _)| words.first().is_some_and(|word| word == name));
    let numbers: Result<Vec<u64>, _> = words.iter().skip(1).map(|word| word.parse()).collect();
    let (Some((_, case_of)), Ok(&[first, end])) = (series, numbers.as_deref()) else {
        eprintln!("usage: random_runs awkward|orders|cuts FIRST END");
        return ExitCode::from(2);
    };
    for number in first..end {
        let mut case = case_of(number);
        let seconds = number.is_multiple_of(TIMED_EVERY).then_some(SECONDS);
        case.options.budget = seconds.map_or(case.options.budget, Budget::Time);
        let Case { job, options, machine, .. } = &case;
        let flags = format!("{:?}, seed {}, {:?}", options.budget, options.seed, options.settings);
        let (machine, uncut) = machine.clone().unzip();
        // The job goes first, so that it is known even if the run never ends.
        let given = json!({
            "number": number, "method": options.method, "options": flags, "seconds": seconds, "job": job,
            "machine": machine, "uncut": uncut,
        });
        println!("{given}");
        let outcome = match case.run() {
            Outcome::Solved(solution, program) => json!({ "solution": solution, "program": program }),
            Outcome::Refused(error) => json!({ "refused": error.to_string() }),
            Outcome::Failed(fault) => json!({ "failed": fault }),
        };
        println!("{outcome}");
    }
    ExitCode::SUCCESS
}
