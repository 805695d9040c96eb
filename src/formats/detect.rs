//! Tells a file's format by its content, and hands it to its reader.

use std::borrow::Cow;

use serde::Serialize;

use super::research::{esicup_table, esicup_xml, jagua, terashima};
use super::{dxf, json, nestlib, svg, text, xml};
use crate::drawing::{Drawing, DrawingSettings, DrawingSummary, to_reading};
use crate::model::{Error, ErrorCode, Job, Notice, limits};

pub const REMEDY: &str = "Give an SVG or DXF drawing, a job in Nestling's JSON, or a NESTLIB file.";

/// A job, with what was guessed or left out in reading it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    pub job: Job,
    pub notices: Vec<Notice>,
    /// One for each file that is a drawing.
    pub drawings: Vec<DrawingSummary>,
    /// Why each file that is missing from the job was refused. If all are, reading fails instead.
    pub refused: Vec<Error>,
    /// For each part of the job, the name of the file that it came from.
    pub part_files: Vec<String>,
}

impl Reading {
    pub(crate) fn new(job: Job, notices: Vec<Notice>) -> Self {
        Self { job, notices, drawings: Vec::new(), refused: Vec::new(), part_files: Vec::new() }
    }
}

/// Gives a job whose parts and stock are valid one by one.
type Reader = fn(&str) -> Result<Reading, Error>;

struct Format {
    name: &'static str,
    recognises: fn(&str) -> bool,
    /// Absent for a format that is known only so that it can be refused by name.
    reader: Option<Reader>,
}

/// The first that recognises a text takes it.
const FORMATS: &[Format] = &[
    Format { name: "a jagua-rs instance", recognises: jagua::recognises, reader: Some(jagua::read) },
    Format { name: "ESICUP XML", recognises: esicup_xml::recognises, reader: Some(esicup_xml::read) },
    Format { name: "JSON", recognises: |text| text.starts_with(['{', '[']), reader: Some(json::read_job) },
    Format { name: "an XML file", recognises: |text| text.starts_with('<'), reader: None },
    Format { name: "NESTLIB", recognises: nestlib::recognises, reader: Some(nestlib::read) },
    Format { name: "an ESICUP text file", recognises: esicup_table::recognises, reader: Some(esicup_table::read) },
    Format { name: "a Terashima instance", recognises: terashima::recognises, reader: Some(terashima::read) },
    // Behind a comment or a stray line, which the reader points out.
    Format { name: "JSON", recognises: |text| text.contains("\"version\""), reader: Some(json::read_job) },
    Format { name: "a jagua-rs instance", recognises: jagua::has_fields, reader: Some(jagua::read) },
];

/// Files that people take for drawings, by how they start, with what to do.
const FOREIGN: &[(&[u8], &str, &str)] = &[
    (b"AC1", "a DWG drawing", "Save it as DXF in your CAD program."),
    (b"AC2.", "a DWG drawing", "Save it as DXF in your CAD program."),
    (
        b"%PDF-",
        "a PDF or Illustrator file",
        "Open it in a drawing program, such as Inkscape, and save it as SVG or DXF.",
    ),
    (b"%!PS", "a PostScript or EPS file", "Open it in a drawing program, such as Inkscape, and save it as SVG or DXF."),
    (b"\x89PNG", "a bitmap image", "Trace it in a drawing program, and save the outlines as SVG."),
    (b"\xff\xd8\xff", "a bitmap image", "Trace it in a drawing program, and save the outlines as SVG."),
    (b"\x1f\x8b", "a compressed file, such as SVGZ", "Unpack it, or save it as plain SVG."),
    (b"PK\x03\x04", "a ZIP archive", "Unpack it, or save the drawing as SVG or DXF."),
];

/// The file's name serves only to name a drawing's parts.
pub fn read_job(file: &str, bytes: &[u8], settings: &DrawingSettings) -> Result<Reading, Error> {
    // A text file may start with a name such as "AC1 bracket".
    let is_text = |start: &[u8]| {
        start.starts_with(b"AC")
            && !bytes.contains(&0)
            && !matches!(bytes.get(2..6), Some([b'1', b'0', b'0'..=b'3', b'0'..=b'9']))
    };
    if let Some((_, name, remedy)) = FOREIGN.iter().find(|(start, ..)| bytes.starts_with(start) && !is_text(start)) {
        let code = if *name == "a bitmap image" { ErrorCode::Bitmap } else { ErrorCode::UnsupportedFormat };
        return Err(Error::new(format!("this is {name}, which is not read."), *remedy).with_code(code));
    }
    let refuse = |cause: String| Error::new(cause, REMEDY).with_code(ErrorCode::UnsupportedFormat);
    let (text, notice) = match open(bytes, settings)? {
        Content::Drawing(drawing) => return to_reading(*drawing, file, settings),
        Content::Text(text, notice) => (text, notice),
    };
    let Some(format) = FORMATS.iter().find(|format| (format.recognises)(text.trim_start())) else {
        let first = text::quoted(text.trim_start().lines().next().unwrap_or_default());
        return Err(refuse(format!("the format is not known; the file starts with {first}.")));
    };
    let reader = format
        .reader
        .ok_or_else(|| refuse(format!("this is {}, a format that this version does not read.", format.name)))?;
    let mut reading = reader(&text).map_err(|error| match notice {
        Some(_) => Error { remedy: error.remedy + " If it looks right, save the file as UTF-8.", ..error },
        None => error,
    })?;
    reading.notices.splice(0..0, notice);
    Ok(reading)
}

pub enum Content<'a> {
    Drawing(Box<Drawing>),
    /// With what was guessed in decoding it.
    Text(Cow<'a, str>, Option<Notice>),
}

/// Reads a drawing as far as its strokes, and decodes any other file.
pub fn open<'a>(bytes: &'a [u8], settings: &DrawingSettings) -> Result<Content<'a>, Error> {
    // A DXF names its own code page, so it is decoded here only if it is UTF-16.
    if bytes.len() <= limits::FILE_BYTES && dxf::recognises(bytes) {
        return Ok(Content::Drawing(dxf::read(bytes, settings)?.into()));
    }
    xml::measure_undecoded(bytes)?;
    let (text, notice) = text::decode(bytes)?;
    if dxf::recognises(text.as_bytes()) {
        return Ok(Content::Drawing(dxf::read(text.as_bytes(), settings)?.into()));
    }
    if svg::recognises(text.trim_start()) {
        let mut drawing = svg::read(&text, settings)?;
        drawing.notices.extend(notice);
        return Ok(Content::Drawing(drawing.into()));
    }
    Ok(Content::Text(text, notice))
}
