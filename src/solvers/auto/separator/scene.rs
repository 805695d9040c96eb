//! Pieces on boards, and what it would cost to put one more among them.

use wide::{f32x4, u8x16};

use super::neighbours::{Neighbours, Slicing, Span};
use super::patch::Patch;
use crate::geometry::relief::{PATCH_ROWS, PatchCosts, Price};
use crate::geometry::{Bounds, Exit, Point};
use crate::solvers::auto::fields::{View, Views};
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
    /// The way out, of length 1.
    pub direction: Point,
    /// How bad it is, before and after the pair's weight.
    pub overlap: f64,
    pub cost: f64,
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
    let clamp = |value: f64, least: f64, most: f64| {
        let value = if value < most { value } else { most };
        if value > least { value } else { least }
    };
    Point::new(clamp(at.x, range.min.x, range.max.x), clamp(at.y, range.min.y, range.max.y))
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

    #[inline(always)]
    fn overlap(&self, depth: f64, hefts: f64) -> f64 {
        (depth * self.per_length + ENTRY_PRICE * hefts) * hefts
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
        let (mut costs, per_cost) = ([u8x16::ZERO; PATCH_ROWS], 255.0 / limit);
        let mut charge = |view: &View, origin: Point, other_heft: f64, weight: f32| {
            let (from, hefts) = (first.at - origin, (heft * other_heft) as f32);
            let factor = hefts * weight * per_cost;
            let price = Price { entry: ENTRY_PRICE as f32 * hefts * factor, per_depth: per_length * factor };
            let places = f32x4::new([from.x as f32, from.y as f32, pitch.x as f32, pitch.y as f32]);
            view.relief.charge(view.aim, places, price, &mut costs);
        };
        if let Some((blank, origin)) = site.ground {
            charge(views.ground_view(first.pose, blank), origin, Self::ground_heft(heft), weights[self.pieces.len()]);
        }
        let reach = Bounds { min: pose.reach.min, max: pose.reach.max + patch.size() };
        self.neighbours.each(site.slicing.span(reach, first.at), |index| {
            let other = &self.pieces[index];
            charge(views.pair(first.pose, other.pose), other.at, self.hefts[index], weights[index]);
        });
        costs
    }

    /// The cost of lying right on top of a few others, before any weight has grown.
    #[inline(always)]
    pub fn buried_cost(&self, pose: u32) -> f32 {
        let heft = self.catalogue.poses[pose as usize].heft;
        (3.0 * heft * heft * heft * Self::ground_heft(heft)) as f32
    }

    /// What `probe` would cost, with its overlaps in `hits`.
    pub fn cost(&self, probe: &Piece, weights: &[f32], views: &mut Views, hits: &mut Vec<Hit>) -> f64 {
        let (heft, touch) = (self.catalogue.pose(probe).heft, self.catalogue.precision.touch);
        let (mut sum, mut count) = (0.0, 0);
        hits.clear();
        if let Some((blank, origin)) = self.sites[probe.board as usize].ground
            && let Some(Exit { depth, direction }) = views.ground(probe.pose, blank).exit(probe.at - origin, touch)
        {
            let (other, overlap) = (self.pieces.len(), self.overlap(depth, heft * Self::ground_heft(heft)));
            (sum, count) = (f64::from(weights[other]) * overlap, 1);
            hits.push(Hit { other: other as u32, depth, direction, overlap, cost: sum });
        }
        self.neighbours.each(self.span(probe), |index| {
            let other = &self.pieces[index];
            let view = views.pair(probe.pose, other.pose);
            let (is_hit, Exit { depth, direction }) = view.field.probe(view.inwards(probe.at - other.at), touch);
            let overlap = self.overlap(depth, heft * self.hefts[index]);
            let cost =
                f64::from_bits((f64::from(weights[index]) * overlap).to_bits() & u64::from(is_hit).wrapping_neg());
            // A miss is written too, and then written over, which spares the processor a guess.
            let hit = Hit { other: index as u32, depth, direction: view.outwards(direction), overlap, cost };
            hits.push(hit);
            hits[count] = hit;
            (sum, count) = (sum + cost, count + usize::from(is_hit));
        });
        hits.truncate(count);
        sum
    }
}
