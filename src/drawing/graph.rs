//! Loose segments as a planar graph: ends snapped together, lines cut at T-junctions, duplicates dropped, gaps bridged.
//!
//! Lines that merely cross are not connected, since crossing marks would otherwise enclose holes. The exception is a
//! grid: straight lines that are tied at both ends to one connected component.

use std::collections::BTreeMap;

use super::Context;
use super::contour::ROUNDING;
use super::notices::{Finding, too_complex};
use crate::geometry::{Bounds, BoxTree, CompactSort, Edge, Point, Segment, SegmentKind, least_meeting_pairs};
use crate::model::Error;

/// Beyond this many T-junctions, lines lie on one another by the thousand.
const MOST_JUNCTIONS: usize = 2_000_000;
const MOST_CROSSINGS: usize = 200_000;
/// Of a grid's lines whose boxes meet.
const MOST_PAIRS: usize = 100_000_000;

#[derive(Clone, Debug)]
pub struct GraphLink {
    pub segment: Segment,
    pub stroke: usize,
    /// Shared with a contour that is already closed, and whose inside lies to its left.
    pub shared: bool,
    pub nodes: [usize; 2],
}

impl GraphLink {
    pub fn new(segment: Segment, stroke: usize, shared: bool) -> Self {
        Self { segment, stroke, shared, nodes: [0; 2] }
    }
}

/// Link `n` has two half-edges: `2 n` runs forwards, and `2 n + 1` backwards.
pub struct PlanarGraph {
    pub nodes: Vec<Point>,
    /// Whether a gap was closed at each node.
    pub gap_joined: Vec<bool>,
    pub links: Vec<GraphLink>,
}

pub fn point_tree(points: &[Point]) -> BoxTree {
    BoxTree::new(points.iter().map(|&point| Bounds { min: point, max: point }))
}

pub fn around(point: Point, radius: f64) -> Bounds {
    Bounds { min: point, max: point }.grown(radius)
}

/// The group of each point, and each group's middle.
///
/// A point joins the earliest leader within `radius`, so a run of tiny segments is thinned out but never collapses.
pub fn cluster(points: &[Point], radius: f64) -> (Vec<usize>, Vec<Point>) {
    let (tree, mut groups, mut middles) = (point_tree(points), vec![usize::MAX; points.len()], Vec::new());
    for (index, &leader) in points.iter().enumerate() {
        if groups[index] != usize::MAX {
            continue;
        }
        let mut bounds = Bounds::EMPTY;
        tree.any_in(around(leader, radius), |other| {
            if groups[other] == usize::MAX && (points[other] - leader).length() <= radius {
                groups[other] = middles.len();
                bounds = bounds.including(points[other]);
            }
            false
        });
        middles.push(bounds.centre());
    }
    (groups, middles)
}

/// Visits the points within `radius` of an edge. A long slanting edge does not look at all that its box holds.
pub fn any_near(
    tree: &BoxTree,
    points: &[Point],
    edge: &Edge,
    radius: f64,
    mut visit: impl FnMut(usize) -> bool,
) -> bool {
    let window = edge.bounds().grown(radius);
    let may_hold = |bounds: Bounds| {
        bounds.meets(window) && edge.distance_to(bounds.centre()) <= radius + bounds.size().length() / 2.0
    };
    tree.any_where(may_hold, |index| edge.distance_to(points[index]) <= radius && visit(index))
}

/// The nearest of `points` to the one at `index`, within `reach`, with its distance.
pub fn nearest(tree: &BoxTree, points: &[Point], index: usize, reach: f64) -> Option<(usize, f64)> {
    let mut radius = reach.min(1.0 / 16.0);
    loop {
        let (mut best, mut visits) = (None::<(usize, f64)>, 0);
        tree.any_in(around(points[index], radius), |other| {
            let distance = (points[other] - points[index]).length();
            if other != index && distance <= radius && best.is_none_or(|best| (distance, other) < (best.1, best.0)) {
                best = Some((other, distance));
            }
            visits += 1;
            // Among so many, any near one will do.
            best.is_some() && visits > 64
        });
        if best.is_some() || radius >= reach {
            return best;
        }
        radius = (2.0 * radius).min(reach);
    }
}

