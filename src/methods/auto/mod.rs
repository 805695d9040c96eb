//! `auto`: one search for every job. `docs/search.md` describes it.
//!
//! Sources: overlap minimisation by guided local search (Umetani and others, 2009), with the exploration and
//! compression phases of sparrow (Gardeyn, Vanden Berghe and Wauters, 2025); for many copies, column generation
//! (Gilmore and Gomory, 1961).
//!
//! Departures: (1) overlap is penetration depth, looked up in maps, which makes a move cheap; (2) a sample is refined
//! along minimum translation vectors, not by coordinate descent; (3) pieces move between several sheets, so that the
//! same separator serves all three goals; (4) on one sheet or roll, several searches compete by successive halving.
//!
//! Each phase runs the separator (`overlap/separator.rs`) under one of two policies: `strip_shrinking/` takes stock
//! away, and `exchange.rs` adds pieces or exchanges them. `context.rs` has the workers that run them.
//!
//! | Goal | Phase | File |
//! | --- | --- | --- |
//! | `length` (`strip_packing.rs`) | 1. first layout | `construct/skyline.rs`, `construct/lattice.rs` |
//! | | 2. a long order is split into sections | `roll_sections.rs` |
//! | | 3. exploration, then compression | `strip_shrinking/` |
//! | | 4. compaction, if parts rotate freely | `compaction/rigid_body/` |
//! | `sheets` (`bin_packing.rs`) | 1. first layout; with too little stock, as `value` | `sequential.rs` |
//! | | 2. sheets are filled in turn | `sequential.rs`, `single_sheet.rs` |
//! | | 3. column generation, for many copies | `column_generation/` |
//! | | 4. exploration and compression, with bin reselection | `strip_shrinking/` |
//! | | 5. compaction, if parts rotate freely | `compaction/rigid_body/` |
//! | `value` (`knapsack.rs`) | 1. first layouts, by size and by value | `sequential.rs` |
//! | | 2. sheets are filled in turn | `sequential.rs`, `single_sheet.rs` |
//! | | 3. exchanges on groups of sheets | `exchange.rs` |
//!
//! An order of many different parts goes through `large_order/` after its first layout: best-fit construction,
//! rollouts, and ruin and recreate. Only on sheets does strip shrinking follow.
//!
//! A phase's `until` is the share of the run's budget at which it ends.

mod bin_packing;
mod column_generation;
mod context;
mod demand_subset;
mod exchange;
mod item_prices;
mod knapsack;
mod large_order;
mod roll_sections;
mod sequential;
mod single_sheet;
mod strip_packing;
mod strip_shrinking;
mod trace;

use context::SearchContext;

use crate::compaction::rigid_body;
use crate::instance::LevelOfDetail;
use crate::model::{Error, Goal};
use crate::overlap::cache::MapCache;
use crate::search::{Method, Run};

pub const METHOD: Method = Method {
    name: "auto",
    summary: "Searches for as long as the budget lasts, takes every job and gives the densest nests.",
    settings: &[],
    nest,
    linear_model: None,
};

fn nest(run: &mut Run) -> Result<(), Error> {
    let mut instance = run.instance()?;
    let warm_start = run.options.start.as_ref().and_then(|start| instance.plan_of(start));
    if instance.stock_types.is_empty() {
        run.offer(Vec::new());
        return Ok(());
    }
    let levels = [LevelOfDetail::Coarse, LevelOfDetail::Fine];
    let caches = levels.map(|level| MapCache::new(&instance, level, run.pool.threads()));
    let search = &mut SearchContext::new(run, &instance, &caches);
    let until = 1.0 - rigid_body::budget_share(&instance);
    let plan = match instance.job.goal() {
        Goal::Length => strip_packing::nest(search, warm_start, until),
        Goal::Sheets => bin_packing::nest(search, warm_start, until),
        Goal::Value => knapsack::nest(search, warm_start),
    };
    // A search that ended early has met a bound.
    if until < 1.0 && search.run.share() >= until {
        search.cache(LevelOfDetail::Coarse).clear();
        rigid_body::compact(search.run, &instance, &plan, &mut search.random);
    }
    Ok(())
}
