//! `containment`: the large parts first, then the small ones into the holes between them, by a knapsack-type model.
//! `docs/methods/containment.md` describes it.
//!
//! Source: Fischetti and Luzzi, "Exact and Heuristic Methods for Nesting Problems", 2004, chapter 6.
//! Departures, each with its reason on that page: (1) the objective weighs a hole's area less, and quantities are
//! added; (2) the sizes of small parts, groups and boxes follow rules of ours; (3) the model is solved within a limit
//! on nodes; (4) the length is held while holes are filled; (5) leftovers go as far left as they can.

mod groups;
mod model;
mod separation;
mod space;
mod trace;

use groups::{Trim, groups};
use model::Assignment;

use super::exact::{WARM, length_of, part_count, plain_start, require_small_roll, step};
use crate::compaction::linear::{NoFits, compact};
use crate::construct::columns::in_columns;
use crate::geometry::{Point, Polygon};
use crate::instance::{Container, Instance, Piece, Remaining, Sheet};
use crate::methods::warm_start::nest_by_auto;
use crate::mip::Model;
use crate::model::{Error, Job, Quantity};
use crate::search::branch_and_bound::Tree;
use crate::search::linear_branching::Linear;
use crate::search::{LowerBound, Method, Run, Setting, SettingValues, Step};

pub const METHOD: Method = Method {
    name: "containment",
    summary: "Places the large parts, assigns the small ones to the holes between them, and slides all together.",
    settings: &[SMALL, INSERTION, WARM],
    nest,
    linear_model: Some(model),
};

const SMALL: Setting = Setting {
    key: "small",
    summary: "A part is small if its area is at most this share of the largest part's.",
    values: SettingValues::Number { least: 0.0, most: 0.99, whole: false },
    default: Some("0.25"),
};
const INSERTION: Setting = Setting {
    key: "insertion",
    summary: "Whether the model fills the holes, or each small part in turn takes the smallest hole that holds it.",
    values: SettingValues::Choice { choices: &["model", "greedy"] },
    default: Some("model"),
};

const MOST_PARTS: u64 = 300;
/// The thesis's factor for the least box. No box is reduced by more.
const REDUCTION: f64 = 0.8;
/// What the large parts may take of the budget, and in work for each of them.
const LARGE_SHARE: f64 = 0.3;
const LARGE_WORK_PER_PART: u64 = 20_000;
/// The share of the budget by which the holes are to be filled.
const HOLES_UNTIL: f64 = 0.8;
/// Nodes after which the best assignment so far is taken.
const MOST_NODES: u64 = 400;
/// An assignment has to place this share of a typical small part more to count as better.
const LEAST_GAIN: f64 = 0.02;

struct Containment<'a, 'run> {
    run: &'a mut Run<'run>,
    instance: &'a Instance<'a>,
    no_fits: NoFits<'a>,
    /// Never overlapping.
    pieces: Vec<Piece>,
    /// The part types that are small, the largest first.
    small: Vec<usize>,
    nodes: u64,
}

fn nest(run: &mut Run) -> Result<(), Error> {
    let is_greedy = INSERTION.choice(run.options)? == Some(1);
    with_large_parts(run, |this| {
        let (instance, large_area) = (this.instance, this.instance.area_of(&this.pieces));
        let (container, large_count) =
            (Container { stock_type: 0, end: this.sheet().end(instance) }, this.pieces.len());
        if is_greedy {
            this.insert(&this.small.clone(), Some(container));
        } else {
            groups(instance, &this.small).iter().for_each(|group| while this.fill_holes(group, container).is_some() {});
        }
        let area = instance.area_of(&this.pieces);
        let density = area / ((container.end + instance.spacing.margin) * instance.job.stock[0].width());
        let figures = [
            ("parts_in_holes", (this.pieces.len() - large_count) as f64),
            ("area_in_holes", area - large_area),
            ("density_with_holes", density),
        ];
        this.run.incumbent.details.extend(figures.map(|(name, figure)| (name.into(), figure)));
        this.finish();
    })
    .map(drop)
}

