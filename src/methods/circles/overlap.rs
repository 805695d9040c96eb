//! Where two placed shapes overlap, and the new circles that rule that out (step 6).

use super::inscribed_circles::{BodyCircle, CircleSet, around};
use super::largest_circle::{Disc, grown, largest};
use super::model::{BodyPair, CircleModel};
use super::outline::BodyOutline;
use crate::geometry::{Point, Transform};

/// Of several pairs of new circles, a later one is taken only if it overlaps by this much more.
const PREFERENCE: f64 = 1.25;

/// The two shapes of a pair, in place.
pub struct PlacedPair<'a> {
    model: &'a CircleModel<'a>,
    pair: &'a BodyPair,
    shapes: [(&'a BodyOutline, Transform); 2],
}

/// A circle of one shape that reaches into the other, or into the gap around it.
#[derive(Clone, Copy)]
pub struct DeepestCircle {
    pub depth: f64,
    /// Which of the two the circle belongs to.
    side: usize,
    disc: Disc,
}

impl<'a> PlacedPair<'a> {
    pub fn new(model: &'a CircleModel, pair: &'a BodyPair, frames: &[Transform]) -> Self {
        let shapes = [0, 1].map(|side| (&model.bodies[pair.bodies[side]].outline, frames[pair.objects[side]]));
        Self { model, pair, shapes }
    }

    /// From the reference position of one side to that of the other.
    fn to_other(&self, side: usize, point: Point) -> Point {
        self.shapes[1 - side].1.apply_inverse(self.shapes[side].1.apply(point))
    }

    /// The deepest that any of `probes`, which gives each side's, reaches into the other shape.
    fn deepest<Probes: Iterator<Item = Disc>>(
        &self,
        probes: impl Fn(usize) -> Probes,
        effort: &mut u64,
    ) -> Option<DeepestCircle> {
        let mut deepest: Option<DeepestCircle> = None;
        for side in 0..2 {
            let other = self.shapes[1 - side].0;
            for disc in probes(side) {
                *effort += 10 + other.effort() / 4;
                let reach = disc.radius + self.pair.least;
                let nearest = other.signed_distance_within(self.to_other(side, disc.centre), reach.max(0.0));
                let depth = nearest.map_or(0.0, |nearest| nearest.depth + reach);
                if depth > deepest.map_or(0.0, |deepest| deepest.depth) {
                    deepest = Some(DeepestCircle { depth, side, disc });
                }
            }
        }
        deepest
    }

    /// The deepest that a corner, or one of the `initial` circles, of either shape reaches into the other.
    pub fn penetration(&self, initial: &CircleSet, effort: &mut u64) -> Option<DeepestCircle> {
        let probes = |side: usize| {
            let tips = self.shapes[side].0.corners.iter().map(|corner| corner.inset(self.model.tolerance));
            initial.0[self.pair.bodies[side]].iter().copied().chain(tips.map(|centre| Disc { centre, radius: 0.0 }))
        };
        self.deepest(probes, effort)
    }

    /// What corners and circles can miss: a side that passes through the other shape, as where thin arms cross.
    pub fn crossing(&self, effort: &mut u64) -> Option<DeepestCircle> {
        *effort += self.shapes[0].0.side_count() as u64 * self.shapes[1].0.effort() * 4;
        let probes = |side: usize| {
            let (own, other) = (self.shapes[side].0, self.shapes[1 - side].0);
            let sides = (0..own.side_count()).map(|number| own.side(number));
            let middles =
                sides.flat_map(move |(start, end)| other.middles(self.to_other(side, start), self.to_other(side, end)));
            middles.map(move |middle| Disc { centre: self.to_other(1 - side, middle), radius: 0.0 })
        };
        self.deepest(probes, effort)
    }

    /// The largest circle in the overlap, mapped back into both shapes and grown (step 6).
    fn in_overlap(&self, floor: f64, effort: &mut u64) -> Option<[Disc; 2]> {
        let disc = largest(&self.shapes, &[], floor, effort)?;
        Some(self.shapes.map(|(outline, frame)| grown(outline, frame.apply_inverse(disc.centre), effort)))
    }

    /// By how much two circles, one of each shape, are too near.
    fn shortfall(&self, [first, second]: [Disc; 2]) -> f64 {
        first.moved(&self.shapes[0].1).overlap(second.moved(&self.shapes[1].1)) + self.pair.least
    }

    /// The pairs of circles that would rule out a penetration, those that cover most first.
    fn circles_against(&self, DeepestCircle { side, disc, .. }: DeepestCircle, effort: &mut u64) -> [[Disc; 2]; 2] {
        let (own, other) = (self.shapes[side].0, self.shapes[1 - side].0);
        let centre = self.to_other(side, disc.centre);
        let theirs = grown(other, centre, effort);
        let facing = grown(own, self.to_other(1 - side, other.signed_distance(centre).foot), effort);
        [facing, around(own, disc.centre)].map(|ours| if side == 0 { [ours, theirs] } else { [theirs, ours] })
    }

    /// The two new circles that best rule out a penetration, and by how much they are too near.
    pub fn new_circles(&self, penetration: DeepestCircle, effort: &mut u64) -> Option<(f64, [BodyCircle; 2])> {
        let options = self
            .in_overlap(penetration.depth / 8.0, effort)
            .into_iter()
            .chain(self.circles_against(penetration, effort));
        let scored = options.map(|discs| (self.shortfall(discs), discs)).filter(|option| option.0 > 0.0);
        let (depth, discs) = scored.reduce(|best, next| if next.0 > PREFERENCE * best.0 { next } else { best })?;
        Some((depth, [0, 1].map(|side| BodyCircle { body: self.pair.bodies[side], disc: discs[side] })))
    }
}
