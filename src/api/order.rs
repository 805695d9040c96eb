//! Makes a job of a customer's files and choices, and quotes it.

use serde::Serialize;

use super::quote::{QuoteOptions, quote};
use crate::drawing::{Choices, LayerFound, UnitUsed};
use crate::formats::{Formats, Reading};
use crate::import::InputFile;
use crate::model::{DrawingUnit, Error, Ids, Job, Notice, NoticeCode, NoticeKind, Part, Quantity, Units, quoted};
use crate::pricing::{Catalogue, Grain, Material, Order, OrderFaultKind, OrderFile, QuoteOutcome};
use crate::search::Observer;

/// An order's files as they were read, for a customer to look over.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrderPreview {
    /// In the order's order.
    pub files: Vec<FileReading>,
    /// In millimetres, with every part, even one whose quantity is 0.
    pub job: Job,
}

/// What was found in one file of an order.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct FileReading {
    pub name: String,
    pub unit: UnitUsed,
    pub layers: Vec<LayerFound>,
    pub parts: Vec<OrderPart>,
    pub notices: Vec<OrderNotice>,
    /// Why the file cannot be used. An order with such a file gets no price.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
}

/// One kind of part in a file of an order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct OrderPart {
    /// Its id in the job: the name, with a suffix if an earlier file has that too.
    pub id: String,
    /// Its key among the file's quantities.
    pub name: String,
    pub quantity: u32,
    /// How often the file has it.
    pub drawn: u32,
    /// Of the box around it, in millimetres.
    pub length: f64,
    pub width: f64,
}

/// A notice with a kind, so that it can be put in a customer's words.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct OrderNotice {
    pub kind: NoticeKind,
    pub code: NoticeCode,
    /// In English, without the file's name. It ends with the remedy, if there is one.
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remedy: Option<String>,
    /// Such as `line 12`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    /// In the drawing, in millimetres.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<[f64; 2]>,
}

/// An error in an order, with the kind of fault that it is in a submitted one.
pub(super) type OrderError = (OrderFaultKind, Error);

/// Reads an order's files as the order says. A file that cannot be used has an `error`, and spoils no other.
///
/// Files are matched to the order by their names, with or without their folders. Quantities of parts that a file
/// lacks are passed over here, since another unit, role or material can change the parts; quoting refuses them.
///
/// ```
/// use nestling::{DrawingUnit, InputFile, Order, OrderFile};
///
/// let shop = r#"{"version": 1, "currency": "EUR", "materials": [{"id": "felt", "roll": {"width": 900}}]}"#;
/// let catalogue = nestling::read_catalogue(&InputFile::new("catalogue.json", shop))?;
/// let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0H2L0 2Z"/></svg>"#;
/// let mut order = Order::new("felt", vec![OrderFile::new("wedge.svg")]);
/// order.files[0].units = Some(DrawingUnit::Inches);
/// let preview = nestling::preview_order(&[InputFile::new("wedge.svg", drawing)], &order, &catalogue)?;
/// assert!((preview.files[0].parts[0].length - 50.8).abs() < 1e-6);
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn preview_order(files: &[InputFile], order: &Order, catalogue: &Catalogue) -> Result<OrderPreview, Error> {
    preview_order_in(Formats::ALL, files, order, catalogue)
}

pub(crate) fn preview_order_in(
    formats: Formats,
    files: &[InputFile],
    order: &Order,
    catalogue: &Catalogue,
) -> Result<OrderPreview, Error> {
    catalogue.validate()?;
    preview(formats, files, order, catalogue).map(|(preview, _)| preview).map_err(|(_, error)| error)
}

/// Reads an order's files, nests their parts on its material and prices them, as [`quote`](crate::quote) does.
///
/// See [`verify`](crate::verify) for an example.
pub fn quote_order(
    files: &[InputFile],
    order: &Order,
    catalogue: &Catalogue,
    options: &QuoteOptions,
    observer: &mut dyn Observer,
) -> Result<QuoteOutcome, Error> {
    quote_order_in(Formats::ALL, files, order, catalogue, options, observer)
}

pub(crate) fn quote_order_in(
    formats: Formats,
    files: &[InputFile],
    order: &Order,
    catalogue: &Catalogue,
    options: &QuoteOptions,
    observer: &mut dyn Observer,
) -> Result<QuoteOutcome, Error> {
    catalogue.validate()?;
    let (preview, material) = preview(formats, files, order, catalogue).map_err(|(_, error)| error)?;
    let job = preview.into_job(order, catalogue).map_err(|(_, error)| error)?;
    quote(&job, &catalogue.prices(material), options, observer)
}

pub(super) fn preview<'a>(
    formats: Formats,
    files: &[InputFile],
    order: &Order,
    catalogue: &'a Catalogue,
) -> Result<(OrderPreview, &'a Material), OrderError> {
    order.validate().map_err(|error| (OrderFaultKind::Malformed, error))?;
    let material = catalogue.material(&order.material).map_err(|error| (OrderFaultKind::Material, error))?;
    let contents = match_files(files, order).map_err(|error| (OrderFaultKind::File, error))?;
    let (mut readings, mut parts) = (Vec::new(), Vec::new());
    for (entry, bytes) in order.files.iter().zip(contents) {
        let mut reading = FileReading { name: entry.name.clone(), ..FileReading::default() };
        match read_parts(formats, bytes, entry, material.grain, &mut reading) {
            Ok(found) => parts.extend(found),
            Err(error) => reading.error = Some(error.in_file(&entry.name)),
        }
        readings.push(reading);
    }
    let mut ids = Ids::reserving(parts.iter().map(|part| part.id.clone()));
    for (part, listed) in parts.iter_mut().zip(readings.iter_mut().flat_map(|reading| &mut reading.parts)) {
        listed.id = ids.claim(&listed.name);
        (part.id, part.quantity) = (listed.id.clone(), Quantity::Count(listed.quantity));
    }
    Ok((OrderPreview { files: readings, job: material.job(parts) }, material))
}

