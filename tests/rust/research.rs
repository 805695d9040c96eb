//! The research formats: what they give, what they refuse, and the published samples.

use std::fs;

use crate::common::{assert_says, circle, read, rectangle};
use nestling::{JaguaDialect, Job, Notice, Point, Quantity, Ring, Rotations, StockShape, write_job_jagua};
use serde_json::{Value, json};

const XML: &str = include_str!("../fixtures/research/wedges.xml");
const TABLE: &str = include_str!("../fixtures/research/table.txt");
const JIGSAW: &str = include_str!("../fixtures/research/jigsaw.txt");
const BINS: &str = include_str!("../fixtures/research/bins.json");

fn job(text: &str) -> Job {
    read(text).unwrap().job
}

fn joined(notices: &[Notice]) -> String {
    notices.iter().map(Notice::to_string).collect()
}

fn ring(points: &[(f64, f64)]) -> Ring {
    Ring::from_points(points.iter().map(|(x, y)| Point::new(*x, *y)))
}

#[test]
fn xml_gives_a_roll_in_both_namespaces() {
    let reading = read(XML).unwrap();
    assert_eq!(reading.job.stock[0].shape, StockShape::Roll { width: 12.0 });
    let wedge = &reading.job.parts[0];
    assert_eq!(wedge.outline, ring(&[(1.0, -2.0), (9.5, -2.0), (1.0, 2.0)]));
    assert_eq!((wedge.quantity, &wedge.rotations), (Quantity::Count(3), &Rotations::Listed(vec![0.0, 180.0])));
    assert_says(joined(&reading.notices), &["millimetres", "90 by 12, is taken as a roll"]);
    assert_eq!(job(&XML.replace("www.fe.up.pt/~esicup/nesting.xsd", "globalnest.fe.up.pt/nesting")), reading.job);
    assert_eq!(job(&format!("\n\n{XML}")), reading.job);
}

#[test]
fn xml_boards_may_be_sheets_and_have_holes() {
    let sheets = job(&XML.replace("quantity=\"1\"", "quantity=\"4\"")).stock.remove(0);
    assert_eq!((sheets.shape, sheets.quantity), (StockShape::Sheet { length: 90.0, width: 12.0 }, Some(4)));
    let hole = r#"type="0"/><component idPolygon="triangle" type="-1" xOffset="5" yOffset="5"/>"#;
    assert_eq!(job(&XML.replace("type=\"0\"/>", hole)).stock[0].area(0.0), 90.0 * 12.0 - 17.0);
}

#[test]
fn a_table_gives_parts_without_stock() {
    let table = job(TABLE);
    let parts: Vec<_> = table.parts.iter().map(|part| (part.id.as_str(), part.quantity, part.net_area())).collect();
    assert_eq!(parts, [("piece1", Quantity::Count(3), 17.0), ("piece2", Quantity::Count(2), 10.0)]);
    assert!(table.stock.is_empty());
    for variant in [TABLE.to_lowercase(), TABLE.replace(' ', "\t"), format!("My wedges\n{TABLE}")] {
        assert_eq!(job(&variant), table);
    }
}

#[test]
fn a_jigsaw_and_its_solution_file_give_the_same_sheets() {
    let jigsaw = job(JIGSAW);
    assert_eq!(jigsaw.stock[0].shape, StockShape::Sheet { length: 30.0, width: 20.0 });
    assert_eq!(jigsaw.parts[1].outline, ring(&[(30.0, 0.0), (30.0, 20.0), (0.0, 20.0)]));
    assert_eq!(job(&JIGSAW.replace('\n', "\r")), jigsaw);
    assert_eq!(job(&JIGSAW.replacen('2', "1 2", 1)), jigsaw);
}

#[test]
fn bins_keep_holes_zones_costs_and_reflection() {
    let bins = job(BINS);
    assert_eq!((bins.gap, bins.margin), (0.5, 0.5));
    let (strap, hide) = (&bins.parts[0], &bins.stock[0]);
    assert_eq!(strap.rotations, Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]));
    assert_eq!((strap.mirror, strap.min_grade, &bins.parts[1].rotations), (true, Some(2.0), &Rotations::Free));
    assert_eq!((hide.area(0.0), hide.cost, hide.quantity, hide.zones[0].grade), (698.0, Some(7.0), Some(2), 2.0));
    assert_eq!(bins.stock[1].shape, StockShape::Sheet { length: 20.0, width: 10.0 });
}

#[test]
fn a_misspelt_or_doubled_field_is_named_at_any_depth() {
    for (field, place) in [("inner", "bins[0].shape.data"), ("reflection_axes", "items[0].orientation")] {
        let reading = read(BINS.replace(field, &field[1..])).unwrap();
        assert_says(joined(&reading.notices), &[&format!("{place}: the field {:?} is passed over", &field[1..])]);
    }
    assert!(!joined(&read(BINS).unwrap().notices).contains("passed over"));
    let doubled = BINS.replace("\"demand\": 2", "\"demand\": 2, \"demand\": 20");
    assert_says(read(doubled).unwrap_err(), &["line 5", "items[0]", "duplicate field `demand`"]);
}

#[test]
fn an_instance_is_known_however_it_was_saved() {
    assert_eq!(job(&BINS.replace("\"id\": 1,", "\"id\": 1.0,")), job(BINS));
    assert_says(read(format!("// exported\n{BINS}")).unwrap_err(), &["// exported", "nothing before"]);
    let ours = nestling::write_job_json(&job(BINS)).replace("\"0\"", "\"items\"").replace("\"1\"", "\"strip_height\"");
    assert_eq!(job(&ours).parts[1].id, "strip_height");
}

