//! How a job looks in JSON. Writing states every default that does not depend on other fields.

use std::collections::BTreeMap;
use std::convert::Infallible;

use serde::{Deserialize, Serialize};

use super::values::{is_default, serde_through};
use crate::geometry::Ring;
use crate::model::document::{Count, Version, count, whole_number};
use crate::model::{
    CutDirection, Goal, Island, Job, Match, Original, Part, Pattern, Pin, Placement, Quantity, Rotations, Stock,
    StockShape, Units, Zone,
};

serde_through!(Job, ExternalJob);
serde_through!(Stock, ExternalStock);
serde_through!(Zone, ExternalZone);
serde_through!(Part, ExternalPart);
serde_through!(Island, ExternalIsland);
serde_through!(Pin, ExternalPin);

/// Parts, and the stock to nest them on.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Job"))]
#[serde(deny_unknown_fields, expecting = "a job")]
struct ExternalJob {
    version: Version,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// Of every length in the job and in its solution.
    #[serde(default)]
    units: Units,
    /// The default is `length` on a roll, and otherwise `sheets`.
    #[serde(skip_serializing_if = "Option::is_none")]
    goal: Option<Goal>,
    /// The least distance between parts.
    #[serde(default)]
    #[cfg_attr(feature = "schemas", schemars(range(min = 0)))]
    gap: f64,
    /// The least distance from a part to an edge or a hole of the stock.
    #[serde(default)]
    #[cfg_attr(feature = "schemas", schemars(range(min = 0)))]
    margin: f64,
    #[serde(default)]
    stock: Vec<Stock>,
    #[serde(default)]
    parts: Vec<Part>,
    /// Placements that every solution keeps.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pinned: Vec<Pin>,
    /// Whether parts of a higher `priority` lie on the earliest layouts even at a higher cost.
    #[serde(default, skip_serializing_if = "is_default")]
    priority_first: bool,
    /// Two parts may lie exactly this far apart along 10 mm or more of edge, which is then cut once.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(extend("exclusiveMinimum" = 0)))]
    common_line: Option<f64>,
}

impl From<&Job> for ExternalJob {
    fn from(job: &Job) -> Self {
        let Job { name, units, goal, gap, margin, stock, parts, pinned, priority_first, common_line } = job.clone();
        Self { version: Version, name, units, goal, gap, margin, stock, parts, pinned, priority_first, common_line }
    }
}

impl ExternalJob {
    fn into_model(self) -> Result<Job, Infallible> {
        let Self {
            version: Version,
            name,
            units,
            goal,
            gap,
            margin,
            stock,
            parts,
            pinned,
            priority_first,
            common_line,
        } = self;
        Ok(Job { name, units, goal, gap, margin, stock, parts, pinned, priority_first, common_line })
    }
}

/// A roll (`width` alone), a sheet (`length` and `width`), or an offcut or hide (`outline`).
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Stock"))]
#[cfg_attr(feature = "schemas", schemars(transform = super::schemas::width_or_outline))]
#[serde(deny_unknown_fields, expecting = "a stock, as an object")]
struct ExternalStock {
    id: String,
    /// It takes only parts of the same `material` and `thickness`.
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(extend("exclusiveMinimum" = 0)))]
    thickness: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(extend("exclusiveMinimum" = 0)))]
    length: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(extend("exclusiveMinimum" = 0)))]
    width: Option<f64>,
    /// How many are in hand. The default is no limit for the goal `sheets`, and otherwise 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    quantity: Option<Count>,
    /// The price of one. The default is its area.
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<f64>,
    /// Takes the place of the job's on this stock.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(range(min = 0)))]
    gap: Option<f64>,
    /// Takes the place of the job's on this stock.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(range(min = 0)))]
    margin: Option<f64>,
    /// Whether cuts from edge to edge, each as wide as the gap, must part the boxes of all parts.
    #[serde(default, skip_serializing_if = "is_default")]
    guillotine: bool,
    /// With `guillotine`: the most stages of parallel cuts. The default is any number, or 3 with a `first_cut`.
    #[serde(skip_serializing_if = "Option::is_none")]
    stages: Option<Count>,
    /// With `guillotine`: the way that the first stage runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    first_cut: Option<CutDirection>,
    /// The fabric's stripes or plaid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern: Option<Pattern>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outline: Option<Ring>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<Ring>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    zones: Vec<Zone>,
}

