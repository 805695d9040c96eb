//! The circles inscribed in each body: the initial ones, and those that the search adds.
//!
//! Invariant: a circle's radius is never more than the measured depth of its centre, so none can make a bound false.

use std::f64::consts::PI;

use super::largest_circle::{Disc, grown, largest};
use super::model::CircleModel;
use super::outline::BodyOutline;
use crate::geometry::{Point, Transform};

/// The initial circles end with one that has less than this share of the area, as in the paper. A thin shape goes on to
/// a third of its largest radius.
const LEAST_SHARE: f64 = 0.01;
const MOST_INITIAL: usize = 32;

/// The sharpest corners get a circle from the start, if the sine of half their angle is below this.
const SHARP: f64 = 0.96;
const MOST_TIPS: usize = 16;

const MOST_CIRCLES: usize = 400;

/// A circle of one body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BodyCircle {
    pub body: usize,
    pub disc: Disc,
}

/// For each body its circles, largest first.
#[derive(Clone)]
pub struct CircleSet(pub Vec<Vec<Disc>>);

/// Inscribes a shape's initial circles one by one (figure 9c).
pub fn inscribe_next(outline: &BodyOutline, discs: &mut Vec<Disc>, effort: &mut u64) -> bool {
    let floor = discs.first().map_or(0.0, |first| (LEAST_SHARE * outline.area / PI).sqrt().min(first.radius / 3.0));
    let in_place = Transform::new(false, 0.0, Point::default());
    let Some(disc) = largest(&[(outline, in_place)], discs, floor, effort) else { return false };
    discs.push(grown(outline, disc.centre, effort));
    discs.len() < MOST_INITIAL
}

impl CircleSet {
    /// `initial` with a circle, hardly more than a point, in each sharp corner.
    pub fn with_tips(model: &CircleModel, initial: &Self) -> Self {
        let mut circles = Self(vec![Vec::new(); initial.0.len()]);
        for (body, discs) in initial.0.iter().enumerate() {
            let outline = &model.bodies[body].outline;
            let mut corners: Vec<_> = outline.corners.iter().filter(|corner| corner.sine < SHARP).collect();
            corners.sort_by(|first, second| first.sine.total_cmp(&second.sine));
            let tips = corners.iter().take(MOST_TIPS).map(|corner| around(outline, corner.inset(model.tolerance)));
            for disc in discs.iter().copied().chain(tips) {
                circles.add(BodyCircle { body, disc }, 0.0);
            }
        }
        circles
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// A copy with those of the `new` circles that [`Self::add`] takes, and these; absent if it takes none.
    pub fn with(&self, new: [BodyCircle; 2], slack: f64) -> Option<(Self, Vec<BodyCircle>)> {
        let mut all = self.clone();
        let added: Vec<BodyCircle> = new.into_iter().filter(|&new| all.add(new, slack)).collect();
        (!added.is_empty()).then_some((all, added))
    }

    /// Adds a circle unless an old one holds it to within `slack`, and drops the old ones that it holds (figure 19).
    pub fn add(&mut self, BodyCircle { body, disc }: BodyCircle, slack: f64) -> bool {
        let discs = &mut self.0[body];
        if discs.len() >= MOST_CIRCLES || discs.iter().any(|old| old.holds(disc, slack)) {
            return false;
        }
        discs.retain(|&old| !disc.holds(old, 0.0));
        discs.insert(discs.partition_point(|old| old.radius >= disc.radius), disc);
        true
    }
}

/// The largest circle with this centre.
pub fn around(outline: &BodyOutline, centre: Point) -> Disc {
    Disc { centre, radius: outline.signed_distance(centre).depth }
}
