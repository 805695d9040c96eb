//! What a user may set, and the limits on a job's size.

use super::board::{Board, MOST_ROWS};
use crate::methods::model_based::too_large;
use crate::model::Error;
use crate::search::{Run, Setting, SettingValues};

pub const NAME: &str = "dotted-board";

pub const STEP: Setting = Setting {
    key: "step",
    summary: "The distance between dots, in the job's units. Without it, a typical part spans about six.",
    values: SettingValues::Number { least: 1e-6, most: 1e6, whole: false },
    default: None,
};
pub const OBJECTIVE: Setting = Setting {
    key: "objective",
    summary: "What to minimise: the length, or the length plus the width that is used.",
    values: SettingValues::Choice { choices: &["length", "length+width"] },
    default: Some("length"),
};
pub const SEARCH: Setting = Setting {
    key: "search",
    summary: "Whether a node strikes out blocked dots, which is quicker, or solves the linear programme.",
    values: SettingValues::Choice { choices: &["propagation", "lp"] },
    default: Some("propagation"),
};
pub const SPLIT: Setting = Setting {
    key: "split",
    summary: "Whether propagation confines a part to a block of dots and halves that later, or tries dot after dot.",
    values: SettingValues::Boolean,
    default: Some("true"),
};
pub const ROWS: Setting = Setting {
    key: "rows",
    summary: "How the linear programme and the LP file rule out overlap: by cliques, or by the paper's pairs.",
    values: SettingValues::Choice { choices: &["cliques", "pairs"] },
    default: Some("cliques"),
};
pub const DELTAS: Setting = Setting {
    key: "deltas",
    summary: "How many placements of the warm start are handed over, as in the paper's trial. Without it, all are.",
    values: SettingValues::Number { least: 0.0, most: MOST_PARTS as f64, whole: true },
    default: None,
};

pub const MOST_PARTS: u64 = 64;
const MOST_SHAPES: u64 = 96;
/// Columns of dots over all shapes, which a node has to copy.
const MOST_COLUMNS: u64 = 30_000;

/// In our own programme, on the board that is needed and on an estimate of it; and in a model for another solver.
const MOST_BINARIES: u64 = 6_000;
const MOST_ESTIMATED_BINARIES: u64 = 3_000;
const MOST_BINARIES_IN_FILE: u64 = 20_000;

/// The estimated board is so many times as long as the bound from areas.
const ESTIMATED_LENGTH: f64 = 1.25;

/// What solves the model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solver {
    Propagation,
    Programme,
    Outside,
}

impl Solver {
    /// Refuses too many binaries, on a board that `is_needed` or is only an estimate.
    pub fn check_binaries(self, board: &Board, length: f64, is_needed: bool) -> Result<(), Error> {
        let (limit, other_way) = match self {
            Self::Propagation => return Ok(()),
            Self::Programme => {
                (if is_needed { MOST_BINARIES } else { MOST_ESTIMATED_BINARIES }, ", or search=propagation")
            }
            Self::Outside => (MOST_BINARIES_IN_FILE, ""),
        };
        let (binaries, change) = (board.binaries(length), format!("a larger step than {}{other_way}", board.step));
        if binaries > limit { Err(too_large(NAME, &format!("{binaries} binaries"), limit, &change)) } else { Ok(()) }
    }
}

pub fn check_size(run: &Run, board: &Board, solver: Solver) -> Result<(), Error> {
    let step = board.step;
    let refuse = |size: u64, what: &str, limit: u64, change: &str| match size > limit {
        true => Err(too_large(NAME, &format!("{size} {what}"), limit, change)),
        false => Ok(()),
    };
    let shapes = board.shapes.len() as u64;
    refuse(shapes, "part types, counting each rotation", MOST_SHAPES, "fewer parts or fewer rotations")?;
    let rows = board.shapes.iter().map(|shape| shape.rows).max().unwrap_or(0) as u64;
    let larger = format!("a larger step than {step}");
    refuse(rows, "rows of dots", MOST_ROWS as u64, &larger)?;
    let columns = (board.extent_of(&board.boxes()).x as u64).saturating_mul(shapes);
    refuse(columns, "columns of dots over all part types", MOST_COLUMNS, &larger)?;
    solver.check_binaries(board, ESTIMATED_LENGTH * run.incumbent.area_bound().unwrap_or(0.0) / step, false)
}
