//! Using less stock for the same pieces: shorten the last sheet, or the roll, and let the separator repair it.
//!
//! Pieces may move between all the sheets of an attempt, so a sheet that shrinks to nothing is a sheet saved. Between
//! squeezes it also tries cheaper sets of sheets outright.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Random;
use super::hand::is_crowded;
use super::restock::{Restock, propose};
use super::search::{Policy, Search};
use super::separator::{Effort, Outcome};
use super::setbacks::Setbacks;
use crate::geometry::Reorder;
use crate::solvers::catalogue::{Catalogue, Level};
use crate::solvers::plan::{Arrangement, Piece, Sheet};

/// Steps are shares of the length in use, or of this many typical parts if that is less.
const LONGEST_SPAN: f64 = 25.0;

/// While exploring, the step falls by a factor with each failure.
const FIRST_STEP: f64 = 0.02;
const LEAST_STEP: f64 = 0.003;
const STEP_FACTOR: f64 = 0.7;

/// While polishing it falls to a tenth by this share of the stage. From there it falls with each failure, so that a
/// layout that can close up exactly does.
const FIRST_POLISH: f64 = 0.002;
const CLOSING: f64 = 0.8;
const LAST_STEP: f64 = 1e-6;

/// The share of the budget for polishing, without and with fine outlines.
const POLISH_SHARE: f64 = 0.1;
const FINE_SHARE: f64 = 0.2;

const EXPLORING_PATIENCE: u32 = 75;
const POLISHING_PATIENCE: u32 = 50;

/// An attempt takes sheets until it has this many, or this many pieces; more would spread its samples too thin.
const MOST_SHEETS: usize = 12;
const ENOUGH_PIECES: usize = 150;

/// Failures after which an attempt on some of the sheets, or on another set of sheets, is drawn afresh.
const FAILURES_PER_DRAW: u32 = 12;

/// The part of the plan to improve, and what limits it.
pub struct Task<'a> {
    /// Each is cut once.
    pub sheets: Vec<Sheet>,
    /// How many of each blank it may use in all.
    pub blanks: &'a [u32],
    /// Proven limits on the cost, and on where the last sheet ends.
    pub least_cost: f64,
    pub least_end: f64,
}

/// Explores with large steps on coarse outlines, then polishes with small ones on fine outlines. `present` hears of
/// every improvement.
pub fn shrink(
    search: &mut Search,
    mut task: Task,
    until: f64,
    mut present: impl FnMut(&mut Search, &[Sheet]),
) -> Vec<Sheet> {
    let is_detailed = search.catalogue.is_detailed();
    let exploring = search.run.part_way(if is_detailed { 1.0 - FINE_SHARE } else { 1.0 - POLISH_SHARE }, until);
    task.sheets = stage(search, &task, Manner::Explore, exploring, &mut present);
    stage(search, &task, Manner::Polish { progress: 0.0 }, until, &mut present)
}

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Explore,
    Polish { progress: f64 },
}

fn stage(
    search: &mut Search,
    task: &Task,
    manner: Manner,
    until: f64,
    present: &mut impl FnMut(&mut Search, &[Sheet]),
) -> Vec<Sheet> {
    let catalogue = search.catalogue;
    let level = if manner != Manner::Explore && catalogue.is_detailed() { Level::Fine } else { Level::Coarse };
    let mut best = Standing::new(task.sheets.clone(), f64::INFINITY, catalogue);
    let mut lanes = search.lanes(|_| Shrinker::new(catalogue, task, manner, level, best.clone()));
    let began = search.run.share();
    while !search.run.is_past(until) && !lanes.iter().all(|lane| lane.is_idle) {
        search.round(&mut lanes, level, until);
        let leader = lanes
            .iter()
            .map(|lane| &lane.policy.best)
            .fold(&best, |best, own| if own.beats(best) { own } else { best });
        if leader.beats(&best) {
            best = leader.clone();
            present(search, &best.sheets);
        }
        for lane in &mut lanes {
            if let Manner::Polish { progress } = &mut lane.policy.manner {
                *progress = ((search.run.share() - began) / (until - began)).min(1.0);
            }
            if best.beats(&lane.policy.best) {
                lane.policy.adopt(best.clone());
                lane.interrupt();
            }
        }
    }
    best.sheets
}

/// Sheets free of overlap, the one to shorten last.
#[derive(Clone)]
struct Standing {
    sheets: Vec<Sheet>,
    cost: f64,
    end: f64,
}

