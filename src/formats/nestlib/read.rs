//! Makes a job of a NESTLIB file.

use std::collections::BTreeMap;

use super::parse::{Marker, MarkerPiece, parse};
use crate::formats::Reading;
use crate::geometry::{Point, Ring};
use crate::model::validation::{validate_part, validate_stock};
use crate::model::{
    Error, Ids, Job, Notice, NoticeCode, Part, Quantity, Rotations, Stock, StockShape, is_same_angle, limits,
};

pub fn read(text: &str) -> Result<Reading, Error> {
    let mut marker = parse(text)?;
    let mut notices = std::mem::take(&mut marker.notices);
    let Some(first) = marker.pieces.first() else {
        return Err(Error::new("the marker is empty: it has no piece.", "Add one, starting with a Name line."));
    };
    let missing = |field: &str, example: &str| {
        let remedy = format!("Add a line such as \"{field}: {example}\" above it.");
        Error::new(format!("no {field} is given before the first piece."), remedy).at(format!("line {}", first.line))
    };
    let (width_line, width) = marker.width.ok_or_else(|| missing("Width", "1500"))?;
    if marker.sizes.is_empty() {
        return Err(missing("Sizes", "1 * M"));
    }
    let roll = Stock::new("roll", StockShape::Roll { width });
    validate_stock(&roll).map_err(|error| error.at(format!("line {width_line}, Width")))?;

    let (mut wanted, mut job_size) = (Vec::new(), limits::JobSize::default());
    for piece in &marker.pieces {
        let Some((part, size)) = part_of(piece, &marker, &mut notices)? else { continue };
        job_size.add_rotations(&part.rotations).map_err(|error| error.at(piece.place(piece.line)))?;
        wanted.push((piece, part, size));
    }
    if wanted.is_empty() {
        return Err(Error::new(
            "the marker is empty: every count is 0.",
            "Raise a Quantity, or a size's multiplicity.",
        ));
    }
    let name = marker.model.as_ref().map(|(_, name)| name.clone()).filter(|name| !name.is_empty());
    let job = Job { name, ..Job::new(vec![roll], named_parts(wanted, &marker)) };
    job.validate_rules()?;
    Ok(Reading::new(job, notices))
}

/// The piece as a part, with the index of its size; nothing if no copy is wanted.
fn part_of(piece: &MarkerPiece, marker: &Marker, notices: &mut Vec<Notice>) -> Result<Option<(Part, usize)>, Error> {
    let refuse = |line, cause: String, remedy: &str| Error::new(cause, remedy).at(piece.place(line));
    let missing = |field: &str| refuse(piece.line, format!("the piece has no {field}."), "Add that line to it.");
    if piece.name.is_empty() || piece.name.chars().count() > limits::ID_CHARACTERS / 2 {
        let cause = format!("the Name is empty, or past the limit of {} characters.", limits::ID_CHARACTERS / 2);
        return Err(refuse(piece.line, cause, "Give the piece a short name."));
    }
    let (quantity_line, quantity) = piece.quantity.ok_or_else(|| missing("Quantity"))?;
    let (points_line, point_count) = piece.point_count.ok_or_else(|| missing("Num_Points"))?;
    let (size_line, size) =
        piece.size.or((marker.sizes.len() == 1).then_some((0, 0))).ok_or_else(|| missing("IdSize"))?;
    let Some((multiplicity, _)) = marker.sizes.get(size as usize) else {
        let cause = format!("IdSize is {size}, but the sizes are numbered from 0 to {}.", marker.sizes.len() - 1);
        return Err(refuse(size_line, cause, "Correct it, or add a Sizes line."));
    };
    let given = piece.points.len();
    let is_closed = given > 1 && piece.points.first() == piece.points.last();
    if given != point_count as usize && !(is_closed && given == point_count as usize + 1) {
        let cause = format!("Num_Points is {point_count}, but {given} points follow.");
        return Err(refuse(points_line, cause, "Correct the number, or restore the points."));
    }
    let count = u64::from(quantity) * u64::from(*multiplicity);
    if count > u64::from(limits::COPIES) {
        let cause = format!("{count} copies are past the limit of {}.", limits::COPIES);
        return Err(refuse(quantity_line, cause, "Lower the Quantity, or split the job."));
    }
    let mut notice = |code: NoticeCode, message: String| notices.push(code.notice(message).at(piece.place(piece.line)));
    if count == 0 {
        notice(NoticeCode::ZeroQuantity, "left out, since its Quantity or its size's multiplicity is 0.".into());
        return Ok(None);
    }
    let stated = [piece.symmetric.is_some(), piece.initial_rotation.is_some(), piece.rotation_step.is_some()];
    for (field, _) in ["Symmetric", "InitRot", "RotStep"].into_iter().zip(stated).filter(|(_, stated)| !stated) {
        notice(NoticeCode::FieldMissing, format!("{field} is missing, and taken as 0."));
    }
    let (step_line, step) = piece.rotation_step.unwrap_or_default();
    let angles = angles(piece.initial_rotation.unwrap_or_default().1, step).ok_or_else(|| {
        let cause = format!("the multiples of RotStep {step} are past the limit of {} angles.", limits::ROTATIONS);
        refuse(step_line, cause, "Use a step that divides 360, such as 90 or 180.")
    })?;
    let mut part = Part::new(&piece.name, counter_clockwise(piece.points.clone()));
    (part.quantity, part.rotations) = (Quantity::Count(count as u32), Rotations::Listed(angles));
    validate_part(&part).map_err(|error| error.at(piece.place(points_line)))?;
    Ok(Some((part, size as usize)))
}

