//! Lattice packing of one part type, singly or in pairs turned half round: an order that a random search does not find.

use crate::geometry::polygon::sides;
use crate::geometry::{Bounds, Point};
use crate::instance::{Arrangement, Container, Instance, Piece, TURN};
use crate::overlap::cache::LocalCache;

/// Ways to put a pair together, and shifts from one row to the next, that are tried.
const PAIRINGS: usize = 40;
const SHIFTS: usize = 12;

/// The orientations from which lattices are made.
const FIRST_ORIENTATIONS: usize = 4;

/// No more copies than this lie within one box's length, which bounds the pairs to test.
const MOST_INTERLEAVED: f64 = 16.0;

/// What finding the best lattice of one part type counts as, in moves.
pub const WORK: u64 = 4000;

/// The pieces that repeat, with the two vectors by which they do.
#[derive(Clone)]
struct Lattice {
    motif: Vec<Piece>,
    /// Along an axis.
    along: Point,
    across: Point,
}

/// The most copies of `part_type` that a lattice puts within a container's walls. It ignores forbidden regions.
pub fn best_lattice(part_type: usize, container: Container, instance: &Instance, cache: &mut LocalCache) -> Vec<Piece> {
    let orientations: Vec<u32> = instance.orientations_within(part_type, container).collect();
    let mut best = (0, None);
    for index in 0..orientations.len().min(FIRST_ORIENTATIONS) {
        for motif in motifs(orientations[index], &orientations[index..], instance, cache) {
            let axes = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)];
            for lattice in axes.into_iter().flat_map(|axis| lattices(&motif, axis, instance, cache)) {
                for origin in lattice.origins(container, instance) {
                    let count = lattice.runs(origin, container, instance).map(|(_, count)| count).sum::<usize>();
                    if count > best.0 {
                        best = (count, Some((lattice.clone(), origin)));
                    }
                }
            }
        }
    }
    let Some((lattice, origin)) = best.1 else { return Vec::new() };
    let run = |(first, count): (Piece, usize)| {
        (0..count).map(move |step| Piece { position: first.position + lattice.along * step as f64, ..first })
    };
    lattice.runs(origin, container, instance).flat_map(run).take(Arrangement::MOST_PIECES).collect()
}

/// The orientation `first` alone, and in contact with its half turn if that is among `others`.
fn motifs(first: u32, others: &[u32], instance: &Instance, cache: &mut LocalCache) -> Vec<Vec<Piece>> {
    let is_opposite = |other: &&u32| {
        let [first, other] = [first, **other].map(|number| &instance.orientations[number as usize]);
        first.transform.mirrored == other.transform.mirrored && (first.angle - other.angle).rem_euclid(TURN) == TURN / 2
    };
    let single = Piece::new(first, Point::default());
    let Some(&second) = others.iter().find(is_opposite) else { return vec![vec![single]] };
    let maps = cache.pair(second, first);
    let corners: Vec<Point> = maps.penetration.corners().map(|corner| maps.to_sheet(corner)).collect();
    let contacts: Vec<Point> = sides(&corners).flat_map(|(start, end)| [start, (start + end) * 0.5]).collect();
    let is_clear = |at: &&Point| maps.minimum_translation(**at, instance.tolerances.contact_depth).is_none();
    // An odd stride takes both corners and middles of edges.
    let tried = contacts.iter().step_by(contacts.len().div_ceil(PAIRINGS) | 1).filter(is_clear);
    std::iter::once(vec![single]).chain(tried.map(|&at| vec![single, Piece::new(second, at)])).collect()
}

