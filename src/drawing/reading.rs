//! Makes a job of a drawing, and says what was guessed or left out on the way.

use std::collections::{BTreeMap, BTreeSet};

use super::log::{Finding, NoticeList};
use super::parts::Harvest;
use super::roles::{Basis, Treatment, describe, treatment};
use super::{Drawing, DrawingSettings, DrawingSummary, DrawingUnit, LayerFound, PenId, Role, Scene, Sketch, Unread};
use crate::formats::Reading;
use crate::geometry::SegmentKind;
use crate::model::{Colour, Error, ErrorCode, Ids, Job, Notice, NoticeCode, Style, figure, limits};

/// Lines further apart than this many millimetres are never the same line, whatever the join tolerance.
const WIDEST_SNAP: f64 = 0.05;
/// Of the layers that one notice lists.
const MOST_NAMES: usize = 8;

/// `file` gives its name to the job, and to parts that have none.
pub fn to_reading(mut drawing: Drawing, file: &str, settings: &DrawingSettings) -> Result<Reading, Error> {
    let Findings { job, summary, notices, .. } = examine(&mut drawing, file, settings);
    Ok(Reading { drawings: vec![summary], ..Reading::new(job?, notices) })
}

/// What a drawing holds, which is known even where it makes no job.
pub struct Findings {
    pub job: Result<Job, Error>,
    pub summary: DrawingSummary,
    pub notices: Vec<Notice>,
    /// For each pen in use, its place among the summary's layers.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only a page draws the strokes"))]
    pub layer_of_pen: BTreeMap<PenId, usize>,
}

/// Leaves only sound strokes in the drawing.
pub fn examine(drawing: &mut Drawing, file: &str, settings: &DrawingSettings) -> Findings {
    let mut log = NoticeList::new(drawing.counts_bytes);
    let (mut counts, mut has_strokes) = (vec![0; drawing.pens.len()], vec![false; drawing.pens.len()]);
    for sketch in drawing.pieces.iter_mut().map(|piece| &mut piece.sketch).chain([&mut drawing.loose]) {
        drop_unsound(sketch, &mut log);
        sketch.strokes.iter().for_each(|stroke| has_strokes[stroke.pen.0] = true);
        let pens = sketch.strokes.iter().map(|stroke| stroke.pen).chain(sketch.labels.iter().map(|label| label.pen));
        pens.for_each(|pen| counts[pen.0] += 1);
    }
    let mut treatments: Vec<_> = drawing.pens.iter().map(|pen| treatment(pen, settings)).collect();
    if !treatments.iter().zip(&has_strokes).any(|(treatment, used)| *used && treatment.role == Role::Cut) {
        // With nothing else to cut, a layer called "Text" holds letters to be cut out.
        for weak in treatments.iter_mut().filter(|treatment| matches!(treatment.basis, Basis::Hinted | Basis::Dashed)) {
            (weak.role, weak.basis) = (Role::Cut, Basis::Default);
        }
    }

    let (mut harvest, mut engraved) = (Harvest::default(), vec![false; treatments.len()]);
    let (tolerance, snap) = (settings.join_tolerance, settings.join_tolerance.clamp(1e-6, WIDEST_SNAP));
    let strokes = &drawing.loose.strokes;
    let mut scene = Scene { strokes, treatments: &treatments, tolerance, snap, log: &mut log, engraved: &mut engraved };
    let harvested = require_points(drawing, &treatments).and_then(|()| {
        harvest.add_loose(&drawing.loose.labels, !settings.keeps_directions, &mut scene)?;
        drawing.pieces.iter().try_for_each(|piece| {
            scene.strokes = &piece.sketch.strokes;
            harvest.add_piece(piece, &mut scene)
        })
    });
    let used: Vec<_> = treatments.iter().zip(&counts).filter(|(_, count)| **count > 0).map(|(used, _)| used).collect();
    let job = named_job(harvest, file);
    let is_empty = job.parts.is_empty() && job.stock.is_empty();
    let verdict =
        harvested.and_then(|()| if is_empty { Err(refusal(drawing, &log, &used)) } else { job.validate_items() });

    let contours = job.parts.iter().flat_map(|part| &part.drawing.contours).map(|contour| &contour.style);
    let slits = job.parts.iter().flat_map(|part| &part.drawing.marks).filter(|mark| mark.cut).map(|mark| &mark.style);
    let cut: BTreeSet<&Style> = contours.chain(slits).collect();
    let mut layers: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (pen, Treatment { style, role, .. }) in treatments.iter().enumerate().filter(|(pen, _)| counts[*pen] > 0) {
        let role = if *role == Role::Cut && engraved[pen] && !cut.contains(style) { Role::Engrave } else { *role };
        layers.entry((style, role, drawing.pens[pen].hidden)).or_default().push(pen);
    }
    let numbered = layers.values().enumerate();
    let layer_of_pen = numbered.flat_map(|(layer, pens)| pens.iter().map(move |pen| (PenId(*pen), layer))).collect();
    let layers = layers.into_iter().map(|((Style { layer, colour }, role, hidden), pens)| LayerFound {
        layer: layer.clone(),
        colour: colour.map(|colour| colour.to_string()),
        role,
        hidden,
        count: pens.iter().map(|pen| counts[*pen]).sum(),
    });
    let has_grain = drawing.pieces.iter().any(|piece| piece.rotations.is_some());
    let summary = DrawingSummary {
        file: file.into(),
        unit: drawing.unit,
        layers: layers.collect(),
        sizes: drawing.sizes.clone(),
        has_grain,
    };

    let mut notices = Vec::from_iter(unit_notice(drawing, &job));
    notices.append(&mut drawing.notices);
    let unread: Vec<_> = drawing
        .unread
        .iter()
        .map(|(what, &(count, line))| {
            let (code, what) = match what {
                Unread::Image => (NoticeCode::BitmapLeftOut, "bitmap images, which have no outlines"),
                Unread::Other(what) => (NoticeCode::EntitiesLeftOut, what.as_str()),
            };
            code.notice(format!("left out: {what} ({count}).")).at(log.place(line))
        })
        .collect();
    notices.extend(log.to_notices().into_iter().chain(role_notices(&used, &cut)).chain(unread));
    Findings { job: verdict.map(|()| job), summary, notices, layer_of_pen }
}

