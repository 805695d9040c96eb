//! Short ways to build jobs and solutions in tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use nestling::check::Checker;
use nestling::{Error, FaultKind, InputFile, Job, JobSettings, Layout, Placement, Reading, Solution};
use serde_json::{Value, json};

pub const JOB: &str = include_str!("../fixtures/job-v1.json");
pub const SOLUTION: &str = include_str!("../fixtures/solution-v1.json");

pub fn read(bytes: impl Into<Vec<u8>>) -> Result<Reading, Error> {
    nestling::read(&[InputFile::new("order", bytes)], &JobSettings::default())
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// What the command line prints, run among the fixtures. It may leave parts unplaced, but not fail.
#[track_caller]
pub fn run_command(line: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nestling"));
    let output = command.args(line.split_whitespace()).current_dir(fixture("")).output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 3)), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Other people's data, beside the checkout. A test that needs it is `#[ignore]`d, so that it shows as skipped.
pub fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name)
}

pub fn shared_job(name: &str) -> Job {
    read(fs::read(shared(&format!("jobs/{name}.json"))).unwrap()).unwrap().job
}

pub fn shared_jobs(folder: &str) -> impl Iterator<Item = Job> {
    let files = fs::read_dir(shared(&format!("jobs/{folder}"))).unwrap();
    files.map(|file| read(fs::read(file.unwrap().path()).unwrap()).unwrap().job)
}

pub fn published_figures() -> Value {
    serde_json::from_slice(&fs::read(shared("jobs/expected.json")).unwrap()).unwrap()
}

/// Adds the version.
pub fn file(mut fields: Value) -> String {
    fields["version"] = json!(1);
    fields.to_string()
}

pub fn job(fields: Value) -> Job {
    read(file(fields)).unwrap().job
}

pub fn rectangle(x: f64, y: f64, length: f64, width: f64) -> Value {
    json!([[x, y], [x + length, y], [x + length, y + width], [x, y + width]])
}

pub fn circle(x: f64, y: f64, radius: f64) -> Value {
    json!([[x - radius, y, 1], [x + radius, y, 1]])
}

pub fn at(part: &str, x: f64, y: f64) -> Placement {
    Placement::new(part, x, y, 0.0, false)
}

/// The faults of one layout's geometry, on the job's first stock.
pub fn faults(job: &Job, placements: &[Placement]) -> Vec<FaultKind> {
    Checker::new(job).check_layout(0, placements).faults.iter().map(|fault| fault.kind).collect()
}

/// Layouts on the job's first stock, each with its repeat, and with true figures.
pub fn solution(job: &Job, layouts: &[(u32, &[Placement])]) -> Solution {
    let checker = Checker::new(job);
    let mut solution = Solution::default();
    for (repeat, placements) in layouts {
        let length = checker.check_layout(0, placements).length;
        solution.layouts.push(Layout::new(&job.stock[0].id, *repeat, length, placements.to_vec()));
    }
    solution.density = checker.check(&solution).figures.density;
    solution
}

#[track_caller]
pub fn assert_says(message: impl ToString, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} should be in: {message}");
}