/// The tightest rows of `motif` along `axis`, stacked at several shifts.
fn lattices(motif: &[Piece], axis: Point, instance: &Instance, cache: &mut LocalCache) -> Vec<Lattice> {
    let corners = motif.iter().flat_map(|piece| {
        let Bounds { min, max } = instance.orientation(piece).collision_bounds;
        [min + piece.position, max + piece.position]
    });
    let size = Bounds::around(corners).size();
    let normal = Point::new(axis.y, axis.x);
    let (length, height, area) = (size.dot(axis), size.dot(normal), instance.area_of(motif));
    let mut push = |shift: Point, direction: Point| separation_needed(motif, shift, direction, instance, cache);
    // Neither can be less than the area allows; starting a hair below that lands on the contact itself.
    let (least_pitch, least_step) = (0.99 * area / height, length.min(height) / 200.0);
    let pitch = first_clear(least_pitch.max(length / MOST_INTERLEAVED), length, least_step, |pitch| {
        (1..=(length / pitch) as u32).map(f64::from).find_map(|step| Some(push(axis * (pitch * step), axis)? / step))
    });
    let stacked = |index: usize| {
        let shift = pitch * index as f64 / SHIFTS as f64;
        let rise = first_clear((0.99 * area / pitch).max(height / MOST_INTERLEAVED), height, least_step, |rise| {
            (1..=(height / rise) as u32).map(f64::from).find_map(|row| {
                let mut steps =
                    ((-length - shift * row) / pitch).ceil() as i32..=((length - shift * row) / pitch).floor() as i32;
                steps.find_map(|step| {
                    Some(push(axis * (shift * row + pitch * f64::from(step)) + normal * (rise * row), normal)? / row)
                })
            })
        });
        Lattice { motif: motif.to_vec(), along: axis * pitch, across: axis * shift + normal * rise }
    };
    (0..SHIFTS).map(stacked).collect()
}

/// The first value from `least` on at which `push` asks for no more; at `most` the boxes are apart.
fn first_clear(least: f64, most: f64, least_step: f64, mut push: impl FnMut(f64) -> Option<f64>) -> f64 {
    /// Exact steps may converge slowly, so after this many each has a least length.
    const EXACT_STEPS: u32 = 30;
    let (mut value, mut steps) = (least, 0);
    while value < most {
        let Some(further) = push(value) else { return value };
        steps += 1;
        value += if steps < EXACT_STEPS { further } else { further.max(least_step).max(most / 500.0) };
    }
    most
}

/// How far along `direction` a shifted copy of `motif` should go to leave its first overlap with `motif`, if any.
fn separation_needed(
    motif: &[Piece],
    shift: Point,
    direction: Point,
    instance: &Instance,
    cache: &mut LocalCache,
) -> Option<f64> {
    /// Along an edge that is nearly parallel to `direction`, a full step could pass a free position.
    const LEAST_COSINE: f64 = 0.4;
    let contact_depth = instance.tolerances.contact_depth;
    motif.iter().flat_map(|moving| motif.iter().map(move |fixed| (moving, fixed))).find_map(|(moving, fixed)| {
        let maps = cache.pair(moving.orientation, fixed.orientation);
        let translation = maps.minimum_translation(moving.position + shift - fixed.position, contact_depth)?;
        Some(translation.depth / translation.direction.dot(direction).max(LEAST_COSINE))
    })
}

impl Lattice {
    /// Where to put the motif so that one of its pieces touches the left wall and one the bottom.
    fn origins<'a>(&'a self, container: Container, instance: &'a Instance) -> impl Iterator<Item = Point> + 'a {
        let corner = move |piece: &Piece| instance.inner_fit(piece.orientation, container).min - piece.position;
        self.motif
            .iter()
            .flat_map(move |left| self.motif.iter().map(move |bottom| Point::new(corner(left).x, corner(bottom).y)))
    }

    /// For each row of each piece of the motif, its first copy within the walls and how many there are.
    fn runs<'a>(
        &'a self,
        origin: Point,
        container: Container,
        instance: &'a Instance,
    ) -> impl Iterator<Item = (Piece, usize)> + 'a {
        let (pitch, axis) = (self.along.length(), self.along.unit());
        let normal = Point::new(axis.y, axis.x);
        self.motif.iter().flat_map(move |piece| {
            let inner_fit = instance.inner_fit(piece.orientation, container).grown(instance.tolerances.contact_depth);
            let (Bounds { min, max }, first) = (inner_fit, origin + piece.position);
            let steps = move |from: Point, direction: Point, step: f64| {
                (((min - from).dot(direction) / step).ceil(), ((max - from).dot(direction) / step).floor())
            };
            let (first_row, last_row) = steps(first, normal, self.across.dot(normal));
            (first_row as i64..=last_row as i64).take(Arrangement::MOST_PIECES).map(move |row| {
                let start = first + self.across * row as f64;
                let (low, high) = steps(start, axis, pitch);
                let count = ((high - low + 1.0) as usize).min(Arrangement::MOST_PIECES);
                (Piece::new(piece.orientation, start + self.along * low), count)
            })
        })
    }
}
