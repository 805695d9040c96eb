//! A shop's rates.

use serde::{Deserialize, Deserializer, Serialize};

use super::money::{Decimal, FixedPoint, validate_currency};
use crate::model::Error;
use crate::model::document::{Version, count, optional_large_count};

/// With this, no product of a rate and a measure can overflow.
const MOST_RATE: u32 = 1_000_000_000;
/// The default budget grows with the order, since a large one has much material to save and can bear a wait.
const WORK_PER_COPY: u64 = 200;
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
                Self { version: Version, currency: currency.into(), $($name: None,)* }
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
    /// For outlines, holes and slits.
    #[serde(deserialize_with = "stated")]
    cut_per_m: Decimal,
    /// For engraved lines and the edges of engraved areas.
    #[serde(deserialize_with = "stated")]
    engrave_per_m: Decimal,
    /// Each outline, hole and slit has one pierce.
    #[serde(deserialize_with = "stated")]
    per_pierce: Decimal,
    /// For each copy.
    #[serde(deserialize_with = "stated")]
    per_part: Decimal,
    /// Once for the order.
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
    /// The search's budget, in counted steps. The default is 200 for each copy, from 10,000 to 400,000.
    #[serde(deserialize_with = "optional_large_count")]
    work: u64,
}

/// Refuses null, which is what JavaScript makes of NaN, and must not pass for a rate of 0.
fn stated<'de, D: Deserializer<'de>, Rate: Deserialize<'de>>(deserializer: D) -> Result<Option<Rate>, D::Error> {
    Rate::deserialize(deserializer).map(Some)
}

impl Prices {
    /// The search's budget for so many copies of all parts together.
    pub(crate) fn work_for(&self, copies: u64) -> u64 {
        self.work.unwrap_or((WORK_PER_COPY * copies).clamp(*USUAL_WORK.start(), *USUAL_WORK.end()))
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        validate_currency(&self.currency)?;
        let rates = [
            ("material_per_m2", self.material_per_m2, MOST_RATE),
            ("cut_per_m", self.cut_per_m, MOST_RATE),
            ("engrave_per_m", self.engrave_per_m, MOST_RATE),
            ("per_pierce", self.per_pierce, MOST_RATE),
            ("per_part", self.per_part, MOST_RATE),
            ("setup", self.setup, MOST_RATE),
            ("minimum", self.minimum, MOST_RATE),
            ("tax_percent", self.tax_percent, 100),
        ];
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

fn up_to(number: Decimal, most: u32) -> Result<(), Error> {
    if (FixedPoint::ZERO..=most.into()).contains(&number.0) {
        return Ok(());
    }
    Err(Error::new(format!("{number} is outside the limit of 0 to {most}."), "Give a number in that range."))
}
