//! Workers of separators, each steered by a policy that chooses what to attempt next.

use rand::SeedableRng;

use super::trace::Trace;
use crate::instance::{Arrangement, Instance, LevelOfDetail, Sheet};
use crate::overlap::cache::{Fields, Views};
use crate::overlap::separator::{Effort, Outcome, Separator};
use crate::search::{Random, Run};

/// Sets a separator its tasks.
pub trait Policy: Send {
    /// The next arrangement to free of overlap, if there is anything left to try.
    fn attempt(&mut self, random: &mut Random) -> Option<(Arrangement, Effort)>;

    fn learn(&mut self, outcome: Outcome);
}

pub struct Worker<'a, Steering> {
    pub policy: Steering,
    separator: Separator<'a>,
    random: Random,
    is_busy: bool,
    /// The policy had nothing left to try.
    pub is_idle: bool,
}

impl<Steering> Worker<'_, Steering> {
    /// Drops the attempt under way.
    pub fn interrupt(&mut self) {
        self.is_busy = false;
    }
}

/// What every stage of the method works with.
pub struct Search<'a, 'job> {
    pub run: &'a mut Run<'job>,
    pub instance: &'a Instance<'a>,
    pub fields: &'a [Fields<'a>; 2],
    pub random: Random,
    pub trace: Trace,
}

impl<'a> Search<'a, '_> {
    /// The calling thread's way to the fields, which it must drop before the next round.
    pub fn views(&self, level: LevelOfDetail) -> Views<'a> {
        self.fields[level as usize].views(0)
    }

    /// Says whether the plan beats all before it.
    pub fn offer<'plan>(&mut self, plan: impl IntoIterator<Item = &'plan Sheet>) -> bool {
        self.run.offer(self.instance.layouts(plan))
    }

    pub fn workers<Steering>(&mut self, mut policy: impl FnMut(usize) -> Steering) -> Vec<Worker<'a, Steering>> {
        let worker = |number| Worker {
            policy: policy(number),
            separator: Separator::new(self.instance),
            random: Random::from_rng(&mut self.random),
            is_busy: false,
            is_idle: false,
        };
        (0..self.run.worker_count()).map(worker).collect()
    }

    pub fn round(&mut self, workers: &mut [Worker<impl Policy>], level: LevelOfDetail, until: f64) {
        let fields = &self.fields[level as usize];
        if let Some(first) = workers.first_mut() {
            first.separator.journal = self.run.wants_steps().then(Vec::new);
        }
        self.run.round(workers, until, |worker, counter| {
            let mut views = fields.views(counter.thread);
            while !counter.must_pause() {
                if !worker.is_busy {
                    let attempt = worker.policy.attempt(&mut worker.random);
                    worker.is_idle = attempt.is_none();
                    let Some((arrangement, effort)) = attempt else { return counter.end_round() };
                    worker.separator.begin(arrangement, effort, &mut worker.random);
                    worker.is_busy = true;
                }
                if let Some(outcome) = worker.separator.advance(&mut views, counter, &mut worker.random) {
                    worker.policy.learn(outcome);
                    worker.is_busy = false;
                }
            }
        });
        for entry in workers.first_mut().and_then(|first| first.separator.journal.take()).unwrap_or_default() {
            self.trace.tell(entry, self.instance, self.run);
        }
    }
}
