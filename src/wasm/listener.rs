//! Passes a run's solutions, progress and steps to JavaScript, no faster than a page can draw it.

use wasm_bindgen::prelude::*;
use web_sys::{Performance, WorkerGlobalScope};

use super::to_js;
use crate::messages::StepMessage;
use crate::model::Objective;
use crate::{Job, Observer, Progress, Solution, Step};

/// The pause after a report of progress starts short and doubles up to the longest. Each report makes the page draw,
/// and drawing takes its time from the cores that search.
const SHORTEST_PAUSE_MS: f64 = 50.0;
const LONGEST_PAUSE_MS: f64 = 300.0;
/// A large layout takes longer to copy and to draw, so it is sent less often.
const PAUSE_PER_PLACEMENT_MS: f64 = 0.05;

#[wasm_bindgen]
extern "C" {
    pub type Listener;
    #[wasm_bindgen(method)]
    fn improved(this: &Listener, solution: JsValue, totals: JsValue);
    #[wasm_bindgen(method)]
    fn progress(this: &Listener, progress: JsValue);
    #[wasm_bindgen(method)]
    fn step(this: &Listener, step: JsValue);
    #[wasm_bindgen(method, js_name = shouldStop)]
    fn should_stop(this: &Listener) -> bool;
}

pub struct JsObserver<'job> {
    listener: Listener,
    /// Absent for a quote, whose listener wants no totals.
    objective: Option<Objective<'job>>,
    clock: Option<Performance>,
    /// The best solution, if it came too soon after the last to be sent.
    pending: Option<Solution>,
    solution_due: f64,
    progress_due: f64,
    pause: f64,
    steps_wanted: u64,
}

impl<'job> JsObserver<'job> {
    pub fn new(listener: Listener, steps_wanted: u64) -> Self {
        let clock = js_sys::global().unchecked_into::<WorkerGlobalScope>().performance();
        Self {
            listener,
            objective: None,
            clock,
            pending: None,
            solution_due: 0.0,
            progress_due: 0.0,
            pause: SHORTEST_PAUSE_MS,
            steps_wanted,
        }
    }

    pub fn with_totals(self, job: &'job Job) -> Self {
        Self { objective: Some(Objective::new(job)), ..self }
    }

    /// Without a clock everything is due at once.
    fn now(&self) -> f64 {
        self.clock.as_ref().map_or(f64::INFINITY, Performance::now)
    }

    fn send_pending(&mut self) {
        if self.pending.is_none() || self.now() < self.solution_due {
            return;
        }
        let Some(solution) = self.pending.take() else { return };
        let placements: usize = solution.layouts.iter().map(|layout| layout.placements.len()).sum();
        let totals = self.objective.as_ref().map(|objective| objective.totals(&solution));
        self.listener.improved(to_js(&solution).unwrap_throw(), to_js(&totals).unwrap_throw());
        self.solution_due = self.now() + PAUSE_PER_PLACEMENT_MS * placements as f64;
    }
}

impl Observer for JsObserver<'_> {
    fn improved(&mut self, solution: &Solution) {
        self.pending = Some(solution.clone());
        // All but the first wait for a report of progress, so that one frame shows both.
        if self.solution_due == 0.0 {
            self.send_pending();
        }
    }

    fn progress(&mut self, progress: Progress) {
        let now = self.now();
        if now >= self.progress_due {
            self.progress_due = now + self.pause;
            self.pause = LONGEST_PAUSE_MS.min(2.0 * self.pause);
            self.listener.progress(to_js(&progress).unwrap_throw());
            self.send_pending();
        }
    }

    fn wants_steps(&self) -> bool {
        self.steps_wanted > 0
    }

    fn step(&mut self, step: &Step) {
        if self.wants_steps() {
            self.steps_wanted -= 1;
            self.listener.step(to_js(&StepMessage::of(step)).unwrap_throw());
        }
    }

    fn should_stop(&mut self) -> bool {
        self.listener.should_stop()
    }
}
