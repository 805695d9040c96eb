//! Reads the conventions of AAMA and ASTM D6673: a block for each piece of a garment, and numbered layers.

mod fold;
mod notches;
mod sizes;
mod system_text;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use system_text::{Facts, SystemText};

use super::document::{Block, Document, Entity};
use super::extent::Survey;
use super::placing::{Placer, Setting};
use super::shape::Shape;
use super::space::Frame;
use crate::drawing::{DrawingSettings, Piece, Role, Sketch};
use crate::formats::text::quoted;
use crate::geometry::{Affine, Bounds, Path, Point};
use crate::model::{Error, Notice, NoticeCode, Rotations, limits};

const BOUNDARY: u32 = 1;
const TURN_POINTS: u32 = 2;
const MIRROR_LINE: u32 = 6;
const GRAIN_LINE: u32 = 7;
const CUT_OUTS: u32 = 11;
/// Millimetres. No garment has only smaller pieces, so its METRIC probably means centimetres.
const SMALLEST_GARMENT: f64 = 130.0;

fn role_of_layer(name: &str) -> Option<Role> {
    Some(match name.parse().ok()? {
        0 => return None,
        BOUNDARY | CUT_OUTS => Role::Cut,
        // Turn and curve points, references for grading, stripes and plaids, and the validation curves.
        TURN_POINTS | 3 | 5 | MIRROR_LINE | 9 | 10 | 84..=87 => Role::Ignore,
        _ => Role::Engrave,
    })
}

fn is_on(document: &Document, entity: &Entity, layer: u32) -> bool {
    document.layers[entity.layer].name.parse() == Ok(layer)
}

fn has_boundary(document: &Document, block: &Block) -> bool {
    let is_line = |entity: &&Entity| matches!(entity.shape, Shape::Flat(..) | Shape::Spatial(_));
    block.entities.iter().filter(is_line).any(|entity| is_on(document, entity, BOUNDARY))
}

fn is_named_piece(block: &Block) -> bool {
    SystemText::of(&block.entities).get("piecename").is_some()
}

/// Other drawings have numbered layers too, so it takes system text or turn points as well.
pub fn recognises(document: &Document) -> bool {
    let has_style = unit(document).is_some() || SystemText::of(&document.entities).get("stylename").is_some();
    let is_turn_point = |entity: &Entity| matches!(entity.shape, Shape::Dot(_)) && is_on(document, entity, TURN_POINTS);
    let has_sign = |block: &Block| has_style || is_named_piece(block) || block.entities.iter().any(is_turn_point);
    document.blocks.iter().any(|block| has_boundary(document, block) && has_sign(block))
}

/// Millimetres to the unit, by the text `Units:`, which some programs put into the blocks.
pub fn unit(document: &Document) -> Option<f64> {
    let mut lists = [&document.entities].into_iter().chain(document.blocks.iter().map(|block| &block.entities));
    lists.find_map(|entities| match SystemText::of(entities).get("units")?.to_ascii_uppercase().as_str() {
        "METRIC" => Some(1.0),
        "ENGLISH" => Some(25.4),
        _ => None,
    })
}

/// A piece as the file has it, in one size.
struct Draft {
    facts: Facts,
    sketch: Sketch,
    /// Where its grain line points.
    grain: Option<Point>,
    /// How often its block is placed in just this way.
    copies: u64,
    line: u32,
}

