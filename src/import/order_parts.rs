//! Makes the parts of an order: each row's own, even where several rows name one drawing.

use std::collections::BTreeMap;

use super::order::LinkedOrder;
use crate::formats::Reading;
use crate::formats::table::{Grain, OrderRow, Shape, Table};
use crate::geometry::Ring;
use crate::model::limits::{self, JobSize};
use crate::model::validation::validate_numbers;
use crate::model::{Error, Ids, Job, Notice, NoticeCode, Part, Quantity, Rotations, figure};

/// By how much a drawing may differ from the size in its row, as a share, before that is pointed out.
const SIZE_TOLERANCE: f64 = 0.02;

/// `drawings` are the files that rows name, in millimetres, by their numbers.
pub fn parts_of(order: &LinkedOrder, drawings: &BTreeMap<usize, (&str, Reading)>) -> Result<Reading, Error> {
    require_few_marks(order, drawings)?;
    let file_name = order.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = Some(short(file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem))).filter(|n| !n.is_empty());
    let mut whole = Reading::new(Job { name, ..Job::default() }, order.table.notices.clone());
    whole.notices.extend(Table::remark_notice(&order.remarks));
    let mut size = JobSize::default();
    for (row, drawing) in &order.rows {
        let rectangle;
        let (file, reading) = match (drawing.and_then(|number| drawings.get(&number)), &row.shape) {
            (Some((file, reading)), _) => (*file, reading),
            (None, Shape::Rectangle { length, width }) => {
                rectangle = rectangle_of(*length, *width);
                (order.name, &rectangle)
            }
            (None, Shape::Drawing(_)) => continue,
        };
        let in_row = |error: Error| {
            let field = error.place.as_ref().map(|field| format!(", {field}")).unwrap_or_default();
            error.at(format!("row {}{field}", row.number)).in_file(order.name)
        };
        if reading.job.parts.is_empty() && reading.refused.is_empty() {
            return Err(in_row(Error::new(format!("{file} holds no parts."), "Name a drawing of parts.")));
        }
        size.add_parts(reading.job.parts.len()).map_err(in_row)?;
        let mut rings = reading.job.parts.iter().flat_map(Part::rings);
        rings.try_for_each(|ring| size.add_ring(ring.edges().count())).map_err(in_row)?;
        whole.notices.extend(size_notice(row, file, &reading.job.parts));
        for (part, keys) in reading.job.parts.iter().zip(&reading.copy_keys) {
            let key = |own: &String| match drawing {
                Some(_) => format!("{file_name}:{}:{own}", row.number),
                None => format!("{file_name}:{}", row.number),
            };
            let part = ordered(part, row, reading);
            validate_numbers(&part).map_err(in_row)?;
            whole.job.parts.push(part);
            whole.part_files.push(file.into());
            whole.part_keys.push(key(&keys[0]));
            whole.copy_keys.push(keys.iter().map(key).collect());
        }
    }
    let mut ids = Ids::reserving(whole.job.parts.iter().map(|part| part.id.clone()));
    for part in &mut whole.job.parts {
        let id = ids.claim(&part.id);
        if id != part.id {
            part.name = Some(part.name().into());
            part.id = id;
        }
    }
    whole.notices = whole.notices.into_iter().map(|notice| notice.in_file(order.name)).collect();
    whole.spreadsheets.push(order.name.into());
    Ok(whole)
}

/// Each row gets its own copy of all that its drawing holds, of which a job's limit on points counts only the rings.
fn require_few_marks(order: &LinkedOrder, drawings: &BTreeMap<usize, (&str, Reading)>) -> Result<(), Error> {
    let of_part = |Part { drawing, .. }: &Part| {
        drawing.marks.iter().map(|mark| mark.path.0.len()).sum::<usize>() + drawing.texts.len() + drawing.points.len()
    };
    let mut count = 0;
    for (row, number) in &order.rows {
        let Some((_, reading)) = number.and_then(|number| drawings.get(&number)) else { continue };
        count += reading.job.parts.iter().map(of_part).chain(reading.copy_keys.iter().map(Vec::len)).sum::<usize>();
        let remedy = "Name each drawing in fewer rows, or split the order.";
        limits::require(count, limits::JOB_POINTS, "marked lines and drawn copies in all rows", remedy)
            .map_err(|error| error.at(format!("row {}", row.number)).in_file(order.name))?;
    }
    Ok(())
}

