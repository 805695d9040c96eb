//! The roles of a drawing's layers.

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
