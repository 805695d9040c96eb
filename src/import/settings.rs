//! Settings that override what a job's files say.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::InputFile;
use super::offer::offer_in_each_material;
use super::pieces::PieceSettings;
use crate::drawing::{Choices, LayerFound, QuestionKind, is_same_name, parse_answers};
use crate::formats::Reading;
use crate::formats::table::SpreadsheetSettings;
use crate::geometry::Ring;
use crate::marker::Spread;
use crate::model::validation::{at_least, validate_material, validate_pattern, validate_rotations, validate_stages};
use crate::model::{
    CutDirection, DrawingUnit, Error, Goal, Job, Notice, NoticeCode, Part, Pattern, Quantity, Role, Rotations, Stock,
    StockShape, Units, limits,
};

/// Of the setting, in degrees.
const MOST_TILT: f64 = 45.0;

/// The size of a rectangular sheet, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SheetSize {
    pub length: f64,
    pub width: f64,
}

impl SheetSize {
    pub fn new(length: f64, width: f64) -> Self {
        Self { length, width }
    }
}

/// Each setting that is given overrides the files. Lengths are in millimetres, whatever the job's units.
///
/// At most one of `width`, `sheet` and `stock` may be given; it replaces all the stock of the files. What it
/// gives without a material is offered in each of the job's materials.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct JobSettings {
    /// Nest on a roll of this width.
    pub width: Option<f64>,
    /// Nest on sheets of this size.
    pub sheet: Option<SheetSize>,
    /// Nest on the stock of this job file, whose parts are passed over, or on the shapes of this drawing.
    pub stock: Option<InputFile>,
    pub goal: Option<Goal>,
    /// On all stock, also on that which has its own.
    pub gap: Option<f64>,
    /// On all stock, also on that which has its own.
    pub margin: Option<f64>,
    /// The kerf at which parts may share a cut.
    pub common_line: Option<f64>,
    /// Whether all stock is sawn from edge to edge.
    pub guillotine: Option<bool>,
    /// The most stages of cuts on all stock, which is then sawn.
    pub stages: Option<u32>,
    /// The way that the first stage runs on all stock, which is then sawn.
    pub first_cut: Option<CutDirection>,
    /// For every part that has none.
    pub material: Option<String>,
    /// For every part that has none.
    pub thickness: Option<f64>,
    /// Whether parts of a higher priority lie on the earliest layouts even at a higher cost.
    pub priority_first: Option<bool>,
    /// For every part.
    pub rotations: Option<Rotations>,
    /// For every part.
    pub mirror: Option<bool>,
    /// Multiplies every part's quantity.
    pub copies: Option<u32>,
    /// What one unit of a drawing's coordinates is.
    pub drawing_units: Option<DrawingUnit>,
    /// Roles by the name of a layer, or by a colour such as `#ff0000`. A colour's role comes before a layer's.
    pub layers: BTreeMap<String, Role>,
    /// Ends of lines in a drawing that are no further apart are joined; 0.05 mm unless given.
    pub join_tolerance: Option<f64>,
    /// How many garments of each size to take from a graded pattern.
    pub sizes: BTreeMap<String, u32>,
    /// Whether pieces with a grain line must all point one way.
    pub nap: Option<bool>,
    /// Whether the pieces of each garment point one way, and those of every other garment the opposite way.
    pub one_way: Option<bool>,
    /// How a garment's cloth is spread; face up unless given.
    pub spread: Option<Spread>,
    /// By the name of a fabric, in place of `spread`.
    pub fabric_spreads: BTreeMap<String, Spread>,
    /// Which of a garment's pieces are cut, from what, and which as pairs.
    pub pieces: PieceSettings,
    /// Whether a pattern's own fabrics are passed over, so that all its pieces share one marker.
    pub one_fabric: Option<bool>,
    /// Whether the job holds one garment of each chosen size, not yet spread, from which to plan lays.
    pub one_of_each: Option<bool>,
    /// Degrees by which every part may lie to either side of each of its rotations.
    pub tilt: Option<f64>,
    /// The stripes or plaid of all stock. One without a repeat makes it plain.
    pub pattern: Option<Pattern>,
    /// Answers to the questions of every drawing, each as a choice's `answer`.
    pub answers: BTreeMap<QuestionKind, String>,
    /// Roles by the id of a contour. They come before those of layers and colours.
    pub contours: BTreeMap<String, Role>,
    /// Lists of contours. The parts that those of one list belong to become one part with islands.
    pub together: Vec<Vec<String>>,
    /// Whether each group, block or compound path of a drawing is one part.
    pub keep_groups: Option<bool>,
    /// How every spreadsheet is read.
    pub spreadsheet: SpreadsheetSettings,
    /// The names of the files that came in a folder. As in a ZIP, those that no row of a spreadsheet names are left
    /// out, and so is what is in no known format.
    pub folder_files: Vec<String>,
    /// By the name of a file: what holds for that one alone.
    pub files: BTreeMap<String, FileSettings>,
}

