//! Picks from the demand the copies that one sheet may choose from.

use crate::instance::{Container, Instance};

/// Penetration maps grow with the square of the part types that meet, so a search is given about this many at a time.
pub const PART_TYPES_AT_ONCE: usize = 60;

pub fn part_types_in(copies: &[u32]) -> usize {
    copies.iter().filter(|count| **count > 0).count()
}

/// Whether nearly every sample would meet a new pair of part types, and have to build its maps.
pub fn has_too_many_types(copies: &[u32]) -> bool {
    part_types_in(copies) > 2 * PART_TYPES_AT_ONCE
}

/// The length that the longest of these part types needs in a container.
pub fn longest_part(copies: &[u32], container: Container, instance: &Instance) -> f64 {
    let present = (0..copies.len()).filter(|&part_type| copies[part_type] > 0);
    present.filter_map(|part_type| instance.least_length(part_type, container)).fold(0.0, f64::max)
}

/// Copies that cover at least `area`, if there are that many, in the order's own mix.
///
/// A sheet made from them can be cut as often as possible, and leaves a like mix for the next one.
pub fn proportional_subset(copies: &[u32], area: f64, instance: &Instance) -> Vec<u32> {
    let area_of_one_in = |repeats: u32| -> f64 {
        instance.part_types.iter().zip(copies).map(|(part, count)| part.area * f64::from(count / repeats)).sum()
    };
    let (mut repeats, mut too_many) = (1, copies.iter().max().map_or(1, |most| most.saturating_add(1)));
    while too_many - repeats > 1 {
        let middle = repeats.midpoint(too_many);
        if area_of_one_in(middle) >= area { repeats = middle } else { too_many = middle }
    }
    let mut subset: Vec<u32> = copies.iter().map(|count| count / repeats).collect();
    let share = area / area_of_one_in(repeats);
    if share < 1.0 && part_types_in(&subset) > PART_TYPES_AT_ONCE {
        // Part types at even steps of size, starting with the largest.
        let mut owed = 1.0 - share;
        for part_type in instance.part_types_by_size() {
            if subset[part_type] > 0 {
                owed += share;
                if owed >= 1.0 - 1e-9 { owed -= 1.0 } else { subset[part_type] = 0 }
            }
        }
    }
    subset
}
