//! Makes the lines of an order from the rows under a spreadsheet's headings.

use std::collections::{BTreeMap, BTreeSet};

use super::grid::{Cell, CellFault, CellKind, Grid};
use super::header::Header;
use super::headings::{is_drawing_name, key_of};
use super::numbers::{self, Problem};
use super::{ColumnRole, DecimalMark, SpreadsheetColumn, SpreadsheetSettings};
use crate::model::{Error, Notice, NoticeCode, figure, limits, quoted};

/// So many faults or rows are spelled out in one message.
const MOST_LISTED: usize = 20;
const TOTALS: &[&str] = &["total", "totals", "subtotal", "grand total", "sum", "summe", "gesamt", "totale", "totaal"];
const ALONG: &[&str] = &["length", "lengthwise", "along", "l", "yes", "y", "true", "1", "x", "ja", "längs", "oui"];
const ACROSS: &[&str] = &["width", "widthwise", "crosswise", "across", "w", "quer"];
const NO_GRAIN: &[&str] = &["no", "n", "none", "any", "false", "0", "nein", "non"];
/// What people put for nothing.
const BLANKS: &[&str] = &["-", "–", "—", "n/a"];

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// As the cell has it.
    Drawing(String),
    Rectangle {
        length: f64,
        width: f64,
    },
}

/// The side of a part that lies along the stock's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grain {
    Length,
    Width,
}

/// One row of an order, in millimetres. What is absent is left as the drawing has it.
#[derive(Clone, Debug)]
pub struct OrderRow {
    pub number: u32,
    pub shape: Shape,
    /// The length and width that stand beside a drawing's name.
    pub size: Option<(f64, f64)>,
    /// It holds one text and nothing else, which may be a drawing's name without its extension, or a remark.
    pub may_be_remark: bool,
    pub name: Option<String>,
    pub quantity: u32,
    pub extra: u32,
    pub material: Option<String>,
    pub thickness: Option<f64>,
    pub grain: Option<Grain>,
    pub priority: Option<i32>,
    pub group: Option<String>,
    pub tags: BTreeMap<String, String>,
}

/// A spreadsheet as it is read. It is an order only if it has no faults.
pub struct Table {
    grid: Grid,
    header: Header,
    pub rows: Vec<OrderRow>,
    /// The drawings that rows with faults name, each with its row, so that those that are missing are known too.
    pub faulty_rows: Vec<(u32, String)>,
    pub faults: Vec<CellFault>,
    pub notices: Vec<Notice>,
}

impl Table {
    pub(super) fn of(mut grid: Grid, settings: &SpreadsheetSettings) -> Result<Self, Error> {
        grid.correct(&settings.cells)?;
        let mut header = Header::of(&grid, settings);
        let (faults, notices) = (std::mem::take(&mut header.faults), std::mem::take(&mut grid.notices));
        let mut table = Self { grid, header, rows: Vec::new(), faulty_rows: Vec::new(), faults, notices };
        if table.faults.is_empty() {
            table.read_rows(settings);
        }
        Ok(table)
    }

    pub fn columns(&self) -> &[SpreadsheetColumn] {
        &self.header.columns
    }

    /// Whether its columns give drawings or rectangles.
    pub fn is_order(&self) -> bool {
        self.header.gives_parts()
    }

    pub fn file_column(&self) -> Option<usize> {
        self.header.position(ColumnRole::File)
    }

    /// The one that is read, and all that there are.
    pub fn worksheets(&self) -> (Option<&str>, &[String]) {
        (self.grid.worksheet.as_deref(), &self.grid.worksheets)
    }

    /// The rows under the headings, with a text for each column.
    pub fn texts(&self) -> impl Iterator<Item = (u32, Vec<String>)> {
        self.grid.rows.range(self.header.row + 1..).map(|(number, cells)| {
            let text = |index: usize| cells.get(index).map(|cell| cell.text.clone()).unwrap_or_default();
            (*number, (0..self.columns().len()).map(text).collect())
        })
    }

