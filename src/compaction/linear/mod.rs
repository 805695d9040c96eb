//! Compaction and separation by linear programmes, which slide pieces without turning or reordering them.
//!
//! Source: Li and Milenkovic 1995, as used by Fischetti and Luzzi, "Exact and Heuristic Methods for Nesting
//! Problems", 2004, section 6.5.
//! Departures, with their reasons in `docs/methods.md#containment`: (1) a pair's slice is made around its present
//! position; (2) a move is limited to a trust region; (3) a long layout is taken in windows.

mod no_fits;
mod programme;
mod slice;

pub use no_fits::{NoFitCache, NoFitKey, fine_outline};
pub use programme::{CompactionLp, LpGoal, pair_in_order};

use crate::instance::Sheet;
use crate::search::Run;

/// Pieces in one programme, and how many of them the next window moves again.
const WINDOW: usize = 80;
const WINDOW_OVERLAP: usize = 25;
/// How far a piece may move in one programme, as a share of a typical part's size.
pub const TRUST: f64 = 0.2;
/// A sweep that draws the end and the mean piece back by less than this share of that size is the last.
const LEAST_GAIN: f64 = 1e-4;
/// What the mean piece counts in that, where the end counts 1.
const MEAN_WEIGHT: f64 = 0.1;

/// Draws a sheet's pieces to the left until nothing more is gained, or until the share `until`. It stays valid.
pub fn compact(run: &mut Run, no_fits: &mut NoFitCache, sheet: &mut Sheet, until: f64) {
    let instance = no_fits.instance;
    let mean =
        |sheet: &Sheet| sheet.pieces.iter().map(|piece| piece.position.x).sum::<f64>() / sheet.pieces.len() as f64;
    let figure = |sheet: &Sheet| sheet.end(instance) + MEAN_WEIGHT * mean(sheet);
    while !sheet.pieces.is_empty() && !run.is_past(until) {
        let mut moved = sheet.clone();
        sweep(run, no_fits, &mut moved, until);
        let gain = figure(sheet) - figure(&moved);
        // Where the given layout is closer than the outer approximations allow, only the checker can tell that a move
        // is safe.
        if gain <= 0.0
            || moved.end(instance) > sheet.end(instance) + instance.tolerances.contact_depth
            || !run.incumbent.accepts(&instance.layout(&moved))
        {
            return;
        }
        *sheet = moved;
        if gain < LEAST_GAIN * instance.typical_size {
            return;
        }
    }
}

fn sweep(run: &mut Run, no_fits: &mut NoFitCache, sheet: &mut Sheet, until: f64) {
    let instance = no_fits.instance;
    let (container, trust) = (instance.whole_container(sheet.stock_type), TRUST * instance.typical_size);
    let mut order: Vec<usize> = (0..sheet.pieces.len()).collect();
    order.sort_by(|&one, &other| sheet.pieces[one].position.x.total_cmp(&sheet.pieces[other].position.x));
    for first in (0..order.len().saturating_sub(WINDOW_OVERLAP).max(1)).step_by(WINDOW - WINDOW_OVERLAP) {
        let moving = &order[first..order.len().min(first + WINDOW)];
        CompactionLp { container, moving, trust, goal: LpGoal::Compact }.solve(run, no_fits, &mut sheet.pieces);
        if run.is_past(until) {
            return;
        }
    }
}
