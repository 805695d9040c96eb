//! Runs the two phases of strip shrinking, and shares the budget and the workers among competing searches.

use super::policy::{Phase, ShrinkPolicy, ShrinkTask};
use super::ranked_solution::RankedSolution;
use crate::geometry::CompactSort;
use crate::instance::{LevelOfDetail, Sheet};
use crate::methods::auto::context::SearchContext;

/// The share of the budget for compression, without and with fine outlines.
const COMPRESSION_SHARE: f64 = 0.08;
const FINE_COMPRESSION_SHARE: f64 = 0.14;

/// Successive halving among fewer restarts costs more depth than its choice gains.
const FEWEST_RESTARTS: usize = 4;
const MOST_RESTARTS: usize = 256;

/// Of n restarts, each has a share of the budget that is n times this many times what the first search took to stall.
const STALLS_PER_RESTART: f64 = 3.0;

/// Explores on coarse outlines, then compresses on fine ones. `report` hears of every improvement.
pub fn shrink(
    search: &mut SearchContext,
    task: ShrinkTask,
    until: f64,
    mut report: impl FnMut(&mut SearchContext, &[Sheet]),
) -> Vec<Sheet> {
    let instance = search.instance;
    let compression_share = if instance.is_detailed() { FINE_COMPRESSION_SHARE } else { COMPRESSION_SHARE };
    let exploration_end = search.run.part_way(1.0 - compression_share, until);
    let start = RankedSolution::new(task.sheets.clone(), f64::INFINITY, instance);
    let mut runner = PhaseRunner { task: &task, best: start.clone(), report: &mut report };
    if start.sheets.len() == 1 {
        runner.explore_by_successive_halving(search, start, exploration_end);
    } else {
        runner.run(search, &mut [start], Phase::FRESH, exploration_end, false);
    }
    runner.run(search, &mut [runner.best.clone()], Phase::Compression { progress: 0.0 }, until, false);
    runner.best.sheets
}

#[derive(PartialEq)]
enum PhaseEnd {
    BudgetSpent,
    Stalled,
    /// The workers of the best solution have nothing left to try.
    Solved,
}

struct PhaseRunner<'a> {
    task: &'a ShrinkTask<'a>,
    best: RankedSolution,
    report: &'a mut dyn FnMut(&mut SearchContext, &[Sheet]),
}

impl PhaseRunner<'_> {
    /// A search soon settles on one order of the large pieces, and seldom leaves it. So where the budget is many times
    /// what that takes, several restart, and the worse half is dropped after each round.
    fn explore_by_successive_halving(&mut self, search: &mut SearchContext, start: RankedSolution, until: f64) {
        let (began, workers) = (search.run.share(), search.run.worker_count());
        if self.run(search, &mut [start.clone()], Phase::FRESH, until, true) != PhaseEnd::Stalled {
            return;
        }
        let now = search.run.share();
        let ratio = (until - now).max(0.0) / (now - began);
        let restarts = ((ratio * workers as f64 / STALLS_PER_RESTART).sqrt() as usize).min(MOST_RESTARTS);
        // The first search joins the restarts after their first round.
        let (mut population, mut first_search, mut phase) = if restarts >= FEWEST_RESTARTS {
            (vec![start; restarts], Some(self.best.clone()), Phase::FRESH)
        } else {
            (vec![self.best.clone()], None, Phase::RESUMED)
        };
        for rounds_left in (1..=population.len().ilog2() + 1).rev() {
            let round_end = search.run.part_way(1.0 / f64::from(rounds_left), until);
            let batches = population.len().div_ceil(workers);
            for (number, batch) in population.chunks_mut(workers).enumerate() {
                let end = search.run.part_way(1.0 / (batches - number) as f64, round_end);
                if self.run(search, batch, phase, end, false) == PhaseEnd::Solved || search.run.is_past(until) {
                    return;
                }
            }
            let kept = (population.len() / 2).max(1);
            population.extend(first_search.take());
            population.compact_sort_by(|first, second| second.beats(first).cmp(&first.beats(second)));
            population.truncate(kept);
            phase = Phase::RESUMED;
        }
    }

    /// Improves each solution with its share of the workers, which after each round go on from the best among them.
    fn run(
        &mut self,
        search: &mut SearchContext,
        solutions: &mut [RankedSolution],
        phase: Phase,
        until: f64,
        ends_at_stall: bool,
    ) -> PhaseEnd {
        let (instance, count, began) = (search.instance, solutions.len(), search.run.share());
        let is_fine = matches!(phase, Phase::Compression { .. }) && instance.is_detailed();
        let level = if is_fine { LevelOfDetail::Fine } else { LevelOfDetail::Coarse };
        let policy =
            |worker: usize| ShrinkPolicy::new(instance, self.task, phase, level, solutions[worker % count].clone());
        let mut workers = search.workers(policy);
        while !search.run.is_past(until) {
            search.round(&mut workers, level, until);
            for (number, worker) in workers.iter().enumerate() {
                if worker.policy.best.beats(&solutions[number % count]) {
                    solutions[number % count] = worker.policy.best.clone();
                }
            }
            for solution in &*solutions {
                if solution.beats(&self.best) {
                    self.best = solution.clone();
                    (self.report)(search, &solution.sheets);
                }
            }
            for (worker, solution) in workers.iter_mut().zip(solutions.iter().cycle()) {
                if let Phase::Compression { progress } = &mut worker.policy.phase {
                    *progress = ((search.run.share() - began) / (until - began)).min(1.0);
                }
                if solution.beats(&worker.policy.best) {
                    worker.policy.adopt(solution.clone());
                    worker.interrupt();
                }
            }
            let is_done = |number: usize| workers.iter().skip(number).step_by(count).all(|worker| worker.is_idle);
            if (0..count).any(|number| is_done(number) && !self.best.beats(&solutions[number])) {
                return PhaseEnd::Solved;
            }
            if ends_at_stall && workers.iter().any(|worker| worker.policy.has_stalled()) {
                return PhaseEnd::Stalled;
            }
        }
        PhaseEnd::BudgetSpent
    }
}
