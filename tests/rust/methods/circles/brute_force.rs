//! The shortest layout of two polygons on a grid of angles and heights, which shares nothing with the method.

use nestling::geometry::Transform;
use nestling::geometry::polygon::sides;
use nestling::{Job, Part, Placement, Point, Rotations};

use crate::common;

const DEGREES: usize = 5;
const HEIGHTS: u32 = 12;

/// A part at one angle, with its box at the origin.
struct Pose {
    placement: Placement,
    corners: Vec<Point>,
    size: Point,
}

fn poses(part: &Part, width: f64) -> Vec<Pose> {
    let angles = match &part.rotations {
        Rotations::Listed(angles) => angles.clone(),
        _ => (0..360).step_by(DEGREES).map(f64::from).collect(),
    };
    let pose = |degrees: f64, mirrored: bool| {
        let turned = part.outline.transformed(&Transform::new(mirrored, degrees, Point::default()));
        let bounds = turned.bounds();
        let placement = Placement::new(&part.id, -bounds.min.x, -bounds.min.y, degrees, mirrored);
        Pose {
            placement,
            corners: turned.0.iter().map(|vertex| vertex.point - bounds.min).collect(),
            size: bounds.size(),
        }
    };
    let faces = if part.mirror { vec![false, true] } else { vec![false] };
    let all = angles.iter().flat_map(|&degrees| faces.iter().map(move |&mirrored| pose(degrees, mirrored)));
    all.filter(|pose| pose.size.y <= width).collect()
}

/// For each corner of `tips`, raised by `lift`, and each side level with it: how far right of the corner that is.
fn offsets<'a>(tips: &'a Pose, lift: f64, other: &'a Pose) -> impl Iterator<Item = f64> + 'a {
    tips.corners.iter().flat_map(move |tip| {
        sides(&other.corners).filter_map(move |(start, end)| {
            let share = (tip.y + lift - start.y) / (end.y - start.y);
            (0.0..=1.0).contains(&share).then_some(start.x + (end.x - start.x) * share - tip.x)
        })
    })
}

/// Slides each part in from the right until it meets the other. The checker accepts the result.
pub fn shortest(job: &Job) -> f64 {
    let width = job.stock[0].width();
    let poses: Vec<Vec<Pose>> = job.parts.iter().map(|part| poses(part, width)).collect();
    let mut best = (f64::INFINITY, Vec::new());
    for (lefts, rights) in [(&poses[0], &poses[1]), (&poses[1], &poses[0])] {
        for (left, right) in lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right))) {
            let (lowest, highest) = (left.size.y - width, width - right.size.y);
            for lift in (0..=HEIGHTS).map(|step| lowest + (highest - lowest) * f64::from(step) / f64::from(HEIGHTS)) {
                let needs = offsets(right, lift, left).chain(offsets(left, -lift, right).map(|offset| -offset));
                let shift = needs.fold(0.0, f64::max);
                let length = left.size.x.max(shift + right.size.x);
                if length < best.0 {
                    let (mut first, mut second) = (left.placement.clone(), right.placement.clone());
                    first.y += (-lift).max(0.0);
                    (second.x, second.y) = (second.x + shift, second.y + lift.max(0.0));
                    best = (length, vec![first, second]);
                }
            }
        }
    }
    assert_eq!(common::faults(job, &best.1), []);
    best.0
}
