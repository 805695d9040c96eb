//! What may be asked of an export, and what comes back.

use serde::{Deserialize, Serialize};

use crate::model::{Error, Notice, limits};

/// A format in which a solution is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ExportFormat {
    /// The solution itself, which can be checked and exported later.
    #[default]
    Json,
    Svg,
    Dxf,
    /// For marker plotters.
    Hpgl,
    /// A cut list.
    Csv,
    /// A report to print, with a page for each layout.
    Html,
}

impl ExportFormat {
    /// The usual ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        self.names().0
    }

    pub fn media_type(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Json => ("json", "application/json"),
            Self::Svg => ("svg", "image/svg+xml"),
            Self::Dxf => ("dxf", "image/vnd.dxf"),
            Self::Hpgl => ("plt", "application/vnd.hp-hpgl"),
            Self::Csv => ("csv", "text/csv"),
            Self::Html => ("html", "text/html"),
        }
    }

    pub(super) fn has_cut_paths(self) -> bool {
        matches!(self, Self::Svg | Self::Dxf | Self::Hpgl)
    }
}

/// How a solution is written. In JSON every field may be left out.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExportOptions {
    pub format: ExportFormat,
    /// A file for each layout, in place of one for all.
    pub per_sheet: bool,
    /// Only the layout at this position in the solution, from 0.
    pub layout: Option<usize>,
    /// The width of the cut in millimetres. Outlines move out by half of it, and holes in.
    pub kerf: f64,
    /// Leaves out the stock's outline and the captions, for a machine that cuts every line.
    pub parts_only: bool,
}

impl ExportOptions {
    pub fn new(format: ExportFormat) -> Self {
        Self { format, ..Self::default() }
    }

    /// Refuses what no solution could be written with, which is worth knowing before a long search.
    pub fn validate(&self) -> Result<(), Error> {
        const FINEST_KERF: f64 = 0.001;
        if self.kerf != 0.0 && !(FINEST_KERF..=limits::LENGTH).contains(&self.kerf) {
            let remedy = format!("Give the width of the cut, from {FINEST_KERF} mm on, or 0 for none.");
            return Err(Error::new(format!("{:?} mm is out of range.", self.kerf), remedy).at("kerf"));
        }
        if self.format == ExportFormat::Json && (self.per_sheet || self.layout.is_some() || self.kerf != 0.0) {
            let cause = "a solution's JSON holds all its sheets, and has no cut paths for a kerf.";
            return Err(Error::new(cause, "Write DXF, SVG or HPGL, or leave those options out."));
        }
        Ok(())
    }
}

/// The files of an export, and what their user should know.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Export {
    pub files: Vec<ExportFile>,
    pub notices: Vec<Notice>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct ExportFile {
    /// What tells its name from the others': `-1`, `-2` and so on with `per_sheet`, and otherwise nothing.
    pub suffix: String,
    /// As [`ExportFormat::extension`].
    pub extension: &'static str,
    pub media_type: &'static str,
    /// To be saved as UTF-8.
    pub text: String,
}
