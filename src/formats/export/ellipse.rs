//! Recognises the conics that are arcs of an ellipse, for which SVG and DXF have words of their own.

use crate::geometry::{Point, Segment, SegmentKind};

/// The points `centre + major cos t + major.left() ratio sin t`, for `t` from `start` over `sweep`.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    pub centre: Point,
    pub major: Point,
    pub ratio: f64,
    pub start: f64,
    /// Positive counter-clockwise.
    pub sweep: f64,
}

impl Ellipse {
    /// Near a parabola the centre is far away, and near half a turn the ends do not fix it; both give `None`.
    pub fn of(segment: &Segment) -> Option<Self> {
        let SegmentKind::Bezier(inner) = &segment.kind else { return None };
        let &[control] = inner.as_slice() else { return None };
        let (cosine, middle) = (control.weight, (segment.start + segment.end) * 0.5);
        if !(0.4..0.9999).contains(&cosine) {
            return None;
        }
        // Two conjugate radii: one to the middle of the arc, the other along its chord.
        let squared_sine = 1.0 - cosine * cosine;
        let across = (control.point - middle) * (cosine / squared_sine);
        let along = (segment.end - middle) * (1.0 / squared_sine.sqrt());
        let turn = 0.5 * libm::atan2(2.0 * across.dot(along), across.dot(across) - along.dot(along));
        let major = across * libm::cos(turn) + along * libm::sin(turn);
        let signed_ratio = across.cross(along) / major.dot(major);
        let (half, sign) = (libm::acos(cosine), signed_ratio.signum());
        (signed_ratio.abs() > 1e-3).then_some(Self {
            centre: middle - across * cosine,
            major,
            ratio: signed_ratio.abs().min(1.0),
            start: sign * (-half - turn),
            sweep: sign * 2.0 * half,
        })
    }

    /// The one ellipse on which all of a chain of segments lie, within `tolerance`.
    pub fn of_chain(segments: &[Segment], tolerance: f64) -> Option<Self> {
        let (first, rest) = segments.split_first()?;
        rest.iter().try_fold(Self::of(first)?, |whole, segment| {
            let next = Self::of(segment)?;
            let errors = [
                (next.centre - whole.centre).length(),
                (next.major - whole.major).length().min((next.major + whole.major).length()),
                (next.ratio - whole.ratio).abs() * whole.major.length(),
            ];
            let goes_on = errors.iter().all(|error| *error < tolerance) && next.sweep * whole.sweep > 0.0;
            goes_on.then_some(Self { sweep: whole.sweep + next.sweep, ..whole })
        })
    }
}
