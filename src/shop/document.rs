//! The shop file.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::rack::{Offcut, Shelf, validate_least_offcut};
use crate::formats::export::Preset;
use crate::formats::gcode::Machine;
use crate::import::SheetSize;
use crate::model::document::{Version, count};
use crate::model::{Error, MaterialKey, limits, quoted};
use crate::pricing::{Catalogue, Material, Prices};

/// Half of the kinds of stock that a job may have, so that a job can be given the whole rack.
pub(super) const MOST_OFFCUTS: usize = limits::STOCK_KINDS / 2;
const MOST_MATERIALS: usize = 1_000;

/// A shop's materials, prices and rack. Lengths are in millimetres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a shop, as an object")]
#[non_exhaustive]
pub struct Shop {
    format: ShopFormat,
    version: Version,
    /// What the shop offers, as the widget takes it, except that the list of materials may be empty.
    pub catalogue: Catalogue,
    /// A piece that does not hold this rectangle, either way round, is scrap.
    #[serde(default = "usual_least_offcut")]
    pub least_offcut: SheetSize,
    /// At most one shelf for each material.
    #[serde(default)]
    pub rack: Vec<Shelf>,
    /// The nests that were marked as cut, the latest last.
    #[serde(default)]
    pub cuts: Vec<CutRecord>,
    /// For export. One that has the name of a built-in preset takes its place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub presets: Vec<Preset>,
    /// Each with a name of its own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub machines: Vec<Machine>,
    /// The highest number that an offcut has had.
    #[serde(default, deserialize_with = "count")]
    pub(super) last_offcut: u32,
    /// The highest number that a cut has had.
    #[serde(default, deserialize_with = "count")]
    pub(super) last_cut: u32,
}

/// Tells a shop file from a job.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema), schemars(inline))]
enum ShopFormat {
    #[serde(rename = "nestling-shop")]
    Shop,
}

fn usual_least_offcut() -> SheetSize {
    SheetSize::new(200.0, 100.0)
}

/// What marking one nest as cut has changed, so that just that can be undone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a cut, as an object")]
#[non_exhaustive]
pub struct CutRecord {
    #[serde(deserialize_with = "count")]
    pub number: u32,
    /// Of the job.
    pub name: String,
    /// In seconds since 1970.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    /// A digest of the layouts, by which the nest is known again.
    pub nest: String,
    /// The ids of the offcuts that it left.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub added: Vec<String>,
    /// The counted sheets, the measured roll and the offcuts that it used up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub taken: Vec<Shelf>,
}

impl CutRecord {
    pub(super) fn title(&self) -> String {
        format!("cut {} ({})", self.number, quoted(&self.name))
    }

    pub(super) fn taken_offcuts(&self) -> impl Iterator<Item = (&Shelf, &Offcut)> {
        offcuts_on(&self.taken)
    }
}

fn offcuts_on(shelves: &[Shelf]) -> impl Iterator<Item = (&Shelf, &Offcut)> {
    shelves.iter().flat_map(|shelf| shelf.offcuts.iter().map(move |offcut| (shelf, offcut)))
}

/// What parts and stock of this material are called in a job.
pub(super) fn key_of(material: &Material) -> MaterialKey {
    let name = material.name.as_deref().filter(|name| !name.trim().is_empty());
    MaterialKey::new(name.or(Some(&material.id)), material.thickness)
}

/// The number of an id such as R12.
pub(super) fn number_of(id: &str) -> Option<u32> {
    id.strip_prefix('R')?.parse().ok()
}

impl Shop {
    /// A shop without materials. The currency is an ISO 4217 code.
    pub fn new(currency: &str) -> Result<Self, Error> {
        let fields = serde_json::json!({ "version": 1, "currency": currency, "materials": [] });
        let catalogue = crate::formats::json::parse(&fields.to_string())?;
        Self::from_catalogue(catalogue)
    }

