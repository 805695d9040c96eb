//! Reads jobs, solutions and a shop's documents.

use serde::de::DeserializeOwned;

use crate::drawing::Choices;
use crate::formats::{Formats, Reading, json, text};
use crate::import::{self, DrawingPreview, InputFile, JobSettings};
use crate::model::{Error, Solution};
use crate::pricing::{Catalogue, Order, Prices};

/// Reads one job from one or more files, whose formats are told by their content.
///
/// The job of a single file keeps its units. Several files make a job in millimetres, in which ids that clash get
/// a suffix and a notice. The job is valid and has parts, but may lack stock. A file that is refused is listed in
/// [`Reading::refused`], and does not keep the others from being read.
///
/// ```
/// use nestling::{InputFile, JobSettings};
///
/// let text = r#"{"version": 1, "units": "cm", "parts": [{"id": "tile", "outline": [[0, 0], [9, 0], [0, 9]]}]}"#;
/// let mut settings = JobSettings::default();
/// settings.width = Some(500.0);
/// let job = nestling::read(&[InputFile::new("tile.json", text)], &settings)?.job;
/// assert_eq!(job.stock[0].width(), 50.0);
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn read(files: &[InputFile], settings: &JobSettings) -> Result<Reading, Error> {
    import::read(files, settings)
}

/// The job of a file that holds stock and no parts. Absent for any other file, even a broken one.
pub fn read_stock(file: &InputFile) -> Option<Reading> {
    let reading = Formats::ALL.read(&file.name, &file.bytes, &Choices::default()).ok()?;
    (reading.job.parts.is_empty() && !reading.job.stock.is_empty()).then_some(reading)
}

/// A drawing's lines by layer, even if it gives no part. Absent for a file that is no drawing, or is too damaged to
/// have lines. Only bad settings are an error.
pub fn preview_drawing(file: &InputFile, settings: &JobSettings) -> Result<Option<DrawingPreview>, Error> {
    import::preview(file, settings)
}

/// Reads a solution's JSON. Whether it suits a job is for [`check`](crate::check()) to say.
///
/// ```
/// use nestling::InputFile;
///
/// let text = r#"{"density": 0.5, "layouts": [{"stock": "roll", "length": 20, "placements": []}]}"#;
/// let solution = nestling::read_solution(&InputFile::new("nest.json", text))?;
/// assert_eq!(solution.layouts[0].repeat, 1);
/// let again = InputFile::new("again.json", nestling::write_solution_json(&solution));
/// assert_eq!(nestling::read_solution(&again)?, solution);
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn read_solution(file: &InputFile) -> Result<Solution, Error> {
    read_json(file, json::read_solution)
}

/// Reads the JSON of prices.
pub fn read_prices(file: &InputFile) -> Result<Prices, Error> {
    read_document(file, Prices::validate)
}

/// Reads the JSON of a catalogue.
pub fn read_catalogue(file: &InputFile) -> Result<Catalogue, Error> {
    read_document(file, Catalogue::validate)
}

/// Reads the JSON of an order. Whether it is honest is for [`verify`](crate::verify) to say.
pub fn read_order(file: &InputFile) -> Result<Order, Error> {
    read_document(file, Order::validate)
}

fn read_document<Document: DeserializeOwned>(
    file: &InputFile,
    validate: fn(&Document) -> Result<(), Error>,
) -> Result<Document, Error> {
    read_json(file, |text| {
        let document = json::parse(text)?;
        validate(&document).map(|()| document).map_err(|error| json::with_line(error, text))
    })
}

fn read_json<Document>(file: &InputFile, parse: impl Fn(&str) -> Result<Document, Error>) -> Result<Document, Error> {
    let decoded = text::decode(&file.bytes, "Give a JSON file.");
    decoded.and_then(|(text, _)| parse(&text)).map_err(|error| error.in_file(&file.name))
}
