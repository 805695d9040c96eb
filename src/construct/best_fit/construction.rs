//! Fills windows one after another, and opens new stock as it needs it. It can pause after any placement.

use std::collections::VecDeque;

use rand::{RngExt, SeedableRng};

use super::filling::{Request, WindowFilling};
use super::shapes::RasterShapes;
use super::tiling::Tiling;
use crate::geometry::{Bounds, Point};
use crate::instance::{Arrangement, Piece, Remaining, Sheet};
use crate::model::Goal;
use crate::search::{Random, WorkCounter};

/// So many of the raster's steps take about as long as one unit of the overlap search's work.
pub const STEPS_PER_WORK: u64 = 170;

/// Parts that cover less of a window than this share are taken to fit it all.
const SURE_TO_FIT: f64 = 0.7;

/// A region of one of a construction's sheets.
#[derive(Clone, Copy)]
pub struct Window {
    pub sheet: usize,
    pub bounds: Bounds,
}

/// A position's score is its share of contact, from 0 to 1, plus its part's bonus, less the pull.
#[derive(Clone, Copy)]
pub struct Strategy<'a> {
    /// How many orientations compete at a time.
    choices: usize,
    /// For each part type. One whose bonus is not finite is never placed.
    bonuses: &'a [f32],
    /// Up to so much is added to each bonus at random, anew for each window.
    noise: f32,
    /// What a score loses over a distance along x as long as the window is wide.
    pub pull: f32,
    /// The pull in the window that takes all that is left, where only the length counts.
    last_pull: f32,
}

impl<'a> Strategy<'a> {
    pub fn new(choices: usize, bonuses: &'a [f32]) -> Self {
        Self { choices, bonuses, noise: 0.0, pull: 0.25, last_pull: 2.5 }
    }

    pub(super) fn for_last_window(self) -> Self {
        Self { pull: self.last_pull, ..self }
    }

    pub fn randomised(self, random: &mut Random) -> Self {
        Self { noise: random.random_range(0.0..0.15), last_pull: random.random_range(1.0..4.0), ..self }
    }
}

pub struct Construction<'a> {
    shapes: &'a RasterShapes<'a>,
    strategy: Strategy<'a>,
    random: Random,
    pub sheets: Vec<Sheet>,
    pub remaining: Remaining,
    windows: VecDeque<Window>,
    /// The stock types to open once the windows are filled, the preferred one first.
    pub stock_order: VecDeque<u32>,
    /// The windows still to come of the last sheet, if that is open: it has yet to be counted against the stock.
    tiling: Option<Tiling>,
    /// Of the first window.
    filling: Option<WindowFilling<'a>>,
}

impl<'a> Construction<'a> {
    pub fn new(
        shapes: &'a RasterShapes<'a>,
        strategy: Strategy<'a>,
        remaining: Remaining,
        random: &mut Random,
    ) -> Self {
        let (random, sheets, windows, stock_order) =
            (Random::from_rng(random), Vec::new(), VecDeque::new(), VecDeque::new());
        Self { shapes, strategy, random, sheets, remaining, windows, stock_order, tiling: None, filling: None }
    }

    /// Goes on with a sheet that is not counted yet, keeping the pieces that end before x = `cut`.
    pub fn resume(&mut self, sheet: &Sheet, cut: f64) {
        let instance = self.shapes.instance;
        let mut kept: Vec<Piece> = sheet.pieces.iter().copied().filter(|piece| instance.end_of(piece) <= cut).collect();
        if let Some(rule) = self.shapes.joining {
            rule.mend(&Sheet::new(sheet.stock_type, Vec::new()), &mut kept);
        }
        for piece in &kept {
            // A warm start may hold a part that has no demand, since no place was found for it.
            let copies = &mut self.remaining.copies[instance.part_number(piece)];
            *copies = copies.saturating_sub(1);
        }
        self.sheets.push(Sheet::new(sheet.stock_type, kept));
        let (mut area, overlap) = (instance.stock_type(sheet.stock_type).walls, self.shapes.window_overlap);
        area.min.x = area.min.x.max(cut - overlap);
        self.tiling = Some(Tiling::new(area, self.shapes.window_size, overlap));
    }

