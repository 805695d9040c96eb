//! Writes jobs, solutions and quotes.

use super::nest::{check, require_valid};
use crate::formats::export::{self, Export, ExportFormat, ExportOptions};
use crate::formats::research::{self, JaguaDialect};
use crate::formats::{json, nestlib};
use crate::model::{Error, Job, Notice, Solution};
use crate::pricing::QuoteOutcome;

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
    nestlib::write(job)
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
    require_valid(&check(job, solution))?;
    export::write(job, solution, options)
}

/// The short way to [`write_solution`] as one SVG drawing.
pub fn write_solution_svg(job: &Job, solution: &Solution) -> Result<String, Error> {
    let export = write_solution(job, solution, &ExportOptions::new(ExportFormat::Svg))?;
    Ok(export.files.into_iter().map(|file| file.text).collect())
}

/// A quote, or the reasons why there is none, as JSON.
pub fn write_quote_json(outcome: &QuoteOutcome) -> String {
    json::write(outcome)
}
