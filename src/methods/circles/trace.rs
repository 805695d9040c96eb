//! The method's decisions as steps.

use super::inscribed_circles::{BodyCircle, CircleSet};
use super::model::{BodyPair, CircleModel, Pose};
use crate::model::figure;
use crate::search::{Circle, Step};

/// A length to four digits.
fn rounded(length: f64) -> String {
    figure(format!("{length:.3e}").parse().unwrap_or(length))
}

fn name<'a>(model: &'a CircleModel, object: usize) -> &'a str {
    &model.job.parts[model.pieces[object].part].id
}

/// The pieces at `poses`, and the defects, with their circles.
fn with_circles(model: &CircleModel, circles: &CircleSet, poses: &[Pose], added: &[BodyCircle]) -> Step {
    let frames = model.frames(poses);
    let pieces = (0..poses.len()).map(|object| (model.pieces[object].body, &frames[object]));
    let defects = (0..model.bodies.len()).filter(|&body| model.bodies[body].part_type.is_none());
    let circles = pieces.chain(defects.map(|body| (body, &frames[poses.len()]))).flat_map(|(body, frame)| {
        circles.0[body].iter().map(move |&disc| {
            let (centre, added) = (frame.apply(disc.centre), added.contains(&BodyCircle { body, disc }));
            Circle { x: centre.x, y: centre.y, radius: disc.radius.max(0.0), added }
        })
    });
    let stock = model.job.stock[0].id.clone();
    Step { stock, placed: model.placements(poses), circles: circles.collect(), ..Step::default() }
}

fn plain(
    model: &CircleModel,
    circles: &CircleSet,
    poses: &[Pose],
    action: &'static str,
    text: String,
    length: f64,
) -> Step {
    Step { action, text, length: Some(length), ..with_circles(model, circles, poses, &[]) }
}

pub fn inscribed(model: &CircleModel, circles: &CircleSet, poses: &[Pose], new: BodyCircle) -> Step {
    let owner = match &model.bodies[new.body].part_type {
        Some(part_type) => &model.job.parts[part_type.part].id,
        None => "a defect",
    };
    let text = format!(
        "The largest circle that is still free in {owner} is grown to a radius of {}.",
        rounded(new.disc.radius)
    );
    Step { action: "inscribe", text, ..with_circles(model, circles, poses, &[new]) }
}

pub fn asked(model: &CircleModel, circles: &CircleSet, poses: &[Pose], length: f64) -> Step {
    let text = format!("A new search asks whether the circles fit in a length of {}.", rounded(length));
    plain(model, circles, poses, "relax", text, length)
}

pub fn angles_halved(model: &CircleModel, circles: &CircleSet, poses: &[Pose], object: usize, length: f64) -> Step {
    let text = format!("These ranges cannot be ruled out yet, so the turns of {} are halved.", name(model, object));
    plain(model, circles, poses, "branch", text, length)
}

pub fn box_halved(
    model: &CircleModel,
    circles: &CircleSet,
    poses: &[Pose],
    pair: &BodyPair,
    axis: usize,
    length: f64,
) -> Step {
    let [from, to] = pair.objects;
    let from = if from < poses.len() { name(model, from) } else { "the stock" };
    let (to, direction) = (name(model, to), ["along", "across"][axis]);
    let text = format!("These ranges cannot be ruled out yet, so the positions of {to} {direction} {from} are halved.");
    plain(model, circles, poses, "branch", text, length)
}

pub fn pruned(model: &CircleModel, circles: &CircleSet, poses: &[Pose], length: f64) -> Step {
    let text = format!("Everywhere in these ranges, circles overlap or a part leaves a length of {}.", rounded(length));
    plain(model, circles, poses, "prune", text, length)
}

pub fn added(model: &CircleModel, circles: &CircleSet, poses: &[Pose], added: &[BodyCircle], length: f64) -> Step {
    let text = "The shapes overlap far more than their circles do, so new circles go where they overlap.".to_owned();
    Step { action: "add", text, length: Some(length), ..with_circles(model, circles, poses, added) }
}

pub fn solved(model: &CircleModel, circles: &CircleSet, poses: &[Pose], length: f64) -> Step {
    let text =
        format!("Here the shapes themselves fit in {}, or very nearly, so the local mode takes over.", rounded(length));
    plain(model, circles, poses, "solve", text, length)
}

pub fn improved(model: &CircleModel, circles: &CircleSet, poses: &[Pose], length: f64) -> Step {
    let text = format!("The local mode finds a layout of length {} with no overlap.", rounded(length));
    plain(model, circles, poses, "layout", text, length)
}

pub fn proven(model: &CircleModel, circles: &CircleSet, poses: &[Pose], bound: f64) -> Step {
    let text = format!("The circles do not fit in {}, so no layout is as short as that.", rounded(bound));
    plain(model, circles, poses, "bound", text, bound)
}
