//! From a customer's files and choices to a quote.

use nestling::{InputFile, NoticeKind, OrderPreview, QuoteOutcome, Rotations, UnplacedKind};
use serde_json::{Value, json};

use super::{PLATE, catalogue, order, outcome_of, plate, quote_of};
use crate::common::{assert_says, file, rectangle};

fn preview(material: &str, files: &[InputFile], choices: Value) -> OrderPreview {
    nestling::preview_order(files, &order(material, choices), &catalogue()).unwrap()
}

fn panels(quantity: u32, length: f64, width: f64) -> [InputFile; 1] {
    let part = json!({"id": "panel", "quantity": quantity, "outline": rectangle(0.0, 0.0, length, width)});
    [InputFile::new("panel.json", file(json!({"parts": [part]})))]
}

#[test]
fn units_roles_and_quantities_are_chosen_for_each_file() {
    let files = [plate(), InputFile::new("uploads/big.svg", PLATE)];
    let choices = json!([{"name": "big.svg", "units": "cm", "layers": {"#0000ff": "cut"}},
        {"name": "plate.svg", "quantities": {"plate": 3}}]);
    let quote = quote_of(&files, &order("steel-2", choices));
    assert_eq!((quote.parts, quote.pierces, quote.engrave_length), (4, 4 + 3 * 3, 60.0));
    assert_eq!(quote.cut_length, 4916.814);
}

#[test]
fn parts_of_one_name_in_two_files_keep_their_own_quantities() {
    let files = [plate(), InputFile::new("plate.SVG", PLATE)];
    let choices =
        json!([{"name": "plate.svg", "quantities": {"plate": 0}}, {"name": "plate.SVG", "quantities": {"plate": 2}}]);
    let found = preview("felt", &files, choices.clone()).files;
    let parts: Vec<_> = found.iter().map(|file| &file.parts[0]).map(|part| (&*part.id, part.quantity)).collect();
    assert_eq!(parts, [("plate", 0), ("plate-2", 2)]);
    let placements = &quote_of(&files, &order("felt", choices)).solution.layouts[0].placements;
    assert_eq!(placements.iter().map(|one| &*one.part).collect::<Vec<_>>(), ["plate-2"; 2]);
}

#[test]
fn a_preview_has_sizes_and_kinds_of_notice_and_survives_a_bad_file() {
    let bare = PLATE.replace(r#"width="100mm" height="50mm" "#, "");
    let files = [InputFile::new("plate.svg", bare), InputFile::new("scan.pdf", "%PDF-1.4")];
    let choices = json!([{"name": "plate.svg"}, {"name": "scan.pdf"}]);
    let found = preview("felt", &files, choices.clone()).files;
    assert!(found[0].unit.assumed && (found[0].parts[0].length - 100.0 * 25.4 / 96.0).abs() < 1e-6);
    let kinds: Vec<_> = found[0].notices.iter().map(|notice| notice.kind).collect();
    assert_eq!(kinds, [NoticeKind::UnitAssumed, NoticeKind::LayerEngraved]);
    assert_says(found[1].error.as_ref().unwrap(), &["scan.pdf", "PDF"]);
    assert_says(outcome_of(&files, &order("felt", choices)).unwrap_err(), &["scan.pdf", "PDF"]);
}

#[test]
fn the_material_decides_how_parts_may_lie() {
    let part = |material| preview(material, &[plate()], json!([{"name": "plate.svg"}])).job.parts.remove(0);
    assert_eq!(part("steel-2").rotations, Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]));
    assert_eq!(part("ply-3").rotations, Rotations::Listed(vec![0.0, 180.0]));
    assert_eq!(part("felt").rotations, Rotations::Listed(vec![0.0]));
    assert!(!part("acrylic-4").mirror, "it is engraved");
    assert!(preview("acrylic-4", &panels(1, 10.0, 10.0), json!([{"name": "panel.json"}])).job.parts[0].mirror);
}

#[test]
fn a_job_file_brings_its_parts_and_none_of_its_rules() {
    let part = json!({"id": "tile", "quantity": "unlimited", "rotations": "free", "mirror": true,
        "outline": rectangle(0.0, 0.0, 2.0, 1.0)});
    let own = file(json!({"goal": "value", "stock": [{"id": "tiny", "length": 5, "width": 5}], "parts": [part]}));
    let found = preview("ply-3", &[InputFile::new("own.json", own)], json!([{"name": "own.json", "units": "in"}]));
    let (job, part) = (&found.job, &found.job.parts[0]);
    assert_eq!((job.goal, job.gap, job.margin, &*job.stock[0].id), (None, 2.0, 5.0, "600x400"));
    assert_eq!((&part.rotations, part.mirror), (&Rotations::Listed(vec![0.0, 180.0]), false));
    assert_eq!((found.files[0].parts[0].length, found.files[0].parts[0].quantity), (50.8, 1));
}

#[test]
fn an_unplaced_part_gets_a_reason_in_place_of_a_price() {
    let unplaced = |files: &[InputFile]| match outcome_of(files, &order("acrylic-4", json!([{"name": "panel.json"}]))) {
        Ok(QuoteOutcome::Unplaced(mut refusal)) => refusal.unplaced.remove(0),
        other => panic!("{other:?}"),
    };
    let long = unplaced(&panels(2, 700.0, 10.0));
    assert_eq!((&*long.part, long.quantity, long.kind, long.length), ("panel", 2, UnplacedKind::TooLarge, 700.0));
    assert_says(long.reason, &["700 mm long", "600 mm"]);
    let many = unplaced(&panels(5, 500.0, 300.0));
    assert_eq!((many.quantity, many.kind), (2, UnplacedKind::NoRoom));
}

#[test]
fn an_order_of_nothing_or_of_too_much_is_refused() {
    for (quantities, words) in [
        (json!({"plate": 0}), ["empty", "at least one"]),
        (json!({"plate": 5001}), ["limit", "5000"]),
        (json!({"plote": 1}), ["files[0].quantities", "no part \"plote\""]),
    ] {
        let order = order("felt", json!([{"name": "plate.svg", "quantities": quantities}]));
        assert_says(outcome_of(&[plate()], &order).unwrap_err(), &words);
    }
}

#[test]
fn an_honest_order_passes_on_every_material_after_a_trip_through_json() {
    let name = "splines-rational-and-fit-points.dxf";
    let files =
        [plate(), InputFile::new(name, *include_bytes!("../../fixtures/drawings/splines-rational-and-fit-points.dxf"))];
    for material in catalogue().materials {
        let mut order =
            order(&material.id, json!([{"name": "plate.svg", "quantities": {"plate": 11}}, {"name": name}]));
        let quote = order.quote.insert(quote_of(&files, &order)).clone();
        let sent = nestling::read_order(&InputFile::new("order.json", serde_json::to_string(&order).unwrap())).unwrap();
        let verdict = nestling::verify(&sent, &files, &catalogue()).unwrap();
        assert_eq!((verdict.valid, verdict.faults), (true, vec![]));
        let (own, job) = (verdict.quote.unwrap(), verdict.job.unwrap());
        assert_eq!(own.lines, quote.lines);
        assert!(nestling::check(&job, &own.solution).is_valid());
    }
}
