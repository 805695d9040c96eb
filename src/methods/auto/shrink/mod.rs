//! Using less stock for the same pieces: shorten the last sheet, or the roll, and let the separator repair it.
//!
//! Pieces may move between all the sheets of an attempt, so a sheet that shrinks to nothing is a sheet saved. Between
//! squeezes it also tries cheaper sets of sheets outright.

mod shrinker;
mod standing;

use shrinker::{Manner, Shrinker};
use standing::Standing;
pub use standing::is_less;

use super::search::Search;
use crate::instance::{LevelOfDetail, Sheet};

/// The share of the budget for polishing, without and with fine outlines.
const POLISH_SHARE: f64 = 0.1;
const FINE_SHARE: f64 = 0.2;

/// A tournament with fewer entrants costs more depth than its choice gains.
const FEWEST_ENTRANTS: usize = 4;
const MOST_ENTRANTS: usize = 256;

/// The part of the plan to improve, and what limits it.
pub struct Task<'a> {
    /// Each is cut once.
    pub sheets: Vec<Sheet>,
    /// How many of each stock type it may use in all.
    pub stock_types: &'a [u32],
    /// Proven limits on the cost, and on where the last sheet ends.
    pub least_cost: f64,
    pub least_end: f64,
}

/// Explores with large steps on coarse outlines, then polishes with small ones on fine outlines. `present` hears of
/// every improvement.
pub fn shrink(
    search: &mut Search,
    task: Task,
    until: f64,
    mut present: impl FnMut(&mut Search, &[Sheet]),
) -> Vec<Sheet> {
    let instance = search.instance;
    let exploring = search.run.part_way(1.0 - if instance.is_detailed() { FINE_SHARE } else { POLISH_SHARE }, until);
    let start = Standing::new(task.sheets.clone(), f64::INFINITY, instance);
    let mut course = Course { task: &task, record: start.clone(), present: &mut present };
    if start.sheets.len() == 1 {
        course.tournament(search, start, exploring);
    } else {
        course.stage(search, &mut [start], Manner::FRESH, exploring, false);
    }
    course.stage(search, &mut [course.record.clone()], Manner::Polish { progress: 0.0 }, until, false);
    course.record.sheets
}

#[derive(PartialEq)]
enum Ending {
    Spent,
    Stalled,
    /// The workers of the best entrant have nothing left to try.
    Solved,
}

struct Course<'a> {
    task: &'a Task<'a>,
    /// The best of all so far.
    record: Standing,
    present: &'a mut dyn FnMut(&mut Search, &[Sheet]),
}

impl Course<'_> {
    /// A search soon settles on one order of the large pieces, and seldom leaves it. So where the budget is many times
    /// what that takes, several start afresh, and the worse half drops out after each round.
    fn tournament(&mut self, search: &mut Search, start: Standing, until: f64) {
        let (began, workers) = (search.run.share(), search.run.worker_count());
        if self.stage(search, &mut [start.clone()], Manner::FRESH, until, true) != Ending::Stalled {
            return;
        }
        let now = search.run.share();
        let ratio = (until - now).max(0.0) / (now - began);
        let wanted = ((ratio * workers as f64 / 2.0).sqrt() as usize).min(MOST_ENTRANTS);
        let (mut entrants, mut earlier, mut manner) = if wanted >= FEWEST_ENTRANTS {
            (vec![start; wanted], Some(self.record.clone()), Manner::FRESH)
        } else {
            (vec![self.record.clone()], None, Manner::RESUMED)
        };
        for rounds_left in (1..=entrants.len().ilog2() + 1).rev() {
            let round_end = search.run.part_way(1.0 / f64::from(rounds_left), until);
            let heats = entrants.len().div_ceil(workers);
            for (heat, entrants) in entrants.chunks_mut(workers).enumerate() {
                let end = search.run.part_way(1.0 / (heats - heat) as f64, round_end);
                if self.stage(search, entrants, manner, end, false) == Ending::Solved || search.run.is_past(until) {
                    return;
                }
            }
            let kept = (entrants.len() / 2).max(1);
            entrants.extend(earlier.take());
            entrants.sort_by(|first, second| second.beats(first).cmp(&first.beats(second)));
            entrants.truncate(kept);
            manner = Manner::RESUMED;
        }
    }

    /// Improves each entrant with its share of the workers, which go on from the best layout among them.
    fn stage(
        &mut self,
        search: &mut Search,
        entrants: &mut [Standing],
        manner: Manner,
        until: f64,
        may_stall: bool,
    ) -> Ending {
        let (instance, teams) = (search.instance, entrants.len());
        let is_fine = matches!(manner, Manner::Polish { .. }) && instance.is_detailed();
        let level = if is_fine { LevelOfDetail::Fine } else { LevelOfDetail::Coarse };
        let mut workers = search
            .workers(|worker| Shrinker::new(instance, self.task, manner, level, entrants[worker % teams].clone()));
        let began = search.run.share();
        while !search.run.is_past(until) {
            search.round(&mut workers, level, until);
            for (number, worker) in workers.iter().enumerate() {
                if worker.policy.best.beats(&entrants[number % teams]) {
                    entrants[number % teams] = worker.policy.best.clone();
                }
            }
            for entrant in &*entrants {
                if entrant.beats(&self.record) {
                    self.record = entrant.clone();
                    (self.present)(search, &entrant.sheets);
                }
            }
            for (number, worker) in workers.iter_mut().enumerate() {
                if let Manner::Polish { progress } = &mut worker.policy.manner {
                    *progress = ((search.run.share() - began) / (until - began)).min(1.0);
                }
                if entrants[number % teams].beats(&worker.policy.best) {
                    worker.policy.adopt(entrants[number % teams].clone());
                    worker.interrupt();
                }
            }
            let is_done = |team: usize| workers.iter().skip(team).step_by(teams).all(|worker| worker.is_idle);
            if (0..teams).any(|team| is_done(team) && !self.record.beats(&entrants[team])) {
                return Ending::Solved;
            }
            if may_stall && workers.iter().any(|worker| worker.policy.has_stalled()) {
                return Ending::Stalled;
            }
        }
        Ending::Spent
    }
}
