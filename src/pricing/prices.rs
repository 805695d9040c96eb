//! A shop's rates.

use serde::{Deserialize, Serialize};

use super::extra::{Extra, validate_extras};
use super::money::{Decimal, FixedPoint, MOST_RATE, rate, stated, up_to, validate_currency};
use crate::model::document::{Version, count, optional_large_count};
use crate::model::validation::at_least;
use crate::model::{Error, MaterialKey, limits};

/// In g/cm³. Nothing is denser, so a figure in kg/m³ is caught.
const MOST_DENSITY: u32 = 25;
/// In millimetres, for the least hole, web and part.
const MOST_LEAST_SIZE: u32 = 10_000;
const MOST_MATERIALS: usize = 1000;
/// The default budget grows with the order, since a large one has much material to save and can bear a wait.
const WORK_PER_COPY: u64 = 400;
const USUAL_WORK: std::ops::RangeInclusive<u64> = 10_000..=400_000;
/// Hours of search.
const MOST_WORK: u64 = 10_000_000_000;

/// Which material is paid for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Charge {
    /// Whole sheets, or a roll as far as it is used.
    #[default]
    Sheets,
    /// The full width times the used length.
    Length,
    /// The box around the parts of each layout.
    Box,
}

/// Off the charges of a part that is ordered often enough.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a discount, as an object")]
#[non_exhaustive]
pub struct Discount {
    /// The least quantity of one part that earns it.
    #[serde(deserialize_with = "count")]
    pub from: u32,
    pub percent: Decimal,
}

impl Discount {
    pub fn new(from: u32, percent: Decimal) -> Self {
        Self { from, percent }
    }
}