pub fn place<'a>(
    document: &'a Document,
    survey: &mut Survey,
    world: Frame,
    settings: &DrawingSettings,
) -> Result<Placer<'a>, Error> {
    let mut placer = Placer::new(document, role_of_layer);
    let style = SystemText::of(&document.entities);
    let (mut drafts, others) = drafts(&mut placer, survey, world, style.get("samplesize"), settings)?;
    complete_graded(&mut drafts);
    warn_of_centimetres(&mut placer, &drafts, settings);
    let counts = sizes::choose(&drafts, settings, &mut placer.drawing)?;
    let is_graded = placer.drawing.sizes.len() > 1;
    let wanted: Vec<_> = drafts.into_iter().zip(counts).filter(|(_, garments)| *garments > 0).collect();
    placer.drawing.notices.extend(piece_notices(&wanted));
    for (draft, garments) in wanted {
        placer.drawing.pieces.extend(pieces(draft, garments, is_graded, settings)?);
    }
    if let Some(rules) = style.get("graderuletable").filter(|_| !is_graded) {
        let remedy = "For other sizes, export the pattern as a graded nest, with each size drawn.";
        let message = format!("the grade rules {} are not applied.", quoted(rules));
        placer.drawing.notices.push(NoticeCode::GradeRulesIgnored.notice(message).with_remedy(remedy));
    }
    placer.dots = None;
    for entity in others.into_iter().filter(|entity| SystemText::of(std::slice::from_ref(entity)).is_empty()) {
        placer.place(std::slice::from_ref(entity), &Setting::outermost(world));
    }
    Ok(placer)
}

/// The pieces, and the entities that place none.
fn drafts<'a>(
    placer: &mut Placer<'a>,
    survey: &mut Survey,
    world: Frame,
    sample_size: Option<&str>,
    settings: &DrawingSettings,
) -> Result<(Vec<Draft>, Vec<&'a Entity>), Error> {
    let (document, outermost) = (placer.document, Setting::outermost(world));
    let is_piece: Vec<bool> =
        document.blocks.iter().map(|block| has_boundary(document, block) || is_named_piece(block)).collect();
    let (mut drafts, mut others, mut placed) = (Vec::<Draft>::new(), Vec::new(), BTreeMap::new());
    for entity in &document.entities {
        let insert = if let Shape::Insert(insert) = &entity.shape { Some(insert) } else { None };
        let index = insert.and_then(|insert| document.block_index(&insert.block)).filter(|index| is_piece[*index]);
        let (Some(insert), Some(index)) = (insert, index) else {
            others.push(entity);
            continue;
        };
        let (block, mut setting) = (&document.blocks[index], placer.within(entity, &outermost));
        let around = setting.clone();
        setting.frame = world.holding(&insert.frames(block.base).next().unwrap_or(Frame::WORLD));
        let Affine { x_axis, y_axis, .. } = setting.frame.flat();
        let key = (index, entity.layer, [x_axis.x, x_axis.y, y_axis.x, y_axis.y].map(f64::to_bits));
        let position = match placed.entry(key) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(unknown) => {
                placer.place(&entity.attributes, &around);
                drafts.push(draft(placer, block, &setting, sample_size, settings)?);
                *unknown.insert(drafts.len() - 1)
            }
        };
        drafts[position].copies += insert.copies();
    }
    // Some programs place no block at all, and some only the sample size.
    let mut placed_sizes: Vec<_> = drafts.iter().map(|draft| draft.facts.size.clone()).collect();
    placed_sizes.sort_by(Ord::cmp);
    for (index, block) in document.blocks.iter().enumerate() {
        if survey.is_placed(index) || block.entities.is_empty() {
            continue;
        }
        let is_new_size = || Ok(placed_sizes.binary_search(&Facts::of(block, sample_size)?.size).is_err());
        if is_piece[index] && (placed_sizes.is_empty() || (is_named_piece(block) && is_new_size()?)) {
            survey.admit(&block.entities)?;
            drafts.push(Draft { copies: 1, ..draft(placer, block, &outermost, sample_size, settings)? });
        } else {
            placer.skip_unplaced(block);
        }
    }
    Ok((drafts, others))
}

