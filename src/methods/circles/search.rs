//! QP-Nest's outer loop: it shares the budget between the proof and the local mode, and keeps the claim up to date.
//!
//! The proof is a series of passes. Each rules out one length, which it takes as its upper bound: the nearer the
//! walls, the more they shave. The lengths rise so that a pass costs a few times as much as the one before.

use rand::{RngExt, SeedableRng};

use super::cover::Cover;
use super::hopping::Hopper;
use super::model::{Model, Spot};
use super::relaxation::Relaxation;
use super::{Mode, Settings, trace};
use crate::methods::exact::part_count;
use crate::model::Goal;
use crate::search::branch_and_bound::Tree;
use crate::search::{LowerBound, Random, Run, Step};

/// The first pass goes this share of the way from the bound to the goal.
const FIRST_STRIDE: f64 = 0.125;

/// What a pass should cost, as a multiple of the one before. A pass of few nodes tells nothing, and doubles the stride.
const GROWTH: f64 = 3.0;
const FEW_NODES: u64 = 500;

/// Overlaps matter to a pass if they are this share of the room between its length and the best layout's.
const ACCURACY: f64 = 0.15;

/// Before the proof, the local mode makes this many trials times the square of the pieces, within this share.
const OPENING_TRIALS: u64 = 40;
const OPENING_SHARE: f64 = 0.05;

/// The lesson hears of the first nodes only.
const TOLD_NODES: u64 = 300;

struct Pass<'a> {
    tree: Tree<'a, Relaxation<'a>>,
    length: f64,
}

pub struct Search<'a, 'run> {
    run: &'a mut Run<'run>,
    model: &'a Model<'a>,
    first: &'a Cover,
    relaxation: &'a Relaxation<'a>,
    settings: Settings,
    hoppers: Vec<Hopper>,
    /// The best layout, and its length; without one, the length of the stock.
    best: Option<Vec<Spot>>,
    length: f64,
    /// No layout is shorter.
    bound: f64,
    /// The least length that a pass could not rule out, though the local mode did not reach it.
    ceiling: f64,
    pass: Option<Pass<'a>>,
    stride: f64,
    passes: u64,
    last_nodes: u64,
    /// The nodes of the passes that are over.
    nodes: u64,
}

impl<'a, 'run> Search<'a, 'run> {
    pub fn new(
        run: &'a mut Run<'run>,
        model: &'a Model<'a>,
        first: &'a Cover,
        relaxation: &'a Relaxation<'a>,
        settings: Settings,
        start: Option<Vec<Spot>>,
    ) -> Self {
        let mut random = Random::seed_from_u64(run.options.seed);
        let mut hoppers: Vec<Hopper> =
            (0..run.worker_count()).map(|_| Hopper::new(random.random(), settings.mode != Mode::Global)).collect();
        hoppers[0].errand.clone_from(&start);
        let length = start.as_ref().map_or(model.walls.max.x + model.job.margin, |spots| model.layout(spots).length);
        let is_whole_roll = model.job.goal() == Goal::Length && part_count(model.job) == model.pieces.len() as u64;
        let bound = run.incumbent.area_bound().filter(|_| is_whole_roll).unwrap_or_else(|| model.area_bound());
        let (ceiling, stride) = (f64::INFINITY, 0.0);
        let (passes, last_nodes, nodes) = (0, 0, 0);
        Self {
            run,
            model,
            first,
            relaxation,
            settings,
            hoppers,
            best: start,
            length,
            bound,
            ceiling,
            pass: None,
            stride,
            passes,
            last_nodes,
            nodes,
        }
    }

    /// Where lengths are measured from: an outlined stock need not begin at 0.
    fn origin(&self) -> f64 {
        self.model.walls.min.x - self.model.job.margin
    }

    /// The bound that would close the gap.
    fn goal(&self) -> f64 {
        let gap = if self.best.is_some() { self.settings.gap * (1.0 - 1e-6) } else { 0.0 };
        self.length - gap * (self.length - self.origin())
    }

    pub fn run(&mut self) {
        let count = self.model.pieces.len() as u64;
        let opening = if self.settings.mode == Mode::Global { 0 } else { OPENING_TRIALS * count * count };
        let opening_end = self.run.part_way(OPENING_SHARE, 1.0);
        // The share of the budget that the local mode is owed.
        let (mut owed, weight) = (0.0, self.local_weight());
        self.publish();
        while !self.run.is_past(1.0) {
            let is_closed = self.bound >= self.goal();
            let is_opening = self.trials() < opening && !self.run.is_past(opening_end) && !is_closed;
            let is_on_errand = self.hoppers[0].is_on_errand();
            let may_prove =
                self.settings.mode != Mode::Local && self.ceiling - self.bound > 100.0 * self.model.tolerance;
            let began = self.run.share();
            if (is_closed || (!may_prove && self.settings.mode == Mode::Global)) && !is_on_errand {
                break;
            } else if is_opening || is_closed || !may_prove || (is_on_errand && self.pass.is_none()) {
                self.hop();
            } else if owed > 0.0 && (is_on_errand || self.settings.mode == Mode::Both) {
                self.hop();
                owed -= self.run.share() - began;
            } else {
                self.prove();
                owed = owed.min(0.0) + weight * (self.run.share() - began);
            }
            self.publish();
        }
    }

