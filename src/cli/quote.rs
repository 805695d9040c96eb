//! The commands `quote` and `verify`.

use std::path::Path;

use nestling::{Error, QuoteOptions, QuoteOutcome};

use crate::arguments::{QuoteArguments, QuoteFormat, VerifyArguments};
use crate::commands::{Status, inputs_of, read_job, require_stock, say_all};
use crate::files::{self, OutputTarget};
use crate::terminal::{TerminalObserver, say, summary};

pub fn quote(arguments: QuoteArguments) -> Result<Status, Error> {
    let inputs: Vec<&Path> = inputs_of(&arguments.job).chain([arguments.prices.as_path()]).collect();
    let output = OutputTarget::prepare(arguments.out.as_deref(), &inputs)?;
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
    let outcome = nestling::quote(&job, &prices, &options, &mut TerminalObserver::new(&job))?;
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

pub fn verify(arguments: VerifyArguments) -> Result<Status, Error> {
    let catalogue = nestling::read_catalogue(&files::read(&arguments.catalogue)?)?;
    let order = nestling::read_order(&files::read(&arguments.order)?)?;
    let files: Result<Vec<_>, _> = arguments.files.iter().map(|path| files::read(path)).collect();
    let verdict = nestling::verify(&order, &files?, &catalogue)?;
    OutputTarget::Standard.write(&format!("{}\n", serde_json::json!(verdict)))?;
    say_all("notice", verdict.notices.iter().cloned());
    say_all("fault", verdict.faults.iter().map(ToString::to_string));
    let Some(quote) = verdict.quote.filter(|_| verdict.valid) else { return Ok(Status::Faults) };
    say(format_args!("the order is sound: {} {}", quote.total, quote.currency));
    Ok(Status::Done)
}
