//! The pieces around a held one, each of which has a home to go back to.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::instance::{Arrangement, Container, Instance, Piece};
use crate::overlap::cache::Views;
use crate::overlap::separator::mover::{Mover, Spot};
use crate::overlap::separator::scene::{Hit, Scene, clamped};

/// An overlap with what cannot move starts with this weight, so that a piece would rather push its neighbours.
pub const FIXED_WEIGHT: f32 = 30.0;

/// Rounds in which displaced pieces slide towards their homes, and the halvings of the way in each.
const TIDY_ROUNDS: u32 = 3;
const HALVINGS: u32 = 10;

/// In sizes of a typical part: what it counts that a piece has moved at all, and the most that its way counts.
const STIRRED: f64 = 0.1;
const FAR: f64 = 2.5;
/// More roll counts this many times as much as the same way of a typical part.
const WASTE: f64 = 5.0;

/// Lasts for one frame.
pub struct Crowd<'a, 'b> {
    pub scene: Scene<'a>,
    pub homes: &'a [Piece],
    held: usize,
    builds: u32,
    views: &'a mut Views<'b>,
    /// For each piece and for the ground.
    fixed: Vec<bool>,
    weights: Vec<f32>,
    hosts: OnceCell<Rc<[u32]>>,
    trial: Vec<Hit>,
}

impl<'a, 'b> Crowd<'a, 'b> {
    pub fn new(
        instance: &'a Instance<'a>,
        views: &'a mut Views<'b>,
        containers: &[Container],
        pieces: &[Piece],
        homes: &'a [Piece],
        pinned: &[bool],
        held: usize,
    ) -> Self {
        let mut scene = Scene::new(instance);
        scene.load(Arrangement { containers: containers.to_vec(), pieces: pieces.to_vec() });
        // Loading moves pieces within the walls, but one that is not disturbed must keep its place to the last bit.
        for (index, piece) in pieces.iter().enumerate() {
            if scene.pieces[index] != *piece {
                scene.put_down(index, *piece);
            }
        }
        let mut fixed = [pinned, &[true]].concat();
        fixed[held] = true;
        let weights = fixed.iter().map(|is_fixed| if *is_fixed { FIXED_WEIGHT } else { 1.0 }).collect();
        Self { scene, homes, held, builds: 0, views, fixed, weights, hosts: OnceCell::new(), trial: Vec::new() }
    }

    pub fn mover(&mut self) -> Mover<'_, 'b> {
        Mover { scene: &self.scene, weights: &self.weights, views: self.views, trial: &mut self.trial }
    }

    /// How often it has found, when asked, that fields were built.
    pub fn builds(&mut self) -> u32 {
        self.builds += u32::from(self.views.took_long());
        self.builds
    }

    pub fn is_fixed(&self, index: usize) -> bool {
        self.fixed[index]
    }

    /// The pieces with holes.
    pub fn hosts(&self) -> Rc<[u32]> {
        let is_host =
            |index: &u32| !self.scene.instance.part_type(&self.homes[*index as usize]).usable_holes.is_empty();
        self.hosts.get_or_init(|| (0..self.homes.len() as u32).filter(is_host).collect()).clone()
    }

    /// Runs `work` with other weights against some pieces.
    pub fn weigh(&mut self, weights: &[(usize, f32)], work: impl FnOnce(&mut Self)) {
        let swap = |&(other, weight): &(usize, f32)| (other, std::mem::replace(&mut self.weights[other], weight));
        let usual: Vec<_> = weights.iter().map(swap).collect();
        work(self);
        usual.into_iter().for_each(|(other, weight)| self.weights[other] = weight);
    }

    /// A spot's cost before any weight has grown.
    pub fn plain_cost(&self, spot: &Spot) -> f64 {
        let weight = |hit: &Hit| if self.fixed[hit.other as usize] { f64::from(FIXED_WEIGHT) } else { 1.0 };
        spot.hits.iter().map(|hit| hit.overlap * weight(hit)).sum()
    }

    fn is_home(&self, index: usize) -> bool {
        self.scene.pieces.get(index) == self.homes.get(index)
    }

    pub fn displaced(&self) -> Vec<usize> {
        (0..self.homes.len()).filter(|&index| index != self.held && !self.is_home(index)).collect()
    }

    /// What a piece would overlap at `place`. Two that are both at home never count: a layout may be tighter than
    /// the polygons here allow, and a fault that it has is not for this edit to mend.
    fn hits(&mut self, index: usize, place: Piece) -> Vec<Hit> {
        let mut spot = Spot::default();
        self.scene.pick_up(index);
        self.mover().measure(&place, &mut spot);
        self.scene.put_down(index, self.scene.pieces[index]);
        spot.hits.retain(|hit| place != self.homes[index] || !self.is_home(hit.other as usize));
        spot.hits
    }

