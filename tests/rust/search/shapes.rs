//! Random shapes, and a direct view of them through geo that shares nothing with the search.

use geo::{Area, BooleanOps, LineString};
use nestling::Point;
use nestling::geometry::{Contour, Polygon};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn contour(points: &[(f64, f64)]) -> Contour {
    points.iter().map(|&(x, y)| Point::new(x, y)).collect()
}

/// Corners at even angles around the origin, counter-clockwise.
pub fn star(radii: &[f64]) -> Contour {
    let step = std::f64::consts::TAU / radii.len() as f64;
    radii.iter().enumerate().map(|(index, radius)| Point::at_angle(step * index as f64) * *radius).collect()
}

/// A spiky star.
pub fn spiky() -> impl Strategy<Value = Polygon> {
    (prop::collection::vec(0.15..1.0, 3..16), 3.0..12.0)
        .prop_map(|(radii, size): (Vec<f64>, f64)| Polygon::solid(star(&radii).iter().map(|&at| at * size).collect()))
}

/// A frame with a star for a hole.
pub fn frame() -> impl Strategy<Value = Polygon> {
    prop::collection::vec(6.0..14.0, 4..12).prop_map(|radii: Vec<f64>| {
        let outline = contour(&[(-15.0, -15.0), (15.0, -15.0), (15.0, 15.0), (-15.0, 15.0)]);
        Polygon { outline, holes: vec![star(&radii).into_iter().rev().collect()] }
    })
}

/// Columns of whole heights and depths: many parallel edges, and many exact fits.
pub fn battlement() -> impl Strategy<Value = Polygon> {
    prop::collection::vec((1..5, 0..4), 1..6).prop_map(|columns: Vec<(i32, i32)>| {
        let ends = |index: usize, y: i32| [index, index + 1].map(|x| Point::new(2.0 * x as f64, 2.0 * f64::from(y)));
        let bottom = columns.iter().enumerate().flat_map(|(index, column)| ends(index, -column.1));
        let top = columns.iter().enumerate().flat_map(|(index, column)| ends(index, column.0));
        let mut outline: Contour = bottom.chain(top.collect::<Vec<_>>().into_iter().rev()).collect();
        outline.dedup();
        Polygon::solid(outline)
    })
}

/// A pocket with a narrow mouth, which a small part can lie in but not slide into.
pub fn bottle() -> impl Strategy<Value = Polygon> {
    (0.2..3.0, 8.0..13.0).prop_map(|(mouth, pocket): (f64, f64)| {
        let right = [(15.0, -15.0), (15.0, 15.0), (mouth, 15.0), (mouth, pocket), (pocket, pocket), (pocket, -pocket)];
        let left = right.iter().rev().map(|&(x, y)| (-x, y));
        Polygon::solid(contour(&right.iter().copied().chain(left).collect::<Vec<_>>()))
    })
}

pub fn any_polygon() -> impl Strategy<Value = Polygon> {
    prop_oneof![3 => spiky(), 1 => frame(), 2 => battlement(), 1 => bottle()]
}

pub fn to_geo(polygon: &Polygon, shift: Point) -> geo::Polygon {
    let ring = |contour: &Contour| contour.iter().map(|at| (at.x + shift.x, at.y + shift.y)).collect::<LineString>();
    geo::Polygon::new(ring(&polygon.outline), polygon.holes.iter().map(ring).collect())
}

/// The area that `first` shares with `second` moved by `shift`.
pub fn shared_area(first: &Polygon, second: &Polygon, shift: Point) -> f64 {
    to_geo(first, Point::default()).intersection(&to_geo(second, shift)).unsigned_area()
}
