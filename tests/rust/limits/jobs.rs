//! The limits of a job, in each format that can pass them.

use nestling::InputFile;

use super::{assert_past, numbered};
use crate::common::{assert_says, read};

const TRIANGLE: &str = r#""outline":[[0,0],[9,0],[0,9]]"#;

fn list(entry: &str, count: usize) -> String {
    format!("[{}]", vec![entry; count].join(","))
}

fn part(fields: &str) -> String {
    format!(r#"{{"version":1,"parts":[{{"id":"a",{fields}}}]}}"#)
}

fn jagua(item: &str, count: usize) -> String {
    format!(r#"{{"strip_height":99,"items":{}}}"#, list(&format!(r#"{{"demand":1,{item}}}"#), count))
}

fn nestlib(pieces: &str) -> String {
    format!("Sizes: 1 * M\nWidth: 99\n{pieces}")
}

fn esicup(pieces: usize, segments: usize) -> String {
    let lot = "<piece quantity='1'><component idPolygon='a'/></piece>".repeat(pieces);
    let polygon = format!("<polygon id='a'><lines>{}</lines></polygon>", "<segment/>".repeat(segments));
    format!("<nesting><problem><lot>{lot}</lot></problem><polygons>{polygon}</polygons></nesting>")
}

fn terashima(pieces: usize, points: usize) -> String {
    format!("{pieces}\n99 99\n{}", format!("{points} {}\n", "0 0 ".repeat(points)).repeat(pieces))
}

#[test]
fn file_size() {
    assert_past(vec![0; InputFile::MOST_BYTES + 1], "file", "256 MB");
}

#[test]
fn kinds_of_part_and_stock() {
    let table = "PIECE 1 QUANTITY 1 NUMBER OF VERTICES 0 VERTICES\n".repeat(100_001);
    let job = format!(r#"{{"version":1,"parts":{}}}"#, list("{}", 100_001));
    let marker = nestlib(&"Name: a\n".repeat(100_001));
    for text in [job, jagua(r#""id":0"#, 100_001), marker, esicup(100_001, 3), terashima(100_001, 3), table] {
        assert_past(text, "kinds of part", "100000");
    }
    assert_past(format!(r#"{{"version":1,"stock":{}}}"#, list("{}", 10_001)), "kinds of stock", "10000");
}

#[test]
fn points_in_a_ring() {
    let ring = list("[0,0]", 100_001);
    let shape = jagua(&format!(r#""shape":{{"type":"simple_polygon","data":{ring}}}"#), 1);
    let [outline, hole] = [format!(r#""outline":{ring}"#), format!(r#"{TRIANGLE},"holes":[{ring}]"#)];
    for text in [part(&outline), part(&hole), shape, esicup(1, 100_001), terashima(1, 100_001)] {
        assert_past(text, "points in a ring", "100000");
    }
    assert_past(nestlib("Name: a\nNum_Points: 100001\n"), "Num_Points", "100000");
}

#[test]
fn points_in_a_job() {
    let holes = part(&format!(r#"{TRIANGLE},"holes":{}"#, list(&list("[0,0]", 100_000), 50)));
    let marker = nestlib(&format!("Name: a\nNum_Points: 3\n{}", "0 0\n".repeat(5_000_001)));
    for text in [holes, marker, esicup(5_001, 1_000), terashima(51, 100_000)] {
        assert_past(text, "points", "5000000");
    }
}

#[test]
fn copies() {
    let job = |counts: [u32; 2]| {
        let parts = [0, 1].map(|index| format!(r#"{{"id":"{index}","quantity":{},{TRIANGLE}}}"#, counts[index]));
        format!(r#"{{"version":1,"parts":[{}]}}"#, parts.join(","))
    };
    assert!(read(job([999_999, 1])).is_ok());
    assert_past(job([999_999, 2]), "copies", "1000000");
}

#[test]
fn rotations() {
    let turned = |count| part(&format!(r#"{TRIANGLE},"rotations":{}"#, list("0", count)));
    assert!(read(turned(3_600)).is_ok());
    assert_past(turned(3_601), "rotations", "3600");
    let marker = nestlib(&"Name: a\nQuantity: 1\nRotStep: 0.1\nNum_Points: 3\n0 0\n9 0\n0 9\n".repeat(1_400));
    let item = r#""orientation":{"rotation":{"mode":"stepped","step":0.1}},
                  "shape":{"type":"simple_polygon","data":[[0,0],[9,0],[0,9]]}"#;
    for text in [marker, jagua(item, 1_400)] {
        assert_past(text, "rotations of all parts", "5000000");
    }
}

#[test]
fn a_bad_number_is_named_before_any_outline_is_checked() {
    let rings = ["[[0,0],[9,9],[9,0],[0,9]]", "[[0,0],[2e9,0],[0,9]]"];
    let parts = numbered(2, |index| format!(r#",{{"id":"{index}","outline":{}}}"#, rings[index]));
    let items =
        numbered(2, |index| format!(r#",{{"demand":1,"shape":{{"type":"simple_polygon","data":{}}}}}"#, rings[index]));
    assert_past(format!(r#"{{"version":1,"parts":[{}]}}"#, &parts[1..]), "parts[1]", "1e9");
    assert_past(format!(r#"{{"strip_height":99,"items":[{}]}}"#, &items[1..]), "items[1]", "1e9");
    assert_past("2\n99 99\n4 0 0 9 9 9 0 0 9\n3 0 0 2e9 0 0 9\n", "line 4", "1e9");
}

#[test]
fn edges_on_one_another() {
    let spiked = |turns: usize, rest: &str| part(&format!(r#""outline":[{}{rest}]"#, "[0,0],[-9,-9],".repeat(turns)));
    assert!(read(spiked(50, "[0,0],[9,0],[0,9]")).is_ok());
    assert_says(read(spiked(50, "[0,0],[9,0],[20,9],[20,0],[9,9],[0,9]")).unwrap_err(), &["crosses itself"]);
    for count in [2_000, 20_000] {
        assert_past(spiked(count, "[0,0],[9,0],[0,9]"), "edges that lie on one another", "50000000");
    }
}

#[test]
fn numbers_and_names() {
    let cases = [
        (r#""outline":[[0,0],[2e9,0],[0,9]]"#.into(), "outline", "1e9"),
        (r#""outline":[[0,0],[1e-7,0],[0,1e-7]]"#.into(), "outline", "1e-6"),
        (r#""outline":[[0,0,2e6],[9,0]]"#.into(), "outline", "1e6"),
        (format!(r#"{TRIANGLE},"rotations":[2e6]"#), "rotations", "1e6"),
        (format!(r#"{TRIANGLE},"value":2e18"#), "value", "1e18"),
    ];
    for (fields, what, limit) in cases {
        assert_past(part(&fields), what, limit);
    }
    let id = numbered(1_001, |_| "é".into());
    assert_past(part(TRIANGLE).replace(r#""a""#, &format!("{id:?}")), "id", "1000 characters");
}

#[test]
fn a_coordinate_past_the_limit_is_found_in_a_large_file_before_it_is_parsed() {
    let (blank, says) = ("\n".repeat(5 << 20), crate::common::assert_says);
    let refusal = |text: String| crate::common::read(text).unwrap_err();
    // Each file is cut short after the number, which parsing would report first.
    for number in ["2e9", "-1000000000.5", "0.2E+10"] {
        let ours = format!(r#"{{"version":1,{blank}"parts":[{{"id":"a","value":3e12,"outline":[[0,0],[9, {number}]"#);
        says(refusal(ours), &["line 5242881, parts[0].outline", "limit of 1e9"]);
        let jagua = format!(r#"{{"items":[{blank}{{"shape":{{"data":[[{number},0]"#);
        says(refusal(jagua), &["line 5242881, items[0].shape.data", "limit of 1e9"]);
        says(refusal(format!(r#"<nesting>{blank}<segment y1="{number}""#)), &["line 5242881", "limit of 1e9"]);
    }
    let outline = "[[0,0],[1000000000,0.12345678901234],[1e-12,1e9]]";
    let sound = format!(r#"{{"version":1,{blank}"parts":[{{"id":"[2e9, 3e9","outline":{outline}}}]}}"#);
    assert_eq!(crate::common::read(sound).unwrap().job.parts[0].id, "[2e9, 3e9");
}
