//! The separator: moves colliding pieces until none collide, or gives up.
//!
//! Guided local search with collision weights, after Umetani and others (2009) and sparrow (Gardeyn, Vanden Berghe and
//! Wauters, 2025). A sweep moves each colliding piece, in random order, to a position of less weighted overlap; then
//! the weights of the pairs that still collide grow. Departures: (1) overlap is penetration depth, looked up in maps;
//! (2) the dearer a piece's overlap has grown, the more it samples; (3) two pieces may change places in one move.

use rand::RngExt;

use super::cache::LocalCache;
use super::collision_engine::{Collision, CollisionEngine};
use super::collision_tracker::CollisionTracker;
use super::link_move::move_link;
use super::position_search::{EvaluatedPosition, PositionSearch, SamplingPlan};
use super::slow_twins::compare_with_recomputation;
use super::swap_move::SwapMove;
use super::trace::{TraceEntry, TraceEvent, evaluated_samples};
use crate::instance::{Arrangement, Instance, Piece};
use crate::search::{HAS_STEPS, Random, WorkCounter};

/// Sample grids in a move, anywhere in the containers. Few jumps pay while a piece's overlap is cheap, and once it must
/// jump, a better landing saves many moves. So the mean count rises with its cost, as a share of a full overlap's.
const FEWEST_GRIDS: f64 = 0.4;
const GRIDS_PER_FULL_OVERLAP: f64 = 14.0;
const MOST_GRIDS: f64 = 9.0;
const GRIDS_IN_HOLES: u32 = 2;

/// The swaps that are tried after a move rise likewise.
const SWAPS_PER_FULL_OVERLAP: f64 = 4.0;
const MOST_SWAPS: f64 = 1.6;

/// A sample that costs this many times what the piece has now is seldom worth refining.
const MOST_SAMPLE_COST: f64 = 3.0;

/// A sweep is idle unless it leaves less than this share of the least overlap so far.
const PROGRESS: f64 = 0.98;

/// Evaluating this many pieces where they lie counts as one move.
const EVALUATIONS_PER_MOVE: usize = 12;

/// An unplaced piece takes the best of this many samplings, each of which counts as a move.
const INSERTION_TRIES: u64 = 3;
const INSERTION_GRIDS: u32 = 6;

/// In a debug build, the state after one separation in this many is recomputed, and after every one that succeeds.
const SEPARATIONS_PER_CHECK: u32 = 8;

/// How hard one separation tries.
#[derive(Clone, Copy, Debug, Default)]
pub struct SeparatorSettings {
    /// It gives up after more idle sweeps in a row than this.
    pub most_idle_sweeps: u32,
    /// The chance that a move samples, as well as descending from where the piece is.
    pub sampling_chance: f64,
}

impl SeparatorSettings {
    #[inline(always)]
    fn tries_swaps(self) -> bool {
        self.sampling_chance >= 1.0
    }

    /// For a piece that costs this share of a full overlap where it is; absent if it is not to sample.
    #[inline(always)]
    fn sampling_plan(self, share: f64, with_holes: &[u32], random: &mut Random) -> Option<SamplingPlan> {
        (share > 0.0 && (self.sampling_chance >= 1.0 || random.random_bool(self.sampling_chance))).then(|| {
            let anywhere = rounded_at_random((FEWEST_GRIDS + GRIDS_PER_FULL_OVERLAP * share).min(MOST_GRIDS), random);
            SamplingPlan { anywhere, nearby: 1, in_holes: grids_in(with_holes) }
        })
    }
}

/// Chance seldom lands a piece in a hole.
fn grids_in(with_holes: &[u32]) -> u32 {
    if with_holes.is_empty() { 0 } else { GRIDS_IN_HOLES }
}

/// Up or down, so that the mean is `count`.
#[inline(always)]
fn rounded_at_random(count: f64, random: &mut Random) -> u32 {
    (count + random.random::<f64>()) as u32
}

/// The arrangement of least overlap that a separation reached.
pub struct Separation {
    /// 0 if it is feasible, and infinite if a piece fits no container.
    pub overlap: f64,
    pub arrangement: Arrangement,
}

