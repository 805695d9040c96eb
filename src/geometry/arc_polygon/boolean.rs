//! Booleans on true outlines, for an offcut or hide whose holes may cross its outline and one another.

use std::sync::OnceLock;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::ArcPolygon;
use super::validity::find_invalidity;
use crate::geometry::{Point, Ring, Transform};

/// Where holes cross, arcs are measured as chords that stay within this share of the stock's size.
const CHORD_TOLERANCE: f64 = 1e-6;

/// Rings that come within this share of the stock's size touch, or of its distance from the origin, which
/// rounding goes by.
const TOUCH: f64 = 1e-12;
/// Rings so entwined that more pairs of their edges must be compared are taken to touch, which bounds the wait.
const MOST_PAIRS: u64 = 5_000_000;

/// A ring of straight edges as i_overlay takes it.
pub type FloatContour = Vec<[f64; 2]>;

/// Remembers an area with a digest of the rings it was measured on, since a stock's fields may be changed.
#[derive(Clone, Debug, Default)]
pub struct AreaMemo(OnceLock<(u64, f64)>);

impl PartialEq for AreaMemo {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl AreaMemo {
    pub fn area(&self, outline: &Ring, holes: &[Ring]) -> f64 {
        let digest = digest(outline, holes);
        let &(known, area) = self.0.get_or_init(|| (digest, measure(outline, holes)));
        if known == digest { area } else { measure(outline, holes) }
    }
}

fn digest(outline: &Ring, holes: &[Ring]) -> u64 {
    let mix = |state: u64, word: u64| (state.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    holes.iter().chain([outline]).fold(0, |state, ring| {
        let numbers = ring.0.iter().flat_map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge]);
        numbers.map(f64::to_bits).fold(mix(state, ring.0.len() as u64), mix)
    })
}

fn measure(outline: &Ring, holes: &[Ring]) -> f64 {
    if holes.is_empty() || find_invalidity(outline, holes).is_none() {
        return outline.area() - holes.iter().map(Ring::area).sum::<f64>();
    }
    let tolerance = CHORD_TOLERANCE * outline.bounds().size().length();
    components(outline, holes, tolerance).iter().flatten().map(|contour| ring_of(contour).signed_area()).sum()
}

/// The numbers of the holes that share no point with what the outline encloses.
pub fn stray_holes(outline: &Ring, holes: &[Ring]) -> Vec<usize> {
    let (whole, unmoved) = (ArcPolygon::from_ring(outline), Transform::new(false, 0.0, Point::default()));
    let touch = TOUCH * outline.bounds().including(Point::default()).size().length();
    let holds_start =
        |one: &ArcPolygon, ring: &Ring| ring.0.first().is_some_and(|start| one.winding_number(start.point) != 0);
    let mut steps = 0;
    let mut is_stray = |hole: &Ring| {
        let own = ArcPolygon::from_ring(hole);
        let meet = |ours: usize, theirs: usize| {
            steps += 1;
            steps > MOST_PAIRS || whole.edges[ours].is_within(&own.edges[theirs], touch)
        };
        !holds_start(&own, outline) && !whole.tree.any_pair(&own.tree, &unmoved, touch, meet)
    };
    (0..holes.len()).filter(|&number| !holds_start(&whole, &holes[number]) && is_stray(&holes[number])).collect()
}

/// The area that the stray holes cover together.
pub fn stray_area(outline: &Ring, holes: &[Ring]) -> f64 {
    let tolerance = CHORD_TOLERANCE * outline.bounds().size().length();
    let strays = stray_holes(outline, holes).into_iter().map(|number| contour_of(&holes[number], tolerance));
    let strays: Vec<FloatContour> = strays.collect();
    let covered = FloatContour::new().overlay(&strays, OverlayRule::Union, FillRule::NonZero);
    covered.iter().flatten().map(|contour| ring_of(contour).signed_area()).sum()
}

/// The connected components of the outline less its holes: each a counter-clockwise outline, then its clockwise holes.
pub fn components(outline: &Ring, holes: &[Ring], tolerance: f64) -> Vec<Vec<FloatContour>> {
    let holes: Vec<FloatContour> = holes.iter().map(|hole| contour_of(hole, tolerance)).collect();
    contour_of(outline, tolerance).overlay(&holes, OverlayRule::Difference, FillRule::NonZero)
}

/// Counter-clockwise, with chords that stay within `tolerance` of the arcs.
pub fn contour_of(ring: &Ring, tolerance: f64) -> FloatContour {
    let mut contour: FloatContour = ring.flattened(tolerance).iter().map(|point| [point.x, point.y]).collect();
    if ring.signed_area() < 0.0 {
        contour.reverse();
    }
    contour
}

pub fn ring_of(contour: &[[f64; 2]]) -> Ring {
    Ring::from_points(contour.iter().map(|&[x, y]| Point::new(x, y)))
}
