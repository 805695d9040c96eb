//! The phases of the search, and their shares of the budget.

use rand::SeedableRng;

use super::construction::{Order, construct};
use super::plan::{Plan, supply_after};
use super::problem::{Lot, Problem};
use super::sheet::Sheet;
use super::worker::{Aim, Worker};
use crate::model::Goal;
use crate::search::{Random, Run};

/// So many of a draft's steps take about as long as one unit of work.
const STEPS_PER_WORK: u64 = 800;
/// With more boxes on one sheet, a turn takes too long to gain anything.
const MOST_BOXES: u32 = 30_000;

/// A batch has about so many boxes, on so many sheets, and is repeated at least so often.
const BATCH_BOXES: f64 = 100.0;
const BATCH_SHEETS: [f64; 2] = [2.5, 10.0];
const LEAST_REPEAT: f64 = 3.0;
const MOST_BATCHES: usize = 4;

/// Each is a share of what the phases before it have left. First for a job with priorities, where a pair is for cost
/// first and for `priority_first`.
const URGENT_PLACED_SHARE: f64 = 0.5;
const EARLINESS_SHARES: [f64; 2] = [0.5, 0.3];
const EARLY_COST_SHARES: [f64; 2] = [0.25, 0.5];
const ANY_ORDER_COST_SHARE: f64 = 0.3;
const URGENT_LENGTH_SHARE: f64 = 0.85;

/// Likewise without priorities. Two rounds of cost and length leave the rest to the offcuts.
const BATCHES_SHARE: f64 = 0.5;
const PLACED_SHARE: f64 = 0.7;
const PLACED_SHARE_FOR_VALUE: f64 = 0.9;
const ROUNDS_SHARE: f64 = 0.92;
const COST_SHARES: [f64; 2] = [0.55, 0.9];

/// Likewise for one batch, and for its cost.
const BATCH_SHARE: f64 = 0.55;
const BATCH_COST_SHARE: f64 = 0.4;

const FOR_COST: Aim = Aim::Cost { keeps_earliness: false };

pub struct Search<'a, 'run> {
    pub run: &'a mut Run<'run>,
    pub problem: &'a Problem<'a>,
    pub random: Random,
}

impl Search<'_, '_> {
    /// Searches up to the share `until`, from the first plans or from `start`, if that is better.
    pub fn nest(&mut self, start: Option<Plan>, until: f64) -> Plan {
        let (problem, is_first) = (self.problem, self.problem.job.priority_first);
        let mut best = self.first_plan(if problem.has_priorities() { Order::Priority } else { Order::Size });
        self.offer(&best);
        let by_value = (problem.goal == Goal::Value).then(|| self.first_plan(Order::Value));
        by_value.into_iter().chain(start).for_each(|plan| self.consider(&mut best, plan));
        if problem.has_priorities() {
            let (earliness_share, cost_share) =
                (EARLINESS_SHARES[usize::from(is_first)], EARLY_COST_SHARES[usize::from(is_first)]);
            self.phase(&mut best, Aim::Placed, URGENT_PLACED_SHARE, until);
            if is_first {
                self.phase(&mut best, Aim::Earliness, earliness_share, until);
            }
            if problem.goal == Goal::Sheets {
                self.phase(&mut best, Aim::Cost { keeps_earliness: true }, cost_share, until);
            }
            if !is_first {
                let by_size = self.first_plan(Order::Size);
                self.consider(&mut best, by_size);
                self.phase(&mut best, FOR_COST, ANY_ORDER_COST_SHARE, until);
                self.phase(&mut best, Aim::Earliness, earliness_share, until);
            }
            self.phase(&mut best, Aim::Length, URGENT_LENGTH_SHARE, until);
        } else {
            let batches = self.in_batches(&best, self.run.part_way(BATCHES_SHARE, until));
            batches.into_iter().for_each(|batches| self.consider(&mut best, batches));
            let placed_share = if problem.goal == Goal::Value { PLACED_SHARE_FOR_VALUE } else { PLACED_SHARE };
            self.phase(&mut best, Aim::Placed, placed_share, until);
            // The second round gets what the first leaves by meeting a bound.
            let end = self.run.part_way(if problem.goal == Goal::Length { 1.0 } else { ROUNDS_SHARE }, until);
            for part in COST_SHARES {
                self.phase(&mut best, FOR_COST, part, end);
                self.phase(&mut best, Aim::Length, 1.0, end);
            }
        }
        self.phase(&mut best, Aim::Offcuts, 1.0, until);
        best
    }

    fn first_plan(&mut self, order: Order) -> Plan {
        let problem = self.problem;
        construct(self.run, problem, &problem.supply, pinned_sheets(problem), &problem.demand(), order)
    }

    fn consider(&mut self, best: &mut Plan, plan: Plan) {
        if plan.beats(best) {
            self.offer(&plan);
            *best = plan;
        }
    }

