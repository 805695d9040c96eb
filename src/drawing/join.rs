//! Joins strokes into closed contours and open chains.
//!
//! Strokes of one style are joined first, so that a line in another colour that touches an outline does not cut
//! the part in two. What is closed as drawn is left as it is.

use std::collections::BTreeMap;

use super::Context;
use super::contour::{ClosedContour, Joined, OpenChain, ROUNDING, directed, extent};
use super::faces::runs;
use super::graph::{GraphLink, PlanarGraph, any_near, cluster, point_tree};
use super::notices::Finding;
use super::scrap::{drop_scrap, whole_outlines};
use crate::geometry::{Path, Point};
use crate::model::Error;

pub fn join(strokes: impl Iterator<Item = usize>, context: &mut Context) -> Result<Joined, Error> {
    let mut styles: BTreeMap<_, Vec<OpenChain>> = BTreeMap::new();
    for stroke in strokes {
        let chain = OpenChain { path: context.strokes[stroke].path.clone(), stroke };
        // A perforation that reaches the outline at both ends does not cut the part in two either.
        styles.entry((context.style(stroke), context.assignment(stroke).dashed)).or_default().push(chain);
    }
    let (mut joined, mut open_styles) = (Joined::default(), 0);
    for chains in styles.into_values() {
        let before = joined.chains.len();
        join_chains(chains, context, &mut joined)?;
        open_styles += u32::from(joined.chains.len() > before);
    }
    if open_styles > 1 {
        // Only what closes is taken from this, since a chain has one style.
        let mut mixed = Joined::default();
        join_chains(joined.chains.clone(), context, &mut mixed)?;
        if !mixed.contours.is_empty() {
            let middles: Vec<Point> = joined.chains.iter().map(|chain| middle(&chain.path)).collect();
            let (tree, mut is_used) = (point_tree(&middles), vec![false; middles.len()]);
            for edge in mixed.contours.iter().flat_map(|contour| contour.ring.edges()) {
                any_near(&tree, &middles, &edge, context.snap + 0.01, |chain| {
                    is_used[chain] = true;
                    false
                });
            }
            let mut is_used = is_used.into_iter();
            joined.chains.retain(|_| is_used.next() == Some(false));
            joined.contours.append(&mut mixed.contours);
        }
    }
    Ok(joined)
}

fn middle(path: &Path) -> Point {
    path.0[path.0.len() / 2].point_at(0.5)
}

fn join_chains(chains: Vec<OpenChain>, context: &mut Context, joined: &mut Joined) -> Result<(), Error> {
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for chain in chains {
        let [start, end] = chain.ends();
        let gap = (end - start).length();
        let contour = (gap <= context.snap).then(|| ClosedContour::new(chain.path.clone(), chain.stroke));
        match contour.filter(|contour| !contour.is_sliver(context.snap)) {
            Some(mut contour) => {
                contour.gap_joined = gap > ROUNDING;
                if contour.gap_joined {
                    context.count(Finding::GapJoined, chain.stroke, end);
                }
                closed.push(contour);
            }
            None => open.push(chain),
        }
    }
    let (loops, rest) = exact_loops(&open, context);
    let (mut links, mut own) = (Vec::new(), Joined::default());
    let mut add = |path: Path, stroke, shared| {
        links.extend(path.0.into_iter().map(|segment| GraphLink::new(segment, stroke, shared)));
    };
    let free_ends: Vec<Point> = rest.iter().flat_map(OpenChain::ends).collect();
    let tree = point_tree(&free_ends);
    let is_touched = |contour: &ClosedContour| {
        !free_ends.is_empty()
            && contour.ring.edges().any(|edge| any_near(&tree, &free_ends, &edge, context.snap, |_| true))
    };
    for contour in closed {
        if is_touched(&contour) {
            let path = if contour.counter_clockwise { contour.path.clone() } else { contour.path.reversed() };
            add(path, contour.stroke, true);
        }
        joined.contours.push(contour);
    }
    for contour in loops {
        if is_touched(&contour) { add(contour.path, contour.stroke, false) } else { own.contours.push(contour) }
    }
    let without_faces = own.contours.len();
    rest.into_iter().for_each(|chain| add(chain.path, chain.stroke, false));
    PlanarGraph::new(links, context)?.into_faces(context, &mut own);
    if own.contours.len() > without_faces + 1 {
        drop_scrap(whole_outlines(&open, context.snap), &mut own, context);
    }
    joined.contours.append(&mut own.contours);
    joined.chains.append(&mut own.chains);
    Ok(())
}

/// The loops whose strokes meet exactly, two at a point, and the other strokes. These need no snapping.
fn exact_loops(chains: &[OpenChain], context: &mut Context) -> (Vec<ClosedContour>, Vec<OpenChain>) {
    let points: Vec<Point> = chains.iter().flat_map(OpenChain::ends).collect();
    let (groups, nodes) = cluster(&points, context.snap.min(ROUNDING));
    let (mut outgoing, mut is_used) = (vec![Vec::new(); nodes.len()], vec![false; chains.len()]);
    for (index, chain) in chains.iter().enumerate() {
        if groups[2 * index] == groups[2 * index + 1] && extent(&chain.path) <= 2.0 * context.snap {
            is_used[index] = true;
            context.count(Finding::ZeroLength, chain.stroke, points[2 * index]);
        } else {
            [2 * index, 2 * index + 1].into_iter().for_each(|half_edge| outgoing[groups[half_edge]].push(half_edge));
        }
    }
    let mut loops = Vec::new();
    for run in runs(&outgoing, |half_edge| groups[half_edge], chains.len()) {
        if outgoing[groups[run[0]]].len() == 2 {
            let stroke = run.iter().map(|half_edge| chains[half_edge / 2].stroke).min().unwrap_or_default();
            let contour = ClosedContour::new(
                Path(run.iter().flat_map(|half_edge| directed(chains, *half_edge).0).collect()),
                stroke,
            );
            if !contour.is_sliver(context.snap) {
                run.iter().for_each(|half_edge| is_used[half_edge / 2] = true);
                loops.push(contour);
            }
        }
    }
    (loops, chains.iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(chain, _)| chain.clone()).collect())
}
