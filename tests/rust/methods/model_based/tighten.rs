//! `tighten` on layouts with known slack.

use nestling::{Job, Placement, Silent, Solution};
use serde_json::json;

use super::jobs::{Family, small};
use super::{assert_near, length, nest, options};
use crate::common::{self, assert_says, at, circle, job, rectangle};

#[track_caller]
fn tightened(job: &Job, start: &Solution) -> Solution {
    let solution = nestling::tighten(job, start, &options("auto", 10_000_000), &mut Silent).unwrap();
    assert_eq!(nestling::check(job, &solution).faults, []);
    solution
}

fn loose(job: &Job, placements: &[Placement]) -> Solution {
    common::solution(job, &[(1, placements)])
}

#[test]
fn parts_slide_along_each_other() {
    let parts = json!([{ "id": "wedge", "quantity": 2, "rotations": [0, 180], "outline": [[0, 0], [10, 0], [0, 10]] }]);
    let job = job(json!({ "stock": [{ "id": "roll", "width": 12 }], "parts": parts }));
    let start = loose(&job, &[Placement::new("wedge", 25.0, 10.0, 180.0, false), at("wedge", 3.0, 2.0)]);
    assert_near(length(&tightened(&job, &start)), 10.0, "a square");
}

#[test]
fn a_long_row_closes_up_with_its_gap_and_margin() {
    let parts = json!([{ "id": "tile", "quantity": 150, "outline": rectangle(0.0, 0.0, 10.0, 10.0) }]);
    let job = job(json!({ "stock": [{ "id": "roll", "width": 14 }], "gap": 1, "margin": 2, "parts": parts }));
    let row: Vec<_> = (0..150).map(|number| at("tile", 2.0 + 11.1 * f64::from(number), 2.0)).collect();
    assert_near(length(&tightened(&job, &loose(&job, &row))), 1653.0, "a row");
}

#[test]
fn pins_defects_and_edges_stay_in_the_way() {
    let hide = json!({ "id": "hide", "outline": [[0, 0], [100, 0], [100, 30], [20, 30], [20, 9], [0, 9]], "holes": [rectangle(60.0, 0.5, 2.0, 29.0)] });
    let pinned = json!([{ "stock": "hide", "part": "tile", "x": 45, "y": 0 }]);
    let parts = json!([{ "id": "tile", "quantity": 2, "outline": rectangle(0.0, 0.0, 10.0, 10.0) }, { "id": "disc", "outline": circle(0.0, 0.0, 5.0) }]);
    let job = job(json!({ "stock": [hide], "parts": parts, "pinned": pinned }));
    let solution =
        tightened(&job, &loose(&job, &[at("tile", 45.0, 0.0), at("tile", 30.0, 15.0), at("disc", 90.0, 15.0)]));
    let mut lefts: Vec<f64> = solution.layouts[0].placements.iter().map(|one| one.x).collect();
    lefts.sort_by(f64::total_cmp);
    lefts.into_iter().zip([20.0, 45.0, 67.0]).for_each(|(found, expected)| assert_near(found, expected, "x"));
}

#[test]
fn it_never_lengthens_and_gains_on_a_grid_layout() {
    let mut gains = 0;
    for seed in 0..30 {
        let job = small(if seed % 2 == 0 { Family::Polygons } else { Family::Curved }, seed);
        let start = nest(&job, "dotted-board step=1.3 warm=false", 10_000);
        let gain = length(&start) - length(&tightened(&job, &start));
        assert!(gain > -1e-5, "{seed}");
        gains += usize::from(gain > 0.01);
    }
    assert!(gains >= 20, "{gains}");
}

#[test]
fn it_needs_a_valid_layout() {
    let job = small(Family::Rectangles, 1);
    assert_says(nestling::nest(&job, &options("tighten", 10), &mut Silent).unwrap_err(), &["start", "no layout"]);
    let mut outside = nest(&job, "auto", 100);
    outside.layouts[0].placements.iter_mut().for_each(|one| one.y -= 100.0);
    assert_says(nestling::tighten(&job, &outside, &options("auto", 10), &mut Silent).unwrap_err(), &["not valid"]);
}
