//! The objective: what a solution's layouts add up to, and which of two solutions is better.
//!
//! Searches, the queue and the page all rank and total by this. The checker does its own sums, on purpose.

use std::collections::HashMap;

use serde::Serialize;

use super::{Goal, Job, Layout, Quantity, Solution, StockShape};

/// The same numbers, added in another order, differ by less than this share.
pub const ROUNDING: f64 = 1e-11;

/// Less by more than rounding. Every finite number is less than infinity.
pub fn is_less(own: f64, other: f64) -> bool {
    own + ROUNDING * own.abs() < other
}

/// A solution's rank. Smaller is better, and the first entry that differs decides: the area of parts left out, the
/// goal's figure (negated for `value`), the length of the shortest layout, and that of the last.
///
/// The last length lets a search see its progress on one sheet while another sheet is shorter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct Score([f64; 4]);

/// What a [`Score`] is made from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    /// Of required copies that are not placed.
    pub missing_area: f64,
    pub cost: f64,
    pub value: f64,
    /// Absent without layouts.
    shortest_length: Option<f64>,
    last_length: f64,
}

impl Measures {
    /// Counts the next layout's length, and the cost of all its repeats.
    pub fn add_layout(&mut self, length: f64, cost: f64) {
        self.shortest_length = Some(self.shortest_length.map_or(length, |shortest| shortest.min(length)));
        self.last_length = length;
        self.cost += cost;
    }

    /// The figure that the goal is about, and that a bound limits.
    pub fn figure(&self, goal: Goal) -> f64 {
        match goal {
            Goal::Length => self.shortest_length.unwrap_or(0.0),
            Goal::Sheets => self.cost,
            Goal::Value => self.value,
        }
    }

    pub fn score(&self, goal: Goal) -> Score {
        let missing_area = if goal == Goal::Value { 0.0 } else { self.missing_area };
        Score([missing_area, goal.sign() * self.figure(goal), self.shortest_length.unwrap_or(0.0), self.last_length])
    }
}

impl Score {
    /// Differences that rounding alone could make are ties.
    pub fn beats(&self, other: &Self) -> bool {
        let differs = |(own, other): &(&f64, &f64)| is_less(**own, **other) || is_less(**other, **own);
        self.0.iter().zip(&other.0).find(differs).is_some_and(|(own, other)| own < other)
    }
}

impl Goal {
    /// 1 if its figure is minimised, and -1 if it is maximised.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Value { -1.0 } else { 1.0 }
    }
}

/// What some layouts add up to.
pub struct Evaluation {
    pub measures: Measures,
    /// Net part area over the stock used.
    pub density: f64,
    /// For each part of the job, the required copies that are not placed.
    pub missing: Vec<u32>,
}

/// What a solution adds up to, for a user interface.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct Totals {
    pub score: Score,
    pub sheets: u64,
    pub cost: f64,
    pub value: f64,
    pub placed: u64,
    pub density: f64,
    /// As `density`, but one sheet of the shortest layout counts only as far as it is used.
    pub density_to_last_cut: f64,
    /// For each layout, the share of its stock that parts cover.
    pub densities: Vec<f64>,
}

/// Adds up any number of solutions of one job. Ids that the job lacks count for nothing.
pub struct Objective<'job> {
    job: &'job Job,
    part_numbers: HashMap<&'job str, usize>,
    stock_numbers: HashMap<&'job str, usize>,
    part_areas: Vec<f64>,
}

impl<'job> Objective<'job> {
    pub fn new(job: &'job Job) -> Self {
        Self {
            job,
            part_numbers: job.parts.iter().map(|part| part.id.as_str()).zip(0..).collect(),
            stock_numbers: job.stock.iter().map(|stock| stock.id.as_str()).zip(0..).collect(),
            part_areas: job.parts.iter().map(|part| part.net_area()).collect(),
        }
    }

    pub fn stock_number(&self, id: &str) -> Option<usize> {
        self.stock_numbers.get(id).copied()
    }

    fn parts_in<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = usize> + 'a {
        layout.placements.iter().filter_map(|placement| self.part_numbers.get(placement.part.as_str()).copied())
    }

    fn stock_area(&self, layout: &Layout) -> f64 {
        self.stock_number(&layout.stock).map_or(0.0, |number| self.job.stock[number].area(layout.length))
    }

    pub fn evaluate(&self, layouts: &[Layout]) -> Evaluation {
        let (mut measures, mut counts, mut stock_area) = (Measures::default(), vec![0; self.job.parts.len()], 0.0);
        for layout in layouts.iter().filter(|layout| !layout.placements.is_empty()) {
            let (area, repeat) = (self.stock_area(layout), f64::from(layout.repeat));
            let cost = self.stock_number(&layout.stock).and_then(|number| self.job.stock[number].cost);
            stock_area += area * repeat;
            measures.add_layout(layout.length, cost.unwrap_or(area) * repeat);
            self.parts_in(layout).for_each(|part| counts[part] += u64::from(layout.repeat));
        }
        let (mut part_area, mut missing) = (0.0, Vec::new());
        for ((part, area), count) in self.job.parts.iter().zip(&self.part_areas).zip(counts) {
            let required = match part.quantity {
                Quantity::Count(wanted) if self.job.goal() != Goal::Value => wanted,
                _ => 0,
            };
            let short = u64::from(required).saturating_sub(count) as u32;
            part_area += area * count as f64;
            measures.value += part.value.unwrap_or(*area) * count as f64;
            measures.missing_area += area * f64::from(short);
            missing.push(short);
        }
        Evaluation { measures, density: share(part_area, stock_area), missing }
    }

    pub fn totals(&self, Solution { layouts, density, .. }: &Solution) -> Totals {
        let measures = self.evaluate(layouts).measures;
        let used = || layouts.iter().filter(|layout| !layout.placements.is_empty());
        let used_area: f64 = used().map(|layout| self.stock_area(layout) * f64::from(layout.repeat)).sum();
        let shortest = used().min_by(|one, other| one.length.total_cmp(&other.length));
        let uncut_area = shortest.filter(|_| self.job.goal() == Goal::Sheets).map_or(0.0, |last| self.uncut_area(last));
        let part_area = |layout| self.parts_in(layout).map(|part| self.part_areas[part]).sum();
        Totals {
            score: measures.score(self.job.goal()),
            sheets: used().map(|layout| u64::from(layout.repeat)).sum(),
            cost: measures.cost,
            value: measures.value,
            placed: used().map(|layout| u64::from(layout.repeat) * layout.placements.len() as u64).sum(),
            density: *density,
            density_to_last_cut: density * share(used_area, used_area - uncut_area),
            densities: layouts.iter().map(|layout| share(part_area(layout), self.stock_area(layout))).collect(),
        }
    }

    /// What lies beyond a layout's length on a rectangular sheet.
    fn uncut_area(&self, layout: &Layout) -> f64 {
        match self.stock_number(&layout.stock).map(|number| &self.job.stock[number].shape) {
            Some(StockShape::Sheet { length, width }) => (length - layout.length).max(0.0) * width,
            _ => 0.0,
        }
    }
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
