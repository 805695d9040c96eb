//! `circles`: exact nesting with free rotation, by circles inscribed in the parts.
//!
//! Source: D. R. Jones, A fully general, exact algorithm for nesting irregular shapes, Journal of Global
//! Optimization, 2013: algorithm QP-Nest (section 3), the local mode (6.1), defects (7) and the appendix.
//! Departures: (1) the relaxed problem is solved by shaving boxes, not by a general solver on linear relaxations;
//! (2) circles are added within one tree, not between trees; (3) the local mode is a descent, not a narrowed tree;
//! (4) corners are circles too; (5) the reference point is the centroid. `docs/methods/circles.md` gives the reasons.
//! Invariant: a position is ruled out only by a wall, or by two circles that overlap there.

mod cover;
mod hopping;
mod inscribe;
mod local;
mod model;
mod moves;
mod outline;
mod ranges;
mod relaxation;
mod search;
mod springs;
mod sweep;
mod trace;
mod turns;

use cover::{Cover, Inscribed, inscribe_next};
use model::{Model, Spot};
use relaxation::Relaxation;
use search::Search;

use super::exact::WARM;
use crate::methods::warm_start::nest_by_auto;
use crate::model::{Error, Goal, Solution};
use crate::search::{Method, Run, Setting, SettingValues};

/// Effort is counted in rough nanoseconds.
const EFFORT_PER_WORK: u64 = 3000;

/// What `auto` gets for the warm start: a share of the budget, but at most so much work for each piece.
const WARM_SHARE: f64 = 0.1;
const WARM_WORK: u64 = 15_000;

const GAP: Setting = Setting {
    key: "gap",
    summary: "The run ends, as optimal, when the bound is within this share of the length.",
    values: SettingValues::Number { least: 1e-4, most: 0.5, whole: false },
    default: Some("0.01"),
};
const MODE: Setting = Setting {
    key: "mode",
    summary: "The local mode seeks layouts and proves nothing; the global one settles only the layouts that its proof meets.",
    values: SettingValues::Choice { choices: &["both", "global", "local"] },
    default: Some("both"),
};

pub const METHOD: Method = Method {
    name: "circles",
    summary: "Proves how short a roll can be for a few parts, even freely turning ones, by circles inscribed in them.",
    settings: &[GAP, WARM, MODE],
    nest,
    linear_model: None,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Both,
    Global,
    Local,
}

#[derive(Clone, Copy)]
struct Settings {
    gap: f64,
    mode: Mode,
}

fn nest(run: &mut Run) -> Result<(), Error> {
    let (job, options) = (run.job, run.options);
    let mode = [Mode::Both, Mode::Global, Mode::Local][MODE.choice(options)?.unwrap_or_default()];
    let settings = Settings { gap: GAP.number(options)?.unwrap_or_default(), mode };
    let mut model = Model::new(job, |_| true)?;
    let start = first_solution(run, &model, WARM.is_on(options)?)?;
    if job.goal() == Goal::Length && !start.unplaced.is_empty() {
        model = Model::new(job, |part| start.unplaced.iter().all(|unplaced| unplaced.part != part.id))?;
    }
    if model.pieces.is_empty() || !job.stock[0].available(job.goal()).covers(1) {
        return Ok(());
    }
    let whole = |solution: &Solution| solution.layouts.iter().find_map(|layout| model.spots(layout));
    let starts = [Some(&start), options.start.as_ref()].into_iter().flatten().filter_map(whole);
    let spots = starts.min_by(|first, second| model.layout(first).length.total_cmp(&model.layout(second).length));
    let first = inscribe(run, &model, spots.as_deref().unwrap_or_default());
    let relaxation = Relaxation::new(&model, &first);
    Search::new(run, &model, &first, &relaxation, settings, spots).run();
    Ok(())
}

/// Offers `auto`'s solution, or for a cold start a row of boxes. Where that does not fit, `auto` makes no search.
fn first_solution(run: &mut Run, model: &Model, is_warm: bool) -> Result<Solution, Error> {
    let stock_in_hand = run.job.stock[0].available(run.job.goal()).covers(1);
    let row = (!is_warm && stock_in_hand && !model.pieces.is_empty()).then(|| model.layout(&model.row()));
    let solution = match row.filter(|row| run.incumbent.accepts(row)) {
        Some(row) => Solution { layouts: vec![row], ..Solution::default() },
        None => {
            nest_by_auto(run, run.job, WARM_SHARE, if is_warm { WARM_WORK * model.pieces.len() as u64 } else { 0 })?
        }
    };
    for (number, part) in run.job.parts.iter().enumerate() {
        if let Some(unplaced) = solution.unplaced.iter().find(|unplaced| unplaced.part == part.id) {
            run.incumbent.explain(number, unplaced.reason.clone());
        }
    }
    run.offer(solution.layouts.clone());
    Ok(solution)
}

/// The first circles of every body (step 2), or as many as the budget allows.
fn inscribe(run: &mut Run, model: &Model, spots: &[Spot]) -> Cover {
    let mut cover = Cover(vec![Vec::new(); model.bodies.len()]);
    for body in 0..model.bodies.len() {
        let mut wants_more = true;
        while wants_more && !run.is_past(1.0) {
            let (known, mut effort) = (cover.0[body].len(), 0);
            wants_more = inscribe_next(&model.bodies[body].outline, &mut cover.0[body], &mut effort);
            run.spend(effort / EFFORT_PER_WORK);
            if let Some(&disc) = cover.0[body].get(known).filter(|_| run.wants_steps()) {
                run.emit(&trace::inscribed(model, &cover, spots, Inscribed { body, disc }));
            }
            run.poll();
        }
    }
    cover
}
