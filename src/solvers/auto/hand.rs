//! Dealing out of an order the copies that one sheet, or one section of it, may choose from.

use super::fill::Market;
use crate::solvers::catalogue::Catalogue;

/// Depth fields grow with the square of the kinds that meet, so a search is given about this many at a time.
pub const KINDS_AT_ONCE: usize = 60;

pub fn kinds_in(copies: &[u32]) -> usize {
    copies.iter().filter(|count| **count > 0).count()
}

/// Whether nearly every look around would have to build depth fields of its own.
pub fn is_crowded(copies: &[u32]) -> bool {
    kinds_in(copies) > 2 * KINDS_AT_ONCE
}

/// The copies that pay best for their room, as many as cover `area`.
pub fn dearest(market: &Market, mut area: f64, catalogue: &Catalogue) -> Vec<u32> {
    let mut order: Vec<usize> = (0..catalogue.kinds.len()).collect();
    order.sort_by(|&first, &second| market.rate(second, catalogue).total_cmp(&market.rate(first, catalogue)));
    let mut copies = vec![0; order.len()];
    for kind in order {
        copies[kind] = market.limits[kind].min((area / catalogue.kinds[kind].area).ceil() as u32);
        area -= f64::from(copies[kind]) * catalogue.kinds[kind].area;
    }
    copies
}

/// Copies that cover at least `area`, if there are that many, in the order's own mix.
///
/// A sheet made from them can be cut as often as possible, and leaves a like mix for the next one.
pub fn deal(copies: &[u32], area: f64, catalogue: &Catalogue) -> Vec<u32> {
    let area_of_one_in = |repeats: u32| -> f64 {
        catalogue.kinds.iter().zip(copies).map(|(kind, count)| kind.area * f64::from(count / repeats)).sum()
    };
    let (mut repeats, mut too_many) = (1, copies.iter().max().map_or(1, |most| most.saturating_add(1)));
    while too_many - repeats > 1 {
        let middle = repeats.midpoint(too_many);
        if area_of_one_in(middle) >= area { repeats = middle } else { too_many = middle }
    }
    let mut hand: Vec<u32> = copies.iter().map(|count| count / repeats).collect();
    let share = area / area_of_one_in(repeats);
    if share < 1.0 && kinds_in(&hand) > KINDS_AT_ONCE {
        // Kinds at even steps of size, starting with the largest.
        let mut owed = 1.0 - share;
        for kind in catalogue.kinds_by_size() {
            if hand[kind] > 0 {
                owed += share;
                if owed >= 1.0 - 1e-9 { owed -= 1.0 } else { hand[kind] = 0 }
            }
        }
    }
    hand
}
