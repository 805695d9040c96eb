//! Reads DXF drawings, text or binary, from R12 to 2018.
//!
//! The reader is our own because the crate `dxf` refuses many real files, and `acadrust`, which is tolerant, is very
//! large for a download. It looks only at the groups that it needs, so whatever else a file holds cannot trip it.

mod clips;
mod code_page;
mod coordinates;
mod document;
mod entity;
mod garment;
mod hatch;
mod inventor;
pub(super) mod palette;
mod placing;
mod size_limits;
mod spline;
mod strings;
mod tags;
mod view;

use coordinates::{CoordinateSystem, Vector};
pub use document::Document;
pub use garment::{complete_sizes, restore_roles};
use placing::Placer;
use size_limits::SizeLimiter;
use tags::{BINARY_SIGNATURE, Record, Records};

use crate::drawing::{Choices, Drawing, UnitUsed};
use crate::model::{DrawingUnit, Error, NoticeCode};

const US_SURVEY_FOOT: f64 = 1_200_000.0 / 3937.0;

/// For bytes in any encoding that agrees with ASCII.
pub fn recognises(bytes: &[u8]) -> bool {
    let mut records = Records::new(&bytes[..bytes.len().min(1 << 16)]);
    let mut first = Record { kind: String::new(), place: records.place(), tags: Vec::new() };
    // A fault after the first tag is for the reader to point out.
    let _ = records.read(&mut first);
    bytes.starts_with(BINARY_SIGNATURE)
        || ["SECTION", "LINE", "ARC", "CIRCLE", "POLYLINE", "LWPOLYLINE"].contains(&first.kind.as_str())
}

pub fn parse(bytes: &[u8]) -> Result<Document, Error> {
    size_limits::require_file_within_limits(bytes)?;
    Document::read(bytes)
}

pub fn place(document: &Document, choices: &Choices) -> Result<Drawing, Error> {
    let mut limiter = SizeLimiter::new(document);
    limiter.add(&document.entities)?;
    let is_garment = garment::recognises(document);
    let stated = is_garment.then(|| garment::unit(document)).flatten().or(unit_of_code(document.unit_code));
    let millimetres = choices.unit.map(|unit| unit.millimetres()).or(stated);
    let unit = UnitUsed::new(millimetres.unwrap_or(1.0), millimetres.is_none());
    let world = CoordinateSystem::WORLD.scaled(Vector::new(1.0, 1.0, 1.0) * unit.millimetres);
    let placer = if is_garment {
        garment::place(document, &mut limiter, world, choices)?
    } else {
        let mut placer = view::project(document, world);
        let unplaced = document.blocks.iter().enumerate().filter(|(index, _)| !limiter.is_placed(*index));
        unplaced.for_each(|(_, block)| placer.skip_unplaced(block));
        placer
    };
    let Placer { mut drawing, drawn, sloping, clipper, .. } = placer;
    if garment::is_recognised_anew(document, is_garment) {
        drawing.correction = Some("a garment is told from other drawings by its corners and its writer's habits.");
    } else if !is_garment && drawing.appearances.iter().any(|appearance| appearance.role.is_some()) {
        drawing.correction = Some("of Inventor's layers, only the outer and interior profiles are cut.");
    }
    let foreshortened = "lines that do not lie level are taken as seen from above, and so are shorter than in space.";
    drawing.notices.extend(sloping.map(|place| NoticeCode::SlopingLines.notice(foreshortened).at(place)));
    drawing.notices.extend(clipper.notice());
    drawing.notices.splice(0..0, document.notices.iter().cloned());
    (drawing.unit, drawing.ungrouped, drawing.counts_bytes) = (unit, drawn, document.is_binary);
    drawing.unit_hint = match document.measurement.filter(|_| stated.is_none()) {
        Some(0) => Some(DrawingUnit::Inches),
        Some(1) => Some(DrawingUnit::Millimetres),
        _ => None,
    };
    Ok(drawing)
}

/// Millimetres for a value of `$INSUNITS`. The astronomical units, 18 to 20, count as none.
fn unit_of_code(code: i32) -> Option<f64> {
    let common =
        [25.4, 304.8, 1_609_344.0, 1.0, 10.0, 1e3, 1e6, 25.4e-6, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 1e2, 1e4, 1e5];
    match code {
        1..=16 => Some(common[code as usize - 1]),
        21..=24 => Some(US_SURVEY_FOOT * [1.0, 1.0 / 12.0, 3.0, 5280.0][code as usize - 21]),
        _ => None,
    }
}
