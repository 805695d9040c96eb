//! Turns a group of entities into parts and stock.

use super::classify::{Classification, DrawnPart, OpenLine, classify};
use super::contour::{ClosedContour, OpenChain};
use super::copies::count_copies;
use super::marks::MarkAssigner;
use super::notices::{Finding, rounded};
use super::{Context, Label, PatternPiece};
use crate::geometry::{Affine, Path, Point, Ring, Vertex};
use crate::model::validation::{validate_part, validate_stock};
use crate::model::{
    CutContour, Error, NoticeCode, Original, Part, Quantity, Role, Rotations, Stock, StockShape, Text, limits,
};

/// Parts without a name have an empty id, as has all stock.
#[derive(Default)]
pub struct PartsAndStock {
    pub parts: Vec<Part>,
    pub stock: Vec<Stock>,
}

impl PartsAndStock {
    pub fn add_ungrouped(&mut self, labels: &[&Label], may_rotate: bool, context: &mut Context) -> Result<(), Error> {
        let sheets = classify(&with_role(Role::Stock, context), false, context)?;
        sheets.open_lines.iter().for_each(|line| MarkAssigner::new(&mut [], false, 0.0).add_open_line(line, context));
        let mut found = classify(&with_role(Role::Cut, context), sheets.shapes.is_empty(), context)?;
        assign_marks(&mut found, labels, false, context);
        for (shape, count) in count_copies(found.shapes, may_rotate, context) {
            let name = context.strokes[shape.outline.stroke].name.as_deref().unwrap_or_default();
            let part =
                part_of(shape, context).map(|part| Part { id: name.into(), quantity: Quantity::Count(count), ..part });
            self.parts.extend(part);
        }
        found.frames.iter().for_each(|frame| self.add_stock(frame, &[], context));
        sheets.shapes.iter().for_each(|shape| self.add_stock(&shape.outline, &shape.holes, context));
        Ok(())
    }

    pub fn add_piece(&mut self, piece: &PatternPiece, labels: &[&Label], context: &mut Context) -> Result<(), Error> {
        let mut found = classify(&with_role(Role::Cut, context), false, context)?;
        found.shapes.sort_by(|one, other| other.outline.area.total_cmp(&one.outline.area));
        let open = found.open_lines.iter().filter(|open_line| open_line.gap.is_some());
        let widest_open = open.map(|open_line| open_line.chain.path.bounds().size().length()).fold(0.0, f64::max);
        if found.shapes.first().is_some_and(|shape| shape.outline.bounds.size().length() < widest_open) {
            found.shapes.clear();
        }
        for DrawnPart { outline, .. } in found.shapes.split_off(found.shapes.len().min(1)) {
            if outline.bounds.meets(found.shapes[0].outline.bounds) {
                let chain = OpenChain { path: outline.path, stroke: outline.stroke };
                found.open_lines.push(OpenLine { chain, gap: None });
            } else {
                let cause = || format!("piece {:?} has a second outline, which is left out.", piece.name);
                context.report(
                    NoticeCode::SecondOutline,
                    outline.stroke,
                    outline.start(),
                    Some("Make it a piece of its own."),
                    cause,
                );
            }
        }
        assign_marks(&mut found, labels, true, context);
        let Some(mut part) = found.shapes.pop().and_then(|shape| part_of(shape, context)) else {
            let point = context.strokes.first().and_then(|stroke| stroke.path.start()).unwrap_or_default();
            let cause = || format!("piece {:?} has no closed outline, and is left out.", piece.name);
            context.notices.report(
                NoticeCode::PieceWithoutOutline,
                piece.line,
                point,
                Some("Check its boundary."),
                cause,
            );
            return Ok(());
        };
        part.mirror = piece.mirror;
        part.rotations = piece.rotations.clone().unwrap_or(part.rotations);
        if piece.quantity > 0 {
            self.parts.push(Part { id: piece.name.clone(), quantity: Quantity::Count(piece.quantity), ..part });
        }
        Ok(())
    }

