//! Iterative deepening around a branch and bound.
//!
//! A tree that goes depth first holds its root's bound until it ends. So once it proves to be large, other trees rule
//! out ever greater values, one pass each, and a run that ends early has a useful gap. A low value also prunes the
//! most, so a puzzle without waste is solved by the first pass.

use super::branch_and_bound::{BranchAndBound, Problem};
use super::{OPTIMAL_GAP, Run};

/// The main tree searches alone for so many nodes, and then gets one round in so many.
const OPENING_NODES: u64 = 20_000;
const ROUNDS_PER_TURN: u64 = 6;

/// What a pass should cost, as a multiple of the one before.
const GROWTH: f64 = 4.0;

/// The first stride goes this share of the way from the bound to the target.
const FIRST_STRIDE: f64 = 0.125;

/// A target within so many strides is taken at once.
const STRIDES_TO_TARGET: f64 = 1.4;

/// The limits of the factor from one stride to the next.
const LEAST_STRIDE_FACTOR: f64 = 0.4;
const MOST_STRIDE_FACTOR: f64 = 2.0;

/// A pass counts as at least so many times the one before, which keeps the logarithm of that positive.
const LEAST_GROWTH: f64 = 1.1;
/// A pass of fewer nodes shows nothing, and doubles the stride.
const FEW_NODES: u64 = 500;

/// How far each pass goes beyond the bound.
#[derive(Default)]
pub struct Stride {
    length: f64,
    last_nodes: u64,
}

impl Stride {
    /// The value to rule out next. That is the `target` once a pass short of it would save little.
    pub fn next(&mut self, bound: f64, target: f64) -> f64 {
        if self.length == 0.0 {
            self.length = FIRST_STRIDE * (target - bound);
        }
        if bound + STRIDES_TO_TARGET * self.length >= target { target } else { bound + self.length }
    }

    /// After a pass of so many `nodes`, aims at `wanted` times as many in the next.
    pub fn adapt(&mut self, nodes: u64, wanted: f64) {
        let growth = (nodes as f64 / self.last_nodes.max(1) as f64).max(LEAST_GROWTH);
        let factor = if nodes < FEW_NODES { MOST_STRIDE_FACTOR } else { libm::log(wanted) / libm::log(growth) };
        (self.length, self.last_nodes) = (self.length * factor.clamp(LEAST_STRIDE_FACTOR, MOST_STRIDE_FACTOR), nodes);
    }
}

pub struct RisingBound<'a, P: Problem> {
    /// It has the best value to beat, and its steps are the only ones shown.
    pub main: BranchAndBound<'a, P>,
    problem: &'a P,
    /// The root of a tree that is to beat some value.
    root: &'a dyn Fn(f64) -> P::Node,
    pass: Option<BranchAndBound<'a, P>>,
    stride: Stride,
    /// What the passes that are over have proven, and their nodes.
    proven: f64,
    nodes: u64,
    wants_passes: bool,
    rounds: u64,
}

impl<'a, P: Problem> RisingBound<'a, P> {
    /// As [`BranchAndBound::new`].
    pub fn new(run: &Run, problem: &'a P, root: &'a dyn Fn(f64) -> P::Node, bound: f64, best: f64) -> Self {
        let (main, stride) = (BranchAndBound::new(run, problem, root(best), bound, best), Stride::default());
        Self { main, problem, root, pass: None, stride, proven: bound, nodes: 0, wants_passes: true, rounds: 0 }
    }

    pub fn is_done(&self) -> bool {
        self.main.is_done() || self.proven >= self.problem.cutoff(self.main.best())
    }

    /// Nothing is better than this.
    pub fn bound(&self) -> f64 {
        let by_passes = self.pass.iter().map(BranchAndBound::bound).fold(self.proven, f64::max);
        by_passes.min(self.problem.cutoff(self.main.best())).max(self.main.bound())
    }

    pub fn nodes(&self) -> u64 {
        self.nodes + self.main.nodes() + self.pass.as_ref().map_or(0, BranchAndBound::nodes)
    }

    /// As [`BranchAndBound::advance`].
    pub fn advance(&mut self, run: &mut Run, until: f64) -> Option<P::Leaf> {
        self.rounds += 1;
        let is_due = self.main.nodes() >= OPENING_NODES && !self.rounds.is_multiple_of(ROUNDS_PER_TURN);
        if is_due && self.wants_passes && self.pass.is_none() {
            self.pass = self.next_pass(run);
            self.wants_passes = self.pass.is_some();
        }
        let Some(pass) = self.pass.as_mut().filter(|_| is_due) else { return self.main.advance(run, until) };
        pass.lower_best(self.main.best());
        let leaf = pass.advance(run, until);
        if leaf.is_some() {
            self.main.lower_best(pass.best());
        }
        if let Some(pass) = self.pass.take_if(|pass| pass.is_done()) {
            // A node that one pass had to abandon would hold back every later one.
            self.wants_passes = pass.bound() >= self.problem.cutoff(pass.best());
            (self.proven, self.nodes) = (self.proven.max(pass.bound()), self.nodes + pass.nodes());
            self.stride.adapt(pass.nodes(), GROWTH);
        }
        leaf
    }

    /// Absent once the main tree is the pass to make.
    fn next_pass(&mut self, run: &Run) -> Option<BranchAndBound<'a, P>> {
        let (bound, best) = (self.bound(), self.main.best());
        let mut value = if self.nodes == 0 { bound * (1.0 + OPTIMAL_GAP / 2.0) } else { self.stride.next(bound, best) };
        // On a grid, a short stride may not reach the next value that a layout can have.
        while self.problem.cutoff(value) <= bound && value < best {
            value += (value - bound).max(OPTIMAL_GAP * best);
        }
        (self.problem.cutoff(value) < self.problem.cutoff(best))
            .then(|| BranchAndBound::new(run, self.problem, (self.root)(value), bound, value).without_steps())
    }
}
