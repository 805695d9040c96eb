//! A first layout at once: each piece is pushed in from the right, against the outline of those before it.
//!
//! Shapes are rows of a raster that errs outwards, so this needs no depth field unless the ground is uneven, and its
//! cost for each piece does not grow with their number.

use super::fields::Views;
use super::search::Search;
use crate::geometry::Point;
use crate::geometry::polygon::sides;
use crate::solvers::catalogue::{Catalogue, GROUND_EFFORT, Level};
use crate::solvers::plan::{Board, Piece, Sheet};

/// Poses tried for each piece; more gain little at this stage.
const POSES_TRIED: usize = 4;

/// Once a kind finds no room on a sheet, only kinds smaller than this share of it are tried there.
const WORTH_TRYING: f64 = 0.9;

/// A pose's extent in each row that it covers.
struct Profile {
    /// Counted from the row in which its true outline starts; negative if half the gap reaches below that.
    first_row: isize,
    left: Vec<f64>,
    right: Vec<f64>,
    mean_left: f64,
}

pub struct Skyline<'a> {
    catalogue: &'a Catalogue<'a>,
    row_height: f64,
    /// Spare rows beyond each wall, for what reaches past the true outlines.
    padding: usize,
    profiles: Vec<Option<Profile>>,
    /// Kinds, largest first.
    pub order: Vec<usize>,
}

