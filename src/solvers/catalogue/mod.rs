//! A job made ready for the search: kinds of part, their poses, and the blanks that they can lie on.

mod blank;
mod kind;
mod misfit;
mod poses;

pub use blank::Blank;
pub use kind::{Kind, holes_for, smallest_part};
pub use poses::{Pose, TURN};

use std::cmp::Ordering;

use crate::geometry::{Bounds, Grid, Point, };
use crate::model::{Goal, Job, Layout, Part, Placement, Rotations, Solution};
use crate::solvers::crew::Crew;
use crate::solvers::plan::{Board, Piece, Sheet};

/// The contract's tolerance, as a share of the stock's width.
pub const CONTRACT_TOLERANCE: f64 = 1e-6;

/// Rough microseconds: what each thread prepares between two questions whether to go on, and what it takes to find
/// where one pose may lie on uneven ground.
const BATCH_EFFORT: u64 = 5_000;
pub const GROUND_EFFORT: u64 = 1_500;

/// Hears how many microseconds a step took, roughly, and says whether to take the next.
pub type GoesOn<'a> = &'a mut dyn FnMut(u64) -> bool;

/// The rough microseconds that making a part's kind takes.
fn effort(part: &Part) -> u64 {
    const POINTS_PER_ARC: u64 = 30;
    let vertices = part.holes.iter().chain([&part.outline]).flat_map(|ring| &ring.0);
    let points: u64 = vertices.map(|vertex| if vertex.bulge == 0.0 { 1 } else { POINTS_PER_ARC }).sum();
    let angles = if let Rotations::Listed(angles) = &part.rotations { angles.len() as u64 } else { 16 };
    15 + points * (24 + angles) / 16
}

/// How thick a part is, as its area over the length of its edges.
pub fn thickness(part: &Part) -> f64 {
    part.net_area() / (part.outline.perimeter() + part.holes.iter().map(|hole| hole.perimeter()).sum::<f64>())
}

/// How closely a polygon follows a true outline. The coarse one covers the fine one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Coarse = 0,
    Fine = 1,
}

/// The small distances of a job.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    pub grid: Grid,
    /// How far each part's edges are moved inwards, so that exact fits survive a boolean. Negative if the grid is
    /// so coarse that they must move outwards to be safe.
    pub sink: f64,
    /// An overlap of this depth or less is contact. Two sinks and a touch stay within the contract's tolerance.
    pub touch: f64,
    /// Whether any stock is uneven, or has pins.
    has_ground: bool,
}

impl Precision {
    fn of(job: &Job) -> Self {
        let diagonal = |bounds: Bounds| bounds.size().length();
        let part_reach = job.parts.iter().map(|part| diagonal(part.outline.bounds())).fold(0.0, f64::max);
        let ground_reach = (0..job.stock.len()).filter_map(|stock| blank::ground_extent(job, stock)).map(diagonal);
        let ground_reach = ground_reach.reduce(f64::max);
        let has_ground = ground_reach.is_some();
        let ground_reach = ground_reach.map_or(0.0, |reach| reach / 2.0 + job.margin + part_reach);
        let grid = Grid::reaching(part_reach + job.gap + ground_reach);
        // A sliver has to keep a core, so it is allowed less than the contract's tolerance.
        let widths = job.stock.iter().map(|stock| stock.width() * CONTRACT_TOLERANCE);
        let tolerance = job.parts.iter().map(|part| thickness(part) / 4.0).chain(widths).fold(f64::INFINITY, f64::min);
        Self {
            grid,
            sink: (0.4 * tolerance).min(0.45 * tolerance - 6.0 * grid.step()),
            touch: 0.1 * tolerance,
            has_ground,
        }
    }
}

pub struct Catalogue<'a> {
    pub job: &'a Job,
    pub precision: Precision,
    /// One for each part of the job, in its order.
    pub kinds: Vec<Kind>,
    pub poses: Vec<Pose>,
    pub blanks: Vec<Blank>,
    /// For each kind, why it fits no stock.
    pub misfits: Vec<Option<String>>,
    /// The side of a square as large as the mean part.
    pub typical_size: f64,
}

impl<'a> Catalogue<'a> {
    pub fn new(job: &'a Job, crew: &Crew) -> Self {
        Self::while_wanted(job, crew, &mut |_| true).expect("only a refusal to go on leaves none")
    }

