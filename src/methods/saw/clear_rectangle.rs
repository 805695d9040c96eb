//! The largest rectangle of sound material in a part of a shaped or flawed stock. It errs towards less material.

use crate::geometry::{Bounds, CompactSort, Point, Ring};
use crate::model::{Job, Stock, StockShape, has_spike};

/// Even steps along each axis of the grid, and the most corners that add lines of their own to it.
const STEPS: u32 = 48;
const MOST_CORNERS: usize = 40;
/// Arcs become chords within this share of the stock's width.
const CHORD_TOLERANCE: f64 = 1e-4;

/// A ring, and the distance that boxes keep from it.
struct Border {
    points: Vec<Point>,
    distance: f64,
    /// The material is inside it, and not outside.
    is_outline: bool,
}

/// The outline, the holes and the zones of one stock.
pub struct Borders {
    all: Vec<Border>,
    slack: f64,
}

impl Borders {
    /// Absent for plain stock. A zone that any part must avoid is avoided by all.
    pub fn of(job: &Job, stock: &Stock, slack: f64) -> Option<Self> {
        let (margin, tolerance) = (job.spacing(stock).margin, CHORD_TOLERANCE * stock.width());
        let border = |ring: &Ring, distance: f64, is_outline: bool| {
            let has_arcs = ring.edges().any(|edge| edge.arc().is_some());
            // A spike with no width would lie on a line of the grid, and block no cell.
            let least = if has_spike(ring) { 2.0 * slack } else { 0.0 };
            let distance = distance.max(least) + if has_arcs { 2.0 * tolerance } else { 0.0 };
            Border { points: ring.flattened(tolerance), distance, is_outline }
        };
        let barred = stock.zones.iter().filter(|zone| !job.parts.iter().all(|part| part.may_lie_on(zone)));
        let mut all: Vec<Border> = barred.map(|zone| border(&zone.outline, 0.0, false)).collect();
        if let StockShape::Outline { outline, holes } = &stock.shape {
            all.push(border(outline, margin, true));
            all.extend(holes.iter().map(|hole| border(hole, margin, false)));
        }
        (!all.is_empty()).then_some(Self { all, slack })
    }

    pub fn largest_within(&self, frame: Bounds) -> Option<Bounds> {
        let xs = self.lines(frame.min.x, frame.max.x, |point| point.x);
        let ys = self.lines(frame.min.y, frame.max.y, |point| point.y);
        let (mut heights, mut best, mut most) = (vec![0; xs.len() - 1], None, 0.0);
        for row in 0..ys.len() - 1 {
            let blocked = self.blocked(&xs, ys[row], ys[row + 1]);
            for (height, is_blocked) in heights.iter_mut().zip(blocked) {
                *height = if is_blocked { 0 } else { *height + 1 };
            }
            for left in 0..heights.len() {
                let mut height = usize::MAX;
                for (right, &own) in heights.iter().enumerate().skip(left).take_while(|(_, own)| **own > 0) {
                    height = height.min(own);
                    let (min, max) =
                        (Point::new(xs[left], ys[row + 1 - height]), Point::new(xs[right + 1], ys[row + 1]));
                    let area = (max.x - min.x) * (max.y - min.y);
                    if area > most {
                        (best, most) = (Some(Bounds { min, max }), area);
                    }
                }
            }
        }
        best
    }

    /// Those of the grid along one axis. The corners' own make it exact for an L.
    fn lines(&self, from: f64, to: f64, along: fn(Point) -> f64) -> Vec<f64> {
        let mut lines: Vec<f64> = Vec::new();
        for Border { points, distance, .. } in &self.all {
            let ends = Bounds::around(points.iter().copied());
            let corners = if points.len() <= MOST_CORNERS { points.clone() } else { vec![ends.min, ends.max] };
            lines.extend(corners.into_iter().flat_map(|corner| [along(corner) - distance, along(corner) + distance]));
        }
        lines.retain(|line| from < *line && *line < to);
        lines.truncate(4 * MOST_CORNERS);
        let is_square = |pair: &[Point]| pair[0].x == pair[1].x || pair[0].y == pair[1].y;
        let is_exact = |Border { points, .. }: &Border| {
            points.len() <= MOST_CORNERS && [&points[..], &points[..1]].concat().windows(2).all(is_square)
        };
        let steps = if self.all.len() <= 4 && self.all.iter().all(is_exact) { 1 } else { STEPS };
        lines.extend((0..steps).map(|step| from + (to - from) * f64::from(step) / f64::from(steps)).chain([to]));
        lines.compact_sort_by(f64::total_cmp);
        lines.dedup();
        lines
    }

    /// For each cell of one row, whether it is near a border or on the wrong side of one.
    fn blocked(&self, xs: &[f64], bottom: f64, top: f64) -> Vec<bool> {
        let (mut blocked, middle) = (vec![false; xs.len() - 1], bottom.midpoint(top));
        for Border { points, distance, is_outline } in &self.all {
            // The slack would swallow a row or a column that is as thin as itself, and with it a sliver of a flaw.
            let reach_in =
                |from: f64, to: f64| if to - from > 4.0 * self.slack { distance - self.slack } else { *distance };
            let (reach, mut crossings) = (reach_in(bottom, top), Vec::new());
            for (&start, &end) in points.iter().zip(points.iter().cycle().skip(1)) {
                let (low, high) = if start.y <= end.y { (start, end) } else { (end, start) };
                let x_at = |y: f64| low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y);
                if low.y <= middle && middle < high.y {
                    crossings.push(x_at(middle));
                }
                let (from, to) = (low.y.max(bottom - reach), high.y.min(top + reach));
                if from <= to {
                    let (one, other) = if low.y == high.y { (low.x, high.x) } else { (x_at(from), x_at(to)) };
                    let (left, right) = (one.min(other), one.max(other));
                    let first = xs[1..].partition_point(|end| *end < left - distance);
                    for cell in (first..blocked.len()).take_while(|&cell| xs[cell] <= right + distance) {
                        let reach = reach_in(xs[cell], xs[cell + 1]);
                        blocked[cell] |= left - reach <= xs[cell + 1] && xs[cell] <= right + reach;
                    }
                }
            }
            for (is_blocked, cell) in blocked.iter_mut().zip(xs.windows(2)) {
                let is_inside = crossings.iter().filter(|x| **x < cell[0].midpoint(cell[1])).count() % 2 == 1;
                *is_blocked |= is_inside != *is_outline;
            }
        }
        blocked
    }
}