/// The model of the first group of small parts that has a usable hole.
fn model(run: &mut Run) -> Result<Option<Model>, Error> {
    let model = with_large_parts(run, |this| {
        let end = this.sheet().end(this.instance);
        groups(this.instance, &this.small).iter().find_map(|group| {
            let holes = this.usable_holes(group, end);
            let assignment = Assignment::new(&holes, group, &this.left(), REDUCTION);
            (!assignment.is_empty()).then_some(assignment.model)
        })
    })?;
    let remedy = "Raise the setting small, or choose another method.";
    model
        .flatten()
        .map(Some)
        .ok_or_else(|| Error::new("containment has no model for this job: no small part has a usable hole.", remedy))
}

/// Places the large parts and goes on from there, unless no part fits the roll.
fn with_large_parts<Output>(
    run: &mut Run,
    go_on: impl FnOnce(&mut Containment) -> Output,
) -> Result<Option<Output>, Error> {
    require_small_roll(run.job, METHOD.name, MOST_PARTS)?;
    let mut instance = run.instance()?;
    run.incumbent.lower_bound = Some(LowerBound::new(0.0, 0));
    run.offer(instance.layouts([&plain_start(&instance)]));
    let wanted =
        instance.part_types_by_size().into_iter().filter(|&part_type| instance.part_types[part_type].demand > 0);
    let Some(largest) = wanted.clone().map(|part_type| instance.part_types[part_type].area).reduce(f64::max) else {
        return Ok(None);
    };
    let share = SMALL.number(run.options)?.unwrap_or_default();
    let (small, large): (Vec<usize>, Vec<usize>) =
        wanted.partition(|&part_type| instance.part_types[part_type].area <= share * largest);
    let mut pieces = Vec::new();
    if WARM.is_on(run.options)? {
        let mut job: Job = run.job.clone();
        small.iter().for_each(|&part_type| job.parts[part_type].quantity = Quantity::Count(0));
        let solution = nest_by_auto(run, &job, LARGE_SHARE, LARGE_WORK_PER_PART * part_count(&job))?;
        pieces = instance.plan_of(&solution).into_iter().flatten().flat_map(|sheet| sheet.pieces).collect();
    }
    let mut this = Containment { run, instance: &instance, no_fits: NoFits::new(&instance), pieces, small, nodes: 0 };
    this.insert(&large, None);
    this.offer();
    this.tell(|this| step("large", "The large parts are placed first.".into(), &this.pieces, this.instance));
    Ok(Some(go_on(&mut this)))
}

impl Containment<'_, '_> {
    fn sheet(&self) -> Sheet {
        Sheet::new(0, self.pieces.clone())
    }

    fn left(&self) -> Vec<u32> {
        Remaining::after([&self.sheet()], self.instance).copies
    }

    fn tell(&mut self, step: impl FnOnce(&mut Self) -> Step) {
        if self.run.wants_steps() {
            let step = Step { length: Some(length_of(&self.pieces, self.instance)), ..step(self) };
            self.run.emit(&step);
        }
    }

    /// Offers the pieces, with the parts that have no place yet as boxes behind them.
    fn offer(&mut self) {
        self.run.offer(self.instance.layouts(&in_columns(vec![self.sheet()], self.instance)));
    }

    /// Takes over a layout if the checker accepts it.
    fn adopt(&mut self, pieces: Vec<Piece>) -> Option<()> {
        let sheet = Sheet::new(0, pieces);
        self.run.incumbent.accepts(&self.instance.layout(&sheet)).then(|| self.pieces = sheet.pieces)
    }

    fn usable_holes(&mut self, group: &[Trim], end: f64) -> Vec<Polygon> {
        let least = group
            .iter()
            .fold(group[0].size, |least, trim| Point::new(least.x.min(trim.size.x), least.y.min(trim.size.y)));
        space::usable_holes(self.run, self.instance, &self.pieces, end, least * REDUCTION)
    }

