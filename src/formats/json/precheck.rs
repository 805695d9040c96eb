//! A pass over a document that builds nothing. It finds what the typed reading would miss or meet too late: a name
//! that comes twice in an object, a misspelt field of a solution, and lists past a limit.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error as _, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::solution::misspelling;
use crate::model::limits;

/// A value, known by the field that holds it or holds its list.
pub struct Precheck<'a> {
    field: &'a str,
    is_in_solution: bool,
    /// Of all rings so far.
    points: &'a mut usize,
}

impl<'a> Precheck<'a> {
    pub fn of_document(name: &'a str, points: &'a mut usize) -> Self {
        Self { field: name, is_in_solution: name == "solution", points }
    }

    fn within<'b>(&'b mut self, field: &'b str) -> Precheck<'b> {
        Precheck { field, is_in_solution: self.is_in_solution || field == "solution", points: self.points }
    }
}

#[derive(Deserialize)]
#[serde(transparent)]
struct FieldName<'a>(#[serde(borrow)] Cow<'a, str>);

fn require<E: serde::de::Error>(count: usize, limit: usize, what: &str) -> Result<(), E> {
    limits::require(count, limit, what, "").map_err(|error| E::custom(error.cause.trim_end_matches('.')))
}

impl<'de> DeserializeSeed<'de> for Precheck<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Precheck<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<(), A::Error> {
        let mut names = BTreeSet::new();
        while let Some(FieldName(name)) = object.next_key()? {
            if names.contains(&name) {
                return Err(A::Error::custom(format!("duplicate field `{name}`")));
            }
            object.next_value_seed(self.within(&name))?;
            names.insert(name);
        }
        match self.is_in_solution.then(|| misspelling(self.field, &names)).flatten() {
            Some((found, meant)) => Err(A::Error::custom(format!("unknown field `{found}`, which is like `{meant}`"))),
            None => Ok(()),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<(), A::Error> {
        // After our own name come those of jagua-rs.
        let (limit, what) = match self.field {
            _ if self.is_in_solution => (usize::MAX, ""),
            "parts" | "items" => (limits::PART_KINDS, "kinds of part"),
            "stock" | "bins" => (limits::STOCK_KINDS, "kinds of stock"),
            "rotations" | "angles" | "allowed_orientations" => (limits::ROTATIONS, "rotations of a part"),
            "outline" | "outer" | "data" => (limits::RING_POINTS, "points in a ring"),
            _ => (usize::MAX, ""),
        };
        let field = match self.field {
            "holes" | "inner" => "outline",
            "outline" | "outer" | "data" => "point",
            other => other,
        };
        let is_ring = matches!(self.field, "outline" | "outer" | "data");
        // This spares converting the numbers. The "data" of jagua-rs may be a list of polygons as well.
        let is_opaque = matches!(self.field, "outline" | "outer" | "point" | "path");
        for count in 1.. {
            let entry = match is_opaque {
                true => list.next_element::<IgnoredAny>()?.map(drop),
                false => list.next_element_seed(self.within(field))?,
            };
            if entry.is_none() {
                break;
            }
            *self.points += usize::from(is_ring);
            require(count, limit, what)?;
            require(*self.points, limits::JOB_POINTS, "points")?;
        }
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_bool<E>(self, _: bool) -> Result<(), E> {
        Ok(())
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        Ok(())
    }

    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        Ok(())
    }

    fn visit_f64<E>(self, _: f64) -> Result<(), E> {
        Ok(())
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        Ok(())
    }
}
