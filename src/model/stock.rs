//! What parts are cut from.

use super::{CutDirection, Goal, Pattern, Quantity};
use crate::geometry::Ring;
use crate::geometry::arc_polygon::boolean::AreaMemo;

/// Of a saw's cuts, on stock that states only its first cut.
const USUAL_STAGES: u32 = 3;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum StockShape {
    /// y from 0 to `width`, x from 0 on.
    Roll { width: f64 },
    /// A rectangle with a corner at the origin.
    Sheet { length: f64, width: f64 },
    /// An offcut or a hide; holes are defects or what was cut before.
    Outline { outline: Ring, holes: Vec<Ring> },
}

/// One kind of roll, sheet or hide.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stock {
    pub id: String,
    pub shape: StockShape,
    pub zones: Vec<Zone>,
    /// Absent means the goal's default; see [`Stock::available`].
    pub quantity: Option<u32>,
    /// The price of one; absent means its area.
    pub cost: Option<f64>,
    pub material: Option<String>,
    pub thickness: Option<f64>,
    /// Absent means the job's.
    pub gap: Option<f64>,
    /// Absent means the job's.
    pub margin: Option<f64>,
    /// Whether cuts from edge to edge, each as wide as the gap, must part the boxes of all parts.
    pub guillotine: bool,
    /// With `guillotine`: the most stages of parallel cuts, of which each runs across the one before. Trimming a single
    /// part to size is none. Absent means any number, or 3 with a `first_cut`.
    pub stages: Option<u32>,
    /// With `guillotine`: the way that the first stage runs.
    pub first_cut: Option<CutDirection>,
    pub pattern: Option<Pattern>,
    pub(crate) area_memo: AreaMemo,
}

impl Stock {
    pub fn new(id: impl Into<String>, shape: StockShape) -> Self {
        Self {
            id: id.into(),
            shape,
            zones: Vec::new(),
            quantity: None,
            cost: None,
            material: None,
            thickness: None,
            gap: None,
            margin: None,
            guillotine: false,
            stages: None,
            first_cut: None,
            pattern: None,
            area_memo: AreaMemo::default(),
        }
    }

    /// The most stages of cuts that may part a layout on it. Without a limit, an empty first stage would meet any
    /// `first_cut`, so that brings the usual one.
    pub(crate) fn stage_limit(&self) -> Option<u32> {
        self.stages.or(self.first_cut.map(|_| USUAL_STAGES))
    }

    /// The same stock, cut as the other is.
    pub(crate) fn sawn_as(self, other: &Self) -> Self {
        Self { guillotine: other.guillotine, stages: other.stages, first_cut: other.first_cut, ..self }
    }

    pub(crate) fn is_roll(&self) -> bool {
        matches!(self.shape, StockShape::Roll { .. })
    }

    /// The outline, the holes and the zones, as far as it has them.
    pub(crate) fn rings(&self) -> impl Iterator<Item = &Ring> {
        let (outline, holes) = match &self.shape {
            StockShape::Outline { outline, holes } => (Some(outline), holes.as_slice()),
            _ => (None, [].as_slice()),
        };
        outline.into_iter().chain(holes).chain(self.zones.iter().map(|zone| &zone.outline))
    }

    /// The extent along y, of which the contract's tolerance is a share.
    pub fn width(&self) -> f64 {
        match &self.shape {
            StockShape::Roll { width } | StockShape::Sheet { width, .. } => *width,
            StockShape::Outline { outline, .. } => outline.bounds().size().y,
        }
    }

    /// The material that a layout of `used_length` takes: a roll to that length, anything else whole.
    pub fn area(&self, used_length: f64) -> f64 {
        match &self.shape {
            StockShape::Roll { width } => width * used_length,
            StockShape::Sheet { length, width } => length * width,
            StockShape::Outline { outline, holes } => self.area_memo.area(outline, holes),
        }
    }

    pub fn cost(&self, used_length: f64) -> f64 {
        self.cost.unwrap_or_else(|| self.area(used_length))
    }

    /// As an offcut in the rack is.
    pub(crate) fn is_free(&self) -> bool {
        self.cost == Some(0.0)
    }

    /// How many may be used.
    pub fn available(&self, goal: Goal) -> Quantity {
        match self.quantity {
            Some(count) => Quantity::Count(count),
            None if goal == Goal::Sheets => Quantity::Unlimited,
            None => Quantity::Count(1),
        }
    }
}

/// A patch of lesser material. A higher grade is better; material in no zone is flawless.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Zone {
    pub outline: Ring,
    pub grade: f64,
}

impl Zone {
    pub fn new(outline: Ring, grade: f64) -> Self {
        Self { outline, grade }
    }
}
