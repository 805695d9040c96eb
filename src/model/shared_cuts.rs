//! Which stretches of edge two parts share, so that one cut serves both (common-line cutting).
//!
//! The checker, the objective, the price and the cut plan all ask here.

use std::collections::HashMap;
use std::sync::OnceLock;

use serde::Serialize;

use super::{Job, Layout, Placement, Solution, Stock, has_spike};
use crate::geometry::arc_polygon::{ArcPolygon, MonotoneEdge};
use crate::geometry::{BoxTree, Edge, Point, Ring, Transform};

/// In millimetres: two parts that share less are not joined. The hair is for an edge of just 10 mm.
const LEAST_SHARED: f64 = 10.0 - 1e-7;

/// By how much two edges may miss the kerf, as a share of the stock's width. The contract allows 2e-6.
pub(crate) const KERF_TOLERANCE: f64 = 1.5e-6;

impl Job {
    /// The same job with its kerf for a gap on all stock, which is all that holds within a block.
    pub(crate) fn at_kerf(&self) -> Self {
        let stock = self.stock.iter().map(|stock| Stock { gap: None, ..stock.clone() }).collect();
        Self {
            gap: self.common_line.unwrap_or(self.gap),
            common_line: None,
            ..self.with_items(stock, self.parts.clone())
        }
    }

    /// The same job with the full gap between all parts.
    pub(crate) fn without_shared_cuts(&self) -> Self {
        let stock =
            self.stock.iter().map(|stock| Stock { gap: Some(self.spacing(stock).gap), ..stock.clone() }).collect();
        Self { common_line: None, ..self.with_items(stock, self.parts.clone()) }
    }

    /// The length of edge that joins two parts into a block.
    pub(crate) fn least_shared_length(&self) -> f64 {
        LEAST_SHARED / self.units.millimetres()
    }
}

/// A stretch that is cut once for two parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SharedCut {
    /// Their positions in the layout. The first lies on the left.
    pub placements: [usize; 2],
    /// The middle of the kerf, in the sheet's coordinates.
    pub edge: Edge,
}

/// What shared cuts spare the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CutSaving {
    /// In the job's units, with every repeat of a layout.
    pub length: f64,
    /// That length over all the outlines and holes of the parts that are placed.
    pub share: f64,
}

/// The cut length that a valid solution saves by shared cuts. Absent for a job without `common_line`.
pub fn cut_saving(job: &Job, solution: &Solution) -> Option<CutSaving> {
    SharedCuts::new(job).saving(&solution.layouts)
}

/// A part, by its position in the job, and where it lies.
pub(crate) type PlacedPart = (usize, Transform);

/// Finds the shared cuts in any layouts of one job. Outlines are prepared on first use.
#[derive(Debug)]
pub(crate) struct SharedCuts<'job> {
    job: &'job Job,
    part_numbers: HashMap<&'job str, usize>,
    shapes: Vec<OnceLock<PartShape>>,
}

#[derive(Debug)]
struct PartShape {
    region: ArcPolygon,
    perimeter: f64,
    has_spike: bool,
}