    /// Such as `row 7, column C "Qty"`.
    pub fn place(&self, row: Option<u32>, column: Option<usize>) -> Option<String> {
        let column = column.map(|index| match &self.columns()[index] {
            column if column.heading.is_empty() => format!("column {}", column.letter),
            column => format!("column {} {}", column.letter, quoted(&column.heading)),
        });
        row.map(|row| format!("row {row}")).into_iter().chain(column).reduce(|row, column| format!("{row}, {column}"))
    }

    /// All of `faults` in one error, each remedy once.
    pub fn error_of(&self, faults: &[CellFault]) -> Option<Error> {
        let (first, others) = faults.split_first()?;
        let (mut remedy, mut said) = (first.remedy.clone(), BTreeSet::from([&first.remedy]));
        for fault in others.iter().take(MOST_LISTED) {
            let place = self.place(fault.row, fault.column).map(|place| place + ": ").unwrap_or_default();
            remedy += &format!(" Also {place}{}", fault.cause);
            if said.insert(&fault.remedy) {
                remedy += &format!(" {}", fault.remedy);
            }
        }
        if others.len() > MOST_LISTED {
            remedy += &format!(" There are {} more faults.", others.len() - MOST_LISTED);
        }
        Some(Error { place: self.place(first.row, first.column), ..Error::new(&first.cause, remedy) })
    }

    /// One notice for all of `rows`, if there are any.
    pub fn notice_of(code: NoticeCode, rows: &[u32], message: &str) -> Option<Notice> {
        let listed: Vec<_> = rows.iter().take(MOST_LISTED).map(u32::to_string).collect();
        let place = match rows.len() {
            0 => return None,
            1 => format!("row {}", rows[0]),
            count if count > MOST_LISTED => format!("rows {} and {} more", listed.join(", "), count - MOST_LISTED),
            _ => format!("rows {}", listed.join(", ")),
        };
        Some(code.notice(message).at(place))
    }

    fn read_rows(&mut self, settings: &SpreadsheetSettings) {
        let left_out: BTreeSet<_> = settings.left_out.iter().collect();
        let body = self.grid.rows.range(self.header.row + 1..);
        let body: Vec<_> = body.filter(|(number, _)| !left_out.contains(number)).collect();
        let mark = settings.decimal.or_else(|| self.mark_shown(body.iter().map(|(_, cells)| cells.as_slice())));
        let headed = self.grid.rows.get(&self.header.row).filter(|_| self.grid.delimiter.is_some()).map(Vec::len);
        let (mut remarks, mut unwanted, mut uncounted) = (Vec::new(), Vec::new(), Vec::new());
        let (tag_keys, is_comma_separated) = (tag_keys(self.columns()), self.grid.delimiter == Some(b','));
        for (number, cells) in body {
            let (header, faults) = (&self.header, &mut self.faults);
            let mut reader = RowReader { number: *number, cells, header, settings, mark, is_comma_separated, faults };
            if reader.repeats_headings() {
                continue;
            }
            if reader.is_remark() {
                remarks.push(*number);
                continue;
            }
            if let Some(column) = (headed.unwrap_or(usize::MAX)..cells.len()).find(|index| cells[*index].is_filled()) {
                let remedy = "Put quotation marks around a cell that has the separator in it, or add a heading.";
                reader.fault(Some(column), "the row has more cells than there are headings.".into(), remedy);
                continue;
            }
            let has_no_quantity = reader.cell(ColumnRole::Quantity).is_none();
            match reader.row(&tag_keys) {
                Some(row) if row.quantity == 0 && row.extra == 0 => unwanted.push(*number),
                Some(row) => {
                    uncounted.extend((has_no_quantity && !row.may_be_remark).then_some(*number));
                    self.rows.push(row);
                }
                None => {
                    self.faulty_rows.extend(reader.cell(ColumnRole::File).map(|(_, cell)| (*number, cell.text.clone())))
                }
            }
        }
        let has_quantities = self.header.position(ColumnRole::Quantity).is_some();
        if !has_quantities && !tag_keys.is_empty() {
            let message = "no column is known to give quantities, so each row counts once.";
            self.notices.push(NoticeCode::QuantityMissing.notice(message));
        }
        let is_other_unit = |(key, text): (&String, &String)| {
            let units = numbers::units_named(&numbers::plain(text));
            key.starts_with("unit") && units.is_some_and(|units| units != settings.units.unwrap_or_default())
        };
        let with_units = self.rows.iter().filter(|row| matches!(row.shape, Shape::Rectangle { .. }));
        let with_units: Vec<u32> =
            with_units.filter(|row| row.tags.iter().any(is_other_unit)).map(|row| row.number).collect();
        let message = "the column of units is only a tag. Give the unit in the headings, as in \"Length (in)\".";
        self.notices.extend(Self::notice_of(NoticeCode::FieldIgnored, &with_units, message));
        uncounted.retain(|_| has_quantities);
        self.notices.extend(Self::remark_notice(&remarks));
        self.notices.extend(Self::notice_of(NoticeCode::ZeroQuantity, &unwanted, "left out, with a quantity of 0."));
        self.notices.extend(Self::notice_of(
            NoticeCode::QuantityMissing,
            &uncounted,
            "no quantity, which counts as 1.",
        ));
    }

