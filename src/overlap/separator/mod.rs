//! The engine under every goal: it moves overlapping pieces until none overlap, or gives up.
//!
//! Guided local search with pair weights, after Umetani and others (2009) and Gardeyn, Vanden Berghe and Wauters
//! (2025). Departure: overlap is looked up in penetration maps, which also give the way out.

mod journal;
pub mod mover;
mod neighbours;
pub mod patch;
pub mod scene;
mod weights;

pub use journal::{Entry, Event, SAMPLES_PER_PLACE};
use mover::{Mover, Samples, Spot};
use rand::RngExt;
use scene::{Hit, Scene};
use weights::Weights;

use super::cache::Views;
use crate::instance::{Arrangement, Instance, Piece};
use crate::search::{Random, WorkCounter};

/// Patches of samples in a move: anywhere on the containers, and near the piece.
const PATCHES_ANYWHERE: u32 = 3;
const PATCHES_NEARBY: u32 = 1;

/// A move this many typical parts long leaves room that is worth a look.
const JUMP: f64 = 0.7;

/// A sample that costs this many times what the piece has now is seldom worth refining.
const HOPELESS: f64 = 3.0;

/// Measuring this many pieces where they lie counts as one move.
const MEASURES_PER_MOVE: usize = 12;

/// How hard one attempt tries.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// It gives up after this many sweeps without real progress.
    pub patience: u32,
    /// The chance that a move looks beyond the piece's present place.
    pub roaming: f64,
}

/// How an attempt ended.
pub struct Outcome {
    /// The least that was reached: 0 for success, infinite if a piece fits no container.
    pub overlap: f64,
    pub arrangement: Arrangement,
}

pub struct Separator<'a> {
    scene: Scene<'a>,
    weights: Weights,
    effort: Effort,
    /// Pieces still to visit in this sweep, the next one last.
    queue: Vec<u32>,
    /// The first sweep only finds the overlaps, and places the pieces that have no place.
    is_first_sweep: bool,
    idle_sweeps: u32,
    least_overlap: f64,
    best_pieces: Vec<Piece>,
    hosts: Vec<u32>,
    vacated: Option<Piece>,
    spots: [Spot; 2],
    trial: Vec<Hit>,
    /// What it has done, if anybody listens.
    pub journal: Option<Vec<Entry>>,
}

