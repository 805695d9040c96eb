//! One run of a method: its budget, and the rounds in which its lanes search.
//!
//! A lane is a search with a generator of its own that can pause after any step. Lanes meet only between rounds.
//! Under a work budget their number and the length of a round depend on the budget alone, and threads only decide
//! who runs which lane, so the result is the same everywhere. Under a time budget there is one lane per thread.

use std::rc::Rc;

use super::catalogue::Catalogue;
use super::crew::Crew;
use super::incumbent::Incumbent;
use super::{Budget, Clock, Observer, Options, Progress, Step};
use crate::model::{Error, Job, Layout, Solution, Spikes};

/// The longest stretch, in seconds, without a look at the stop request.
const LONGEST_SLICE: f64 = 0.01;
const SHORTEST_SLICE: f64 = 0.002;

/// Steps between looks at the clock, which costs about a tenth of a step in a browser.
const STEPS_PER_LOOK: u64 = 16;

/// Work that cannot pause is counted in rough microseconds. After a stop it may go on for long enough to give any
/// ordinary job a whole layout; since that is a count and no time, it does so on every machine.
const EFFORT_PER_LOOK: u64 = 5_000;
const EFFORT_AFTER_STOP: u64 = 40_000;

/// A budget this large or larger gets twice the lanes, and so on at each further factor of 4.
const WORK_FOR_FOUR_LANES: u64 = 8_000_000;
const MOST_WORK_LANES: usize = 64;

/// Work that a slow machine gets done in a second.
const SLOW_WORK_PER_SECOND: f64 = 150_000.0;

/// Counts a lane's work and tells it when to pause.
pub struct Meter {
    clock: Clock,
    deadline: f64,
    quota: u64,
    spent: u64,
    next_look: u64,
    /// Which of the run's threads holds the lane just now.
    pub thread: usize,
}

impl Meter {
    pub fn spend(&mut self, work: u64) {
        self.spent += work;
    }

    /// Tells it that the last step took far longer than its work suggests.
    pub fn took_long(&mut self) {
        self.next_look = 0;
    }

    /// Ends the lane's part in this round.
    pub fn rest(&mut self) {
        self.quota = 0;
    }

    pub fn must_pause(&mut self) -> bool {
        if self.spent >= self.next_look {
            if self.clock.seconds() >= self.deadline {
                return true;
            }
            self.next_look = self.spent + STEPS_PER_LOOK;
        }
        self.spent >= self.quota
    }
}

pub struct Run<'a> {
    pub job: &'a Job,
    pub options: &'a Options,
    pub crew: Rc<Crew>,
    pub incumbent: Incumbent<'a>,
    observer: &'a mut dyn Observer,
    clock: Clock,
    work: u64,
    stopped: bool,
    /// Since the last look at the stop request, or since the stop.
    effort: u64,
}

impl<'a> Run<'a> {
    pub fn new(job: &'a Job, options: &'a Options, observer: &'a mut dyn Observer) -> Result<Self, Error> {
        let clock = options.clock.unwrap_or_else(Clock::start);
        if let Budget::Time(seconds) = options.budget
            && !(seconds >= 0.0 && seconds.is_finite())
        {
            return Err(
                Error::new(format!("{seconds} is not a time."), "Give a number of seconds, 0 or more.").at("time")
            );
        }
        let crew = Rc::new(Crew::new(options.threads)?);
        let incumbent = Incumbent::new(job, options, clock)?;
        let mut run = Self { job, options, crew, incumbent, observer, clock, work: 0, stopped: false, effort: 0 };
        if let Some(start) = &options.start {
            run.offer(start.layouts.clone());
        }
        Ok(run)
    }

