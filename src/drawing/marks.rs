//! Gives marks, slits and text to the part that they lie on.

use super::Scene;
use super::contour::samples;
use super::join::Chain;
use super::log::{Finding, rounded, spot};
use super::network::around;
use super::roles::Basis;
use super::shapes::{Leftover, Shape};
use crate::geometry::arc_polygon::ArcPolygon;
use crate::geometry::{Affine, BoxTree, Path, Point};
use crate::model::{Anchor, Mark, NoticeCode, Text};

/// A line is shared among no more parts than this, which bounds the work for hatching across a whole sheet.
const MOST_HOSTS: usize = 64;

pub struct Hosts<'a> {
    shapes: &'a mut [Shape],
    regions: Vec<std::cell::OnceCell<ArcPolygon>>,
    tree: BoxTree,
    reach: f64,
    /// The only shape takes everything, wherever it lies.
    takes_all: bool,
}

impl<'a> Hosts<'a> {
    pub fn new(shapes: &'a mut [Shape], takes_all: bool, snap: f64) -> Self {
        let tree = BoxTree::new(shapes.iter().map(|shape| shape.outline.bounds));
        let takes_all = takes_all && !shapes.is_empty();
        Self { regions: vec![Default::default(); shapes.len()], shapes, tree, reach: snap.max(0.01), takes_all }
    }

    fn region(&self, host: usize) -> &ArcPolygon {
        self.regions[host].get_or_init(|| {
            let Shape { outline, holes, .. } = &self.shapes[host];
            ArcPolygon::new(&outline.ring, holes.iter().map(|hole| &hole.ring))
        })
    }

    fn covers(&self, host: usize, point: Point) -> bool {
        self.region(host).winding_number(point) > 0 || self.region(host).passes_near(point, self.reach)
    }

    /// The shapes that cover any of the points, with how many: those with the most first, and then the smallest.
    fn under(&self, points: &[Point]) -> Vec<(usize, usize)> {
        if self.takes_all {
            return vec![(0, points.len())];
        }
        let mut near = Vec::new();
        for point in points {
            self.tree.any_in(around(*point, self.reach), |host| {
                near.extend((!near.contains(&host)).then_some(host));
                near.len() >= MOST_HOSTS
            });
        }
        let count = |host| (host, points.iter().filter(|point| self.covers(host, **point)).count());
        let mut hosts: Vec<_> = near.into_iter().map(count).filter(|(_, count)| *count > 0).collect();
        let area = |host: usize| self.shapes[host].outline.area;
        hosts.sort_by(|one, other| {
            other.1.cmp(&one.1).then(area(one.0).total_cmp(&area(other.0))).then(one.0.cmp(&other.0))
        });
        hosts
    }

    pub fn add_mark(&mut self, chain: &Chain, scene: &mut Scene) {
        let points = probes(&chain.path);
        let hosts = self.under(&points);
        if hosts.is_empty() {
            scene.count(Finding::StrayMark, chain.stroke, points[0]);
        }
        let is_whole = hosts.first().is_some_and(|(_, count)| *count == points.len());
        for &(host, _) in hosts.iter().take(if is_whole { 1 } else { MOST_HOSTS }) {
            self.give(host, chain, false, is_whole, scene);
        }
    }