pub struct Separator<'a> {
    engine: CollisionEngine<'a>,
    tracker: CollisionTracker,
    settings: SeparatorSettings,
    /// Pieces still to visit in this sweep, the next one last.
    queue: Vec<u32>,
    /// The first sweep only finds the collisions, and inserts the unplaced pieces.
    is_first_sweep: bool,
    idle_sweeps: u32,
    least_overlap: f64,
    best_pieces: Vec<Piece>,
    with_holes: Vec<u32>,
    swap: SwapMove,
    /// The position chosen for the lifted piece, and a candidate for it.
    positions: [EvaluatedPosition; 2],
    trial: Vec<Collision>,
    separations: u32,
    /// What it has done, if anybody listens.
    pub trace: Option<Vec<TraceEntry>>,
}

impl<'a> Separator<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self {
            engine: CollisionEngine::new(instance),
            tracker: CollisionTracker::default(),
            settings: SeparatorSettings::default(),
            queue: Vec::new(),
            is_first_sweep: true,
            idle_sweeps: 0,
            least_overlap: f64::INFINITY,
            best_pieces: Vec::new(),
            with_holes: Vec::new(),
            swap: SwapMove::default(),
            positions: Default::default(),
            trial: Vec::new(),
            separations: 0,
            trace: None,
        }
    }

    pub fn begin(&mut self, arrangement: Arrangement, settings: SeparatorSettings, random: &mut Random) {
        self.engine.load(arrangement);
        let (pieces, instance) = (&self.engine.pieces, self.engine.instance);
        self.tracker.reset(pieces.len());
        if settings.tries_swaps() {
            self.swap.reset(&self.engine);
        }
        (self.settings, self.separations) = (settings, self.separations.wrapping_add(1));
        (self.is_first_sweep, self.idle_sweeps, self.least_overlap) = (true, 0, f64::INFINITY);
        self.with_holes.clear();
        self.with_holes.extend(self.engine.pieces_with_holes());
        let all = 0..pieces.len() as u32;
        let is_unplaced = |index: &u32| pieces[*index as usize].container == Piece::UNPLACED;
        self.queue.clear();
        self.queue.extend(all.clone().filter(is_unplaced));
        let area = |index: &u32| instance.part_type(&pieces[*index as usize]).area;
        self.queue.sort_by(|first, second| area(first).total_cmp(&area(second)));
        let unplaced = self.queue.len();
        self.queue.extend(all.filter(|index| !is_unplaced(index)));
        // Workers that start at different pieces share the building of maps instead of repeating it.
        let start = random.random_range(0..=(self.queue.len() - unplaced) as u32);
        self.queue[unplaced..].rotate_left(start as usize);
    }

    /// Goes on with the separation until it ends or the counter asks for a pause.
    pub fn advance(
        &mut self,
        cache: &mut LocalCache,
        counter: &mut WorkCounter,
        random: &mut Random,
    ) -> Option<Separation> {
        while !counter.must_pause() {
            let Some(index) = self.queue.pop() else {
                let was_first = self.is_first_sweep;
                let is_over = self.end_sweep(random);
                if self.is_traced() {
                    self.trace_sweep(was_first, is_over, cache);
                }
                if !is_over {
                    continue;
                }
                if self.least_overlap == 0.0 || self.separations % SEPARATIONS_PER_CHECK == 1 {
                    debug_assert_eq!(compare_with_recomputation(&self.engine, &self.tracker, cache), Ok(()));
                }
                counter.spend(1);
                return Some(self.result(self.least_overlap));
            };
            let index = index as usize;
            if self.engine.pieces[index].container == Piece::UNPLACED {
                counter.spend(INSERTION_TRIES);
                if !self.insert(index, cache, random) {
                    return Some(self.result(f64::INFINITY));
                }
            } else if self.is_first_sweep {
                self.evaluate(index, cache);
                counter.spend(u64::from(index.is_multiple_of(EVALUATIONS_PER_MOVE)));
            } else if self.tracker.is_colliding(index) {
                let entry = self.is_traced().then(|| self.preview_move(index, cache, random.clone()));
                self.move_piece(index, cache, random);
                if let Some(entry) = entry {
                    self.trace_move(entry, (self.engine.pieces[index], self.positions[0].cost));
                }
                if self.settings.tries_swaps() && self.tracker.is_colliding(index) {
                    self.try_swaps(index, cache, random);
                }
                if !self.engine.linked.is_empty() && self.tracker.is_colliding(index) {
                    counter.spend(move_link(
                        index,
                        &mut self.engine,
                        &mut self.tracker,
                        cache,
                        &mut self.trial,
                        random,
                    ));
                }
                counter.spend(1);
            }
            if cache.has_just_built() {
                counter.check_clock_next();
            }
        }
        None
    }

    fn result(&mut self, overlap: f64) -> Separation {
        let pieces = std::mem::take(if overlap.is_finite() { &mut self.best_pieces } else { &mut self.engine.pieces });
        Separation { overlap, arrangement: Arrangement { containers: self.engine.containers.clone(), pieces } }
    }

    /// Updates the weights and queues the colliding pieces in random order; true if the separation is over instead.
    fn end_sweep(&mut self, random: &mut Random) -> bool {
        let (overlap, worst) = self.tracker.totals();
        self.idle_sweeps = if overlap < self.least_overlap * PROGRESS { 0 } else { self.idle_sweeps + 1 };
        if overlap < self.least_overlap {
            self.least_overlap = overlap;
            self.best_pieces.clone_from(&self.engine.pieces);
        }
        if overlap == 0.0 || self.idle_sweeps > self.settings.most_idle_sweeps {
            return true;
        }
        if !std::mem::take(&mut self.is_first_sweep) {
            self.tracker.update_weights(worst);
        }
        for index in (0..self.engine.pieces.len()).filter(|&index| self.tracker.is_colliding(index)) {
            let last = self.queue.len();
            self.queue.push(index as u32);
            self.queue.swap(last, random.random_range(0..=last as u32) as usize);
        }
        false
    }

    /// Lifts a piece, lets `find` leave its choice in the first of the two positions, and records the collisions there.
    #[inline(always)]
    fn relocate(
        &mut self,
        index: usize,
        cache: &mut LocalCache,
        find: impl FnOnce(
            &mut PositionSearch,
            Piece,
            &mut [EvaluatedPosition; 2],
            &[u32],
            &CollisionTracker,
        ) -> Option<Piece>,
    ) -> bool {
        let Self { engine, tracker, positions, with_holes, trial, .. } = self;
        engine.lift(index);
        tracker.lift(index);
        let mut search = PositionSearch { engine, weights: tracker.row(), cache, trial };
        let Some(piece) = find(&mut search, engine.pieces[index], positions, with_holes, tracker) else { return false };
        engine.place(index, Piece { position: positions[0].position, ..piece });
        tracker.place(index, &positions[0].collisions);
        true
    }

    fn evaluate(&mut self, index: usize, cache: &mut LocalCache) {
        self.relocate(index, cache, |search, piece, [here, _], _, _| {
            search.evaluate(&piece, here);
            Some(piece)
        });
    }

    /// Moves a piece to the cheaper of two positions: by descent from where it is, or from the best sample.
    fn move_piece(&mut self, index: usize, cache: &mut LocalCache, random: &mut Random) {
        let settings = self.settings;
        self.relocate(index, cache, |search, piece, [here, there], with_holes, tracker| {
            search.evaluate_among(&piece, tracker.colliding_with(index), here);
            search.descend_briefly(&piece, here);
            if let Some(plan) =
                settings.sampling_plan(search.engine.share_of_full(&piece, here.cost), with_holes, random)
                && let Some(sample) =
                    search.refined_sample(&piece, plan, here.cost * MOST_SAMPLE_COST, with_holes, there, random)
                && there.cost < here.cost
            {
                std::mem::swap(here, there);
                return Some(sample);
            }
            Some(piece)
        });
    }

    #[inline(always)]
    fn try_swaps(&mut self, index: usize, cache: &mut LocalCache, random: &mut Random) {
        let share = self.engine.share_of_full(&self.engine.pieces[index], self.positions[0].cost);
        for _ in 0..rounded_at_random((SWAPS_PER_FULL_OVERLAP * share).min(MOST_SWAPS), random) {
            let Some(partner) = self.swap.partner(index, random) else { return };
            let (is_traced, Self { engine, tracker, swap, .. }) = (self.is_traced(), &mut *self);
            let with_cost = |engine: &CollisionEngine, tracker: &CollisionTracker| {
                (engine.pieces[index], tracker.cost(index) + tracker.cost(partner))
            };
            let entry = is_traced.then(|| {
                let event =
                    TraceEvent::Moved { index, samples: vec![with_cost(engine, tracker)], partner: Some(partner) };
                TraceEntry::new(event, engine, tracker, cache)
            });
            if swap.try_swap([index, partner], engine, tracker, cache, random) {
                if let Some(entry) = entry {
                    let end = with_cost(engine, tracker);
                    self.trace_move(entry, end);
                }
                return;
            }
        }
    }

    /// Gives an unplaced piece its first position; false if no container is large enough.
    fn insert(&mut self, index: usize, cache: &mut LocalCache, random: &mut Random) -> bool {
        let plan = SamplingPlan { anywhere: INSERTION_GRIDS, nearby: 0, in_holes: grids_in(&self.with_holes) };
        self.relocate(index, cache, |search, piece, [best, trial], with_holes, _| {
            let (engine, mut found) = (search.engine, None);
            let any_corner = || {
                let part_type = engine.instance.part_number(&piece);
                (0..).zip(&engine.containers).find_map(|(number, &container)| {
                    engine.instance.orientations_within(part_type, container).find_map(|orientation| {
                        let position = engine.inner_fit(orientation, number).min;
                        engine.nearest_position(Piece { orientation, container: number, position })
                    })
                })
            };
            for _ in 0..INSERTION_TRIES {
                let sample = search.sample(&piece, plan, f32::INFINITY, with_holes, random).or_else(any_corner)?;
                search.descend(&sample, trial);
                if found.is_none() || trial.cost < best.cost {
                    std::mem::swap(best, trial);
                    found = Some(sample);
                }
            }
            found
        })
    }

    #[inline(always)]
    fn is_traced(&self) -> bool {
        HAS_STEPS && self.trace.is_some()
    }

    #[cold]
    fn trace_sweep(&mut self, was_first: bool, is_over: bool, cache: &mut LocalCache) {
        let last = match is_over {
            true if self.least_overlap == 0.0 => Some(TraceEvent::Separated),
            true => Some(TraceEvent::GivenUp { idle_sweeps: self.idle_sweeps }),
            false => (!was_first).then_some(TraceEvent::WeightsUpdated),
        };
        for event in was_first.then_some(TraceEvent::Begun).into_iter().chain(last) {
            self.trace.get_or_insert_default().push(TraceEntry::new(event, &self.engine, &self.tracker, cache));
        }
    }

    /// Draws the samples that the coming move will draw, from a copy of its generator.
    #[cold]
    fn preview_move(&mut self, index: usize, cache: &mut LocalCache, mut random: Random) -> TraceEntry {
        let piece = self.engine.pieces[index];
        self.engine.lift(index);
        let (weights, mut here) = (self.tracker.row_of(index), EvaluatedPosition::default());
        let mut search = PositionSearch { engine: &self.engine, weights: &weights, cache, trial: &mut self.trial };
        search.evaluate_among(&piece, self.tracker.colliding_with(index), &mut here);
        let mut samples = vec![(piece, here.cost)];
        search.descend_briefly(&piece, &mut here);
        let share = self.engine.share_of_full(&piece, here.cost);
        if let Some(plan) = self.settings.sampling_plan(share, &self.with_holes, &mut random) {
            samples.extend(evaluated_samples(&mut search, &piece, plan, &self.with_holes, &mut random));
        }
        self.engine.place(index, piece);
        TraceEntry::new(TraceEvent::Moved { index, samples, partner: None }, &self.engine, &self.tracker, cache)
    }

    #[cold]
    fn trace_move(&mut self, mut entry: TraceEntry, end: (Piece, f64)) {
        if let TraceEvent::Moved { samples, .. } = &mut entry.event {
            samples.push(end);
        }
        self.trace.get_or_insert_default().push(entry);
    }
}
