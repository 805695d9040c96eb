//! What one worker attempts next: a squeeze, a retry of a near miss, or a cheaper set of sheets.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Task;
use super::standing::{Standing, is_less};
use crate::instance::{Arrangement, Instance, LevelOfDetail, Piece, Sheet};
use crate::methods::auto::hand::is_crowded;
use crate::methods::auto::restock::{Restock, propose};
use crate::methods::auto::search::Policy;
use crate::methods::auto::setbacks::Setbacks;
use crate::overlap::separator::{Effort, Outcome};
use crate::search::Random;

/// Steps are shares of the length in use, or of this many typical parts if that is less.
const LONGEST_SPAN: f64 = 25.0;

/// While exploring, the step falls by a factor with each failure.
const FIRST_STEP: f64 = 0.02;
const LEAST_STEP: f64 = 0.01;
const STEP_FACTOR: f64 = 0.7;

/// Even the least step is more than is likely to succeed, since the overlap that is left then tells good orders of the
/// pieces from bad. A near miss is tried again with steps that fall by this factor, for what gain it holds.
const EASING: f64 = 0.35;
const LEAST_EASED_STEP: f64 = 0.001;

/// While polishing it falls to a tenth by this share of the stage. From there it falls with each failure, so that a
/// layout that can close up exactly does.
const FIRST_POLISH: f64 = 0.002;
const CLOSING: f64 = 0.8;
const LAST_STEP: f64 = 1e-6;

const EXPLORING_PATIENCE: u32 = 75;
const POLISHING_PATIENCE: u32 = 50;

/// An attempt takes sheets until it has this many, or this many pieces; more would spread its samples too thin.
const MOST_SHEETS: usize = 12;
const ENOUGH_PIECES: usize = 150;

/// Failures after which an attempt on some of the sheets, or on another set of sheets, is drawn afresh.
const FAILURES_PER_DRAW: u32 = 12;

/// Failures in a row at the least step that show that the quick gains are over.
const STALLED: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    Explore { step: f64 },
    Polish { progress: f64 },
}

impl Manner {
    pub const FRESH: Self = Self::Explore { step: FIRST_STEP };
    pub const RESUMED: Self = Self::Explore { step: LEAST_STEP };
}

/// One line of attack: the sheets that it leaves alone, and its failures so far.
#[derive(Default)]
struct Front {
    rest: Vec<Sheet>,
    setbacks: Setbacks,
}

pub struct Shrinker<'a> {
    instance: &'a Instance<'a>,
    task: &'a Task<'a>,
    pub manner: Manner,
    level: LevelOfDetail,
    pub best: Standing,
    /// The step with which a near miss is being tried again.
    eased_step: Option<f64>,
    closing_step: f64,
    /// Whether it has tried for the bound from a layout that all but meets it.
    has_closed: bool,
    squeezing: Front,
    /// The latest failure, if it is to be tried again with more room.
    too_tight: Option<Arrangement>,
    restocking: Front,
    /// The share of attempts that go to cheaper sets of sheets.
    restock_share: f64,
    is_restocking: bool,
}

impl<'a> Shrinker<'a> {
    pub fn new(
        instance: &'a Instance<'a>,
        task: &'a Task<'a>,
        manner: Manner,
        level: LevelOfDetail,
        best: Standing,
    ) -> Self {
        let mut shrinker = Self {
            instance,
            task,
            manner,
            level,
            best: best.clone(),
            closing_step: FIRST_POLISH / 10.0,
            has_closed: false,
            eased_step: None,
            squeezing: Front::default(),
            too_tight: None,
            restocking: Front::default(),
            restock_share: 0.0,
            is_restocking: false,
        };
        shrinker.best.cost = f64::INFINITY;
        shrinker.adopt(best);
        shrinker
    }

    pub fn adopt(&mut self, best: Standing) {
        if is_less(best.cost, self.best.cost) {
            self.restocking = Front::default();
            self.restock_share = if is_less(self.task.least_cost, best.cost) { 1.0 } else { 0.0 };
        }
        (self.best, self.squeezing, self.too_tight) = (best, Front::default(), None);
        self.eased_step = None;
    }

    /// Whether the quick gains are over.
    pub fn has_stalled(&self) -> bool {
        self.squeezing.setbacks.count >= STALLED
    }

    /// The last sheet cannot end before this, with the sheets that there are.
    fn least_end(&self) -> Option<f64> {
        let instance = self.instance;
        let (last, others) = self.best.sheets.split_last()?;
        let stock_type = &instance.stock_types[last.stock_type as usize];
        let spare = others
            .iter()
            .map(|sheet| instance.stock_types[sheet.stock_type as usize].capacity - sheet.filled_area(instance));
        let mut length = (last.filled_area(instance) - spare.sum::<f64>()) / stock_type.walls.size().y;
        if others.is_empty() {
            let container = instance.whole_container(last.stock_type);
            let shortest = |part_type| instance.least_length(part_type, container);
            let counts = instance.counts(&last.pieces);
            length = (0..counts.len())
                .filter(|&part_type| counts[part_type] > 0)
                .filter_map(shortest)
                .fold(length, f64::max);
        }
        Some((stock_type.walls.min.x + length).max(stock_type.pinned_end).max(self.task.least_end))
    }

