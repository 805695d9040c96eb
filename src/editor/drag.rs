//! What the editor is told, and what it answers.

use serde::{Deserialize, Serialize};

use crate::check::Fault;
use crate::model::{Placement, Solution};

/// A placement, by its positions in a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct PlacementIndex {
    pub layout: usize,
    pub index: usize,
}

/// A part that lies at `placement` on `layout` during a drag.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct PartMove {
    /// Where it was in the solution when the drag began.
    pub source: PlacementIndex,
    pub layout: usize,
    pub placement: Placement,
}

/// Whether the dragged part has room. While it is `sought`, another frame at the same position continues the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum RoomStatus {
    Found,
    Sought,
    None,
}

/// What to show for one position of the pointer.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct DragFrame {
    pub room: RoomStatus,
    /// The dragged part first, then every other that is not where it was. Only the dragged one can overlap anew.
    pub moves: Vec<PartMove>,
}

/// What a drag leaves.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct DragResult {
    pub solution: Solution,
    /// On true outlines; none means that the solution is valid.
    pub faults: Vec<Fault>,
    /// Where the dragged part is in `solution`.
    pub dragged: PlacementIndex,
}
