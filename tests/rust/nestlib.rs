//! Reading and writing NESTLIB.

use nestling::{Job, Point, Quantity, Rotations};
use serde_json::json;

use crate::common::{assert_says, circle, job, read};

const JACKET: &str = include_str!("../fixtures/jacket.nestlib.txt");
const APPENDIX: &str = include_str!("../fixtures/nestlib-appendix-example.txt");

fn listing(job: &Job) -> Vec<(&str, Quantity, Rotations)> {
    job.parts.iter().map(|part| (part.id.as_str(), part.quantity, part.rotations.clone())).collect()
}

fn entry<'a>(id: &'a str, count: u32, angles: &[f64]) -> (&'a str, Quantity, Rotations) {
    (id, Quantity::Count(count), Rotations::Listed(angles.to_vec()))
}

#[test]
fn sizes_symmetry_and_angles_follow_the_specification() {
    let reading = read(JACKET).unwrap();
    let expected = [
        entry("côté-S", 4, &[90.0, 270.0]),
        entry("côté-S-mirrored", 4, &[90.0, 270.0]),
        entry("côté-L", 3, &[0.0]),
        entry("col", 6, &[0.0, 90.0, 180.0, 270.0]),
    ];
    assert_eq!(listing(&reading.job), expected);
    assert_eq!(reading.job.parts[1].outline.bounds().min, Point::new(-300.5, 0.0));
    assert_eq!((reading.job.stock[0].width(), reading.notices), (1500.5, vec![]));
}

#[test]
fn rotate90_is_the_initial_rotation_with_one_notice() {
    let reading = read(APPENDIX).unwrap();
    assert_eq!(listing(&reading.job)[0], entry("f0", 15, &[0.0, 90.0, 180.0, 270.0]));
    assert_eq!((reading.job.parts.len(), reading.notices.len()), (4, 1));
    assert_says(&reading.notices[0], &["Rotate90", "Our reading"]);
    let turned = read(APPENDIX.replace("Rotate90: 0", "Rotate90: 1").replace("RotStep: 90", "RotStep: 0")).unwrap();
    assert_eq!(listing(&turned.job)[3], entry("f3", 12, &[90.0]));
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{JACKET}");
    let variants: [Vec<u8>; 12] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(JACKET, u16::to_le_bytes),
        utf16(JACKET, u16::to_be_bytes),
        JACKET.chars().map(|letter| letter as u8).collect(),
        JACKET.replace('\n', "\r\n\r\n").into(),
        JACKET.replace('\n', " \r").replace(": ", "\t:\t").into(),
        JACKET.replace('.', ",").into(),
        JACKET.replace("Num_Points", "NUM_POINTS").replace("Name", "name").into(),
        JACKET.replace("0 0\n120 0\n60 40", "60\t40\n120 0\n0 0").into(),
        JACKET.replace("3\n0 0\n120 0\n60 40", "4\n0 0\n60 40\n120 0\n0 0").into(),
    ];
    for (index, variant) in variants.into_iter().enumerate() {
        assert_eq!(read(variant).unwrap().job, read(JACKET).unwrap().job, "variant {index}");
    }
    // One stray byte makes all of a UTF-8 file Windows-1252, which changes only its accented names.
    let mixed = read([b"% \xe9\n", JACKET.as_bytes()].concat()).unwrap();
    let outlines = |job: nestling::Job| Vec::from_iter(job.parts.into_iter().map(|part| part.outline));
    assert_says(&mixed.notices[0], &["Windows-1252", "Check accented names"]);
    assert_eq!(outlines(mixed.job), outlines(read(JACKET).unwrap().job));
    assert_says(&read(JACKET.replace("1500.5", "1,500")).unwrap().notices[0], &["line 5", "decimal comma"]);
}

#[test]
fn a_broken_file_gets_the_line_and_the_piece() {
    let cases: [(&str, &str, &[&str]); 9] = [
        ("60 40\n", "", &["line 33", "\"col\"", "Num_Points is 3, but 2"]),
        ("60 40", "60 forty", &["line 36", "\"col\"", "forty"]),
        ("60 40", "60 nan", &["line 36", "not a number"]),
        ("60 40", "60 0", &["line 33", "no area"]),
        ("IdSize: 0", "IdSize: 2", &["line 7", "\"côté\"", "IdSize"]),
        ("Quantity: 1", "Quantity: -1", &["line 18", "Quantity"]),
        ("Quantity: 1", "Quantity: 900000", &["line 18", "limit"]),
        ("Quantity: 1", "Colour: 1", &["line 18", "Colour"]),
        ("Width: 1500.5\n", "", &["line 5", "Width"]),
    ];
    for (old, new, words) in cases {
        assert_says(read(JACKET.replace(old, new)).unwrap_err(), words);
    }
    let lines: Vec<&str> = JACKET.lines().collect();
    for lost in 4..lines.len() {
        // Without any one line the file is refused, or read with a notice.
        let outcome = read([&lines[..lost], &lines[lost + 1..]].concat().join("\n"));
        assert!(outcome.map_or(true, |reading| !reading.notices.is_empty()), "without line {}", lost + 1);
    }
}

#[test]
fn writing_keeps_a_marker_and_tells_what_it_cannot_keep() {
    let jacket = read(JACKET).unwrap().job;
    let (text, notices) = nestling::write_job_nestlib(&jacket).unwrap();
    assert_eq!((read(text).unwrap().job, notices), (jacket, vec![]));

    let washers = job(json!({"units": "cm", "gap": 1, "stock": [{"id": "roll", "width": 50}], "parts": [
        {"id": "washer", "rotations": [0, 45, 225], "outline": circle(0.0, 0.0, 5.0), "holes": [circle(0.0, 0.0, 2.0)]},
    ]}));
    let (text, notices) = nestling::write_job_nestlib(&washers).unwrap();
    assert_says(format!("{notices:?}"), &["gap", "holes", "arcs", "rotations"]);
    let back = read(text).unwrap().job;
    assert_eq!((back.stock[0].width(), listing(&back)), (500.0, vec![entry("washer", 1, &[45.0, 225.0])]));
    assert_says(nestling::write_job_nestlib(&read(crate::common::JOB).unwrap().job).unwrap_err(), &["one roll"]);
}
