//! What one worker separates next: a shorter strip, an infeasible layout again, or a cheaper set of sheets.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::bin_reselection::reselect_bins;
use super::infeasible_pool::InfeasiblePool;
use super::ranked_solution::RankedSolution;
use crate::instance::{Arrangement, Container, Instance, LevelOfDetail, Piece, Sheet};
use crate::methods::auto::context::SeparationPolicy;
use crate::methods::auto::demand_subset::{has_too_many_types, longest_part};
use crate::methods::auto::exchange::AREA_SLACK;
use crate::model::is_less;
use crate::overlap::separator::{Separation, SeparatorSettings};
use crate::search::Random;

/// Steps are shares of the length in use, or of this many typical parts if that is less.
const LONGEST_SPAN: f64 = 25.0;

/// In exploration, the step falls by a factor with each failure.
const FIRST_STEP: f64 = 0.02;
const LEAST_STEP: f64 = 0.01;
const STEP_FACTOR: f64 = 0.7;

/// Even the least step is more than is likely to succeed, since the overlap that is left then tells good orders of the
/// pieces from bad. A nearly feasible layout is retried with steps that fall by this factor, for what gain it holds.
const RETRY_FACTOR: f64 = 0.35;
const LEAST_RETRY_STEP: f64 = 0.001;

/// In compression the step falls to a tenth by the share `FINAL_STEPS_FROM` of the phase. From there it is divided with
/// each failure, down to the least and round again, so that a layout that can close up exactly does.
const FIRST_COMPRESSION_STEP: f64 = 0.002;
const FINAL_STEPS_FROM: f64 = 0.8;
const FIRST_FINAL_STEP: f64 = FIRST_COMPRESSION_STEP / 10.0;
const FINAL_STEP_DIVISOR: f64 = 3.0;
const LEAST_FINAL_STEP: f64 = 1e-6;

/// A layout within this share of its lower bound is an exact fit with a little play, which one more attempt takes up.
const EXACT_FIT_PLAY: f64 = 1e-5;

/// Idle sweeps after which the separator gives up.
const EXPLORATION_SWEEPS: u32 = 120;
const COMPRESSION_SWEEPS: u32 = 50;

/// Moves that do not sample need fine maps only for the pairs that touch, so above this many pairs of orientations
/// compression samples ever more seldom.
const FEW_ORIENTATION_PAIRS: f64 = 100.0;

/// Once bin reselection has failed, the share of attempts that still go to it.
const EXPLORATION_RESELECTION_SHARE: f64 = 0.4;
const COMPRESSION_RESELECTION_SHARE: f64 = 0.1;

/// An attempt takes sheets until it has this many, or this many pieces; more would spread its samples too thin.
const MOST_SHEETS: usize = 12;
const ENOUGH_PIECES: usize = 150;

/// Failures after which a subproblem is drawn afresh.
const FAILURES_PER_DRAW: u32 = 12;

/// Failures in a row at the least step that show that the quick gains are over.
const FAILURES_TO_STALL: u32 = 3;

/// The part of a plan to improve, and what limits it.
pub struct ShrinkTask<'a> {
    /// Each is cut once.
    pub sheets: Vec<Sheet>,
    /// How many of each stock type it may use in all.
    pub available: &'a [u32],
    /// Lower bounds on the cost, and on where the last sheet ends.
    pub least_cost: f64,
    pub least_end: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Exploration { step: f64 },
    Compression { progress: f64 },
}

impl Phase {
    pub const FRESH: Self = Self::Exploration { step: FIRST_STEP };
    pub const RESUMED: Self = Self::Exploration { step: LEAST_STEP };
}

/// Attempts on some of the sheets: the sheets that they leave alone, and their failures so far.
#[derive(Default)]
struct Subproblem {
    other_sheets: Vec<Sheet>,
    pool: InfeasiblePool,
}

pub struct ShrinkPolicy<'a> {
    instance: &'a Instance<'a>,
    task: &'a ShrinkTask<'a>,
    pub phase: Phase,
    level: LevelOfDetail,
    pub best: RankedSolution,
    shrinking: Subproblem,
    /// The latest failure, if it is to be retried with a smaller step; and that step, if it is below the least.
    to_retry: Option<Arrangement>,
    retry_step: Option<f64>,
    final_step: f64,
    has_tried_exact_fit: bool,
    reselection: Subproblem,
    reselection_share: f64,
    /// Which subproblem the attempt under way belongs to.
    is_reselecting: bool,
}

