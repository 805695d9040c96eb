//! Spikes with no width: lines that leave a part's outline and come back on themselves.
//!
//! A cutter follows them, so they keep their room. They hold no material, so they add nothing to a layout's length.

use std::collections::HashMap;

use geo::kernels::{Kernel, Orientation, RobustKernel};

use super::{Job, Layout, Part, Placement};
use crate::geometry::{Point, Ring, Vertex};

/// The parts of a job that have any.
#[derive(Debug)]
pub struct Spikes<'job> {
    job: &'job Job,
    /// Each part, with its outlines less their spikes.
    outlines: Vec<(&'job Part, Vec<Ring>)>,
    numbers: HashMap<&'job str, usize>,
}

impl<'job> Spikes<'job> {
    pub fn of(job: &'job Job) -> Self {
        let (mut outlines, mut ids) = (Vec::new(), Vec::new());
        for part in &job.parts {
            if part.outlines().any(has_spike) {
                outlines.push((part, part.outlines().map(without_spikes).collect()));
                ids.push(part.id.as_str());
            }
        }
        Self { job, outlines, numbers: ids.into_iter().zip(0..).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.outlines.is_empty()
    }

    /// No spike stands out farther than this.
    pub fn longest(&self) -> f64 {
        let pairs = self.outlines.iter().flat_map(|(part, solids)| part.outlines().zip(solids));
        pairs.map(|(drawn, solid)| (drawn.perimeter() - solid.perimeter()) / 2.0).fold(0.0, f64::max)
    }

    fn outlines_of(&self, placement: &Placement) -> Option<&(&'job Part, Vec<Ring>)> {
        self.numbers.get(placement.part.as_str()).map(|number| &self.outlines[*number])
    }

    /// The largest x of the material of a part with spikes.
    pub fn solid_end(&self, placement: &Placement) -> Option<f64> {
        self.outlines_of(placement).map(|(_, solids)| end(solids.iter(), placement))
    }

    /// The layout's length with its spikes: how much of the stock the cutter passes over.
    pub fn length_with_spikes(&self, layout: &Layout) -> f64 {
        let stock = || self.job.stock.iter().find(|stock| stock.id == layout.stock);
        let margin = || stock().map_or(0.0, |stock| self.job.spacing(stock).margin);
        let drawn_end = |placement: &Placement| Some(end(self.outlines_of(placement)?.0.outlines(), placement));
        let end = layout.placements.iter().filter_map(drawn_end).reduce(f64::max);
        end.map_or(layout.length, |end| layout.length.max(end + margin()))
    }
}

fn end<'a>(outlines: impl Iterator<Item = &'a Ring>, placement: &Placement) -> f64 {
    outlines.map(|outline| outline.transformed(&placement.transform()).bounds().max.x).fold(f64::NEG_INFINITY, f64::max)
}

pub fn has_spike(ring: &Ring) -> bool {
    solid_ring(ring).is_some()
}

pub fn without_spikes(ring: &Ring) -> Ring {
    solid_ring(ring).unwrap_or_else(|| ring.clone())
}

/// Absent if it has no spike.
fn solid_ring(ring: &Ring) -> Option<Ring> {
    let corners = || ring.edges().map(|edge| Vertex { point: edge.start, bulge: edge.bulge });
    let mut kept: Vec<Vertex> = Vec::with_capacity(ring.0.len());
    for corner in corners() {
        while matches!(kept[..], [.., before, tip] if is_needless(before, tip, corner.point)) {
            kept.pop();
        }
        kept.push(corner);
    }
    // The ring may start anywhere on a spike.
    let mut solid = &kept[..];
    loop {
        solid = match *solid {
            [first, .., before, last] if is_needless(before, last, first.point) => &solid[..solid.len() - 1],
            [first, second, .., last] if is_needless(last, first, second.point) => &solid[1..],
            _ => break,
        };
    }
    (solid.len() < corners().count()).then(|| Ring(solid.to_vec()))
}

/// Whether straight edges turn right back at `tip`, or one of them has no length left.
fn is_needless(before: Vertex, tip: Vertex, after: Point) -> bool {
    let coordinate = |point: Point| geo::Coord { x: point.x, y: point.y };
    let [start, turn, finish] = [before.point, tip.point, after].map(coordinate);
    before.bulge == 0.0
        && tip.bulge == 0.0
        && (tip.point - before.point).dot(after - tip.point) <= 0.0
        && RobustKernel::orient2d(start, turn, finish) == Orientation::Collinear
}
