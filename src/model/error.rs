//! Why work was refused, in words for people.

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
    /// Only the common reasons to refuse a file have one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<ErrorCode>,
}

/// A stable name for a reason to refuse a file, for an interface that has its own words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The drawing's lines do not close.
    OpenOutline,
    /// The drawing holds only text that is set in a font.
    LiveText,
    /// The file is a bitmap, or a drawing that holds nothing else.
    Bitmap,
    UnsupportedFormat,
    /// All that is drawn is hidden, or on layers that are not cut.
    NoCutLayer,
    /// The file holds nothing.
    Empty,
    /// The drawing is cut short, or not well formed.
    Damaged,
}

impl Error {
    /// Both texts are sentences with their full stops; the cause starts in lower case, since it follows the place.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: None, place: None, cause: cause.into(), remedy: remedy.into(), code: None }
    }

    pub(crate) fn with_code(self, code: impl Into<Option<ErrorCode>>) -> Self {
        Self { code: code.into(), ..self }
    }

    pub fn at(self, place: impl Into<String>) -> Self {
        Self { place: Some(place.into()), ..self }
    }

    /// Its place becomes a field of `parent`, as in `rack[2].roll_length`.
    pub(crate) fn within(self, parent: &str) -> Self {
        let place = self.place.as_ref().map_or_else(|| parent.to_owned(), |place| format!("{parent}.{place}"));
        self.at(place)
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

pub(super) fn prefix(file: &Option<String>, place: &Option<String>) -> String {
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

/// A user's text for a message: quoted, escaped and cut short.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
