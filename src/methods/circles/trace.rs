//! The steps of the lesson.

use super::cover::{Cover, Inscribed};
use super::model::{Model, Pair, Spot};
use crate::model::figure;
use crate::search::{Circle, Step};

/// A length to four digits.
fn rounded(length: f64) -> String {
    figure(format!("{length:.3e}").parse().unwrap_or(length))
}

fn name<'a>(model: &'a Model, place: usize) -> &'a str {
    &model.job.parts[model.pieces[place].part].id
}

/// The pieces at `spots`, and the defects, with their circles.
fn scene(model: &Model, cover: &Cover, spots: &[Spot], added: &[Inscribed]) -> Step {
    let frames = model.frames(spots);
    let pieces = (0..spots.len()).map(|place| (model.pieces[place].body, &frames[place]));
    let defects = (0..model.bodies.len()).filter(|&body| model.bodies[body].part_type.is_none());
    let circles = pieces.chain(defects.map(|body| (body, &frames[spots.len()]))).flat_map(|(body, frame)| {
        cover.0[body].iter().map(move |&disc| {
            let (centre, added) = (frame.apply(disc.centre), added.contains(&Inscribed { body, disc }));
            Circle { x: centre.x, y: centre.y, radius: disc.radius.max(0.0), added }
        })
    });
    let stock = model.job.stock[0].id.clone();
    Step { stock, placed: model.placements(spots), circles: circles.collect(), ..Step::default() }
}

fn plain(model: &Model, cover: &Cover, spots: &[Spot], action: &'static str, text: String, length: f64) -> Step {
    Step { action, text, length: Some(length), ..scene(model, cover, spots, &[]) }
}

pub fn inscribed(model: &Model, cover: &Cover, spots: &[Spot], new: Inscribed) -> Step {
    let owner = match &model.bodies[new.body].part_type {
        Some(part_type) => &model.job.parts[part_type.part].id,
        None => "a defect",
    };
    let text = format!(
        "The largest circle that is still free in {owner} is grown to a radius of {}.",
        rounded(new.disc.radius)
    );
    Step { action: "inscribe", text, ..scene(model, cover, spots, &[new]) }
}

pub fn asked(model: &Model, cover: &Cover, spots: &[Spot], length: f64) -> Step {
    let text = format!("A new search asks whether the circles fit in a length of {}.", rounded(length));
    plain(model, cover, spots, "relax", text, length)
}

pub fn turn_halved(model: &Model, cover: &Cover, spots: &[Spot], place: usize, length: f64) -> Step {
    let text = format!("These ranges cannot be ruled out yet, so the turns of {} are halved.", name(model, place));
    plain(model, cover, spots, "branch", text, length)
}

pub fn box_halved(model: &Model, cover: &Cover, spots: &[Spot], pair: &Pair, axis: usize, length: f64) -> Step {
    let [from, to] = pair.places;
    let from = if from < spots.len() { name(model, from) } else { "the stock" };
    let (to, way) = (name(model, to), ["along", "across"][axis]);
    let text = format!("These ranges cannot be ruled out yet, so the positions of {to} {way} {from} are halved.");
    plain(model, cover, spots, "branch", text, length)
}

pub fn pruned(model: &Model, cover: &Cover, spots: &[Spot], length: f64) -> Step {
    let text = format!("Everywhere in these ranges, circles overlap or a part leaves a length of {}.", rounded(length));
    plain(model, cover, spots, "prune", text, length)
}

pub fn added(model: &Model, cover: &Cover, spots: &[Spot], added: &[Inscribed], length: f64) -> Step {
    let text = "The shapes overlap far more than their circles do, so new circles go where they overlap.".to_owned();
    Step { action: "add", text, length: Some(length), ..scene(model, cover, spots, added) }
}

pub fn solved(model: &Model, cover: &Cover, spots: &[Spot], length: f64) -> Step {
    let text =
        format!("Here the shapes themselves fit in {}, or very nearly, so the local mode takes over.", rounded(length));
    plain(model, cover, spots, "solve", text, length)
}

pub fn improved(model: &Model, cover: &Cover, spots: &[Spot], length: f64) -> Step {
    let text = format!("The local mode finds a layout of length {} with no overlap.", rounded(length));
    plain(model, cover, spots, "layout", text, length)
}

pub fn proven(model: &Model, cover: &Cover, spots: &[Spot], bound: f64) -> Step {
    let text = format!("The circles do not fit in {}, so no layout is as short as that.", rounded(bound));
    plain(model, cover, spots, "bound", text, bound)
}
