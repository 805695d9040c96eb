//! The three rules that choose among the feasible positions (section III.B).

use rand::RngExt;

use crate::geometry::bitmap::Cell;
use crate::geometry::polygon::{convex_hull, signed_area};
use crate::geometry::{Contour, Point};
use crate::methods::raster::{RasterInstance, RasterPiece, RasterSheet, RasterWorker, SearchArea};
use crate::search::Random;

/// A step shows no more candidates than this; the best are kept.
const MOST_CHOICES: usize = 32;

/// What each corner costs in finding a hull.
const CORNER_EFFORT: u64 = 40;

/// Uses of the hull that differ by less than this differ by rounding, and tie.
const USE_STEP: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub enum PlacementRule {
    BottomLeft,
    MinimumLength,
    MaximumUse,
}

impl PlacementRule {
    pub const ALL: [Self; 3] = [Self::BottomLeft, Self::MinimumLength, Self::MaximumUse];

    pub fn name(self) -> &'static str {
        ["BL", "ML", "MU"][self as usize]
    }
}

/// A feasible position with the rule's figure: the part's smallest x, its largest x, or the use of the hull.
pub struct ScoredPosition {
    pub piece: RasterPiece,
    pub score: f64,
    /// Smaller is better: the rule, then bottom-left, then the shorter box, then chance.
    key: (i64, Cell, usize, u64),
}

/// The parts on one sheet, as the rule MU sees them.
#[derive(Default)]
pub struct LayoutHull {
    hull: Contour,
    area: f64,
}

impl LayoutHull {
    pub fn add(&mut self, raster: &RasterInstance, stock_type: u32, piece: &RasterPiece) {
        *self = self.with(raster, stock_type, piece);
    }

    fn with(&self, raster: &RasterInstance, stock_type: u32, piece: &RasterPiece) -> Self {
        let placed = raster.piece(stock_type, piece);
        let (part_type, orientation) = (raster.instance.part_type(&placed), raster.instance.orientation(&placed));
        let own = part_type.hull.iter().map(|&corner| orientation.transform.apply(corner) + placed.position);
        let corners: Vec<Point> = own.chain(self.hull.iter().copied()).collect();
        Self { hull: convex_hull(&corners), area: self.area + part_type.area }
    }
}

/// Applies a rule within one area of a sheet.
pub struct RuleSearch<'a, 'raster> {
    pub worker: &'a mut RasterWorker<'raster>,
    pub rule: PlacementRule,
    pub placed_hull: &'a LayoutHull,
    pub sheet: &'a RasterSheet,
    pub area: SearchArea,
}

impl RuleSearch<'_, '_> {
    /// The best positions for a part type, best first.
    pub async fn choices(&mut self, part_type: usize, random: &mut Random) -> Vec<ScoredPosition> {
        let (raster, sheet) = (self.worker.raster, self.sheet);
        let mut choices: Vec<ScoredPosition> = Vec::new();
        for &orientation in &raster.instance.part_types[part_type].orientations {
            let tie_breaker = random.random();
            for at in self.positions(orientation).await {
                let piece = RasterPiece { orientation, at, moved: None };
                let (right_edge, length) = (raster.right_edge(sheet.stock_type, &piece), raster.end(&piece) - at.x);
                let (score, figure) = match self.rule {
                    PlacementRule::BottomLeft => {
                        (right_edge - raster.instance.orientations[orientation as usize].bounds.size().x, 0)
                    }
                    PlacementRule::MinimumLength => (right_edge, raster.end(&piece) as i64),
                    PlacementRule::MaximumUse => {
                        let corners = self.placed_hull.hull.len() + raster.instance.part_types[part_type].hull.len();
                        self.worker.spend(CORNER_EFFORT * corners as u64).await;
                        let placed_hull = self.placed_hull.with(raster, sheet.stock_type, &piece);
                        let share = placed_hull.area / signed_area(&placed_hull.hull);
                        (share, -(share / USE_STEP).round() as i64)
                    }
                };
                let key = (figure, at, length, tie_breaker);
                choices.insert(choices.partition_point(|other| other.key <= key), ScoredPosition { piece, score, key });
                choices.truncate(MOST_CHOICES);
            }
        }
        choices
    }

    /// The positions of an orientation among which the rule's best lies. For BL and ML that is the first. MU gets the
    /// corners of the feasible region: where the part can move neither left, nor both up and down.
    async fn positions(&mut self, orientation: u32) -> Vec<Cell> {
        let Self { sheet, area, .. } = *self;
        let window = sheet.window(self.worker.raster, orientation, area);
        if self.rule != PlacementRule::MaximumUse {
            let first = self.worker.find(sheet, (orientation, area), window, |_| true).await;
            return Vec::from_iter(first.map(|piece| piece.at));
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
        self.worker.find(sheet, (orientation, area), window, visit).await;
        corners.extend(latest.and_then(|(top, is_corner)| is_corner.then_some(top)));
        corners
    }
}
