//! The goal `length`: all parts on one roll.

use super::hand::{KINDS_AT_ONCE, is_crowded, kinds_in};
use super::lattice;
use super::search::Search;
use super::shrink::{Task, shrink};
use super::skyline::Skyline;
use crate::solvers::bounds::bound;
use crate::solvers::catalogue::{Catalogue, Level};
use crate::solvers::plan::{Board, Piece, Sheet, Supplies};

/// A long roll is nested in stretches of at least this many pieces, and this many typical parts long. Shorter ones
/// would lose too much at their straight ends.
const STRETCH_PIECES: f64 = 100.0;
const STRETCH_LENGTH: f64 = 14.0;

/// The roll is the first blank: the one with the pins, if there are any.
const ROLL: u32 = 0;

pub fn nest(search: &mut Search, start: Option<Vec<Sheet>>, until: f64) -> Vec<Sheet> {
    let catalogue = search.catalogue;
    let demand = Supplies::after([], catalogue).copies;
    let mut skyline = Skyline::new(catalogue);
    let start = start.filter(|plan| plan.len() == 1 && !Supplies::after(plan, catalogue).has_copies());
    let is_fresh = start.is_none();
    let plan = start.unwrap_or_else(|| vec![skyline.fill(catalogue.whole_board(ROLL), &demand, search)]);
    search.offer(&plan);
    if search.run.is_past(1.0) {
        return plan;
    }

    let recipes = stretches(&demand, catalogue);
    if !is_fresh
        || catalogue.blanks[ROLL as usize].ground.is_some()
        || recipes.iter().map(|recipe| recipe.1).sum::<u32>() < 2
    {
        let least_length = bound(catalogue.job, |kind| catalogue.misfits[kind].is_none()).unwrap_or(0.0);
        return shorten(search, plan[0].clone(), least_length - catalogue.job.margin, until, |search, sheet| {
            _ = search.offer([sheet])
        });
    }

    let first = |(copies, repeat): &(Vec<u32>, u32)| Sheet {
        repeat: *repeat,
        ..skyline.fill(catalogue.whole_board(ROLL), copies, search)
    };
    let mut stretches: Vec<Sheet> = recipes.iter().map(first).collect();
    // A gain counts as often as its stretch repeats, but comes ever more slowly.
    let claim = |stretch: &Sheet| f64::from(stretch.repeat).sqrt();
    for index in 0..stretches.len() {
        let stage_end =
            search.run.part_way(claim(&stretches[index]) / stretches[index..].iter().map(claim).sum::<f64>(), until);
        shorten(search, stretches[index].clone(), 0.0, stage_end, |search, sheet| {
            stretches[index].pieces.clone_from(&sheet.pieces);
            search.offer([&joined(&stretches, catalogue)]);
        });
    }
    let joined = joined(&stretches, catalogue);
    if joined.end(catalogue) < plan[0].end(catalogue) { vec![joined] } else { plan }
}

fn shorten(
    search: &mut Search,
    mut sheet: Sheet,
    least_end: f64,
    until: f64,
    mut present: impl FnMut(&mut Search, &Sheet),
) -> Vec<Sheet> {
    sheet.repeat = 1;
    if search.run.is_past(until) {
        return vec![sheet];
    }
    // Rows are a dead end for the search unless they beat it, so they compete with it rather than start it.
    let rows = in_rows(search, &sheet);
    let catalogue = search.catalogue;
    let mut best_end = sheet.end(catalogue);
    let mut present = |search: &mut Search, sheet: &Sheet| {
        if sheet.end(catalogue) < best_end {
            best_end = sheet.end(catalogue);
            present(search, sheet);
        }
    };
    let task = |sheet| Task { sheets: vec![sheet], blanks: &[], least_cost: f64::INFINITY, least_end };
    if let Some(rows) = rows {
        present(search, &rows);
        if rows.end(catalogue) > least_end * (1.0 + 1e-5) {
            let halfway = search.run.part_way(0.5, until);
            sheet = shrink(search, task(sheet), halfway, |search, sheets| present(search, &sheets[0])).swap_remove(0);
        }
        if rows.end(catalogue) < sheet.end(catalogue) {
            sheet = rows;
        }
    }
    shrink(search, task(sheet), until, |search, sheets| present(search, &sheets[0]))
}

