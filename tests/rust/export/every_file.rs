//! Whatever a user calls things, each file of a ZIP has the same commands as with plain names.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

use flate2::read::ZlibDecoder;
use nestling::ExportFormat::{Dxf, Hpgl, Pdf, Svg, Zip};
use nestling::{Budget, InputFile, Job, LayExportOptions, LayFormat, LayOrder, Options, Silent};
use serde_json::json;

use super::order::unzipped;
use super::{entities, export};
use crate::common::{file, job, rectangle};

/// Each would end a string, a comment, a label, a cell or a path in some format, and go on with a command.
const NAMES: [&str; 8] = [
    ") Tj /JavaScript (",
    ")\nM3 S1\nG1 X9 (",
    "(MSG,a)%\r!~?$H",
    "\u{3};PD9,9;LB",
    "=1+1,=2;=3",
    "../../C:\\nul",
    "\"><script a='",
    "a\n0\nCIRCLE\n8\nb",
];

fn options() -> Options {
    let mut options = Options::default();
    options.budget = Budget::Work(2_000);
    options
}

/// The name is that of the job, the stock, the material, the part, its size and its customer.
fn named(name: &str, mut stock: serde_json::Value) -> Job {
    (stock["id"], stock["material"]) = (json!(name), json!(name));
    let part = json!({ "id": name, "name": name, "material": name, "quantity": 2,
                       "tags": { "customer": name, "size": name }, "outline": rectangle(0.0, 0.0, 300.0, 200.0) });
    job(json!({ "name": name, "gap": 5, "margin": 5, "stock": [stock], "parts": [part] }))
}

fn of_a_workshop(name: &str, dialect: &str) -> BTreeMap<String, Vec<u8>> {
    let job = named(name, json!({ "length": 900, "width": 500, "guillotine": true }));
    let machine =
        file(json!({ "name": name.replace(char::is_control, " "), "dialect": dialect, "kerf": 1, "feed": 600 }));
    let zip = export(&job, &nestling::nest(&job, &options(), &mut Silent).unwrap(), Zip, |options| {
        options.machine = Some(nestling::read_machine(&InputFile::new("machine", machine)).unwrap());
        options.cut_formats = Some(vec![Svg, Dxf, Hpgl, Pdf]);
    });
    unzipped(zip.files[0].content())
}

fn of_a_cutting_room(name: &str) -> BTreeMap<String, Vec<u8>> {
    let order = LayOrder::new([(name.to_owned(), 4)].into_iter().collect(), 2_000.0, 4);
    let plan = nestling::lay(&named(name, json!({ "width": 500 })), &order, &options(), &mut Silent).unwrap();
    unzipped(nestling::write_lay_plan(&plan, &LayExportOptions::new(LayFormat::Zip)).unwrap().files[0].content())
}

/// The operators of a PDF's pages, without their strings.
fn pdf_operators(pdf: &[u8]) -> BTreeSet<String> {
    let (mut operators, starts) = (BTreeSet::new(), (8..pdf.len()).filter(|&end| pdf[..end].ends_with(b"\nstream\n")));
    let mut pages = String::new();
    for start in starts {
        let mut text = String::new();
        if ZlibDecoder::new(&pdf[start..]).read_to_string(&mut text).is_ok() {
            operators.extend(text.lines().filter_map(|line| Some(line.rsplit(' ').next()?.to_owned())));
            pages += &text;
        }
    }
    // A title or a bookmark stands outside the pages. A name's own bracket must never end its string.
    let all = String::from_utf8_lossy(pdf) + pages.as_str();
    operators.extend(
        all.match_indices(") Tj /Java").filter(|(at, _)| !all[..*at].ends_with('\\')).map(|found| found.1.into()),
    );
    operators
}

/// What a machine or a program would do with the file, without the texts that it would show.
fn commands(path: &str, bytes: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(bytes);
    match path.rsplit('.').next().unwrap() {
        "nc" => {
            let is_comment = |line: &&str| {
                let inner = line.strip_prefix('(').and_then(|line| line.strip_suffix(')'));
                inner.is_some_and(|inner| !inner.contains(['(', ')', '%', '!', '~', '?', '$', '\r', '\u{3}']))
            };
            text.split('\n').filter(|line| !is_comment(line)).map(Into::into).collect()
        }
        "plt" | "hpgl" => text.split(';').map(|command| command.trim().chars().take(2).collect()).collect(),
        "dxf" => entities(&text).iter().map(|entity| entity.kind().into()).collect(),
        "svg" | "html" => text.split('<').map(|tag| tag.split([' ', '>']).next().unwrap().into()).collect(),
        "csv" => {
            // In half the world, a spreadsheet program parts cells at semicolons.
            let rows = |delimiter| {
                csv::ReaderBuilder::new().flexible(true).delimiter(delimiter).from_reader(bytes).into_records()
            };
            let cells =
                rows(b',').chain(rows(b';')).flat_map(|row| Vec::from_iter(row.unwrap().iter().map(String::from)));
            cells.filter(|cell| cell.trim_start().starts_with(['=', '+', '@'])).collect()
        }
        "pdf" => pdf_operators(bytes).into_iter().collect(),
        "json" | "txt" => Vec::new(),
        other => panic!("no rule for {other}"),
    }
}

#[test]
fn no_name_becomes_a_command_or_a_path() {
    let all = |name: &str| {
        let zips = ["grbl", "plasmac", "router"].map(|dialect| of_a_workshop(name, dialect));
        let files = zips.into_iter().chain([of_a_cutting_room(name)]).flatten();
        Vec::from_iter(files.filter(|(path, _)| path != "notices.txt"))
    };
    let plain = all("plain");
    let kinds = BTreeSet::from_iter(plain.iter().map(|(path, _)| path.rsplit('.').next().unwrap()));
    assert!(kinds.len() >= 8, "{kinds:?}");
    for name in NAMES {
        let files = all(name);
        assert_eq!(files.len(), plain.len(), "{name:?}");
        for ((path, bytes), (plain_path, plain_bytes)) in files.iter().zip(&plain) {
            let is_safe = |letter: char| letter.is_alphanumeric() || "-./".contains(letter);
            assert!(path.chars().all(is_safe) && !path.contains(".."), "{path:?}");
            assert_eq!(path.matches('/').count(), plain_path.matches('/').count(), "{path:?}");
            assert_eq!(commands(path, bytes), commands(plain_path, plain_bytes), "{name:?} in {path}");
        }
    }
}
