//! Every stand-in for an outline errs outwards, and by little.

use std::f64::consts::PI;

use geo::{Area, BooleanOps, Distance, Euclidean, Validation};
use nestling::geometry::{Grid, Polygon, Simplification, simplified_outwards};
use nestling::{Point, Ring, Vertex};
use proptest::prelude::*;

use super::shapes::{any_polygon, seeded, star, to_geo};

fn uncovered_area(inner: &Polygon, cover: &Polygon) -> f64 {
    to_geo(inner, Point::default()).difference(&to_geo(cover, Point::default())).unsigned_area()
}

fn disc(radius: f64) -> Ring {
    Ring([-radius, radius].map(|x| Vertex { point: Point::new(x, 0.0), bulge: 1.0 }).to_vec())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn simplifying_only_adds_material(radii in prop::collection::vec(6.0..10.0, 40..200), step_area in 0.05..20.0) {
        let original = Polygon::solid(star(&radii));
        let detail = Simplification { step_area, fewest_corners: 0, most_complexity: 600.0, kept_directions: 90.0 };
        let simple = Polygon::solid(simplified_outwards(&original.outline, detail));
        prop_assert!(simple.outline.len() < original.outline.len());
        prop_assert!(to_geo(&simple, Point::default()).is_valid());
        prop_assert!(uncovered_area(&original, &simple) < 1e-5);
    }

    #[test]
    fn growing_keeps_the_distance_and_little_more(polygon in any_polygon(), distance in 0.01..6.0) {
        let grown = polygon.grown(distance, 0.01, Grid::reaching(64.0));
        prop_assert!(uncovered_area(&polygon, &grown) < 1e-5);
        let (original, grown) = (to_geo(&polygon, Point::default()), to_geo(&grown, Point::default()));
        for ring in std::iter::once(grown.exterior()).chain(grown.interiors()) {
            prop_assert!(Euclidean.distance(ring, &original) >= distance - 1e-5);
            prop_assert!(ring.points().all(|corner| Euclidean.distance(&corner, &original) <= distance + 0.011));
        }
    }
}

#[test]
fn a_washer_is_covered_and_keeps_its_exact_box() {
    let cover = Polygon::outer_approximation(&disc(10.0), &[disc(6.0)], 0.01);
    let mut hole = disc(6.0).flattened(1e-5);
    hole.reverse();
    assert!(uncovered_area(&Polygon { outline: disc(10.0).flattened(1e-5), holes: vec![hole] }, &cover) < 1e-4);
    assert!(cover.area() < PI * 64.0 + 0.01 * 2.0 * PI * 16.0);
    assert!((cover.bounds().size() - Point::new(20.0, 20.0)).length() < 1e-9);
}
