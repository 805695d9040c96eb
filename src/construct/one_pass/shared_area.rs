//! The area that two polygons share, without building their intersection.
//!
//! A polygon is the signed sum of the areas below its edges, so the shared area is a sum over pairs of edges, one of
//! each. No case is special, and a pass asks for millions of these areas, which is why no boolean is used.

use crate::geometry::polygon::sides;
use crate::geometry::{Bounds, Contour, Point};

/// An edge that is not vertical, from left to right.
#[derive(Clone, Copy)]
struct ChainEdge {
    start: Point,
    end_x: f64,
    slope: f64,
}

/// Consecutive edges that run the same way along x.
#[derive(Clone)]
struct MonotoneChain {
    edges: std::ops::Range<usize>,
    bounds: Bounds,
    /// 1 with the material below, -1 with it above.
    sign: f64,
}

/// Closed contours with their material on the left, cut into chains that are monotone in x.
#[derive(Clone)]
pub struct MonotoneChains {
    edges: Vec<ChainEdge>,
    chains: Vec<MonotoneChain>,
    pub bounds: Bounds,
}

impl MonotoneChains {
    pub fn new<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> Self {
        let (mut edges, mut chains) = (Vec::new(), Vec::<MonotoneChain>::new());
        for contour in contours {
            let known = chains.len();
            for (from, to) in sides(contour).filter(|(from, to)| from.x != to.x) {
                let (sign, start, end) = if to.x < from.x { (1.0, to, from) } else { (-1.0, from, to) };
                if chains[known..].last().is_none_or(|chain| chain.sign != sign) {
                    chains.push(MonotoneChain { edges: edges.len()..edges.len(), bounds: Bounds::EMPTY, sign });
                }
                edges.push(ChainEdge { start, end_x: end.x, slope: (end.y - start.y) / (end.x - start.x) });
                if let Some(chain) = chains.last_mut() {
                    (chain.edges.end, chain.bounds) = (edges.len(), chain.bounds.including(start).including(end));
                }
            }
        }
        chains.iter().filter(|chain| chain.sign > 0.0).for_each(|chain| edges[chain.edges.clone()].reverse());
        let bounds = Bounds::around(chains.iter().flat_map(|chain| [chain.bounds.min, chain.bounds.max]));
        Self { edges, chains, bounds }
    }

    pub fn bytes(&self) -> usize {
        self.edges.capacity() * size_of::<ChainEdge>() + self.chains.capacity() * size_of::<MonotoneChain>()
    }

    /// The area shared with `other` when that is moved by `offset`.
    #[inline]
    pub fn shared_area(&self, other: &Self, offset: Point) -> f64 {
        let moved = other.bounds.translated(offset);
        if !self.bounds.meets(moved) {
            0.0
        } else if self.bounds.centre().y < moved.centre().y {
            // Either order gives the same area; from the lower polygon, more pairs of chains add nothing.
            self.area_from_below(other, offset)
        } else {
            other.area_from_below(self, -offset)
        }
    }

    fn area_from_below(&self, other: &Self, offset: Point) -> f64 {
        let rises_over = |own: Bounds, other: Bounds| {
            (own.max.y > other.min.y) & (own.min.x < other.max.x) & (other.min.x < own.max.x)
        };
        let (whole, mut twice_area) = (other.bounds.translated(offset), 0.0);
        for own in self.chains.iter().filter(|own| rises_over(own.bounds, whole)) {
            for chain in &other.chains {
                let bounds = chain.bounds.translated(offset);
                if rises_over(own.bounds, bounds) {
                    let (upper, lower) = (&self.edges[own.edges.clone()], &other.edges[chain.edges.clone()]);
                    twice_area -= own.sign * chain.sign * twice_area_between(upper, lower, offset);
                }
            }
        }
        (twice_area / 2.0).max(0.0)
    }
}

/// Twice the area that lies below `upper` and above `lower`, the latter moved by `offset`.
#[inline]
fn twice_area_between(upper: &[ChainEdge], lower: &[ChainEdge], offset: Point) -> f64 {
    let larger = |first: f64, second: f64| if first > second { first } else { second };
    let mut x = larger(upper[0].start.x, lower[0].start.x + offset.x);
    let mut above = upper.partition_point(|edge| edge.end_x <= x);
    let mut below = lower.partition_point(|edge| edge.end_x + offset.x <= x);
    let mut sum = 0.0;
    while let (Some(top), Some(bottom)) = (upper.get(above), lower.get(below)) {
        let bottom_end = bottom.end_x + offset.x;
        let end = if top.end_x < bottom_end { top.end_x } else { bottom_end };
        let left = (top.start.y + top.slope * (x - top.start.x))
            - (bottom.start.y + offset.y + bottom.slope * (x - (bottom.start.x + offset.x)));
        let right = left + (top.slope - bottom.slope) * (end - x);
        // A trapezium, a triangle or nothing, by the signs of the two heights.
        let height = larger(left, 0.0) + larger(right, 0.0);
        sum += (end - x) * height * height / (left.abs() + right.abs() + f64::MIN_POSITIVE);
        above += usize::from(top.end_x <= end);
        below += usize::from(bottom_end <= end);
        x = end;
    }
    sum
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::polygon::{box_contour, signed_area};
    use crate::geometry::{Grid, Polygon};

    fn square(from: f64, to: f64) -> Contour {
        box_contour(Bounds { min: Point::new(from, from), max: Point::new(to, to) })
    }

    #[test]
    fn a_hole_and_shared_edges_count_for_nothing() {
        let hole: Contour = square(2.0, 8.0).into_iter().rev().collect();
        let (frame, tile) =
            (MonotoneChains::new([&square(0.0, 10.0), &hole]), MonotoneChains::new([&square(0.0, 4.0)]));
        for (x, y, area) in [(0.0, 0.0, 12.0), (2.0, 2.0, 0.0), (10.0, 0.0, 0.0), (7.0, 3.0, 8.0), (9.0, 9.0, 1.0)] {
            assert_eq!(frame.shared_area(&tile, Point::new(x, y)), area, "at {x}, {y}");
        }
    }

    fn star(radii: &[f64]) -> Contour {
        let turn = std::f64::consts::TAU / radii.len() as f64;
        radii.iter().enumerate().map(|(index, radius)| Point::at_angle(index as f64 * turn) * *radius).collect()
    }

    proptest! {
        #[test]
        fn it_agrees_with_a_boolean(
            first in prop::collection::vec(1.0..10.0, 3..20),
            second in prop::collection::vec(1.0..10.0, 3..20),
            (x, y) in (-12.0..12.0, -12.0..12.0),
        ) {
            let (first, second, offset) = (star(&first), star(&second), Point::new(x, y));
            let shared = MonotoneChains::new([&first]).shared_area(&MonotoneChains::new([&second]), offset);
            let (whole, removed) = (signed_area(&first), second.iter().map(|&point| point + offset).collect());
            let left: f64 = Grid::reaching(30.0).difference(&[first], &[removed]).iter().map(Polygon::area).sum();
            prop_assert!((whole - left - shared).abs() < 1e-4, "{shared} against {}", whole - left);
        }
    }
}
