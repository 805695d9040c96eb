//! A first solution, for a method that proves or refines.

use super::auto;
use super::model_based::part_count;
use crate::construct::columns::in_columns;
use crate::instance::{Instance, Sheet};
use crate::model::{Error, Job, Solution};
use crate::search::{Budget, LONGEST_SLICE, Observer, Options, Progress, Run, Setting, SettingValues};

pub const WARM: Setting = Setting {
    key: "warm",
    summary: "Whether to start from the layout that auto finds.",
    values: SettingValues::Boolean,
    default: Some("true"),
};

/// What a warm start may take of the budget, and in work for each part.
const WARM_SHARE: f64 = 0.2;
const WARM_WORK_PER_PART: u64 = 20_000;

/// Work that a slow machine gets done in a second.
const SLOW_WORK_PER_SECOND: f64 = 150_000.0;

/// The parts' boxes in columns on a roll: a valid layout that takes no search.
pub fn cold_start(instance: &Instance) -> Sheet {
    in_columns(Vec::new(), instance).into_iter().next().unwrap_or_else(|| Sheet::new(0, Vec::new()))
}

/// The layout of a roll to go on from: `auto`'s if the start is to be warm, or else the caller's, if there is one.
pub fn warm_start(run: &mut Run, instance: &mut Instance) -> Result<Option<Sheet>, Error> {
    let solution = match WARM.is_on(run.options)? {
        true => Some(nest_by_auto(run, run.job, WARM_SHARE, WARM_WORK_PER_PART * part_count(run.job))?),
        false => run.options.start.clone(),
    };
    Ok(solution.and_then(|solution| instance.plan_of(&solution)?.into_iter().next()))
}

/// Lets `auto` nest `job`, the run's own or one derived from it, for `share` of the budget but at most `most_work`.
/// Nothing is offered: the method decides what to make of the result.
pub fn nest_by_auto(run: &mut Run, job: &Job, share: f64, most_work: u64) -> Result<Solution, Error> {
    let (work, deadline) = match run.options.budget {
        Budget::Work(work) => (((work as f64 * share) as u64).min(most_work), f64::INFINITY),
        Budget::Time(seconds) => (most_work, run.seconds() + seconds * share),
    };
    let start = run.options.start.clone().filter(|_| std::ptr::eq(job, run.job));
    // A work budget is planned to its end, so it serves only where the time is sure to be enough for it.
    let seconds = (deadline - run.seconds()).max(0.0);
    let budget = if seconds * SLOW_WORK_PER_SECOND < work as f64 { Budget::Time(seconds) } else { Budget::Work(work) };
    let options = Options { budget, seed: run.options.seed, threads: run.options.threads, start, ..Options::default() };
    let solution = auto::METHOD.solve(job, &options, &mut OuterRun { run, deadline, is_searching: false })?;
    run.spend(solution.work);
    Ok(solution)
}

/// Keeps the outer run's observer informed, and passes its stop on.
struct OuterRun<'a, 'run> {
    run: &'a mut Run<'run>,
    deadline: f64,
    /// Until then `auto` has no whole layout, which the deadline must not cost it.
    is_searching: bool,
}

impl Observer for OuterRun<'_, '_> {
    fn wants_solutions(&self) -> bool {
        false
    }

    fn progress(&mut self, progress: Progress) {
        self.is_searching = progress.work > 0;
    }

    fn should_stop(&mut self) -> bool {
        // The extra slice lets a time budget end by its own plan.
        self.run.poll() || (self.is_searching && self.run.seconds() > self.deadline + LONGEST_SLICE)
    }
}
