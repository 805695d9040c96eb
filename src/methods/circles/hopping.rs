//! A worker of the local mode: it settles one arrangement after another, each a small change to the last good one.

use rand::{RngExt, SeedableRng};

use super::EFFORT_PER_WORK;
use super::cover::Cover;
use super::local::Descent;
use super::model::{Model, Spot};
use super::moves::Mover;
use super::turns::Turn;
use crate::geometry::Point;
use crate::search::{Random, WorkCounter};

/// A chain of trials has one pressure, from this share of the typical size to so many times it.
const LEAST_PRESSURE: f64 = 0.03;
const PRESSURE_RANGE: f64 = 15.0;

/// An arrangement that is nearly a layout is pressed so gently that it stays what it is.
const GENTLE_PRESSURE: f64 = 0.002;

/// A chain ends after this many trials without progress for each pair of pieces.
const PATIENCE: u32 = 4;

/// The share of the chains that begin at the best layout.
const FROM_BEST: f64 = 0.2;

/// A trial moves up to this many pieces.
const MOST_MOVED: u32 = 3;

/// Promises nearer than this share of the typical size are taken for the same arrangement.
const SAME: f64 = 2e-3;

pub struct Hopper {
    random: Random,
    /// Whether it makes trials of its own.
    roams: bool,
    /// The next arrangement to settle, if there is one that comes before the chain.
    pub errand: Option<Vec<Spot>>,
    /// The arrangement that the chain goes on from, with its end wall and its promise.
    base: Option<(Vec<Spot>, f64, f64)>,
    pressure: f64,
    failures: u32,
    trial: Option<Trial>,
    pub trials: u64,
    /// The length to beat.
    pub record: f64,
    /// The best layout since it was last taken.
    pub found: Option<Vec<Spot>>,
}

struct Trial {
    descent: Descent,
    is_errand: bool,
    is_first_stage: bool,
}

impl Hopper {
    pub fn new(seed: u64, roams: bool) -> Self {
        let random = Random::seed_from_u64(seed);
        let (errand, base, trial, found) = (None, None, None, None);
        Self { random, roams, errand, base, pressure: 0.0, failures: 0, trial, trials: 0, record: f64::INFINITY, found }
    }

    pub fn is_on_errand(&self) -> bool {
        self.errand.is_some() || self.trial.as_ref().is_some_and(|trial| trial.is_errand)
    }

    /// `best` is the best layout that all workers know of.
    pub fn search(&mut self, model: &Model, first: &Cover, best: Option<&[Spot]>, counter: &mut WorkCounter) {
        while !counter.must_pause() {
            if !self.roams && !self.is_on_errand() {
                return counter.end_round();
            }
            let mut effort = 0;
            let mut trial = self.trial.take().unwrap_or_else(|| self.begin(model, first, best, &mut effort));
            if !trial.descent.advance(model, first, &mut effort) || self.may_continue(model, &mut trial, &mut effort) {
                self.trial = Some(trial);
            }
            counter.spend(effort.div_ceil(EFFORT_PER_WORK).max(1));
        }
    }

    fn begin(&mut self, model: &Model, first: &Cover, best: Option<&[Spot]>, effort: &mut u64) -> Trial {
        self.trials += 1;
        let record_end = self.record - model.job.margin;
        if let Some(spots) = self.errand.take() {
            let ends =
                spots.iter().enumerate().map(|(place, spot)| spot.at.x + model.extent_of_hull(place, spot.turn).max.x);
            let end = ends.fold(f64::NEG_INFINITY, f64::max);
            let descent = Descent::new(model, spots, end, GENTLE_PRESSURE * model.size);
            return Trial { descent, is_errand: true, is_first_stage: false };
        }
        let count = model.pieces.len() as u32;
        let is_patient = self.failures < PATIENCE * count * (count - 1) / 2;
        let (spots, end, moved) = match self.base.clone().filter(|_| is_patient) {
            Some((spots, end, _)) => (spots, end, self.random.random_range(1..=MOST_MOVED.min(count))),
            None => {
                (self.base, self.failures) = (None, 0);
                self.pressure = LEAST_PRESSURE * model.size * libm::pow(PRESSURE_RANGE, self.random.random());
                match best.filter(|_| self.random.random_bool(FROM_BEST)) {
                    Some(best) => (best.to_vec(), record_end, 1),
                    None => (vec![Spot { at: Point::default(), turn: Turn::NONE }; count as usize], record_end, count),
                }
            }
        };
        // Pieces are put back against an end wall that is too near, since that is what a better layout has to meet.
        let tightest = (model.area_bound() - model.job.margin).min(end);
        let end = end - (end - tightest) * self.random.random::<f64>();
        let spots = Mover { model, first, end, random: &mut self.random }.put_back(spots, moved, effort);
        Trial { descent: Descent::new(model, spots, end, self.pressure), is_errand: false, is_first_stage: true }
    }

    /// Decides on a trial that has come to rest.
    fn may_continue(&mut self, model: &Model, trial: &mut Trial, effort: &mut u64) -> bool {
        let descent = &mut trial.descent;
        let promise = descent.promise(model);
        if std::mem::take(&mut trial.is_first_stage) {
            let change = self.base.as_ref().map_or(f64::NEG_INFINITY, |base| promise - base.2);
            self.failures = if change < -SAME * model.size { 0 } else { self.failures + 1 };
            if change < 0.0 {
                self.base = Some((descent.spots.clone(), descent.end, promise));
            }
            if change.abs() < SAME * model.size {
                return false;
            }
        }
        if promise >= self.record - model.tolerance {
            return false;
        }
        let (was_clear, known) = (descent.is_clear(model), descent.added.len());
        let has_next_stage = descent.relieve(model, effort);
        if was_clear && descent.added.len() == known {
            (self.record, self.found) = (promise, Some(descent.spots.clone()));
            return false;
        }
        has_next_stage
    }
}
