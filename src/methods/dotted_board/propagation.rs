//! The search over the binaries without a linear programme: setting one to 1 sets its no-fit dots to 0.

use std::ops::Range;

use super::board::{Board, Column, MOST_ROWS, Spot, lowest};
use super::conflicts::{Conflicts, FreeDots};
use super::objective::Objective;
use super::trace;
use crate::geometry::Point;
use crate::search::branch_and_bound::{Problem, Visit};

/// A part type with no more dots than this is looked at for what all of them block.
const FEW_DOTS: u32 = 10;

pub struct Propagation<'a> {
    board: &'a Board<'a>,
    conflicts: &'a Conflicts,
    objective: Objective,
    /// The shapes of each part type that has any.
    part_types: Vec<Range<usize>>,
    /// In steps: the least length, and the least product of length and width.
    least_length: f64,
    least_area: f64,
}

#[derive(Clone)]
pub struct Node {
    pub free: FreeDots,
    pub placed: Vec<Spot>,
    /// Copies still to place, for each of `Propagation::part_types`.
    left: Vec<u32>,
}

impl<'a> Propagation<'a> {
    pub fn new(board: &'a Board<'a>, conflicts: &'a Conflicts, objective: Objective, least_length: f64) -> Self {
        let mut part_types: Vec<Range<usize>> = Vec::new();
        for run in board.shapes.chunk_by(|one, other| one.part_type == other.part_type) {
            let start = part_types.last().map_or(0, |shapes| shapes.end);
            part_types.push(start..start + run.len());
        }
        let area: f64 =
            board.instance.part_types.iter().map(|part_type| part_type.area * f64::from(part_type.demand)).sum();
        Self {
            board,
            conflicts,
            objective,
            part_types,
            least_length,
            least_area: 0.9999 * area / (board.step * board.step),
        }
    }

    pub fn root(&self, best: f64) -> Node {
        let demand =
            |shapes: &Range<usize>| self.board.instance.part_types[self.board.shapes[shapes.start].part_type].demand;
        let free = FreeDots::new(self.board, self.cutoff(best));
        Node { free, placed: Vec::new(), left: self.part_types.iter().map(demand).collect() }
    }

    fn wanted<'b>(&'b self, left: &'b [u32]) -> impl Iterator<Item = (usize, Range<usize>)> + 'b {
        self.part_types.iter().cloned().enumerate().filter(|(part_type, _)| left[*part_type] > 0)
    }

    /// The least length and width of any layout below the node; infinite if some part type has no dot left.
    fn least_extent(&self, node: &Node) -> Point {
        let mut least = self.board.extent_of(&node.placed);
        for (_, shapes) in self.wanted(&node.left) {
            let mut own = Point::new(f64::INFINITY, f64::INFINITY);
            for shape in shapes {
                let dots = node.free.of(shape);
                let Some(column) = dots.iter().position(|dots| *dots != 0) else { continue };
                let row = dots.iter().fold(0, |all, dots| all | dots).trailing_zeros() as usize;
                let extent = self.board.extent(Spot { shape, column, row });
                own = Point::new(own.x.min(extent.x), own.y.min(extent.y));
            }
            least = Point::new(least.x.max(own.x), least.y.max(own.y));
        }
        Point::new(least.x.max(self.least_length), least.y)
    }

    /// The least objective of a board that is at least `least` and holds the parts' area.
    fn value(&self, least: Point) -> f64 {
        if self.objective == Objective::Length || least.x * least.y >= self.least_area {
            return self.objective.at(least);
        }
        let length = self.least_area.sqrt().min(self.least_area / least.y).max(least.x);
        length + self.least_area / length
    }

    /// Takes away the dots that end beyond `room`.
    fn trim(&self, node: &mut Node, room: Point) {
        for shape in self.wanted(&node.left).flat_map(|(_, shapes)| shapes) {
            let (columns, rows) = self.board.counts_within(shape, room);
            for (column, dots) in node.free.of_mut(shape).iter_mut().enumerate() {
                *dots &= if column < columns { lowest(rows) } else { 0 };
            }
        }
    }

