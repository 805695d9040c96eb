//! The checker on hand-made cases. The stock is 1000 wide, so the contract's tolerance is 0.001.

use crate::common::{at, circle, faults, job, rectangle, solution};
use nestling::FaultKind::{self, Count, Figure, Malformed, Outside, Overlap, Pin, Pose, Zone};
use nestling::{Job, Placement, Solution, Unplaced};
use proptest::prelude::*;
use serde_json::{Value, json};

fn on_sheet(parts: Value) -> Job {
    job(json!({"stock": [{"id": "sheet", "length": 2000, "width": 1000}], "parts": parts}))
}

fn tiles() -> Job {
    on_sheet(json!([{"id": "tile", "quantity": 4, "outline": rectangle(0.0, 0.0, 100.0, 100.0)}]))
}

fn kinds(job: &Job, solution: &Solution) -> Vec<FaultKind> {
    nestling::check(job, solution).faults.iter().map(|fault| fault.kind).collect()
}

#[test]
fn parts_may_touch_and_sink_within_the_tolerance_only() {
    for (x, expected) in [(100.0, vec![]), (99.999, vec![]), (99.998, vec![Overlap]), (50.0, vec![Overlap])] {
        assert_eq!(faults(&tiles(), &[at("tile", 0.0, 0.0), at("tile", x, 0.0)]), expected, "at {x}");
    }
    assert_eq!(faults(&tiles(), &[at("tile", -0.0005, 900.0005)]), []);
    for (x, y) in [(-0.001, 0.0), (0.0, 900.0011), (1900.0011, 0.0), (5000.0, 0.0), (0.0, -500.0)] {
        assert_eq!(faults(&tiles(), &[at("tile", x, y)]), [Outside], "at {x}, {y}");
    }
}

#[test]
fn overlap_without_crossing_edges_is_found() {
    let job = on_sheet(json!([
        {"id": "large", "outline": rectangle(0.0, 0.0, 100.0, 100.0)},
        {"id": "small", "outline": rectangle(0.0, 0.0, 10.0, 10.0)},
        {"id": "disc", "outline": circle(50.0, 50.0, 50.0)},
        {"id": "sliver", "outline": rectangle(0.0, 0.0, 50.0, 0.0001)},
    ]));
    let pairs = [("large", "large", 0.0), ("disc", "disc", 0.0), ("sliver", "sliver", 0.0), ("large", "disc", 0.0)];
    for (one, other, shift) in pairs.into_iter().chain([("large", "small", 40.0), ("large", "sliver", 20.0)]) {
        let (one, other) = (at(one, 0.0, 0.0), at(other, shift, shift));
        assert_eq!(faults(&job, &[one.clone(), other.clone()]), [Overlap], "{one:?} {other:?}");
        assert_eq!(faults(&job, &[other, one]), [Overlap]);
    }
}

#[test]
fn one_lobe_of_a_pinched_part_may_not_lie_in_another() {
    let job = on_sheet(json!([
        {"id": "eight", "outline": [[0, 0], [40, 0], [40, 40], [80, 40], [80, 80], [40, 80], [40, 40], [0, 40]]},
        {"id": "cover", "outline": [[40, 40], [200, 30], [200, 200], [30, 200]]},
    ]));
    assert_eq!(faults(&job, &[at("eight", 0.0, 0.0), at("cover", 0.0, 0.0)]), [Overlap]);
}

#[test]
fn a_sharp_tip_may_poke_as_far_as_erosion_sets_it_back() {
    // The tip's half angle is 1 in 100, so eroding it by 0.0005 shortens it by 0.05.
    let job = on_sheet(json!([
        {"id": "needle", "outline": [[0, -1], [100, 0], [0, 1]]},
        {"id": "wall", "outline": rectangle(0.0, 0.0, 100.0, 100.0)},
    ]));
    assert_eq!(faults(&job, &[at("needle", 0.05, 50.0), at("wall", 100.0, 0.0)]), []);
    assert_eq!(faults(&job, &[at("needle", 0.11, 50.0), at("wall", 100.0, 0.0)]), [Overlap]);
    assert_eq!(faults(&job, &[at("needle", 1900.05, 50.0)]), []);
    assert_eq!(faults(&job, &[at("needle", 1900.11, 50.0)]), [Outside]);
}

