//! Writes a solution for a cutter, a plotter, a spreadsheet or a printer.
//!
//! [`nest`] decides what is drawn and in which order, alike for all formats; each writer only encodes it.

mod csv;
mod dxf;
mod dxf_frame;
mod ellipse;
mod hpgl;
mod nest;
mod options;
mod part;
mod path_data;
mod report;
mod sheet;
mod svg;
mod text;

use nest::ExportedNest;
pub use options::{Export, ExportFile, ExportFormat, ExportOptions};
use sheet::ExportedSheet;

use super::json;
use crate::model::{Error, Job, NoticeCode, Solution};

/// The solution must have passed the checker.
pub fn write(job: &Job, solution: &Solution, options: &ExportOptions) -> Result<Export, Error> {
    let format = options.format;
    let file =
        |suffix, text| ExportFile { suffix, extension: format.extension(), media_type: format.media_type(), text };
    let writer: fn(&ExportedNest, &[ExportedSheet]) -> String = match format {
        ExportFormat::Json => {
            return Ok(Export { files: vec![file(String::new(), json::write(solution))], notices: Vec::new() });
        }
        ExportFormat::Svg => svg::write,
        ExportFormat::Dxf => dxf::write,
        ExportFormat::Hpgl => hpgl::write,
        ExportFormat::Csv => csv::write,
        ExportFormat::Html => report::write,
    };
    let sheets = sheet::chosen(job, solution, options.layout)?;
    let mut notices = Vec::new();
    let nest = ExportedNest::new(job, solution, &sheets, options, &mut notices)?;
    if sheets.is_empty() {
        notices.push(NoticeCode::NothingToCut.notice("no part is placed, so there is nothing to cut."));
    }
    if format.has_cut_paths() {
        notices.extend(sheets.iter().filter(|sheet| sheet.layout.repeat > 1).map(|sheet| {
            NoticeCode::LayoutRepeated
                .notice(format!("layout {} is drawn once; cut it {} times.", sheet.number, sheet.layout.repeat))
        }));
    }
    if format == ExportFormat::Hpgl {
        notices.extend(hpgl::notice(&nest));
    }
    let files = if options.per_sheet {
        sheets.chunks(1).map(|one| file(format!("-{}", one[0].number), writer(&nest, one))).collect()
    } else {
        vec![file(String::new(), writer(&nest, &sheets))]
    };
    Ok(Export { files, notices })
}