    pub fn remark_notice(rows: &[u32]) -> Option<Notice> {
        Self::notice_of(NoticeCode::RowLeftOut, rows, "taken for a remark or a total, and left out.")
    }

    /// The decimal mark of the lengths that show one, if they all agree.
    fn mark_shown<'a>(&self, rows: impl Iterator<Item = &'a [Cell]>) -> Option<DecimalMark> {
        let cells = rows.flat_map(|cells| cells.iter().zip(self.columns()));
        let lengths = cells.filter(|(cell, column)| column.role.is_length() && cell.kind == CellKind::Text);
        let mut marks = lengths.filter_map(|(cell, _)| numbers::mark_shown(&cell.text));
        marks.next().filter(|first| marks.all(|other| other == *first))
    }
}

/// Each column of tags, with a key of its own.
fn tag_keys(columns: &[SpreadsheetColumn]) -> Vec<(usize, String)> {
    let mut given = BTreeSet::new();
    let key = |(index, column): (usize, &SpreadsheetColumn)| {
        let (own, letter) = (key_of(&column.heading), column.letter.to_lowercase());
        let key = if own.is_empty() { format!("column {letter}") } else { own };
        (index, if given.insert(key.clone()) { key } else { format!("{key} ({letter})") })
    };
    columns.iter().enumerate().filter(|(_, column)| column.role == ColumnRole::Tag).map(key).collect()
}

struct RowReader<'a> {
    number: u32,
    cells: &'a [Cell],
    header: &'a Header,
    settings: &'a SpreadsheetSettings,
    mark: Option<DecimalMark>,
    is_comma_separated: bool,
    faults: &'a mut Vec<CellFault>,
}

impl<'a> RowReader<'a> {
    fn filled(&self) -> impl Iterator<Item = &'a Cell> + use<'a> {
        self.cells.iter().filter(|cell| cell.is_filled())
    }

    /// With its column, unless it is blank.
    fn cell(&self, role: ColumnRole) -> Option<(usize, &'a Cell)> {
        let index = self.header.position(role)?;
        // A dash for a quantity may mean none or one.
        let blanks = if role == ColumnRole::Quantity { &[] } else { BLANKS };
        let is_stated =
            |cell: &&Cell| cell.is_filled() && !blanks.iter().any(|one| one.eq_ignore_ascii_case(&cell.text));
        self.cells.get(index).filter(is_stated).map(|cell| (index, cell))
    }

    /// Or is a rule of dashes.
    fn repeats_headings(&self) -> bool {
        let mut pairs = self.cells.iter().zip(&self.header.columns);
        pairs.all(|(cell, column)| {
            cell.text.trim_matches('-').is_empty() || cell.text.eq_ignore_ascii_case(&column.heading)
        })
    }

