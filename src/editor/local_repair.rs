//! Removes the overlap that the dragged piece causes, a frame at a time.
//!
//! This is the separator's guided local search with three departures. Only pieces that are disturbed are looked at. A
//! piece only descends at first, and samples more widely the longer it has been colliding. And whatever can return to
//! its original position does. Once nothing overlaps, a few short attempts look for a result that displaces less.

use std::collections::{BTreeMap, VecDeque};

use rand::{RngExt, SeedableRng};

use super::RoomStatus;
use super::edited_layout::{EditedLayout, OriginalLayout};
use crate::geometry::Point;
use crate::instance::{Instance, Piece};
use crate::overlap::cache::LocalCache;
use crate::overlap::position_search::{EvaluatedPosition, SamplingPlan};
use crate::overlap::sample_grid::{SampleGrid, clamped};
use crate::search::Random;

/// A frame takes a few milliseconds, and a position is given up within about half a second.
const MOVES_PER_FRAME: u32 = 1500;
const MOVES_PER_POSITION: u32 = 60_000;

/// Building a map takes as long as many moves, so a frame also ends after this many moves that built any. The short
/// attempts, which cannot go on in the next frame, may take more.
const BUILDS_PER_FRAME: u32 = 8;
const BUILDS_WITH_SHORT_ATTEMPTS: u32 = 3 * BUILDS_PER_FRAME;

/// An attempt that has not succeeded after this many moves, times its number, restarts from the original layout.
const MOVES_PER_ATTEMPT: u32 = 3000;

/// The short attempts, with their moves. A result is taken if it displaces less than this share as much, so that the
/// picture does not flicker between equals.
const SHORT_ATTEMPTS: [(MoveRule, u32); 3] =
    [(MoveRule::DescentOnly, 1500), (MoveRule::FreePositionsOnly, 500), (MoveRule::SampleAtOnce, 500)];
const IMPROVEMENT: f64 = 0.75;

/// The factor on a pair's collision weight for each move that leaves it colliding.
const WEIGHT_GROWTH: f32 = 1.25;
const MOST_WEIGHT: f32 = 1e20;

/// After so many failures, which are moves that left it colliding, a piece samples nearby; then anywhere, at any
/// allowed angle; then past the end of a roll; and at last takes any cheaper sample, as the separator would.
const SAMPLES_NEARBY: u32 = 3;
const SAMPLES_ANYWHERE: u32 = 8;
const SAMPLES_PAST_END: u32 = 14;
const TAKES_ANY_SAMPLE: u32 = 30;

/// Until then, a jump must leave less than this share of its overlap.
const JUMP_GAIN: f64 = 0.3;

/// The area that a piece samples grows by its own size with this many failures; nearby, up to this many sizes.
const FAILURES_PER_SIZE: f64 = 4.0;
const WIDEST_NEARBY: f64 = 6.0;

/// The dragged piece snaps out of pins and of the stock's edge by up to this share of its smaller side.
const SNAP_DISTANCE: f64 = 0.25;

/// How an attempt moves a colliding piece.
#[derive(Clone, Copy, Default, PartialEq)]
enum MoveRule {
    /// It pushes its neighbours, and samples only once that has failed for a while.
    #[default]
    DescentFirst,
    DescentOnly,
    /// It samples everywhere from the start.
    SampleAtOnce,
    /// It takes only a position that is free, so that nothing else moves.
    FreePositionsOnly,
}

/// One attempt at clearing the dragged piece's present position.
#[derive(Default)]
struct RepairAttempt {
    pieces: Vec<Piece>,
    /// Every piece that may collide is in it.
    queue: VecDeque<usize>,
    weights: BTreeMap<(usize, usize), f32>,
    failures: BTreeMap<usize, u32>,
    rule: MoveRule,
    last_move: u32,
}

pub struct LocalRepair {
    target: Option<Piece>,
    /// Free of new overlaps, but for the dragged piece's.
    pub shown: Vec<Piece>,
    attempt: RepairAttempt,
    /// Both are counted afresh at each target.
    moves: u32,
    attempts: u32,
    random: Random,
    pub status: RoomStatus,
}

impl LocalRepair {
    pub fn new(shown: Vec<Piece>) -> Self {
        let (attempt, random) = (RepairAttempt::default(), Random::seed_from_u64(0));
        Self { target: None, shown, attempt, moves: 0, attempts: 0, random, status: RoomStatus::Found }
    }

