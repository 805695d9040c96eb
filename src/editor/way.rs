//! Making way for the held piece, a frame at a time.
//!
//! This is the separator's guided local search with three departures. Only pieces that are disturbed are looked at.
//! A piece slides at first, and looks further afield only the longer it has been in the way. And whatever can go back
//! to where it was, does. Once there is room, a few short tries look for a way that disturbs less.

use std::collections::{BTreeMap, VecDeque};

use rand::{RngExt, SeedableRng};

use super::RoomStatus;
use super::crowd::{Crowd, FIXED_WEIGHT};
use crate::geometry::Point;
use crate::instance::{Container, Instance, Piece};
use crate::overlap::cache::Views;
use crate::overlap::separator::mover::{Samples, Spot};
use crate::overlap::separator::patch::Patch;
use crate::overlap::separator::scene::clamped;
use crate::search::Random;

/// In moves: a frame takes a few milliseconds, and a place is given up within about half a second.
const FRAME_EFFORT: u32 = 1500;
const WHOLE_EFFORT: u32 = 60_000;

/// Building a field takes as long as many moves, so a frame also ends after this many moves that built any.
const FRAME_BUILDS: u32 = 8;

/// A try that has not succeeded after this many moves, times its number, starts again from the layout as it was.
const TRY_EFFORT: u32 = 3000;

/// The short tries, with their moves. A result is taken if it disturbs no more than this share as much, so that the
/// picture does not flicker between equals.
const SHORT_TRIES: [(Manner, u32); 3] = [(Manner::Slide, 1500), (Manner::Leave, 500), (Manner::Jump, 500)];
const CALMER: f64 = 0.75;

/// The factor on a pair's weight for each move that leaves it overlapping.
const GROWTH: f32 = 1.25;
const HEAVIEST: f32 = 1e20;

/// After so many moves that left it overlapping, a piece looks for room nearby; then anywhere, at any allowed angle;
/// then past the end of a roll; and at last takes places that are merely less bad, as the separator would.
const LOOKS_NEARBY: u32 = 3;
const LOOKS_ANYWHERE: u32 = 8;
const LOOKS_PAST_END: u32 = 14;
const TAKES_ANY: u32 = 30;

/// Until then, a jump must leave no more than this share of its overlap.
const JUMP_GAIN: f64 = 0.3;

/// The held piece gives way to pins and to the stock's edge by up to this share of its smaller side.
const NUDGE: f64 = 0.25;

/// How a try treats a piece that is in the way.
#[derive(Clone, Copy, Default, PartialEq)]
enum Manner {
    /// It pushes its neighbours, and jumps only once that has failed for a while.
    #[default]
    Push,
    /// It pushes its neighbours, and never jumps.
    Slide,
    /// It looks everywhere from the start.
    Jump,
    /// It takes only a place that is free, so that nothing else moves.
    Leave,
}

/// One try at clearing the held piece's present place.
#[derive(Default)]
struct Attempt {
    pieces: Vec<Piece>,
    /// Every piece that may overlap is in it.
    queue: VecDeque<usize>,
    weights: BTreeMap<(usize, usize), f32>,
    strains: BTreeMap<usize, u32>,
    manner: Manner,
    ends_at: u32,
}

pub struct Way {
    containers: Vec<Container>,
    homes: Vec<Piece>,
    fixed: Vec<bool>,
    held: usize,
    /// Where the parts on a roll end.
    roll_end: Option<f64>,
    target: Option<Piece>,
    /// Free of new overlaps, but for the held piece's.
    shown: Vec<Piece>,
    attempt: Attempt,
    /// Moves and tries at the present place.
    spent: u32,
    tries: u32,
    random: Random,
    pub room: RoomStatus,
}

impl Default for Way {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new(), Vec::new(), 0, None)
    }
}

impl Way {
    pub fn new(
        containers: Vec<Container>,
        homes: Vec<Piece>,
        fixed: Vec<bool>,
        held: usize,
        roll_end: Option<f64>,
    ) -> Self {
        let (shown, attempt, random) = (homes.clone(), Attempt::default(), Random::seed_from_u64(0));
        Self {
            containers,
            homes,
            fixed,
            held,
            roll_end,
            target: None,
            shown,
            attempt,
            spent: 0,
            tries: 0,
            random,
            room: RoomStatus::Found,
        }
    }

