//! What a shop offers: materials, their stock and their rates.

use serde::{Deserialize, Serialize};

use super::extra::validate_extras;
use super::money::validate_currency;
use super::prices::validate_thickness;
use super::{Extra, MaterialRates, Prices, Rates};
use crate::model::document::{Version, count, optional_count};
use crate::model::validation::at_least;
use crate::model::{Error, Part, Rotations, Stock, StockShape, figure, is_same_angle, limits, quoted};

/// A shop's materials and rates. Lengths are in millimetres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a catalogue, as an object")]
#[non_exhaustive]
pub struct Catalogue {
    version: Version,
    /// An ISO 4217 code.
    pub currency: String,
    /// For every material.
    #[serde(default)]
    pub rates: Rates,
    /// Copies in one order.
    #[serde(default = "usual_most_parts", deserialize_with = "count")]
    pub most_parts: u32,
    pub materials: Vec<Material>,
    /// Whether an order may choose a material for each part.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mixed_materials: bool,
    /// What an order may add.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub extras: Vec<Extra>,
}

fn usual_most_parts() -> u32 {
    10_000
}

/// One material in one thickness, on `sheets` or on a `roll`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a material, as an object")]
#[non_exhaustive]
pub struct Material {
    /// What an order names.
    pub id: String,
    /// Materials of one name differ in thickness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Sheets>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roll: Option<Roll>,
    /// The least distance between two parts.
    #[serde(default)]
    pub gap: f64,
    /// The least distance from a part to the edge.
    #[serde(default)]
    pub margin: f64,
    #[serde(default)]
    pub grain: Grain,
    /// Whether parts without engraving may be turned over.
    #[serde(default)]
    pub mirror: bool,
    /// Each takes the place of the catalogue's.
    #[serde(default)]
    pub rates: Rates,
}

/// Sheets of one size.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a size of sheet, as an object")]
#[non_exhaustive]
pub struct Sheets {
    pub length: f64,
    pub width: f64,
    /// How many one order may use; absent means any number.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub quantity: Option<u32>,
}

/// Material of one width and any length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a roll, as an object")]
#[non_exhaustive]
pub struct Roll {
    pub width: f64,
}

/// How a material lets parts turn. Its grain runs along its length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Grain {
    /// As their files allow.
    #[default]
    None,
    /// By half turns.
    TwoWay,
    /// Not at all.
    OneWay,
}

impl Catalogue {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        validate_currency(&self.currency)?;
        self.rates.validate()?;
        at_least(f64::from(self.most_parts), 1.0, f64::from(limits::COPIES), "most_parts")?;
        if self.materials.is_empty() {
            return Err(Error::new("the list of materials is empty.", "Add a material.").at("materials"));
        }
        for (index, material) in self.materials.iter().enumerate() {
            let outcome = if material.id.trim().is_empty() {
                Err(Error::new("the id is empty.", "Give a short name, such as \"ply-3\".").at("id"))
            } else if self.materials[..index].iter().any(|earlier| earlier.id == material.id) {
                let cause = format!("the id {} is a duplicate.", quoted(&material.id));
                Err(Error::new(cause, "Give each material and thickness its own.").at("id"))
            } else {
                material.validate().and_then(|()| self.prices(material).require_measures())
            };
            outcome.map_err(|error| error.within(&format!("materials[{index}]")))?;
        }
        validate_extras(&self.extras)?;
        for (index, extra) in self.extras.iter().enumerate() {
            for id in &extra.materials {
                self.material(id).map_err(|error| error.at(format!("extras[{index}].materials")))?;
            }
        }
        Ok(())
    }

    pub(crate) fn material(&self, id: &str) -> Result<&Material, Error> {
        self.materials.iter().find(|material| material.id == id).ok_or_else(|| {
            let ids: Vec<_> = self.materials.iter().take(20).map(|material| quoted(&material.id)).collect();
            let cause = format!("the catalogue has no material {}.", quoted(id));
            Error::new(cause, format!("Choose one such as {}.", ids.join(", "))).at("material")
        })
    }

    /// The catalogue's rates, with the material's own in their place.
    pub fn prices(&self, material: &Material) -> Prices {
        let mut prices = Prices::new(&self.currency).with(self.rates.clone()).with(material.rates.clone());
        prices.thickness = material.thickness;
        prices
    }

    /// The prices of all its materials, for a job whose parts name them, with the extras that have these ids.
    pub fn price_list(&self, extras: &[String]) -> Result<Prices, Error> {
        let mut prices = self.rates_by_material();
        prices.extras = self.extras_named(extras)?;
        Ok(prices)
    }

    pub(crate) fn rates_by_material(&self) -> Prices {
        let mut prices = Prices::new(&self.currency).with(self.rates.clone());
        for Material { id, name, thickness, rates, .. } in &self.materials {
            let (id, name, rates) = (Some(id.clone()), name.clone(), rates.clone());
            prices.materials.push(MaterialRates { id, name, thickness: *thickness, rates });
        }
        prices
    }

    /// In the catalogue's order, so that the order of the ids changes no quote.
    fn extras_named(&self, ids: &[String]) -> Result<Vec<Extra>, Error> {
        if let Some(id) = ids.iter().find(|id| self.extras.iter().all(|extra| extra.id != **id)) {
            let offered: Vec<_> = self.extras.iter().map(|extra| quoted(&extra.id)).collect();
            let remedy = if offered.is_empty() {
                "Leave it out.".into()
            } else {
                format!("Choose from {}.", offered.join(", "))
            };
            return Err(Error::new(format!("the catalogue has no extra {}.", quoted(id)), remedy).at("extras"));
        }
        Ok(self.extras.iter().filter(|extra| ids.contains(&extra.id)).cloned().collect())
    }
}