/// A curve becomes a number of arcs that grows with the cube root of its size, so a small file of huge curves could
/// fill the memory.
fn require_points(drawing: &Drawing, treatments: &[Treatment]) -> Result<(), Error> {
    let sketches = drawing.pieces.iter().map(|piece| &piece.sketch).chain([&drawing.loose]);
    let strokes = sketches.flat_map(|sketch| &sketch.strokes).filter(|one| treatments[one.pen.0].role != Role::Ignore);
    let points = strokes.flat_map(|stroke| &stroke.path.0).map(|segment| match &segment.kind {
        SegmentKind::Bezier(controls) => {
            let reach = controls.iter().map(|control| (control.point - segment.start).length()).fold(1.0, f64::max);
            libm::cbrt(reach) * controls.len() as f64
        }
        _ => 1.0,
    });
    let remedy = "Check the drawing's units, or split it.";
    limits::require(points.sum::<f64>() as usize, limits::JOB_POINTS, "points that its curves need", remedy)
}

fn drop_unsound(sketch: &mut Sketch, log: &mut NoticeList) {
    // Half the limit, so that a part that is moved to the origin stays within it.
    let limit = limits::LENGTH / 2.0;
    let mut keeps = |fault: Option<Finding>, line| fault.inspect(|fault| log.count(*fault, line, None)).is_none();
    sketch.strokes.retain(|stroke| {
        let is_absurd = !stroke.path.is_within(limit);
        keeps(
            stroke.path.0.is_empty().then_some(Finding::ZeroLength).or(is_absurd.then_some(Finding::OutOfRange)),
            stroke.line,
        )
    });
    sketch.labels.retain(|label| {
        let numbers = [label.text.position.x, label.text.position.y, label.text.height, label.text.rotation];
        let is_sound = label.text.height >= 0.0 && numbers.iter().all(|number| number.abs() <= limit);
        keeps((!is_sound).then_some(Finding::OutOfRange), label.line)
    });
}

fn named_job(Harvest { mut parts, mut stock }: Harvest, file: &str) -> Job {
    let short = |name: &str| name.trim().chars().take(limits::ID_CHARACTERS / 2).collect::<String>();
    let base = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let stem = Some(short(base.rsplit_once('.').map_or(base, |(stem, _)| stem))).filter(|stem| !stem.is_empty());
    let stem = stem.unwrap_or_else(|| "part".into());
    parts.iter_mut().for_each(|part| part.id = short(&part.id));
    let mut ids = Ids::reserving(parts.iter().map(|part| part.id.clone()));
    let (is_alone, mut number) = (parts.len() == 1, 0);
    for part in &mut parts {
        part.id = match part.id.as_str() {
            "" if is_alone => stem.clone(),
            "" => {
                number += 1;
                ids.invent(&format!("{stem}-{number}"))
            }
            name => ids.claim(name),
        };
    }
    let mut ids = Ids::default();
    stock.iter_mut().for_each(|one| one.id = ids.invent(if one.quantity.is_some() { "offcut" } else { "sheet" }));
    Job { name: Some(stem), ..Job::new(stock, parts) }
}

