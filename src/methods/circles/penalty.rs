//! The penalty function: half the sum of the squared depths by which corners and circles enter other shapes and walls.

use super::inscribed_circles::{BodyCircle, CircleSet};
use super::largest_circle::Disc;
use super::model::{BodyPair, CircleModel, Pose};
use crate::geometry::{Point, Transform};

/// The penalty at one arrangement, with its gradient and the Gauss-Newton approximation of its Hessian. The variables
/// are three for each piece (x, y, and the angle times its reach), then the end wall.
#[derive(Clone, Default)]
pub struct Penalty {
    pub value: f64,
    pub deepest: f64,
    pub gradient: Vec<f64>,
    /// Row by row.
    hessian: Vec<f64>,
}

impl Penalty {
    /// The term for an overlap of `depth`, which changes with each of the `variables` at its rate.
    fn add<const COUNT: usize>(&mut self, depth: f64, variables: [usize; COUNT], rates: [f64; COUNT]) {
        self.value += depth * depth / 2.0;
        self.deepest = self.deepest.max(depth);
        for (&row, rate) in variables.iter().zip(rates) {
            self.gradient[row] += depth * rate;
            let line = &mut self.hessian[row * self.gradient.len()..];
            variables.iter().zip(rates).for_each(|(&column, other)| line[column] += rate * other);
        }
    }

    /// Solves `(hessian + damping) step = -gradient` by Cholesky's method.
    pub fn step(&self, damping: f64) -> Vec<f64> {
        let count = self.gradient.len();
        let (mut lower, mut step) = (self.hessian.clone(), vec![0.0; count]);
        let dot = |first: &[f64], second: &[f64]| first.iter().zip(second).map(|(one, other)| one * other).sum::<f64>();
        for row in 0..count {
            let (done, line) = lower.split_at_mut(row * count);
            for column in 0..row {
                let above = &done[column * count..];
                line[column] = (line[column] - dot(&line[..column], above)) / above[column];
            }
            line[row] = (line[row] + damping - dot(&line[..row], line)).max(damping).sqrt();
            step[row] = (-self.gradient[row] - dot(&line[..row], &step)) / line[row];
        }
        for row in (0..count).rev() {
            step[row] /= lower[row * count + row];
            (0..row).for_each(|column| step[column] -= lower[row * count + column] * step[row]);
        }
        step
    }
}

/// Pieces that may overlap each other and the walls.
pub struct PenaltyFunction<'a> {
    pub model: &'a CircleModel<'a>,
    pub initial: &'a CircleSet,
    pub added: &'a [BodyCircle],
    pub poses: &'a [Pose],
    pub end: f64,
}

impl PenaltyFunction<'_> {
    /// The penalty between the objects that count. The walls belong to the stock.
    pub fn evaluate(&self, counts: impl Fn([usize; 2]) -> bool, effort: &mut u64) -> Penalty {
        let Self { model, poses, .. } = *self;
        let (frames, size) = (model.frames(poses), 3 * poses.len() + 1);
        let mut penalty = Penalty { gradient: vec![0.0; size], hessian: vec![0.0; size * size], ..Penalty::default() };
        *effort += 200 + 60 * poses.len() as u64;
        for object in (0..poses.len()).filter(|&object| counts([poses.len(), object])) {
            self.add_walls(&mut penalty, object, &frames[object], effort);
        }
        for pair in &model.pairs {
            if counts(pair.objects) && model.are_near(pair, &frames, pair.enough) {
                self.add_pair(&mut penalty, pair, 0, &frames, effort);
                self.add_pair(&mut penalty, pair, 1, &frames, effort);
            }
        }
        penalty
    }

    /// How fast a point of a piece moves along `direction` with each of the piece's variables.
    #[inline]
    fn rates(&self, object: usize, point: Point, direction: Point) -> [f64; 3] {
        let (part, arm) = (self.model.part_type(object), point - self.poses[object].at);
        [direction.x, direction.y, if part.rotations.is_free() { arm.cross(direction) / part.reach } else { 0.0 }]
    }

    #[inline]
    fn add_walls(&self, penalty: &mut Penalty, object: usize, frame: &Transform, effort: &mut u64) {
        let (hull, walls) = (&self.model.part_type(object).outer_hull, self.model.walls);
        let ([a, b, c], end_wall) = (variables(object), 3 * self.poses.len());
        *effort += 8 * hull.len() as u64;
        for point in hull.iter().map(|&corner| frame.apply(corner)) {
            let (before, beyond) = (walls.min - point, point - Point::new(self.end, walls.max.y));
            let depths = [(before.x, -1.0, 0.0), (before.y, 0.0, -1.0), (beyond.y, 0.0, 1.0), (beyond.x, 1.0, 0.0)];
            for (depth, x, y) in depths {
                if depth > 0.0 {
                    let [along, across, turning] = self.rates(object, point, Point::new(x, y));
                    penalty.add(depth, [a, b, c, end_wall], [along, across, turning, -f64::max(x, 0.0)]);
                }
            }
        }
    }

    /// The corners and circles of one `side` of a pair, against the shape of the other.
    #[inline]
    fn add_pair(&self, penalty: &mut Penalty, pair: &BodyPair, side: usize, frames: &[Transform], effort: &mut u64) {
        let (bodies, body, stock) = (&self.model.bodies, pair.bodies[side], self.poses.len());
        let (own, other, outline) =
            (pair.objects[side], pair.objects[1 - side], &bodies[pair.bodies[1 - side]].outline);
        let tips = bodies[body].outline.corners.iter().map(|corner| Disc { centre: corner.point, radius: 0.0 });
        let added = self.added.iter().filter(|new| new.body == body).map(|new| new.disc);
        for disc in tips.chain(self.initial.0[body].iter().copied()).chain(added) {
            *effort += 8 + outline.effort() / 4;
            let (point, reach) = (frames[own].apply(disc.centre), disc.radius + pair.enough);
            let Some(nearest) = outline.signed_distance_within(frames[other].apply_inverse(point), reach) else {
                continue;
            };
            *effort += 40 + outline.effort();
            let (depth, inward) = (nearest.depth + reach, frames[other].apply(nearest.inward) - frames[other].offset);
            if other == stock {
                penalty.add(depth, variables(own), self.rates(own, point, inward));
            } else if own == stock {
                penalty.add(depth, variables(other), self.rates(other, point, -inward));
            } else {
                let rates = [self.rates(own, point, inward), self.rates(other, point, -inward)];
                let both: [usize; 6] = std::array::from_fn(|at| variables([own, other][at / 3])[at % 3]);
                penalty.add(depth, both, std::array::from_fn(|at| rates[at / 3][at % 3]));
            }
        }
    }
}

fn variables(object: usize) -> [usize; 3] {
    [3 * object, 3 * object + 1, 3 * object + 2]
}
