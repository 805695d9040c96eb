//! A job: the rules by which its parts lie on its stock.

use super::{Goal, Part, Placement, Stock, Units};

/// By how much parts may overlap or leave the stock, as a share of the stock's width.
pub(crate) const CONTRACT_TOLERANCE: f64 = 1e-6;

/// Parts, stock and the rules between them. Every length is in `units`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Job {
    pub name: Option<String>,
    pub units: Units,
    /// Absent means the one that suits the stock; see [`Job::goal`].
    pub goal: Option<Goal>,
    /// The least distance between two parts.
    pub gap: f64,
    /// The least distance from a part to the stock's edge and its holes.
    pub margin: f64,
    pub stock: Vec<Stock>,
    pub parts: Vec<Part>,
    pub pinned: Vec<Pin>,
    /// Whether parts of a higher priority lie on the earliest layouts even at a higher cost.
    pub priority_first: bool,
    /// The kerf at which two parts may lie along an edge that is cut once. Absent means that no cut is shared.
    pub common_line: Option<f64>,
}

impl Job {
    pub fn new(stock: Vec<Stock>, parts: Vec<Part>) -> Self {
        Self { stock, parts, ..Self::default() }
    }

    /// The same rules for some of the stock and the parts, with the pins on that stock.
    pub(crate) fn with_items(&self, stock: Vec<Stock>, parts: Vec<Part>) -> Self {
        let pinned =
            self.pinned.iter().filter(|pin| stock.iter().any(|stock| stock.id == pin.stock)).cloned().collect();
        Self { name: self.name.clone(), stock, parts, pinned, ..*self }
    }

    /// The stated goal, or else `Length` on a roll and `Sheets` on anything else. Of several materials, each has its own:
    /// see [`Job::goal_on`].
    pub fn goal(&self) -> Goal {
        let on_roll = !self.stock.is_empty() && self.stock.iter().all(Stock::is_roll);
        self.goal.unwrap_or(if on_roll { Goal::Length } else { Goal::Sheets })
    }

    /// The goal of the material that this stock is of.
    pub fn goal_on(&self, stock: &Stock) -> Goal {
        self.goal.unwrap_or(if stock.is_roll() { Goal::Length } else { Goal::Sheets })
    }

    /// The distances that hold on one stock. Whatever places, checks, cuts or prices parts asks here.
    pub(crate) fn spacing(&self, stock: &Stock) -> Spacing {
        // Parts that lay nearer than the kerf would be bitten by one another's cuts.
        let gap = stock.gap.unwrap_or(self.gap);
        Spacing {
            gap: self.kerf_on(stock).map_or(gap, |kerf| gap.max(kerf)),
            margin: stock.margin.unwrap_or(self.margin),
        }
    }

    /// The kerf at which parts on this stock may share a cut.
    pub(crate) fn kerf_on(&self, stock: &Stock) -> Option<f64> {
        self.common_line.filter(|_| !stock.guillotine)
    }

    /// No two parts on this stock lie nearer, even in a block. A bound may count on no more.
    pub(crate) fn least_distance(&self, stock: &Stock) -> f64 {
        stock.gap.unwrap_or(self.gap).min(self.kerf_on(stock).unwrap_or(f64::INFINITY))
    }

    /// The position of the first stock that is sawn.
    pub(crate) fn sawn_stock(&self) -> Option<usize> {
        self.stock.iter().position(|stock| stock.guillotine)
    }

    /// The distances that satisfy all of the job's stock at once.
    pub(crate) fn largest_spacing(&self) -> Spacing {
        self.stock.iter().map(|stock| self.spacing(stock)).fold(Spacing::default(), |most, own| Spacing {
            gap: most.gap.max(own.gap),
            margin: most.margin.max(own.margin),
        })
    }
}

/// The least distance between two parts, and from a part to the stock's edge and its holes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spacing {
    pub gap: f64,
    pub margin: f64,
}

/// A placement that every solution keeps. It counts towards its part's quantity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pin {
    pub stock: String,
    /// Pins with the same stock and number lie on the same sheet; different numbers mean different sheets.
    pub sheet: u32,
    pub placement: Placement,
}

impl Pin {
    pub fn new(stock: impl Into<String>, sheet: u32, placement: Placement) -> Self {
        Self { stock: stock.into(), sheet, placement }
    }
}
