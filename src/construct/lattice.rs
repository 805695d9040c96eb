//! Copies of one part type in rows, singly or in pairs turned half round: an order that a random search does not find.

use crate::geometry::polygon::sides;
use crate::geometry::{Bounds, Point};
use crate::instance::{Container, Instance, Piece, TURN};
use crate::methods::auto::fill::MOST_PIECES;
use crate::overlap::cache::Views;

/// Ways to put a pair together, and shifts from one row to the next, that are tried.
const PAIRINGS: usize = 40;
const SHIFTS: usize = 12;

/// The orientations from which rows are made.
const FIRST_ORIENTATIONS: usize = 4;

/// What making the rows of one part type counts as, in moves.
pub const WORK: u64 = 4000;

/// The pieces that repeat, with the two vectors by which they do.
#[derive(Clone)]
struct Lattice {
    unit: Vec<Piece>,
    /// Along an axis.
    along: Point,
    across: Point,
}

/// The most copies of `part_type` that rows can put within a container's walls. The ground is not looked at.
pub fn in_rows(part_type: usize, container: Container, instance: &Instance, views: &mut Views) -> Vec<Piece> {
    let orientations: Vec<u32> = instance.orientations_within(part_type, container).collect();
    let mut best = (0, None);
    for (index, &first) in orientations.iter().enumerate().take(FIRST_ORIENTATIONS) {
        let opposite = orientations[index..].iter().copied().find(|&orientation| {
            let [first, second] = [first, orientation].map(|orientation| &instance.orientations[orientation as usize]);
            first.transform.mirrored == second.transform.mirrored
                && (first.angle - second.angle).rem_euclid(TURN) == TURN / 2
        });
        let lone = Piece::new(first, Point::default());
        let mut units = vec![vec![lone]];
        if let Some(second) = opposite {
            let view = views.pair(second, first);
            let corners: Vec<Point> = view.field.corners().map(|corner| view.outwards(corner)).collect();
            let middles = sides(&corners).map(|(start, end)| (start + end) * 0.5);
            let contacts: Vec<Point> = corners.iter().copied().zip(middles).flat_map(<[Point; 2]>::from).collect();
            let is_clear =
                |at: &&Point| view.field.exit(view.inwards(**at), instance.tolerances.contact_depth).is_none();
            let stride = contacts.len().div_ceil(PAIRINGS) | 1;
            units
                .extend(contacts.iter().step_by(stride).filter(is_clear).map(|&at| vec![lone, Piece::new(second, at)]));
        }
        for unit in units {
            for axis in [Point::new(1.0, 0.0), Point::new(0.0, 1.0)] {
                for lattice in lattices(&unit, axis, instance, views) {
                    for origin in lattice.origins(container, instance) {
                        let count = lattice.runs(origin, container, instance).map(|(_, count)| count).sum::<usize>();
                        if count > best.0 {
                            best = (count, Some((lattice.clone(), origin)));
                        }
                    }
                }
            }
        }
    }
    let Some((lattice, origin)) = best.1 else { return Vec::new() };
    let run = |(first, count): (Piece, usize)| {
        (0..count).map(move |step| Piece { position: first.position + lattice.along * step as f64, ..first })
    };
    lattice.runs(origin, container, instance).flat_map(run).take(MOST_PIECES).collect()
}