fn unit_notice(drawing: &Drawing, job: &Job) -> Option<Notice> {
    let unit = match drawing.unit.name.filter(|_| drawing.unit.assumed) {
        Some(DrawingUnit::Pixels) => "px at 96 dpi".into(),
        Some(DrawingUnit::Points) => "pt at 72 dpi".into(),
        Some(unit) => unit.symbol().into(),
        None if drawing.unit.assumed => format!("{} mm", figure(drawing.unit.millimetres)),
        None => return None,
    };
    let sizes = job.parts.iter().map(|part| part.outline.bounds().size());
    let largest = sizes.max_by(|one, other| one.length().total_cmp(&other.length())).map(|size| {
        format!(", which makes the largest part {} x {} mm", super::log::rounded(size.x), super::log::rounded(size.y))
    });
    let largest = largest.unwrap_or_default();
    Some(
        NoticeCode::UnitAssumed
            .notice(format!("the file states no unit, so {unit} is assumed{largest}."))
            .with_remedy("Set the drawing units if that is wrong."),
    )
}

fn listed<'a>(styles: impl Iterator<Item = &'a Style>) -> Option<String> {
    let styles: BTreeSet<&Style> = styles.collect();
    let mut names: Vec<_> = styles.iter().take(MOST_NAMES).map(|style| describe(style)).collect();
    names.extend((styles.len() > MOST_NAMES).then(|| format!("{} more", styles.len() - MOST_NAMES)));
    (!names.is_empty()).then(|| names.join(", "))
}

fn role_notices(used: &[&Treatment], cut: &BTreeSet<&Style>) -> Vec<Notice> {
    let by_name = &[Basis::Named, Basis::Hinted][..];
    let reasons = [
        (NoticeCode::HiddenLayerIgnored, Role::Ignore, &[Basis::Hidden][..], "hidden, and so ignored"),
        (NoticeCode::LayerIgnoredByName, Role::Ignore, by_name, "ignored because of the name"),
        (NoticeCode::LayerIgnored, Role::Ignore, &[Basis::Told], "ignored"),
        (NoticeCode::LayerEngravedByName, Role::Engrave, by_name, "engraved, not cut, because of the name"),
        (NoticeCode::DashedLayerEngraved, Role::Engrave, &[Basis::Dashed], "dashed, and so engraved, not cut"),
        (NoticeCode::LayerTakenForStock, Role::Stock, by_name, "taken for stock because of the name"),
    ];
    let notice = |(code, role, bases, reason): (NoticeCode, Role, &[Basis], &str)| {
        let alike = used.iter().filter(|treatment| treatment.role == role && bases.contains(&treatment.basis));
        Some(code.notice(format!("{reason}: {}.", listed(alike.map(|treatment| &treatment.style))?)))
    };
    let guessed =
        || used.iter().filter(|used| used.basis == Basis::Default && cut.contains(&used.style)).map(|used| &used.style);
    let colours: BTreeSet<Option<Colour>> = cut.iter().map(|style| style.colour).collect();
    let mixed = listed(guessed()).filter(|_| colours.len() > 1).map(|names| {
        NoticeCode::SeveralColours
            .notice(format!("lines of several colours are cut: {names}."))
            .with_remedy("Give the role engrave to any that should not be.")
    });
    reasons.into_iter().filter_map(notice).chain(mixed).collect()
}

fn refusal(drawing: &Drawing, log: &NoticeList, used: &[&Treatment]) -> Error {
    if let Some(error) = log.refusal() {
        return error;
    }
    let uncut = listed(used.iter().filter(|treatment| treatment.role != Role::Cut).map(|treatment| &treatment.style));
    let others = drawing
        .unread
        .keys()
        .filter_map(|what| if let Unread::Other(what) = what { Some(what.as_str()) } else { None });
    let others: Vec<_> = others.take(MOST_NAMES).collect();
    let mut reasons = Vec::new();
    let mut add = |code, cause: &str, remedy| reasons.push((code, cause.to_owned(), remedy));
    if log.has(Finding::StrayText) {
        let remedy = "Convert the text to paths in your drawing program.";
        add(Some(ErrorCode::LiveText), "its text is set in a font, not drawn as outlines", remedy);
    }
    if drawing.unread.contains_key(&Unread::Image) {
        add(Some(ErrorCode::Bitmap), "a bitmap image has no outlines", "Trace the image in your drawing program.");
    }
    if let Some(names) = uncut {
        let remedy = "Give the layer with the outlines the role cut.";
        add(Some(ErrorCode::NoCutLayer), &format!("what is on {names} is hidden or not cut"), remedy);
    }
    if log.has(Finding::OutOfRange) {
        add(None, "coordinates are past the limit of 500 km, or are no numbers", "Check the drawing's units.");
    }
    if log.has(Finding::ZeroLength) {
        add(None, "its lines have next to no length", "Check the drawing's units.");
    }
    if !others.is_empty() {
        add(None, &format!("these are not read: {}", others.join("; ")), "Draw the parts as flat, closed outlines.");
    }
    if reasons.is_empty() {
        reasons.push((None, "the drawing is empty of closed outlines".into(), "Draw the parts as closed outlines."));
    }
    let (codes, causes, mut remedies): (Vec<_>, Vec<_>, Vec<_>) = reasons.into_iter().collect();
    remedies.dedup();
    Error::new(format!("there is no usable part: {}.", causes.join("; ")), remedies.join(" ")).with_code(codes[0])
}
