//! Kerf, leads, tabs, marks, offcuts and time.

use std::f64::consts::PI;

use nestling::CutOperation::{Drill, Engrave, Hole, Offcut, Outline, Slit};
use nestling::geometry::{Edge, Path, Segment};
use nestling::model::{CutContour, DrillPoint, Mark};
use nestling::toolpath::{CutDirection, CutRules, Pace, TabRules};
use nestling::{CutChain, CutMove, CutMoveKind, Job, NoticeCode, Placement, Point, Ring, Units, Vertex};
use serde_json::json;

use super::{count, grid, on_sheet, plan, plasma, try_plan};
use crate::common::{self, assert_says, at, circle, rectangle};

fn plate() -> Job {
    let part = json!({ "id": "plate", "mirror": true, "outline": rectangle(0.0, 0.0, 100.0, 60.0), "holes": [circle(30.0, 30.0, 10.0)] });
    on_sheet(1_000.0, 500.0, json!([part]))
}

/// Positive if it is cut counter-clockwise.
fn area(chain: &CutChain) -> f64 {
    let cuts: Vec<_> = chain.moves.iter().filter(|step| step.kind == CutMoveKind::Cut).collect();
    let starts = cuts.last().into_iter().chain(&cuts).map(|step| step.to);
    Ring(starts.zip(&cuts).map(|(point, step)| Vertex { point, bulge: step.bulge }).collect()).signed_area()
}

#[test]
fn the_kerf_lies_in_the_waste_and_the_part_on_the_chosen_side() {
    for (direction, sign) in [(CutDirection::PartOnRight, 1.0), (CutDirection::PartOnLeft, -1.0)] {
        for placement in [at("plate", 20.0, 20.0), Placement::new("plate", 200.0, 20.0, 0.0, true)] {
            let plan = plan(&plate(), &[placement], &CutRules { direction, ..plasma(2.0) });
            let [hole, outline] = &plan.chains[..] else { panic!("{plan:?}") };
            assert!(
                (area(hole) - sign * PI * 81.0).abs() < 1e-3 && (area(outline) + sign * (6_320.0 + PI)).abs() < 1e-3
            );
            assert_eq!(hole.hole_size.map(f64::round), Some(20.0));
            assert_eq!((count(&plan, CutMoveKind::LeadIn), count(&plan, CutMoveKind::LeadOut)), (2, 1));
            assert_eq!(hole.moves.last().unwrap().kind, CutMoveKind::Cut);
        }
    }
}

#[test]
fn a_job_in_inches_is_planned_in_millimetres() {
    let job = plate().in_units(Units::Inches);
    let figures = try_plan(&job, &[at("plate", 1.0, 1.0)], &plasma(2.0)).unwrap().figures;
    assert!((figures.cut_length - (320.0 + 20.0 * PI)).abs() < 1e-3, "{figures:?}");
}

#[test]
fn leads_shorten_to_fit_and_too_little_room_is_refused() {
    let job =
        on_sheet(400.0, 300.0, json!([{ "id": "tile", "quantity": 9, "outline": rectangle(0.0, 0.0, 30.0, 30.0) }]));
    let tiles = |gap: f64| grid("tile", [3, 3], [30.0 + gap; 2], 10.0);
    let rules = CutRules { least_lead_in: 3.0, ..plasma(2.0) };
    assert_eq!(count(&plan(&job, &tiles(2.5), &plasma(2.0)), CutMoveKind::LeadIn), 9);
    assert_says(try_plan(&job, &tiles(2.5), &rules).unwrap_err(), &["tile", "lead-in of 3 mm", "at least 5 mm"]);
    assert_eq!(count(&plan(&job, &tiles(5.0), &rules), CutMoveKind::LeadIn), 9);
    assert_says(try_plan(&job, &tiles(1.9), &plasma(2.0)).unwrap_err(), &["would bite", "gap of at least 2 mm"]);
}

#[test]
fn a_hole_under_the_kerf_is_left_and_one_of_its_size_is_plunged() {
    let holes = [rectangle(7.25, 7.25, 5.5, 5.5), circle(30.0, 10.0, 3.0)];
    let job =
        on_sheet(200.0, 100.0, json!([{ "id": "bar", "outline": rectangle(0.0, 0.0, 40.0, 20.0), "holes": holes }]));
    let plan = try_plan(&job, &[at("bar", 10.0, 10.0)], &CutRules::new(6.0, 1_000.0)).unwrap();
    assert_eq!(Vec::from_iter(plan.chains.iter().map(|chain| chain.operation)), [Drill, Outline]);
    assert!((plan.chains[0].start - Point::new(40.0, 20.0)).length() < 1e-9);
    assert_eq!(plan.notices[0].code, NoticeCode::HoleLeftUncut);
    assert_says(&plan.notices[0], &["bar", "(10, 10)", "Drill it"]);
}

