//! `auto` on stock that is sawn: a search among layouts that cuts from edge to edge can part. `docs/saw.md` describes it.
//!
//! Source: the goal-driven ruin and recreate of Gardeyn and Wauters, 2022. The stock is held just below the best plan's,
//! and boxes are taken out and inserted again until none is left over.
//!
//! Departures: (1) a tree holds no waste, so that slack is never locked into one strip; (2) boxes go about the largest
//! first, to the closest fit; (3) simulated annealing takes the place of late acceptance; (4) further phases set other
//! targets: earlier sheets for urgent parts, a shorter last sheet and larger offcuts; (5) many copies are nested in
//! batches, whose sheets repeat.
//!
//! Invariant: sawn layouts are valid on any stock, so a job with both kinds may be nested by this alone.

mod bounds;
mod boxes;
mod clear_rectangle;
mod construction;
mod draft;
mod extras;
mod phases;
mod plan;
mod problem;
mod rooms;
mod sheet;
mod start;
mod tighten;
mod tree;
mod worker;

use phases::Search;
use problem::Problem;
use rand::SeedableRng;
pub use tighten::tighten;

use crate::geometry::{Point, Transform};
use crate::model::{Error, Rotations, figure};
use crate::search::{NO_ROOM_FOR_GROUP, Random, Run};

pub fn nest(run: &mut Run) -> Result<(), Error> {
    let (job, options) = (run.job, run.options);
    if let Some(number) = job.matched_part() {
        let cause = format!("part {:?} is matched to a pattern, which sawn stock cannot keep.", job.parts[number].id);
        return Err(
            Error::new(cause, "Remove the match, or the stock's \"guillotine\".").at(format!("parts[{number}].match"))
        );
    }
    let problem = Problem::new(job);
    for (number, part) in problem.part_types.iter().enumerate() {
        if part.items.is_empty() {
            run.incumbent.explain(number, why_unplaceable(&problem, number));
        } else if part.group.is_some() {
            run.incumbent.explain(number, NO_ROOM_FOR_GROUP.into());
        }
    }
    let start = options.start.as_ref().map(|start| start::plan_of(run, &problem, start));
    let mut search = Search { run, problem: &problem, random: Random::seed_from_u64(options.seed) };
    let plan = search.nest(start, 1.0 - super::extras::budget_share(job));
    if super::extras::has_extras(job) {
        extras::fill_waste(&mut search, &plan);
    }
    Ok(())
}

fn why_unplaceable(problem: &Problem, number: usize) -> String {
    let (part, units) = (&problem.job.parts[number], problem.job.units.symbol());
    let rotation = if let Rotations::Listed(angles) = &part.rotations { angles[0] } else { 0.0 };
    let own = part.bounds_after(&Transform::new(false, rotation, Point::default())).size();
    let rooms = problem.containers.iter().flat_map(|container| &container.rooms);
    let sizes = rooms.map(|room| room.limits.size.map(|side| side - problem.gap - problem.slack));
    let Some([length, width]) = sizes.clone().max_by(|one, other| (one[0] * one[1]).total_cmp(&(other[0] * other[1])))
    else {
        return "the trim leaves nothing of the stock; lower the margin, or use larger stock".into();
    };
    let fits_turned = sizes.clone().any(|size| own.y <= size[0] && own.x <= size[1]);
    let remedy = if fits_turned { "allow it a quarter turn, or use larger stock" } else { "use larger stock" };
    let room = match problem.job.stock[0].is_roll() {
        true => format!("the roll allows a width of {}", figure(width)),
        false => format!("the largest rectangle of stock within the trim is {} by {}", figure(length), figure(width)),
    };
    format!("its box is {} by {} {units}; {room} {units}; {remedy}", figure(own.x), figure(own.y))
}
