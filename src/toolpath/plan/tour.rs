//! The moves that change a sequence and keep it safe.
//!
//! There are four: one stop to another place and station; two neighbouring stretches
//! exchanged, which includes Or-opt; a stretch reversed (2-opt); and the best stations for the order, as a shortest path.
//! Each stop stays before its keeper, which is a holder of its support, and on the same side of its partners.

use super::stops::{Sequence, Stops, Visit};
use crate::geometry::{Bounds, BoxTree, CompactSort, Point};

const NEIGHBOURS: usize = 10;

/// A stop with more visits than this is a long contour.
const FEW_VISITS: usize = 8;

/// It is also tried in so many gaps to either side of its own.
const GAPS_AROUND: usize = 60;

/// In millimetres: how near to its box the tour must pass at such a gap.
const PASSING: f64 = 10.0;

/// A gap has the number of the stop after it: gap 0 follows home, and the last leads nowhere.
pub struct Tour<'a> {
    stops: &'a Stops,
    order: Vec<usize>,
    position: Vec<usize>,
    chosen: Vec<usize>,
    /// For each support, as of the start of the round.
    last_holder: Vec<Option<usize>>,
    keeper: Vec<Option<usize>>,
    kept: Vec<Vec<usize>>,
    /// What a move must bring. Below 0 it may lose.
    pub least_gain: f64,
}

impl<'a> Tour<'a> {
    pub fn new(stops: &'a Stops, sequence: &Sequence) -> Self {
        let count = sequence.len();
        let mut tour = Self {
            stops,
            order: sequence.iter().map(|(stop, _)| *stop).collect(),
            position: vec![0; count],
            chosen: vec![0; count],
            last_holder: Vec::new(),
            keeper: vec![None; count],
            kept: vec![Vec::new(); count],
            least_gain: 0.0,
        };
        sequence.iter().for_each(|&(stop, number)| tour.chosen[stop] = number);
        tour.renumber(0, count);
        tour.choose_stations();
        tour
    }

