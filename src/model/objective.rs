//! The objective: what a solution's layouts add up to, and which of two solutions is better.
//!
//! Searches, the queue and the page all rank and total by this. The checker does its own sums, on purpose.

use std::collections::HashMap;

use serde::Serialize;

use super::{
    CutSaving, Goal, Job, Layout, MaterialTotals, Priorities, Quantity, SharedCuts, Solution, Stock, StockShape,
    Urgency, material_totals,
};

/// The same numbers, added in another order, differ by less than this share.
pub const ROUNDING: f64 = 1e-11;

/// What shared cuts are worth: 10 % less cut length ranks as 1.5 % less stock does. Most shops would pay more.
const STOCK_PER_CUT_SAVED: f64 = 0.15;

/// Less by more than rounding. Every finite number is less than infinity.
pub fn is_less(own: f64, other: f64) -> bool {
    own + ROUNDING * own.abs() < other
}

/// A solution's rank, but for priorities and extras. Smaller is better, and the first entry that differs decides: the area of parts left out, the
/// goal's figure (negated for `value`), the length of the shortest layout that costs anything, the area of free stock
/// that is cut into, the length of the shortest layout, and that of the last.
///
/// So a free offcut is filled to spare a new sheet, and is left whole if it would spare nothing. The last length lets a
/// search see its progress on one sheet while another sheet is shorter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score([f64; 6]);

/// A solution's rank among those of its job. Smaller is better, and the first entry that differs decides.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct Rank(Vec<f64>);

/// What a [`Score`] is made from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    /// Of required copies that are not placed.
    pub missing_area: f64,
    pub cost: f64,
    pub value: f64,
    /// Absent without layouts.
    shortest_length: Option<f64>,
    shortest_paid_length: Option<f64>,
    free_area: f64,
    last_length: f64,
}

impl Measures {
    /// Counts the next layout, with all its repeats.
    pub fn add_layout(&mut self, stock: &Stock, length: f64, repeat: f64) {
        let shorter = |known: Option<f64>| Some(known.map_or(length, |shortest| shortest.min(length)));
        if stock.is_free() {
            self.free_area += stock.area(length) * repeat;
        } else {
            self.shortest_paid_length = shorter(self.shortest_paid_length);
        }
        (self.shortest_length, self.last_length) = (shorter(self.shortest_length), length);
        self.cost += stock.cost(length) * repeat;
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
        let [paid, shortest] = [self.shortest_paid_length, self.shortest_length].map(|length| length.unwrap_or(0.0));
        Score([missing_area, goal.sign() * self.figure(goal), paid, self.free_area, shortest, self.last_length])
    }
}

impl Score {
    /// Differences that rounding alone could make are ties.
    pub fn beats(&self, other: &Self) -> bool {
        is_before(&self.0, &other.0)
    }

    /// As if the roll or the shortest layout were so much shorter.
    fn shortened(mut self, goal: Goal, length: f64) -> Self {
        self.0[1] -= if goal == Goal::Length { length } else { 0.0 };
        self.0[2] -= if self.0[2] > 0.0 { length } else { 0.0 };
        self.0[4] -= length;
        self
    }

    /// The same in whatever order the layouts are listed.
    pub fn without_order(mut self) -> Self {
        self.0[5] = 0.0;
        self
    }

    /// Whether both leave out as much, and have the same length, cost or value.
    pub fn figures_tie(&self, other: &Self) -> bool {
        first_difference(&self.0, &other.0).is_none_or(|entry| entry >= 2)
    }
}

impl Rank {
    /// The score, with what is placed of each urgent priority before it, their lateness next to the goal's figure, and the
    /// `extras` that are placed, if the job has any, after the lengths.
    pub(crate) fn new(score: Score, urgency: &Urgency, is_priority_first: bool, extras: Option<u64>) -> Self {
        let ([missing_area, figure, lengths @ .., last_length], lateness) = (score.0, urgency.lateness.as_flattened());
        let mut entries: Vec<f64> = urgency.placed.iter().map(|placed| -placed).chain([missing_area]).collect();
        let (before, after) = lateness.split_at(if is_priority_first { lateness.len() } else { 0 });
        entries.extend(before.iter().chain([&figure]).chain(after));
        entries.extend(lengths.into_iter().chain(extras.map(|count| -(count as f64))).chain([last_length]));
        Self(entries)
    }

