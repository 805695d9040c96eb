//! A whole job under one fitting function: which sheet each pass is run on, and what becomes of its pattern.

use super::fit::Fit;
use super::length::LengthSearch;
use super::pass::Pass;
use super::shapes::Shapes;
use super::trace;
use crate::instance::{Container, Instance, Remaining, Sheet};
use crate::model::Goal;
use crate::search::Run;

/// The first length tried on a roll is the one that the parts' hulls would fill to this share.
const FIRST_DENSITY: f64 = 0.8;

enum Stage {
    /// Sheet after sheet. It holds the patterns made for the next one, each on another stock.
    Filling(Vec<Sheet>),
    /// Ever shorter versions of the roll, or of the last sheet.
    Shortening {
        search: LengthSearch,
        stock_type: u32,
        copies: Vec<u32>,
    },
    Done,
}

pub struct Order {
    fit: Fit,
    /// The patterns that are settled, and what they leave.
    pub plan: Vec<Sheet>,
    pub remaining: Remaining,
    pub pass: Option<Pass>,
    /// Whether it has offered a plan for the whole job.
    pub has_offered: bool,
    /// Whether it goes on to shorten the emptiest sheet.
    pub shortens: bool,
    stage: Stage,
}

impl Order {
    pub fn on_sheets(fit: Fit, instance: &Instance) -> Self {
        let remaining = Remaining::after([], instance);
        Self {
            fit,
            plan: Vec::new(),
            remaining,
            pass: None,
            has_offered: false,
            shortens: true,
            stage: Stage::Filling(Vec::new()),
        }
    }

    /// It tries no length over `longest`.
    pub fn on_roll(fit: Fit, instance: &Instance, longest: f64) -> Self {
        let order = Self::on_sheets(fit, instance);
        let (copies, gap) = (order.remaining.copies.clone(), instance.spacing.gap);
        let hulls =
            instance.part_types.iter().map(|part_type| (part_type.hull_area.sqrt() + gap, f64::from(part_type.demand)));
        let area: f64 = hulls.map(|(side, count)| side * side * count).sum();
        let first = area / (instance.stock_types[0].walls.size().y + gap) / FIRST_DENSITY;
        let search = LengthSearch::starting_at(least_length(instance, 0, &copies), first, longest);
        Self { stage: Stage::Shortening { search, stock_type: 0, copies }, ..order }
    }

    /// Does what lies between two rounds. Afterwards there is a pass with tasks, unless the order is done.
    pub fn advance(&mut self, shapes: &Shapes, run: &mut Run) {
        if let Some(pass) = self.pass.take_if(|pass| pass.advance(shapes, run)) {
            if run.wants_steps() {
                trace::tell_end(&pass, shapes, run);
            }
            self.take(pass, shapes.instance, run);
        }
        while self.pass.is_none() && !matches!(self.stage, Stage::Done) {
            self.begin(shapes, run);
        }
    }

    fn take(&mut self, pass: Pass, instance: &Instance, run: &mut Run) {
        let start = instance.stock_types[pass.container.stock_type as usize].walls.min.x;
        match &mut self.stage {
            // What takes nothing now will take nothing later.
            Stage::Filling(_) if pass.sheet.pieces.is_empty() => {
                self.remaining.stock_types[pass.container.stock_type as usize] = 0
            }
            Stage::Filling(patterns) => patterns.push(pass.sheet),
            Stage::Shortening { search, .. } if pass.has_placed_all() => {
                let mut sheet = pass.sheet;
                sheet.shift_left(instance);
                search.succeeded(sheet.end(instance).min(pass.container.end) - start);
                self.has_offered = true;
                run.offer(instance.layouts(self.plan.iter().chain([&sheet])));
            }
            Stage::Shortening { search, .. } => {
                // Asked again, so that it gets back its own number, to the last bit.
                if let Some(length) = search.next() {
                    search.failed(length);
                }
            }
            Stage::Done => {}
        }
    }