    /// One frame's work, with the dragged piece at `target`.
    pub fn advance(&mut self, target: Piece, original: &OriginalLayout, instance: &Instance, cache: &mut LocalCache) {
        let is_new = self.target.replace(target) != Some(target);
        if !is_new && self.status != RoomStatus::Sought {
            return;
        }
        let pieces = if is_new { &self.shown } else { &self.attempt.pieces };
        let layout = &mut EditedLayout::new(original, pieces, instance, cache);
        if is_new {
            self.place_dragged(target, layout);
        }
        let frame_end = self.moves + MOVES_PER_FRAME;
        while self.status == RoomStatus::Sought && self.moves < frame_end && layout.builds() < BUILDS_PER_FRAME {
            match self.attempt.queue.pop_front() {
                None => self.finish(layout),
                Some(_) if self.moves >= MOVES_PER_POSITION => self.give_up(self.shown[original.dragged], original),
                Some(_) if self.moves >= self.attempt.last_move => {
                    self.attempts += 1;
                    let is_even = self.attempts.is_multiple_of(2);
                    let rule = if is_even { MoveRule::SampleAtOnce } else { MoveRule::DescentFirst };
                    layout.restore_all();
                    self.begin_attempt(rule, self.attempts * MOVES_PER_ATTEMPT, layout);
                }
                Some(index) => self.move_piece(index, layout),
            }
        }
        self.attempt.pieces.clone_from(&layout.engine.pieces);
    }

    fn place_dragged(&mut self, target: Piece, layout: &mut EditedLayout) {
        let (instance, original) = (layout.engine.instance, layout.original);
        let before = original.pieces[original.dragged];
        let inner_fit = layout.engine.inner_fit(target.orientation, target.container);
        let inside = Piece { position: clamped(target.position, inner_fit), ..target };
        layout.keep_link_phases(inside);
        let nearest = layout.engine.nearest_position(inside);
        let is_back = |piece: Piece| {
            (piece.orientation, piece.container) == (before.orientation, before.container)
                && (piece.position - before.position).length() <= instance.tolerances.contact_depth
        };
        let is_back = is_back(target) || nearest.is_some_and(is_back);
        let size = instance.orientation(&target).bounds.size();
        let wanted = if is_back { before } else { nearest.unwrap_or(inside) };
        let snapped = layout.clear_of_fixed(wanted, SNAP_DISTANCE * size.x.min(size.y));
        let snapped = snapped.filter(|_| is_back || nearest.is_some());
        layout.engine.place(original.dragged, snapped.unwrap_or(wanted));
        (self.moves, self.attempts) = (0, 1);
        if snapped.is_none() {
            return self.give_up(wanted, original);
        }
        layout.restore_unblocked();
        self.shown.clone_from(&layout.engine.pieces);
        self.status = RoomStatus::Sought;
        self.begin_attempt(MoveRule::DescentFirst, MOVES_PER_ATTEMPT, layout);
    }

    fn begin_attempt(&mut self, rule: MoveRule, moves: u32, layout: &mut EditedLayout) {
        let dragged = layout.original.dragged;
        let queue = layout.colliding_with(dragged, layout.engine.pieces[dragged]).into();
        self.attempt = RepairAttempt { queue, rule, last_move: self.moves + moves, ..RepairAttempt::default() };
    }

    fn give_up(&mut self, dragged: Piece, original: &OriginalLayout) {
        self.shown.copy_from_slice(&original.pieces);
        (self.shown[original.dragged], self.status) = (dragged, RoomStatus::None);
    }

    /// Shows the repair that was found, or one that displaces less.
    fn finish(&mut self, layout: &mut EditedLayout) {
        layout.reduce_displacement();
        self.shown.clone_from(&layout.engine.pieces);
        self.status = RoomStatus::Found;
        let mut least = layout.displacement();
        for (rule, moves) in SHORT_ATTEMPTS {
            layout.restore_all();
            self.begin_attempt(rule, moves, layout);
            while self.moves < self.attempt.last_move
                && layout.builds() < BUILDS_WITH_SHORT_ATTEMPTS
                && let Some(index) = self.attempt.queue.pop_front()
            {
                self.move_piece(index, layout);
            }
            if !self.attempt.queue.is_empty() {
                continue;
            }
            layout.reduce_displacement();
            if layout.displacement() < IMPROVEMENT * least {
                least = layout.displacement();
                self.shown.clone_from(&layout.engine.pieces);
            }
        }
    }