    /// Absent if `goes_on` says no.
    pub fn while_wanted(job: &'a Job, crew: &Crew, goes_on: GoesOn) -> Option<Self> {
        let precision = Precision::of(job);
        let smallest_part = smallest_part(job);
        let mean_effort = job.parts.iter().map(effort).sum::<u64>() / job.parts.len().max(1) as u64 + 1;
        let (mut kinds, mut angles) = (Vec::new(), Vec::new());
        for batch in job.parts.chunks(BATCH_EFFORT.div_ceil(mean_effort) as usize * crew.threads()) {
            for (kind, orientations) in crew.map(batch, |part| Kind::new(job, part, precision, smallest_part)) {
                kinds.push(kind);
                angles.push(orientations);
            }
            goes_on(mean_effort * batch.len().div_ceil(crew.threads()) as u64).then_some(())?;
        }
        let weight = |kind: &Kind| f64::from(kind.demand.clamp(1, 100_000));
        let mean_area =
            kinds.iter().map(|kind| kind.hull_area * weight(kind)).sum::<f64>() / kinds.iter().map(weight).sum::<f64>();
        let mut catalogue = Self {
            job,
            precision,
            misfits: vec![None; kinds.len()],
            kinds,
            poses: Vec::new(),
            blanks: Vec::new(),
            typical_size: mean_area.sqrt(),
        };
        for (kind, orientations) in angles.into_iter().enumerate() {
            for (mirrored, degrees) in orientations {
                let pose = catalogue.add_pose(kind, mirrored, degrees);
                catalogue.kinds[kind].poses.push(pose);
                goes_on(1 + job.parts[kind].outline.0.len() as u64 / 40).then_some(())?;
            }
        }
        catalogue.add_blanks(goes_on)?;
        catalogue.sort_out_misfits(goes_on)?;
        Some(catalogue)
    }

    #[inline(always)]
    pub fn pose(&self, piece: &Piece) -> &Pose {
        &self.poses[piece.pose as usize]
    }

    pub fn kind(&self, piece: &Piece) -> &Kind {
        &self.kinds[self.pose(piece).kind as usize]
    }

    /// Whether the fine outlines are worth a stage of their own.
    pub fn is_detailed(&self) -> bool {
        self.kinds.iter().any(Kind::is_detailed) || self.blanks.iter().any(Blank::is_detailed)
    }

    /// The positions at which a pose lies within a board's walls; `min` exceeds `max` if there are none.
    #[inline(always)]
    pub fn range(&self, pose: u32, board: Board) -> Bounds {
        let walls = self.blanks[board.blank as usize].walls;
        self.poses[pose as usize].range(Bounds { min: walls.min, max: Point::new(board.end, walls.max.y) })
    }

    /// Whether a range holds a position.
    #[inline(always)]
    pub fn admits(&self, range: Bounds) -> bool {
        let size = range.size();
        size.x >= -self.precision.touch && size.y >= -self.precision.touch
    }

    pub fn whole_board(&self, blank: u32) -> Board {
        Board { blank, end: self.blanks[blank as usize].walls.max.x }
    }

