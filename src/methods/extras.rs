//! Extra copies: a search sees none of them, and best fit puts them into the waste that it leaves.

use std::collections::{BTreeMap, VecDeque};

use rand::{RngExt, SeedableRng};

use crate::construct::best_fit::{Lot, LotFilling, RasterShapes, Strategy};
use crate::geometry::CompactSort;
use crate::instance::{Instance, PartType, Remaining, Sheet};
use crate::model::{Job, Quantity, ROUNDING, Spikes};
use crate::search::{Random, Run, WorkCounter};

/// The share of the budget that is held back for them.
const SHARE: f64 = 0.1;

const CHOICES: usize = 20;

/// A part's bonus in best fit, per unit of the logarithm of its area. Small parts first may place more copies.
const SIZE_BONUSES: std::ops::Range<f64> = -0.3..0.3;

/// Up to so much is added to each bonus at random, since the best mix need not go by size at all.
const MOST_NOISE: f64 = 1.0;

/// The first filling may take so many rounds after a stop or past the budget, so that a short run has extras too.
const GRACE_ROUNDS: u32 = 4;

/// It ends after so many fillings in a row that place no more.
const MOST_IDLE_FILLINGS: u32 = 40;

pub fn has_extras(job: &Job) -> bool {
    job.parts.iter().any(|part| part.extra > 0)
}

pub fn budget_share(job: &Job) -> f64 {
    if has_extras(job) { SHARE } else { 0.0 }
}

/// A plan with only the required copies: of each part those on the earliest sheets, and there the leftmost.
pub fn without_extras(plan: Vec<Sheet>, instance: &Instance) -> Vec<Sheet> {
    if !has_extras(instance.job) {
        return plan;
    }
    let (mut remaining, mut kept) = (Remaining::after([], instance), Vec::new());
    for Sheet { stock_type, mut repeat, mut pieces } in plan {
        pieces.compact_sort_by(|one, other| instance.end_of(one).total_cmp(&instance.end_of(other)));
        while repeat > 0 {
            let mut left = remaining.copies.clone();
            pieces.retain(|piece| {
                let copies = &mut left[instance.part_number(piece)];
                copies.checked_sub(1).map(|fewer| *copies = fewer).is_some()
            });
            let mut sheet = Sheet::new(stock_type, pieces.clone());
            sheet.repeat = remaining.repeats_of(&sheet, instance).clamp(1, repeat);
            repeat -= sheet.repeat;
            remaining.take(&sheet, instance);
            kept.extend(Some(sheet).filter(|_| !pieces.is_empty() || instance.stock_type(stock_type).is_pinned()));
        }
    }
    kept
}

/// Offers the run's best solution with as many extras as it finds room for.
pub fn fill_waste(run: &mut Run, mut instance: Instance, random: &mut Random) {
    let best = run.incumbent.best().filter(|_| has_extras(run.job));
    let Some(plan) = best.and_then(|best| instance.plan_of(best)) else { return };
    let sheets = with_ends(without_extras(plan, &instance), &instance);
    let mut pinned = vec![0u32; instance.part_types.len()];
    instance
        .stock_types
        .iter()
        .flat_map(|stock| &stock.pins)
        .for_each(|(_, pin)| pinned[instance.part_number(pin)] += 1);
    for (number, part) in run.job.parts.iter().enumerate() {
        let required = if let Quantity::Count(count) = part.quantity { count } else { u32::MAX };
        let extra = part.extra.saturating_sub(pinned[number].saturating_sub(required));
        instance.part_types[number].demand = if instance.unplaceable[number].is_none() { extra } else { 0 };
    }
    let wanted = Remaining::after([], &instance);
    if sheets.is_empty() || !wanted.has_copies() {
        return;
    }
    let (shapes, groups) = (RasterShapes::new(&instance), sheets_of_groups(&sheets, &instance));
    let (mut grace_rounds, mut idle_fillings) = (GRACE_ROUNDS, 0);
    while idle_fillings < MOST_IDLE_FILLINGS {
        let size_bonus = if grace_rounds > 0 { SIZE_BONUSES.end } else { random.random_range(SIZE_BONUSES) };
        let noise = if grace_rounds > 0 { 0.0 } else { random.random_range(0.0..MOST_NOISE) };
        let bonus = |part: &PartType| (size_bonus * libm::log(part.hull_area) + noise * random.random::<f64>()) as f32;
        let bonuses: Vec<f32> = instance.part_types.iter().map(bonus).collect();
        let filling = |_| WasteFilling {
            shapes: &shapes,
            strategy: Strategy::new(CHOICES, &bonuses).randomised(random),
            random: Random::from_rng(random),
            groups: groups.clone(),
            waiting: sheets.iter().cloned().collect(),
            copies: wanted.copies.clone(),
            plan: Vec::new(),
            open: None,
        };
        let mut workers: Vec<_> = (0..run.worker_count()).map(filling).collect();
        while workers.iter().any(|worker| !worker.waiting.is_empty()) && (!run.is_past(1.0) || grace_rounds > 0) {
            grace_rounds -= u32::from(run.is_past(1.0));
            run.round(&mut workers, f64::INFINITY, WasteFilling::advance);
        }
        let is_complete = workers.iter().any(|worker| worker.copies.iter().all(|copies| *copies == 0));
        for worker in workers {
            idle_fillings = if run.offer(instance.layouts(&worker.into_plan())) { 0 } else { idle_fillings + 1 };
        }
        grace_rounds = 0;
        if is_complete || run.is_past(1.0) {
            return;
        }
    }
}

