//! Constraint propagation over the binaries, without a linear programme: setting one to 1 sets its no-fit dots to 0.

use std::ops::Range;

use super::board::{Board, DotColumn, DotPosition, MOST_ROWS, lowest};
use super::conflicts::{Conflicts, FreeDots};
use super::objective::BoardObjective;
use super::trace;
use crate::geometry::Point;
use crate::search::branch_and_bound::{Expansion, Problem};

/// A part type with no more dots than this is looked at for what all of them block.
const FEW_DOTS: u32 = 10;

pub struct Propagation<'a> {
    board: &'a Board<'a>,
    conflicts: &'a Conflicts,
    objective: BoardObjective,
    /// The shapes of each part type that has any.
    part_types: Vec<Range<usize>>,
    /// In steps: the least length, and the least product of length and width.
    least_length: f64,
    least_area: f64,
}

#[derive(Clone)]
pub struct PropagationNode {
    free: FreeDots,
    placed: Vec<DotPosition>,
    /// Copies still to place, for each of `Propagation::part_types`.
    remaining: Vec<u32>,
}

impl<'a> Propagation<'a> {
    pub fn new(board: &'a Board<'a>, conflicts: &'a Conflicts, objective: BoardObjective, least_length: f64) -> Self {
        let mut part_types: Vec<Range<usize>> = Vec::new();
        for run in board.shapes.chunk_by(|one, other| one.part_type == other.part_type) {
            let start = part_types.last().map_or(0, |shapes| shapes.end);
            part_types.push(start..start + run.len());
        }
        let area: f64 =
            board.instance.part_types.iter().map(|part_type| part_type.area * f64::from(part_type.demand)).sum();
        let least_area = 0.9999 * area / (board.step * board.step);
        Self { board, conflicts, objective, part_types, least_length, least_area }
    }

    pub fn root(&self, best: f64) -> PropagationNode {
        let demand =
            |shapes: &Range<usize>| self.board.instance.part_types[self.board.shapes[shapes.start].part_type].demand;
        let free = FreeDots::new(self.board, self.cutoff(best));
        PropagationNode { free, placed: Vec::new(), remaining: self.part_types.iter().map(demand).collect() }
    }

    fn wanted<'b>(&'b self, remaining: &'b [u32]) -> impl Iterator<Item = (usize, Range<usize>)> + 'b {
        self.part_types.iter().cloned().enumerate().filter(|(part_type, _)| remaining[*part_type] > 0)
    }

    /// The least length and width of any layout below the node; infinite if some part type has no dot left.
    fn least_extent(&self, node: &PropagationNode) -> Point {
        let mut least = self.board.extent_of(&node.placed);
        for (_, shapes) in self.wanted(&node.remaining) {
            let mut own = Point::new(f64::INFINITY, f64::INFINITY);
            for shape in shapes {
                let dots = node.free.of(shape);
                let Some(column) = dots.iter().position(|dots| *dots != 0) else { continue };
                let row = dots.iter().fold(0, |all, dots| all | dots).trailing_zeros() as usize;
                let extent = self.board.extent(DotPosition { shape, column, row });
                own = Point::new(own.x.min(extent.x), own.y.min(extent.y));
            }
            least = Point::new(least.x.max(own.x), least.y.max(own.y));
        }
        Point::new(least.x.max(self.least_length), least.y)
    }

    /// The least objective of a board that is at least `least` and holds the parts' area.
    fn value(&self, least: Point) -> f64 {
        if self.objective == BoardObjective::Length || least.x * least.y >= self.least_area {
            return self.objective.at(least);
        }
        let length = self.least_area.sqrt().min(self.least_area / least.y).max(least.x);
        length + self.least_area / length
    }

    /// Takes away the dots that end beyond `largest_extent`.
    fn remove_beyond(&self, node: &mut PropagationNode, largest_extent: Point) {
        for shape in self.wanted(&node.remaining).flat_map(|(_, shapes)| shapes) {
            let (columns, rows) = self.board.counts_within(shape, largest_extent);
            for (column, dots) in node.free.of_mut(shape).iter_mut().enumerate() {
                *dots &= if column < columns { lowest(rows) } else { 0 };
            }
        }
    }

