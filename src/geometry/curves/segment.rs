//! One line, circular arc or rational Bézier curve.

use super::arc_fit::fit_arcs;
use crate::geometry::{Bounds, Edge, Point};

/// A control point of a rational Bézier curve. Its weight is positive, and 1 in an ordinary curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlPoint {
    pub point: Point,
    pub weight: f64,
}

impl ControlPoint {
    pub fn plain(point: Point) -> Self {
        Self { point, weight: 1.0 }
    }

    /// The control `share` of the way to `other`, as de Casteljau's and de Boor's algorithms need it.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let weight = self.weight + (other.weight - self.weight) * share;
        Self { point: self.point + (other.point - self.point) * (other.weight * share / weight), weight }
    }
}

/// How a segment gets from its start to its end.
#[derive(Clone, Debug, PartialEq)]
pub enum SegmentKind {
    Line,
    /// A circular arc by its bulge, as in [`Vertex`].
    Arc(f64),
    /// A rational Bézier curve by the controls between its ends, whose own weights are 1.
    /// One control makes a conic (an ellipse if its weight is below 1), two make a cubic, and so on.
    Bezier(Vec<ControlPoint>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    pub start: Point,
    pub end: Point,
    pub kind: SegmentKind,
}

impl From<Edge> for Segment {
    fn from(edge: Edge) -> Self {
        Self::arc(edge.start, edge.end, edge.bulge)
    }
}

impl Segment {
    pub fn line(start: Point, end: Point) -> Self {
        Self { start, end, kind: SegmentKind::Line }
    }

    /// A line if the bulge is too small to tell.
    pub fn arc(start: Point, end: Point, bulge: f64) -> Self {
        Self { start, end, kind: if bulge.abs() < 1e-9 { SegmentKind::Line } else { SegmentKind::Arc(bulge) } }
    }

    /// A Bézier curve of any degree, from its start to its end.
    pub fn bezier(points: &[Point]) -> Self {
        Self::rational(&points.iter().copied().map(ControlPoint::plain).collect::<Vec<_>>())
    }

    /// A rational Bézier curve of any degree, from its start to its end; there must be at least one control.
    pub fn rational(controls: &[ControlPoint]) -> Self {
        let degree = controls.len() - 1;
        let (first, last) = (controls[0], controls[degree]);
        if degree < 2 {
            return Self::line(first.point, last.point);
        }
        // Scaling the weights by a geometric series reparametrises the curve, but keeps its shape.
        let ratio = libm::pow(first.weight / last.weight, 1.0 / degree as f64);
        let mut factor = 1.0 / first.weight;
        let inner = controls[1..degree].iter().map(|control| {
            factor *= ratio;
            ControlPoint { point: control.point, weight: control.weight * factor }
        });
        Self { start: first.point, end: last.point, kind: SegmentKind::Bezier(inner.collect()) }
    }

    /// The segment as a ring's edge, unless it is a curve.
    pub fn edge(&self) -> Option<Edge> {
        match self.kind {
            SegmentKind::Line => Some(Edge { start: self.start, end: self.end, bulge: 0.0 }),
            SegmentKind::Arc(bulge) => Some(Edge { start: self.start, end: self.end, bulge }),
            SegmentKind::Bezier(_) => None,
        }
    }

    /// All controls, the ends included. Of a line or an arc, only the ends.
    pub fn controls(&self) -> Vec<ControlPoint> {
        let inner = if let SegmentKind::Bezier(inner) = &self.kind { inner.as_slice() } else { &[] };
        [&[ControlPoint::plain(self.start)], inner, &[ControlPoint::plain(self.end)]].concat()
    }

