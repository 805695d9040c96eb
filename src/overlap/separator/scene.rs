//! Pieces on containers, and what it would cost to put one more among them.

use wide::{f32x4, f64x2};

use super::neighbours::{Neighbours, Slicing, Span};
use super::patch::Patch;
use crate::geometry::{Bounds, Point};
use crate::instance::{Arrangement, Container, Instance, Piece};
use crate::overlap::cache::Views;
use crate::overlap::quantised_map::{CostAccumulator, PatchCosts, Price};

/// Even the slightest overlap costs as much as one this deep, as a share of the pieces' size, so that the search
/// prefers few overlaps to many shallow ones.
const ENTRY_PRICE: f64 = 0.05;

/// One overlap of the piece in hand.
#[derive(Clone, Copy)]
pub struct Hit {
    /// A piece, or one past the last for the ground.
    pub other: u32,
    pub depth: f64,
    /// The way out, as long as the depth.
    pub way: Point,
    /// How bad it is, before and after the pair's weight.
    pub overlap: f64,
    pub cost: f64,
}

impl Hit {
    #[inline(always)]
    pub fn direction(&self) -> Point {
        self.way * (1.0 / self.depth)
    }
}

/// What the hot path needs to know of a container.
pub struct Site {
    pub walls: Bounds,
    slicing: Slicing,
    /// The stock type and the origin of its ground, if that is uneven.
    ground: Option<(u32, Point)>,
}

pub struct Scene<'a> {
    pub instance: &'a Instance<'a>,
    pub containers: Vec<Container>,
    pub sites: Vec<Site>,
    pub pieces: Vec<Piece>,
    hefts: Vec<f64>,
    per_length: f64,
    neighbours: Neighbours,
}

/// `at` moved into `range`.
#[inline(always)]
pub fn clamped(at: Point, range: Bounds) -> Point {
    f64x2::from(at).fast_min(range.max.into()).fast_max(range.min.into()).into()
}

