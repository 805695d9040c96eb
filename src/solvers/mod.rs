//! The nesting methods, behind one entry.

mod admission;
mod auto;
mod bounds;
mod catalogue;
mod circles;
mod clock;
mod columns;
mod containment;
mod crew;
mod demands;
mod dotted_board;
mod exact;
mod hole_first;
mod incumbent;
mod one_pass;
mod options;
mod plan;
mod raster;
mod run;
mod slice_mip;
mod step;
mod tabu;
mod tighten;

pub use auto::edit;
pub use clock::Clock;
pub use demands::{Method, Setting, SettingValues};
pub use options::{Budget, Observer, Options, Progress, Proof, Silent};
pub use slice_mip::broken_glass;
pub use step::{Candidate, Circle, Dots, Link, Region, Step, TreeNode};

use crate::mip::Model;
use crate::model::{Error, Job, Solution};
use run::Run;

/// Named, because rand's `SmallRng` differs between wasm32 and 64-bit targets.
type Random = rand::rngs::Xoshiro256PlusPlus;

const AUTO: Method = Method {
    name: "auto",
    summary: "Searches for as long as the budget lasts, takes every job and gives the densest nests.",
    settings: &[],
    nest: auto::nest,
};

/// Every method with its settings, the default one first.
///
/// ```
/// let one_pass = nestling::methods().iter().find(|method| method.name == "one-pass").unwrap();
/// assert!(one_pass.settings.iter().any(|setting| setting.key == "fit"));
/// ```
pub fn methods() -> &'static [Method] {
    &[
        AUTO,
        one_pass::METHOD,
        tabu::METHOD,
        hole_first::METHOD,
        dotted_board::METHOD,
        slice_mip::METHOD,
        containment::METHOD,
        circles::METHOD,
    ]
}

/// The method that the options name, if its settings are sound.
fn chosen(options: &Options) -> Result<&'static Method, Error> {
    let Some(method) = methods().iter().chain([&tighten::METHOD]).find(|method| method.name == options.method) else {
        let names = methods().iter().map(|method| method.name).collect::<Vec<_>>().join(", ");
        let cause = format!("there is no method {:?}.", options.method);
        return Err(Error::new(cause, format!("Choose one of: {names}.")).at("method"));
    };
    method.check_settings(options).map(|()| method)
}

/// The linear model that a method makes of a validated job.
pub(crate) fn model(job: &Job, options: &Options) -> Result<Model, Error> {
    let model = match chosen(options)?.name {
        "dotted-board" => dotted_board::model,
        "slice-mip" => slice_mip::model,
        "containment" => containment::model,
        other => {
            let remedy = "Choose dotted-board, slice-mip or containment.";
            return Err(Error::new(format!("the method {other} has no linear model."), remedy).at("method"));
        }
    };
    admission::admit(job)?;
    let mut silent = Silent;
    let mut run = Run::new(job, options, &mut silent)?;
    let model = model(&mut run)?;
    let solution = run.finish(Ok(()))?;
    if let Some(missing) = solution.unplaced.first() {
        let cause = format!("part {:?} cannot be placed, so no model has an answer: {}.", missing.part, missing.reason);
        return Err(Error::new(cause, "Leave it out, or widen the roll."));
    }
    model.ok_or_else(|| Error::new("the budget ended before the model was made.", "Give more time or work."))
}

/// Nests a validated job. Every solution that it reports or returns has passed the checker.
pub fn solve(job: &Job, options: &Options, observer: &mut dyn Observer) -> Result<Solution, Error> {
    let method = chosen(options)?;
    admission::admit(job)?;
    let mut run = Run::new(job, options, observer)?;
    let outcome = (method.nest)(&mut run);
    run.finish(outcome)
}

/// As [`solve`] with `auto`, whatever the options say. It names no other method, so the widget's wasm holds none.
pub fn solve_by_auto(job: &Job, options: &Options, observer: &mut dyn Observer) -> Result<Solution, Error> {
    let mut run = Run::new(job, options, observer)?;
    let outcome = auto::nest(&mut run);
    run.finish(outcome)
}

/// For each part of a validated job, whether it fits no stock at all.
pub fn misfits(job: &Job) -> Result<Vec<bool>, Error> {
    Ok(catalogue::Catalogue::new(job, &crew::Crew::new(Some(1))?).misfits.iter().map(Option::is_some).collect())
}
