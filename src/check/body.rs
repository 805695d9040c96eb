//! Whether two true shapes clash.
//!
//! A shape's core is what remains when it is eroded by the tolerance. Two cores share a point if their boundaries
//! meet, or if a whole piece of one lies in the other. A core's boundary runs along the tracks beside the shape's
//! curves and the circles around its corners, so the meetings of those, and one seed in every piece, are the only
//! points worth testing. Each is then measured against both outlines, so a clash always has a witness.

use super::tolerance;
use crate::geometry::arc_polygon::{ArcPolygon, MonotoneEdge, SupportingCurve, monotone_edges};
use crate::geometry::{Edge, Point, Ring, Transform};

/// A part, or something that parts must keep off, in its own coordinates.
#[derive(Debug)]
pub struct Shape {
    pub region: ArcPolygon,
    /// Whether it is all that lies outside its ring.
    inverted: bool,
    /// The same with chords for its large arcs, if it has any; see [`tolerance::CHORD_HEIGHT`].
    chorded: Option<Box<Shape>>,
}

impl Shape {
    /// `width` is that of the narrowest stock on which it may be judged.
    pub fn inside(outline: &Ring, holes: &[Ring], width: f64) -> Self {
        Self::new(outline, holes, false, width)
    }

    pub fn outside(outline: &Ring, width: f64) -> Self {
        Self::new(outline, &[], true, width)
    }

    fn new(outline: &Ring, holes: &[Ring], inverted: bool, width: f64) -> Self {
        let build = |chords: &dyn Fn(&Edge) -> Option<usize>| {
            let holes = holes.iter().map(|hole| monotone_edges(hole, false, chords));
            let region = ArcPolygon::from_edges([monotone_edges(outline, !inverted, chords)].into_iter().chain(holes));
            Self { region, inverted, chorded: None }
        };
        let chords = |edge: &Edge| chords(edge, width);
        let has_large_arc = holes.iter().chain([outline]).flat_map(Ring::edges).any(|edge| chords(&edge).is_some());
        Self { chorded: has_large_arc.then(|| Box::new(build(&chords))), ..build(&|_| None) }
    }

    /// Whether `point` lies at least `depth` inside. A negative depth reaches outside.
    fn holds(&self, point: Point, depth: f64) -> bool {
        let is_inside = || self.region.winding_number(point) + i32::from(self.inverted) > 0;
        if depth > 0.0 {
            !self.region.passes_near(point, depth) && is_inside()
        } else {
            self.region.passes_near(point, -depth) || is_inside()
        }
    }

    /// What remains after erosion by `depth`.
    pub fn core(&self, depth: f64) -> Core {
        let region = &self.region;
        let chorded = self.chorded.as_ref().map(|shape| Box::new(shape.core(depth)));
        if depth == 0.0 {
            return Core { depth, seeds: Vec::from_iter(region.edges.first().map(|curve| curve.start)), chorded };
        }
        let is_in_core = |point: &Point| self.holds(*point, depth * (1.0 - tolerance::ROUNDING / 2.0));
        let mut seeds = Vec::new();
        // A piece either follows a whole ring, or ends at a neck between curves that are not neighbours.
        for ring in &region.rings {
            let curves = &region.edges[ring.clone()];
            let corners = curves.windows(2).flat_map(|pair| meetings(&pair[0], depth, &pair[1], depth));
            seeds.extend(curves.iter().map(|curve| curve.beside_middle(depth)).chain(corners).find(is_in_core));
        }
        region.tree.any_own_pair(2.0 * depth, |lower, higher| {
            let (one, other) = (&region.edges[lower], &region.edges[higher]);
            if !region.are_consecutive(lower, higher) && one.is_within(other, 2.0 * depth) {
                seeds.extend(meetings(one, depth, other, depth).filter(is_in_core));
            }
            false
        });
        Core { depth, seeds, chorded }
    }
}

/// How many chords stand in for an arc; see [`tolerance::CHORD_HEIGHT`].
fn chords(edge: &Edge, width: f64) -> Option<usize> {
    let arc = edge.arc()?;
    let count = (arc.sweep.abs() / tolerance::CHORD_DEGREES.to_radians()).ceil();
    let angle = arc.sweep / count;
    (arc.radius * angle * angle / 8.0 > tolerance::CHORD_HEIGHT * width).then_some(count as usize)
}