#[test]
fn a_disc_fits_a_hole_of_its_size_at_any_angle() {
    let mut job = on_sheet(json!([
        {"id": "ring", "outline": circle(0.0, 0.0, 100.0), "holes": [circle(0.0, 0.0, 60.0)]},
        {"id": "disc", "outline": circle(0.0, 0.0, 60.0), "rotations": "free", "mirror": true},
    ]));
    let layout = |x| [at("ring", 200.0, 200.0), Placement::new("disc", x, 200.0, 33.0, true)];
    assert_eq!(faults(&job, &layout(200.0)), []);
    assert_eq!(faults(&job, &layout(200.001)), []);
    assert_eq!(faults(&job, &layout(200.002)), [Overlap]);
    job.gap = 1.0;
    assert_eq!(faults(&job, &layout(200.0)), [Overlap]);
}

#[test]
fn gap_and_margin_are_separate_and_true_to_arcs() {
    let mut job = on_sheet(json!([{"id": "disc", "outline": circle(0.0, 0.0, 50.0)}]));
    (job.gap, job.margin) = (5.0, 10.0);
    let pair = |apart: f64| [at("disc", 60.0, 60.0), at("disc", 60.0 + 0.6 * apart, 60.0 + 0.8 * apart)];
    assert_eq!(faults(&job, &pair(104.999)), []);
    assert_eq!(faults(&job, &pair(104.998)), [Overlap]);
    assert_eq!(faults(&job, &[at("disc", 59.999, 940.001)]), []);
    assert_eq!(faults(&job, &[at("disc", 60.0, 940.002)]), [Outside]);
    assert_eq!(solution(&job, &[(1, &pair(200.0))]).layouts[0].length, 240.0);
}

#[test]
fn defects_zones_and_a_notched_edge_are_respected() {
    let tile = rectangle(0.0, 0.0, 100.0, 100.0);
    let hide = job(json!({
        "stock": [{"id": "hide", "outline": [[0, 0], [1000, 0], [1000, 500], [500, 500], [500, 1000], [0, 1000]],
                   "holes": [circle(250.0, 50.0, 5.0), rectangle(700.0, -50.0, 200.0, 300.0)],
                   "zones": [{"grade": 2, "outline": rectangle(-50.0, 600.0, 300.0, 300.0)}]}],
        "parts": [{"id": "face", "outline": tile}, {"id": "lining", "outline": tile, "min_grade": 2},
                  {"id": "side", "outline": tile, "min_grade": 3}],
    }));
    let cases = [
        (at("face", 145.0, 0.0), vec![]),
        (at("face", 200.0, 0.0), vec![Outside]),
        (at("face", 750.0, 50.0), vec![Outside]),
        (at("face", 700.0, 700.0), vec![Outside]),
        (at("face", 400.0, 450.0), vec![]),
        (at("face", 0.0, 500.0), vec![]),
        (at("face", 50.0, 700.0), vec![Zone]),
        (at("side", 50.0, 700.0), vec![Zone]),
        (at("lining", 50.0, 700.0), vec![]),
    ];
    for (placement, expected) in cases {
        assert_eq!(faults(&hide, std::slice::from_ref(&placement)), expected, "{placement:?}");
    }
}

#[test]
fn poses_ids_and_numbers_are_judged() {
    let one = |placement| faults(&tiles(), &[placement]);
    assert_eq!(one(Placement::new("tile", 200.0, 200.0, -360.0, false)), []);
    assert_eq!(one(Placement::new("tile", 200.0, 200.0, 90.0, false)), [Pose]);
    assert_eq!(one(Placement::new("tile", 200.0, 200.0, 0.0, true)), [Pose]);
    assert_eq!(one(at("slate", 0.0, 0.0)), [Malformed]);
    assert_eq!(one(at("tile", f64::NAN, 0.0)), [Malformed]);
    assert_eq!(faults(&tiles(), &vec![at("tile", 0.0, 0.0); 20_000]).len(), 100);
}

#[test]
fn counts_and_figures_are_recomputed() {
    let mut job = tiles();
    let pair = [at("tile", 0.0, 0.0), at("tile", 100.0, 0.0)];
    let good = solution(&job, &[(2, &pair)]);
    let figures = nestling::check(&job, &good).figures;
    assert_eq!((figures.placed, figures.sheets, figures.length, figures.density), (4, 2, 200.0, 0.01));
    assert_eq!((figures.cost, figures.value, kinds(&job, &good)), (4e6, 4e4, vec![]));
    assert_eq!(kinds(&job, &solution(&job, &[(3, &pair)])), [Count]);

    let mut short = solution(&job, &[(1, &pair)]);
    assert_eq!(kinds(&job, &short), [Count]);
    short.unplaced.push(Unplaced::new("tile", 2, "no room"));
    assert_eq!(kinds(&job, &short), []);
    (short.density, short.layouts[0].length) = (0.012, 200.02);
    assert_eq!(kinds(&job, &short), [Figure, Figure]);

    job.stock[0].quantity = Some(1);
    assert_eq!(kinds(&job, &good), [Count]);
    job.gap = -1.0;
    assert_eq!(kinds(&job, &good), [FaultKind::Job]);
}

