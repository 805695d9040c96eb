//! What makes `hole-first` itself.

use nestling::geometry::polygon::signed_area;
use serde_json::json;

use super::{frames, nest, nest_traced, options, tile, workshop};
use crate::common::{job, rectangle};

const WORK: u64 = 10_000_000;

#[test]
fn the_smallest_hole_is_filled_before_any_rule_applies() {
    let place = |holes| tile(&nest(&frames(), &format!("hole-first rule=bl holes={holes}"), WORK));
    assert_eq!(place("first"), (22.0, 2.0));
    assert_eq!([place("equal"), place("never")], [(0.0, 10.0); 2]);
}

#[test]
fn steps_show_the_holes_as_measured() {
    let (_, steps) = nest_traced(&frames(), &options("hole-first rule=ml", WORK));
    assert_eq!(steps.iter().map(|step| step.action).collect::<Vec<_>>(), ["place", "place", "fill"]);
    let holes: Vec<_> =
        steps[2].regions.iter().map(|hole| (hole.label.as_str(), signed_area(&hole.contours[0]).round())).collect();
    assert_eq!(holes, [("chosen hole", 16.0), ("hole", 36.0)]);
    assert_eq!(steps[2].placed.len(), 2);
    assert!((steps[2].candidates[0].score - 25.0).abs() < 1e-9);
}

#[test]
fn a_void_between_parts_and_the_edge_is_a_hole() {
    let parts = json!([
        { "id": "arch", "outline": [[0, 0], [5, 0], [5, 4], [9, 4], [9, 0], [14, 0], [14, 8], [0, 8]] },
        { "id": "tile", "outline": rectangle(0.0, 0.0, 3.0, 3.0) },
    ]);
    let job = job(json!({ "stock": [{ "id": "roll", "width": 12 }], "parts": parts }));
    assert_eq!(tile(&nest(&job, "hole-first rule=bl", WORK)), (5.0, 0.0));
}

#[test]
fn each_rule_makes_its_own_choice() {
    // Above the block only the lying tile fits. It starts at 0 and ends at 12; upright it starts at 8 and ends at 10.
    let parts = json!([
        { "id": "block", "outline": rectangle(0.0, 0.0, 8.0, 10.0) },
        { "id": "tile", "rotations": [0, 90], "outline": rectangle(0.0, 0.0, 12.0, 2.0) },
    ]);
    let job = job(json!({ "stock": [{ "id": "roll", "width": 13 }], "parts": parts }));
    let choice = |rule| {
        let best = nest_traced(&job, &options(&format!("hole-first rule={rule}"), WORK)).1[1].candidates[0].clone();
        (best.placement.rotation, (best.score * 1e6).round() / 1e6)
    };
    assert_eq!(choice("bl"), (0.0, 0.0));
    assert_eq!(choice("ml"), (90.0, 10.0));
    // Upright, the hull is 10 by 12 less a triangle of 8 by 2; the parts cover 104 of its 112.
    assert_eq!(choice("mu"), (90.0, 0.928571));
}

#[test]
fn filling_holes_pays_and_the_best_rule_is_kept() {
    let density = |method: &str| nest(&workshop(), method, WORK).density;
    let by_rule = ["bl", "ml", "mu"].map(|rule| density(&format!("hole-first rule={rule}")));
    assert_eq!(density("hole-first"), by_rule.into_iter().fold(0.0, f64::max));
    assert!(by_rule[0] > density("hole-first rule=bl holes=never") + 0.02);
    assert!(by_rule.iter().zip([0.71, 0.71, 0.35]).all(|(density, floor)| *density > floor), "{by_rule:?}");
}
