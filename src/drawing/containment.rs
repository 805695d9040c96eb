//! The containment tree: which contour lies within which.

use std::collections::BinaryHeap;

use super::contour::{ClosedContour, samples};
use super::notices::too_complex;
use crate::geometry::{Bounds, BoxTree, CompactSort, Point, least_meeting_pairs};
use crate::model::Error;

/// Real drawings need a few for each contour. This bounds the wait for thousands that all overlap to seconds.
const MOST_STEPS: u64 = 300_000_000;
const STEPS_OF_A_COMPARISON: u64 = 100;

#[derive(Clone, Copy, Debug, Default)]
pub struct ContainmentNode {
    /// The smallest contour around it.
    pub parent: Option<usize>,
    /// An earlier contour is drawn in the same place.
    pub is_duplicate: bool,
    /// A point of it within a larger contour that does not hold all of it, and that contour.
    pub overlap: Option<(Point, usize)>,
}

/// Sorts the contours by falling area, so that each comes after its parent.
pub fn containment_tree(contours: &mut [ClosedContour], snap: f64) -> Result<Vec<ContainmentNode>, Error> {
    contours.compact_sort_by(|one, other| other.area.total_cmp(&one.area).then(one.stroke.cmp(&other.stroke)));
    // Rings of the same curve may differ by their fitting.
    let snap = snap.max(0.016);
    require_few(least_steps(contours, snap))?;
    let tree = BoxTree::new(contours.iter().map(|contour| contour.bounds));
    let (mut nodes, mut steps) = (Vec::<ContainmentNode>::new(), 0);
    // Each contour with those whose boxes meet its own but which do not hold it.
    let mut neighbours = Vec::new();
    // Packed closely, since outlines within one another ask for each of them thousands of times.
    let mut boxes: Vec<Option<Bounds>> = Vec::with_capacity(contours.len());
    for (index, contour) in contours.iter().enumerate() {
        let holds = |outer: Bounds, inner: Bounds| outer.grown(snap).holds(inner);
        let lies_on =
            |other: &ClosedContour| samples(&contour.path, 48).all(|point| other.region().passes_near(point, snap));
        let mut larger = Vec::new();
        let is_duplicate = tree.any_in(contour.bounds, |at| {
            steps += 1;
            let Some(&Some(other)) = boxes.get(at) else { return false };
            larger.push(at as u32);
            holds(contour.bounds, other)
                && holds(other, contour.bounds)
                && contours[at].flaw.is_none()
                && lies_on(&contours[at])
        });
        boxes.push((!is_duplicate).then_some(contour.bounds));
        let mut node = ContainmentNode { is_duplicate, ..ContainmentNode::default() };
        // The smallest first. That is usually the parent, so the rest need no order.
        let mut larger = BinaryHeap::from(larger);
        while !is_duplicate && let Some(at) = larger.pop().map(|at| at as usize) {
            steps += STEPS_OF_A_COMPARISON;
            if holds(contours[at].bounds, contour.bounds)
                && clear_samples(contour, &contours[at], snap).all(|(_, is_inside)| is_inside)
            {
                node.parent = Some(at);
                break;
            }
            neighbours.push([index as u32, at as u32]);
        }
        require_few(steps)?;
        nodes.push(node);
    }
    // This takes most of the time, so it waits until the steps are known to be within the limit.
    find_overlaps(contours, neighbours, snap, &mut nodes);
    Ok(nodes)
}

fn require_few(steps: u64) -> Result<(), Error> {
    if steps > MOST_STEPS {
        return Err(too_complex(MOST_STEPS as usize, "steps to compare outlines that lie on one another"));
    }
    Ok(())
}

/// Each contour looks at all whose boxes meet its own, unless it is a duplicate, and then another begins at its x.
fn least_steps(contours: &[ClosedContour], snap: f64) -> u64 {
    let mut boxes: Vec<Bounds> = contours.iter().map(|contour| contour.bounds).collect();
    boxes.compact_sort_by(|one, other| one.min.x.total_cmp(&other.min.x));
    let alike = boxes.chunk_by(|one, next| next.min.x - one.min.x <= snap);
    2 * least_meeting_pairs(&Vec::from_iter(alike.filter(|run| run.len() == 1).map(|run| run[0])))
}

fn find_overlaps(contours: &[ClosedContour], neighbours: Vec<[u32; 2]>, snap: f64, nodes: &mut [ContainmentNode]) {
    for [index, at] in neighbours {
        let (overlap, other) = (&mut nodes[index as usize].overlap, &contours[at as usize]);
        if overlap.is_none() && other.flaw.is_none() {
            let inside = clear_samples(&contours[index as usize], other, snap).filter(|(_, is_inside)| *is_inside);
            *overlap = inside.last().map(|(point, _)| (point, at as usize));
        }
    }
}

/// Points of a contour that are clear of another's line, each with whether it lies within that.
fn clear_samples<'a>(
    contour: &'a ClosedContour,
    other: &'a ClosedContour,
    snap: f64,
) -> impl Iterator<Item = (Point, bool)> + 'a {
    let region = other.region();
    let clear = samples(&contour.path, 24).filter(move |point| !region.passes_near(*point, snap));
    clear.map(|point| (point, region.winding_number(point) != 0))
}
