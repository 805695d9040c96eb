//! `tighten`: compacts each sheet of a given solution, without turning or reordering its parts.
//!
//! Source: Li and Milenkovic 1995. `compaction::linear` has the algorithm, and lists its departures.

use rand::SeedableRng;

use super::extras;
use crate::compaction::linear::{NoFitCache, compact};
use crate::model::{Error, Solution};
use crate::search::{Method, Random, Run, require_no_match};

pub const METHOD: Method = Method {
    name: "tighten",
    summary: "Slides the parts of a given layout together.",
    settings: &[],
    nest,
    linear_model: None,
};

fn nest(run: &mut Run) -> Result<(), Error> {
    let Some(start) = &run.options.start else {
        let remedy = "Give the solution to go on from, or choose another method.";
        return Err(Error::new("there is no layout to tighten.", remedy).at("start"));
    };
    require_no_match(run.job, METHOD.name)?;
    let outcome = tighten(run, start);
    // It looks for no room, so what is left out stays out for the reason that it had, whatever preparation has found.
    run.incumbent.explain_as_in(start);
    outcome
}

fn tighten(run: &mut Run, start: &Solution) -> Result<(), Error> {
    if run.job.sawn_stock().is_some() {
        super::saw::tighten(run, start);
        return Ok(());
    }
    let mut instance = run.instance()?;
    let Some(plan) = instance.plan_of(start) else { return Ok(()) };
    let (mut plan, end) = (extras::without_extras(plan, &instance), 1.0 - extras::budget_share(run.job));
    let mut no_fits = NoFitCache::new(&instance);
    // The last sheet is the one whose length counts, so it must not be the one that the budget leaves out.
    for number in (0..plan.len()).rev() {
        let until = run.part_way(if number + 1 == plan.len() && number > 0 { 0.5 } else { 1.0 }, end);
        compact(run, &mut no_fits, &mut plan[number], until);
    }
    if extras::has_extras(run.job) {
        // The start has its extras, and stays unless this is shorter.
        run.offer(instance.layouts(&plan));
        extras::fill_waste(run, instance, &mut Random::seed_from_u64(run.options.seed));
    } else {
        run.impose(instance.layouts(&plan));
    }
    Ok(())
}
