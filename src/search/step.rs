//! What a method has just decided, told so that a lesson can draw it.

use serde::Serialize;

use crate::geometry::Point;
use crate::model::{Layout, Placement};

/// The widget has no lessons, so the linker may drop all that tells steps from its wasm.
pub const HAS_STEPS: bool = cfg!(any(feature = "wasm-engine", not(target_arch = "wasm32")));

/// One decision of a method, in the coordinates of the stock.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What kind of decision it is, such as `place`; each method's page lists its own.
    pub action: &'static str,
    /// One sentence on what happened.
    pub text: String,
    /// The stock's id, and what lay on it before the decision.
    pub stock: String,
    pub placed: Vec<Placement>,
    pub candidates: Vec<Candidate>,
    /// The index of the candidate that was taken.
    pub chosen: Option<usize>,
    pub regions: Vec<Region>,
    /// The length of roll that the method is working with.
    pub length: Option<f64>,
    pub dots: Vec<Dots>,
    pub circles: Vec<Circle>,
    pub links: Vec<Link>,
    /// The node of a branch-and-bound tree that this step settles.
    pub node: Option<TreeNode>,
}

impl Step {
    pub(crate) fn on_layout(action: &'static str, text: String, layout: Layout) -> Self {
        Self { action, text, stock: layout.stock, placed: layout.placements, ..Self::default() }
    }
}

/// A place that a method considered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    pub placement: Placement,
    /// On the method's own scale.
    pub score: f64,
    /// Why it could not be taken whatever its score, such as `tabu`.
    pub refused: Option<&'static str>,
}

/// An area that explains a decision, such as a free region or a hole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    pub label: String,
    /// To be filled by the even-odd rule.
    pub contours: Vec<Vec<Point>>,
}

/// Dots of a grid that have something in common, such as being `blocked`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Dots {
    pub label: &'static str,
    pub points: Vec<[f64; 2]>,
}

/// A circle inside a part.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Circle {
    pub x: f64,
    pub y: f64,
    pub radius: f64,
    /// Whether this step added it.
    pub added: bool,
}

/// Something between two of the placed parts, given by their indices.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Link {
    pub first: usize,
    pub second: usize,
    /// How much their overlap counts.
    pub weight: f64,
    /// How deeply they overlap; 0 if they do not.
    pub depth: f64,
}

/// One node of a branch-and-bound tree.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct TreeNode {
    pub id: u64,
    /// Absent at the root.
    pub parent: Option<u64>,
    /// `branched`, `pruned`, `infeasible` or `layout`.
    pub outcome: &'static str,
    /// The least length below this node; absent if nothing fits there.
    pub value: Option<f64>,
    /// The bound of the whole search, and its best length, after this node.
    pub bound: f64,
    pub incumbent: Option<f64>,
}