    /// Takes back the pieces whose centres lie in a window, and queues the room that they leave to be filled again.
    pub fn clear(&mut self, Window { sheet, bounds }: Window) {
        let (instance, mut freed) = (self.shapes.instance, bounds);
        for piece in self.sheets[sheet].pieces.extract_if(.., |piece| bounds.including(piece.position) == bounds) {
            freed = freed.joined(instance.orientation(&piece).bounds.translated(piece.position));
            self.remaining.copies[instance.part_number(&piece)] += 1;
        }
        if let Some(rule) = self.shapes.joining {
            let Sheet { stock_type, pieces, .. } = &mut self.sheets[sheet];
            for piece in rule.mend(&Sheet::new(*stock_type, Vec::new()), pieces) {
                let own = instance.orientation(&piece).bounds.translated(piece.position);
                freed = if own.meets(bounds.grown(self.shapes.window_overlap)) { freed.joined(own) } else { freed };
                self.remaining.copies[instance.part_number(&piece)] += 1;
            }
        }
        if !self.windows.iter().any(|known| known.sheet == sheet && known.bounds.joined(freed) == known.bounds) {
            self.windows.push_back(Window { sheet, bounds: freed });
        }
    }

    /// Queues a region of a sheet that is counted already, to fill the room between its pieces.
    pub fn revisit(&mut self, Window { sheet, bounds }: Window) {
        const MOST_WINDOWS: usize = 1000;
        let tiles = Tiling::new(bounds, self.shapes.window_size, self.shapes.window_overlap);
        self.windows.extend(tiles.take(MOST_WINDOWS).map(|bounds| Window { sheet, bounds }));
    }

    /// Goes on until the counter says to pause, and says whether it has finished.
    pub fn advance(&mut self, counter: &mut WorkCounter) -> bool {
        while !counter.must_pause() {
            let Some(filling) = self.filling.as_mut() else {
                if !self.start_window() {
                    return true;
                }
                continue;
            };
            let has_more = filling.step();
            counter.spend(filling.steps / STEPS_PER_WORK + u64::from(!has_more));
            filling.steps %= STEPS_PER_WORK;
            if !has_more {
                self.finish_window();
            }
        }
        false
    }

    /// The sheets as they are, whether or not it has finished.
    pub fn into_plan(mut self) -> Vec<Sheet> {
        self.finish_window();
        self.close_sheet();
        self.sheets
    }

    /// Whether any copy is left that the strategy would place. Without one, a large sheet's windows are gone through in vain.
    fn has_requests(&self) -> bool {
        self.remaining.copies.iter().zip(self.strategy.bonuses).any(|(copies, bonus)| *copies > 0 && bonus.is_finite())
    }

    fn start_window(&mut self) -> bool {
        while !self.has_requests() || (self.windows.is_empty() && !self.queue_next_tile()) {
            self.close_sheet();
            if !self.open_sheet() {
                return false;
            }
        }
        let Some(&Window { sheet, bounds }) = self.windows.front() else { return false };
        let Strategy { choices, bonuses, noise, pull, last_pull } = self.strategy;
        let area_left = self.remaining.area_left(self.shapes.instance);
        let is_last = self.tiling.is_some() && area_left < SURE_TO_FIT * bounds.size().x * bounds.size().y;
        let wanted = self.remaining.copies.iter().zip(bonuses).enumerate();
        let requests = wanted.filter(|(_, (copies, bonus))| **copies > 0 && bonus.is_finite()).map(
            |(part_type, (&copies, bonus))| Request {
                part_type,
                copies,
                bonus: bonus + noise * self.random.random::<f32>(),
            },
        );
        let pull = if is_last { last_pull } else { pull };
        self.filling =
            Some(WindowFilling::new(self.shapes, &self.sheets[sheet], bounds, requests.collect(), choices, pull));
        true
    }

