//! The local mode's descent: from one arrangement to the nearest layout that cannot be shortened.
//!
//! It minimises the penalty for overlap plus a weight, the pressure, times the position of the end wall, by
//! Levenberg-Marquardt steps. The pressure then falls by stages until the overlap is within the contract's tolerance.

use super::inscribed_circles::{BodyCircle, CircleSet};
use super::model::{CircleModel, Pose};
use super::overlap::PlacedPair;
use super::penalty::{Penalty, PenaltyFunction};
use crate::geometry::Point;

/// No step moves a piece by more than this share of the typical size.
const LONGEST_STEP: f64 = 0.4;

/// A stage has converged after so many steps in a row that each gain less than its `least_gain`.
const STALLED_STEPS: u32 = 3;
const MOST_STEPS: u32 = 60;

/// Each stage has this share of the pressure of the one before.
const PRESSURE_DECAY: f64 = 0.08;

/// A layout may keep overlaps of this share of the contract's tolerance.
const RESIDUAL_OVERLAP: f64 = 0.2;

const MOST_NEW_CIRCLES: usize = 24;

pub struct PenaltyDescent {
    pub poses: Vec<Pose>,
    /// Where the end wall stands.
    pub end: f64,
    pressure: f64,
    /// Steps that gain less length than this count as stalled.
    least_gain: f64,
    damping: f64,
    penalty: Option<Penalty>,
    steps: u32,
    stalled_steps: u32,
    /// Circles added where shapes crossed.
    pub added: Vec<BodyCircle>,
}

impl PenaltyDescent {
    /// At a minimum, `pressure` is the sum of the depths by which the pieces come to overlap the end wall.
    pub fn new(model: &CircleModel, poses: Vec<Pose>, end: f64, pressure: f64) -> Self {
        let least_gain = 1e-3 * model.size;
        Self {
            poses,
            end,
            pressure,
            least_gain,
            damping: 0.3,
            penalty: None,
            steps: 0,
            stalled_steps: 0,
            added: Vec::new(),
        }
    }

    /// Once converged, no layout nearby is shorter than this.
    pub fn estimated_length(&self, model: &CircleModel) -> f64 {
        self.end + model.spacing.margin + self.penalty.as_ref().map_or(0.0, |penalty| penalty.value / self.pressure)
    }

    pub fn is_clear(&self, model: &CircleModel) -> bool {
        self.penalty.as_ref().is_some_and(|penalty| penalty.deepest <= RESIDUAL_OVERLAP * model.tolerance)
    }

    /// Takes one step, and says whether the stage has converged.
    pub fn advance(&mut self, model: &CircleModel, initial: &CircleSet, effort: &mut u64) -> bool {
        let Some(penalty) = &self.penalty else {
            self.penalty = Some(self.evaluate(model, initial, &self.poses, self.end, effort));
            return false;
        };
        let step = penalty.step(self.damping);
        *effort += 300 + (step.len().pow(3) / 6 + 4 * step.len().pow(2)) as u64;
        let longest = step.iter().fold(0.0, |most, entry| entry.abs().max(most));
        let scale = (LONGEST_STEP * model.size / longest).min(1.0);
        let mut poses = self.poses.clone();
        for (object, (pose, step)) in poses.iter_mut().zip(step.chunks(3)).enumerate() {
            pose.at = pose.at + Point::new(step[0], step[1]) * scale;
            pose.rotation.degrees += (step[2] * scale / model.part_type(object).reach).to_degrees();
        }
        let shift = step[step.len() - 1] * scale;
        let reached = self.evaluate(model, initial, &poses, self.end + shift, effort);
        let gain = (penalty.value - reached.value) / self.pressure - shift;
        if gain >= 0.0 {
            (self.poses, self.end, self.penalty) = (poses, self.end + shift, Some(reached));
            self.damping = (self.damping / 4.0).max(0.01 * self.pressure / model.size);
            self.stalled_steps = if gain < self.least_gain { self.stalled_steps + 1 } else { 0 };
        } else {
            self.damping = (self.damping * 6.0).max(self.pressure / model.size);
        }
        self.steps += 1;
        self.stalled_steps >= STALLED_STEPS || self.steps >= MOST_STEPS || self.damping > 1e3
    }

    /// Begins the next stage: with new circles if shapes cross, or else with less pressure. Returns false if there
    /// is none.
    pub fn begin_next_stage(&mut self, model: &CircleModel, effort: &mut u64) -> bool {
        let deepest = self.penalty.take().map_or(0.0, |penalty| penalty.deepest);
        if !self.add_circles(model, deepest, effort) {
            self.pressure *= PRESSURE_DECAY;
            self.least_gain = (0.01 * self.pressure).min(self.least_gain);
        }
        (self.steps, self.stalled_steps, self.damping) = (0, 0, self.damping.min(0.01));
        self.added.len() <= MOST_NEW_CIRCLES && self.pressure > 1e-3 * model.tolerance
    }

    /// Says whether any shapes cross by much more than the depth that the penalty has `measured`.
    fn add_circles(&mut self, model: &CircleModel, measured: f64, effort: &mut u64) -> bool {
        let (frames, floor) = (model.frames(&self.poses), 3.0 * measured);
        let near = model.pairs.iter().filter(|pair| model.are_near(pair, &frames, 0.0));
        let new = near.map(|pair| PlacedPair::new(model, pair, &frames)).find_map(|placed| {
            placed.new_circles(placed.crossing(effort).filter(|crossing| crossing.depth > floor)?, effort)
        });
        self.added.extend(new.iter().flat_map(|new| new.1));
        new.is_some()
    }

    fn evaluate(
        &self,
        model: &CircleModel,
        initial: &CircleSet,
        poses: &[Pose],
        end: f64,
        effort: &mut u64,
    ) -> Penalty {
        let mut penalty = PenaltyFunction { model, initial, added: &self.added, poses, end }.evaluate(|_| true, effort);
        penalty.gradient[3 * poses.len()] += self.pressure;
        penalty
    }
}