impl Standing {
    /// The sheet to shorten is chosen anew only when the cost has fallen below `former_cost`.
    fn new(mut sheets: Vec<Sheet>, former_cost: f64, catalogue: &Catalogue) -> Self {
        let blank = |sheet: &Sheet| &catalogue.blanks[sheet.blank as usize];
        let count = sheets.len();
        sheets.retain(|sheet| !sheet.pieces.is_empty() || blank(sheet).is_pinned());
        let cost = sheets.iter().map(|sheet| blank(sheet).cost).sum::<f64>();
        if sheets.len() < count || is_less(cost, former_cost) {
            // A pinned sheet can never be saved, so it comes last only if there is no other.
            let fullness = |sheet: &Sheet| (blank(sheet).is_pinned(), sheet.filled_area(catalogue));
            sheets.order_by(|first, second| {
                fullness(second).partial_cmp(&fullness(first)).unwrap_or(std::cmp::Ordering::Equal)
            });
        }
        let end = sheets.last_mut().map_or(0.0, |last| {
            last.close_up(catalogue);
            last.end(catalogue)
        });
        Self { sheets, cost, end }
    }

    fn beats(&self, other: &Self) -> bool {
        let fewer = self.sheets.len().cmp(&other.sheets.len());
        is_less(self.cost, other.cost)
            || (!is_less(other.cost, self.cost) && (fewer.is_lt() || (fewer.is_eq() && self.end < other.end)))
    }
}

/// Less by more than the rounding of a sum.
pub fn is_less(cost: f64, other: f64) -> bool {
    cost < other * (1.0 - 1e-9)
}

/// One line of attack: the sheets that it leaves alone, and its failures so far.
#[derive(Default)]
struct Front {
    rest: Vec<Sheet>,
    setbacks: Setbacks,
}

struct Shrinker<'a> {
    catalogue: &'a Catalogue<'a>,
    task: &'a Task<'a>,
    manner: Manner,
    level: Level,
    best: Standing,
    step: f64,
    closing_step: f64,
    squeezing: Front,
    /// The latest failure, while the step is still falling: it is tried again with more room.
    too_tight: Option<Arrangement>,
    restocking: Front,
    /// The share of attempts that go to cheaper sets of sheets.
    restock_share: f64,
    is_restocking: bool,
}

