//! The perturbation of basin hopping: some pieces are taken out, and put back where they overlap little.

use rand::RngExt;

use super::inscribed_circles::CircleSet;
use super::model::{CircleModel, Pose};
use super::penalty::PenaltyFunction;
use crate::geometry::polygon::box_contour;
use crate::geometry::{Bounds, Point};
use crate::search::Random;

/// A piece goes to the best of up to this many poses. The effort is limited too, so that a worker can pause.
const MOST_SAMPLES: u32 = 64;
const MOST_EFFORT: u64 = 1_000_000;

/// The share of the poses that lie against a wall or another piece.
const ALIGNED_SHARE: f64 = 0.8;

pub struct Perturbation<'a> {
    pub model: &'a CircleModel<'a>,
    pub initial: &'a CircleSet,
    /// Where the end wall stands.
    pub end: f64,
    pub random: &'a mut Random,
}

impl Perturbation<'_> {
    /// Gives new poses to `moved` pieces, chosen at random.
    pub fn put_back(&mut self, mut poses: Vec<Pose>, moved: u32, effort: &mut u64) -> Vec<Pose> {
        let mut present: Vec<usize> = (0..poses.len()).collect();
        let absent: Vec<usize> = (0..moved).map(|_| present.swap_remove(self.below(present.len()))).collect();
        let samples = 1 + self.random.random_range(0..MOST_SAMPLES);
        for object in absent {
            let (mut best, began) = ((f64::INFINITY, poses[object]), *effort);
            let is_there = |other: usize| other == self.model.pieces.len() || present.contains(&other);
            let counts =
                |[one, other]: [usize; 2]| (one == object && is_there(other)) || (other == object && is_there(one));
            for _ in 0..samples {
                let is_aligned = self.random.random_bool(ALIGNED_SHARE);
                poses[object] = if is_aligned { self.aligned(object, &poses, &present) } else { self.anywhere(object) };
                let function = PenaltyFunction {
                    model: self.model,
                    initial: self.initial,
                    added: &[],
                    poses: &poses,
                    end: self.end,
                };
                let value = function.evaluate(counts, effort).value;
                if value < best.0 {
                    best = (value, poses[object]);
                }
                if *effort - began > MOST_EFFORT {
                    break;
                }
            }
            poses[object] = best.1;
            present.push(object);
        }
        poses
    }

    fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count as u32) as usize
    }

    fn walls(&self) -> Bounds {
        Bounds { max: Point::new(self.end, self.model.walls.max.y), ..self.model.walls }
    }

    fn anywhere(&mut self, object: usize) -> Pose {
        let rotation = self.model.part_type(object).rotations.random(self.random);
        let (extent, walls) = (self.model.extent_of_hull(object, rotation), self.walls());
        let (min, max) = (walls.min - extent.min, walls.max - extent.max);
        let mut between = |from: f64, to: f64| from + (to - from) * self.random.random::<f64>();
        Pose { at: Point::new(between(min.x, max.x), between(min.y, max.y)), rotation }
    }

    /// Any side of a piece, with its material on the left.
    fn side(&mut self, object: usize, pose: Pose) -> (Point, Point) {
        let outline = &self.model.bodies[self.model.pieces[object].body].outline;
        let ((start, end), frame) = (outline.side(self.below(outline.side_count())), pose.rotation.frame(pose.at));
        if pose.rotation.mirrored {
            (frame.apply(end), frame.apply(start))
        } else {
            (frame.apply(start), frame.apply(end))
        }
    }

    /// With one of its sides along a wall or a side of another piece, end to end. Tight layouts are full of that.
    fn aligned(&mut self, object: usize, poses: &[Pose], present: &[usize]) -> Pose {
        // The target side has the free space on its left.
        let (from, to) = match present.get(self.below(present.len() + 1 + present.len() / 2)) {
            Some(&other) => {
                let (start, end) = self.side(other, poses[other]);
                let apart = (start - end).left().unit() * self.model.spacing.gap;
                (end + apart, start + apart)
            }
            None => {
                let (corners, wall) = (box_contour(self.walls()), self.below(4));
                (corners[wall], corners[(wall + 1) % 4])
            }
        };
        let rotations = &self.model.part_type(object).rotations;
        let mut rotation = rotations.random(self.random);
        let (start, end) = self.side(object, Pose { at: Point::default(), rotation });
        let (own, target_side) = (end - start, to - from);
        let radians =
            if rotations.is_free() { Point::new(own.dot(target_side), own.cross(target_side)).angle() } else { 0.0 };
        rotation.degrees += radians.to_degrees();
        let (corner, target) = if self.random.random() { (start, from) } else { (end, to) };
        let direction = Point::at_angle(radians);
        Pose { at: target - direction * corner.x - direction.left() * corner.y, rotation }
    }
}