impl<'a> ShrinkPolicy<'a> {
    pub fn new(
        instance: &'a Instance<'a>,
        task: &'a ShrinkTask<'a>,
        phase: Phase,
        level: LevelOfDetail,
        best: RankedSolution,
    ) -> Self {
        Self {
            instance,
            task,
            phase,
            level,
            shrinking: Subproblem::default(),
            to_retry: None,
            retry_step: None,
            final_step: FIRST_FINAL_STEP,
            has_tried_exact_fit: false,
            reselection: Subproblem::default(),
            reselection_share: f64::from(is_less(task.least_cost, best.cost)),
            is_reselecting: false,
            best,
        }
    }

    pub fn adopt(&mut self, best: RankedSolution) {
        if is_less(best.cost, self.best.cost) {
            self.reselection = Subproblem::default();
            self.reselection_share = f64::from(is_less(self.task.least_cost, best.cost));
        }
        (self.best, self.shrinking, self.to_retry, self.retry_step) = (best, Subproblem::default(), None, None);
    }

    pub fn has_stalled(&self) -> bool {
        self.shrinking.pool.failures >= FAILURES_TO_STALL
    }

    /// The last sheet cannot end before this, with the sheets that there are.
    fn least_end(&self, last: &Sheet, others: &[Sheet]) -> f64 {
        let (instance, stock_type) = (self.instance, self.instance.stock_type(last.stock_type));
        let spare =
            others.iter().map(|sheet| instance.stock_type(sheet.stock_type).capacity - sheet.filled_area(instance));
        let mut length = (last.filled_area(instance) - spare.sum::<f64>()) / stock_type.walls.size().y;
        if others.is_empty() {
            let container = instance.whole_container(last.stock_type);
            length = length.max(longest_part(&instance.counts(&last.pieces), container, instance));
        }
        (stock_type.walls.min.x + length).max(stock_type.pinned_end).max(self.task.least_end)
    }

    fn step(&self) -> f64 {
        match self.phase {
            Phase::Exploration { step } => self.retry_step.unwrap_or(step),
            Phase::Compression { progress } if progress >= FINAL_STEPS_FROM => self.final_step,
            Phase::Compression { progress } => FIRST_COMPRESSION_STEP * libm::pow(0.1, progress / FINAL_STEPS_FROM),
        }
    }

    /// The pieces on a last sheet that is shorter than the best one, unless that has met its bound.
    fn shorter_strip(&mut self, random: &mut Random) -> Option<Arrangement> {
        let (instance, (last, others)) = (self.instance, self.best.sheets.split_last()?);
        let (start, least_end) = (instance.stock_type(last.stock_type).walls.min.x, self.least_end(last, others));
        let spare = self.best.end - least_end - instance.tolerances.contact_depth;
        let is_exact_fit = spare <= EXACT_FIT_PLAY * (self.best.end - start);
        if spare <= 0.0 || (is_exact_fit && std::mem::replace(&mut self.has_tried_exact_fit, true)) {
            return None;
        }
        let is_stale = !self.shrinking.other_sheets.is_empty() && self.shrinking.pool.failures >= FAILURES_PER_DRAW;
        if !is_stale
            && self.to_retry.is_none()
            && let Some(disrupted) = self.shrinking.pool.draw_disrupted(instance, random)
        {
            return Some(disrupted);
        }
        let mut arrangement = self.to_retry.take().unwrap_or_else(|| {
            let (taken, other_sheets) = draw_sheets(others.iter().collect(), &last.pieces, instance, random);
            self.shrinking = Subproblem { other_sheets, pool: InfeasiblePool::default() };
            let mut arrangement = Arrangement::of(taken.into_iter().chain([last]), instance);
            arrangement.containers.last_mut().into_iter().for_each(|container| container.end = self.best.end);
            arrangement
        });
        let (container, full) = arrangement.containers.split_last_mut()?;
        let length = |container: &Container| instance.stock_type(container.stock_type).walls.size().x;
        let span = self.best.end - start + full.iter().map(length).sum::<f64>();
        let end = (self.best.end - self.step() * span.min(LONGEST_SPAN * instance.typical_size)).max(least_end);
        // Everything beyond a random cut moves as one, so the overlap starts along that cut alone.
        let cut = start + random.random::<f64>() * (container.end - start);
        for piece in arrangement.pieces.iter_mut().filter(|piece| piece.container as usize == full.len()) {
            if piece.position.x + instance.orientation(piece).bounds.centre().x > cut {
                piece.position.x += end - container.end;
            }
        }
        container.end = end;
        Some(arrangement)
    }

