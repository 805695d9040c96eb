//! Lanes of separators, each steered by a policy that chooses what to attempt next.

use rand::SeedableRng;

use super::Random;
use super::fields::{Fields, Views};
use super::separator::{Effort, Outcome, Separator};
use super::story::Story;
use crate::solvers::catalogue::{Catalogue, Level};
use crate::solvers::plan::{Arrangement, Sheet};
use crate::solvers::run::Run;

/// Sets a separator its tasks.
pub trait Policy: Send {
    /// The next arrangement to free of overlap, if there is anything left to try.
    fn attempt(&mut self, random: &mut Random) -> Option<(Arrangement, Effort)>;

    fn learn(&mut self, outcome: Outcome);
}

pub struct Lane<'a, Steering> {
    pub policy: Steering,
    separator: Separator<'a>,
    random: Random,
    is_busy: bool,
    /// The policy had nothing left to try.
    pub is_idle: bool,
}

impl<Steering> Lane<'_, Steering> {
    /// Drops the attempt under way.
    pub fn interrupt(&mut self) {
        self.is_busy = false;
    }
}

/// What every stage of the method works with.
pub struct Search<'a, 'job> {
    pub run: &'a mut Run<'job>,
    pub catalogue: &'a Catalogue<'a>,
    pub fields: &'a [Fields<'a>; 2],
    pub random: Random,
    pub story: Story,
}

impl<'a> Search<'a, '_> {
    /// The calling thread's way to the fields, which it must drop before the next round.
    pub fn views(&self, level: Level) -> Views<'a> {
        self.fields[level as usize].views(0)
    }

    /// Says whether the plan beats all before it.
    pub fn offer<'plan>(&mut self, plan: impl IntoIterator<Item = &'plan Sheet>) -> bool {
        self.run.offer(self.catalogue.layouts(plan))
    }

    pub fn lanes<Steering>(&mut self, mut policy: impl FnMut(usize) -> Steering) -> Vec<Lane<'a, Steering>> {
        let lane = |number| Lane {
            policy: policy(number),
            separator: Separator::new(self.catalogue),
            random: Random::from_rng(&mut self.random),
            is_busy: false,
            is_idle: false,
        };
        (0..self.run.lane_count()).map(lane).collect()
    }

    pub fn round(&mut self, lanes: &mut [Lane<impl Policy>], level: Level, until: f64) {
        let fields = &self.fields[level as usize];
        if let Some(first) = lanes.first_mut() {
            first.separator.journal = self.run.wants_steps().then(Vec::new);
        }
        self.run.round(lanes, until, |lane, meter| {
            let mut views = fields.views(meter.thread);
            while !meter.must_pause() {
                if !lane.is_busy {
                    let attempt = lane.policy.attempt(&mut lane.random);
                    lane.is_idle = attempt.is_none();
                    let Some((arrangement, effort)) = attempt else { return meter.rest() };
                    lane.separator.begin(arrangement, effort, &mut lane.random);
                    lane.is_busy = true;
                }
                if let Some(outcome) = lane.separator.advance(&mut views, meter, &mut lane.random) {
                    lane.policy.learn(outcome);
                    lane.is_busy = false;
                }
            }
        });
        for entry in lanes.first_mut().and_then(|first| first.separator.journal.take()).unwrap_or_default() {
            self.story.tell(entry, self.catalogue, self.run);
        }
    }
}