#[test]
fn a_reflection_is_taken_only_where_it_is_our_mirror() {
    let upright = BINS.replace("\"step\": 90", "\"step\": 360");
    let reading = read(upright.as_str()).unwrap();
    assert!(!reading.job.parts[0].mirror);
    assert_says(joined(&reading.notices), &["items[0]", "not mirrored"]);
    assert!(job(&upright.replace("[0] }", "[90] }")).parts[0].mirror);
}

#[test]
fn the_older_dialect_tells_fixed_from_free() {
    let shape =
        json!({"type": "polygon", "data": {"outer": rectangle(0., 0., 4., 4.), "inner": [rectangle(1., 1., 1., 1.)]}});
    let items = [json!([]), Value::Null].map(|list| json!({"demand": 1, "shape": shape, "allowed_orientations": list}));
    let reading = read(json!({"items": items, "strip_height": 9, "solution": {}}).to_string()).unwrap();
    let parts: Vec<_> = reading.job.parts.iter().map(|part| (part.rotations.clone(), part.net_area())).collect();
    assert_eq!(parts, [(Rotations::Listed(vec![0.0]), 15.0), (Rotations::Free, 15.0)]);
    assert_says(joined(&reading.notices), &["\"solution\" is passed over"]);
}

#[test]
fn written_instances_read_back() {
    let bins = job(BINS);
    let (text, notices) = write_job_jagua(&bins, JaguaDialect::Orientation).unwrap();
    assert_eq!((job(&text), notices), (bins.clone(), Vec::new()));
    let (text, notices) = write_job_jagua(&bins, JaguaDialect::AllowedOrientations).unwrap();
    assert!(!text.contains("\"orientation\""));
    assert_eq!(job(&text).parts[0].rotations, bins.parts[0].rotations);
    assert_says(joined(&notices), &["no mirroring", "no gap"]);
}

#[test]
fn writing_covers_arcs_and_names_its_losses() {
    let washer = json!({"id": "washer", "outline": circle(0., 0., 2.), "holes": [circle(0., 0., 1.)]});
    let source = crate::common::job(json!({"units": "cm", "stock": [{"id": "roll", "width": 9}], "parts": [washer]}));
    let (text, notices) = write_job_jagua(&source, JaguaDialect::default()).unwrap();
    let written = job(&text);
    assert_eq!(written.stock[0].width(), 90.0);
    assert!((1.0..1.002).contains(&(written.parts[0].net_area() / (400.0 * std::f64::consts::PI))));
    assert_says(joined(&notices), &["no names", "no holes", "no arcs"]);
}

#[test]
fn faults_are_told_with_their_place() {
    let cases: [(String, &[&str]); 12] = [
        (XML.replace("x0=\"8.5\"", "x0=\"8,5\""), &["line 27, polygon \"triangle\"", "x0", "0.5"]),
        (XML.replace("idPolygon=\"triangle\"", "idPolygon=\"lost\""), &["line 11, piece \"wedge\"", "\"lost\""]),
        (XML.replace("quantity=\"3\"", "quantity=\"1e9\""), &["line 9", "limit"]),
        (XML.replace("</lot>", ""), &["not valid XML", "14:"]),
        (format!("<nesting>{}", "<a>".repeat(100_000)), &["limit"]),
        (TABLE.replace("0 -4\n", ""), &["line 10", "\"PIECE\"", "3 vertices"]),
        (TABLE.replace("8.5", "8,5"), &["line 8", "with a point"]),
        (JIGSAW.replacen('2', "3", 1), &["line 4", "ends before", "piece 3 of 3"]),
        (JIGSAW.replacen('2', "1", 1), &["line 4", "more follows"]),
        (BINS.replace("\"step\": 90", "\"step\": 70"), &["line 6", "items[0].orientation.rotation.step", "divides"]),
        (BINS.replace("[4, 0]", "[4]"), &["line 10", "items[1].shape.data[1]", "[x, y]"]),
        (BINS.replace("\"id\": 1, \"demand\"", "\"id\": 0, \"demand\""), &["line 8", "duplicate id"]),
    ];
    for (text, words) in cases {
        assert_says(read(text).unwrap_err(), words);
    }
}

#[test]
fn a_file_cut_short_is_refused() {
    for text in [XML, BINS, JIGSAW] {
        (0..text.len() - 2).for_each(|end| assert!(read(&text[..end]).is_err(), "{}", &text[..end]));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn published_samples_equal_the_benchmark_jobs() {
    let shared = crate::common::shared("");
    // The tables have neither stock nor rotations.
    let pairs = [
        ("esicup-shapes0.xml", "classic/shapes0", true),
        ("esicup-blaz.xml", "classic/blaz1", true),
        ("esicup-dighe2.xml", "exact/dighe2", true),
        ("terashima-TA001.txt", "jigsaw/TA001", true),
        ("jagua-gardeyn0.json", "industrial/gardeyn0", true),
        ("esicup-shapes.txt", "classic/shapes0", false),
        ("esicup-shirts.txt", "classic/shirts", false),
    ];
    for (sample, twin, is_whole) in pairs {
        let [ours, theirs] = [format!("formats/{sample}"), format!("jobs/{twin}.json")].map(|path| {
            let job = read(fs::read(shared.join(path)).unwrap()).unwrap().job;
            let stock = is_whole.then(|| job.stock[0].shape.clone());
            let parts =
                job.parts.into_iter().map(|part| (part.outline, part.quantity, is_whole.then_some(part.rotations)));
            (stock, parts.collect::<Vec<_>>())
        });
        assert_eq!(ours, theirs, "{sample}");
    }
}
