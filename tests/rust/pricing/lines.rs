//! The measures and the arithmetic, on nests that are laid out by hand.

use std::f64::consts::PI;

use nestling::LineKind::{Cut, Discount, Engrave, Material, Minimum, Parts, Pierces, Setup, Tax};
use nestling::{InputFile, Job, JobSettings, Observer, Placement, Quote, QuoteOptions, Silent};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{amounts, prices};
use crate::common::{assert_says, at, circle, job, rectangle, solution};

fn plates(quantity: u32, stock: Value) -> Job {
    let holes = [circle(25.0, 25.0, 5.0), circle(75.0, 25.0, 5.0)];
    let plate =
        json!({"id": "plate", "quantity": quantity, "outline": rectangle(0.0, 0.0, 100.0, 50.0), "holes": holes});
    job(json!({"margin": 10, "stock": [stock], "parts": [plate]}))
}

fn sheet() -> Value {
    json!({"id": "steel", "length": 1000, "width": 500, "cost": 999})
}

fn price(job: &Job, layouts: &[(u32, &[Placement])], rates: Value) -> Quote {
    nestling::price(job, &solution(job, layouts), &prices(rates)).unwrap().priced().unwrap()
}

fn one_plate(rates: Value) -> Quote {
    price(&plates(1, sheet()), &[(1, &[at("plate", 10.0, 10.0)])], rates)
}

