//! Which contour lies within which.

use super::contour::{Contour, samples};
use super::log::too_tangled;
use crate::geometry::{Point, Reorder};
use crate::model::Error;
use crate::model::exact::BoxTree;

/// Real drawings need a few for each contour. This bounds the wait for thousands that all overlap to seconds.
const MOST_STEPS: u64 = 300_000_000;
const STEPS_OF_A_COMPARISON: u64 = 100;

#[derive(Clone, Copy, Debug, Default)]
pub struct Standing {
    /// The smallest contour around it.
    pub parent: Option<usize>,
    /// An earlier contour is drawn in the same place.
    pub is_double: bool,
    /// A point of it within a contour that does not hold all of it.
    pub overlap: Option<Point>,
}

/// Sorts the contours by falling area, so that each comes after its parent.
pub fn arrange(contours: &mut [Contour], snap: f64) -> Result<Vec<Standing>, Error> {
    contours.order_by(|one, other| other.area.total_cmp(&one.area).then(one.stroke.cmp(&other.stroke)));
    // Rings of the same curve may differ by their fitting.
    let snap = snap.max(0.016);
    let tree = BoxTree::new(contours.iter().map(|contour| contour.bounds));
    let (mut standings, mut steps, mut larger) = (Vec::<Standing>::new(), 0, Vec::new());
    for (index, contour) in contours.iter().enumerate() {
        let holds = |outer: &Contour, inner: &Contour| {
            let room = outer.bounds.grown(snap);
            room.joined(inner.bounds) == room
        };
        let lies_on = |other: &Contour| samples(&contour.path, 48).all(|point| other.region().passes_near(point, snap));
        larger.clear();
        let is_double = tree.any_in(contour.bounds, |at| {
            steps += 1;
            let (other, is_rival) = (&contours[at], at < index && !standings[at].is_double);
            larger.extend(is_rival.then_some(at));
            is_rival && !other.broken && holds(contour, other) && holds(other, contour) && lies_on(other)
        });
        let mut standing = Standing { is_double, ..Standing::default() };
        larger.sort_unstable();
        for &at in larger.iter().rev().filter(|_| !is_double) {
            steps += STEPS_OF_A_COMPARISON;
            let region = contours[at].region();
            let (mut inside, mut is_outside) = (None, false);
            for point in samples(&contour.path, 24).filter(|point| !region.passes_near(*point, snap)) {
                if region.winding(point) == 0 { is_outside = true } else { inside = Some(point) }
            }
            if !is_outside && holds(&contours[at], contour) {
                standing.parent = Some(at);
                break;
            }
            standing.overlap = standing.overlap.or(inside.filter(|_| !contours[at].broken));
        }
        if steps > MOST_STEPS {
            return Err(too_tangled(MOST_STEPS as usize, "steps to compare outlines that lie on one another"));
        }
        standings.push(standing);
    }
    Ok(standings)
}
