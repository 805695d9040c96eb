//! A worker of the local mode, by monotonic basin hopping: perturb the best arrangement of a chain of trials, descend
//! to a local minimum, and keep that if it is better.

use rand::{RngExt, SeedableRng};

use super::descent::PenaltyDescent;
use super::inscribed_circles::CircleSet;
use super::model::{CircleModel, EFFORT_PER_WORK, Pose};
use super::perturbation::Perturbation;
use super::rotations::Rotation;
use crate::geometry::Point;
use crate::search::{Random, WorkCounter};

/// A chain of trials has one pressure, from this share of the typical size to so many times it.
const LEAST_PRESSURE: f64 = 0.03;
const PRESSURE_RANGE: f64 = 15.0;

/// An arrangement that is nearly a layout gets so little pressure that it stays in its basin.
const GENTLE_PRESSURE: f64 = 0.002;

/// A chain ends after this many trials without progress for each pair of pieces.
const PATIENCE: u32 = 4;

/// The share of the chains that begin at the best layout.
const FROM_BEST: f64 = 0.2;

/// A trial moves up to this many pieces.
const MOST_MOVED: u32 = 3;

/// Estimated lengths nearer than this share of the typical size are taken for the same arrangement.
const SAME: f64 = 2e-3;

pub struct BasinHopping {
    random: Random,
    /// Whether it makes trials of its own.
    is_exploring: bool,
    /// An arrangement from elsewhere to descend from, before the chain goes on.
    pub given_start: Option<Vec<Pose>>,
    /// The arrangement that the chain goes on from, with its end wall and its estimated length.
    base: Option<(Vec<Pose>, f64, f64)>,
    pressure: f64,
    failures: u32,
    trial: Option<HoppingTrial>,
    pub trials: u64,
    /// The length to beat.
    pub record: f64,
    /// The best layout since it was last taken.
    pub found: Option<Vec<Pose>>,
}

struct HoppingTrial {
    descent: PenaltyDescent,
    is_given: bool,
    is_first_stage: bool,
}

impl BasinHopping {
    pub fn new(seed: u64, is_exploring: bool) -> Self {
        let random = Random::seed_from_u64(seed);
        let (given_start, base, trial, found) = (None, None, None, None);
        Self {
            random,
            is_exploring,
            given_start,
            base,
            pressure: 0.0,
            failures: 0,
            trial,
            trials: 0,
            record: f64::INFINITY,
            found,
        }
    }

    pub fn has_given_start(&self) -> bool {
        self.given_start.is_some() || self.trial.as_ref().is_some_and(|trial| trial.is_given)
    }

    /// `best` is the best layout that all workers know of.
    pub fn search(
        &mut self,
        model: &CircleModel,
        initial: &CircleSet,
        best: Option<&[Pose]>,
        counter: &mut WorkCounter,
    ) {
        while !counter.must_pause() {
            if !self.is_exploring && !self.has_given_start() {
                return counter.end_round();
            }
            let mut effort = 0;
            let mut trial = self.trial.take().unwrap_or_else(|| self.begin(model, initial, best, &mut effort));
            if !trial.descent.advance(model, initial, &mut effort) || self.may_continue(model, &mut trial, &mut effort)
            {
                self.trial = Some(trial);
            }
            counter.spend(effort.div_ceil(EFFORT_PER_WORK).max(1));
        }
    }

    fn begin(
        &mut self,
        model: &CircleModel,
        initial: &CircleSet,
        best: Option<&[Pose]>,
        effort: &mut u64,
    ) -> HoppingTrial {
        self.trials += 1;
        let record_end = self.record - model.spacing.margin;
        if let Some(poses) = self.given_start.take() {
            let ends = poses
                .iter()
                .enumerate()
                .map(|(object, pose)| pose.at.x + model.extent_of_hull(object, pose.rotation).max.x);
            let end = ends.fold(f64::NEG_INFINITY, f64::max);
            let descent = PenaltyDescent::new(model, poses, end, GENTLE_PRESSURE * model.size);
            return HoppingTrial { descent, is_given: true, is_first_stage: false };
        }
        let count = model.pieces.len() as u32;
        let is_patient = self.failures < PATIENCE * count * (count - 1) / 2;
        let (poses, end, moved) = match self.base.clone().filter(|_| is_patient) {
            Some((poses, end, _)) => (poses, end, self.random.random_range(1..=MOST_MOVED.min(count))),
            None => {
                (self.base, self.failures) = (None, 0);
                self.pressure = LEAST_PRESSURE * model.size * libm::pow(PRESSURE_RANGE, self.random.random());
                match best.filter(|_| self.random.random_bool(FROM_BEST)) {
                    Some(best) => (best.to_vec(), record_end, 1),
                    None => (
                        vec![Pose { at: Point::default(), rotation: Rotation::NONE }; count as usize],
                        record_end,
                        count,
                    ),
                }
            }
        };
        // Pieces are put back against an end wall that is too near, since that is what a better layout has to meet.
        let tightest = (model.area_bound() - model.spacing.margin).min(end);
        let end = end - (end - tightest) * self.random.random::<f64>();
        let poses = Perturbation { model, initial, end, random: &mut self.random }.put_back(poses, moved, effort);
        HoppingTrial {
            descent: PenaltyDescent::new(model, poses, end, self.pressure),
            is_given: false,
            is_first_stage: true,
        }
    }

    /// Decides on a trial whose descent has converged.
    fn may_continue(&mut self, model: &CircleModel, trial: &mut HoppingTrial, effort: &mut u64) -> bool {
        let descent = &mut trial.descent;
        let estimated_length = descent.estimated_length(model);
        if std::mem::take(&mut trial.is_first_stage) {
            let change = self.base.as_ref().map_or(f64::NEG_INFINITY, |base| estimated_length - base.2);
            self.failures = if change < -SAME * model.size { 0 } else { self.failures + 1 };
            if change < 0.0 {
                self.base = Some((descent.poses.clone(), descent.end, estimated_length));
            }
            if change.abs() < SAME * model.size {
                return false;
            }
        }
        if estimated_length >= self.record - model.tolerance {
            return false;
        }
        let (was_clear, known) = (descent.is_clear(model), descent.added.len());
        let has_next_stage = descent.begin_next_stage(model, effort);
        if was_clear && descent.added.len() == known {
            (self.record, self.found) = (estimated_length, Some(descent.poses.clone()));
            return false;
        }
        has_next_stage
    }
}