/// Lists the rates once for both types, since serde cannot refuse unknown fields beside a flattened struct.
macro_rules! with_rates {
    ($($(#[$about:meta])* $name:ident: $kind:ty,)*) => {
        /// All that makes the price of a nest. A missing rate is 0.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, expecting = "prices, as an object")]
        #[non_exhaustive]
        pub struct Prices {
            #[serde(default)]
            version: Version,
            /// An ISO 4217 code, which sets the minor unit.
            pub currency: String,
            $($(#[$about])* #[serde(default, skip_serializing_if = "Option::is_none")] pub $name: Option<$kind>,)*
            /// In millimetres, for the weight of parts that state none.
            #[serde(default, deserialize_with = "stated", skip_serializing_if = "Option::is_none")]
            pub thickness: Option<f64>,
            /// Rates for single materials. If there are any, a job may name no other material.
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            pub materials: Vec<MaterialRates>,
            /// All of them are charged.
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            pub extras: Vec<Extra>,
        }

        /// What a catalogue or one of its materials says of the prices.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, expecting = "rates, as an object")]
        #[non_exhaustive]
        pub struct Rates {
            $($(#[$about])* #[serde(default, skip_serializing_if = "Option::is_none")] pub $name: Option<$kind>,)*
        }

        impl Prices {
            /// With every rate at 0.
            pub fn new(currency: impl Into<String>) -> Self {
                let (thickness, materials, extras) = Default::default();
                Self { version: Version, currency: currency.into(), $($name: None,)* thickness, materials, extras }
            }

            /// The currency and the rates alone.
            pub(super) fn general(&self) -> Self {
                Self { $($name: self.$name.to_owned(),)* ..Self::new(&self.currency) }
            }

            /// Each rate that is given takes the place of this one's.
            pub(super) fn with(self, rates: Rates) -> Self {
                Self { $($name: rates.$name.or(self.$name),)* ..self }
            }
        }
    };
}

with_rates! {
    /// Which material is paid for; whole sheets unless given.
    #[serde(deserialize_with = "stated")]
    charge: Charge,
    #[serde(deserialize_with = "stated")]
    material_per_m2: Decimal,
    /// For the weight of the material that is paid for. It needs `density` and a thickness.
    #[serde(deserialize_with = "stated")]
    material_per_kg: Decimal,
    /// In g/cm³, such as 7.85 for steel. With a thickness, it gives the parts' weights.
    #[serde(deserialize_with = "stated")]
    density: Decimal,
    /// For outlines, holes and slits.
    #[serde(deserialize_with = "stated")]
    cut_per_m: Decimal,
    /// For engraved lines and the edges of engraved areas.
    #[serde(deserialize_with = "stated")]
    engrave_per_m: Decimal,
    /// Each outline, hole and slit has one pierce.
    #[serde(deserialize_with = "stated")]
    per_pierce: Decimal,
    /// For the time of cutting, engraving and piercing. It needs `cut_speed`.
    #[serde(deserialize_with = "stated")]
    machine_per_hour: Decimal,
    /// In millimetres a minute.
    #[serde(deserialize_with = "stated")]
    cut_speed: Decimal,
    /// In millimetres a minute; absent means `cut_speed`.
    #[serde(deserialize_with = "stated")]
    engrave_speed: Decimal,
    /// For each pierce.
    #[serde(deserialize_with = "stated")]
    pierce_seconds: Decimal,
    /// For each copy.
    #[serde(deserialize_with = "stated")]
    per_part: Decimal,
    /// Once for the order. A material that has its own pays that instead.
    #[serde(deserialize_with = "stated")]
    setup: Decimal,
    /// The least price before tax, after discounts.
    #[serde(deserialize_with = "stated")]
    minimum: Decimal,
    /// Of these, a part gets the one with the highest `from` that its quantity reaches.
    #[serde(deserialize_with = "stated")]
    discounts: Vec<Discount>,
    /// Added last.
    #[serde(deserialize_with = "stated")]
    tax_percent: Decimal,
    /// In millimetres: a hole must hold a circle of this diameter.
    #[serde(deserialize_with = "stated")]
    least_hole: Decimal,
    /// In millimetres: the material between two cuts must be this wide.
    #[serde(deserialize_with = "stated")]
    least_web: Decimal,
    /// In millimetres: a part must be this wide in every direction.
    #[serde(deserialize_with = "stated")]
    least_part: Decimal,
    /// The search's budget, in counted steps. The default is 400 for each copy, from 10,000 to 400,000.
    #[serde(deserialize_with = "optional_large_count")]
    work: u64,
}

/// The rates of one material, each in place of the general one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a material with its rates, as an object")]
#[non_exhaustive]
pub struct MaterialRates {
    /// A catalogue's id for it, which parts may give in place of its name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Compared with the parts' `material`, without regard to case or spaces.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In millimetres. Absent means every thickness that has no entry of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
    #[serde(default)]
    pub rates: Rates,
}

impl MaterialRates {
    pub fn new(name: Option<String>, thickness: Option<f64>, rates: Rates) -> Self {
        Self { id: None, name, thickness, rates }
    }

    pub(super) fn key(&self) -> MaterialKey {
        MaterialKey::new(self.name.as_deref().or(self.id.as_deref()), self.thickness)
    }
}

impl Prices {
    /// The search's budget for so many copies of all parts together.
    pub(crate) fn work_for(&self, copies: u64) -> u64 {
        self.work.unwrap_or((WORK_PER_COPY * copies).clamp(*USUAL_WORK.start(), *USUAL_WORK.end()))
    }

    /// The same prices for parts of any fineness: without `least_hole`, `least_web` and `least_part`.
    pub fn without_least_sizes(mut self) -> Self {
        (self.least_hole, self.least_web, self.least_part) = (None, None, None);
        for MaterialRates { rates, .. } in &mut self.materials {
            (rates.least_hole, rates.least_web, rates.least_part) = (None, None, None);
        }
        self
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        validate_currency(&self.currency)?;
        self.validate_rates()?;
        validate_thickness(self.thickness)?;
        validate_extras(&self.extras)?;
        if self.materials.len() > MOST_MATERIALS {
            let cause = format!("{} materials are past the limit of {MOST_MATERIALS}.", self.materials.len());
            return Err(Error::new(cause, "List those that the job needs.").at("materials"));
        }
        let keys: Vec<_> = self.materials.iter().map(MaterialRates::key).collect();
        for (index, (entry, key)) in self.materials.iter().zip(&keys).enumerate() {
            // Entries with ids are told apart by those, as two colours of one acrylic are.
            let outcome = if key.is_unnamed() {
                Err(Error::new("it has neither a name nor a thickness.", "Say which material these rates are for."))
            } else if entry.id.is_none() && keys[..index].iter().any(|earlier| earlier.matches(key)) {
                Err(Error::new(format!("{key} is listed twice."), "Keep one of the two."))
            } else {
                validate_thickness(entry.thickness).and_then(|()| entry.rates.validate())
            };
            outcome.map_err(|error| error.within(&format!("materials[{index}]")))?;
        }
        Ok(())
    }

    /// Refuses a rate by weight or time that has nothing to go by, and would come to 0.
    pub(super) fn require_measures(&self) -> Result<(), Error> {
        if !rate(self.material_per_kg).is_zero() && (rate(self.density).is_zero() || self.thickness.is_none()) {
            let cause = "material_per_kg needs a density and a thickness.";
            return Err(Error::new(cause, "Give both, in g/cm³ and mm, or take the rate out."));
        }
        if !rate(self.machine_per_hour).is_zero() && self.cut_speed.is_none() {
            return Err(Error::new(
                "machine_per_hour needs cut_speed.",
                "Give it in mm a minute, or take the rate out.",
            ));
        }
        Ok(())
    }

    fn validate_rates(&self) -> Result<(), Error> {
        let rates = [
            ("material_per_m2", self.material_per_m2, MOST_RATE),
            ("cut_per_m", self.cut_per_m, MOST_RATE),
            ("engrave_per_m", self.engrave_per_m, MOST_RATE),
            ("per_pierce", self.per_pierce, MOST_RATE),
            ("per_part", self.per_part, MOST_RATE),
            ("setup", self.setup, MOST_RATE),
            ("minimum", self.minimum, MOST_RATE),
            ("tax_percent", self.tax_percent, 100),
            ("material_per_kg", self.material_per_kg, MOST_RATE),
            ("machine_per_hour", self.machine_per_hour, MOST_RATE),
            ("pierce_seconds", self.pierce_seconds, 3600),
            ("least_hole", self.least_hole, MOST_LEAST_SIZE),
            ("least_web", self.least_web, MOST_LEAST_SIZE),
            ("least_part", self.least_part, MOST_LEAST_SIZE),
        ];
        up_to(self.density.unwrap_or_default(), MOST_DENSITY)
            .map_err(|error| Error::new(error.cause, "Give it in g/cm³, such as 7.85 for steel.").at("density"))?;
        for (name, speed) in [("cut_speed", self.cut_speed), ("engrave_speed", self.engrave_speed)] {
            at_least(speed.map_or(1.0, Decimal::to_f64), 0.001, MOST_RATE.into(), name)?;
        }
        for (name, rate, most) in rates {
            up_to(rate.unwrap_or_default(), most).map_err(|error| error.at(name))?;
        }
        let discounts = self.discounts.as_deref().unwrap_or_default();
        for (index, Discount { from, percent }) in discounts.iter().enumerate() {
            up_to(*percent, 100).map_err(|error| error.at(format!("discounts[{index}].percent")))?;
            if discounts[..index].iter().any(|earlier| earlier.from == *from) {
                let error = Error::new(format!("there are two discounts from {from}."), "Keep one of the two.");
                return Err(error.at(format!("discounts[{index}].from")));
            }
        }
        match self.work.filter(|work| !(1..=MOST_WORK).contains(work)) {
            Some(work) => {
                let cause = format!("{work} is outside the limit of 1 to {MOST_WORK}.");
                Err(Error::new(cause, "Give a number in that range, or leave it out.").at("work"))
            }
            None => Ok(()),
        }
    }

    /// The percentage off a part of which there are `quantity`.
    pub(super) fn discount_for(&self, quantity: u64) -> FixedPoint {
        let reached = self.discounts.iter().flatten().filter(|discount| u64::from(discount.from) <= quantity);
        reached.max_by_key(|discount| discount.from).map_or(FixedPoint::ZERO, |discount| discount.percent.0)
    }
}

impl Rates {
    pub(super) fn validate(&self) -> Result<(), Error> {
        Prices::new("").with(self.clone()).validate_rates().map_err(|error| error.within("rates"))
    }
}

pub(super) fn validate_thickness(thickness: Option<f64>) -> Result<(), Error> {
    thickness.map_or(Ok(()), |size| at_least(size, limits::SMALLEST_SIZE, limits::LENGTH, "thickness"))
}
