//! Builds a plan sheet by sheet. Each is offered the highest priority first, and of one priority the groups first.

use std::collections::BTreeMap;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::rules::SheetRules;
use crate::construct::best_fit::{Lot, LotFilling, RasterShapes, Strategy};
use crate::instance::{Remaining, Sheet};
use crate::search::{Random, WorkCounter};

/// Priorities that together cover less than this share of a sheet are sure to fit it, and go as one lot, which gives
/// best fit more choice.
const SURE_COVER: f64 = 0.5;
const MOST_SURE_COVER: f64 = 1.0;

/// In a rollout, groups are sorted by their area times up to 1 plus this much.
const GROUP_NOISE: f64 = 0.8;

/// That a rollout takes a priority's other parts before its groups, which pays where the stock is short.
const GROUPS_LAST_CHANCE: f64 = 0.15;

pub struct PriorityConstruction<'a> {
    shapes: &'a RasterShapes<'a>,
    rules: &'a SheetRules,
    strategy: Strategy<'a>,
    random: Random,
    is_rollout: bool,
    sheets: Vec<Sheet>,
    pub remaining: Remaining,
    /// The stock types that may still take something, the preferred one first.
    stock_order: Vec<u32>,
    open: Option<LotFilling<'a>>,
    pub is_finished: bool,
}

impl<'a> PriorityConstruction<'a> {
    /// Goes on from `sheets`.
    pub fn new(
        shapes: &'a RasterShapes<'a>,
        rules: &'a SheetRules,
        strategy: Strategy<'a>,
        sheets: Vec<Sheet>,
        random: &mut Random,
    ) -> Self {
        let (remaining, stock_order) = (Remaining::after(&sheets, shapes.instance), shapes.instance.stock_order());
        let random = Random::from_rng(random);
        Self {
            shapes,
            rules,
            strategy,
            random,
            is_rollout: false,
            sheets,
            remaining,
            stock_order,
            open: None,
            is_finished: false,
        }
    }

    pub fn randomised(mut self) -> Self {
        (self.strategy, self.is_rollout) = (self.strategy.randomised(&mut self.random), true);
        if self.random.random_bool(0.5) {
            let instance = self.shapes.instance;
            let pinned = self.stock_order.iter().take_while(|&&number| instance.stock_type(number).is_pinned()).count();
            self.stock_order[pinned..].shuffle(&mut self.random);
        }
        self
    }

    pub fn advance(&mut self, counter: &mut WorkCounter) {
        while let Some(mut filling) = self.open.take().or_else(|| self.open_sheet()) {
            if !filling.advance(counter) {
                self.open = Some(filling);
                return;
            }
            self.close(filling.into_sheet(), u32::MAX);
        }
        self.is_finished = true;
        counter.end_round();
    }

    /// The sheets as they are, whether or not it has finished. One that is still open is cut only once: it may hold a
    /// few pieces, and its repeats would spread the whole order over thin sheets.
    pub fn into_plan(mut self) -> Vec<Sheet> {
        if let Some(filling) = self.open.take() {
            self.close(filling.into_sheet(), 1);
        }
        self.sheets
    }

    fn open_sheet(&mut self) -> Option<LotFilling<'a>> {
        let (instance, remaining) = (self.shapes.instance, &self.remaining);
        // A sheet with pins is cut in any case.
        let is_wanted = |number: &u32| {
            remaining.stock_types[*number as usize] > 0
                && (remaining.has_copies() || instance.stock_type(*number).is_pinned())
        };
        let stock_type = self.stock_order.iter().copied().find(is_wanted)?;
        let (sheet, lots, copies) =
            (Sheet::new(stock_type, Vec::new()), self.lots(stock_type), self.remaining.copies.clone());
        Some(LotFilling::new(self.shapes, self.strategy, sheet, copies, lots, &mut self.random))
    }

    fn lots(&mut self, stock_type: u32) -> Vec<Lot> {
        let (instance, rules, copies) = (self.shapes.instance, self.rules, &self.remaining.copies);
        let noise = if self.is_rollout { GROUP_NOISE } else { 0.0 };
        // Each with its level, counted from 1 after the pinned groups, and a size by which the larger goes first.
        let mut lots: Vec<(usize, f64, Lot)> = Vec::new();
        for group in rules.groups.iter().filter(|group| group.pinned_on.is_none_or(|number| number == stock_type)) {
            if group.part_types.iter().any(|&part_type| copies[part_type] > 0) {
                let level = if group.pinned_on.is_some() { 0 } else { group.level + 1 };
                let size = group.area * (1.0 + noise * self.random.random::<f64>());
                lots.push((level, size, Lot { part_types: group.part_types.clone(), is_group: true }));
            }
        }
        let mut by_level = BTreeMap::<usize, Vec<usize>>::new();
        for part_type in (0..copies.len()).filter(|&number| copies[number] > 0 && rules.group_of(number).is_none()) {
            by_level.entry(rules.level(part_type) + 1).or_default().push(part_type);
        }
        let size = if self.is_rollout && self.random.random_bool(GROUPS_LAST_CHANCE) { f64::INFINITY } else { 0.0 };
        lots.extend(by_level.into_iter().map(|(level, part_types)| (level, size, Lot { part_types, is_group: false })));
        lots.sort_by(|one, other| one.0.cmp(&other.0).then(other.1.total_cmp(&one.1)));

        let sure_cover = if self.is_rollout { self.random.random_range(0.0..MOST_SURE_COVER) } else { SURE_COVER };
        let (mut room, mut joined) = (sure_cover * instance.stock_type(stock_type).capacity, Vec::<Lot>::new());
        for (_, _, lot) in lots {
            room -= lot
                .part_types
                .iter()
                .map(|&part| instance.part_types[part].hull_area * f64::from(copies[part]))
                .sum::<f64>();
            match joined.last_mut() {
                Some(last) if room > 0.0 && !last.is_group && !lot.is_group => last.part_types.extend(lot.part_types),
                _ => joined.push(lot),
            }
        }
        joined
    }

    /// Repeats the sheet as often as the order allows, up to `most_repeats`. Stock that has taken nothing will take
    /// nothing later.
    fn close(&mut self, mut sheet: Sheet, most_repeats: u32) {
        let instance = self.shapes.instance;
        if sheet.pieces.is_empty() && !instance.stock_type(sheet.stock_type).is_pinned() {
            self.stock_order.retain(|number| *number != sheet.stock_type);
            return;
        }
        sheet.repeat = self.remaining.repeats_of(&sheet, instance).clamp(1, most_repeats);
        self.remaining.take(&sheet, instance);
        self.sheets.push(sheet);
    }
}
