//! A chain of segments.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{ControlPoint, Segment, SegmentKind};
use crate::geometry::{Affine, Bounds, Edge, Point, Ring, Vertex};

/// Segments of which each starts where the one before ends.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Segment>);

impl From<&Ring> for Path {
    fn from(ring: &Ring) -> Self {
        Self(ring.edges().map(Segment::from).collect())
    }
}

impl Path {
    /// Through vertices with bulges, as in a DXF polyline. Segments of no length are left out.
    pub fn polyline(vertices: &[Vertex], closed: bool) -> Self {
        let following = vertices.iter().skip(1).chain(vertices.first().filter(|_| closed));
        let pairs = vertices.iter().zip(following).filter(|(vertex, next)| vertex.point != next.point);
        Self(pairs.map(|(vertex, next)| Segment::arc(vertex.point, next.point, vertex.bulge)).collect())
    }

    /// One arc, or two if it is over three quarters of a turn. Angles are in radians, positive counter-clockwise;
    /// a sweep of a whole turn or more gives a closed circle.
    pub fn circular_arc(centre: Point, radius: f64, start_angle: f64, sweep: f64) -> Self {
        let is_whole = sweep.abs() >= 2.0 * PI - 1e-9;
        let at = |share: f64| centre + Point::at_angle(start_angle + sweep * share) * radius;
        let (start, end) = (at(0.0), at(1.0));
        let (middle, end, bulge) = match is_whole {
            true => (centre - (start - centre), start, sweep.signum()),
            false if sweep.abs() > 1.5 * PI => (at(0.5), end, libm::tan(sweep / 8.0)),
            false => return Self(vec![Segment::arc(start, end, libm::tan(sweep / 4.0))]),
        };
        Self(vec![Segment::arc(start, middle, bulge), Segment::arc(middle, end, bulge)])
    }

    /// The points `centre + major cos t + minor sin t` from `t = start` on. Arcs if that is a circle, else conics.
    pub fn elliptical_arc(centre: Point, major: Point, minor: Point, start: f64, sweep: f64) -> Self {
        let frame = Affine { x_axis: major, y_axis: minor, offset: centre };
        Self::circular_arc(Point::default(), 1.0, start, sweep).transformed(&frame)
    }

    pub fn start(&self) -> Option<Point> {
        self.0.first().map(|segment| segment.start)
    }

    pub fn end(&self) -> Option<Point> {
        self.0.last().map(|segment| segment.end)
    }

    /// Whether it ends exactly where it starts.
    pub fn is_closed(&self) -> bool {
        !self.0.is_empty() && self.start() == self.end()
    }

    /// Whether any segment is neither a line nor an arc.
    pub fn has_curves(&self) -> bool {
        self.0.iter().any(|segment| matches!(segment.kind, SegmentKind::Bezier(_)))
    }

    /// Whether every number is finite and no coordinate or bulge is past `limit`, with all weights positive.
    pub fn is_within(&self, limit: f64) -> bool {
        let is_near = |point: Point| point.x.abs() <= limit && point.y.abs() <= limit;
        self.0.iter().all(|segment| {
            let is_sound = match &segment.kind {
                SegmentKind::Line => true,
                SegmentKind::Arc(bulge) => bulge.abs() <= limit,
                SegmentKind::Bezier(inner) => inner
                    .iter()
                    .all(|control| is_near(control.point) && control.weight > 0.0 && control.weight <= limit),
            };
            is_sound && is_near(segment.start) && is_near(segment.end)
        })
    }

    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().map(Segment::reversed).collect())
    }

    /// Exact. Arcs stay arcs unless the map stretches or skews them, which makes them conics of a quarter turn at most.
    pub fn transformed(&self, map: &Affine) -> Self {
        let (keeps_circles, mut segments) = (map.keeps_circles(), Vec::with_capacity(self.0.len()));
        let mut add = |segment: &Segment| {
            let kind = match &segment.kind {
                SegmentKind::Line => SegmentKind::Line,
                SegmentKind::Arc(bulge) => SegmentKind::Arc(bulge * map.determinant().signum()),
                SegmentKind::Bezier(inner) => SegmentKind::Bezier(
                    inner.iter().map(|old| ControlPoint { point: map.apply(old.point), ..*old }).collect(),
                ),
            };
            segments.push(Segment { start: map.apply(segment.start), end: map.apply(segment.end), kind });
        };
        for segment in &self.0 {
            match segment.kind {
                SegmentKind::Arc(bulge) if !keeps_circles => conics(segment, bulge).for_each(|conic| add(&conic)),
                _ => add(segment),
            }
        }
        Self(segments)
    }

    pub fn length(&self) -> f64 {
        self.0.iter().map(Segment::length).sum()
    }

    pub fn bounds(&self) -> Bounds {
        self.0.iter().map(Segment::bounds).fold(Bounds::EMPTY, Bounds::joined)
    }

    /// Lines and arcs, end to end, that stay within `tolerance` of the path. Its own lines and arcs are kept.
    pub fn fitted(&self, tolerance: f64) -> Vec<Edge> {
        self.0.iter().flat_map(|segment| segment.fitted(tolerance)).collect()
    }

    /// A closed path as a ring, within `tolerance`.
    pub fn to_ring(&self, tolerance: f64) -> Ring {
        Ring(self.fitted(tolerance).iter().map(|edge| Vertex { point: edge.start, bulge: edge.bulge }).collect())
    }
}

fn conics(arc: &Segment, bulge: f64) -> impl Iterator<Item = Segment> {
    let sweep = 4.0 * libm::atan(bulge);
    let count = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().max(1.0);
    let half = Point::at_angle(sweep / count / 2.0);
    (0..count as u32).map(f64::from).map(move |index| {
        let Segment { start, end, .. } = arc.between(index / count, (index + 1.0) / count);
        let point = (start + end) * 0.5 - (end - start).left() * (0.5 * half.y / half.x);
        Segment { start, end, kind: SegmentKind::Bezier(vec![ControlPoint { point, weight: half.x }]) }
    })
}
