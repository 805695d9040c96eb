//! The phases of the search with priorities and groups, and their shares of the budget.

use rand::RngExt;

use super::construction::PriorityConstruction;
use super::reassignment::reassign;
use super::rules::{RankedPlan, SheetRules};
use crate::construct::best_fit::{RasterShapes, Strategy};
use crate::instance::{Instance, Remaining, Sheet};
use crate::methods::auto::best_fit::part_bonuses;
use crate::methods::auto::context::{SearchContext, with_context};
use crate::methods::auto::goals;
use crate::methods::auto::sequential::SequentialFiller;
use crate::methods::auto::strip_shrinking::{ShrinkTask, shrink};
use crate::model::{Goal, is_less};
use crate::search::{NO_ROOM_FOR_GROUP, Random, Run};

const CHOICES: usize = 30;

/// Each is a share of what the phases before it have left.
const ROLLOUT_SHARE: f64 = 0.2;
const FIRST_REASSIGNMENT_SHARE: f64 = 0.15;
const OTHER_PARTS_SHARE: f64 = 0.45;
const WHOLE_ORDER_SHARE: f64 = 0.5;
const LAST_REASSIGNMENT_SHARE: f64 = 0.5;

/// Rollouts end after so many in a row without a gain, which leaves a small job's budget to the separator.
const MOST_IDLE_ROLLOUTS: u32 = 300;

/// The rough microseconds of a round, as they count after a stop.
const ROUND_EFFORT: u64 = 10_000;

struct Best<'a> {
    rules: &'a SheetRules,
    plan: RankedPlan,
}

impl Best<'_> {
    /// Takes and offers `sheets` if they are better, and says whether they were.
    fn keep_better(&mut self, run: &mut Run, instance: &Instance, sheets: Vec<Sheet>) -> bool {
        let found = RankedPlan::new(sheets, self.rules, instance);
        let is_better = found.rank.beats(&self.plan.rank);
        if is_better {
            run.offer(instance.layouts(&found.sheets));
            self.plan = found;
        }
        is_better
    }
}

/// The best plan by the share `until`, with the sheet to shorten last.
pub fn nest(
    run: &mut Run,
    instance: &mut Instance,
    start: Option<Vec<Sheet>>,
    random: &mut Random,
    until: f64,
) -> Vec<Sheet> {
    let rules = &rules_of(run, instance);
    let mut best = with_context(run, instance, random, |search| {
        let mut best = construct(search, rules, start, search.run.part_way(ROLLOUT_SHARE, until));
        if search.can_afford_maps() {
            let phase_end = search.run.part_way(FIRST_REASSIGNMENT_SHARE, until);
            let sheets = reassign(search, rules, best.plan.sheets.clone(), phase_end);
            best.keep_better(search.run, search.instance, sheets);
        }
        best
    });
    nest_other_parts(run, instance, &mut best, random, run.part_way(OTHER_PARTS_SHARE, until));
    let instance = &*instance;
    with_context(run, instance, random, |search| {
        let is_whole = !Remaining::after(&best.plan.sheets, instance).has_copies();
        let may_cost_less = !is_whole || is_less(search.least_figure(), instance.cost(&best.plan.sheets));
        let is_cost_first = instance.job.goal() == Goal::Sheets && (!instance.job.priority_first || !is_whole);
        if rules.groups.is_empty() && may_cost_less && is_cost_first && !search.run.is_past(until) {
            let sheets = goals::search(search, None, search.run.part_way(WHOLE_ORDER_SHARE, until));
            best.keep_better(search.run, instance, sheets);
        }
        let mut sheets = best.plan.sheets.clone();
        let phase_end =
            search.run.part_way(if instance.job.goal() == Goal::Value { 1.0 } else { LAST_REASSIGNMENT_SHARE }, until);
        if search.can_afford_maps() {
            sheets = reassign(search, rules, sheets, phase_end);
        } else {
            roll_out(search, &RasterShapes::new(instance), &mut best, phase_end);
            sheets = best.plan.sheets;
        }
        shorten_emptiest(search, sheets, until)
    })
}

/// The job's rules. The run learns why the parts of a group may be left out.
fn rules_of(run: &mut Run, instance: &Instance) -> SheetRules {
    let rules = SheetRules::of(instance);
    for &part_type in rules.groups.iter().flat_map(|group| &group.part_types) {
        if instance.unplaceable[part_type].is_none() {
            run.incumbent.explain(part_type, NO_ROOM_FOR_GROUP.into());
        }
    }
    rules
}