impl<'a> Scene<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self {
            instance,
            containers: Vec::new(),
            sites: Vec::new(),
            pieces: Vec::new(),
            hefts: Vec::new(),
            per_length: 1.0 / instance.typical_size,
            neighbours: Neighbours::default(),
        }
    }

    /// Pieces are moved inside their container's walls; one that is too large for them loses its place.
    pub fn load(&mut self, arrangement: Arrangement) {
        let instance = self.instance;
        (self.containers, self.pieces) = (arrangement.containers, arrangement.pieces);
        let walls = |container: &Container| {
            let whole = instance.stock_types[container.stock_type as usize].walls;
            Bounds { min: whole.min, max: Point::new(container.end, whole.max.y) }
        };
        let (slicings, slab_counts) = Neighbours::slice(self.containers.iter().map(walls), instance.typical_size);
        let site = |(container, slicing): (&Container, Slicing)| {
            let ground = instance.stock_types[container.stock_type as usize].forbidden.as_ref();
            Site {
                walls: walls(container),
                slicing,
                ground: ground.map(|ground| (container.stock_type, ground.origin)),
            }
        };
        self.sites = self.containers.iter().zip(slicings).map(site).collect();
        for piece in self.pieces.iter_mut().filter(|piece| piece.container != Piece::UNPLACED) {
            let range = instance.orientation(piece).inner_fit(self.sites[piece.container as usize].walls);
            *piece = if instance.has_position(range) {
                Piece { position: clamped(piece.position, range), ..*piece }
            } else {
                Piece::unplaced(piece.orientation)
            };
        }
        self.hefts = self.pieces.iter().map(|piece| instance.orientation(piece).size_weight).collect();
        let span = |piece: &Piece| {
            self.sites
                .get(piece.container as usize)
                .map(|site| site.slicing.span(instance.orientation(piece).collision_bounds, piece.position))
        };
        self.neighbours.reset(slab_counts, self.pieces.iter().map(span));
    }

    pub fn pick_up(&mut self, index: usize) {
        self.neighbours.hide(index);
    }

    pub fn put_down(&mut self, index: usize, piece: Piece) {
        self.pieces[index] = piece;
        self.neighbours.show(index, self.span(&piece));
    }

    #[inline(always)]
    fn span(&self, piece: &Piece) -> Span {
        self.sites[piece.container as usize]
            .slicing
            .span(self.instance.orientation(piece).collision_bounds, piece.position)
    }

    #[inline(always)]
    pub fn range(&self, orientation: u32, container: u32) -> Bounds {
        self.instance.orientations[orientation as usize].inner_fit(self.sites[container as usize].walls)
    }

    /// The ground weighs like a piece as large as the one in hand, or a typical one if that is larger.
    #[inline(always)]
    fn ground_size_weight(size_weight: f64) -> f64 {
        if size_weight > 1.0 { size_weight } else { 1.0 }
    }

    /// About what each place of a patch would cost, in 255ths of `limit`.
    #[inline(always)]
    pub fn rough_costs(&self, patch: &Patch, weights: &[f32], limit: f32, views: &mut Views) -> PatchCosts {
        let Patch { first, pitch } = *patch;
        let (orientation, site) = (self.instance.orientation(&first), &self.sites[first.container as usize]);
        let (size_weight, per_length) = (orientation.size_weight, self.per_length as f32);
        let per_cost = 255.0 / limit;
        let terms = move |origin: Point, other_size_weight: f64, weight: f32| {
            let (from, hefts) = (first.position - origin, (size_weight * other_size_weight) as f32);
            let factor = hefts * weight * per_cost;
            let price = Price { entry: ENTRY_PRICE as f32 * hefts * factor, per_depth: per_length * factor };
            (f32x4::new([from.x as f32, from.y as f32, pitch.x as f32, pitch.y as f32]), price)
        };
        let reach =
            Bounds { min: orientation.collision_bounds.min, max: orientation.collision_bounds.max + patch.size() };
        CostAccumulator::sum(
            #[inline(always)]
            move |tally| {
                if let Some((stock_type, origin)) = site.ground {
                    let (places, price) =
                        terms(origin, Self::ground_size_weight(size_weight), weights[self.pieces.len()]);
                    let view = views.ground_view(first.orientation, stock_type);
                    tally.add(&view.relief, view.aim, places, price);
                }
                self.neighbours.each(
                    site.slicing.span(reach, first.position),
                    #[inline(always)]
                    |index| {
                        let other = &self.pieces[index];
                        let view = views.pair(first.orientation, other.orientation);
                        let (places, price) = terms(other.position, self.hefts[index], weights[index]);
                        tally.add(&view.relief, view.aim, places, price);
                    },
                );
            },
        )
    }

    /// The cost of lying right on top of a few others, before any weight has grown.
    #[inline(always)]
    pub fn buried_cost(&self, orientation: u32) -> f32 {
        let size_weight = self.instance.orientations[orientation as usize].size_weight;
        (3.0 * size_weight * size_weight * size_weight * Self::ground_size_weight(size_weight)) as f32
    }

    /// What `probe` would cost, with its overlaps in `hits`.
    pub fn cost(&self, probe: &Piece, weights: &[f32], views: &mut Views, hits: &mut Vec<Hit>) -> f64 {
        hits.clear();
        let mut sum = self.meet_ground(probe, weights, views, hits);
        let size_weight = self.instance.orientation(probe).size_weight;
        self.neighbours
            .each(self.span(probe), |index| sum += self.meet(probe, size_weight, index, weights, views, hits));
        sum
    }

    /// As [`Self::cost`], for a piece that is known to overlap no pieces but `others`.
    #[inline(always)]
    pub fn cost_among(
        &self,
        probe: &Piece,
        others: impl Iterator<Item = usize>,
        weights: &[f32],
        views: &mut Views,
        hits: &mut Vec<Hit>,
    ) -> f64 {
        hits.clear();
        let (ground, size_weight) =
            (self.meet_ground(probe, weights, views, hits), self.instance.orientation(probe).size_weight);
        others.fold(ground, |sum, index| sum + self.meet(probe, size_weight, index, weights, views, hits))
    }

    // The widget has room for only one copy of this and the next.
    #[inline(always)]
    fn meet_ground(&self, probe: &Piece, weights: &[f32], views: &mut Views, hits: &mut Vec<Hit>) -> f64 {
        let Some((stock_type, origin)) = self.sites[probe.container as usize].ground else { return 0.0 };
        let exit = views
            .ground(probe.orientation, stock_type)
            .probe(probe.position - origin, self.instance.tolerances.contact_depth);
        let size_weight = self.instance.orientation(probe).size_weight;
        exit.map_or(0.0, |exit| {
            self.note(self.pieces.len(), exit, size_weight * Self::ground_size_weight(size_weight), weights, hits)
        })
    }

    #[inline(always)]
    fn meet(
        &self,
        probe: &Piece,
        size_weight: f64,
        index: usize,
        weights: &[f32],
        views: &mut Views,
        hits: &mut Vec<Hit>,
    ) -> f64 {
        let other = &self.pieces[index];
        let view = views.pair(probe.orientation, other.orientation);
        let exit =
            view.field.probe(view.inwards(probe.position - other.position), self.instance.tolerances.contact_depth);
        let Some((depth, way)) = exit else { return 0.0 };
        self.note(index, (depth, view.outwards(way)), size_weight * self.hefts[index], weights, hits)
    }

    /// Adds a hit, and returns its cost.
    #[inline(always)]
    fn note(&self, other: usize, (depth, way): (f64, Point), hefts: f64, weights: &[f32], hits: &mut Vec<Hit>) -> f64 {
        let overlap = (depth * self.per_length + ENTRY_PRICE * hefts) * hefts;
        let cost = f64::from(weights[other]) * overlap;
        hits.push(Hit { other: other as u32, depth, way, overlap, cost });
        cost
    }
}
