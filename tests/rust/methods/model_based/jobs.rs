//! Small seeded jobs, and their best layouts on the unit grid by brute force through the checker.

use std::collections::HashMap;

use nestling::check::Checker;
use nestling::{Job, Placement, Point, Quantity, Rotations};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::common::{self, circle, rectangle};

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// Some shortest layout of these lies on the unit grid.
    Rectangles,
    Polygons,
    /// With arcs, a gap or a margin.
    Curved,
}

pub fn small(family: Family, seed: u64) -> Job {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut below = |limit: u32| random.random_range(0..limit);
    let (mut parts, mut wanted) = (Vec::<Value>::new(), if family == Family::Curved { 3 } else { 4 });
    while wanted > 0 {
        let (x, y) = (f64::from(2 + below(3)), f64::from(2 + below(3)));
        let (mut holes, choice) = (json!([]), below([1, 7, 9][family as usize]));
        let outline = match choice {
            0 => rectangle(-1.0, 5.0, x, y - 1.0),
            1 => json!([[0, 0], [x, 0], [below(3), y]]),
            2 => json!([[0, 0], [x, 0], [x, 1], [1, 1], [1, y], [0, y]]),
            3 => json!([[0, 0], [x, 0], [x, 1], [1, 1], [1, 3], [x, 3], [x, 4], [0, 4]]),
            4 => json!([[0, 0], [x, 1], [0, y], [1, 1]]),
            5 => rectangle(0.0, 0.0, 2.0, 2.0),
            6 => {
                holes = json!([rectangle(1.0, 1.0, 2.0, 2.0)]);
                rectangle(0.0, 0.0, 4.0, 4.0)
            }
            7 => circle(0.0, 0.0, x / 2.0),
            _ => json!([[0, 0], [x, 0, -0.5], [x, y], [0, y, 0.5]]),
        };
        let quantity = (1 + below(2)).min(wanted);
        let rotations = [json!([0]), json!([0]), json!([0, 90]), json!([0, 180])][below(4) as usize].clone();
        wanted -= quantity;
        parts.push(json!({ "id": format!("part {}", parts.len()), "quantity": quantity, "outline": outline,
            "holes": holes, "rotations": rotations, "mirror": below(6) == 0 }));
    }
    let [gap, margin] = [(); 2].map(|()| if family == Family::Curved { f64::from(below(3)) * 0.5 } else { 0.0 });
    let width = f64::from(5 + below(3)) + 2.0 * margin;
    common::job(json!({ "stock": [{ "id": "roll", "width": width }], "gap": gap, "margin": margin, "parts": parts }))
}

struct Choice {
    part: usize,
    placement: Placement,
    extent: Point,
}

struct BruteForce<'a> {
    checker: Checker<'a>,
    options: Vec<Choice>,
    copies: Vec<usize>,
    are_apart: HashMap<(usize, usize), bool>,
    width_weight: f64,
    best: f64,
}

/// The least length plus `width_weight` times width, with the lower left corner of each box on the unit grid.
pub fn best_on_unit_grid(job: &Job, width_weight: f64) -> f64 {
    let (mut options, mut copies) = (Vec::new(), Vec::new());
    for (number, part) in job.parts.iter().enumerate() {
        let (Quantity::Count(count), Rotations::Listed(angles)) = (part.quantity, &part.rotations) else {
            unreachable!()
        };
        copies.extend((0..count).map(|_| number));
        for (column, row) in (0..18).flat_map(|column| (0..8).map(move |row| (column, row))) {
            for (&angle, mirrored) in angles.iter().flat_map(|angle| [(angle, false), (angle, true)]) {
                let mut placement = Placement::new(&part.id, 0.0, 0.0, angle, mirrored);
                let bounds = part.outline.transformed(&placement.transform()).bounds();
                let corner = Point::new(f64::from(column) + job.margin, f64::from(row) + job.margin);
                (placement.x, placement.y) = (corner.x - bounds.min.x, corner.y - bounds.min.y);
                let extent = corner + bounds.size() + Point::new(job.margin, job.margin);
                if (part.mirror || !mirrored) && extent.y <= job.stock[0].width() + 1e-9 {
                    options.push(Choice { part: number, placement, extent });
                }
            }
        }
    }
    let (checker, are_apart) = (Checker::new(job), HashMap::new());
    let mut search = BruteForce { checker, options, copies, are_apart, width_weight, best: f64::INFINITY };
    search.extend(&mut Vec::new(), Point::default());
    search.best
}

impl BruteForce<'_> {
    fn extend(&mut self, taken: &mut Vec<usize>, extent: Point) {
        let Some(&part) = self.copies.get(taken.len()) else {
            return self.best = extent.x + self.width_weight * extent.y;
        };
        for next in 0..self.options.len() {
            let own = &self.options[next];
            let extent = Point::new(extent.x.max(own.extent.x), extent.y.max(own.extent.y));
            if own.part == part
                && extent.x + self.width_weight * extent.y < self.best
                && taken.iter().all(|&other| self.are_apart(other, next))
            {
                taken.push(next);
                self.extend(taken, extent);
                taken.pop();
            }
        }
    }

    fn are_apart(&mut self, one: usize, other: usize) -> bool {
        let both = || [one, other].map(|option| self.options[option].placement.clone());
        *self.are_apart.entry((one, other)).or_insert_with(|| self.checker.check_layout(0, &both()).faults.is_empty())
    }
}