    /// It wins a tie, since larger offcuts are no part of the objective.
    fn offer(&mut self, plan: &Plan) {
        let layouts = plan.layouts(self.problem);
        if self.run.incumbent.has_reported() {
            self.run.offer_tidier(layouts);
        } else {
            self.run.offer(layouts);
        }
    }

    /// Improves a plan of the whole job, for `part` of what is left before `until`.
    fn phase(&mut self, best: &mut Plan, aim: Aim, part: f64, until: f64) {
        let problem = self.problem;
        self.improve(best, &problem.supply, aim, self.run.part_way(part, until), true);
    }

    fn improve(&mut self, best: &mut Plan, supply: &[u32], aim: Aim, until: f64, is_whole_job: bool) {
        let problem = self.problem;
        let is_pointless = matches!(aim, Aim::Cost { .. }) && problem.goal != Goal::Sheets;
        if is_pointless || self.run.is_past(until) || best.sheets.iter().any(|sheet| sheet.count > MOST_BOXES) {
            return;
        }
        let worker = |_| Worker::new(problem, supply, aim, best.clone(), Random::from_rng(&mut self.random));
        let mut workers: Vec<Worker> = (0..self.run.worker_count()).map(worker).collect();
        while !self.run.is_past(until) && !workers.iter().all(|worker| worker.is_done) {
            if is_whole_job && self.run.is_solved() {
                return;
            }
            self.run.round(&mut workers, until, |worker, counter| {
                while !worker.is_done && !counter.must_pause() {
                    worker.turn();
                    counter.spend(1 + std::mem::take(&mut worker.draft.steps) / STEPS_PER_WORK);
                }
                if worker.is_done {
                    counter.end_round();
                }
            });
            let leader =
                workers.iter().map(|worker| &worker.best).reduce(|one, next| if next.beats(one) { next } else { one });
            if let Some(leader) = leader.filter(|leader| leader.beats(best)) {
                *best = leader.clone();
                workers.iter_mut().for_each(|worker| worker.adopt(best));
                if is_whole_job {
                    self.offer(best);
                }
            }
        }
    }

    /// For many copies of few parts: a fraction of the order is nested well, and its full sheets are repeated. The same
    /// is done with the rest, until that is a small order. Absent if the order has no such fraction.
    fn in_batches(&mut self, first: &Plan, until: f64) -> Option<Plan> {
        let problem = self.problem;
        let (mut lots, mut sheets) = (problem.demand(), pinned_sheets(problem));
        let boxes: f64 = first.sheets.iter().map(|sheet| f64::from(sheet.count) * f64::from(sheet.repeat)).sum();
        let mut sheets_left = first.sheet_count() as f64;
        let batch_sheets = (BATCH_BOXES * sheets_left / boxes.max(1.0)).clamp(BATCH_SHEETS[0], BATCH_SHEETS[1]);
        for _ in 0..MOST_BATCHES {
            let repeat = (sheets_left / batch_sheets).floor();
            if repeat < LEAST_REPEAT || self.run.is_past(until) {
                break;
            }
            let repeat = repeat as u32;
            let supply: Vec<u32> =
                supply_after(problem, &problem.supply, sheets.iter()).iter().map(|left| left / repeat).collect();
            let fraction: Vec<Lot> = lots.iter().map(|lot| Lot { count: lot.count / repeat, ..*lot }).collect();
            let mut batch = construct(self.run, problem, &supply, Vec::new(), &fraction, Order::Size);
            if batch.sheet_count() < 2 {
                break;
            }
            let end = self.run.part_way(BATCH_SHARE, until);
            for (aim, part) in [(Aim::Placed, 1.0), (FOR_COST, BATCH_COST_SHARE), (Aim::Length, 1.0)] {
                self.improve(&mut batch, &supply, aim, self.run.part_way(part, end), false);
            }
            let emptiest = batch.sheets.iter_mut().min_by(|one, other| one.area.total_cmp(&other.area));
            emptiest.into_iter().filter(|_| batch.left_out.is_empty()).for_each(|sheet| sheet.repeat -= 1);
            for sheet in batch.sheets.into_iter().filter(|sheet| sheet.repeat > 0) {
                let mut sheet = Sheet { repeat: sheet.repeat * repeat, ..sheet };
                sheet.limit_length(problem, f64::INFINITY);
                for part in sheet.parts(problem) {
                    let lot = lots.partition_point(|lot| lot.part < part);
                    lots[lot].count -= sheet.repeat;
                }
                sheets_left -= f64::from(sheet.repeat);
                sheets.push(sheet);
            }
        }
        sheets.iter().any(|sheet| sheet.repeat > 1).then(|| {
            let mut plan = construct(self.run, problem, &problem.supply, sheets, &lots, Order::Size);
            self.improve(&mut plan, &problem.supply, FOR_COST, until, false);
            plan
        })
    }
}

pub fn pinned_sheets(problem: &Problem) -> Vec<Sheet> {
    problem.pinned.iter().map(|pinned| Sheet::new(problem, pinned.container, f64::INFINITY)).collect()
}