    /// The part type with the fewest dots to spare, and how many it has.
    fn scarcest(&self, node: &PropagationNode) -> Option<(usize, u32)> {
        let count =
            |shapes: Range<usize>| shapes.flat_map(|shape| node.free.of(shape)).map(|dots| dots.count_ones()).sum();
        let counts = self.wanted(&node.remaining).map(|(part_type, shapes)| (part_type, count(shapes)));
        counts.min_by_key(|&(part_type, count): &(usize, u32)| count / node.remaining[part_type])
    }

    /// A part type has to lie on one of its dots, so what all of them block is lost to every other part type.
    fn block_common_dots(&self, node: &mut PropagationNode, part_type: usize) {
        let positions: Vec<DotPosition> =
            self.part_types[part_type].clone().flat_map(|shape| node.free.positions(shape)).collect();
        for shape in
            self.wanted(&node.remaining).filter(|(other, _)| *other != part_type).flat_map(|(_, shapes)| shapes)
        {
            let dots = node.free.of_mut(shape);
            let (mut always, mut now): (Vec<DotColumn>, _) = (vec![lowest(MOST_ROWS); dots.len()], vec![0; dots.len()]);
            for &position in &positions {
                now.fill(0);
                let on_board = self.conflicts.blocked(position, shape).filter(|(column, _)| *column < dots.len());
                on_board.for_each(|(column, blocked)| now[column] = blocked);
                always.iter_mut().zip(&now).for_each(|(always, now)| *always &= now);
            }
            dots.iter_mut().zip(always).for_each(|(dots, blocked)| *dots &= !blocked);
        }
    }

    /// The position to branch on; absent if the node holds nothing better than the cutoff.
    fn propagate(&self, node: &mut PropagationNode, expansion: &mut Expansion<Self>) -> Option<(usize, DotPosition)> {
        let largest_extent = self.objective.largest_extent(expansion.cutoff, self.least_extent(node));
        self.remove_beyond(node, largest_extent);
        let (mut part_type, mut count) = self.scarcest(node)?;
        if (1..=FEW_DOTS).contains(&count) {
            self.block_common_dots(node, part_type);
            expansion.work += node.free.work();
            (part_type, count) = self.scarcest(node)?;
        }
        expansion.value =
            if count < node.remaining[part_type] { f64::INFINITY } else { self.value(self.least_extent(node)) };
        let firsts = self.part_types[part_type].clone().filter_map(|shape| node.free.positions(shape).next());
        let position = firsts.min_by(|&one, &other| self.board.extent(one).x.total_cmp(&self.board.extent(other).x))?;
        (expansion.value < expansion.cutoff).then_some((part_type, position))
    }
}

impl Problem for Propagation<'_> {
    type Node = PropagationNode;
    type Leaf = Vec<DotPosition>;

    /// The largest boards take 200 KB a node.
    const MOST_OPEN: usize = 200;

    fn cutoff(&self, best: f64) -> f64 {
        self.objective.cutoff(best, self.board)
    }

    fn expand(&self, mut node: PropagationNode, expansion: &mut Expansion<Self>) {
        expansion.work = node.free.work();
        if node.remaining.iter().all(|remaining| *remaining == 0) {
            expansion.value = self.objective.of(&node.placed, self.board);
            expansion.step = expansion.wants_step.then(|| trace::layout(self.board, &node.placed));
            return expansion.found = Some((expansion.value, node.placed));
        }
        let choice = self.propagate(&mut node, expansion);
        if expansion.wants_step {
            let shape = choice
                .map(|(_, position)| position.shape)
                .or(self.scarcest(&node).map(|(part_type, _)| self.part_types[part_type].start));
            let length = self.objective.largest_extent(expansion.cutoff, self.board.extent_of(&node.placed)).x;
            let Self { board, conflicts, .. } = *self;
            let view = trace::NodeView { board, conflicts, free: &node.free, placed: &node.placed, length };
            expansion.step = shape.map(|shape| view.step(shape, choice.map(|(_, position)| position)));
        }
        let Some((part_type, position)) = choice else { return };
        // The dot is lost to every copy, so no layout is met twice with two copies swapped.
        node.free.of_mut(position.shape)[position.column] &= !(1 << position.row);
        let mut taken = node.clone();
        taken.free.block(position, self.conflicts);
        taken.placed.push(position);
        taken.remaining[part_type] -= 1;
        expansion.children.extend([(expansion.value, taken), (expansion.value, node)]);
    }
}
