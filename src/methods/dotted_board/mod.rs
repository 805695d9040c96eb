//! `dotted-board`: the shortest roll on which every part lies on a dot of a grid, with a proof for that grid.
//! `docs/methods/dotted-board.md` describes it.
//!
//! Source: Galimzhanova, "Model Driven Decision-Making Methods", after Toledo and others 2013.
//! Departures, each with its reason on that page: (1) rows (4), (5), (9) and (10) are corrected; (2) a part's
//! reference point is the lower left corner of its box; (3) any outline, listed rotations, gap, margin and any step
//! are taken; (4) overlap may be stated by cliques; (5) the default search propagates and solves no programme;
//! (6) the lower bound also uses the area; (7) the warm start is `auto`'s layout, snapped and repaired.

mod board;
mod conflicts;
mod model;
mod objective;
mod propagation;
mod start;
mod trace;

use board::{Board, MOST_ROWS, Spot, default_step};
use conflicts::{Conflicts, FreeDots};
use model::{DotModel, Rows};
use objective::{HAIR, Objective};
use propagation::Propagation;
use start::Starter;

use super::exact::{self, WARM, require_small_roll, too_large, warm_start};
use crate::geometry::Point;
use crate::instance::{Instance, Sheet};
use crate::mip::Model;
use crate::model::Error;
use crate::search::branch_and_bound::{Problem, Tree};
use crate::search::linear_branching::Linear;
use crate::search::{LowerBound, Method, Run, Setting, SettingValues};

pub const METHOD: Method = Method {
    name: "dotted-board",
    summary: "Puts each part on a dot of a grid, and proves the shortest roll on that grid for about eight parts.",
    settings: &[STEP, OBJECTIVE, SEARCH, ROWS, WARM, DELTAS],
    nest,
    linear_model: Some(model),
};

const STEP: Setting = Setting {
    key: "step",
    summary: "The distance between dots, in the job's units. Without it, a typical part spans about six.",
    values: SettingValues::Number { least: 1e-6, most: 1e6, whole: false },
    default: None,
};
const OBJECTIVE: Setting = Setting {
    key: "objective",
    summary: "What to minimise: the length, or the length plus the width that is used.",
    values: SettingValues::Choice { choices: &["length", "length+width"] },
    default: Some("length"),
};
const SEARCH: Setting = Setting {
    key: "search",
    summary: "Whether a node strikes out blocked dots, which is quicker, or solves the linear programme.",
    values: SettingValues::Choice { choices: &["propagation", "lp"] },
    default: Some("propagation"),
};
const ROWS: Setting = Setting {
    key: "rows",
    summary: "How the linear programme and the LP file rule out overlap: by cliques, or by the paper's pairs.",
    values: SettingValues::Choice { choices: &["cliques", "pairs"] },
    default: Some("cliques"),
};
const DELTAS: Setting = Setting {
    key: "deltas",
    summary: "How many placements of the warm start are handed over, as in the paper's trial. Without it, all are.",
    values: SettingValues::Number { least: 0.0, most: MOST_PARTS as f64, whole: true },
    default: None,
};

const MOST_PARTS: u64 = 64;
const MOST_SHAPES: u64 = 96;
/// Columns of dots over all shapes, which a node has to copy.
const MOST_COLUMNS: u64 = 30_000;
/// In a linear programme, on a board as long as the bound from areas and a quarter, and on the one that is needed.
const MOST_BINARIES: [u64; 2] = [3_000, 6_000];

/// How strongly each try at snapping draws the parts to the left.
const PULLS: [f64; 3] = [0.0, 0.5, 0.9];

struct Search<'a, 'run> {
    run: &'a mut Run<'run>,
    board: Board<'a>,
    objective: Objective,
    /// The value of the best layout, in steps.
    best: f64,
}

