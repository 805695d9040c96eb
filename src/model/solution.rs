//! Where each part goes.

use std::collections::BTreeMap;

use crate::geometry::{Point, Transform};

/// The result of a nest, in the job's units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    pub method: String,
    pub seed: u64,
    pub seconds: f64,
    /// When the first valid layout existed, on the same clock as `seconds`.
    pub first_seconds: Option<f64>,
    /// What the run spent, in the units of a work budget.
    pub work: u64,
    pub layouts: Vec<Layout>,
    pub unplaced: Vec<Unplaced>,
    /// Net part area over the stock used.
    pub density: f64,
    /// True only when the goal's figure is within 1e-4 of `bound`, or within the stated gap of `circles`.
    pub optimal: bool,
    /// A proven limit on the goal's figure: length, cost or value.
    pub bound: Option<f64>,
    /// As `bound`, but only for layouts on the method's grid.
    pub bound_on_grid: Option<f64>,
    /// Whether no layout on the method's grid is better. Absent if the method proves nothing about a grid.
    pub optimal_on_grid: Option<bool>,
    /// From a method that searches for a proof: how far its bound is below the figure, as a share of the figure.
    pub gap: Option<f64>,
    /// From a method that searches for a proof: how many nodes of its tree it has looked at.
    pub nodes: Option<u64>,
    /// The method's own figures, such as the `step` of its grid; each method's page lists them.
    pub details: BTreeMap<String, f64>,
}

/// One arrangement of parts on one stock, cut `repeat` times.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    pub stock: String,
    pub repeat: u32,
    /// The largest x of any part, plus the margin.
    pub length: f64,
    pub placements: Vec<Placement>,
}

impl Layout {
    pub fn new(stock: impl Into<String>, repeat: u32, length: f64, placements: Vec<Placement>) -> Self {
        Self { stock: stock.into(), repeat, length, placements }
    }
}

/// Mirrors the part's own coordinates if `mirrored`, rotates them about the origin, then adds `x` and `y`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    pub part: String,
    pub x: f64,
    pub y: f64,
    /// Degrees, counter-clockwise.
    pub rotation: f64,
    pub mirrored: bool,
}

impl Placement {
    pub fn new(part: impl Into<String>, x: f64, y: f64, rotation: f64, mirrored: bool) -> Self {
        Self { part: part.into(), x, y, rotation, mirrored }
    }

    pub fn transform(&self) -> Transform {
        Transform::new(self.mirrored, self.rotation, Point::new(self.x, self.y))
    }
}

/// Copies that were asked for and could not be placed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unplaced {
    pub part: String,
    pub quantity: u32,
    pub reason: String,
}

impl Unplaced {
    pub fn new(part: impl Into<String>, quantity: u32, reason: impl Into<String>) -> Self {
        Self { part: part.into(), quantity, reason: reason.into() }
    }
}
