//! The layout as it grows, and the two ways to insert parts into it: by the model, or one at a time.

use super::groups::Trim;
use super::model::{Assignment, REDUCTION};
use super::{separation, space};
use crate::compaction::linear::NoFitCache;
use crate::construct::columns::in_columns;
use crate::geometry::{Bounds, Polygon};
use crate::instance::{Container, Instance, Piece, Remaining, Sheet};
use crate::methods::model_based::{candidates, length_of, step};
use crate::search::branch_and_bound::BranchAndBound;
use crate::search::linear_branching::MipProblem;
use crate::search::{LowerBound, Region, Run, Step};

/// The share of the budget by which the holes are to be filled.
const HOLES_UNTIL: f64 = 0.8;
/// The share of what is left of that which one model may take.
const MODEL_SHARE: f64 = 0.3;
/// Nodes after which the best assignment so far is taken.
const MOST_NODES: u64 = 400;
/// An assignment has to place this share of a typical small part more to count as better.
const LEAST_GAIN: f64 = 0.02;

pub struct PartialLayout<'a, 'run> {
    pub run: &'a mut Run<'run>,
    pub instance: &'a Instance<'a>,
    pub no_fits: NoFitCache<'a>,
    /// Never overlapping.
    pub pieces: Vec<Piece>,
    /// Several markers are made, and the steps and figures are those of one.
    pub is_shown: bool,
    /// Of all the models solved.
    nodes: u64,
}

impl<'a, 'run> PartialLayout<'a, 'run> {
    pub fn new(run: &'a mut Run<'run>, instance: &'a Instance<'a>, pieces: Vec<Piece>) -> Self {
        Self { run, instance, no_fits: NoFitCache::new(instance), pieces, is_shown: true, nodes: 0 }
    }

    fn wants_steps(&self) -> bool {
        self.is_shown && self.run.wants_steps()
    }

    pub fn sheet(&self) -> Sheet {
        Sheet::new(0, self.pieces.clone())
    }

    pub fn remaining(&self) -> Vec<u32> {
        Remaining::after([&self.sheet()], self.instance).copies
    }

    /// A step that shows the pieces.
    fn step(&self, action: &'static str, text: String) -> Step {
        Step { length: Some(length_of(&self.pieces, self.instance)), ..step(action, text, &self.pieces, self.instance) }
    }

    pub fn emit(&mut self, action: &'static str, text: impl FnOnce() -> String) {
        if self.wants_steps() {
            self.run.emit(&self.step(action, text()));
        }
    }

    /// Also shows the holes up to `end`, and the pieces that are `new` in them.
    fn emit_holes(&mut self, action: &'static str, text: String, usable: &[Polygon], end: f64, new: &[Piece]) {
        let all = space::holes(self.run, self.instance, &self.pieces, end);
        // The usable holes come last, since they lie within the others.
        let holes = all.iter().map(|hole| ("unusable hole", hole)).chain(usable.iter().map(|hole| ("hole", hole)));
        let regions =
            holes.map(|(label, hole)| Region { label: label.into(), contours: hole.contours().cloned().collect() });
        let candidates = candidates(new, None, self.instance);
        self.run.emit(&Step { regions: regions.collect(), candidates, ..self.step(action, text) });
    }

    /// Offers the pieces, with the parts that have no place yet as boxes behind them.
    pub fn offer(&mut self) {
        self.run.offer(self.instance.layouts(&in_columns(vec![self.sheet()], self.instance)));
    }

    /// Takes over a layout if the checker accepts it.
    pub fn adopt(&mut self, pieces: Vec<Piece>) -> Option<()> {
        let sheet = Sheet::new(0, pieces);
        self.run.incumbent.accepts(&self.instance.layout(&sheet)).then(|| self.pieces = sheet.pieces)
    }

    /// The holes up to `end` that the smallest box of a group fits.
    pub fn usable_holes(&mut self, group: &[Trim], end: f64) -> Vec<Polygon> {
        let least = Bounds::around(group.iter().map(|trim| trim.size)).min;
        space::usable_holes(self.run, self.instance, &self.pieces, end, least * REDUCTION)
    }

