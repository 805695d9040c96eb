//! A drawing as it is drawn, for showing its layers and the spots that notices are about.

use serde::Serialize;

use super::{InputFile, JobSettings, PathData};
use crate::drawing::{DrawingSummary, Interpretation, LayerFound, interpret};
use crate::formats::{Formats, Parsed};
use crate::geometry::{Bounds, Point};
use crate::model::{Error, Notice, Role};

/// The lines of a drawing, with what was made of them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DrawingPreview {
    /// The box around all its lines, in millimetres with y upwards. Paths are measured from `x` and `y`.
    pub x: f64,
    pub y: f64,
    pub length: f64,
    pub width: f64,
    pub summary: DrawingSummary,
    /// One for each of the summary's layers.
    pub strokes: Vec<LayerPreview>,
    pub notes: Vec<Notice>,
    /// Why it gives no part under these settings.
    pub refusal: Option<Notice>,
}

/// The lines of one layer, colour and role, to be stroked.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct LayerPreview {
    pub layer: Option<String>,
    pub colour: Option<String>,
    pub role: Role,
    pub hidden: bool,
    pub lines: PathData,
}

pub fn preview(file: &InputFile, settings: &JobSettings) -> Result<Option<DrawingPreview>, Error> {
    let choices = settings.choices_for(&file.name)?;
    let Ok(Parsed::Drawing(parsed)) = Formats::ALL.parse(&file.bytes) else { return Ok(None) };
    let Ok(drawing) = parsed.place(&file.name, &choices) else { return Ok(None) };
    drop(parsed);
    let Interpretation { job, summary, notices, paths } = interpret(&drawing, &choices);
    let frame = paths.iter().flatten().map(|path| path.bounds()).reduce(Bounds::joined);
    let frame = frame.unwrap_or(Bounds::around([Point::default()]));
    let layer = |(LayerFound { layer, colour, role, hidden, .. }, paths)| LayerPreview {
        layer,
        colour,
        role,
        hidden,
        lines: PathData::of_paths(paths, frame),
    };
    Ok(Some(DrawingPreview {
        x: frame.min.x,
        y: frame.min.y,
        length: frame.size().x,
        width: frame.size().y,
        strokes: summary.layers.iter().cloned().zip(paths).map(layer).collect(),
        summary,
        notes: notices.into_iter().map(|notice| notice.in_file(&file.name)).collect(),
        refusal: job.err().map(|error| Notice::from(&error.in_file(&file.name))),
    }))
}
