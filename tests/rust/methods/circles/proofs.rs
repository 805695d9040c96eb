//! No bound passes a real layout.
//!
//! A reported bound never passes its own solution, so a fault in the proof can hide behind a good local search.
//! These tests start cold in the global mode, where only the proof can find layouts.

use std::f64::consts::TAU;

use nestling::{Job, Solution, StockShape};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::{brute_force, length, nest};
use crate::common;

const PROOF_ALONE: &str = "circles warm=false mode=global gap=0.003";

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("NESTLING_RANDOM_JOBS").map_or(count, |count| count.parse().unwrap())
}

/// A star-shaped ring away from the origin, which repeats itself `order` times around.
fn star(random: &mut Xoshiro256PlusPlus, order: u32, bulge: f64) -> Value {
    let count = random.random_range(3..9u32).div_ceil(order).max(2);
    let radii: Vec<f64> = (0..count).map(|_| random.random_range(3.0..10.0)).collect();
    let corner = |index: u32| {
        let (angle, radius) = (TAU * f64::from(index) / f64::from(count * order), radii[(index % count) as usize]);
        json!([
            40.0 + radius * angle.cos(),
            radius * angle.sin() - 7.0,
            if index.is_multiple_of(count) { bulge } else { 0.0 }
        ])
    };
    (0..count * order).map(corner).collect()
}

fn part(random: &mut Xoshiro256PlusPlus, id: &str, bulge: f64) -> Value {
    let rotations =
        [json!("free"), json!("free"), json!([0]), json!([0, 180]), json!([0, 90, 180, 270]), json!([-20, 75])];
    let (rotations, order) = (&rotations[random.random_range(0..6u32) as usize], random.random_range(0..5u32).max(1));
    json!({ "id": id, "rotations": rotations, "mirror": random.random_bool(0.5), "outline": star(random, order, bulge) })
}

/// Two or three pieces with copies, arcs, holes, gap, margin and a flaw, each by chance.
fn any_job(seed: u64) -> Job {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut maybe = |most: f64| if random.random_bool(0.35) { random.random_range(0.0..most) } else { 0.0 };
    let (gap, margin, bulge, flaw, hole) = (maybe(2.0), maybe(1.0), maybe(0.3), maybe(2.0), maybe(1.0));
    let mut parts = vec![part(random, "first", bulge), part(random, "second", -bulge / 4.0)];
    parts[0]["quantity"] = json!(random.random_range(1..3));
    if hole > 0.5 {
        let holes = [common::circle(10.5, 10.0, 7.0 + 2.0 * hole)];
        parts[1] = json!({ "id": "frame", "rotations": [0, 90], "outline": common::rectangle(0.0, 0.0, 22.0, 20.0), "holes": holes });
    }
    let zones: Vec<Value> =
        (flaw > 0.1).then(|| json!({ "grade": 1, "outline": common::circle(8.0, 9.0, flaw) })).into_iter().collect();
    let stock = json!({ "id": "roll", "width": random.random_range(23.0..32.0), "zones": zones });
    common::job(json!({ "gap": gap, "margin": margin, "stock": [stock], "parts": parts }))
}

#[track_caller]
fn assert_below(solution: &Solution, real: f64, seed: u64) {
    let bound = solution.bound.unwrap();
    assert!(bound <= real * (1.0 + 1e-6), "seed {seed}: the bound {bound} passes a layout of {real}");
}

#[test]
fn no_bound_passes_brute_force() {
    let mut closed = 0;
    for seed in seeds(30) {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let parts = [part(random, "first", 0.0), part(random, "second", 0.0)];
        let job = common::job(
            json!({ "stock": [{ "id": "roll", "width": random.random_range(20.0..26.0) }], "parts": parts }),
        );
        let solution = nest(&job, PROOF_ALONE, 300_000);
        assert_below(&solution, brute_force::shortest(&job), seed);
        closed += u64::from(solution.optimal);
    }
    assert!(closed * 10 >= seeds(30).end * 9, "only {closed} gaps were closed");
}

#[test]
fn no_bound_passes_auto_or_the_local_mode() {
    let mut closed = 0;
    for seed in seeds(30) {
        let job = any_job(seed);
        let solution = nest(&job, PROOF_ALONE, 300_000);
        assert_below(&solution, length(&nest(&job, "auto", 20_000)), seed);
        assert_below(&solution, length(&nest(&job, "circles mode=local", 40_000)), seed);
        closed += u64::from(solution.optimal);
    }
    assert!(closed * 10 >= seeds(30).end * 7, "only {closed} gaps were closed");
}

/// Here the proof must keep a hair's breadth of room through every halving, with no layout in hand to hide a fault.
#[test]
fn a_sheet_that_just_holds_the_best_layout_is_never_ruled_out() {
    let mut found = 0;
    for seed in seeds(30) {
        let mut job = any_job(1000 + seed);
        let best = length(&nest(&job, "circles mode=local", 60_000));
        job.stock[0].shape = StockShape::Sheet { length: best * 1.0005, width: job.stock[0].width() };
        let solution = nest(&job, PROOF_ALONE, 300_000);
        let bound = solution.details["length_bound"];
        assert!(bound <= best * (1.0 + 1e-6), "seed {seed}: the bound {bound} passes a layout of {best}");
        found += u64::from(solution.details.contains_key("length_gap"));
    }
    assert!(found * 10 >= seeds(30).end * 7, "only {found} layouts were found");
}
