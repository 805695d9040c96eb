//! The best solution of a run, and the gate through which it leaves: nothing passes unchecked.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use super::bounds::bound;
use super::{Clock, Observer, Options, Proof};
use crate::check::Checker;
use crate::model::{Error, Goal, Job, Layout, Placement, Quantity, Solution, Unplaced};

/// A figure this near its bound, as a share of it, counts as optimal.
pub const OPTIMAL_GAP: f64 = 1e-4;

/// Reports take at most about one part in this many of one thread's time.
const SEARCH_PER_CHECK: f64 = 25.0;
const LEAST_SECONDS_BETWEEN_REPORTS: f64 = 0.03;

/// Earlier solutions kept in case the checker refuses the latest.
const HISTORY: usize = 12;

/// Smaller is better, the first entry counting most: area left out, the goal's figure, the shortest and the last length.
type Rank = [f64; 4];

/// What a method's own search has proven about the length of a roll.
#[derive(Clone, Copy)]
pub struct Claim {
    /// No layout of all the parts is shorter.
    pub bound: f64,
    pub nodes: u64,
    /// Whether that holds only for layouts on the method's grid.
    pub on_grid: bool,
    /// The gap, as a share of the length, that counts as closed.
    pub closed_gap: f64,
}

impl Claim {
    pub fn new(bound: f64, nodes: u64) -> Self {
        Self { bound, nodes, on_grid: false, closed_gap: OPTIMAL_GAP }
    }
}

struct Entry {
    solution: Solution,
    rank: Rank,
    /// Absent until checked.
    is_valid: Option<bool>,
}

pub struct Incumbent<'a> {
    job: &'a Job,
    options: &'a Options,
    clock: Clock,
    checker: Checker<'a>,
    part_numbers: HashMap<&'a str, usize>,
    stock_numbers: HashMap<&'a str, usize>,
    part_areas: Vec<f64>,
    /// Area of each stock, where it does not depend on the used length.
    stock_areas: Vec<Option<f64>>,
    /// Why no copy of a part can be placed at all.
    misfits: Vec<Option<String>>,
    /// Why copies of any other part are missing.
    pub shortage: &'static str,
    bound: Option<f64>,
    /// The method keeps these two up to date, and every solution leaves with the latest.
    pub claim: Option<Claim>,
    pub details: BTreeMap<String, f64>,
    /// Best last. It depends only on what was offered, never on when checks were made, which keeps runs repeatable.
    history: Vec<Entry>,
    first_seconds: Option<f64>,
    check_seconds: f64,
    next_report: f64,
    last_fault: String,
}

impl<'a> Incumbent<'a> {
    pub fn new(job: &'a Job, options: &'a Options, clock: Clock) -> Result<Self, Error> {
        let (checker, began) = (Checker::new(job), clock.seconds());
        if let Some(start) = &options.start
            && let Some(fault) = checker.check(start).faults.first()
        {
            let cause = format!("the solution to go on from is not valid for this job: {fault}");
            return Err(Error::new(cause, "Give a solution of the same job, or start afresh.").at("start"));
        }
        let check_seconds = if options.start.is_some() { clock.seconds() - began } else { 0.0 };
        Ok(Self {
            job,
            options,
            clock,
            checker,
            part_numbers: job.parts.iter().enumerate().map(|(number, part)| (part.id.as_str(), number)).collect(),
            stock_numbers: job.stock.iter().enumerate().map(|(number, stock)| (stock.id.as_str(), number)).collect(),
            part_areas: job.parts.iter().map(|part| part.net_area()).collect(),
            stock_areas: job.stock.iter().map(|stock| Some(stock.area(0.0)).filter(|area| *area > 0.0)).collect(),
            misfits: vec![None; job.parts.len()],
            shortage: "no room was found on the stock in hand; add stock or raise its quantity",
            bound: bound(job, |_| true),
            claim: None,
            details: BTreeMap::new(),
            history: Vec::new(),
            first_seconds: None,
            check_seconds,
            next_report: 0.0,
            last_fault: String::new(),
        })
    }

    /// Gives the reason to list when copies of a part are missing, in place of a shortage of stock.
    pub fn explain(&mut self, part: usize, reason: String) {
        self.misfits[part] = Some(reason);
    }

    pub fn has_checked(&self) -> bool {
        self.first_seconds.is_some()
    }

    /// Whether the best solution so far meets its bound.
    pub fn is_optimal(&self) -> bool {
        self.history.last().is_some_and(|best| best.solution.optimal)
    }

    /// The length of the best layout so far, if it holds every part.
    pub fn length(&self) -> Option<f64> {
        self.history.last().filter(|best| best.solution.unplaced.is_empty()).map(|best| best.rank[1])
    }

    /// The bound from areas and extents alone.
    pub fn plain_bound(&self) -> Option<f64> {
        self.bound
    }

    pub fn proof(&self) -> Option<Proof> {
        self.proof_for(self.length())
    }

