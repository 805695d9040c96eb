//! Keeps a nest from being spread over more sheets than it plainly needs.
//!
//! Where less than whole sheets is charged, a sheet for each part would be the cheapest nest, and the worst to cut.
//! So two layouts whose boxes fit on one of their sheets, end to end or side by side, must be one: a quote joins
//! them, and a submitted nest that has them is refused.

use super::measure::Survey;
use super::{Charge, Prices};
use crate::geometry::{Bounds, Point};
use crate::model::{Job, Layout, Placement, Solution, StockShape};

/// Two layouts, or one that is repeated, with the corner at which the second fits beside the first.
struct Pair {
    layouts: [usize; 2],
    second_corner: Point,
}

/// The positions of two layouts of a checked solution that belong on one sheet; the same twice for a repeated one.
pub fn scattered(job: &Job, solution: &Solution, prices: &Prices) -> Option<[usize; 2]> {
    find_pair(&Survey::new(job), &solution.layouts, prices).map(|pair| pair.layouts)
}

/// Joins layouts until none are scattered, and says whether any were. The density is left to the caller.
pub fn gather(job: &Job, layouts: &mut Vec<Layout>, prices: &Prices) -> bool {
    let (survey, corner) = (Survey::new(job), Point::new(job.margin, job.margin));
    let mut has_changed = false;
    while let Some(Pair { layouts: [first, second], second_corner }) = find_pair(&survey, layouts, prices) {
        let repeat = if first == second { layouts[first].repeat / 2 } else { layouts[first].repeat };
        let mut joined = Layout::new(&layouts[first].stock, repeat.min(layouts[second].repeat), 0.0, Vec::new());
        for (index, corner) in [(first, corner), (second, second_corner)] {
            let step = corner - survey.bounds(&layouts[index]).min;
            let moved = |one: &Placement| Placement { x: one.x + step.x, y: one.y + step.y, ..one.clone() };
            joined.placements.extend(layouts[index].placements.iter().map(moved));
            layouts[index].repeat -= joined.repeat;
        }
        joined.length = survey.bounds(&joined).max.x + job.margin;
        layouts.retain(|layout| layout.repeat > 0);
        layouts.push(joined);
        has_changed = true;
    }
    has_changed
}

fn find_pair(survey: &Survey, layouts: &[Layout], prices: &Prices) -> Option<Pair> {
    let Job { gap, margin, pinned, .. } = survey.job;
    if prices.charge.unwrap_or_default() == Charge::Sheets || !pinned.is_empty() {
        return None;
    }
    let corner = Point::new(*margin, *margin);
    let plain = |(index, layout): (usize, &Layout)| -> Option<(usize, Point, Bounds)> {
        let stock = survey.stock_of(layout).filter(|stock| stock.zones.is_empty())?;
        let StockShape::Sheet { length, width } = stock.shape else { return None };
        Some((index, Point::new(length, width) - corner * 2.0, survey.bounds(layout)))
    };
    let plain: Vec<_> = layouts.iter().enumerate().filter_map(plain).collect();
    plain.iter().enumerate().find_map(|(position, &(first, room, one))| {
        let others = &plain[position + usize::from(layouts[first].repeat < 2)..];
        others.iter().find_map(|&(second, _, other)| {
            let (step, left) = (one.size() + Point::new(*gap, *gap), room - other.size());
            let step = [(step.x <= left.x, Point::new(step.x, 0.0)), (step.y <= left.y, Point::new(0.0, step.y))];
            let (_, step) =
                step.into_iter().find(|(fits, _)| *fits && layouts[first].stock == layouts[second].stock)?;
            Some(Pair { layouts: [first, second], second_corner: corner + step })
        })
    })
}
