//! What a caller sees of a run: progress, steps, stopping and repeatability.

use nestling::{Budget, Silent};
use serde_json::json;

use super::{Recorder, fixture, length, nest, nest_with, options};
use crate::common;

#[test]
fn a_work_budget_gives_the_same_result_on_any_threads() {
    for (name, mode) in [("three-brackets", "both"), ("hook-and-dart", "global")] {
        let results = [1, 2, 3].map(|threads| {
            let mut options = options(&format!("circles warm=false mode={mode}"), 150_000);
            options.threads = Some(threads);
            let solution = nestling::nest(&fixture(name), &options, &mut Silent).unwrap();
            (solution.layouts, solution.bound, solution.nodes, solution.details)
        });
        assert!(results.iter().all(|result| *result == results[0]), "{name}");
    }
}

#[test]
fn no_budget_and_an_early_stop_still_give_every_part_a_place() {
    let job = fixture("three-curves");
    for warm in ["true", "false"] {
        let stops = [1, 5, 40].map(|polls| (Budget::Work(u64::MAX / 2), Some(polls)));
        for (budget, most_polls) in [(Budget::Work(0), None), (Budget::Time(0.0), None)].into_iter().chain(stops) {
            let mut options = options(&format!("circles warm={warm}"), 0);
            options.budget = budget;
            let solution = nest_with(&job, &options, &mut Recorder { most_polls, ..Recorder::default() });
            assert!(solution.unplaced.is_empty() && !solution.optimal);
        }
    }
}

#[test]
fn a_given_start_is_never_made_worse() {
    let job = fixture("three-brackets");
    let start = nest(&job, "circles mode=local", 80_000);
    let mut options = options("circles warm=false", 3_000);
    options.start = Some(start.clone());
    assert!(length(&nestling::nest(&job, &options, &mut Silent).unwrap()) <= length(&start));
}

#[test]
fn the_bound_only_rises_and_the_steps_tell_how() {
    let (job, mut recorder) = (fixture("hook-and-dart"), Recorder::default());
    let options = options("circles warm=false mode=global", 1_000_000);
    let solution = nestling::nest(&job, &options, &mut recorder).unwrap();
    assert_eq!(solution.layouts, nestling::nest(&job, &options, &mut Silent).unwrap().layouts);
    assert!(recorder.proofs.len() > 5);
    assert!(recorder.proofs.windows(2).all(|two| two[0].bound <= two[1].bound && two[0].nodes <= two[1].nodes));
    for action in ["inscribe", "relax", "branch", "prune", "add", "layout", "bound"] {
        assert!(recorder.steps.iter().any(|step| step.action == action), "no step is {action}");
    }
    for step in &recorder.steps {
        assert_eq!(step.circles.iter().any(|circle| circle.added), ["inscribe", "add"].contains(&step.action));
        assert!(step.text.ends_with('.') && step.placed.len() == 2, "{step:?}");
    }
}

#[test]
fn the_first_circles_of_a_triangle_are_its_incircle_then_one_in_its_sharpest_corner() {
    let wedge = json!({ "id": "wedge", "outline": [[0, 0], [4, 0], [0, 3]] });
    let job = common::job(json!({ "stock": [{ "id": "roll", "width": 3 }], "parts": [wedge] }));
    let mut recorder = Recorder::default();
    nestling::nest(&job, &options("circles warm=false", 10_000), &mut recorder).unwrap();
    let circles = &recorder.steps[1].circles;
    let sine = 0.1f64.sqrt();
    assert!(
        (circles[0].x - 1.0).abs() + (circles[0].y - 1.0).abs() < 0.05 && (0.99..=1.0).contains(&circles[0].radius)
    );
    assert!((circles[1].radius - (1.0 - sine) / (1.0 + sine)).abs() < 0.02 && circles[1].x > 2.0, "{circles:?}");
}
