//! The methods that work on a raster: `tabu` and `hole-first`.

mod bitmap;
mod both;
mod hole_first;
mod tabu;

use nestling::{Budget, Job, Observer, Options, Solution, Step};
use serde_json::json;

#[derive(Default)]
struct Listener(Vec<Step>);

impl Observer for Listener {
    fn wants_steps(&self) -> bool {
        true
    }

    fn step(&mut self, step: &Step) {
        self.0.push(step.clone());
    }
}

fn options(method: &str, work: u64, settings: &[(&str, &str)]) -> Options {
    let mut options = Options::default();
    (options.method, options.budget, options.threads) = (method.into(), Budget::Work(work), Some(1));
    options.settings = settings.iter().map(|(key, value)| (key.to_string(), value.to_string())).collect();
    options
}

fn observed(job: &Job, options: &Options, observer: &mut dyn Observer) -> Solution {
    let solution = nestling::nest(job, options, observer).unwrap();
    assert_eq!(nestling::check(job, &solution).faults, []);
    solution
}

fn nest(job: &Job, options: &Options) -> Solution {
    observed(job, options, &mut nestling::Silent)
}

fn steps(job: &Job, options: &Options) -> (Solution, Vec<Step>) {
    let mut listener = Listener::default();
    (observed(job, options, &mut listener), listener.0)
}

/// Brackets, wedges, rings and tiles on a roll: the job in the manual's pictures.
fn workshop() -> Job {
    crate::common::read(include_str!("../../fixtures/workshop.json")).unwrap().job
}

/// Two frames that leave a strip of the roll free, and a tile that fits the strip and either window.
fn frames() -> Job {
    let frame = |id: &str, length: f64, window: f64| {
        let holes = [crate::common::rectangle(2.0, 2.0, window, window)];
        json!({ "id": id, "outline": crate::common::rectangle(0.0, 0.0, length, 10.0), "holes": holes })
    };
    let tile = json!({ "id": "tile", "outline": crate::common::rectangle(0.0, 0.0, 3.0, 3.0) });
    let parts = [frame("large", 20.0, 6.0), frame("small", 10.0, 4.0), tile];
    crate::common::job(json!({ "stock": [{ "id": "roll", "width": 14 }], "parts": parts }))
}

/// Where the part `tile` lies, to a millionth.
fn tile(solution: &Solution) -> (f64, f64) {
    let tile = solution.layouts[0].placements.iter().find(|placement| placement.part == "tile").unwrap();
    ((tile.x * 1e6).round() / 1e6, (tile.y * 1e6).round() / 1e6)
}
