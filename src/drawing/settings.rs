//! What a user may say about how drawings are read.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// What is done with the lines of a layer or a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// Closed lines are outlines and holes; open ones on a part are slits.
    Cut,
    /// Marks, which travel with the part that they lie on.
    Engrave,
    Ignore,
    /// Closed lines are sheets or offcuts to nest on.
    Stock,
}

impl Role {
    pub const ALL: &[Self] = &[Self::Cut, Self::Engrave, Self::Ignore, Self::Stock];

    /// The word for it in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::Engrave => "engrave",
            Self::Ignore => "ignore",
            Self::Stock => "stock",
        }
    }
}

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

/// The fields of `JobSettings` that readers need, validated and with their defaults filled in.
#[derive(Clone, Debug, PartialEq)]
pub struct DrawingSettings {
    /// Overrides what the file says. The reader applies it.
    pub unit: Option<DrawingUnit>,
    /// By the name of a layer, or by a colour as `#rrggbb`. Readers leave these to `to_reading`.
    pub roles: BTreeMap<String, Role>,
    /// Ends that are this many millimetres apart, or less, are joined.
    pub join_tolerance: f64,
    /// How many garments of each size; empty leaves the choice to the reader.
    pub sizes: BTreeMap<String, u32>,
    /// Pieces with a grain line all point one way.
    pub nap: bool,
    /// Degrees by which a piece may lie off its grain.
    pub tilt: f64,
    /// The user has listed the rotations, so a copy that is drawn turned is a part of its own.
    pub keeps_directions: bool,
}

impl Default for DrawingSettings {
    fn default() -> Self {
        Self {
            unit: None,
            roles: BTreeMap::new(),
            join_tolerance: 0.05,
            sizes: BTreeMap::new(),
            nap: false,
            tilt: 0.0,
            keeps_directions: false,
        }
    }
}
