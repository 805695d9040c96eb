//! `auto`: one search for every job. `docs/search.md` describes it.
//!
//! A quick first layout is improved by letting pieces overlap and moving them until none do (`separator`). What to
//! attempt comes from one of two policies: `shrink` takes stock away, `fill` adds pieces. `roll`, `sheets` and
//! `value` put these together for the three goals.

pub mod edit;
mod fields;
mod fill;
mod hand;
mod lattice;
mod patterns;
mod restock;
mod roll;
mod search;
mod separator;
mod sequence;
mod setbacks;
mod settle;
mod sheets;
mod shrink;
mod skyline;
mod story;
mod value;

use rand::SeedableRng;

use super::Random;
use super::catalogue::Level;
use super::run::Run;
use crate::model::{Error, Goal};
use fields::Fields;
use search::Search;

pub fn nest(run: &mut Run) -> Result<(), Error> {
    let mut catalogue = run.catalogue()?;
    let start = run.options.start.as_ref().and_then(|start| catalogue.adopt(start));
    if catalogue.blanks.is_empty() {
        run.offer(Vec::new());
        return Ok(());
    }
    let fields = [Level::Coarse, Level::Fine].map(|level| Fields::new(&catalogue, level, run.crew.threads()));
    let random = Random::seed_from_u64(run.options.seed);
    let mut search = Search { run, catalogue: &catalogue, fields: &fields, random, story: Default::default() };
    let until = 1.0 - settle::share(&catalogue);
    let plan = match catalogue.job.goal() {
        Goal::Length => roll::nest(&mut search, start, until),
        Goal::Sheets => sheets::nest(&mut search, start, until),
        Goal::Value => value::nest(&mut search, start),
    };
    if until < 1.0 {
        settle::settle(&mut search, &plan);
    }
    Ok(())
}
