//! Getting more onto the same sheets: add a piece, or trade some for dearer ones, and let the separator make room.

use rand::RngExt;

use super::search::{Policy, Search};
use crate::instance::{Arrangement, Instance, LevelOfDetail, Piece};
use crate::overlap::separator::{Effort, Outcome};
use crate::search::Random;

/// No arrangement grows beyond this many pieces, however small they are.
pub const MOST_PIECES: usize = 100_000;

/// Trades drawn for each attempt, and the chance that one is closed with the smallest piece that makes it a gain.
const TRADES_DRAWN: u32 = 6;
const THRIFT: f64 = 0.3;

/// Most trades fail, so each gets fewer sweeps than a squeeze does.
const PATIENCE: u32 = 30;

/// After this many failures a trade may lose up to this share of a mean piece's worth, to get out of a dead end.
const FAILURES_BEFORE_DETOUR: u32 = 12;
const DETOUR_LOSS: f64 = 0.5;

/// Detours after which the search returns to its best.
const MOST_DETOURS: u32 = 30;

/// What each part type is worth, and how many of it may be used.
#[derive(Clone)]
pub struct Market {
    pub prices: Vec<f64>,
    pub limits: Vec<u32>,
}

impl Market {
    /// What a part type pays for the room that it takes.
    pub fn rate(&self, part_type: usize, instance: &Instance) -> f64 {
        self.prices[part_type] / instance.part_types[part_type].hull_area
    }

    pub fn worth(&self, pieces: &[Piece], instance: &Instance) -> f64 {
        pieces.iter().map(|piece| self.prices[instance.orientation(piece).part_type as usize]).sum()
    }
}

/// Raises the worth of an arrangement that is free of overlap. `present` hears of every improvement, and ends the
/// search by returning false.
pub fn fill(
    search: &mut Search,
    start: Arrangement,
    market: &Market,
    level: LevelOfDetail,
    until: f64,
    mut present: impl FnMut(&mut Search, &Arrangement) -> bool,
) -> Arrangement {
    let instance = search.instance;
    let mut workers = search.workers(|_| Filler::new(instance, market.clone(), start.clone()));
    let (mut worth, mut best) = (market.worth(&start.pieces, instance), start);
    while !search.run.is_past(until) && !workers.iter().any(|worker| worker.is_idle) {
        search.round(&mut workers, level, until);
        let policies = workers.iter().map(|worker| &worker.policy);
        let leader = policies.reduce(|leader, own| if own.best_worth > leader.best_worth { own } else { leader });
        if let Some(leader) = leader.filter(|leader| leader.best_worth > worth * GAIN) {
            (worth, best) = (leader.best_worth, leader.best.clone());
            if !present(search, &best) {
                break;
            }
            for worker in workers.iter_mut().filter(|worker| worker.policy.best_worth < worth) {
                worker.policy = Filler::new(instance, market.clone(), best.clone());
                worker.interrupt();
            }
        }
    }
    best
}

/// A worth must grow by this factor to count, so that rounding never passes for a gain.
const GAIN: f64 = 1.0 + 1e-9;

/// Pieces to take out, by index, and wares to put in.
#[derive(Default)]
struct Trade {
    removed: Vec<usize>,
    added: Vec<usize>,
    gain: f64,
    added_area: f64,
}

pub struct Filler<'a> {
    instance: &'a Instance<'a>,
    market: Market,
    /// Part types that are worth something and fit a container, smallest first, each with one of its orientations.
    wares: Vec<(usize, u32)>,
    capacity: f64,
    pub current: Arrangement,
    pub best: Arrangement,
    pub best_worth: f64,
    /// Failures since the last success.
    failures: u32,
    /// Steps down since the best was found or returned to.
    detours: u32,
    /// How many pieces to add at once while there is room to spare.
    handful: usize,
}