#[test]
fn each_pinned_sheet_needs_a_sheet_of_its_own() {
    let mut job = tiles();
    let [first, second, third] = [0.0, 200.0, 400.0].map(|x| at("tile", x, 0.0));
    job.pinned = vec![nestling::Pin::new("sheet", 0, first.clone()), nestling::Pin::new("sheet", 1, second.clone())];
    let (both, only_first) = ([first.clone(), second.clone()], [first.clone(), third.clone()]);
    assert_eq!(kinds(&job, &solution(&job, &[(2, &both)])), []);
    // The first pinned sheet must give way, since the second can only have the first layout.
    assert_eq!(kinds(&job, &solution(&job, &[(1, &both), (1, &only_first)])), []);
    assert_eq!(kinds(&job, &solution(&job, &[(2, &only_first)])), [Pin]);
    assert_eq!(kinds(&job, &solution(&job, &[(1, &[first, second, third, at("tile", 600.0, 0.0)])])), [Pin]);
}

#[test]
fn a_large_arc_must_pass_as_itself_and_as_chords() {
    // The hollow is 0.04 deep and under 0.1 degrees long, so its one chord fills it.
    let job = on_sheet(json!([
        {"id": "hollow", "outline": [[0, 0], [200, 0], [200, 100, -0.0004], [0, 100]]},
        {"id": "mate", "outline": [[0, 100, 0.0004], [200, 100], [200, 200], [0, 200]]},
        {"id": "tip", "outline": [[100, 100], [150, 150], [50, 150]]},
    ]));
    assert_eq!(faults(&job, &[at("hollow", 0.0, 0.0), at("mate", 0.0, -0.001)]), []);
    assert_eq!(faults(&job, &[at("hollow", 0.0, 0.0), at("tip", 0.0, -0.02)]), [Overlap]);
    assert_eq!(faults(&job, &[at("mate", 0.0, -99.98)]), [Outside]);
}

proptest! {
    #[test]
    fn a_key_fits_its_slot_in_every_pose(degrees in 0.0..360.0, mirrored: bool, bulge in -0.6..0.6_f64) {
        let job = on_sheet(json!([
            {"id": "slot", "rotations": "free", "mirror": true,
             "outline": [[0, 0], [100, 0], [100, 30], [50, 20, bulge], [50, 80], [100, 70], [100, 100], [0, 100]]},
            {"id": "key", "rotations": "free", "mirror": true,
             "outline": [[100, 30], [150, 50], [100, 70], [50, 80, -bulge], [50, 20]]},
        ]));
        let pose = |part, x| Placement::new(part, x, 500.0, degrees, mirrored);
        prop_assert_eq!(faults(&job, &[pose("slot", 500.0), pose("key", 500.0009)]), []);
        prop_assert_eq!(faults(&job, &[pose("slot", 500.0), pose("key", 500.02)]), [Overlap]);
    }
}

#[test]
fn a_hole_across_the_edge_of_a_far_hide_is_no_stray() {
    let far = |points: &[[f64; 2]]| Vec::from_iter(points.iter().map(|[x, y]| [x + 7_813_190.0, y + 46_638_400.0]));
    for shift in (0..50).map(|step| f64::from(step) * 0.0137) {
        let outline = far(&[[45.58, 57.97], [36.03, 76.81], [10.84 + shift, 82.76], [7.13, 57.97], [1.34, 16.72]]);
        let hole = far(&[[7.9, 66.4], [23.6, 66.4], [23.6, 70.32], [7.9, 70.32 + shift]]);
        let stock = json!([{ "id": "hide", "outline": outline, "holes": [hole] }]);
        let parts = json!([{ "id": "tab", "outline": rectangle(0.0, 0.0, 1.0, 1.0) }]);
        let reading = crate::common::read(crate::common::file(json!({ "stock": stock, "parts": parts })));
        assert_eq!(reading.unwrap().notices, [], "{shift}");
    }
}
