//! Finds the line of a field that validation refused after the JSON was parsed.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::model::Error;

/// Puts the line before a place that starts with a path, such as `parts[3].outline`.
pub fn with_line(error: Error, text: &str) -> Error {
    let Some(place) = error.place.clone() else { return error };
    let path = place.split(',').next().unwrap_or_default();
    let steps: Vec<&str> = path.split(['.', '[', ']']).filter(|step| !step.is_empty()).collect();
    match PathFinder(&steps).deserialize(&mut serde_json::Deserializer::from_str(text)) {
        Err(arrival) if arrival.line() > 0 => error.at(format!("line {}, {place}", arrival.line())),
        _ => error,
    }
}

/// Follows the steps and fails on arrival, since serde_json tells its position only in an error.
struct PathFinder<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for PathFinder<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.0.is_empty() {
            // No validated field is a boolean, so this fails at the value's first character.
            return deserializer.deserialize_bool(self);
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for PathFinder<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        for _ in 0..self.0[0].parse::<usize>().map_err(de::Error::custom)? {
            list.next_element::<IgnoredAny>()?;
        }
        list.next_element_seed(PathFinder(&self.0[1..])).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        while let Some(key) = object.next_key::<String>()? {
            if key == self.0[0] {
                return object.next_value_seed(PathFinder(&self.0[1..]));
            }
            object.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}
