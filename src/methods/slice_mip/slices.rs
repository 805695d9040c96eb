//! Cuts the outside of a no-fit polygon into convex slices, along horizontal lines.
//!
//! The lines through its corners leave trapezoids. Those that stack up to a convex shape are joined, which gives one
//! slice for each convex edge and one for each simple concavity or hole, besides one above and one below.

use crate::geometry::polygon::{box_contour, clipped, sides};
use crate::geometry::{Bounds, Contour, HalfPlane, Point};

pub struct Slice {
    pub facets: Vec<HalfPlane>,
    /// Of its part within the window.
    pub corners: Contour,
    pub bounds: Bounds,
}

impl Slice {
    /// How far a point is outside, by the facet that it violates most.
    pub fn excess(&self, point: Point) -> f64 {
        self.facets.iter().map(|facet| facet.excess(point)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The lifted coefficient: how far the slice reaches along a facet's normal.
    pub fn reach(&self, normal: Point) -> f64 {
        self.corners.iter().map(|corner| corner.dot(normal)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The box around its part within `window`, if it has any.
    pub fn bounds_within(&self, window: Bounds) -> Option<Bounds> {
        if !self.bounds.meets(window) {
            return None;
        }
        let mut part = self.bounds.intersection(window);
        // Each oblique facet alone narrows the box; that can leave it too large, but never too small.
        for facet in self.facets.iter().filter(|facet| facet.normal.x != 0.0 && facet.normal.y != 0.0) {
            let (normal, limit) = (facet.normal, facet.limit);
            let inmost = Point::new(
                if normal.x > 0.0 { part.min.x } else { part.max.x },
                if normal.y > 0.0 { part.min.y } else { part.max.y },
            );
            let slack = limit - normal.dot(inmost);
            if slack < 0.0 {
                return None;
            }
            let (x, y) = (inmost.x + slack / normal.x, inmost.y + slack / normal.y);
            let far = Point::new(x.clamp(part.min.x, part.max.x), y.clamp(part.min.y, part.max.y));
            part = Bounds::around([inmost, far]);
        }
        Some(part)
    }
}

/// An edge that is not horizontal, from its lower end to its upper.
#[derive(Clone, Copy, PartialEq)]
struct SlantedEdge {
    low: Point,
    high: Point,
    /// What crossing it from left to right adds to the number of contours around a point.
    winding: i32,
}

impl SlantedEdge {
    fn slope(self) -> f64 {
        (self.high.x - self.low.x) / (self.high.y - self.low.y)
    }

    fn x_at(self, y: f64) -> f64 {
        if y == self.high.y { self.high.x } else { self.low.x + (y - self.low.y) * self.slope() }
    }
}

/// Trapezoids on top of each other. The lists of edges run upwards, and are empty on a side without end.
struct TrapezoidStack {
    bottom: f64,
    top: f64,
    left: Vec<SlantedEdge>,
    right: Vec<SlantedEdge>,
}

impl TrapezoidStack {
    /// Whether it stays convex with a trapezoid between these edges on top.
    fn takes(&self, bottom: f64, left: Option<SlantedEdge>, right: Option<SlantedEdge>, noise: f64) -> bool {
        let may_continue = |below: Option<&SlantedEdge>, above: Option<SlantedEdge>, inwards: f64| match (below, above)
        {
            (None, None) => true,
            (Some(&below), Some(above)) => {
                (below.x_at(bottom) - above.x_at(bottom)).abs() <= noise
                    && (above.slope() - below.slope()) * inwards >= 0.0
            }
            _ => false,
        };
        self.top == bottom && may_continue(self.left.last(), left, 1.0) && may_continue(self.right.last(), right, -1.0)
    }

    fn facets(&self) -> Vec<HalfPlane> {
        let left = self.left.iter().map(|edge| HalfPlane::left_of(edge.high, edge.low));
        let right = self.right.iter().map(|edge| HalfPlane::left_of(edge.low, edge.high));
        let ends = [(-1.0, -self.bottom), (1.0, self.top)].into_iter().filter(|(_, limit)| limit.is_finite());
        left.chain(right).chain(ends.map(|(y, limit)| HalfPlane { normal: Point::new(0.0, y), limit })).collect()
    }
}

/// `contours` have the forbidden side on their left. Heights that differ by less than `noise` are taken as one.
pub fn slices(contours: &[Contour], window: Bounds, noise: f64) -> Vec<Slice> {
    let mut levels: Vec<f64> = contours.iter().flatten().map(|corner| corner.y).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|next, kept| *next - *kept <= noise);
    let levelled = |point: Point| Point::new(point.x, levels[levels.partition_point(|level| *level <= point.y) - 1]);
    let edges = contours.iter().flat_map(|contour| sides(contour)).map(|(from, to)| (levelled(from), levelled(to)));
    let slanted: Vec<SlantedEdge> = edges
        .filter(|(from, to)| from.y != to.y)
        .map(|(from, to)| match from.y < to.y {
            true => SlantedEdge { low: from, high: to, winding: -1 },
            false => SlantedEdge { low: to, high: from, winding: 1 },
        })
        .collect();

    let mut stacks: Vec<TrapezoidStack> = Vec::new();
    let heights: Vec<f64> =
        [f64::NEG_INFINITY].into_iter().chain(levels.iter().copied()).chain([f64::INFINITY]).collect();
    for band in heights.windows(2) {
        let (bottom, top) = (band[0], band[1]);
        for (left, right) in free_stretches(&slanted, bottom, top) {
            let below = stacks.iter().position(|stack| stack.takes(bottom, left, right, noise)).unwrap_or_else(|| {
                stacks.push(TrapezoidStack { bottom, top, left: Vec::new(), right: Vec::new() });
                stacks.len() - 1
            });
            let stack = &mut stacks[below];
            stack.top = top;
            stack.left.extend(left.filter(|edge| stack.left.last() != Some(edge)));
            stack.right.extend(right.filter(|edge| stack.right.last() != Some(edge)));
        }
    }
    let within_window = |stack: &TrapezoidStack| {
        let facets = stack.facets();
        let corners = facets.iter().fold(box_contour(window), |corners, facet| clipped(&corners, *facet));
        (!corners.is_empty()).then(|| Slice { bounds: Bounds::around(corners.iter().copied()), facets, corners })
    };
    stacks.iter().filter_map(within_window).collect()
}

/// The edges to the left and right of each free stretch of a band in which no corner lies.
fn free_stretches(slanted: &[SlantedEdge], bottom: f64, top: f64) -> Vec<(Option<SlantedEdge>, Option<SlantedEdge>)> {
    let mut crossing: Vec<SlantedEdge> =
        slanted.iter().copied().filter(|edge| edge.low.y <= bottom && edge.high.y >= top).collect();
    let middle = (bottom + top) / 2.0;
    crossing.sort_by(|first, second| first.x_at(middle).total_cmp(&second.x_at(middle)));
    let (mut stretches, mut left, mut winding) = (Vec::new(), None, 0);
    for edge in crossing {
        if winding <= 0 {
            stretches.push((left, Some(edge)));
        }
        (left, winding) = (Some(edge), winding + edge.winding);
    }
    stretches.push((left, None));
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polygon::{signed_area, winding_number};

    #[test]
    fn slices_are_a_partition_of_the_outside() {
        let contour = |points: &[(f64, f64)]| points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Contour>();
        let outline = [(0., 0.), (9., 1.), (6., 4.), (9., 8.), (7., 9.), (6., 6.5), (4., 6.), (3., 9.), (-1., 7.)];
        let contours = [contour(&outline), contour(&[(1., 2.), (1., 5.), (3., 3.), (4., 5.), (4., 2.)])];
        let window = Bounds { min: Point::new(-5.0, -5.0), max: Point::new(15.0, 15.0) };
        let slices = slices(&contours, window, 1e-9);
        let covered: f64 = slices.iter().map(|slice| &slice.corners).chain(&contours).map(|one| signed_area(one)).sum();
        assert!((covered - 400.0).abs() < 1e-9, "{covered}");
        for cell in 0..6400 {
            let point = Point::new(f64::from(cell % 80) / 4.0 - 4.913, f64::from(cell / 80) / 4.0 - 4.877);
            let holding = slices.iter().filter(|slice| slice.excess(point) <= 0.0).count();
            assert_eq!(holding as i32, 1 - winding_number(&contours, point), "{point:?}");
        }
    }
}
