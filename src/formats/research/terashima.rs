//! The jigsaw instances of Terashima-Marín and others: a count, a sheet's size, then each piece's vertices.

use super::common::{finish, on_line, validated};
use super::tokens::{Tokens, number_in};
use crate::formats::Reading;
use crate::model::validation::validate_stock;
use crate::model::{Error, Job, NoticeCode, Part, Stock, StockShape};

/// Nothing but numbers at its start, up to the first piece's third vertex.
pub fn recognises(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    (0..10).all(|_| tokens.take().and_then(number_in).is_some())
}

pub fn read(text: &str) -> Result<Reading, Error> {
    let mut tokens = Tokens::new(text);
    let mut notices =
        vec![NoticeCode::RotationsMissing.notice("the format gives no rotations, so its pieces are not turned.")];
    let mut count = u64::from(tokens.count("the number of pieces")?);
    let first_line = tokens.line;
    // The collection's solution files start with the number of sheets and the pieces on each.
    let on_first_line = text.lines().nth(first_line - 1).unwrap_or_default().split_whitespace().count();
    if count > 0 && on_first_line as u64 == count + 1 && tokens.peek().is_some_and(|(line, _)| line == first_line) {
        let counts = (0..count).map(|_| tokens.count("the number of pieces on a sheet").map(u64::from));
        count = counts.sum::<Result<_, _>>()?;
        let message = "this is a solution file; its pieces are read, and their places are not kept.";
        notices.push(NoticeCode::PlacementsIgnored.notice(message));
    }
    let shape =
        StockShape::Sheet { length: tokens.number("the sheet's length")?, width: tokens.number("the sheet's width")? };
    let sheet = Stock::new("sheet", shape);
    validate_stock(&sheet).map_err(|error| tokens.locate(error))?;
    let mut parts = Vec::new();
    for number in 1..=count {
        let vertices = tokens.count(&format!("the number of vertices of piece {number} of {count}"))?;
        let (line, id) = (tokens.line, format!("piece{number}"));
        parts.push((Part::new(id, tokens.ring(vertices)?), line));
    }
    let parts = validated(parts, on_line)?;
    if tokens.take().is_some() {
        let cause = format!("more follows the {count} pieces that line {first_line} announces.");
        return Err(tokens.locate(Error::new(cause, "Correct that count, or a piece's number of vertices.")));
    }
    finish(Job::new(vec![sheet], parts), notices)
}
