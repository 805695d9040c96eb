//! Read, nest, check and write: what every entry calls.

mod exact;
mod order;
mod quote;
mod verify;

pub use exact::{tighten, write_model};
pub use order::{FileReading, OrderNotice, OrderPart, OrderPreview, preview_order, quote_order};
pub use quote::{QuoteOptions, price, quote, read_catalogue, read_order, read_prices, write_quote_json};
pub use verify::verify;

use crate::check::{Checker, Fault, FaultKind, Report};
use crate::drawing::DrawingSettings;
use crate::formats::export::{Export, ExportFormat, ExportOptions};
use crate::formats::research::{self, JaguaDialect};
use crate::formats::{self, Reading, json};
use crate::geometry::arc_polygon::boolean;
use crate::import::merge;
pub use crate::import::settings::{FileSettings, InputFile, JobSettings, SheetSize};
use crate::model::{Error, Job, Notice, NoticeCode, Solution, Spikes, Stock, StockShape};
use crate::search::{Clock, Observer, Options};
use crate::{methods, remnant};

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
    let (mut jobs, mut whole) = (Vec::new(), Reading::new(Job::default(), Vec::new()));
    for file in files {
        match read_one(file, &settings.for_drawing(&file.name)?) {
            Ok(Reading { job, notices, drawings, .. }) => {
                whole.part_files.extend(job.parts.iter().map(|_| file.name.clone()));
                jobs.push((file.name.as_str(), job));
                whole.notices.extend(notices);
                whole.drawings.extend(drawings);
            }
            Err(error) => whole.refused.push(error),
        }
    }
    if jobs.iter().all(|(_, job)| job.parts.is_empty())
        && let Some((first, others)) = whole.refused.split_first()
    {
        let remedy = others.iter().fold(first.remedy.clone(), |remedy, other| format!("{remedy} Also {other}"));
        return Err(Error { remedy, ..first.clone() });
    }
    let names = jobs.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" + ");
    whole.job = match files.len() {
        0 => return Err(Error::new("the list of files is empty.", "Give at least one.")),
        1 => jobs.remove(0).1,
        _ => merge::merge(jobs, !settings.replaces_stock(), &mut whole.notices),
    };
    settings.apply(&mut whole)?;
    for name in settings.files.keys().filter(|name| files.iter().chain(&settings.stock).all(|file| file.name != **name))
    {
        whole.notices.push(
            NoticeCode::UnknownFile.notice(format!("there is no file {name:?}, so its settings have no effect.")),
        );
    }
    require_parts(&whole.job).and_then(|()| whole.job.validate_rules()).map_err(|error| error.in_file(names))?;
    whole.notices.extend(whole.job.stock.iter().filter_map(stray_notice));
    Ok(whole)
}

fn stray_notice(stock: &Stock) -> Option<Notice> {
    let StockShape::Outline { outline, holes } = &stock.shape else { return None };
    let first = *boolean::stray_holes(outline, holes).first()?;
    Some(NoticeCode::StrayStockHole.notice(format!(
        "holes[{first}] of stock {:?} lies outside its outline. Such a hole takes no parts, but the density counts it \
         as a loose piece of stock: move it or remove it.",
        stock.id
    )))
}

pub(crate) fn read_one(file: &InputFile, settings: &DrawingSettings) -> Result<Reading, Error> {
    let reading = formats::read_job(&file.name, &file.bytes, settings).map_err(|error| error.in_file(&file.name))?;
    Ok(Reading { notices: reading.notices.into_iter().map(|notice| notice.in_file(&file.name)).collect(), ..reading })
}

fn require_parts(job: &Job) -> Result<(), Error> {
    if job.parts.is_empty() {
        return Err(Error::new("the list of parts is empty.", "Add a part.").at("parts"));
    }
    Ok(())
}

