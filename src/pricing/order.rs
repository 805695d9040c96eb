//! What a customer orders, and the shop's verdict on it.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Quote;
use crate::model::document::{Version, counts};
use crate::model::{DrawingUnit, Error, Job, Role, quoted};

const MOST_FILES: usize = 1000;
/// Of one file.
const MOST_ROLES: usize = 1000;

/// A customer's choices. The files go with it as they are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "an order, as an object")]
#[non_exhaustive]
pub struct Order {
    version: Version,
    /// The id of one of the catalogue's.
    pub material: String,
    pub files: Vec<OrderFile>,
    /// The quote that the customer saw, with its nest. Only verifying needs it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schemas", schemars(extend("tsType" = "Quote")))]
    pub quote: Option<Quote>,
}

/// How one file is to be read, and how many of its parts are wanted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a file, as an object")]
#[non_exhaustive]
pub struct OrderFile {
    /// Unique in the order.
    pub name: String,
    /// What one unit of the file is, whatever the file says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units: Option<DrawingUnit>,
    /// Roles by the name of a layer, or by a colour as `#rrggbb`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub layers: BTreeMap<String, Role>,
    /// By the part's id in this file; 0 leaves it out. One that is not listed is cut as often as it is drawn.
    #[serde(default, deserialize_with = "counts", skip_serializing_if = "BTreeMap::is_empty")]
    pub quantities: BTreeMap<String, u32>,
}

impl Order {
    /// Of these files as they are drawn.
    pub fn new(material: impl Into<String>, files: Vec<OrderFile>) -> Self {
        Self { version: Version, material: material.into(), files, quote: None }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        if self.files.is_empty() {
            return Err(Error::new("the list of files is empty.", "Add a drawing.").at("files"));
        }
        if self.files.len() > MOST_FILES {
            let cause = format!("{} files are past the limit of {MOST_FILES}.", self.files.len());
            return Err(Error::new(cause, "Split the order.").at("files"));
        }
        for (index, file) in self.files.iter().enumerate() {
            if self.files[..index].iter().any(|earlier| earlier.name == file.name) {
                let error = Error::new(format!("two files are called {}.", quoted(&file.name)), "Rename one of them.");
                return Err(error.at(format!("files[{index}].name")));
            }
            if file.layers.len() > MOST_ROLES {
                let cause = format!("{} roles are past the limit of {MOST_ROLES}.", file.layers.len());
                return Err(Error::new(cause, "List only those that change.").at(format!("files[{index}].layers")));
            }
        }
        Ok(())
    }
}

impl OrderFile {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), units: None, layers: BTreeMap::new(), quantities: BTreeMap::new() }
    }
}

/// Whether a submitted order may be taken at its price.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Verdict {
    /// True if there are no faults.
    pub valid: bool,
    pub faults: Vec<OrderFault>,
    /// The shop's own price for the submitted nest. Absent if the nest is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quote: Option<Quote>,
    /// What was ordered, in millimetres: this is what to cut. Absent if the files are at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub job: Option<Job>,
    /// What was guessed or left out in reading the files.
    pub notices: Vec<String>,
}

/// One reason to refuse an order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct OrderFault {
    pub kind: OrderFaultKind,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum OrderFaultKind {
    /// The order cannot be read, or has no quote.
    Malformed,
    /// The catalogue lacks its material.
    Material,
    /// A file is missing, given twice, not in the order, or unreadable.
    File,
    /// Of a part that the file lacks, past the limit, or not the number in the nest.
    Quantity,
    /// The nest breaks a rule.
    Nest,
    /// The nest leaves parts out.
    Unplaced,
    /// The quote differs from the shop's own.
    Price,
}

impl OrderFault {
    pub(crate) fn new(kind: OrderFaultKind, message: impl ToString) -> Self {
        Self { kind, message: message.to_string() }
    }
}

impl fmt::Display for OrderFault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
