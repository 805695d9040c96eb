//! The files that the release wrote open whole.

use std::fs;

use nestling::{InputFile, JobSettings, QuoteOutcome};
use serde_json::Value;

use crate::common::{fixture, read, run_command};

fn stored(name: &str) -> InputFile {
    InputFile::new(name, fs::read(fixture(&format!("release/{name}"))).unwrap())
}

/// Later releases may add fields, but lose and change none.
#[track_caller]
fn assert_holds(now: &Value, then: &Value) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().for_each(|(key, value)| assert_holds(&now[key], value))
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).for_each(|(now, then)| assert_holds(now, then));
        }
        _ => assert_eq!(now, then),
    }
}

#[track_caller]
fn assert_whole(written: &str, original: &InputFile) {
    assert_holds(&serde_json::from_str(written).unwrap(), &serde_json::from_slice(&original.bytes).unwrap());
}

#[test]
fn jobs_and_solutions_are_written_back_whole_and_still_pass_the_checker() {
    for (job_file, solution_file) in [("job.json", "solution.json"), ("glass.json", "glass-proof.json")] {
        let (job_file, solution_file) = (stored(job_file), stored(solution_file));
        let job = read(job_file.bytes.clone()).unwrap().job;
        let solution = nestling::read_solution(&solution_file).unwrap();
        assert_whole(&nestling::write_job_json(&job), &job_file);
        assert_whole(&nestling::write_solution_json(&solution), &solution_file);
        assert_eq!(nestling::check(&job, &solution).faults, []);
    }
}

#[test]
fn a_remnant_serves_as_stock() {
    let mut settings = JobSettings::default();
    settings.stock = Some(stored("remnant.json"));
    let job: Value =
        serde_json::from_str(&nestling::write_job_json(&nestling::read(&[stored("job.json")], &settings).unwrap().job))
            .unwrap();
    assert_holds(&job["stock"], &serde_json::from_slice::<Value>(&stored("remnant.json").bytes).unwrap()["stock"]);
}

#[test]
fn an_order_opens_whole_and_its_price_is_still_accepted() {
    let order = nestling::read_order(&stored("order.json")).unwrap();
    let then: Value = serde_json::from_slice(&stored("order.json").bytes).unwrap();
    assert_holds(
        &serde_json::from_str(&nestling::write_quote_json(&QuoteOutcome::Priced(order.quote.unwrap()))).unwrap(),
        &then["quote"],
    );
    let verdict = run_command("verify release/order.json pricing/plate.svg --catalogue pricing/catalogue-v1.json");
    assert_eq!(serde_json::from_str::<Value>(&verdict).unwrap()["valid"], true);
}
