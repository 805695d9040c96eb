//! A program of G-code for each layout, with the lettering that only an export knows of.

use std::collections::BTreeMap;

use super::etching::{Etcher, Etching};
use super::options::{Export, ExportFile, ExportFormat, ExportOptions};
use super::path_data::LINE_SPACING;
use super::sheet::{self, ExportedSheet};
use super::stroke_font::Lettering;
use super::text::counted;
use crate::formats::gcode::{Machine, SheetOnMachine};
use crate::geometry::{Affine, Path, Point};
use crate::model::{Anchor, Error, Job, Notice, NoticeCode, Solution, Text, Units, quoted};
use crate::toolpath::CutPlan;

pub fn write(job: &Job, solution: &Solution, options: &ExportOptions) -> Result<Export, Error> {
    let (machine, in_inches) = (options.required_machine()?, options.units == Some(Units::Inches));
    let sheets = sheet::chosen(job, solution, options.layout)?;
    let mut etcher = options.etch.map(|content| Etcher::new(job, content, options.etch_height));
    let (mut files, mut notices, mut etchings) = (Vec::new(), Vec::<Notice>::new(), BTreeMap::new());
    for sheet in &sheets {
        for part in &sheet.parts {
            etchings.entry(*part).or_insert_with(|| etcher.as_mut().and_then(|etcher| etcher.etch(*part)));
        }
        let (on_machine, plan) = planned(job, sheet, machine, &etchings)?;
        let text = on_machine.program(&plan, &titles(job, solution, sheet), options.etch.is_some(), in_inches);
        let mut file = ExportFile::of_text(ExportFormat::Gcode, text.map_err(|error| on_sheet(sheet, error))?);
        file.repeat = Some(sheet.layout.repeat);
        if options.has_full_names() || sheets.len() > 1 {
            file.suffix = sheet.full_suffix();
        } else if sheet.layout.repeat > 1 {
            let message = format!("run the program {} times, each on a new sheet.", sheet.layout.repeat);
            notices.push(NoticeCode::LayoutRepeated.notice(message));
        }
        files.push(file);
        for notice in plan.notices {
            if !notices.contains(&notice) {
                notices.push(notice);
            }
        }
    }
    notices.extend(etcher.iter().flat_map(Etcher::notices));
    if sheets.is_empty() {
        notices.push(NoticeCode::NothingToCut.notice("no part is placed, so there is nothing to cut."));
    }
    Ok(Export { files, notices })
}

/// The plan that the program of the layout at this position follows. The solution and the machine must be valid.
pub fn cut_plan(job: &Job, solution: &Solution, layout: usize, machine: &Machine) -> Result<CutPlan, Error> {
    let Some(sheet) = sheet::chosen(job, solution, Some(layout))?.pop() else { return Ok(CutPlan::default()) };
    Ok(planned(job, &sheet, machine, &BTreeMap::new())?.1)
}

/// Judges any program as those that are written are. The solution and the machine must be valid.
pub fn check_program(
    job: &Job,
    solution: &Solution,
    layout: usize,
    machine: &Machine,
    text: &str,
) -> Result<(), Error> {
    let sheets = sheet::chosen(job, solution, Some(layout))?;
    sheets.iter().try_for_each(|sheet| on_machine(job, sheet, machine)?.check(text, false))
}

fn on_machine<'a>(job: &'a Job, sheet: &ExportedSheet<'a>, machine: &'a Machine) -> Result<SheetOnMachine<'a>, Error> {
    let parts = sheet.parts.iter().map(|index| &job.parts[*index]).collect();
    SheetOnMachine::new(job, sheet.layout, (sheet.stock, sheet.bounds), parts, machine)
}

fn planned<'a>(
    job: &'a Job,
    sheet: &ExportedSheet<'a>,
    machine: &'a Machine,
    etchings: &BTreeMap<usize, Option<Etching>>,
) -> Result<(SheetOnMachine<'a>, CutPlan), Error> {
    let (mut lettering, mut unlettered) = (Vec::new(), None);
    for (index, (part, placement)) in sheet.parts.iter().zip(&sheet.layout.placements).enumerate() {
        let map = Affine::from(&placement.transform());
        if let Some(Some(etching)) = etchings.get(part) {
            lettering.extend(etching.strokes(&map).map(|stroke| (index, stroke)));
        }
        for text in job.parts[*part].drawing.texts.iter().filter(|text| text.height > 0.0) {
            match strokes_of(text) {
                Some(strokes) => lettering.extend(strokes.iter().map(|stroke| (index, stroke.transformed(&map)))),
                None => unlettered = unlettered.or(Some(&text.text)),
            }
        }
    }
    let on_machine = on_machine(job, sheet, machine)?;
    let mut plan = on_machine.plan(&lettering).map_err(|error| on_sheet(sheet, error))?;
    plan.notices.extend(unlettered.map(|text| {
        let message =
            format!("texts such as {} are left out: the font has only A to Z, digits and common signs.", quoted(text));
        NoticeCode::LettersNotEtched.notice(message).with_remedy("Turn them into paths in the drawing.")
    }));
    Ok((on_machine, plan))
}

/// Live text in single strokes, if the font has all its letters.
fn strokes_of(text: &Text) -> Option<Vec<Path>> {
    let size = Affine::scaling(if text.mirrored { -text.height } else { text.height }, text.height);
    let map = size.then(&Affine::rotation(text.rotation)).then(&Affine::translation(text.position));
    let mut strokes = Vec::new();
    for (line, row) in text.text.lines().zip(0_u32..) {
        let lettering = Lettering::new(line).ok()?;
        let centre = match text.anchor {
            Anchor::Start => lettering.width / 2.0,
            Anchor::Middle => 0.0,
            Anchor::End => -lettering.width / 2.0,
        };
        let map = Affine::translation(Point::new(centre, 0.5 - LINE_SPACING * f64::from(row))).then(&map);
        strokes.extend(lettering.strokes.iter().map(|stroke| stroke.transformed(&map)));
    }
    Some(strokes)
}

fn titles(job: &Job, solution: &Solution, sheet: &ExportedSheet) -> Vec<String> {
    let (count, times) = (solution.layouts.len(), counted(sheet.layout.repeat.into(), "time"));
    let which =
        format!("sheet {} of {count}, cut {times}, {}", sheet.number, counted(sheet.parts.len() as u64, "part"));
    let material = sheet.material.iter().map(|material| material.name.clone());
    job.name.iter().cloned().chain([which]).chain(material).chain([format!("on {}", sheet.stock.id)]).collect()
}

fn on_sheet(sheet: &ExportedSheet, error: Error) -> Error {
    let place =
        format!("layout {}{}", sheet.number, String::from_iter(error.place.iter().map(|place| format!(", {place}"))));
    error.at(place)
}
