//! Shapes whose polygons could mislead a proof: cusps, simplified holes, and orientations that look alike.

use nestling::Solution;
use serde_json::{Value, json};

use super::{assert_near, length, nest, roll};
use crate::common::{circle, rectangle};

#[track_caller]
fn assert_allows(solution: &Solution, known_length: f64) {
    let bound = solution.bound_on_grid.or(solution.bound).unwrap();
    assert!(bound <= known_length * (1.0 + 1e-5), "{bound} rules out a layout of {known_length}");
}

#[test]
fn a_part_with_a_cusp_is_not_proven_on_its_box() {
    let horn = json!({ "id": "horn", "outline": [[0, -50, 1], [0, 50], [0, 30, -1]] });
    let block = json!({ "id": "block", "outline": rectangle(0.0, 0.0, 20.0, 50.0) });
    let discs = json!({ "id": "disc", "outline": circle(0.0, 0.0, 15.0), "quantity": 2 });
    let job = roll(100.0, 1.0, json!([horn, block, discs]));
    let known = length(&nest(&job, "auto", 20_000));
    assert!(known < 75.0, "a disc lies within the horn");
    for work in [200, 20_000] {
        assert_allows(&nest(&job, "slice-mip warm=false", work), known);
    }
    assert!(length(&nest(&job, "dotted-board step=5 warm=false", 200_000)) < 90.0);
}

#[test]
fn a_key_fits_its_hole_whatever_other_holes_there_are() {
    let key = json!([[10, 10], [70, 10], [70.08, 40], [70, 70], [10, 70]]);
    let arched = json!([[10, 10], [70, 10, 0.003], [70, 70], [10, 70]]);
    let job = |hole: &Value| {
        let holes = json!([hole, rectangle(80.0, 80.0, 2.0, 2.0)]);
        let frame = json!({ "id": "frame", "outline": rectangle(0.0, 0.0, 100.0, 100.0), "holes": holes });
        roll(100.0, 0.0, json!([frame, { "id": "key", "outline": key }]))
    };
    assert_near(length(&nest(&job(&key), "slice-mip warm=false", 50_000)), 100.0, "straight");
    for hole in [&key, &arched] {
        assert_allows(&nest(&job(hole), "slice-mip", 50_000), 100.0);
        assert_near(length(&nest(&job(hole), "dotted-board step=10", 50_000)), 100.0, hole);
    }
}

#[test]
fn a_saw_differs_from_its_mirror_image() {
    let hole = json!([[3, 5], [1, 5], [5, 7], [5, 9], [7, 5], [9, 5], [5, 3], [5, 1]]);
    let saw = json!([[2, 0], [4, 0], [0, 2], [0, 4], [-2, 0], [-4, 0], [0, -2], [0, -4]]);
    let frame = json!({ "id": "frame", "outline": rectangle(0.0, 0.0, 10.0, 10.0), "holes": [hole] });
    let job = roll(10.0, 0.0, json!([frame, { "id": "saw", "outline": saw, "mirror": true }]));
    for method in ["slice-mip", "dotted-board step=1"] {
        assert_near(length(&nest(&job, method, 50_000)), 10.0, method);
    }
}

#[test]
fn a_shallow_dent_tells_two_turns_apart() {
    // The tip reaches 0.01 into the dent, if that faces it.
    let tile = json!([[0, 0], [100, 0, -0.0002], [110, 100], [10, 100]]);
    let wedge = json!([[0, 0], [10, 0], [10, 100], [0, 100], [-20, 50]]);
    for rotations in [[0, 180], [180, 0]] {
        let parts =
            json!([{ "id": "tile", "outline": tile, "rotations": rotations }, { "id": "wedge", "outline": wedge }]);
        assert_allows(&nest(&roll(100.0, 0.0, parts), "slice-mip", 50_000), 134.99);
    }
}