    fn visit(&self, stop: usize) -> &'a Visit {
        &self.stops.list[stop].visits[self.chosen[stop]]
    }

    fn exit_before(&self, gap: usize) -> Point {
        if gap == 0 { self.stops.home } else { self.visit(self.order[gap - 1]).exit }
    }

    fn hop_to(&self, exit: Point, gap: usize) -> f64 {
        self.order.get(gap).map_or(0.0, |&stop| self.stops.hop(exit, self.visit(stop).entry))
    }

    /// From the stop before one gap to the stop after another.
    pub fn link(&self, from: usize, to: usize) -> f64 {
        self.hop_to(self.exit_before(from), to)
    }

    pub fn cost(&self) -> f64 {
        (0..self.order.len()).map(|gap| self.link(gap, gap) + self.visit(self.order[gap]).cost).sum()
    }

    pub fn sequence(&self) -> Sequence {
        self.order.iter().map(|&stop| (stop, self.chosen[stop])).collect()
    }

    fn renumber(&mut self, from: usize, to: usize) {
        (from..to).for_each(|position| self.position[self.order[position]] = position);
    }

    /// Whether a stop that lies before `gap` may take this visit.
    fn is_held(&self, stop: usize, visit: &Visit, gap: usize) -> bool {
        self.stops.is_fixed[visit.support]
            || self.last_holder[visit.support].is_some_and(|holder| holder != stop && self.position[holder] >= gap)
    }

    fn choose(&mut self, stop: usize, number: usize) {
        self.chosen[stop] = number;
        let support = self.visit(stop).support;
        let keeper = self.last_holder[support].filter(|_| !self.stops.is_fixed[support]);
        let old = std::mem::replace(&mut self.keeper[stop], keeper);
        if old != keeper {
            old.into_iter().for_each(|old| self.kept[old].retain(|other| *other != stop));
            keeper.into_iter().for_each(|keeper| self.kept[keeper].push(stop));
        }
    }

    /// The positions of the stops that must stay on the side of this one on which they are.
    fn bound_to(&self, stop: usize) -> impl Iterator<Item = usize> {
        let others = self.stops.list[stop].partners.iter().chain(&self.kept[stop]).chain(&self.keeper[stop]);
        others.map(|other| self.position[*other])
    }

    pub fn choose_stations(&mut self) {
        let last = |holders: &Vec<usize>| holders.iter().copied().max_by_key(|holder| self.position[*holder]);
        self.last_holder = self.stops.holders.iter().map(last).collect();
        // For each turn, each visit that is held: its number, its exit, the least cost so far, and the way there.
        let mut layers = vec![vec![(0, self.stops.home, 0.0, 0)]];
        for (position, &stop) in self.order.iter().enumerate() {
            let (before, mut layer) = (&layers[position], Vec::new());
            for (number, visit) in self.stops.list[stop].visits.iter().enumerate() {
                if self.is_held(stop, visit, position + 1) {
                    let costs = before.iter().map(|&(_, exit, cost, _)| cost + self.stops.hop(exit, visit.entry));
                    let (cost, way) = least(costs);
                    layer.push((number, visit.exit, cost + visit.cost, way));
                }
            }
            layers.push(layer);
        }
        let mut way = least(layers[self.order.len()].iter().map(|state| state.2)).1;
        for position in (0..self.order.len()).rev() {
            let (number, _, _, before) = layers[position + 1][way];
            self.choose(self.order[position], number);
            way = before;
        }
    }

    /// For each stop, those that are entered nearest to it.
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let entries: Vec<Point> = (0..self.order.len()).map(|stop| self.visit(stop).entry).collect();
        let tree = BoxTree::new(entries.iter().map(|entry| Bounds::around([*entry])));
        let first_reach = tree.bounds().size().length() / (entries.len() as f64).sqrt() / 2.0 + 1.0;
        let near = |(stop, entry): (usize, &Point)| {
            let (mut found, mut reach) = (Vec::new(), first_reach);
            while found.len() < NEIGHBOURS.min(entries.len() - 1) {
                found.clear();
                tree.any_in(Bounds::around([*entry]).grown(reach), |other| {
                    found.extend((other != stop).then(|| ((entries[other] - *entry).length(), other)));
                    found.len() > 50 * NEIGHBOURS
                });
                reach *= 2.0;
            }
            found.compact_sort_by(|one, other| one.0.total_cmp(&other.0));
            found.into_iter().take(NEIGHBOURS).map(|(_, other)| other).collect()
        };
        entries.iter().enumerate().map(near).collect()
    }

    pub fn relocate(&mut self, stop: usize, near: &[usize]) {
        let (at, own) = (self.position[stop], &self.stops.list[stop]);
        let (mut first, mut last) = (0, self.order.len());
        for other in own.partners.iter().chain(&self.kept[stop]).map(|other| self.position[*other]) {
            if other < at { first = first.max(other + 1) } else { last = last.min(other) }
        }
        let saved = self.link(at, at) + self.visit(stop).cost + self.link(at + 1, at + 1) - self.link(at, at + 1);
        let beside = near.iter().flat_map(|other| [self.position[*other], self.position[*other] + 1]);
        let (mut least, mut best) = (saved - self.least_gain, None);
        // A long contour may pass near the tour far from where it is entered now.
        let passes_near = |gap: &usize| own.bounds.squared_distance(self.exit_before(*gap)) < PASSING * PASSING;
        let around = (at.saturating_sub(GAPS_AROUND)..(at + GAPS_AROUND).min(last + 1))
            .filter(|_| own.visits.len() > FEW_VISITS)
            .filter(passes_near);
        for gap in beside.chain(around).chain([first, last]) {
            if gap < first || gap > last || gap == at || gap == at + 1 {
                continue;
            }
            let (exit, old) = (self.exit_before(gap), self.link(gap, gap));
            for (number, visit) in own.visits.iter().enumerate() {
                let cost = self.stops.hop(exit, visit.entry) + visit.cost + self.hop_to(visit.exit, gap) - old;
                if cost < least && self.is_held(stop, visit, gap) {
                    (least, best) = (cost, Some((gap, number)));
                }
            }
        }
        if let Some((gap, number)) = best {
            if gap < at {
                self.exchange(gap, at, at + 1)
            } else {
                self.exchange(at, at + 1, gap)
            }
            self.choose(stop, number);
        }
    }

    /// Exchanges the stretches between three gaps.
    fn exchange(&mut self, first: usize, second: usize, third: usize) {
        self.order[first..third].rotate_left(second - first);
        self.renumber(first, third);
    }

    /// Tries the moves that lead from a stop straight to one of its neighbours.
    pub fn rejoin(&mut self, stop: usize, near: &[Vec<usize>]) {
        for &other in &near[stop] {
            let (from, to, count) = (self.position[stop] + 1, self.position[other], self.order.len());
            if from == to
                || (from < to && self.try_reversal(from, to + 1))
                || (to + 1 < from && self.try_reversal(to, from - 1))
            {
                continue;
            }
            // The third gap closes the tour again: by a neighbour of either loose end, or after a short stretch.
            let mut thirds = vec![count, to + 1, to + 2, to + 3, from - 1, from.saturating_sub(2)];
            if let Some(&next) = self.order.get(from) {
                thirds.extend(near[next].iter().map(|stop| self.position[*stop] + 1));
            }
            if to > 0 {
                thirds.extend(near[self.order[to - 1]].iter().map(|stop| self.position[*stop]));
            }
            let gain = self.link(from, from) + self.link(to, to) - self.link(from, to);
            for third in thirds.into_iter().filter(|third| *third <= count) {
                let gaps = match () {
                    () if from < to && to < third => [from, to, third],
                    () if to < third && third < from => [to, third, from],
                    () if third < from && from < to => [third, from, to],
                    () => continue,
                };
                let gain = gain + self.link(third, third) - self.link(third, from) - self.link(to, third);
                if gain > self.least_gain && self.may_exchange(gaps) {
                    self.exchange(gaps[0], gaps[1], gaps[2]);
                    break;
                }
            }
        }
    }

    fn may_exchange(&self, [first, second, third]: [usize; 3]) -> bool {
        let (one, other) = (first..second, second..third);
        let (shorter, longer) = if one.len() < other.len() { (one, other) } else { (other, one) };
        !self.order[shorter].iter().any(|stop| self.bound_to(*stop).any(|position| longer.contains(&position)))
    }

    /// Of the stretch between two gaps.
    fn try_reversal(&mut self, from: usize, to: usize) -> bool {
        let turned = |position: usize| {
            let stop = self.order[position];
            let own = &self.stops.list[stop];
            &own.visits[self.chosen[stop] ^ usize::from(own.is_reversible)]
        };
        let mut gain = self.link(from, from) + self.link(to, to)
            - self.stops.hop(self.exit_before(from), turned(to - 1).entry)
            - self.hop_to(turned(from).exit, to);
        let is_bound = |stop: &usize| self.bound_to(*stop).any(|position| (from..to).contains(&position));
        if gain <= self.least_gain || self.order[from..to].iter().any(is_bound) {
            return false;
        }
        gain += (from + 1..to)
            .map(|gap| self.link(gap, gap) - self.stops.hop(turned(gap).exit, turned(gap - 1).entry))
            .sum::<f64>();
        if gain <= self.least_gain {
            return false;
        }
        self.order[from..to].reverse();
        self.renumber(from, to);
        for &stop in &self.order[from..to] {
            self.chosen[stop] ^= usize::from(self.stops.list[stop].is_reversible);
        }
        true
    }
}

/// With its position.
pub fn least(costs: impl Iterator<Item = f64>) -> (f64, usize) {
    costs.zip(0..).fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
}