#[test]
fn tabs_break_a_chain_or_lift_the_tool_and_drawn_ones_take_their_place() {
    let (mut job, placements) = (plate(), [at("plate", 20.0, 20.0)]);
    let rules = CutRules { tabs: Some(TabRules { length: 3.0, spacing: 110.0, least_count: 2 }), ..plasma(2.0) };
    let whole = 320.0 + 20.0 * PI;
    let broken = plan(&job, &placements, &rules);
    assert_eq!((broken.tabs.len(), broken.figures.pierces, count(&broken, CutMoveKind::LeadIn)), (3, 4, 4));
    let lifted = plan(&job, &placements, &CutRules { lifts_over_tabs: true, ..rules.clone() });
    assert_eq!((lifted.figures.pierces, count(&lifted, CutMoveKind::Tab)), (2, 1));
    assert!([broken, lifted].iter().all(|plan| (plan.figures.cut_length - (whole - 15.0)).abs() < 1e-3));

    let tabs = vec![[Point::new(40.0, 0.0), Point::new(41.0, 0.0)]];
    job.parts[0].drawing.contours = vec![CutContour { tabs, ..CutContour::default() }, CutContour::default()];
    let drawn = plan(&job, &placements, &rules);
    assert!(drawn.tabs.len() == 1 && (drawn.tabs[0] - Point::new(60.5, 19.0)).length() < 1e-6, "{:?}", drawn.tabs);
    assert!((drawn.figures.cut_length - (whole - 3.0)).abs() < 1e-3);
}

#[test]
fn marks_come_first_and_an_area_is_hatched() {
    let mut job = plate();
    let line = |y: f64| Path(vec![Segment::line(Point::new(60.0, y), Point::new(90.0, y))]);
    let square = Ring::from_points([[60.0, 30.5], [70.0, 30.5], [70.0, 40.5], [60.0, 40.5]].map(Point::from));
    job.parts[0].drawing.marks = vec![
        Mark { path: line(10.0), cut: true, ..Mark::default() },
        Mark { path: line(20.0), ..Mark::default() },
        Mark { path: Path::from(&square), filled: true, ..Mark::default() },
    ];
    job.parts[0].drawing.points = vec![DrillPoint { position: Point::new(80.0, 50.0), ..DrillPoint::default() }];
    let engrave = Some(Pace { feed: 6_000.0, passes: 1, pierce_seconds: 0.0 });
    let rules = CutRules { engrave, drill_seconds: Some(1.0), hatch_spacing: Some(1.0), ..plasma(2.0) };
    let plan = plan(&job, &grid("plate", [2, 1], [120.0; 2], 20.0), &rules);
    let mut operations: Vec<_> = plan.chains.iter().map(|chain| chain.operation).collect();
    operations.dedup();
    assert_eq!(operations[..4], [Engrave, Drill, Slit, Hole]);
    assert!((plan.figures.engrave_length - 2.0 * (30.0 + 40.0 + 100.0)).abs() < 1e-6, "{:?}", plan.figures);
}

#[test]
fn the_last_cut_frees_an_offcut_that_begins_a_gap_past_the_parts() {
    let mut job = on_sheet(1_000.0, 500.0, json!([{ "id": "bar", "outline": rectangle(0.0, 0.0, 200.0, 480.0) }]));
    job.gap = 10.0;
    let placements = [at("bar", 10.0, 10.0)];
    let rules = CutRules { least_offcut: Some([100.0, 100.0]), ..plasma(2.0) };
    let last = plan(&job, &placements, &rules).chains.pop().unwrap();
    assert_eq!((last.operation, last.moves.len()), (Offcut, 1));
    assert!(
        (last.start - Point::new(219.0, 0.0)).length() + (last.end() - Point::new(219.0, 500.0)).length() < 0.01,
        "{last:?}"
    );

    let roll = common::job(json!({
        "gap": 10, "stock": [{ "id": "roll", "width": 500 }],
        "parts": [{ "id": "bar", "outline": rectangle(0.0, 0.0, 200.0, 480.0) }],
    }));
    let across = try_plan(&roll, &placements, &rules).unwrap().chains.pop().unwrap();
    assert!((across.start - last.start).length() + (across.end() - last.end()).length() < 0.01, "{across:?}");
}

