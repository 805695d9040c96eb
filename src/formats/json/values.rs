//! How the small values of a job look in JSON.

use std::fmt;

use serde::de::{self, Deserializer, IgnoredAny, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use crate::geometry::{Point, Ring, Vertex};
use crate::model::document::Count;
use crate::model::{Goal, Quantity, Rotations, Units, quoted};

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Count(count) => serializer.serialize_u32(*count),
            Self::Unlimited => serializer.serialize_str("unlimited"),
        }
    }
}

impl<'de> Deserialize<'de> for Quantity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct CountOrWord;
        impl Visitor<'_> for CountOrWord {
            type Value = Quantity;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a count or \"unlimited\"")
            }
            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Quantity, E> {
                Count::new(number).map(|count| Quantity::Count(count.0))
            }
            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Quantity, E> {
                self.visit_f64(number as f64)
            }
            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Quantity, E> {
                self.visit_f64(number as f64)
            }
            fn visit_str<E: de::Error>(self, word: &str) -> Result<Quantity, E> {
                if word == "unlimited" {
                    Ok(Quantity::Unlimited)
                } else {
                    Err(E::invalid_value(Unexpected::Str(word), &self))
                }
            }
        }
        deserializer.deserialize_any(CountOrWord)
    }
}

impl Serialize for Rotations {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Listed(angles) => angles.serialize(serializer),
            Self::Free => serializer.serialize_str("free"),
        }
    }
}

impl<'de> Deserialize<'de> for Rotations {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ListOrWord;
        impl<'de> Visitor<'de> for ListOrWord {
            type Value = Rotations;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a list of angles or \"free\"")
            }
            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Rotations, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(list)).map(Rotations::Listed)
            }
            fn visit_str<E: de::Error>(self, word: &str) -> Result<Rotations, E> {
                if word == "free" { Ok(Rotations::Free) } else { Err(E::invalid_value(Unexpected::Str(word), &self)) }
            }
        }
        deserializer.deserialize_any(ListOrWord)
    }
}

pub fn is_default<Value: Default + PartialEq>(value: &Value) -> bool {
    *value == Value::default()
}

/// Reads a string that must be the name of one of `choices`.
pub fn one_of<'de, D: Deserializer<'de>, Choice: Copy>(
    deserializer: D,
    choices: &[Choice],
    name: fn(Choice) -> &'static str,
) -> Result<Choice, D::Error> {
    let word = String::deserialize(deserializer)?;
    choices.iter().copied().find(|choice| name(*choice) == word).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| name(*choice)).collect();
        de::Error::custom(format!("{} is not one of {}", quoted(&word), names.join(", ")))
    })
}

impl Serialize for Units {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.symbol())
    }
}

impl<'de> Deserialize<'de> for Units {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        one_of(deserializer, &Self::ALL, Self::symbol)
    }
}

impl Serialize for Goal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Goal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        one_of(deserializer, &Self::ALL, Self::name)
    }
}

impl Serialize for Vertex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let numbers = [self.point.x, self.point.y, self.bulge];
        numbers[..if self.bulge == 0.0 { 2 } else { 3 }].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Vertex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Numbers;
        impl<'de> Visitor<'de> for Numbers {
            type Value = Vertex;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a point: [x, y] or [x, y, bulge]")
            }
            fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vertex, A::Error> {
                let x = list.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
                let y = list.next_element()?.ok_or_else(|| de::Error::invalid_length(1, &self))?;
                let bulge: Option<f64> = list.next_element()?;
                if bulge.is_some() && list.next_element::<IgnoredAny>()?.is_some() {
                    return Err(de::Error::custom("too many numbers for a point: [x, y] or [x, y, bulge]"));
                }
                Ok(Vertex { point: Point::new(x, y), bulge: bulge.unwrap_or(0.0) })
            }
        }
        deserializer.deserialize_seq(Numbers)
    }
}

impl Serialize for Ring {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Ring {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self)
    }
}

/// Gives a model type serde's traits by way of its external twin, which has `From<&Model>` and `into_model`.
macro_rules! serde_through {
    ($model:ty, $external:ty) => {
        impl serde::Serialize for $model {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$external>::from(self).serialize(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $model {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$external>::deserialize(deserializer)?.into_model().map_err(serde::de::Error::custom)
            }
        }

        #[cfg(feature = "schemas")]
        impl schemars::JsonSchema for $model {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                <$external>::schema_name()
            }

            fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                <$external>::json_schema(generator)
            }
        }
    };
}
pub(super) use serde_through;
