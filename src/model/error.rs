//! Messages for people: errors, which stop the work, and notices, which do not.

use std::fmt;

use serde::Serialize;

/// Why something was refused, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "FileError"))]
#[non_exhaustive]
pub struct Error {
    pub file: Option<String>,
    /// Such as `line 12, piece "sleeve"` or `parts[3].outline`.
    pub place: Option<String>,
    pub cause: String,
    pub remedy: String,
}

impl Error {
    /// Both texts are sentences with their full stops; the cause starts in lower case, since it follows the place.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: cause.into(), remedy: remedy.into() }
    }

    pub fn at(self, place: impl Into<String>) -> Self {
        Self { place: Some(place.into()), ..self }
    }

    pub fn in_file(self, file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{} {}", prefix(&self.file, &self.place), self.cause, self.remedy)
    }
}

impl std::error::Error for Error {}

/// A guess that was made, or something that was left out.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Notice {
    pub file: Option<String>,
    pub place: Option<String>,
    pub message: String,
    /// The spot in a drawing that it is about: x and y in millimetres, with y upwards.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<[f64; 2]>,
    #[serde(skip)]
    pub(crate) kind: NoticeKind,
}

/// What a notice is about, for an interface that has its own words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoticeKind {
    /// The file states no unit.
    UnitAssumed,
    /// A line that is not closed bounds no part.
    OpenOutline,
    /// A shape could not be made a part.
    PartLeftOut,
    /// An open line on a part is cut.
    Slit,
    /// Outlines overlap.
    Overlap,
    /// An outline was changed to make it usable.
    Repaired,
    /// A frame, a background or a sheet is not taken for a part.
    Frame,
    /// Text is set in a font, and has no lines to cut or engrave.
    Text,
    /// Something that is drawn is not used.
    LeftOut,
    LayerIgnored,
    /// Lines are engraved, not cut.
    LayerEngraved,
    /// Lines of several colours are all cut.
    SeveralColours,
    /// Doubled lines, tiny gaps and the like were put right.
    Tidied,
    Other,
}

impl Notice {
    pub fn new(message: impl Into<String>) -> Self {
        Self { file: None, place: None, message: message.into(), position: None, kind: NoticeKind::Other }
    }

    pub(crate) fn of_kind(self, kind: NoticeKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn near(self, point: crate::geometry::Point) -> Self {
        Self { position: Some([point.x, point.y]), ..self }
    }

    pub fn at(self, place: impl Into<String>) -> Self {
        Self { place: Some(place.into()), ..self }
    }

    pub fn in_file(self, file: impl Into<String>) -> Self {
        Self { file: Some(file.into()), ..self }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", prefix(&self.file, &self.place), self.message)
    }
}

fn prefix(file: &Option<String>, place: &Option<String>) -> String {
    match (file, place) {
        (Some(file), Some(place)) => format!("{file}, {place}: "),
        (Some(only), None) | (None, Some(only)) => format!("{only}: "),
        (None, None) => String::new(),
    }
}

/// A number as a message shows it: seven significant digits, without trailing zeros.
pub(crate) fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if rounded.abs() < 1e-12 { "0".into() } else { rounded.to_string() }
}