impl From<&Stock> for ExternalStock {
    fn from(stock: &Stock) -> Self {
        let Stock { id, shape, zones, quantity, cost, material, thickness, gap, margin, guillotine, pattern, .. } =
            stock.clone();
        let (length, width, outline, holes) = match shape {
            StockShape::Roll { width } => (None, Some(width), None, Vec::new()),
            StockShape::Sheet { length, width } => (Some(length), Some(width), None, Vec::new()),
            StockShape::Outline { outline, holes } => (None, None, Some(outline), holes),
        };
        Self {
            id,
            material,
            thickness,
            length,
            width,
            quantity: quantity.map(Count),
            cost,
            gap,
            margin,
            guillotine,
            stages: stock.stages.map(Count),
            first_cut: stock.first_cut,
            pattern,
            outline,
            holes,
            zones,
        }
    }
}

impl ExternalStock {
    fn into_model(self) -> Result<Stock, &'static str> {
        let shape = match (self.length, self.width, self.outline) {
            (None, None, Some(outline)) => StockShape::Outline { outline, holes: self.holes },
            (_, _, Some(_)) => return Err("a stock has either an `outline`, or a `width` and `length`, not both"),
            (_, None, None) => return Err("missing field `width` or `outline`"),
            _ if !self.holes.is_empty() => return Err("`holes` need an `outline` in place of `width` and `length`"),
            (Some(length), Some(width), None) => StockShape::Sheet { length, width },
            (None, Some(width), None) => StockShape::Roll { width },
        };
        let quantity = self.quantity.map(|count| count.0);
        let Self { id, zones, cost, material, thickness, gap, margin, guillotine, pattern, .. } = self;
        Ok(Stock {
            zones,
            quantity,
            cost,
            material,
            thickness,
            gap,
            margin,
            guillotine,
            stages: self.stages.map(|count| count.0),
            first_cut: self.first_cut,
            pattern,
            ..Stock::new(id, shape)
        })
    }
}

/// A patch of lesser material. Higher grades are better.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Zone"))]
#[serde(deny_unknown_fields, expecting = "a zone, as an object")]
struct ExternalZone {
    grade: f64,
    outline: Ring,
}

impl From<&Zone> for ExternalZone {
    fn from(zone: &Zone) -> Self {
        Self { grade: zone.grade, outline: zone.outline.clone() }
    }
}

