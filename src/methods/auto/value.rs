//! The goal `value`: the most value on the stock in hand. It also serves an order that the stock may not hold.

use rand::seq::SliceRandom;

use super::fill::fill;
use super::hand::is_crowded;
use super::search::Search;
use super::sequence::{Sequence, improve};
use crate::instance::{Arrangement, Instance, LevelOfDetail, Remaining, Sheet};

/// Sheets that are filled together, so that pieces can move between them.
const SHEETS_AT_ONCE: usize = 6;

pub fn nest(search: &mut Search, start: Option<Vec<Sheet>>) -> Vec<Sheet> {
    let instance = search.instance;
    let mut sequence =
        Sequence::new(instance, instance.part_types.iter().map(|part_type| part_type.value).collect(), false);
    let is_fresh = start.is_none();
    let mut plan = sequence.complete(search, start.unwrap_or_default(), 0.0);
    if is_fresh {
        // Large parts first makes the denser layout, dear parts first may make the better one.
        let rate =
            |part_type: &usize| (instance.part_types[*part_type].value / instance.part_types[*part_type].area) as f32;
        sequence.skyline.order.sort_by(|first, second| rate(second).total_cmp(&rate(first)));
        search.offer(&plan);
        let other = sequence.complete(search, Vec::new(), 0.0);
        if search.offer(&other) {
            plan = other;
        }
    }
    search.offer(&plan);
    load_more(search, &mut sequence, plan, is_fresh, 1.0)
}

/// Raises the worth of a plan at the sequence's prices, until every copy is placed or the share `until` is spent.
pub fn load_more(
    search: &mut Search,
    sequence: &mut Sequence,
    mut plan: Vec<Sheet>,
    is_fresh: bool,
    until: f64,
) -> Vec<Sheet> {
    let instance = search.instance;
    let market = sequence.market(&Remaining::after([], instance));
    let worth = |plan: &[Sheet]| {
        plan.iter().map(|sheet| market.worth(&sheet.pieces, instance) * f64::from(sheet.repeat)).sum::<f64>()
    };
    let has_more = |plan: &[Sheet]| has_copies_to_sell(&market.prices, plan, instance);
    let fine_from = if instance.is_detailed() { search.run.part_way(0.8, until) } else { until };
    if is_fresh && has_more(&plan) {
        if let [only] = plan.as_slice()
            && only.repeat == 1
            && !is_crowded(&market.limits)
        {
            plan = vec![improve(search, only.clone(), &market, fine_from, |search, sheet| _ = search.offer([sheet]))];
        } else {
            let stage_end = search.run.part_way(0.6, fine_from);
            let searched = sequence.complete(search, Vec::new(), stage_end);
            if worth(&searched) > worth(&plan) {
                plan = searched;
                search.offer(&plan);
            }
        }
    }

    let mut idle_turns = 0;
    while has_more(&plan)
        && !search.run.is_past(until)
        && !search.run.incumbent.is_optimal()
        && idle_turns <= 2 * plan.len()
    {
        let is_fine = search.run.is_past(fine_from);
        let stage_end = if is_fine { until } else { fine_from };
        // Sheets that are cut equally often can be filled together, their copies counted that many times.
        plan.shuffle(&mut search.random);
        let Some(repeat) = plan.first().map(|sheet| sheet.repeat) else { break };
        let mut group: Vec<Sheet> = plan.extract_if(.., |sheet| sheet.repeat == repeat).take(SHEETS_AT_ONCE).collect();
        let mut remaining = Remaining::after(&plan, instance);
        remaining.copies.iter_mut().for_each(|left| *left /= repeat);
        let market = sequence.market(&remaining);
        let stage_end = if plan.is_empty() { stage_end } else { stage_end.min(search.run.share() + 0.02) };
        let repeated =
            |found: &Arrangement| found.sheets().into_iter().map(|sheet| Sheet { repeat, ..sheet }).collect::<Vec<_>>();
        let level = if is_fine { LevelOfDetail::Fine } else { LevelOfDetail::Coarse };
        let found = fill(search, Arrangement::of(&group, instance), &market, level, stage_end, |search, found| {
            search.offer(plan.iter().chain(&repeated(found)));
            !search.run.incumbent.is_optimal()
        });
        group = repeated(&found);
        let is_settled = !search.run.is_past(stage_end);
        idle_turns = if is_settled { idle_turns + 1 } else { 0 };
        // Too few copies may be left for every repeat, but enough for one.
        if let Some(sheet) =
            group.first_mut().filter(|sheet| sheet.repeat > 1 && is_scarce(&market.limits, &found, instance))
        {
            sheet.repeat -= 1;
            plan.push(Sheet { repeat: 1, ..sheet.clone() });
        }
        plan.append(&mut group);
    }
    plan
}

fn has_copies_to_sell(prices: &[f64], plan: &[Sheet], instance: &Instance) -> bool {
    Remaining::after(plan, instance).copies.iter().zip(prices).any(|(left, price)| *left > 0 && *price > 0.0)
}

/// Whether an arrangement uses all that it may of some part type.
fn is_scarce(limits: &[u32], arrangement: &Arrangement, instance: &Instance) -> bool {
    let counts = instance.counts(&arrangement.pieces);
    (0..limits.len())
        .any(|part_type| instance.part_types[part_type].demand > 0 && counts[part_type] >= limits[part_type])
}
