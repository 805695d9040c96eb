//! The outlines that a search for shared cuts works with, and how two pieces stand to one another.

use std::sync::OnceLock;

use crate::construct::best_fit::{Boundary, RasterShapes};
use crate::geometry::arc_polygon::MonotoneEdge;
use crate::geometry::{Bounds, Grid, Point, Polygon, Transform};
use crate::instance::{Instance, Piece};
use crate::model::{Job, KERF_TOLERANCE, PlacedPart, SharedCuts, shared_edge};

/// The share of the checker's tolerance that is used here, so that rounding never decides.
const CAUTION: f64 = 0.8;

/// For the same reason, a shared length must pass the least that joins by this share of it.
const LENGTH_MARGIN: f64 = 5e-9;

/// How far a grown corner may stand off its circle, as a share of the gap.
const CORNER_TOLERANCE: f64 = 0.03;

/// Edges that face one another for this share of the length that joins them may do so for all of it after a step.
pub(super) const LEAST_FACING_SHARE: f64 = 1.0 / 3.0;

/// A piece with its true outline's place.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub piece: Piece,
    pub part: PlacedPart,
    pub bounds: Bounds,
}

impl Body {
    pub fn moved(mut self, step: Point) -> Self {
        self.piece.position = self.piece.position + step;
        self.part.1.offset = self.part.1.offset + step;
        Self { bounds: self.bounds.translated(step), ..self }
    }
}

/// The distances that hold on one stock.
#[derive(Clone, Copy)]
pub(super) struct Distances {
    pub gap: f64,
    pub tolerance: f64,
}

/// Of two pieces that are at least a kerf apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Relation {
    /// Whether they are nearer than the gap, and so must be of one block.
    pub is_near: bool,
    /// 0 if they share too little to be joined.
    pub shared_length: f64,
}

pub struct Joiner<'a> {
    job: &'a Job,
    pub(super) instance: &'a Instance<'a>,
    pub(super) shapes: RasterShapes<'a>,
    shared_cuts: SharedCuts<'a>,
    pub(super) kerf: f64,
    pub(super) largest_gap: f64,
    pub(super) least_shared_length: f64,
    /// For each part type.
    pub(super) perimeters: Vec<f64>,
    grown: Vec<OnceLock<Polygon>>,
    /// For each orientation.
    grown_boundaries: Vec<OnceLock<Boundary>>,
    long_edges: Vec<OnceLock<Vec<MonotoneEdge>>>,
}

impl<'a> Joiner<'a> {
    /// `instance` is that of [`Job::at_kerf`].
    pub fn new(job: &'a Job, instance: &'a Instance<'a>) -> Self {
        Self {
            job,
            instance,
            shapes: RasterShapes::new(instance),
            shared_cuts: SharedCuts::new(job),
            kerf: instance.spacing.gap,
            largest_gap: job.largest_spacing().gap,
            least_shared_length: job.least_shared_length(),
            perimeters: job.parts.iter().map(|part| part.outline.perimeter()).collect(),
            grown: job.parts.iter().map(|_| OnceLock::new()).collect(),
            long_edges: instance.orientations.iter().map(|_| OnceLock::new()).collect(),
            grown_boundaries: instance.orientations.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// Whether cuts may be shared on a stock type.
    pub fn applies_to(&self, stock_type: u32) -> bool {
        self.job.kerf_on(&self.job.stock[self.instance.stock_type(stock_type).stock]).is_some()
    }

    pub(super) fn distances(&self, stock_type: u32) -> Distances {
        let stock = &self.job.stock[self.instance.stock_type(stock_type).stock];
        Distances { gap: self.job.spacing(stock).gap, tolerance: CAUTION * KERF_TOLERANCE * stock.width() }
    }

    pub(super) fn body(&self, piece: Piece) -> Body {
        let (turned, centre) = (self.instance.orientation(&piece), self.instance.part_type(&piece).centre);
        let motion = Transform { offset: piece.position - turned.transform.apply(centre), ..turned.transform };
        Body { piece, part: (turned.part_type as usize, motion), bounds: turned.bounds.translated(piece.position) }
    }

    /// The outline that may touch those of another block.
    pub(super) fn grown_boundary(&self, orientation: u32) -> &Boundary {
        self.grown_boundaries[orientation as usize].get_or_init(|| {
            let turned = &self.instance.orientations[orientation as usize];
            let grown = self.grown[turned.part_type as usize].get_or_init(|| {
                let part_type = &self.instance.part_types[turned.part_type as usize];
                let (polygon, gap) = (part_type.with_gap(self.shapes.level(part_type)), self.largest_gap);
                let grid = Grid::reaching(polygon.bounds().size().length() + gap);
                polygon.grown(gap - self.kerf, (CORNER_TOLERANCE * gap).max(8.0 * grid.step()), grid)
            });
            Boundary::new(grown.transformed(&turned.transform).contours())
        })
    }

    /// The edges of a body that meet `region`, and are worth seeking a neighbour for. A curve's many short ones are not.
    pub(super) fn long_edges_in(&self, body: &Body, region: Bounds) -> Vec<MonotoneEdge> {
        let Piece { orientation, position, .. } = body.piece;
        let edges = self.long_edges[orientation as usize].get_or_init(|| {
            let at_origin = self.body(Piece::new(orientation, Point::default()));
            self.shared_cuts.straight_edges(&at_origin.part, LEAST_FACING_SHARE * self.least_shared_length)
        });
        let placed = edges.iter().map(|edge| MonotoneEdge::straight(edge.start + position, edge.end + position));
        placed.filter(|edge| edge.bounds().meets(region)).collect()
    }

    /// On true outlines. `steps` grows by the effort.
    pub(super) fn relation(&self, one: &Body, other: &Body, distances: Distances, steps: &mut u64) -> Relation {
        let (Distances { gap, tolerance }, mut relation) = (distances, Relation::default());
        if one.bounds.grown(gap + tolerance).meets(other.bounds) {
            *steps += 30;
            // Parts that may share nothing can still be too near, so their edges are compared all the same.
            let may_share = self.shared_cuts.may_share(&one.part, &other.part);
            self.shared_cuts.near_edges(&one.part, &other.part, gap + tolerance, &mut |ours, theirs| {
                *steps += 5;
                relation.is_near = relation.is_near || (gap > tolerance && ours.is_within(theirs, gap - tolerance));
                if may_share {
                    relation.shared_length +=
                        shared_edge(ours, theirs, self.kerf, tolerance).map_or(0.0, |edge| edge.length());
                }
            });
        }
        if relation.shared_length < self.least_shared_length + tolerance.min(LENGTH_MARGIN * self.least_shared_length) {
            relation.shared_length = 0.0;
        }
        relation
    }
}
