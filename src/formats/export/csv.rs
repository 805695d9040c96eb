//! The cut list: a row for each kind of part on each layout, as RFC 4180 has it.

use super::nest::ExportedNest;
use super::sheet::ExportedSheet;
use super::text::{one_line, rounded};

/// What makes a spreadsheet take a cell for a formula.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub fn write(nest: &ExportedNest, sheets: &[ExportedSheet]) -> String {
    let unit = nest.job.units.symbol();
    let mut text = format!(
        "layout,stock,repeat,part,per_sheet,mirrored_per_sheet,total,length_{unit},width_{unit},net_area_{unit}2,\
         cut_length_{unit},pierces\r\n"
    );
    for sheet in sheets {
        let (stock, repeat) = (cell(&sheet.stock.id), u64::from(sheet.layout.repeat));
        for entry in sheet.part_counts() {
            let graphics = nest.graphics_of(entry.part);
            let size = graphics.part.outline.bounds().size();
            let figures = [size.x, size.y, graphics.part.net_area(), graphics.measures.cut_length]
                .map(|figure| rounded(figure, 6));
            text += &format!(
                "{},{stock},{repeat},{},{},{},{},{},{}\r\n",
                sheet.number,
                cell(&graphics.part.id),
                entry.count,
                entry.mirrored,
                entry.count * repeat,
                figures.join(","),
                graphics.measures.pierces
            );
        }
    }
    // Excel needs the mark to read UTF-8; other programs stumble over it, so it is there only when it matters.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// A name as a cell that stays text, also where the spreadsheet splits at semicolons.
fn cell(name: &str) -> String {
    let guarded = |piece: &str| {
        let is_formula =
            piece.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '"').starts_with(FORMULA_SIGNS);
        format!("{}{piece}", if is_formula { "'" } else { "" })
    };
    let text: String = one_line(name).split_inclusive(';').map(guarded).collect();
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
