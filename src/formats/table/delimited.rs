//! Reads the cells of CSV and its kin.

use csv::{ReaderBuilder, StringRecord};

use super::grid::{Cell, CellKind, Grid};
use crate::model::{Error, ErrorCode, limits};

/// The first of equals is taken, so a single column keeps its commas.
pub const DELIMITERS: [u8; 4] = *b"\t;,|";

/// A last line of our own. The parser reports no open quotation mark, but then this line is part of a cell.
const END: &str = "\0";

/// Reads no more than `most_rows` rows that hold something.
pub fn read(text: &str, delimiter: u8, most_rows: usize) -> Result<Grid, Error> {
    let text = format!("{text}\n{END}");
    let mut builder = ReaderBuilder::new();
    let mut reader = builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let (mut grid, mut record) = (Grid::default(), StringRecord::new());
    grid.delimiter = Some(delimiter);
    let (mut row, mut end) = (1, 0);
    let damaged =
        |cause: String| Error::new(cause, "Correct it, or save the file again.").with_code(ErrorCode::Damaged);
    while grid.rows.len() < most_rows
        && reader.read_record(&mut record).map_err(|error| damaged(format!("the text cannot be read ({error}).")))?
    {
        // The parser passes over blank lines, which a spreadsheet program counts as rows.
        let start = end + text[end..].bytes().take_while(|byte| b"\r\n".contains(byte)).count();
        let own_end = text[..end].trim_end_matches(['\r', '\n']).len();
        row += text[own_end..start].matches('\n').count() as u32;
        end = reader.position().byte() as usize;
        if &text[start..] == END {
            break;
        }
        if end == text.len() && most_rows == usize::MAX {
            return Err(damaged("a quotation mark is opened and never closed.".into()).at(format!("row {row}")));
        }
        // Too wide a table must still be told by its head, or its refusal would name no limit.
        let most_columns = if most_rows == usize::MAX { usize::MAX } else { limits::TABLE_COLUMNS };
        for (column, field) in record.iter().enumerate().take(most_columns) {
            grid.set(row, column, Cell::new(unquoted(field), CellKind::Text))?;
        }
    }
    Ok(grid)
}

/// The parser keeps quotation marks that follow a space, and those of `="007"`, which keeps Excel from reading a number.
fn unquoted(field: &str) -> &str {
    let quoted = field.strip_prefix(' ').map(str::trim).or(field.strip_prefix('='));
    let inner = quoted.and_then(|quoted| quoted.strip_prefix('"')?.strip_suffix('"'));
    inner.filter(|inner| !inner.contains('"')).unwrap_or(field)
}