/// The pieces of `sheet` in rows, if they are all of one kind.
fn in_rows(search: &mut Search, sheet: &Sheet) -> Option<Sheet> {
    let catalogue = search.catalogue;
    let kind = catalogue.pose(sheet.pieces.first()?).kind;
    if catalogue.blanks[ROLL as usize].ground.is_some()
        || sheet.pieces.iter().any(|piece| catalogue.pose(piece).kind != kind)
    {
        return None;
    }
    search.run.spend(lattice::WORK);
    // A little more than the first layout's length is sure to show the rows at their best.
    let board = Board { blank: ROLL, end: sheet.end(catalogue) + catalogue.job.gap + catalogue.precision.touch };
    let mut pieces = lattice::in_rows(kind as usize, board, catalogue, &mut search.views(Level::Fine));
    let end = |piece: &Piece| piece.at.x + catalogue.pose(piece).body.max.x;
    pieces.sort_by(|first, second| end(first).total_cmp(&end(second)));
    pieces.truncate(sheet.pieces.len());
    (pieces.len() == sheet.pieces.len()).then(|| Sheet::new(ROLL, pieces))
}

/// Divides an order into stretches with a like mix of parts: the copies of each kind, and how often it repeats.
fn stretches(demand: &[u32], catalogue: &Catalogue) -> Vec<(Vec<u32>, u32)> {
    let total = |copies: &[u32]| copies.iter().copied().map(f64::from).sum::<f64>();
    let kinds = kinds_in(demand) as f64;
    let per_column = catalogue.blanks[ROLL as usize].walls.size().y / catalogue.typical_size;
    let size = if is_crowded(demand) {
        (KINDS_AT_ONCE as f64 * total(demand) / kinds).min(STRETCH_PIECES).max(0.5 * STRETCH_LENGTH * per_column)
    } else {
        STRETCH_PIECES.max(STRETCH_LENGTH * per_column)
    };
    let most = (total(demand) / size) as u32;
    // One kind does better in rows over the whole length.
    if most < 2 || kinds < 2.0 {
        return vec![(demand.to_vec(), 1)];
    }
    let mut recipes = Vec::new();
    let mut left = demand.to_vec();
    let remainder = |repeat: u32| demand.iter().map(|count| u64::from(count % repeat)).sum::<u64>();
    let repeat = (most.div_ceil(2).max(2)..=most).rev().min_by_key(|&repeat| remainder(repeat)).unwrap_or(most);
    if (remainder(repeat) as f64) < 0.4 * total(demand) {
        recipes.push((demand.iter().map(|count| count / repeat).collect(), repeat));
        left.iter_mut().for_each(|count| *count %= repeat);
    }
    if total(&left) > 0.0 {
        let mut hands = vec![vec![0; demand.len()]; ((total(&left) / size) as usize).max(1)];
        let cards =
            catalogue.kinds_by_size().into_iter().flat_map(|kind| std::iter::repeat_n(kind, left[kind] as usize));
        cards.zip((0..hands.len()).cycle()).for_each(|(kind, hand)| hands[hand][kind] += 1);
        recipes.extend(hands.into_iter().map(|hand| (hand, 1)));
    }
    recipes
}

/// The stretches end to end, each as often as it repeats.
fn joined(stretches: &[Sheet], catalogue: &Catalogue) -> Sheet {
    let (mut pieces, mut shift) = (Vec::new(), 0.0);
    for stretch in stretches {
        let length = stretch.end(catalogue) - catalogue.blanks[ROLL as usize].walls.min.x + catalogue.job.gap;
        for _ in 0..stretch.repeat {
            pieces.extend(stretch.pieces.iter().map(|piece| {
                let mut moved = *piece;
                moved.at.x += shift;
                moved
            }));
            shift += length;
        }
    }
    Sheet::new(ROLL, pieces)
}