    fn squeeze(&mut self, random: &mut Random) -> Option<Arrangement> {
        let instance = self.instance;
        let least_end = self.least_end()?;
        let (last, others) = self.best.sheets.split_last()?;
        let start = instance.stock_types[last.stock_type as usize].walls.min.x;
        let spare = self.best.end - least_end - instance.tolerances.contact_depth;
        // An exact fit has a little play, which one more attempt takes up.
        if spare <= 0.0 || (spare <= 1e-5 * (self.best.end - start) && std::mem::replace(&mut self.has_closed, true)) {
            return None;
        }
        let is_stale = !self.squeezing.rest.is_empty() && self.squeezing.setbacks.count >= FAILURES_PER_DRAW;
        if !is_stale
            && self.too_tight.is_none()
            && let Some(again) = self.squeezing.setbacks.retry(instance, random)
        {
            return Some(again);
        }
        let mut arrangement = self.too_tight.take().unwrap_or_else(|| {
            let (taken, rest) = draw_sheets(others.iter().collect(), &last.pieces, instance, random);
            self.squeezing = Front { rest, setbacks: Setbacks::default() };
            let mut arrangement = Arrangement::of(taken.into_iter().chain([last]), instance);
            arrangement.containers.last_mut().into_iter().for_each(|container| container.end = self.best.end);
            arrangement
        });
        let step = match self.manner {
            Manner::Explore { step } => self.eased_step.unwrap_or(step),
            Manner::Polish { progress } if progress < CLOSING => FIRST_POLISH * libm::pow(0.1, progress / CLOSING),
            Manner::Polish { .. } => self.closing_step,
        };
        let (container, full) = arrangement.containers.split_last_mut()?;
        let full_length: f64 =
            full.iter().map(|container| instance.stock_types[container.stock_type as usize].walls.size().x).sum();
        let span = (self.best.end - start + full_length).min(LONGEST_SPAN * instance.typical_size);
        let end = (self.best.end - step * span).max(least_end);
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

    fn restock(&mut self, random: &mut Random) -> Option<Arrangement> {
        let instance = self.instance;
        if self.restocking.setbacks.count < FAILURES_PER_DRAW
            && let Some(again) = self.restocking.setbacks.retry(instance, random)
        {
            return Some(again);
        }
        self.restocking = Front::default();
        let Restock { kept, mut arrangement } = propose(&self.best.sheets, self.task.stock_types, instance, random)?;
        let (taken, rest) = draw_sheets(kept, &arrangement.pieces, instance, random);
        taken.into_iter().for_each(|sheet| arrangement.add(sheet, instance));
        self.restocking.rest = rest;
        let room: f64 = arrangement.containers.iter().map(|&container| instance.capacity(container)).sum();
        (instance.area_of(&arrangement.pieces) <= room * (1.0 + 1e-6)).then_some(arrangement)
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
        if is_crowded(&instance.counts(&pieces)) {
            break;
        }
        taken += 1;
    }
    let rest = sheets.split_off(taken).into_iter().cloned().collect();
    (sheets, rest)
}

impl Policy for Shrinker<'_> {
    fn attempt(&mut self, random: &mut Random) -> Option<(Arrangement, Effort)> {
        let effort = match (self.manner, self.level) {
            (Manner::Explore { .. }, _) => Effort { patience: EXPLORING_PATIENCE, roaming: 1.0 },
            (_, LevelOfDetail::Coarse) => Effort { patience: POLISHING_PATIENCE, roaming: 1.0 },
            // Moves that stay near need fine fields only for the pairs that touch, which counts when orientations are many.
            (_, LevelOfDetail::Fine) => {
                let orientations = self.instance.orientations.len() as f64;
                Effort { patience: POLISHING_PATIENCE, roaming: (100.0 / (orientations * orientations)).min(1.0) }
            }
        };
        let wants_restock = self.restock_share > 0.0 && random.random_bool(self.restock_share);
        let restocked = if wants_restock { self.restock(random) } else { None };
        self.is_restocking = restocked.is_some();
        let arrangement = restocked.or_else(|| self.squeeze(random)).or_else(|| {
            self.is_restocking = true;
            if self.restock_share > 0.0 { self.restock(random) } else { None }
        })?;
        let roaming = if is_crowded(&self.instance.counts(&arrangement.pieces)) {
            0.0
        } else if self.is_restocking {
            1.0
        } else {
            effort.roaming
        };
        Some((arrangement, Effort { roaming, ..effort }))
    }

    fn learn(&mut self, outcome: Outcome) {
        let front = if self.is_restocking { &mut self.restocking } else { &mut self.squeezing };
        if outcome.overlap == 0.0 {
            let sheets = std::mem::take(&mut front.rest).into_iter().chain(outcome.arrangement.sheets()).collect();
            self.adopt(Standing::new(sheets, self.best.cost, self.instance));
        } else if self.is_restocking {
            front.setbacks.add(outcome);
            self.restock_share = if matches!(self.manner, Manner::Explore { .. }) { 0.4 } else { 0.1 };
        } else if let Manner::Explore { step } = &mut self.manner {
            let missed = outcome.overlap.is_finite().then(|| outcome.arrangement.clone());
            if *step > LEAST_STEP {
                (*step, self.too_tight) = ((*step * STEP_FACTOR).max(LEAST_STEP), missed);
            } else {
                let is_near = self.eased_step.is_some() || front.setbacks.add(outcome);
                let eased = self.eased_step.unwrap_or(LEAST_STEP) * EASING;
                self.too_tight = missed.filter(|_| is_near && eased >= LEAST_EASED_STEP);
                self.eased_step = self.too_tight.is_some().then_some(eased);
            }
        } else {
            self.closing_step =
                if self.closing_step < LAST_STEP { FIRST_POLISH / 10.0 } else { self.closing_step / 3.0 };
        }
    }
}