    fn move_piece(&mut self, index: usize, layout: &mut EditedLayout) {
        self.moves += 1;
        let (mut piece, original, rule) = (layout.engine.pieces[index], layout.original, self.attempt.rule);
        if layout.colliding_with(index, piece).is_empty() {
            return;
        }
        let pairs = self.attempt.weights.range((index, 0)..(index + 1, 0));
        let weights: Vec<_> = pairs.map(|(pair, weight)| (pair.1, *weight)).collect();
        let at_first = if rule == MoveRule::DescentFirst { 0 } else { SAMPLES_ANYWHERE };
        let failures = self.attempt.failures.get(&index).copied().unwrap_or(at_first);
        let [mut here, mut there] = <[EvaluatedPosition; 2]>::default();
        layout.engine.lift(index);
        layout.with_weights(&weights, |layout| {
            layout.search().descend(&piece, &mut here);
            if here.cost > 0.0 && failures >= SAMPLES_NEARBY && rule != MoveRule::DescentOnly {
                self.moves += 2;
                let Some(sample) = self.best_sample(index, failures, layout) else { return };
                layout.search().descend(&sample, &mut there);
                let is_gain = original.unweighted_cost(&there) < JUMP_GAIN * original.unweighted_cost(&here);
                if there.cost < here.cost && (is_gain || failures >= TAKES_ANY_SAMPLE) {
                    std::mem::swap(&mut here, &mut there);
                    piece = sample;
                }
            }
        });

        let RepairAttempt { queue, weights, .. } = &mut self.attempt;
        let stays = rule == MoveRule::FreePositionsOnly && !here.collisions.is_empty();
        let moved = if stays { layout.engine.pieces[index] } else { Piece { position: here.position, ..piece } };
        layout.engine.place(index, moved);
        for other in here.collisions.iter().filter(|_| !stays).map(|collision| collision.other as usize) {
            for pair in [(index, other), (other, index)] {
                let weight = weights.entry(pair).or_insert(original.first_weight(other));
                *weight = (*weight * WEIGHT_GROWTH).min(MOST_WEIGHT);
            }
            if !original.is_fixed(other) && !queue.contains(&other) {
                queue.push_back(other);
            }
        }
        if !here.collisions.is_empty() {
            queue.push_back(index);
            self.attempt.failures.insert(index, failures + 1);
        }
    }

    /// Samples for a lifted piece: near where it was, where the dragged piece was, and with more failures further off.
    fn best_sample(&mut self, index: usize, failures: u32, layout: &mut EditedLayout) -> Option<Piece> {
        let (original, instance, random) = (layout.original, layout.engine.instance, &mut self.random);
        let (before, vacated) = (original.pieces[index], original.pieces[original.dragged]);
        let (orientation, size) = (before.orientation, instance.orientation(&before).bounds.size());
        let mut areas = vec![
            (before, size * (f64::from(failures) / FAILURES_PER_SIZE).min(WIDEST_NEARBY)),
            (vacated, Point::default()),
            (vacated, instance.orientation(&vacated).bounds.size()),
        ];
        if let Some(end) = original.roll_end.filter(|_| failures >= SAMPLES_PAST_END) {
            let inner_fit = layout.engine.inner_fit(orientation, 0);
            let x =
                end + size.x * random.random::<f64>() * f64::from(failures - SAMPLES_PAST_END + 2) / FAILURES_PER_SIZE;
            areas.push((Piece::new(0, Point::new(x, inner_fit.centre().y)), Point::new(size.x, inner_fit.size().y)));
        }
        let (mut least, mut best) = (f32::INFINITY, None);
        for (Piece { container, position, .. }, spread) in areas {
            let inner_fit = layout.engine.inner_fit(orientation, container);
            // About one row of the grid, so that no two moves sample the same positions.
            let mut jitter = |extent: f64| extent * (random.random::<f64>() - 0.5) / 8.0;
            let position = position + Point::new(jitter(spread.x), jitter(spread.y));
            let grid = SampleGrid::around(Piece { orientation, container, position }, spread, inner_fit);
            let cheapest = layout.search().cheapest(&grid, inner_fit, least);
            if let Some((cost, sample)) = cheapest.filter(|_| instance.has_position(inner_fit)) {
                (least, best) = (cost, Some(sample));
            }
        }
        if failures < SAMPLES_ANYWHERE {
            return best;
        }
        // On a roll there is always room at the end, which is better than a position at random.
        let anywhere = if original.roll_end.is_some() { 0 } else { 3 };
        let (piece, with_holes) = (layout.engine.pieces[index], layout.pieces_with_holes());
        let plan = SamplingPlan { anywhere, nearby: 2, in_holes: u32::from(!with_holes.is_empty()) };
        layout.search().sample(&piece, plan, least, &with_holes, random).or(best)
    }
}
