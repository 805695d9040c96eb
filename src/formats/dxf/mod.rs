//! Reads DXF drawings, text or binary, from R12 to 2018.
//!
//! The reader is our own because the crate `dxf` refuses many real files, and `acadrust`, which is tolerant, is very
//! large for a download. It looks only at the groups that it needs, so whatever else a file holds cannot trip it.

mod code_page;
mod document;
mod extent;
mod garment;
mod lettering;
pub(super) mod palette;
mod placing;
mod shape;
mod space;
mod spline;
mod tags;

use document::Document;
use extent::Survey;
use placing::{Placer, Setting};
use space::{Frame, Vector};
use tags::{BINARY_SIGNATURE, Record, Records};

use crate::drawing::{Drawing, DrawingSettings, UnitUsed};
use crate::geometry::Bounds;
use crate::model::{Error, NoticeCode};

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

pub fn read(bytes: &[u8], settings: &DrawingSettings) -> Result<Drawing, Error> {
    extent::admit_file(bytes)?;
    let document = Document::read(bytes)?;
    let mut survey = Survey::new(&document);
    survey.admit(&document.entities)?;
    let is_garment = garment::recognises(&document);
    let stated = is_garment.then(|| garment::unit(&document)).flatten().or(unit_of_code(document.unit_code));
    let millimetres = settings.unit.map(|unit| unit.millimetres()).or(stated);
    let unit = UnitUsed::new(millimetres.unwrap_or(1.0), millimetres.is_none());
    let world = Frame::WORLD.scaled(Vector::new(1.0, 1.0, 1.0) * unit.millimetres);
    let placer = if is_garment {
        garment::place(&document, &mut survey, world, settings)?
    } else {
        let mut placer = place(&document, world);
        let unplaced = document.blocks.iter().enumerate().filter(|(index, _)| !survey.is_placed(*index));
        unplaced.for_each(|(_, block)| placer.skip_unplaced(block));
        placer
    };
    let Placer { mut drawing, sketch, sloping, .. } = placer;
    let foreshortened = "lines that do not lie level are taken as seen from above, and so are shorter than in space.";
    drawing.notices.extend(sloping.map(|place| NoticeCode::SlopingLines.notice(foreshortened).at(place)));
    drawing.notices.splice(0..0, document.notices.iter().cloned());
    (drawing.unit, drawing.loose, drawing.counts_bytes) = (unit, sketch, bytes.starts_with(BINARY_SIGNATURE));
    Ok(drawing)
}

/// From above, unless all is drawn in one upright plane, as a sketch on a model's front or side is.
fn place(document: &Document, world: Frame) -> Placer<'_> {
    let seen = |view: Frame| {
        let mut placer = Placer::new(document, |_| None);
        placer.place(&document.entities, &Setting::outermost(view.holding(&world)));
        placer
    };
    let from_above = seen(Frame::WORLD);
    if from_above.sloping.is_none() {
        return from_above;
    }
    let segments = from_above.sketch.strokes.iter().flat_map(|stroke| &stroke.path.0);
    let size = Bounds::around(segments.flat_map(|segment| [segment.start, segment.point_at(0.5), segment.end])).size();
    let (side, x, y) = match (size.x < 1e-6, size.y < 1e-6) {
        (false, true) => ("front", Vector::X, Vector::Z * -1.0),
        (true, false) => ("right", Vector::Z, Vector::X),
        _ => return from_above,
    };
    let mut placer = seen(Frame { x, y, z: Vector::Y, origin: Vector::ZERO });
    placer
        .drawing
        .notices
        .push(NoticeCode::UprightDrawing.notice(format!("the drawing stands upright, so it is seen from the {side}.")));
    placer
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
