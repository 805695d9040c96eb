//! ESICUP's text tables: for each piece, a quantity and a list of vertices under headings.

use super::common::{finish, on_line, validated};
use super::tokens::Tokens;
use crate::formats::Reading;
use crate::model::{Error, Ids, Job, NoticeCode, Part, Quantity, quoted};

pub fn recognises(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    (0..1_000).any(|_| {
        let is_heading = tokens.skip("NUMBER") && tokens.skip("OF") && tokens.skip("VERTICES");
        tokens.take();
        is_heading
    })
}

pub fn read(text: &str) -> Result<Reading, Error> {
    let mut tokens = Tokens::new(text);
    let (mut parts, mut notices, mut ids) = (Vec::new(), Vec::new(), Ids::default());
    if let Some((line, first)) = tokens.peek().filter(|(_, word)| !word.eq_ignore_ascii_case("PIECE")) {
        // A table whose first heading is damaged must not pass for a title.
        let ends_title = |word: &str| ["PIECE", "QUANTITY"].iter().any(|heading| word.eq_ignore_ascii_case(heading));
        while tokens.peek().is_some_and(|(_, word)| !ends_title(word)) {
            tokens.take();
        }
        let message = format!("the text before the first PIECE, from {} on, is passed over.", quoted(first));
        notices.push(NoticeCode::TitleIgnored.notice(message).at(format!("line {line}")));
    }
    while tokens.peek().is_some() {
        heading(&mut tokens, "PIECE")?;
        let line = tokens.line;
        let id = ids.claim(&format!("piece{}", tokens.count("the piece's number")?));
        let place = || format!("line {line}, piece {id:?}");
        heading(&mut tokens, "QUANTITY")?;
        let quantity = tokens.count("the quantity")?;
        heading(&mut tokens, "NUMBER OF VERTICES")?;
        let vertices = tokens.count("the number of vertices")?;
        heading(&mut tokens, "VERTICES")?;
        while ["(X,Y)", "(X", "Y)"].iter().any(|word| tokens.skip(word)) {}
        let part = Part { quantity: Quantity::Count(quantity), ..Part::new(&id, tokens.ring(vertices)?) };
        match quantity {
            0 => notices.push(NoticeCode::ZeroQuantity.notice("left out, since its quantity is 0.").at(place())),
            _ => parts.push((part, line)),
        }
    }
    let message = "the table gives no stock and no rotations, so its pieces are not turned.";
    notices.push(NoticeCode::RotationsMissing.notice(message));
    finish(Job::new(Vec::new(), validated(parts, on_line)?), notices)
}

fn heading(tokens: &mut Tokens, heading: &str) -> Result<(), Error> {
    let is_there = heading.split(' ').all(|word| tokens.skip(word));
    if is_there { Ok(()) } else { Err(tokens.expected(&format!("the heading {heading}"))) }
}
