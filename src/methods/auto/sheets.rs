//! The goal `sheets`: all parts at the lowest cost of stock, then the longest remnant.

use super::patterns;
use super::search::Search;
use super::sequence::Sequence;
use super::shrink::{Task, is_less, shrink};
use super::value::load_more;
use crate::instance::bounds::bound;
use crate::instance::{Instance, Remaining, Sheet, merged};

/// With this many sheets or fewer, all are searched together from the start.
const FEW_SHEETS: u32 = 2;

/// Patterns are worth repeating from this many sheets on, if the parts have copies enough.
const MANY_SHEETS: u32 = 16;
const MANY_COPIES: f64 = 8.0;

/// Pieces on one sheet from which filling it well takes a good part of any budget.
const POPULOUS: f64 = 120.0;

/// A small premium on size uses up the large parts early, while there are small ones to go between them.
const SIZE_PREMIUM: f64 = 0.1;

/// Copies of repeated sheets that the last stage may change one by one.
const LOOSE_SHEETS: u32 = 24;

pub fn nest(search: &mut Search, start: Option<Vec<Sheet>>, until: f64) -> Vec<Sheet> {
    let instance = search.instance;
    let prices = instance
        .part_types
        .iter()
        .map(|part_type| part_type.area * libm::pow(part_type.hull_area.sqrt() / instance.typical_size, SIZE_PREMIUM));
    let mut sequence = Sequence::new(instance, prices.collect(), true);
    let is_fresh = start.is_none();
    let mut plan = sequence.complete(search, start.unwrap_or_default(), 0.0);
    search.offer(&plan);
    if Remaining::after(&plan, instance).has_copies() {
        sequence.prices = instance.part_types.iter().map(|part_type| part_type.area).collect();
        plan = load_more(search, &mut sequence, plan, is_fresh, until);
        if Remaining::after(&plan, instance).has_copies() {
            return plan;
        }
    }

    let least_cost = bound(instance.job, |part_type| instance.unplaceable[part_type].is_none()).unwrap_or(0.0);
    let count: u32 = plan.iter().map(|sheet| sheet.repeat).sum();
    let copies = instance.part_types.iter().map(|part_type| f64::from(part_type.demand)).sum::<f64>()
        / instance.part_types.len() as f64;
    let is_repetitive =
        count >= MANY_SHEETS && copies >= MANY_COPIES && instance.part_types.len() <= patterns::MOST_PART_TYPES;
    let pieces_per_sheet = copies * instance.part_types.len() as f64 / f64::from(count);
    let is_populous = count >= MANY_SHEETS || pieces_per_sheet > POPULOUS;
    let sheets_end = search.run.part_way(if is_populous { 0.8 } else { 0.3 }, until);
    if is_fresh
        && is_less(least_cost, cost(&plan, instance))
        && (count > FEW_SHEETS || copies >= MANY_COPIES || is_populous)
    {
        // The more pieces a sheet holds, the fewer patterns there is time for, and the more each should be made to count.
        let part = if is_repetitive {
            (pieces_per_sheet * pieces_per_sheet / (POPULOUS * POPULOUS)).clamp(0.05, 1.0)
        } else {
            1.0
        };
        let stage_end = search.run.part_way(part, sheets_end);
        let searched = sequence.complete(search, Vec::new(), stage_end);
        if search.offer(&searched) {
            plan = searched;
        }
    }
    if is_repetitive && pieces_per_sheet < POPULOUS {
        plan = patterns::choose(search, &mut sequence, plan, sheets_end);
    }

    let (fixed, loose) = loosened(plan, instance);
    let stock_types = Remaining::after(&fixed, instance).stock_types;
    let task = Task {
        sheets: loose,
        stock_types: &stock_types,
        least_cost: least_cost - cost(&fixed, instance),
        least_end: f64::NEG_INFINITY,
    };
    let whole = |loose: &[Sheet]| merged(fixed.iter().chain(loose));
    whole(&shrink(search, task, until, |search, loose| _ = search.offer(&whole(loose))))
}

pub fn cost(plan: &[Sheet], instance: &Instance) -> f64 {
    plan.iter().map(|sheet| instance.stock_types[sheet.stock_type as usize].cost * f64::from(sheet.repeat)).sum()
}

/// Splits a plan into sheets that stay repeated, and single ones to search: the least repeated and emptiest go first.
fn loosened(mut plan: Vec<Sheet>, instance: &Instance) -> (Vec<Sheet>, Vec<Sheet>) {
    plan.sort_by(|first, second| first.filled_area(instance).total_cmp(&second.filled_area(instance)));
    plan.sort_by_key(|sheet| sheet.repeat);
    let mut loose = Vec::new();
    for sheet in &mut plan {
        let count = sheet.repeat.min(LOOSE_SHEETS.saturating_sub(loose.len() as u32)).max(u32::from(sheet.repeat == 1));
        sheet.repeat -= count;
        loose.extend(std::iter::repeat_n(Sheet { repeat: 1, ..sheet.clone() }, count as usize));
    }
    plan.retain(|sheet| sheet.repeat > 0);
    plan.reverse();
    (plan, loose)
}
