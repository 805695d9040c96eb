//! Large orders as repeated patterns, by column generation (Gilmore and Gomory 1961).
//!
//! A linear programme over the patterns found so far prices each kind; the search looks for sheets that are worth
//! more than they cost at those prices; an integer programme then chooses how often to cut each.

mod programme;

use rand::seq::IndexedRandom;

use super::fill::{Filler, Market};
use super::search::Search;
use super::sequence::{Sequence, starts_in_rows};
use super::sheets::cost;
use super::shrink::{Task, is_less, shrink};
use crate::solvers::catalogue::{Catalogue, Level};
use crate::solvers::one_pass;
use crate::solvers::plan::{Arrangement, Sheet, Supplies, merged};
use programme::{Pattern, Prices, Programme};

/// With more kinds the programmes take longer than the search that they guide.
pub const MOST_KINDS: usize = 120;

/// The one-pass heuristic finds fair patterns sooner than the search does, while the poses are few.
const ONE_PASS_POSES: usize = 64;
const ONE_PASS_SHARE: f64 = 0.2;

/// The share of this stage that goes to the order in miniature.
const MINIATURE_SHARE: f64 = 0.2;

/// How often the prices are renewed.
const PRICINGS: u32 = 150;

/// Dual prices swing from one turn to the next; taking this share of each from the kind's area steadies them.
const STEADINESS: f64 = 0.1;

/// A pattern with at least this yield is worth improving.
const PROMISING_YIELD: f64 = 0.995;

/// How often the patterns are turned into a plan, which is when the user sees progress.
const PLANS: u32 = 6;

/// Seconds for one integer programme, during which a request to stop is not heard.
const LONGEST_PROGRAMME: f64 = 0.1;