/// Each takes the place, for one drawing, of its namesake in [`JobSettings`]; `layers`, `answers`, `contours`
/// and `together` add to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct FileSettings {
    pub drawing_units: Option<DrawingUnit>,
    pub layers: BTreeMap<String, Role>,
    pub sizes: BTreeMap<String, u32>,
    pub nap: Option<bool>,
    pub tilt: Option<f64>,
    pub join_tolerance: Option<f64>,
    pub answers: BTreeMap<QuestionKind, String>,
    pub contours: BTreeMap<String, Role>,
    pub together: Vec<Vec<String>>,
    pub keep_groups: Option<bool>,
    pub spreadsheet: SpreadsheetSettings,
    /// Adds to the job's. A name that the file lacks has no effect here.
    pub pieces: PieceSettings,
}

impl JobSettings {
    pub(super) fn for_spreadsheet(&self, file: &str) -> SpreadsheetSettings {
        self.files.get(file).map_or_else(|| self.spreadsheet.clone(), |own| own.spreadsheet.over(&self.spreadsheet))
    }

    pub(super) fn replaces_stock(&self) -> bool {
        self.width.is_some() || self.sheet.is_some() || self.stock.is_some()
    }

    pub(crate) fn choices_for(&self, file: &str, has_other_files: bool) -> Result<Choices, Error> {
        let own = self.files.get(file).cloned().unwrap_or_default();
        let mut roles = self.layers.clone();
        roles.retain(|shared, _| !own.layers.keys().any(|name| is_same_name(name, shared)));
        roles.extend(own.layers);
        let choices = Choices {
            unit: own.drawing_units.or(self.drawing_units),
            roles,
            contours: self.contours.clone().into_iter().chain(own.contours).collect(),
            answers: parse_answers(self.answers.iter().chain(&own.answers))?,
            together: [self.together.clone(), own.together].concat(),
            keeps_groups: own.keep_groups.or(self.keep_groups).unwrap_or_default(),
            join_tolerance: own.join_tolerance.or(self.join_tolerance),
            sizes: if own.sizes.is_empty() { self.sizes.clone() } else { own.sizes },
            // Where garments alternate, each starts from the way that its grain lines point.
            nap: own.nap.or(self.nap).unwrap_or_default() || self.one_way.unwrap_or_default(),
            tilt: own.tilt.or(self.tilt).unwrap_or_default(),
            has_listed_rotations: matches!(self.rotations, Some(Rotations::Listed(_))),
            leaves_points_out: false,
            has_other_files,
            has_stock: self.replaces_stock(),
        };
        at_least(choices.join_tolerance.unwrap_or_default(), 0.0, 1000.0, "join_tolerance")?;
        at_least(choices.tilt, 0.0, MOST_TILT, "tilt")?;
        choices
            .sizes
            .values()
            .try_for_each(|count| at_least(f64::from(*count), 0.0, f64::from(limits::COPIES), "sizes"))?;
        Ok(choices)
    }

