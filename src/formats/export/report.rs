//! A report to print: one HTML file that loads nothing, with a page for each layout.

use std::collections::BTreeMap;

use super::nest::ExportedNest;
use super::part::{BLACK, GraphicShape};
use super::path_data::SvgPage;
use super::sheet::{ExportedSheet, PartCount};
use super::text::{counted, escaped, rounded};
use crate::geometry::{Affine, Path, Point, Ring};
use crate::model::{Anchor, Text};

/// Hues this far apart, in degrees, stay distinct for any number of parts.
const GOLDEN_ANGLE: f64 = 137.508;
/// The longer side of a picture, in its own units. Browsers set very small fonts badly, so these are not the job's.
const PICTURE: f64 = 1000.0;
const LARGEST_NUMBER: f64 = 13.0;

pub fn write(nest: &ExportedNest, sheets: &[ExportedSheet]) -> String {
    let title = escaped(nest.title());
    let mut text = format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{}</style>\n</head>\n<body>\n",
        include_str!("report.css")
    );
    for (index, sheet) in sheets.iter().enumerate() {
        let part_counts = sheet.part_counts();
        text += &format!(
            "<section>\n<header><div><h1>{title}</h1><p>Layout {} of {}</p></div>\
             <p class=\"repeat\">Cut {}</p></header>\n",
            sheet.number,
            nest.solution.layouts.len(),
            counted(sheet.layout.repeat.into(), "time")
        );
        text.extend([
            facts(nest, sheet, &part_counts),
            picture(nest, sheet, &part_counts),
            table(nest, sheet, &part_counts),
        ]);
        if index + 1 == sheets.len() {
            text += &unplaced(nest);
        }
        text += &format!("{}</section>\n", totals(nest));
    }
    if sheets.is_empty() {
        text += &format!("<section>\n<h1>{title}</h1>\n<p>No part is placed.</p>\n{}</section>\n", unplaced(nest));
    }
    text + "</body>\n</html>\n"
}

fn facts(nest: &ExportedNest, sheet: &ExportedSheet, part_counts: &[PartCount]) -> String {
    let (job, size) = (nest.job, sheet.bounds.size());
    let length = |value| format!("{} {}", nest.readable(value), job.units.symbol());
    let (mut area, mut cut, mut pierces) = (0.0, 0.0, 0);
    for entry in part_counts {
        let graphics = nest.graphics_of(entry.part);
        area += entry.count as f64 * graphics.part.net_area();
        cut += entry.count as f64 * graphics.measures.cut_length;
        pierces += entry.count * graphics.measures.pierces;
    }
    let facts = [
        ("Stock", escaped(&sheet.stock.id)),
        ("Size", format!("{} × {}", nest.readable(size.x), length(size.y))),
        ("Used length", length(sheet.length - sheet.bounds.min.x)),
        ("Gap", length(sheet.spacing.gap)),
        ("Margin", length(sheet.spacing.margin)),
        ("Parts", sheet.parts.len().to_string()),
        ("Density", format!("{:.1} %", 100.0 * area / sheet.stock.area(sheet.length))),
        ("Cut length", format!("{:.2} m", cut * job.units.millimetres() / 1000.0)),
        ("Pierces", pierces.to_string()),
    ];
    format!("<dl>{}</dl>\n", facts.map(|(name, value)| format!("<div><dt>{name}</dt><dd>{value}</dd></div>")).concat())
}

