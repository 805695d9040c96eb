//! Makes a job of a drawing, under the user's choices.

use std::collections::{BTreeMap, BTreeSet};

use super::notices::{Finding, NoticeList};
use super::parts::PartsAndStock;
use super::roles::{RoleAssignment, RoleSource, assignment};
use super::{Choices, Context, Drawing, DrawingSummary, Entities, Label, LayerFound, Stroke, explain};
use crate::geometry::{Path, SegmentKind};
use crate::model::{Error, Ids, Job, Notice, Role, Style, limits};

/// Lines further apart than this many millimetres are never the same line, whatever the join tolerance.
const WIDEST_SNAP: f64 = 0.05;

/// What a drawing holds, which is known even where it makes no job.
pub struct Interpretation<'a> {
    pub job: Result<Job, Error>,
    pub summary: DrawingSummary,
    pub notices: Vec<Notice>,
    /// The usable strokes of each of the summary's layers.
    pub paths: Vec<Vec<&'a Path>>,
}

pub fn interpret<'a>(drawing: &'a Drawing, choices: &Choices) -> Interpretation<'a> {
    let mut list = NoticeList::new(drawing.counts_bytes);
    let groups = drawing.pieces.iter().map(|piece| &piece.entities).chain([&drawing.ungrouped]);
    let groups: Vec<_> = groups.map(|entities| Usable::of(entities, &mut list)).collect();
    let strokes = || groups.iter().flat_map(|group| &group.strokes).copied();
    let mut counts = vec![0; drawing.appearances.len()];
    strokes().for_each(|stroke| counts[stroke.appearance.0] += 1);
    let assignments = &assign_roles(drawing, &counts, choices);
    groups.iter().flat_map(|group| &group.labels).for_each(|label| counts[label.appearance.0] += 1);

    let (mut found, mut engraved) = (PartsAndStock::default(), vec![false; counts.len()]);
    let (tolerance, snap) = (choices.join_tolerance, choices.join_tolerance.clamp(1e-6, WIDEST_SNAP));
    let Usable { strokes: ungrouped, labels } = &groups[drawing.pieces.len()];
    let mut context =
        Context { strokes: ungrouped, assignments, tolerance, snap, notices: &mut list, engraved: &mut engraved };
    let outcome = require_points(strokes(), assignments).and_then(|()| {
        found.add_ungrouped(labels, !choices.has_listed_rotations, &mut context)?;
        drawing.pieces.iter().zip(&groups).try_for_each(|(piece, group)| {
            context.strokes = &group.strokes;
            found.add_piece(piece, &group.labels, &mut context)
        })
    });
    let job = named_job(found, &drawing.file);
    let used: Vec<_> = assignments.iter().zip(&counts).filter(|(_, count)| **count > 0).map(|(used, _)| used).collect();
    let outcome = outcome.and_then(|()| match job.parts.is_empty() && job.stock.is_empty() {
        true => Err(explain::refusal(drawing, &list, &used)),
        false => job.validate_items(),
    });

    let cut = cut_styles(&job);
    let (summary, layer_of_appearance) = summarise(drawing, assignments, &counts, &engraved, &cut);
    let mut paths = vec![Vec::new(); summary.layers.len()];
    strokes().for_each(|stroke| paths[layer_of_appearance[stroke.appearance.0]].push(&stroke.path));
    let mut notices = Vec::from_iter(explain::unit_notice(drawing, &job));
    notices.extend(drawing.notices.iter().cloned().chain(list.to_notices()));
    notices.extend(explain::role_notices(&used, &cut).into_iter().chain(explain::skipped_notices(drawing, &list)));
    Interpretation { job: outcome.map(|()| job), summary, notices, paths }
}

/// A group's entities, without those that are empty or whose numbers are out of range.
struct Usable<'a> {
    strokes: Vec<&'a Stroke>,
    labels: Vec<&'a Label>,
}