fn drawn(body: &str) -> Quote {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="0 0 200 200">"#;
    let file = InputFile::new("part.svg", format!(r#"{svg}<g fill="none" stroke="black">{body}</g></svg>"#));
    let mut settings = JobSettings::default();
    settings.width = Some(500.0);
    let job = nestling::read(&[file], &settings).unwrap().job;
    price(&job, &[(1, &[at("part", 1.0, 1.0)])], json!({"engrave_per_m": 300}))
}

#[test]
fn a_plate_with_two_holes_has_its_known_measures_and_lines() {
    let rates = json!({"material_per_m2": 40, "cut_per_m": 1.5, "engrave_per_m": 0.5, "per_pierce": 0.1,
        "per_part": 0.25, "setup": 10, "minimum": 25});
    let quote = one_plate(rates);
    assert_eq!((quote.cut_length, quote.pierces, quote.net_area), (362.832, 3, 4842.92));
    assert_eq!(amounts(&quote), [(Material, 20.0), (Cut, 0.54), (Pierces, 0.3), (Parts, 0.25), (Setup, 10.0)]);
    assert_eq!(quote.total.to_string(), "31.09");
}

#[test]
fn material_is_charged_in_three_ways() {
    let placements = [at("plate", 10.0, 10.0), at("plate", 130.0, 100.0)];
    let area = |stock, repeat, charge: &str| {
        price(&plates(2 * repeat, stock), &[(repeat, &placements)], json!({"charge": charge})).charged_area
    };
    assert_eq!(area(sheet(), 3, "sheets"), 3.0 * 1000.0 * 500.0);
    assert_eq!(area(sheet(), 3, "length"), 3.0 * 240.0 * 500.0);
    assert_eq!(area(sheet(), 3, "box"), 3.0 * 220.0 * 140.0);
    let roll = || json!({"id": "roll", "width": 300});
    assert_eq!([area(roll(), 1, "sheets"), area(roll(), 1, "length")], [240.0 * 300.0; 2]);
    let offcut = || json!({"id": "offcut", "outline": [[-100, 0], [700, 0], [-100, 600]]});
    assert_eq!([area(offcut(), 1, "sheets"), area(offcut(), 1, "length")], [800.0 * 300.0, 340.0 * 600.0]);
}

#[test]
fn a_job_in_inches_is_measured_in_millimetres() {
    let tile = json!({"id": "tile", "outline": rectangle(0.0, 0.0, 2.0, 1.0)});
    let job = job(json!({"units": "in", "stock": [{"id": "sheet", "length": 10, "width": 10}], "parts": [tile]}));
    let quote = price(&job, &[(1, &[at("tile", 0.0, 0.0)])], json!({}));
    assert_eq!((quote.cut_length, quote.net_area, quote.charged_area), (152.4, 1290.32, 64516.0));
}

#[test]
fn curves_are_measured_as_drawn_and_slits_are_pierced() {
    // Ramanujan's second formula, which is far finer than a thousandth here.
    let flatness = (40.0_f64 / 120.0).powi(2);
    let perimeter = PI * 120.0 * (1.0 + 3.0 * flatness / (10.0 + (4.0 - 3.0 * flatness).sqrt()));
    let ellipse = r#"<ellipse cx="100" cy="100" rx="80" ry="40"/>"#;
    assert!((drawn(ellipse).cut_length - perimeter).abs() < 2e-3);

    let quote = drawn(&format!(r#"{ellipse}<path d="M60 90h30"/><path d="M90 110a10 10 0 0 0 20 0" stroke="red"/>"#));
    assert!((quote.cut_length - perimeter - 30.0).abs() < 2e-3);
    assert_eq!((quote.pierces, quote.engrave_length), (2, 31.416));
    assert_eq!(amounts(&quote), [(Engrave, 9.42)]);
}

#[test]
fn halves_are_rounded_up_in_decimal_where_binary_would_round_down() {
    assert_eq!(one_plate(json!({"per_part": 1.005})).total.to_string(), "1.01");
    assert_eq!(one_plate(json!({"per_pierce": "0.335", "setup": 0.1, "per_part": 0.2})).total.to_string(), "1.31");
}

#[test]
fn each_currency_has_its_minor_unit() {
    for (currency, total) in [("JPY", "1235"), ("USD", "1234.57"), ("KWD", "1234.568"), ("CLF", "1234.5675")] {
        assert_eq!(one_plate(json!({"currency": currency, "setup": 1234.5675})).total.to_string(), total);
    }
}

#[test]
fn the_minimum_comes_after_discounts_and_before_tax() {
    let rates = json!({"per_part": 30, "discounts": [{"from": 1, "percent": 50}], "minimum": 25, "tax_percent": 7.7});
    let quote = one_plate(rates);
    assert_eq!(amounts(&quote), [(Parts, 30.0), (Discount, -15.0), (Minimum, 10.0), (Tax, 1.93)]);
    assert_eq!(quote.total.to_string(), "26.93");
}

#[test]
fn a_discount_goes_only_to_the_part_that_earns_it() {
    let part = |id: &str, quantity: u32, length| json!({"id": id, "quantity": quantity, "outline": rectangle(0.0, 0.0, length, 100.0)});
    let job = job(json!({"stock": [sheet()], "parts": [part("door", 1, 600.0), part("rib", 4, 50.0)]}));
    let placements = [("door", 0.0), ("rib", 600.0), ("rib", 650.0), ("rib", 700.0), ("rib", 750.0)];
    let placements = placements.map(|(part, x)| at(part, x, 0.0));
    let tiers = json!([{"from": 5, "percent": 50}, {"from": 4, "percent": 10}, {"from": 2, "percent": 5}]);
    let rates = json!({"material_per_m2": 80, "cut_per_m": 10, "setup": 7, "discounts": tiers});
    // The ribs have a quarter of the area, and 1.2 m of the cut.
    let expected = [(Material, 40.0), (Cut, 26.0), (Setup, 7.0), (Discount, -2.2)];
    assert_eq!(amounts(&price(&job, &[(1, &placements)], rates)), expected);
}

#[test]
fn a_nest_that_fails_the_check_or_a_price_past_the_limit_is_refused() {
    let job = plates(2, sheet());
    let overlapping = solution(&job, &[(1, &[at("plate", 10.0, 10.0), at("plate", 50.0, 10.0)])]);
    assert_says(nestling::price(&job, &overlapping, &prices(json!({}))).unwrap_err(), &["overlaps"]);

    let job = plates(1_000_000, sheet());
    let many = solution(&job, &[(1_000_000, &[at("plate", 10.0, 10.0)])]);
    assert_says(nestling::price(&job, &many, &prices(json!({"per_part": 1e9}))).unwrap_err(), &["limit"]);
}

#[test]
fn the_price_is_the_same_on_any_number_of_threads() {
    let job = crate::common::read(include_str!("../../fixtures/workshop.json")).unwrap().job;
    let prices = prices(json!({"charge": "box", "material_per_m2": 1e6, "work": 2000}));
    let [one, three] = [1, 3].map(|threads| {
        let mut options = QuoteOptions::default();
        options.threads = Some(threads);
        nestling::quote(&job, &prices, &options, &mut Silent).unwrap().priced().unwrap()
    });
    assert_eq!((one.total, one.solution.layouts), (three.total, three.solution.layouts));
}

#[test]
fn a_stopped_run_has_no_price() {
    struct Impatient;
    impl Observer for Impatient {
        fn should_stop(&mut self) -> bool {
            true
        }
    }
    let outcome = nestling::quote(&plates(7, sheet()), &prices(json!({})), &QuoteOptions::default(), &mut Impatient);
    assert_says(outcome.unwrap_err(), &["stopped", "no price"]);
}

proptest! {
    #[test]
    fn lines_are_whole_minor_units_and_add_up(
        rates in prop::array::uniform6(0.0..500.0),
        percents in prop::array::uniform2(0.0..=100.0),
        currency in prop::sample::select(vec!["EUR", "JPY", "KWD"]),
    ) {
        let quote = one_plate(json!({"currency": currency, "material_per_m2": rates[0], "cut_per_m": rates[1],
            "per_pierce": rates[2], "per_part": rates[3], "setup": rates[4], "minimum": rates[5],
            "discounts": [{"from": 1, "percent": percents[0]}], "tax_percent": percents[1]}));
        let minor_units = |amount: nestling::Decimal| {
            let text = amount.to_string();
            assert_eq!(text.split_once('.').map_or(0, |(_, places)| places.len()), quote.decimals as usize);
            text.replace('.', "").parse::<i64>().unwrap()
        };
        prop_assert_eq!(quote.lines.iter().map(|line| minor_units(line.amount)).sum::<i64>(), minor_units(quote.total));
        prop_assert!(quote.total.to_f64() >= rates[5] - 0.5);
    }
}

#[test]
fn layouts_that_a_hasty_search_leaves_scattered_are_joined() {
    let parts = [("wide", 4, rectangle(0.0, 0.0, 90.0, 50.0)), ("narrow", 3, rectangle(0.0, 0.0, 80.0, 40.0))];
    let parts = parts.map(|(id, quantity, outline)| json!({"id": id, "quantity": quantity, "outline": outline}));
    let job = job(json!({"gap": 2, "margin": 3, "stock": [{"id": "s", "length": 100, "width": 100}], "parts": parts}));
    let prices = prices(json!({"charge": "box", "work": 1}));
    let quote = nestling::quote(&job, &prices, &QuoteOptions::default(), &mut Silent).unwrap().priced().unwrap();
    let report = nestling::check(&job, &quote.solution);
    assert!(report.is_valid() && report.figures.sheets <= 5, "{report:?}");
}
