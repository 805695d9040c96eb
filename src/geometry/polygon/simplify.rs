//! Fewer corners, by adding material only: what clears the result clears the original.
//!
//! geo's simplifiers move the outline both ways, which would let true outlines overlap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use super::Contour;
use super::contour::{corners, signed_area, slenderness, turning_angle};
use crate::geometry::{Bounds, Point};

/// Filling a concavity counts for less than its area: a neighbour could seldom have used all of it.
const CONCAVITY_DISCOUNT: f64 = 0.3;

/// An edge is dropped only if its neighbours meet within so many of its lengths.
const LONGEST_NEEDLE: f64 = 3.0;

/// Corners per box in the search for edges that a step would cross.
const BLOCK: usize = 32;

/// How far to simplify.
#[derive(Clone, Copy, Debug)]
pub struct Simplification {
    /// No step adds more area than this, unless `most_complexity` demands it or the contour is a sliver.
    pub step_area: f64,
    /// Stop at this many corners.
    pub fewest_corners: usize,
    /// A limit on its [`complexity`].
    pub most_complexity: f64,
    /// Edges at multiples of this many degrees stay in place, so that discs and rounded corners still meet exactly.
    pub kept_directions: f64,
}

/// Simplifies a simple contour towards its right-hand side, cheapest step first.
pub fn simplified_outwards(contour: &[Point], mut limits: Simplification) -> Contour {
    limits.step_area *= slenderness(signed_area(contour), Bounds::around(contour.iter().copied()));
    let mut result = LinkedContour::new(contour).simplified(&limits);
    for _ in 0..40 {
        if complexity(&result) <= limits.most_complexity {
            break;
        }
        limits.step_area *= 2.0;
        result = LinkedContour::new(&result).simplified(&limits);
    }
    result
}

/// Corners times full turns, which is what the cost of a no-fit polygon follows.
pub fn complexity(contour: &[Point]) -> f64 {
    contour.len() as f64 * corners(contour).map(|corner| turning_angle(corner).abs()).sum::<f64>() / TAU
}

/// One way to lose a corner.
struct CornerRemoval {
    cost: f64,
    /// The material added.
    triangle: [Point; 3],
    /// Where the neighbouring edges meet if the edge after the corner is dropped; absent if a concavity is filled.
    intersection: Option<Point>,
}

/// A contour as a linked list.
struct LinkedContour {
    points: Vec<Point>,
    before: Vec<usize>,
    after: Vec<usize>,
    alive: Vec<bool>,
    /// Holds every edge that starts in a block of corners.
    boxes: Vec<Bounds>,
}

impl LinkedContour {
    fn new(contour: &[Point]) -> Self {
        let count = contour.len();
        let block_box =
            |first: usize| Bounds::around((first..=(first + BLOCK).min(count)).map(|at| contour[at % count]));
        Self {
            points: contour.to_vec(),
            before: (0..count).map(|index| (index + count - 1) % count).collect(),
            after: (0..count).map(|index| (index + 1) % count).collect(),
            alive: vec![true; count],
            boxes: (0..count).step_by(BLOCK).map(block_box).collect(),
        }
    }

    fn simplified(mut self, limits: &Simplification) -> Contour {
        // Costs are never negative, so their bits sort as they do.
        let entry = |chain: &Self, index| chain.step(index, limits).map(|step| Reverse((step.cost.to_bits(), index)));
        let mut queue: BinaryHeap<_> = (0..self.points.len()).filter_map(|index| entry(&self, index)).collect();
        let mut left = self.points.len();
        while left > limits.fewest_corners.max(4)
            && let Some(Reverse((cost, index))) = queue.pop()
        {
            let current = if self.alive[index] { self.step(index, limits) } else { None };
            let Some(step) = current.filter(|step| step.cost.to_bits() == cost) else { continue };
            if self.is_blocked(index, &step) {
                continue;
            }
            let joint = self.apply(index, &step);
            left -= 1;
            let (before, after) = (self.before[joint], self.after[joint]);
            queue.extend([self.before[before], before, joint, after].into_iter().filter_map(|near| entry(&self, near)));
        }
        self.points.iter().zip(&self.alive).filter(|(_, alive)| **alive).map(|(point, _)| *point).collect()
    }