    /// The part type with the fewest dots to spare, and how many it has.
    fn scarcest(&self, node: &Node) -> Option<(usize, u32)> {
        let count =
            |shapes: Range<usize>| shapes.flat_map(|shape| node.free.of(shape)).map(|dots| dots.count_ones()).sum();
        let counts = self.wanted(&node.left).map(|(part_type, shapes)| (part_type, count(shapes)));
        counts.min_by_key(|&(part_type, count): &(usize, u32)| count / node.left[part_type])
    }

    /// A part type has to lie on one of its dots, so what all of them block is lost to every other part type.
    fn block_what_all_do(&self, node: &mut Node, part_type: usize) {
        let spots: Vec<Spot> = self.part_types[part_type].clone().flat_map(|shape| node.free.spots(shape)).collect();
        for shape in self.wanted(&node.left).filter(|(other, _)| *other != part_type).flat_map(|(_, shapes)| shapes) {
            let dots = node.free.of_mut(shape);
            let (mut always, mut now): (Vec<Column>, _) = (vec![lowest(MOST_ROWS); dots.len()], vec![0; dots.len()]);
            for &spot in &spots {
                now.fill(0);
                self.conflicts
                    .blocked(spot, shape)
                    .filter(|(column, _)| *column < dots.len())
                    .for_each(|(column, blocked)| now[column] = blocked);
                always.iter_mut().zip(&now).for_each(|(always, now)| *always &= now);
            }
            dots.iter_mut().zip(always).for_each(|(dots, blocked)| *dots &= !blocked);
        }
    }

    /// The spot to branch on; absent if the node holds nothing better than the cutoff.
    fn narrow(&self, node: &mut Node, visit: &mut Visit<Self>) -> Option<(usize, Spot)> {
        let room = self.objective.room(visit.cutoff, self.least_extent(node));
        self.trim(node, room);
        let (mut part_type, mut count) = self.scarcest(node)?;
        if (1..=FEW_DOTS).contains(&count) {
            self.block_what_all_do(node, part_type);
            visit.work += node.free.work();
            (part_type, count) = self.scarcest(node)?;
        }
        visit.value = if count < node.left[part_type] { f64::INFINITY } else { self.value(self.least_extent(node)) };
        let firsts = self.part_types[part_type].clone().filter_map(|shape| node.free.spots(shape).next());
        let spot = firsts.min_by(|&one, &other| self.board.extent(one).x.total_cmp(&self.board.extent(other).x))?;
        (visit.value < visit.cutoff).then_some((part_type, spot))
    }
}

impl Problem for Propagation<'_> {
    type Node = Node;
    type Leaf = Vec<Spot>;

    /// The largest boards take 200 KB a node.
    const MOST_OPEN: usize = 200;

    fn cutoff(&self, best: f64) -> f64 {
        self.objective.cutoff(best, self.board)
    }

    fn expand(&self, mut node: Node, visit: &mut Visit<Self>) {
        visit.work = node.free.work();
        if node.left.iter().all(|left| *left == 0) {
            visit.value = self.objective.of(&node.placed, self.board);
            visit.step = visit.wants_step.then(|| trace::layout(self.board, &node.placed));
            return visit.found = Some((visit.value, node.placed));
        }
        let choice = self.narrow(&mut node, visit);
        if visit.wants_step {
            let shape = choice
                .map(|(_, spot)| spot.shape)
                .or(self.scarcest(&node).map(|(part_type, _)| self.part_types[part_type].start));
            let length = self.objective.room(visit.cutoff, self.board.extent_of(&node.placed)).x;
            let view = trace::View { board: self.board, conflicts: self.conflicts, node: &node, length };
            visit.step = shape.map(|shape| view.tell(shape, choice.map(|(_, spot)| spot)));
        }
        let Some((part_type, spot)) = choice else { return };
        // The dot is lost to every copy, so no layout is met twice with two copies swapped.
        node.free.of_mut(spot.shape)[spot.column] &= !(1 << spot.row);
        let mut taken = node.clone();
        taken.free.block(spot, self.conflicts);
        taken.placed.push(spot);
        taken.left[part_type] -= 1;
        visit.children.extend([(visit.value, taken), (visit.value, node)]);
    }
}