    /// The held piece, then those that are displaced: each with its index, and whether it is at home.
    pub fn shown(&self) -> impl Iterator<Item = (usize, Piece, bool)> + '_ {
        let others =
            (0..self.homes.len()).filter(|&index| index != self.held && self.shown[index] != self.homes[index]);
        let entry = |index: usize| (index, self.shown[index], self.shown[index] == self.homes[index]);
        std::iter::once(self.held).chain(others).map(entry)
    }

    pub fn advance(&mut self, target: Piece, instance: &Instance, views: &mut Views) {
        let is_new = self.target.replace(target) != Some(target);
        if !is_new && self.room != RoomStatus::Sought {
            return;
        }
        let (homes, fixed) = (std::mem::take(&mut self.homes), std::mem::take(&mut self.fixed));
        let pieces = if is_new { &self.shown } else { &self.attempt.pieces };
        let mut crowd = Crowd::new(instance, views, &self.containers, pieces, &homes, &fixed, self.held);
        if is_new {
            self.aim(target, &mut crowd);
        }
        self.search(&mut crowd);
        (self.homes, self.fixed) = (homes, fixed);
    }

    fn aim(&mut self, target: Piece, crowd: &mut Crowd) {
        let (instance, home) = (crowd.scene.instance, crowd.homes[self.held]);
        let range = crowd.scene.range(target.orientation, target.container);
        let is_home = (target.orientation, target.container) == (home.orientation, home.container)
            && (target.position - home.position).length() <= instance.tolerances.contact_depth;
        let size = instance.orientation(&target).bounds.size();
        let wanted = if is_home { home } else { Piece { position: clamped(target.position, range), ..target } };
        let free = crowd
            .clear_of_fixed(wanted, NUDGE * size.x.min(size.y))
            .filter(|_| is_home || instance.has_position(range));
        crowd.scene.put_down(self.held, free.unwrap_or(wanted));
        (self.spent, self.tries) = (0, 1);
        if free.is_none() {
            self.shown[self.held] = wanted;
            return self.give_up(crowd);
        }
        crowd.send_home();
        self.shown.clone_from(&crowd.scene.pieces);
        self.room = RoomStatus::Sought;
        self.begin(Manner::Push, TRY_EFFORT, crowd);
    }

    fn begin(&mut self, manner: Manner, effort: u32, crowd: &mut Crowd) {
        let queue = crowd.overlapped_by(self.held, crowd.scene.pieces[self.held]).into();
        self.attempt = Attempt { queue, manner, ends_at: self.spent + effort, ..Attempt::default() };
    }

    fn give_up(&mut self, crowd: &Crowd) {
        let held = self.shown[self.held];
        self.shown.copy_from_slice(crowd.homes);
        (self.shown[self.held], self.room) = (held, RoomStatus::None);
    }

    fn search(&mut self, crowd: &mut Crowd) {
        let pause = self.spent + FRAME_EFFORT;
        while self.room == RoomStatus::Sought && self.spent < pause && crowd.builds() < FRAME_BUILDS {
            match self.attempt.queue.pop_front() {
                None => self.settle(crowd),
                Some(_) if self.spent >= WHOLE_EFFORT => self.give_up(crowd),
                Some(_) if self.spent >= self.attempt.ends_at => {
                    self.tries += 1;
                    let manner = if self.tries.is_multiple_of(2) { Manner::Jump } else { Manner::Push };
                    crowd.send_all_home();
                    self.begin(manner, self.tries * TRY_EFFORT, crowd);
                }
                Some(index) => self.shift(index, crowd),
            }
        }
        self.attempt.pieces.clone_from(&crowd.scene.pieces);
    }

    /// Shows the way that was found, or a calmer one.
    fn settle(&mut self, crowd: &mut Crowd) {
        crowd.tidy();
        self.shown.clone_from(&crowd.scene.pieces);
        self.room = RoomStatus::Found;
        let mut least = crowd.disturbance(self.roll_end);
        for (manner, effort) in SHORT_TRIES {
            crowd.send_all_home();
            self.begin(manner, effort, crowd);
            while self.spent < self.attempt.ends_at
                && crowd.builds() < 3 * FRAME_BUILDS
                && let Some(index) = self.attempt.queue.pop_front()
            {
                self.shift(index, crowd);
            }
            if !self.attempt.queue.is_empty() {
                continue;
            }
            crowd.tidy();
            if crowd.disturbance(self.roll_end) < CALMER * least {
                least = crowd.disturbance(self.roll_end);
                self.shown.clone_from(&crowd.scene.pieces);
            }
        }
    }

    fn shift(&mut self, index: usize, crowd: &mut Crowd) {
        self.spent += 1;
        let mut piece = crowd.scene.pieces[index];
        if crowd.overlapped_by(index, piece).is_empty() {
            return;
        }
        let own = self.attempt.weights.range((index, 0)..(index + 1, 0)).map(|(pair, weight)| (pair.1, *weight));
        let own: Vec<_> = own.collect();
        let fresh = if self.attempt.manner == Manner::Push { 0 } else { LOOKS_ANYWHERE };
        let strain = self.attempt.strains.get(&index).copied().unwrap_or(fresh);
        let [mut here, mut there] = [Spot::default(), Spot::default()];
        crowd.scene.pick_up(index);
        crowd.weigh(&own, |crowd| {
            crowd.mover().descend(&piece, &mut here);
            if here.cost > 0.0 && strain >= LOOKS_NEARBY && self.attempt.manner != Manner::Slide {
                self.spent += 2;
                let Some(rival) = self.rival(index, strain, crowd) else { return };
                crowd.mover().descend(&rival, &mut there);
                let is_gain = crowd.plain_cost(&there) < JUMP_GAIN * crowd.plain_cost(&here);
                if there.cost < here.cost && (is_gain || strain >= TAKES_ANY) {
                    std::mem::swap(&mut here, &mut there);
                    piece = rival;
                }
            }
        });

        let Attempt { queue, weights, strains, manner, .. } = &mut self.attempt;
        let stays = *manner == Manner::Leave && !here.hits.is_empty();
        crowd
            .scene
            .put_down(index, if stays { crowd.scene.pieces[index] } else { Piece { position: here.at, ..piece } });
        for other in here.hits.iter().filter(|_| !stays).map(|hit| hit.other as usize) {
            for pair in [(index, other), (other, index)] {
                let weight = weights.entry(pair).or_insert(if crowd.is_fixed(other) { FIXED_WEIGHT } else { 1.0 });
                *weight = (*weight * GROWTH).min(HEAVIEST);
            }
            if !crowd.is_fixed(other) && !queue.contains(&other) {
                queue.push_back(other);
            }
        }
        if !here.hits.is_empty() {
            strains.insert(index, strain + 1);
            queue.push_back(index);
        }
    }

    /// Another place for a lifted piece: near its home, in the gap that the held piece left, or further off.
    fn rival(&mut self, index: usize, strain: u32, crowd: &mut Crowd) -> Option<Piece> {
        let (home, gap, random) = (crowd.homes[index], crowd.homes[self.held], &mut self.random);
        let (piece, instance) = (crowd.scene.pieces[index], crowd.scene.instance);
        let size = instance.orientation(&home).bounds.size();
        let around = |centre: Piece, spread: Point| (Piece { orientation: home.orientation, ..centre }, spread);
        let mut areas = vec![around(home, size * (f64::from(strain) / 4.0).min(6.0))];
        areas.push(around(gap, Point::default()));
        areas.push(around(gap, instance.orientation(&gap).bounds.size()));
        if let Some(end) = self.roll_end.filter(|_| strain >= LOOKS_PAST_END) {
            let range = crowd.scene.range(home.orientation, 0);
            let x = end + size.x * random.random::<f64>() * f64::from(strain - LOOKS_PAST_END + 2) / 4.0;
            areas.push(around(Piece::new(0, Point::new(x, range.centre().y)), Point::new(size.x, range.size().y)));
        }
        let (mut least, mut best) = (f32::INFINITY, None);
        for (centre, spread) in areas {
            let range = crowd.scene.range(centre.orientation, centre.container);
            let mut jitter = |extent: f64| extent * (random.random::<f64>() - 0.5) / 8.0;
            let at = centre.position + Point::new(jitter(spread.x), jitter(spread.y));
            let places = Patch::around(Piece { position: at, ..centre }, spread, range);
            if let Some((cost, place)) =
                crowd.mover().cheapest(&places, range, least).filter(|_| instance.has_position(range))
            {
                (least, best) = (cost, Some(place));
            }
        }
        if strain < LOOKS_ANYWHERE {
            return best;
        }
        // On a roll there is always room at the end, which is better than a place at random.
        let anywhere = if self.roll_end.is_some() { 0 } else { 3 };
        let hosts = crowd.hosts();
        let samples = Samples { anywhere, nearby: 2, in_holes: u32::from(!hosts.is_empty()), vacated: None };
        crowd.mover().sample(&piece, samples, least, &hosts, random).or(best)
    }
}