    pub(crate) fn beats(&self, other: &Self) -> bool {
        is_before(&self.0, &other.0)
    }
}

fn is_before(own: &[f64], other: &[f64]) -> bool {
    first_difference(own, other).is_some_and(|entry| own[entry] < other[entry])
}

fn first_difference(own: &[f64], other: &[f64]) -> Option<usize> {
    own.iter().zip(other).position(|(own, other)| is_less(*own, *other) || is_less(*other, *own))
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
    pub rank: Rank,
    /// Net part area over the stock used.
    pub density: f64,
    /// For each part of the job, the required copies that are not placed.
    pub missing: Vec<u32>,
    pub cut_saving: Option<CutSaving>,
}

/// What a solution adds up to, for a user interface.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemas", derive(schemars::JsonSchema))]
pub struct Totals {
    pub score: Rank,
    pub sheets: u64,
    pub cost: f64,
    pub value: f64,
    pub placed: u64,
    pub density: f64,
    /// As `density`, but one sheet of each material's shortest layout counts only as far as it is used.
    pub density_to_last_cut: f64,
    /// For each layout, the share of its stock that parts cover.
    pub densities: Vec<f64>,
    /// Absent for a job that names no material.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub materials: Option<Vec<MaterialTotals>>,
    /// Absent for a job without `common_line`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_saving: Option<CutSaving>,
}

/// Adds up any number of solutions of one job. Ids that the job lacks count for nothing.
pub struct Objective<'job> {
    job: &'job Job,
    part_numbers: HashMap<&'job str, usize>,
    stock_numbers: HashMap<&'job str, usize>,
    part_areas: Vec<f64>,
    /// What each missing copy of a part adds to the missing area.
    missing_areas: Vec<f64>,
    priorities: Priorities,
    shared_cuts: SharedCuts<'job>,
    /// The length of stock that a length of shared cut is worth.
    cut_worth: f64,
}

