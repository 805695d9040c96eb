//! The stored formats, and what is said about bad ones.

use nestling::{Error, InputFile, QuoteOutcome};
use serde_json::{Value, json};

use super::{CATALOGUE, catalogue, plate};
use crate::common::assert_says;

const PRICES: &str = include_str!("../../fixtures/pricing/prices-v1.json");
const ORDER: &str = include_str!("../../fixtures/pricing/order-v1.json");
const QUOTE: &str = include_str!("../../fixtures/pricing/quote-v1.json");

fn file(text: impl Into<Vec<u8>>) -> InputFile {
    InputFile::new("shop.json", text)
}

/// Each case is a text to find, what takes its place, and the words of the error.
#[track_caller]
fn assert_refused<Document: std::fmt::Debug>(
    read: fn(&InputFile) -> Result<Document, Error>,
    text: &str,
    cases: &[(&str, &str, &[&str])],
) {
    for (old, new, words) in cases {
        assert!(text.contains(old), "{old}");
        let error = read(&file(text.replacen(old, new, 1))).unwrap_err();
        assert_says(&error, &["shop.json"]);
        assert_says(&error, words);
    }
    assert_says(read(&file(" \n")).unwrap_err(), &["empty"]);
}

#[test]
fn an_order_of_version_1_still_passes_at_its_price() {
    let order = nestling::read_order(&file(ORDER)).unwrap();
    assert_eq!(nestling::read_order(&file(ORDER.replace(r#""decimals": 2"#, r#""decimals": 2.0"#))).unwrap(), order);
    let verdict = nestling::verify(&order, &[plate()], &catalogue()).unwrap();
    assert_eq!(verdict.faults, []);
    assert_eq!(verdict.quote.unwrap().total, order.quote.unwrap().total);
}

#[test]
fn a_quote_of_version_1_is_written_as_it_was_read() {
    let quote = serde_json::from_str(QUOTE).unwrap();
    assert_eq!(nestling::write_quote_json(&QuoteOutcome::Priced(quote)), QUOTE);
}

#[test]
fn prices_need_no_version_and_may_be_saved_in_any_encoding() {
    let prices = nestling::read_prices(&file(PRICES)).unwrap();
    assert_eq!((prices.per_pierce.unwrap().to_f64(), prices.work), (0.1, Some(4000)));
    assert_eq!(nestling::read_prices(&file(PRICES.replacen('{', r#"{"version": 1,"#, 1))).unwrap(), prices);
    let wide: Vec<u8> = format!("\u{feff}{PRICES}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(nestling::read_prices(&file(wide)).unwrap(), prices);
}

#[test]
fn a_material_s_rates_take_the_place_of_the_catalogue_s_one_by_one() {
    let catalogue = nestling::read_catalogue(&file(CATALOGUE)).unwrap();
    let prices: Value = serde_json::to_value(catalogue.prices(&catalogue.materials[2])).unwrap();
    let chosen = ["currency", "charge", "minimum", "setup"].map(|field| prices[field].clone());
    assert_eq!(chosen, [json!("EUR"), json!("box"), json!(0.0), json!(10.0)]);
}

#[test]
fn bad_prices_name_the_field() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("cut_per_m", "cut_per_mm", &["line 5", "unknown field `cut_per_mm`", "spelling"]),
        ("1.5", "-1.5", &["line 5, cut_per_m", "-1.5", "limit"]),
        ("1.5", "1e300", &["cut_per_m", "limit"]),
        ("1.5", "NaN", &["cut_per_m", "finite"]),
        ("1.5", r#""1,50 €""#, &["cut_per_m", "with a point"]),
        ("1.5", r#""1_5""#, &["cut_per_m", "with a point"]),
        ("1.5", "null", &["cut_per_m", "null"]),
        ("1.5", "true", &["cut_per_m", "a number"]),
        ("EUR", "€", &["currency", "ISO 4217"]),
        (r#""currency": "EUR","#, "", &["missing field `currency`"]),
        ("length", "area", &["charge", "`sheets`, `length`, `box`"]),
        ("19", "119", &["tax_percent", "100"]),
        ("12.5", "125", &["discounts[1].percent"]),
        (r#""from": 8"#, r#""from": 5"#, &["discounts[1].from", "two"]),
        ("4000", "0", &["work", "limit"]),
        ("{", r#"{"version": 2,"#, &["version is 2"]),
    ];
    assert_refused(nestling::read_prices, PRICES, cases);
}

#[test]
fn a_bad_catalogue_names_the_field() {
    let cases: &[(&str, &str, &[&str])] = &[
        (r#""version": 1,"#, "", &["missing field `version`"]),
        ("ply-3", "steel-2", &["materials[1].id", "duplicate"]),
        ("0.9", "-0.9", &["line 32, materials[1].rates.cut_per_m"]),
        (r#""setup": 10"#, r#""currency": "USD""#, &["rates", "unknown field `currency`"]),
        (r#""roll": { "width": 900 },"#, "", &["materials[3]", "sheets or a roll"]),
        (r#""width": 900"#, r#""width": 0"#, &["materials[3].roll.width"]),
        (r#""width": 1000"#, r#""width": 1"#, &["materials[0].sheets[0].width", "margin"]),
        (r#""quantity": 2"#, r#""quantity": 0"#, &["materials[1].sheets[1].quantity"]),
        (r#""length": 400, "width": 300"#, r#""length": 600, "width": 400"#, &["materials[1].sheets[1]", "twice"]),
        ("two-way", "yes", &["materials[1].grain", "`two-way`"]),
        (r#""gap": 3"#, r#""gap": -3"#, &["materials[0].gap"]),
    ];
    assert_refused(nestling::read_catalogue, CATALOGUE, cases);
}

#[test]
fn a_bad_order_names_the_field() {
    let quantity = r#""plate": 12"#;
    let cases: &[(&str, &str, &[&str])] = &[
        (quantity, r#""plate": -12"#, &["files[0].quantities.plate", "not a count"]),
        (quantity, r#""plate": 0.5"#, &["files[0].quantities.plate", "not a count"]),
        (quantity, r#""plate": 4294967308"#, &["files[0].quantities.plate", "limit"]),
        (quantity, r#""plate": NaN"#, &["files[0].quantities.plate", "finite"]),
        (quantity, r#""plate": 120, "plate": 12"#, &["files[0].quantities", "duplicate"]),
        (r#""engrave" }"#, r##""engrave", "#0000ff": "cut" }"##, &["files[0].layers", "duplicate"]),
        (r#""repeat""#, r#""repaet""#, &["quote.solution.layouts[0]", "`repaet`"]),
        (r#""mm""#, r#""furlong""#, &["files[0].units"]),
        (r#""material""#, r#""gap": 0, "material""#, &["unknown field `gap`"]),
        (r#""files": ["#, r#""files": [{"name": "plate.svg"}, "#, &["files[1].name", "Rename"]),
    ];
    assert_refused(nestling::read_order, ORDER, cases);
}