    pub fn overlapped_by(&mut self, index: usize, place: Piece) -> Vec<usize> {
        self.hits(index, place).iter().map(|hit| hit.other as usize).collect()
    }

    /// A place for the held piece, within `reach` of `wanted`, that is clear of pins and of the ground.
    pub fn clear_of_fixed(&mut self, wanted: Piece, reach: f64) -> Option<Piece> {
        let is_clear = |crowd: &mut Self, place| {
            crowd.overlapped_by(crowd.held, place).into_iter().all(|other| !crowd.fixed[other])
        };
        if is_clear(self, wanted) {
            return Some(wanted);
        }
        let loose: Vec<_> =
            (0..self.homes.len()).filter(|&index| !self.fixed[index]).map(|index| (index, 0.0)).collect();
        let mut spot = Spot::default();
        self.scene.pick_up(self.held);
        self.weigh(&loose, |crowd| crowd.mover().descend(&wanted, &mut spot));
        let place = Piece { position: spot.at, ..wanted };
        ((place.position - wanted.position).length() <= reach && is_clear(self, place)).then_some(place)
    }

    /// How far the pieces are from home, the larger ones counting for more, and how far they reach past a roll's end.
    pub fn disturbance(&self, roll_end: Option<f64>) -> f64 {
        let instance = self.scene.instance;
        let share = |index: usize| {
            let (piece, home) = (self.scene.pieces[index], self.homes[index]);
            let is_alike = (piece.container, piece.orientation) == (home.container, home.orientation);
            let way = if is_alike { (piece.position - home.position).length() / instance.typical_size } else { FAR };
            (STIRRED + way.min(FAR)) * instance.orientation(&piece).size_weight
        };
        let displaced = self.displaced();
        let pieces = displaced.iter().map(|&index| &self.scene.pieces[index]);
        let end = pieces.map(|piece| piece.position.x + instance.orientation(piece).bounds.max.x).fold(0.0, f64::max);
        let growth = roll_end.map_or(0.0, |before| (end - before).max(0.0));
        displaced.into_iter().map(share).sum::<f64>() + WASTE * growth / instance.typical_size
    }

    /// Whatever they then overlap.
    pub fn send_all_home(&mut self) {
        self.displaced().into_iter().for_each(|index| self.scene.put_down(index, self.homes[index]));
    }

    /// Takes home every piece whose home is free, or is taken only by pieces that go home too.
    pub fn send_home(&mut self) {
        let displaced = self.displaced();
        let squatters = |&index: &usize| (index, self.overlapped_by(index, self.homes[index]));
        let mut leaving: Vec<_> = displaced.iter().map(squatters).collect();
        loop {
            let before: Vec<usize> = leaving.iter().map(|(index, _)| *index).collect();
            leaving.retain(|(_, squatters)| squatters.iter().all(|other| before.binary_search(other).is_ok()));
            if leaving.len() == before.len() {
                break;
            }
        }
        leaving.iter().for_each(|&(index, _)| self.scene.put_down(index, self.homes[index]));
    }

    /// Brings displaced pieces as near to their homes as they can come without overlap.
    pub fn tidy(&mut self) {
        for _ in 0..TIDY_ROUNDS {
            self.send_home();
            self.displaced().into_iter().for_each(|index| self.slide_home(index));
        }
    }

    fn slide_home(&mut self, index: usize) {
        let (home, mut best) = (self.homes[index], self.scene.pieces[index]);
        let distance = |place: Piece| {
            if place.container == home.container { (place.position - home.position).length() } else { f64::MAX }
        };
        let (mut spot, mut share) = (Spot::default(), 1.0);
        self.scene.pick_up(index);
        self.mover().descend(&home, &mut spot);
        let beside = Piece { position: spot.at, ..home };
        if spot.cost == 0.0 && distance(beside) < distance(best) {
            best = beside;
        }
        let halvings = if best.container == home.container { HALVINGS } else { 0 };
        for _ in 0..halvings {
            share /= 2.0;
            let range = self.scene.range(best.orientation, best.container);
            let at = clamped(best.position + (home.position - best.position) * share, range);
            self.mover().descend(&Piece { position: at, ..best }, &mut spot);
            let nearer = Piece { position: spot.at, ..best };
            if spot.cost == 0.0 && distance(nearer) < distance(best) {
                best = nearer;
            }
        }
        self.scene.put_down(index, best);
    }
}
