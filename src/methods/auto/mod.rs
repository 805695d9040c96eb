//! `auto`: one search for every job. `docs/search.md` describes it.
//!
//! A quick first layout is improved by letting pieces overlap and moving them until none do (`separator`). What to
//! attempt comes from one of two policies: `shrink` takes stock away, `fill` adds pieces. `roll`, `sheets` and
//! `value` put these together for the three goals.

pub mod fill;
mod hand;
mod patterns;
mod restock;
mod roll;
mod search;
mod sequence;
mod setbacks;
mod settle;
mod sheets;
mod shrink;
mod skyline;
mod trace;
mod value;

use rand::SeedableRng;
use search::Search;

use crate::instance::LevelOfDetail;
use crate::model::{Error, Goal};
use crate::overlap::cache::Fields;
use crate::search::{Method, Random, Run};

pub const METHOD: Method = Method {
    name: "auto",
    summary: "Searches for as long as the budget lasts, takes every job and gives the densest nests.",
    settings: &[],
    nest,
    linear_model: None,
};

fn nest(run: &mut Run) -> Result<(), Error> {
    let mut instance = run.instance()?;
    let start = run.options.start.as_ref().and_then(|start| instance.plan_of(start));
    if instance.stock_types.is_empty() {
        run.offer(Vec::new());
        return Ok(());
    }
    let fields =
        [LevelOfDetail::Coarse, LevelOfDetail::Fine].map(|level| Fields::new(&instance, level, run.pool.threads()));
    let random = Random::seed_from_u64(run.options.seed);
    let mut search = Search { run, instance: &instance, fields: &fields, random, trace: Default::default() };
    let until = 1.0 - settle::share(&instance);
    let plan = match instance.job.goal() {
        Goal::Length => roll::nest(&mut search, start, until),
        Goal::Sheets => sheets::nest(&mut search, start, until),
        Goal::Value => value::nest(&mut search, start),
    };
    if until < 1.0 {
        settle::settle(&mut search, &plan);
    }
    Ok(())
}
