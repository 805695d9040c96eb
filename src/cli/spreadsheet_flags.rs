//! The flags that say how a spreadsheet is read.

use clap::Args;
use nestling::{ColumnRole, DecimalMark, SpreadsheetSettings, Units};

use crate::values::units;

#[derive(Debug, Args)]
#[command(next_help_heading = "Spreadsheet flags")]
pub struct SpreadsheetFlags {
    /// What a column holds, by its heading or letter: file, name, quantity, length, width, material, thickness, grain,
    /// priority, extra, group, tag or ignore; may be repeated
    #[arg(long, value_name = "COLUMN=ROLE", value_parser = column)]
    column: Vec<(String, ColumnRole)>,
    /// The decimal mark, which tells whether 1,200 is twelve hundred
    #[arg(long, value_name = "point|comma", value_parser = decimal)]
    decimal: Option<DecimalMark>,
    /// The unit of bare numbers under a heading that gives none: mm, cm, m or in [default: mm]
    #[arg(long, value_name = "U", value_parser = units)]
    spreadsheet_units: Option<Units>,
    /// The worksheet to read [default: the first that holds an order]
    #[arg(long, value_name = "NAME")]
    worksheet: Option<String>,
}

impl SpreadsheetFlags {
    pub fn settings(&self) -> SpreadsheetSettings {
        let mut settings = SpreadsheetSettings::default();
        settings.columns = self.column.iter().cloned().collect();
        settings.decimal = self.decimal;
        settings.units = self.spreadsheet_units;
        settings.worksheet = self.worksheet.clone();
        settings
    }
}

fn column(text: &str) -> Result<(String, ColumnRole), String> {
    let (column, word) = text.rsplit_once('=').ok_or("write it as COLUMN=ROLE, such as Pieces=quantity or C=length")?;
    let Some(role) = ColumnRole::ALL.iter().find(|role| role.name().eq_ignore_ascii_case(word.trim())) else {
        let names: Vec<_> = ColumnRole::ALL.iter().map(|role| role.name()).collect();
        return Err(format!("write it as COLUMN=ROLE, with one of {} as the role", names.join(", ")));
    };
    Ok((column.into(), *role))
}

fn decimal(text: &str) -> Result<DecimalMark, &'static str> {
    match &*text.to_ascii_lowercase() {
        "point" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("choose point or comma"),
    }
}
