//! Tells parts that touch from the scrap that they enclose.
//!
//! A nester writes each part whole, one line after another, while the faces of all lines together also include the
//! pockets between the parts.

use std::collections::BTreeMap;

use super::Context;
use super::contour::{ClosedContour, Joined, OpenChain, ROUNDING, samples};
use super::graph::{any_near, point_tree};
use super::notices::Finding;
use crate::geometry::{Path, Point};

/// An outline that consecutive strokes of the file close by themselves.
pub struct WholeOutline {
    contour: ClosedContour,
    last_stroke: usize,
}

/// Of open chains in the file's order. One on which any other line ends is divided or shared, and does not count.
pub fn whole_outlines(chains: &[OpenChain], snap: f64) -> Vec<WholeOutline> {
    let meets = |one: Point, other: Point| (one - other).length() <= ROUNDING;
    let (mut outlines, mut loose, mut first) = (Vec::new(), Vec::new(), 0);
    for (index, chain) in chains.iter().enumerate() {
        if index > first && !meets(chains[index - 1].ends()[1], chain.ends()[0]) {
            loose.extend(chains[first..index].iter().flat_map(OpenChain::ends));
            first = index;
        }
        if index > first && meets(chain.ends()[1], chains[first].ends()[0]) {
            let path = Path(chains[first..=index].iter().flat_map(|chain| chain.path.0.iter().cloned()).collect());
            let contour = ClosedContour::new(path, chains[first].stroke);
            outlines.push(WholeOutline { contour, last_stroke: chain.stroke });
            first = index + 1;
        }
    }
    loose.extend(chains[first..].iter().flat_map(OpenChain::ends));
    let tree = point_tree(&loose);
    outlines.retain(|WholeOutline { contour, .. }| {
        !contour.is_sliver(snap) && !contour.ring.edges().any(|edge| any_near(&tree, &loose, &edge, snap, |_| true))
    });
    outlines
}

/// Puts the whole outlines in the place of the faces that were made of them, if any of those is scrap.
pub fn drop_scrap(outlines: Vec<WholeOutline>, joined: &mut Joined, context: &mut Context) {
    let by_first: BTreeMap<usize, &WholeOutline> = outlines.iter().map(|whole| (whole.contour.stroke, whole)).collect();
    let source = |stroke: usize| {
        by_first.range(..=stroke).next_back().map(|(_, whole)| *whole).filter(|whole| stroke <= whole.last_stroke)
    };
    let snap = 2.0 * context.snap;
    let is_scrap = |face: &&ClosedContour| {
        source(face.stroke).map(|whole| whole.contour.region()).is_some_and(|region| {
            samples(&face.path, 24).any(|point| region.winding_number(point) == 0 && !region.passes_near(point, snap))
        })
    };
    let scrap: Vec<_> = joined.contours.iter().filter(is_scrap).map(|face| (face.stroke, face.start())).collect();
    if scrap.is_empty() {
        return;
    }
    scrap.into_iter().for_each(|(stroke, at)| context.count(Finding::Scrap, stroke, at));
    joined.contours.retain(|face| source(face.stroke).is_none());
    joined.chains.retain(|chain| source(chain.stroke).is_none());
    joined.contours.extend(outlines.into_iter().map(|whole| whole.contour));
}
