//! The nodes of the search on the dotted board, told as steps.

use super::board::{Board, Spot};
use super::conflicts::{Conflicts, FreeDots};
use super::propagation::Node;
use crate::methods::exact::step;
use crate::search::{Candidate, Dots, Step};

pub fn layout(board: &Board, spots: &[Spot]) -> Step {
    let length = board.extent_of(spots).x * board.step;
    let text = format!("Every part has a dot: a layout of length {length:.2}.");
    Step { length: Some(length), ..step("layout", text, &board.pieces(spots), board.instance) }
}

pub struct View<'a> {
    pub board: &'a Board<'a>,
    pub conflicts: &'a Conflicts,
    pub node: &'a Node,
    /// In steps.
    pub length: f64,
}

impl View<'_> {
    /// Shows the dots of one shape, and the spot that is tried if there is one.
    pub fn tell(&self, shape: usize, tried: Option<Spot>) -> Step {
        let Self { board, conflicts, node, length } = *self;
        let all = FreeDots::new(board, length);
        let mut before = all.clone();
        node.placed.iter().rev().skip(1).for_each(|&spot| before.block(spot, conflicts));
        let mut after = before.clone();
        node.placed.last().into_iter().for_each(|&spot| after.block(spot, conflicts));
        let mut dots = ["free", "newly blocked", "blocked"].map(|label| Dots { label, points: Vec::new() });
        for Spot { column, row, .. } in all.spots(shape) {
            let has = |free: &FreeDots| free.of(shape).get(column).is_some_and(|dots| dots >> row & 1 == 1);
            let (dot, is_new) = (board.dot(column, row), has(&before) && !has(&after));
            dots[if has(&node.free) { 0 } else { 2 - usize::from(is_new) }].points.push([dot.x, dot.y]);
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
        let placements = step(action, String::new(), &board.pieces(tried.as_slice()), board.instance).placed;
        Step {
            candidates: placements
                .into_iter()
                .map(|placement| Candidate { placement, score: 0.0, refused: None })
                .collect(),
            chosen: tried.map(|_| 0),
            length: Some(length * board.step),
            dots: dots.into(),
            ..step(action, text, &board.pieces(&node.placed), board.instance)
        }
    }
}