fn draft(
    placer: &mut Placer,
    block: &Block,
    setting: &Setting,
    sample_size: Option<&str>,
    settings: &DrawingSettings,
) -> Result<Draft, Error> {
    let facts = Facts::of(block, sample_size)?;
    placer.dots = Some(Vec::new());
    placer.place(&block.entities, setting);
    let place = format!("{}, piece {}", String::from(block.place), quoted(&facts.name));
    let mut sketch = std::mem::take(&mut placer.sketch);
    let [grain, mirror_line] = [GRAIN_LINE, MIRROR_LINE].map(|layer| {
        let strokes = sketch.strokes.iter().filter(|stroke| placer.layer_number(stroke.pen) == Some(layer));
        longest_line(strokes.map(|stroke| &stroke.path))
    });
    notches::draw(placer, &mut sketch, mirror_line).map_err(|error| error.at(&place))?;
    let doubt = match mirror_line {
        Some(line) => fold::unfold(&mut sketch, line, placer, settings.join_tolerance),
        None => facts.may_fold.then(|| {
            NoticeCode::MirrorLineMissing
                .notice("the piece says \"Fold: Y\" but has no mirror line, so it is cut as drawn.")
        }),
    };
    placer.drawing.notices.extend(doubt.map(|doubt| doubt.at(place)));
    sketch.labels.retain(|label| !system_text::is_for_programs(&label.text.text));
    let grain = grain.map(|(_, direction)| direction);
    Ok(Draft { facts, sketch, grain, copies: 0, line: block.place.number() })
}

/// Its start and its unit direction. The longest, because arrowheads may be drawn on the same layer.
fn longest_line<'a>(paths: impl Iterator<Item = &'a Path>) -> Option<(Point, Point)> {
    let lines = paths.flat_map(|path| &path.0).map(|segment| (segment.start, segment.end - segment.start));
    let longest = lines.reduce(|best, line| if line.1.length() > best.1.length() { line } else { best })?;
    longest.1.length().is_normal().then(|| (longest.0, longest.1.unit()))
}

/// In a graded file, often only the sample size of a piece has its quantity and its grain line.
fn complete_graded(drafts: &mut [Draft]) {
    let mut known = BTreeMap::new();
    for draft in drafts.iter() {
        let (quantity, tilt, grain) = known.entry(draft.facts.name.clone()).or_insert((None, None, None));
        (*quantity, *tilt, *grain) =
            (quantity.or(draft.facts.quantity), tilt.or(draft.facts.tilt), grain.or(draft.grain));
    }
    for draft in drafts {
        let (quantity, tilt, grain) = known[&draft.facts.name];
        draft.facts.quantity = draft.facts.quantity.or(quantity);
        draft.facts.tilt = draft.facts.tilt.or(tilt);
        draft.grain = draft.grain.or(grain);
    }
}

fn warn_of_centimetres(placer: &mut Placer, drafts: &[Draft], settings: &DrawingSettings) {
    let is_small = |draft: &Draft| {
        let starts = draft.sketch.strokes.iter().flat_map(|stroke| &stroke.path.0).map(|segment| segment.start);
        Bounds::around(starts).size().length() < SMALLEST_GARMENT
    };
    if settings.unit.is_none() && unit(placer.document) == Some(1.0) && drafts.iter().all(is_small) {
        let message = "METRIC is read as millimetres, which makes every piece very small.";
        let remedy = "If the program that wrote the file means centimetres, set the drawing's units to cm.";
        placer.drawing.notices.push(NoticeCode::MetricMayBeCentimetres.notice(message).with_remedy(remedy));
    }
}

/// The piece as drawn and its mirror image, as far as each is wanted.
fn pieces(draft: Draft, garments: u64, is_graded: bool, settings: &DrawingSettings) -> Result<Vec<Piece>, Error> {
    let Draft { facts, sketch, grain, copies, line } = draft;
    let name = match facts.size.filter(|_| is_graded) {
        Some(size) => format!("{} {size}", facts.name),
        None => facts.name,
    };
    let (right, left) = facts.quantity.map_or((1, 0), |(right, left)| (right, left.unwrap_or(0)));
    let tilt = if settings.tilt > 0.0 { settings.tilt } else { facts.tilt.unwrap_or(0.0) };
    // The piece stays as it lies in the drawing; its rotations bring the grain along the stock.
    let rotations = grain.map(|grain| rotations(grain, settings.nap, tilt));
    let mut pieces = Vec::new();
    for (count, is_mirrored) in [(right, false), (left, true)].into_iter().filter(|(count, _)| *count > 0) {
        let quantity = u32::try_from(copies.saturating_mul(garments).saturating_mul(count.into())).ok();
        let quantity = quantity.filter(|quantity| *quantity <= limits::COPIES).ok_or_else(|| {
            let cause = format!("the quantity is past the limit of {}.", limits::COPIES);
            Error::new(cause, "Nest fewer garments at a time.").at(format!("piece {}", quoted(&name)))
        })?;
        let (mut name, mut sketch) = (name.clone(), sketch.clone());
        if is_mirrored {
            name += " mirrored";
            // About the grain, so that it points the same way in both, as nap demands.
            fold::reflect(&mut sketch, grain.unwrap_or(Point::new(1.0, 0.0)));
        }
        let rotations = rotations.clone();
        pieces.push(Piece { name, sketch, quantity, rotations, mirror: false, line });
    }
    Ok(pieces)
}

