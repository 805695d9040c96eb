//! One pass over one sheet: score every placing point, take the best, cut the free regions, until nothing fits.

use super::fit::Fit;
use super::free::FreeRegion;
use super::overlap::moved;
use super::scorer::{Choice, Scorer};
use super::shapes::Shapes;
use super::state::State;
use super::trace;
use crate::geometry::{Bounds, Point};
use crate::instance::{Container, Piece, Sheet};
use crate::search::{Run, WorkCounter};

/// More scorers than this lose more by not knowing each other's best than they gain.
const MOST_SHARES: usize = 8;

/// A boolean takes about as long for each corner as this many measurements of an area.
const WORK_PER_CORNER: u64 = 2;

/// A share of a pass's present stage, for one thread.
pub enum Task<'a> {
    Score(&'a mut Scorer, &'a State),
    /// The regions, the latest piece in their coordinates, and its number.
    Cut(&'a mut [FreeRegion], Piece, usize),
}

impl Task<'_> {
    pub fn run(&mut self, shapes: &Shapes, counter: &mut WorkCounter) {
        match self {
            Self::Score(scorer, state) => scorer.run(state, shapes, counter),
            Self::Cut(regions, piece, count) => {
                for region in regions.iter_mut().filter(|region| region.pieces < *count) {
                    if counter.must_pause() {
                        return;
                    }
                    let corners = region.cut(
                        &shapes.no_fit(piece.orientation, region.orientation, || ()),
                        piece.position,
                        shapes,
                    );
                    counter.spend(1 + WORK_PER_CORNER * corners as u64);
                    counter.check_clock_next();
                }
                counter.end_round();
            }
        }
    }
}

enum Stage {
    Scoring(Vec<Scorer>),
    Cutting(Piece),
}

pub struct Pass {
    pub sheet: Sheet,
    pub container: Container,
    pub state: State,
    /// Where the origin of the regions' coordinates lies on the stock.
    pub origin: Point,
    /// It is of use only if it places every copy, so it ends once a part has no room.
    needs_all: bool,
    shares: usize,
    stage: Stage,
}

impl Pass {
    pub fn new(
        fit: Fit,
        container: Container,
        copies: Vec<u32>,
        needs_all: bool,
        shapes: &Shapes,
        run: &mut Run,
    ) -> Self {
        let instance = shapes.instance;
        let walls = instance.stock_types[container.stock_type as usize].walls;
        let origin = Bounds { min: walls.min, max: Point::new(container.end, walls.max.y) }.centre();
        let part_types = (0..copies.len()).filter(|&part_type| copies[part_type] > 0);
        let orientations = part_types.flat_map(|part_type| instance.orientations_within(part_type, container));
        let regions = orientations.map(|orientation| {
            FreeRegion::new(orientation, moved(instance.inner_fit(orientation, container), -origin), shapes)
        });
        let (regions, shares) = (regions.collect(), run.worker_count().min(MOST_SHARES));
        run.spend(copies.len() as u64);
        let state = State::new(fit, regions, copies);
        let sheet = Sheet::new(container.stock_type, Vec::new());
        Self { sheet, container, state, origin, needs_all, shares, stage: scoring(shares) }
    }

    pub fn has_placed_all(&self) -> bool {
        self.state.copies.iter().all(|count| *count == 0)
    }

    /// The piece for a placing point, without the hair by which that may lie outside the walls.
    pub fn piece(&self, orientation: u32, corner: Point, shapes: &Shapes) -> Piece {
        let (Bounds { min, max }, at) = (shapes.instance.inner_fit(orientation, self.container), corner + self.origin);
        Piece::new(orientation, Point::new(at.x.min(max.x).max(min.x), at.y.min(max.y).max(min.y)))
    }

    pub fn tasks<'a>(&'a mut self, tasks: &mut Vec<Task<'a>>) {
        match &mut self.stage {
            Stage::Scoring(scorers) => {
                let busy = scorers.iter_mut().filter(|scorer| !scorer.is_done());
                tasks.extend(busy.map(|scorer| Task::Score(scorer, &self.state)));
            }
            Stage::Cutting(piece) => {
                let (count, size) = (self.sheet.pieces.len(), self.state.regions.len().div_ceil(self.shares).max(1));
                tasks.extend(self.state.regions.chunks_mut(size).map(|regions| Task::Cut(regions, *piece, count)));
            }
        }
    }

    /// Moves on to the next stage if the tasks of this one are done, and says whether the pass is over.
    pub fn advance(&mut self, shapes: &Shapes, run: &mut Run) -> bool {
        match &mut self.stage {
            Stage::Scoring(scorers) => {
                let best = scorers.iter().filter_map(|scorer| scorer.best).reduce(Choice::better);
                scorers.iter_mut().for_each(|scorer| scorer.best = best);
                if !scorers.iter().all(Scorer::is_done) {
                    return false;
                }
                let Some(best) = best else { return true };
                scorers.drain(..).for_each(|scorer| scorer.hand_back(&mut self.state));
                self.place(best, shapes, run);
                self.has_placed_all()
            }
            Stage::Cutting(piece) => {
                if self.state.regions.iter().any(|region| region.pieces < self.sheet.pieces.len()) {
                    return false;
                }
                self.state.settle(moved(shapes.instance.orientation(piece).collision_bounds, piece.position), shapes);
                self.stage = scoring(self.shares);
                self.state.regions.is_empty() || (self.needs_all && self.is_lost(shapes))
            }
        }
    }

    fn place(&mut self, best: Choice, shapes: &Shapes, run: &mut Run) {
        if run.wants_steps() {
            trace::tell_placement(self, best, shapes, run);
        }
        let piece = self.piece(best.orientation, best.at, shapes);
        self.state.copies[shapes.instance.orientation(&piece).part_type as usize] -= 1;
        self.sheet.pieces.push(piece);
        self.stage = Stage::Cutting(Piece::new(piece.orientation, piece.position - self.origin));
    }

    /// Whether a part with copies left has no free region in any orientation.
    fn is_lost(&self, shapes: &Shapes) -> bool {
        let mut unplaced = self.state.copies.clone();
        for region in &self.state.regions {
            unplaced[shapes.instance.orientations[region.orientation as usize].part_type as usize] = 0;
        }
        unplaced.iter().any(|count| *count > 0)
    }
}

fn scoring(shares: usize) -> Stage {
    Stage::Scoring((0..shares).map(|share| Scorer::new(share, shares)).collect())
}
