//! One run of a method: its budget, and the rounds in which its workers search.
//!
//! A worker is a search with its own random generator, which can pause after any step. Workers share their results
//! only between rounds.
//! Under a work budget their number and the length of a round depend on the budget alone, and threads only decide
//! who runs which worker, so the result is the same everywhere. Under a time budget there is one worker per thread.

use std::rc::Rc;

use super::HAS_STEPS;
use super::incumbent::Incumbent;
use super::{Budget, Clock, Observer, Options, Progress, Step};
use crate::instance::Instance;
use crate::model::{Error, Goal, Job, Layout, Solution};
use crate::parallel::{Cancelled, ThreadPool};

/// Named, because rand's `SmallRng` differs between wasm32 and 64-bit targets.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// The longest stretch, in seconds, without polling for a stop.
pub const LONGEST_SLICE: f64 = 0.01;
const SHORTEST_SLICE: f64 = 0.002;
/// Between the two, a slice is the time so far divided by this.
const SLICES_PER_ELAPSED: f64 = 20.0;

/// Under a work budget, a worker's round is the work so far divided by this, within these limits.
const ROUNDS_PER_WORK_DONE: u64 = 40;
const LEAST_QUOTA: u64 = 400;
const MOST_QUOTA: u64 = 3000;

/// A time budget holds back so many times what the latest check took.
const CHECKS_HELD_BACK: f64 = 1.5;

/// Steps between two readings of the clock, each of which costs about a tenth of a step in a browser.
const STEPS_PER_CLOCK_READING: u64 = 16;

/// Work that cannot pause is counted in rough microseconds. After a stop it may go on for long enough to give any
/// ordinary job a whole layout; since that is a count and no time, it does so on every machine.
const EFFORT_PER_POLL: u64 = 5_000;
const EFFORT_AFTER_STOP: u64 = 40_000;

/// A budget this large or larger gets twice the workers, and so on at each further factor of 4.
const WORK_FOR_FOUR_WORKERS: u64 = 8_000_000;
const MOST_WORK_WORKERS: usize = 64;

/// Counts a worker's work and tells it when to pause.
pub struct WorkCounter {
    clock: Clock,
    deadline: f64,
    quota: u64,
    spent: u64,
    next_clock_reading: u64,
    /// Which of the run's threads holds the worker just now.
    pub thread: usize,
}

impl WorkCounter {
    pub fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    /// For when the last step took far longer than its work suggests.
    pub fn check_clock_next(&mut self) {
        self.next_clock_reading = 0;
    }

    /// Ends the worker's part in this round.
    pub fn end_round(&mut self) {
        self.quota = 0;
    }

    pub fn must_pause(&mut self) -> bool {
        if self.spent >= self.next_clock_reading {
            if self.clock.seconds() >= self.deadline {
                return true;
            }
            self.next_clock_reading = self.spent + STEPS_PER_CLOCK_READING;
        }
        self.spent >= self.quota
    }
}

pub struct Run<'a> {
    pub job: &'a Job,
    pub options: &'a Options,
    pub pool: Rc<ThreadPool>,
    pub incumbent: Incumbent<'a>,
    /// Whether the method is to seek shared cuts. Otherwise it keeps the full gap, even in a job that allows them.
    pub joins_parts: bool,
    observer: &'a mut dyn Observer,
    clock: Clock,
    work: u64,
    stopped: bool,
    /// Since the last poll, or since the stop.
    effort: u64,
}

impl<'a> Run<'a> {
    pub fn new(job: &'a Job, options: &'a Options, observer: &'a mut dyn Observer) -> Result<Self, Error> {
        let clock = options.clock.unwrap_or_else(Clock::start);
        options.require_valid_budget()?;
        let pool = Rc::new(ThreadPool::new(options.threads)?);
        let incumbent = Incumbent::new(job, options, clock)?;
        let mut run = Self {
            job,
            options,
            pool,
            incumbent,
            joins_parts: false,
            observer,
            clock,
            work: 0,
            stopped: false,
            effort: 0,
        };
        if let Some(start) = &options.start {
            run.offer(start.layouts.clone());
        }
        Ok(run)
    }