/// The content of each of the order's files.
fn match_files<'a>(files: &'a [InputFile], order: &Order) -> Result<Vec<&'a [u8]>, Error> {
    let mut contents = vec![None; order.files.len()];
    for file in files {
        let position = |name: &str| order.files.iter().position(|listed| listed.name == name);
        let refuse = |cause, remedy| Err(Error::new(cause, remedy).in_file(&file.name));
        let Some(index) = position(&file.name).or_else(|| file.name.rsplit(['/', '\\']).next().and_then(position))
        else {
            return refuse("the order lists no file of this name.", "Give the order's files, under their own names.");
        };
        if contents[index].replace(file.bytes.as_slice()).is_some() {
            return refuse("two files of this name are given.", "Give each of the order's files once.");
        }
    }
    let missing = |listed: &OrderFile| {
        Error::new("the order lists this file, but it is missing.", "Give it with the order.").in_file(&listed.name)
    };
    contents.into_iter().zip(&order.files).map(|(bytes, listed)| bytes.ok_or_else(|| missing(listed))).collect()
}

/// The file's parts in millimetres, which are also listed in `found`.
fn read_parts(
    formats: Formats,
    bytes: &[u8],
    entry: &OrderFile,
    grain: Grain,
    found: &mut FileReading,
) -> Result<Vec<Part>, Error> {
    let choices = Choices {
        unit: entry.units,
        roles: entry.layers.clone(),
        nap: grain == Grain::OneWay,
        has_listed_rotations: grain != Grain::None,
        ..Choices::default()
    };
    let Reading { mut job, mut notices, mut drawings, .. } = formats.read(&entry.name, bytes, &choices)?;
    if let Some(drawing) = drawings.pop() {
        (found.unit, found.layers) = (drawing.unit, drawing.layers);
    } else {
        job.units = entry.units.map_or(Ok(job.units), job_units)?;
        found.unit = UnitUsed::new(job.units.millimetres(), false);
    }
    if job.parts.is_empty() {
        return Err(Error::new("the list of parts is empty.", "Give the layer with the outlines the role cut."));
    }
    if !job.stock.is_empty() && notices.iter().all(|notice| notice.kind != NoticeKind::Frame) {
        notices.push(NoticeCode::FileStockReplaced.notice("the file's own stock gives way to the material."));
    }
    let parts = Job { units: job.units, ..Job::new(Vec::new(), job.parts) }.in_units(Units::Millimetres).parts;
    for part in &parts {
        let drawn = if let Quantity::Count(count) = part.quantity { count } else { 1 };
        let quantity = entry.quantities.get(&part.id).copied().unwrap_or(drawn);
        let (name, size) = (part.id.clone(), part.outline.bounds().size());
        found.parts.push(OrderPart { id: String::new(), name, quantity, drawn, length: size.x, width: size.y });
    }
    let for_order = |Notice { kind, code, message, remedy, place, position, .. }| OrderNotice {
        kind,
        code,
        message,
        remedy,
        place,
        position,
    };
    found.notices = notices.into_iter().map(for_order).collect();
    Ok(parts)
}

fn job_units(unit: DrawingUnit) -> Result<Units, Error> {
    Units::ALL.into_iter().find(|units| units.symbol() == unit.symbol()).ok_or_else(|| {
        Error::new(format!("only a drawing can be in {}.", unit.symbol()), "Choose mm, cm, m or in.").at("units")
    })
}

impl OrderPreview {
    /// The valid job of what is wanted, if nothing stands in its way.
    pub(super) fn into_job(mut self, order: &Order, catalogue: &Catalogue) -> Result<Job, OrderError> {
        let refuse = |error| Err((OrderFaultKind::Quantity, error));
        let mut copies = 0;
        for (index, (reading, entry)) in self.files.into_iter().zip(&order.files).enumerate() {
            if let Some(error) = reading.error {
                return Err((OrderFaultKind::File, error));
            }
            let mut unknown = entry.quantities.clone();
            reading.parts.iter().for_each(|part| _ = unknown.remove(&part.name));
            if let Some(name) = unknown.keys().next() {
                let cause = format!("{} has no part {}.", quoted(&entry.name), quoted(name));
                let error = Error::new(cause, "Give the file that was quoted, or remove this quantity.");
                return refuse(error.at(format!("files[{index}].quantities")));
            }
            copies += reading.parts.iter().map(|part| u64::from(part.quantity)).sum::<u64>();
        }
        if copies == 0 {
            return refuse(Error::new("the order is empty: every quantity is 0.", "Order at least one part."));
        }
        if copies > u64::from(catalogue.most_parts) {
            let cause = format!("{copies} parts are past the limit of {} in one order.", catalogue.most_parts);
            return refuse(Error::new(cause, "Order fewer, or ask the shop."));
        }
        self.job.parts.retain(|part| part.quantity != Quantity::Count(0));
        self.job.validate().map(|()| self.job).map_err(|error| (OrderFaultKind::File, error))
    }
}
