//! ESICUP's text tables: for each piece, a quantity and a list of vertices under headings.

use super::words::Words;
use super::{all_valid, finish, on_line};
use crate::formats::Reading;
use crate::formats::text::quoted;
use crate::model::{Error, Ids, Job, NoticeCode, Part, Quantity};

pub fn recognises(text: &str) -> bool {
    let mut words = Words::new(text);
    (0..1_000).any(|_| {
        let is_heading = words.skip("NUMBER") && words.skip("OF") && words.skip("VERTICES");
        words.take();
        is_heading
    })
}

pub fn read(text: &str) -> Result<Reading, Error> {
    let mut words = Words::new(text);
    let (mut parts, mut notices, mut ids) = (Vec::new(), Vec::new(), Ids::default());
    if let Some((line, first)) = words.peek().filter(|(_, word)| !word.eq_ignore_ascii_case("PIECE")) {
        // A table whose first heading is damaged must not pass for a title.
        let ends_title = |word: &str| ["PIECE", "QUANTITY"].iter().any(|heading| word.eq_ignore_ascii_case(heading));
        while words.peek().is_some_and(|(_, word)| !ends_title(word)) {
            words.take();
        }
        let message = format!("the text before the first PIECE, from {} on, is passed over.", quoted(first));
        notices.push(NoticeCode::TitleIgnored.notice(message).at(format!("line {line}")));
    }
    while words.peek().is_some() {
        heading(&mut words, "PIECE")?;
        let line = words.line;
        let id = ids.claim(&format!("piece{}", words.count("the piece's number")?));
        let place = || format!("line {line}, piece {id:?}");
        heading(&mut words, "QUANTITY")?;
        let quantity = words.count("the quantity")?;
        heading(&mut words, "NUMBER OF VERTICES")?;
        let vertices = words.count("the number of vertices")?;
        heading(&mut words, "VERTICES")?;
        while ["(X,Y)", "(X", "Y)"].iter().any(|word| words.skip(word)) {}
        let part = Part { quantity: Quantity::Count(quantity), ..Part::new(&id, words.ring(vertices)?) };
        match quantity {
            0 => notices.push(NoticeCode::ZeroQuantity.notice("left out, since its quantity is 0.").at(place())),
            _ => parts.push((part, line)),
        }
    }
    notices.push(
        NoticeCode::RotationsMissing.notice("the table gives no stock and no rotations, so its pieces are not turned."),
    );
    finish(Job::new(Vec::new(), all_valid(parts, on_line)?), notices)
}

fn heading(words: &mut Words, heading: &str) -> Result<(), Error> {
    let is_there = heading.split(' ').all(|word| words.skip(word));
    if is_there { Ok(()) } else { Err(words.lacks(&format!("the heading {heading}"))) }
}