    fn proof_for(&self, incumbent: Option<f64>) -> Option<Proof> {
        let Claim { bound, nodes, on_grid, .. } = self.claim?;
        // A claim that a layout disproves is worth nothing. Cut down to that layout, it would read as a proof.
        let bound = if incumbent.is_some_and(|length| bound > length * (1.0 + OPTIMAL_GAP)) { 0.0 } else { bound };
        let bound = bound.max(self.bound.unwrap_or(0.0)).min(incumbent.unwrap_or(f64::MAX));
        let gap = incumbent.map(|length| if length > 0.0 { 1.0 - bound / length } else { 0.0 });
        Some(Proof { incumbent, bound, gap, nodes, on_grid })
    }

    /// Adds to a solution what the method has found out since it was offered.
    fn stamp(&mut self, index: usize) {
        let entry = &self.history[index];
        let proof = self.proof_for(entry.solution.unplaced.is_empty().then_some(entry.rank[1]));
        let solution = &mut self.history[index].solution;
        solution.details.clone_from(&self.details);
        let Some((claim, proof)) = self.claim.zip(proof) else { return };
        let is_closed = proof.gap.is_some_and(|gap| gap <= claim.closed_gap);
        let bound = proof.incumbent.map(|_| proof.bound);
        (solution.gap, solution.nodes) = (proof.gap, Some(proof.nodes));
        if claim.on_grid {
            (solution.bound_on_grid, solution.optimal_on_grid) = (bound, Some(is_closed));
        } else {
            (solution.bound, solution.optimal) = (bound, is_closed);
        }
    }

    /// How long the latest check took.
    pub fn check_seconds(&self) -> f64 {
        self.check_seconds
    }

    /// Whether the checker accepts the geometry of one layout.
    pub fn accepts(&self, layout: &Layout) -> bool {
        self.checker.check_layout(self.stock_numbers[layout.stock.as_str()], &layout.placements).faults.is_empty()
    }

    pub fn forget(&mut self) {
        self.history.clear();
    }

    pub fn offer(&mut self, layouts: Vec<Layout>) -> bool {
        let entry = self.entry(layouts);
        if self.history.last().is_some_and(|best| !is_better(&entry.rank, &best.rank)) {
            return false;
        }
        if self.history.len() == HISTORY {
            // The first stays, as the one most likely to be sound.
            self.history.remove(1);
        }
        self.history.push(entry);
        true
    }

    /// Offers the pinned parts alone, which needs no preparation, unless there is a solution already.
    pub fn offer_pins(&mut self) {
        if !self.history.is_empty() {
            return;
        }
        let mut sheets: BTreeMap<(usize, u32), Vec<Placement>> = BTreeMap::new();
        for pin in &self.job.pinned {
            sheets.entry((self.stock_numbers[pin.stock.as_str()], pin.sheet)).or_default().push(pin.placement.clone());
        }
        let layout = |((stock, _), placements): ((usize, u32), Vec<Placement>)| {
            Layout::new(&self.job.stock[stock].id, 1, self.checker.check_layout(stock, &placements).length, placements)
        };
        self.offer(sheets.into_iter().map(layout).collect());
    }

    fn entry(&self, mut layouts: Vec<Layout>) -> Entry {
        layouts.retain(|layout| !layout.placements.is_empty() && layout.repeat > 0);
        let goal = self.job.goal();
        let mut counts = vec![0u64; self.job.parts.len()];
        let (mut stock_area, mut cost) = (0.0, 0.0);
        for layout in &layouts {
            let number = self.stock_numbers[layout.stock.as_str()];
            let area = self.stock_areas[number].unwrap_or_else(|| self.job.stock[number].area(layout.length));
            stock_area += area * f64::from(layout.repeat);
            cost += self.job.stock[number].cost.unwrap_or(area) * f64::from(layout.repeat);
            for placement in &layout.placements {
                counts[self.part_numbers[placement.part.as_str()]] += u64::from(layout.repeat);
            }
        }
        let (mut part_area, mut value, mut missing_area, mut unplaced) = (0.0, 0.0, 0.0, Vec::new());
        for (number, part) in self.job.parts.iter().enumerate() {
            let (area, count) = (self.part_areas[number], counts[number]);
            part_area += area * count as f64;
            value += part.value.unwrap_or(area) * count as f64;
            if let Quantity::Count(wanted) = part.quantity
                && goal != Goal::Value
                && count < wanted.into()
            {
                let missing = wanted - count as u32;
                missing_area += area * f64::from(missing);
                let shortage = || self.shortage.to_owned();
                unplaced.push(Unplaced::new(&part.id, missing, self.misfits[number].clone().unwrap_or_else(shortage)));
            }
        }
        let shortest = layouts.iter().map(|layout| layout.length).reduce(f64::min).unwrap_or(0.0);
        let last = layouts.last().map_or(0.0, |layout| layout.length);
        let (figure, sign) = match goal {
            Goal::Length => (shortest, 1.0),
            Goal::Sheets => (cost, 1.0),
            Goal::Value => (value, -1.0),
        };
        // The bound is for all parts. The contract's tolerance can carry a figure a hair past it.
        let bound = self.bound.filter(|_| unplaced.is_empty()).map(|bound| sign * (sign * bound).min(sign * figure));
        let solution = Solution {
            method: self.options.method.clone(),
            seed: self.options.seed,
            layouts,
            unplaced,
            density: if stock_area > 0.0 { part_area / stock_area } else { 0.0 },
            optimal: bound.is_some_and(|bound| (figure - bound).abs() <= OPTIMAL_GAP * figure.abs()),
            bound,
            ..Solution::default()
        };
        Entry { solution, rank: [missing_area, sign * figure, shortest, last], is_valid: None }
    }

