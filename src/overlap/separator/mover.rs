//! One move: finding a cheaper place for one piece.

use std::hint::select_unpredictable;

use rand::Rng;

use super::patch::Patch;
use super::scene::{Hit, Scene, clamped};
use crate::geometry::{Bounds, Point};
use crate::instance::Piece;
use crate::overlap::cache::Views;
use crate::search::Random;

/// The sides of a patch, in those of the piece: near where it is, and anywhere.
const NEARBY_SPREAD: f64 = 0.5;
const FAR_SPREAD: Point = Point::new(2.5, 1.25);

/// Steps downhill in a thorough walk, and in a move of the search, where more gain less than they cost.
const MOST_STEPS: u32 = 8;
const QUICK_STEPS: u32 = 2;

/// A step must lower the cost by this factor to be taken.
const PROGRESS: f64 = 0.9999;

/// Sliding along an edge towards something nearly parallel to it would go too far.
const LEAST_SLOPE: f64 = 0.05;

/// A place, with the overlaps that the piece would have there.
#[derive(Default)]
pub struct Spot {
    pub at: Point,
    pub cost: f64,
    pub hits: Vec<Hit>,
}

/// How many patches to try, by where they are drawn from.
#[derive(Clone, Copy)]
pub struct Samples {
    pub anywhere: u32,
    pub nearby: u32,
    pub in_holes: u32,
    /// A piece as it lay before it jumped away. One of the patches `anywhere` goes there.
    pub vacated: Option<Piece>,
}

impl Samples {
    pub fn count(self) -> u32 {
        self.nearby + self.anywhere + self.in_holes
    }
}

pub struct Mover<'a, 'b> {
    pub scene: &'a Scene<'a>,
    pub weights: &'a [f32],
    pub views: &'a mut Views<'b>,
    /// Room for the overlaps of a trial step.
    pub trial: &'a mut Vec<Hit>,
}

/// One of `count` things, by the 16 lowest of `bits`.
#[inline(always)]
fn pick(bits: u64, count: usize) -> usize {
    (((bits & 0xffff) * count as u64) >> 16) as usize
}

impl Mover<'_, '_> {
    /// The most promising of some random places for `piece`, by the rough test, if one costs less than `limit`.
    /// `hosts` are the pieces with holes.
    pub fn sample(
        &mut self,
        piece: &Piece,
        samples: Samples,
        limit: f32,
        hosts: &[u32],
        random: &mut Random,
    ) -> Option<Piece> {
        let (mut least, mut best) = (limit, None);
        for sample in 0..samples.count() {
            let Some((patch, range)) = self.draw(piece, samples, sample, hosts, random) else { continue };
            if let Some((cost, place)) = self.cheapest(&patch, range, least) {
                (least, best) = (cost, Some(place));
            }
        }
        best
    }

    /// The best place of a patch by the rough test, if one costs less than `limit`.
    #[inline(always)]
    pub fn cheapest(&mut self, patch: &Patch, range: Bounds, limit: f32) -> Option<(f32, Piece)> {
        // Costs are counted in shares of the limit, so a high one would blur them.
        let scale = limit.min(self.scene.buried_cost(patch.first.orientation)).max(f32::MIN_POSITIVE.sqrt());
        let (cost, place) = patch.cheapest(&self.scene.rough_costs(patch, self.weights, scale, self.views), range);
        let cost = f32::from(cost) / 255.0 * scale;
        (cost < limit).then_some((cost, place))
    }

    /// The patch number `sample` of a move, and the range of its orientation; none if the orientation has no room there.
    #[inline(always)]
    pub fn draw(
        &self,
        piece: &Piece,
        samples: Samples,
        sample: u32,
        hosts: &[u32],
        random: &mut Random,
    ) -> Option<(Patch, Bounds)> {
        let (scene, instance) = (self.scene, self.scene.instance);
        let (own, part_type) = (instance.orientation(piece), instance.part_type(piece));
        let bits = random.next_u64();
        let orientation = part_type.orientations[pick(bits, part_type.orientations.len())];
        let centred = |shift: u32| f64::from((bits >> shift) as u16) / 65536.0 - 0.5;
        let scatter = |size: Point| Point::new(size.x * centred(32), size.y * centred(48));
        let body = instance.orientations[orientation as usize].bounds;
        let (container, at, size) = if sample < samples.nearby {
            let size = own.bounds.size() * NEARBY_SPREAD;
            (piece.container, piece.position + own.bounds.centre() - body.centre() + scatter(size) * 0.25, size)
        } else if let Some(vacated) = samples.vacated.filter(|_| sample == samples.nearby) {
            (vacated.container, vacated.position + scatter(body.size()) * 0.25, body.size())
        } else if sample < samples.nearby + samples.anywhere {
            let container = pick(bits >> 16, scene.sites.len()) as u32;
            let range = scene.range(orientation, container);
            let size = Point::new(body.size().x * FAR_SPREAD.x, body.size().y * FAR_SPREAD.y);
            (container, range.centre() + scatter(range.size()), size)
        } else {
            let host = &scene.pieces[hosts[pick(bits >> 16, hosts.len())] as usize];
            let rooms = &instance.part_type(host).usable_holes;
            let (room, area) = rooms[pick(bits >> 32, rooms.len())];
            if area < part_type.area || host.container == Piece::UNPLACED {
                return None;
            }
            let room =
                Bounds::around([room.min, room.max].map(|corner| instance.orientation(host).transform.apply(corner)));
            let play = room.size() - body.size();
            (host.container, host.position + room.centre() - body.centre(), Point::new(play.x.abs(), play.y.abs()))
        };
        let range = scene.range(orientation, container);
        if !instance.has_position(range) {
            return None;
        }
        Some((Patch::around(Piece { orientation, container, position: at }, size, range), range))
    }

