//! Pieces on boards, and what it would cost to put one more among them.

use wide::{f32x4, f64x2};

use super::neighbours::{Neighbours, Slicing, Span};
use super::patch::Patch;
use crate::geometry::relief::{PatchCosts, Price, Tally};
use crate::geometry::{Bounds, Point};
use crate::solvers::auto::fields::Views;
use crate::solvers::catalogue::Catalogue;
use crate::solvers::plan::{Arrangement, Board, Piece};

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

/// What the hot path needs to know of a board.
pub struct Site {
    pub walls: Bounds,
    slicing: Slicing,
    /// The blank and the origin of its ground, if that is uneven.
    ground: Option<(u32, Point)>,
}

pub struct Scene<'a> {
    pub catalogue: &'a Catalogue<'a>,
    pub boards: Vec<Board>,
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
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        Self {
            catalogue,
            boards: Vec::new(),
            sites: Vec::new(),
            pieces: Vec::new(),
            hefts: Vec::new(),
            per_length: 1.0 / catalogue.typical_size,
            neighbours: Neighbours::default(),
        }
    }

    /// Pieces are moved inside their board's walls; one that is too large for them loses its place.
    pub fn load(&mut self, arrangement: Arrangement) {
        let catalogue = self.catalogue;
        (self.boards, self.pieces) = (arrangement.boards, arrangement.pieces);
        let walls = |board: &Board| {
            let whole = catalogue.blanks[board.blank as usize].walls;
            Bounds { min: whole.min, max: Point::new(board.end, whole.max.y) }
        };
        let (slicings, slab_counts) = Neighbours::slice(self.boards.iter().map(walls), catalogue.typical_size);
        let site = |(board, slicing): (&Board, Slicing)| {
            let ground = catalogue.blanks[board.blank as usize].ground.as_ref();
            Site { walls: walls(board), slicing, ground: ground.map(|ground| (board.blank, ground.origin)) }
        };
        self.sites = self.boards.iter().zip(slicings).map(site).collect();
        for piece in self.pieces.iter_mut().filter(|piece| piece.board != Piece::NOWHERE) {
            let range = catalogue.pose(piece).range(self.sites[piece.board as usize].walls);
            *piece = if catalogue.admits(range) {
                Piece { at: clamped(piece.at, range), ..*piece }
            } else {
                Piece::homeless(piece.pose)
            };
        }
        self.hefts = self.pieces.iter().map(|piece| catalogue.pose(piece).heft).collect();
        let span = |piece: &Piece| {
            self.sites.get(piece.board as usize).map(|site| site.slicing.span(catalogue.pose(piece).reach, piece.at))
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
        self.sites[piece.board as usize].slicing.span(self.catalogue.pose(piece).reach, piece.at)
    }

    #[inline(always)]
    pub fn range(&self, pose: u32, board: u32) -> Bounds {
        self.catalogue.poses[pose as usize].range(self.sites[board as usize].walls)
    }

    /// The ground weighs like a piece as large as the one in hand, or a typical one if that is larger.
    #[inline(always)]
    fn ground_heft(heft: f64) -> f64 {
        if heft > 1.0 { heft } else { 1.0 }
    }

    /// About what each place of a patch would cost, in 255ths of `limit`.
    #[inline(always)]
    pub fn rough_costs(&self, patch: &Patch, weights: &[f32], limit: f32, views: &mut Views) -> PatchCosts {
        let Patch { first, pitch } = *patch;
        let (pose, site) = (self.catalogue.pose(&first), &self.sites[first.board as usize]);
        let (heft, per_length) = (pose.heft, self.per_length as f32);
        let per_cost = 255.0 / limit;
        let terms = move |origin: Point, other_heft: f64, weight: f32| {
            let (from, hefts) = (first.at - origin, (heft * other_heft) as f32);
            let factor = hefts * weight * per_cost;
            let price = Price { entry: ENTRY_PRICE as f32 * hefts * factor, per_depth: per_length * factor };
            (f32x4::new([from.x as f32, from.y as f32, pitch.x as f32, pitch.y as f32]), price)
        };
        let reach = Bounds { min: pose.reach.min, max: pose.reach.max + patch.size() };
        Tally::sum(
            #[inline(always)]
            move |tally| {
                if let Some((blank, origin)) = site.ground {
                    let (places, price) = terms(origin, Self::ground_heft(heft), weights[self.pieces.len()]);
                    let view = views.ground_view(first.pose, blank);
                    tally.add(&view.relief, view.aim, places, price);
                }
                self.neighbours.each(
                    site.slicing.span(reach, first.at),
                    #[inline(always)]
                    |index| {
                        let other = &self.pieces[index];
                        let view = views.pair(first.pose, other.pose);
                        let (places, price) = terms(other.at, self.hefts[index], weights[index]);
                        tally.add(&view.relief, view.aim, places, price);
                    },
                );
            },
        )
    }

    /// The cost of lying right on top of a few others, before any weight has grown.
    #[inline(always)]
    pub fn buried_cost(&self, pose: u32) -> f32 {
        let heft = self.catalogue.poses[pose as usize].heft;
        (3.0 * heft * heft * heft * Self::ground_heft(heft)) as f32
    }

    /// What `probe` would cost, with its overlaps in `hits`.
    pub fn cost(&self, probe: &Piece, weights: &[f32], views: &mut Views, hits: &mut Vec<Hit>) -> f64 {
        hits.clear();
        let mut sum = self.meet_ground(probe, weights, views, hits);
        let heft = self.catalogue.pose(probe).heft;
        self.neighbours.each(self.span(probe), |index| sum += self.meet(probe, heft, index, weights, views, hits));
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
        let (ground, heft) = (self.meet_ground(probe, weights, views, hits), self.catalogue.pose(probe).heft);
        others.fold(ground, |sum, index| sum + self.meet(probe, heft, index, weights, views, hits))
    }

    // The widget has room for only one copy of this and the next.
    #[inline(always)]
    fn meet_ground(&self, probe: &Piece, weights: &[f32], views: &mut Views, hits: &mut Vec<Hit>) -> f64 {
        let Some((blank, origin)) = self.sites[probe.board as usize].ground else { return 0.0 };
        let exit = views.ground(probe.pose, blank).probe(probe.at - origin, self.catalogue.precision.touch);
        let heft = self.catalogue.pose(probe).heft;
        exit.map_or(0.0, |exit| self.note(self.pieces.len(), exit, heft * Self::ground_heft(heft), weights, hits))
    }

    #[inline(always)]
    fn meet(
        &self,
        probe: &Piece,
        heft: f64,
        index: usize,
        weights: &[f32],
        views: &mut Views,
        hits: &mut Vec<Hit>,
    ) -> f64 {
        let other = &self.pieces[index];
        let view = views.pair(probe.pose, other.pose);
        let exit = view.field.probe(view.inwards(probe.at - other.at), self.catalogue.precision.touch);
        let Some((depth, way)) = exit else { return 0.0 };
        self.note(index, (depth, view.outwards(way)), heft * self.hefts[index], weights, hits)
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
