//! `slice-mip`: the shortest roll, with a proof, by choosing for each two parts a slice outside their no-fit polygon.
//! `docs/methods/slice-mip.md` describes it.
//!
//! Source: Fischetti and Luzzi, "Exact and Heuristic Methods for Nesting Problems", 2004, chapter 5.
//! Departures, each with its reason on that page: (1) slices are cut along horizontal lines; (2) the term in the
//! coordinates only tidies a layout that was found; (3) copies are ordered by height; (4) listed rotations, gap and
//! margin are modelled; (5) rows enter the programme when they are broken; (6) the default form keeps the binaries out
//! of the programme; (7) curves and gaps are proven on polygons within the parts.

mod formulation;
mod glass;
mod model;
mod projected;
mod slices;
mod spans;
mod trace;

use formulation::{Formulation, items, orientation_pairs, pairs};
pub use glass::broken_glass;
use model::{Relief, SliceModel};
use projected::Projected;

use super::exact::{self, WARM, cutoff, length_of, plain_start, require_small_roll, too_large, warm_start};
use crate::geometry::Polygon;
use crate::instance::inner_approximation::{are_approximations_exact, inner_approximations, outer_approximations};
use crate::instance::{Instance, Piece, Sheet};
use crate::mip::Model;
use crate::model::Error;
use crate::search::branch_and_bound::{Problem, Tree};
use crate::search::linear_branching::Linear;
use crate::search::{LowerBound, Method, Run, Setting, SettingValues, Step};

pub const METHOD: Method = Method {
    name: "slice-mip",
    summary: "Proves the shortest roll for about ten parts, by branching on where each lies relative to each other.",
    settings: &[WARM, PRIORITIES, FORM],
    nest,
    linear_model: Some(model),
};

const PRIORITIES: Setting = Setting {
    key: "priorities",
    summary: "Whether each part is settled against all larger ones before the next is looked at.",
    values: SettingValues::Boolean,
    default: Some("true"),
};
const FORM: Setting = Setting {
    key: "form",
    summary: "The programme at each node: the centres alone, which is quickest, or the thesis's with lifted or big-M rows.",
    values: SettingValues::Choice { choices: &["projected", "lifted", "big-m"] },
    default: Some("projected"),
};

const MOST_PARTS: u64 = 20;
/// Slices over all pairs, as estimated from the parts' corners, without and with a binary for each in the programme.
const MOST_SLICES: u64 = 60_000;
const MOST_BINARIES: u64 = 4_000;

/// The simplex's tolerances are absolute, so every roll is made this wide.
const MODEL_WIDTH: f64 = 100.0;
/// What the search for layouts may take of the budget, where the proof needs a search of its own.
const LAYOUT_SHARE: f64 = 0.5;

fn relief(run: &Run) -> Result<Option<Relief>, Error> {
    Ok([None, Some(Relief::Lifted), Some(Relief::BigM)][FORM.choice(run.options)?.unwrap_or_default()])
}

/// Refuses a job that is too large, and gives the best layout to start from.
fn prepare<'a>(run: &mut Run<'a>, most_slices: u64) -> Result<(Instance<'a>, Sheet), Error> {
    require_small_roll(run.job, METHOD.name, MOST_PARTS)?;
    let mut instance = run.instance()?;
    let covers = outer_approximations(&instance);
    let items = items(&instance, &covers);
    let corners = |orientation: u32| covers[orientation as usize].contours().map(Vec::len).sum::<usize>() as u64;
    let sizes: Vec<(u64, u64)> = items
        .iter()
        .map(|item| (item.orientations.len() as u64, item.orientations.iter().copied().map(corners).sum()))
        .collect();
    let between = |(orientations, corners): (u64, u64), other: (u64, u64)| orientations * other.1 + corners * other.0;
    let slices: u64 = pairs(items.len()).map(|(first, second)| between(sizes[first], sizes[second])).sum();
    if slices > most_slices {
        let size = format!("{} parts with about {slices} slices between them", items.len());
        return Err(too_large(METHOD.name, &size, most_slices, "fewer parts, fewer rotations or simpler outlines"));
    }
    run.incumbent.lower_bound = Some(LowerBound::new(0.0, 0));
    let plain = plain_start(&instance);
    run.offer(instance.layouts([&plain]));
    let warm = warm_start(run, &mut instance)?.filter(|warm| warm.end(&instance) < plain.end(&instance));
    run.offer(instance.layouts([warm.as_ref().unwrap_or(&plain)]));
    Ok((instance, warm.unwrap_or(plain)))
}

fn nest(run: &mut Run) -> Result<(), Error> {
    let (relief, follows_priorities) = (relief(run)?, PRIORITIES.is_on(run.options)?);
    let (instance, start) = prepare(run, if relief.is_some() { MOST_BINARIES } else { MOST_SLICES })?;
    if start.pieces.is_empty() {
        return Ok(());
    }
    let best = length_of(&start.pieces, &instance);
    let mut search = Search { run, instance: &instance, relief, follows_priorities, best, nodes: 0 };
    let covers: Vec<Option<Polygon>> = outer_approximations(&instance).into_iter().map(Some).collect();
    if are_approximations_exact(&instance) {
        search.over(&covers, Shapes::Exact, 1.0);
    } else {
        let until = search.run.part_way(LAYOUT_SHARE, 1.0);
        search.over(&covers, Shapes::Covers, until);
        search.over(&inner_approximations(&instance), Shapes::Cores, 1.0);
    }
    Ok(())
}

