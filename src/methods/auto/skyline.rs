//! A first layout at once: each piece is pushed in from the right, against the outline of those before it.
//!
//! Shapes are rows of a raster that errs outwards, so this needs no penetration map unless the ground is uneven, and its
//! cost for each piece does not grow with their number.

use super::search::Search;
use crate::geometry::Point;
use crate::geometry::polygon::sides;
use crate::instance::{Container, FORBIDDEN_REGION_EFFORT, Instance, LevelOfDetail, Piece, Sheet};
use crate::overlap::cache::Views;

/// Orientations tried for each piece; more gain little at this stage.
const ORIENTATIONS_TRIED: usize = 4;

/// Once a part type finds no room on a sheet, only part types smaller than this share of it are tried there.
const WORTH_TRYING: f64 = 0.9;

/// An orientation's extent in each row that it covers.
struct Profile {
    /// Counted from the row in which its true outline starts; negative if half the gap reaches below that.
    first_row: isize,
    left: Vec<f64>,
    right: Vec<f64>,
    mean_left: f64,
}

pub struct Skyline<'a> {
    instance: &'a Instance<'a>,
    row_height: f64,
    /// Spare rows beyond each wall, for what reaches past the true outlines.
    padding: usize,
    profiles: Vec<Option<Profile>>,
    /// Part types, largest first.
    pub order: Vec<usize>,
}

impl<'a> Skyline<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let widest = instance.stock_types.iter().map(|stock_type| stock_type.walls.size().y).fold(0.0, f64::max);
        let row_height = (instance.typical_size / 12.0).max((widest + instance.spacing.gap) / 1024.0);
        let overhangs = instance.orientations.iter().flat_map(|orientation| {
            [
                orientation.bounds.min.y - orientation.collision_bounds.min.y,
                orientation.collision_bounds.max.y - orientation.bounds.max.y,
            ]
        });
        Self {
            instance,
            row_height,
            padding: (overhangs.fold(0.0, f64::max) / row_height).ceil() as usize + 2,
            profiles: instance.orientations.iter().map(|_| None).collect(),
            order: instance.part_types_by_size(),
        }
    }

    /// Fills one container with up to `copies` of each part type, or with fewer if the run is stopped.
    pub fn fill(&mut self, container: Container, copies: &[u32], search: &mut Search) -> Sheet {
        let (instance, views) = (self.instance, &mut search.views(LevelOfDetail::Coarse));
        let (number, mut pieces) = (container.stock_type, Vec::new());
        let rows = (instance.stock_types[number as usize].walls.size().y / self.row_height) as usize + 2 * self.padding;
        let mut frontier = vec![instance.stock_types[number as usize].walls.min.x - instance.spacing.gap; rows];
        let mut largest_worth_trying = f64::INFINITY;
        // The rough microseconds since the last piece.
        let mut effort = self.order.len() as u64 / 20;
        'part_types: for position in 0..self.order.len() {
            let part_type = self.order[position];
            if copies[part_type] == 0 || instance.part_types[part_type].hull_area > largest_worth_trying {
                continue;
            }
            let orientations: Vec<u32> = instance.orientations_within(part_type, container).collect();
            for _ in 0..copies[part_type] {
                if !search.run.may_continue(effort) {
                    break 'part_types;
                }
                let tried = &orientations[..orientations.len().min(ORIENTATIONS_TRIED)];
                let found = self.best_place(tried, container, &frontier, views);
                effort = 2 + tried.len() as u64
                    * if views.took_long() { FORBIDDEN_REGION_EFFORT } else { 1 + rows as u64 / 200 };
                // The raster misses places that are only just large enough.
                let first_seat = || {
                    orientations
                        .iter()
                        .take_while(|_| pieces.is_empty())
                        .find_map(|&orientation| instance.leftmost_piece(orientation, number))
                };
                let Some(piece) = found.or_else(first_seat) else {
                    if !pieces.is_empty() && !orientations.is_empty() {
                        largest_worth_trying = instance.part_types[part_type].hull_area * WORTH_TRYING;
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
        let (instance, height) = (self.instance, self.row_height);
        self.profiles[number as usize].get_or_insert_with(|| {
            let orientation = &instance.orientations[number as usize];
            let in_rows = |point: &Point| {
                let point = orientation.transform.apply(*point);
                Point::new(point.x, (point.y - orientation.bounds.min.y) / height)
            };
            let outline: Vec<Point> = instance.part_types[orientation.part_type as usize]
                .with_gap(LevelOfDetail::Coarse)
                .outline
                .iter()
                .map(in_rows)
                .collect();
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
    fn best_place(
        &mut self,
        orientations: &[u32],
        container: Container,
        frontier: &[f64],
        views: &mut Views,
    ) -> Option<Piece> {
        let (instance, height, padding) = (self.instance, self.row_height, self.padding);
        let (stock_type, touch) =
            (&instance.stock_types[container.stock_type as usize], instance.tolerances.contact_depth);
        let (mut least, mut best) = (f64::INFINITY, None);
        for &orientation in orientations {
            let (range, profile) = (instance.inner_fit(orientation, container), self.profile(orientation));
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
                if let Some(ground) = &stock_type.forbidden {
                    while is_promising(x)
                        && let Some(exit) = views
                            .ground(orientation, container.stock_type)
                            .exit(Point::new(x, y) - ground.origin, touch)
                    {
                        x += exit.depth.max(height / 4.0);
                    }
                }
                if is_promising(x) {
                    (least, best) = (score(x), Some(Piece::new(orientation, Point::new(x, y))));
                }
            }
        }
        best
    }

    /// Moves the frontier past a piece.
    fn cover(&mut self, piece: &Piece, number: u32, frontier: &mut [f64]) {
        let range = self.instance.inner_fit(piece.orientation, self.instance.whole_container(number));
        let step = (piece.position.y - range.min.y) / self.row_height;
        // A seat may lie between two rows, and then counts for both.
        let steps = if (step - step.round()).abs() < 1e-9 { [step.round(); 2] } else { [step.floor(), step.ceil()] };
        let padding = self.padding;
        let profile = self.profile(piece.orientation);
        for step in steps {
            let rows = frontier.iter_mut().skip((step as usize + padding).saturating_add_signed(profile.first_row));
            rows.zip(&profile.right).for_each(|(edge, right)| *edge = edge.max(piece.position.x + right));
        }
    }
}
