//! Fills a rectangle with blocks, greedily. The free room is kept as its maximal spaces: the largest empty rectangles,
//! which may overlap (Lai and Chan, 1997).

use rand::RngExt;

use super::boxes::{Block, Boxes, Item};
use crate::geometry::{Bounds, Point};
use crate::search::Random;

/// A block that reaches the far side of its space is worth this much more, for each such side.
const FLUSH_BONUS: f64 = 1.15;

/// How the next space and its block are chosen.
#[derive(Clone, Copy)]
pub struct GreedyRule {
    /// Up to this share is added to an item's price at random.
    noise: f64,
    /// The chance that a block is cut short by some columns or rows, which leaves room for turned copies.
    shortening: f64,
    /// Spaces are taken in the order of their corners along this direction.
    sweep: Point,
}

impl GreedyRule {
    /// Column by column, which leaves the waste at the far end.
    pub const PLAIN: Self = Self { noise: 0.0, shortening: 0.0, sweep: Point::new(1.0, 1e-6) };

    pub fn random(random: &mut Random) -> Self {
        let sweep =
            if random.random_bool(0.5) { Self::PLAIN.sweep } else { Point::new(1.0, random.random_range(0.0..3.0)) };
        Self { noise: random.random_range(0.0..1.0f64).powi(2) * 2.0, shortening: random.random_range(0.0..0.5), sweep }
    }
}

pub struct BlockFilling<'a> {
    boxes: &'a Boxes<'a>,
    spaces: Vec<Bounds>,
    /// The copies of each part type that are left.
    pub copies: Vec<u32>,
    /// No more pieces than this are added.
    pub allowance: u32,
    pub blocks: Vec<Block>,
    /// How many items and spaces it has looked at.
    pub steps: u64,
}

impl<'a> BlockFilling<'a> {
    pub fn new(boxes: &'a Boxes<'a>, room: Point, copies: Vec<u32>, allowance: u32) -> Self {
        let spaces = vec![Bounds { min: Point::default(), max: room }];
        Self { boxes, spaces, steps: copies.len() as u64, copies, allowance, blocks: Vec::new() }
    }

    /// Adds blocks until none fits. `prices` are those of the part types.
    pub fn fill(&mut self, prices: &[f64], rule: GreedyRule, random: &mut Random) {
        let wanted =
            self.boxes.items.iter().filter(|item| self.copies[item.part_type] > 0 && prices[item.part_type] > 0.0);
        let mut items: Vec<(Item, f64)> =
            wanted.map(|item| (*item, prices[item.part_type] * (1.0 + rule.noise * random.random::<f64>()))).collect();
        while self.allowance > 0 {
            items.retain(|(item, _)| self.copies[item.part_type] > 0);
            let least = Bounds::around(items.iter().map(|(item, _)| item.size)).min;
            let least = least - Point::new(self.boxes.slack, self.boxes.slack);
            self.spaces.retain(|space| space.size().x >= least.x && space.size().y >= least.y);
            self.steps += (2 * items.len() + self.spaces.len()) as u64;
            let rank = |index: &usize| self.spaces[*index].min.dot(rule.sweep);
            let Some(index) = (0..self.spaces.len()).min_by(|one, other| rank(one).total_cmp(&rank(other))) else {
                return;
            };
            match self.best_block(&items, self.spaces[index], least) {
                Some(block) if random.random_bool(rule.shortening) => self.place(shortened(block, random)),
                Some(block) => self.place(block),
                None => _ = self.spaces.swap_remove(index),
            }
        }
    }

    /// The block of most value, less for the strips beside it that are narrower than `least`, and so are lost.
    fn best_block(&self, items: &[(Item, f64)], space: Bounds, least: Point) -> Option<Block> {
        let (room, slack, mut best) = (space.size(), self.boxes.slack, (0.0, None));
        for &(item, price) in
            items.iter().filter(|(item, _)| item.size.x <= room.x + slack && item.size.y <= room.y + slack)
        {
            let ((columns, rows), copies) =
                (self.boxes.fitting(&item, room), self.copies[item.part_type].min(self.allowance));
            let (columns, rows) = (columns.clamp(1, copies), rows.clamp(1, copies));
            for (columns, rows) in [(columns.min(copies / rows), rows), (columns, rows.min(copies / columns))] {
                let block = Block { item, corner: space.min, columns, rows };
                let size = block.bounds().size();
                let fit = |used: f64, room: f64, least: f64| {
                    if room - used < least { FLUSH_BONUS * (used / room).powi(2) } else { 1.0 }
                };
                let merit =
                    price * f64::from(block.count()) * fit(size.x, room.x, least.x) * fit(size.y, room.y, least.y);
                if merit > best.0 {
                    best = (merit, Some(block));
                }
            }
        }
        best.1
    }

    /// Takes a block's room out of the spaces, and its copies out of those that are left.
    pub fn place(&mut self, block: Block) {
        let (taken, slack) = (block.bounds(), self.boxes.slack);
        let mut remnants = Vec::new();
        for Bounds { min, max } in self.spaces.extract_if(.., |space| space.grown(-2.0 * slack).meets(taken)) {
            let sides = [
                Bounds { min, max: Point::new(taken.min.x, max.y) },
                Bounds { min, max: Point::new(max.x, taken.min.y) },
                Bounds { min: Point::new(taken.max.x, min.y), max },
                Bounds { min: Point::new(min.x, taken.max.y), max },
            ];
            remnants.extend(sides.into_iter().filter(|side| side.size().x.min(side.size().y) > 4.0 * slack));
        }
        self.steps += (remnants.len() * (self.spaces.len() + remnants.len()) / 2) as u64 + 10;
        while let Some(remnant) = remnants.pop() {
            if !self.spaces.iter().chain(&remnants).any(|other| other.joined(remnant) == *other) {
                self.spaces.push(remnant);
            }
        }
        self.copies[block.item.part_type] -= block.count();
        self.allowance = self.allowance.saturating_sub(block.count());
        self.blocks.push(block);
    }
}

fn shortened(mut block: Block, random: &mut Random) -> Block {
    const MOST_DROPPED: u32 = 6;
    let count = if random.random_bool(0.5) { &mut block.columns } else { &mut block.rows };
    *count -= random.random_range(0..=MOST_DROPPED.min(*count - 1));
    block
}
