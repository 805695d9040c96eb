//! Nests a job, checks a solution, and finds what it leaves of the stock.

use crate::check::{Checker, Fault, FaultKind, Report};
use crate::import::require_parts;
use crate::model::{Error, Job, Solution, Stock};
use crate::search::{Clock, Observer, Options};
use crate::{methods, planning, remnant};

/// Nests a job. Every solution that is reported to the observer or returned has passed [`check`].
///
/// Parts that cannot be placed are no error: the solution lists them, with reasons. Several materials are nested one by
/// one within the budget, and their layouts follow one another in the order of [`Job::materials`].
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
    let mut options = Options { clock: options.clock.or_else(|| Some(Clock::start())), ..options.clone() };
    require_nestable(job)?;
    options.start.iter_mut().for_each(|start| Checker::new(job).mend_figures(start));
    let mut solution = planning::nest(methods::chosen(&options)?, job, &options, observer)?;
    if let Some(start) = &options.start {
        // Or a method would get the credit for a layout that it was given.
        let is_kept = start.layouts == solution.layouts;
        solution.details.extend([("start_density".into(), start.density), ("start_kept".into(), is_kept.into())]);
    }
    Ok(solution)
}

pub(super) fn require_nestable(job: &Job) -> Result<(), Error> {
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

pub(super) fn require_valid(report: &Report) -> Result<(), Error> {
    let Some(fault) = report.faults.first() else { return Ok(()) };
    let cause = format!("the solution does not pass the check: {}.", fault.to_string().trim_end_matches('.'));
    Err(Error::new(cause, "Give the job and the settings that it was made with, or nest again."))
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
    remnant::remnants(job, solution)
}
