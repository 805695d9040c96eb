//! Joins strokes into closed contours and open chains.
//!
//! Strokes of one style are joined first, so that a line in another colour that touches an outline does not cut
//! the part in two. What is closed as drawn is left as it is.

use std::collections::BTreeMap;

use super::Scene;
use super::contour::{Contour, ROUNDING, extent};
use super::faces::runs;
use super::log::Finding;
use super::network::{Link, Network, any_near, cluster, nearest, point_tree};
use crate::geometry::{Path, Point, Segment};
use crate::model::Error;

/// Ends further apart than this share of a line's length were not meant to meet.
const WIDEST_GAP: f64 = 0.25;

/// An open line.
#[derive(Clone, Debug)]
pub struct Chain {
    pub path: Path,
    pub stroke: usize,
}

#[derive(Debug, Default)]
pub struct Joined {
    pub contours: Vec<Contour>,
    pub chains: Vec<Chain>,
}

pub fn join(strokes: impl Iterator<Item = usize>, scene: &mut Scene) -> Result<Joined, Error> {
    let mut styles: BTreeMap<_, Vec<Chain>> = BTreeMap::new();
    for stroke in strokes {
        let chain = Chain { path: scene.strokes[stroke].path.clone(), stroke };
        styles.entry(&scene.treatment(stroke).style).or_default().push(chain);
    }
    let (mut joined, mut open_styles) = (Joined::default(), 0);
    for chains in styles.into_values() {
        let before = joined.chains.len();
        join_alike(chains, scene, &mut joined)?;
        open_styles += u32::from(joined.chains.len() > before);
    }
    if open_styles > 1 {
        // Only what closes is taken from this, since a chain has one style.
        let mut mixed = Joined::default();
        join_alike(joined.chains.clone(), scene, &mut mixed)?;
        if !mixed.contours.is_empty() {
            let middles: Vec<Point> = joined.chains.iter().map(|chain| middle(&chain.path)).collect();
            let (tree, mut is_used) = (point_tree(&middles), vec![false; middles.len()]);
            for edge in mixed.contours.iter().flat_map(|contour| contour.ring.edges()) {
                any_near(&tree, &middles, &edge, scene.snap + 0.01, |chain| {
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

fn ends(path: &Path) -> [Point; 2] {
    [path.start(), path.end()].map(Option::unwrap_or_default)
}

fn join_alike(chains: Vec<Chain>, scene: &mut Scene, joined: &mut Joined) -> Result<(), Error> {
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for chain in chains {
        let [start, end] = ends(&chain.path);
        let gap = (end - start).length();
        let contour = (gap <= scene.snap).then(|| Contour::new(chain.path.clone(), chain.stroke));
        match contour.filter(|contour| !contour.is_sliver(scene.snap)) {
            Some(mut contour) => {
                contour.mended = gap > ROUNDING;
                if contour.mended {
                    scene.count(Finding::GapJoined, chain.stroke, end);
                }
                closed.push(contour);
            }
            None => open.push(chain),
        }
    }
    let (loops, rest) = exact_loops(open, scene);
    let mut links = Vec::new();
    let mut add = |path: Path, stroke, borrowed| {
        links.extend(path.0.into_iter().map(|segment| Link::new(segment, stroke, borrowed)));
    };
    let free_ends: Vec<Point> = rest.iter().flat_map(|chain| ends(&chain.path)).collect();
    let tree = point_tree(&free_ends);
    let is_touched = |contour: &Contour| {
        !free_ends.is_empty()
            && contour.ring.edges().any(|edge| any_near(&tree, &free_ends, &edge, scene.snap, |_| true))
    };
    for contour in closed {
        if is_touched(&contour) {
            let path = if contour.counter_clockwise { contour.path.clone() } else { contour.path.reversed() };
            add(path, contour.stroke, true);
        }
        joined.contours.push(contour);
    }
    for contour in loops {
        if is_touched(&contour) { add(contour.path, contour.stroke, false) } else { joined.contours.push(contour) }
    }
    rest.into_iter().for_each(|chain| add(chain.path, chain.stroke, false));
    Network::new(links, scene)?.into_faces(scene, joined);
    Ok(())
}

/// The loops whose strokes meet exactly, two at a point, and the other strokes. These need no snapping.
fn exact_loops(chains: Vec<Chain>, scene: &mut Scene) -> (Vec<Contour>, Vec<Chain>) {
    let points: Vec<Point> = chains.iter().flat_map(|chain| ends(&chain.path)).collect();
    let (groups, nodes) = cluster(&points, scene.snap.min(ROUNDING));
    let (mut ways_out, mut is_used) = (vec![Vec::new(); nodes.len()], vec![false; chains.len()]);
    for (index, chain) in chains.iter().enumerate() {
        if groups[2 * index] == groups[2 * index + 1] && extent(&chain.path) <= 2.0 * scene.snap {
            is_used[index] = true;
            scene.count(Finding::ZeroLength, chain.stroke, points[2 * index]);
        } else {
            [2 * index, 2 * index + 1].into_iter().for_each(|way| ways_out[groups[way]].push(way));
        }
    }
    let mut loops = Vec::new();
    for run in runs(&ways_out, |way| groups[way], chains.len()) {
        if ways_out[groups[run[0]]].len() == 2 {
            let stroke = run.iter().map(|way| chains[way / 2].stroke).min().unwrap_or_default();
            let contour = Contour::new(Path(run.iter().flat_map(|way| along(&chains, *way).0).collect()), stroke);
            if !contour.is_sliver(scene.snap) {
                run.iter().for_each(|way| is_used[way / 2] = true);
                loops.push(contour);
            }
        }
    }
    (loops, chains.into_iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(chain, _)| chain).collect())
}

fn along(chains: &[Chain], way: usize) -> Path {
    if way.is_multiple_of(2) { chains[way / 2].path.clone() } else { chains[way / 2].path.reversed() }
}

/// Chains that would be an outline but for gaps.
pub struct Unclosed {
    pub contour: Contour,
    pub chains: Vec<usize>,
    /// The two sides of the widest gap.
    pub gap: [Point; 2],
}

pub fn unclosed(chains: &[Chain]) -> Vec<Unclosed> {
    let points: Vec<Point> = chains.iter().flat_map(|chain| ends(&chain.path)).collect();
    let tree = point_tree(&points);
    let lengths: Vec<f64> =
        chains.iter().map(|chain| chain.path.fitted(0.1).iter().map(|edge| edge.length()).sum()).collect();
    let partners: Vec<_> =
        (0..points.len()).map(|end| nearest(&tree, &points, end, lengths[end / 2]).map(|near| near.0)).collect();
    // Two ends that are nearest to each other count as one node.
    let node =
        |end: usize| partners[end].filter(|other| partners[*other] == Some(end)).map_or(end, |other| other.min(end));
    let mut ways_out = vec![Vec::new(); points.len()];
    (0..points.len()).for_each(|way| ways_out[node(way)].push(way));
    let loops = runs(&ways_out, node, chains.len()).into_iter().filter(|run| ways_out[node(run[0])].len() == 2);
    let outline = |run: Vec<usize>| {
        let gaps = run.iter().zip(run.iter().cycle().skip(1)).map(|(way, next)| [points[way ^ 1], points[*next]]);
        let gaps: Vec<_> = gaps.collect();
        let width = |gap: &[Point; 2]| (gap[1] - gap[0]).length();
        if gaps.iter().map(width).sum::<f64>() > WIDEST_GAP * run.iter().map(|way| lengths[way / 2]).sum::<f64>() {
            return None;
        }
        let pieces = run
            .iter()
            .zip(&gaps)
            .flat_map(|(way, gap)| along(chains, *way).0.into_iter().chain([Segment::line(gap[0], gap[1])]));
        let mut contour = Contour::new(Path(pieces.collect()), chains[run[0] / 2].stroke);
        contour.broken = true;
        let gap = *gaps.iter().max_by(|one, other| width(one).total_cmp(&width(other)))?;
        let is_thin = 2.0 * contour.area <= width(&gap) * contour.ring.perimeter() / 2.0;
        (!is_thin).then(|| Unclosed { contour, chains: run.iter().map(|way| way / 2).collect(), gap })
    };
    loops.filter_map(outline).collect()
}
