//! Several files, refusals, the command line, and a part's drawing in JSON.

use std::fs;
use std::path::Path;
use std::process::Command;

use nestling::{InputFile, JobSettings, Rotations, Units};
use serde_json::{Value, json};

use super::{is_close, page, read_with};
use crate::common::{assert_says, read};

const STORED: &str = include_str!("../../fixtures/job-drawing-v1.json");

#[test]
fn one_bad_file_does_not_lose_the_others() {
    let good = |name| InputFile::new(name, page("<rect width='9' height='9'/>"));
    let [dwg, pdf] = [InputFile::new("a", *b"AC1032\0\0\0"), InputFile::new("b", *b"%PDF-1.7\n\0")];
    let reading =
        nestling::read(&[good("x/lid.svg"), dwg.clone(), good("y/lid.svg")], &JobSettings::default()).unwrap();
    assert_eq!(reading.job.parts.iter().map(|part| part.id.as_str()).collect::<Vec<_>>(), ["lid", "lid-2"]);
    assert_eq!(reading.job.parts[0].rotations, Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]));
    assert_says(&reading.refused[0], &["a: ", "DWG", "as DXF"]);
    assert_says(nestling::read(&[dwg, pdf], &JobSettings::default()).unwrap_err(), &["DWG", "b: ", "PDF", "as SVG"]);
}

#[test]
fn line_ends_and_encodings_make_no_difference() {
    let text = page(
        "<style>\n.mark\n{ stroke:\nred }<![CDATA[\n.off\n{ display: none }\n]]></style>\n\n\
         <path data-name='Öse\nÃ©' d='M0 0\nh90\nv90\nh-90z'/>\n<path class='a\nmark' d='M5 5h9'/>\n\
         <circle class='off' r='9'/>\n<text x='20' y='40'>two\n&amp;\nlines</text>\n",
    );
    let expected = read(text.clone()).unwrap();
    for end in ["\r\n", "\r", "\r\r\n"] {
        let text = text.replace('\n', end);
        let wide: Vec<u8> = format!("\u{feff}{text}\u{1a}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let western: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
        assert_eq!(read(text).unwrap(), expected, "{end:?}");
        assert_eq!(read(wide).unwrap(), expected, "{end:?}");
        assert_eq!(read(western).unwrap().job, expected.job, "{end:?}");
    }
}

#[test]
fn a_drawing_serves_as_stock() {
    let hide = InputFile::new("hide.svg", page("<path d='M0 0H300L0 200Z M20 20h10v10h-10z'/>"));
    let job = read_with(&page("<rect width='9' height='9'/>"), |settings| settings.stock = Some(hide)).unwrap().job;
    assert!(is_close(job.stock[0].area(0.0), 29_900.0) && job.stock[0].quantity == Some(1));
}

#[test]
fn the_stored_drawing_is_read_scaled_and_guarded() {
    let job = read(STORED).unwrap().job;
    assert_eq!(read(nestling::write_job_json(&job)).unwrap().job, job);
    let in_millimetres = job.in_units(Units::Millimetres);
    in_millimetres.validate().unwrap();
    let drawing = &in_millimetres.parts[0].drawing;
    assert_eq!((drawing.marks[0].path.length(), drawing.texts[0].height, drawing.texts[0].rotation), (10.0, 5.0, 90.0));
    let faults = [
        ("/parts/0/outline/0", json!([3, 0, 1]), "differs from the ring"),
        ("/parts/0/holes", json!([]), "one for each hole"),
        ("/parts/0/drawing/marks/0/path/0", json!([0, 0, 1, 1]), "a path's point"),
        ("/parts/0/drawing/marks/0/path/0", json!([0, 0, 1, 1, -1]), "weight"),
        ("/parts/0/drawing/marks/0/colour", json!("red"), "no colour"),
    ];
    for (pointer, value, words) in faults {
        let mut changed: Value = serde_json::from_str(STORED).unwrap();
        *changed.pointer_mut(pointer).unwrap() = value;
        assert_says(read(changed.to_string()).unwrap_err(), &["parts[0].drawing", words]);
    }
}

#[test]
fn convert_takes_the_flags_and_goes_on_after_a_bad_file() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("drawings");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("good.svg"), page("<path d='M0 0H4V2H0V.1'/><circle cx='1' cy='1' r='.5' stroke='blue'/>"))
        .unwrap();
    fs::write(folder.join("bad.pdf"), "%PDF-1.4").unwrap();
    let line = "convert good.svg bad.pdf --drawing-units cm --layer #0000ff=engrave --join-tolerance 2";
    let output =
        Command::new(env!("CARGO_BIN_EXE_nestling")).args(line.split(' ')).current_dir(folder).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_says(String::from_utf8_lossy(&output.stderr), &["bad.pdf", "without this file"]);
    let part = &read(output.stdout).unwrap().job.parts[0];
    assert!(is_close(part.net_area(), 800.0) && is_close(part.drawing.marks[0].path.length(), 31.416));
}

#[test]
fn the_declared_encoding_of_xml_is_honoured() {
    let named = |encoding: &str, name: &[u8]| {
        let head = format!("<?xml version='1.0' encoding='{encoding}'?><svg width='9mm' viewBox='0 0 9 9'><rect id='");
        let reading = crate::common::read([head.as_bytes(), name, b"' width='9' height='9'/></svg>"].concat()).unwrap();
        (reading.job.parts[0].id.clone(), reading.notices.len())
    };
    assert_eq!(named("windows-1251", b"\xcb\xe8\xf1\xf2"), ("Лист".into(), 0));
    assert_eq!(named("ISO-8859-2", b"\xa3uk"), ("Łuk".into(), 0));
    assert_eq!(named("Shift_JIS", b"\x94\xc2"), ("板".into(), 0));
    assert_eq!(named("ISO-8859-1", "Tür".as_bytes()), ("Tür".into(), 0));
    for wrong in ["UTF-8", "UTF-16", "US-ASCII", "unheard-of"] {
        assert_eq!(named(wrong, b"T\xfcr"), ("Tür".into(), 1), "{wrong}");
    }
}

#[test]
fn a_preview_has_the_lines_of_a_drawing_that_gives_no_part() {
    let preview = |text: &str| nestling::preview_drawing(&InputFile::new("a.svg", text), &Default::default()).unwrap();
    let open = preview(&page("<path d='M10 500H50V480' stroke='red'/><path d=''/>")).unwrap();
    assert!(is_close(open.x, 10.0) && is_close(open.length, 40.0) && is_close(open.width, 20.0));
    let [layer] = &open.strokes[..] else { panic!("{:?}", open.strokes) };
    assert_eq!((layer.colour.as_deref(), &*layer.lines.path), (Some("#ff0000"), "M0 0L40 0L40 20"));
    assert_says(open.refusal.unwrap(), &["a.svg", "no usable part"]);
    assert_eq!([preview(crate::common::JOB), preview("<svg><path")], [None, None]);
}
