//! What the checker, the pins and the editor take for a block.

use nestling::editor::{Editor, PlacementIndex, RoomStatus};
use nestling::{FaultKind, InputFile, JobSettings, Options, Pin, Placement, Silent, Units};
use serde_json::json;

use super::{block, sharing, tiles};
use crate::common::{assert_says, at, circle, faults, file, read, rectangle, solution};

const OVERLAP: [FaultKind; 1] = [FaultKind::Overlap];

#[test]
fn two_parts_join_at_exactly_the_kerf_along_ten_millimetres() {
    let beside = |x: f64, y: f64| faults(&tiles(2, json!({})), &[at("tile", 0., 0.), at("tile", x, y)]);
    for (x, y) in [(100.5, 0.), (100.5, 40.), (100.5005, 0.), (104., 0.), (90., 50.5)] {
        assert_eq!(beside(x, y), [], "{x} {y}");
    }
    for (x, y) in [(100.49, 0.), (100.51, 0.), (103.9, 0.), (100.5, 40.1), (100.5, 50.5), (99., 0.)] {
        assert_eq!(beside(x, y), OVERLAP, "{x} {y}");
    }
}

#[test]
fn edges_must_be_parallel_whether_or_not_a_part_is_turned_over() {
    let wedge = json!([{"id": "wedge", "rotations": "free", "mirror": true, "outline": [[0, 0], [100, 0], [0, 60]]}]);
    let job = sharing(wedge, json!({}));
    let with = |x, rotation| faults(&job, &[at("wedge", 200., 0.), Placement::new("wedge", x, 0., rotation, true)]);
    assert_eq!(with(199.5, 0.), []);
    assert!(with(199.5, 0.5).contains(&FaultKind::Overlap));
}

#[test]
fn within_a_block_the_kerf_is_the_gap() {
    let (job, [first, second, _, last]) = (tiles(4, json!({})), block());
    assert_eq!(faults(&job, &[first.clone(), second, last.clone()]), []);
    let report = nestling::check(&job, &solution(&job, &[(1, &[first, last])]));
    assert_says(&report.faults[0], &["nearer", "gap of 4", "no shared cuts join them"]);
}

#[test]
fn arcs_around_one_centre_share_a_cut() {
    let ring = json!({"id": "ring", "outline": circle(0., 0., 50.), "holes": [circle(0., 0., 30.5)]});
    let job = sharing(json!([ring, {"id": "disc", "rotations": "free", "outline": circle(0., 0., 30.)}]), json!({}));
    let nested = solution(&job, &[(1, &[at("ring", 60., 60.), Placement::new("disc", 60., 60., 33., false)])]);
    let report = nestling::check(&job, &nested);
    assert!(report.is_valid(), "{:?}", report.faults);
    assert!((report.figures.cut_length_saved.unwrap() - 60.5 * std::f64::consts::PI).abs() < 1e-6);
}

#[test]
fn a_gap_below_the_kerf_counts_as_the_kerf() {
    let beside = |x: f64| faults(&tiles(2, json!({"gap": 0})), &[at("tile", 0., 0.), at("tile", x, 45.)]);
    assert_eq!((beside(100.2), beside(100.5), beside(101.)), (OVERLAP.into(), vec![], vec![]));
}

#[test]
fn a_saw_shares_no_cuts() {
    let job = tiles(4, json!({"stock": [{"id": "board", "length": 1000, "width": 500, "guillotine": true}]}));
    assert!(faults(&job, &block()).contains(&FaultKind::Overlap));
}

#[test]
fn the_saving_counts_every_repeat_in_any_units() {
    let job = tiles(12, json!({}));
    let mut nested = solution(&job, &[(3, &block())]);
    assert_eq!(nestling::check(&job, &nested).figures.cut_length_saved, Some(900.));
    let saving = nestling::cut_saving(&job, &nested).unwrap();
    assert_eq!((saving.length, saving.share), (900., 0.25));

    nested.layouts[0].placements.iter_mut().for_each(|one| (one.x, one.y) = (one.x / 25.4, one.y / 25.4));
    let saving = nestling::cut_saving(&job.in_units(Units::Inches), &nested).unwrap();
    assert!((saving.length - 900. / 25.4).abs() < 1e-9);
}

#[test]
fn pins_must_form_their_block_by_themselves() {
    let (mut job, [first, second, _, last]) = (tiles(4, json!({})), block());
    let mut options = Options::default();
    (options.budget, options.threads) = (nestling::Budget::Work(0), Some(1));
    job.pinned = [first, last].map(|placement| Pin::new("sheet", 0, placement)).into();
    assert_says(nestling::nest(&job, &options, &mut Silent).unwrap_err(), &["pinned[0] and pinned[1]", "also pin"]);
    job.pinned.push(Pin::new("sheet", 0, second));
    assert!(nestling::check(&job, &nestling::nest(&job, &options, &mut Silent).unwrap()).is_valid());
}

#[test]
fn a_drag_leaves_no_parts_too_near_that_only_the_dragged_one_had_joined() {
    let (job, [first, second, _, last]) = (tiles(3, json!({})), block());
    let mut editor = Editor::new(&job).unwrap();
    editor
        .grab(solution(&job, &[(1, &[first, second, last])]), PlacementIndex { layout: 0, index: 1 }, Vec::new())
        .unwrap();
    assert!((0..1000).any(|_| editor.drag(0, &at("tile", 600., 300.)).unwrap().room == RoomStatus::Found));
    let result = editor.release().unwrap();
    assert_eq!((result.faults, &result.solution.layouts[0].placements[1]), (vec![], &at("tile", 600., 300.)));
}

#[test]
fn the_kerf_is_more_than_nothing_and_survives_a_merge() {
    let order = |id: &str, kerf: f64| {
        file(json!({"common_line": kerf, "parts": [{"id": id, "outline": rectangle(0., 0., 9., 9.)}]}))
    };
    for kerf in [0., -1., 1e10] {
        assert_says(read(order("tile", kerf)).unwrap_err(), &["common_line"]);
    }
    let files = [InputFile::new("one.json", order("tile", 0.2)), InputFile::new("other.json", order("slab", 0.3))];
    let reading = nestling::read(&files, &JobSettings::default()).unwrap();
    assert_eq!(reading.job.common_line, Some(0.3));
    assert!(reading.notices.iter().any(|notice| notice.message.contains("common_line")));
}

#[test]
fn a_spike_joins_no_parts() {
    let flag = json!([[0, 0], [40, 0], [40, 20], [40, 60], [40, 20], [0, 20]]);
    let parts = json!([{ "id": "flag", "outline": flag }, { "id": "tile", "outline": crate::common::rectangle(0.0, 0.0, 30.0, 30.0) }]);
    let stock = json!([{ "id": "sheet", "length": 200, "width": 100 }]);
    let job = crate::common::job(json!({ "gap": 4, "common_line": 1, "stock": stock, "parts": parts }));
    let beside = |x| crate::common::faults(&job, &[at("flag", 0.0, 0.0), at("tile", x, 30.0)]).len();
    assert_eq!([41.0, 44.0].map(beside), [1, 0]);
}
