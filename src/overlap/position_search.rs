//! Finds a cheaper position for one piece: sampling on the quantised maps, then descent on the penetration maps.
//!
//! Where sparrow refines a sample by coordinate descent, this follows minimum translation vectors, so that each step
//! ends exactly in contact. A piece that is matched to a pattern samples and steps only on its lattice.

use std::hint::select_unpredictable;

use rand::Rng;

use super::cache::LocalCache;
use super::collision_engine::{Collision, CollisionEngine};
use super::sample_grid::{SampleGrid, clamped};
use crate::geometry::{Bounds, Point};
use crate::instance::{MatchLattice, Piece};
use crate::search::Random;

/// The sides of a grid, in those of the piece: near where it is, and anywhere.
const NEARBY_SPREAD: f64 = 0.75;
const FAR_SPREAD: Point = Point::new(3.5, 1.75);

/// Steps in a full descent, and in a move of the separator, where more gain less than they cost.
const MOST_STEPS: u32 = 8;
const QUICK_STEPS: u32 = 2;

/// A step must lower the cost by this factor to be taken.
pub(super) const PROGRESS: f64 = 0.9999;

/// A step goes this share of the contact depth too far, so that rounding cannot leave the collision in place.
pub(super) const CLEARANCE: f64 = 0.2;

/// Sliding along an edge towards something nearly parallel to it would go too far.
const LEAST_SLOPE: f64 = 0.05;

/// A position, with the collisions that the piece would have there.
#[derive(Default)]
pub struct EvaluatedPosition {
    pub position: Point,
    pub cost: f64,
    pub collisions: Vec<Collision>,
}

/// How many sample grids to try, by where they are drawn from.
#[derive(Clone, Copy)]
pub struct SamplingPlan {
    pub anywhere: u32,
    pub nearby: u32,
    pub in_holes: u32,
}

impl SamplingPlan {
    pub fn count(self) -> u32 {
        self.nearby + self.anywhere + self.in_holes
    }
}

pub struct PositionSearch<'a, 'b> {
    pub engine: &'a CollisionEngine<'a>,
    pub weights: &'a [f32],
    pub cache: &'a mut LocalCache<'b>,
    /// A buffer for the collisions of a trial step.
    pub trial: &'a mut Vec<Collision>,
}

/// One of `count` things, by the 16 lowest of `bits`.
#[inline(always)]
fn pick(bits: u64, count: usize) -> usize {
    (((bits & 0xffff) * count as u64) >> 16) as usize
}

impl PositionSearch<'_, '_> {
    /// The most promising of some random positions for `piece`, if its estimate is below `limit`.
    /// `with_holes` are the pieces with holes.
    pub fn sample(
        &mut self,
        piece: &Piece,
        plan: SamplingPlan,
        limit: f32,
        with_holes: &[u32],
        random: &mut Random,
    ) -> Option<Piece> {
        let (mut least, mut best) = (limit, None);
        for sample in 0..plan.count() {
            let Some((grid, inner_fit)) = self.draw(piece, plan, sample, with_holes, random) else { continue };
            if let Some((cost, position)) = self.cheapest(&grid, inner_fit, least) {
                (least, best) = (cost, Some(position));
            }
        }
        best
    }

    /// [`Self::sample`], and a short descent from there, which ends at `found`.
    #[inline(always)]
    pub fn refined_sample(
        &mut self,
        piece: &Piece,
        plan: SamplingPlan,
        limit: f64,
        with_holes: &[u32],
        found: &mut EvaluatedPosition,
        random: &mut Random,
    ) -> Option<Piece> {
        let sample = self.sample(piece, plan, limit as f32, with_holes, random)?;
        self.evaluate(&sample, found);
        self.descend_briefly(&sample, found);
        Some(sample)
    }

