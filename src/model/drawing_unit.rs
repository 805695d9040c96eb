//! The units that drawings come in.

use serde::{Deserialize, Serialize};

/// What one unit of a drawing's coordinates may be said to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub enum DrawingUnit {
    #[serde(rename = "mm")]
    Millimetres,
    #[serde(rename = "cm")]
    Centimetres,
    #[serde(rename = "m")]
    Metres,
    #[serde(rename = "in")]
    Inches,
    #[serde(rename = "ft")]
    Feet,
    /// 72 to the inch.
    #[serde(rename = "pt")]
    Points,
    /// 96 to the inch.
    #[serde(rename = "px")]
    Pixels,
}

impl DrawingUnit {
    pub const ALL: &[Self] =
        &[Self::Millimetres, Self::Centimetres, Self::Metres, Self::Inches, Self::Feet, Self::Points, Self::Pixels];

    /// How many millimetres one unit is.
    pub fn millimetres(self) -> f64 {
        self.definition().1
    }

    /// The word for it in JSON and on the command line.
    pub fn symbol(self) -> &'static str {
        self.definition().0
    }

    fn definition(self) -> (&'static str, f64) {
        match self {
            Self::Millimetres => ("mm", 1.0),
            Self::Centimetres => ("cm", 10.0),
            Self::Metres => ("m", 1000.0),
            Self::Inches => ("in", 25.4),
            Self::Feet => ("ft", 304.8),
            Self::Points => ("pt", 25.4 / 72.0),
            Self::Pixels => ("px", 25.4 / 96.0),
        }
    }
}