    /// A shop with the materials and rates of a widget's catalogue, and nothing counted.
    pub fn from_catalogue(catalogue: Catalogue) -> Result<Self, Error> {
        let shop = Self {
            format: ShopFormat::Shop,
            version: Version,
            catalogue,
            least_offcut: usual_least_offcut(),
            rack: Vec::new(),
            cuts: Vec::new(),
            presets: Vec::new(),
            machines: Vec::new(),
            last_offcut: 0,
            last_cut: 0,
        };
        shop.validate().map(|()| shop)
    }

    /// The prices for a job that [`Shop::supply`] has given its stock.
    pub fn prices(&self) -> Prices {
        self.catalogue.rates_by_material()
    }

    /// The material that a job means: the one of that name and thickness, or else the only one whose name or id it
    /// is, where one of the two states no thickness.
    pub fn material_for(&self, wanted: &MaterialKey) -> Option<&Material> {
        let materials = &self.catalogue.materials;
        let may_be_meant = |material: &&Material| {
            let thickness = material.thickness.and(wanted.thickness_mm());
            let wanted = MaterialKey::new(wanted.name(), thickness);
            let is_named =
                |name: &str| MaterialKey::new(Some(name), thickness.and(material.thickness)).matches(&wanted);
            wanted.name().is_some() && (is_named(&material.id) || material.name.as_deref().is_some_and(is_named))
        };
        materials.iter().find(|material| key_of(material).matches(wanted)).or_else(|| {
            let mut candidates = materials.iter().filter(may_be_meant);
            candidates.next().filter(|_| candidates.next().is_none())
        })
    }

    /// By the material's id. Absent if nothing of it is counted or left over.
    pub fn shelf(&self, material: &str) -> Option<&Shelf> {
        self.rack.iter().find(|shelf| shelf.material == material)
    }

    pub(super) fn shelf_mut(&mut self, material: &str) -> &mut Shelf {
        let position = self.rack.iter().position(|shelf| shelf.material == material).unwrap_or_else(|| {
            self.rack.push(Shelf::of(material));
            self.rack.len() - 1
        });
        &mut self.rack[position]
    }

    pub(super) fn material(&self, id: &str) -> Result<&Material, Error> {
        self.position_of_material(id).map(|position| &self.catalogue.materials[position])
    }

    pub(super) fn position_of_material(&self, id: &str) -> Result<usize, Error> {
        self.catalogue.materials.iter().position(|material| material.id == id).ok_or_else(|| {
            Error::new(format!("the shop has no material with the id {}.", quoted(id)), "Add it, or choose another.")
        })
    }

    pub(super) fn offcuts(&self) -> impl Iterator<Item = (&Shelf, &Offcut)> {
        offcuts_on(&self.rack)
    }

    /// With the id of its material.
    pub(super) fn take_offcut(&mut self, id: &str) -> Option<(String, Offcut)> {
        self.rack.iter_mut().find_map(|shelf| {
            let position = shelf.offcuts.iter().position(|offcut| offcut.id == id)?;
            Some((shelf.material.clone(), shelf.offcuts.remove(position)))
        })
    }

    /// The cut that has used up an offcut.
    pub(super) fn user_of(&self, offcut: &str) -> Option<&CutRecord> {
        self.cuts.iter().rfind(|cut| cut.taken_offcuts().any(|(_, taken)| taken.id == offcut))
    }

    pub(super) fn next_offcut_id(&mut self) -> String {
        self.last_offcut = self.last_offcut.saturating_add(1);
        format!("R{}", self.last_offcut)
    }

