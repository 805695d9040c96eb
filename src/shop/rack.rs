//! The material that a shop has in hand. Lengths are in millimetres.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::saw::Saw;
use crate::geometry::{Bounds, Point, Ring};
use crate::import::SheetSize;
use crate::model::document::count;
use crate::model::validation::{at_least, validate_stages, validate_stock};
use crate::model::{Error, Stock, StockShape, Zone, figure, limits};
use crate::pricing::{Material, Sheets};

/// Lengths that differ by less are equal. A change of units moves them by far less, and no tape shows as little.
const SAME_LENGTH_MM: f64 = 0.002;

/// What there is of one material.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a shelf of the rack, as an object")]
#[non_exhaustive]
pub struct Shelf {
    /// The id of a material in the catalogue.
    pub material: String,
    /// Of a size that is not listed here, there is any number.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<SheetCount>,
    /// What is left on the roll; absent means that it is not measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roll_length: Option<f64>,
    /// In place of the shop's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub least_offcut: Option<SheetSize>,
    /// Given if the shop cuts this material with a saw.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saw: Option<Saw>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub offcuts: Vec<Offcut>,
}

/// How many whole sheets there are of one of a material's sizes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a count of sheets, as an object")]
#[non_exhaustive]
pub struct SheetCount {
    pub length: f64,
    pub width: f64,
    #[serde(deserialize_with = "count")]
    pub count: u32,
}

/// One piece that is left of a sheet. Its length runs along that sheet's, and so along the grain.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "an offcut, as an object")]
#[non_exhaustive]
pub struct Offcut {
    /// To be written on the piece. Nestling gives R1, R2 and so on, and none of them twice.
    pub id: String,
    pub length: f64,
    pub width: f64,
    /// Any text, such as where it lies. At first it tells which job left it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Of a piece that is no rectangle. `length` and `width` are then those of the box around it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outline: Option<Ring>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holes: Vec<Ring>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub zones: Vec<Zone>,
}

pub(super) fn is_same_size(one: (f64, f64), other: (f64, f64)) -> bool {
    (one.0 - other.0).abs() < SAME_LENGTH_MM && (one.1 - other.1).abs() < SAME_LENGTH_MM
}

pub(super) fn size_text((length, width): (f64, f64)) -> String {
    format!("{} x {} mm", figure(length), figure(width))
}

pub(super) fn validate_least_offcut(size: SheetSize) -> Result<(), Error> {
    at_least(size.length, 1.0, limits::LENGTH, "least_offcut.length")?;
    at_least(size.width, 1.0, limits::LENGTH, "least_offcut.width")
}

/// The position of a size among a material's sheets.
pub(super) fn position_of(material: &Material, size: (f64, f64)) -> Option<usize> {
    material.sheets.iter().position(|&Sheets { length, width, .. }| is_same_size((length, width), size))
}

impl SheetCount {
    pub(super) fn size(&self) -> (f64, f64) {
        (self.length, self.width)
    }
}