impl PlanarGraph {
    pub fn new(loose: Vec<GraphLink>, context: &mut Context) -> Result<Self, Error> {
        let mut links = Vec::with_capacity(loose.len());
        for link in loose {
            // Snapping would distort or swallow a segment that comes back towards its start.
            let Segment { start, end, .. } = link.segment;
            if (link.segment.point_at(0.5) - start).length() > (end - start).length() {
                links.extend(
                    [0.0, 0.5].map(|from| GraphLink { segment: link.segment.between(from, from + 0.5), ..link }),
                );
            } else {
                links.push(link);
            }
        }
        let ends: Vec<Point> = links.iter().flat_map(|link| [link.segment.start, link.segment.end]).collect();
        let (groups, nodes) = cluster(&ends, context.snap);
        let mut gap_joined = vec![false; nodes.len()];
        for (end, (&point, &node)) in ends.iter().zip(&groups).enumerate() {
            links[end / 2].nodes[end % 2] = node;
            if (point - nodes[node]).length() > ROUNDING && !std::mem::replace(&mut gap_joined[node], true) {
                context.count(Finding::GapJoined, links[end / 2].stroke, point);
            }
        }
        links.retain(|link| link.nodes[0] != link.nodes[1]);
        let mut graph = Self { nodes, gap_joined, links };
        graph.cut_at_junctions(context.snap)?;
        graph.drop_duplicates(context);
        graph.bridge_gaps(context);
        let crossings = graph.grid_crossings(context.snap)?;
        if !crossings.is_empty() {
            graph.nodes.extend(cluster(&crossings, context.snap).1);
            graph.gap_joined.resize(graph.nodes.len(), false);
            graph.cut_at_junctions(context.snap)?;
        }
        Ok(graph)
    }

    pub fn tail(&self, half_edge: usize) -> usize {
        self.links[half_edge / 2].nodes[half_edge % 2]
    }

    pub fn outgoing(&self, takes: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut half_edges = vec![Vec::new(); self.nodes.len()];
        (0..2 * self.links.len())
            .filter(|half_edge| takes(half_edge / 2))
            .for_each(|half_edge| half_edges[self.tail(half_edge)].push(half_edge));
        half_edges
    }

    /// Which links remain when dead ends are cut back. Those may cross others, which would confuse the faces.
    pub fn without_dead_ends(&self) -> Vec<bool> {
        let half_edges = self.outgoing(|_| true);
        let mut degrees: Vec<usize> = half_edges.iter().map(Vec::len).collect();
        let mut remains = vec![true; self.links.len()];
        let mut ends: Vec<usize> = (0..half_edges.len()).filter(|&node| degrees[node] == 1).collect();
        while let Some(node) = ends.pop() {
            if let Some(half_edge) = half_edges[node].iter().find(|half_edge| remains[*half_edge / 2]) {
                remains[half_edge / 2] = false;
                let head = self.tail(half_edge ^ 1);
                degrees[head] -= 1;
                ends.extend((degrees[head] == 1).then_some(head));
            }
        }
        remains
    }

    fn cut_at_junctions(&mut self, radius: f64) -> Result<(), Error> {
        let (tree, mut junctions) = (point_tree(&self.nodes), 0);
        for link in std::mem::take(&mut self.links) {
            let segment = &link.segment;
            let edges = segment.fitted_with_parameters(0.002);
            let (mut stops, mut from) = (Vec::new(), 0.0);
            for (edge, to) in edges {
                any_near(&tree, &self.nodes, &edge, radius, |node| {
                    if !link.nodes.contains(&node) {
                        stops.push((nearest_parameter(segment, self.nodes[node], from, to), node));
                    }
                    false
                });
                from = to;
            }
            junctions += stops.len();
            if junctions > MOST_JUNCTIONS {
                return Err(too_complex(MOST_JUNCTIONS, "T-junctions"));
            }
            stops.retain(|(share, _)| (1e-6..1.0 - 1e-6).contains(share));
            stops.compact_sort_by(|one, other| one.0.total_cmp(&other.0));
            let (mut from, mut first) = (0.0, link.nodes[0]);
            for (to, last) in stops.into_iter().chain([(1.0, link.nodes[1])]) {
                if last != first && to > from {
                    let segment =
                        Segment { start: self.nodes[first], end: self.nodes[last], ..segment.between(from, to) };
                    self.links.push(GraphLink { segment, nodes: [first, last], ..link });
                    (from, first) = (to, last);
                }
            }
        }
        Ok(())
    }