    /// The point at `share` (0 to 1) of the segment's parameter.
    pub fn point_at(&self, share: f64) -> Point {
        match &self.kind {
            SegmentKind::Line => self.start + (self.end - self.start) * share,
            SegmentKind::Arc(bulge) => {
                // By way of the chord, which keeps the digits of a flat arc.
                let (half, chord) = (2.0 * libm::atan(*bulge), self.end - self.start);
                let turn = Point::at_angle(half * (share - 1.0)) * (libm::sin(half * share) / libm::sin(half));
                self.start + chord * turn.x + chord.left() * turn.y
            }
            SegmentKind::Bezier(inner) => {
                // Horner's rule for the Bernstein form, measured from the start.
                let (degree, rest) = ((inner.len() + 1) as f64, 1.0 - share);
                let (mut sum, mut total, mut factor) = (Point::default(), 1.0, 1.0);
                for (control, index) in inner.iter().chain([&ControlPoint::plain(self.end)]).zip(1..) {
                    factor *= share * (degree + 1.0 - f64::from(index)) / f64::from(index);
                    sum = sum * rest + (control.point - self.start) * (factor * control.weight);
                    total = total * rest + factor * control.weight;
                }
                self.start + sum * (1.0 / total)
            }
        }
    }

    /// The stretch between two shares of the parameter, with `from` below `to`.
    pub fn between(&self, from: f64, to: f64) -> Self {
        let start = if from == 0.0 { self.start } else { self.point_at(from) };
        let end = if to == 1.0 { self.end } else { self.point_at(to) };
        match self.kind {
            _ if from == 0.0 && to == 1.0 => self.clone(),
            SegmentKind::Line => Self::line(start, end),
            SegmentKind::Arc(bulge) => Self::arc(start, end, libm::tan(libm::atan(bulge) * (to - from))),
            SegmentKind::Bezier(_) => {
                let mut controls = self.controls();
                let count = controls.len();
                for round in 1..count {
                    (round..count).rev().for_each(|at| controls[at] = controls[at - 1].towards(controls[at], to));
                }
                for round in 1..count {
                    (0..count - round).for_each(|at| controls[at] = controls[at].towards(controls[at + 1], from / to));
                }
                Self { start, end, ..Self::rational(&controls) }
            }
        }
    }

    pub fn reversed(&self) -> Self {
        let kind = match &self.kind {
            SegmentKind::Line => SegmentKind::Line,
            SegmentKind::Arc(bulge) => SegmentKind::Arc(-bulge),
            SegmentKind::Bezier(inner) => SegmentKind::Bezier(inner.iter().rev().copied().collect()),
        };
        Self { start: self.end, end: self.start, kind }
    }

    /// Lines and arcs, end to end, that stay within `tolerance` of the segment.
    pub fn fitted(&self, tolerance: f64) -> Vec<Edge> {
        self.fitted_with_parameters(tolerance).into_iter().map(|(edge, _)| edge).collect()
    }

    /// As [`Self::fitted`], each edge with the value of the segment's parameter at which it ends.
    pub fn fitted_with_parameters(&self, tolerance: f64) -> Vec<(Edge, f64)> {
        let of_curve = || {
            let samples = 4 * self.controls().len() as u32;
            fit_arcs([self.start, self.end], |share| self.point_at(share), samples, tolerance)
        };
        self.edge().map_or_else(of_curve, |edge| vec![(edge, 1.0)])
    }

    /// Exact for a line or an arc; for a curve, to about a millionth.
    pub fn length(&self) -> f64 {
        self.edge().map_or_else(|| self.closely_fitted().iter().map(Edge::length).sum(), |edge| edge.length())
    }

    /// As exact as [`Self::length`].
    pub fn bounds(&self) -> Bounds {
        let of_curve = || self.closely_fitted().iter().map(Edge::bounds).fold(Bounds::EMPTY, Bounds::joined);
        self.edge().map_or_else(of_curve, |edge| edge.bounds())
    }

    fn closely_fitted(&self) -> Vec<Edge> {
        self.fitted(1e-6 * Bounds::around(self.controls().iter().map(|control| control.point)).size().length())
    }
}