/// Returns a plan for the whole order that costs no more than `plan`.
pub fn choose(search: &mut Search, sequence: &mut Sequence, plan: Vec<Sheet>, until: f64) -> Vec<Sheet> {
    let catalogue = search.catalogue;
    let mut book = Book { catalogue, programme: Programme::new(catalogue), patterns: Vec::new(), plan: plan.clone() };
    plan.into_iter().for_each(|sheet| book.add(sheet));
    if catalogue.poses.len() <= ONE_PASS_POSES && catalogue.blanks.iter().all(|blank| blank.ground.is_none()) {
        let stage_end = search.run.part_way(ONE_PASS_SHARE, until);
        one_pass::first_patterns(search.run, catalogue, stage_end).into_iter().for_each(|sheet| book.add(sheet));
    }
    let market = sequence.market(&Supplies::after([], catalogue));
    for blank in (0..catalogue.blanks.len() as u32).filter(|&blank| catalogue.blanks[blank as usize].available > 1) {
        starts_in_rows(search, blank, &market, until).into_iter().for_each(|sheet| book.add(sheet));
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
        let is_due = turn % (PRICINGS / PLANS) == 0 && is_less(prices.total, cost(&book.plan, catalogue));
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

/// The sheets of the order scaled down to a few sheets' worth. Their mix of kinds is the order's own, which the
/// pricing would take long to arrive at.
fn miniature(search: &mut Search, sequence: &mut Sequence, plan: &[Sheet], until: f64) -> Vec<Sheet> {
    const MOST_SHEETS: u32 = 6;
    let catalogue = search.catalogue;
    let divisor = catalogue.kinds.iter().map(|kind| kind.demand).fold(0, greatest_common_divisor).max(1);
    if plan.iter().map(|sheet| sheet.repeat).sum::<u32>() > divisor.saturating_mul(MOST_SHEETS) {
        return Vec::new();
    }
    let mut supplies = Supplies::after([], catalogue);
    supplies.copies.iter_mut().chain(&mut supplies.blanks).for_each(|count| *count /= divisor);
    let blanks = supplies.blanks.clone();
    let sheets = sequence.sheets_for(search, supplies, 0.0);
    let sheets = sheets
        .into_iter()
        .flat_map(|sheet| vec![Sheet { repeat: 1, ..sheet.clone() }; sheet.repeat as usize])
        .collect();
    shrink(search, Task { sheets, blanks: &blanks, least_cost: 0.0, least_end: f64::NEG_INFINITY }, until, |_, _| ())
}

fn greatest_common_divisor(first: u32, second: u32) -> u32 {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}

/// The patterns found so far, and the best plan made of them.
struct Book<'a> {
    catalogue: &'a Catalogue<'a>,
    programme: Programme<'a>,
    patterns: Vec<Pattern>,
    plan: Vec<Sheet>,
}

impl Book<'_> {
    /// Keeps a sheet unless a known pattern holds all that it does; drops those that it outdoes.
    fn add(&mut self, sheet: Sheet) {
        let pattern = Pattern { counts: self.catalogue.counts(&sheet.pieces), sheet };
        let covers = |larger: &Pattern, smaller: &Pattern| {
            larger.sheet.blank == smaller.sheet.blank
                && larger.counts.iter().zip(&smaller.counts).all(|(more, fewer)| more >= fewer)
        };
        if !self.patterns.iter().any(|known| covers(known, &pattern)) {
            self.patterns.retain(|known| !covers(&pattern, known));
            self.patterns.push(pattern);
        }
    }

    /// What solving a programme counts as, in moves.
    fn work(&self) -> u64 {
        (self.patterns.len() * self.catalogue.kinds.len()) as u64 / 8
    }

    /// Drops the patterns that pay worst, to keep the programmes small. Those in use pay best.
    fn prune(&mut self, prices: &Prices) {
        self.patterns.sort_by(|first, second| prices.yield_of(second).total_cmp(&prices.yield_of(first)));
        let in_use = self.patterns.partition_point(|pattern| prices.yield_of(pattern) > 1.0 - 1e-6);
        self.patterns.truncate(in_use + 3 * self.catalogue.kinds.len() + 40);
    }

    /// Each lane starts from one of the patterns that pay best, and tries to make it pay more.
    fn look_for_patterns(&mut self, search: &mut Search, prices: &Prices, market: &Market, until: f64) {
        let catalogue = self.catalogue;
        let demanded = |amount: &dyn Fn(usize) -> f64| {
            (0..catalogue.kinds.len()).map(|kind| amount(kind) * f64::from(catalogue.kinds[kind].demand)).sum::<f64>()
        };
        let per_area = demanded(&|kind| prices.kinds[kind]) / demanded(&|kind| catalogue.kinds[kind].area);
        let blended = catalogue
            .kinds
            .iter()
            .zip(&prices.kinds)
            .map(|(kind, price)| price + STEADINESS * (kind.area * per_area - price));
        let market = Market { prices: blended.collect(), limits: market.limits.clone() };
        let paying = self.patterns.partition_point(|pattern| prices.yield_of(pattern) > PROMISING_YIELD).max(1);
        let mut starts: Vec<Sheet> = Vec::new();
        for _ in 0..search.run.lane_count() {
            starts.extend(self.patterns[..paying].choose(&mut search.random).map(|pattern| pattern.sheet.clone()));
        }
        // A blank that no pattern uses yet has to be given its chance.
        let blanks: Vec<u32> = (0..catalogue.blanks.len() as u32).collect();
        if let Some(&blank) = blanks.choose(&mut search.random)
            && self.patterns.iter().all(|pattern| pattern.sheet.blank != blank)
        {
            starts[0] = Sheet::new(blank, Vec::new());
        }
        let mut lanes =
            search.lanes(|lane| Filler::new(catalogue, market.clone(), Arrangement::of([&starts[lane]], catalogue)));
        while !search.run.is_past(until) && !lanes.iter().all(|lane| lane.is_idle) {
            search.round(&mut lanes, Level::Coarse, until);
            for lane in &lanes {
                self.add(lane.policy.best.sheets().swap_remove(0));
                self.add(lane.policy.current.sheets().swap_remove(0));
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
            let plan = without_surplus(chosen.filter(|sheet| sheet.repeat > 0).collect(), self.catalogue);
            let plan = sequence.complete(search, plan, 0.0);
            if !Supplies::after(&plan, self.catalogue).has_copies()
                && !is_less(cost(&self.plan, self.catalogue), cost(&plan, self.catalogue))
            {
                search.offer(&plan);
                self.plan = plan;
            }
        }
    }
}

/// Takes out the copies that exceed the demand, from the sheets that are cut least often.
fn without_surplus(mut plan: Vec<Sheet>, catalogue: &Catalogue) -> Vec<Sheet> {
    plan.sort_by_key(|sheet| std::cmp::Reverse(sheet.repeat));
    let (mut supplies, mut exact) = (Supplies::after([], catalogue), Vec::new());
    for mut sheet in plan {
        while sheet.repeat > 0 {
            let mut left = supplies.copies.clone();
            sheet.pieces.retain(|piece| {
                let left = &mut left[catalogue.pose(piece).kind as usize];
                std::mem::replace(left, left.saturating_sub(1)) > 0
            });
            let cut = Sheet { repeat: sheet.repeat.min(supplies.repeats_of(&sheet, catalogue)), ..sheet.clone() };
            if cut.pieces.is_empty() || cut.repeat == 0 {
                break;
            }
            sheet.repeat -= cut.repeat;
            supplies.take(&cut, catalogue);
            exact.push(cut);
        }
    }
    merged(exact.iter())
}