    /// What the local mode gets for each share of the proof's. The more can move, the less a proof will reach.
    fn local_weight(&self) -> f64 {
        let freedoms: usize = self.model.pieces.iter().map(|piece| 2 + usize::from(piece.turns.is_free())).sum();
        match freedoms {
            0..=9 => 0.1,
            10..=14 => 0.5,
            _ => 3.0,
        }
    }

    fn trials(&self) -> u64 {
        self.hoppers.iter().map(|hopper| hopper.trials).sum()
    }

    /// One round of the local mode.
    fn hop(&mut self) {
        let (model, first, best) = (self.model, self.first, self.best.as_deref());
        // Without a layout, one that just fits the stock is a record.
        let record = if best.is_some() { self.length } else { self.length + 1.5 * model.tolerance };
        self.hoppers.iter_mut().for_each(|hopper| hopper.record = record);
        self.run.round(&mut self.hoppers, 1.0, |hopper, counter| hopper.search(model, first, best, counter));
        for spots in self.hoppers.iter_mut().filter_map(|hopper| hopper.found.take()) {
            let layout = model.layout(&spots);
            if (layout.length < self.length || self.best.is_none()) && self.run.incumbent.accepts(&layout) {
                if self.run.wants_steps() {
                    self.run.emit(&trace::improved(model, &self.relaxation.shared().cover, &spots, layout.length));
                }
                (self.best, self.length) = (Some(spots), layout.length);
                self.run.offer(vec![layout]);
            }
        }
    }

    fn begin_pass(&mut self) -> Pass<'a> {
        let goal = self.goal();
        if self.stride == 0.0 {
            self.stride = FIRST_STRIDE * (goal - self.bound);
        }
        let length = if self.bound + 1.4 * self.stride >= goal { goal } else { self.bound + self.stride };
        let length = length.min((self.bound + self.ceiling) / 2.0);
        self.passes += 1;
        self.tell(trace::asked, length);
        Pass { tree: Tree::new(self.run, self.relaxation, self.relaxation.root(), self.bound, length), length }
    }

    /// One round of the proof.
    fn prove(&mut self) {
        let mut pass = self.pass.take().unwrap_or_else(|| self.begin_pass());
        pass.length = pass.length.min(self.goal());
        pass.tree.lower(pass.length);
        {
            let mut shared = self.relaxation.shared();
            shared.accuracy = ACCURACY * (self.length - pass.length);
            shared.tells = self.nodes + pass.tree.nodes() < TOLD_NODES;
        }
        pass.tree.advance(self.run, 1.0);
        let findings = self.relaxation.gather();
        if let Some((_, spots)) = findings.solution.filter(|_| findings.is_stuck || self.settings.mode == Mode::Both) {
            self.hoppers[0].errand = Some(spots);
        }
        let (before, nodes) = (self.bound, pass.tree.nodes());
        self.bound = before.max(pass.tree.bound());
        if findings.is_stuck {
            self.ceiling = pass.length;
        } else if pass.tree.is_done() {
            let growth = (nodes as f64 / self.last_nodes.max(1) as f64).max(1.1);
            let factor = if nodes < FEW_NODES { 2.0 } else { libm::log(GROWTH) / libm::log(growth) };
            (self.stride, self.last_nodes) = (self.stride * factor.clamp(0.4, 2.0), nodes);
            self.tell(trace::proven, self.bound);
        } else {
            return self.pass = Some(pass);
        }
        self.nodes += nodes;
    }

    fn tell(&mut self, step: fn(&Model, &Cover, &[Spot], f64) -> Step, length: f64) {
        if self.run.wants_steps() {
            let spots = self.best.as_deref().unwrap_or_default();
            self.run.emit(&step(self.model, &self.relaxation.shared().cover, spots, length));
        }
    }

    fn publish(&mut self) {
        let nodes = self.nodes + self.pass.as_ref().map_or(0, |pass| pass.tree.nodes());
        let circles = self.relaxation.shared().cover.count();
        let mut details =
            vec![("circles", circles as f64), ("passes", self.passes as f64), ("trials", self.trials() as f64)];
        if self.model.job.goal() == Goal::Length {
            self.run.incumbent.lower_bound =
                Some(LowerBound { closed_gap: self.settings.gap, ..LowerBound::new(self.bound, nodes) });
        } else {
            // The solution's own bound is on the cost of sheets.
            let bound = self.bound.min(self.length);
            details.extend([("nodes", nodes as f64), ("length_bound", bound)]);
            details.extend(
                self.best.as_ref().map(|_| ("length_gap", (self.length - bound) / (self.length - self.origin()))),
            );
        }
        self.run.incumbent.details.extend(details.into_iter().map(|(key, value)| (key.to_owned(), value)));
    }
}
