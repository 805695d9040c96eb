//! What every run promises, whatever the job: repeatable work, reports, stopping and going on.

use nestling::{Budget, Job, Observer, Rotations, Silent, Solution, StockShape};

use super::rolls::shapes;
use super::{nest, options};
use crate::common::assert_says;

#[derive(Default)]
struct Listener {
    heard: Vec<Solution>,
    stop_after: Option<usize>,
}

impl Observer for Listener {
    fn improved(&mut self, solution: &Solution) {
        self.heard.push(solution.clone());
    }

    fn should_stop(&mut self) -> bool {
        self.stop_after.is_some_and(|count| self.heard.len() >= count)
    }
}

fn variants() -> [Job; 3] {
    let (mut on_sheets, mut free) = (shapes(), shapes());
    on_sheets.stock[0].shape = StockShape::Sheet { length: 1500.0, width: 1500.0 };
    on_sheets.gap = 10.0;
    free.parts.iter_mut().for_each(|part| (part.rotations, part.mirror) = (Rotations::Free, true));
    [shapes(), on_sheets, free]
}

#[test]
fn work_gives_the_same_layouts_on_any_threads_and_with_a_listener() {
    for job in variants() {
        let alone = nest(&job, 40_000).0;
        let mut options = options(40_000);
        options.threads = Some(3);
        let together = nestling::nest(&job, &options, &mut Listener::default()).unwrap();
        assert_eq!((&alone.layouts, alone.work), (&together.layouts, together.work));
        options.seed = 2;
        assert_ne!(alone.layouts, nestling::nest(&job, &options, &mut Silent).unwrap().layouts);
    }
}

#[test]
fn every_report_is_valid_and_better_and_the_last_is_the_result() {
    let (job, mut listener) = (shapes(), Listener::default());
    let result = nestling::nest(&job, &options(60_000), &mut listener).unwrap();
    assert!(listener.heard.len() >= 2 && listener.heard[0].work == 0);
    assert!(listener.heard.iter().all(|solution| nestling::check(&job, solution).is_valid()));
    assert!(listener.heard.windows(2).all(|pair| pair[1].density > pair[0].density));
    assert_eq!(listener.heard.last().unwrap().layouts, result.layouts);
}

#[test]
fn a_stop_ends_an_endless_run_with_its_best() {
    for job in variants() {
        for budget in [Budget::Time(1e9), Budget::Work(u64::MAX)] {
            let (mut options, mut listener) = (options(0), Listener { stop_after: Some(1), ..Listener::default() });
            options.budget = budget;
            let result = nestling::nest(&job, &options, &mut listener).unwrap();
            assert!(result.unplaced.is_empty() && result.density >= listener.heard[0].density);
        }
    }
}

#[test]
fn going_on_is_never_worse_and_can_be_better() {
    for job in variants() {
        let go_on = |start: &Solution, work| {
            let mut options = options(work);
            options.start = Some(start.clone());
            nestling::check(&job, &nestling::nest(&job, &options, &mut Silent).unwrap()).figures
        };
        let (good, figures) = nest(&job, 40_000);
        assert!(go_on(&good, 10).density >= figures.density);
        // With no work at all, this method puts the parts' boxes in columns.
        let (mut with_listed_angles, mut no_work) = (job.clone(), options(0));
        (with_listed_angles.parts, no_work.method) = (shapes().parts, "one-pass".into());
        let columns = nestling::nest(&with_listed_angles, &no_work, &mut Silent).unwrap();
        assert!(go_on(&columns, 40_000).density > columns.density);
    }
}

#[test]
fn bad_options_are_named() {
    let refusal = |change: &dyn Fn(&mut nestling::Options)| {
        let mut options = options(10);
        change(&mut options);
        nestling::nest(&shapes(), &options, &mut Silent).unwrap_err()
    };
    assert_says(refusal(&|options| options.method = "magic".into()), &["magic", "auto"]);
    assert_says(refusal(&|options| options.threads = Some(0)), &["threads", "limit"]);
    assert_says(refusal(&|options| options.budget = Budget::Time(f64::NAN)), &["time", "seconds"]);
    assert_says(refusal(&|options| _ = options.settings.insert("fit".into(), "2".into())), &["auto", "fit"]);
    assert_says(refusal(&|options| options.start = Some(Solution::default())), &["start", "not valid"]);
}

#[test]
fn a_start_that_stays_the_best_keeps_the_reason_for_a_part_that_is_too_large() {
    let job = crate::common::read(include_str!("../../fixtures/cases/too-large.json")).unwrap().job;
    let first = nest(&job, 2_000).0;
    let mut options = options(0);
    options.start = Some(first.clone());
    assert!(first.unplaced[0].reason.contains("stock allows"));
    assert_eq!(nestling::nest(&job, &options, &mut Silent).unwrap().unplaced, first.unplaced);
}
