//! Reads a text word by word, knowing the line of each.

use std::iter::Peekable;

use super::common::count_of;
use crate::geometry::{Point, Ring};
use crate::model::limits::JobSize;
use crate::model::{Error, quoted};

pub struct Tokens<'a> {
    rest: Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    /// Of the word last taken.
    pub line: usize,
    size: JobSize,
}

impl<'a> Tokens<'a> {
    /// Spreadsheets put semicolons and quotes between words.
    pub fn new(text: &'a str) -> Self {
        let words = text.lines().zip(1_usize..).flat_map(|(text, line)| {
            let words = text.split(|letter: char| letter.is_whitespace() || ";\"".contains(letter));
            words.map(|word| word.trim_matches(',')).filter(|word| !word.is_empty()).map(move |word| (line, word))
        });
        Self { rest: (Box::new(words) as Box<dyn Iterator<Item = _>>).peekable(), line: 1, size: JobSize::default() }
    }

    pub fn peek(&mut self) -> Option<(usize, &'a str)> {
        self.rest.peek().copied()
    }

    pub fn take(&mut self) -> Option<&'a str> {
        let (line, word) = self.rest.next()?;
        self.line = line;
        Some(word)
    }

    /// Takes the next word if it is this one, in any case and with or without a colon.
    pub fn skip(&mut self, keyword: &str) -> bool {
        let is_next = self.peek().is_some_and(|(_, word)| word.trim_end_matches(':').eq_ignore_ascii_case(keyword));
        is_next && self.take().is_some()
    }

    pub fn locate(&self, error: Error) -> Error {
        error.at(format!("line {}", self.line))
    }

    /// The error for a next word that is not `what`.
    pub fn expected(&mut self, what: &str) -> Error {
        let error = match self.take() {
            None => Error::new(format!("the file ends before {what}."), "Check that it was copied completely."),
            Some(word) => {
                let remedy = if word.contains(',') {
                    "Write decimals with a point, and put spaces between numbers."
                } else {
                    "Correct it, or the count before it."
                };
                Error::new(format!("{} stands where {what} belongs.", quoted(word)), remedy)
            }
        };
        self.locate(error)
    }

    pub fn number(&mut self, what: &str) -> Result<f64, Error> {
        let number = self.peek().and_then(|(_, word)| number_in(word)).ok_or_else(|| self.expected(what))?;
        self.take();
        Ok(number)
    }

    pub fn count(&mut self, what: &str) -> Result<u32, Error> {
        count_of(self.number(what)?, what).map_err(|error| self.locate(error))
    }

    /// The outline of a new piece.
    pub fn ring(&mut self, vertices: u32) -> Result<Ring, Error> {
        self.size
            .add_parts(1)
            .and_then(|()| self.size.add_ring(vertices as usize))
            .map_err(|error| self.locate(error))?;
        let what = format!("a coordinate of the piece's {vertices} vertices");
        let points = (0..vertices).map(|_| Ok(Point::new(self.number(&what)?, self.number(&what)?)));
        points.collect::<Result<Vec<_>, _>>().map(Ring::from_points)
    }
}

/// Text copied from a paper has the typographic minus sign.
pub fn number_in(word: &str) -> Option<f64> {
    let number = match word.strip_prefix('\u{2212}') {
        Some(rest) => rest.parse().map(|number: f64| -number),
        None => word.parse(),
    };
    number.ok().filter(|number| number.is_finite())
}
