//! The formats in which researchers publish their instances.

pub mod esicup_table;
pub mod esicup_xml;
pub mod jagua;
mod jagua_write;
pub mod terashima;
mod words;

pub use jagua_write::{JaguaDialect, write_jagua};

use super::Reading;
use crate::geometry::{Point, Ring};
use crate::model::validation::validate_part;
use crate::model::{Error, Job, Notice, Part, StockShape, limits};

/// A part that is valid by itself, or the reason why not, told at `place`.
fn valid(part: Part, place: impl FnOnce() -> String) -> Result<Part, Error> {
    validate_part(&part).map(|()| part).map_err(|error| error.at(place()))
}

/// Each part comes with its line. This is slow, so it follows reading, which refuses a file past a limit.
fn all_valid(parts: Vec<(Part, usize)>) -> Result<Vec<Part>, Error> {
    let check = |(part, line): (Part, usize)| {
        validate_part(&part).map_err(|error| error.at(format!("line {line}, piece {:?}", part.id))).map(|()| part)
    };
    parts.into_iter().map(check).collect()
}

/// The number as a count, if it is one within the limit.
fn count_of(number: f64, what: &str) -> Result<u32, Error> {
    if number > f64::from(limits::COPIES) {
        Err(Error::new(format!("{what} is {number}, past the limit of {}.", limits::COPIES), "Lower it."))
    } else if number >= 0.0 && number.fract() == 0.0 {
        Ok(number as u32)
    } else {
        Err(Error::new(format!("{what} is {number}, which is not a count."), "Give a whole number, such as 1 or 12."))
    }
}

/// Its length and width, if the ring is a rectangle along the axes.
fn rectangle_size(ring: &Ring) -> Option<Point> {
    let size = ring.bounds().size();
    (ring.area() >= (1.0 - 1e-12) * size.x * size.y).then_some(size)
}

/// A sheet where the shape is one, since more methods take sheets than outlines.
fn stock_shape(outline: Ring, holes: Vec<Ring>) -> StockShape {
    match rectangle_size(&outline).filter(|_| holes.is_empty() && outline.bounds().min == Point::default()) {
        Some(size) => StockShape::Sheet { length: size.x, width: size.y },
        None => StockShape::Outline { outline, holes },
    }
}

/// What all these formats share: they have no unit, and nothing to nest is a fault.
fn finish(job: Job, mut notices: Vec<Notice>) -> Result<Reading, Error> {
    if job.parts.is_empty() {
        return Err(Error::new("the list of pieces is empty.", "Add a piece, with a quantity of 1 or more."));
    }
    job.validate_rules()?;
    notices.insert(0, Notice::new("the format has no unit, so its lengths are taken as millimetres."));
    Ok(Reading::new(job, notices))
}