/// Leaves room for a number behind it.
fn short(text: &str) -> String {
    text.trim().chars().take(limits::ID_CHARACTERS / 2).collect()
}

fn rectangle_of(length: f64, width: f64) -> Reading {
    let mut part = Part::new(format!("{}x{}", figure(length), figure(width)), Ring::rectangle(length, width));
    part.rotations = Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]);
    Reading::new(Job::new(Vec::new(), vec![part]), Vec::new())
}

/// `drawn` is one of the parts of `reading`.
fn ordered(drawn: &Part, row: &OrderRow, reading: &Reading) -> Part {
    let mut part = drawn.clone();
    match &row.name {
        Some(name) if reading.job.parts.len() == 1 => (part.id, part.name) = (short(name), Some(name.clone())),
        Some(name) => part.name = Some(short(&format!("{name}: {}", drawn.name()))),
        None => {}
    }
    if let Quantity::Count(count) = drawn.quantity {
        part.quantity = Quantity::Count(count.saturating_mul(row.quantity));
        part.extra = drawn.extra.saturating_mul(row.quantity).saturating_add(count.saturating_mul(row.extra));
    }
    let has_grain_lines = reading.drawings.iter().any(|drawing| drawing.has_grain);
    match row.grain {
        // A grain line says which way the part's length runs.
        Some(Grain::Length) if has_grain_lines => {}
        Some(Grain::Length) => part.rotations = Rotations::Listed(vec![0.0, 180.0]),
        Some(Grain::Width) => part.rotations = Rotations::Listed(vec![90.0, 270.0]),
        None => {}
    }
    part.material = row.material.clone().or(part.material);
    part.thickness = row.thickness.or(part.thickness);
    part.priority = row.priority.unwrap_or(part.priority);
    part.group = row.group.clone().or(part.group);
    part.tags.extend(row.tags.clone());
    part
}

/// A drawing in the wrong unit shows here.
fn size_notice(row: &OrderRow, file: &str, parts: &[Part]) -> Option<Notice> {
    let ((length, width), [part]) = (row.size?, parts) else { return None };
    let drawn = part.bounds().size();
    let is_near = |stated: f64, drawn: f64| (stated - drawn).abs() <= (SIZE_TOLERANCE * drawn).max(1.0);
    if is_near(length.max(width), drawn.x.max(drawn.y)) && is_near(length.min(width), drawn.x.min(drawn.y)) {
        return None;
    }
    let [length, width, x, y] = [length, width, drawn.x, drawn.y].map(figure);
    let message = format!("the row says {length} × {width} mm, but {file} is {x} × {y} mm, and is cut as drawn.");
    Some(NoticeCode::SizeDiffers.notice(message).with_remedy("Check its unit.").at(format!("row {}", row.number)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::table::{self, SpreadsheetSettings};
    use crate::geometry::{Path, Point, Segment};
    use crate::model::Mark;

    #[test]
    fn rows_cannot_multiply_a_drawings_marks_without_bound() {
        let mut reading = rectangle_of(100.0, 100.0);
        let path = Path(vec![Segment::line(Point::new(1.0, 1.0), Point::new(2.0, 2.0)); limits::JOB_POINTS / 100]);
        reading.job.parts[0].drawing.marks.push(Mark { path, ..Mark::default() });
        let drawings = BTreeMap::from([(0, ("sign.svg", reading))]);
        let parts = |count: usize| {
            let text = format!("file,quantity\n{}", "sign.svg,1\n".repeat(count));
            let table = &table::read("order.csv", text.as_bytes(), &SpreadsheetSettings::default()).unwrap().unwrap();
            let rows = table.rows.iter().map(|row| (row, Some(0))).collect();
            let (remarks, faults, missing) = Default::default();
            let order = LinkedOrder { name: "order.csv", table, rows, remarks, faults, missing };
            parts_of(&order, &drawings).map(|whole| whole.job.parts.len())
        };
        assert_eq!(parts(2).unwrap(), 2);
        assert_eq!(parts(200).unwrap_err().place.as_deref(), Some("row 101"));
    }
}
