//! The best solution of a run, and the gate through which it leaves: nothing passes unchecked.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::lower_bound::{LowerBound, OPTIMAL_GAP, bound_for};
use super::{Clock, Observer, Options, Proof};
use crate::check::{Checker, Fault};
use crate::instance::bounds::bound;
use crate::model::{Error, Evaluation, Goal, Job, Layout, Objective, Placement, Rank, Solution, Unplaced};

/// Reports take at most about one part in this many of one thread's time.
const SEARCH_PER_CHECK: f64 = 25.0;
const LEAST_SECONDS_BETWEEN_REPORTS: f64 = 0.03;

pub const NO_ROOM: &str = "no room was found on the stock in hand; add stock or raise its quantity";
pub const NO_ROOM_FOR_GROUP: &str =
    "no sheet was found with room for its whole group; add stock or a larger sheet, or split the group";

/// How many solutions are kept, in case the checker refuses the best.
const KEPT_OFFERS: usize = 12;

struct OfferedSolution {
    solution: Solution,
    rank: Rank,
    /// The goal's figure, if every part is placed.
    figure: Option<f64>,
    /// The number of the part of each entry of `unplaced`, ascending.
    unplaced_parts: Vec<usize>,
    is_checked: bool,
}

pub struct Incumbent<'a> {
    job: &'a Job,
    options: &'a Options,
    clock: Clock,
    checker: Checker<'a>,
    objective: Objective<'a>,
    /// Why no copy of a part can be placed at all.
    unplaceable: Vec<Option<String>>,
    /// Why copies of any other part are missing.
    pub shortage: &'static str,
    area_bound: Option<f64>,
    /// The method keeps these two up to date, and every solution leaves with the latest.
    pub lower_bound: Option<LowerBound>,
    pub details: BTreeMap<String, f64>,
    /// Best last. While all offers are valid, it does not depend on when checks are made, which keeps runs repeatable.
    offers: Vec<OfferedSolution>,
    first_seconds: Option<f64>,
    check_seconds: f64,
    next_report: f64,
    last_fault: String,
}

impl<'a> Incumbent<'a> {
    pub fn new(job: &'a Job, options: &'a Options, clock: Clock) -> Result<Self, Error> {
        let (checker, began) = (Checker::new(job), clock.seconds());
        options.require_valid_start(&checker)?;
        Ok(Self {
            job,
            options,
            clock,
            checker,
            check_seconds: if options.start.is_some() { clock.seconds() - began } else { 0.0 },
            objective: Objective::new(job),
            unplaceable: vec![None; job.parts.len()],
            shortage: NO_ROOM,
            area_bound: bound(job, |_| true),
            lower_bound: None,
            details: BTreeMap::new(),
            offers: Vec::new(),
            first_seconds: None,
            next_report: 0.0,
            last_fault: String::new(),
        })
    }

    /// Gives the reason to list when copies of a part are missing, in place of a shortage of stock.
    pub fn explain(&mut self, part: usize, reason: String) {
        // A warm start is offered before any reason is known, and may stay the best.
        for offer in &mut self.offers {
            if let Ok(entry) = offer.unplaced_parts.binary_search(&part) {
                offer.solution.unplaced[entry].reason.clone_from(&reason);
            }
        }
        self.unplaceable[part] = Some(reason);
    }

    /// Takes over the reasons for which another solution of the job leaves parts out.
    pub fn explain_as_in(&mut self, solution: &Solution) {
        let job = self.job;
        let reasons: BTreeMap<_, _> = solution.unplaced.iter().map(|left| (&left.part, &left.reason)).collect();
        for (number, part) in job.parts.iter().enumerate() {
            if let Some(&reason) = reasons.get(&part.id) {
                self.explain(number, reason.clone());
            }
        }
    }

    pub fn has_reported(&self) -> bool {
        self.first_seconds.is_some()
    }

    /// It may not have been checked yet.
    pub fn best(&self) -> Option<&Solution> {
        self.offers.last().map(|best| &best.solution)
    }

    /// Whether the best solution so far meets its bound.
    pub fn is_optimal(&self) -> bool {
        self.offers.last().is_some_and(|best| best.solution.optimal)
    }

    /// The length of the best layout so far on a roll, if it holds every part.
    pub fn length(&self) -> Option<f64> {
        self.offers.last()?.figure
    }

    /// The bound from areas and extents alone.
    pub fn area_bound(&self) -> Option<f64> {
        self.area_bound
    }

    pub fn proof(&self) -> Option<Proof> {
        Some(self.lower_bound?.proof(self.area_bound, self.length()))
    }

    /// A method proves its bound for listed angles, and the angles between them that a tilt allows may do better.
    pub fn proof_to_state(&self) -> Option<Proof> {
        self.proof().filter(|_| !self.job.has_tilt())
    }

    /// How long the latest check took.
    pub fn check_seconds(&self) -> f64 {
        self.check_seconds
    }