    /// One round for one group: holes, model, separation. Absent if it placed nothing.
    fn fill_holes(&mut self, group: &[Trim], container: Container) -> Option<()> {
        let (instance, left) = (self.instance, self.left());
        if self.run.is_past(HOLES_UNTIL) || group.iter().all(|trim| left[trim.part_type] == 0) {
            return None;
        }
        let holes = self.usable_holes(group, container.end);
        let with_holes = |this: &mut Self, action, text| {
            let all = space::holes(this.run, instance, &this.pieces, container.end);
            trace::with_holes(step(action, text, &this.pieces, instance), &all, &holes)
        };
        self.tell(|this| {
            let (count, id) = (holes.len(), &instance.job.parts[group[0].part_type].id);
            with_holes(
                this,
                "holes",
                format!("For parts of about the size of {id:?}, the usable holes number {count}."),
            )
        });
        let assignment = Assignment::new(&holes, group, &left, REDUCTION);
        let new = assignment.pieces(instance, &self.solve(&assignment)?);
        self.tell(|this| {
            let text = format!("The model, which sees only boxes, finds cells in the holes for {} of them.", new.len());
            trace::with_candidates(with_holes(this, "assign", text), &new, None, instance)
        });
        let (all, settled) = ([self.pieces.as_slice(), &new].concat(), self.pieces.len());
        let apart = separation::separate(self.run, &mut self.no_fits, all, settled, container, HOLES_UNTIL)?;
        self.adopt(Some(apart).filter(|apart| apart.len() > settled)?)?;
        self.offer();
        Some(())
    }

    /// The values of the best assignment found.
    fn solve(&mut self, assignment: &Assignment) -> Option<Vec<f64>> {
        if assignment.is_empty() {
            return None;
        }
        let cutoff = |best: f64| best - LEAST_GAIN;
        let problem = Linear { model: &assignment.model, cutoff: &cutoff, follows_priorities: true, picture: None };
        let mut tree = Tree::new(self.run, &problem, Default::default(), f64::NEG_INFINITY, f64::INFINITY);
        let (mut values, until) = (None, self.run.part_way(0.3, HOLES_UNTIL));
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

    /// Gives each copy of these part types the smallest hole within `container`, or without one the leftmost place on the roll.
    fn insert(&mut self, part_types: &[usize], container: Option<Container>) {
        let (instance, left) = (self.instance, self.left());
        for &part_type in part_types {
            for _ in 0..left[part_type] {
                let longest = instance.part_types[part_type]
                    .orientations
                    .iter()
                    .map(|&orientation| instance.orientations[orientation as usize].collision_bounds.size().x);
                let beyond = self.sheet().end(instance) + 2.0 * longest.fold(instance.spacing.gap, f64::max);
                let within = container.unwrap_or(Container { stock_type: 0, end: beyond });
                if self.run.is_past(1.0) {
                    return;
                }
                let Some(mut places) = space::places(self.run, &mut self.no_fits, &self.pieces, part_type, within)
                else {
                    return;
                };
                let rank = |&(area, piece): &(f64, Piece)| {
                    if container.is_some() {
                        area
                    } else {
                        piece.position.x + instance.orientation(&piece).bounds.max.x
                    }
                };
                places.sort_by(|one, other| rank(one).total_cmp(&rank(other)));
                if !places.iter().any(|&(_, piece)| self.adopt([self.pieces.as_slice(), &[piece]].concat()).is_some()) {
                    break;
                }
            }
        }
    }

    /// Places the leftovers and slides everything together.
    fn finish(&mut self) {
        let placed = self.pieces.len();
        self.insert(&self.instance.part_types_by_size(), None);
        self.offer();
        self.tell(|this| {
            let text = format!(
                "The parts that are left over, {} in all, go as far left as they can.",
                this.pieces.len() - placed
            );
            step("leftovers", text, &this.pieces, this.instance)
        });
        let mut sheet = self.sheet();
        compact(self.run, &mut self.no_fits, &mut sheet, 1.0);
        self.pieces = sheet.pieces;
        self.offer();
        self.tell(|this| {
            step("compact", "Linear programmes slide all parts together.".into(), &this.pieces, this.instance)
        });
    }
}