    /// A rectangle is a size of sheet, of which there are as many as needed. Any other shape is one offcut.
    fn add_stock(&mut self, outline: &ClosedContour, holes: &[ClosedContour], context: &mut Context) {
        let size = denoised(outline.bounds.size());
        let moved = |contour: &ClosedContour| moved(&contour.ring, &Affine::translation(-outline.bounds.min));
        let stock = if holes.is_empty() && outline.is_rectangle() {
            Stock::new("", StockShape::Sheet { length: size.x, width: size.y })
        } else {
            let shape = StockShape::Outline { outline: moved(outline), holes: holes.iter().map(moved).collect() };
            Stock { quantity: Some(1), ..Stock::new("", shape) }
        };
        if let Err(error) = validate_stock(&stock) {
            context.report(NoticeCode::InvalidStock, outline.stroke, outline.start(), Some(&error.remedy), || {
                format!("a piece of stock is left out: {}", error.cause)
            });
        } else if self.stock.len() <= limits::STOCK_KINDS && (stock.quantity.is_some() || !self.stock.contains(&stock))
        {
            self.stock.push(stock);
        }
    }
}

fn with_role(role: Role, context: &Context) -> Vec<usize> {
    (0..context.strokes.len()).filter(|stroke| context.assignment(*stroke).role == role).collect()
}

fn assign_marks(found: &mut Classification, labels: &[&Label], is_single_part: bool, context: &mut Context) {
    let mut owners = MarkAssigner::new(&mut found.shapes, is_single_part, context.snap);
    found.open_lines.iter().for_each(|open_line| owners.add_open_line(open_line, context));
    let chain = |stroke: usize| OpenChain { path: context.strokes[stroke].path.clone(), stroke };
    found.engraved.extend(with_role(Role::Engrave, context).into_iter().map(chain));
    found.engraved.sort_by_key(|chain| chain.stroke);
    found.engraved.iter().for_each(|chain| owners.add_mark(chain, context));
    for Label { text, appearance, line } in labels {
        let assignment = &context.assignments[appearance.0];
        if assignment.role != Role::Ignore {
            let is_kept = assignment.role != Role::Stock
                && owners.add_text(Text { style: assignment.style.clone(), ..text.clone() });
            context.engraved[appearance.0] |= is_kept;
            context.notices.count(if is_kept { Finding::LiveText } else { Finding::StrayText }, *line, text.position);
        }
    }
}

/// One copy that may take quarter turns, with the lower left of its box at the origin.
fn part_of(mut shape: DrawnPart, context: &mut Context) -> Option<Part> {
    shape.merge_crossing_holes(context);
    let DrawnPart { outline, holes, marks, texts } = shape;
    let drawn = |contour: &ClosedContour| CutContour {
        path: contour.path.has_curves().then(|| contour.path.clone()),
        style: context.assignment(contour.stroke).style.clone(),
    };
    let mut part = Part {
        holes: holes.iter().map(|hole| hole.ring.clone()).collect(),
        rotations: Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]),
        drawing: Original { contours: [&outline].into_iter().chain(&holes).map(drawn).collect(), marks, texts },
        ..Part::new("", outline.ring.clone())
    };
    transform(&mut part, &Affine::translation(-outline.bounds.min));
    let Err(error) = validate_part(&part) else { return Some(part) };
    context.report(NoticeCode::InvalidPart, outline.stroke, outline.start(), Some(&error.remedy), || {
        let [length, width] = [outline.bounds.size().x, outline.bounds.size().y].map(rounded);
        format!("a part of {length} x {width} mm is left out: measured from its lower left, {}", error.cause)
    });
    None
}

/// By a map that keeps lengths.
fn transform(part: &mut Part, map: &Affine) {
    part.holes.iter_mut().chain([&mut part.outline]).for_each(|ring| *ring = moved(ring, map));
    part.drawing.transform(map);
    let Original { contours, marks, texts } = &mut part.drawing;
    let paths = contours.iter_mut().filter_map(|contour| contour.path.as_mut());
    for segment in paths.chain(marks.iter_mut().map(|mark| &mut mark.path)).flat_map(|Path(segments)| segments) {
        (segment.start, segment.end) = (denoised(segment.start), denoised(segment.end));
    }
    texts.iter_mut().for_each(|text| text.position = denoised(text.position));
}

fn moved(ring: &Ring, map: &Affine) -> Ring {
    let vertex =
        |old: &Vertex| Vertex { point: denoised(map.apply(old.point)), bulge: old.bulge * map.determinant() + 0.0 };
    Ring(ring.0.iter().map(vertex).collect())
}

/// Without the noise of the transforms, so that a side drawn as 100 is 100.
fn denoised(point: Point) -> Point {
    Point::new((point.x * 1e9).round() / 1e9 + 0.0, (point.y * 1e9).round() / 1e9 + 0.0)
}