    /// Whether the checker accepts the geometry of one layout.
    pub fn accepts(&self, layout: &Layout) -> bool {
        let stock = self.objective.stock_number(&layout.stock);
        stock.is_some_and(|stock| self.checker.check_layout(stock, &layout.placements).faults.is_empty())
    }

    pub fn prefers(&self, layouts: &[Layout], others: &[Layout]) -> bool {
        self.objective.evaluate(layouts).rank.beats(&self.objective.evaluate(others).rank)
    }

    /// What the checker holds against the geometry of one layout on a stock of the job.
    pub fn faults_in(&self, layout: &Layout) -> Vec<Fault> {
        let stock = self.objective.stock_number(&layout.stock);
        stock.map_or(Vec::new(), |stock| self.checker.check_layout(stock, &layout.placements).faults)
    }

    pub fn forget(&mut self) {
        self.offers.clear();
    }

    /// Says whether `layouts` beat the best so far. If not, they are kept only until a better solution has passed the
    /// checker.
    pub fn offer(&mut self, layouts: Vec<Layout>) -> bool {
        self.insert(layouts, |offered, known| offered.beats(known))
    }

    pub fn offer_winning_ties(&mut self, layouts: Vec<Layout>) {
        self.insert(layouts, |offered, known| !known.beats(offered));
    }

    fn insert(&mut self, layouts: Vec<Layout>, wins: fn(&Rank, &Rank) -> bool) -> bool {
        let offered = self.rank(layouts);
        let place = self.offers.iter().rposition(|known| wins(&offered.rank, &known.rank)).map_or(0, |at| at + 1);
        let is_best = place == self.offers.len();
        if self.offers[place..].iter().any(|better| better.is_checked) {
            return false;
        }
        self.offers.insert(place, offered);
        // A search ends at an optimum, so that must be a real one.
        let is_valid = !(is_best && self.is_optimal()) || self.passes_check(place);
        if self.offers.len() > KEPT_OFFERS {
            // The worst stays, as the one most likely to be sound.
            self.offers.remove(1);
        }
        is_best && is_valid
    }

    /// Offers the pinned parts alone, which needs no preparation, unless there is a solution already.
    pub fn offer_pins(&mut self) {
        if !self.offers.is_empty() {
            return;
        }
        let mut sheets: BTreeMap<(usize, u32), Vec<Placement>> = BTreeMap::new();
        for pin in &self.job.pinned {
            let Some(stock) = self.objective.stock_number(&pin.stock) else { continue };
            sheets.entry((stock, pin.sheet)).or_default().push(pin.placement.clone());
        }
        let layout = |((stock, _), placements): ((usize, u32), Vec<Placement>)| {
            Layout::new(&self.job.stock[stock].id, 1, self.checker.check_layout(stock, &placements).length, placements)
        };
        self.offer(sheets.into_iter().map(layout).collect());
    }

    /// Within a run, lengths include spikes, since the search must keep room for them.
    fn rank(&self, mut layouts: Vec<Layout>) -> OfferedSolution {
        layouts.retain(|layout| !layout.placements.is_empty() && layout.repeat > 0);
        self.objective.sort_by_priority(&mut layouts);
        layouts.iter_mut().for_each(|layout| layout.length = self.checker.spikes.length_with_spikes(layout));
        let (goal, Evaluation { measures, rank, density, missing, .. }) =
            (self.job.goal(), self.objective.evaluate(&layouts));
        let unplaced_parts = (0..missing.len()).filter(|&part| missing[part] > 0).collect();
        let parts = self.job.parts.iter().zip(&self.unplaceable).zip(missing).filter(|(_, missing)| *missing > 0);
        let unplaced: Vec<Unplaced> = parts
            .map(|((part, reason), missing)| {
                Unplaced::new(&part.id, missing, reason.as_deref().unwrap_or(self.shortage))
            })
            .collect();
        // The bound is for all parts.
        let figure = unplaced.is_empty().then(|| measures.figure(goal));
        let bound = self.area_bound.zip(figure).and_then(|(bound, figure)| bound_for(figure, bound, goal));
        let optimal = bound.zip(figure).is_some_and(|(bound, figure)| (figure - bound).abs() <= OPTIMAL_GAP * figure);
        let (method, seed) = (self.options.method.clone(), self.options.seed);
        let solution = Solution { method, seed, layouts, unplaced, density, optimal, bound, ..Solution::default() };
        OfferedSolution { solution, rank, figure, unplaced_parts, is_checked: false }
    }

    /// Checks the best solution and shows it to the observer, if it is new and either `urgent` or due.
    pub fn report(&mut self, observer: &mut dyn Observer, work: u64, urgent: bool) {
        let is_new = self.offers.last().is_some_and(|best| best.solution.first_seconds.is_none());
        if is_new && (urgent || (observer.wants_solutions() && self.clock.seconds() >= self.next_report)) {
            let began = self.clock.seconds();
            self.report_best(observer, work);
            let now = self.clock.seconds();
            self.next_report = now + ((now - began) * SEARCH_PER_CHECK).max(LEAST_SECONDS_BETWEEN_REPORTS);
        }
    }

