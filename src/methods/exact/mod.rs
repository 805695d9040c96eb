//! What the model-based methods share.

use crate::construct::columns::in_columns;
use crate::instance::{Instance, Piece, Sheet};
use crate::methods::warm_start::nest_by_auto;
use crate::model::{Error, Goal, Job, Quantity};
use crate::search::{Run, Setting, SettingValues, Step, require_plain};

pub const WARM: Setting = Setting {
    key: "warm",
    summary: "Whether to start from the layout that auto finds.",
    values: SettingValues::Boolean,
    default: Some("true"),
};

/// A search looks only for layouts shorter than the best by this share. That is a tenth of what `optimal` allows,
/// and more than the contract's tolerance can gain along a row of parts.
const LEAST_GAIN: f64 = 1e-5;

/// What a warm start may take of the budget, and in work for each part.
const WARM_SHARE: f64 = 0.2;
const WARM_WORK_PER_PART: u64 = 20_000;

pub fn cutoff(best: f64) -> f64 {
    best * (1.0 - LEAST_GAIN)
}

pub fn part_count(job: &Job) -> u64 {
    let count = |quantity| if let Quantity::Count(count) = quantity { count } else { u32::MAX };
    job.parts.iter().map(|part| u64::from(count(part.quantity))).sum()
}

/// Refuses all but a plain roll with at most `most_parts` parts.
pub fn require_small_roll(job: &Job, method: &str, most_parts: u64) -> Result<(), Error> {
    require_plain(job, method)?;
    if job.goal() != Goal::Length {
        let remedy = "Use the method auto, which takes sheets, or give the width of a roll.";
        return Err(Error::new(format!("the method {method} takes only a roll."), remedy).at("stock"));
    }
    match part_count(job) {
        count if count > most_parts => Err(too_large(method, &format!("{count} parts"), most_parts, "fewer parts")),
        _ => Ok(()),
    }
}

pub fn too_large(method: &str, size: &str, limit: u64, change: &str) -> Error {
    let cause = format!("the job is too large for the method {method}: it has {size}, and the limit is {limit}.");
    Error::new(cause, format!("Use the method auto, or try {change}.")).at("method")
}

/// The parts' boxes in columns: a valid layout that takes no search.
pub fn plain_start(instance: &Instance) -> Sheet {
    let plan = in_columns(Vec::new(), instance);
    plan.into_iter().next().unwrap_or_else(|| Sheet::new(0, Vec::new()))
}

/// The layout to go on from: `auto`'s if the start is to be warm, or else the caller's, if there is one.
pub fn warm_start(run: &mut Run, instance: &mut Instance) -> Result<Option<Sheet>, Error> {
    let solution = match WARM.is_on(run.options)? {
        true => Some(nest_by_auto(run, run.job, WARM_SHARE, WARM_WORK_PER_PART * part_count(run.job))?),
        false => run.options.start.clone(),
    };
    Ok(solution.and_then(|solution| instance.plan_of(&solution)?.into_iter().next()))
}

/// The length of roll that some pieces take.
pub fn length_of(pieces: &[Piece], instance: &Instance) -> f64 {
    let ends = pieces.iter().map(|piece| piece.position.x + instance.orientation(piece).bounds.max.x);
    ends.fold(instance.spacing.margin, f64::max) + instance.spacing.margin
}

/// A step that shows some pieces on the roll.
pub fn step(action: &'static str, text: String, pieces: &[Piece], instance: &Instance) -> Step {
    let layout = instance.layout(&Sheet::new(0, pieces.to_vec()));
    Step { action, text, stock: layout.stock, placed: layout.placements, ..Step::default() }
}
