//! The circles inscribed in each body: the first ones, and new ones where shapes overlap.
//!
//! Invariant: a circle's radius is never more than the measured depth of its centre, so none can make a bound false.

use std::f64::consts::PI;

use super::inscribe::{Disc, grown, largest};
use super::model::{Model, Pair};
use super::outline::{Outline, undo};
use crate::geometry::{Point, Transform};

/// The first circles end with one that has less than this share of the area, as in the paper. A thin shape goes on to
/// a third of its largest radius.
const LEAST_SHARE: f64 = 0.01;
const MOST_FIRST: usize = 32;

/// The sharpest corners get a circle from the start, if the sine of half their angle is below this.
const SHARP: f64 = 0.96;
const MOST_TIPS: usize = 16;

const MOST_CIRCLES: usize = 400;

/// Of several pairs of new circles, a later one is taken only if it overlaps by this much more.
const PREFERENCE: f64 = 1.25;

/// A circle of one body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inscribed {
    pub body: usize,
    pub disc: Disc,
}

/// For each body its circles, largest first.
#[derive(Clone)]
pub struct Cover(pub Vec<Vec<Disc>>);

/// Inscribes a shape's first circles one by one (figure 9c).
pub fn inscribe_next(outline: &Outline, discs: &mut Vec<Disc>, effort: &mut u64) -> bool {
    let floor = discs.first().map_or(0.0, |first| (LEAST_SHARE * outline.area / PI).sqrt().min(first.radius / 3.0));
    let in_place = Transform::new(false, 0.0, Point::default());
    let Some(disc) = largest(&[(outline, in_place)], discs, floor, effort) else { return false };
    discs.push(grown(outline, disc.centre, effort));
    discs.len() < MOST_FIRST
}