/// Nests a job. Every solution that is reported to the observer or returned has passed [`check`].
///
/// Parts that cannot be placed are no error: the solution lists them, with reasons.
///
/// ```
/// use nestling::{Budget, Job, Observer, Options, Part, Ring, Solution, Stock, StockShape};
///
/// struct Lengths(Vec<f64>);
/// impl Observer for Lengths {
///     fn improved(&mut self, solution: &Solution) {
///         self.0.push(solution.layouts[0].length);
///     }
/// }
///
/// let parts = [("tile", 10.0), ("slab", 50.0)].map(|(id, side)| Part::new(id, Ring::rectangle(side, side)));
/// let job = Job::new(vec![Stock::new("roll", StockShape::Roll { width: 20.0 })], parts.into());
/// let (mut options, mut lengths) = (Options::default(), Lengths(Vec::new()));
/// options.budget = Budget::Work(1000);
/// let solution = nestling::nest(&job, &options, &mut lengths)?;
/// assert_eq!(lengths.0.last(), Some(&solution.layouts[0].length));
/// assert_eq!(solution.unplaced[0].part, "slab");
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn nest(job: &Job, options: &Options, observer: &mut dyn Observer) -> Result<Solution, Error> {
    let options = Options { clock: options.clock.or_else(|| Some(Clock::start())), ..options.clone() };
    require_nestable(job)?;
    methods::chosen(&options)?.solve(job, &options, observer)
}

fn require_nestable(job: &Job) -> Result<(), Error> {
    job.validate()?;
    require_parts(job)?;
    if job.stock.is_empty() {
        let remedy = "Give the width of a roll, the size of a sheet, or a file of stock.";
        return Err(Error::new("the job has no stock to nest on.", remedy));
    }
    if !job.pinned.is_empty() {
        Checker::new(job).check_pins()?;
    }
    Ok(())
}

/// Judges a solution on the job's true outlines, and computes its figures from the placements alone.
///
/// ```
/// use nestling::{FaultKind, Job, Layout, Part, Placement, Ring, Solution, Stock, StockShape};
///
/// let roll = Stock::new("roll", StockShape::Roll { width: 10.0 });
/// let job = Job::new(vec![roll], vec![Part::new("tile", Ring::rectangle(10.0, 10.0))]);
/// let mut solution = Solution::default();
/// solution.layouts = vec![Layout::new("roll", 1, 10.0, vec![Placement::new("tile", 0.0, 0.0, 0.0, false)])];
/// solution.density = 1.0;
/// assert!(nestling::check(&job, &solution).is_valid());
///
/// solution.layouts[0].placements[0].y = 0.5;
/// assert_eq!(nestling::check(&job, &solution).faults[0].kind, FaultKind::Outside);
/// ```
pub fn check(job: &Job, solution: &Solution) -> Report {
    match job.validate() {
        Ok(()) => Checker::new(job).check(solution),
        Err(error) => Report { faults: vec![Fault::new(FaultKind::Job, &[], error.to_string())], ..Report::default() },
    }
}

/// What is left of each used sheet, as stock for the next job, in the job's units.
///
/// Each connected piece is one stock, and keeps the job's gap from what was cut. Webs narrower than 2 % of the
/// sheet's width are left out, as are pieces smaller than a square of 10 % of it. Of a roll, the roll remains. A
/// solution that fails [`check`] leaves nothing.
///
/// ```
/// use nestling::{Job, Layout, Part, Placement, Ring, Solution, Stock, StockShape};
///
/// let sheet = Stock::new("ply", StockShape::Sheet { length: 100.0, width: 50.0 });
/// let job = Job::new(vec![sheet], vec![Part::new("shelf", Ring::rectangle(20.0, 50.0))]);
/// let mut solution = Solution::default();
/// solution.layouts = vec![Layout::new("ply", 1, 20.0, vec![Placement::new("shelf", 0.0, 0.0, 0.0, false)])];
/// solution.density = 0.2;
/// let left = nestling::remnants(&job, &solution);
/// assert_eq!(left[0].shape, StockShape::Sheet { length: 80.0, width: 50.0 });
/// ```
pub fn remnants(job: &Job, solution: &Solution) -> Vec<Stock> {
    if !check(job, solution).is_valid() {
        return Vec::new();
    }
    remnant::remnants(job, &Spikes::of(job).lengthened(solution.clone()))
}