    /// The poses of a kind that are small enough for a board.
    pub fn poses_within(&self, kind: usize, board: Board) -> impl Iterator<Item = u32> + '_ {
        self.kinds[kind].poses.iter().copied().filter(move |&pose| self.admits(self.range(pose, board)))
    }

    /// The least extent along x of a kind on a board, if it fits.
    pub fn least_length(&self, kind: usize, board: Board) -> Option<f64> {
        self.poses_within(kind, board).map(|pose| self.poses[pose as usize].body.size().x).reduce(f64::min)
    }

    /// The numbers of the kinds, largest first.
    pub fn kinds_by_size(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.kinds.len()).collect();
        order.sort_by(|&first, &second| self.kinds[second].hull_area.total_cmp(&self.kinds[first].hull_area));
        order
    }

    /// A kind's value per area for the goal `value`, and else 1.
    pub fn worth(&self, kind: usize) -> f64 {
        if self.job.goal() == Goal::Value { self.kinds[kind].value / self.kinds[kind].area } else { 1.0 }
    }

    /// Puts first the blank that is cheaper for its area, unless the goal is `value`, and then the larger.
    pub fn better_buy(&self, first: u32, second: u32) -> Ordering {
        let [first, second] = [first, second].map(|number| &self.blanks[number as usize]);
        let price = |blank: &Blank| match self.job.goal() {
            Goal::Value => 0.0,
            _ => blank.cost / self.job.stock[blank.stock].area(1.0),
        };
        price(first).total_cmp(&price(second)).then(second.capacity.total_cmp(&first.capacity))
    }

    /// No more than this area of parts fits on a board.
    pub fn capacity(&self, board: Board) -> f64 {
        let blank = &self.blanks[board.blank as usize];
        blank.capacity.min((board.end - blank.walls.min.x) * blank.walls.size().y)
    }

    /// How many of each kind there are among `pieces`.
    pub fn counts(&self, pieces: &[Piece]) -> Vec<u32> {
        let mut counts = vec![0; self.kinds.len()];
        pieces.iter().for_each(|piece| counts[self.pose(piece).kind as usize] += 1);
        counts
    }

    pub fn area_of(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().map(|piece| self.kind(piece).area).sum()
    }

    pub fn layouts<'b>(&self, plan: impl IntoIterator<Item = &'b Sheet>) -> Vec<Layout> {
        plan.into_iter().map(|sheet| self.layout(sheet)).collect()
    }

    pub fn layout(&self, sheet: &Sheet) -> Layout {
        let blank = &self.blanks[sheet.blank as usize];
        let pinned = blank.pins.iter().map(|(placement, _)| placement.clone());
        let placements = pinned.chain(sheet.pieces.iter().map(|piece| {
            let pose = self.pose(piece);
            self.placement(pose.kind as usize, pose.transform.mirrored, pose.degrees, piece.at)
        }));
        Layout::new(
            &self.job.stock[blank.stock].id,
            sheet.repeat,
            sheet.end(self) + self.job.margin,
            placements.collect(),
        )
    }

    /// The placement that puts a kind's centre at `at`.
    pub fn placement(&self, kind: usize, mirrored: bool, degrees: f64, at: Point) -> Placement {
        let mut placement = Placement::new(&self.job.parts[kind].id, 0.0, 0.0, degrees, mirrored);
        let offset = at - placement.transform().apply(self.kinds[kind].centre);
        (placement.x, placement.y) = (offset.x, offset.y);
        placement
    }

    /// A piece that stands for a placement, in a new pose if none has its angle.
    pub fn piece(&mut self, placement: &Placement) -> Option<Piece> {
        let kind = self.job.parts.iter().position(|part| part.id == placement.part)?;
        let same = |pose: &u32| {
            let pose = &self.poses[*pose as usize];
            pose.degrees == placement.rotation && pose.transform.mirrored == placement.mirrored
        };
        let known = self.kinds[kind].poses.iter().chain(&self.kinds[kind].given_poses).copied().find(same);
        let pose = known.unwrap_or_else(|| {
            let pose = self.add_pose(kind, placement.mirrored, placement.rotation);
            self.kinds[kind].given_poses.push(pose);
            pose
        });
        Some(Piece::new(pose, placement.transform().apply(self.kinds[kind].centre)))
    }

    /// The plan behind a valid solution of the job.
    pub fn adopt(&mut self, solution: &Solution) -> Option<Vec<Sheet>> {
        let mut unclaimed: Vec<usize> =
            (0..self.blanks.len()).filter(|&blank| self.blanks[blank].is_pinned()).collect();
        let mut plan = Vec::new();
        for layout in solution.layouts.iter().filter(|layout| !layout.placements.is_empty()) {
            let pieces: Vec<Piece> =
                layout.placements.iter().map(|placement| self.piece(placement)).collect::<Option<_>>()?;
            let is_of_stock = |blank: &Blank| self.job.stock[blank.stock].id == layout.stock;
            let mut repeat = layout.repeat;
            unclaimed.retain(|&number| {
                let blank = &self.blanks[number];
                let is_pin = |piece: &Piece| {
                    let near = |pin: &Piece| (pin.at - piece.at).length() <= self.precision.touch;
                    blank.pins.iter().any(|(_, pin)| pin.pose == piece.pose && near(pin))
                };
                let loose: Vec<Piece> = pieces.iter().copied().filter(|piece| !is_pin(piece)).collect();
                let claims = repeat > 0 && is_of_stock(blank) && loose.len() + blank.pins.len() == pieces.len();
                if claims {
                    plan.push(Sheet::new(number as u32, loose));
                    repeat -= 1;
                }
                !claims
            });
            if repeat > 0 {
                let blank = self.blanks.iter().position(|blank| is_of_stock(blank) && !blank.is_pinned())?;
                plan.push(Sheet { blank: blank as u32, repeat, pieces });
            }
        }
        unclaimed.is_empty().then_some(plan)
    }
}