    /// Starts the next pass, or else takes one step towards it.
    fn begin(&mut self, shapes: &Shapes, run: &mut Run) {
        let instance = shapes.instance;
        match &mut self.stage {
            Stage::Filling(patterns) => {
                // For value all stock is used anyway, so there is none to choose.
                let wants_more = self.remaining.has_copies() && (patterns.is_empty() || run.job.goal() == Goal::Sheets);
                let mut untried =
                    patterns.last().map_or(0, |sheet| sheet.stock_type + 1)..instance.stock_types.len() as u32;
                if let Some(stock_type) =
                    untried.find(|&stock_type| wants_more && self.remaining.stock_types[stock_type as usize] > 0)
                {
                    let (container, copies) = (instance.whole_container(stock_type), self.remaining.copies.clone());
                    self.pass = Some(Pass::new(self.fit, container, copies, false, shapes, run));
                } else if let Some(mut sheet) = best_buy(std::mem::take(patterns), &self.remaining, instance) {
                    sheet.repeat = self.remaining.repeats_of(&sheet, instance);
                    if run.wants_steps() {
                        trace::tell_pattern(self.fit, &sheet, instance, run);
                    }
                    self.remaining.take(&sheet, instance);
                    self.plan.push(sheet);
                } else {
                    self.has_offered = true;
                    run.offer(instance.layouts(&self.plan));
                    self.stage = self.shortening_of_emptiest(instance).unwrap_or(Stage::Done);
                }
            }
            Stage::Shortening { search, stock_type, copies } => match search.next() {
                Some(length) => {
                    let container = Container {
                        stock_type: *stock_type,
                        end: instance.stock_types[*stock_type as usize].walls.min.x + length,
                    };
                    self.pass = Some(Pass::new(self.fit, container, copies.clone(), true, shapes, run));
                }
                None => self.stage = Stage::Done,
            },
            Stage::Done => {}
        }
    }

    /// Takes the emptiest sheet out of the plan, since a pass has spread its parts to all four corners.
    fn shortening_of_emptiest(&mut self, instance: &Instance) -> Option<Stage> {
        let sheets = self.plan.iter_mut().filter(|_| self.shortens && instance.job.goal() == Goal::Sheets);
        let sheet = sheets.min_by(|one, other| one.filled_area(instance).total_cmp(&other.filled_area(instance)))?;
        sheet.repeat -= 1;
        let (stock_type, copies) = (sheet.stock_type, instance.counts(&sheet.pieces));
        let length = sheet.end(instance) - instance.stock_types[stock_type as usize].walls.min.x;
        let search = LengthSearch::below(least_length(instance, stock_type, &copies), length);
        Some(Stage::Shortening { search, stock_type, copies })
    }
}

/// The length between the walls that `copies` need for their area, and for the longest of them.
fn least_length(instance: &Instance, stock_type: u32, copies: &[u32]) -> f64 {
    let area: f64 =
        instance.part_types.iter().zip(copies).map(|(part_type, count)| part_type.area * f64::from(*count)).sum();
    let present = (0..copies.len()).filter(|&part_type| copies[part_type] > 0);
    let shortest_orientations =
        present.filter_map(|part_type| instance.least_length(part_type, instance.whole_container(stock_type)));
    shortest_orientations.fold(area / instance.stock_types[stock_type as usize].walls.size().y, f64::max)
}

/// The pattern with the most part area for its cost, unless another ends the job for less than any two sheets cost.
fn best_buy(patterns: Vec<Sheet>, remaining: &Remaining, instance: &Instance) -> Option<Sheet> {
    let cost = |sheet: &Sheet| instance.stock_types[sheet.stock_type as usize].cost;
    let price = |sheet: &Sheet| cost(sheet) / sheet.filled_area(instance);
    let best = patterns.iter().min_by(|one, other| price(one).total_cmp(&price(other)))?;
    let with_another = cost(best) + patterns.iter().map(cost).fold(f64::INFINITY, f64::min);
    let ends_job = |sheet: &&Sheet| cost(sheet) <= with_another && instance.counts(&sheet.pieces) == remaining.copies;
    let last = patterns.iter().filter(ends_job).min_by(|one, other| cost(one).total_cmp(&cost(other)));
    Some(last.unwrap_or(best).clone())
}