    /// Prepares the job's shapes, and notes why any part fits no stock. The error is that of a stop, which
    /// [`Self::finish`] turns into a solution.
    pub fn catalogue(&mut self) -> Result<Catalogue<'a>, Error> {
        let catalogue = Catalogue::while_wanted(self.job, &self.crew.clone(), &mut |effort| self.goes_on(effort));
        let catalogue = catalogue.ok_or_else(|| Error::new("the run was stopped.", "Let it run for longer."))?;
        for (part, reason) in catalogue.misfits.iter().enumerate() {
            reason.iter().for_each(|reason| self.incumbent.explain(part, reason.clone()));
        }
        Ok(catalogue)
    }

    /// Counts the rough microseconds of work that is needed whatever the budget, such as a first layout, and says
    /// whether it may go on. Only a stop ends it.
    pub fn goes_on(&mut self, effort: u64) -> bool {
        self.effort += effort;
        if self.effort >= EFFORT_PER_LOOK && !self.stopped {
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

    /// The share of the budget that is spent. The time for the last check is held back.
    pub fn share(&self) -> f64 {
        let (spent, budget) = match self.options.budget {
            Budget::Time(seconds) => (self.clock.seconds(), self.search_seconds(seconds)),
            Budget::Work(work) => (self.work as f64, work as f64),
        };
        if spent >= budget { 1.0 } else { spent / budget }
    }

    fn search_seconds(&self, budget: f64) -> f64 {
        budget - 1.5 * self.incumbent.check_seconds()
    }

    /// Whether a stage that may go on to the share `until` has to end.
    pub fn is_past(&self, until: f64) -> bool {
        self.stopped || self.share() >= until.min(1.0)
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

    pub fn lane_count(&self) -> usize {
        match self.options.budget {
            Budget::Time(_) => self.crew.threads(),
            Budget::Work(work) => match (work / WORK_FOR_FOUR_LANES).checked_ilog(4) {
                None => 2,
                Some(doublings) => (4usize << doublings.min(8)).min(MOST_WORK_LANES),
            },
        }
    }

    /// Lets every lane search for one round, which ends by the share `until`. `step` runs a lane until its meter
    /// says to pause; what the lane does must not depend on where it was paused.
    pub fn round<Lane: Send>(&mut self, lanes: &mut [Lane], until: f64, step: impl Fn(&mut Lane, &mut Meter) + Sync) {
        let (quota, end) = match self.options.budget {
            Budget::Time(seconds) => (u64::MAX, self.search_seconds(seconds) * until),
            Budget::Work(work) => {
                let left = ((work as f64 * until).ceil() as u64).saturating_sub(self.work);
                ((self.work / 40).clamp(400, 3000).min(left.div_ceil(lanes.len().max(1) as u64)).max(1), f64::INFINITY)
            }
        };
        let fresh = |_| Meter { clock: self.clock, deadline: 0.0, quota, spent: 0, next_look: 0, thread: 0 };
        let mut meters: Vec<Meter> = (0..lanes.len()).map(fresh).collect();
        loop {
            let now = self.clock.seconds();
            let slice =
                if quota == u64::MAX { (now / 20.0).clamp(SHORTEST_SLICE, LONGEST_SLICE) } else { 2.0 * LONGEST_SLICE };
            let deadline = (now + slice).min(end);
            let hands =
                self.crew.deal(lanes.iter_mut().zip(&mut meters).filter(|(_, meter)| meter.spent < meter.quota));
            let report = || self.incumbent.report(self.observer, self.work, false);
            self.crew.run(hands, report, |thread, hand| {
                for (lane, meter) in hand {
                    (meter.thread, meter.deadline, meter.next_look) = (thread, deadline, 0);
                    step(lane, meter);
                }
            });
            self.poll();
            if quota == u64::MAX || self.stopped || meters.iter().all(|meter| meter.spent >= meter.quota) {
                break;
            }
        }
        self.work += meters.iter().map(|meter| meter.spent).sum::<u64>().max(1);
    }

    /// Tells the observer how far the run is, and hears whether to stop.
    pub fn poll(&mut self) {
        let (seconds, threads) = (self.clock.seconds(), self.crew.threads());
        let proof = self.incumbent.proof();
        self.observer.progress(Progress { share: self.share(), seconds, work: self.work, threads, proof });
        self.stopped |= self.observer.should_stop();
    }

    /// Lets `auto` nest `job`, this run's or one derived from it, for `share` of the budget but at most `most_work`.
    /// Nothing is offered: the method decides what to make of the result.
    pub fn consult_auto(&mut self, job: &Job, share: f64, most_work: u64) -> Result<Solution, Error> {
        let (work, deadline) = match self.options.budget {
            Budget::Work(work) => (((work as f64 * share) as u64).min(most_work), f64::INFINITY),
            Budget::Time(seconds) => (most_work, self.clock.seconds() + seconds * share),
        };
        let start = self.options.start.clone().filter(|_| std::ptr::eq(job, self.job));
        // A work budget is planned to its end, so it serves only where the time is sure to be enough for it.
        let seconds = (deadline - self.clock.seconds()).max(0.0);
        let budget =
            if seconds * SLOW_WORK_PER_SECOND < work as f64 { Budget::Time(seconds) } else { Budget::Work(work) };
        let options =
            Options { budget, seed: self.options.seed, threads: self.options.threads, start, ..Options::default() };
        let solution = super::solve(job, &options, &mut Errand { run: self, deadline, is_searching: false })?;
        self.work += solution.work;
        Ok(Spikes::of(job).lengthened(solution))
    }

    /// Whether anyone listens to steps. A method builds none otherwise.
    pub fn wants_steps(&self) -> bool {
        self.observer.wants_steps()
    }

    /// Lanes keep their steps until the round is over, since the observer belongs to the calling thread.
    pub fn tell(&mut self, step: &Step) {
        self.observer.step(step);
    }

    /// Keeps `layouts` if they beat the best so far, and says whether they do. The first are checked and reported
    /// at once, later ones as time allows.
    pub fn offer(&mut self, layouts: Vec<Layout>) -> bool {
        let is_better = self.incumbent.offer(layouts);
        if !self.incumbent.has_checked() {
            self.incumbent.report(self.observer, self.work, true);
        }
        is_better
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

/// Keeps a run's observer informed while another method works for it.
struct Errand<'a, 'run> {
    run: &'a mut Run<'run>,
    deadline: f64,
    /// Until then it has no whole layout, which the deadline must not cost it.
    is_searching: bool,
}

impl Observer for Errand<'_, '_> {
    fn wants_solutions(&self) -> bool {
        false
    }

    fn progress(&mut self, progress: Progress) {
        self.is_searching = progress.work > 0;
    }

    fn should_stop(&mut self) -> bool {
        self.run.poll();
        // The margin lets a time budget end by its own plan.
        self.run.stopped || (self.is_searching && self.run.clock.seconds() > self.deadline + LONGEST_SLICE)
    }
}
