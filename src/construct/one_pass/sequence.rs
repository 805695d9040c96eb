//! Runs several sequences of passes side by side, on all workers.

use super::no_fit_table::NoFitTable;
use super::pass::Pass;
use super::state::PassState;
use super::trace;
use crate::instance::Sheet;
use crate::search::Run;

/// The rough microseconds that starting a pass takes.
const EFFORT_PER_ORIENTATION: u64 = 2;

/// Decides which passes to make, and what becomes of their sheets.
pub trait PassSchedule {
    /// Takes in the pass that has just `finished`, if any. Once it has given no next pass, it never gives one.
    fn next_pass(&mut self, finished: Option<PassState>, table: &NoFitTable, run: &mut Run) -> Option<Pass>;
}

/// A schedule, with its present pass.
pub struct PassSequence<Schedule> {
    pub schedule: Schedule,
    pass: Option<Pass>,
}

impl<Schedule: PassSchedule> PassSequence<Schedule> {
    pub fn new(schedule: Schedule) -> Self {
        Self { schedule, pass: None }
    }

    /// As far as the present pass has filled it.
    pub fn open_sheet(&self) -> Option<&Sheet> {
        self.pass.as_ref().map(|pass| &pass.state.sheet)
    }

    /// Does what lies between two rounds. Afterwards there is a pass with tasks, unless the schedule is done.
    fn advance(&mut self, table: &NoFitTable, run: &mut Run) {
        let finished = self.pass.take_if(|pass| pass.advance(table, run)).map(|pass| pass.state);
        if let Some(state) = finished.as_ref().filter(|_| run.wants_steps()) {
            trace::emit_end(state, table.instance, run);
        }
        if self.pass.is_none() {
            self.pass = self.schedule.next_pass(finished, table, run);
        }
    }
}

/// Goes on until every schedule is done, or until the share `until`.
pub fn run_passes(sequences: &mut [PassSequence<impl PassSchedule>], table: &NoFitTable, run: &mut Run, until: f64) {
    loop {
        for sequence in sequences.iter_mut() {
            sequence.advance(table, run);
            if !run.may_continue(EFFORT_PER_ORIENTATION * table.instance.orientations.len() as u64) {
                return;
            }
        }
        let mut tasks = Vec::new();
        sequences.iter_mut().flat_map(|sequence| &mut sequence.pass).for_each(|pass| pass.tasks(&mut tasks));
        if tasks.is_empty() || run.is_past(until) || run.is_solved() {
            return;
        }
        run.round(&mut tasks, until, |task, counter| task.run(table, counter));
    }
}