    /// Drops the best offers until one passes the checker, and shows that one to the observer if it is new.
    fn report_best(&mut self, observer: &mut dyn Observer, work: u64) {
        while !self.offers.is_empty() && !self.passes_check(self.offers.len() - 1) {}
        let Some(best) = self.offers.last_mut() else { return };
        let solution = &mut best.solution;
        solution.details.clone_from(&self.details);
        if let Some(lower_bound) = self.lower_bound.filter(|_| !self.job.has_tilt()) {
            lower_bound.state_in(solution, lower_bound.proof(self.area_bound, best.figure));
        }
        if solution.first_seconds.is_none() {
            (solution.seconds, solution.work) = (self.clock.seconds(), work);
            solution.first_seconds = Some(*self.first_seconds.get_or_insert(solution.seconds));
            if let Some(best) = self.offers.last().filter(|_| observer.wants_solutions()) {
                observer.improved(&self.stated(&best.solution));
            }
        }
    }

    /// Checks an offer, once. One with a fault is dropped.
    fn passes_check(&mut self, index: usize) -> bool {
        let (offer, began) = (&mut self.offers[index], self.clock.seconds());
        // The warm start has passed already.
        let is_start = || self.options.start.as_ref().is_some_and(|start| start.layouts == offer.solution.layouts);
        if !offer.is_checked && !is_start() {
            let faults = self.checker.check(&offer.solution).faults;
            debug_assert!(faults.is_empty() || cfg!(test), "a method offered an invalid solution: {faults:?}");
            self.check_seconds = self.clock.seconds() - began;
            if let Some(fault) = faults.first() {
                self.offers.remove(index);
                self.last_fault = fault.to_string();
                return false;
            }
        }
        offer.is_checked = true;
        true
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
            let lower_bound = self.lower_bound.filter(|_| !self.job.has_tilt());
            let closed_gap = lower_bound.map_or(OPTIMAL_GAP, |lower_bound| lower_bound.closed_gap);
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
        self.report_best(observer, work);
        let Some(best) = self.offers.pop() else {
            let cause = format!("no layout was found that passes the checker. {}", self.last_fault);
            return Err(Error::new(cause, "This is a fault in Nestling: please report it, with the job."));
        };
        let solution = match self.stated(&best.solution) {
            Cow::Owned(stated) => stated,
            Cow::Borrowed(_) => best.solution,
        };
        Ok(Solution { seconds: self.clock.seconds(), work, ..solution })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Ring;
    use crate::model::{Part, Quantity, Stock, StockShape};
    use crate::search::Silent;

    /// Two squares of side 10 on a roll of that width, so the optimum is 20.
    fn job() -> Job {
        let tile = Part { quantity: Quantity::Count(2), ..Part::new("tile", Ring::rectangle(10.0, 10.0)) };
        Job::new(vec![Stock::new("roll", StockShape::Roll { width: 10.0 })], vec![tile])
    }

    fn tiles_at(places: [f64; 2]) -> Vec<Layout> {
        let placements = places.map(|x| Placement::new("tile", x, 0.0, 0.0, false));
        vec![Layout::new("roll", 1, places[1] + 10.0, placements.into())]
    }

    #[test]
    fn an_invalid_layout_blocks_no_valid_one_whenever_it_is_checked() {
        let (job, options) = (job(), Options::default());
        for is_checked_at_once in [false, true] {
            let mut incumbent = Incumbent::new(&job, &options, Clock::start()).unwrap();
            incumbent.offer(tiles_at([0.0, 40.0]));
            incumbent.offer(tiles_at([10.0, 15.0]));
            incumbent.report(&mut Silent, 0, is_checked_at_once);
            assert_eq!(incumbent.offer(tiles_at([0.0, 20.0])), is_checked_at_once);
            assert_eq!(incumbent.finish(&mut Silent, 0).unwrap().layouts, tiles_at([0.0, 20.0]));
        }
    }

    #[test]
    fn an_invalid_layout_at_the_bound_ends_no_search() {
        let (job, options) = (job(), Options::default());
        let mut incumbent = Incumbent::new(&job, &options, Clock::start()).unwrap();
        assert!(!incumbent.offer(tiles_at([5.0, 10.0])) && !incumbent.is_optimal());
        assert!(incumbent.offer(tiles_at([0.0, 10.0])) && incumbent.is_optimal());
    }

    #[test]
    fn a_bound_that_a_layout_disproves_proves_nothing() {
        let (job, options) = (job(), Options::default());
        for lower_bound in [None, Some(LowerBound::new(0.0, 0)), Some(LowerBound::new(35.0, 0))] {
            let mut incumbent = Incumbent::new(&job, &options, Clock::start()).unwrap();
            (incumbent.area_bound, incumbent.lower_bound) = (Some(35.0), lower_bound);
            incumbent.offer(tiles_at([0.0, 20.0]));
            let solution = incumbent.finish(&mut Silent, 0).unwrap();
            assert!(!solution.optimal && solution.bound.is_none_or(|bound| bound <= 20.0), "{solution:?}");
        }
    }
}