    /// A total, or one text by itself, such as the title of a section.
    fn is_remark(&self) -> bool {
        let file = self.cell(ColumnRole::File).map(|(_, cell)| &*cell.text);
        let is_number = |role| self.cell(role).is_some_and(|(_, cell)| numbers::is_number(&cell.text));
        let is_total = |text: &str| TOTALS.contains(&key_of(text).trim_end_matches([':', ' ']));
        let has_size = is_number(ColumnRole::Length) || is_number(ColumnRole::Width);
        let is_sum = self.filled().next().is_some_and(|first| is_total(&first.text)) && file.is_none_or(is_total);
        // A customer or a part may be called so.
        let is_named = self.cell(ColumnRole::Name).is_some_and(|(_, cell)| !is_total(&cell.text));
        (is_sum && !(is_named && has_size)) || (self.filled().count() == 1 && file.is_none() && !has_size)
    }

    /// Absent if it has a fault.
    fn row(&mut self, tag_keys: &[(usize, String)]) -> Option<OrderRow> {
        let (earlier, most) = (self.faults.len(), f64::from(limits::COPIES));
        let file = self.text(ColumnRole::File);
        let size = [ColumnRole::Length, ColumnRole::Width].map(|role| self.length(role, file.is_some()));
        let shape = match (&file, size) {
            (Some(file), _) => Some(Shape::Drawing(file.clone())),
            (None, [Some(length), Some(width)]) => Some(Shape::Rectangle { length, width }),
            _ => None,
        };
        if shape.is_none() && self.faults.len() == earlier {
            let blank = match size {
                [Some(_), None] => self.header.position(ColumnRole::Width),
                [None, Some(_)] => self.header.position(ColumnRole::Length),
                _ => None,
            };
            let column = blank.or(self.header.position(ColumnRole::File)).or(self.header.position(ColumnRole::Length));
            self.fault(column, "the cell has no value.".into(), "Give the row a drawing, or a length and a width.");
        }
        let (name, material) = (self.text(ColumnRole::Name), self.text(ColumnRole::Material));
        let quantity = self.whole(ColumnRole::Quantity, 0.0, most).map_or(1, |count| count as u32);
        let extra = self.whole(ColumnRole::Extra, 0.0, most).map_or(0, |count| count as u32);
        let priority = self.whole(ColumnRole::Priority, -most, most).map(|priority| priority as i32);
        let (thickness, grain) = (self.length(ColumnRole::Thickness, false), self.grain());
        let group = self.text(ColumnRole::Group);
        let tags = tag_keys.iter().filter_map(|(index, key)| {
            let cell = self.cells.get(*index).filter(|cell| cell.is_filled() && cell.kind != CellKind::Failed)?;
            Some((key.clone(), self.short_text(*index, cell)?))
        });
        let tags = tags.collect();
        let is_alone = self.filled().count() == 1 && self.header.columns.len() > 1;
        (self.faults.len() == earlier).then_some(OrderRow {
            number: self.number,
            shape: shape?,
            size: size[0].zip(size[1]).filter(|_| file.is_some()),
            may_be_remark: is_alone && file.is_some_and(|file| !is_drawing_name(&file)),
            name,
            quantity,
            extra,
            material,
            thickness,
            grain,
            priority,
            group,
            tags,
        })
    }

    /// As `cell`, with a fault for a formula that gives nothing.
    fn value(&mut self, role: ColumnRole) -> Option<(usize, &'a Cell)> {
        let (index, cell) = self.cell(role)?;
        let is_error = ["#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!"].contains(&&*cell.text);
        if cell.kind == CellKind::Failed || is_error {
            let remedy = "Correct the formula, and save the file in a spreadsheet program.";
            self.fault(Some(index), format!("the formula has no value ({}).", quoted(&cell.text)), remedy);
            return None;
        }
        Some((index, cell))
    }

    fn text(&mut self, role: ColumnRole) -> Option<String> {
        let (index, cell) = self.value(role)?;
        self.short_text(index, cell)
    }

    fn short_text(&mut self, index: usize, cell: &Cell) -> Option<String> {
        let remedy = "Shorten the text, or ignore its column.";
        let length = limits::require(cell.text.chars().count(), limits::ID_CHARACTERS, "characters", remedy);
        length.map_err(|error| self.fault(Some(index), error.cause, remedy)).ok().map(|()| cell.text.clone())
    }

