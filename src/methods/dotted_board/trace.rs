//! The nodes of the search on the dotted board as steps.

use super::board::{Board, DotPosition};
use super::conflicts::{Conflicts, FreeDots};
use crate::methods::model_based::{candidates, step};
use crate::search::{Dots, Step};

pub fn layout(board: &Board, positions: &[DotPosition]) -> Step {
    let length = board.extent_of(positions).x * board.step;
    let text = format!("Every part has a dot: a layout of length {length:.2}.");
    Step { length: Some(length), ..step("layout", text, &board.pieces(positions), board.instance) }
}

pub struct NodeView<'a> {
    pub board: &'a Board<'a>,
    pub conflicts: &'a Conflicts,
    pub free: &'a FreeDots,
    pub placed: &'a [DotPosition],
    /// In steps.
    pub length: f64,
}

impl NodeView<'_> {
    /// Shows the dots of one shape, and the position that is tried if there is one.
    pub fn step(&self, shape: usize, tried: Option<DotPosition>) -> Step {
        let Self { board, conflicts, free, placed, length } = *self;
        let all = FreeDots::new(board, length);
        let mut before = all.clone();
        placed.iter().rev().skip(1).for_each(|&position| before.block(position, conflicts));
        let mut after = before.clone();
        placed.last().into_iter().for_each(|&position| after.block(position, conflicts));
        let mut dots = ["free", "newly blocked", "blocked"].map(|label| Dots { label, points: Vec::new() });
        for DotPosition { column, row, .. } in all.positions(shape) {
            let has = |free: &FreeDots| free.of(shape).get(column).is_some_and(|dots| dots >> row & 1 == 1);
            let (dot, is_new) = (board.dot(column, row), has(&before) && !has(&after));
            dots[if has(free) { 0 } else { 2 - usize::from(is_new) }].points.push([dot.x, dot.y]);
        }
        let (id, count) = (&board.instance.job.parts[board.shapes[shape].part_type].id, dots[0].points.len());
        let (action, text) = match (tried, count) {
            (None, 0) => ("prune", format!("{id:?} has no free dot left, so the search turns back.")),
            (None, _) => {
                ("prune", format!("The dots left for {id:?} cannot give a better layout, so the search turns back."))
            }
            (Some(_), 1) => ("branch", format!("{id:?} has one free dot, and takes it.")),
            (Some(_), _) => (
                "branch",
                format!("{id:?} has {count} free dots. It takes the first; a second branch does without that dot."),
            ),
        };
        Step {
            candidates: candidates(&board.pieces(tried.as_slice()), None, board.instance),
            chosen: tried.map(|_| 0),
            length: Some(length * board.step),
            dots: dots.into(),
            ..step(action, text, &board.pieces(placed), board.instance)
        }
    }
}
