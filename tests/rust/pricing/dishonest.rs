//! Each way to lower a price that we could think of is refused.

use nestling::OrderFaultKind::{File, Malformed, Material, Nest, Price, Quantity, Unplaced};
use nestling::{InputFile, Layout, Order, OrderFaultKind, Placement, Solution, Verdict};
use serde_json::{Value, json};

use super::{PLATE, catalogue, order, plate, quote_of};
use crate::common::{assert_says, at, file, rectangle, solution};

fn honest(material: &str, plates: u32) -> Order {
    let mut order = order(material, json!([{"name": "plate.svg", "quantities": {"plate": plates}}]));
    order.quote = Some(quote_of(&[plate()], &order));
    order
}

fn verdict(order: &Order, files: &[InputFile]) -> Verdict {
    nestling::verify(order, files, &catalogue()).unwrap()
}

#[track_caller]
fn assert_refused(verdict: Verdict, kind: OrderFaultKind, words: &str) {
    let is_it = |fault: &nestling::OrderFault| fault.kind == kind && fault.message.contains(words);
    assert!(!verdict.valid && verdict.faults.iter().any(is_it), "{kind:?}, {words:?}: {:?}", verdict.faults);
    assert_eq!(verdict.quote.is_some(), kind == Price, "only a sound nest has a price");
}

fn nest_of(order: &mut Order) -> &mut Solution {
    &mut order.quote.as_mut().unwrap().solution
}

#[test]
fn every_edited_field_is_refused() {
    let honest = serde_json::to_value(honest("steel-2", 12)).unwrap();
    let layout = |field: &str| format!("/quote/solution/layouts/0/{field}");
    let first = honest.pointer(&layout("placements/0")).unwrap().clone();
    let cases: [(&str, Value, _, _); 23] = [
        ("/quote/total", json!(1), Price, "total as 1,"),
        ("/quote/total", json!(-30), Price, "total as -30,"),
        ("/quote/currency", json!("JPY"), Price, "currency"),
        ("/quote/decimals", json!(0), Price, "decimals"),
        ("/quote/lines", json!([]), Price, "number of lines"),
        ("/quote/lines/1/amount", json!(0.01), Price, "lines[1]"),
        ("/quote/lines/0/label", json!("Paid in full"), Price, "lines[0]"),
        ("/quote/cut_length", json!(1), Price, "cut_length"),
        ("/quote/charged_area", json!(1), Price, "charged_area"),
        ("/quote", Value::Null, Malformed, "no quote"),
        ("/material", json!("gold"), Material, "\"gold\""),
        ("/material", json!("acrylic-4"), Nest, "no stock"),
        ("/files/0/quantities/plate", json!(120), Quantity, "120 wanted, 12 placed"),
        ("/files/0/quantities/plate", json!(1), Quantity, "1 wanted, 12 placed"),
        ("/files/0/quantities/plate", json!(u32::MAX), Quantity, "limit"),
        (&layout("length"), json!(20), Nest, "the length is"),
        (&layout("repeat"), json!(0), Nest, "repeat is 0"),
        (&layout("repeat"), json!(u32::MAX), Quantity, "wanted"),
        (&layout("placements/1"), first, Nest, "overlaps"),
        (&layout("placements/1/x"), json!(-500), Nest, "outside"),
        (&layout("placements/1/x"), json!(1e300), Nest, "out of range"),
        (&layout("placements/1/rotation"), json!(45), Nest, "may not be turned"),
        (&layout("placements/1/mirrored"), json!(true), Nest, "may not be mirrored"),
    ];
    for (pointer, value, kind, words) in cases {
        let mut edited = honest.clone();
        *edited.pointer_mut(pointer).unwrap() = value;
        assert_refused(verdict(&serde_json::from_value(edited).unwrap(), &[plate()]), kind, words);
    }
}

