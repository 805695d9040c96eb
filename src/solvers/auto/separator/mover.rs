//! One move: finding a cheaper place for one piece.

use rand::Rng;
use wide::f32x8;

use super::scene::{Cluster, Hit, Scene, clamped};
use crate::geometry::{Bounds, Point};
use crate::solvers::auto::Random;
use crate::solvers::auto::fields::Views;
use crate::solvers::plan::Piece;

/// Nearby samples spread over this share of the piece's size.
const NEARBY_SPREAD: f64 = 0.5;

const MOST_STEPS: u32 = 8;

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

/// How many clusters of eight places to try, by where they are drawn from.
#[derive(Clone, Copy)]
pub struct Samples {
    pub anywhere: u32,
    pub nearby: u32,
    pub in_holes: u32,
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

/// Eight places spread evenly over a box of `size`. Those beyond the `range` are put against its walls.
#[inline(always)]
pub fn cluster(centre: Piece, size: Point, range: Bounds, bits: u64) -> Cluster {
    // A lattice with one place in each of eight columns and rows, shifted at random and wrapped around.
    const COLUMNS: f32x8 = f32x8::new([0.0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875]);
    const ROWS: f32x8 = f32x8::new([0.0, 0.375, 0.75, 0.125, 0.5, 0.875, 0.25, 0.625]);
    let within = |offset: Point| clamped(centre.at + offset, range) - centre.at;
    let spread = Bounds { min: within(size * -0.5), max: within(size * 0.5) };
    let offsets = |lattice: f32x8, shift: u16, size: f64, least: f64, most: f64| {
        let shares = lattice + (f32::from(shift) / 65536.0 - 0.5);
        let shares = shares - (f32x8::ONE & shares.simd_gt(f32x8::HALF));
        (shares * size as f32).fast_min(f32x8::splat(most as f32)).fast_max(f32x8::splat(least as f32))
    };
    let x = offsets(COLUMNS, bits as u16, size.x, spread.min.x, spread.max.x);
    Cluster { centre, x, y: offsets(ROWS, (bits >> 16) as u16, size.y, spread.min.y, spread.max.y), spread }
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
            let Some((cluster, range)) = self.draw(piece, samples, sample, hosts, random) else { continue };
            if let Some((cost, place)) = self.cheapest(&cluster, range, least) {
                (least, best) = (cost, Some(place));
            }
        }
        best
    }

    /// The best place of a cluster by the rough test, if one costs less than `limit`.
    #[inline(always)]
    pub fn cheapest(&mut self, cluster: &Cluster, range: Bounds, limit: f32) -> Option<(f32, Piece)> {
        let costs = self.scene.rough_costs(cluster, self.weights, limit, self.views);
        costs.simd_lt(f32x8::splat(limit)).any().then(|| {
            let costs = costs.to_array();
            let lane = (1..8).fold(0, |best, lane| if costs[lane] < costs[best] { lane } else { best });
            (costs[lane], cluster.place(lane, range))
        })
    }

    /// The cluster number `sample` of a move, and the range of its pose; none if the pose has no room there.
    #[inline(always)]
    pub fn draw(
        &self,
        piece: &Piece,
        samples: Samples,
        sample: u32,
        hosts: &[u32],
        random: &mut Random,
    ) -> Option<(Cluster, Bounds)> {
        let (scene, catalogue) = (self.scene, self.scene.catalogue);
        let (own, kind) = (catalogue.pose(piece), catalogue.kind(piece));
        let bits = random.next_u64();
        let pose = kind.poses[pick(bits, kind.poses.len())];
        let centred = |shift: u32| f64::from((bits >> shift) as u16) / 65536.0 - 0.5;
        let scatter = |size: Point| Point::new(size.x * centred(32), size.y * centred(48));
        let body = catalogue.poses[pose as usize].body;
        let (board, at, size) = if sample < samples.nearby {
            (piece.board, piece.at + own.body.centre() - body.centre(), own.body.size() * NEARBY_SPREAD)
        } else if sample < samples.nearby + samples.anywhere {
            let board = pick(bits >> 16, scene.sites.len()) as u32;
            let range = scene.range(pose, board);
            (board, range.centre() + scatter(range.size()), body.size())
        } else {
            let host = &scene.pieces[hosts[pick(bits >> 16, hosts.len())] as usize];
            let rooms = &catalogue.kind(host).rooms;
            let (room, area) = rooms[pick(bits >> 32, rooms.len())];
            if area < kind.area || host.board == Piece::NOWHERE {
                return None;
            }
            let room = Bounds::around([room.min, room.max].map(|corner| catalogue.pose(host).transform.apply(corner)));
            let play = room.size() - body.size();
            (host.board, host.at + room.centre() - body.centre(), Point::new(play.x.abs(), play.y.abs()))
        };
        let range = scene.range(pose, board);
        if !catalogue.admits(range) {
            return None;
        }
        Some((cluster(Piece { pose, board, at }, size, range, random.next_u64()), range))
    }

    pub fn measure(&mut self, piece: &Piece, spot: &mut Spot) {
        spot.at = piece.at;
        spot.cost = self.scene.cost(piece, self.weights, f64::INFINITY, self.views, &mut spot.hits);
    }

    /// Walks downhill from `piece` by the exact test, landing exactly in contact at each step.
    pub fn descend(&mut self, piece: &Piece, spot: &mut Spot) {
        self.measure(piece, spot);
        let range = self.scene.range(piece.pose, piece.board);
        for _ in 0..MOST_STEPS {
            let [first, second] = two_costliest(&spot.hits);
            let Some(first) = first else { return };
            if !(self.step_out(piece, range, &first, spot)
                || second.is_some_and(|hit| self.step_out(piece, range, &hit, spot)))
            {
                return;
            }
        }
    }

    /// Leaves one overlap; if that runs into a wall or another piece, slides to where both are just clear.
    fn step_out(&mut self, piece: &Piece, range: Bounds, hit: &Hit, spot: &mut Spot) -> bool {
        let clearance = 0.2 * self.scene.catalogue.precision.touch;
        let out = hit.direction;
        let wanted = spot.at + out * (hit.depth + clearance);
        let mut at = clamped(wanted, range);
        if at.x != wanted.x && out.y.abs() > LEAST_SLOPE {
            at = clamped(Point::new(at.x, at.y + (wanted.x - at.x) * out.x / out.y), range);
        } else if at.y != wanted.y && out.x.abs() > LEAST_SLOPE {
            at = clamped(Point::new(at.x + (wanted.y - at.y) * out.y / out.x, at.y), range);
        }
        if self.try_place(Piece { at, ..*piece }, f64::INFINITY, spot) {
            return true;
        }
        let others = self.trial.iter().filter(|other| other.other != hit.other);
        let Some(blocker) = others.reduce(|worst, other| if other.cost > worst.cost { other } else { worst }) else {
            return false;
        };
        let slope = out.cross(blocker.direction);
        if slope.abs() <= LEAST_SLOPE {
            return false;
        }
        let at = clamped(at + out.left() * ((blocker.depth + clearance) / slope), range);
        self.try_place(Piece { at, ..*piece }, spot.cost, spot)
    }

    #[inline(always)]
    fn try_place(&mut self, probe: Piece, limit: f64, spot: &mut Spot) -> bool {
        let cost = self.scene.cost(&probe, self.weights, limit, self.views, self.trial);
        let is_better = cost < spot.cost * PROGRESS;
        if is_better {
            (spot.at, spot.cost) = (probe.at, cost);
            std::mem::swap(&mut spot.hits, self.trial);
        }
        is_better
    }
}

fn two_costliest(hits: &[Hit]) -> [Option<Hit>; 2] {
    let mut two: [Option<&Hit>; 2] = [None, None];
    for hit in hits {
        if two[0].is_none_or(|first| hit.cost > first.cost) {
            two = [Some(hit), two[0]];
        } else if two[1].is_none_or(|second| hit.cost > second.cost) {
            two[1] = Some(hit);
        }
    }
    two.map(Option::<&Hit>::copied)
}
