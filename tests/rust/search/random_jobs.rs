//! Whole runs on random jobs. In a test build every layout that the search offers must pass the checker.

use std::collections::BTreeMap;

use nestling::geometry::{Polygon, Transform};
use nestling::{Goal, Job, Part, Point, Quantity, Ring, Rotations, Stock, StockShape, Zone};
use proptest::prelude::*;

use super::nest;
use super::shapes::{any_polygon, seeded, star};
use crate::hard_jobs::{Case, Outcome, method_names};

fn part() -> impl Strategy<Value = (Polygon, u32, Rotations, bool, f64)> {
    let listed = prop::sample::subsequence(vec![0.0, 90.0, 180.0, 270.0, 33.3], 1..4).prop_map(Rotations::Listed);
    let rotations = prop_oneof![3 => listed, 1 => Just(Rotations::Free)];
    (any_polygon(), 1..6u32, rotations, any::<bool>(), prop_oneof![Just(0.0), -0.03..0.03])
}

fn stock() -> impl Strategy<Value = (StockShape, Goal)> {
    let goal = || prop_oneof![2 => Just(Goal::Sheets), 1 => Just(Goal::Value)];
    let sheet = (20.0..90.0, 20.0..60.0).prop_map(|(length, width)| StockShape::Sheet { length, width });
    let hide = prop::collection::vec(25.0..50.0, 5..30).prop_map(|radii: Vec<f64>| StockShape::Outline {
        outline: Ring::from_points(star(&radii)),
        holes: vec![Ring::from_points(star(&[3.0, 1.0, 2.0, 4.0]))],
    });
    prop_oneof![
        (20.0..60.0).prop_map(|width| (StockShape::Roll { width }, Goal::Length)),
        (sheet, goal()),
        (hide, goal())
    ]
}

fn any_job() -> impl Strategy<Value = Job> {
    let distance = || prop_oneof![Just(0.0), 0.0..3.0];
    let far = prop_oneof![Just(0.0), Just(1e5)];
    (prop::collection::vec(part(), 1..5), stock(), distance(), distance(), any::<bool>(), far).prop_map(
        |(parts, (shape, goal), gap, margin, has_zone, far)| {
            let away = Transform::new(false, 0.0, Point::new(far, -far));
            let ring = |contour: &Vec<Point>| Ring::from_points(contour.iter().copied()).transformed(&away);
            let parts = parts.into_iter().enumerate().map(|(index, (polygon, count, rotations, mirror, bulge))| {
                let mut part = Part::new(index.to_string(), ring(&polygon.outline));
                part.outline.0[0].bulge = bulge;
                part.holes = polygon.holes.iter().map(ring).collect();
                (part.quantity, part.rotations, part.mirror) = (Quantity::Count(count), rotations, mirror);
                part.min_grade = (index % 2 == 0).then_some(1.0);
                part
            });
            let mut stock = Stock::new("stock", shape);
            let zone = Ring::rectangle(6.0, 4.0).transformed(&Transform::new(false, 20.0, Point::new(12.0, 8.0)));
            stock.zones.extend(has_zone.then(|| Zone::new(zone, 1.0)));
            let mut job = Job::new(vec![stock], parts.collect());
            (job.goal, job.gap, job.margin) = (Some(goal), gap, margin);
            job
        },
    )
}

proptest! {
    #![proptest_config(seeded(std::env::var("NESTLING_RANDOM_JOBS").map_or(120, |count| count.parse().unwrap())))]

    #[test]
    fn any_job_gets_a_valid_solution_within_its_bound(job in any_job()) {
        prop_assume!(job.validate().is_ok());
        let (first, _) = nest(&job, 0);
        let (solution, figures) = nest(&job, 4_000);
        prop_assert!(solution.unplaced.iter().all(|unplaced| !unplaced.reason.contains("no room")), "sheets are unlimited");
        // A reported bound never passes its own solution, so the first layout's bound is the one to test.
        if let Some(bound) = first.bound {
            match job.goal() {
                Goal::Length => prop_assert!(figures.length >= bound * (1.0 - 1e-5)),
                Goal::Sheets => prop_assert!(figures.cost >= bound * (1.0 - 1e-9)),
                _ => prop_assert!(figures.value <= bound * (1.0 + 1e-9)),
            }
        }
    }
}

/// How many of the cases each method placed something of. None may fail.
fn solved_by_method(cases: impl Iterator<Item = Case>) -> BTreeMap<String, usize> {
    let (mut solved, mut faults) = (BTreeMap::new(), Vec::new());
    for (number, case) in cases.enumerate() {
        match case.run() {
            Outcome::Solved(solution, program) => {
                assert_eq!(program.is_some(), case.machine.is_some(), "job {number}");
                *solved.entry(solution.method).or_default() += solution.layouts.len().min(1);
            }
            Outcome::Refused(error) => assert!(error.cause.ends_with('.'), "job {number}: {error}"),
            Outcome::Failed(fault) => faults.push(format!("job {number}, {}: {fault}", case.options.method)),
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    solved
}

#[test]
fn an_awkward_job_gets_a_valid_solution_or_a_clear_refusal_from_every_method() {
    const JOBS_PER_METHOD: usize = 50;
    let solved = solved_by_method((0..(JOBS_PER_METHOD * method_names().len()) as u64).map(Case::awkward));
    assert!(method_names().iter().all(|method| solved[*method] > JOBS_PER_METHOD / 2), "{solved:?}");
}

#[test]
fn every_field_of_an_order_mixes_with_every_other() {
    assert!(solved_by_method((0..400).map(Case::order))["auto"] > 200);
}

#[test]
fn rare_cases_from_long_series_pass() {
    let cases = [
        (7798, "a flat corner of a no-fit polygon"),
        (7802, "a twisted needle"),
        (6344, "a group that tighten leaves out"),
        (8268, "a tiny part on a wide plaid"),
        (8633, "a sliver of a zone on sawn stock"),
        (23863, "a spike of a zone on sawn stock"),
        (25141, "a hide whose spike makes it look wider"),
        (55242, "a part so large that the others' areas vanish beside it"),
        (68266, "an extra copy beside the spike of a required one"),
        (69621, "a hole along the outline of a part with islands"),
    ];
    for (number, what) in cases {
        assert!(matches!(Case::order(number).run(), Outcome::Solved(..)), "{what}");
    }
}

#[test]
fn a_random_nest_is_cut_by_any_machine() {
    assert_eq!(solved_by_method((0..100).map(Case::cut))["auto"], 100);
}
