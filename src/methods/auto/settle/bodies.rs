//! A sheet's pieces as rigid bodies with soft skins, pressed by the end wall.
//!
//! The variables are three for each piece (how far it has moved along x and y, and turned, measured at its rim) and,
//! last, how far the wall has moved. The energy is the square of every squeeze of a skin, plus the wall's work.

use std::ops::Range;

use crate::geometry::polygon::{corners, towards_segment};
use crate::geometry::{Bounds, Contour, Point, Polygon, Transform};
use crate::instance::{Instance, LevelOfDetail, Sheet};
use crate::model::Rotations;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Meets other spaced outlines.
    Spaced,
    /// Meets the zones that its part may not lie on.
    Bare,
    Zone(usize),
    /// Meets the stock's edge and defects.
    Bordered,
    Edge,
}

#[derive(Clone, Copy)]
struct Side {
    start: Point,
    end: Point,
    hollow_start: bool,
    hollow_end: bool,
}

/// Contours fixed to a body, with material on their left.
struct Skin {
    body: usize,
    role: Role,
    sides: Vec<Side>,
}

impl Skin {
    fn new<'a>(body: usize, role: Role, contours: impl IntoIterator<Item = &'a Contour>) -> Self {
        let mut sides = Vec::new();
        for contour in contours {
            let hollow: Vec<bool> =
                corners(contour).map(|[before, at, after]| (at - before).cross(after - at) < 0.0).collect();
            sides.extend(corners(contour).enumerate().map(|(index, [_, start, end])| Side {
                start,
                end,
                hollow_start: hollow[index],
                hollow_end: hollow[(index + 1) % hollow.len()],
            }));
        }
        Self { body, role, sides }
    }
}

struct Body {
    part_type: usize,
    home: Point,
    /// Radians for a unit of its third variable; 0 if it may not turn.
    turning: f64,
    hull: Contour,
}

/// The corners of one skin that are near sides of another.
struct Encounter {
    bodies: [usize; 2],
    corners: Range<usize>,
}

/// What can touch before anything has moved by half the lookout.
#[derive(Default)]
pub struct Contacts {
    encounters: Vec<Encounter>,
    corners: Vec<(Point, Range<usize>)>,
    sides: Vec<Side>,
    near_walls: Vec<(usize, Point)>,
}

impl Contacts {
    pub fn size(&self) -> usize {
        self.sides.len() + self.near_walls.len()
    }
}

pub struct Bodies<'a> {
    instance: &'a Instance<'a>,
    stock: usize,
    /// The index after the last stands for everything that is fixed.
    bodies: Vec<Body>,
    skins: Vec<Skin>,
    /// With the end wall where the sheet ended.
    walls: Bounds,
}

/// How thick the skins are, and how hard the wall presses.
#[derive(Clone, Copy)]
pub struct Load {
    pub thickness: f64,
    pub pressure: f64,
}

impl Load {
    /// The energy and the force of a skin squeezed to `distance`. Its inner half is far harder, since a corner that
    /// sinks through a thin part would be pushed out on the wrong side.
    #[inline]
    fn spring(self, distance: f64) -> (f64, f64) {
        const HARDNESS: f64 = 6.0;
        let (outer, inner) = ((self.thickness - distance).max(0.0), (self.thickness / 2.0 - distance).max(0.0));
        ((outer * outer + HARDNESS * inner * inner) / 2.0, outer + HARDNESS * inner)
    }
}

impl<'a> Bodies<'a> {
    pub fn new(sheet: &Sheet, instance: &'a Instance<'a>) -> Self {
        let (stock_type, fixed) = (&instance.stock_types[sheet.stock_type as usize], sheet.pieces.len());
        let (mut bodies, mut skins) = (Vec::new(), Vec::new());
        for (number, piece) in sheet.pieces.iter().enumerate() {
            let (orientation, part_type) = (instance.orientation(piece), instance.part_type(piece));
            let spaced = part_type.with_gap(LevelOfDetail::Fine).transformed(&orientation.transform);
            skins.push(Skin::new(number, Role::Spaced, spaced.contours()));
            if stock_type.forbidden.is_some() {
                for (role, shape) in [
                    (Role::Bare, part_type.bare(LevelOfDetail::Fine)),
                    (Role::Bordered, part_type.with_margin(LevelOfDetail::Fine)),
                ] {
                    skins.push(Skin::new(number, role, shape.transformed(&orientation.transform).contours()));
                }
            }
            let radius = spaced.outline.iter().map(|point| point.length()).fold(0.0, f64::max);
            let is_free = instance.job.parts[orientation.part_type as usize].rotations == Rotations::Free;
            let hull = part_type.hull.iter().map(|&point| orientation.transform.apply(point)).collect();
            bodies.push(Body {
                part_type: orientation.part_type as usize,
                home: piece.position,
                turning: if is_free { 1.0 / radius } else { 0.0 },
                hull,
            });
        }
        for (_, pin) in &stock_type.pins {
            let placed = instance
                .part_type(pin)
                .with_gap(LevelOfDetail::Fine)
                .transformed(&Transform { offset: pin.position, ..instance.orientation(pin).transform });
            skins.push(Skin::new(fixed, Role::Spaced, placed.contours()));
        }
        if let Some(ground) = &stock_type.forbidden {
            let shift = Transform::new(false, 0.0, ground.origin);
            for (zone, contour) in ground.fine_contours() {
                skins.push(Skin::new(
                    fixed,
                    zone.map_or(Role::Edge, Role::Zone),
                    Polygon::solid(contour.clone()).transformed(&shift).contours(),
                ));
            }
        }
        let walls = Bounds { min: stock_type.walls.min, max: Point::new(sheet.end(instance), stock_type.walls.max.y) };
        Self { instance, stock: stock_type.stock, bodies, skins, walls }
    }

