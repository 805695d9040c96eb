//! A drawing as it is drawn, for a page that shows its layers and the spots that notices are about.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{File, from_js, input_file, refusal, to_js};
use crate::drawing::examine;
use crate::formats::{Content, open};
use crate::geometry::Bounds;
use crate::messages::Outline;
use crate::{DrawingSummary, JobSettings, Notice, Point, Role};

#[derive(Serialize)]
struct Survey<'a> {
    x: f64,
    y: f64,
    length: f64,
    width: f64,
    summary: &'a DrawingSummary,
    strokes: Vec<Strokes<'a>>,
    notes: Vec<Notice>,
    refusal: Option<Notice>,
}

#[derive(Serialize)]
struct Strokes<'a> {
    layer: &'a Option<String>,
    colour: &'a Option<String>,
    role: Role,
    hidden: bool,
    lines: Outline,
}

/// `undefined` for a file that is no drawing, or is too damaged to have strokes.
#[wasm_bindgen]
pub fn survey(file: &File, settings: JsValue) -> Result<JsValue, JsValue> {
    let file = input_file(file);
    let settings = from_js::<JobSettings>(settings)?.for_drawing(&file.name).map_err(refusal)?;
    let Ok(Content::Drawing(mut drawing)) = open(&file.bytes, &settings) else { return Ok(JsValue::UNDEFINED) };
    let findings = examine(&mut drawing, &file.name, &settings);

    let mut paths = vec![Vec::new(); findings.summary.layers.len()];
    let sketches = drawing.pieces.iter().map(|piece| &piece.sketch).chain([&drawing.loose]);
    for stroke in sketches.flat_map(|sketch| &sketch.strokes) {
        paths[findings.layer_of_pen[&stroke.pen]].push(&stroke.path);
    }
    let frame = paths.iter().flatten().map(|path| path.bounds()).reduce(Bounds::joined);
    let frame = frame.unwrap_or(Bounds::around([Point::default()]));
    let strokes = findings.summary.layers.iter().zip(paths).map(|(found, paths)| Strokes {
        layer: &found.layer,
        colour: &found.colour,
        role: found.role,
        hidden: found.hidden,
        lines: Outline::of_paths(paths, frame),
    });
    to_js(&Survey {
        x: frame.min.x,
        y: frame.min.y,
        length: frame.size().x,
        width: frame.size().y,
        summary: &findings.summary,
        strokes: strokes.collect(),
        notes: findings.notices.into_iter().map(|notice| notice.in_file(&file.name)).collect(),
        refusal: findings.job.err().map(|error| Notice::from(&error.in_file(&file.name))),
    })
}
