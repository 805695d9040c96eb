//! `circles`: exact nesting with free rotation, by circles inscribed in the parts.
//!
//! If the circles cannot fit a length, nor can the parts. A spatial branch and bound (`relaxation`) proves such lower
//! bounds, and basin hopping on a penalty function (`basin_hopping`) finds layouts; `search` alternates the two.
//!
//! Source: D. R. Jones, A fully general, exact algorithm for nesting irregular shapes, Journal of Global
//! Optimization, 2013: algorithm QP-Nest (section 3), the local mode (6.1), defects (7) and the appendix.
//! Departures, with their reasons in `docs/methods.md#circles`: (1) the relaxed problem is solved by shaving intervals,
//! not by a general solver on linear relaxations; (2) circles are added within one tree, not between trees; (3) the
//! local mode is a descent, not a narrowed tree; (4) corners are circles too; (5) the reference point is the centroid;
//! (6) the largest parts are settled first.
//! Invariant: a position is ruled out only by a wall, or by two circles that overlap there.

mod basin_hopping;
mod descent;
mod inscribed_circles;
mod largest_circle;
mod model;
mod offset_boxes;
mod outline;
mod overlap;
mod penalty;
mod perturbation;
mod relaxation;
mod rotations;
mod search;
mod settings;
mod sweep;
mod trace;

use inscribed_circles::{BodyCircle, CircleSet, inscribe_next};
use model::{CircleModel, EFFORT_PER_WORK, Pose};
use relaxation::CircleRelaxation;
use search::QpNest;
use settings::{GAP, MODE, QpNestSettings};

use super::warm_start::{WARM, nest_by_auto};
use crate::model::{Error, Goal, Solution};
use crate::search::{Method, Run, require_equal_copies, require_no_match, require_no_saw};

/// What `auto` gets for the warm start: a share of the budget, but at most so much work for each piece.
const WARM_SHARE: f64 = 0.1;
const WARM_WORK: u64 = 15_000;

pub const METHOD: Method = Method {
    name: "circles",
    summary: "Proves how short a roll can be for a few parts, even freely turning ones, by circles inscribed in them.",
    settings: &[GAP, WARM, MODE],
    nest,
    linear_model: None,
};

fn nest(run: &mut Run) -> Result<(), Error> {
    let (job, options) = (run.job, run.options);
    require_equal_copies(job, METHOD.name)?;
    require_no_match(job, METHOD.name)?;
    require_no_saw(job, METHOD.name)?;
    let settings = QpNestSettings::read(options)?;
    let mut model = CircleModel::new(job, |_| true)?;
    let start = first_solution(run, &model, WARM.is_on(options)?)?;
    if job.goal() == Goal::Length && !start.unplaced.is_empty() {
        model = CircleModel::new(job, |part| start.unplaced.iter().all(|unplaced| unplaced.part != part.id))?;
    }
    if model.pieces.is_empty() || !job.stock[0].available(job.goal()).covers(1) {
        return Ok(());
    }
    let whole = |solution: &Solution| solution.layouts.iter().find_map(|layout| model.poses(layout));
    let starts = [Some(&start), options.start.as_ref()].into_iter().flatten().filter_map(whole);
    let poses = starts.min_by(|first, second| model.layout(first).length.total_cmp(&model.layout(second).length));
    let initial = inscribe(run, &model, poses.as_deref().unwrap_or_default());
    let relaxation = CircleRelaxation::new(&model, &initial);
    QpNest::new(run, &model, &initial, &relaxation, settings, poses).run();
    Ok(())
}

/// Offers `auto`'s solution, or for a cold start a row of boxes. Where that does not fit, `auto` makes no search.
fn first_solution(run: &mut Run, model: &CircleModel, is_warm: bool) -> Result<Solution, Error> {
    let stock_in_hand = run.job.stock[0].available(run.job.goal()).covers(1);
    let row = (!is_warm && stock_in_hand && !model.pieces.is_empty()).then(|| model.layout(&model.row()));
    let solution = match row.filter(|row| run.incumbent.accepts(row)) {
        Some(row) => Solution { layouts: vec![row], ..Solution::default() },
        None => {
            nest_by_auto(run, run.job, WARM_SHARE, if is_warm { WARM_WORK * model.pieces.len() as u64 } else { 0 })?
        }
    };
    run.incumbent.explain_as_in(&solution);
    run.offer(solution.layouts.clone());
    Ok(solution)
}

/// The initial circles of every body (step 2), or as many as the budget allows.
fn inscribe(run: &mut Run, model: &CircleModel, poses: &[Pose]) -> CircleSet {
    let mut circles = CircleSet(vec![Vec::new(); model.bodies.len()]);
    for body in 0..model.bodies.len() {
        let mut wants_more = true;
        while wants_more && !run.is_past(1.0) {
            let (known, mut effort) = (circles.0[body].len(), 0);
            wants_more = inscribe_next(&model.bodies[body].outline, &mut circles.0[body], &mut effort);
            run.spend(effort / EFFORT_PER_WORK);
            if let Some(&disc) = circles.0[body].get(known).filter(|_| run.wants_steps()) {
                run.emit(&trace::inscribed(model, &circles, poses, BodyCircle { body, disc }));
            }
            run.poll();
        }
    }
    circles
}
