//! The kinds of awkward job that once went wrong, each at its smallest.

use nestling::geometry::polygon::winding_number;
use nestling::geometry::{
    Grid, MaterialSide, Polygon, Simplification, outer_contour, shrunk_hole, simplified_outwards,
};
use nestling::{
    ExportFormat, ExportOptions, InputFile, Order, OrderFile, Point, Prices, QuoteOptions, Silent, Stock, StockShape,
};
use serde_json::{Value, json};

use super::shapes::contour;
use super::{nest, options};
use crate::common::{assert_says, file, job, read, rectangle};

fn refusal(stock: Value, outline: Value) -> nestling::Error {
    let job = job(json!({ "stock": [stock], "parts": [{ "id": "plate", "outline": outline }] }));
    nestling::nest(&job, &options(0), &mut Silent).unwrap_err()
}

#[test]
fn the_gap_is_kept_around_a_fold_and_a_tiny_loop() {
    let spike = |back: f64| contour(&[(0., 0.), (9., 0.), (9., 4.), (20., 4.), (9., back), (9., 9.), (0., 9.)]);
    let looped = contour(&[(0., 0.), (20.000001, 0.), (20., -0.000001), (20., 9.), (0., 9.)]);
    for (outline, tip) in [(spike(4.0), (20., 4.)), (spike(3.999999), (20., 4.)), (looped, (20., 0.))] {
        let grown = [Polygon::solid(outline).grown(1.0, 1e-3, Grid::reaching(50.0)).outline];
        for turn in 0..63 {
            let near = Point::new(tip.0, tip.1) + Point::at_angle(f64::from(turn) / 10.0) * 0.9999;
            assert_eq!(winding_number(&grown, near), 1, "{near:?}");
        }
        assert_eq!(winding_number(&grown, Point::new(20.9, -0.9)), 0);
    }
}

#[test]
fn a_slit_with_no_width_stays_in_a_room() {
    let room = contour(&[(0., 0.), (0., 9.), (9., 9.), (9., 4.), (3., 4.), (9., 4.), (9., 0.)]);
    let left = shrunk_hole(&room, 0.0, 1e-3, Grid::reaching(50.0));
    assert_eq!([4.0, 4.001].map(|y| winding_number(&left, Point::new(5.0, y))), [0, -1]);
}

#[test]
fn a_thin_curve_keeps_few_corners() {
    let job = job(json!({ "parts": [{ "id": "arc", "outline": [[0, 0, 0.5], [100, 0, -0.499999]] }] }));
    let (ring, area) = (&job.parts[0].outline, job.parts[0].net_area());
    let detail =
        Simplification { step_area: 5e-5 * area, fewest_corners: 0, most_complexity: 2400.0, kept_directions: 30.0 };
    let corners = simplified_outwards(&outer_contour(ring, MaterialSide::Inside, 3e-4 * area.sqrt()), detail).len();
    assert!(corners < 300, "{corners}");
}

#[test]
fn a_spike_with_no_width_keeps_its_room_and_adds_no_length() {
    let outline = json!([[0, 0], [50, 0], [50, 20], [80, 20], [50, 20], [50, 50], [0, 50]]);
    let parts = json!([{ "id": "plate", "outline": outline }]);
    let plate = job(json!({ "stock": [{ "id": "roll", "width": 100 }], "parts": parts }));
    let (mut solution, figures) = nest(&plate, 0);
    assert_eq!([figures.length, solution.layouts[0].length, 100.0 * solution.density].map(f64::round), [50.0; 3]);
    assert!(solution.bound.unwrap() <= solution.layouts[0].length);
    let report = nestling::write_solution(&plate, &solution, &ExportOptions::new(ExportFormat::Html)).unwrap();
    assert!(report.files[0].text.contains("<dt>Used length</dt><dd>80"));
    let stored = nestling::write_solution(&plate, &solution, &ExportOptions::new(ExportFormat::Json)).unwrap();
    assert_eq!(stored.files[0].text, nestling::write_solution_json(&solution));
    let mut going_on = options(500);
    going_on.start = Some(solution.clone());
    assert_eq!(nestling::nest(&plate, &going_on, &mut Silent).unwrap().layouts[0].length.round(), 50.0);
    // A stored solution may have counted the spike, but no other length passes.
    for (length, is_valid) in [(80.0, true), (65.0, false)] {
        (solution.layouts[0].length, solution.density) = (length, 25.0 / length);
        assert_eq!(nestling::check(&plate, &solution).is_valid(), is_valid);
    }
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0H50V20H80H50V50H0Z" stroke="red"/></svg>"#;
    let mut drawn = read(svg).unwrap().job;
    (drawn.stock, drawn.gap) = (vec![Stock::new("roll", StockShape::Roll { width: 30.0 })], 2.0);
    drawn.parts[0].quantity = nestling::Quantity::Count(6);
    assert_eq!(nest(&drawn, 3000).1.placed, 6);
    let parts = json!([{ "id": "hair", "outline": rectangle(0.0, 0.0, 1.0, 1e-7) }]);
    assert_eq!(nest(&job(json!({ "stock": [{ "id": "roll", "width": 1 }], "parts": parts })), 0).1.placed, 1);
}