/// The tightest rows of `unit` along `axis`, stacked at several shifts.
fn lattices(unit: &[Piece], axis: Point, instance: &Instance, views: &mut Views) -> Vec<Lattice> {
    let corners = unit.iter().flat_map(|piece| {
        [
            instance.orientation(piece).collision_bounds.min + piece.position,
            instance.orientation(piece).collision_bounds.max + piece.position,
        ]
    });
    let size = Bounds::around(corners).size();
    let normal = Point::new(axis.y, axis.x);
    let (length, height, area) = (size.dot(axis), size.dot(normal), instance.area_of(unit));
    let mut push = |shift: Point, direction: Point| push_needed(unit, shift, direction, instance, views);
    // Neither can be less than the area allows; starting a hair below that lands on the contact itself.
    let (least_pitch, nudge) = (0.99 * area / height, length.min(height) / 200.0);
    let pitch = first_clear(least_pitch.max(length / 16.0), length, nudge, |pitch| {
        (1..=(length / pitch) as u32).map(f64::from).find_map(|step| Some(push(axis * (pitch * step), axis)? / step))
    });
    let stacked = |index: usize| {
        let shift = pitch * index as f64 / SHIFTS as f64;
        let rise = first_clear((0.99 * area / pitch).max(height / 16.0), height, nudge, |rise| {
            (1..=(height / rise) as u32).map(f64::from).find_map(|row| {
                let mut steps =
                    ((-length - shift * row) / pitch).ceil() as i32..=((length - shift * row) / pitch).floor() as i32;
                steps.find_map(|step| {
                    Some(push(axis * (shift * row + pitch * f64::from(step)) + normal * (rise * row), normal)? / row)
                })
            })
        });
        Lattice { unit: unit.to_vec(), along: axis * pitch, across: axis * shift + normal * rise }
    };
    (0..SHIFTS).map(stacked).collect()
}

/// The first value from `least` on at which `push` asks for no more; at `most` the boxes are apart.
fn first_clear(least: f64, most: f64, nudge: f64, mut push: impl FnMut(f64) -> Option<f64>) -> f64 {
    const EXACT_STEPS: u32 = 30;
    let (mut value, mut steps) = (least, 0);
    while value < most {
        let Some(further) = push(value) else { return value };
        steps += 1;
        value += if steps < EXACT_STEPS { further } else { further.max(nudge).max(most / 500.0) };
    }
    most
}

/// How far along `direction` a shifted copy of `unit` should go to leave its first overlap with `unit`, if it has one.
fn push_needed(unit: &[Piece], shift: Point, direction: Point, instance: &Instance, views: &mut Views) -> Option<f64> {
    let touch = instance.tolerances.contact_depth;
    unit.iter().flat_map(|moving| unit.iter().map(move |fixed| (moving, fixed))).find_map(|(moving, fixed)| {
        let view = views.pair(moving.orientation, fixed.orientation);
        let exit = view.field.exit(view.inwards(moving.position + shift - fixed.position), touch)?;
        Some(exit.depth / view.outwards(exit.direction).dot(direction).max(0.4))
    })
}

impl Lattice {
    /// Where to put the unit so that one of its pieces touches the left wall and one the bottom.
    fn origins<'a>(&'a self, container: Container, instance: &'a Instance) -> impl Iterator<Item = Point> + 'a {
        let corner = move |piece: &Piece| instance.inner_fit(piece.orientation, container).min - piece.position;
        self.unit
            .iter()
            .flat_map(move |left| self.unit.iter().map(move |bottom| Point::new(corner(left).x, corner(bottom).y)))
    }

    /// For each row of each piece of the unit, its first copy within the walls and how many there are.
    fn runs<'a>(
        &'a self,
        origin: Point,
        container: Container,
        instance: &'a Instance,
    ) -> impl Iterator<Item = (Piece, usize)> + 'a {
        let (pitch, axis) = (self.along.length(), self.along.unit());
        let normal = Point::new(axis.y, axis.x);
        self.unit.iter().flat_map(move |piece| {
            let (range, first) = (
                instance.inner_fit(piece.orientation, container).grown(instance.tolerances.contact_depth),
                origin + piece.position,
            );
            let steps = move |from: Point, direction: Point, step: f64| {
                (((range.min - from).dot(direction) / step).ceil(), ((range.max - from).dot(direction) / step).floor())
            };
            let (first_row, last_row) = steps(first, normal, self.across.dot(normal));
            (first_row as i64..=last_row as i64).take(MOST_PIECES).map(move |row| {
                let start = first + self.across * row as f64;
                let (low, high) = steps(start, axis, pitch);
                (
                    Piece::new(piece.orientation, start + self.along * low),
                    ((high - low + 1.0) as usize).min(MOST_PIECES),
                )
            })
        })
    }
}
