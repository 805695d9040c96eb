//! The three rules that choose among the feasible positions (section III.B).

use rand::RngExt;

use super::Pass;
use crate::geometry::bitmap::Cell;
use crate::geometry::polygon::{convex_hull, signed_area};
use crate::geometry::{Contour, Point};
use crate::methods::raster::{Board, Laid, Raster, Room};

/// A step shows no more candidates than this; the best are kept.
const MOST_CHOICES: usize = 32;

/// What each corner costs in finding a hull.
const CORNER_EFFORT: u64 = 40;

/// Uses of the hull that differ by less than this differ by rounding, and tie.
const USE_STEP: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    BottomLeft,
    MinimumLength,
    MaximumUse,
}

impl Rule {
    pub const ALL: [Self; 3] = [Self::BottomLeft, Self::MinimumLength, Self::MaximumUse];

    pub fn name(self) -> &'static str {
        ["BL", "ML", "MU"][self as usize]
    }
}

/// A feasible position with the rule's figure: the part's smallest x, its largest x, or the use of the hull.
pub struct Choice {
    pub laid: Laid,
    pub score: f64,
    /// Smaller is better: the rule, then bottom-left, then the shorter box, then chance.
    key: (i64, Cell, usize, u64),
}

/// The parts on one board, as the rule MU sees them.
#[derive(Default)]
pub struct Heap {
    hull: Contour,
    area: f64,
}

impl Heap {
    pub fn add(&mut self, raster: &Raster, stock_type: u32, laid: &Laid) {
        *self = self.with(raster, stock_type, laid);
    }

    fn with(&self, raster: &Raster, stock_type: u32, laid: &Laid) -> Self {
        let piece = raster.piece(stock_type, laid);
        let (part_type, orientation) = (raster.instance.part_type(&piece), raster.instance.orientation(&piece));
        let own = part_type.hull.iter().map(|&corner| orientation.transform.apply(corner) + piece.position);
        let corners: Vec<Point> = own.chain(self.hull.iter().copied()).collect();
        Self { hull: convex_hull(&corners), area: self.area + part_type.area }
    }
}

impl Pass<'_> {
    /// The best positions for a part type in a room, best first.
    pub(super) async fn choices(&mut self, board: &Board, number: usize, part_type: usize, room: Room) -> Vec<Choice> {
        let raster = self.worker.raster;
        let mut choices: Vec<Choice> = Vec::new();
        for &orientation in &raster.instance.part_types[part_type].orientations {
            let lot = self.random.random();
            for at in self.positions(board, orientation, room).await {
                let laid = Laid { orientation, at, moved: None };
                let (right, length) = (raster.right(board.stock_type, &laid), raster.end(&laid) - at.x);
                let (score, figure) = match self.rule {
                    Rule::BottomLeft => (right - raster.instance.orientations[orientation as usize].bounds.size().x, 0),
                    Rule::MinimumLength => (right, raster.end(&laid) as i64),
                    Rule::MaximumUse => {
                        let corners = self.heaps[number].hull.len() + raster.instance.part_types[part_type].hull.len();
                        self.worker.spend(CORNER_EFFORT * corners as u64).await;
                        let heap = self.heaps[number].with(raster, board.stock_type, &laid);
                        let share = heap.area / signed_area(&heap.hull);
                        (share, -(share / USE_STEP).round() as i64)
                    }
                };
                let key = (figure, at, length, lot);
                choices.insert(choices.partition_point(|other| other.key <= key), Choice { laid, score, key });
                choices.truncate(MOST_CHOICES);
            }
        }
        choices
    }

    /// The positions of an orientation among which the rule's best lies. For BL and ML that is the first. MU gets the
    /// corners of the feasible region: where the part can move neither left, nor both up and down.
    async fn positions(&mut self, board: &Board, orientation: u32, room: Room) -> Vec<Cell> {
        let window = board.window(self.worker.raster, orientation, room);
        if self.rule != Rule::MaximumUse {
            return Vec::from_iter(
                self.worker.find(board, (orientation, room), window, |_| true).await.map(|laid| laid.at),
            );
        }
        // For each row, the column after its latest feasible position.
        let mut reached = vec![usize::MAX; window.1.end];
        let mut corners = Vec::new();
        // The latest position, and whether it is a corner should the one above it prove infeasible.
        let mut latest: Option<(Cell, bool)> = None;
        let visit = |at: Cell| {
            let is_held_left = std::mem::replace(&mut reached[at.y], at.x + 1) != at.x;
            let continues = latest.is_some_and(|(below, _)| below.x == at.x && below.y + 1 == at.y);
            if !continues {
                corners.extend(latest.and_then(|(top, is_corner)| is_corner.then_some(top)));
                corners.extend(is_held_left.then_some(at));
            }
            latest = Some((at, is_held_left && continues));
            false
        };
        self.worker.find(board, (orientation, room), window, visit).await;
        corners.extend(latest.and_then(|(top, is_corner)| is_corner.then_some(top)));
        corners
    }
}
