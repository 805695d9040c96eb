//! The method's decisions as steps for a listener. Nothing here runs without one, or counts as work.

use super::fit::Fit;
use super::free::FreeRegion;
use super::pass::Pass;
use super::scorer::Choice;
use super::shapes::Shapes;
use crate::geometry::Contour;
use crate::instance::{Instance, Sheet};
use crate::model::Placement;
use crate::search::{Candidate, Region, Run, Step};

/// About this many areas are measured between two looks at the stop request.
const AREAS_PER_POLL: usize = 500;

fn step(action: &'static str, text: String, sheet: &Sheet, instance: &Instance) -> Step {
    let layout = instance.layout(sheet);
    Step { action, text, stock: layout.stock, placed: layout.placements, ..Step::default() }
}

fn orientation_name(orientation: u32, instance: &Instance) -> String {
    let orientation = &instance.orientations[orientation as usize];
    let mirrored = if orientation.transform.mirrored { ", mirrored" } else { "" };
    format!("{} at {}°{mirrored}", instance.job.parts[orientation.part_type as usize].id, orientation.degrees)
}

fn placement(pass: &Pass, choice: Choice, shapes: &Shapes) -> Placement {
    let piece = pass.piece(choice.orientation, choice.at, shapes);
    let orientation = shapes.instance.orientation(&piece);
    shapes.instance.placement(
        orientation.part_type as usize,
        orientation.transform.mirrored,
        orientation.degrees,
        piece.position,
    )
}

/// Scores every placing point in full, which the search for the best one had no need to do.
pub fn tell_placement(pass: &Pass, best: Choice, shapes: &Shapes, run: &mut Run) {
    let (state, instance) = (&pass.state, shapes.instance);
    let mut regions: Vec<&FreeRegion> = state.regions.iter().collect();
    regions.sort_by_key(|region| (region.orientation != best.orientation, region.orientation));
    let (mut candidates, mut chosen) = (Vec::new(), None);
    for (orientation, at) in
        regions.iter().flat_map(|region| region.corners.iter().map(|corner| (region.orientation, corner.at)))
    {
        if candidates.len() % AREAS_PER_POLL.div_ceil(regions.len()) == 0 {
            run.poll();
            if run.is_past(1.0) {
                return;
            }
        }
        let score = state.value(orientation, at, shapes);
        let choice = Choice::new(orientation, at, score);
        chosen = chosen.or((choice == best).then_some(candidates.len()));
        candidates.push(Candidate { placement: placement(pass, choice, shapes), score, refused: None });
    }
    let region = |region: &&FreeRegion| {
        let on_stock = |contour: &Contour| contour.iter().map(|&point| point + pass.origin).collect();
        let label = format!("free region of {}", orientation_name(region.orientation, instance));
        Region { label, contours: region.contours().map(on_stock).collect() }
    };
    let (fit, name, count) = (state.fit.name(), orientation_name(best.orientation, instance), candidates.len());
    let text = format!("Fit {fit} places {name}, which has the highest value of {count} placing points.");
    let regions = regions.iter().map(region).collect();
    run.emit(&Step { candidates, chosen, regions, ..step("place", text, &pass.sheet, instance) });
}

pub fn tell_end(pass: &Pass, shapes: &Shapes, run: &mut Run) {
    let (job, fit, count) = (run.job, pass.state.fit.name(), pass.sheet.pieces.len());
    let (length, unit) = (((pass.container.end + job.margin) * 1e3).round() / 1e3, job.units.symbol());
    let outcome = if pass.has_placed_all() { "none left" } else { "no room for the rest" };
    let text = format!("Fit {fit} ends its pass over {length} {unit} with {count} placed and {outcome}.");
    run.emit(&step("end", text, &pass.sheet, shapes.instance));
}

pub fn tell_pattern(fit: Fit, sheet: &Sheet, instance: &Instance, run: &mut Run) {
    let times = if sheet.repeat == 1 { "once".to_owned() } else { format!("{} times", sheet.repeat) };
    let text = format!("Fit {} cuts this pattern {times}, as often as parts and stock allow.", fit.name());
    run.emit(&step("repeat", text, sheet, instance));
}
