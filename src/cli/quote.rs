//! The commands `quote` and `verify`.

use std::path::{Path, PathBuf};

use clap::Args;
use nestling::{Error, QuoteOptions, QuoteOutcome};

use crate::arguments::{JobArguments, MOST_THREADS};
use crate::commands::{Status, inputs_of, read_job, require_stock, say_all};
use crate::files::{self, Output};
use crate::terminal::{Watcher, say, summary};

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub struct Quote {
    /// The rates, as JSON
    #[arg(long, value_name = "FILE")]
    prices: PathBuf,
    /// How many threads search; the price is the same with any number [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
    /// Write the quote here, as JSON [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    job: JobArguments,
}

#[derive(Debug, Args)]
pub struct Verify {
    /// The order with its quote, as JSON
    order: PathBuf,
    /// The customer's files, under the names that the order gives them
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The shop's own materials and rates, as JSON
    #[arg(long, value_name = "FILE")]
    catalogue: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum QuoteFormat {
    Json,
}

pub fn quote(arguments: Quote) -> Result<Status, Error> {
    let inputs: Vec<&Path> = inputs_of(&arguments.job).chain([arguments.prices.as_path()]).collect();
    let output = Output::prepare(arguments.out.as_deref(), &inputs)?;
    files::format_of(None, arguments.out.as_deref(), QuoteFormat::Json)?;
    let prices = nestling::read_prices(&files::read(&arguments.prices)?)?;
    let (job, refusal) = read_job(&arguments.job)?;
    if refusal.is_some() {
        return Err(Error::new(
            "an order with a file that cannot be read gets no price.",
            "Correct it, or leave it out.",
        ));
    }
    require_stock(&job)?;
    let mut options = QuoteOptions::default();
    options.threads = arguments.threads.map(usize::from);
    let outcome = nestling::quote(&job, &prices, &options, &mut Watcher::new(&job))?;
    output.write(&nestling::write_quote_json(&outcome))?;
    match outcome {
        QuoteOutcome::Priced(quote) => {
            say(format_args!("{}: {} {}", summary(&job, &quote.solution), quote.total, quote.currency));
            Ok(Status::Done)
        }
        QuoteOutcome::Unplaced(refusal) => {
            let unplaced = refusal.unplaced.iter();
            say_all("unplaced", unplaced.map(|one| format!("{} of {:?}: {}", one.quantity, one.part, one.reason)));
            say("an order with unplaced parts gets no price.");
            Ok(Status::Unplaced)
        }
    }
}

pub fn verify(arguments: Verify) -> Result<Status, Error> {
    let catalogue = nestling::read_catalogue(&files::read(&arguments.catalogue)?)?;
    let order = nestling::read_order(&files::read(&arguments.order)?)?;
    let files: Result<Vec<_>, _> = arguments.files.iter().map(|path| files::read(path)).collect();
    let verdict = nestling::verify(&order, &files?, &catalogue)?;
    Output::Standard.write(&format!("{}\n", serde_json::json!(verdict)))?;
    say_all("notice", verdict.notices.iter().cloned());
    say_all("fault", verdict.faults.iter().map(ToString::to_string));
    let Some(quote) = verdict.quote.filter(|_| verdict.valid) else { return Ok(Status::Faults) };
    say(format_args!("the order is sound: {} {}", quote.total, quote.currency));
    Ok(Status::Done)
}