/// The first plan, and rollouts. Best fit places the groups and the urgent parts whatever the budget; past that, a
/// skyline takes the rest.
fn construct<'a>(search: &mut SearchContext, rules: &'a SheetRules, start: Option<Vec<Sheet>>, until: f64) -> Best<'a> {
    let instance = search.instance;
    let (shapes, bonuses) = (RasterShapes::new(instance), part_bonuses(instance));
    let sheets = start.unwrap_or_else(|| {
        let strategy = Strategy::new(CHOICES, &bonuses);
        let mut first = [PriorityConstruction::new(&shapes, rules, strategy, Vec::new(), &mut search.random)];
        let is_needed = |remaining: &Remaining| {
            let has_pins =
                |number: usize| instance.stock_types[number].is_pinned() && remaining.stock_types[number] > 0;
            (0..remaining.copies.len()).any(|number| remaining.copies[number] > 0 && rules.binds(number))
                || (0..remaining.stock_types.len()).any(has_pins)
                || instance.has_costly_regions
        };
        while !first[0].is_finished
            && (!search.run.is_past(1.0) || (is_needed(&first[0].remaining) && search.run.may_continue(ROUND_EFFORT)))
        {
            search.run.round(&mut first, f64::INFINITY, PriorityConstruction::advance);
        }
        let [first] = first;
        let mut sheets = first.into_plan();
        let mut remaining = Remaining::after(&sheets, instance);
        rules.groups.iter().flat_map(|group| &group.part_types).for_each(|&part_type| remaining.copies[part_type] = 0);
        let areas = instance.part_types.iter().map(|part_type| part_type.area).collect();
        sheets.extend(SequentialFiller::new(search, areas, true).sheets_for(search, remaining, 0.0));
        sheets
    });
    let mut best = Best { rules, plan: RankedPlan::new(sheets, rules, instance) };
    search.offer(&best.plan.sheets);
    roll_out(search, &shapes, &mut best, until);
    best
}

/// Rollouts alone, from a plan that may be empty.
pub fn roll_out_from(search: &mut SearchContext, shapes: &RasterShapes, start: Vec<Sheet>, until: f64) {
    let rules = &rules_of(search.run, search.instance);
    let mut best = Best { rules, plan: RankedPlan::new(start, rules, search.instance) };
    roll_out(search, shapes, &mut best, until);
}

/// Builds the best plan anew from a random sheet on, with some noise.
fn roll_out(search: &mut SearchContext, shapes: &RasterShapes, best: &mut Best, until: f64) {
    let (instance, rules, bonuses) = (search.instance, best.rules, part_bonuses(search.instance));
    // A warm start may hold a part of a group, whose rest must not go to another sheet.
    let may_keep = |sheets: &[Sheet]| {
        let left = Remaining::after(sheets, instance).copies;
        let is_split = |members: &[usize]| {
            members.iter().any(|&one| left[one] > 0)
                && members.iter().any(|&one| left[one] < instance.part_types[one].demand)
        };
        !rules.groups.iter().any(|group| is_split(&group.part_types))
    };
    let (mut workers, mut idle_rollouts) = (Vec::new(), 0);
    while idle_rollouts < MOST_IDLE_ROLLOUTS && !search.run.is_past(until) && !search.run.is_solved() {
        while workers.len() < search.run.worker_count() {
            let kept = &best.plan.sheets[..(search.random.random::<f64>() * best.plan.sheets.len() as f64) as usize];
            let (kept, strategy) =
                (if may_keep(kept) { kept.to_vec() } else { Vec::new() }, Strategy::new(CHOICES, &bonuses));
            workers.push(PriorityConstruction::new(shapes, rules, strategy, kept, &mut search.random).randomised());
        }
        search.run.round(&mut workers, until, PriorityConstruction::advance);
        for finished in workers.extract_if(.., |construction| construction.is_finished) {
            let is_gain = best.keep_better(search.run, instance, finished.into_plan());
            idle_rollouts = if is_gain { 0 } else { idle_rollouts + 1 };
        }
    }
}

/// Keeps the sheets that have a group or an urgent part, and gives the rest of the order to the goal's own search.
fn nest_other_parts(run: &mut Run, instance: &mut Instance, best: &mut Best, random: &mut Random, until: f64) {
    let rules = best.rules;
    let is_fixed = |sheet: &&Sheet| {
        instance.stock_type(sheet.stock_type).is_pinned() || sheet.part_numbers(instance).any(|part| rules.binds(part))
    };
    let fixed: Vec<Sheet> = best.plan.sheets.iter().filter(is_fixed).cloned().collect();
    let mut rest = Remaining::after(&fixed, instance);
    rules.groups.iter().flat_map(|group| &group.part_types).for_each(|&part_type| rest.copies[part_type] = 0);
    if fixed.len() == best.plan.sheets.len() || !rest.has_copies() || run.is_past(until) {
        return;
    }
    let whole = instance.replace_order(rest);
    let others = with_context(run, instance, random, |search| {
        search.fixed.clone_from(&fixed);
        goals::search(search, None, until)
    });
    instance.replace_order(whole);
    best.keep_better(run, instance, [fixed, others].concat());
}

/// Strip shrinking on one sheet, which no part can leave.
fn shorten_emptiest(search: &mut SearchContext, mut plan: Vec<Sheet>, until: f64) -> Vec<Sheet> {
    let instance = search.instance;
    let fullness = |index: &usize| (instance.is_free(plan[*index].stock_type), plan[*index].filled_area(instance));
    let compare = |one: (bool, f64), other: (bool, f64)| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1));
    let emptiest = (0..plan.len()).min_by(|one, other| compare(fullness(one), fullness(other)));
    let is_shrinkable = |index: &usize| !plan[*index].pieces.is_empty() && search.can_afford_maps_of(&plan[*index]);
    let Some(index) = emptiest.filter(is_shrinkable).filter(|_| instance.job.goal() == Goal::Sheets) else {
        return plan;
    };
    let last = Sheet { repeat: 1, ..plan[index].clone() };
    plan[index].repeat -= 1;
    plan.retain(|sheet| sheet.repeat > 0);
    let task =
        ShrinkTask { sheets: vec![last], available: &[], least_cost: f64::INFINITY, least_end: f64::NEG_INFINITY };
    let shortened = shrink(search, task, until, |search, last| _ = search.offer(plan.iter().chain(last)));
    [plan, shortened].concat()
}