    pub fn variables(&self) -> usize {
        3 * self.bodies.len() + 1
    }

    /// Where a piece's centre is, and by how many degrees it has turned.
    pub fn state(&self, body: usize, position: &[f64]) -> (Point, f64) {
        let (own, moved) = (&self.bodies[body], &position[3 * body..]);
        (own.home + Point::new(moved[0], moved[1]), (moved[2] * own.turning).to_degrees())
    }

    fn frames(&self, position: &[f64]) -> Vec<Transform> {
        let frame = |(body, moved): (&Body, &[f64])| Transform {
            mirrored: false,
            direction: Point::at_angle(moved[2] * body.turning),
            offset: body.home + Point::new(moved[0], moved[1]),
        };
        self.bodies
            .iter()
            .zip(position.chunks(3))
            .map(frame)
            .chain([Transform::new(false, 0.0, Point::default())])
            .collect()
    }

    fn meet(&self, first: &Skin, second: &Skin) -> bool {
        let is_barred = |skin: &Skin, zone: usize| {
            let job = self.instance.job;
            !job.parts[self.bodies[skin.body].part_type].may_lie_on(&job.stock[self.stock].zones[zone])
        };
        first.body != second.body
            && match (first.role, second.role) {
                (Role::Spaced, Role::Spaced) | (Role::Bordered, Role::Edge) | (Role::Edge, Role::Bordered) => true,
                (Role::Bare, Role::Zone(zone)) => is_barred(first, zone),
                (Role::Zone(zone), Role::Bare) => is_barred(second, zone),
                _ => false,
            }
    }

    /// Lists every corner within `lookout` of a side or a wall.
    pub fn contacts(&self, position: &[f64], lookout: f64) -> Contacts {
        let (frames, mut contacts) = (self.frames(position), Contacts::default());
        let placed: Vec<Vec<[Point; 2]>> = (self.skins.iter())
            .map(|skin| {
                skin.sides.iter().map(|side| [side.start, side.end].map(|end| frames[skin.body].apply(end))).collect()
            })
            .collect();
        let boxes: Vec<Bounds> = placed.iter().map(|sides| Bounds::around(sides.iter().map(|side| side[0]))).collect();
        let mut near_sides = Vec::new();
        for (first, pointed) in self.skins.iter().enumerate() {
            let reach = boxes[first].grown(lookout);
            for (second, flat) in self
                .skins
                .iter()
                .enumerate()
                .filter(|(second, flat)| reach.meets(boxes[*second]) && self.meet(pointed, flat))
            {
                near_sides.clear();
                let side_boxes = placed[second].iter().map(|side| Bounds::around(*side)).enumerate();
                near_sides.extend(
                    side_boxes
                        .filter(|(_, bounds)| bounds.meets(reach))
                        .map(|(side, bounds)| (side, bounds.grown(lookout))),
                );
                let (first_corner, within) = (contacts.corners.len(), boxes[second].grown(lookout));
                for (corner, &[at, _]) in pointed.sides.iter().zip(&placed[first]) {
                    let spot = Bounds { min: at, max: at };
                    if corner.hollow_start || !within.meets(spot) {
                        continue;
                    }
                    let first_side = contacts.sides.len();
                    for &(side, _) in near_sides.iter().filter(|(_, bounds)| bounds.meets(spot)) {
                        let away = towards_segment(at, placed[second][side][0], placed[second][side][1]).0;
                        if away.dot(away) <= lookout * lookout {
                            contacts.sides.push(flat.sides[side]);
                        }
                    }
                    if contacts.sides.len() > first_side {
                        contacts.corners.push((corner.start, first_side..contacts.sides.len()));
                    }
                }
                contacts.encounters.push(Encounter {
                    bodies: [pointed.body, flat.body],
                    corners: first_corner..contacts.corners.len(),
                });
            }
        }
        contacts.encounters.retain(|encounter| !encounter.corners.is_empty());
        let clear = self.walls_at(position).grown(-lookout);
        for (number, body) in self.bodies.iter().enumerate() {
            let is_near = |corner: &&Point| {
                let at = frames[number].apply(**corner);
                !clear.meets(Bounds { min: at, max: at })
            };
            contacts.near_walls.extend(body.hull.iter().filter(is_near).map(|&corner| (number, corner)));
        }
        contacts
    }

