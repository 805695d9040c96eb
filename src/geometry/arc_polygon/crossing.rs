//! Finds where rings fail to bound one area.
//!
//! Sound rings wind round every point once or not at all. Any other winding number begins where two curves meet, or
//! beside a whole ring, so only those places are probed. Rings that merely touch pass.

use super::{Curve, Region, curves_of};
use crate::geometry::{Point, Ring};

/// A loop thinner than this share of the outline's size is rounding in the drawing, not a crossing.
const THINNEST_LOOP: f64 = 1e-6;
/// Real outlines need a few steps for each edge. This bounds the wait for a scribble.
pub const MOST_STEPS: u64 = 50_000_000;
const STEPS_OF_A_PROBE: u64 = 100;
/// A probe may look at every edge, so only this many are made before all steps are known to be within the limit.
const EARLY_PROBES: usize = 100;

/// Ring 0 is the outline, and the holes follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Crossing {
        rings: [usize; 2],
        near: Point,
    },
    /// A hole that lies outside the outline or within another hole.
    Astray {
        ring: usize,
        near: Point,
    },
    TooTangled,
}

pub fn find_flaw(outline: &Ring, holes: &[Ring]) -> Option<Flaw> {
    let holes = holes.iter().map(|hole| curves_of(hole, false, |_| None));
    let region = Region::new([curves_of(outline, true, |_| None)].into_iter().chain(holes));
    let step = THINNEST_LOOP * region.tree.bounds().size().length();
    let is_unsound = |point| !region.passes_near(point, step / 2.0) && !(0..=1).contains(&region.winding(point));
    let sides = [step, -step];
    let probe = |&[lower, higher]: &[usize; 2]| {
        let (one, other) = (&region.curves[lower], &region.curves[higher]);
        let corners = sides
            .iter()
            .flat_map(|&first| sides.iter().flat_map(move |&second| one.track(first).meetings(&other.track(second))));
        let flanks = sides.iter().flat_map(|&side| [one.beside_middle(side), other.beside_middle(side)]);
        let is_by_both = |point: &Point| one.distance_to(*point).max(other.distance_to(*point)) < 4.0 * step;
        let point = corners.chain(flanks).filter(is_by_both).find(|point| is_unsound(*point))?;
        let near = meetings(one, other, step).next().unwrap_or(point);
        Some(Flaw::Crossing { rings: [region.ring_of(lower), region.ring_of(higher)], near })
    };
    let (mut flaw, mut steps, mut suspects) = (None, 0, Vec::new());
    region.tree.any_own_pair(step, |lower, higher| {
        steps += 1;
        let (one, other) = (&region.curves[lower], &region.curves[higher]);
        let is_joint = |point: Point| [one.start, one.end].iter().any(|end| (*end - point).length() < step);
        let may_cross = if region.are_consecutive(lower, higher) {
            (one.radius != 0.0 || other.radius != 0.0) && !meetings(one, other, step).all(is_joint)
        } else {
            !lies_beside(one, other, 2.0 * step) && one.is_within(other, step)
        };
        if may_cross {
            steps += STEPS_OF_A_PROBE;
            suspects.push([lower, higher]);
            if suspects.len() <= EARLY_PROBES {
                flaw = probe(&[lower, higher]);
            }
        }
        if steps > MOST_STEPS {
            flaw = Some(Flaw::TooTangled);
        }
        flaw.is_some()
    });
    flaw.or_else(|| suspects.iter().skip(EARLY_PROBES).find_map(probe)).or_else(|| {
        region.rings.iter().enumerate().rev().find_map(|(ring, range)| {
            // Several places, since a ring may run along another one for a stretch.
            let mut probes = region.curves[range.clone()].iter().step_by(1 + range.len() / 8);
            let curve = probes.find(|curve| sides.iter().any(|&side| is_unsound(curve.beside_middle(side))))?;
            let near = curve.beside_middle(0.0);
            Some(if ring == 0 { Flaw::Crossing { rings: [0, 0], near } } else { Flaw::Astray { ring, near } })
        })
    })
}

/// Where the tracks of two curves meet within `reach` of both.
fn meetings<'a>(one: &'a Curve, other: &'a Curve, reach: f64) -> impl Iterator<Item = Point> + 'a {
    let is_on_both = move |point: &Point| one.distance_to(*point) < reach && other.distance_to(*point) < reach;
    one.track(0.0).meetings(&other.track(0.0)).filter(is_on_both)
}

/// Whether both are straight, and the second stays more than `distance` to one side of the first. It is a quick way to
/// part long slanting edges, whose boxes all meet.
fn lies_beside(one: &Curve, other: &Curve, distance: f64) -> bool {
    let along = one.end - one.start;
    let (first, last) = (along.cross(other.start - one.start), along.cross(other.end - one.start));
    let least = distance * distance * along.dot(along);
    one.radius == 0.0 && other.radius == 0.0 && first * last > 0.0 && first * first > least && last * last > least
}
