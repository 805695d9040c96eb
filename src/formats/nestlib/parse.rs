//! Sorts the lines of a NESTLIB file into its model block and its pieces.

use crate::geometry::Point;
use crate::model::{Error, Notice, NoticeCode, limits, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Keyword {
    Model,
    Sizes,
    Width,
    Name,
    IdSize,
    Quantity,
    Symmetric,
    InitRot,
    Rotate90,
    RotStep,
    NumPoints,
}

const KEYWORDS: [(Keyword, &str); 11] = [
    (Keyword::Model, "Model"),
    (Keyword::Sizes, "Sizes"),
    (Keyword::Width, "Width"),
    (Keyword::Name, "Name"),
    (Keyword::IdSize, "IdSize"),
    (Keyword::Quantity, "Quantity"),
    (Keyword::Symmetric, "Symmetric"),
    (Keyword::InitRot, "InitRot"),
    (Keyword::Rotate90, "Rotate90"),
    (Keyword::RotStep, "RotStep"),
    (Keyword::NumPoints, "Num_Points"),
];

fn field_named(name: &str) -> Option<(Keyword, &'static str)> {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|letter| *letter != '_' && !letter.is_whitespace())
            .map(|letter| letter.to_ascii_lowercase())
    }
    KEYWORDS.into_iter().find(|(_, known)| letters(known).eq(letters(name)))
}

/// The lines that say something, with their numbers.
fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('%'))
}

/// True also for a file of comments alone, so that it is refused as empty.
pub fn recognises(text: &str) -> bool {
    let mut first = statements(text).take(20).peekable();
    first.peek().is_none()
        || first.any(|(_, line)| line.split_once(':').and_then(|(name, _)| field_named(name)).is_some())
}

/// A value with the number of its line.
pub type Stated<Value> = Option<(usize, Value)>;

#[derive(Debug, Default)]
pub struct Marker {
    pub model: Stated<String>,
    /// Each size's multiplicity and name.
    pub sizes: Vec<(u32, String)>,
    pub width: Stated<f64>,
    pub pieces: Vec<MarkerPiece>,
    pub notices: Vec<Notice>,
}

#[derive(Debug, Default)]
pub struct MarkerPiece {
    pub line: usize,
    pub name: String,
    pub size: Stated<u32>,
    pub quantity: Stated<u32>,
    pub symmetric: Stated<bool>,
    pub initial_rotation: Stated<f64>,
    pub rotation_step: Stated<f64>,
    pub point_count: Stated<u32>,
    pub points: Vec<Point>,
}

impl MarkerPiece {
    pub fn place(&self, line: usize) -> String {
        format!("line {line}, piece {}", quoted(&self.name))
    }
}

pub fn parse(text: &str) -> Result<Marker, Error> {
    require_point_limit(text)?;
    let mut parser = MarkerParser::default();
    for (line, statement) in statements(text) {
        parser.line = line;
        parser.statement(statement).map_err(|error| match parser.marker.pieces.last() {
            Some(piece) => error.at(piece.place(line)),
            None => error.at(format!("line {line}")),
        })?;
    }
    if let (Some((line, number)), false) = (parser.ambiguous_comma, parser.has_decimal_comma) {
        let message = format!("the comma in {number} is read as a decimal comma.");
        parser.marker.notices.push(
            NoticeCode::DecimalComma
                .notice(message)
                .with_remedy("Remove it if it marks thousands.")
                .at(format!("line {line}")),
        );
    }
    Ok(parser.marker)
}

/// Counts the lines that can only be points, which is much quicker than reading them.
fn require_point_limit(text: &str) -> Result<(), Error> {
    let points =
        statements(text).filter(|(_, statement)| !statement.as_bytes().contains(&b':')).nth(limits::JOB_POINTS);
    points.map_or(Ok(()), |(line, _)| {
        Err(limits::past(limits::JOB_POINTS, "points", "Split the job.").at(format!("line {line}")))
    })
}

#[derive(Default)]
struct MarkerParser {
    marker: Marker,
    line: usize,
    has_rotate90: bool,
    /// The first number like `1,200`, which is in doubt unless another comma can only be a decimal one.
    ambiguous_comma: Stated<String>,
    has_decimal_comma: bool,
}

impl MarkerParser {
    fn statement(&mut self, statement: &str) -> Result<(), Error> {
        let content = before_comment(statement);
        let Some((name, value)) = content.contains(':').then(|| statement.split_once(':')).flatten() else {
            return self.point(content);
        };
        let Some((field, name)) = field_named(name) else {
            let known: Vec<_> = KEYWORDS.iter().filter(|one| one.0 != Keyword::Rotate90).map(|one| one.1).collect();
            let remedy = format!("Use one of {}, or start the line with % to make it a comment.", known.join(", "));
            return Err(Error::new(format!("{} is not a field.", quoted(name.trim())), remedy));
        };
        let (text, value, line) = (value.trim(), before_comment(value), self.line);
        match field {
            Keyword::Model | Keyword::Sizes | Keyword::Width if !self.marker.pieces.is_empty() => {
                let remedy = "Move it above the first Name, and keep to one model in a file.";
                Err(Error::new(format!("{name} stands among the pieces."), remedy))
            }
            Keyword::Model => set_once(&mut self.marker.model, line, text.into(), name),
            Keyword::Sizes => {
                let (multiplicity, size) = value.split_once('*').unwrap_or((value, ""));
                let multiplicity = self.count(multiplicity.trim(), name);
                let remedy = "Write a multiplicity and a size, such as \"Sizes: 2 * M\".".into();
                self.marker.sizes.push((multiplicity.map_err(|error| Error { remedy, ..error })?, size.trim().into()));
                Ok(())
            }
            Keyword::Width => {
                let width = self.number(value, name)?;
                set_once(&mut self.marker.width, line, width, name)
            }
            Keyword::Name => {
                self.marker.pieces.push(MarkerPiece { line, name: text.into(), ..MarkerPiece::default() });
                limits::require(self.marker.pieces.len(), limits::PART_KINDS, "kinds of part", "Split the job.")
            }
            _ => self.piece_field(field, name, value),
        }
    }