fn nest(run: &mut Run) -> Result<(), Error> {
    let uses_programme = SEARCH.choice(run.options)? == Some(1);
    with_start(run, uses_programme, |search, conflicts| {
        let best = search.best;
        if !uses_programme {
            let board = Board::new(search.board.instance, search.board.step);
            let problem = Propagation::new(&board, conflicts, search.objective, search.least_length());
            search.explore(&problem, problem.root(best), |spots| spots);
        } else if let Some(model) = search.model(conflicts, search.objective.cutoff(best, &search.board), 1.0)? {
            let (board, objective) = (Board::new(search.board.instance, search.board.step), search.objective);
            let picture = |values: &[f64]| {
                exact::step("branch", String::new(), &board.pieces(&model.chosen(values)), board.instance)
            };
            let cutoff = |best| objective.cutoff(best, &board);
            let problem =
                Linear { model: &model.model, cutoff: &cutoff, follows_priorities: true, picture: Some(&picture) };
            search.explore(&problem, Default::default(), |values| model.chosen(&values));
        }
        Ok(Some(()))
    })
    .map(drop)
}

/// The model in the job's own units, on a board as long as the warm start's.
fn model(run: &mut Run) -> Result<Option<Model>, Error> {
    with_start(run, true, |search, conflicts| {
        Ok(search.model(conflicts, search.best + HAIR, search.board.step)?.map(|model| model.model))
    })
}

/// Refuses a job that is too large, offers layouts to start from, and then goes on, unless the run is over.
fn with_start<Output>(
    run: &mut Run,
    uses_programme: bool,
    go_on: impl FnOnce(&mut Search, &Conflicts) -> Result<Option<Output>, Error>,
) -> Result<Option<Output>, Error> {
    require_small_roll(run.job, METHOD.name, MOST_PARTS)?;
    let mut instance = run.instance()?;
    let step = STEP.number(run.options)?.unwrap_or_else(|| default_step(&instance));
    let objective = [Objective::Length, Objective::LengthAndWidth][OBJECTIVE.choice(run.options)?.unwrap_or_default()];
    check_size(run, &instance, step, uses_programme)?;
    run.incumbent.details.insert("step".into(), step);
    run.incumbent.lower_bound = Some(LowerBound { on_grid: true, ..LowerBound::new(0.0, 0) });
    let board = Board::new(&instance, step);
    let (boxes, mut first) = (board.boxes(), Search { run, board, objective, best: f64::INFINITY });
    first.offer(&boxes);
    let best = first.best;
    if boxes.is_empty() {
        return Ok(None);
    }
    let warm = warm_start(run, &mut instance)?;
    let mut search = Search { run, board: Board::new(&instance, step), objective, best };
    let Some(conflicts) = Conflicts::new(search.run, &search.board) else { return Ok(None) };
    search.start(&conflicts, warm.as_ref())?;
    go_on(&mut search, &conflicts)
}

fn check_size(run: &Run, instance: &Instance, step: f64, uses_programme: bool) -> Result<(), Error> {
    let board = Board::new(instance, step);
    let refuse = |size: u64, what: &str, limit: u64, change: &str| match size > limit {
        true => Err(too_large(METHOD.name, &format!("{size} {what}"), limit, change)),
        false => Ok(()),
    };
    let shapes = board.shapes.len() as u64;
    refuse(shapes, "part types, counting each rotation", MOST_SHAPES, "fewer parts or fewer rotations")?;
    let rows = board.shapes.iter().map(|shape| shape.rows).max().unwrap_or(0) as u64;
    let larger = format!("a larger step than {step}");
    refuse(rows, "rows of dots", MOST_ROWS as u64, &larger)?;
    let columns = (board.extent_of(&board.boxes()).x as u64).saturating_mul(shapes);
    refuse(columns, "columns of dots over all part types", MOST_COLUMNS, &larger)?;
    let binaries = board.binaries(1.25 * run.incumbent.area_bound().unwrap_or(0.0) / step);
    refuse(
        if uses_programme { binaries } else { 0 },
        "binaries",
        MOST_BINARIES[0],
        &format!("{larger}, or search=propagation"),
    )
}

