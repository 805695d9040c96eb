//! Outlines of about size 1 with the flaws that drawings have.

use std::f64::consts::TAU;

use nestling::{Point, Ring};

use super::Dice;

pub fn ring(points: &[(f64, f64)]) -> Ring {
    Ring::from_points(points.iter().map(|&(x, y)| Point::new(x, y)))
}

pub fn with_bulges(mut ring: Ring, bulges: &[f64]) -> Ring {
    ring.0.iter_mut().zip(bulges).for_each(|(vertex, bulge)| vertex.bulge = *bulge);
    ring
}

pub fn disc(x: f64, y: f64, radius: f64) -> Ring {
    with_bulges(ring(&[(x - radius, y), (x + radius, y)]), &[1.0, 1.0])
}

/// Around the origin, with each corner from `least` to 1 times as far out as 0.5.
pub fn star(dice: &mut Dice, corners: usize, least: f64) -> Ring {
    let corner = |index| Point::at_angle(TAU * index as f64 / corners as f64) * (0.5 * dice.between(least, 1.0));
    Ring::from_points((0..corners).map(corner))
}

/// The first ring is the outline, and the others are holes.
pub fn any_shape(dice: &mut Dice) -> Vec<Ring> {
    let (thin, along, corners) = (dice.power(-7.0, -1.0), dice.between(0.2, 0.7), 3 + dice.below(9));
    let square = Ring::rectangle(1.0, 1.0);
    let with_spike =
        |tip: f64| ring(&[(0., 0.), (1., 0.), (1., 0.5), (along + thin, 0.5), (along, tip), (along, 0.5), (0., 0.5)]);
    let triangle = |x: f64, y: f64| ring(&[(x, y), (x + 0.4, y - 0.2), (x + 0.4, y + 0.2)]);
    match dice.below(50) {
        0..12 => vec![star(dice, corners, 0.1)],
        12..16 => vec![Ring::rectangle(1.0, dice.pick(&[1.0, 0.5, 0.25]))],
        16..19 => vec![ring(&[(0., 0.), (1., 0.), (1., 0.25), (0.25, 0.25), (0.25, 1.), (0., 1.)])],
        // Slivers.
        19..22 => vec![Ring::rectangle(1.0, thin)],
        22..25 => vec![ring(&[(0., 0.), (1., 0.), (along, thin)])],
        25 => vec![ring(&[(0., 0.), (1., 0.), (1., thin), (thin, thin), (thin, 1.), (0., 1.)])],
        // Spikes: outwards, inwards, and of no width.
        26..29 => vec![with_spike(1.0)],
        29..32 => vec![with_spike(0.1)],
        32 => vec![ring(&[(0., 0.), (1., 0.), (1., 0.5), (along, 0.5), (along, 1.), (along, 0.5), (0., 0.5)])],
        // Pinched to a point, or nearly.
        33 | 34 => {
            let waist = dice.pick(&[0.0, thin]);
            vec![ring(&[(0., 0.), (1., 0.), (0.5 + waist, 0.5), (1., 1.), (0., 1.), (0.5, 0.5)])]
        }
        // Holes that touch the outline or each other, at a point or along an edge, or nearly.
        35 | 36 => vec![square, triangle(dice.pick(&[0.0, thin, 0.6]), 0.5)],
        37 | 38 => vec![square, triangle(0.1, 0.5), triangle(0.5, dice.pick(&[0.5, 0.7]))],
        39 | 40 => vec![square, ring(&[(thin, thin), (0.9, thin), (0.9, 0.9), (thin, 0.9)])],
        41 => vec![disc(0.0, 0.0, 0.5), disc(dice.pick(&[0.0, 0.125]), 0.0, 0.375)],
        // Arcs: a crescent, a lens, and one that is nearly straight.
        42 => vec![with_bulges(ring(&[(0., 0.), (1., 0.)]), &[0.5, dice.pick(&[-0.4, thin - 0.5, 0.2])])],
        43 => vec![with_bulges(square, &[dice.pick(&[thin, -thin, -0.3])])],
        44 | 45 => vec![star(dice, 20 * corners, 1.0 - thin)],
        // A loop at a corner, which is a crossing unless it is tiny.
        46..49 => vec![ring(&[(0., 0.), (1. + thin / 1e4, 0.), (1., -thin / 1e4), (1., 1.), (0., 1.)])],
        _ if dice.chance(0.5) => vec![ring(&[(0., 0.), (1., 0.), (0., 1.), (along, 1.)])],
        _ => {
            vec![Ring::from_points((0..corners.min(5)).map(|_| Point::new(dice.between(0., 1.), dice.between(0., 1.))))]
        }
    }
}

/// The same ring as a careless program might write it.
pub fn untidied(dice: &mut Dice, mut ring: Ring) -> Ring {
    for _ in 0..dice.pick(&[0, 0, 1, 4]) {
        let index = dice.below(ring.0.len());
        let (mut vertex, next) = (ring.0[index], ring.0[(index + 1) % ring.0.len()]);
        // The point again, one a hair farther, or one in line.
        let share = [0.0, dice.power(-14.0, -5.0), dice.between(0.0, 1.0)][dice.below(3)];
        if vertex.bulge == 0.0 {
            vertex.point = vertex.point + (next.point - vertex.point) * share;
            ring.0.insert(index + 1, vertex);
        }
    }
    if dice.chance(0.2) {
        ring.0.push(ring.0[0]);
    }
    if dice.chance(0.3) { ring.reversed() } else { ring }
}
