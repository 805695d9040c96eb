//! Large orders as repeated patterns, by column generation (Gilmore and Gomory 1961).
//!
//! A linear programme over the patterns found so far prices each part type; the search looks for sheets that are worth
//! more than they cost at those prices; an integer programme then chooses how often to cut each.

mod programme;

use programme::{Pattern, Prices, Programme};
use rand::seq::IndexedRandom;

use super::fill::{Filler, Market};
use super::search::Search;
use super::sequence::{Sequence, starts_in_rows};
use super::sheets::cost;
use super::shrink::{Task, is_less, shrink};
use crate::construct::one_pass;
use crate::instance::{Arrangement, Instance, LevelOfDetail, Remaining, Sheet, merged};

/// With more part types the programmes take longer than the search that they guide.
pub const MOST_PART_TYPES: usize = 120;

/// The one-pass heuristic finds fair patterns sooner than the search does, while the orientations are few.
const ONE_PASS_ORIENTATIONS: usize = 64;
const ONE_PASS_SHARE: f64 = 0.2;

/// The share of this stage that goes to the order in miniature.
const MINIATURE_SHARE: f64 = 0.2;

/// How often the prices are renewed.
const PRICINGS: u32 = 150;

/// Dual prices swing from one turn to the next; taking this share of each from the part type's area steadies them.
const STEADINESS: f64 = 0.1;

/// A pattern with at least this yield is worth improving.
const PROMISING_YIELD: f64 = 0.995;

/// How often the patterns are turned into a plan, which is when the user sees progress.
const PLANS: u32 = 6;

/// Seconds for one integer programme, during which a request to stop is not heard.
const LONGEST_PROGRAMME: f64 = 0.1;

/// Returns a plan for the whole order that costs no more than `plan`.
pub fn choose(search: &mut Search, sequence: &mut Sequence, plan: Vec<Sheet>, until: f64) -> Vec<Sheet> {
    let instance = search.instance;
    let mut book = Book { instance, programme: Programme::new(instance), patterns: Vec::new(), plan: plan.clone() };
    plan.into_iter().for_each(|sheet| book.add(sheet));
    if instance.orientations.len() <= ONE_PASS_ORIENTATIONS
        && instance.stock_types.iter().all(|stock_type| stock_type.forbidden.is_none())
    {
        let stage_end = search.run.part_way(ONE_PASS_SHARE, until);
        one_pass::first_patterns(search.run, instance, stage_end).into_iter().for_each(|sheet| book.add(sheet));
    }
    let market = sequence.market(&Remaining::after([], instance));
    for stock_type in (0..instance.stock_types.len() as u32)
        .filter(|&stock_type| instance.stock_types[stock_type as usize].available > 1)
    {
        starts_in_rows(search, stock_type, &market, until).into_iter().for_each(|sheet| book.add(sheet));
    }
    let stage_end = search.run.part_way(MINIATURE_SHARE, until);
    miniature(search, sequence, &book.plan, stage_end).into_iter().for_each(|sheet| book.add(sheet));

    book.make_plan(search, sequence);
    for turn in 0..PRICINGS {
        let Some(prices) = book.programme.prices(&book.patterns).filter(|_| !search.run.is_past(until)) else { break };
        search.run.spend(book.work());
        book.prune(&prices);
        let stage_end = search.run.part_way(1.0 / f64::from(PRICINGS - turn), until);
        book.look_for_patterns(search, &prices, &market, stage_end);
        let is_due = turn % (PRICINGS / PLANS) == 0 && is_less(prices.total, cost(&book.plan, instance));
        if is_due {
            book.make_plan(search, sequence);
        }
        if search.run.incumbent.is_optimal() {
            return book.plan;
        }
    }
    if !search.run.is_past(1.0) {
        book.make_plan(search, sequence);
    }
    book.plan
}

/// The sheets of the order scaled down to a few sheets' worth. Their mix of part types is the order's own, which the
/// pricing would take long to arrive at.
fn miniature(search: &mut Search, sequence: &mut Sequence, plan: &[Sheet], until: f64) -> Vec<Sheet> {
    const MOST_SHEETS: u32 = 6;
    let instance = search.instance;
    let divisor = instance.part_types.iter().map(|part_type| part_type.demand).fold(0, greatest_common_divisor).max(1);
    if plan.iter().map(|sheet| sheet.repeat).sum::<u32>() > divisor.saturating_mul(MOST_SHEETS) {
        return Vec::new();
    }
    let mut remaining = Remaining::after([], instance);
    remaining.copies.iter_mut().chain(&mut remaining.stock_types).for_each(|count| *count /= divisor);
    let stock_types = remaining.stock_types.clone();
    let sheets = sequence.sheets_for(search, remaining, 0.0);
    let sheets = sheets
        .into_iter()
        .flat_map(|sheet| vec![Sheet { repeat: 1, ..sheet.clone() }; sheet.repeat as usize])
        .collect();
    shrink(
        search,
        Task { sheets, stock_types: &stock_types, least_cost: 0.0, least_end: f64::NEG_INFINITY },
        until,
        |_, _| (),
    )
}

fn greatest_common_divisor(first: u32, second: u32) -> u32 {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}

/// The patterns found so far, and the best plan made of them.
struct Book<'a> {
    instance: &'a Instance<'a>,
    programme: Programme<'a>,
    patterns: Vec<Pattern>,
    plan: Vec<Sheet>,
}