/// The thesis's model of the job, in the job's own units.
fn model(run: &mut Run) -> Result<Option<Model>, Error> {
    let relief = relief(run)?.unwrap_or(Relief::Lifted);
    let (instance, start) = prepare(run, MOST_BINARIES)?;
    let covers = outer_approximations(&instance);
    let items = items(&instance, &covers);
    // A little room, so that the best layout stays within another solver's tolerances.
    let lengths = (least_length(run), length_of(&start.pieces, &instance) * 1.001);
    let shapes: Vec<Option<Polygon>> = covers.into_iter().map(Some).collect();
    let formulation = Formulation::new(run, &instance, &shapes, items, lengths, 1.0);
    Ok(formulation.map(|formulation| SliceModel::new(&formulation, relief).model))
}

/// The bound from areas. It holds only if every part has a place.
fn least_length(run: &Run) -> f64 {
    run.incumbent.length().and(run.incumbent.area_bound()).map_or(0.0, cutoff)
}

/// How the polygons of a search relate to the true parts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shapes {
    Exact,
    /// Its layouts are valid, but its bound is not.
    Covers,
    /// Its bound is valid, but its layouts may not be.
    Cores,
}

struct Search<'a, 'run> {
    run: &'a mut Run<'run>,
    instance: &'a Instance<'a>,
    relief: Option<Relief>,
    follows_priorities: bool,
    best: f64,
    nodes: u64,
}

impl Search<'_, '_> {
    fn over(&mut self, polygons: &[Option<Polygon>], shapes: Shapes, until: f64) {
        let (instance, least) = (self.instance, least_length(self.run));
        if self.best <= least * (1.0 + crate::search::OPTIMAL_GAP / 2.0) {
            return;
        }
        let (items, scale) =
            (items(instance, &outer_approximations(instance)), MODEL_WIDTH / instance.job.stock[0].width());
        let Some(formulation) = Formulation::new(self.run, instance, polygons, items, (least, self.best), scale) else {
            return;
        };
        self.run.incumbent.details.insert("slices".into(), slice_count(&formulation) as f64);
        let Some(relief) = self.relief else {
            let problem = Projected::new(&formulation, self.follows_priorities);
            return self.explore(&formulation, &problem, problem.root(), shapes, until, |pieces| pieces);
        };
        let model = SliceModel::new(&formulation, relief);
        let picture = |values: &[f64]| Step {
            length: Some(values[model.positions.length.index()] / scale),
            ..exact::step("branch", String::new(), &model.pieces(&formulation, values), instance)
        };
        let follows_priorities = self.follows_priorities;
        let problem = Linear { model: &model.model, cutoff: &cutoff, follows_priorities, picture: Some(&picture) };
        self.explore(&formulation, &problem, Default::default(), shapes, until, |values| {
            model.pieces(&formulation, &values)
        });
    }

    fn explore<P: Problem>(
        &mut self,
        formulation: &Formulation,
        problem: &P,
        root: P::Node,
        shapes: Shapes,
        until: f64,
        pieces_of: impl Fn(P::Leaf) -> Vec<Piece>,
    ) {
        let mut tree = Tree::new(self.run, problem, root, formulation.lengths.0, formulation.lengths.1);
        tree.told_unit = 1.0 / formulation.scale;
        while !tree.is_done() && !self.run.is_past(until) {
            if let Some(leaf) = tree.advance(self.run, until) {
                self.offer(formulation, pieces_of(leaf));
            }
            let bound = if shapes == Shapes::Covers { 0.0 } else { tree.bound() / formulation.scale };
            self.run.incumbent.lower_bound = Some(LowerBound::new(bound, self.nodes + tree.nodes()));
            if self.run.incumbent.proof().and_then(|proof| proof.gap).is_some_and(|gap| gap <= 0.0) {
                break;
            }
        }
        self.nodes += tree.nodes();
    }

    fn offer(&mut self, formulation: &Formulation, found: Vec<Piece>) {
        let length = length_of(&found, self.instance);
        let tidy = formulation.tidied(&found).filter(|tidy| cutoff(length_of(tidy, self.instance)) < length);
        let mut layouts = tidy.into_iter().chain([found]).map(|pieces| self.instance.layout(&Sheet::new(0, pieces)));
        if let Some(layout) = layouts.find(|layout| self.run.incumbent.accepts(layout)) {
            self.best = self.best.min(layout.length);
            self.run.offer(vec![layout]);
        }
    }
}

/// As many as the thesis's model has binaries, but for those of the orientations.
fn slice_count(formulation: &Formulation) -> usize {
    let orientations = pairs(formulation.items.len())
        .flat_map(|(one, other)| orientation_pairs(&formulation.items[one], &formulation.items[other]));
    orientations.map(|orientations| formulation.pairings[&orientations].slices.len()).sum()
}
