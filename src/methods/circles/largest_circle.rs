//! The largest circle in a shape, or in the overlap of two, by the triangle branch and bound of the paper's appendix.

use std::collections::BinaryHeap;

use super::outline::BodyOutline;
use crate::geometry::polygon::box_contour;
use crate::geometry::{Bounds, Point, Transform};

/// The search ends when no triangle can beat the best radius by this share. Growth then makes the circle exact.
const ACCURACY: f64 = 0.01;
const MOST_TRIANGLES: usize = 1500;

/// Each step of growth finds a nearer obstacle; a few are enough unless the circle shrinks into a corner.
const GROWTH_STEPS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disc {
    pub centre: Point,
    pub radius: f64,
}

impl Disc {
    /// How deeply the two overlap; negative if they are apart.
    pub fn overlap(self, other: Self) -> f64 {
        self.radius + other.radius - (self.centre - other.centre).length()
    }

    pub fn moved(self, frame: &Transform) -> Self {
        Self { centre: frame.apply(self.centre), ..self }
    }

    /// Whether `other` sticks out of it by no more than `slack`.
    pub fn holds(self, other: Self, slack: f64) -> bool {
        (self.centre - other.centre).length() + other.radius <= self.radius + slack
    }
}

/// The largest circle that lies in all of `shapes` and overlaps none of `taken`, if its radius is above `floor`.
pub fn largest(shapes: &[(&BodyOutline, Transform)], taken: &[Disc], floor: f64, effort: &mut u64) -> Option<Disc> {
    let boxes = shapes.iter().map(|(outline, frame)| {
        Bounds::around(box_contour(outline.bounds).into_iter().map(|corner| frame.apply(corner)))
    });
    let window = boxes.reduce(Bounds::intersection)?;
    if window.size().x.min(window.size().y) <= 2.0 * floor {
        return None;
    }
    let corners = box_contour(window);
    let mut triangles = vec![[corners[0], corners[1], corners[2]], [corners[2], corners[3], corners[0]]];
    let mut best = Disc { centre: window.centre(), radius: floor };
    // Positive numbers are ordered as their bits are.
    let mut open: BinaryHeap<(u64, usize)> = BinaryHeap::new();
    loop {
        for (number, &triangle) in triangles.iter().enumerate().skip(triangles.len() - 2) {
            let (disc, upper_bound) = bounds_of(triangle, shapes, taken, best.radius);
            if disc.radius > best.radius {
                best = disc;
            }
            if upper_bound > best.radius {
                open.push((upper_bound.to_bits(), number));
            }
        }
        let is_promising = |top: &(u64, usize)| f64::from_bits(top.0) > best.radius * (1.0 + ACCURACY);
        match open.pop().filter(is_promising) {
            Some((_, number)) if triangles.len() < MOST_TRIANGLES => triangles.extend(halves(triangles[number])),
            _ => break,
        }
    }
    let each = shapes.iter().map(|(outline, _)| 3 * outline.effort()).sum::<u64>() + 50 + 10 * taken.len() as u64;
    *effort += each * triangles.len() as u64;
    (best.radius > floor).then_some(best)
}

/// The circle about a triangle's centroid, and a radius that none with its centre in the triangle can pass.
fn bounds_of(triangle: [Point; 3], shapes: &[(&BodyOutline, Transform)], taken: &[Disc], best: f64) -> (Disc, f64) {
    let centre = (triangle[0] + triangle[1] + triangle[2]) * (1.0 / 3.0);
    let farthest = |from: Point| triangle.iter().map(|&to| (to - from).dot(to - from)).fold(0.0, f64::max).sqrt();
    let depths = shapes.iter().map(|(outline, frame)| outline.signed_distance(frame.apply_inverse(centre)).depth);
    let clearances = taken.iter().map(|disc| (centre - disc.centre).length() - disc.radius);
    let radius = depths.chain(clearances).fold(f64::INFINITY, f64::min);
    // This is negative for a triangle that lies outside a shape, which deletes it.
    let mut upper_bound = radius + farthest(centre);
    upper_bound = taken.iter().map(|disc| farthest(disc.centre) - disc.radius).fold(upper_bound, f64::min);
    for (outline, frame) in shapes {
        if upper_bound > best {
            upper_bound = outline.depth_bound(triangle.map(|vertex| frame.apply_inverse(vertex)), upper_bound);
        }
    }
    (Disc { centre, radius }, upper_bound)
}

/// Cut from the middle of the longest side to the opposite vertex.
fn halves(mut triangle: [Point; 3]) -> [[Point; 3]; 2] {
    let length = |first: usize| (triangle[first] - triangle[(first + 1) % 3]).length();
    let longest = (0..3).max_by(|&one, &other| length(one).total_cmp(&length(other))).unwrap_or(0);
    triangle.rotate_left(longest);
    let [start, end, opposite] = triangle;
    let middle = (start + end) * 0.5;
    [[start, middle, opposite], [middle, end, opposite]]
}

/// The largest circle in the shape that touches the boundary where it is nearest to `point` (figure 9b).
pub fn grown(outline: &BodyOutline, point: Point, effort: &mut u64) -> Disc {
    let contact = outline.signed_distance(point);
    let mut radius = outline.bounds.size().length() / 2.0;
    let mut disc = Disc { centre: point, radius: contact.depth };
    for _ in 0..GROWTH_STEPS {
        *effort += outline.effort();
        let centre = contact.foot + contact.inward * radius;
        let nearest = outline.signed_distance(centre);
        disc = Disc { centre, radius: nearest.depth };
        // The circle through the contact and through whatever is in the way.
        let chord = nearest.foot - contact.foot;
        let next = chord.dot(chord) / (2.0 * chord.dot(contact.inward));
        if !(nearest.depth < radius * (1.0 - 1e-7) && next > 0.0 && next < radius) {
            break;
        }
        radius = next;
    }
    if disc.radius > contact.depth { disc } else { Disc { centre: point, radius: contact.depth } }
}
