//! No-fit polygons, inner-fit polygons and penetration maps against direct tests of overlap.

use geo::{Contains, Intersects};
use nestling::Point;
use nestling::geometry::polygon::{sides, towards_segment};
use nestling::geometry::{Bounds, Contour, Grid, Polygon, inner_fit, no_fit};
use nestling::overlap::cost_accumulator::{CostAccumulator, OverlapPrice};
use nestling::overlap::penetration_map::PenetrationMap;
use nestling::overlap::quantised_map::QuantisedMap;
use proptest::prelude::*;

use super::shapes::{any_polygon, battlement, bottle, contour, seeded, shared_area, spiky, to_geo};

const INWARD_OFFSET: f64 = 4e-5;

fn grid() -> Grid {
    Grid::reaching(64.0)
}

fn positions() -> impl Strategy<Value = Vec<Point>> {
    prop::collection::vec((-20.0..20.0, -20.0..20.0).prop_map(|(x, y)| Point::new(x, y)), 150)
}

/// By the winding number.
fn is_inside(contours: &[Contour], point: Point) -> bool {
    let crossing = |(start, end): (Point, Point)| match (start.y <= point.y, end.y <= point.y) {
        (true, false) => i32::from((end - start).cross(point - start) > 0.0),
        (false, true) => -i32::from((end - start).cross(point - start) < 0.0),
        _ => 0,
    };
    contours.iter().flat_map(|contour| sides(contour)).map(crossing).sum::<i32>() > 0
}

fn distance(contours: &[Contour], point: Point) -> f64 {
    let all = contours.iter().flat_map(|contour| sides(contour));
    all.map(|(start, end)| towards_segment(point, start, end).0.length()).fold(f64::INFINITY, f64::min)
}

fn with_exact_fits(fixed: &Polygon, moving: &Polygon) -> Vec<Contour> {
    no_fit(&fixed.inset(INWARD_OFFSET, grid()), &moving.inset(INWARD_OFFSET, grid()), grid())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_fit_holds_the_overlapping_positions(fixed in any_polygon(), moving in any_polygon(), shifts in positions()) {
        let region = no_fit(&fixed, &moving, grid());
        for shift in shifts.into_iter().filter(|&shift| distance(&region, shift) > 1e-5) {
            let overlaps = to_geo(&fixed, Point::default()).intersects(&to_geo(&moving, shift));
            prop_assert_eq!(is_inside(&region, shift), overlaps, "at {:?}", shift);
        }
    }

    #[test]
    fn inner_fit_holds_the_contained_positions(
        room in prop_oneof![spiky(), bottle(), battlement()], moving in spiky(), shifts in positions()
    ) {
        let moving = moving.map_contours(|contour| contour.iter().map(|&at| at * 0.2).collect());
        let clockwise: Contour = room.outline.iter().rev().copied().collect();
        let region: Vec<Contour> =
            inner_fit(&clockwise, &moving.outline, grid()).iter().flat_map(Polygon::contours).cloned().collect();
        for shift in shifts.into_iter().map(|shift| shift * 0.6).filter(|&shift| distance(&region, shift) > 1e-5) {
            let is_contained = to_geo(&room, Point::default()).contains(&to_geo(&moving, shift));
            prop_assert_eq!(is_inside(&region, shift), is_contained, "at {:?}", shift);
        }
    }

    #[test]
    fn every_exact_fit_of_whole_shapes_is_kept(fixed in battlement(), moving in battlement()) {
        let region = with_exact_fits(&fixed, &moving);
        let map = PenetrationMap::new(&region, None, 1024);
        for shift in (-5..=5).flat_map(|x| (-7..=7).map(move |y| Point::new(x.into(), y.into()) * 2.0)) {
            let overlaps = shared_area(&fixed, &moving, shift) > 0.1;
            prop_assert_eq!(is_inside(&region, shift), overlaps, "at {:?}", shift);
            prop_assert_eq!(map.minimum_translation(shift, 0.0).is_some(), overlaps, "at {:?}", shift);
        }
    }

    #[test]
    fn a_penetration_map_agrees_with_its_region(fixed in any_polygon(), moving in any_polygon(), points in positions()) {
        let region = with_exact_fits(&fixed, &moving);
        let map = PenetrationMap::new(&region, None, 1024);
        let cell = Bounds::around(region.iter().flatten().copied()).size().length() / 16.0;
        for point in points {
            let (found, depth) = (map.minimum_translation(point, 0.0), distance(&region, point));
            prop_assert_eq!(found.is_some(), is_inside(&region, point), "at {:?}", point);
            if let Some(found) = found {
                prop_assert!(found.depth >= depth - 1e-9 && found.depth <= depth + cell);
                prop_assert!(distance(&region, point + found.direction * found.depth) < 1e-9, "the vector ends on the edge");
            }
        }
    }

    #[test]
    fn a_quantised_map_prices_a_grid_by_depth_in_any_frame(
        fixed in any_polygon(), moving in any_polygon(), points in positions(), eighths in 0..8, flip in any::<bool>()
    ) {
        let region = with_exact_fits(&fixed, &moving);
        let size = Bounds::around(region.iter().flatten().copied()).size();
        let along = Point::at_angle(f64::from(eighths) * std::f64::consts::FRAC_PI_4);
        let quantised = QuantisedMap::new(&PenetrationMap::new(&region, None, 1024), [along, along.left()]);
        let (sign, first, pitch) = (if flip { -1.0 } else { 1.0 }, points[0] - size * 0.3, size * 0.07);
        let price = OverlapPrice { fixed: 20.0, per_depth: (200.0 / size.length()) as f32 };
        let positions = [first.x, first.y, pitch.x, pitch.y].map(|value| value as f32);
        let costs = CostAccumulator::sum(|sum| sum.add(&quantised, quantised.mapping(Point::new(sign, 1.0)), positions.into(), price));
        let blur = size.length() / 16.0;
        for (row, costs) in (0..8).zip(costs) {
            for (column, cost) in (0..16).zip(costs.to_array()) {
                let place = Point::new(sign * (first.x + pitch.x * f64::from(column)), first.y + pitch.y * f64::from(row));
                let point = Point::new(along.dot(place), along.left().dot(place));
                let depth = distance(&region, point);
                if depth > blur && is_inside(&region, point) {
                    let priced = (f64::from(cost) - 20.0) / f64::from(price.per_depth);
                    prop_assert!(cost > 20 && (priced - depth).abs() < 1.5 * blur, "{} for {}", priced, depth);
                } else if depth > blur {
                    prop_assert_eq!(cost, 0, "at {:?}", point);
                }
            }
        }
    }
}

