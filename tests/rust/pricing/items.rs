//! What each part and each customer pays, also by weight, by time and in several materials.

use nestling::LineKind::{Cut, Extra, Machine, Material, Minimum, Setup, Tax, Weight};
use nestling::{Error, Job, Quote, QuoteHeading, QuoteOptions, Silent};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{amounts, prices};
use crate::common::{assert_says, at, job, rectangle, solution};

fn tile(id: &str, length: f64, more: Value) -> Value {
    let mut part = json!({"id": id, "outline": rectangle(0.0, 0.0, length, 100.0)});
    part.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    part
}

/// One of 300 × 100 for Ada and two of 100 × 100 for Bo, on half a square metre.
fn tiles() -> Job {
    let long = tile("long", 300.0, json!({"name": "<b>Long</b>", "tags": {"customer": "Ada"}}));
    let square = tile("square", 100.0, json!({"quantity": 2, "extra": 5, "tags": {"customer": "Bo & Co"}}));
    job(json!({"stock": [{"id": "sheet", "length": 1000, "width": 500}], "parts": [long, square]}))
}

fn try_price(rates: Value) -> Result<Quote, Error> {
    let placements = [at("long", 0.0, 0.0), at("square", 0.0, 100.0), at("square", 100.0, 100.0)];
    Ok(nestling::price(&tiles(), &solution(&tiles(), &[(1, &placements)]), &prices(rates))?.priced().unwrap())
}

fn price(rates: Value) -> Quote {
    try_price(rates).unwrap()
}

fn item_amounts(quote: &Quote) -> Vec<f64> {
    quote.items.iter().map(|item| item.amount.to_f64()).collect()
}

fn quote(job: &Job, mut rates: Value) -> Result<Quote, Error> {
    rates["work"] = 300.into();
    Ok(nestling::quote(job, &prices(rates), &QuoteOptions::default(), &mut Silent)?.priced().unwrap())
}

#[test]
fn waste_goes_by_area_cutting_by_length_and_setup_and_minimum_by_cost() {
    assert_eq!(item_amounts(&price(json!({"material_per_m2": 100}))), [30.0, 20.0]);
    let rates = json!({"material_per_m2": 100, "cut_per_m": 25});
    assert_eq!(item_amounts(&price(rates)), [50.0, 40.0]);
    let quote = price(json!({"material_per_m2": 100, "cut_per_m": 25, "setup": 9, "minimum": 180, "tax_percent": 10}));
    assert_eq!((item_amounts(&quote), quote.total.to_f64()), (vec![100.0, 80.0], 198.0));
    assert_eq!((quote.items[1].quantity, quote.items[1].unit_price.to_f64()), (2, 40.0));
    assert_eq!(item_amounts(&price(json!({"setup": 10}))), [3.33, 6.67]);
}

#[test]
fn a_discount_goes_to_the_part_that_earns_it() {
    let quote = price(json!({"material_per_m2": 100, "discounts": [{"from": 2, "percent": 50}]}));
    assert_eq!(item_amounts(&quote), [30.0, 10.0]);
}

#[test]
fn customers_have_subtotals() {
    let expected = json!([{"customer": "Ada", "quantity": 1, "amount": 30.0},
        {"customer": "Bo & Co", "quantity": 2, "amount": 20.0}]);
    assert_eq!(json!(price(json!({"material_per_m2": 100})).customers), expected);
}

#[test]
fn weight_and_machine_time_are_priced() {
    let quote = price(json!({"material_per_kg": 2, "density": 7.85, "thickness": 2, "machine_per_hour": 90,
        "cut_speed": 1600, "pierce_seconds": 4}));
    // The sheet weighs 7.85 kg. 1.6 m take a minute, and three pierces 12 s.
    assert_eq!(amounts(&quote), [(Weight, 15.7), (Machine, 1.8)]);
    assert_eq!((quote.weight, quote.items[0].weight, quote.machine_seconds), (Some(0.785), Some(0.471), Some(72.0)));
    assert_eq!(item_amounts(&quote), [10.27, 7.23]);
}