    pub fn measure(&mut self, piece: &Piece, spot: &mut Spot) {
        spot.at = piece.position;
        spot.cost = self.scene.cost(piece, self.weights, self.views, &mut spot.hits);
    }

    /// As [`Self::measure`], where the `others` that it overlaps are known.
    #[inline(always)]
    pub fn measure_among(&mut self, piece: &Piece, others: impl Iterator<Item = usize>, spot: &mut Spot) {
        spot.at = piece.position;
        spot.cost = self.scene.cost_among(piece, others, self.weights, self.views, &mut spot.hits);
    }

    /// Walks downhill from `piece` by the exact test, landing exactly in contact at each step.
    pub fn descend(&mut self, piece: &Piece, spot: &mut Spot) {
        self.measure(piece, spot);
        let range = self.scene.range(piece.orientation, piece.container);
        for _ in 0..MOST_STEPS {
            let Some(first) = costliest(&spot.hits, None) else { return };
            let second = costliest(&spot.hits, Some(first.other));
            if !(self.step_out(piece, range, &first, spot)
                || second.is_some_and(|hit| self.step_out(piece, range, &hit, spot)))
            {
                return;
            }
        }
    }

    /// A short walk from a `spot` that is measured, which tries to leave only the costliest overlap.
    pub fn nudge(&mut self, piece: &Piece, spot: &mut Spot) {
        let range = self.scene.range(piece.orientation, piece.container);
        for _ in 0..QUICK_STEPS {
            if !costliest(&spot.hits, None).is_some_and(|hit| self.step_out(piece, range, &hit, spot)) {
                return;
            }
        }
    }

    /// Leaves one overlap; if that runs into a wall or another piece, slides to where both are just clear.
    fn step_out(&mut self, piece: &Piece, range: Bounds, hit: &Hit, spot: &mut Spot) -> bool {
        let clearance = 0.2 * self.scene.instance.tolerances.contact_depth;
        let out = hit.direction();
        let wanted = spot.at + out * (hit.depth + clearance);
        let mut at = clamped(wanted, range);
        if at.x != wanted.x && out.y.abs() > LEAST_SLOPE {
            at = clamped(Point::new(at.x, at.y + (wanted.x - at.x) * out.x / out.y), range);
        } else if at.y != wanted.y && out.x.abs() > LEAST_SLOPE {
            at = clamped(Point::new(at.x + (wanted.y - at.y) * out.y / out.x, at.y), range);
        }
        if self.try_place(Piece { position: at, ..*piece }, spot) {
            return true;
        }
        let Some(blocker) = costliest(self.trial, Some(hit.other)) else { return false };
        let slope = out.cross(blocker.direction());
        if slope.abs() <= LEAST_SLOPE {
            return false;
        }
        let at = clamped(at + out.left() * ((blocker.depth + clearance) / slope), range);
        self.try_place(Piece { position: at, ..*piece }, spot)
    }

    #[inline(always)]
    fn try_place(&mut self, probe: Piece, spot: &mut Spot) -> bool {
        let cost = self.scene.cost(&probe, self.weights, self.views, self.trial);
        let is_better = cost < spot.cost * PROGRESS;
        if is_better {
            (spot.at, spot.cost) = (probe.position, cost);
            std::mem::swap(&mut spot.hits, self.trial);
        }
        is_better
    }
}

#[inline(always)]
fn costliest(hits: &[Hit], except: Option<u32>) -> Option<Hit> {
    // Costs are positive, so their bits are in the same order, and whole numbers are compared without a jump.
    let (mut most, mut worst) = (-1, hits.len());
    for (index, hit) in hits.iter().enumerate() {
        let cost = select_unpredictable(Some(hit.other) == except, -1, hit.cost.to_bits() as i64);
        worst = select_unpredictable(cost > most, index, worst);
        most = most.max(cost);
    }
    hits.get(worst).copied()
}