impl<'a> Skyline<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        let widest = catalogue.blanks.iter().map(|blank| blank.walls.size().y).fold(0.0, f64::max);
        let row_height = (catalogue.typical_size / 12.0).max((widest + catalogue.job.gap) / 1024.0);
        let overhangs = catalogue
            .poses
            .iter()
            .flat_map(|pose| [pose.body.min.y - pose.reach.min.y, pose.reach.max.y - pose.body.max.y]);
        Self {
            catalogue,
            row_height,
            padding: (overhangs.fold(0.0, f64::max) / row_height).ceil() as usize + 2,
            profiles: catalogue.poses.iter().map(|_| None).collect(),
            order: catalogue.kinds_by_size(),
        }
    }

    /// Fills one board with up to `copies` of each kind, or with fewer if the run is stopped.
    pub fn fill(&mut self, board: Board, copies: &[u32], search: &mut Search) -> Sheet {
        let (catalogue, views) = (self.catalogue, &mut search.views(Level::Coarse));
        let (number, mut pieces) = (board.blank, Vec::new());
        let rows = (catalogue.blanks[number as usize].walls.size().y / self.row_height) as usize + 2 * self.padding;
        let mut frontier = vec![catalogue.blanks[number as usize].walls.min.x - catalogue.job.gap; rows];
        let mut largest_worth_trying = f64::INFINITY;
        // The rough microseconds since the last piece.
        let mut effort = self.order.len() as u64 / 20;
        'kinds: for position in 0..self.order.len() {
            let kind = self.order[position];
            if copies[kind] == 0 || catalogue.kinds[kind].hull_area > largest_worth_trying {
                continue;
            }
            let poses: Vec<u32> = catalogue.poses_within(kind, board).collect();
            for _ in 0..copies[kind] {
                if !search.run.goes_on(effort) {
                    break 'kinds;
                }
                let tried = &poses[..poses.len().min(POSES_TRIED)];
                let found = self.best_place(tried, board, &frontier, views);
                effort = 2 + tried.len() as u64 * if views.took_long() { GROUND_EFFORT } else { 1 + rows as u64 / 200 };
                // The raster misses places that are only just large enough.
                let first_seat =
                    || poses.iter().take_while(|_| pieces.is_empty()).find_map(|&pose| catalogue.seat(pose, number));
                let Some(piece) = found.or_else(first_seat) else {
                    if !pieces.is_empty() && !poses.is_empty() {
                        largest_worth_trying = catalogue.kinds[kind].hull_area * WORTH_TRYING;
                    }
                    break;
                };
                self.cover(&piece, number, &mut frontier);
                pieces.push(piece);
            }
        }
        Sheet::new(number, pieces)
    }

    fn profile(&mut self, number: u32) -> &Profile {
        let (catalogue, height) = (self.catalogue, self.row_height);
        self.profiles[number as usize].get_or_insert_with(|| {
            let pose = &catalogue.poses[number as usize];
            let in_rows = |point: &Point| {
                let point = pose.transform.apply(*point);
                Point::new(point.x, (point.y - pose.body.min.y) / height)
            };
            let outline: Vec<Point> =
                catalogue.kinds[pose.kind as usize].spaced(Level::Coarse).outline.iter().map(in_rows).collect();
            let row_of = |y: f64| y.floor() as isize;
            let (first_row, last_row) = outline
                .iter()
                .map(|point| row_of(point.y))
                .fold((isize::MAX, isize::MIN), |(low, high), row| (low.min(row), high.max(row)));
            let rows = (last_row - first_row + 1) as usize;
            let (mut left, mut right) = (vec![f64::INFINITY; rows], vec![f64::NEG_INFINITY; rows]);
            for (start, end) in sides(&outline) {
                let (low, high) = if start.y <= end.y { (start, end) } else { (end, start) };
                let x_at = |y: f64| low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y);
                for row in row_of(low.y)..=row_of(high.y) {
                    let (bottom, top, index) = (row as f64, row as f64 + 1.0, (row - first_row) as usize);
                    for x in [
                        if low.y >= bottom { low.x } else { x_at(bottom) },
                        if high.y <= top { high.x } else { x_at(top) },
                    ] {
                        (left[index], right[index]) = (left[index].min(x), right[index].max(x));
                    }
                }
            }
            Profile { first_row, mean_left: left.iter().sum::<f64>() / rows as f64, left, right }
        })
    }

    /// The place that is farthest left and wastes the least room behind the piece.
    fn best_place(&mut self, poses: &[u32], board: Board, frontier: &[f64], views: &mut Views) -> Option<Piece> {
        let (catalogue, height, padding) = (self.catalogue, self.row_height, self.padding);
        let (blank, touch) = (&catalogue.blanks[board.blank as usize], catalogue.precision.touch);
        let (mut least, mut best) = (f64::INFINITY, None);
        for &pose in poses {
            let (range, profile) = (catalogue.range(pose, board), self.profile(pose));
            let rows = profile.left.len();
            let middle = profile.right.iter().sum::<f64>() / rows as f64;
            for step in (0..=((range.size().y + touch) / height) as usize).step_by(rows.div_ceil(24)) {
                let behind = &frontier[(step + padding).saturating_add_signed(profile.first_row)..][..rows];
                let (mut x, mut sum) = (range.min.x, 0.0);
                for (edge, left) in behind.iter().zip(&profile.left) {
                    x = if edge - left > x { edge - left } else { x };
                    sum += edge;
                }
                let score = |x: f64| x + middle + (x + profile.mean_left - sum / rows as f64);
                let is_promising = |x: f64| x <= range.max.x + touch && score(x) < least;
                let y = range.min.y + step as f64 * height;
                if let Some(ground) = &blank.ground {
                    while is_promising(x)
                        && let Some(exit) =
                            views.ground(pose, board.blank).exit(Point::new(x, y) - ground.origin, touch)
                    {
                        x += exit.depth.max(height / 4.0);
                    }
                }
                if is_promising(x) {
                    (least, best) = (score(x), Some(Piece::new(pose, Point::new(x, y))));
                }
            }
        }
        best
    }

    /// Moves the frontier past a piece.
    fn cover(&mut self, piece: &Piece, number: u32, frontier: &mut [f64]) {
        let range = self.catalogue.range(piece.pose, self.catalogue.whole_board(number));
        let step = (piece.at.y - range.min.y) / self.row_height;
        // A seat may lie between two rows, and then counts for both.
        let steps = if (step - step.round()).abs() < 1e-9 { [step.round(); 2] } else { [step.floor(), step.ceil()] };
        let padding = self.padding;
        let profile = self.profile(piece.pose);
        for step in steps {
            let rows = frontier.iter_mut().skip((step as usize + padding).saturating_add_signed(profile.first_row));
            rows.zip(&profile.right).for_each(|(edge, right)| *edge = edge.max(piece.at.x + right));
        }
    }
}