#[test]
fn a_nest_must_hold_every_part_and_nothing_else() {
    let honest = honest("felt", 5);
    let edited = |edit: fn(&mut Solution)| {
        let mut order = honest.clone();
        edit(nest_of(&mut order));
        verdict(&order, &[plate()])
    };
    assert_refused(edited(|nest| drop(nest.layouts[0].placements.pop())), Quantity, "5 wanted, 4 placed");
    assert_refused(edited(|nest| nest.layouts.clear()), Quantity, "5 wanted, 0 placed");
    assert_refused(edited(|nest| nest.unplaced.push(nestling::Unplaced::new("plate", 1, ""))), Unplaced, "plate");
    assert_refused(edited(|nest| nest.layouts.push(Layout::new("roll", 1, -1e6, vec![]))), Nest, "no parts");
    assert_refused(edited(|nest| nest.layouts[0].placements[0].y = f64::NAN), Nest, "out of range");
    assert_refused(edited(|nest| nest.layouts[0].length = f64::NAN), Nest, "the length is");
    assert_refused(edited(|nest| nest.layouts[0].placements = vec![at("plate", 0.0, 0.0); 5001]), Quantity, "limit");
}

#[test]
fn the_files_must_be_those_that_were_quoted() {
    let order = honest("steel-2", 12);
    let changed = |old, new| verdict(&order, &[InputFile::new("plate.svg", PLATE.replace(old, new))]);
    assert_refused(verdict(&order, &[]), File, "missing");
    assert_refused(verdict(&order, &[plate(), InputFile::new("gift.svg", PLATE)]), File, "gift.svg");
    assert_refused(verdict(&order, &[plate(), InputFile::new("other/plate.svg", PLATE)]), File, "two files");
    assert_refused(changed("<svg", "%PDF-<svg"), File, "PDF");
    assert_refused(changed("</g>", r#"<circle cx="50" cy="10" r="4"/></g>"#), Price, "pierces");
    assert_refused(changed("0mm", "0cm"), Nest, "outside");
    assert_refused(changed("</g>", r#"<circle cx="250" cy="10" r="40"/></g>"#), Quantity, "no part \"plate\"");
}

#[test]
fn units_and_roles_cannot_change_after_the_quote() {
    let honest = honest("steel-2", 12);
    let (mut larger, mut cut) = (honest.clone(), honest);
    larger.files[0].units = Some(nestling::DrawingUnit::Centimetres);
    assert_refused(verdict(&larger, &[plate()]), Nest, "overlaps");
    cut.files[0].layers.insert("#0000ff".into(), nestling::Role::Cut);
    let verdict = verdict(&cut, &[plate()]);
    assert_says(&verdict.notices[0], &["plate.svg", "the customer gives \"#0000ff\" the role cut"]);
    assert_refused(verdict, Price, "cut_length");
}

#[test]
fn a_cheaper_material_s_price_does_not_buy_a_dearer_one_on_the_same_sheets() {
    let mut shop = catalogue();
    let mut dear = shop.materials[0].clone();
    (dear.id, dear.rates.material_per_m2) = ("titanium".into(), Some("900".parse().unwrap()));
    shop.materials.push(dear);
    let mut order = honest("steel-2", 12);
    order.material = "titanium".into();
    assert_refused(nestling::verify(&order, &[plate()], &shop).unwrap(), Price, "total");
}

#[test]
fn a_box_is_not_made_smaller_by_taking_a_sheet_for_each_part() {
    let mut order = honest("acrylic-4", 3);
    let job = verdict(&order, &[plate()]).job.unwrap();
    let alone: &[Placement] = &[at("plate", 0.0, 0.0)];
    for (layouts, words) in [(vec![(3, alone)], "its repeat"), (vec![(1, alone); 3], "layouts[1]")] {
        *nest_of(&mut order) = solution(&job, &layouts);
        assert_refused(verdict(&order, &[plate()]), Nest, words);
    }
}

#[test]
fn a_drawn_path_that_covers_a_stretch_of_its_outline_does_not_shorten_the_cut() {
    let drawing = json!({"contours": [{"path": [[0, 0], [1, 0], [0, 0]]}]});
    let part = json!({"id": "tile", "outline": rectangle(0.0, 0.0, 100.0, 50.0), "drawing": drawing});
    let files = [InputFile::new("tile.json", file(json!({"parts": [part]})))];
    assert_eq!(quote_of(&files, &order("felt", json!([{"name": "tile.json"}]))).cut_length, 300.0);
}
