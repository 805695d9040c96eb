//! The solution that a hold leaves, with its figures and the checker's verdict.

use std::collections::BTreeSet;

use super::{DragResult, PartMove, PlacementIndex};
use crate::check::Checker;
use crate::model::{Job, Layout, Solution};

/// `shifts` starts with the held part. An edit holds for every repeat of a layout; across layouts it holds for as
/// many as they all have, and the other repeats stay as they were, as a layout of their own.
pub fn edited(mut solution: Solution, shifts: &[PartMove], job: &Job, checker: &Checker) -> DragResult {
    let layouts = &mut solution.layouts;
    let touched: BTreeSet<usize> = shifts.iter().flat_map(|shift| [shift.source.layout, shift.layout]).collect();
    let repeat = touched.iter().map(|&number| layouts[number].repeat).min().unwrap_or(1);
    for &number in &touched {
        let rest = std::mem::replace(&mut layouts[number].repeat, repeat) - repeat;
        if rest > 0 {
            layouts.push(Layout { repeat: rest, ..layouts[number].clone() });
        }
    }

    let mut leaving = Vec::new();
    for PartMove { source: seat, layout, placement } in shifts.iter().rev() {
        if *layout == seat.layout {
            layouts[*layout].placements[seat.index] = placement.clone();
        } else {
            layouts[*layout].placements.push(placement.clone());
            leaving.push(*seat);
        }
    }
    leaving.sort_by_key(|seat| std::cmp::Reverse(seat.index));
    leaving.iter().for_each(|seat| _ = layouts[seat.layout].placements.remove(seat.index));
    let PartMove { source: seat, layout, .. } = shifts[0];
    let index = if layout == seat.layout { seat.index } else { layouts[layout].placements.len() - 1 };
    let held = PlacementIndex {
        layout: layouts[..layout].iter().filter(|layout| !layout.placements.is_empty()).count(),
        index,
    };

    for &number in &touched {
        let layout = &mut layouts[number];
        let ends = layout.placements.iter().filter_map(|placement| {
            let part = job.parts.iter().find(|part| part.id == placement.part)?;
            Some(part.outline.transformed(&placement.transform()).bounds().max.x + job.margin)
        });
        layout.length = ends.reduce(f64::max).unwrap_or(0.0);
    }
    layouts.retain(|layout| !layout.placements.is_empty());
    // What was proven of the old layout says nothing of this one. A bound is about the job, and stays.
    (solution.optimal, solution.optimal_on_grid, solution.gap) = (false, None, None);
    checker.restate(&mut solution);
    DragResult { faults: checker.check(&solution).faults, solution, dragged: held }
}