impl Cover {
    /// `first` with a circle, hardly more than a point, in each sharp corner.
    pub fn with_tips(model: &Model, first: &Self) -> Self {
        let mut cover = Self(vec![Vec::new(); first.0.len()]);
        for (body, discs) in first.0.iter().enumerate() {
            let outline = &model.bodies[body].outline;
            let mut corners: Vec<_> = outline.corners.iter().filter(|corner| corner.sine < SHARP).collect();
            corners.sort_by(|first, second| first.sine.total_cmp(&second.sine));
            let tips = corners.iter().take(MOST_TIPS).map(|corner| around(outline, corner.blunted(model.tolerance)));
            for disc in discs.iter().copied().chain(tips) {
                cover.add(Inscribed { body, disc }, 0.0);
            }
        }
        cover
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// Adds a circle unless an old one holds it to within `slack`, and drops the old ones that it holds (figure 19).
    pub fn add(&mut self, Inscribed { body, disc }: Inscribed, slack: f64) -> bool {
        let discs = &mut self.0[body];
        if discs.len() >= MOST_CIRCLES || discs.iter().any(|old| old.holds(disc, slack)) {
            return false;
        }
        discs.retain(|&old| !disc.holds(old, 0.0));
        discs.insert(discs.partition_point(|old| old.radius >= disc.radius), disc);
        true
    }
}

fn around(outline: &Outline, centre: Point) -> Disc {
    Disc { centre, radius: outline.sound(centre).depth }
}

/// The two shapes of a pair, in place.
pub struct Meeting<'a> {
    model: &'a Model<'a>,
    pair: &'a Pair,
    shapes: [(&'a Outline, Transform); 2],
}

/// A circle of one shape that reaches into the other, or into the gap around it.
#[derive(Clone, Copy)]
pub struct Intrusion {
    pub depth: f64,
    /// Which of the two the circle belongs to.
    side: usize,
    disc: Disc,
}

impl<'a> Meeting<'a> {
    pub fn new(model: &'a Model, pair: &'a Pair, frames: &[Transform]) -> Self {
        let shapes = [0, 1].map(|side| (&model.bodies[pair.bodies[side]].outline, frames[pair.places[side]]));
        Self { model, pair, shapes }
    }

    /// From the reference position of one side to that of the other.
    fn carry(&self, side: usize, point: Point) -> Point {
        undo(&self.shapes[1 - side].1, self.shapes[side].1.apply(point))
    }

    /// The deepest that any of `probes`, which gives each side's, reaches into the other shape.
    fn deepest<Probes: Iterator<Item = Disc>>(
        &self,
        probes: impl Fn(usize) -> Probes,
        effort: &mut u64,
    ) -> Option<Intrusion> {
        let mut deepest: Option<Intrusion> = None;
        for side in 0..2 {
            let other = self.shapes[1 - side].0;
            for disc in probes(side) {
                *effort += 10 + other.effort() / 4;
                let reach = disc.radius + self.pair.least;
                let sounding = other.sound_within(self.carry(side, disc.centre), reach.max(0.0));
                let depth = sounding.map_or(0.0, |sounding| sounding.depth + reach);
                if depth > deepest.map_or(0.0, |deepest| deepest.depth) {
                    deepest = Some(Intrusion { depth, side, disc });
                }
            }
        }
        deepest
    }

    /// The deepest that a corner, or one of the `first` circles, of either shape reaches into the other.
    pub fn intrusion(&self, first: &Cover, effort: &mut u64) -> Option<Intrusion> {
        let probes = |side: usize| {
            let tips = self.shapes[side].0.corners.iter().map(|corner| corner.blunted(self.model.tolerance));
            first.0[self.pair.bodies[side]].iter().copied().chain(tips.map(|centre| Disc { centre, radius: 0.0 }))
        };
        self.deepest(probes, effort)
    }

    /// What corners and circles can miss: a side that passes through the other shape, as where thin arms cross.
    pub fn crossing(&self, effort: &mut u64) -> Option<Intrusion> {
        *effort += self.shapes[0].0.side_count() as u64 * self.shapes[1].0.effort() * 4;
        let probes = |side: usize| {
            let (own, other) = (self.shapes[side].0, self.shapes[1 - side].0);
            let sides = (0..own.side_count()).map(|number| own.side(number));
            let middles =
                sides.flat_map(move |(start, end)| other.middles(self.carry(side, start), self.carry(side, end)));
            middles.map(move |middle| Disc { centre: self.carry(1 - side, middle), radius: 0.0 })
        };
        self.deepest(probes, effort)
    }

    /// The largest circle in the overlap, mapped back into both shapes and grown (step 6).
    fn in_overlap(&self, floor: f64, effort: &mut u64) -> Option<[Disc; 2]> {
        let disc = largest(&self.shapes, &[], floor, effort)?;
        Some(self.shapes.map(|(outline, frame)| grown(outline, undo(&frame, disc.centre), effort)))
    }

    /// By how much two circles, one of each shape, are too near.
    fn violation(&self, [first, second]: [Disc; 2]) -> f64 {
        first.moved(&self.shapes[0].1).overlap(second.moved(&self.shapes[1].1)) + self.pair.least
    }

    /// The pairs of circles that would rule out an intrusion, those that cover most first.
    fn against(&self, Intrusion { side, disc, .. }: Intrusion, effort: &mut u64) -> [[Disc; 2]; 2] {
        let (own, other) = (self.shapes[side].0, self.shapes[1 - side].0);
        let visitor = self.carry(side, disc.centre);
        let theirs = grown(other, visitor, effort);
        let facing = grown(own, self.carry(1 - side, other.sound(visitor).foot), effort);
        [facing, around(own, disc.centre)].map(|ours| if side == 0 { [ours, theirs] } else { [theirs, ours] })
    }

    /// The two new circles that best rule out an intrusion, and by how much they are too near.
    pub fn remedy(&self, intrusion: Intrusion, effort: &mut u64) -> Option<(f64, [Inscribed; 2])> {
        let offers = self.in_overlap(intrusion.depth / 8.0, effort).into_iter().chain(self.against(intrusion, effort));
        let scored = offers.map(|discs| (self.violation(discs), discs)).filter(|offer| offer.0 > 0.0);
        let (depth, discs) = scored.reduce(|best, next| if next.0 > PREFERENCE * best.0 { next } else { best })?;
        Some((depth, [0, 1].map(|side| Inscribed { body: self.pair.bodies[side], disc: discs[side] })))
    }
}
