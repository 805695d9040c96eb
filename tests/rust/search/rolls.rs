//! The goal `length`.

use nestling::{Job, Rotations, Silent};
use serde_json::{Value, json};

use super::{assert_near, nest, options};
use crate::common::{circle, job, read, rectangle, shared_job, shared_jobs};

fn on_roll(width: f64, parts: Value) -> Job {
    job(json!({ "stock": [{ "id": "roll", "width": width }], "parts": parts }))
}

pub fn shapes() -> Job {
    read(include_bytes!("../../fixtures/nestlib-appendix-example.txt").as_slice()).unwrap().job
}

/// A smooth outline of many corners, different for each `seed`.
pub fn pebble(seed: u32, corners: u32) -> Value {
    let seed = f64::from(seed);
    let corner = |index| {
        let angle = std::f64::consts::TAU * f64::from(index) / f64::from(corners);
        let radius = (30.0 + 8.0 * libm::sin(seed))
            * (1.0 + 0.25 * libm::cos(2.0 * angle + seed) + 0.12 * libm::cos(3.0 * angle - 2.0 * seed));
        json!([radius * libm::cos(angle), radius * libm::sin(angle)])
    };
    (0..corners).map(corner).collect()
}

pub fn pebbles(part_types: u32, copies: u32, corners: u32) -> Value {
    let part = |number| json!({ "id": format!("p{number}"), "quantity": copies, "rotations": [0, 90, 180, 270], "outline": pebble(number, corners) });
    (0..part_types).map(part).collect()
}

#[test]
fn the_search_reaches_its_floor_on_the_appendix_example() {
    let (first, searched) = (nest(&shapes(), 0).1.density, nest(&shapes(), 150_000).1.density);
    assert!(first > 0.55 && searched > 0.73, "{first} then {searched}");
}

#[test]
fn a_long_search_reaches_its_floor_with_the_same_layout_on_any_threads() {
    let (alone, figures) = nest(&shapes(), 1_000_000);
    assert!(figures.density > 0.75, "{}", figures.density);
    let mut options = options(1_000_000);
    options.threads = Some(2);
    assert_eq!(alone.layouts, nestling::nest(&shapes(), &options, &mut Silent).unwrap().layouts);
}

#[test]
#[ignore = "needs ../shared"]
fn the_classic_jobs_reach_their_floor() {
    let densities: Vec<f64> = shared_jobs("classic").map(|job| nest(&job, 200_000).1.density).collect();
    let mean = densities.iter().sum::<f64>() / densities.len() as f64;
    assert!(mean > 0.832, "{mean}");
}

#[test]
fn a_jigsaw_is_put_together_and_ends_the_run() {
    let outlines = [
        json!([[0, 0], [47, 0], [38, 31], [0, 44]]),
        json!([[47, 0], [120, 0], [120, 27], [71, 42], [38, 31]]),
        json!([[0, 44], [38, 31], [52, 66], [23, 100], [0, 100]]),
        json!([[38, 31], [71, 42], [85, 73], [52, 66]]),
        json!([[71, 42], [120, 27], [120, 81], [85, 73]]),
        json!([[23, 100], [52, 66], [85, 73], [77, 100]]),
        json!([[77, 100], [85, 73], [120, 81], [120, 100]]),
    ];
    let parts =
        outlines.iter().enumerate().map(|(index, outline)| json!({ "id": index.to_string(), "outline": outline }));
    let (solution, figures) = nest(&on_roll(100.0, parts.collect()), 2_000_000);
    assert_near(figures.length, 120.0);
    assert!(solution.optimal && solution.work < 500_000, "{}", solution.work);
    assert_near(solution.bound.unwrap(), 120.0);
}

#[test]
#[ignore = "needs ../shared"]
fn a_jigsaw_that_takes_successive_halving_ends_the_run_too() {
    let (job, mut options) = (shared_job("exact/dighe1"), options(3_000_000));
    for seed in 100..106 {
        options.seed = seed;
        let solution = nestling::nest(&job, &options, &mut Silent).unwrap();
        assert!(solution.optimal && solution.work < 400_000, "seed {seed}: {}", solution.work);
    }
}

#[test]
fn a_layout_above_its_bound_is_not_called_optimal() {
    let (solution, figures) =
        nest(&on_roll(25.0, json!([{ "id": "disc", "quantity": 3, "outline": circle(0.0, 0.0, 10.0) }])), 20_000);
    assert_near(solution.bound.unwrap(), 3.0 * std::f64::consts::PI * 100.0 / 25.0);
    assert!(!solution.optimal);
    // Discs in a zigzag are 20 apart, 5 of it across the roll.
    let best = 20.0 + 2.0 * 375f64.sqrt();
    assert!(figures.length >= best - 1e-4 && figures.length < best * 1.002, "{}", figures.length);
}

#[test]
fn detailed_outlines_reach_their_floor() {
    let density = nest(&on_roll(300.0, pebbles(6, 4, 600)), 100_000).1.density;
    assert!(density > 0.79, "{density}");
}

#[test]
fn free_rotation_beats_quarter_turns_with_angles_of_its_own() {
    let mut job = on_roll(300.0, pebbles(4, 4, 60));
    let turned = nest(&job, 150_000).1.length;
    job.parts.iter_mut().for_each(|part| part.rotations = Rotations::Free);
    let (solution, figures) = nest(&job, 150_000);
    assert!(figures.length < 0.99 * turned, "{} against {turned}", figures.length);
    let mut angles: Vec<i64> =
        solution.layouts[0].placements.iter().map(|at| (at.rotation * 1e3) as i64 % 45_000).collect();
    angles.sort_unstable();
    angles.dedup();
    // Pieces of one kind that lie against a wall share an angle.
    assert!(angles.len() > 9, "each piece turns by itself: {angles:?}");
}

#[test]
fn a_long_order_is_nested_in_sections() {
    let mut job = on_roll(300.0, pebbles(7, 151, 14));
    job.gap = 2.0;
    let (first, searched) = (nest(&job, 0).1, nest(&job, 100_000).1);
    assert_eq!((first.placed, searched.placed), (1057, 1057));
    assert!(searched.density > 0.758, "{}", searched.density);
}

#[test]
fn many_copies_of_one_part_form_a_lattice() {
    let wedge =
        json!([{ "id": "wedge", "quantity": 400, "rotations": [0, 180], "outline": [[0, 0], [30, 0], [0, 20]] }]);
    let (solution, figures) = nest(&on_roll(200.0, wedge), 50_000);
    assert_near(figures.length, 600.0);
    assert!(solution.optimal);
}

#[test]
fn the_search_packs_around_pins_and_keeps_off_zones() {
    let job = job(json!({
        "stock": [{ "id": "roll", "width": 20, "zones": [{ "grade": 1, "outline": rectangle(0.0, 0.0, 10.0, 10.0) }] }],
        "parts": [{ "id": "tile", "quantity": 7, "outline": rectangle(0.0, 0.0, 10.0, 10.0) }],
        "pinned": [{ "stock": "roll", "part": "tile", "x": 20, "y": 10 }],
    }));
    let (solution, figures) = nest(&job, 500_000);
    assert_near(figures.length, 40.0);
    assert!(solution.layouts[0].placements.iter().any(|at| (at.x, at.y) == (20.0, 10.0)));
}