    pub(super) fn apply(&self, reading: &mut Reading) -> Result<(), Error> {
        self.replace_stock(reading)?;
        self.apply_to_job(&mut reading.job)?;
        for (number, part) in reading.job.parts.iter_mut().enumerate() {
            let own = reading.part_files.get(number).and_then(|file| self.files.get(file)?.tilt);
            if let Some(tilt) = own.or(self.tilt) {
                at_least(tilt, 0.0, MOST_TILT, "tilt")?;
                part.tilt = tilt;
            }
        }
        if self.replaces_stock() || self.material.is_some() || self.thickness.is_some() {
            offer_in_each_material(&mut reading.job, &mut reading.notices);
        }
        let own = self.files.iter().flat_map(|(file, own)| own.layers.keys().map(move |key| (Some(file), key)));
        for (file, key) in self.layers.keys().map(|key| (None, key)).chain(own) {
            let is_named =
                |found: &LayerFound| found.layer.iter().chain(&found.colour).any(|name| is_same_name(name, key));
            let drawings = reading.drawings.iter().filter(|drawing| file.is_none_or(|file| *file == drawing.file));
            let is_refused = file.is_some() && reading.refused.iter().any(|error| error.file.as_ref() == file);
            if !is_refused && !drawings.flat_map(|drawing| &drawing.layers).any(is_named) {
                let subject = if file.is_some() { "it has no" } else { "no drawing has a" };
                let message = format!("{subject} layer or colour {key:?}, so its role has no effect.");
                reading.notices.push(Notice { file: file.cloned(), ..NoticeCode::UnknownLayer.notice(message) });
            }
        }
        Ok(())
    }

    fn replace_stock(&self, Reading { job, notices, drawings, questions, .. }: &mut Reading) -> Result<(), Error> {
        let units = job.units;
        let side = |millimetres, name| in_units(millimetres, limits::SMALLEST_SIZE, name, units);
        job.stock = match (self.width, self.sheet, &self.stock) {
            (None, None, None) => return Ok(()),
            (Some(width), None, None) => {
                vec![replacement_stock(job, StockShape::Roll { width: side(width, "width")? })]
            }
            (None, Some(SheetSize { length, width }), None) => {
                let shape = StockShape::Sheet { length: side(length, "sheet")?, width: side(width, "sheet")? };
                vec![replacement_stock(job, shape)]
            }
            (None, None, Some(file)) => {
                let mut reading = file.read(&self.choices_for(&file.name, true)?);
                reading.refused.pop().map_or(Ok(()), Err)?;
                questions.append(&mut reading.questions);
                notices.append(&mut reading.notices);
                let stock = stock_of(reading.job.in_units(units), !reading.drawings.is_empty());
                drawings.append(&mut reading.drawings);
                stock.map_err(|error| error.in_file(&file.name))?
            }
            _ => return Err(Error::new("the stock is given twice.", "Give only one of width, sheet and stock.")),
        };
        let suits = |goal: Goal| job.stock.iter().all(|stock| stock.is_roll() == (goal == Goal::Length));
        if let Some(old) = job.goal.take_if(|goal| self.goal.is_none() && !suits(*goal)) {
            let (old, new) = (old.name(), job.goal().name());
            let message = format!("the goal {old:?} does not suit the new stock, so it is {new:?}.");
            notices.push(NoticeCode::GoalChanged.notice(message));
        }
        Ok(())
    }