    /// The best position of a grid and its estimate, if that is below `limit`.
    #[inline(always)]
    pub fn cheapest(&mut self, grid: &SampleGrid, inner_fit: Bounds, limit: f32) -> Option<(f32, Piece)> {
        // Costs are counted in shares of the limit, so a high one would blur them.
        let scale = limit.min(self.engine.full_overlap_cost(grid.first.orientation)).max(f32::MIN_POSITIVE.sqrt());
        let lattice = self.engine.match_lattice(&grid.first);
        let (grid, inner_fit) = match &lattice {
            Some(lattice) => grid.on_lattice(lattice, inner_fit)?,
            None => (*grid, inner_fit),
        };
        let mut costs = self.engine.estimate(&grid, self.weights, scale, self.cache);
        if lattice.is_some() {
            grid.bar_outside(&mut costs, inner_fit);
        }
        let (cost, position) = grid.cheapest(&costs, inner_fit);
        let cost = f32::from(cost) / 255.0 * scale;
        (cost < limit).then_some((cost, position))
    }

    /// The grid number `sample` of a plan, and its inner-fit rectangle; none if the orientation drawn does not fit.
    #[inline(always)]
    pub fn draw(
        &self,
        piece: &Piece,
        plan: SamplingPlan,
        sample: u32,
        with_holes: &[u32],
        random: &mut Random,
    ) -> Option<(SampleGrid, Bounds)> {
        let (engine, instance) = (self.engine, self.engine.instance);
        let (own, part_type) = (instance.orientation(piece), instance.part_type(piece));
        // One draw gives four numbers of 16 bits: the orientation, the container or host, and x and y.
        let bits = random.next_u64();
        let orientation = part_type.orientations[pick(bits, part_type.orientations.len())];
        let centred = |shift: u32| f64::from((bits >> shift) as u16) / 65536.0 - 0.5;
        let scatter = |size: Point| Point::new(size.x * centred(32), size.y * centred(48));
        let bounds = instance.orientations[orientation as usize].bounds;
        let (container, at, size) = if sample < plan.nearby {
            let size = own.bounds.size() * NEARBY_SPREAD;
            (piece.container, piece.position + own.bounds.centre() - bounds.centre() + scatter(size) * 0.25, size)
        } else if sample < plan.nearby + plan.anywhere {
            let container = pick(bits >> 16, engine.containers.len()) as u32;
            let inner_fit = engine.inner_fit(orientation, container);
            let size = Point::new(bounds.size().x * FAR_SPREAD.x, bounds.size().y * FAR_SPREAD.y);
            (container, inner_fit.centre() + scatter(inner_fit.size()), size)
        } else {
            let host = &engine.pieces[with_holes[pick(bits >> 16, with_holes.len())] as usize];
            let holes = &instance.part_type(host).usable_holes;
            let (hole, area) = holes[pick(bits >> 32, holes.len())];
            if area < part_type.area || host.container == Piece::UNPLACED {
                return None;
            }
            let turn = instance.orientation(host).transform;
            let hole = Bounds::around([hole.min, hole.max].map(|corner| turn.apply(corner)));
            let play = hole.size() - bounds.size();
            (host.container, host.position + hole.centre() - bounds.centre(), Point::new(play.x.abs(), play.y.abs()))
        };
        let inner_fit = engine.inner_fit(orientation, container);
        if !instance.has_position(inner_fit) {
            return None;
        }
        Some((SampleGrid::around(Piece { orientation, container, position: at }, size, inner_fit), inner_fit))
    }

    pub fn evaluate(&mut self, piece: &Piece, current: &mut EvaluatedPosition) {
        current.position = piece.position;
        current.cost = self.engine.cost(piece, self.weights, self.cache, &mut current.collisions);
    }

    /// As [`Self::evaluate`], where the `others` that it overlaps are known.
    #[inline(always)]
    pub fn evaluate_among(
        &mut self,
        piece: &Piece,
        others: impl Iterator<Item = usize>,
        current: &mut EvaluatedPosition,
    ) {
        current.position = piece.position;
        current.cost = self.engine.cost_among(piece, others, self.weights, self.cache, &mut current.collisions);
    }

    /// Evaluates `piece`, and descends from there by resolving one of its two costliest collisions at each step.
    pub fn descend(&mut self, piece: &Piece, current: &mut EvaluatedPosition) {
        self.evaluate(piece, current);
        let inner_fit = self.engine.inner_fit(piece.orientation, piece.container);
        for _ in 0..MOST_STEPS {
            let Some(first) = costliest(&current.collisions, None) else { return };
            let second = costliest(&current.collisions, Some(first.other));
            let mut resolve = |collision: Collision| self.resolve(piece, inner_fit, &collision, current);
            if !(resolve(first) || second.is_some_and(resolve)) {
                return;
            }
        }
    }