fn rotations(grain: Point, has_nap: bool, tilt: f64) -> Rotations {
    let turns: &[f64] = if has_nap { &[0.0] } else { &[0.0, 180.0] };
    let shares: &[f64] = if tilt > 2.0 { &[0.0, -0.5, 0.5, -1.0, 1.0] } else { &[0.0, -1.0, 1.0] };
    let straight = -grain.angle().to_degrees();
    let all = turns.iter().flat_map(|turn| shares.iter().map(move |share| straight + turn + share * tilt));
    let mut angles: Vec<f64> = all.map(|angle| (angle * 1e6).round().rem_euclid(360e6).abs() / 1e6).collect();
    angles.sort_by(f64::total_cmp);
    angles.dedup();
    Rotations::Listed(angles)
}

/// One notice for each doubt, naming the pieces that it concerns, so that a large pattern gets few.
fn piece_notices(wanted: &[(Draft, u64)]) -> impl Iterator<Item = Notice> {
    let names = |applies: fn(&Draft) -> bool| {
        listed(wanted.iter().filter(|(draft, _)| applies(draft)).map(|(draft, _)| quoted(&draft.facts.name)).collect())
    };
    let materials =
        listed(wanted.iter().filter_map(|(draft, _)| draft.facts.material.as_deref().map(quoted)).collect());
    let doubts = [
        (
            NoticeCode::QuantityNotPaired,
            "a single number as the quantity gives copies that are all alike, while \"1,1\" gives a mirrored pair",
            names(|draft| matches!(draft.facts.quantity, Some((2.., None)))),
        ),
        (NoticeCode::MaterialsMixed, "pieces of different materials are nested together", materials),
        (
            NoticeCode::ZeroQuantity,
            "pieces with a quantity of 0 are left out",
            names(|draft| matches!(draft.facts.quantity, Some((0, None | Some(0))))),
        ),
        (
            NoticeCode::GrainLineMissing,
            "pieces without a grain line may lie at any quarter turn",
            names(|draft| draft.grain.is_none()),
        ),
        (
            NoticeCode::QuantityMissing,
            "pieces without a quantity are cut once for each garment",
            names(|draft| draft.facts.quantity.is_none()),
        ),
        (
            NoticeCode::RotationTextIgnored,
            "the texts \"Rotation\" and \"Flip\" are not applied; grain, nap and tilt decide",
            names(|draft| draft.facts.has_turning_rule),
        ),
    ];
    let doubts =
        doubts.into_iter().filter(|(code, _, (count, _))| *count > usize::from(*code == NoticeCode::MaterialsMixed));
    doubts.map(|(code, doubt, (_, list))| code.notice(format!("{doubt}: {list}.")))
}

/// How many different names there are, and the first few for a message.
fn listed(mut names: Vec<String>) -> (usize, String) {
    const SHOWN: usize = 12;
    let mut seen = BTreeSet::new();
    names.retain(|name| seen.insert(name.clone()));
    let more = if names.len() > SHOWN { format!(" and {} more", names.len() - SHOWN) } else { String::new() };
    (names.len(), names[..names.len().min(SHOWN)].join(", ") + &more)
}