impl<'a> Separator<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self {
            scene: Scene::new(instance),
            weights: Weights::default(),
            effort: Effort::default(),
            queue: Vec::new(),
            is_first_sweep: true,
            idle_sweeps: 0,
            least_overlap: f64::INFINITY,
            best_pieces: Vec::new(),
            hosts: Vec::new(),
            vacated: None,
            spots: Default::default(),
            trial: Vec::new(),
            journal: None,
        }
    }

    pub fn begin(&mut self, arrangement: Arrangement, effort: Effort, random: &mut Random) {
        self.scene.load(arrangement);
        self.vacated = None;
        let (pieces, instance) = (&self.scene.pieces, self.scene.instance);
        self.weights.reset(pieces.len());
        (self.effort, self.is_first_sweep, self.idle_sweeps, self.least_overlap) = (effort, true, 0, f64::INFINITY);
        let all = 0..pieces.len() as u32;
        self.hosts.clear();
        self.hosts
            .extend(all.clone().filter(|&index| !instance.part_type(&pieces[index as usize]).usable_holes.is_empty()));
        let is_unplaced = |index: &u32| pieces[*index as usize].container == Piece::UNPLACED;
        self.queue.clear();
        self.queue.extend(all.clone().filter(is_unplaced));
        let area = |index: &u32| instance.part_type(&pieces[*index as usize]).area;
        self.queue.sort_by(|first, second| area(first).total_cmp(&area(second)));
        let unplaced = self.queue.len();
        self.queue.extend(all.filter(|index| !is_unplaced(index)));
        // Workers that start at different pieces share the building of fields instead of repeating it.
        let start = random.random_range(0..=(self.queue.len() - unplaced) as u32);
        self.queue[unplaced..].rotate_left(start as usize);
    }

    /// Goes on with the attempt until it ends or the counter asks for a pause.
    pub fn advance(&mut self, views: &mut Views, counter: &mut WorkCounter, random: &mut Random) -> Option<Outcome> {
        while !counter.must_pause() {
            let Some(index) = self.queue.pop() else {
                let was_first = self.is_first_sweep;
                let is_over = self.end_sweep(random);
                if self.journal.is_some() {
                    self.note_sweep(was_first, is_over, views);
                }
                if is_over {
                    counter.spend(1);
                    return Some(self.outcome(self.least_overlap));
                }
                continue;
            };
            let index = index as usize;
            if self.scene.pieces[index].container == Piece::UNPLACED {
                counter.spend(3);
                if !self.insert(index, views, random) {
                    return Some(self.outcome(f64::INFINITY));
                }
            } else if self.is_first_sweep {
                self.measure(index, views);
                counter.spend(u64::from(index.is_multiple_of(MEASURES_PER_MOVE)));
            } else if self.weights.overlaps(index) {
                let before = self.journal.is_some().then(|| self.foresee(index, views, random.clone()));
                self.shift(index, views, random);
                if let Some(before) = before {
                    self.note_move(index, before);
                }
                counter.spend(1);
            }
            if views.took_long() {
                counter.check_clock_next();
            }
        }
        None
    }

    fn outcome(&mut self, overlap: f64) -> Outcome {
        let pieces = if overlap.is_finite() { &mut self.best_pieces } else { &mut self.scene.pieces };
        Outcome {
            overlap,
            arrangement: Arrangement { containers: self.scene.containers.clone(), pieces: std::mem::take(pieces) },
        }
    }

    /// Takes stock and starts the next sweep; true if the attempt is over.
    fn end_sweep(&mut self, random: &mut Random) -> bool {
        const REAL_PROGRESS: f64 = 0.98;
        let (overlap, worst) = self.weights.totals();
        self.idle_sweeps = if overlap < self.least_overlap * REAL_PROGRESS { 0 } else { self.idle_sweeps + 1 };
        if overlap < self.least_overlap {
            self.least_overlap = overlap;
            self.best_pieces.clone_from(&self.scene.pieces);
        }
        if overlap == 0.0 || self.idle_sweeps > self.effort.patience {
            return true;
        }
        if !std::mem::take(&mut self.is_first_sweep) {
            self.weights.learn(worst);
        }
        for index in (0..self.scene.pieces.len()).filter(|&index| self.weights.overlaps(index)) {
            let last = self.queue.len();
            self.queue.push(index as u32);
            self.queue.swap(last, random.random_range(0..=last as u32) as usize);
        }
        false
    }

    fn samples(&self, anywhere: u32, nearby: u32) -> Samples {
        // Chance seldom lands a piece in a hole.
        let in_holes = if self.hosts.is_empty() { 0 } else { anywhere.div_ceil(2) };
        Samples { anywhere, nearby, in_holes, vacated: self.vacated }
    }

    /// Lifts a piece, lets `find` choose its place, which it leaves in the first spot, and records the overlaps there.
    #[inline(always)]
    fn with_piece(
        &mut self,
        index: usize,
        views: &mut Views,
        find: impl FnOnce(&mut Mover, Piece, &mut [Spot; 2], &[u32], &Weights) -> Option<Piece>,
    ) -> bool {
        self.scene.pick_up(index);
        self.weights.pick_up(index);
        let mut mover = Mover { scene: &self.scene, weights: self.weights.row(), views, trial: &mut self.trial };
        let Some(piece) = find(&mut mover, self.scene.pieces[index], &mut self.spots, &self.hosts, &self.weights)
        else {
            return false;
        };
        self.scene.put_down(index, Piece { position: self.spots[0].at, ..piece });
        self.weights.put_down(index, &self.spots[0].hits);
        true
    }

    fn measure(&mut self, index: usize, views: &mut Views) {
        self.with_piece(index, views, |mover, piece, [spot, _], _, _| {
            mover.measure(&piece, spot);
            Some(piece)
        });
    }

    /// Moves a piece to the cheaper of two places: downhill from where it is, or downhill from the best sample.
    fn shift(&mut self, index: usize, views: &mut Views, random: &mut Random) {
        let samples = self.samples(PATCHES_ANYWHERE, PATCHES_NEARBY);
        let (roaming, from) = (self.effort.roaming, self.scene.pieces[index]);
        self.with_piece(index, views, |mover, piece, [here, there], hosts, weights| {
            mover.measure_among(&piece, weights.overlapping(index), here);
            mover.nudge(&piece, here);
            if here.cost > 0.0
                && (roaming >= 1.0 || random.random_bool(roaming))
                && let Some(rival) = mover.sample(&piece, samples, (here.cost * HOPELESS) as f32, hosts, random)
            {
                mover.measure(&rival, there);
                mover.nudge(&rival, there);
                if there.cost < here.cost {
                    std::mem::swap(here, there);
                    return Some(rival);
                }
            }
            Some(piece)
        });
        let to = self.scene.pieces[index];
        let way = (to.position.x - from.position.x).abs() + (to.position.y - from.position.y).abs();
        if to.container != from.container || way > JUMP * self.scene.instance.typical_size {
            self.vacated = Some(from);
        }
    }

    /// Gives a piece its first place; false if no container is large enough.
    fn insert(&mut self, index: usize, views: &mut Views, random: &mut Random) -> bool {
        const TRIES: u32 = 3;
        let samples = self.samples(2 * PATCHES_ANYWHERE, 0);
        self.with_piece(index, views, |mover, piece, [best, trial], hosts, _| {
            let (scene, mut found) = (mover.scene, None);
            let any_corner = || {
                let part_type = scene.instance.orientation(&piece).part_type as usize;
                (0..).zip(&scene.containers).find_map(|(number, &container)| {
                    let orientation = scene.instance.orientations_within(part_type, container).next()?;
                    Some(Piece { orientation, container: number, position: scene.range(orientation, number).min })
                })
            };
            for _ in 0..TRIES {
                let rival = mover.sample(&piece, samples, f32::INFINITY, hosts, random).or_else(any_corner)?;
                mover.descend(&rival, trial);
                if found.is_none() || trial.cost < best.cost {
                    std::mem::swap(best, trial);
                    found = Some(rival);
                }
            }
            found
        })
    }
}
