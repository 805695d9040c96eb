//! Pieces on boards, and what it would cost to put one more among them.

use wide::f32x8;

use super::neighbours::{Neighbours, Slicing, Span};
use crate::geometry::{Bounds, Point};
use crate::solvers::auto::fields::Views;
use crate::solvers::catalogue::Catalogue;
use crate::solvers::plan::{Arrangement, Board, Piece};

/// Even the slightest overlap costs as much as one this deep, as a share of the pieces' size, so that the search
/// prefers few overlaps to many shallow ones.
const ENTRY_PRICE: f64 = 0.02;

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

/// Eight places near each other for one pose, which share their neighbours and are tested together.
pub struct Cluster {
    pub centre: Piece,
    /// Offsets from the centre, and the box around them.
    pub x: f32x8,
    pub y: f32x8,
    pub spread: Bounds,
}

impl Cluster {
    pub fn place(&self, lane: usize, range: Bounds) -> Piece {
        let offset = Point::new(self.x.as_array()[lane].into(), self.y.as_array()[lane].into());
        Piece { at: clamped(self.centre.at + offset, range), ..self.centre }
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
    /// Each piece's heft, scaled so that the product of two typical ones is 1.
    hefts: Vec<f64>,
    heft_scale: f64,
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
            heft_scale: 1.0 / catalogue.typical_size.sqrt(),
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
        self.hefts = self.pieces.iter().map(|piece| catalogue.pose(piece).heft * self.heft_scale).collect();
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
        (depth * (self.heft_scale * self.heft_scale) + ENTRY_PRICE * hefts) * hefts
    }

    /// The ground weighs like a piece as large as the one in hand, or a typical one if that is larger.
    #[inline(always)]
    fn ground_heft(heft: f64) -> f64 {
        if heft > 1.0 { heft } else { 1.0 }
    }

    /// About what each place of a cluster would cost; it gives up when all have reached `limit`.
    #[inline(always)]
    pub fn rough_costs(&self, cluster: &Cluster, weights: &[f32], limit: f32, views: &mut Views) -> f32x8 {
        let Cluster { centre, x, y, .. } = *cluster;
        let (pose, site) = (self.catalogue.pose(&centre), &self.sites[centre.board as usize]);
        let (heft, per_length) = (pose.heft * self.heft_scale, (self.heft_scale * self.heft_scale) as f32);
        let price = |depths: f32x8, other_heft: f64, weight: f32| {
            let hefts = (heft * other_heft) as f32;
            ((depths * per_length + ENTRY_PRICE as f32 * hefts) * (hefts * weight)) & depths.simd_gt(f32x8::ZERO)
        };
        let mut costs = f32x8::ZERO;
        if let Some((blank, origin)) = site.ground {
            let from = centre.at - origin;
            let depths = views.ground(centre.pose, blank).rough_depths(x + from.x as f32, y + from.y as f32);
            costs = price(depths, Self::ground_heft(heft), weights[self.pieces.len()]);
            if !costs.simd_lt(f32x8::splat(limit)).any() {
                return costs;
            }
        }
        let reach = Bounds { min: pose.reach.min + cluster.spread.min, max: pose.reach.max + cluster.spread.max };
        self.neighbours.each(site.slicing.span(reach, centre.at), |index| {
            let other = &self.pieces[index];
            let from = centre.at - other.at;
            let depths = views.pair(centre.pose, other.pose).rough_depths(x + from.x as f32, y + from.y as f32);
            costs += price(depths, self.hefts[index], weights[index]);
            costs.simd_lt(f32x8::splat(limit)).any()
        });
        costs
    }

    /// What `probe` would cost, with its overlaps in `hits`; it gives up at `limit`.
    pub fn cost(&self, probe: &Piece, weights: &[f32], limit: f64, views: &mut Views, hits: &mut Vec<Hit>) -> f64 {
        let (heft, touch) = (self.catalogue.pose(probe).heft * self.heft_scale, self.catalogue.precision.touch);
        hits.clear();
        let mut record = |other: usize, other_heft: f64, depth: f64, direction: Point| {
            let overlap = self.overlap(depth, heft * other_heft);
            let cost = f64::from(weights[other]) * overlap;
            hits.push(Hit { other: other as u32, depth, direction, overlap, cost });
            cost
        };
        let mut cost = 0.0;
        if let Some((blank, origin)) = self.sites[probe.board as usize].ground
            && let Some(exit) = views.ground(probe.pose, blank).exit(probe.at - origin, touch)
        {
            cost = record(self.pieces.len(), Self::ground_heft(heft), exit.depth, exit.direction);
        }
        self.neighbours.each(self.span(probe), |index| {
            let other = &self.pieces[index];
            let view = views.pair(probe.pose, other.pose);
            if let Some(exit) = view.field.exit(view.inwards(probe.at - other.at), touch) {
                cost += record(index, self.hefts[index], exit.depth, view.outwards(exit.direction));
            }
            cost < limit
        });
        cost
    }
}
