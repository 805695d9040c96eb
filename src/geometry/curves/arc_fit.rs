//! Replaces a curve by lines and arcs whose ends lie on it.

use crate::geometry::{Edge, Point};

/// Bounds the work for a curve with absurd numbers; real curves need a few dozen edges.
const MOST_EDGES: usize = 4096;
/// Between samples the error may be a little larger than at them.
const SAFETY: f64 = 0.9;

/// The edges, each with the value of the curve's parameter at which it ends. Each is tested at `samples` points.
pub fn fit_arcs(ends: [Point; 2], curve: impl Fn(f64) -> Point, samples: u32, tolerance: f64) -> Vec<(Edge, f64)> {
    let (mut edges, mut start, mut from, mut step) = (Vec::new(), ends[0], 0.0, 1.0_f64);
    while from < 1.0 {
        // Equal steps over what is left avoid a sliver at the end.
        let count = ((1.0 - from) / step).ceil();
        let to = if count <= 1.0 { 1.0 } else { from + (1.0 - from) / count };
        let at = |share: f64| curve(from + (to - from) * share);
        let end = if to == 1.0 { ends[1] } else { at(1.0) };
        let inner: Vec<Point> = (1..samples).map(|index| at(f64::from(index) / f64::from(samples))).collect();
        let (edge, error) = best_edge(start, end, &inner, tolerance);
        // An arc's error grows with the cube of its length.
        let change = 0.95 * libm::cbrt(SAFETY * tolerance / error);
        let is_forced = to - from < 1e-6 || edges.len() >= MOST_EDGES;
        if error > SAFETY * tolerance && !is_forced {
            step = (to - from) * change.clamp(0.2, 0.9);
            continue;
        }
        if start != end {
            edges.push((edge, to));
        }
        step = if edges.len() >= MOST_EDGES {
            1.0
        } else {
            (to - from) * if change < 3.0 { change.max(1.0) } else { 3.0 }
        };
        (start, from) = (end, to);
    }
    edges
}

/// The line or the arc through the middle sample, with the largest distance of a sample from it.
fn best_edge(start: Point, end: Point, inner: &[Point], tolerance: f64) -> (Edge, f64) {
    let line = Edge { start, end, bulge: 0.0 };
    let error = |edge: &Edge| inner.iter().map(|point| edge.distance_to(*point)).fold(0.0, f64::max);
    let line_error = error(&line);
    let (first, second) = (inner[inner.len() / 2] - start, end - inner[inner.len() / 2]);
    let bulge = first.cross(second) / (first.length() * second.length() + first.dot(second));
    // A line errs to one side only, which would bias areas, so it must fit much better than an arc need.
    if line_error > 0.02 * tolerance && bulge.abs() <= 1.0 && bulge.abs() > 1e-6 {
        let arc = Edge { bulge, ..line };
        return (arc, error(&arc));
    }
    (line, line_error)
}
