//! `slice-mip`: the shortest roll, with a proof, by choosing for each two parts a slice outside their no-fit polygon.
//!
//! Source: Fischetti and Luzzi, "Exact and Heuristic Methods for Nesting Problems", 2004, chapter 5.
//! Departures, with their reasons in `docs/methods.md#slice-mip`: (1) slices are cut along horizontal lines; (2) the
//! term in the coordinates only tidies a layout that was found; (3) copies are ordered by height; (4) listed rotations,
//! gap and margin are modelled; (5) rows enter the programme when they are violated; (6) the default form keeps the
//! binaries out of the programme; (7) curves and gaps are proven on inner approximations.

mod formulation;
mod glass;
mod model;
mod offset_bounds;
mod projected;
mod search;
mod slices;
mod trace;

use formulation::{Formulation, items, pairs};
pub use glass::broken_glass;
use model::{RowForm, SliceModel};
use search::{Approximation, SliceSearch, least_length};

use super::model_based::{length_of, require_small_roll, too_large};
use super::warm_start::{WARM, cold_start, warm_start};
use crate::geometry::Polygon;
use crate::instance::inner_approximation::{are_approximations_exact, inner_approximations, outer_approximations};
use crate::instance::{Instance, Sheet};
use crate::mip::LinearModel;
use crate::model::Error;
use crate::search::{LowerBound, Method, Run, Setting, SettingValues};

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

/// What the search for layouts may take of the budget, where the proof needs a search of its own.
const LAYOUT_SHARE: f64 = 0.5;

fn row_form(run: &Run) -> Result<Option<RowForm>, Error> {
    Ok([None, Some(RowForm::Lifted), Some(RowForm::BigM)][FORM.choice(run.options)?.unwrap_or_default()])
}

/// Refuses a job that is too large, and gives the best layout to start from.
fn prepare<'a>(run: &mut Run<'a>, most_slices: u64) -> Result<(Instance<'a>, Sheet), Error> {
    require_small_roll(run.job, METHOD.name, MOST_PARTS)?;
    let mut instance = run.instance()?;
    let outer = outer_approximations(&instance);
    let items = items(&instance, &outer);
    let corners = |orientation: u32| outer[orientation as usize].contours().map(Vec::len).sum::<usize>() as u64;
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
    let cold = cold_start(&instance);
    run.offer(instance.layouts([&cold]));
    let warm = warm_start(run, &mut instance)?.filter(|warm| warm.end(&instance) < cold.end(&instance));
    run.offer(instance.layouts([warm.as_ref().unwrap_or(&cold)]));
    Ok((instance, warm.unwrap_or(cold)))
}

fn nest(run: &mut Run) -> Result<(), Error> {
    let (row_form, follows_priorities) = (row_form(run)?, PRIORITIES.is_on(run.options)?);
    let (instance, start) = prepare(run, if row_form.is_some() { MOST_BINARIES } else { MOST_SLICES })?;
    if start.pieces.is_empty() {
        return Ok(());
    }
    let best = length_of(&start.pieces, &instance);
    let mut search = SliceSearch { run, instance: &instance, row_form, follows_priorities, best, nodes: 0 };
    let outer: Vec<Option<Polygon>> = outer_approximations(&instance).into_iter().map(Some).collect();
    if are_approximations_exact(&instance) {
        search.over(&outer, Approximation::Exact, 1.0);
    } else {
        let until = search.run.part_way(LAYOUT_SHARE, 1.0);
        search.over(&outer, Approximation::Outer, until);
        search.over(&inner_approximations(&instance), Approximation::Inner, 1.0);
    }
    Ok(())
}

/// The thesis's model of the job, in the job's own units.
fn model(run: &mut Run) -> Result<Option<LinearModel>, Error> {
    let row_form = row_form(run)?.unwrap_or(RowForm::Lifted);
    let (instance, start) = prepare(run, MOST_BINARIES)?;
    let outer = outer_approximations(&instance);
    let items = items(&instance, &outer);
    // A little room, so that the best layout stays within another solver's tolerances.
    let lengths = (least_length(run), length_of(&start.pieces, &instance) * 1.001);
    let shapes: Vec<Option<Polygon>> = outer.into_iter().map(Some).collect();
    let formulation = Formulation::new(run, &instance, &shapes, items, lengths, 1.0);
    Ok(formulation.map(|formulation| SliceModel::new(&formulation, row_form).model))
}
