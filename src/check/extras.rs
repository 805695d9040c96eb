//! Judges that extra copies lie in waste. Copies are alike, so only a part of which none is required is sure to be extra.

use super::{Checker, Fault, FaultKind, tolerance};
use crate::model::{Layout, Placement, Quantity, Solution};

/// A fault for each sheet that holds extras alone, and for a roll or shortest layout whose length they set.
pub fn beyond_waste(checker: &Checker, solution: &Solution) -> Vec<Fault> {
    let job = checker.job;
    if job.parts.iter().all(|part| part.quantity != Quantity::Count(0) || part.extra == 0) {
        return Vec::new();
    }
    let used = || solution.layouts.iter().enumerate().filter(|(_, layout)| !layout.placements.is_empty());
    let shortest = used().map(|(_, layout)| layout.length).fold(f64::INFINITY, f64::min);
    let end = |layout: &Layout, is_extra: bool| {
        let end_of = |placement: &Placement| {
            let part = &job.parts[checker.part_number(&placement.part)?];
            let is_counted = (part.quantity == Quantity::Count(0)) == is_extra;
            let drawn_end = || part.bounds_after(&placement.transform()).max.x;
            is_counted.then(|| checker.spikes.solid_end(placement).unwrap_or_else(drawn_end))
        };
        layout.placements.iter().filter_map(end_of).reduce(f64::max)
    };
    let fault = |(index, layout): (usize, &Layout)| {
        let (stock, extra_end) = (checker.stock_number(&layout.stock)?, end(layout, true)?);
        let counts_length = layout.length == shortest || job.stock[stock].is_roll();
        let slack = tolerance::PIN * checker.obstacles(stock).width;
        let message = match end(layout, false) {
            None => "it holds only extra copies, which are for waste alone.",
            Some(end) if counts_length && extra_end > end + slack => {
                "extra copies reach past the required parts, and so add to the length that is used."
            }
            Some(_) => return None,
        };
        Some(Fault { layout: Some(index), ..Fault::new(FaultKind::Extra, &[], message.into()) })
    };
    used().filter_map(fault).collect()
}
