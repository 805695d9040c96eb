//! New starts for the local mode: some pieces are taken out, and put back where they overlap little.

use rand::RngExt;

use super::cover::Cover;
use super::model::{Model, Spot};
use super::springs::Scene;
use crate::geometry::polygon::box_contour;
use crate::geometry::{Bounds, Point};
use crate::search::Random;

/// A piece goes to the best of up to this many spots. The effort is limited too, so that a worker can pause.
const MOST_SAMPLES: u32 = 64;
const MOST_EFFORT: u64 = 1_000_000;

/// The share of the spots that lie against a wall or another piece.
const DOCKED: f64 = 0.8;

pub struct Mover<'a> {
    pub model: &'a Model<'a>,
    pub first: &'a Cover,
    /// Where the end wall stands.
    pub end: f64,
    pub random: &'a mut Random,
}

impl Mover<'_> {
    /// Gives new spots to `moved` pieces, chosen by chance.
    pub fn put_back(&mut self, mut spots: Vec<Spot>, moved: u32, effort: &mut u64) -> Vec<Spot> {
        let mut present: Vec<usize> = (0..spots.len()).collect();
        let absent: Vec<usize> = (0..moved).map(|_| present.swap_remove(self.below(present.len()))).collect();
        let samples = 1 + self.random.random_range(0..MOST_SAMPLES);
        for place in absent {
            let (mut best, began) = ((f64::INFINITY, spots[place]), *effort);
            let is_there = |other: usize| other == self.model.pieces.len() || present.contains(&other);
            let counts =
                |[one, other]: [usize; 2]| (one == place && is_there(other)) || (other == place && is_there(one));
            for _ in 0..samples {
                let is_docked = self.random.random_bool(DOCKED);
                spots[place] = if is_docked { self.docked(place, &spots, &present) } else { self.anywhere(place) };
                let scene = Scene { model: self.model, first: self.first, added: &[], spots: &spots, end: self.end };
                let energy = scene.springs(counts, effort).energy;
                if energy < best.0 {
                    best = (energy, spots[place]);
                }
                if *effort - began > MOST_EFFORT {
                    break;
                }
            }
            spots[place] = best.1;
            present.push(place);
        }
        spots
    }

    fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count as u32) as usize
    }

    fn walls(&self) -> Bounds {
        Bounds { max: Point::new(self.end, self.model.walls.max.y), ..self.model.walls }
    }

    fn anywhere(&mut self, place: usize) -> Spot {
        let turn = self.model.part_type(place).turns.random(self.random);
        let (extent, walls) = (self.model.extent_of_hull(place, turn), self.walls());
        let (min, max) = (walls.min - extent.min, walls.max - extent.max);
        let mut between = |from: f64, to: f64| from + (to - from) * self.random.random::<f64>();
        Spot { at: Point::new(between(min.x, max.x), between(min.y, max.y)), turn }
    }

    /// Any side of a piece, with its material on the left.
    fn side(&mut self, place: usize, spot: Spot) -> (Point, Point) {
        let outline = &self.model.bodies[self.model.pieces[place].body].outline;
        let ((start, end), frame) = (outline.side(self.below(outline.side_count())), spot.turn.frame(spot.at));
        if spot.turn.mirrored { (frame.apply(end), frame.apply(start)) } else { (frame.apply(start), frame.apply(end)) }
    }

    /// With one of its sides along a wall or a side of another piece, end to end. Tight layouts are full of that.
    fn docked(&mut self, place: usize, spots: &[Spot], present: &[usize]) -> Spot {
        // The berth has the room on its left.
        let (from, to) = match present.get(self.below(present.len() + 1 + present.len() / 2)) {
            Some(&other) => {
                let (start, end) = self.side(other, spots[other]);
                let apart = (start - end).left().unit() * self.model.job.gap;
                (end + apart, start + apart)
            }
            None => {
                let (corners, wall) = (box_contour(self.walls()), self.below(4));
                (corners[wall], corners[(wall + 1) % 4])
            }
        };
        let turns = &self.model.part_type(place).turns;
        let mut turn = turns.random(self.random);
        let (start, end) = self.side(place, Spot { at: Point::default(), turn });
        let (own, berth) = (end - start, to - from);
        let radians = if turns.is_free() { Point::new(own.dot(berth), own.cross(berth)).angle() } else { 0.0 };
        turn.degrees += radians.to_degrees();
        let (corner, target) = if self.random.random() { (start, from) } else { (end, to) };
        let direction = Point::at_angle(radians);
        Spot { at: target - direction * corner.x - direction.left() * corner.y, turn }
    }
}