fn picture(nest: &ExportedNest, sheet: &ExportedSheet, part_counts: &[PartCount]) -> String {
    let size = sheet.bounds.size();
    let scale = PICTURE / size.x.max(size.y);
    let view = Affine::translation(-sheet.bounds.min).then(&Affine::scaling(scale, scale));
    let page =
        SvgPage { bounds: Ring::rectangle(size.x * scale, size.y * scale).bounds(), decimals: 2, tolerance: 0.05 };
    let path = |paths: &[Path], map: &Affine, fill: &str, stroke: &str| {
        let paths: Vec<_> = paths.iter().map(|path| path.transformed(map)).collect();
        format!("<path fill=\"{fill}\" stroke=\"{stroke}\" d=\"{}\"/>\n", page.data(&paths))
    };
    let [width, height] = [size.x, size.y].map(|length| page.number(length * scale));
    let mut text =
        format!("<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"Layout {}\">\n", sheet.number);
    text += &path(&[Path::from(&sheet.outline)], &view, "#f8f6f1", "#64748b");
    text.extend(sheet.stock.zones.iter().map(|zone| path(&[Path::from(&zone.outline)], &view, "#f59e0b40", "#d97706")));
    text.extend(sheet.holes().iter().map(|hole| path(&[Path::from(hole)], &view, "#ffffff", "#dc2626")));
    let spots: BTreeMap<_, _> =
        part_counts.iter().map(|entry| (entry.part, nest.graphics_of(entry.part).label_spot())).collect();
    let mut numbers = String::new();
    for (&index, placement) in sheet.parts.iter().zip(&sheet.layout.placements) {
        let (graphics, map) = (nest.graphics_of(index), Affine::from(&placement.transform()).then(&view));
        let contours: Vec<_> = graphics.part.cut_contours().map(|(path, _)| path).collect();
        text += &path(&contours, &map, &colour(index), "#1e293b");
        let slits = &graphics.cuts[..graphics.cuts.len() - contours.len()];
        for graphic in graphics.marks.iter().chain(slits) {
            let ink = graphic.pen.colour.to_string();
            text += &match &graphic.shape {
                GraphicShape::Line(_) => path(graphic.paths(), &map, "none", &ink),
                GraphicShape::Area(_) => path(graphic.paths(), &map, &ink, "none"),
                GraphicShape::Text(label) => page.text(&label.transformed(&map), graphic.pen.colour),
            };
        }
        let (spot, radius) = spots[&index];
        let height = (radius * scale).clamp(LARGEST_NUMBER / 3.0, LARGEST_NUMBER);
        let position = map.apply(spot) - Point::new(0.0, height / 2.0);
        let number =
            Text { text: (index + 1).to_string(), position, height, anchor: Anchor::Middle, ..Text::default() };
        numbers += &page.text(&number, BLACK);
    }
    text + &numbers + "</svg>\n"
}

fn table(nest: &ExportedNest, sheet: &ExportedSheet, part_counts: &[PartCount]) -> String {
    let unit = nest.job.units.symbol();
    let mut text = format!(
        "<table>\n<thead><tr><th class=\"key\">No.</th><th class=\"name\">Part</th><th>Size ({unit})</th>\
         <th>Net area ({unit}²)</th><th>Per sheet</th><th>Total</th></tr></thead>\n<tbody>\n"
    );
    for entry in part_counts {
        let part = nest.graphics_of(entry.part).part;
        let (size, area) = (part.outline.bounds().size(), part.net_area());
        text += &format!(
            "<tr><td class=\"key\" style=\"background:{}\">{}</td><td class=\"name\">{}</td>\
             <td>{} × {}</td><td>{}</td><td>{}{}</td><td>{}</td></tr>\n",
            colour(entry.part),
            entry.part + 1,
            escaped(&part.id),
            nest.readable(size.x),
            nest.readable(size.y),
            rounded(area, (3.0 - libm::log10(area).floor()).clamp(0.0, 15.0) as usize),
            if entry.mirrored > 0 { format!("({} mirrored) ", entry.mirrored) } else { String::new() },
            entry.count,
            entry.count * u64::from(sheet.layout.repeat)
        );
    }
    text + "</tbody>\n</table>\n"
}

fn unplaced(nest: &ExportedNest) -> String {
    let entries = nest.solution.unplaced.iter();
    let lines: String = entries
        .map(|entry| format!("<p>{} × {}: {}</p>\n", entry.quantity, escaped(&entry.part), escaped(&entry.reason)))
        .collect();
    if lines.is_empty() { lines } else { format!("<h2>Not placed</h2>\n{lines}") }
}

fn totals(nest: &ExportedNest) -> String {
    let layouts = &nest.solution.layouts;
    let parts = layouts.iter().map(|layout| u64::from(layout.repeat) * layout.placements.len() as u64).sum();
    let stock = match nest.job.stock.first() {
        Some(stock) if stock.is_roll() => "the roll".into(),
        _ => counted(layouts.iter().map(|layout| u64::from(layout.repeat)).sum(), "sheet"),
    };
    let (parts, density) = (counted(parts, "part"), 100.0 * nest.solution.density);
    format!(
        "<footer>The whole nest: {parts} on {stock}, density {density:.1} %. \
         The picture is not at true size.</footer>\n"
    )
}

/// A soft colour for each kind of part.
fn colour(part: usize) -> String {
    let hue = 205.0 + GOLDEN_ANGLE * part as f64;
    let channel = |peak: f64| (206.0 + 38.0 * libm::cos((hue - peak).to_radians())) as u8;
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(120.0), channel(240.0))
}
