//! The local mode: from one arrangement to the nearest layout that cannot be shortened.
//!
//! Corners and circles are springs against the other shapes, and the end wall presses. Damped Gauss-Newton steps
//! bring that to rest; the pressure then falls by stages until what overlaps is within the contract's tolerance.

use super::cover::{Cover, Inscribed, Meeting};
use super::model::{Model, Spot};
use super::springs::{Scene, Springs};
use crate::geometry::Point;

/// No step moves a piece by more than this share of the typical size.
const LONGEST_STEP: f64 = 0.4;

/// A stage is at rest after so many steps in a row that each gain less than its tolerances.
const CALM_STEPS: u32 = 3;
const MOST_STEPS: u32 = 60;

/// Each stage has this share of the pressure of the one before.
const RELIEF: f64 = 0.08;

/// A layout may keep overlaps of this share of the contract's tolerance.
const LEFT_OVER: f64 = 0.2;

const MOST_NEW_CIRCLES: usize = 24;

pub struct Descent {
    pub spots: Vec<Spot>,
    /// Where the end wall stands.
    pub end: f64,
    pressure: f64,
    /// Steps that gain less length than this are calm.
    tolerances: f64,
    damping: f64,
    springs: Option<Springs>,
    steps: u32,
    calm: u32,
    /// Circles added where shapes crossed.
    pub added: Vec<Inscribed>,
}

impl Descent {
    /// `pressure` is the sum of the depths by which the pieces come to overlap the end wall.
    pub fn new(model: &Model, spots: Vec<Spot>, end: f64, pressure: f64) -> Self {
        let tolerances = 1e-3 * model.size;
        Self { spots, end, pressure, tolerances, damping: 0.3, springs: None, steps: 0, calm: 0, added: Vec::new() }
    }

    /// At rest, no layout nearby is shorter than this.
    pub fn promise(&self, model: &Model) -> f64 {
        self.end + model.job.margin + self.springs.as_ref().map_or(0.0, |springs| springs.energy / self.pressure)
    }

    pub fn is_clear(&self, model: &Model) -> bool {
        self.springs.as_ref().is_some_and(|springs| springs.deepest <= LEFT_OVER * model.tolerance)
    }

    /// Takes one step, and says whether the stage has come to rest.
    pub fn advance(&mut self, model: &Model, first: &Cover, effort: &mut u64) -> bool {
        let Some(springs) = &self.springs else {
            self.springs = Some(self.measure(model, first, &self.spots, self.end, effort));
            return false;
        };
        let step = springs.step(self.damping);
        *effort += 300 + (step.len().pow(3) / 6 + 4 * step.len().pow(2)) as u64;
        let longest = step.iter().fold(0.0, |most, entry| entry.abs().max(most));
        let scale = (LONGEST_STEP * model.size / longest).min(1.0);
        let mut spots = self.spots.clone();
        for (place, (spot, step)) in spots.iter_mut().zip(step.chunks(3)).enumerate() {
            spot.at = spot.at + Point::new(step[0], step[1]) * scale;
            spot.turn.degrees += (step[2] * scale / model.part_type(place).reach).to_degrees();
        }
        let shift = step[step.len() - 1] * scale;
        let reached = self.measure(model, first, &spots, self.end + shift, effort);
        let gain = (springs.energy - reached.energy) / self.pressure - shift;
        if gain >= 0.0 {
            (self.spots, self.end, self.springs) = (spots, self.end + shift, Some(reached));
            self.damping = (self.damping / 4.0).max(0.01 * self.pressure / model.size);
            self.calm = if gain < self.tolerances { self.calm + 1 } else { 0 };
        } else {
            self.damping = (self.damping * 6.0).max(self.pressure / model.size);
        }
        self.steps += 1;
        self.calm >= CALM_STEPS || self.steps >= MOST_STEPS || self.damping > 1e3
    }

    /// Begins the next stage: with new circles if shapes cross, or else with less pressure. Returns false if there
    /// is none.
    pub fn relieve(&mut self, model: &Model, effort: &mut u64) -> bool {
        let deepest = self.springs.take().map_or(0.0, |springs| springs.deepest);
        if !self.add_circles(model, deepest, effort) {
            self.pressure *= RELIEF;
            self.tolerances = (0.01 * self.pressure).min(self.tolerances);
        }
        (self.steps, self.calm, self.damping) = (0, 0, self.damping.min(0.01));
        self.added.len() <= MOST_NEW_CIRCLES && self.pressure > 1e-3 * model.tolerance
    }

    /// Says whether any shapes cross by much more than the springs have felt.
    fn add_circles(&mut self, model: &Model, felt: f64, effort: &mut u64) -> bool {
        let (frames, floor) = (model.frames(&self.spots), 3.0 * felt);
        let near = model.pairs.iter().filter(|pair| model.are_near(pair, &frames, 0.0));
        let offer = near.map(|pair| Meeting::new(model, pair, &frames)).find_map(|meeting| {
            meeting.remedy(meeting.crossing(effort).filter(|crossing| crossing.depth > floor)?, effort)
        });
        self.added.extend(offer.iter().flat_map(|offer| offer.1));
        offer.is_some()
    }

    fn measure(&self, model: &Model, first: &Cover, spots: &[Spot], end: f64, effort: &mut u64) -> Springs {
        let mut springs = Scene { model, first, added: &self.added, spots, end }.springs(|_| true, effort);
        springs.slope[3 * spots.len()] += self.pressure;
        springs
    }
}