impl Search<'_, '_> {
    fn offer(&mut self, spots: &[Spot]) {
        let value = self.objective.of(spots, &self.board);
        let layout = self.board.instance.layout(&Sheet::new(0, self.board.pieces(spots)));
        if value < self.best && self.run.incumbent.accepts(&layout) {
            self.best = value;
            self.run.incumbent.details.insert("objective".into(), value * self.board.step);
            self.run.impose(vec![layout]);
        }
    }

    /// In steps: by the longest part, as in the paper, and by the area. It holds only if every part has a place.
    fn least_length(&self) -> f64 {
        let bound = self.run.incumbent.length().and(self.run.incumbent.area_bound());
        bound.map_or(0.0, |bound| self.board.levels_around(exact::cutoff(bound) / self.board.step - HAIR).1)
    }

    fn start(&mut self, conflicts: &Conflicts, warm: Option<&Sheet>) -> Result<(), Error> {
        let board = Board::new(self.board.instance, self.board.step);
        let starter = Starter { board: &board, conflicts, length: self.best + HAIR };
        let kept = DELTAS.number(self.run.options)?.map_or(usize::MAX, |count| count as usize);
        let snapped = warm.into_iter().flat_map(|warm| PULLS.map(|pull| (warm, pull)));
        let snapped = snapped.filter_map(|(warm, pull)| starter.snapped(&warm.pieces, pull));
        for mut spots in std::iter::once(Vec::new()).chain(snapped) {
            spots.truncate(kept);
            if let Some(spots) = starter.completed(spots) {
                self.offer(&spots);
                self.offer(&starter.repaired(starter.repaired(spots)));
            }
            self.run.poll();
            if self.run.is_past(1.0) {
                break;
            }
        }
        Ok(())
    }

    /// The model of the layouts whose value is at most `most`.
    fn model(&mut self, conflicts: &Conflicts, most: f64, unit: f64) -> Result<Option<DotModel>, Error> {
        let rows = [Rows::Cliques, Rows::Pairs][ROWS.choice(self.run.options)?.unwrap_or_default()];
        let least_width =
            self.board.shapes.iter().map(|shape| shape.size.y / self.board.step).fold(f64::INFINITY, f64::min);
        let length = self.objective.room(most, Point::new(0.0, least_width)).x;
        let (binaries, least_length) = (self.board.binaries(length), self.least_length());
        if binaries > MOST_BINARIES[1] {
            let change = "a larger step, or search=propagation";
            return Err(too_large(METHOD.name, &format!("{binaries} binaries"), MOST_BINARIES[1], change));
        }
        let dots = (&self.board, conflicts, &FreeDots::new(&self.board, length));
        Ok(DotModel::new(self.run, dots, (self.objective, rows), least_length, unit))
    }

    fn explore<P: Problem>(&mut self, problem: &P, root: P::Node, spots_of: impl Fn(P::Leaf) -> Vec<Spot>) {
        let (least_length, step) = (self.least_length(), self.board.step);
        self.run.incumbent.details.insert("binaries".into(), self.board.binaries(self.best + HAIR) as f64);
        let mut tree = Tree::new(self.run, problem, root, least_length, self.best);
        tree.told_unit = step;
        while !tree.is_done() && !self.run.is_past(1.0) {
            if let Some(leaf) = tree.advance(self.run, 1.0) {
                self.offer(&spots_of(leaf));
            }
            let length = self.objective.least_length(tree.bound(), &self.board).max(least_length);
            self.run.incumbent.lower_bound =
                Some(LowerBound { on_grid: true, ..LowerBound::new(length * step, tree.nodes()) });
            let bound = if self.objective == Objective::Length { length } else { tree.bound() + HAIR };
            self.run.incumbent.details.insert("objective_bound".into(), bound.min(self.best) * step);
        }
    }
}
