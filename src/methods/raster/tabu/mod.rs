//! `tabu`: best-fit placement on a bitmap, improved by tabu search.
//!
//! Source: Fischetti and Luzzi, "Exact and Heuristic Methods for Nesting Problems", Padua 2004, chapter 3.
//! Departures, with their reasons in `docs/methods.md#tabu`: (1) the raster errs outwards; (2) the overlap test runs on
//! 512 positions at once; (3) a part lies in the hole that holds its rightmost cell, and bays of the profile count as
//! holes; (4) a part's neighbours are found from a sample of its perimeter; (5) random starts also draw their order;
//! (6) compaction also slides downwards; (7) diversification sets out from the search's best layout; (8) a search that
//! has stalled starts afresh, and every worker runs its own; (9) sheets, which the thesis does not have.
//! Invariant: masks never overlap, so every state is a valid layout.

mod compaction;
mod moves;
mod placement;
mod settings;
mod state;
mod trace;

use rand::SeedableRng;
use settings::TabuSettings;
use state::TabuSearch;

use super::{RasterInstance, RasterPlan, RasterWorker, WorkerChannel, run_workers};
use crate::model::{Error, Score};
use crate::search::{Method, Random, Run, require_plain};

pub const METHOD: Method = Method {
    name: "tabu",
    summary: "Fits parts into the smallest holes of a bitmap, then moves them about by tabu search.",
    settings: &settings::ALL,
    nest,
    linear_model: None,
};

/// Cells along a typical part.
const FINENESS: f64 = 36.0;

/// Sections 3.6 and 3.7.
const COMPACTION_PERIOD: u64 = 25;
const DIVERSIFICATION_PERIOD: u64 = 100;

/// A search that has not bettered its own best for this many iterations makes way for a new one.
const PATIENCE: u64 = 1000;

fn nest(run: &mut Run) -> Result<(), Error> {
    require_plain(run.job, METHOD.name)?;
    let settings = TabuSettings::read(run.options)?;
    let instance = run.instance()?;
    let Some(raster) = RasterInstance::new(run, &instance, FINENESS)? else { return Ok(()) };
    let is_greedy_only = settings.starts == 0 && settings.iterations == Some(0);
    let channels: Vec<WorkerChannel> =
        (0..if is_greedy_only { 1 } else { run.worker_count() }).map(|_| WorkerChannel::default()).collect();
    let (seed, is_tracing) = (run.options.seed, run.wants_steps());
    run_workers(run, &raster, &channels, |number, channel| {
        // One worker's steps make one trace.
        let worker =
            RasterWorker::new(&raster, channel, settings.overlap, settings.exterior, is_tracing && number == 0);
        let random = Random::seed_from_u64(seed ^ (number as u64) << 48);
        TabuSearch { worker, settings, random, iteration: 0, best: None, set_aside: Vec::new() }.run(number == 0)
    });
    Ok(())
}

impl TabuSearch<'_> {
    async fn run(mut self, is_first_worker: bool) {
        let mut by_size = is_first_worker || self.settings.starts == 0;
        loop {
            let plan = self.best_start(by_size).await;
            if plan.sheets.is_empty() {
                return;
            }
            self.improve(plan).await;
            if self.settings.iterations.is_some() {
                return;
            }
            by_size = self.settings.starts == 0;
        }
    }

    /// The best of the random greedy layouts, and of the plain one if `by_size` (section 3.2).
    async fn best_start(&mut self, by_size: bool) -> RasterPlan {
        let mut best: Option<(Score, RasterPlan)> = None;
        for start in u64::from(!by_size)..=self.settings.starts {
            let plan = self.greedy(start > 0).await;
            let score = self.record(&plan);
            if best.as_ref().is_none_or(|(best, _)| score.beats(best)) {
                best = Some((score, plan));
            }
        }
        best.map_or_else(|| RasterPlan::new(self.worker.raster), |(_, plan)| plan)
    }

    /// The tabu search from one start (sections 3.5 to 3.7).
    async fn improve(&mut self, mut plan: RasterPlan) {
        if let (true, Some(sheet)) = (self.worker.is_tracing, plan.sheets.last()) {
            let text = "The search begins from the best greedy layout.".to_owned();
            self.worker.emit(self.worker.raster.step("start", text, sheet));
        }
        self.set_aside.clear();
        self.iteration = 0;
        let mut kept = plan.clone();
        let (mut best, mut improved) = (plan.score(self.worker.raster), 0);
        while self.iteration < self.settings.iterations.unwrap_or(improved + PATIENCE) {
            self.iteration += 1;
            self.make_move(&mut plan).await;
            let mut score = self.record(&plan);
            if self.iteration.is_multiple_of(COMPACTION_PERIOD) {
                self.compact(&mut plan).await;
                score = self.record(&plan);
            }
            if !best.beats(&score) {
                kept.clone_from(&plan);
            }
            if score.beats(&best) {
                (best, improved) = (score, self.iteration);
            }
            if self.iteration.is_multiple_of(DIVERSIFICATION_PERIOD) {
                plan.clone_from(&kept);
                self.compact(&mut plan).await;
                self.diversify(&mut plan).await;
            }
        }
    }

    /// Scores a plan, and offers it if it is the worker's best.
    fn record(&mut self, plan: &RasterPlan) -> Score {
        let score = plan.score(self.worker.raster);
        if self.best.is_none_or(|best| score.beats(&best)) {
            self.best = Some(score);
            self.worker.offer(plan.to_sheets(self.worker.raster));
        }
        score
    }
}
