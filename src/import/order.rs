//! Joins the rows of a spreadsheet to the files that they name.

use std::collections::BTreeMap;

use super::bundle::Member;
use super::drawing_paths::{DrawingPaths, may_be_same};
use crate::formats::table::{CellFault, OrderRow, Shape, Table};
use crate::model::{Error, quoted};

/// So many missing files are spelled out.
const MOST_MISSING: usize = 1000;

pub struct LinkedOrder<'a> {
    pub name: &'a str,
    pub table: &'a Table,
    /// Each with the number of its drawing among the members, unless it is a rectangle.
    pub rows: Vec<(&'a OrderRow, Option<usize>)>,
    /// Rows of one text that names no file.
    pub remarks: Vec<u32>,
    /// The table's own, and those of names that fit several files.
    pub faults: Vec<CellFault>,
    /// Each name that fits no file, with its rows.
    pub missing: Vec<(&'a str, Vec<u32>)>,
}

impl<'a> LinkedOrder<'a> {
    /// One for each spreadsheet whose cells can be read.
    pub fn all(members: &'a [Member]) -> Vec<Self> {
        let others = members.iter().enumerate().filter(|(_, member)| member.table.is_none());
        let paths = DrawingPaths::new(others.map(|(number, member)| (number, member.name())));
        let tables = members.iter().filter_map(|member| Some((member.name(), member.table.as_ref()?.as_ref().ok()?)));
        tables.map(|(name, table)| Self::new(name, table, &paths, members)).collect()
    }

    fn new(name: &'a str, table: &'a Table, paths: &DrawingPaths, members: &[Member]) -> Self {
        let (rows, remarks, missing) = Default::default();
        let mut order = Self { name, table, rows, remarks, faults: table.faults.clone(), missing };
        let mut longest_cells: BTreeMap<usize, &str> = BTreeMap::new();
        let mut missing: BTreeMap<&str, Vec<u32>> = BTreeMap::new();
        let spreadsheets: Vec<_> = members.iter().filter(|member| member.table.is_some()).map(Member::name).collect();
        for row in &table.rows {
            let Shape::Drawing(cell) = &row.shape else {
                order.rows.push((row, None));
                continue;
            };
            let cause = match paths.find(name, cell, &spreadsheets)[..] {
                [] if row.may_be_remark => {
                    order.remarks.push(row.number);
                    continue;
                }
                [] => {
                    missing.entry(cell).or_default().push(row.number);
                    continue;
                }
                [found] => {
                    let other = longest_cells.entry(found).or_insert(cell);
                    if may_be_same(cell, other) {
                        *other = if cell.len() > other.len() { cell } else { *other };
                        order.rows.push((row, Some(found)));
                        continue;
                    }
                    format!("{cell:?} and {other:?} would both be the file {:?}.", members[found].name())
                }
                [one, other, ..] => {
                    format!("{} may be {:?} or {:?}.", quoted(cell), members[one].name(), members[other].name())
                }
            };
            let error = Error::new(cause, "Give its path from the spreadsheet's folder, with its extension.");
            order.faults.push(CellFault::new(Some(row.number), table.file_column(), error));
        }
        for (row, cell) in table.faulty_rows.iter().filter(|(_, cell)| paths.find(name, cell, &spreadsheets).is_empty())
        {
            missing.entry(cell).or_default().push(*row);
        }
        missing.values_mut().for_each(|rows| rows.sort_unstable());
        order.missing = missing.into_iter().collect();
        order.missing.sort_by_key(|(_, rows)| rows[0]);
        if order.faults.is_empty() && order.missing.is_empty() && order.rows.is_empty() {
            let error = Error::new("the order is empty: no row gives a part.", "Add a row for each part.");
            order.faults.push(CellFault::new(None, None, error));
        }
        order.faults.sort_by_key(|fault| (fault.row, fault.column));
        order
    }

    /// Half an order is of no use, so any fault refuses it whole. All are named at once.
    pub fn require_whole(&self) -> Result<(), Error> {
        let error = match (self.table.error_of(&self.faults), self.missing_error()) {
            (Some(first), Some(other)) => Error { remedy: format!("{} Also {other}", first.remedy), ..first },
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) => return Ok(()),
        };
        Err(error.in_file(self.name))
    }

    fn missing_error(&self) -> Option<Error> {
        let remedy = "Put each drawing beside the spreadsheet or in its ZIP, or give it along with them.";
        match &self.missing[..] {
            [] => None,
            [(cell, rows)] => {
                let place = self.table.place(Some(rows[0]), self.table.file_column());
                Some(Error { place, ..Error::new(format!("the file \"{cell}\" is missing."), remedy) })
            }
            all => {
                let listed = all.iter().take(MOST_MISSING).map(|(cell, rows)| format!("\"{cell}\" (row {})", rows[0]));
                let listed = listed.chain((all.len() > MOST_MISSING).then(|| "and more".into())).collect::<Vec<_>>();
                let cause = format!("{} files are missing: {}.", all.len(), listed.join(", "));
                Some(Error { place: self.table.place(None, self.table.file_column()), ..Error::new(cause, remedy) })
            }
        }
    }
}
