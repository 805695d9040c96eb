//! What a user may say about how drawings are read.

use std::collections::BTreeMap;

use crate::model::{DrawingUnit, Role};

/// The fields of `JobSettings` that concern one drawing, validated and with their defaults filled in.
#[derive(Clone, Debug, PartialEq)]
pub struct Choices {
    /// Overrides what the file says. It applies when the entities are placed, as `sizes`, `nap` and `tilt` do.
    pub unit: Option<DrawingUnit>,
    /// By the name of a layer, or by a colour as `#rrggbb`.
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
    pub has_listed_rotations: bool,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            unit: None,
            roles: BTreeMap::new(),
            join_tolerance: 0.05,
            sizes: BTreeMap::new(),
            nap: false,
            tilt: 0.0,
            has_listed_rotations: false,
        }
    }
}
