//! Pieces in containers, and the collisions that one more piece would have among them.

use wide::f32x4;

use super::cache::LocalCache;
use super::cost_accumulator::{CostAccumulator, OverlapPrice};
use super::neighbour_index::{NeighbourIndex, SlabMapping, SlabRange};
use super::sample_grid::{GridCosts, SampleGrid, clamped};
use crate::geometry::{Bounds, Point};
use crate::instance::{Arrangement, Container, Instance, LinkPhase, MatchLattice, Piece};

/// Even the slightest overlap costs as much as one this deep, as a share of the pieces' size, so that the search
/// prefers few overlaps to many shallow ones.
const FIXED_PRICE: f64 = 0.042;

/// About so many of the pieces of a link offer it their phase when an arrangement is loaded.
const PHASES_TRIED: usize = 6;

/// One overlap of the piece being evaluated.
#[derive(Clone, Copy)]
pub struct Collision {
    /// A piece, or one past the last for the forbidden region.
    pub other: u32,
    pub depth: f64,
    /// The minimum translation vector, of length `depth`.
    pub translation: Point,
    /// How bad it is, before and after the pair's collision weight.
    pub overlap: f64,
    pub cost: f64,
}

impl Collision {
    #[inline(always)]
    pub fn direction(&self) -> Point {
        self.translation * (1.0 / self.depth)
    }
}

/// What the hot path needs to know of a container.
struct ContainerGeometry {
    walls: Bounds,
    slabs: SlabMapping,
    /// The stock type and the origin of its forbidden region, if it has one.
    forbidden: Option<(u32, Point)>,
}

pub struct CollisionEngine<'a> {
    pub instance: &'a Instance<'a>,
    pub containers: Vec<Container>,
    geometries: Vec<ContainerGeometry>,
    pub pieces: Vec<Piece>,
    size_weights: Vec<f64>,
    per_length: f64,
    index: NeighbourIndex,
    /// For each container and link; and the pieces of each link. Both are kept only if the job has matches.
    pub(super) link_phases: Vec<Vec<LinkPhase>>,
    pub(super) linked: Vec<Vec<usize>>,
}

/// The product of size weights for the forbidden region, which counts as large as the piece, or as a typical one.
#[inline(always)]
pub(super) fn forbidden_sizes(size_weight: f64) -> f64 {
    size_weight * if size_weight > 1.0 { size_weight } else { 1.0 }
}

