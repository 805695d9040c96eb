//! Turns one sketch into parts and stock.

use super::contour::Contour;
use super::copies::count_copies;
use super::join::Chain;
use super::log::{Finding, rounded};
use super::marks::Hosts;
use super::shapes::{Found, Leftover, Shape, find_shapes};
use super::{Label, Piece, Role, Scene};
use crate::geometry::{Affine, Path, Point, Ring, Vertex};
use crate::model::validation::{validate_part, validate_stock};
use crate::model::{
    CutContour, Error, NoticeCode, Original, Part, Quantity, Rotations, Stock, StockShape, Text, limits,
};

/// Parts without a name have an empty id, as has all stock.
#[derive(Default)]
pub struct Harvest {
    pub parts: Vec<Part>,
    pub stock: Vec<Stock>,
}

impl Harvest {
    pub fn add_loose(&mut self, labels: &[Label], may_turn: bool, scene: &mut Scene) -> Result<(), Error> {
        let sheets = find_shapes(&with_role(Role::Stock, scene), false, scene)?;
        sheets.leftovers.iter().for_each(|leftover| Hosts::new(&mut [], false, 0.0).add_leftover(leftover, scene));
        let mut found = find_shapes(&with_role(Role::Cut, scene), sheets.shapes.is_empty(), scene)?;
        decorate(&mut found, labels, false, scene);
        for (shape, count) in count_copies(found.shapes, may_turn, scene) {
            let name = scene.strokes[shape.outline.stroke].name.as_deref().unwrap_or_default();
            let part =
                part_of(shape, scene).map(|part| Part { id: name.into(), quantity: Quantity::Count(count), ..part });
            self.parts.extend(part);
        }
        found.frames.iter().for_each(|frame| self.add_stock(frame, &[], scene));
        sheets.shapes.iter().for_each(|shape| self.add_stock(&shape.outline, &shape.holes, scene));
        Ok(())
    }

    pub fn add_piece(&mut self, piece: &Piece, scene: &mut Scene) -> Result<(), Error> {
        let mut found = find_shapes(&with_role(Role::Cut, scene), false, scene)?;
        found.shapes.sort_by(|one, other| other.outline.area.total_cmp(&one.outline.area));
        let open = found.leftovers.iter().filter(|leftover| leftover.gap.is_some());
        let widest_open = open.map(|leftover| leftover.chain.path.bounds().size().length()).fold(0.0, f64::max);
        if found.shapes.first().is_some_and(|shape| shape.outline.bounds.size().length() < widest_open) {
            found.shapes.clear();
        }
        for Shape { outline, .. } in found.shapes.split_off(found.shapes.len().min(1)) {
            if outline.bounds.meets(found.shapes[0].outline.bounds) {
                found
                    .leftovers
                    .push(Leftover { chain: Chain { path: outline.path, stroke: outline.stroke }, gap: None });
            } else {
                scene.report(
                    NoticeCode::SecondOutline,
                    outline.stroke,
                    outline.start(),
                    Some("Make it a piece of its own."),
                    || format!("piece {:?} has a second outline, which is left out.", piece.name),
                );
            }
        }
        decorate(&mut found, &piece.sketch.labels, true, scene);
        let Some(mut part) = found.shapes.pop().and_then(|shape| part_of(shape, scene)) else {
            let point = scene.strokes.first().and_then(|stroke| stroke.path.start()).unwrap_or_default();
            scene.log.report(NoticeCode::PieceWithoutOutline, piece.line, point, Some("Check its boundary."), || {
                format!("piece {:?} has no closed outline, and is left out.", piece.name)
            });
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
    fn add_stock(&mut self, outline: &Contour, holes: &[Contour], scene: &mut Scene) {
        let size = tidy(outline.bounds.size());
        let moved = |contour: &Contour| moved(&contour.ring, &Affine::translation(-outline.bounds.min));
        let stock = if holes.is_empty() && outline.is_rectangle() {
            Stock::new("", StockShape::Sheet { length: size.x, width: size.y })
        } else {
            let shape = StockShape::Outline { outline: moved(outline), holes: holes.iter().map(moved).collect() };
            Stock { quantity: Some(1), ..Stock::new("", shape) }
        };
        if let Err(error) = validate_stock(&stock) {
            scene.report(NoticeCode::InvalidStock, outline.stroke, outline.start(), Some(&error.remedy), || {
                format!("a piece of stock is left out: {}", error.cause)
            });
        } else if self.stock.len() <= limits::STOCK_KINDS && (stock.quantity.is_some() || !self.stock.contains(&stock))
        {
            self.stock.push(stock);
        }
    }
}

fn with_role(role: Role, scene: &Scene) -> Vec<usize> {
    (0..scene.strokes.len()).filter(|stroke| scene.treatment(*stroke).role == role).collect()
}

fn decorate(found: &mut Found, labels: &[Label], takes_all: bool, scene: &mut Scene) {
    let mut hosts = Hosts::new(&mut found.shapes, takes_all, scene.snap);
    found.leftovers.iter().for_each(|leftover| hosts.add_leftover(leftover, scene));
    let chain = |stroke: usize| Chain { path: scene.strokes[stroke].path.clone(), stroke };
    found.engraved.extend(with_role(Role::Engrave, scene).into_iter().map(chain));
    found.engraved.sort_by_key(|chain| chain.stroke);
    found.engraved.iter().for_each(|chain| hosts.add_mark(chain, scene));
    for Label { text, pen, line } in labels {
        let treatment = &scene.treatments[pen.0];
        if treatment.role != Role::Ignore {
            let is_kept = treatment.role != Role::Stock
                && hosts.add_text(Text { style: treatment.style.clone(), ..text.clone() });
            scene.engraved[pen.0] |= is_kept;
            scene.log.count(if is_kept { Finding::LiveText } else { Finding::StrayText }, *line, text.position);
        }
    }
}

/// One copy that may take quarter turns, with the lower left of its box at the origin.
fn part_of(mut shape: Shape, scene: &mut Scene) -> Option<Part> {
    shape.merge_crossing_holes(scene);
    let Shape { outline, holes, marks, texts } = shape;
    let drawn = |contour: &Contour| CutContour {
        path: contour.path.has_curves().then(|| contour.path.clone()),
        style: scene.treatment(contour.stroke).style.clone(),
    };
    let mut part = Part {
        holes: holes.iter().map(|hole| hole.ring.clone()).collect(),
        rotations: Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]),
        drawing: Original { contours: [&outline].into_iter().chain(&holes).map(drawn).collect(), marks, texts },
        ..Part::new("", outline.ring.clone())
    };
    transform(&mut part, &Affine::translation(-outline.bounds.min));
    let Err(error) = validate_part(&part) else { return Some(part) };
    scene.report(NoticeCode::InvalidPart, outline.stroke, outline.start(), Some(&error.remedy), || {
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
        (segment.start, segment.end) = (tidy(segment.start), tidy(segment.end));
    }
    texts.iter_mut().for_each(|text| text.position = tidy(text.position));
}

fn moved(ring: &Ring, map: &Affine) -> Ring {
    let vertex =
        |old: &Vertex| Vertex { point: tidy(map.apply(old.point)), bulge: old.bulge * map.determinant() + 0.0 };
    Ring(ring.0.iter().map(vertex).collect())
}

/// Without the noise of the transforms, so that a side drawn as 100 is 100.
fn tidy(point: Point) -> Point {
    Point::new((point.x * 1e9).round() / 1e9 + 0.0, (point.y * 1e9).round() / 1e9 + 0.0)
}
