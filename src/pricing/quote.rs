//! An itemised price, and what an order gets that has none.

use serde::{Deserialize, Serialize};

use super::Decimal;
use crate::model::Solution;
use crate::model::document::{Version, count, large_count};

/// The price of a nest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a quote, as an object")]
#[non_exhaustive]
pub struct Quote {
    pub(super) version: Version,
    /// The sum of the lines.
    pub total: Decimal,
    pub currency: String,
    /// Decimal places of the currency's minor unit.
    #[serde(deserialize_with = "count")]
    pub decimals: u32,
    pub lines: Vec<Line>,
    /// In millimetres.
    pub cut_length: f64,
    /// In millimetres.
    pub engrave_length: f64,
    #[serde(deserialize_with = "large_count")]
    pub pierces: u64,
    /// Copies of all parts together.
    #[serde(deserialize_with = "large_count")]
    pub parts: u64,
    /// Of the parts less their holes, in square millimetres.
    pub net_area: f64,
    /// Of the material that is paid for, in square millimetres.
    pub charged_area: f64,
    pub solution: Solution,
}

/// One item of a quote.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a line, as an object")]
#[non_exhaustive]
pub struct Line {
    pub kind: LineKind,
    /// In English.
    pub label: String,
    /// Square metres, metres or a count; for a discount or tax, the sum that it is a share of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<Decimal>,
    /// The price of one; for a discount or tax, the percentage; for the minimum, the minimum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rate: Option<Decimal>,
    /// Rounded to the currency's minor unit.
    pub amount: Decimal,
}

/// What a line charges for, in the order in which lines come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LineKind {
    Material,
    Cut,
    Engrave,
    Pierces,
    Parts,
    Setup,
    Discount,
    Minimum,
    Tax,
}

/// What an order with unplaced parts gets in place of a price.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct NoQuote {
    pub(crate) version: Version,
    pub unplaced: Vec<UnplacedPart>,
    /// The nest of the other parts.
    pub solution: Solution,
}

/// Copies that stand in the way of a price.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct UnplacedPart {
    /// Its id in the job.
    pub part: String,
    pub quantity: u32,
    pub kind: UnplacedKind,
    /// In English.
    pub reason: String,
    /// Of the box around it, in millimetres.
    pub length: f64,
    pub width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum UnplacedKind {
    /// It fits no stock.
    TooLarge,
    /// It would fit, but the stock has run out.
    NoRoom,
}

/// A price, or why there is none. In JSON, only the latter has `unplaced`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum QuoteOutcome {
    Priced(Quote),
    Unplaced(NoQuote),
}

impl QuoteOutcome {
    /// The quote, if every part is placed.
    pub fn priced(self) -> Option<Quote> {
        if let Self::Priced(quote) = self { Some(quote) } else { None }
    }
}