impl Material {
    fn validate(&self) -> Result<(), Error> {
        if self.sheets.is_empty() == self.roll.is_none() {
            return Err(Error::new("a material needs either sheets or a roll.", "Give one of the two."));
        }
        at_least(self.gap, 0.0, limits::LENGTH, "gap")?;
        at_least(self.margin, 0.0, limits::LENGTH, "margin")?;
        validate_thickness(self.thickness)?;
        let side = |size: f64, place: &str| {
            at_least(size, limits::SMALLEST_SIZE, limits::LENGTH, place)?;
            let cause = || format!("the margin of {} mm leaves nothing of {} mm.", figure(self.margin), figure(size));
            if size > 2.0 * self.margin { Ok(()) } else { Err(Error::new(cause(), "Give both in mm.").at(place)) }
        };
        self.roll.map_or(Ok(()), |roll| side(roll.width, "roll.width"))?;
        for (index, sheets) in self.sheets.iter().enumerate() {
            let place = |field: &str| format!("sheets[{index}]{field}");
            side(sheets.length, &place(".length"))?;
            side(sheets.width, &place(".width"))?;
            at_least(f64::from(sheets.quantity.unwrap_or(1)), 1.0, f64::from(limits::COPIES), &place(".quantity"))?;
            if self.sheets[..index].iter().any(|earlier| earlier.id() == sheets.id()) {
                return Err(Error::new("this size is listed twice.", "Keep one of the two.").at(place("")));
            }
        }
        self.rates.validate()
    }

    /// Its sheets or its roll.
    pub(super) fn stock(&self) -> impl Iterator<Item = Stock> {
        let roll = self.roll.map(|Roll { width }| Stock::new("roll", StockShape::Roll { width }));
        let sheets = self.sheets.iter().map(|sheets @ &Sheets { length, width, quantity }| Stock {
            quantity,
            ..Stock::new(sheets.id(), StockShape::Sheet { length, width })
        });
        sheets.chain(roll)
    }

    /// A customer's part under this material's rules. Its file cannot ask for another material, or for free copies.
    pub(super) fn adopt(&self, part: Part) -> Part {
        Part {
            rotations: self.grain.narrow(part.rotations),
            tilt: if matches!(self.grain, Grain::None) { part.tilt } else { 0.0 },
            // Engraving would end up on the back.
            mirror: self.mirror && part.drawing.marks.iter().all(|mark| mark.cut) && part.drawing.texts.is_empty(),
            value: None,
            min_grade: None,
            material: None,
            thickness: None,
            extra: 0,
            ..part
        }
    }
}

impl Sheets {
    fn id(&self) -> String {
        format!("{}x{}", self.length, self.width)
    }
}

impl Grain {
    /// A part lies along the grain as it is drawn, or else at the first of its angles, as a garment's piece does.
    pub(crate) fn narrow(self, rotations: Rotations) -> Rotations {
        let turns: &[f64] = match self {
            Self::None => return rotations,
            Self::TwoWay => &[0.0, 180.0],
            Self::OneWay => &[0.0],
        };
        let Rotations::Listed(mut angles) = rotations else { return Rotations::Listed(turns.to_vec()) };
        let along = angles.iter().find(|angle| is_same_angle(**angle, 0.0)).or(angles.first()).map_or(0.0, |one| *one);
        angles.retain(|angle| turns.iter().any(|turn| is_same_angle(*angle, along + turn)));
        Rotations::Listed(angles)
    }
}
