//! The nodes of the slice search, told as steps.

use super::instance::Instance;
use crate::geometry::Contour;
use crate::solvers::exact::step;
use crate::solvers::plan::Piece;
use crate::solvers::{Link, Region, Step};

fn on_roll(instance: &Instance, action: &'static str, text: String, pieces: &[Piece], length: f64) -> Step {
    Step { length: Some(length), ..step(action, text, pieces, instance.catalogue) }
}

fn name<'a>(instance: &'a Instance, item: usize) -> &'a str {
    &instance.catalogue.job.parts[instance.items[item].kind].id
}

pub fn too_long(instance: &Instance, pieces: &[Piece], length: f64) -> Step {
    let text = format!("These choices need a length of {length:.2} at least, which does not beat the best layout.");
    on_roll(instance, "prune", text, pieces, length)
}

pub fn no_room(instance: &Instance, pieces: &[Piece], length: f64) -> Step {
    let text = format!("With the slices chosen so far, the parts cannot fit in less than {length:.2}.");
    on_roll(instance, "prune", text, pieces, length)
}

pub fn layout(instance: &Instance, pieces: &[Piece], length: f64) -> Step {
    let text = format!("No two parts overlap: a layout of length {length:.2}, the best so far.");
    on_roll(instance, "layout", text, pieces, length)
}

pub fn turn(instance: &Instance, pieces: &[Piece], length: f64, item: usize) -> Step {
    let count = instance.items[item].poses.len();
    let text = format!("{:?} can lie in {count} ways, and each gets a branch.", name(instance, item));
    on_roll(instance, "turn", text, pieces, length)
}

/// The regions are those of the middle of the second item's box.
pub fn slices(
    instance: &Instance,
    pieces: &[Piece],
    length: f64,
    [first, second]: [usize; 2],
    is_open: &[bool],
) -> Step {
    let pairing = &instance.pairings[&(pieces[first].pose, pieces[second].pose)];
    let placed =
        |contour: &Contour| contour.iter().map(|&point| pieces[first].at + point * (1.0 / instance.scale)).collect();
    let mut regions = vec![Region { label: "no-fit".into(), contours: pairing.no_fit.iter().map(placed).collect() }];
    regions.extend(pairing.slices.iter().zip(is_open).map(|(slice, &is_open)| Region {
        label: if is_open { "slice" } else { "closed slice" }.into(),
        contours: vec![placed(&slice.corners)],
    }));
    let count = is_open[..pairing.slices.len()].iter().filter(|is_open| **is_open).count();
    let (fixed, moving) = (name(instance, first), name(instance, second));
    let text = format!(
        "{moving:?} must get clear of {fixed:?}: its middle can lie in {count} slices, and each gets a branch."
    );
    let links = vec![Link { first, second, weight: 1.0, depth: 0.0 }];
    Step { regions, links, ..on_roll(instance, "branch", text, pieces, length) }
}