    /// Checks the best solution and shows it to the observer, if it is new and either `urgent` or due.
    pub fn report(&mut self, observer: &mut dyn Observer, work: u64, urgent: bool) {
        let is_new = self.history.last().is_some_and(|best| best.is_valid.is_none());
        if is_new && (urgent || (observer.wants_solutions() && self.clock.seconds() >= self.next_report)) {
            let began = self.clock.seconds();
            self.check(self.history.len() - 1, observer, work);
            let now = self.clock.seconds();
            self.next_report = now + ((now - began) * SEARCH_PER_CHECK).max(LEAST_SECONDS_BETWEEN_REPORTS);
        }
    }

    fn check(&mut self, index: usize, observer: &mut dyn Observer, work: u64) {
        let began = self.clock.seconds();
        self.stamp(index);
        let entry = &mut self.history[index];
        // The solution to go on from has passed already.
        let is_start = self.options.start.as_ref().is_some_and(|start| start.layouts == entry.solution.layouts);
        let faults = if is_start { Vec::new() } else { self.checker.check(&entry.solution).faults };
        debug_assert!(faults.is_empty(), "a method offered an invalid solution: {faults:?}");
        entry.is_valid = Some(faults.is_empty());
        let now = self.clock.seconds();
        if !is_start {
            self.check_seconds = now - began;
        }
        if let Some(fault) = faults.first() {
            self.last_fault = fault.to_string();
            return;
        }
        let solution = &mut entry.solution;
        (solution.seconds, solution.work) = (now, work);
        solution.first_seconds = Some(*self.first_seconds.get_or_insert(now));
        if observer.wants_solutions() {
            observer.improved(&self.stated(&self.history[index].solution));
        }
    }

    /// A solution with its figures as the contract counts them.
    fn stated<'own>(&self, solution: &'own Solution) -> Cow<'own, Solution> {
        if !self.checker.must_restate(solution) {
            return Cow::Borrowed(solution);
        }
        let mut stated = solution.clone();
        self.checker.restate(&mut stated);
        if let (Goal::Length, [layout]) = (self.job.goal(), &stated.layouts[..]) {
            // The bounds are on the length with spikes, and another layout may hang a longer one past its end.
            let (length, spike) = (layout.length, self.checker.spikes.longest());
            let lowered = |bound: Option<f64>| bound.map(|bound| (bound - spike).clamp(0.0, length.max(0.0)));
            let gap = |bound: Option<f64>| bound.map(|bound| 1.0 - bound / length);
            let closed_gap = self.claim.map_or(OPTIMAL_GAP, |claim| claim.closed_gap);
            let is_closed = |bound| gap(bound).is_some_and(|gap| gap <= closed_gap);
            (stated.bound, stated.bound_on_grid) = (lowered(stated.bound), lowered(stated.bound_on_grid));
            stated.optimal &= is_closed(stated.bound);
            stated.optimal_on_grid = stated.optimal_on_grid.map(|was| was && is_closed(stated.bound_on_grid));
            stated.gap = stated.gap.and(gap(stated.bound_on_grid.or(stated.bound)));
        }
        Cow::Owned(stated)
    }

    /// The best solution that the checker accepts.
    pub fn finish(mut self, observer: &mut dyn Observer, work: u64) -> Result<Solution, Error> {
        for index in (0..self.history.len()).rev() {
            if self.history[index].is_valid.is_none() {
                self.check(index, observer, work);
            }
            if self.history[index].is_valid == Some(true) {
                self.stamp(index);
                let solution = self.stated(&self.history[index].solution).into_owned();
                return Ok(Solution { seconds: self.clock.seconds(), work, ..solution });
            }
        }
        let cause = format!("no layout was found that passes the checker. {}", self.last_fault);
        Err(Error::new(cause, "This is a fault in Nestling: please report it, with the job."))
    }
}

/// Compares entry by entry, taking differences that rounding alone could make as ties.
fn is_better(rank: &Rank, other: &Rank) -> bool {
    let differs = |(own, other): &(&f64, &f64)| (*own - *other).abs() > 1e-11 * own.abs().max(other.abs());
    rank.iter().zip(other).find(differs).is_some_and(|(own, other)| own < other)
}