#[test]
fn a_key_that_fills_its_lock_has_one_place_in_it() {
    let key = contour(&[(0.0, 0.0), (6.0, -2.0), (6.0, 5.0), (3.0, 2.0), (0.0, 3.0)]);
    let outline = contour(&[(-9.0, -9.0), (15.0, -9.0), (15.0, 12.0), (-9.0, 12.0)]);
    let lock = Polygon { outline, holes: vec![key.iter().rev().copied().collect()] };
    let key = Polygon::solid(key);
    for region in [with_exact_fits(&lock, &key), with_exact_fits(&key, &lock)] {
        assert!(!is_inside(&region, Point::default()));
        assert!((0..8).all(|step| is_inside(&region, Point::at_angle(step.into()) * 0.001)));
    }
}

#[test]
fn parallel_edges_leave_no_slit_in_which_shapes_overlap() {
    // Chords at every 15°, so that each edge of the disc is parallel to one of the bow's hollow side.
    let arc = |radius: f64, steps: std::ops::Range<i32>| {
        steps.map(move |step| Point::at_angle((15.0 * f64::from(step)).to_radians()) * radius)
    };
    for turn in 0..200 {
        let (radius, along) = (1.0 + f64::from(turn) / 70.0, Point::at_angle(f64::from(turn)));
        let turned = |point: Point| along * point.x + along.left() * point.y;
        let bow = Polygon::solid(arc(22.0, 1..12).chain(arc(17.0, 1..12).rev()).map(turned).collect());
        let disc = Polygon::solid(arc(radius, 0..24).map(turned).collect());
        for &corner in no_fit(&bow, &disc, grid()).iter().flatten() {
            assert!(shared_area(&bow, &disc, corner) < 1e-4, "turn {turn}, at {corner:?}");
        }
    }
}

#[test]
fn a_point_square_to_a_flat_corner_is_inside() {
    for turn in 0..500 {
        let along = Point::at_angle(f64::from(turn));
        let turned = |(x, y): (f64, f64)| along * x + along.left() * y;
        let region = [(-9.0, 0.0), (0.0, -1e-12), (9.0, 0.0), (9.0, 9.0), (-9.0, 9.0)].map(turned).to_vec();
        let map = PenetrationMap::new(&[region], None, 1024);
        assert!(map.minimum_translation(turned((0.0, 0.1)), 0.0).is_some(), "turn {turn}");
        assert!(map.minimum_translation(turned((0.0, -0.1)), 0.0).is_none(), "turn {turn}");
    }
}
