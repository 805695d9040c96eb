//! The classroom's no-fit and inner-fit polygons.

use nestling::geometry::polygon::signed_area;
use nestling::geometry::{Contour, Transform};
use nestling::overlap::no_fit_regions::NoFitRegions;
use nestling::{Point, Ring};

fn area(region: &[Contour]) -> f64 {
    region.iter().map(|contour| signed_area(contour)).sum()
}

#[test]
fn a_frame_and_a_tile_give_known_regions_and_depths() {
    let hole = [Ring::rectangle(30.0, 30.0).transformed(&Transform::new(false, 0.0, Point::new(10.0, 10.0)))];
    let (frame, room) = (Ring::rectangle(50.0, 50.0), Ring::rectangle(100.0, 80.0));
    for tile in [Ring::rectangle(10.0, 20.0), Ring::rectangle(10.0, 20.0).reversed()] {
        let regions = NoFitRegions::new((&frame, &hole), (&tile, &[]), Some(&room));
        assert!((area(&regions.no_fit) - (60.0 * 70.0 - 20.0 * 10.0)).abs() < 0.01);
        assert!((area(&regions.inner_fit) - 90.0 * 60.0).abs() < 0.01);
        let out = regions.overlap(Point::new(47.0, 15.0)).unwrap();
        assert!((out.direction * out.depth - Point::new(3.0, 0.0)).length() < 1e-4);
        assert!(regions.overlap(Point::new(20.0, 15.0)).is_none() && regions.overlap(Point::new(50.0, 0.0)).is_none());
        let back = regions.outside(Point::new(93.0, 64.0)).unwrap();
        assert!((back.direction * back.depth - Point::new(-3.0, -4.0)).length() < 1e-4);
        assert!(regions.outside(Point::new(90.0, 60.0)).is_none());
    }
}

#[test]
fn an_exact_fit_is_kept_and_too_small_a_container_has_none() {
    let tile = Ring::rectangle(10.0, 20.0);
    let fits = |width| {
        !NoFitRegions::new((&tile, &[]), (&tile, &[]), Some(&Ring::rectangle(40.0, width))).inner_fit.is_empty()
    };
    assert!(fits(20.0) && !fits(19.99));
}
