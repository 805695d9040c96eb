//! Limited-memory BFGS, one step at a time.
//!
//! Written here because a worker must be able to pause after any step, limit each step's length, and give the same
//! bits on every target, which the optimisation crates do not promise.

use std::collections::VecDeque;

const MEMORY: usize = 6;
const HALVINGS: u32 = 12;

/// The share of the promised decrease that a step must deliver (Armijo's condition).
const SUFFICIENT_DECREASE: f64 = 1e-4;

/// A step taken, and how the gradient changed over it.
struct CorrectionPair {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

#[derive(Default)]
pub struct Lbfgs {
    pub position: Vec<f64>,
    /// Absent when the function has changed.
    value: Option<f64>,
    gradient: Vec<f64>,
    corrections: VecDeque<CorrectionPair>,
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    // Four sums, so that the compiler can use SIMD without changing the order of any.
    let (first_groups, first_rest) = first.as_chunks::<4>();
    let (second_groups, second_rest) = second.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (first, second) in first_groups.iter().zip(second_groups) {
        (0..4).for_each(|lane| sums[lane] += first[lane] * second[lane]);
    }
    sums.iter().sum::<f64>() + first_rest.iter().zip(second_rest).map(|(first, second)| first * second).sum::<f64>()
}

fn add_scaled(sum: &mut [f64], addend: &[f64], factor: f64) {
    sum.iter_mut().zip(addend).for_each(|(sum, addend)| *sum += factor * addend);
}

impl Lbfgs {
    pub fn new(position: Vec<f64>) -> Self {
        Self { position, ..Self::default() }
    }

    /// To be called when the function changes.
    pub fn restart(&mut self) {
        self.value = None;
        self.corrections.clear();
    }

    pub fn gradient_norm(&self) -> f64 {
        dot(&self.gradient, &self.gradient).sqrt()
    }

    /// Goes downhill on `function`, which fills in its gradient, moving no variable by more than `longest`. Returns
    /// false if it found no way down.
    pub fn step(&mut self, longest: f64, mut function: impl FnMut(&[f64], &mut [f64]) -> f64) -> bool {
        self.gradient.resize(self.position.len(), 0.0);
        let value = *self.value.get_or_insert_with(|| function(&self.position, &mut self.gradient));
        let direction = self.direction();
        let slope = dot(&direction, &self.gradient);
        let mut length = (longest / direction.iter().fold(0.0, |most, entry| entry.abs().max(most))).min(1.0);
        let (mut position, mut gradient) = (self.position.clone(), self.gradient.clone());
        for _ in (0..HALVINGS).take_while(|_| slope < 0.0) {
            position.copy_from_slice(&self.position);
            add_scaled(&mut position, &direction, length);
            let reached = function(&position, &mut gradient);
            if reached <= value + SUFFICIENT_DECREASE * length * slope {
                self.value = Some(reached);
                self.accept(position, gradient);
                return true;
            }
            // The least of the parabola through what is known, within reason.
            length *= (-slope * length / (2.0 * (reached - value - slope * length))).clamp(0.1, 0.5);
        }
        // Stale corrections may be to blame, so plain descent gets one more chance.
        !std::mem::take(&mut self.corrections).is_empty()
    }

    /// The two-loop recursion.
    fn direction(&self) -> Vec<f64> {
        let mut direction: Vec<f64> = self.gradient.iter().map(|entry| -entry).collect();
        let mut factors = [0.0; MEMORY];
        for (index, pair) in self.corrections.iter().enumerate().rev() {
            factors[index] = dot(&pair.step, &direction) / pair.curvature;
            add_scaled(&mut direction, &pair.change, -factors[index]);
        }
        if let Some(latest) = self.corrections.back() {
            let scale = latest.curvature / dot(&latest.change, &latest.change);
            direction.iter_mut().for_each(|entry| *entry *= scale);
        }
        for (pair, factor) in self.corrections.iter().zip(factors) {
            let correction = factor - dot(&pair.change, &direction) / pair.curvature;
            add_scaled(&mut direction, &pair.step, correction);
        }
        direction
    }

    fn accept(&mut self, position: Vec<f64>, gradient: Vec<f64>) {
        let replaced = |held: &mut Vec<f64>, new: Vec<f64>| {
            let mut difference = std::mem::replace(held, new);
            difference.iter_mut().zip(held.iter()).for_each(|(old, new)| *old = new - *old);
            difference
        };
        let (step, change) = (replaced(&mut self.position, position), replaced(&mut self.gradient, gradient));
        let curvature = dot(&step, &change);
        if curvature > 1e-10 * dot(&step, &step) {
            if self.corrections.len() == MEMORY {
                self.corrections.pop_front();
            }
            self.corrections.push_back(CorrectionPair { step, change, curvature });
        }
    }
}