    fn cheaper_bins(&mut self, random: &mut Random) -> Option<Arrangement> {
        let instance = self.instance;
        if self.reselection.pool.failures < FAILURES_PER_DRAW
            && let Some(disrupted) = self.reselection.pool.draw_disrupted(instance, random)
        {
            return Some(disrupted);
        }
        self.reselection = Subproblem::default();
        let (kept, mut arrangement) = reselect_bins(&self.best.sheets, self.task.available, instance, random)?;
        let (taken, other_sheets) = draw_sheets(kept, &arrangement.pieces, instance, random);
        taken.into_iter().for_each(|sheet| arrangement.add(sheet, instance));
        self.reselection.other_sheets = other_sheets;
        let capacity: f64 = arrangement.containers.iter().map(|&container| instance.capacity(container)).sum();
        (instance.area_of(&arrangement.pieces) <= capacity * (1.0 + AREA_SLACK)).then_some(arrangement)
    }

    fn separator_settings(&self, arrangement: &Arrangement) -> SeparatorSettings {
        let is_exploring = matches!(self.phase, Phase::Exploration { .. });
        let orientations = self.instance.orientations.len() as f64;
        let sampling_chance = if has_too_many_types(&self.instance.counts(&arrangement.pieces)) {
            0.0
        } else if is_exploring || self.is_reselecting || matches!(self.level, LevelOfDetail::Coarse) {
            1.0
        } else {
            (FEW_ORIENTATION_PAIRS / (orientations * orientations)).min(1.0)
        };
        let most_idle_sweeps = if is_exploring { EXPLORATION_SWEEPS } else { COMPRESSION_SWEEPS };
        SeparatorSettings { most_idle_sweeps, sampling_chance }
    }
}

/// Splits sheets at random into those that join an attempt that has `pieces` already, and the rest.
fn draw_sheets<'a>(
    mut sheets: Vec<&'a Sheet>,
    pieces: &[Piece],
    instance: &Instance,
    random: &mut Random,
) -> (Vec<&'a Sheet>, Vec<Sheet>) {
    sheets.shuffle(random);
    let (mut taken, mut pieces) = (0, pieces.to_vec());
    while taken < sheets.len().min(MOST_SHEETS) && (taken == 0 || pieces.len() < ENOUGH_PIECES) {
        pieces.extend(&sheets[taken].pieces);
        if has_too_many_types(&instance.counts(&pieces)) {
            break;
        }
        taken += 1;
    }
    let rest = sheets.split_off(taken).into_iter().cloned().collect();
    (sheets, rest)
}

impl SeparationPolicy for ShrinkPolicy<'_> {
    fn attempt(&mut self, random: &mut Random) -> Option<(Arrangement, SeparatorSettings)> {
        let is_reselection_due = self.reselection_share > 0.0 && random.random_bool(self.reselection_share);
        let reselected = if is_reselection_due { self.cheaper_bins(random) } else { None };
        self.is_reselecting = reselected.is_some();
        let arrangement = reselected.or_else(|| self.shorter_strip(random)).or_else(|| {
            self.is_reselecting = true;
            if self.reselection_share > 0.0 { self.cheaper_bins(random) } else { None }
        })?;
        let settings = self.separator_settings(&arrangement);
        Some((arrangement, settings))
    }

    fn learn(&mut self, separation: Separation) {
        let Subproblem { other_sheets, pool } =
            if self.is_reselecting { &mut self.reselection } else { &mut self.shrinking };
        if separation.overlap == 0.0 {
            let sheets = std::mem::take(other_sheets).into_iter().chain(separation.arrangement.sheets()).collect();
            self.adopt(RankedSolution::new(sheets, self.best.cost, self.instance));
        } else if self.is_reselecting {
            pool.add(separation);
            self.reselection_share = match self.phase {
                Phase::Exploration { .. } => EXPLORATION_RESELECTION_SHARE,
                Phase::Compression { .. } => COMPRESSION_RESELECTION_SHARE,
            };
        } else if let Phase::Exploration { step } = &mut self.phase {
            let infeasible = separation.overlap.is_finite().then(|| separation.arrangement.clone());
            if *step > LEAST_STEP {
                (*step, self.to_retry) = ((*step * STEP_FACTOR).max(LEAST_STEP), infeasible);
            } else {
                let is_promising = self.retry_step.is_some() || pool.add(separation);
                let smaller = self.retry_step.unwrap_or(LEAST_STEP) * RETRY_FACTOR;
                self.to_retry = infeasible.filter(|_| is_promising && smaller >= LEAST_RETRY_STEP);
                self.retry_step = self.to_retry.is_some().then_some(smaller);
            }
        } else if self.final_step < LEAST_FINAL_STEP {
            self.final_step = FIRST_FINAL_STEP;
        } else {
            self.final_step /= FINAL_STEP_DIVISOR;
        }
    }
}
