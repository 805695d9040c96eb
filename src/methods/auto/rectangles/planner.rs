//! One worker of sequential value correction. It can pause after each trial filling of a sheet.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::pattern::{Pattern, score};
use crate::construct::rectangles::{Block, BlockFilling, Boxes, GreedyRule};
use crate::geometry::{CompactSort, Point};
use crate::instance::{Arrangement, Remaining};
use crate::model::{Goal, Score, is_less};
use crate::search::Random;

/// Trials for each sheet. More gain less than as many more plans do.
const TRIALS: u32 = 4;
/// The last sheet gets so many times as many, to shorten it.
const SHORTENING_TRIALS: u32 = 2;

/// Stock types that compete for each sheet.
const STOCK_TYPES_TRIED: usize = 8;
/// With several stock types, the search restarts after so many plans, and later after ever more. It then takes each type
/// to be dearer by up to a share, or one to be far cheaper, so that each mix has a turn, and each type alone.
const PLANS_PER_START: u32 = 60;
const COST_NOISE: f64 = 0.3;
const FAVOURITE_COST: f64 = 0.1;

/// After a start, so many plans are made whole.
const WHOLE_PLANS: u32 = 12;

/// A later plan fills up to so many sheets anew: the emptiest, by their utilisation plus up to this much noise.
const MOST_RUINED: u32 = 6;
const RUIN_NOISE: f64 = 0.5;

/// A plan of the same cost is accepted if its unevenness is less by up to this much.
const TOLERANCE: f64 = 0.01;

/// A part's price is its area to this power, over the utilisation of its sheets, which counts as at least this.
const SIZE_EXPONENT: f64 = 1.2;
const LEAST_UTILISATION: f64 = 0.5;
/// The weight of the latest plan in a price.
const CORRECTION: f64 = 0.3;

/// A roll is first tried at the length of the parts' area, and then at lengths that grow by this factor.
const ROLL_GROWTH: f64 = 1.1;

/// The best trial so far for the next sheet.
struct Trial {
    merit: f64,
    pattern: Pattern,
    left: Vec<u32>,
}

impl Trial {
    fn takes_all(&self) -> bool {
        self.left.iter().all(|copies| *copies == 0)
    }
}

struct CurrentPlan {
    score: Score,
    /// The sum of the squares of its sheets' utilisations.
    unevenness: f64,
    patterns: Vec<Pattern>,
}

pub struct Planner<'a> {
    boxes: &'a Boxes<'a>,
    /// Sheets of one part type, from which a trial may start.
    pub pallets: &'a [Pattern],
    random: Random,
    base_prices: Vec<f64>,
    prices: Vec<f64>,
    cost_factors: Vec<f64>,
    stock_order: Vec<u32>,
    plan: Vec<Pattern>,
    remaining: Remaining,
    leader: Option<Trial>,
    /// For the next sheet so far.
    trials: u32,
    /// Since the last restart.
    plans: u32,
    restarts: u32,
    /// The plan that is being improved, and how many of its sheets the one under way has kept.
    current: Option<CurrentPlan>,
    kept: usize,
    pub best: Option<(Score, Vec<Pattern>)>,
}

impl<'a> Planner<'a> {
    pub fn new(boxes: &'a Boxes<'a>, random: Random) -> Self {
        let instance = boxes.instance;
        let mut prices = vec![0.0; instance.part_types.len()];
        for item in &boxes.items {
            prices[item.part_type] = match instance.job.goal() {
                Goal::Value => instance.part_types[item.part_type].value,
                _ => libm::pow(item.area() / (instance.typical_size * instance.typical_size), SIZE_EXPONENT),
            };
        }
        Self {
            boxes,
            pallets: &[],
            random,
            base_prices: prices.clone(),
            prices,
            cost_factors: vec![1.0; instance.stock_types.len()],
            stock_order: instance.stock_order(),
            plan: Vec::new(),
            remaining: Remaining::after([], instance),
            leader: None,
            trials: 0,
            plans: 0,
            restarts: 0,
            current: None,
            kept: 0,
            best: None,
        }
    }

