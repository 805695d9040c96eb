//! Prices a job or a nest.

use super::nest::{check, require_nestable, require_valid};
use crate::check::Checker;
use crate::instance::Instance;
use crate::methods::auto;
use crate::model::document::Version;
use crate::model::{Error, Goal, Job, Part, Quantity, Solution, Unplaced};
use crate::parallel::ThreadPool;
use crate::pricing::{self, NoQuote, Prices, QuoteOutcome, UnplacedKind, UnplacedPart};
use crate::search::{Budget, Observer, Options, Progress};

/// How a quote is run. Nothing here changes the price.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct QuoteOptions {
    /// Absent means all cores; in wasm, the pool that the page started.
    pub threads: Option<usize>,
}

/// Nests a job with seed 1 on the prices' work budget, and prices the nest: to the same cent on every machine.
///
/// A run that the observer stops is an error, since its price would depend on when.
///
/// ```
/// use nestling::{InputFile, JobSettings, QuoteOptions, Silent};
///
/// let job = r#"{"version": 1, "stock": [{"id": "steel", "length": 500, "width": 200}], "parts": [{"id": "plate",
///     "outline": [[0, 0], [100, 0], [100, 50], [0, 50]],
///     "holes": [[[20, 25, 1], [30, 25, 1]], [[70, 25, 1], [80, 25, 1]]]}]}"#;
/// let job = nestling::read(&[InputFile::new("plate.json", job)], &JobSettings::default())?.job;
/// let prices = r#"{"currency": "EUR", "material_per_m2": 40, "cut_per_m": 1.5, "per_pierce": 0.1}"#;
/// let prices = nestling::read_prices(&InputFile::new("prices.json", prices))?;
/// let quote = nestling::quote(&job, &prices, &QuoteOptions::default(), &mut Silent)?.priced().unwrap();
/// assert_eq!((quote.cut_length, quote.pierces), (362.832, 3));
/// assert_eq!(quote.total.to_string(), "4.84");
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn quote(
    job: &Job,
    prices: &Prices,
    options: &QuoteOptions,
    observer: &mut dyn Observer,
) -> Result<QuoteOutcome, Error> {
    prices.validate()?;
    if job.goal() == Goal::Value {
        let cause = "the goal \"value\" may leave parts out, so it gets no quote.";
        return Err(Error::new(cause, "Use the goal \"sheets\", with a count for each part.").at("goal"));
    }
    require_nestable(job)?;
    let count = |part: &Part| if let Quantity::Count(count) = part.quantity { u64::from(count) } else { 0 };
    let budget = Budget::Work(prices.work_for(job.parts.iter().map(count).sum()));
    let options = Options { budget, seed: 1, threads: options.threads, ..Options::default() };
    // Naming the method here keeps all others out of the widget's wasm.
    let mut recorder = StopRecorder { observer, has_stopped: false };
    let mut solution = auto::METHOD.solve(job, &options, &mut recorder)?;
    if recorder.has_stopped {
        return Err(Error::new("the quote was stopped before its end, so there is no price.", "Run it again."));
    }
    if pricing::consolidate(job, &mut solution.layouts, prices) {
        let checker = Checker::new(job);
        checker.restate(&mut solution);
        require_valid(&checker.check(&solution))?;
    }
    outcome(job, solution, prices)
}

/// Prices a nest that exists, without a search. One that fails [`check`](crate::check()) is refused.
///
/// ```
/// use nestling::{Job, Layout, Part, Placement, Prices, Ring, Solution, Stock, StockShape};
///
/// let roll = Stock::new("roll", StockShape::Roll { width: 1000.0 });
/// let job = Job::new(vec![roll], vec![Part::new("mat", Ring::rectangle(500.0, 1000.0))]);
/// let mut solution = Solution::default();
/// solution.layouts = vec![Layout::new("roll", 1, 500.0, vec![Placement::new("mat", 0.0, 0.0, 0.0, false)])];
/// solution.density = 1.0;
/// let mut prices = Prices::new("JPY");
/// prices.material_per_m2 = Some("1975".parse()?);
/// assert_eq!(nestling::price(&job, &solution, &prices)?.priced().unwrap().total.to_string(), "988");
/// # Ok::<(), nestling::Error>(())
/// ```
pub fn price(job: &Job, solution: &Solution, prices: &Prices) -> Result<QuoteOutcome, Error> {
    prices.validate()?;
    require_valid(&check(job, solution))?;
    outcome(job, solution.clone(), prices)
}

fn outcome(job: &Job, solution: Solution, prices: &Prices) -> Result<QuoteOutcome, Error> {
    if solution.unplaced.iter().all(|entry| entry.quantity == 0) {
        return pricing::itemise(job, solution, prices).map(QuoteOutcome::Priced);
    }
    let unplaceable = Instance::new(job, &ThreadPool::new(Some(1))?).unplaceable;
    let explained = |Unplaced { part, quantity, reason }: &Unplaced| {
        let index = job.parts.iter().position(|known| known.id == *part && *quantity > 0)?;
        let size = job.parts[index].outline.bounds().size() * job.units.millimetres();
        let kind = if unplaceable[index].is_some() { UnplacedKind::TooLarge } else { UnplacedKind::NoRoom };
        let (part, reason) = (part.clone(), reason.clone());
        Some(UnplacedPart { part, quantity: *quantity, kind, reason, length: size.x, width: size.y })
    };
    let unplaced = solution.unplaced.iter().filter_map(explained).collect();
    Ok(QuoteOutcome::Unplaced(NoQuote { version: Version, unplaced, solution }))
}

/// Notes whether the observer has stopped the run.
struct StopRecorder<'a> {
    observer: &'a mut dyn Observer,
    has_stopped: bool,
}

impl Observer for StopRecorder<'_> {
    fn wants_solutions(&self) -> bool {
        self.observer.wants_solutions()
    }

    fn improved(&mut self, solution: &Solution) {
        self.observer.improved(solution);
    }

    fn progress(&mut self, progress: Progress) {
        self.observer.progress(progress);
    }

    fn should_stop(&mut self) -> bool {
        self.has_stopped |= self.observer.should_stop();
        self.has_stopped
    }
}