impl<'a> Filler<'a> {
    pub fn new(instance: &'a Instance<'a>, market: Market, start: Arrangement) -> Self {
        let wanted = (0..instance.part_types.len())
            .filter(|&part_type| market.prices[part_type] > 0.0 && market.limits[part_type] > 0);
        let with_orientation = |part_type| {
            start
                .containers
                .iter()
                .find_map(|&container| instance.orientations_within(part_type, container).next())
                .map(|orientation| (part_type, orientation))
        };
        let mut wares: Vec<_> = wanted.filter_map(with_orientation).collect();
        wares.sort_by(|first, second| instance.part_types[first.0].area.total_cmp(&instance.part_types[second.0].area));
        Self {
            instance,
            wares,
            capacity: start.containers.iter().map(|&container| instance.capacity(container)).sum::<f64>()
                * (1.0 + 1e-6),
            best_worth: market.worth(&start.pieces, instance),
            market,
            best: start.clone(),
            current: start,
            failures: 0,
            detours: 0,
            handful: 1,
        }
    }

    /// Whether the best has every copy on offer, or fills all the room at the best price.
    fn is_unbeatable(&self) -> bool {
        let (mut all, mut best_rate) = (0.0, 0.0f64);
        for &(part_type, _) in &self.wares {
            all += self.market.prices[part_type] * f64::from(self.market.limits[part_type]);
            best_rate = best_rate.max(self.market.prices[part_type] / self.instance.part_types[part_type].area);
        }
        self.best.pieces.len() >= MOST_PIECES
            || self.best_worth >= (all / GAIN).min(best_rate * self.capacity * (1.0 - 2e-5))
    }

    /// A random piece, more likely one that pays little for its room.
    fn poor_piece(&self, random: &mut Random) -> usize {
        let pieces = &self.current.pieces;
        let rate = |index: usize| {
            self.market.rate(self.instance.orientation(&pieces[index]).part_type as usize, self.instance)
        };
        let [first, second] = [(); 2].map(|()| random.random_range(0..pieces.len() as u32) as usize);
        if rate(first) <= rate(second) { first } else { second }
    }

    /// Up to `count` pieces that lie near each other.
    fn cluster(&self, count: usize, random: &mut Random) -> Vec<usize> {
        let pieces = &self.current.pieces;
        if count == 0 || pieces.is_empty() {
            return Vec::new();
        }
        let mut chosen = vec![self.poor_piece(random)];
        let seed = pieces[chosen[0]];
        let distance = |index: &usize| {
            (pieces[*index].container != seed.container, (pieces[*index].position - seed.position).length())
        };
        for _ in 1..count {
            let drawn =
                (0..2 + pieces.len().min(400) / 8).map(|_| random.random_range(0..pieces.len() as u32) as usize);
            let fresh = drawn.filter(|index| !chosen.contains(index));
            let nearest =
                fresh.reduce(|nearest, index| if distance(&index) < distance(&nearest) { index } else { nearest });
            chosen.extend(nearest);
        }
        chosen
    }

    /// Takes out `removed`, and puts in other part types until the gain exceeds `least_gain`.
    fn trade(
        &self,
        removed: Vec<usize>,
        least_gain: f64,
        counts: &[u32],
        room: f64,
        random: &mut Random,
    ) -> Option<Trade> {
        const MOST_ADDED: usize = 12;
        let (instance, prices) = (self.instance, &self.market.prices);
        let gone: Vec<usize> =
            removed.iter().map(|&index| instance.orientation(&self.current.pieces[index]).part_type as usize).collect();
        let mut trade = Trade {
            gain: -gone.iter().map(|&part_type| prices[part_type]).sum::<f64>(),
            added_area: -gone.iter().map(|&part_type| instance.part_types[part_type].area).sum::<f64>(),
            removed,
            added: Vec::new(),
        };
        while trade.gain <= least_gain || trade.added.is_empty() {
            let is_open = |ware: &usize| {
                let part_type = self.wares[*ware].0;
                let in_use = counts[part_type] + trade.added.iter().filter(|other| *other == ware).count() as u32;
                in_use < self.market.limits[part_type]
                    && !gone.contains(&part_type)
                    && trade.added_area + instance.part_types[part_type].area <= room
            };
            let open: Vec<usize> = (0..self.wares.len()).filter(is_open).collect();
            if open.is_empty() || trade.added.len() == MOST_ADDED {
                return None;
            }
            let just_enough = open.iter().find(|&&ware| trade.gain + prices[self.wares[ware].0] > least_gain);
            let any = open[random.random_range(0..open.len() as u32) as usize];
            let ware = just_enough.filter(|_| random.random_bool(THRIFT)).map_or(any, |ware| *ware);
            trade.gain += prices[self.wares[ware].0];
            trade.added_area += instance.part_types[self.wares[ware].0].area;
            trade.added.push(ware);
        }
        Some(trade)
    }