impl<'a> CollisionEngine<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let (containers, geometries, pieces, size_weights, index, link_phases, linked) = Default::default();
        let per_length = 1.0 / instance.typical_size;
        Self { instance, containers, geometries, pieces, size_weights, per_length, index, link_phases, linked }
    }

    /// Pieces are moved inside their container's walls and onto its pattern; one that has no position there becomes unplaced.
    pub fn load(&mut self, arrangement: Arrangement) {
        let instance = self.instance;
        (self.containers, self.pieces) = (arrangement.containers, arrangement.pieces);
        let walls = self.containers.iter().map(|&container| instance.walls(container));
        let (mappings, slab_counts) = NeighbourIndex::slice(walls, instance.typical_size);
        let geometry = |(&container, slabs): (&Container, SlabMapping)| {
            let region = instance.stock_type(container.stock_type).forbidden.as_ref();
            let forbidden = region.map(|region| (container.stock_type, region.origin));
            ContainerGeometry { walls: instance.walls(container), slabs, forbidden }
        };
        self.geometries = self.containers.iter().zip(mappings).map(geometry).collect();
        for piece in self.pieces.iter_mut().filter(|piece| piece.container != Piece::UNPLACED) {
            let inner_fit = instance.orientation(piece).inner_fit(self.geometries[piece.container as usize].walls);
            *piece = if instance.has_position(inner_fit) {
                Piece { position: clamped(piece.position, inner_fit), ..*piece }
            } else {
                Piece::unplaced(piece.orientation)
            };
        }
        if instance.has_matches {
            self.move_onto_pattern();
        }
        self.size_weights = self.pieces.iter().map(|piece| instance.orientation(piece).size_weight).collect();
        let slab_range = |piece: &Piece| {
            let geometry = self.geometries.get(piece.container as usize)?;
            Some(geometry.slabs.range(instance.orientation(piece).collision_bounds, piece.position))
        };
        self.index.reset(slab_counts, self.pieces.iter().map(slab_range));
    }

    fn move_onto_pattern(&mut self) {
        self.take_link_phases(&self.pieces.clone());
        self.linked = vec![Vec::new(); self.instance.links.len()];
        for (index, piece) in self.pieces.iter().enumerate() {
            self.instance.link_of(piece).into_iter().for_each(|link| self.linked[link].push(index));
        }
        for link in 0..self.linked.len() {
            for member in (0..self.linked[link].len()).step_by(self.linked[link].len() / PHASES_TRIED + 1) {
                self.try_phase_of(self.pieces[self.linked[link][member]], link);
            }
        }
        for index in 0..self.pieces.len() {
            let piece = self.pieces[index];
            if piece.container != Piece::UNPLACED {
                self.pieces[index] = self.nearest_position(piece).unwrap_or(Piece::unplaced(piece.orientation));
            }
        }
    }

    /// A shorter strip or a swap leaves the pieces of a link out of step. The phase that moves them least is kept.
    fn try_phase_of(&mut self, member: Piece, link: usize) {
        let container = member.container as usize;
        let phase = self.link_phases.get(container).and_then(|phases| phases.get(link));
        let Some(&former) = phase.filter(|phase| !phase.is_fixed) else { return };
        let mut distances = [0.0; 2];
        let own = LinkPhase { origin: member.position + self.instance.match_offset(&member), ..former };
        for (distance, phase) in distances.iter_mut().zip([former, own]) {
            self.link_phases[container][link] = phase;
            for piece in self.linked[link].iter().map(|&index| self.pieces[index]) {
                if piece.container == member.container {
                    let nearest = self.nearest_position(piece);
                    *distance += nearest.map_or(f64::INFINITY, |nearest| (nearest.position - piece.position).length());
                }
            }
        }
        if distances[0] <= distances[1] {
            self.link_phases[container][link] = former;
        }
    }

    /// Gives each link in each container the phase that it has among `pieces`.
    pub fn take_link_phases(&mut self, pieces: &[Piece]) {
        self.link_phases.clear();
        for (number, container) in (0..).zip(&self.containers) {
            let mut own = pieces.iter().filter(|piece| piece.container == number);
            self.link_phases.push(self.instance.link_phases(container.stock_type, &mut own));
        }
    }

    /// The positions that the pattern leaves a piece in its container; absent if it leaves all.
    #[inline(always)]
    pub fn match_lattice(&self, piece: &Piece) -> Option<MatchLattice> {
        let phases = self.link_phases.get(piece.container as usize)?;
        self.instance.match_lattice(piece.orientation, self.containers[piece.container as usize].stock_type, phases)
    }

    /// The piece at its nearest position within its container's walls and on its pattern, if it has any.
    pub fn nearest_position(&self, piece: Piece) -> Option<Piece> {
        let inner_fit = self.inner_fit(piece.orientation, piece.container);
        let position = match self.match_lattice(&piece) {
            Some(lattice) => lattice.nearest(piece.position, lattice.within(inner_fit)?),
            None => clamped(piece.position, inner_fit),
        };
        self.instance.has_position(inner_fit).then_some(Piece { position, ..piece })
    }

    /// Hides a piece from queries until it is placed again.
    pub fn lift(&mut self, index: usize) {
        self.index.hide(index);
    }

    pub fn place(&mut self, index: usize, piece: Piece) {
        self.pieces[index] = piece;
        self.index.show(index, self.slab_range(&piece));
    }

    /// The pieces with holes that another part may fit.
    pub fn pieces_with_holes(&self) -> impl Iterator<Item = u32> + '_ {
        let has_holes = |index: &u32| !self.instance.part_type(&self.pieces[*index as usize]).usable_holes.is_empty();
        (0..self.pieces.len() as u32).filter(has_holes)
    }

    #[inline(always)]
    fn slab_range(&self, piece: &Piece) -> SlabRange {
        let bounds = self.instance.orientation(piece).collision_bounds;
        self.geometries[piece.container as usize].slabs.range(bounds, piece.position)
    }

    /// Visits at least every piece whose box meets that of `piece`.
    #[inline(always)]
    pub(super) fn for_each_neighbour(&self, piece: &Piece, visit: impl FnMut(usize)) {
        self.index.for_each(self.slab_range(piece), visit);
    }

    #[inline(always)]
    pub fn inner_fit(&self, orientation: u32, container: u32) -> Bounds {
        self.instance.orientations[orientation as usize].inner_fit(self.geometries[container as usize].walls)
    }

    /// About what each position of a grid would cost, in 255ths of `limit`, from the quantised maps.
    #[inline(always)]
    pub fn estimate(&self, grid: &SampleGrid, weights: &[f32], limit: f32, cache: &mut LocalCache) -> GridCosts {
        let SampleGrid { first, pitch } = *grid;
        let (orientation, geometry) = (self.instance.orientation(&first), &self.geometries[first.container as usize]);
        let (size_weight, per_length, per_cost) = (orientation.size_weight, self.per_length as f32, 255.0 / limit);
        let terms = move |origin: Point, sizes: f64, weight: f32| {
            let (from, sizes) = (first.position - origin, sizes as f32);
            let factor = sizes * weight * per_cost;
            let price = OverlapPrice { fixed: FIXED_PRICE as f32 * sizes * factor, per_depth: per_length * factor };
            (f32x4::new([from.x as f32, from.y as f32, pitch.x as f32, pitch.y as f32]), price)
        };
        let swept = Bounds { max: orientation.collision_bounds.max + grid.size(), ..orientation.collision_bounds };
        CostAccumulator::sum(
            #[inline(always)]
            move |accumulator| {
                if let Some((stock_type, origin)) = geometry.forbidden {
                    let (positions, price) = terms(origin, forbidden_sizes(size_weight), weights[self.pieces.len()]);
                    let maps = cache.forbidden(first.orientation, stock_type);
                    accumulator.add(&maps.quantised, maps.mapping, positions, price);
                }
                self.index.for_each(
                    geometry.slabs.range(swept, first.position),
                    #[inline(always)]
                    |index| {
                        let other = &self.pieces[index];
                        let maps = cache.pair(first.orientation, other.orientation);
                        let sizes = size_weight * self.size_weights[index];
                        let (positions, price) = terms(other.position, sizes, weights[index]);
                        accumulator.add(&maps.quantised, maps.mapping, positions, price);
                    },
                );
            },
        )
    }

    /// The cost of lying right on top of a few others, before any weight has grown.
    #[inline(always)]
    pub fn full_overlap_cost(&self, orientation: u32) -> f32 {
        let size_weight = self.instance.orientations[orientation as usize].size_weight;
        (3.0 * size_weight * size_weight * size_weight * if size_weight > 1.0 { size_weight } else { 1.0 }) as f32
    }

    #[inline(always)]
    pub(super) fn share_of_full(&self, piece: &Piece, cost: f64) -> f64 {
        cost / f64::from(self.full_overlap_cost(piece.orientation))
    }

    /// What `piece` would cost. Its collisions are left in `found`.
    pub fn cost(&self, piece: &Piece, weights: &[f32], cache: &mut LocalCache, found: &mut Vec<Collision>) -> f64 {
        found.clear();
        let mut sum = self.test_forbidden(piece, weights, cache, found);
        let size_weight = self.instance.orientation(piece).size_weight;
        self.for_each_neighbour(piece, |index| sum += self.test_pair(piece, size_weight, index, weights, cache, found));
        sum
    }

    /// As [`Self::cost`], for a piece that is known to overlap no pieces but `others`.
    #[inline(always)]
    pub fn cost_among(
        &self,
        piece: &Piece,
        others: impl Iterator<Item = usize>,
        weights: &[f32],
        cache: &mut LocalCache,
        found: &mut Vec<Collision>,
    ) -> f64 {
        found.clear();
        let forbidden = self.test_forbidden(piece, weights, cache, found);
        let size_weight = self.instance.orientation(piece).size_weight;
        others.fold(forbidden, |sum, index| sum + self.test_pair(piece, size_weight, index, weights, cache, found))
    }

    #[inline(always)]
    fn test_forbidden(
        &self,
        piece: &Piece,
        weights: &[f32],
        cache: &mut LocalCache,
        found: &mut Vec<Collision>,
    ) -> f64 {
        let Some((stock_type, origin)) = self.geometries[piece.container as usize].forbidden else { return 0.0 };
        let map = &cache.forbidden(piece.orientation, stock_type).penetration;
        let penetration = map.penetration(piece.position - origin, self.instance.tolerances.contact_depth);
        let sizes = forbidden_sizes(self.instance.orientation(piece).size_weight);
        penetration.map_or(0.0, |penetration| self.record(self.pieces.len(), penetration, sizes, weights, found))
    }

    #[inline(always)]
    fn test_pair(
        &self,
        piece: &Piece,
        size_weight: f64,
        index: usize,
        weights: &[f32],
        cache: &mut LocalCache,
        found: &mut Vec<Collision>,
    ) -> f64 {
        let (other, contact_depth) = (&self.pieces[index], self.instance.tolerances.contact_depth);
        let maps = cache.pair(piece.orientation, other.orientation);
        let penetration = maps.penetration.penetration(maps.to_map(piece.position - other.position), contact_depth);
        let Some((depth, vector)) = penetration else { return 0.0 };
        self.record(index, (depth, maps.to_sheet(vector)), size_weight * self.size_weights[index], weights, found)
    }

    /// The measure of overlap for a penetration depth and the product of two size weights.
    #[inline(always)]
    pub(super) fn overlap(&self, depth: f64, sizes: f64) -> f64 {
        (depth * self.per_length + FIXED_PRICE * sizes) * sizes
    }

    /// Adds a collision to `found`, and returns its cost.
    #[inline(always)]
    fn record(
        &self,
        other: usize,
        measured: (f64, Point),
        sizes: f64,
        weights: &[f32],
        found: &mut Vec<Collision>,
    ) -> f64 {
        let (depth, translation) = measured;
        let overlap = self.overlap(depth, sizes);
        let cost = f64::from(weights[other]) * overlap;
        found.push(Collision { other: other as u32, depth, translation, overlap, cost });
        cost
    }
}