    /// Makes one trial on each stock type that competes, and returns its steps.
    pub fn step(&mut self) -> u64 {
        if !self.remaining.has_copies() {
            self.finish_plan();
        }
        // The first plan is wanted at once.
        let (trials, mut steps) = (if self.best.is_some() { TRIALS } else { 1 }, 0);
        if self.leader.as_ref().is_some_and(Trial::takes_all) && self.trials >= trials {
            steps += self.shorten();
        } else {
            let mut tried = 0;
            for stock_type in self.stock_order.clone() {
                if tried < STOCK_TYPES_TRIED && self.remaining.stock_types[stock_type as usize] > 0 {
                    tried += usize::from(self.try_stock(stock_type, &mut steps));
                }
            }
        }
        self.trials += 1;
        let factor = if self.leader.as_ref().is_some_and(Trial::takes_all) { 1 + SHORTENING_TRIALS } else { 1 };
        if self.trials >= factor * trials {
            self.trials = 0;
            match self.leader.take() {
                Some(trial) => self.cut(trial),
                None => self.finish_plan(),
            }
        }
        steps
    }

    /// Says whether the stock took anything.
    fn try_stock(&mut self, stock_type: u32, steps: &mut u64) -> bool {
        let mut room = self.boxes.room(stock_type);
        let is_roll = room.x.is_infinite();
        if is_roll && !self.plan.is_empty() {
            return false;
        } else if is_roll {
            room.x = self.area_left() / room.y;
        }
        let mut trial = self.fill(stock_type, room, steps);
        let longest = self.boxes.items.iter().map(|item| item.size.x).fold(0.0, f64::max);
        while is_roll && !trial.takes_all() && room.x < trial.pattern.length() + longest {
            room.x *= ROLL_GROWTH;
            trial = self.fill(stock_type, room, steps);
        }
        let is_useful = !trial.pattern.blocks.is_empty();
        if is_useful && self.leader.as_ref().is_none_or(|leader| is_less(leader.merit, trial.merit)) {
            self.leader = Some(trial);
        }
        is_useful
    }

    fn area_left(&self) -> f64 {
        let types = self.boxes.items.chunk_by(|one, other| one.part_type == other.part_type);
        types.map(|items| items[0].area() * f64::from(self.remaining.copies[items[0].part_type])).sum()
    }

    /// Tries the parts of the last sheet within a shorter length.
    fn shorten(&mut self) -> u64 {
        let Some(Trial { pattern, .. }) = &self.leader else { return 0 };
        let (stock_type, length, width) = (pattern.stock_type, pattern.length(), self.boxes.room(pattern.stock_type).y);
        let spare = length - pattern.area() / width;
        let shorter = length - 4.0 * self.boxes.slack - spare * self.random.random::<f64>().powi(3);
        let mut steps = 0;
        let trial = self.fill(stock_type, Point::new(shorter, width), &mut steps);
        if trial.takes_all() {
            self.leader = Some(trial);
        }
        steps
    }

    fn fill(&mut self, stock_type: u32, room: Point, steps: &mut u64) -> Trial {
        let (instance, copies) = (self.boxes.instance, &self.remaining.copies);
        let is_for_value = instance.job.goal() == Goal::Value;
        let allowance = if is_for_value { Arrangement::MOST_PIECES as u32 } else { u32::MAX };
        let mut filling = BlockFilling::new(self.boxes, room, copies.clone(), allowance);
        // The first trial is plain, so that it wins a tie, and the next starts from a pallet.
        let pallets = self
            .pallets
            .iter()
            .filter(|pallet| pallet.stock_type == stock_type && pallet.length() <= room.x + self.boxes.slack);
        let pallets = pallets.filter(|pallet| self.trials == 1 && copies[pallet.blocks[0].item.part_type] > 0);
        if let Some(pallet) = pallets.collect::<Vec<_>>().choose(&mut self.random) {
            for block in &pallet.blocks {
                let columns =
                    block.columns.min(filling.copies[block.item.part_type].min(filling.allowance) / block.rows);
                if columns > 0 {
                    filling.place(Block { columns, ..*block });
                }
            }
        }
        let rule = if self.trials == 0 { GreedyRule::PLAIN } else { GreedyRule::random(&mut self.random) };
        filling.fill(&self.prices, rule, &mut self.random);
        *steps += filling.steps;
        let pattern = Pattern { stock_type, repeat: 1, blocks: filling.blocks };
        let cost = instance.stock_type(stock_type).cost * self.cost_factors[stock_type as usize];
        let profit = pattern.profit(|part_type| self.prices[part_type]);
        // Free stock comes before all other, and still the fuller of two trials wins.
        const NEARLY_FREE: f64 = 1e-100;
        Trial {
            merit: if is_for_value { profit } else { profit / cost.max(NEARLY_FREE) },
            pattern,
            left: filling.copies,
        }
    }