    /// The best of some random trades: the one that gains the most for the room that it needs.
    fn choose_trade(&self, is_detour: bool, random: &mut Random) -> Option<Trade> {
        let instance = self.instance;
        let counts = instance.counts(&self.current.pieces);
        let (area, worth) = (instance.area_of(&self.current.pieces), self.market.worth(&self.current.pieces, instance));
        let count = self.current.pieces.len().max(1) as f64;
        let least_gain =
            if is_detour { -DETOUR_LOSS * worth / count * random.random::<f64>() } else { worth * (GAIN - 1.0) };
        let room = self.capacity - area;
        // From one attempt to the next, bolder or more timid.
        let allowance = self.capacity / count * libm::exp2(random.random_range(-4.0..1.0));
        let appeal = |trade: &Trade| {
            let strain = trade.added_area.max(0.0) / allowance;
            (trade.gain - least_gain) / ((1.0 + strain * strain) * (trade.added.len() + trade.removed.len()) as f64)
        };
        let mut best: Option<Trade> = None;
        for _ in 0..TRADES_DRAWN {
            let count = [0, 1, 1, 1, 2, 2, 3][random.random_range(u32::from(is_detour)..7) as usize];
            let trade = self.trade(self.cluster(count, random), least_gain, &counts, room, random);
            if let Some(trade) = trade.filter(|trade| best.as_ref().is_none_or(|best| appeal(trade) > appeal(best))) {
                best = Some(trade);
            }
        }
        best
    }

    /// Up to `most` more pieces, with nothing taken out.
    fn additions(&self, most: usize, random: &mut Random) -> Trade {
        let mut counts = self.instance.counts(&self.current.pieces);
        let mut room = self.capacity - self.instance.area_of(&self.current.pieces);
        let mut all = Trade::default();
        while all.added.len() < most
            && let Some(one) = self.trade(Vec::new(), 0.0, &counts, room, random)
        {
            one.added.iter().for_each(|&ware| counts[self.wares[ware].0] += 1);
            room -= one.added_area;
            all.added.extend(one.added);
        }
        all
    }
}

impl Policy for Filler<'_> {
    fn attempt(&mut self, random: &mut Random) -> Option<(Arrangement, Effort)> {
        if self.is_unbeatable() {
            return None;
        }
        let is_detour = self.failures >= FAILURES_BEFORE_DETOUR;
        if is_detour {
            self.detours += 1;
            if self.detours > MOST_DETOURS {
                (self.current, self.detours) = (self.best.clone(), 0);
            }
        }
        let handful =
            (self.handful > 1).then(|| self.additions(self.handful, random)).filter(|trade| !trade.added.is_empty());
        let mut trade = handful.or_else(|| self.choose_trade(is_detour, random)).unwrap_or_else(|| {
            let count = if is_detour { random.random_range(1..=3u32) as usize } else { 0 };
            Trade { removed: self.cluster(count, random), ..Trade::default() }
        });
        let mut arrangement = self.current.clone();
        trade.removed.sort_unstable();
        trade.removed.iter().rev().for_each(|&index| _ = arrangement.pieces.swap_remove(index));
        arrangement.pieces.extend(trade.added.iter().map(|&ware| Piece::unplaced(self.wares[ware].1)));
        Some((arrangement, Effort { patience: PATIENCE, roaming: 1.0 }))
    }

    fn learn(&mut self, outcome: Outcome) {
        let worth = self.market.worth(&outcome.arrangement.pieces, self.instance);
        let former_worth = self.market.worth(&self.current.pieces, self.instance);
        let is_detour = self.failures >= FAILURES_BEFORE_DETOUR;
        if outcome.overlap > 0.0 || (!is_detour && worth <= former_worth * GAIN) {
            self.failures += 1;
            self.handful = self.handful.div_ceil(2);
            return;
        }
        let has_grown = outcome.arrangement.pieces.len() > self.current.pieces.len();
        self.handful =
            if has_grown && self.failures == 0 { (2 * self.handful).min(self.current.pieces.len() / 8 + 1) } else { 1 };
        (self.current, self.failures) = (outcome.arrangement, 0);
        if worth > self.best_worth * GAIN {
            (self.best, self.best_worth, self.detours) = (self.current.clone(), worth, 0);
        }
    }
}