    fn apply_to_job(&self, job: &mut Job) -> Result<(), Error> {
        validate_stages(self.stages)?;
        job.goal = self.goal.or(job.goal);
        job.gap = self.gap.map_or(Ok(job.gap), |gap| in_units(gap, 0.0, "gap", job.units))?;
        job.margin = self.margin.map_or(Ok(job.margin), |margin| in_units(margin, 0.0, "margin", job.units))?;
        for stock in &mut job.stock {
            stock.gap = stock.gap.filter(|_| self.gap.is_none());
            stock.margin = stock.margin.filter(|_| self.margin.is_none());
            let asks_for_saw = self.stages.is_some() || self.first_cut.is_some();
            stock.guillotine = self.guillotine.unwrap_or(stock.guillotine || asks_for_saw);
            stock.stages = self.stages.or(stock.stages).filter(|_| stock.guillotine);
            stock.first_cut = self.first_cut.or(stock.first_cut).filter(|_| stock.guillotine);
        }
        if let Some(kerf) = self.common_line {
            job.common_line = Some(in_units(kerf, limits::SMALLEST_SIZE, "common_line", job.units)?);
        }
        if let Some(pattern) = self.pattern {
            validate_pattern(&pattern)?;
            let pattern =
                pattern.repeat_x.or(pattern.repeat_y).map(|_| pattern.converted(Units::Millimetres, job.units));
            job.stock.iter_mut().for_each(|stock| stock.pattern = pattern);
        }
        job.priority_first = self.priority_first.unwrap_or(job.priority_first);
        validate_material(self.material.as_deref(), self.thickness)?;
        let thickness = self.thickness.map(|thickness| Units::Millimetres.convert(thickness, job.units));
        self.rotations.as_ref().map_or(Ok(()), validate_rotations)?;
        let copies = self.copies.unwrap_or(1);
        at_least(f64::from(copies), 1.0, f64::from(limits::COPIES), "copies")?;
        for part in &mut job.parts {
            if let Some(rotations) = &self.rotations {
                part.rotations = rotations.clone();
            }
            if self.material.is_some() && part.material.as_ref().is_none_or(|name| name.trim().is_empty()) {
                part.material.clone_from(&self.material);
            }
            part.thickness = part.thickness.or(thickness);
            part.mirror = self.mirror.unwrap_or(part.mirror);
            if let Quantity::Count(count) = &mut part.quantity {
                *count = count.saturating_mul(copies);
            }
        }
        Ok(())
    }
}

/// The length of the setting `name`, validated.
fn in_units(millimetres: f64, least: f64, name: &str, units: Units) -> Result<f64, Error> {
    at_least(millimetres, least, limits::LENGTH, name).map(|()| Units::Millimetres.convert(millimetres, units))
}

/// A roll that replaces the job's only roll keeps its id, so that pins still refer to it; a sheet likewise.
fn replacement_stock(job: &Job, shape: StockShape) -> Stock {
    let id = match (job.stock.as_slice(), &shape) {
        ([old], _) if std::mem::discriminant(&old.shape) == std::mem::discriminant(&shape) => old.id.as_str(),
        (_, StockShape::Roll { .. }) => "roll",
        _ => "sheet",
    };
    // Another width of the same cloth has the same pattern, and without it the parts' matches would bind nothing.
    let shared = |pattern: &Pattern| job.stock.iter().all(|stock| stock.pattern == Some(*pattern));
    Stock { pattern: job.stock.first().and_then(|stock| stock.pattern).filter(shared), ..Stock::new(id, shape) }
}

/// In a drawing that marks nothing as stock, every shape is an offcut.
fn stock_of(job: Job, is_drawing: bool) -> Result<Vec<Stock>, Error> {
    let offcuts = |part: &Part| {
        let quantity = if let Quantity::Count(count) = part.quantity { Some(count) } else { None };
        let offcut = |((outline, holes), number): ((&Ring, &[Ring]), usize)| {
            let id = if number == 1 { part.id.clone() } else { format!("{}/{number}", part.id) };
            Stock {
                quantity,
                ..Stock::new(id, StockShape::Outline { outline: outline.clone(), holes: holes.to_vec() })
            }
        };
        part.components().zip(1..).map(offcut).collect::<Vec<_>>()
    };
    match job.stock.is_empty() {
        false => Ok(job.stock),
        true if is_drawing => Ok(job.parts.iter().flat_map(offcuts).collect()),
        true => Err(Error::new("the list of stock is empty.", "Give a job file that has \"stock\".")),
    }
}