impl<'job> Objective<'job> {
    pub fn new(job: &'job Job) -> Self {
        Self {
            job,
            part_numbers: job.parts.iter().map(|part| part.id.as_str()).zip(0..).collect(),
            stock_numbers: job.stock.iter().map(|stock| stock.id.as_str()).zip(0..).collect(),
            part_areas: job.parts.iter().map(|part| part.net_area()).collect(),
            missing_areas: missing_areas(job),
            priorities: Priorities::of(job),
            shared_cuts: SharedCuts::new(job),
            cut_worth: job.common_line.map_or(0.0, |_| cut_worth(job)),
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

    fn urgency(&self, layouts: &[Layout]) -> Urgency {
        let used = layouts.iter().filter(|layout| !layout.placements.is_empty());
        self.priorities.urgency(used.map(|layout| (layout.repeat, self.parts_in(layout))))
    }

    /// Puts the layouts with urgent parts first, unless they are as early already.
    pub fn sort_by_priority(&self, layouts: &mut Vec<Layout>) {
        if self.priorities.differ() {
            let mut sorted = layouts.clone();
            sorted.sort_by_cached_key(|layout| self.priorities.sort_key(self.parts_in(layout)));
            if is_before(self.urgency(&sorted).lateness.as_flattened(), self.urgency(layouts).lateness.as_flattened()) {
                *layouts = sorted;
            }
        }
    }

    pub fn evaluate(&self, layouts: &[Layout]) -> Evaluation {
        let (mut measures, mut counts, mut stock_area) = (Measures::default(), vec![0; self.job.parts.len()], 0.0);
        for layout in layouts.iter().filter(|layout| !layout.placements.is_empty()) {
            let repeat = f64::from(layout.repeat);
            stock_area += self.stock_area(layout) * repeat;
            if let Some(number) = self.stock_number(&layout.stock) {
                measures.add_layout(&self.job.stock[number], layout.length, repeat);
            }
            self.parts_in(layout).for_each(|part| counts[part] += u64::from(layout.repeat));
        }
        let (mut part_area, mut missing, mut extras) = (0.0, Vec::new(), None);
        for (number, (part, count)) in self.job.parts.iter().zip(counts).enumerate() {
            let area = self.part_areas[number];
            let required = match part.quantity {
                Quantity::Count(wanted) if self.job.goal() != Goal::Value => wanted,
                _ => 0,
            };
            let short = u64::from(required).saturating_sub(count) as u32;
            part_area += area * count as f64;
            measures.value += part.value.unwrap_or(area) * count as f64;
            measures.missing_area += self.missing_areas[number] * f64::from(short);
            missing.push(short);
            if let (Quantity::Count(wanted), 1..) = (part.quantity, part.extra) {
                *extras.get_or_insert(0) += count.saturating_sub(wanted.into());
            }
        }
        let (mut score, cut_saving) = (measures.score(self.job.goal()), self.shared_cuts.saving(layouts));
        if let Some(saving) = cut_saving.filter(|saving| saving.length > 0.0) {
            score = score.shortened(self.job.goal(), self.cut_worth * saving.length);
        }
        let rank = Rank::new(score, &self.urgency(layouts), self.job.priority_first, extras);
        Evaluation { measures, rank, density: share(part_area, stock_area), missing, cut_saving }
    }

    /// The sum of the materials' own ranks, so that a gain in any one of them counts.
    fn summed_rank(&self, layouts: &[Layout], materials: &[MaterialTotals]) -> Option<Rank> {
        let ranks = materials.iter().map(|material| {
            self.evaluate(&Vec::from_iter(material.layouts.iter().map(|&layout| layouts[layout].clone()))).rank
        });
        ranks.reduce(|sum, rank| Rank(sum.0.iter().zip(rank.0).map(|(sum, entry)| sum + entry).collect()))
    }

    pub fn totals(&self, solution @ Solution { layouts, density, .. }: &Solution) -> Totals {
        let Evaluation { measures, rank, cut_saving, .. } = self.evaluate(layouts);
        let used = || layouts.iter().filter(|layout| !layout.placements.is_empty());
        let used_area: f64 = used().map(|layout| self.stock_area(layout) * f64::from(layout.repeat)).sum();
        let materials = material_totals(self.job, solution);
        let shortest = materials.iter().filter(|material| material.goal == Goal::Sheets).filter_map(|material| {
            material.layouts.iter().map(|&layout| &layouts[layout]).find(|layout| layout.length == material.length)
        });
        let uncut_area: f64 = shortest.map(|last| self.uncut_area(last)).sum();
        let part_area = |layout| self.parts_in(layout).map(|part| self.part_areas[part]).sum();
        Totals {
            score: if materials.len() > 1 { self.summed_rank(layouts, &materials).unwrap_or(rank) } else { rank },
            sheets: used().map(|layout| u64::from(layout.repeat)).sum(),
            cost: measures.cost,
            value: measures.value,
            placed: used().map(|layout| u64::from(layout.repeat) * layout.placements.len() as u64).sum(),
            density: *density,
            density_to_last_cut: density * share(used_area, used_area - uncut_area),
            densities: layouts.iter().map(|layout| share(part_area(layout), self.stock_area(layout))).collect(),
            materials: self.job.names_materials().then_some(materials),
            cut_saving,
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

/// A part that is far too large counts only as a band of the widest stock as long as itself. With all its area, the loss
/// of other parts could pass for rounding.
fn missing_areas(job: &Job) -> Vec<f64> {
    let widest = job.stock.iter().map(Stock::width).reduce(f64::max).unwrap_or(f64::INFINITY);
    job.parts.iter().map(|part| part.net_area().min(widest * part.bounds().size().length())).collect()
}

/// By the whole order, so that placing one more part never lowers it.
fn cut_worth(job: &Job) -> f64 {
    let (mut area, mut cut) = (0.0, 0.0);
    for part in &job.parts {
        let copies = if let Quantity::Count(count) = part.quantity { f64::from(count.max(1)) } else { 1.0 };
        area += copies * part.net_area();
        part.rings().for_each(|ring| cut += copies * ring.perimeter());
    }
    STOCK_PER_CUT_SAVED * area / cut / job.stock.iter().map(Stock::width).fold(0.0, f64::max)
}

fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