impl<'a> Shrinker<'a> {
    fn new(catalogue: &'a Catalogue<'a>, task: &'a Task<'a>, manner: Manner, level: Level, best: Standing) -> Self {
        let mut shrinker = Self {
            catalogue,
            task,
            manner,
            level,
            best: best.clone(),
            closing_step: FIRST_POLISH / 10.0,
            step: FIRST_STEP,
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

    fn adopt(&mut self, best: Standing) {
        if is_less(best.cost, self.best.cost) {
            self.restocking = Front::default();
            self.restock_share = if is_less(self.task.least_cost, best.cost) { 1.0 } else { 0.0 };
        }
        (self.best, self.squeezing, self.too_tight) = (best, Front::default(), None);
    }

    /// The last sheet cannot end before this, with the sheets that there are.
    fn least_end(&self) -> Option<f64> {
        let catalogue = self.catalogue;
        let (last, others) = self.best.sheets.split_last()?;
        let blank = &catalogue.blanks[last.blank as usize];
        let spare =
            others.iter().map(|sheet| catalogue.blanks[sheet.blank as usize].capacity - sheet.filled_area(catalogue));
        let mut length = (last.filled_area(catalogue) - spare.sum::<f64>()) / blank.walls.size().y;
        if others.is_empty() {
            let board = catalogue.whole_board(last.blank);
            let shortest = |kind| catalogue.least_length(kind, board);
            let counts = catalogue.counts(&last.pieces);
            length = (0..counts.len()).filter(|&kind| counts[kind] > 0).filter_map(shortest).fold(length, f64::max);
        }
        Some((blank.walls.min.x + length).max(blank.pinned_end).max(self.task.least_end))
    }

    fn squeeze(&mut self, random: &mut Random) -> Option<Arrangement> {
        let catalogue = self.catalogue;
        let is_stale = !self.squeezing.rest.is_empty() && self.squeezing.setbacks.count >= FAILURES_PER_DRAW;
        if !is_stale && let Some(again) = self.squeezing.setbacks.retry(catalogue, random) {
            return Some(again);
        }
        let least_end = self.least_end()?;
        let (last, others) = self.best.sheets.split_last()?;
        let start = catalogue.blanks[last.blank as usize].walls.min.x;
        if self.best.end - least_end <= 1e-5 * (self.best.end - start) + catalogue.precision.touch {
            return None;
        }
        let mut arrangement = self.too_tight.take().unwrap_or_else(|| {
            let (taken, rest) = draw_sheets(others.iter().collect(), &last.pieces, catalogue, random);
            self.squeezing = Front { rest, setbacks: Setbacks::default() };
            let mut arrangement = Arrangement::of(taken.into_iter().chain([last]), catalogue);
            arrangement.boards.last_mut().into_iter().for_each(|board| board.end = self.best.end);
            arrangement
        });
        let step = match self.manner {
            Manner::Explore => self.step,
            Manner::Polish { progress } if progress < CLOSING => FIRST_POLISH * libm::pow(0.1, progress / CLOSING),
            Manner::Polish { .. } => self.closing_step,
        };
        let (board, full) = arrangement.boards.split_last_mut()?;
        let full_length: f64 = full.iter().map(|board| catalogue.blanks[board.blank as usize].walls.size().x).sum();
        let span = (self.best.end - start + full_length).min(LONGEST_SPAN * catalogue.typical_size);
        let end = (self.best.end - step * span).max(least_end);
        // Everything beyond a random cut moves as one, so the overlap starts along that cut alone.
        let cut = start + random.random::<f64>() * (board.end - start);
        for piece in arrangement.pieces.iter_mut().filter(|piece| piece.board as usize == full.len()) {
            if piece.at.x + catalogue.pose(piece).body.centre().x > cut {
                piece.at.x += end - board.end;
            }
        }
        board.end = end;
        Some(arrangement)
    }

    fn restock(&mut self, random: &mut Random) -> Option<Arrangement> {
        let catalogue = self.catalogue;
        if self.restocking.setbacks.count < FAILURES_PER_DRAW
            && let Some(again) = self.restocking.setbacks.retry(catalogue, random)
        {
            return Some(again);
        }
        self.restocking = Front::default();
        let Restock { kept, mut arrangement } = propose(&self.best.sheets, self.task.blanks, catalogue, random)?;
        let (taken, rest) = draw_sheets(kept, &arrangement.pieces, catalogue, random);
        taken.into_iter().for_each(|sheet| arrangement.add(sheet, catalogue));
        self.restocking.rest = rest;
        let room: f64 = arrangement.boards.iter().map(|&board| catalogue.capacity(board)).sum();
        (catalogue.area_of(&arrangement.pieces) <= room * (1.0 + 1e-6)).then_some(arrangement)
    }
}

/// Splits sheets at random into those that join an attempt that has `pieces` already, and the rest.
fn draw_sheets<'a>(
    mut sheets: Vec<&'a Sheet>,
    pieces: &[Piece],
    catalogue: &Catalogue,
    random: &mut Random,
) -> (Vec<&'a Sheet>, Vec<Sheet>) {
    sheets.shuffle(random);
    let (mut taken, mut pieces) = (0, pieces.to_vec());
    while taken < sheets.len().min(MOST_SHEETS) && (taken == 0 || pieces.len() < ENOUGH_PIECES) {
        pieces.extend(&sheets[taken].pieces);
        if is_crowded(&catalogue.counts(&pieces)) {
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
            (Manner::Explore, _) => Effort { patience: EXPLORING_PATIENCE, roaming: 1.0 },
            (_, Level::Coarse) => Effort { patience: POLISHING_PATIENCE, roaming: 1.0 },
            // Moves that stay near need fine fields only for the pairs that touch, which counts when poses are many.
            (_, Level::Fine) => {
                let poses = self.catalogue.poses.len() as f64;
                Effort { patience: POLISHING_PATIENCE, roaming: (100.0 / (poses * poses)).min(1.0) }
            }
        };
        let wants_restock = self.restock_share > 0.0 && random.random_bool(self.restock_share);
        let restocked = if wants_restock { self.restock(random) } else { None };
        self.is_restocking = restocked.is_some();
        let arrangement = restocked.or_else(|| self.squeeze(random)).or_else(|| {
            self.is_restocking = true;
            if self.restock_share > 0.0 { self.restock(random) } else { None }
        })?;
        let roaming = if is_crowded(&self.catalogue.counts(&arrangement.pieces)) {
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
            self.adopt(Standing::new(sheets, self.best.cost, self.catalogue));
        } else if self.is_restocking {
            front.setbacks.add(outcome);
            self.restock_share = if self.manner == Manner::Explore { 0.4 } else { 0.1 };
        } else if self.manner == Manner::Explore && self.step > LEAST_STEP {
            self.step = (self.step * STEP_FACTOR).max(LEAST_STEP);
            self.too_tight = outcome.overlap.is_finite().then_some(outcome.arrangement);
        } else if self.manner == Manner::Explore {
            front.setbacks.add(outcome);
        } else {
            self.closing_step =
                if self.closing_step < LAST_STEP { FIRST_POLISH / 10.0 } else { self.closing_step / 3.0 };
        }
    }
}