#[test]
fn a_hole_beside_its_stock_is_named_and_costs_nothing() {
    let pinched = json!([[120, 0], [130, 0], [125, 5], [130, 10], [120, 10], [125, 5]]);
    let holes = [rectangle(-5.0, 5.0, 110.0, 10.0), pinched];
    let hide = json!({ "id": "hide", "outline": rectangle(0.0, 0.0, 100.0, 50.0), "holes": holes });
    let parts = json!([{ "id": "plate", "quantity": 8, "outline": rectangle(0.0, 0.0, 20.0, 20.0) }]);
    let reading = read(json!({ "version": 1, "stock": [hide], "parts": parts }).to_string()).unwrap();
    assert!(reading.notices[0].message.starts_with("holes[1] of stock \"hide\" lies outside"));
    let (mut solution, figures) = nest(&reading.job, 1000);
    assert_eq!((figures.placed, figures.cost.round()), (8, 4000.0 * figures.sheets as f64));
    assert!((solution.density - 3200.0 / 4050.0 / figures.sheets as f64).abs() < 1e-6, "{}", solution.density);
    // A stored solution may have left it out.
    solution.density = 3200.0 / figures.cost;
    assert!(nestling::check(&reading.job, &solution).is_valid());
}

#[test]
fn a_spike_adds_no_length_wherever_its_ring_starts() {
    let mut corners =
        vec![[0, 0], [50, 0], [50, 20], [60, 25], [70, 30], [70, 40], [70, 30], [50, 20], [50, 50], [0, 50]];
    for _ in 0..corners.len() {
        corners.rotate_left(1);
        let parts = json!([{ "id": "plate", "outline": corners }]);
        let (solution, _) = nest(&job(json!({ "stock": [{ "id": "roll", "width": 100 }], "parts": parts })), 0);
        assert_eq!(solution.layouts[0].length.round(), 50.0, "{corners:?}");
    }
}

#[test]
fn what_is_too_fine_for_its_distance_from_the_origin_is_named() {
    let roll = |width: f64| json!({ "id": "foil", "width": width });
    assert_says(refusal(roll(0.02), rectangle(1e8, 0.0, 0.01, 0.01)), &["parts[0]", "origin", "foil"]);
    assert_says(refusal(roll(100.0), rectangle(1e8, 0.0, 1.0, 1e-6)), &["parts[0]", "origin", "thin", "plate"]);
    let parts = json!([{ "id": "plate", "quantity": 4, "outline": rectangle(9e8, -9e8, 10.0, 10.0) }]);
    assert_eq!(nest(&job(json!({ "stock": [roll(20.0)], "parts": parts })), 1000).1.placed, 4);
}

#[test]
fn quotes_refuse_what_is_too_fine_as_nesting_does() {
    for (width, outline) in [(0.02, rectangle(1e8, 0.0, 0.01, 0.01)), (100.0, rectangle(1e8, 0.0, 1.0, 1e-6))] {
        let stock = json!({ "id": "roll", "width": width });
        let fields = json!({ "stock": [stock], "parts": [{ "id": "plate", "outline": outline }] });
        let (expected, options) = (refusal(stock, outline), QuoteOptions::default());
        let quoted = nestling::quote(&job(fields.clone()), &Prices::new("EUR"), &options, &mut Silent);
        assert_eq!(quoted.unwrap_err(), expected);

        let shop = json!({ "currency": "EUR", "materials": [{ "id": "foil", "roll": { "width": width } }] });
        let catalogue = nestling::read_catalogue(&InputFile::new("catalogue.json", file(shop))).unwrap();
        let order = Order::new("foil", vec![OrderFile::new("plate.json")]);
        let files = [InputFile::new("plate.json", file(fields))];
        assert_eq!(nestling::quote_order(&files, &order, &catalogue, &options, &mut Silent).unwrap_err(), expected);
    }
}