/// A sheet, and the x that extras may not pass on it.
type LimitedSheet = (Sheet, f64);

/// The lengths that the objective counts must not grow: the shortest, and the shortest that costs anything.
fn with_ends(plan: Vec<Sheet>, instance: &Instance) -> Vec<LimitedSheet> {
    let mut sheets: Vec<LimitedSheet> = plan.into_iter().map(|sheet| (sheet, f64::INFINITY)).collect();
    // A sheet's end may be that of a spike, which adds nothing to its length.
    let longest_spike = Spikes::of(instance.job).longest();
    for must_cost in [false, true] {
        let counted =
            (0..sheets.len()).rev().filter(|&index| !must_cost || !instance.is_free(sheets[index].0.stock_type));
        let length = |index: &usize| sheets[*index].0.length(instance);
        let Some(index) = counted.min_by(|one, other| length(one).total_cmp(&length(other))) else { continue };
        let shortest = Sheet { repeat: 1, ..sheets[index].0.clone() };
        let end = shortest.end(instance) - longest_spike;
        sheets[index].0.repeat -= 1;
        sheets.insert(index + 1, (shortest, end));
        sheets.retain(|(sheet, _)| sheet.repeat > 0);
    }
    sheets
}

/// For each group that is placed, how many sheets come from its own to the end of the plan.
fn sheets_of_groups<'a>(sheets: &[LimitedSheet], instance: &Instance<'a>) -> BTreeMap<&'a str, usize> {
    let placed = sheets.iter().rev().zip(1..).flat_map(|((sheet, _), from_end)| {
        sheet
            .part_numbers(instance)
            .filter_map(move |part| Some((instance.job.parts[part].group.as_deref()?, from_end)))
    });
    placed.collect()
}

/// Goes through a plan's sheets in turn. It can pause after any placement.
struct WasteFilling<'a> {
    shapes: &'a RasterShapes<'a>,
    strategy: Strategy<'a>,
    random: Random,
    groups: BTreeMap<&'a str, usize>,
    waiting: VecDeque<LimitedSheet>,
    copies: Vec<u32>,
    plan: Vec<Sheet>,
    /// Of the first waiting sheet.
    open: Option<LotFilling<'a>>,
}

impl WasteFilling<'_> {
    fn advance(&mut self, counter: &mut WorkCounter) {
        while let Some(&(_, end)) = self.waiting.front() {
            let mut filling = self.open.take().unwrap_or_else(|| {
                let (sheet, lots) = (self.waiting[0].0.clone(), self.lots());
                let mut filling =
                    LotFilling::new(self.shapes, self.strategy, sheet, self.copies.clone(), lots, &mut self.random);
                // A roll's end is always given.
                filling.bounds.max.x = filling.bounds.max.x.min(end);
                filling
            });
            if !filling.advance(counter) {
                self.open = Some(filling);
                return;
            }
            self.close(filling.into_sheet());
        }
        counter.end_round();
    }

    /// One for each priority, the highest first. A group's extras wait for its sheet.
    fn lots(&self) -> Vec<Lot> {
        let (parts, mut by_priority) = (&self.shapes.instance.job.parts, BTreeMap::<i32, Vec<usize>>::new());
        for (number, part) in parts.iter().enumerate().filter(|(number, _)| self.copies[*number] > 0) {
            let sheet_of_group = part.group.as_deref().and_then(|group| self.groups.get(group));
            if sheet_of_group.is_none_or(|from_end| *from_end == self.waiting.len()) {
                by_priority.entry(part.priority).or_default().push(number);
            }
        }
        by_priority.into_values().rev().map(|part_types| Lot { part_types, is_group: false }).collect()
    }

    /// Repeats the filled sheet as often as there are extras for it. Its other repeats are filled anew.
    fn close(&mut self, mut filled: Sheet) {
        let (instance, from_end) = (self.shapes.instance, self.waiting.len());
        let Some((sheet, end)) = self.waiting.front_mut() else { return };
        // An exact fit may pass its window by a hair.
        let mut added = filled.pieces.split_off(sheet.pieces.len());
        added.retain(|piece| instance.end_of(piece) <= *end + ROUNDING / 4.0 * end.abs());
        filled.repeat = sheet.repeat;
        let counts = instance.counts(&added);
        for (part, count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            filled.repeat = filled.repeat.min(self.copies[part] / count);
            if let Some(group) = &instance.job.parts[part].group {
                // Further repeats of this sheet are other sheets.
                self.groups.insert(group, if sheet.repeat == 1 { from_end } else { 0 });
                filled.repeat = 1;
            }
        }
        self.copies.iter_mut().zip(counts).for_each(|(copies, count)| *copies -= count * filled.repeat);
        filled.pieces.extend(added);
        sheet.repeat -= filled.repeat;
        self.plan.push(filled);
        self.waiting.retain(|(sheet, _)| sheet.repeat > 0);
    }

    fn into_plan(mut self) -> Vec<Sheet> {
        if let Some(filling) = self.open.take() {
            self.close(filling.into_sheet());
        }
        self.plan.into_iter().chain(self.waiting.into_iter().map(|(sheet, _)| sheet)).collect()
    }
}