    /// A short descent from a position that is evaluated, which tries only the costliest collision.
    pub fn descend_briefly(&mut self, piece: &Piece, current: &mut EvaluatedPosition) {
        let inner_fit = self.engine.inner_fit(piece.orientation, piece.container);
        for _ in 0..QUICK_STEPS {
            let Some(collision) = costliest(&current.collisions, None) else { return };
            if !self.resolve(piece, inner_fit, &collision, current) {
                return;
            }
        }
    }

    /// Moves out of one collision; if that runs into a wall or another piece, slides to where both are just clear.
    fn resolve(
        &mut self,
        piece: &Piece,
        inner_fit: Bounds,
        collision: &Collision,
        current: &mut EvaluatedPosition,
    ) -> bool {
        let clearance = CLEARANCE * self.engine.instance.tolerances.contact_depth;
        let out = collision.direction();
        if let Some(lattice) = self.engine.match_lattice(piece) {
            return self.resolve_on_lattice(piece, &lattice, out, collision.depth + clearance, current);
        }
        let wanted = current.position + out * (collision.depth + clearance);
        let mut at = clamped(wanted, inner_fit);
        if at.x != wanted.x && out.y.abs() > LEAST_SLOPE {
            at = clamped(Point::new(at.x, at.y + (wanted.x - at.x) * out.x / out.y), inner_fit);
        } else if at.y != wanted.y && out.x.abs() > LEAST_SLOPE {
            at = clamped(Point::new(at.x + (wanted.y - at.y) * out.y / out.x, at.y), inner_fit);
        }
        if self.try_position(Piece { position: at, ..*piece }, current) {
            return true;
        }
        let Some(blocker) = costliest(self.trial, Some(collision.other)) else { return false };
        let slope = out.cross(blocker.direction());
        if slope.abs() <= LEAST_SLOPE {
            return false;
        }
        let at = clamped(at + out.left() * ((blocker.depth + clearance) / slope), inner_fit);
        self.try_position(Piece { position: at, ..*piece }, current)
    }

    /// Goes `depth` in the direction `out` by a step along one axis, which a repeat makes whole. The shorter comes first.
    #[inline(never)]
    fn resolve_on_lattice(
        &mut self,
        piece: &Piece,
        lattice: &MatchLattice,
        out: Point,
        depth: f64,
        current: &mut EvaluatedPosition,
    ) -> bool {
        let Some(within) = lattice.within(self.engine.inner_fit(piece.orientation, piece.container)) else {
            return false;
        };
        let along = |slope: f64| if slope.abs() > LEAST_SLOPE { depth / slope } else { 0.0 };
        let Point { x, y } = lattice.whole_step(Point::new(along(out.x), along(out.y)));
        let mut steps = [Point::new(x, 0.0), Point::new(0.0, y)];
        if y.abs() < x.abs() {
            steps.reverse();
        }
        steps.into_iter().filter(|step| *step != Point::default()).any(|step| {
            self.try_position(Piece { position: lattice.nearest(current.position + step, within), ..*piece }, current)
        })
    }

    #[inline(always)]
    fn try_position(&mut self, piece: Piece, current: &mut EvaluatedPosition) -> bool {
        let cost = self.engine.cost(&piece, self.weights, self.cache, self.trial);
        let is_better = cost < current.cost * PROGRESS;
        if is_better {
            (current.position, current.cost) = (piece.position, cost);
            std::mem::swap(&mut current.collisions, self.trial);
        }
        is_better
    }
}

#[inline(always)]
fn costliest(collisions: &[Collision], except: Option<u32>) -> Option<Collision> {
    // Costs are positive, so their bits are in the same order, and whole numbers are compared without a jump.
    let (mut most, mut worst) = (-1, collisions.len());
    for (index, collision) in collisions.iter().enumerate() {
        let cost = select_unpredictable(Some(collision.other) == except, -1, collision.cost.to_bits() as i64);
        worst = select_unpredictable(cost > most, index, worst);
        most = most.max(cost);
    }
    collisions.get(worst).copied()
}
