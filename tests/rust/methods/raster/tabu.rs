//! What makes `tabu` itself.

use nestling::{Candidate, Step};

use super::{frames, nest, nest_traced, options, tile, workshop};

const GREEDY: &str = "tabu starts=0 iterations=0";

fn trace(tenure: &str) -> Vec<Step> {
    let method = format!("tabu starts=0 iterations=100 resolution=1 tenure={tenure}");
    nest_traced(&workshop(), &options(&method, 1_000_000)).1
}

fn is_tabu(candidate: &Candidate) -> bool {
    candidate.refused == Some("tabu")
}

#[test]
fn a_part_goes_into_the_smallest_hole_that_takes_it() {
    assert_eq!(tile(&nest(&frames(), GREEDY, 100_000)), (22.0, 2.0));
}

#[test]
fn a_part_that_has_just_moved_is_refused() {
    let steps = trace("3");
    let ejection = steps.iter().position(|step| step.action == "eject").unwrap();
    let (moved, next) = (&steps[ejection].candidates[0].placement, &steps[ejection + 1]);
    assert_eq!(next.action, "external");
    assert!(is_tabu(next.candidates.iter().find(|candidate| candidate.placement == *moved).unwrap()));
    for step in &steps {
        assert!(step.chosen.is_none_or(|chosen| step.candidates[chosen].refused.is_none()));
        assert!(step.candidates.iter().filter(|candidate| is_tabu(candidate)).count() <= 3);
    }
    assert!(!trace("0").iter().flat_map(|step| &step.candidates).any(is_tabu));
}

#[test]
fn the_most_wasteful_part_that_may_move_is_ejected() {
    let steps: Vec<Step> = trace("10").into_iter().filter(|step| step.action == "waste").collect();
    for step in &steps {
        let free = step.candidates.iter().filter(|candidate| !is_tabu(candidate));
        assert_eq!(step.candidates[step.chosen.unwrap()].score, free.map(|it| it.score).fold(0.0, f64::max));
    }
    assert!(steps.iter().any(|step| step.chosen > Some(0)), "a better move should have been tabu at least once");
}

#[test]
fn compaction_and_diversification_come_at_their_periods() {
    let steps = trace("3");
    let moves_before = |action: &str| -> Vec<usize> {
        let count = |end: usize| steps[..end].iter().filter(|step| step.action == "external").count();
        (0..steps.len()).filter(|&index| steps[index].action == action).map(count).collect()
    };
    assert_eq!(moves_before("compact")[..4], [25, 50, 75, 100]);
    assert_eq!(moves_before("diversify"), [100]);
    for step in steps.iter().filter(|step| step.action == "compact").take(1) {
        let before: f64 = step.placed.iter().map(|placement| placement.x).sum();
        assert!(step.candidates.iter().map(|candidate| candidate.placement.x).sum::<f64>() < before);
    }
}

#[test]
fn every_overlap_test_gives_the_same_search() {
    let layouts = ["words", "list", "perimeter", "matrix"].map(|test| {
        let method = format!("tabu starts=1 iterations=30 resolution=2 overlap={test}");
        nest(&workshop(), &method, 5_000_000).layouts
    });
    assert!(layouts.iter().all(|other| *other == layouts[0]));
}

#[test]
fn the_search_betters_its_greedy_start() {
    let greedy = nest(&workshop(), GREEDY, 400_000).density;
    let searched = nest(&workshop(), "tabu starts=0", 400_000).density;
    assert!(searched > greedy + 0.01 && searched > 0.62, "{greedy} to {searched}");
}

#[test]
#[ignore = "needs ../shared"]
fn trousers_come_within_two_per_cent_of_the_thesis() {
    let job = crate::common::shared_job("classic/trousers");
    let length = nest(&job, "tabu", 1_000_000).layouts[0].length;
    assert!(length <= 256.0 * 1.02, "{length}");
}
