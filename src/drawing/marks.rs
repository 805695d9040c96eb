//! Assigns marks, slits and text to the part that they lie on.

use super::Context;
use super::classify::{DrawnPart, OpenLine};
use super::contour::{OpenChain, samples};
use super::graph::around;
use super::notices::{Finding, rounded, spot};
use super::roles::RoleSource;
use crate::geometry::arc_polygon::ArcPolygon;
use crate::geometry::{Affine, BoxTree, Path, Point};
use crate::model::{Anchor, Mark, NoticeCode, Text};

/// A line is shared among no more parts than this, which bounds the work for hatching across a whole sheet.
const MOST_OWNERS: usize = 64;

pub struct MarkAssigner<'a> {
    shapes: &'a mut [DrawnPart],
    regions: Vec<std::cell::OnceCell<ArcPolygon>>,
    tree: BoxTree,
    reach: f64,
    /// The only shape takes everything, wherever it lies.
    is_single_part: bool,
}

impl<'a> MarkAssigner<'a> {
    pub fn new(shapes: &'a mut [DrawnPart], is_single_part: bool, snap: f64) -> Self {
        let tree = BoxTree::new(shapes.iter().map(|shape| shape.outline.bounds));
        let is_single_part = is_single_part && !shapes.is_empty();
        Self { regions: vec![Default::default(); shapes.len()], shapes, tree, reach: snap.max(0.01), is_single_part }
    }

    fn region(&self, owner: usize) -> &ArcPolygon {
        self.regions[owner].get_or_init(|| {
            let DrawnPart { outline, holes, .. } = &self.shapes[owner];
            ArcPolygon::new(&outline.ring, holes.iter().map(|hole| &hole.ring))
        })
    }

    fn covers(&self, owner: usize, point: Point) -> bool {
        self.region(owner).winding_number(point) > 0 || self.region(owner).passes_near(point, self.reach)
    }

    /// The shapes that cover any of the points, with how many: those with the most first, and then the smallest.
    fn under(&self, points: &[Point]) -> Vec<(usize, usize)> {
        if self.is_single_part {
            return vec![(0, points.len())];
        }
        let mut near = Vec::new();
        for point in points {
            self.tree.any_in(around(*point, self.reach), |owner| {
                near.extend((!near.contains(&owner)).then_some(owner));
                near.len() >= MOST_OWNERS
            });
        }
        let count = |owner| (owner, points.iter().filter(|point| self.covers(owner, **point)).count());
        let mut owners: Vec<_> = near.into_iter().map(count).filter(|(_, count)| *count > 0).collect();
        let area = |owner: usize| self.shapes[owner].outline.area;
        owners.sort_by(|one, other| {
            other.1.cmp(&one.1).then(area(one.0).total_cmp(&area(other.0))).then(one.0.cmp(&other.0))
        });
        owners
    }

    pub fn add_mark(&mut self, chain: &OpenChain, context: &mut Context) {
        let points = sample_points(&chain.path);
        let owners = self.under(&points);
        if owners.is_empty() {
            context.count(Finding::StrayMark, chain.stroke, points[0]);
        }
        let is_whole = owners.first().is_some_and(|(_, count)| *count == points.len());
        for &(owner, _) in owners.iter().take(if is_whole { 1 } else { MOST_OWNERS }) {
            self.assign(owner, chain, false, is_whole, context);
        }
    }

    /// An open line of a role that cuts is a slit, a mark, or an outline that failed to close.
    pub fn add_open_line(&mut self, OpenLine { chain, gap }: &OpenLine, context: &mut Context) {
        let points = sample_points(&chain.path);
        let (start, end) = (points[0], points[points.len() - 1]);
        let opening = |[one, other]: [Point; 2]| format!("by {} mm at {}", rounded((other - one).length()), spot(one));
        let remedy = "Close it, or raise the join tolerance.";
        let Some(&(owner, count)) = self.under(&points).first().filter(|(_, count)| 2 * count > points.len()) else {
            match gap {
                Some((gap, true)) => {
                    context.report(NoticeCode::OpenOutline, chain.stroke, gap[0], Some(remedy), || {
                        format!("an outline is open {}, and is left out.", opening(*gap))
                    })
                }
                Some(_) => {}
                None => context.report(NoticeCode::StrayOpenLine, chain.stroke, start, Some(remedy), || {
                    let (apart, start, end) = (rounded((end - start).length()), spot(start), spot(end));
                    let ends = format!("ends {apart} mm apart, at {start} and {end}");
                    format!("an open line with {ends}, lies on no part and is left out.")
                }),
            }
            return;
        };
        if points.iter().all(|point| self.region(owner).passes_near(*point, self.reach)) {
            return context.count(Finding::Duplicate, chain.stroke, start);
        }
        let (own, theirs) =
            (context.assignment(chain.stroke), &context.assignment(self.shapes[owner].outline.stroke).style);
        let is_named_as_cut = own.source == RoleSource::LayerName
            && (own.style.colour == theirs.colour || own.style.layer != theirs.layer);
        let cut = own.source == RoleSource::Explicit || own.style == *theirs || is_named_as_cut;
        match gap {
            Some((gap, true)) if own.source != RoleSource::Explicit || !self.is_single_part => {
                let outcome = if cut { "cut as a slit" } else { "engraved" };
                context.report(NoticeCode::OpenHole, chain.stroke, gap[0], Some(remedy), || {
                    format!("a line on a part is open {}, so it is {outcome} and makes no hole.", opening(*gap))
                });
            }
            None if !cut => context.count(Finding::OpenLineEngraved, chain.stroke, start),
            None if own.source != RoleSource::Explicit => {
                context.report(NoticeCode::Slit, chain.stroke, start, None, || {
                    format!("the open line from {} to {} lies on a part, and is cut as a slit.", spot(start), spot(end))
                })
            }
            _ => {}
        }
        self.assign(owner, chain, cut, count == points.len(), context);
    }

    fn assign(&mut self, owner: usize, chain: &OpenChain, cut: bool, is_whole: bool, context: &mut Context) {
        let style = &context.assignment(chain.stroke).style;
        if !cut {
            context.note_engraved(chain.stroke);
        }
        let filled = is_whole && context.is_only_filled(chain.stroke) && chain.path.is_closed();
        let paths = if is_whole { vec![chain.path.clone()] } else { self.clipped(owner, &chain.path) };
        if !is_whole {
            context.count(Finding::MarkClipped, chain.stroke, chain.path.0[0].start);
        }
        self.shapes[owner].marks.extend(paths.into_iter().map(|path| Mark { path, style: style.clone(), cut, filled }));
    }

    /// The stretches of a path that lie on a shape. Beyond it they would spoil its neighbours in the nest.
    fn clipped(&self, owner: usize, path: &Path) -> Vec<Path> {
        const STEPS: u32 = 64;
        let (mut paths, window) = (Vec::<Path>::new(), self.shapes[owner].outline.bounds);
        for segment in path.0.iter().filter(|segment| segment.bounds().meets(window)) {
            let is_on = |share: f64| self.region(owner).winding_number(segment.point_at(share)) > 0;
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
        let Some(&(owner, _)) = self.under(&[letter, text.position]).first() else { return false };
        self.shapes[owner].texts.push(text);
        true
    }
}

/// From the path's start to its end.
fn sample_points(path: &Path) -> Vec<Point> {
    samples(path, 64).chain(path.end()).collect()
}