    fn walls_at(&self, position: &[f64]) -> Bounds {
        Bounds { min: self.walls.min, max: self.walls.max + Point::new(position[position.len() - 1], 0.0) }
    }

    /// The energy and its gradient, and the least distance between any two things that may not overlap.
    pub fn energy(&self, contacts: &Contacts, load: Load, position: &[f64], gradient: &mut [f64]) -> (f64, f64) {
        let (frames, wall) = (self.frames(position), position.len() - 1);
        gradient.fill(0.0);
        let (mut energy, mut wall_force, mut least) = (load.pressure * position[wall], 0.0, f64::INFINITY);
        let mut push = |body: usize, at: Point, force: Point| {
            if let Some(own) = self.bodies.get(body) {
                let torque = (at - frames[body].offset).cross(force) * own.turning;
                gradient[3 * body..][..3]
                    .iter_mut()
                    .zip([force.x, force.y, torque])
                    .for_each(|(slope, force)| *slope -= force);
            }
        };
        for Encounter { bodies: [pointed, flat], corners } in &contacts.encounters {
            let (from, to) = (&frames[*pointed], &frames[*flat]);
            let unturned = |point: Point| Point::new(point.dot(to.direction), to.direction.cross(point));
            let relative = Transform {
                mirrored: false,
                direction: unturned(from.direction),
                offset: unturned(from.offset - to.offset),
            };
            for (corner, sides) in &contacts.corners[corners.clone()] {
                let at = relative.apply(*corner);
                if let Some((distance, outwards)) = closeness(at, &contacts.sides[sides.clone()], load.thickness) {
                    let (stored, strength) = load.spring(distance);
                    let force = (to.direction * outwards.x + to.direction.left() * outwards.y) * strength;
                    push(*pointed, to.apply(at), force);
                    push(*flat, to.apply(at), -force);
                    (energy, least) = (energy + stored, least.min(distance));
                }
            }
        }
        let walls = self.walls_at(position);
        for &(body, corner) in &contacts.near_walls {
            let at = frames[body].apply(corner);
            let distances = [at.x - walls.min.x, at.y - walls.min.y, walls.max.x - at.x, walls.max.y - at.y];
            let springs = distances.map(|distance| load.spring(distance));
            let [left, bottom, end, top] = springs.map(|(_, strength)| strength);
            push(body, at, Point::new(left - end, bottom - top));
            wall_force += end;
            energy += springs.iter().map(|(stored, _)| stored).sum::<f64>();
            // The end wall is only a means of pressing: the sheet ends wherever its pieces do.
            least = least.min(distances[0]).min(distances[1]).min(distances[3]);
        }
        gradient[wall] = load.pressure - wall_force;
        (energy, least)
    }
}

/// How far `point` is outside the nearest of `sides` (negative inside), and the way out, if that is under `limit`.
#[inline]
fn closeness(point: Point, sides: &[Side], limit: f64) -> Option<(f64, Point)> {
    let measured = sides.iter().map(|side| {
        let (towards, share) = towards_segment(point, side.start, side.end);
        (towards.dot(towards), towards, share, side)
    });
    let (square, towards, share, side) =
        measured.reduce(|nearest, other| if other.0 < nearest.0 { other } else { nearest })?;
    let along = side.end - side.start;
    let is_inside = match share {
        0.0 => side.hollow_start,
        1.0 => side.hollow_end,
        _ => along.cross(towards) < 0.0,
    };
    if !is_inside && square >= limit * limit {
        return None;
    }
    let distance = if is_inside { -square.sqrt() } else { square.sqrt() };
    let is_on_side = (share > 0.0 && share < 1.0) || square == 0.0;
    Some((distance, if is_on_side { -along.left().unit() } else { towards * (-1.0 / distance) }))
}
