//! Jobs and solutions as JSON.
//!
//! [`Job`] and [`Solution`] implement serde's traits through the `External` types here, so every serde format sees
//! the documented shape.

mod job;
mod locate;
mod original;
mod pretty;
#[cfg(feature = "schemas")]
mod schemas;
mod solution;
mod survey;
mod values;

pub use locate::with_line;
pub use pretty::write;
use serde::de::{DeserializeOwned, DeserializeSeed};
use survey::Survey;
pub use values::{Version, count, counts, large_count, optional_count, optional_large_count};

use super::{Reading, large_numbers};
use crate::model::{Error, Job, Solution};

pub fn read_job(text: &str) -> Result<Reading, Error> {
    refuse_large_coordinate(text)?;
    let job: Job = parse(text)?;
    job.validate_items().map_err(|error| locate::with_line(error, text))?;
    Ok(Reading::new(job, Vec::new()))
}

/// For our jobs and those of jagua-rs. A survey of the text up to the number tells where it stands.
pub fn refuse_large_coordinate(text: &str) -> Result<(), Error> {
    let Some(number) = large_numbers::first(text, |before| before.trim_end().ends_with(['[', ','])) else {
        return Ok(());
    };
    let (mut track, mut parser) =
        (serde_path_to_error::Track::new(), serde_json::Deserializer::from_str(&text[..number.end]));
    let ending =
        Survey::of_document("", &mut 0).deserialize(serde_path_to_error::Deserializer::new(&mut parser, &mut track));
    let path = track.path().to_string();
    let field = path.rsplit('.').next().and_then(|step| step.split('[').next());
    match ending {
        Err(error) if error.is_data() => Err(explain(&error, &path, text)),
        Err(error) if error.is_eof() && matches!(field, Some("outline" | "holes" | "outer" | "inner" | "data")) => {
            Err(number.error.at(format!("line {}, {path}", number.line)))
        }
        _ => Ok(()),
    }
}

pub fn read_solution(text: &str) -> Result<Solution, Error> {
    parse_as("solution", text)
}

pub fn parse<Document: DeserializeOwned>(text: &str) -> Result<Document, Error> {
    parse_as("", text)
}

fn parse_as<Document: DeserializeOwned>(name: &str, text: &str) -> Result<Document, Error> {
    if !text.trim_start().starts_with('{') {
        let first = super::text::quoted(text.trim_start().lines().next().unwrap_or_default());
        let remedy = "Give one JSON object, with nothing before its opening {.";
        return Err(Error::new(format!("the file starts with {first}."), remedy));
    }
    survey(name, text)?;
    let mut parser = serde_json::Deserializer::from_str(text);
    let document = serde_path_to_error::deserialize(&mut parser);
    let document = document.map_err(|error| explain(error.inner(), &error.path().to_string(), text))?;
    parser.end().map_err(|error| explain(&error, ".", text))?;
    Ok(document)
}

/// Faults of syntax are left to the typed reading, which knows what belongs there.
fn survey(name: &str, text: &str) -> Result<(), Error> {
    let (mut track, mut parser) = (serde_path_to_error::Track::new(), serde_json::Deserializer::from_str(text));
    let tracked = serde_path_to_error::Deserializer::new(&mut parser, &mut track);
    match Survey::of_document(name, &mut 0).deserialize(tracked) {
        Err(error) if error.is_data() => Err(explain(&error, &track.path().to_string(), text)),
        _ => Ok(()),
    }
}

fn explain(error: &serde_json::Error, path: &str, text: &str) -> Error {
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let message = message.strip_suffix(&format!(" at line {line} column {column}")).unwrap_or(&message);
    let found = text.lines().nth(line.saturating_sub(1)).and_then(|line| line.get(column.saturating_sub(1)..));
    let explained = if error.is_eof() {
        Error::new("the JSON ends too early.", "Check that the file was saved or copied completely.")
    } else if error.is_syntax() && found.is_some_and(|rest| rest.starts_with("NaN") || rest.starts_with("Inf")) {
        Error::new("NaN and Infinity are not allowed.", "Give a finite number.")
    } else if message == "number out of range" {
        Error::new("the number is past the limit.", "Check the number and its units.")
    } else if error.is_syntax() {
        Error::new(format!("this is not valid JSON: {message}."), "Check the commas, quotes and brackets here.")
    } else if message.starts_with("unknown field `layouts`") || message.starts_with("unknown field `method`") {
        Error::new(format!("{message}."), "This looks like a solution; give the job.")
    } else {
        let remedy = match message.split(' ').next() {
            Some("unknown") => "Check the spelling, or remove it.",
            Some("missing") => "Add it.",
            Some("duplicate") => "Keep one of the two.",
            _ if message.starts_with("the number of") => "Split or simplify the job.",
            _ => "Correct it.",
        };
        Error::new(format!("{}.", message.replace("f64", "a number")), remedy)
    };
    let path = path.trim_end_matches(['.', '?']);
    match (line, path) {
        (0, "") => explained,
        (0, _) => explained.at(path),
        (_, "") => explained.at(format!("line {line}, column {column}")),
        _ => explained.at(format!("line {line}, {path}")),
    }
}
