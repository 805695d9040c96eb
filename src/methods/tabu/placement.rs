//! Best-fit placement into holes, and the greedy layouts made of it (section 3.2).

use rand::RngExt;

use super::Search;
use crate::geometry::Point;
use crate::methods::raster::{Board, Laid, Nest, Room};
use crate::search::Step;

/// A random start draws its chance of sending a part to a border from 0 to this.
const MOST_BORDER_CHANCE: f64 = 0.15;

/// In a random start a part type may count as larger than it is, by up to this share.
const BLUR: f64 = 0.5;

/// Where a part can go.
#[derive(Clone, Copy)]
pub struct Spot {
    pub board: usize,
    pub room: Room,
    pub laid: Laid,
}

/// Which way a part is pushed in the external hole.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Bottom,
    Top,
}

impl Search<'_> {
    /// Places the parts by area. A random start draws another order, and sends some parts to a border.
    pub(super) async fn greedy(&mut self, is_random: bool) -> Nest {
        let raster = self.worker.raster;
        let mut nest = Nest::new(raster);
        let order = if is_random { self.random_order() } else { raster.order.clone() };
        let border_chance = if is_random { self.random.random::<f64>() * MOST_BORDER_CHANCE } else { 0.0 };
        for part_type in order {
            while nest.left.copies[part_type] > 0 {
                let side = match self.random.random::<f64>() {
                    draw if draw < border_chance / 2.0 => Side::Bottom,
                    draw if draw < border_chance => Side::Top,
                    _ => Side::Left,
                };
                let Some(spot) = self.any_hole(&mut nest, part_type, side).await else { break };
                // Only the first layout is told part by part.
                if self.worker.tells && self.best.is_none() {
                    self.worker.tell(self.placing("place", &nest, spot));
                }
                self.worker.sketch(spot.board, &nest.boards[spot.board], &spot.laid);
                nest.lay(raster, spot.board, spot.laid);
            }
        }
        nest
    }

    /// The part types by one of the measures of size that the thesis lists, each a little blurred.
    fn random_order(&mut self) -> Vec<usize> {
        let (raster, measure) = (self.worker.raster, self.random.random_range(0..5u32) as usize);
        let weigh = |&number: &usize| {
            let part_type = &raster.instance.part_types[number];
            let Point { x, y } = raster.instance.orientations[part_type.orientations[0] as usize].bounds.size();
            let size = [part_type.area.sqrt(), (x * y).sqrt(), x, y, x + y][measure];
            (size * raster.instance.value_density(number) * (1.0 + BLUR * self.random.random::<f64>()), number)
        };
        let mut weighed: Vec<(f64, usize)> = raster.order.iter().map(weigh).collect();
        weighed.sort_by(|first, second| second.0.total_cmp(&first.0));
        weighed.into_iter().map(|(_, part_type)| part_type).collect()
    }

    pub(super) async fn any_hole(&mut self, nest: &mut Nest, part_type: usize, side: Side) -> Option<Spot> {
        match self.best_fit(nest, part_type).await {
            None => self.external_hole(nest, part_type, side).await,
            found => found,
        }
    }

    /// A place in the smallest internal hole that takes a part type. On all sheets but the last, every hole is internal.
    pub(super) async fn best_fit(&mut self, nest: &mut Nest, part_type: usize) -> Option<Spot> {
        let (mut rooms, count) = (Vec::new(), nest.boards.len());
        for (number, board) in nest.boards.iter_mut().enumerate() {
            self.worker.survey(board).await;
            self.worker.spend(20 + board.holes.list.len() as u64).await;
            rooms.extend(board.holes_for(self.worker.raster, part_type).map(|(area, room)| (area, number, room)));
            if number + 1 < count && !board.unplaceable.contains(&(part_type, Room::Outside)) {
                rooms.push((board.outside_area(), number, Room::Outside));
            }
        }
        rooms.sort_unstable();
        for (_, board, room) in rooms {
            if let Some(laid) = self.leftmost(&nest.boards[board], part_type, room, Side::Left).await {
                return Some(Spot { board, room, laid });
            }
            nest.boards[board].unplaceable.insert((part_type, room));
        }
        None
    }

    /// A place at the open end of the last board, or else on a new one.
    pub(super) async fn external_hole(&mut self, nest: &mut Nest, part_type: usize, side: Side) -> Option<Spot> {
        loop {
            if let Some(last) = nest.boards.last_mut() {
                self.worker.survey(last).await;
                let mut found = self.leftmost(last, part_type, Room::Outside, side).await;
                if found.is_none() && side != Side::Left {
                    found = self.leftmost(last, part_type, Room::Outside, Side::Left).await;
                }
                if let Some(laid) = found {
                    return Some(Spot { board: nest.boards.len() - 1, room: Room::Outside, laid });
                }
            }
            if !nest.open(self.worker.raster, part_type) {
                return None;
            }
        }
    }

    /// Of all rotations, the place in a room that ends furthest to the left, and then lies lowest. Chance
    /// settles a tie.
    pub(super) async fn leftmost(&mut self, board: &Board, part_type: usize, room: Room, side: Side) -> Option<Laid> {
        let raster = self.worker.raster;
        let (mut best, lot): (Option<Laid>, u32) = (None, self.random.random());
        let key = |laid: &Laid| (raster.end(laid), laid.at.y, (laid.orientation ^ lot).wrapping_mul(0x9e37_79b9));
        for &orientation in &raster.instance.part_types[part_type].orientations {
            let (mut columns, mut rows) = board.window(raster, orientation, room);
            match side {
                Side::Left => {}
                Side::Bottom => rows.end = rows.end.min(1),
                Side::Top => rows.start = rows.end.saturating_sub(1),
            }
            if let Some(best) = &best {
                let length = raster.stamps[orientation as usize].cells.columns();
                columns.end = columns.end.min((raster.end(best) + 1).saturating_sub(length));
            }
            let found = self.worker.find(board, (orientation, room), (columns, rows), |_| true).await;
            best = best.into_iter().chain(found).min_by_key(key);
        }
        best
    }

    /// The step in which a part goes to a spot, scored by where it ends.
    pub(super) fn placing(&self, action: &'static str, nest: &Nest, spot: Spot) -> Step {
        let (raster, board) = (self.worker.raster, &nest.boards[spot.board]);
        let name = raster.name(&spot.laid);
        let text = match spot.room {
            Room::Outside if spot.board + 1 == nest.boards.len() => format!("{name} goes into the external hole."),
            _ => format!("{name} goes into the smallest internal hole that takes it."),
        };
        Step {
            candidates: vec![raster.candidate(board, &spot.laid, raster.right(board.stock_type, &spot.laid), None)],
            chosen: Some(0),
            regions: raster.regions(board, spot.room),
            ..raster.step(action, text, board)
        }
    }
}
