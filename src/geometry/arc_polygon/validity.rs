//! Finds where rings fail to bound one area.
//!
//! Valid rings wind round every point once or not at all. Any other winding number begins where two edges meet, or
//! beside a whole ring, so only those places are probed. Rings that merely touch pass.

use super::{ArcPolygon, MonotoneEdge};
use crate::geometry::{Point, Ring, least_meeting_pairs};

/// A loop thinner than this share of the outline's size is rounding in the drawing, not a crossing.
const THINNEST_LOOP: f64 = 1e-6;
/// Real outlines need a few steps for each edge. This bounds the wait for a scribble.
pub const MOST_STEPS: u64 = 50_000_000;
const STEPS_OF_A_PROBE: u64 = 100;
/// A probe may look at every edge, so only this many are made before all steps are known to be within the limit.
const EARLY_PROBES: usize = 100;
/// Where the steps are sure to pass the limit, only one in so many steps and probes is made, in the hope of a crossing to name.
const HOPELESS_DIVISOR: usize = 10;

/// Ring 0 is the outline, and the holes follow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Invalidity {
    Crossing {
        rings: [usize; 2],
        near: Point,
    },
    /// A hole that lies outside the outline or within another hole.
    MisplacedHole {
        ring: usize,
        near: Point,
    },
    TooComplex,
}

pub fn find_invalidity(outline: &Ring, holes: &[Ring]) -> Option<Invalidity> {
    invalidity_of(&ArcPolygon::new(outline, holes))
}

pub fn invalidity_of(region: &ArcPolygon) -> Option<Invalidity> {
    let step = THINNEST_LOOP * region.tree.bounds().size().length();
    let probe = |&pair: &[usize; 2]| crossing_of(region, pair, step);
    let (mut found, mut steps, mut suspects) = (None, 0, Vec::new());
    let divisor = if must_pass_limit(region) { HOPELESS_DIVISOR } else { 1 };
    region.tree.any_own_pair(step, |lower, higher| {
        steps += 1;
        let (one, other) = (&region.edges[lower], &region.edges[higher]);
        let is_joint = |point: Point| [one.start, one.end].iter().any(|end| (*end - point).length() < step);
        let may_cross = if region.are_consecutive(lower, higher) {
            (one.radius != 0.0 || other.radius != 0.0) && !intersections(one, other, step).all(is_joint)
        } else {
            !lies_beside(one, other, 2.0 * step) && one.is_within(other, step)
        };
        if may_cross {
            steps += STEPS_OF_A_PROBE;
            suspects.push([lower, higher]);
            if suspects.len() * divisor <= EARLY_PROBES {
                found = probe(&[lower, higher]);
            }
        }
        if steps * divisor as u64 > MOST_STEPS {
            found = Some(Invalidity::TooComplex);
        }
        found.is_some()
    });
    found.or_else(|| suspects.iter().skip(EARLY_PROBES).find_map(probe)).or_else(|| misplaced_ring(region, step))
}

fn must_pass_limit(ArcPolygon { edges, .. }: &ArcPolygon) -> bool {
    (edges.len() as u64).pow(2) / 2 > MOST_STEPS
        && least_meeting_pairs(&Vec::from_iter(edges.iter().map(MonotoneEdge::bounds))) > MOST_STEPS
}

/// Whether a point is clear of the boundary, and wound round neither once nor not at all.
fn is_invalid(region: &ArcPolygon, point: Point, step: f64) -> bool {
    !region.passes_near(point, step / 2.0) && !(0..=1).contains(&region.winding_number(point))
}

/// Probes `step` away from where two edges meet.
fn crossing_of(region: &ArcPolygon, pair: [usize; 2], step: f64) -> Option<Invalidity> {
    let (sides, [one, other]) = ([step, -step], pair.map(|index| &region.edges[index]));
    let corners = sides.into_iter().flat_map(|first| {
        let beside = one.supporting_curve(first);
        sides.into_iter().flat_map(move |second| beside.intersections(&other.supporting_curve(second)))
    });
    let flanks = sides.into_iter().flat_map(|side| [one.beside_middle(side), other.beside_middle(side)]);
    let is_by_both = |point: &Point| one.distance_to(*point).max(other.distance_to(*point)) < 4.0 * step;
    let point = corners.chain(flanks).filter(is_by_both).find(|point| is_invalid(region, *point, step))?;
    let near = intersections(one, other, step).next().unwrap_or(point);
    Some(Invalidity::Crossing { rings: pair.map(|index| region.ring_index(index)), near })
}

/// Probes beside each ring, in several places, since it may run along another one for a stretch.
fn misplaced_ring(region: &ArcPolygon, step: f64) -> Option<Invalidity> {
    region.rings.iter().enumerate().rev().find_map(|(ring, range)| {
        let mut probes = region.edges[range.clone()].iter().step_by(1 + range.len() / 8);
        let edge =
            probes.find(|edge| [step, -step].iter().any(|&side| is_invalid(region, edge.beside_middle(side), step)))?;
        let near = edge.beside_middle(0.0);
        Some(if ring == 0 {
            Invalidity::Crossing { rings: [0, 0], near }
        } else {
            Invalidity::MisplacedHole { ring, near }
        })
    })
}

/// Where the supporting curves of two edges meet within `reach` of both.
fn intersections<'a>(one: &'a MonotoneEdge, other: &'a MonotoneEdge, reach: f64) -> impl Iterator<Item = Point> + 'a {
    let is_on_both = move |point: &Point| one.distance_to(*point) < reach && other.distance_to(*point) < reach;
    one.supporting_curve(0.0).intersections(&other.supporting_curve(0.0)).filter(is_on_both)
}

/// Whether both are straight, and the second stays more than `distance` to one side of the first. It is a quick way to
/// part long slanting edges, whose boxes all meet.
fn lies_beside(one: &MonotoneEdge, other: &MonotoneEdge, distance: f64) -> bool {
    let along = one.end - one.start;
    let (first, last) = (along.cross(other.start - one.start), along.cross(other.end - one.start));
    let least = distance * distance * along.dot(along);
    one.radius == 0.0 && other.radius == 0.0 && first * last > 0.0 && first * first > least && last * last > least
}
