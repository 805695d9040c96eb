//! Tracks the overlap and the collision weight of each pair of pieces. The weights guide the local search.

use std::hint::select_unpredictable;

use super::collision_engine::Collision;

/// Factors on a weight after each sweep: for the slightest overlap, for the worst, and for none.
const LEAST_GROWTH: f32 = 1.14;
const MOST_GROWTH: f32 = 1.3;
const DECAY: f32 = 0.978;

/// Keeps costs finite in single precision.
const MOST_WEIGHT: f32 = 1e25;

/// A pair, as one of its pieces holds it. Only pairs that overlap or still carry weight are held.
#[derive(Clone, Copy)]
struct PairState {
    other: u32,
    weight: f32,
    overlap: f32,
}

/// The index after the last piece stands for the forbidden region, which holds no pairs of its own.
#[derive(Default)]
pub struct CollisionTracker {
    pairs: Vec<Vec<PairState>>,
    collision_counts: Vec<u32>,
    /// The weights of the lifted piece against every other; all 1 between moves.
    row: Vec<f32>,
}

impl CollisionTracker {
    pub fn reset(&mut self, pieces: usize) {
        self.pairs.iter_mut().for_each(Vec::clear);
        self.pairs.resize_with(pieces, Vec::new);
        self.collision_counts.clear();
        self.collision_counts.resize(pieces, 0);
        self.row.clear();
        self.row.resize(pieces + 1, 1.0);
    }

    pub fn is_colliding(&self, piece: usize) -> bool {
        self.collision_counts[piece] > 0
    }

    /// The pieces that overlap `piece`, without the forbidden region.
    pub fn colliding_with(&self, piece: usize) -> impl Iterator<Item = usize> {
        let others = self.pairs[piece].iter().filter(|pair| pair.overlap > 0.0).map(|pair| pair.other as usize);
        others.filter(|other| *other < self.pairs.len())
    }

    /// Makes [`CollisionTracker::row`] that of `piece`, until [`CollisionTracker::place`].
    pub fn lift(&mut self, piece: usize) {
        self.pairs[piece].iter().for_each(|pair| self.row[pair.other as usize] = pair.weight);
    }

    #[inline(always)]
    pub fn row(&self) -> &[f32] {
        &self.row
    }

    /// What [`CollisionTracker::row`] would be with `piece` lifted.
    pub fn row_of(&self, piece: usize) -> Vec<f32> {
        let mut row = self.row.clone();
        self.pairs[piece].iter().for_each(|pair| row[pair.other as usize] = pair.weight);
        row
    }

    /// Undoes [`CollisionTracker::lift`], and records nothing.
    pub fn put_back(&mut self, piece: usize) {
        self.pairs[piece].iter().for_each(|pair| self.row[pair.other as usize] = 1.0);
    }

    /// The weighted overlap on record for `piece`.
    pub fn cost(&self, piece: usize) -> f64 {
        self.pairs[piece].iter().map(|pair| f64::from(pair.weight) * f64::from(pair.overlap)).sum()
    }

    /// Records that the lifted piece now overlaps exactly `collisions`.
    pub fn place(&mut self, piece: usize, collisions: &[Collision]) {
        for index in 0..self.pairs[piece].len() {
            let pair = self.pairs[piece][index];
            self.row[pair.other as usize] = 1.0;
            if pair.overlap > 0.0 && collisions.iter().all(|collision| collision.other != pair.other) {
                self.pairs[piece][index].overlap = 0.0;
                self.collision_counts[piece] -= 1;
                self.set(pair.other as usize, piece as u32, 0.0);
            }
        }
        for collision in collisions {
            let overlap = (collision.overlap as f32).max(f32::MIN_POSITIVE);
            self.set(piece, collision.other, overlap);
            self.set(collision.other as usize, piece as u32, overlap);
        }
    }

    /// The overlap on record between `piece` and `other`.
    pub fn overlap(&self, piece: usize, other: usize) -> f32 {
        self.pairs[piece].iter().find(|pair| pair.other as usize == other).map_or(0.0, |pair| pair.overlap)
    }

    pub fn collision_count(&self, piece: usize) -> usize {
        self.collision_counts[piece] as usize
    }

    fn set(&mut self, piece: usize, other: u32, overlap: f32) {
        let Some(pairs) = self.pairs.get_mut(piece) else { return };
        let index = pairs.iter().position(|pair| pair.other == other).unwrap_or_else(|| {
            pairs.push(PairState { other, weight: 1.0, overlap: 0.0 });
            pairs.len() - 1
        });
        let before = std::mem::replace(&mut pairs[index].overlap, overlap);
        let count = &mut self.collision_counts[piece];
        *count = *count + u32::from(overlap > 0.0) - u32::from(before > 0.0);
    }

    /// Each pair that overlaps or carries weight, once, with its weight. The forbidden region is left out.
    pub fn weighted_pairs(&self) -> impl Iterator<Item = (usize, usize, f32)> + '_ {
        self.pairs.iter().enumerate().flat_map(|(piece, pairs)| {
            let pairs = pairs.iter().map(move |pair| (piece, pair.other as usize, pair.weight));
            pairs.filter(|&(piece, other, _)| piece < other && other < self.pairs.len())
        })
    }

    /// The sum of all overlaps, and the worst one.
    pub fn totals(&self) -> (f64, f32) {
        let overlapping = self.pairs.iter().zip(&self.collision_counts).filter(|(_, count)| **count > 0);
        let pairs = overlapping.flat_map(|(pairs, _)| pairs);
        pairs.fold((0.0, 0.0), |(sum, worst), pair| {
            (sum + f64::from(pair.overlap), if pair.overlap > worst { pair.overlap } else { worst })
        })
    }

    /// Raises the weight of each overlapping pair by its share of the `worst` overlap; the others decay.
    pub fn update_weights(&mut self, worst: f32) {
        let slope = (MOST_GROWTH - LEAST_GROWTH) / worst;
        for pairs in &mut self.pairs {
            let mut lightest = MOST_WEIGHT;
            for pair in pairs.iter_mut() {
                let factor = select_unpredictable(pair.overlap > 0.0, LEAST_GROWTH + slope * pair.overlap, DECAY);
                let weight = pair.weight * factor;
                pair.weight = if weight < MOST_WEIGHT { weight } else { MOST_WEIGHT };
                lightest = if weight < lightest { weight } else { lightest };
            }
            if lightest <= 1.0 {
                pairs.retain(|pair| pair.weight > 1.0);
            }
        }
    }
}