impl Book<'_> {
    /// Keeps a sheet unless a known pattern holds all that it does; drops those that it outdoes.
    fn add(&mut self, sheet: Sheet) {
        let pattern = Pattern { counts: self.instance.counts(&sheet.pieces), sheet };
        let covers = |larger: &Pattern, smaller: &Pattern| {
            larger.sheet.stock_type == smaller.sheet.stock_type
                && larger.counts.iter().zip(&smaller.counts).all(|(more, fewer)| more >= fewer)
        };
        if !self.patterns.iter().any(|known| covers(known, &pattern)) {
            self.patterns.retain(|known| !covers(&pattern, known));
            self.patterns.push(pattern);
        }
    }

    /// What solving a programme counts as, in moves.
    fn work(&self) -> u64 {
        (self.patterns.len() * self.instance.part_types.len()) as u64 / 8
    }

    /// Drops the patterns that pay worst, to keep the programmes small. Those in use pay best.
    fn prune(&mut self, prices: &Prices) {
        self.patterns.sort_by(|first, second| prices.yield_of(second).total_cmp(&prices.yield_of(first)));
        let in_use = self.patterns.partition_point(|pattern| prices.yield_of(pattern) > 1.0 - 1e-6);
        self.patterns.truncate(in_use + 3 * self.instance.part_types.len() + 40);
    }

    /// Each worker starts from one of the patterns that pay best, and tries to make it pay more.
    fn look_for_patterns(&mut self, search: &mut Search, prices: &Prices, market: &Market, until: f64) {
        let instance = self.instance;
        let demanded = |amount: &dyn Fn(usize) -> f64| {
            (0..instance.part_types.len())
                .map(|part_type| amount(part_type) * f64::from(instance.part_types[part_type].demand))
                .sum::<f64>()
        };
        let per_area = demanded(&|part_type| prices.part_types[part_type])
            / demanded(&|part_type| instance.part_types[part_type].area);
        let blended = instance
            .part_types
            .iter()
            .zip(&prices.part_types)
            .map(|(part_type, price)| price + STEADINESS * (part_type.area * per_area - price));
        let market = Market { prices: blended.collect(), limits: market.limits.clone() };
        let paying = self.patterns.partition_point(|pattern| prices.yield_of(pattern) > PROMISING_YIELD).max(1);
        let mut starts: Vec<Sheet> = Vec::new();
        for _ in 0..search.run.worker_count() {
            starts.extend(self.patterns[..paying].choose(&mut search.random).map(|pattern| pattern.sheet.clone()));
        }
        // A stock type that no pattern uses yet has to be given its chance.
        let stock_types: Vec<u32> = (0..instance.stock_types.len() as u32).collect();
        if let Some(&stock_type) = stock_types.choose(&mut search.random)
            && self.patterns.iter().all(|pattern| pattern.sheet.stock_type != stock_type)
        {
            starts[0] = Sheet::new(stock_type, Vec::new());
        }
        let mut workers = search
            .workers(|worker| Filler::new(instance, market.clone(), Arrangement::of([&starts[worker]], instance)));
        while !search.run.is_past(until) && !workers.iter().all(|worker| worker.is_idle) {
            search.round(&mut workers, LevelOfDetail::Coarse, until);
            for worker in &workers {
                self.add(worker.policy.best.sheets().swap_remove(0));
                self.add(worker.policy.current.sheets().swap_remove(0));
            }
        }
    }

    /// Rounds the fractional plan in two ways, and keeps the best plan of all.
    fn make_plan(&mut self, search: &mut Search, sequence: &mut Sequence) {
        let Some(fractional) = self.programme.fractional(&self.patterns) else { return };
        let rounded_down = fractional.iter().map(|repeat| (repeat + 1e-6).floor()).collect();
        search.run.spend(20 * self.work());
        let seconds = search.run.seconds_for(0.01).map(|seconds| seconds.min(LONGEST_PROGRAMME));
        for repeats in
            [Some(rounded_down), self.programme.whole(&self.patterns, &fractional, seconds)].into_iter().flatten()
        {
            let chosen = self
                .patterns
                .iter()
                .zip(repeats)
                .map(|(pattern, repeat)| Sheet { repeat: repeat.round() as u32, ..pattern.sheet.clone() });
            let plan = without_surplus(chosen.filter(|sheet| sheet.repeat > 0).collect(), self.instance);
            let plan = sequence.complete(search, plan, 0.0);
            if !Remaining::after(&plan, self.instance).has_copies()
                && !is_less(cost(&self.plan, self.instance), cost(&plan, self.instance))
            {
                search.offer(&plan);
                self.plan = plan;
            }
        }
    }
}

/// Takes out the copies that exceed the demand, from the sheets that are cut least often.
fn without_surplus(mut plan: Vec<Sheet>, instance: &Instance) -> Vec<Sheet> {
    plan.sort_by_key(|sheet| std::cmp::Reverse(sheet.repeat));
    let (mut remaining, mut exact) = (Remaining::after([], instance), Vec::new());
    for mut sheet in plan {
        while sheet.repeat > 0 {
            let mut left = remaining.copies.clone();
            sheet.pieces.retain(|piece| {
                let left = &mut left[instance.orientation(piece).part_type as usize];
                std::mem::replace(left, left.saturating_sub(1)) > 0
            });
            let cut = Sheet { repeat: sheet.repeat.min(remaining.repeats_of(&sheet, instance)), ..sheet.clone() };
            if cut.pieces.is_empty() || cut.repeat == 0 {
                break;
            }
            sheet.repeat -= cut.repeat;
            remaining.take(&cut, instance);
            exact.push(cut);
        }
    }
    merged(exact.iter())
}