    fn grid_crossings(&self, clearance: f64) -> Result<Vec<Point>, Error> {
        let remains = self.without_dead_ends();
        let outgoing = self.outgoing(|link| remains[link]);
        // Each connected component is known by one of its junctions. A plain loop has none, and is no grid.
        let mut figures = vec![None; self.nodes.len()];
        for junction in (0..self.nodes.len()).filter(|node| outgoing[*node].len() > 2) {
            let mut reached = vec![junction];
            while let Some(node) = reached.pop() {
                if figures[node].is_none() {
                    figures[node] = Some(junction);
                    reached.extend(outgoing[node].iter().map(|half_edge| self.tail(half_edge ^ 1)));
                }
            }
        }
        let tied =
            self.links.iter().zip(remains).filter(|(link, remains)| *remains && figures[link.nodes[0]].is_some());
        let lines: Vec<&GraphLink> =
            tied.map(|(link, _)| link).filter(|link| link.segment.kind == SegmentKind::Line).collect();
        let boxes: Vec<Bounds> = lines.iter().map(|link| link.segment.bounds()).collect();
        // Packed closely, since hatching asks for each of them thousands of times.
        let packed =
            |link: &&GraphLink| (link.segment.start, link.segment.end - link.segment.start, figures[link.nodes[0]]);
        let lines: Vec<_> = lines.iter().map(packed).collect();
        let too_many_pairs = || too_complex(MOST_PAIRS, "near misses in a grid of lines");
        if least_meeting_pairs(&boxes) > MOST_PAIRS as u64 {
            return Err(too_many_pairs());
        }
        let (mut crossings, mut pairs) = (Vec::new(), 0);
        BoxTree::new(boxes).any_own_pair(0.0, |one, other| {
            let ((start, along, component), (other_start, across, other_component)) = (lines[one], lines[other]);
            let share = |side: Point| (other_start - start).cross(side) / along.cross(across);
            let is_inside = |share: f64, line: Point| {
                (0.0..1.0).contains(&share) && share.min(1.0 - share) * line.length() > clearance
            };
            if component == other_component && is_inside(share(across), along) && is_inside(share(along), across) {
                crossings.push(start + along * share(across));
            }
            pairs += 1;
            pairs > MOST_PAIRS || crossings.len() > MOST_CROSSINGS
        });
        if pairs > MOST_PAIRS {
            Err(too_many_pairs())
        } else if crossings.len() > MOST_CROSSINGS {
            Err(too_complex(MOST_CROSSINGS, "crossings in a grid of lines"))
        } else {
            Ok(crossings)
        }
    }

    fn drop_duplicates(&mut self, context: &mut Context) {
        /// Different lines between the same two points are few in any real drawing.
        const MOST_PARALLEL_LINKS: usize = 16;
        self.links.compact_sort_by_key(|link| !link.shared);
        let mut between: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
        for link in std::mem::take(&mut self.links) {
            let [first, last] = link.nodes;
            let parallel = between.entry([first.min(last), first.max(last)]).or_default();
            let is_duplicate = |other: &usize| {
                let edges = self.links[*other].segment.fitted(0.002);
                let points = [0.25, 0.5, 0.75].map(|share| link.segment.point_at(share));
                points.iter().all(|point| edges.iter().any(|edge| edge.distance_to(*point) <= context.snap.max(0.005)))
            };
            if !parallel.iter().take(MOST_PARALLEL_LINKS).any(is_duplicate) {
                parallel.push(self.links.len());
                self.links.push(link);
            } else if !link.shared {
                context.count(Finding::Duplicate, link.stroke, link.segment.point_at(0.5));
            }
        }
    }

    /// Joins free ends by straight lines, the nearest first. Unlike snapping, this harms no detail at any tolerance.
    fn bridge_gaps(&mut self, context: &mut Context) {
        let mut links_at = vec![(0_u32, 0); self.nodes.len()];
        for (index, link) in self.links.iter().enumerate() {
            link.nodes.iter().for_each(|&node| links_at[node] = (links_at[node].0 + 1, index));
        }
        let mut free: Vec<usize> = (0..self.nodes.len()).filter(|&node| links_at[node].0 == 1).collect();
        // An end whose nearest neighbour was taken looks again.
        for _ in 0..3 {
            let points: Vec<Point> = free.iter().map(|&node| self.nodes[node]).collect();
            let tree = point_tree(&points);
            let gap =
                |end| nearest(&tree, &points, end, context.tolerance).map(|(other, gap)| (gap, free[end], free[other]));
            let mut gaps: Vec<_> = (0..free.len()).filter_map(gap).collect();
            if gaps.is_empty() {
                return;
            }
            gaps.compact_sort_by(|one, other| one.0.total_cmp(&other.0));
            for (_, first, last) in gaps {
                let [(first_count, link), (last_count, other)] = [links_at[first], links_at[last]];
                if first_count == 1
                    && last_count == 1
                    && (link != other || self.links[link].segment.kind != SegmentKind::Line)
                {
                    let (segment, stroke) =
                        (Segment::line(self.nodes[first], self.nodes[last]), self.links[link].stroke);
                    context.count(Finding::GapJoined, stroke, segment.start);
                    self.links.push(GraphLink { segment, stroke, shared: false, nodes: [first, last] });
                    (links_at[first].0, links_at[last].0, self.gap_joined[first]) = (2, 2, true);
                }
            }
            free.retain(|&node| links_at[node].0 == 1);
        }
    }
}

/// Where between two parameters the segment comes nearest to a point that lies close beside it.
fn nearest_parameter(segment: &Segment, point: Point, mut from: f64, mut to: f64) -> f64 {
    if segment.kind == SegmentKind::Line {
        return crate::geometry::polygon::towards_segment(point, segment.start, segment.end).1;
    }
    for _ in 0..48 {
        let [low, high] = [0.4, 0.6].map(|share| from + (to - from) * share);
        if (segment.point_at(low) - point).length() < (segment.point_at(high) - point).length() {
            to = high;
        } else {
            from = low;
        }
    }
    (from + to) / 2.0
}
