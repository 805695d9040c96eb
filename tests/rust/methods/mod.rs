//! The published methods, through the library. Budgets are in work, so results are the same anywhere.

mod circles;
mod model_based;
mod one_pass;
mod raster;

use nestling::{Budget, Job, Observer, Options, Progress, Proof, Silent, Solution, Step};
use serde_json::{Value, json};

/// `method` may be followed by settings, as in `slice-mip warm=false`.
fn options(method: &str, work: u64) -> Options {
    let (mut options, mut words) = (Options::default(), method.split(' '));
    (options.budget, options.threads) = (Budget::Work(work), Some(1));
    options.method = words.next().unwrap().into();
    options.settings =
        words.map(|word| word.split_once('=').unwrap()).map(|(key, value)| (key.into(), value.into())).collect();
    options
}

/// A solution that the checker accepts.
#[track_caller]
fn nest_with(job: &Job, options: &Options, observer: &mut dyn Observer) -> Solution {
    let solution = nestling::nest(job, options, observer).unwrap();
    assert_eq!(nestling::check(job, &solution).faults, [], "{} {:?}", options.method, options.settings);
    solution
}

#[track_caller]
fn nest(job: &Job, method: &str, work: u64) -> Solution {
    nest_with(job, &options(method, work), &mut Silent)
}

#[track_caller]
fn nest_traced(job: &Job, options: &Options) -> (Solution, Vec<Step>) {
    let mut recorder = Recorder::default();
    (nest_with(job, options, &mut recorder), recorder.steps)
}

fn length(solution: &Solution) -> f64 {
    solution.layouts[0].length
}

fn roll(width: f64, gap: f64, parts: Value) -> Job {
    crate::common::job(json!({ "stock": [{ "id": "roll", "width": width }], "gap": gap, "parts": parts }))
}

/// Keeps what it hears, and stops the run at any limit that is set.
#[derive(Default)]
struct Recorder {
    steps: Vec<Step>,
    proofs: Vec<Proof>,
    polls: u32,
    ignores_steps: bool,
    most_steps: Option<usize>,
    most_nodes: Option<u64>,
    most_polls: Option<u32>,
}

impl Observer for Recorder {
    fn progress(&mut self, progress: Progress) {
        self.proofs.extend(progress.proof);
    }

    fn wants_steps(&self) -> bool {
        !self.ignores_steps
    }

    fn step(&mut self, step: &Step) {
        self.steps.push(step.clone());
    }

    fn should_stop(&mut self) -> bool {
        self.polls += 1;
        self.most_polls.is_some_and(|most| self.polls >= most)
            || self.most_steps.is_some_and(|most| self.steps.len() >= most)
            || self.proofs.last().zip(self.most_nodes).is_some_and(|(proof, most)| proof.nodes >= most)
    }
}
