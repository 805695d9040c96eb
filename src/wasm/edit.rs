//! Editing by hand, as an object that a worker keeps.

use self_cell::self_cell;
use wasm_bindgen::prelude::*;

use super::{from_js, refusal, to_js};
use crate::Job;
use crate::editor::Editor;

self_cell!(
    struct JobWithEditor {
        owner: Job,
        #[not_covariant]
        dependent: Editor,
    }
);

#[wasm_bindgen]
pub struct EditSession(JobWithEditor);

#[wasm_bindgen]
impl EditSession {
    #[wasm_bindgen(constructor)]
    pub fn new(job: JsValue) -> Result<EditSession, JsValue> {
        let job = Job { pinned: Vec::new(), ..from_js(job)? };
        JobWithEditor::try_new(job, |job| Editor::new(job)).map(Self).map_err(refusal)
    }

    pub fn grab(&mut self, solution: JsValue, held: JsValue, pinned: JsValue) -> Result<(), JsValue> {
        let (solution, held, pinned) = (from_js(solution)?, from_js(held)?, from_js(pinned)?);
        self.0.with_dependent_mut(|_, editor| editor.grab(solution, held, pinned)).map_err(refusal)
    }

    pub fn drag(&mut self, layout: usize, placement: JsValue) -> Result<JsValue, JsValue> {
        let placement = from_js(placement)?;
        to_js(&self.0.with_dependent_mut(|_, editor| editor.drag(layout, &placement)).map_err(refusal)?)
    }

    pub fn release(&mut self) -> Result<JsValue, JsValue> {
        to_js(&self.0.with_dependent_mut(|_, editor| editor.release()).map_err(refusal)?)
    }
}