    fn mark_for(&self, cell: &Cell, role: ColumnRole) -> Option<DecimalMark> {
        // Commas separate cells where points are decimal, and no stock is a thousand units thick.
        let is_point = cell.text.contains('.') && (self.is_comma_separated || role == ColumnRole::Thickness);
        match cell.kind {
            CellKind::Number => Some(DecimalMark::Point),
            _ => self.mark.or(is_point.then_some(DecimalMark::Point)),
        }
    }

    /// One that `is_aside` has no say in the part, and so cannot be at fault.
    fn length(&mut self, role: ColumnRole, is_aside: bool) -> Option<f64> {
        let (index, cell) = if is_aside { self.cell(role)? } else { self.value(role)? };
        let units = self.header.columns[index].units.or(self.settings.units);
        match numbers::length(&cell.text, units, self.mark_for(cell, role)) {
            Ok(length) if (limits::SMALLEST_SIZE..=limits::LENGTH).contains(&length) => return Some(length),
            _ if is_aside => {}
            Ok(length) if length > limits::LENGTH => {
                let cause = format!("{} is past the limit of {} mm.", quoted(&cell.text), figure(limits::LENGTH));
                self.fault(Some(index), cause, "Check the number and its unit.");
            }
            Ok(_) => self.fault(Some(index), format!("{} is not above 0.", quoted(&cell.text)), "Give its true size."),
            Err(problem) => self.unreadable(index, problem, "a length", "Write it as 600, 60 cm or 23 5/8\"."),
        }
        None
    }

    fn whole(&mut self, role: ColumnRole, least: f64, most: f64) -> Option<f64> {
        let (index, cell) = self.value(role)?;
        let remedy = format!("Give a whole number from {least} to the limit of {most}.");
        match numbers::count(&cell.text, self.mark_for(cell, role)) {
            Ok(count) if count.fract() == 0.0 && (least..=most).contains(&count) => return Some(count),
            Ok(count) if count.fract() == 0.0 => {
                self.fault(Some(index), format!("{} is out of range.", quoted(&cell.text)), &remedy);
            }
            outcome => {
                let problem = outcome.err().unwrap_or(Problem::Unreadable);
                self.unreadable(index, problem, "a whole number", "Write it in digits, such as 12.");
            }
        }
        None
    }

    fn grain(&mut self) -> Option<Grain> {
        let (index, cell) = self.value(ColumnRole::Grain)?;
        match &*key_of(&cell.text) {
            word if ALONG.contains(&word) => return Some(Grain::Length),
            word if ACROSS.contains(&word) => return Some(Grain::Width),
            word if NO_GRAIN.contains(&word) => {}
            _ => self.unreadable(index, Problem::Unreadable, "a grain", "Write length, width, yes or no."),
        }
        None
    }

    fn unreadable(&mut self, index: usize, problem: Problem, what: &str, remedy: &str) {
        let text = quoted(&self.cells[index].text);
        let (cause, remedy) = match problem {
            Problem::Unreadable if self.cells[index].kind == CellKind::Date => (
                format!("{text} is a date, not {what}."),
                "A spreadsheet program may have made it of a fraction: format the cell as text, and type it again.",
            ),
            Problem::Unreadable => (format!("{text} is not {what}."), remedy),
            Problem::Ambiguous(small, large) => (
                format!("{text} is ambiguous: it may be {small} or {large}."),
                "Write it without a thousands separator, or say which mark is decimal (--decimal point or comma).",
            ),
            Problem::FractionWithoutUnit => (
                format!("{text} is a fraction without a unit."),
                "Add \" to it or (in) to its heading, or say the unit of bare numbers (--spreadsheet-units in).",
            ),
        };
        self.fault(Some(index), cause, remedy);
    }

    fn fault(&mut self, column: Option<usize>, cause: String, remedy: &str) {
        self.faults.push(CellFault::new(Some(self.number), column, Error::new(cause, remedy)));
    }
}