impl<'job> SharedCuts<'job> {
    pub fn new(job: &'job Job) -> Self {
        let parts = if job.common_line.is_some() { &job.parts[..] } else { &[] };
        Self {
            job,
            part_numbers: parts.iter().map(|part| part.id.as_str()).zip(0..).collect(),
            shapes: parts.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn shape(&self, number: usize) -> &PartShape {
        let part = &self.job.parts[number];
        self.shapes[number].get_or_init(|| PartShape {
            region: ArcPolygon::from_components(part.components()),
            perimeter: part.rings().map(Ring::perimeter).sum(),
            has_spike: part.rings().any(has_spike),
        })
    }

    /// A part with a spike shares nothing: the spike's sides look like edges, but have no material for a cut to free.
    pub fn may_share(&self, one: &PlacedPart, other: &PlacedPart) -> bool {
        !self.shape(one.0).has_spike && !self.shape(other.0).has_spike
    }

    /// None if the layout names a part or stock that the job lacks.
    pub fn in_layout(&self, layout: &Layout) -> Vec<SharedCut> {
        let stock = self.job.stock.iter().find(|stock| stock.id == layout.stock);
        stock.map_or_else(Vec::new, |stock| self.on_stock(stock, stock.width(), &layout.placements))
    }

    /// The tolerance is a share of `width`.
    pub fn on_stock(&self, stock: &Stock, width: f64, placements: &[Placement]) -> Vec<SharedCut> {
        let (mut cuts, mut placed, tolerance) = (Vec::new(), Vec::new(), KERF_TOLERANCE * width);
        let Some(kerf) = self.job.kerf_on(stock) else { return cuts };
        for placement in placements {
            let Some(&number) = self.part_numbers.get(placement.part.as_str()) else { return cuts };
            placed.push((number, placement.transform()));
        }
        let boxes = placed.iter().map(|(number, motion)| self.shape(*number).region.bounds_after(motion));
        BoxTree::new(boxes).any_own_pair(kerf + tolerance, |lower, higher| {
            let (known, mut length) = (cuts.len(), 0.0);
            self.near_edges(&placed[lower], &placed[higher], kerf + tolerance, &mut |ours, theirs| {
                if let Some(edge) = shared_edge(ours, theirs, kerf, tolerance) {
                    length += edge.length();
                    cuts.push(SharedCut { placements: [lower, higher], edge });
                }
            });
            if length < self.job.least_shared_length() || !self.may_share(&placed[lower], &placed[higher]) {
                cuts.truncate(known);
            }
            false
        });
        cuts
    }

    /// Visits at least those pairs of edges of two parts that come within `reach`: in the sheet's coordinates, and
    /// each with its material on the left.
    pub fn near_edges(
        &self,
        (one, our_motion): &PlacedPart,
        (other, their_motion): &PlacedPart,
        reach: f64,
        visit: &mut dyn FnMut(&MonotoneEdge, &MonotoneEdge),
    ) {
        let (ours, theirs) = (&self.shape(*one).region, &self.shape(*other).region);
        ours.tree.any_pair(&theirs.tree, &their_motion.seen_from(our_motion), reach, |our_edge, their_edge| {
            visit(&placed(&ours.edges[our_edge], our_motion), &placed(&theirs.edges[their_edge], their_motion));
            false
        });
    }

    /// Those that are at least so long, likewise.
    pub fn straight_edges(&self, (number, motion): &PlacedPart, least_length: f64) -> Vec<MonotoneEdge> {
        let is_long = |edge: &&MonotoneEdge| edge.radius == 0.0 && (edge.end - edge.start).length() >= least_length;
        self.shape(*number).region.edges.iter().filter(is_long).map(|edge| placed(edge, motion)).collect()
    }

    /// Absent for a job without `common_line`.
    pub fn saving(&self, layouts: &[Layout]) -> Option<CutSaving> {
        self.job.common_line?;
        let (mut length, mut apart) = (0.0, 0.0);
        for layout in layouts {
            let repeat = f64::from(layout.repeat);
            self.in_layout(layout).iter().for_each(|cut| length += repeat * cut.edge.length());
            let parts = layout.placements.iter().filter_map(|placement| self.part_numbers.get(placement.part.as_str()));
            parts.for_each(|&number| apart += repeat * self.shape(number).perimeter);
        }
        Some(CutSaving { length, share: if apart > 0.0 { length / apart } else { 0.0 } })
    }
}

/// With its material on the left, which a mirror would put on the right.
fn placed(edge: &MonotoneEdge, motion: &Transform) -> MonotoneEdge {
    let edge = edge.transformed(motion);
    if motion.mirrored { MonotoneEdge { start: edge.end, end: edge.start, radius: -edge.radius, ..edge } } else { edge }
}

/// The stretch of a straight edge that has another one opposite it, running the other way.
pub(crate) struct Facing {
    pub ends: [Point; 2],
    /// Of length 1, away from the first edge's material.
    pub normal: Point,
    /// From each end to the other edge.
    pub distances: [f64; 2],
}

pub(crate) fn facing(ours: &MonotoneEdge, theirs: &MonotoneEdge) -> Option<Facing> {
    let side = ours.end - ours.start;
    if ours.radius != 0.0 || theirs.radius != 0.0 || side.dot(theirs.end - theirs.start) >= 0.0 {
        return None;
    }
    let (unit, [first, last]) = (side.unit(), [theirs.end - ours.start, theirs.start - ours.start]);
    let (normal, from, to) = (-unit.left(), first.dot(unit), last.dot(unit));
    let span = [from.max(0.0), to.min(side.length())];
    let distance = |at: f64| (first + (last - first) * ((at - from) / (to - from))).dot(normal);
    (span[0] < span[1]).then(|| Facing {
        ends: span.map(|at| ours.start + unit * at),
        normal,
        distances: span.map(distance),
    })
}

/// The middle of the kerf, as far as two parallel edges or two arcs around one centre lie one kerf apart.
pub(crate) fn shared_edge(ours: &MonotoneEdge, theirs: &MonotoneEdge, kerf: f64, tolerance: f64) -> Option<Edge> {
    let is_kerf = |distance: f64, error: f64| (distance - kerf).abs() + error <= tolerance;
    if let Some(Facing { ends, normal, distances }) = facing(ours, theirs) {
        let [start, end] = [0, 1].map(|at| ends[at] + normal * (distances[at] / 2.0));
        // Corners that only just pass one another share nothing.
        let is_shared = is_kerf(distances[0], 0.0) && is_kerf(distances[1], 0.0) && (end - start).length() > tolerance;
        return is_shared.then_some(Edge { start, end, bulge: 0.0 });
    }
    // The contract judges an arc by its chords, which stand off by up to this share of its radius.
    const CHORD_HEIGHT: f64 = 4e-7;
    let error = (ours.centre - theirs.centre).length() + CHORD_HEIGHT * ours.radius.abs();
    if ours.radius * theirs.radius >= 0.0 || !is_kerf(-ours.radius - theirs.radius, error) {
        return None;
    }
    let (centre, radius, turn) = (ours.centre, (ours.radius - theirs.radius).abs() / 2.0, ours.radius.signum());
    let [from, to, first, last] = [ours.start, ours.end, theirs.end, theirs.start].map(|at| (at - centre).unit());
    let is_before = |one: Point, other: Point| one.cross(other) * turn > 0.0;
    let (start, end) = (if is_before(from, first) { first } else { from }, if is_before(last, to) { last } else { to });
    // Neither arc is longer than a quarter of its circle.
    let is_shared = (from + to).dot(first + last) > 0.0 && start.cross(end) * turn * radius > tolerance;
    let bulge = turn * (end - start).length() / (2.0 + (end + start).length());
    is_shared.then(|| Edge { start: centre + start * radius, end: centre + end * radius, bulge })
}