    /// Prepares the job, and notes why any part fits no stock. The error is that of a stop, which [`Self::finish`]
    /// turns into a solution.
    pub fn instance(&mut self) -> Result<Instance<'a>, Error> {
        self.instance_of(self.job)
    }

    /// The same for the run's job with other distances.
    pub fn instance_of<'job>(&mut self, job: &'job Job) -> Result<Instance<'job>, Error> {
        let pool = self.pool.clone();
        let mut checkpoint = |effort| if self.may_continue(effort) { Ok(()) } else { Err(Cancelled) };
        let instance = Instance::unless_cancelled(job, &pool, &mut checkpoint)
            .map_err(|Cancelled| Error::new("the run was stopped.", "Let it run for longer."))?;
        for (part, reason) in instance.unplaceable.iter().enumerate() {
            reason.iter().for_each(|reason| self.incumbent.explain(part, reason.clone()));
        }
        Ok(instance)
    }

    /// Counts the rough microseconds of work that is needed whatever the budget, such as a first layout, and says
    /// whether it may go on. Only a stop ends it.
    pub fn may_continue(&mut self, effort: u64) -> bool {
        self.effort += effort;
        if self.effort >= EFFORT_PER_POLL && !self.stopped {
            self.effort = 0;
            self.poll();
        }
        if self.is_cut_short() {
            self.incumbent.shortage = "the run was stopped before it had a place; let it run for longer";
        }
        !self.is_cut_short()
    }

    fn is_cut_short(&self) -> bool {
        self.stopped && self.effort > EFFORT_AFTER_STOP
    }

    pub fn seconds(&self) -> f64 {
        self.clock.seconds()
    }

    /// The share of the budget that is spent. The time for the last check is held back.
    pub fn share(&self) -> f64 {
        let (spent, budget) = match self.options.budget {
            Budget::Time(seconds) => (self.clock.seconds(), self.search_seconds(seconds)),
            Budget::Work(work) => (self.work as f64, work as f64),
        };
        if spent >= budget { 1.0 } else { spent / budget }
    }

    fn search_seconds(&self, budget: f64) -> f64 {
        budget - CHECKS_HELD_BACK * self.incumbent.check_seconds()
    }

    /// Whether a stage that may go on to the share `until` has to end. If that is infinite, only a stop ends it.
    pub fn is_past(&self, until: f64) -> bool {
        self.stopped || (until != f64::INFINITY && self.share() >= until.min(1.0))
    }

    /// Whether nothing can beat the best solution. The fewest sheets can still be bettered by a shorter last one.
    pub fn is_solved(&self) -> bool {
        self.job.goal() != Goal::Sheets && self.incumbent.is_optimal()
    }

    /// The share of the budget at which `part` of what is left before `until` will be spent.
    pub fn part_way(&self, part: f64, until: f64) -> f64 {
        let now = self.share();
        now + (until - now) * part
    }

    /// What `share` of the budget is in seconds, for a step that cannot pause. A work budget has no clock.
    pub fn seconds_for(&self, share: f64) -> Option<f64> {
        match self.options.budget {
            Budget::Time(seconds) => Some(seconds * share),
            Budget::Work(_) => None,
        }
    }

    /// Counts work done outside the rounds.
    pub fn spend(&mut self, work: u64) {
        self.work += work;
    }

    pub fn worker_count(&self) -> usize {
        match self.options.budget {
            Budget::Time(_) => self.pool.threads(),
            Budget::Work(work) => match (work / WORK_FOR_FOUR_WORKERS).checked_ilog(4) {
                None => 2,
                Some(doublings) => (4usize << doublings.min(8)).min(MOST_WORK_WORKERS),
            },
        }
    }

    /// Lets every worker search for one round, which ends by the share `until`. `step` runs a worker until its counter
    /// says to pause; what the worker does must not depend on where it was paused.
    pub fn round<Worker: Send>(
        &mut self,
        workers: &mut [Worker],
        until: f64,
        step: impl Fn(&mut Worker, &mut WorkCounter) + Sync,
    ) {
        let (quota, end) = match self.options.budget {
            Budget::Time(seconds) => {
                (u64::MAX, if until.is_finite() { self.search_seconds(seconds) * until } else { until })
            }
            Budget::Work(work) => {
                let left = ((work.max(1) as f64 * until).ceil() as u64).saturating_sub(self.work);
                let quota = (self.work / ROUNDS_PER_WORK_DONE).clamp(LEAST_QUOTA, MOST_QUOTA);
                (quota.min(left.div_ceil(workers.len().max(1) as u64)).max(1), f64::INFINITY)
            }
        };
        let fresh =
            |_| WorkCounter { clock: self.clock, deadline: 0.0, quota, spent: 0, next_clock_reading: 0, thread: 0 };
        let mut counters: Vec<WorkCounter> = (0..workers.len()).map(fresh).collect();
        loop {
            let now = self.clock.seconds();
            let slice = if quota == u64::MAX {
                (now / SLICES_PER_ELAPSED).clamp(SHORTEST_SLICE, LONGEST_SLICE)
            } else {
                2.0 * LONGEST_SLICE
            };
            let deadline = (now + slice).min(end);
            let shares = self
                .pool
                .distribute(workers.iter_mut().zip(&mut counters).filter(|(_, counter)| counter.spent < counter.quota));
            let report = || self.incumbent.report(self.observer, self.work, false);
            self.pool.run(shares, report, |thread, share| {
                for (worker, counter) in share {
                    (counter.thread, counter.deadline, counter.next_clock_reading) = (thread, deadline, 0);
                    step(worker, counter);
                }
            });
            self.poll();
            if quota == u64::MAX || self.stopped || counters.iter().all(|counter| counter.spent >= counter.quota) {
                break;
            }
        }
        self.work += counters.iter().map(|counter| counter.spent).sum::<u64>().max(1);
    }

    /// Tells the observer how far the run is, and says whether it has asked to stop.
    pub fn poll(&mut self) -> bool {
        let (seconds, threads) = (self.clock.seconds(), self.pool.threads());
        let proof = self.incumbent.proof_to_state();
        self.observer.progress(Progress { share: self.share(), seconds, work: self.work, threads, proof });
        self.stopped |= self.observer.should_stop();
        self.stopped
    }

    /// Polls, and says whether the run has been stopped or has spent its budget.
    pub fn is_over(&mut self) -> bool {
        self.poll();
        self.is_past(1.0)
    }

    /// Whether anyone listens to steps. A method builds none otherwise.
    pub fn wants_steps(&self) -> bool {
        HAS_STEPS && self.observer.wants_steps()
    }

    /// Workers keep their steps until the round is over, since the observer belongs to the calling thread.
    pub fn emit(&mut self, step: &Step) {
        self.observer.step(step);
    }

    /// Keeps `layouts` if they beat the best so far, and says whether they do. The first are checked and reported
    /// at once, later ones as time allows.
    pub fn offer(&mut self, layouts: Vec<Layout>) -> bool {
        let is_better = self.incumbent.offer(layouts);
        if !self.incumbent.has_reported() {
            self.incumbent.report(self.observer, self.work, true);
        }
        is_better
    }

    /// As [`Self::offer`], for a tidier form of the best layouts, which therefore wins a tie.
    pub fn offer_tidier(&mut self, layouts: Vec<Layout>) {
        self.incumbent.offer_winning_ties(layouts);
    }

    /// Makes `layouts` the best so far, for a method that ranks by more than the goal does. They must be valid.
    pub fn impose(&mut self, layouts: Vec<Layout>) {
        self.incumbent.forget();
        self.offer(layouts);
    }

    /// The best solution, given what the method returned.
    pub fn finish(mut self, outcome: Result<(), Error>) -> Result<Solution, Error> {
        if self.is_cut_short() {
            self.incumbent.offer_pins();
        } else {
            outcome?;
        }
        self.incumbent.finish(self.observer, self.work)
    }
}
