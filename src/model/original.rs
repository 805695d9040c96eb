//! What a part keeps of its drawing, so that it can be exported as it was drawn.
//!
//! Everything here is in the part's own coordinates and the job's units. Nesting looks at none of it.

use std::fmt;

use super::{Error, Part, Units, limits};
use crate::geometry::{Affine, Bounds, BoxTree, Edge, Path, Point, Ring};

/// A part's rings stay within this many millimetres of its drawn curves.
pub const FIT_TOLERANCE: f64 = 0.01;

/// Red, green and blue. It is shown as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    /// Reads `#rrggbb`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').filter(|rest| rest.len() == 6 && !rest.starts_with('+'))?;
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(Self([red, green, blue]))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

/// The layer and colour of something drawn, as far as the drawing gives them.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Style {
    pub layer: Option<String>,
    /// DXF's colour 7, which is white on a screen and black on paper, is black.
    pub colour: Option<Colour>,
}

/// How a part's outline or one of its holes was drawn.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CutContour {
    /// Closed. Absent where the ring itself is exact, having only lines and arcs.
    pub path: Option<Path>,
    pub style: Style,
}

/// A line on a part, open or closed, that bounds no hole.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub path: Path,
    pub style: Style,
    /// Cut through, as a slit or a notch is; otherwise engraved or drawn.
    pub cut: bool,
    /// Part of an area that is engraved all over. Its neighbours in the list that are filled in the same style
    /// bound that area with it, by the even-odd rule.
    pub filled: bool,
}

/// Which point of its baseline a text's position is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Anchor {
    #[default]
    Start,
    Middle,
    End,
}

/// Live text on a part.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    /// Plain text; further lines follow `\n`, below the first.
    pub text: String,
    pub position: Point,
    pub anchor: Anchor,
    /// Of a capital letter, as in DXF; a font's size in SVG is this divided by [`Text::CAPITAL_SHARE`].
    pub height: f64,
    /// Degrees counter-clockwise, applied after mirroring, as in a placement.
    pub rotation: f64,
    pub mirrored: bool,
    pub style: Style,
}

impl Text {
    /// The height of a capital letter as a share of the font's size, in common fonts.
    pub const CAPITAL_SHARE: f64 = 0.7;

    /// Text cannot be stretched or skewed, so it keeps only the direction of its baseline and its height above it.
    pub fn transformed(&self, map: &Affine) -> Self {
        let frame = Affine::rotation(self.rotation).then(map);
        let flips = map.determinant() < 0.0;
        Self {
            position: map.apply(self.position),
            height: self.height * frame.determinant().abs() / frame.x_axis.length(),
            rotation: (if flips { -frame.x_axis } else { frame.x_axis }).angle().to_degrees().rem_euclid(360.0),
            mirrored: self.mirrored != flips,
            ..self.clone()
        }
    }
}

/// The field `drawing` of a part. It is empty for a part that came from no drawing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Original {
    /// None, or one for the outline and then one for each hole.
    pub contours: Vec<CutContour>,
    pub marks: Vec<Mark>,
    pub texts: Vec<Text>,
}

impl Original {
    pub fn is_empty(&self) -> bool {
        self.contours.is_empty() && self.marks.is_empty() && self.texts.is_empty()
    }

    pub fn transform(&mut self, map: &Affine) {
        let contours = self.contours.iter_mut().filter_map(|contour| contour.path.as_mut());
        contours.chain(self.marks.iter_mut().map(|mark| &mut mark.path)).for_each(|path| *path = path.transformed(map));
        self.texts.iter_mut().for_each(|text| *text = text.transformed(map));
    }
}

impl Part {
    /// The closed paths to cut, as they were drawn: the outline first, then each hole. Their direction is arbitrary.
    #[doc(hidden)]
    pub fn cut_contours(&self) -> impl Iterator<Item = (Path, Style)> + '_ {
        [&self.outline].into_iter().chain(&self.holes).enumerate().map(|(index, ring)| {
            let CutContour { path, style } = self.drawing.contours.get(index).cloned().unwrap_or_default();
            (path.unwrap_or_else(|| Path::from(ring)), style)
        })
    }
}

/// What is exported must be what was nested, so a drawn contour that has parted from its ring is refused.
pub(super) fn validate_original(part: &Part, units: Units) -> Result<(), Error> {
    let Original { contours, marks, texts } = &part.drawing;
    let refuse = |cause: &str, field: String| {
        Err(Error::new(cause, "Convert the drawing again, or remove the part's \"drawing\".").at(field))
    };
    let out_of_range = "a number is past the limit, or a weight is not positive.";
    if !contours.is_empty() && contours.len() != part.holes.len() + 1 {
        return refuse("there must be one contour for the outline and one for each hole.", "drawing.contours".into());
    }
    let tolerance = FIT_TOLERANCE / units.millimetres();
    for (index, (contour, ring)) in contours.iter().zip([&part.outline].into_iter().chain(&part.holes)).enumerate() {
        let cause = match &contour.path {
            Some(path) if !path.is_within(limits::LENGTH) => out_of_range,
            Some(path) if !path.is_closed() => "the path does not end where it starts.",
            Some(path) if !follows(path, ring, tolerance) => "the path differs from the ring that it stands for.",
            _ => continue,
        };
        return refuse(cause, format!("drawing.contours[{index}].path"));
    }
    if let Some(index) = marks.iter().position(|mark| !mark.path.is_within(limits::LENGTH)) {
        return refuse(out_of_range, format!("drawing.marks[{index}].path"));
    }
    let is_sound = |text: &Text| {
        let numbers = [text.position.x, text.position.y, text.height, text.rotation];
        text.height >= 0.0 && numbers.iter().all(|number| number.abs() <= limits::LENGTH)
    };
    texts.iter().position(|text| !is_sound(text)).map_or(Ok(()), |index| {
        refuse("a number is past the limit, or the height is negative.", format!("drawing.texts[{index}]"))
    })
}

/// Whether samples all along the path lie on the ring. A closed path that does can only be the ring, or part of it.
fn follows(path: &Path, ring: &Ring, tolerance: f64) -> bool {
    let edges: Vec<Edge> = ring.edges().collect();
    let tree = BoxTree::new(edges.iter().map(Edge::bounds));
    let mut samples = path.0.iter().flat_map(|segment| (0..8).map(|step| segment.point_at(f64::from(step) / 8.0)));
    samples.all(|point| {
        let window = Bounds { min: point, max: point }.grown(2.0 * tolerance);
        tree.any_in(window, |edge| edges[edge].distance_to(point) <= 2.0 * tolerance)
    })
}
