//! A first solution from `auto`, for a method that proves or refines.

use super::auto;
use crate::model::{Error, Job, Solution};
use crate::search::{Budget, LONGEST_SLICE, Observer, Options, Progress, Run};

/// Work that a slow machine gets done in a second.
const SLOW_WORK_PER_SECOND: f64 = 150_000.0;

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