    /// An open line of a role that cuts is a slit, a mark, or an outline that failed to close.
    pub fn add_leftover(&mut self, Leftover { chain, gap }: &Leftover, scene: &mut Scene) {
        let points = probes(&chain.path);
        let (start, end) = (points[0], points[points.len() - 1]);
        let opening = |[one, other]: [Point; 2]| format!("by {} mm at {}", rounded((other - one).length()), spot(one));
        let remedy = "Close it, or raise the join tolerance.";
        let Some(&(host, count)) = self.under(&points).first().filter(|(_, count)| 2 * count > points.len()) else {
            match gap {
                Some((gap, true)) => scene.report(NoticeCode::OpenOutline, chain.stroke, gap[0], Some(remedy), || {
                    format!("an outline is open {}, and is left out.", opening(*gap))
                }),
                Some(_) => {}
                None => scene.report(NoticeCode::StrayOpenLine, chain.stroke, start, Some(remedy), || {
                    let (apart, start, end) = (rounded((end - start).length()), spot(start), spot(end));
                    format!("an open line with ends {apart} mm apart, at {start} and {end}, lies on no part and is left out.")
                }),
            }
            return;
        };
        if points.iter().all(|point| self.region(host).passes_near(*point, self.reach)) {
            return scene.count(Finding::Duplicate, chain.stroke, start);
        }
        let (own, theirs) = (scene.treatment(chain.stroke), &scene.treatment(self.shapes[host].outline.stroke).style);
        let is_named =
            own.basis == Basis::Named && (own.style.colour == theirs.colour || own.style.layer != theirs.layer);
        let cut = own.basis == Basis::Told || own.style == *theirs || is_named;
        match gap {
            Some((gap, true)) if own.basis != Basis::Told || !self.takes_all => {
                let fate = if cut { "cut as a slit" } else { "engraved" };
                scene.report(NoticeCode::OpenHole, chain.stroke, gap[0], Some(remedy), || {
                    format!("a line on a part is open {}, so it is {fate} and makes no hole.", opening(*gap))
                });
            }
            None if !cut => scene.count(Finding::OpenLineEngraved, chain.stroke, start),
            None if own.basis != Basis::Told => scene.report(NoticeCode::Slit, chain.stroke, start, None, || {
                format!("the open line from {} to {} lies on a part, and is cut as a slit.", spot(start), spot(end))
            }),
            _ => {}
        }
        self.give(host, chain, cut, count == points.len(), scene);
    }

    fn give(&mut self, host: usize, chain: &Chain, cut: bool, is_whole: bool, scene: &mut Scene) {
        let style = &scene.treatment(chain.stroke).style;
        if !cut {
            scene.engraves(chain.stroke);
        }
        let filled = is_whole && scene.is_only_filled(chain.stroke) && chain.path.is_closed();
        let paths = if is_whole { vec![chain.path.clone()] } else { self.clipped(host, &chain.path) };
        if !is_whole {
            scene.count(Finding::MarkClipped, chain.stroke, chain.path.0[0].start);
        }
        self.shapes[host].marks.extend(paths.into_iter().map(|path| Mark { path, style: style.clone(), cut, filled }));
    }

    /// The stretches of a path that lie on a shape. Beyond it they would spoil its neighbours in the nest.
    fn clipped(&self, host: usize, path: &Path) -> Vec<Path> {
        const STEPS: u32 = 64;
        let (mut paths, room) = (Vec::<Path>::new(), self.shapes[host].outline.bounds);
        for segment in path.0.iter().filter(|segment| segment.bounds().meets(room)) {
            let is_on = |share: f64| self.region(host).winding_number(segment.point_at(share)) > 0;
            let (mut from, mut stretches) = (is_on(0.0).then_some(0.0), Vec::new());
            for step in 0..STEPS {
                let (mut low, mut high) = (f64::from(step) / f64::from(STEPS), f64::from(step + 1) / f64::from(STEPS));
                if is_on(high) != from.is_some() {
                    for _ in 0..30 {
                        let middle = (low + high) / 2.0;
                        if is_on(middle) == from.is_some() { low = middle } else { high = middle }
                    }
                    match from.take() {
                        Some(from) => stretches.push((from, low)),
                        None => from = Some(high),
                    }
                }
            }
            for (from, to) in
                stretches.into_iter().chain(from.map(|from| (from, 1.0))).filter(|(from, to)| to - from > 1e-6)
            {
                let stretch = segment.between(from, to);
                match paths.last_mut().filter(|path| path.end() == Some(stretch.start)) {
                    Some(path) => path.0.push(stretch),
                    None => paths.push(Path(vec![stretch])),
                }
            }
        }
        paths
    }

    /// Returns whether it found a part.
    pub fn add_text(&mut self, text: Text) -> bool {
        // Without the font, only the first letter's place is known well.
        let along = match text.anchor {
            Anchor::Start => 0.4,
            Anchor::Middle => 0.0,
            Anchor::End => -0.4,
        };
        let letter = Point::new(if text.mirrored { -along } else { along }, 0.5) * text.height;
        let letter = text.position + Affine::rotation(text.rotation).apply_to_vector(letter);
        let Some(&(host, _)) = self.under(&[letter, text.position]).first() else { return false };
        self.shapes[host].texts.push(text);
        true
    }
}

/// From the path's start to its end.
fn probes(path: &Path) -> Vec<Point> {
    samples(path, 64).chain(path.end()).collect()
}
