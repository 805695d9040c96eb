//! A spreadsheet as it is read, for showing its columns, its faults and the files that it lacks.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::bundle::{members_of, read_table};
use super::drawing_paths::DrawingPaths;
use super::order::LinkedOrder;
use super::{InputFile, JobSettings};
use crate::formats::table::{CellFault, Shape, SpreadsheetColumn};
use crate::model::Error;

/// The cells of a spreadsheet, with what was made of them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct SpreadsheetPreview {
    pub file: String,
    /// The one that is read. Absent for a text.
    pub worksheet: Option<String>,
    pub worksheets: Vec<String>,
    pub columns: Vec<SpreadsheetColumn>,
    /// Those under the headings that hold something.
    pub rows: Vec<SpreadsheetRow>,
    pub faults: Vec<CellFault>,
    pub missing: Vec<MissingFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct SpreadsheetRow {
    /// From 1, as a spreadsheet program shows it.
    pub number: u32,
    /// One for each column.
    pub cells: Vec<String>,
    /// Whether it gives parts. A total, a remark and a row with a fault do not.
    pub is_used: bool,
    /// The name of the file that it was found to mean.
    pub drawing: Option<String>,
}

/// A drawing that rows name, and that is not among the files.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct MissingFile {
    /// As the cells have it.
    pub name: String,
    pub rows: Vec<u32>,
}

pub fn preview_spreadsheets(files: &[InputFile], settings: &JobSettings) -> Result<Vec<SpreadsheetPreview>, Error> {
    let members = members_of(files, settings)?;
    members
        .iter()
        .filter_map(|member| member.table.as_ref()?.as_ref().err())
        .try_for_each(|error| Err(error.clone()))?;
    let preview = |LinkedOrder { name, table, rows, faults, missing, .. }| {
        let used: BTreeMap<_, _> = rows.iter().map(|(row, drawing)| (row.number, *drawing)).collect();
        let row = |(number, cells)| {
            let drawing = used.get(&number).and_then(|found| Some(members[(*found)?].name().into()));
            SpreadsheetRow { number, cells, is_used: used.contains_key(&number), drawing }
        };
        let (worksheet, worksheets) = table.worksheets();
        SpreadsheetPreview {
            file: name.into(),
            worksheet: worksheet.map(String::from),
            worksheets: worksheets.into(),
            columns: table.columns().into(),
            rows: table.texts().map(row).collect(),
            faults,
            missing: missing.into_iter().map(|(name, rows)| MissingFile { name: name.into(), rows }).collect(),
        }
    };
    Ok(LinkedOrder::all(&members).into_iter().map(preview).collect())
}

/// `list` gets the cells that name drawings, and gives the paths to choose from.
pub fn find_drawings(
    spreadsheet: &InputFile,
    settings: &JobSettings,
    list: impl FnOnce(&[&str]) -> Vec<String>,
) -> Vec<String> {
    let Ok(Some(table)) = read_table(spreadsheet, settings) else { return Vec::new() };
    let named = table.rows.iter().filter_map(|row| match &row.shape {
        Shape::Drawing(cell) => Some(cell.as_str()),
        Shape::Rectangle { .. } => None,
    });
    let named = named.chain(table.faulty_rows.iter().map(|(_, cell)| cell.as_str()));
    let cells = Vec::from_iter(named.collect::<BTreeSet<_>>());
    let listed = if cells.is_empty() { Vec::new() } else { list(&cells) };
    let paths = DrawingPaths::new(listed.iter().map(String::as_str).enumerate());
    let found: BTreeSet<_> = cells.iter().flat_map(|cell| paths.find(&spreadsheet.name, cell, &[])).collect();
    found.into_iter().map(|number| listed[number].clone()).collect()
}