impl ExternalZone {
    fn into_model(self) -> Result<Zone, Infallible> {
        Ok(Zone::new(self.outline, self.grade))
    }
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Part"))]
#[cfg_attr(feature = "schemas", schemars(transform = super::schemas::quantity_or_extra))]
#[serde(deny_unknown_fields, expecting = "a part, as an object")]
struct ExternalPart {
    id: String,
    /// A label for people, which need not be unique. The default is the id.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(default = "one_copy")]
    quantity: Quantity,
    #[serde(default = "no_turning")]
    rotations: Rotations,
    /// It may lie up to so many degrees to either side of each of its rotations.
    #[serde(default, skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "schemas", schemars(range(min = 0, max = 45)))]
    tilt: f64,
    /// Whether it may be turned over.
    #[serde(default)]
    mirror: bool,
    /// What one copy is worth to the goal `value`. The default is its area less holes.
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    /// The lowest grade of zone that it may lie on. Without it, it avoids all zones.
    #[serde(skip_serializing_if = "Option::is_none")]
    min_grade: Option<f64>,
    /// It lies only on stock of the same name, compared without regard to case or spaces.
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<String>,
    /// It lies only on stock as thick, within 0.01 mm.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(extend("exclusiveMinimum" = 0)))]
    thickness: Option<f64>,
    /// Higher ones are never left out for lower ones, and at equal cost lie on the earliest layouts. The default is 0.
    #[serde(default, deserialize_with = "whole_number", skip_serializing_if = "is_default")]
    priority: i32,
    /// Further copies, which are placed only in waste. With any, `quantity` may be 0.
    #[serde(default, deserialize_with = "count", skip_serializing_if = "is_default")]
    extra: u32,
    /// All copies of all parts of one group lie on one sheet.
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<String>,
    /// A point that must lie on the repeat of the stock's `pattern`.
    #[serde(rename = "match", skip_serializing_if = "Option::is_none")]
    matching: Option<Match>,
    /// Texts by key, such as `customer`, `order` and `due`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    tags: BTreeMap<String, String>,
    outline: Ring,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<Ring>,
    /// Separate pieces that move with the outline as one part, such as the dot of an i.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    islands: Vec<Island>,
    #[serde(default, skip_serializing_if = "Original::is_empty")]
    drawing: Original,
}

fn one_copy() -> Quantity {
    Quantity::Count(1)
}

fn no_turning() -> Rotations {
    Rotations::Listed(vec![0.0])
}

impl From<&Part> for ExternalPart {
    fn from(part: &Part) -> Self {
        let Part {
            id,
            name,
            outline,
            holes,
            islands,
            quantity,
            rotations,
            tilt,
            mirror,
            value,
            min_grade,
            material,
            thickness,
            priority,
            extra,
            group,
            matching,
            tags,
            drawing,
        } = part.clone();
        Self {
            id,
            name,
            quantity,
            rotations,
            tilt,
            mirror,
            value,
            min_grade,
            material,
            thickness,
            priority,
            extra,
            group,
            matching,
            tags,
            outline,
            holes,
            islands,
            drawing,
        }
    }
}

impl ExternalPart {
    fn into_model(self) -> Result<Part, Infallible> {
        let Self {
            id,
            name,
            quantity,
            rotations,
            tilt,
            mirror,
            value,
            min_grade,
            material,
            thickness,
            priority,
            extra,
            group,
            matching,
            tags,
            outline,
            holes,
            islands,
            drawing,
        } = self;
        Ok(Part {
            id,
            name,
            outline,
            holes,
            islands,
            quantity,
            rotations,
            tilt,
            mirror,
            value,
            min_grade,
            material,
            thickness,
            priority,
            extra,
            group,
            matching,
            tags,
            drawing,
        })
    }
}

/// A piece of a part. It may lie in one of the part's holes, but overlaps none of its material.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Island"))]
#[serde(deny_unknown_fields, expecting = "an island, as an object")]
struct ExternalIsland {
    outline: Ring,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    holes: Vec<Ring>,
}

impl From<&Island> for ExternalIsland {
    fn from(island: &Island) -> Self {
        Self { outline: island.outline.clone(), holes: island.holes.clone() }
    }
}

impl ExternalIsland {
    fn into_model(self) -> Result<Island, Infallible> {
        Ok(Island::new(self.outline, self.holes))
    }
}

/// Pins with the same `stock` and `sheet` lie on the same sheet.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(rename = "Pin"))]
#[serde(deny_unknown_fields, expecting = "a pin, as an object")]
struct ExternalPin {
    stock: String,
    #[serde(default)]
    sheet: Count,
    part: String,
    x: f64,
    y: f64,
    #[serde(default)]
    rotation: f64,
    #[serde(default)]
    mirrored: bool,
}

impl From<&Pin> for ExternalPin {
    fn from(pin: &Pin) -> Self {
        let Placement { part, x, y, rotation, mirrored } = pin.placement.clone();
        Self { stock: pin.stock.clone(), sheet: Count(pin.sheet), part, x, y, rotation, mirrored }
    }
}

impl ExternalPin {
    fn into_model(self) -> Result<Pin, Infallible> {
        Ok(Pin::new(self.stock, self.sheet.0, Placement::new(self.part, self.x, self.y, self.rotation, self.mirrored)))
    }
}
