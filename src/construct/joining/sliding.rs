//! Slides the parts and blocks of a finished layout onto their neighbours' edges. No sheet gets longer.

use super::blocks::Blocks;
use super::flush::{Move, MoveSearch};
use super::joiner::{Body, Joiner};
use crate::construct::best_fit::ContactSearch;
use crate::geometry::{Bounds, CompactSort, Point};
use crate::instance::Sheet;

/// Towards the start of the stock, and down.
const PUSH: Point = Point::new(-1.0, -0.6);

/// How far a block may go in one step, in cells of best fit's raster, if that is more than two gaps.
const REACH_IN_CELLS: f64 = 2.0;

/// Each part before it has moved up by a gap, so the way may be long.
const MOST_STEPS: usize = 200;

/// A larger block stays, and others come to it.
const MOST_BODIES: usize = 60;

/// After the first pass, in which blocks join only those that have had their turn.
const FURTHER_PASSES: usize = 2;

struct Sliding<'a> {
    blocks: Blocks<'a>,
    contact: ContactSearch,
    /// What true outlines must stay in.
    walls: Bounds,
    reach: f64,
}

/// With `keeps_end`, the pieces that set the sheet's length stay. `may_go_on` is told the steps since its last call.
pub fn slide(joiner: &Joiner, sheet: &mut Sheet, keeps_end: bool, may_go_on: &mut dyn FnMut(u64) -> bool) {
    let (end, pins) = (sheet.end(joiner.instance), joiner.instance.stock_type(sheet.stock_type).pins.len());
    let mut sliding = Sliding::new(joiner, sheet);
    sliding.walls.max.x = end;
    let (bodies, count) = (&sliding.blocks.bodies, sliding.blocks.bodies.len());
    let is_at_end = |index: usize| bodies[index].bounds.max.x >= end - sliding.blocks.distances.tolerance;
    let stays: Vec<bool> = (0..count).map(|index| index < pins || (keeps_end && is_at_end(index))).collect();
    let (mut order, mut has_had_turn) = (Vec::from_iter(0..count), stays.clone());
    let lateness = |index: usize| -PUSH.dot(bodies[index].bounds.centre());
    order.compact_sort_by(|&one, &other| lateness(one).total_cmp(&lateness(other)));
    'passes: for pass in 0..=FURTHER_PASSES {
        let mut members = vec![Vec::new(); count];
        order.iter().for_each(|&index| members[sliding.blocks.block_of(index)].push(index));
        // A block that has grown during this pass has other members, and waits for the next.
        let mut has_grown = vec![false; count];
        for &index in &order {
            let block = sliding.blocks.block_of(index);
            let own = std::mem::take(&mut members[block]);
            if !may_go_on(std::mem::take(&mut sliding.blocks.steps)) {
                break 'passes;
            }
            if (1..=MOST_BODIES).contains(&own.len()) && !has_grown[block] && !own.iter().any(|&member| stays[member]) {
                sliding.advance(&own, pass == 0, &has_had_turn);
                has_grown[sliding.blocks.block_of(index)] = true;
            }
            has_had_turn[index] = true;
            own.iter().for_each(|&member| has_had_turn[member] = true);
        }
    }
    sheet.pieces = sliding.blocks.bodies[pins..].iter().map(|body| body.piece).collect();
}

/// Moves each block that is nearer than the gap to another a little, so that it joins that one or keeps the gap.
/// The sheet has no pins, but the pieces that `stay` stay.
pub fn rejoin(joiner: &Joiner, sheet: &mut Sheet, stays: &[bool]) {
    let mut sliding = Sliding::new(joiner, sheet);
    for _ in 0..=FURTHER_PASSES {
        for index in 0..stays.len() {
            if stays[index] || !sliding.is_too_near(index) {
                continue;
            }
            let block = sliding.blocks.block_of(index);
            let members: Vec<usize> =
                (0..stays.len()).filter(|&other| sliding.blocks.block_of(other) == block).collect();
            if members.len() <= MOST_BODIES && !members.iter().any(|&member| stays[member]) {
                sliding.repair(&members);
            }
        }
    }
    sheet.pieces = sliding.blocks.bodies.iter().map(|body| body.piece).collect();
}

