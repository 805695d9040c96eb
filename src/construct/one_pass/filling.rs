//! Fills sheet after sheet: a pass on each stock type, of which the best pattern is cut as often as it can be.

use super::fitting::FittingFunction;
use super::no_fit_table::NoFitTable;
use super::pass::Pass;
use super::sequence::{PassSchedule, PassSequence, run_passes};
use super::state::PassState;
use super::trace;
use crate::instance::{Instance, Remaining, Sheet};
use crate::model::Goal;
use crate::search::Run;

/// The patterns that the best fitting function makes by the share `until`, as a start for another method. The stock
/// types must be clean rectangles.
pub fn first_patterns(run: &mut Run, instance: &Instance, until: f64) -> Vec<Sheet> {
    let mut sequence = PassSequence::new(SheetFilling::new(FittingFunction::BEST_FIRST[0], instance));
    run_passes(std::slice::from_mut(&mut sequence), &NoFitTable::new(instance, None), run, until);
    sequence.schedule.plan
}

pub struct SheetFilling {
    pub fit: FittingFunction,
    /// The patterns that are chosen.
    pub plan: Vec<Sheet>,
    /// Whether the plan takes all that it can, and has been offered.
    pub is_complete: bool,
    remaining: Remaining,
    /// The patterns made for the next sheet, each on another stock type.
    candidates: Vec<Sheet>,
}

impl SheetFilling {
    pub fn new(fit: FittingFunction, instance: &Instance) -> Self {
        let remaining = Remaining::after([], instance);
        Self { fit, plan: Vec::new(), is_complete: false, remaining, candidates: Vec::new() }
    }

    /// The next stock type on which to make a pattern for the next sheet.
    fn untried_stock_type(&self, goal: Goal) -> Option<u32> {
        // For value all stock is used anyway, so there is none to choose.
        let wants_more = self.remaining.has_copies() && (self.candidates.is_empty() || goal == Goal::Sheets);
        let (first, in_hand) =
            (self.candidates.last().map_or(0, |sheet| sheet.stock_type + 1), &self.remaining.stock_types);
        (first..in_hand.len() as u32).find(|&stock_type| wants_more && in_hand[stock_type as usize] > 0)
    }
}

impl PassSchedule for SheetFilling {
    fn next_pass(&mut self, finished: Option<PassState>, table: &NoFitTable, run: &mut Run) -> Option<Pass> {
        let instance = table.instance;
        match finished.map(|state| state.sheet) {
            // What takes nothing now will take nothing later.
            Some(sheet) if sheet.pieces.is_empty() => self.remaining.stock_types[sheet.stock_type as usize] = 0,
            sheet => self.candidates.extend(sheet),
        }
        while !self.is_complete {
            if let Some(stock_type) = self.untried_stock_type(run.job.goal()) {
                let (container, copies) = (instance.whole_container(stock_type), self.remaining.copies.clone());
                return Some(Pass::new(PassState::new(self.fit, container, copies, table), false, run));
            } else if let Some(mut sheet) =
                best_pattern(std::mem::take(&mut self.candidates), &self.remaining, instance)
            {
                sheet.repeat = self.remaining.repeats_of(&sheet, instance);
                if run.wants_steps() {
                    trace::emit_pattern(self.fit, &sheet, instance, run);
                }
                self.remaining.take(&sheet, instance);
                self.plan.push(sheet);
            } else {
                self.is_complete = true;
                run.offer(instance.layouts(&self.plan));
            }
        }
        None
    }
}

/// The pattern with the most part area for its cost, unless another ends the job for less than any two sheets cost.
fn best_pattern(patterns: Vec<Sheet>, remaining: &Remaining, instance: &Instance) -> Option<Sheet> {
    let cost = |sheet: &Sheet| instance.stock_type(sheet.stock_type).cost;
    let price = |sheet: &Sheet| cost(sheet) / sheet.filled_area(instance);
    let best = patterns.iter().min_by(|one, other| price(one).total_cmp(&price(other)))?;
    let with_another = cost(best) + patterns.iter().map(cost).fold(f64::INFINITY, f64::min);
    let ends_job = |sheet: &&Sheet| cost(sheet) <= with_another && instance.counts(&sheet.pieces) == remaining.copies;
    let last = patterns.iter().filter(ends_job).min_by(|one, other| cost(one).total_cmp(&cost(other)));
    Some(last.unwrap_or(best).clone())
}