#[test]
fn the_time_adds_feeds_passes_pierces_and_travel() {
    let cut = Pace { feed: 600.0, passes: 2, pierce_seconds: 1.5 };
    let rules = CutRules { cut, small_holes: Some((32.0, 0.5)), rapid_feed: 6_000.0, ..CutRules::new(2.0, 600.0) };
    let figures = plan(&plate(), &[at("plate", 20.0, 20.0)], &rules).figures;
    let seconds = 2.0 * ((320.0 + 2.0 * PI) / 10.0 + 18.0 * PI / 5.0) + 3.0 + figures.travel_length / 100.0;
    assert!((figures.seconds - seconds).abs() < 1e-3, "{figures:?}");
    let slowed =
        try_plan(&plate(), &[at("plate", 20.0, 20.0)], &CutRules { acceleration: Some(50.0), ..rules }).unwrap();
    assert!(slowed.figures.seconds > seconds + 0.5);
}

#[test]
fn slots_just_as_wide_as_the_tool_are_cut() {
    let outline = json!([[0, 0], [60, 0], [60, 40], [33, 40], [33, 25], [30, 25], [30, 40], [0, 40]]);
    let job = on_sheet(
        200.0,
        100.0,
        json!([{ "id": "comb", "outline": outline, "holes": [rectangle(10.0, 10.0, 30.0, 3.0)] }]),
    );
    let plan = plan(&job, &[at("comb", 10.0, 10.0)], &CutRules::new(3.0, 1_000.0));
    assert_eq!((plan.chains.len(), plan.notices.len()), (2, 0));
}

#[test]
fn a_cut_that_would_take_away_a_tabs_hold_leaves_it_too() {
    let mut job = on_sheet(
        400.0,
        300.0,
        json!([
            { "id": "held", "outline": rectangle(0.0, 0.0, 30.0, 30.0) }, { "id": "next", "outline": rectangle(0.0, 0.0, 30.0, 30.0) },
        ]),
    );
    let tabs = vec![[Point::new(30.0, 10.0), Point::new(30.0, 13.0)]];
    job.parts[0].drawing.contours = vec![CutContour { tabs, ..CutContour::default() }];
    let rules = CutRules { lifts_over_tabs: true, ..CutRules::new(4.0, 1_000.0) };
    for (gap, lifts) in [(6.0, 2), (12.0, 1)] {
        let plan = plan(&job, &[at("held", 10.0, 10.0), at("next", 40.0 + gap, 10.0)], &rules);
        assert_eq!(count(&plan, CutMoveKind::Tab), lifts);
    }
}

#[test]
fn a_curved_lead_in_keeps_clear_of_a_step_in_its_own_outline() {
    // Wherever the cut begins on these battlements, a low wall stands just behind it.
    for pitch in [9.0, 9.5, 10.0, 10.5, 11.0, 11.5, 12.0, 13.0] {
        let side = |turn: u32| {
            let tooth = move |x: f64| [(x, -40.0), (x + 2.0, -40.0), (x + 2.0, -37.5), (x + pitch, -37.5)];
            let points = (0..6).flat_map(move |number| tooth(f64::from(number) * pitch - 39.0));
            points.map(move |point| (0..turn).fold(point, |(x, y), _| (-y, x)))
        };
        let outline: Vec<_> = (0..4).flat_map(side).collect();
        let job = on_sheet(300.0, 300.0, json!([{ "id": "fort", "rotations": "free", "outline": outline }]));
        for degrees in [0.0, 20.0, 45.0, 70.0] {
            let plan = try_plan(&job, &[Placement::new("fort", 150.0, 150.0, degrees, false)], &plasma(1.5)).unwrap();
            let chain = &plan.chains[0];
            let mut start = chain.start;
            let edge = |step: &CutMove| Edge {
                start: std::mem::replace(&mut start, step.to),
                end: step.to,
                bulge: step.bulge,
            };
            let edges: Vec<Edge> = chain.moves.iter().map(edge).collect();
            let lead = chain.moves.iter().take_while(|step| step.kind == CutMoveKind::LeadIn).count();
            let root = edges[lead].start;
            // On a straight edge, the kerfs of the lead and of the cut's end meet within 2.3 kerfs of its root.
            let far =
                edges[lead..].iter().flat_map(|edge| [0.0, 0.5].map(|share| Segment::from(*edge).point_at(share)));
            let mut far = far.filter(|point| (*point - root).length() > 2.5 * 1.5);
            assert!(
                far.all(|point| edges[..lead].iter().all(|edge| edge.distance_to(point) > 1.5)),
                "{pitch}, {degrees}°"
            );
        }
    }
}