    fn finish_window(&mut self) {
        let Some(mut placed) = self.filling.take().map(|filling| filling.placed) else { return };
        let Some(Window { sheet, bounds }) = self.windows.pop_front() else { return };
        let (instance, overlap, sheet) = (self.shapes.instance, self.shapes.window_overlap, &mut self.sheets[sheet]);
        let walls = instance.stock_type(sheet.stock_type).walls;
        let wanted: u64 = self.remaining.copies.iter().copied().map(u64::from).sum();
        if self.tiling.is_some() && (placed.len() as u64) < wanted {
            // Small pieces that only square off an edge at which the sheet goes on are better spent elsewhere.
            let strip = |edge: f64, wall: f64| if edge < wall { edge - overlap / 2.0 } else { wall };
            let strip = Point::new(strip(bounds.max.x, walls.max.x), strip(bounds.max.y, walls.max.y));
            let count = placed.len();
            placed.retain(|piece| {
                let start = piece.position + instance.orientation(piece).bounds.min;
                start.x <= strip.x && start.y <= strip.y
            });
            if let Some(rule) = self.shapes.joining.filter(|_| placed.len() < count) {
                rule.mend(sheet, &mut placed);
            }
        }
        placed.iter().for_each(|piece| self.remaining.copies[instance.part_number(piece)] -= 1);
        sheet.pieces.extend(placed);
    }

    /// Says whether the open sheet has one. A roll ends where a whole window has taken nothing.
    fn queue_next_tile(&mut self) -> bool {
        let Some((bounds, sheet)) = self.tiling.as_mut().and_then(Tiling::next).zip(self.sheets.last()) else {
            return false;
        };
        let instance = self.shapes.instance;
        let is_roll = instance.stock_type(sheet.stock_type).walls.max.x.is_infinite();
        if is_roll && bounds.min.x > sheet.end(instance) + self.shapes.window_size.x {
            return false;
        }
        if instance.job.goal() == Goal::Value && sheet.pieces.len() >= Arrangement::MOST_PIECES {
            return false;
        }
        self.windows.push_back(Window { sheet: self.sheets.len() - 1, bounds });
        true
    }

    fn open_sheet(&mut self) -> bool {
        while let Some(&number) = self.stock_order.front() {
            let stock_type = self.shapes.instance.stock_type(number);
            let is_second_roll = stock_type.walls.max.x.is_infinite() && !self.sheets.is_empty();
            // A sheet with pins is cut in any case.
            let is_wanted = self.has_requests() || stock_type.is_pinned();
            if is_wanted && self.remaining.stock_types[number as usize] > 0 && !is_second_roll {
                self.resume(&Sheet::new(number, Vec::new()), f64::NEG_INFINITY);
                return true;
            }
            self.stock_order.pop_front();
        }
        false
    }

    /// Repeats the open sheet as often as the order allows. Stock that has taken nothing will take nothing later.
    fn close_sheet(&mut self) {
        let instance = self.shapes.instance;
        let Some(sheet) = self.sheets.last_mut().filter(|_| self.tiling.take().is_some()) else { return };
        let stock_type = sheet.stock_type;
        if sheet.pieces.is_empty() && !instance.stock_type(stock_type).is_pinned() {
            self.sheets.pop();
            self.stock_order.retain(|number| *number != stock_type);
            return;
        }
        self.remaining.stock_types[stock_type as usize] -= 1;
        let is_roll = instance.stock_type(stock_type).walls.max.x.is_infinite();
        sheet.repeat = if is_roll { 0 } else { self.remaining.repeats_of(sheet, instance) };
        self.remaining.take(sheet, instance);
        sheet.repeat += 1;
    }
}
