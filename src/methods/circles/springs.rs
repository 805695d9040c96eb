//! Overlap as springs: each corner and circle of a shape presses against the other shapes and the walls.

use super::cover::{Cover, Inscribed};
use super::inscribe::Disc;
use super::model::{Model, Spot};
use super::outline::undo;
use crate::geometry::Point;

/// The energy of the springs at one arrangement, with its first and, roughly, its second derivatives. The variables
/// are three for each piece (x, y, and the angle times its reach), then the end wall.
#[derive(Clone, Default)]
pub struct Springs {
    pub energy: f64,
    pub deepest: f64,
    pub slope: Vec<f64>,
    /// Row by row.
    stiffness: Vec<f64>,
}

impl Springs {
    /// A spring pressed in by `depth`, which changes with each of the `variables` at its rate.
    fn add<const COUNT: usize>(&mut self, depth: f64, variables: [usize; COUNT], rates: [f64; COUNT]) {
        self.energy += depth * depth / 2.0;
        self.deepest = self.deepest.max(depth);
        for (&row, rate) in variables.iter().zip(rates) {
            self.slope[row] += depth * rate;
            let line = &mut self.stiffness[row * self.slope.len()..];
            variables.iter().zip(rates).for_each(|(&column, other)| line[column] += rate * other);
        }
    }

    /// Solves `(stiffness + damping) step = -slope` by Cholesky's method.
    pub fn step(&self, damping: f64) -> Vec<f64> {
        let count = self.slope.len();
        let (mut lower, mut step) = (self.stiffness.clone(), vec![0.0; count]);
        let dot = |first: &[f64], second: &[f64]| first.iter().zip(second).map(|(one, other)| one * other).sum::<f64>();
        for row in 0..count {
            let (done, line) = lower.split_at_mut(row * count);
            for column in 0..row {
                let above = &done[column * count..];
                line[column] = (line[column] - dot(&line[..column], above)) / above[column];
            }
            line[row] = (line[row] + damping - dot(&line[..row], line)).max(damping).sqrt();
            step[row] = (-self.slope[row] - dot(&line[..row], &step)) / line[row];
        }
        for row in (0..count).rev() {
            step[row] /= lower[row * count + row];
            (0..row).for_each(|column| step[column] -= lower[row * count + column] * step[row]);
        }
        step
    }
}

/// Pieces that may overlap each other and the walls.
pub struct Scene<'a> {
    pub model: &'a Model<'a>,
    pub first: &'a Cover,
    pub added: &'a [Inscribed],
    pub spots: &'a [Spot],
    pub end: f64,
}

impl Scene<'_> {
    /// The springs between the places that count. The walls belong to the stock's place.
    pub fn springs(&self, counts: impl Fn([usize; 2]) -> bool, effort: &mut u64) -> Springs {
        let Self { model, first, spots, end, .. } = *self;
        let (frames, wall) = (model.frames(spots), 3 * spots.len());
        let mut springs =
            Springs { slope: vec![0.0; wall + 1], stiffness: vec![0.0; (wall + 1).pow(2)], ..Springs::default() };
        *effort += 200 + 60 * spots.len() as u64;
        // How fast a point of a piece moves along `direction` with each of the piece's variables.
        let rates = |place: usize, point: Point, direction: Point| {
            let part_type = model.part_type(place);
            let lever = if part_type.turns.is_free() {
                (point - spots[place].at).cross(direction) / part_type.reach
            } else {
                0.0
            };
            [direction.x, direction.y, lever]
        };
        let variables = |place: usize| [3 * place, 3 * place + 1, 3 * place + 2];
        for place in (0..spots.len()).filter(|&place| counts([spots.len(), place])) {
            let hull = &model.part_type(place).outer_hull;
            *effort += 8 * hull.len() as u64;
            for point in hull.iter().map(|&corner| frames[place].apply(corner)) {
                let (before, beyond) = (model.walls.min - point, point - Point::new(end, model.walls.max.y));
                for (depth, x, y) in
                    [(before.x, -1.0, 0.0), (before.y, 0.0, -1.0), (beyond.y, 0.0, 1.0), (beyond.x, 1.0, 0.0)]
                {
                    if depth > 0.0 {
                        let ([a, b, c], [along, across, turning]) =
                            (variables(place), rates(place, point, Point::new(x, y)));
                        springs.add(depth, [a, b, c, wall], [along, across, turning, -f64::max(x, 0.0)]);
                    }
                }
            }
        }
        for pair in model.pairs.iter().filter(|pair| counts(pair.places) && model.are_near(pair, &frames, pair.enough))
        {
            for (own, other) in [(0, 1), (1, 0)] {
                let (body, outline) = (pair.bodies[own], &model.bodies[pair.bodies[other]].outline);
                let (visitor, host) = (pair.places[own], pair.places[other]);
                let tips =
                    model.bodies[body].outline.corners.iter().map(|corner| Disc { centre: corner.point, radius: 0.0 });
                let added = self.added.iter().filter(|new| new.body == body).map(|new| new.disc);
                for disc in tips.chain(first.0[body].iter().copied()).chain(added) {
                    *effort += 8 + outline.effort() / 4;
                    let (point, reach) = (frames[visitor].apply(disc.centre), disc.radius + pair.enough);
                    let Some(sounding) = outline.sound_within(undo(&frames[host], point), reach) else { continue };
                    *effort += 40 + outline.effort();
                    let inward = frames[host].apply(sounding.inward) - frames[host].offset;
                    let depth = sounding.depth + reach;
                    if host == spots.len() {
                        springs.add(depth, variables(visitor), rates(visitor, point, inward));
                    } else if visitor == spots.len() {
                        springs.add(depth, variables(host), rates(host, point, -inward));
                    } else {
                        let both = |first: [f64; 3], second: [f64; 3]| {
                            std::array::from_fn(|at| [first, second][at / 3][at % 3])
                        };
                        let all: [usize; 6] = std::array::from_fn(|at| 3 * [visitor, host][at / 3] + at % 3);
                        springs.add(depth, all, both(rates(visitor, point, inward), rates(host, point, -inward)));
                    }
                }
            }
        }
        springs
    }
}