    fn step(&self, index: usize, limits: &Simplification) -> Option<CornerRemoval> {
        let next = self.after[index];
        let [before, corner, after, beyond] =
            [self.before[index], index, next, self.after[next]].map(|at| self.points[at]);
        let (arriving, edge, leaving) = (corner - before, after - corner, beyond - after);
        let turn = arriving.cross(edge);
        let step = if turn <= 0.0 {
            CornerRemoval {
                cost: turn.abs() / 2.0 * CONCAVITY_DISCOUNT,
                triangle: [before, after, corner],
                intersection: None,
            }
        } else {
            let whole_turn = arriving.cross(leaving);
            let direction = edge.angle().to_degrees() / limits.kept_directions;
            if edge.cross(leaving) <= 0.0 || whole_turn <= 0.0 || (direction - direction.round()).abs() < 1e-5 {
                return None;
            }
            let reach = edge.cross(leaving) / whole_turn;
            // A needle adds little area but gets in the way of its neighbours.
            if arriving.length() * reach > LONGEST_NEEDLE * edge.length() {
                return None;
            }
            let intersection = corner + arriving * reach;
            CornerRemoval {
                cost: turn * reach / 2.0,
                triangle: [corner, intersection, after],
                intersection: Some(intersection),
            }
        };
        (step.cost <= limits.step_area).then_some(step)
    }

    /// Whether the added triangle would touch an edge other than those it stands on or joins.
    fn is_blocked(&self, index: usize, step: &CornerRemoval) -> bool {
        let reach = Bounds::around(step.triangle);
        let (before, after) = (self.before[index], self.after[index]);
        let inside = |point: Point| {
            (0..3).all(|side| {
                (step.triangle[(side + 1) % 3] - step.triangle[side]).cross(point - step.triangle[side]) > 0.0
            })
        };
        if step.intersection.is_none()
            && (inside(self.points[self.before[before]]) || inside(self.points[self.after[after]]))
        {
            return true;
        }
        let own = [before, index, after, if step.intersection.is_none() { self.before[before] } else { index }];
        let near_blocks = self.boxes.iter().enumerate().filter(|(_, block)| block.meets(reach));
        near_blocks
            .flat_map(|(block, _)| block * BLOCK..((block + 1) * BLOCK).min(self.points.len()))
            .filter(|other| self.alive[*other] && !own.contains(other))
            .any(|other| touches(self.points[other], self.points[self.after[other]], &step.triangle, reach))
    }

    /// Applies a step, and returns the corner from which the changed edge starts.
    fn apply(&mut self, index: usize, step: &CornerRemoval) -> usize {
        let gone = if step.intersection.is_some() { self.after[index] } else { index };
        if let Some(intersection) = step.intersection {
            self.points[index] = intersection;
        }
        let (joint, after) = (self.before[gone], self.after[gone]);
        self.alive[gone] = false;
        self.after[joint] = after;
        self.before[after] = joint;
        for start in [self.before[joint], joint] {
            let block = &mut self.boxes[start / BLOCK];
            *block = block.including(self.points[start]).including(self.points[self.after[start]]);
        }
        joint
    }
}

/// Whether a segment meets a counter-clockwise triangle: no edge of either separates them.
fn touches(start: Point, end: Point, triangle: &[Point; 3], reach: Bounds) -> bool {
    if !Bounds::around([start, end]).meets(reach) {
        return false;
    }
    let beyond_a_side = corners(triangle)
        .any(|[from, to, _]| (to - from).cross(start - from) < 0.0 && (to - from).cross(end - from) < 0.0);
    let sides = triangle.map(|corner| (end - start).cross(corner - start));
    !(beyond_a_side || sides.iter().all(|side| *side > 0.0) || sides.iter().all(|side| *side < 0.0))
}
