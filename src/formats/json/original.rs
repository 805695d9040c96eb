//! How a part's `drawing` looks in JSON.

use std::convert::Infallible;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::values::{is_default, one_of, serde_through};
use crate::geometry::{ControlPoint, Path, Point, Segment, SegmentKind};
use crate::model::{Anchor, Colour, CutContour, DrillPoint, Mark, Original, Style, Text, quoted};

/// Far above the degree of any drawing program's curves.
const MOST_CONTROLS: usize = 32;

serde_through!(Original, ExternalOriginal);
serde_through!(Path, ExternalPath);

/// A part's curves, layers, marks and text, as drawn.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Drawing"))]
#[serde(deny_unknown_fields, expecting = "a part's drawing, as an object")]
struct ExternalOriginal {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    contours: Vec<ExternalContour>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    marks: Vec<ExternalMark>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    texts: Vec<ExternalText>,
    /// Spots to drill or to punch.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    points: Vec<ExternalPoint>,
    /// The width of cut that the drawing already allows for.
    #[serde(skip_serializing_if = "Option::is_none")]
    kerf: Option<f64>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "DrawnContour"))]
#[serde(deny_unknown_fields, expecting = "a contour, as an object")]
struct ExternalContour {
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<Colour>,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<Path>,
    /// Stretches that stay uncut, each as `[x1, y1, x2, y2]`: its two ends, the short way round.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tabs: Vec<[f64; 4]>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "DrawnMark"))]
#[serde(deny_unknown_fields, expecting = "a mark, as an object")]
struct ExternalMark {
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<Colour>,
    #[serde(default, skip_serializing_if = "is_default")]
    cut: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    filled: bool,
    /// Of an engraved line. The default is a hairline.
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<f64>,
    path: Path,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "DrawnPoint"))]
#[serde(deny_unknown_fields, expecting = "a point, as an object")]
struct ExternalPoint {
    x: f64,
    y: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<Colour>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "DrawnText"))]
#[serde(deny_unknown_fields, expecting = "a text, as an object")]
struct ExternalText {
    text: String,
    x: f64,
    y: f64,
    height: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    anchor: Anchor,
    #[serde(default, skip_serializing_if = "is_default")]
    rotation: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    mirrored: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    colour: Option<Colour>,
}

impl From<&Original> for ExternalOriginal {
    fn from(original: &Original) -> Self {
        let Original { contours, marks, texts, points, kerf } = original.clone();
        let contour = |CutContour { path, style: Style { layer, colour }, tabs }| {
            let tabs = tabs.into_iter().map(|[start, end]| [start.x, start.y, end.x, end.y]).collect();
            ExternalContour { layer, colour, path, tabs }
        };
        let point = |DrillPoint { position: Point { x, y }, style: Style { layer, colour } }| ExternalPoint {
            x,
            y,
            layer,
            colour,
        };
        let mark = |Mark { path, style: Style { layer, colour }, cut, filled, width }| ExternalMark {
            width,
            layer,
            colour,
            cut,
            filled,
            path,
        };
        let text = |Text { text, position: Point { x, y }, anchor, height, rotation, mirrored, style }| {
            let Style { layer, colour } = style;
            ExternalText { text, x, y, height, anchor, rotation, mirrored, layer, colour }
        };
        Self {
            contours: contours.into_iter().map(contour).collect(),
            marks: marks.into_iter().map(mark).collect(),
            texts: texts.into_iter().map(text).collect(),
            points: points.into_iter().map(point).collect(),
            kerf,
        }
    }
}

impl ExternalOriginal {
    fn into_model(self) -> Result<Original, Infallible> {
        let contour = |ExternalContour { layer, colour, path, tabs }| {
            let tabs = tabs.into_iter().map(|[x1, y1, x2, y2]| [Point::new(x1, y1), Point::new(x2, y2)]).collect();
            CutContour { path, style: Style { layer, colour }, tabs }
        };
        let point = |ExternalPoint { x, y, layer, colour }| DrillPoint {
            position: Point { x, y },
            style: Style { layer, colour },
        };
        let mark = |ExternalMark { layer, colour, cut, filled, width, path }| Mark {
            width,
            path,
            style: Style { layer, colour },
            cut,
            filled,
        };
        let text = |ExternalText { text, x, y, height, anchor, rotation, mirrored, layer, colour }| {
            let style = Style { layer, colour };
            Text { text, position: Point { x, y }, anchor, height, rotation, mirrored, style }
        };
        Ok(Original {
            contours: self.contours.into_iter().map(contour).collect(),
            marks: self.marks.into_iter().map(mark).collect(),
            texts: self.texts.into_iter().map(text).collect(),
            points: self.points.into_iter().map(point).collect(),
            kerf: self.kerf,
        })
    }
}

/// Each point says how the path goes on from it: nothing more for a line, a bulge for an arc, or x, y and weight
/// for each control of a curve.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "DrawnPath"))]
#[serde(transparent)]
struct ExternalPath(Vec<Vec<f64>>);

impl From<&Path> for ExternalPath {
    fn from(path: &Path) -> Self {
        let starts = path.0.iter().map(|segment| {
            let mut numbers = vec![segment.start.x, segment.start.y];
            match &segment.kind {
                SegmentKind::Line => {}
                SegmentKind::Arc(bulge) => numbers.push(*bulge),
                SegmentKind::Bezier(inner) => {
                    numbers.extend(inner.iter().flat_map(|at| [at.point.x, at.point.y, at.weight]))
                }
            }
            numbers
        });
        Self(starts.chain(path.end().map(|end| vec![end.x, end.y])).collect())
    }
}

impl ExternalPath {
    fn into_model(self) -> Result<Path, &'static str> {
        const SHAPE: &str = "a path's point is [x, y], [x, y, bulge], or [x, y] with x, y and weight of each control";
        if self.0.len() < 2 || self.0.last().is_some_and(|last| last.len() != 2) {
            return Err("a path has two points or more, and the last is a plain [x, y]");
        }
        let segments = self.0.windows(2).map(|pair| {
            let ([x, y, rest @ ..], [end_x, end_y, ..]) = (&pair[0][..], &pair[1][..]) else { return Err(SHAPE) };
            let (start, end) = (Point::new(*x, *y), Point::new(*end_x, *end_y));
            match rest.as_chunks() {
                ([], []) => Ok(Segment::line(start, end)),
                ([], [bulge]) => Ok(Segment::arc(start, end, *bulge)),
                (controls, []) if controls.len() > MOST_CONTROLS => Err("the degree of a curve is past the limit"),
                (controls, []) => {
                    let inner = controls.iter().map(|&[x, y, weight]| ControlPoint { point: Point::new(x, y), weight });
                    Ok(Segment { start, end, kind: SegmentKind::Bezier(inner.collect()) })
                }
                _ => Err(SHAPE),
            }
        });
        segments.collect::<Result<_, _>>().map(Path)
    }
}

impl Serialize for Colour {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Colour {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let word = String::deserialize(deserializer)?;
        Self::parse(&word)
            .ok_or_else(|| de::Error::custom(format!("{} is no colour such as \"#ff0000\"", quoted(&word))))
    }
}

pub(super) fn anchor_name(anchor: Anchor) -> &'static str {
    match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    }
}

impl Serialize for Anchor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(anchor_name(*self))
    }
}

impl<'de> Deserialize<'de> for Anchor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        one_of(deserializer, &[Self::Start, Self::Middle, Self::End], anchor_name)
    }
}