/// Every multiple of `step` from `first`, until they come round again.
fn angles(first: f64, step: f64) -> Option<Vec<f64>> {
    let count = (1..=limits::ROTATIONS).find(|&count| is_same_angle(count as f64 * step, 0.0))?;
    let mut angles: Vec<f64> = (0..count).map(|index| (first + index as f64 * step).rem_euclid(360.0)).collect();
    angles.sort_by(f64::total_cmp);
    Some(angles)
}

/// The ring as the format wants it: counter-clockwise, and not closed.
pub fn counter_clockwise(mut points: Vec<Point>) -> Ring {
    if Ring::from_points(points.iter().copied()).signed_area() < 0.0 {
        points.reverse();
    }
    if points.len() > 1 && points.first() == points.last() {
        points.pop();
    }
    Ring::from_points(points)
}

/// Gives each part an id of its own, and adds the mirror images.
fn named_parts(wanted: Vec<(&MarkerPiece, Part, usize)>, marker: &Marker) -> Vec<Part> {
    // For each name: the size in which it first occurs, and whether it occurs in another.
    let mut sizes_of = BTreeMap::new();
    for (piece, _, size) in &wanted {
        let (first, varies) = sizes_of.entry(&piece.name).or_insert((*size, false));
        *varies |= first != size;
    }
    let mut ids = Ids::reserving(marker.pieces.iter().map(|piece| piece.name.clone()));
    let mut parts = Vec::new();
    for (piece, mut part, size) in wanted {
        part.id = match marker.sizes[size].1.as_str() {
            _ if !sizes_of[&piece.name].1 => ids.claim(&piece.name),
            "" => ids.invent(&format!("{}-{size}", piece.name)),
            label => ids.invent(&format!("{}-{}", piece.name, label.chars().take(40).collect::<String>())),
        };
        let mirrored = piece.symmetric.is_some_and(|(_, symmetric)| symmetric).then(|| {
            let points = part.outline.0.iter().map(|vertex| Point::new(0.0 - vertex.point.x, vertex.point.y));
            let id = ids.invent(&format!("{}-mirrored", part.id));
            Part { id, outline: counter_clockwise(points.collect()), ..part.clone() }
        });
        parts.extend([part].into_iter().chain(mirrored));
    }
    parts
}