#[test]
fn a_rate_without_its_measure_is_refused() {
    assert_says(try_price(json!({"material_per_kg": 2, "density": 7.85})).unwrap_err(), &["thickness"]);
    assert_says(try_price(json!({"machine_per_hour": 90})).unwrap_err(), &["cut_speed"]);
    for (text, words) in [
        (r#""density": 7850"#, "g/cm³"),
        (r#""cut_speed": 0"#, "cut_speed"),
        (r#""least_hole": -1"#, "least_hole"),
        (r#""materials": [{"name": "Ply"}, {"name": "ply"}]"#, "twice"),
        (r#""materials": [{"name": "ply", "rates": {"setup": -1}}]"#, "materials[0].rates.setup"),
        (r#""extras": [{"id": "rush", "percent": null}]"#, "percent"),
    ] {
        let file = nestling::InputFile::new("prices.json", format!(r#"{{"currency": "EUR", {text}}}"#));
        assert_says(nestling::read_prices(&file).unwrap_err(), &[words]);
    }
}

#[test]
fn extras_are_fixed_per_part_per_area_or_a_percentage_of_the_rest() {
    let extras = json!([{"id": "finish", "fixed": 5, "per_part": 1, "per_m2": 200}, {"id": "rush", "percent": 50}]);
    let quote = price(json!({"material_per_m2": 100, "setup": 10, "extras": extras}));
    assert_eq!(amounts(&quote)[2..], [(Extra, 5.0), (Extra, 3.0), (Extra, 10.0), (Extra, 30.0)]);
    assert_eq!(item_amounts(&quote), [64.0, 44.0]);
}

#[test]
fn extra_copies_are_free() {
    let (job, rates) = (tiles(), json!({"material_per_m2": 100, "cut_per_m": 25, "per_part": 1}));
    let placements =
        [at("long", 0.0, 0.0), at("square", 0.0, 100.0), at("square", 100.0, 100.0), at("square", 200.0, 100.0)];
    let filled = nestling::price(&job, &solution(&job, &[(1, &placements)]), &prices(rates.clone())).unwrap();
    assert_eq!(filled.priced().unwrap().items, price(rates.clone()).items);
    let nest = quote(&job, rates).unwrap().solution;
    assert_eq!((nest.layouts[0].placements.len(), nestling::check(&job, &nest).is_valid()), (3, true));
}

fn two_materials() -> Job {
    let stock = json!([{"id": "ply", "material": "Plywood", "thickness": 3, "length": 1000, "width": 500},
        {"id": "felt", "material": "felt", "width": 100}]);
    let parts = [
        tile("a", 300.0, json!({"material": "plywood", "thickness": 3})),
        tile("b", 500.0, json!({"material": "Felt"})),
    ];
    job(json!({"stock": stock, "parts": parts}))
}

#[test]
fn each_material_has_its_own_rates_and_tax() {
    let materials = json!([{"name": "plywood", "rates": {"material_per_m2": 999}},
        {"name": "PLY WOOD", "thickness": 3, "rates": {"material_per_m2": 20}},
        {"name": "felt", "rates": {"material_per_m2": 100, "setup": 3, "tax_percent": 10, "minimum": 60}}]);
    let quote =
        quote(&two_materials(), json!({"cut_per_m": 1, "setup": 10, "tax_percent": 20, "materials": materials}))
            .unwrap();
    let lines = [
        (Material, 10.0),
        (Cut, 0.8),
        (Material, 5.0),
        (Cut, 1.2),
        (Setup, 10.0),
        (Setup, 3.0),
        (Minimum, 30.0),
        (Tax, 1.84),
        (Tax, 8.32),
    ];
    assert_eq!((amounts(&quote), item_amounts(&quote)), (lines.to_vec(), vec![41.6, 18.4]));
    assert_eq!((quote.lines[0].material.as_deref(), quote.items[0].thickness), (Some("Plywood"), Some(3.0)));
}

#[test]
fn a_material_without_rates_is_not_given_away() {
    let rates = json!({"material_per_m2": 5, "materials": [{"name": "plywood", "thickness": 6}, {"name": "felt"}]});
    assert_says(quote(&two_materials(), rates).unwrap_err(), &["no rates for Plywood 3 mm", "plywood 6 mm"]);
    assert_says(try_price(json!({"materials": [{"name": "felt"}]})).unwrap_err(), &["no material", "felt"]);
}

#[test]
fn narrowing_and_joining_keep_materials_groups_and_priorities() {
    let sheet = |id: &str| json!({"id": id, "material": id, "length": 500, "width": 420, "gap": 2});
    let parts = [
        tile("a", 100.0, json!({"material": "ply", "quantity": 5, "group": "box", "priority": 2})),
        tile("b", 100.0, json!({"material": "mdf", "quantity": 5, "priority": 1})),
    ];
    let job = job(json!({"priority_first": true, "stock": [sheet("ply"), sheet("mdf")], "parts": parts}));
    let quote = quote(&job, json!({"charge": "box", "material_per_m2": 100})).unwrap();
    assert_eq!(nestling::check(&job, &quote.solution).faults, []);
    assert_eq!(quote.solution.layouts.iter().map(|layout| &layout.stock).collect::<Vec<_>>(), ["ply", "mdf"]);
    // Two rows of three, and not a column of four beside one.
    assert!(quote.charged_area < 2.0 * 62_000.0, "{}", quote.charged_area);
}

#[test]
fn a_printed_quote_keeps_text_as_text_and_customers_apart() {
    let quote = price(json!({"material_per_m2": 100, "tax_percent": 10}));
    let mut heading = QuoteHeading::default();
    heading.seller = Some("Cut <Co>\nMill Lane".into());
    let page = nestling::write_quote_html(&tiles(), &quote, &heading).unwrap();
    assert_says(
        &page,
        &["&lt;b&gt;Long", "Subtotal, Bo &amp; Co", "<p>Cut &lt;Co&gt;</p>", "0.5 m² × 100.00", ">55.00<"],
    );
    heading.customer = Some("Ada".into());
    let page = nestling::write_quote_html(&tiles(), &quote, &heading).unwrap();
    assert!(page.contains(">33.00<") && !page.contains("Bo &") && !page.contains("55.00"));
    heading.customer = Some("Cy".into());
    assert_says(nestling::write_quote_html(&tiles(), &quote, &heading).unwrap_err(), &["\"Cy\"", "\"Ada\""]);
}

#[test]
fn a_quote_with_amounts_too_large_to_add_is_not_printed() {
    let mut quote = price(json!({"material_per_m2": 100, "tax_percent": 10}));
    quote.items.iter_mut().for_each(|item| item.amount = format!("78{}", "0".repeat(27)).parse().unwrap());
    let mut heading = QuoteHeading::default();
    heading.customer = Some("Ada".into());
    assert_says(nestling::write_quote_html(&tiles(), &quote, &heading).unwrap_err(), &["damaged"]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]
    #[test]
    fn items_add_up_to_the_total_before_tax(
        rates in prop::array::uniform6(0..100_000u32),
        percent in 0..=100u32,
        currency in prop::sample::select(&["EUR", "JPY", "KWD"][..]),
    ) {
        let [material, cut, part, setup, minimum, fixed] = rates.map(|rate| f64::from(rate) / 1000.0);
        let quote = price(json!({"currency": currency, "material_per_m2": material, "cut_per_m": cut, "per_part": part,
            "setup": setup, "minimum": minimum, "tax_percent": 19, "discounts": [{"from": 2, "percent": percent}],
            "extras": [{"id": "rush", "fixed": fixed, "percent": 7}]}));
        let minor = |amount: f64| (amount * 10f64.powi(quote.decimals as i32)).round() as i64;
        let lines: i64 = amounts(&quote).iter().filter(|line| line.0 != Tax).map(|line| minor(line.1)).sum();
        prop_assert_eq!(item_amounts(&quote).into_iter().map(minor).sum::<i64>(), lines);
        prop_assert_eq!(minor(quote.subtotal.unwrap().to_f64()), lines);
        prop_assert!(item_amounts(&quote).iter().all(|amount| *amount >= 0.0));
    }
}