impl<'a> Usable<'a> {
    fn of(entities: &'a Entities, notices: &mut NoticeList) -> Self {
        // Half the limit, so that a part that is moved to the origin stays within it.
        let limit = limits::LENGTH / 2.0;
        let mut keeps =
            |fault: Option<Finding>, line| fault.inspect(|fault| notices.count(*fault, line, None)).is_none();
        let strokes = Vec::from_iter(entities.strokes.iter().filter(|Stroke { path, entity, .. }| {
            let out_of_range = (!path.is_within(limit)).then_some(Finding::OutOfRange);
            keeps(path.0.is_empty().then_some(Finding::ZeroLength).or(out_of_range), entity.line)
        }));
        let labels = entities.labels.iter().filter(|Label { text, line, .. }| {
            let numbers = [text.position.x, text.position.y, text.height, text.rotation];
            let is_in_range = text.height >= 0.0 && numbers.iter().all(|number| number.abs() <= limit);
            keeps((!is_in_range).then_some(Finding::OutOfRange), *line)
        });
        Self { strokes, labels: labels.collect() }
    }
}

/// One for each appearance, given how many strokes each has.
fn assign_roles(drawing: &Drawing, counts: &[u32], choices: &Choices) -> Vec<RoleAssignment> {
    let mut assignments: Vec<_> = drawing.appearances.iter().map(|one| assignment(one, choices)).collect();
    if !assignments.iter().zip(counts).any(|(assignment, count)| *count > 0 && assignment.role == Role::Cut) {
        // With nothing else to cut, a layer called "Text" holds letters to be cut out.
        for weak in
            assignments.iter_mut().filter(|one| matches!(one.source, RoleSource::AmbiguousName | RoleSource::Dashed))
        {
            (weak.role, weak.source) = (Role::Cut, RoleSource::Default);
        }
    }
    assignments
}

/// A curve becomes a number of arcs that grows with the cube root of its size, so a small file of huge curves could
/// fill the memory.
fn require_points<'a>(strokes: impl Iterator<Item = &'a Stroke>, assignments: &[RoleAssignment]) -> Result<(), Error> {
    let strokes = strokes.filter(|stroke| assignments[stroke.appearance.0].role != Role::Ignore);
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

fn cut_styles(job: &Job) -> BTreeSet<&Style> {
    let contours = job.parts.iter().flat_map(|part| &part.drawing.contours).map(|contour| &contour.style);
    let slits = job.parts.iter().flat_map(|part| &part.drawing.marks).filter(|mark| mark.cut).map(|mark| &mark.style);
    contours.chain(slits).collect()
}

/// Also gives, for each appearance in use, its position among the summary's layers.
fn summarise(
    drawing: &Drawing,
    assignments: &[RoleAssignment],
    counts: &[u32],
    engraved: &[bool],
    cut: &BTreeSet<&Style>,
) -> (DrawingSummary, Vec<usize>) {
    let mut grouped: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, RoleAssignment { style, role, .. }) in assignments.iter().enumerate().filter(|(at, _)| counts[*at] > 0)
    {
        let role = if *role == Role::Cut && engraved[index] && !cut.contains(style) { Role::Engrave } else { *role };
        grouped.entry((style, role, drawing.appearances[index].hidden)).or_default().push(index);
    }
    let (mut layers, mut layer_of_appearance) = (Vec::new(), vec![0; counts.len()]);
    for ((Style { layer, colour }, role, hidden), appearances) in grouped {
        appearances.iter().for_each(|index| layer_of_appearance[*index] = layers.len());
        let count = appearances.iter().map(|index| counts[*index]).sum();
        layers.push(LayerFound {
            layer: layer.clone(),
            colour: colour.map(|one| one.to_string()),
            role,
            hidden,
            count,
        });
    }
    let has_grain = drawing.pieces.iter().any(|piece| piece.rotations.is_some());
    let (file, sizes) = (drawing.file.clone(), drawing.sizes.clone());
    (DrawingSummary { file, unit: drawing.unit, layers, sizes, has_grain }, layer_of_appearance)
}

fn named_job(PartsAndStock { mut parts, mut stock }: PartsAndStock, file: &str) -> Job {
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