impl<'sheet> Sliding<'sheet> {
    fn new(joiner: &'sheet Joiner<'sheet>, sheet: &Sheet) -> Self {
        let everywhere = Bounds { min: Point::new(f64::MIN, f64::MIN), max: Point::new(f64::MAX, f64::MAX) };
        Self {
            blocks: Blocks::around(joiner, sheet, everywhere),
            contact: ContactSearch::default(),
            walls: joiner.instance.stock_type(sheet.stock_type).walls,
            reach: (REACH_IN_CELLS * joiner.shapes.cell).max(2.0 * joiner.largest_gap),
        }
    }

    fn is_too_near(&mut self, index: usize) -> bool {
        let (body, block) = (self.blocks.bodies[index], self.blocks.block_of(index));
        let near = self.blocks.near(body.bounds);
        near.into_iter().any(|other| self.blocks.block_of(other) != block && self.blocks.relation(&body, other).is_near)
    }

    /// Moves a whole block to a valid place, if there is one: the nearer ones are tried first.
    fn repair(&mut self, members: &[usize]) {
        let (block, usual_reach) = (self.blocks.block_of(members[0]), self.reach);
        let bodies: Vec<Body> = members.iter().map(|&member| self.blocks.bodies[member]).collect();
        let found = [self.blocks.distances.gap, usual_reach, 4.0 * usual_reach].into_iter().find_map(|reach| {
            self.reach = reach;
            let mut search = self.search(&bodies, block);
            search.flush(PUSH, &|_| true).or_else(|| search.apart(PUSH))
        });
        self.reach = usual_reach;
        if let Some(Move { step, .. }) = found {
            self.blocks
                .relocate(&Vec::from_iter(members.iter().copied().zip(bodies.iter().map(|body| body.moved(step)))));
        }
    }

    /// Moves a whole block to where it shares most: near its place or, if it `may_walk`, near the end of its way.
    fn advance(&mut self, members: &[usize], may_walk: bool, may_join: &[bool]) {
        let block = self.blocks.block_of(members[0]);
        let start: Vec<Body> = members.iter().map(|&member| self.blocks.bodies[member]).collect();
        let moved = |bodies: &[Body], step: Point| bodies.iter().map(|body| body.moved(step)).collect::<Vec<Body>>();
        let near_start = self.search(&start, block).flush(PUSH, &|index| may_join[index]);
        let (mut bodies, mut near_end, least_gain) = (start.clone(), None, self.reach / 100.0);
        for _ in 0..if may_walk { MOST_STEPS } else { 0 } {
            let onwards = self.search(&bodies, block).apart(PUSH);
            let Some(Move { step, .. }) = onwards.filter(|onwards| onwards.step.dot(PUSH) > least_gain) else { break };
            bodies = moved(&bodies, step);
        }
        let has_walked = bodies[0].piece != start[0].piece;
        if has_walked {
            near_end = self.search(&bodies, block).flush(PUSH, &|index| may_join[index]);
        }
        let shared = |found: Option<Move>| found.map_or(0.0, |found| found.shared_length);
        let bodies = match (near_start, near_end) {
            (Some(found), _) if found.shared_length > shared(near_end) => moved(&start, found.step),
            (_, Some(found)) => moved(&bodies, found.step),
            _ if has_walked => bodies,
            _ => return,
        };
        self.blocks.relocate(&Vec::from_iter(members.iter().copied().zip(bodies)));
    }

    fn search<'a>(&'a mut self, bodies: &'a [Body], block: usize) -> MoveSearch<'a, 'sheet> {
        let (whole, zero) =
            (bodies.iter().map(|body| body.bounds).fold(Bounds::EMPTY, Bounds::joined), Point::default());
        let inner_fit = Bounds { min: self.walls.min - whole.min, max: self.walls.max - whole.max };
        // A block that rounding has left a hair past a wall may stay there.
        let within = Bounds { min: zero, max: zero }.grown(self.reach).intersection(inner_fit).including(zero);
        MoveSearch::new(&mut self.blocks, &mut self.contact, (bodies, Some(block)), within)
    }
}
