//! Paths keep their shape through every operation.

use std::f64::consts::{PI, TAU};

use nestling::geometry::{Affine, ControlPoint, Path, Point, Segment};
use proptest::prelude::*;

fn curves() -> impl Strategy<Value = Segment> {
    let control = (-200.0..200.0, -200.0..200.0, 0.3..3.0)
        .prop_map(|(x, y, weight)| ControlPoint { point: Point::new(x, y), weight });
    proptest::collection::vec(control, 3..7).prop_map(|controls| Segment::rational(&controls))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn a_fit_stays_within_its_tolerance(curve in curves()) {
        let edges = curve.fitted(0.008);
        for point in (0..=500).map(|step| curve.point_at(f64::from(step) / 500.0)) {
            prop_assert!(edges.iter().any(|edge| edge.distance_to(point) <= 0.01));
        }
    }

    #[test]
    fn stretches_add_up_to_the_curve(curve in curves(), share in 0.1..0.9) {
        let sum = curve.between(0.0, share).length() + curve.between(share, 1.0).reversed().length();
        prop_assert!((sum - curve.length()).abs() < 1e-4 * sum);
    }
}

#[test]
fn a_stretched_circle_is_an_exact_ellipse() {
    let circle = Path::circular_arc(Point::default(), 10.0, 0.3, TAU);
    assert!(!circle.transformed(&Affine::scaling(-2.0, 2.0)).has_curves());
    let ellipse = circle.transformed(&Affine::scaling(-3.0, 1.0));
    for point in ellipse.0.iter().map(|segment| segment.point_at(0.37)) {
        assert!((Point::new(point.x / 3.0, point.y).length() - 10.0).abs() < 1e-12);
    }
    assert!(ellipse.is_closed() && (ellipse.to_ring(0.001).signed_area() + 300.0 * PI).abs() < 0.02);
}