impl Shelf {
    pub(super) fn of(material: &str) -> Self {
        Self { material: material.into(), ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == Self::of(&self.material)
    }

    /// Absent if the sheets of that size are not counted.
    pub fn count_of(&self, length: f64, width: f64) -> Option<u32> {
        self.sheets.iter().find(|sheets| is_same_size(sheets.size(), (length, width))).map(|sheets| sheets.count)
    }

    /// Gives the count that held before.
    pub(super) fn set_count(&mut self, (length, width): (f64, f64), count: Option<u32>) -> Option<u32> {
        let old = self.count_of(length, width);
        let position = self.sheets.iter().position(|sheets| is_same_size(sheets.size(), (length, width)));
        let replaced = position.map_or(self.sheets.len()..self.sheets.len(), |position| position..position + 1);
        self.sheets.splice(replaced, count.map(|count| SheetCount { length, width, count }));
        old
    }

    pub(super) fn validate(&self, material: &Material) -> Result<(), Error> {
        self.least_offcut.map_or(Ok(()), validate_least_offcut)?;
        validate_stages(self.saw.and_then(|saw| saw.stages)).map_err(|error| error.within("saw"))?;
        at_least(self.roll_length.unwrap_or(0.0), 0.0, limits::LENGTH, "roll_length")?;
        if self.roll_length.is_some() && material.roll.is_none() {
            return Err(Error::new("this material is not on a roll.", "Count its sheets instead.").at("roll_length"));
        }
        if !self.offcuts.is_empty() && material.roll.is_some() {
            let remedy = "List its pieces as a material of their own, with sheets.";
            return Err(Error::new("a material on a roll has no offcuts.", remedy).at("offcuts"));
        }
        for (index, sheets) in self.sheets.iter().enumerate() {
            let place = format!("sheets[{index}]");
            at_least(f64::from(sheets.count), 0.0, f64::from(limits::COPIES), &format!("{place}.count"))?;
            if position_of(material, sheets.size()).is_none() {
                let cause = format!("the material has no sheets of {}.", size_text(sheets.size()));
                return Err(Error::new(cause, "Add that size to it in the catalogue, or remove this count.").at(place));
            }
            if self.sheets[..index].iter().any(|earlier| is_same_size(earlier.size(), sheets.size())) {
                return Err(Error::new("this size is counted twice.", "Keep one of the two.").at(place));
            }
        }
        let mut offcuts = self.offcuts.iter().enumerate();
        offcuts.try_for_each(|(index, one)| one.validate().map_err(|error| error.within(&format!("offcuts[{index}]"))))
    }
}

impl Offcut {
    /// Without an id, which it gets when it is added to a shop.
    pub fn rectangle(length: f64, width: f64) -> Self {
        Self { length, width, ..Self::default() }
    }

    pub(super) fn size(&self) -> (f64, f64) {
        (self.length, self.width)
    }

    /// The sides of the corner that an L lacks.
    fn missing_corner(&self) -> Option<(f64, f64)> {
        let outline = self.outline.as_ref().filter(|outline| outline.0.len() == 6)?;
        let Bounds { min, max } = outline.bounds();
        let points = || outline.0.iter().map(|vertex| vertex.point);
        let inner = points().find(|at| min.x < at.x && at.x < max.x && min.y < at.y && at.y < max.y)?;
        let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)];
        let missing = corners.into_iter().find(|corner| points().all(|at| at != *corner))?;
        let sides = ((missing.x - inner.x).abs(), (missing.y - inner.y).abs());
        let area = self.length * self.width;
        ((area - sides.0 * sides.1 - outline.area()).abs() < 1e-6 * area).then_some(sides)
    }

    /// It has been paid for, so it costs nothing, and a nest fills it before it cuts into a new sheet.
    pub(super) fn stock(&self) -> Stock {
        let shape = match &self.outline {
            Some(outline) => StockShape::Outline { outline: outline.clone(), holes: self.holes.clone() },
            None => StockShape::Sheet { length: self.length, width: self.width },
        };
        Stock { zones: self.zones.clone(), quantity: Some(1), cost: Some(0.0), ..Stock::new(&self.id, shape) }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        for (field, text) in [("id", Some(&self.id)), ("note", self.note.as_ref())] {
            let characters = text.map_or(0, |text| text.chars().count());
            limits::require(characters, limits::ID_CHARACTERS, "characters", "Shorten it.")
                .map_err(|error| error.at(field))?;
        }
        if self.outline.is_none() && !self.holes.is_empty() {
            return Err(Error::new("holes need an outline.", "Give the outline, or remove them.").at("holes"));
        }
        validate_stock(&self.stock())?;
        match self.outline.as_ref().map(|outline| outline.bounds().size()) {
            Some(size) if !is_same_size((size.x, size.y), self.size()) => {
                let cause = format!("the box around the outline is {}.", size_text((size.x, size.y)));
                Err(Error::new(cause, "Give that as length and width, or remove the outline.").at("length"))
            }
            _ => Ok(()),
        }
    }
}

/// Its shape and size, in words.
impl fmt::Display for Offcut {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = size_text(self.size());
        match (self.missing_corner(), &self.outline) {
            (Some(corner), _) => write!(formatter, "an L of {size}, less a corner of {}", size_text(corner)),
            (None, Some(_)) => write!(formatter, "a shaped piece within {size}"),
            (None, None) => formatter.write_str(&size),
        }
    }
}