/// A shape after erosion.
#[derive(Debug)]
pub struct Core {
    pub depth: f64,
    /// At least one point on every piece.
    seeds: Vec<Point>,
    chorded: Option<Box<Core>>,
}

/// A shape in its place.
#[derive(Clone, Copy, Debug)]
pub struct Body<'a> {
    pub shape: &'a Shape,
    pub core: &'a Core,
    pub motion: Transform,
}

impl Body<'_> {
    /// Whether the cores share a point, or the outlines come closer than `clearance`. Our own core must be eroded.
    pub fn clashes(&self, other: &Self, clearance: f64) -> bool {
        self.meets(other, clearance)
            || match (self.chorded(), other.chorded()) {
                (None, None) => false,
                (ours, theirs) => ours.unwrap_or(*self).meets(&theirs.unwrap_or(*other), clearance),
            }
    }

    fn chorded(&self) -> Option<Self> {
        Some(Self { shape: self.shape.chorded.as_deref()?, core: self.core.chorded.as_deref()?, ..*self })
    }

    fn meets(&self, other: &Self, clearance: f64) -> bool {
        let (inward, outward) = (between(&other.motion, &self.motion), between(&self.motion, &other.motion));
        let (our_depth, their_depth) = (self.core.depth, other.core.depth);
        let shortfall = |depth: f64| tolerance::ROUNDING * if depth > 0.0 { depth } else { our_depth };
        let we_hold = |point| self.shape.holds(point, our_depth - shortfall(our_depth));
        let they_hold = |point| other.shape.holds(outward.apply(point), their_depth - shortfall(their_depth));
        let touch = (our_depth + their_depth) * (1.0 + tolerance::ROUNDING);
        let reach = touch.max(clearance);
        let (ours, theirs) = (&self.shape.region, &other.shape.region);
        let curves_clash = |our_index: usize, their_index: usize| {
            let (one, another) = (&ours.edges[our_index], theirs.edges[their_index].transformed(&inward));
            // A mirror puts the inside on the right.
            let their_offset = if inward.mirrored { -their_depth } else { their_depth };
            one.is_within(&another, reach)
                && (clearance >= touch
                    || (clearance > 0.0 && one.is_within(&another, clearance))
                    || meetings(one, our_depth, &another, their_offset).any(|point| we_hold(point) && they_hold(point)))
        };
        self.core.seeds.iter().any(|seed| they_hold(*seed))
            || other.core.seeds.iter().any(|seed| we_hold(inward.apply(*seed)))
            || ours.tree.any_pair(&theirs.tree, &inward, reach, curves_clash)
    }
}

/// The points at which the boundaries of two cores may meet, as far as they stem from these two curves.
fn meetings(one: &MonotoneEdge, offset: f64, other: &MonotoneEdge, other_offset: f64) -> impl Iterator<Item = Point> {
    // The circle around a curve's end is that around the next one's start.
    let tracks = |curve: &MonotoneEdge, offset: f64| {
        [curve.supporting_curve(offset), SupportingCurve::Circle { centre: curve.start, radius: offset.abs() }]
    };
    let (ours, theirs) = (tracks(one, offset), tracks(other, other_offset));
    let reach = 1.5 * offset.abs().max(other_offset.abs());
    ours.into_iter()
        .flat_map(move |track| theirs.into_iter().flat_map(move |another| track.intersections(&another)))
        .filter(move |point| one.distance_to(*point) < reach && other.distance_to(*point) < reach)
}

/// Takes the coordinates of a shape placed by `from` to those of one placed by `to`.
fn between(from: &Transform, to: &Transform) -> Transform {
    let unturned = |point: Point| Point::new(to.direction.dot(point), to.direction.cross(point));
    let (mut direction, mut offset) = (unturned(from.direction), unturned(from.offset - to.offset));
    if to.mirrored {
        (direction.y, offset.x) = (-direction.y, -offset.x);
    }
    Transform { mirrored: from.mirrored != to.mirrored, direction, offset }
}
