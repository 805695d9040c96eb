//! The areas that a network of lines encloses, and the lines that enclose none.
//!
//! Link `n` is run forwards by the way `2 n`, and backwards by `2 n + 1`.

use super::Scene;
use super::contour::Contour;
use super::join::{Chain, Joined};
use super::log::Finding;
use super::network::Network;
use crate::geometry::{Path, Segment, SegmentKind};

impl Network {
    pub fn into_faces(self, scene: &mut Scene, joined: &mut Joined) {
        let mut sides_used = vec![0_u8; self.links.len()];
        for cycle in self.cycles() {
            let is_borrowed = |way: &usize| self.links[way / 2].borrowed;
            let is_within_borrowed = cycle.iter().any(|way| is_borrowed(way) && way.is_multiple_of(2));
            let Some(own) = cycle.iter().filter(|way| !is_borrowed(way)).map(|way| self.links[way / 2].stroke).min()
            else {
                continue;
            };
            // There and back along one link.
            if is_within_borrowed || cycle.len() == 2 && cycle[0] / 2 == cycle[1] / 2 {
                continue;
            }
            let mut contour = Contour::new(self.path(&cycle), own);
            if !contour.counter_clockwise {
                continue;
            }
            cycle.iter().for_each(|way| sides_used[way / 2] += 1);
            if contour.is_sliver(scene.snap) {
                scene.count(Finding::Duplicate, own, contour.start());
                continue;
            }
            for link in
                cycle.iter().map(|way| way / 2).filter(|&link| sides_used[link] == 2 || self.links[link].borrowed)
            {
                scene.count(Finding::SharedEdge, self.links[link].stroke, self.links[link].segment.point_at(0.5));
            }
            contour.mended = cycle.iter().any(|way| self.mended[self.tail(*way)]);
            joined.contours.push(contour);
        }
        let is_left = |link: usize| sides_used[link] == 0 && !self.links[link].borrowed;
        for run in runs(&self.ways_out(is_left), |way| self.tail(way), self.links.len()) {
            joined.chains.push(Chain { path: self.path(&run), stroke: self.links[run[0] / 2].stroke });
        }
    }

    pub fn tail(&self, way: usize) -> usize {
        self.links[way / 2].nodes[way % 2]
    }

    fn segment(&self, way: usize) -> Segment {
        let segment = &self.links[way / 2].segment;
        if way.is_multiple_of(2) { segment.clone() } else { segment.reversed() }
    }

    /// A straight line that was cut at a junction is whole again.
    fn path(&self, ways: &[usize]) -> Path {
        let mut segments: Vec<Segment> = Vec::with_capacity(ways.len());
        for next in ways.iter().map(|way| self.segment(*way)) {
            let goes_on = |last: &&mut Segment| {
                let (before, after) = (last.end - last.start, next.end - next.start);
                last.kind == SegmentKind::Line
                    && next.kind == SegmentKind::Line
                    && before.cross(after).abs() < 1e-9 * before.dot(after)
            };
            match segments.last_mut().filter(goes_on) {
                Some(last) => last.end = next.end,
                None => segments.push(next),
            }
        }
        Path(segments)
    }

    pub fn ways_out(&self, takes: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut ways = vec![Vec::new(); self.nodes.len()];
        (0..2 * self.links.len()).filter(|way| takes(way / 2)).for_each(|way| ways[self.tail(way)].push(way));
        ways
    }

    /// Which links remain when dead ends are cut back. Those may cross others, which would confuse the faces.
    pub fn without_dead_ends(&self) -> Vec<bool> {
        let ways = self.ways_out(|_| true);
        let mut degrees: Vec<usize> = ways.iter().map(Vec::len).collect();
        let mut remains = vec![true; self.links.len()];
        let mut ends: Vec<usize> = (0..ways.len()).filter(|&node| degrees[node] == 1).collect();
        while let Some(node) = ends.pop() {
            if let Some(way) = ways[node].iter().find(|way| remains[*way / 2]) {
                remains[way / 2] = false;
                let head = self.tail(way ^ 1);
                degrees[head] -= 1;
                ends.extend((degrees[head] == 1).then_some(head));
            }
        }
        remains
    }

    /// The boundary of every face, with the face on its left, cut into cycles that pass no node twice.
    fn cycles(&self) -> Vec<Vec<usize>> {
        let remains = self.without_dead_ends();
        let mut following = vec![None; 2 * self.links.len()];
        for mut ways in self.ways_out(|link| remains[link]) {
            if ways.len() > 2 {
                self.sort_by_angle(&mut ways);
            }
            for (index, way) in ways.iter().enumerate() {
                following[ways[(index + 1) % ways.len()] ^ 1] = Some(*way);
            }
        }
        let (mut cycles, mut places, mut walk) = (Vec::new(), vec![None; self.nodes.len()], Vec::new());
        for mut way in 0..following.len() {
            while let Some(next) = following[way].take() {
                places[self.tail(way)] = Some(walk.len());
                walk.push(way);
                if let Some(place) = places[self.tail(next)] {
                    let cycle = walk.split_off(place);
                    cycle.iter().for_each(|way| places[self.tail(*way)] = None);
                    cycles.push(cycle);
                }
                way = next;
            }
        }
        cycles
    }

    /// Counter-clockwise, judged a little way out, where lines that leave along one tangent have parted.
    fn sort_by_angle(&self, ways: &mut [usize]) {
        let mut segments: Vec<_> = ways.iter().map(|way| (self.segment(*way), *way, 0.0)).collect();
        let reach = segments.iter().map(|(segment, ..)| segment.length()).fold(f64::INFINITY, f64::min) / 4.0;
        for (segment, _, angle) in &mut segments {
            *angle = (segment.point_at(reach / segment.length()) - segment.start).angle();
        }
        segments.sort_by(|one, other| one.2.total_cmp(&other.2));
        ways.iter_mut().zip(segments).for_each(|(way, sorted)| *way = sorted.1);
    }
}

/// The longest runs of ways that pass only nodes with two links: first those that end, then the loops.
pub fn runs(ways_out: &[Vec<usize>], tail: impl Fn(usize) -> usize, links: usize) -> Vec<Vec<usize>> {
    let (mut runs, mut is_taken) = (Vec::new(), vec![false; links]);
    let from_ends = ways_out.iter().filter(|ways| ways.len() != 2).flatten();
    for &first in from_ends.chain(ways_out.iter().flatten()) {
        let (mut run, mut way) = (Vec::new(), first);
        while !std::mem::replace(&mut is_taken[way / 2], true) {
            run.push(way);
            if let [one, other] = ways_out[tail(way ^ 1)][..] {
                way = if one == way ^ 1 { other } else { one };
            }
        }
        runs.extend((!run.is_empty()).then_some(run));
    }
    runs
}