    /// Adds a trial to the plan, as often as the order allows.
    fn cut(&mut self, Trial { mut pattern, left, .. }: Trial) {
        let Remaining { copies, stock_types } = &self.remaining;
        let repeats = copies.iter().zip(&left).filter_map(|(copies, left)| copies.checked_div(copies - left));
        pattern.repeat = repeats.fold(stock_types[pattern.stock_type as usize], u32::min);
        pattern.take_from(&mut self.remaining);
        self.plan.push(pattern);
    }

    /// Ends the plan under way with the sheets that it has.
    pub fn finish_plan(&mut self) {
        let (instance, plan) = (self.boxes.instance, std::mem::take(&mut self.plan));
        let score = score(&plan, &self.remaining, self.boxes);
        if instance.job.goal() != Goal::Value {
            self.correct_prices(&plan[self.kept..]);
        }
        if self.best.as_ref().is_none_or(|(best, _)| score.beats(best)) {
            self.best = Some((score, plan.clone()));
        }
        // Uneven sheets are the better, since the emptiest is then nearer to being saved.
        let unevenness = plan.iter().map(|pattern| self.utilisation(pattern).powi(2) * f64::from(pattern.repeat)).sum();
        let tolerance = TOLERANCE * self.random.random::<f64>();
        let is_accepted = |current: &CurrentPlan| match score.figures_tie(&current.score) {
            true => unevenness + tolerance >= current.unevenness,
            false => score.beats(&current.score),
        };
        if self.current.as_ref().is_none_or(is_accepted) {
            self.current = Some(CurrentPlan { score, unevenness, patterns: plan });
        }
        self.begin_plan();
    }

    /// The first plans are made whole. Later ones keep all but a few sheets of the current plan.
    fn begin_plan(&mut self) {
        (self.remaining, self.plans) = (Remaining::after([], self.boxes.instance), self.plans + 1);
        if self.stock_order.len() > 1 && self.plans > PLANS_PER_START << (self.restarts / 4).min(16) {
            self.restart();
        }
        if let Some(current) = self.current.as_ref().filter(|_| self.plans >= WHOLE_PLANS) {
            let mut ranked: Vec<(f64, &Pattern)> =
                current.patterns.iter().map(|pattern| (self.utilisation(pattern), pattern)).collect();
            ranked.iter_mut().for_each(|(rank, _)| *rank += RUIN_NOISE * self.random.random::<f64>());
            ranked.compact_sort_by(|one, other| other.0.total_cmp(&one.0));
            ranked.truncate(ranked.len().saturating_sub(self.random.random_range(2..=MOST_RUINED) as usize));
            self.plan = ranked.into_iter().map(|(_, pattern)| pattern.clone()).collect();
            self.plan.iter().for_each(|pattern| pattern.take_from(&mut self.remaining));
        }
        self.kept = self.plan.len();
    }

    fn restart(&mut self) {
        (self.current, self.plans, self.restarts) = (None, 0, self.restarts + 1);
        self.cost_factors.fill_with(|| 1.0 + COST_NOISE * self.random.random::<f64>());
        if self.restarts % 2 == 1 {
            self.cost_factors[self.stock_order[self.restarts as usize / 2 % self.stock_order.len()] as usize] =
                FAVOURITE_COST;
        }
    }

    fn utilisation(&self, pattern: &Pattern) -> f64 {
        let room = self.boxes.room(pattern.stock_type);
        pattern.area() / (room.y * if room.x.is_finite() { room.x } else { pattern.length() })
    }

    /// Of the parts on these sheets, and of those that are left over.
    fn correct_prices(&mut self, patterns: &[Pattern]) {
        let mut copies: Vec<f64> = self.remaining.copies.iter().copied().map(f64::from).collect();
        let mut sums: Vec<f64> = copies.iter().map(|copies| copies / LEAST_UTILISATION).collect();
        for pattern in patterns {
            let utilisation = self.utilisation(pattern).max(LEAST_UTILISATION);
            for block in &pattern.blocks {
                let count = f64::from(block.count()) * f64::from(pattern.repeat);
                copies[block.item.part_type] += count;
                sums[block.item.part_type] += count / utilisation;
            }
        }
        for (part_type, copies) in copies.into_iter().enumerate().filter(|(_, copies)| *copies > 0.0) {
            let corrected = self.base_prices[part_type] * sums[part_type] / copies;
            self.prices[part_type] += CORRECTION * (corrected - self.prices[part_type]);
        }
    }
}
