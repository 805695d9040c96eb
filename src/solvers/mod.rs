//! The nesting methods, behind one entry.

mod auto;
mod bounds;
mod catalogue;
mod clock;
mod columns;
mod crew;
mod demands;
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

pub use clock::Clock;
pub use demands::{Method, Setting, SettingValues};
pub use options::{Budget, Observer, Options, Progress, Proof, Silent};
pub use slice_mip::broken_glass;
pub use step::{Candidate, Circle, Dots, Link, Region, Step, TreeNode};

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
pub fn methods() -> &'static [Method] {
    &[AUTO, one_pass::METHOD, tabu::METHOD, hole_first::METHOD, slice_mip::METHOD]
}

/// Nests a validated job. Every solution that it reports or returns has passed the checker.
pub fn solve(job: &Job, options: &Options, observer: &mut dyn Observer) -> Result<Solution, Error> {
    let Some(method) = methods().iter().find(|method| method.name == options.method) else {
        let names = methods().iter().map(|method| method.name).collect::<Vec<_>>().join(", ");
        let cause = format!("there is no method {:?}.", options.method);
        return Err(Error::new(cause, format!("Choose one of: {names}.")).at("method"));
    };
    method.check_settings(options)?;
    let mut run = Run::new(job, options, observer)?;
    (method.nest)(&mut run)?;
    run.finish()
}
