//! One pass over one sheet: score every placing point, take the best, update the free regions, until nothing fits.

use super::free_region::FreeRegion;
use super::no_fit_table::NoFitTable;
use super::scorer::{ScoredPoint, Scorer};
use super::state::PassState;
use super::trace;
use crate::instance::Piece;
use crate::search::{Run, WorkCounter};

/// More scorers than this lose more by not knowing each other's best than they gain.
const MOST_SHARES: usize = 8;

/// A boolean takes about as long for each corner as this many measurements of an area.
const WORK_PER_CORNER: u64 = 2;

/// A share of a pass's present stage, for one thread.
pub enum PassTask<'a> {
    Score(&'a mut Scorer, &'a PassState),
    /// The regions, the latest piece in their coordinates, and its number.
    Subtract(&'a mut [FreeRegion], Piece, usize),
}

impl PassTask<'_> {
    pub fn run(&mut self, table: &NoFitTable, counter: &mut WorkCounter) {
        match self {
            Self::Score(scorer, state) => scorer.run(state, table, counter),
            Self::Subtract(regions, piece, count) => {
                for region in regions.iter_mut().filter(|region| region.pieces < *count) {
                    if counter.must_pause() {
                        return;
                    }
                    let no_fit = table.no_fit(piece.orientation, region.orientation, || ());
                    let corners = region.subtract(&no_fit, piece.position, table);
                    counter.spend(1 + WORK_PER_CORNER * corners as u64);
                    counter.check_clock_next();
                }
                counter.end_round();
            }
        }
    }
}

enum PassStage {
    Scoring(Vec<Scorer>),
    Subtracting(Piece),
}

pub struct Pass {
    pub state: PassState,
    /// It is of use only if it places every copy, so it ends once a part has no free region.
    needs_all: bool,
    shares: usize,
    stage: PassStage,
}

impl Pass {
    pub fn new(state: PassState, needs_all: bool, run: &mut Run) -> Self {
        run.spend(state.copies.len() as u64);
        let shares = run.worker_count().min(MOST_SHARES);
        Self { state, needs_all, shares, stage: scoring(shares) }
    }

    pub fn tasks<'a>(&'a mut self, tasks: &mut Vec<PassTask<'a>>) {
        match &mut self.stage {
            PassStage::Scoring(scorers) => {
                let busy = scorers.iter_mut().filter(|scorer| !scorer.is_done());
                tasks.extend(busy.map(|scorer| PassTask::Score(scorer, &self.state)));
            }
            PassStage::Subtracting(piece) => {
                let (count, size) =
                    (self.state.sheet.pieces.len(), self.state.regions.len().div_ceil(self.shares).max(1));
                tasks.extend(
                    self.state.regions.chunks_mut(size).map(|regions| PassTask::Subtract(regions, *piece, count)),
                );
            }
        }
    }

    /// Moves on to the next stage if the tasks of this one are done, and says whether the pass is over.
    pub fn advance(&mut self, table: &NoFitTable, run: &mut Run) -> bool {
        match &mut self.stage {
            PassStage::Scoring(scorers) => {
                let best = scorers.iter().filter_map(|scorer| scorer.best).reduce(ScoredPoint::better);
                scorers.iter_mut().for_each(|scorer| scorer.best = best);
                if !scorers.iter().all(Scorer::is_done) {
                    return false;
                }
                let Some(best) = best else { return true };
                scorers.drain(..).for_each(|scorer| scorer.store_losses(&mut self.state));
                self.place(best, table, run);
                self.state.has_placed_all()
            }
            PassStage::Subtracting(piece) => {
                if self.state.regions.iter().any(|region| region.pieces < self.state.sheet.pieces.len()) {
                    return false;
                }
                self.state.note_placement(
                    table.instance.orientation(piece).collision_bounds.translated(piece.position),
                    table,
                );
                self.stage = scoring(self.shares);
                self.state.regions.is_empty() || (self.needs_all && self.state.has_unplaceable_part(table))
            }
        }
    }

    fn place(&mut self, best: ScoredPoint, table: &NoFitTable, run: &mut Run) {
        if run.wants_steps() {
            trace::emit_placement(&self.state, best, table, run);
        }
        let piece = self.state.piece(best.orientation, best.at, table.instance);
        self.state.copies[table.instance.part_number(&piece)] -= 1;
        self.state.sheet.pieces.push(piece);
        self.stage = PassStage::Subtracting(Piece::new(piece.orientation, piece.position - self.state.origin));
    }
}

fn scoring(shares: usize) -> PassStage {
    PassStage::Scoring((0..shares).map(|share| Scorer::new(share, shares)).collect())
}
