//! The jigsaw instances of Terashima-Marín and others: a count, a sheet's size, then each piece's vertices.

use super::words::{Words, number_in};
use super::{all_valid, finish, on_line};
use crate::formats::Reading;
use crate::model::validation::validate_stock;
use crate::model::{Error, Job, NoticeCode, Part, Stock, StockShape};

/// Nothing but numbers at its start, up to the first piece's third vertex.
pub fn recognises(text: &str) -> bool {
    let mut words = Words::new(text);
    (0..10).all(|_| words.take().and_then(number_in).is_some())
}

pub fn read(text: &str) -> Result<Reading, Error> {
    let mut words = Words::new(text);
    let mut notices =
        vec![NoticeCode::RotationsMissing.notice("the format gives no rotations, so its pieces are not turned.")];
    let mut count = u64::from(words.count("the number of pieces")?);
    let first_line = words.line;
    // The collection's solution files start with the number of sheets and the pieces on each.
    let on_first_line = text.lines().nth(first_line - 1).unwrap_or_default().split_whitespace().count();
    if count > 0 && on_first_line as u64 == count + 1 && words.peek().is_some_and(|(line, _)| line == first_line) {
        let counts = (0..count).map(|_| words.count("the number of pieces on a sheet").map(u64::from));
        count = counts.sum::<Result<_, _>>()?;
        notices.push(
            NoticeCode::PlacementsIgnored
                .notice("this is a solution file; its pieces are read, and their places are not kept."),
        );
    }
    let shape =
        StockShape::Sheet { length: words.number("the sheet's length")?, width: words.number("the sheet's width")? };
    let sheet = Stock::new("sheet", shape);
    validate_stock(&sheet).map_err(|error| words.here(error))?;
    let mut parts = Vec::new();
    for number in 1..=count {
        let vertices = words.count(&format!("the number of vertices of piece {number} of {count}"))?;
        let (line, id) = (words.line, format!("piece{number}"));
        parts.push((Part::new(id, words.ring(vertices)?), line));
    }
    let parts = all_valid(parts, on_line)?;
    if words.take().is_some() {
        let cause = format!("more follows the {count} pieces that line {first_line} announces.");
        return Err(words.here(Error::new(cause, "Correct that count, or a piece's number of vertices.")));
    }
    finish(Job::new(vec![sheet], parts), notices)
}