    fn piece_field(&mut self, field: Keyword, name: &str, value: &str) -> Result<(), Error> {
        let line = self.line;
        let number = match field {
            Keyword::InitRot | Keyword::RotStep => self.number(value, name)?,
            Keyword::Rotate90 => self.quarter_turns(value)?,
            _ => f64::from(self.count(value, name)?),
        };
        let Some(piece) = self.marker.pieces.last_mut() else {
            return Err(Error::new(format!("{name} stands before any piece."), "Start the piece with a Name line."));
        };
        match field {
            Keyword::IdSize => set_once(&mut piece.size, line, number as u32, name),
            Keyword::Quantity => set_once(&mut piece.quantity, line, number as u32, name),
            Keyword::Symmetric if number > 1.0 => Err(Error::new(format!("Symmetric is {number}."), "Write 0 or 1.")),
            Keyword::Symmetric => set_once(&mut piece.symmetric, line, number == 1.0, name),
            Keyword::RotStep => set_once(&mut piece.rotation_step, line, number, name),
            Keyword::NumPoints if number > limits::RING_POINTS as f64 => {
                let cause = format!("Num_Points is past the limit of {}.", limits::RING_POINTS);
                Err(Error::new(cause, "Export the piece with fewer points."))
            }
            Keyword::NumPoints => set_once(&mut piece.point_count, line, number as u32, name),
            _ => set_once(&mut piece.initial_rotation, line, number, "the initial rotation"),
        }
    }

    fn quarter_turns(&mut self, value: &str) -> Result<f64, Error> {
        if !std::mem::replace(&mut self.has_rotate90, true) {
            let message = "Rotate90 is not in the NESTLIB specification. Our reading is that it stands for InitRot, \
                           the initial rotation, with 1 as a quarter turn.";
            self.marker.notices.push(NoticeCode::Rotate90.notice(message).at(format!("line {}", self.line)));
        }
        match self.count(value, "Rotate90")? {
            turns @ 0..=3 => Ok(f64::from(turns * 90)),
            degrees @ (90 | 180 | 270) => Ok(f64::from(degrees)),
            other => Err(Error::new(format!("Rotate90 is {other}."), "Write 0 or 1, or give InitRot in degrees.")),
        }
    }

    fn point(&mut self, statement: &str) -> Result<(), Error> {
        let words = statement.split(|letter: char| letter.is_whitespace() || letter == ';');
        let mut words = words.map(|word| word.strip_suffix(',').unwrap_or(word)).filter(|word| !word.is_empty());
        let is_expected = self.marker.pieces.last().is_some_and(|piece| piece.point_count.is_some());
        let (Some(x), Some(y), None) = (words.next(), words.next(), words.next()) else {
            let remedy =
                "Write a field as \"Name: value\", a point as x and y with a space between, a comment after %.";
            return Err(Error::new(format!("{} is neither a field nor a point.", quoted(statement)), remedy));
        };
        if !is_expected {
            let remedy = "Put a colon after a field's name, and Num_Points before a piece's points.";
            return Err(Error::new(format!("{} stands where a field is expected.", quoted(statement)), remedy));
        }
        let point = Point::new(self.number(x, "x")?, self.number(y, "y")?);
        self.marker.pieces.last_mut().into_iter().for_each(|piece| piece.points.push(point));
        Ok(())
    }

    fn number(&mut self, word: &str, name: &str) -> Result<f64, Error> {
        let number = word.parse::<f64>().or_else(|_| word.replace(',', ".").replace('\u{2212}', "-").parse());
        let Some(number) = number.ok().filter(|number| number.is_finite()) else {
            let remedy = "Write a plain number, such as 1200 or 12.5, with no unit and no mark for thousands.";
            return Err(Error::new(format!("{name} is {}, which is not a number.", quoted(word)), remedy));
        };
        if let Some((whole, fraction)) = word.trim_start_matches(['-', '+']).split_once(',') {
            if fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
                self.ambiguous_comma.get_or_insert_with(|| (self.line, word.into()));
            } else {
                self.has_decimal_comma = true;
            }
        }
        if number.abs() > limits::LENGTH {
            let cause = format!("{name} is {number:e}, past the limit of {:e}.", limits::LENGTH);
            return Err(Error::new(cause, "Check the number."));
        }
        Ok(number)
    }

    fn count(&mut self, word: &str, name: &str) -> Result<u32, Error> {
        match self.number(word, name)? {
            number if number >= 0.0 && number.fract() == 0.0 => Ok(number as u32),
            _ => Err(Error::new(format!("{name} is {}.", quoted(word)), "Write a whole number, 0 or more.")),
        }
    }
}

fn before_comment(text: &str) -> &str {
    text.split('%').next().unwrap_or_default().trim()
}

fn set_once<Value>(slot: &mut Stated<Value>, line: usize, value: Value, name: &str) -> Result<(), Error> {
    match slot.replace((line, value)) {
        Some((first, _)) => {
            let cause = format!("{name} was already given on line {first}.");
            Err(Error::new(cause, "Remove one of the two, or add the Name line of a new piece."))
        }
        None => Ok(()),
    }
}
