//! A true outline: a closed chain of straight edges and circular arcs.

use std::f64::consts::TAU;

use super::point::towards_segment;
use super::{Bounds, Point, Transform};

/// Below this bulge an arc's height is under a billionth of its chord, and its centre cannot be computed well.
const STRAIGHT_BULGE: f64 = 1e-9;

/// A corner of a ring, with the edge that leaves it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub point: Point,
    /// As in DXF: the tangent of a quarter of the arc's angle, positive counter-clockwise; 0 for a straight edge.
    pub bulge: f64,
}

/// A closed outline in either direction. Repeating the first point at the end is allowed and changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ring(pub Vec<Vertex>);

/// One side of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub start: Point,
    pub end: Point,
    pub bulge: f64,
}

/// Part of a circle. Angles are in radians; `sweep` is positive counter-clockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub centre: Point,
    pub radius: f64,
    pub start_angle: f64,
    pub sweep: f64,
}

impl Arc {
    /// The point at `share` (0 to 1) of the way along.
    pub fn point_at(&self, share: f64) -> Point {
        self.centre + Point::at_angle(self.start_angle + self.sweep * share) * self.radius
    }

    /// Whether the ray from the centre at `angle` meets the arc.
    pub fn spans(&self, angle: f64) -> bool {
        ((angle - self.start_angle) * self.sweep.signum()).rem_euclid(TAU) <= self.sweep.abs()
    }
}

impl Edge {
    /// The edge's circle, unless it is straight.
    pub fn arc(&self) -> Option<Arc> {
        if self.bulge.abs() < STRAIGHT_BULGE {
            return None;
        }
        let chord = self.end - self.start;
        let from_centre = chord * -0.5 - chord.left() * ((1.0 - self.bulge * self.bulge) / (4.0 * self.bulge));
        Some(Arc {
            centre: self.start - from_centre,
            radius: from_centre.length(),
            start_angle: from_centre.angle(),
            sweep: 4.0 * libm::atan(self.bulge),
        })
    }

    pub fn length(&self) -> f64 {
        self.arc().map_or_else(|| (self.end - self.start).length(), |arc| arc.radius * arc.sweep.abs())
    }

    pub fn bounds(&self) -> Bounds {
        let ends = Bounds::around([self.start, self.end]);
        let Some(arc) = self.arc() else { return ends };
        [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)]
            .into_iter()
            .filter(|axis| arc.spans(axis.angle()))
            .fold(ends, |bounds, axis| bounds.including(arc.centre + axis * arc.radius))
    }

    /// The distance to the nearest point of the edge.
    pub fn distance_to(&self, point: Point) -> f64 {
        let chord = self.end - self.start;
        if self.bulge.abs() < STRAIGHT_BULGE {
            return towards_segment(point, self.start, self.end).0.length();
        }
        // In the chord's frame, with the arc's summit at the origin and the arc below it, nothing large cancels.
        let (half, bulge) = (chord.length() / 2.0, self.bulge.abs());
        let (unit, offset) = (chord * (0.5 / half), point - (self.start + self.end) * 0.5);
        let (x, y) = (offset.dot(unit).abs(), -unit.cross(offset) * self.bulge.signum() - half * bulge);
        let radius = half * (1.0 + bulge * bulge) / (2.0 * bulge);
        let end = Point::new(half, -half * bulge);
        if Point::new(end.x, end.y + radius).cross(Point::new(x, y + radius)) < 0.0 {
            return (Point::new(x, y) - end).length();
        }
        ((x * x + y * (y + 2.0 * radius)) / (Point::new(x, y + radius).length() + radius)).abs()
    }
}

impl Ring {
    /// A ring of straight edges.
    pub fn from_points(points: impl IntoIterator<Item = Point>) -> Self {
        Self(points.into_iter().map(|point| Vertex { point, bulge: 0.0 }).collect())
    }

    /// A rectangle with a corner at the origin.
    pub fn rectangle(length: f64, width: f64) -> Self {
        Self::from_points([(0.0, 0.0), (length, 0.0), (length, width), (0.0, width)].map(|(x, y)| Point::new(x, y)))
    }

    /// The edges in order, the closing one included and those of no length left out.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let following = self.0.iter().cycle().skip(1);
        self.0.iter().zip(following).filter(|(vertex, next)| vertex.point != next.point).map(|(vertex, next)| Edge {
            start: vertex.point,
            end: next.point,
            bulge: vertex.bulge,
        })
    }

    /// The true area, positive for a counter-clockwise ring.
    pub fn signed_area(&self) -> f64 {
        // Measuring from a corner keeps the digits of an outline drawn far from the origin.
        let origin = self.0.first().map_or(Point::default(), |vertex| vertex.point);
        let doubled = self.edges().map(|edge| {
            let segment = edge.arc().map_or(0.0, |arc| arc.radius * arc.radius * (arc.sweep - libm::sin(arc.sweep)));
            (edge.start - origin).cross(edge.end - origin) + segment
        });
        doubled.sum::<f64>() / 2.0
    }

    pub fn area(&self) -> f64 {
        self.signed_area().abs()
    }

    /// The true length of the outline.
    pub fn perimeter(&self) -> f64 {
        self.edges().map(|edge| edge.length()).sum()
    }

    /// The true extent, arcs included.
    pub fn bounds(&self) -> Bounds {
        self.edges().map(|edge| edge.bounds()).fold(Bounds::EMPTY, |all, one| all.including(one.min).including(one.max))
    }

    pub fn transformed(&self, transform: &Transform) -> Self {
        let sign = if transform.mirrored { -1.0 } else { 1.0 };
        Self(self.0.iter().map(|old| Vertex { point: transform.apply(old.point), bulge: old.bulge * sign }).collect())
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self(self.0.iter().map(|old| Vertex { point: old.point * factor, bulge: old.bulge }).collect())
    }

    /// The same outline, run the other way.
    pub fn reversed(&self) -> Self {
        let mut vertices: Vec<_> = self.edges().map(|edge| Vertex { point: edge.end, bulge: -edge.bulge }).collect();
        vertices.reverse();
        Self(vertices)
    }

    /// The corners, with each arc replaced by chords that stay within `tolerance` of it.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        let mut points = Vec::with_capacity(self.0.len());
        for edge in self.edges() {
            points.push(edge.start);
            if let Some(arc) = edge.arc() {
                let step = (8.0 * tolerance / arc.radius).sqrt().min(TAU / 8.0);
                let steps = (arc.sweep.abs() / step).ceil() as usize;
                points.extend((1..steps).map(|index| arc.point_at(index as f64 / steps as f64)));
            }
        }
        points
    }
}