/// Reads a solution's JSON. Whether it suits a job is for [`check`] to say.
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
    let solution = formats::text::decode(&file.bytes).and_then(|(text, _)| json::read_solution(&text));
    solution.map_err(|error| error.in_file(&file.name))
}

/// A job as JSON, in its own units; [`Job::in_units`] changes those.
pub fn write_job_json(job: &Job) -> String {
    json::write(job)
}

/// A job on a roll as NESTLIB, with a notice for everything that the format cannot hold.
///
/// ```
/// use nestling::{InputFile, Job, JobSettings, Part, Ring, Stock, StockShape};
///
/// let roll = Stock::new("roll", StockShape::Roll { width: 40.0 });
/// let job = Job::new(vec![roll], vec![Part::new("tile", Ring::rectangle(10.0, 10.0))]);
/// let (nestlib, _notices) = nestling::write_job_nestlib(&job)?;
/// for text in [nestlib, nestling::write_job_json(&job)] {
///     let again = nestling::read(&[InputFile::new("tile", text)], &JobSettings::default())?.job;
///     assert_eq!((again.parts.len(), again.stock[0].width()), (1, 40.0));
/// }
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn write_job_nestlib(job: &Job) -> Result<(String, Vec<Notice>), Error> {
    job.validate()?;
    formats::nestlib::write(job)
}

/// A job as an instance of jagua-rs and sparrow, with a notice for everything that the format cannot hold.
pub fn write_job_jagua(job: &Job, dialect: JaguaDialect) -> Result<(String, Vec<Notice>), Error> {
    job.validate()?;
    research::write_jagua(job, dialect)
}

/// A solution as JSON.
pub fn write_solution_json(solution: &Solution) -> String {
    json::write(solution)
}

/// Writes a solution for a cutter, a plotter, a spreadsheet or a printer. One that fails [`check`] is refused.
///
/// ```
/// use nestling::{ExportFormat, ExportOptions, Job, Layout, Part, Placement, Ring, Solution, Stock, StockShape};
///
/// let roll = Stock::new("roll", StockShape::Roll { width: 10.0 });
/// let job = Job::new(vec![roll], vec![Part::new("tile", Ring::rectangle(10.0, 10.0))]);
/// let mut solution = Solution::default();
/// solution.layouts = vec![Layout::new("roll", 1, 10.0, vec![Placement::new("tile", 0.0, 0.0, 0.0, false)])];
/// solution.density = 1.0;
/// let mut options = ExportOptions::new(ExportFormat::Dxf);
/// options.kerf = 0.2;
/// let export = nestling::write_solution(&job, &solution, &options)?;
/// assert!(export.files[0].text.contains("LWPOLYLINE"));
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn write_solution(job: &Job, solution: &Solution, options: &ExportOptions) -> Result<Export, Error> {
    options.validate()?;
    if let Some(fault) = check(job, solution).faults.first() {
        return Err(failed_check(fault));
    }
    formats::export::write(job, solution, options)
}

fn failed_check(fault: &Fault) -> Error {
    let cause = format!("the solution does not pass the check: {}.", fault.to_string().trim_end_matches('.'));
    Error::new(cause, "Give the job and the settings that it was made with, or nest again.")
}

/// The short way to [`write_solution`] as one SVG drawing.
pub fn write_solution_svg(job: &Job, solution: &Solution) -> Result<String, Error> {
    let export = write_solution(job, solution, &ExportOptions::new(ExportFormat::Svg))?;
    Ok(export.files.into_iter().map(|file| file.text).collect())
}