    /// Works on a copy, which takes the shop's place only if all went well and it is valid.
    pub(super) fn transact<Outcome>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Outcome, Error>,
    ) -> Result<Outcome, Error> {
        let mut copy = self.clone();
        copy.raise_numbers();
        let outcome = work(&mut copy)?;
        copy.raise_numbers();
        copy.rack.retain(|shelf| !shelf.is_empty());
        copy.validate()?;
        *self = copy;
        Ok(outcome)
    }

    /// Ids may have been written by hand.
    fn raise_numbers(&mut self) {
        let offcuts = self.offcuts().chain(self.cuts.iter().flat_map(CutRecord::taken_offcuts));
        self.last_offcut = offcuts.filter_map(|(_, offcut)| number_of(&offcut.id)).fold(self.last_offcut, u32::max);
        self.last_cut = self.cuts.iter().map(|cut| cut.number).fold(self.last_cut, u32::max);
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.validate_catalogue().map_err(|error| error.within("catalogue"))?;
        self.validate_presets()?;
        self.validate_machines()?;
        validate_least_offcut(self.least_offcut)?;
        limits::require(self.offcuts().count(), MOST_OFFCUTS, "offcuts", "Remove some, or raise the least size.")?;
        let mut ids = BTreeSet::new();
        for (index, shelf) in self.rack.iter().enumerate() {
            let on_shelf = |error: Error| error.within(&format!("rack[{index}]"));
            let material = self.material(&shelf.material).map_err(|error| on_shelf(error.at("material")))?;
            if self.rack[..index].iter().any(|earlier| earlier.material == shelf.material) {
                return Err(on_shelf(Error::new("this material has two shelves.", "Make one of the two.")));
            }
            shelf.validate(material).map_err(on_shelf)?;
            if let Some(bad) = shelf.offcuts.iter().position(|one| one.id.trim().is_empty() || !ids.insert(&one.id)) {
                let cause = format!("the id {} is empty or a duplicate.", quoted(&shelf.offcuts[bad].id));
                return Err(on_shelf(Error::new(cause, "Give each offcut its own.").at(format!("offcuts[{bad}].id"))));
            }
        }
        let mut numbers = BTreeSet::new();
        for (index, cut) in self.cuts.iter().enumerate() {
            let in_cut = |error: Error| error.within(&format!("cuts[{index}]"));
            if !numbers.insert(cut.number) {
                return Err(in_cut(Error::new("this number is a duplicate.", "Remove one of the two.").at("number")));
            }
            cut.taken_offcuts()
                .try_for_each(|(_, offcut)| offcut.validate())
                .map_err(|error| in_cut(error.at("taken")))?;
        }
        Ok(())
    }

    fn validate_presets(&self) -> Result<(), Error> {
        limits::require(self.presets.len(), limits::PRESETS, "presets", "Remove some.")?;
        for (index, preset) in self.presets.iter().enumerate() {
            let place = format!("presets[{index}]");
            preset.validate().map_err(|error| error.within(&place))?;
            if self.presets[..index].iter().any(|earlier| earlier.is_named(&preset.name)) {
                let cause = format!("the name {} is a duplicate.", quoted(&preset.name));
                return Err(Error::new(cause, "Give each preset its own.").at(place + ".name"));
            }
        }
        Ok(())
    }

    fn validate_catalogue(&self) -> Result<(), Error> {
        let materials = &self.catalogue.materials;
        limits::require(materials.len(), MOST_MATERIALS, "materials", "Remove some.")?;
        // A widget needs a material, but a shop starts without one.
        let is_excused = |error: &Error| materials.is_empty() && error.place.as_deref() == Some("materials");
        self.catalogue.validate().or_else(|error| if is_excused(&error) { Ok(()) } else { Err(error) })?;
        let keys: Vec<_> = materials.iter().map(key_of).collect();
        match (1..keys.len()).find(|&index| keys[..index].iter().any(|earlier| earlier.matches(&keys[index]))) {
            Some(index) => {
                let cause =
                    format!("{} is listed twice, so a job could mean either.", quoted(&keys[index].to_string()));
                Err(Error::new(cause, "Give each its own name or thickness.").at(format!("materials[{index}].name")))
            }
            None => Ok(()),
        }
    }
}
