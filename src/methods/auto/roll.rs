//! The goal `length`: all parts on one roll.

use super::hand::{PART_TYPES_AT_ONCE, is_crowded, part_types_in};
use super::search::Search;
use super::shrink::{Task, shrink};
use super::skyline::Skyline;
use crate::construct::lattice;
use crate::instance::bounds::bound;
use crate::instance::{Container, Instance, LevelOfDetail, Piece, Remaining, Sheet};

/// A long roll is nested in stretches of at least this many pieces, and this many typical parts long. Shorter ones
/// would lose too much at their straight ends.
const STRETCH_PIECES: f64 = 100.0;
const STRETCH_LENGTH: f64 = 14.0;

/// The roll is the first stock type: the one with the pins, if there are any.
const ROLL: u32 = 0;

pub fn nest(search: &mut Search, start: Option<Vec<Sheet>>, until: f64) -> Vec<Sheet> {
    let instance = search.instance;
    let demand = Remaining::after([], instance).copies;
    let mut skyline = Skyline::new(instance);
    let start = start.filter(|plan| plan.len() == 1 && !Remaining::after(plan, instance).has_copies());
    let is_fresh = start.is_none();
    let plan = start.unwrap_or_else(|| vec![skyline.fill(instance.whole_container(ROLL), &demand, search)]);
    search.offer(&plan);
    if search.run.is_past(1.0) {
        return plan;
    }

    let recipes = stretches(&demand, instance);
    if !is_fresh
        || instance.stock_types[ROLL as usize].forbidden.is_some()
        || recipes.iter().map(|recipe| recipe.1).sum::<u32>() < 2
    {
        let least_length = bound(instance.job, |part_type| instance.unplaceable[part_type].is_none()).unwrap_or(0.0);
        return shorten(search, plan[0].clone(), least_length - instance.spacing.margin, until, |search, sheet| {
            _ = search.offer([sheet])
        });
    }

    let first = |(copies, repeat): &(Vec<u32>, u32)| Sheet {
        repeat: *repeat,
        ..skyline.fill(instance.whole_container(ROLL), copies, search)
    };
    let mut stretches: Vec<Sheet> = recipes.iter().map(first).collect();
    // A gain counts as often as its stretch repeats, but comes ever more slowly.
    let claim = |stretch: &Sheet| f64::from(stretch.repeat).sqrt();
    for index in 0..stretches.len() {
        let stage_end =
            search.run.part_way(claim(&stretches[index]) / stretches[index..].iter().map(claim).sum::<f64>(), until);
        shorten(search, stretches[index].clone(), 0.0, stage_end, |search, sheet| {
            stretches[index].pieces.clone_from(&sheet.pieces);
            search.offer([&joined(&stretches, instance)]);
        });
    }
    let joined = joined(&stretches, instance);
    if joined.end(instance) < plan[0].end(instance) { vec![joined] } else { plan }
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
    let instance = search.instance;
    let mut best_end = sheet.end(instance);
    let mut present = |search: &mut Search, sheet: &Sheet| {
        if sheet.end(instance) < best_end {
            best_end = sheet.end(instance);
            present(search, sheet);
        }
    };
    let task = |sheet| Task { sheets: vec![sheet], stock_types: &[], least_cost: f64::INFINITY, least_end };
    if let Some(rows) = rows {
        present(search, &rows);
        if rows.end(instance) > least_end * (1.0 + 1e-5) {
            let halfway = search.run.part_way(0.5, until);
            sheet = shrink(search, task(sheet), halfway, |search, sheets| present(search, &sheets[0])).swap_remove(0);
        }
        if rows.end(instance) < sheet.end(instance) {
            sheet = rows;
        }
    }
    shrink(search, task(sheet), until, |search, sheets| present(search, &sheets[0]))
}

/// The pieces of `sheet` in rows, if they are all of one part type.
fn in_rows(search: &mut Search, sheet: &Sheet) -> Option<Sheet> {
    let instance = search.instance;
    let part_type = instance.orientation(sheet.pieces.first()?).part_type;
    if instance.stock_types[ROLL as usize].forbidden.is_some()
        || sheet.pieces.iter().any(|piece| instance.orientation(piece).part_type != part_type)
    {
        return None;
    }
    search.run.spend(lattice::WORK);
    // A little more than the first layout's length is sure to show the rows at their best.
    let container = Container {
        stock_type: ROLL,
        end: sheet.end(instance) + instance.spacing.gap + instance.tolerances.contact_depth,
    };
    let mut pieces = lattice::in_rows(part_type as usize, container, instance, &mut search.views(LevelOfDetail::Fine));
    let end = |piece: &Piece| piece.position.x + instance.orientation(piece).bounds.max.x;
    pieces.sort_by(|first, second| end(first).total_cmp(&end(second)));
    pieces.truncate(sheet.pieces.len());
    (pieces.len() == sheet.pieces.len()).then(|| Sheet::new(ROLL, pieces))
}

/// Divides an order into stretches with a like mix of parts: the copies of each part type, and how often it repeats.
fn stretches(demand: &[u32], instance: &Instance) -> Vec<(Vec<u32>, u32)> {
    let total = |copies: &[u32]| copies.iter().copied().map(f64::from).sum::<f64>();
    let part_types = part_types_in(demand) as f64;
    let per_column = instance.stock_types[ROLL as usize].walls.size().y / instance.typical_size;
    let size = if is_crowded(demand) {
        (PART_TYPES_AT_ONCE as f64 * total(demand) / part_types)
            .min(STRETCH_PIECES)
            .max(0.5 * STRETCH_LENGTH * per_column)
    } else {
        STRETCH_PIECES.max(STRETCH_LENGTH * per_column)
    };
    let most = (total(demand) / size) as u32;
    // One part type does better in rows over the whole length.
    if most < 2 || part_types < 2.0 {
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
        let cards = instance
            .part_types_by_size()
            .into_iter()
            .flat_map(|part_type| std::iter::repeat_n(part_type, left[part_type] as usize));
        cards.zip((0..hands.len()).cycle()).for_each(|(part_type, hand)| hands[hand][part_type] += 1);
        recipes.extend(hands.into_iter().map(|hand| (hand, 1)));
    }
    recipes
}

/// The stretches end to end, each as often as it repeats.
fn joined(stretches: &[Sheet], instance: &Instance) -> Sheet {
    let (mut pieces, mut shift) = (Vec::new(), 0.0);
    for stretch in stretches {
        let length = stretch.end(instance) - instance.stock_types[ROLL as usize].walls.min.x + instance.spacing.gap;
        for _ in 0..stretch.repeat {
            pieces.extend(stretch.pieces.iter().map(|piece| {
                let mut moved = *piece;
                moved.position.x += shift;
                moved
            }));
            shift += length;
        }
    }
    Sheet::new(ROLL, pieces)
}