    /// One round for one group: holes, model, separation. Absent if it placed nothing.
    pub fn insert_by_model(&mut self, group: &[Trim], container: Container) -> Option<()> {
        let (instance, remaining) = (self.instance, self.remaining());
        if self.run.is_past(HOLES_UNTIL) || group.iter().all(|trim| remaining[trim.part_type] == 0) {
            return None;
        }
        let holes = self.usable_holes(group, container.end);
        if self.wants_steps() {
            let (count, id) = (holes.len(), &instance.job.parts[group[0].part_type].id);
            let text = format!("For parts of about the size of {id:?}, the usable holes number {count}.");
            self.emit_holes("holes", text, &holes, container.end, &[]);
        }
        let assignment = Assignment::new(&holes, group, &remaining);
        let new = assignment.pieces(instance, &self.solve(&assignment)?);
        if self.wants_steps() {
            let text = format!("The model, which sees only boxes, finds cells in the holes for {} of them.", new.len());
            self.emit_holes("assign", text, &holes, container.end, &new);
        }
        self.insert_apart(&new, container)
    }

    /// Adds those of the `new` pieces that can be freed of overlap. Absent if none can.
    pub fn insert_apart(&mut self, new: &[Piece], container: Container) -> Option<()> {
        let (all, first_new) = ([self.pieces.as_slice(), new].concat(), self.pieces.len());
        let (wants_steps, no_fits) = (self.wants_steps(), &mut self.no_fits);
        let apart = separation::separate(self.run, no_fits, all, first_new, container, HOLES_UNTIL, wants_steps)?;
        self.adopt(Some(apart).filter(|apart| apart.len() > first_new)?)?;
        self.offer();
        Some(())
    }

    /// The values of the best assignment found.
    fn solve(&mut self, assignment: &Assignment) -> Option<Vec<f64>> {
        if assignment.is_empty() {
            return None;
        }
        let cutoff = |best: f64| best - LEAST_GAIN;
        let problem =
            MipProblem { model: &assignment.model, cutoff: &cutoff, follows_priorities: true, describe: None };
        let mut tree = BranchAndBound::new(self.run, &problem, Default::default(), f64::NEG_INFINITY, f64::INFINITY);
        let (mut values, until) = (None, self.run.part_way(MODEL_SHARE, HOLES_UNTIL));
        while !tree.is_done() && !self.run.is_past(until) && (tree.nodes() < MOST_NODES || values.is_none()) {
            values = tree.advance(self.run, until).or(values);
            self.run.incumbent.lower_bound = Some(LowerBound::new(0.0, self.nodes + tree.nodes()));
        }
        if self.nodes == 0 && values.is_some() {
            let figures = [("first_objective", tree.best()), ("first_objective_bound", tree.bound())];
            self.run.incumbent.details.extend(figures.map(|(name, figure)| (name.into(), figure)));
        }
        self.nodes += tree.nodes();
        values
    }

    /// Gives each copy of these part types the smallest hole within `container`, or without one the leftmost place.
    pub fn insert_greedily(&mut self, part_types: &[usize], container: Option<Container>) {
        let (instance, remaining) = (self.instance, self.remaining());
        let length = |&orientation: &u32| instance.orientations[orientation as usize].collision_bounds.size().x;
        let rank = |(area, piece): &(f64, Piece)| if container.is_some() { *area } else { instance.end_of(piece) };
        for &part_type in part_types {
            let longest =
                instance.part_types[part_type].orientations.iter().map(length).fold(instance.spacing.gap, f64::max);
            for _ in 0..remaining[part_type] {
                if self.run.is_past(1.0) {
                    return;
                }
                let beyond = Container { stock_type: 0, end: self.sheet().end(instance) + 2.0 * longest };
                let places =
                    space::places(self.run, &mut self.no_fits, &self.pieces, part_type, container.unwrap_or(beyond));
                let Some(mut places) = places else { return };
                places.sort_by(|one, other| rank(one).total_cmp(&rank(other)));
                if !places.iter().any(|&(_, piece)| self.adopt([self.pieces.as_slice(), &[piece]].concat()).is_some()) {
                    break;
                }
                if container.is_some() && self.wants_steps() {
                    self.emit_insertion(part_type);
                }
            }
        }
    }

    /// Shows the latest piece as a candidate among the others.
    fn emit_insertion(&mut self, part_type: usize) {
        let (instance, (before, new)) = (self.instance, self.pieces.split_at(self.pieces.len() - 1));
        let text = format!("{:?} goes into the smallest hole that takes it.", instance.job.parts[part_type].id);
        self.run.emit(&Step {
            candidates: candidates(new, None, instance),
            chosen: Some(0),
            length: Some(length_of(&self.pieces, instance)),
            ..step("insert", text, before, instance)
        });
    }
}
