//! The room that placed pieces leave on the roll.

use std::collections::BTreeMap;

use crate::compaction::linear::{NoFits, Obstacle, outline};
use crate::geometry::polygon::{box_contour, signed_area};
use crate::geometry::{Bounds, Contour, Grid, Point, Polygon, no_fit};
use crate::instance::{Container, Instance, Piece};
use crate::search::Run;

fn moved(contours: &[Contour], by: Point) -> impl Iterator<Item = Contour> + '_ {
    contours.iter().map(move |contour| contour.iter().map(|&point| point + by).collect())
}

/// What `blocked` leaves of a box.
fn free_part(run: &mut Run, within: Bounds, blocked: &[Contour]) -> Vec<Polygon> {
    run.spend(blocked.iter().map(|contour| contour.len() as u64).sum());
    let all = Bounds::around(blocked.iter().flatten().copied()).joined(within);
    Grid::reaching(all.min.length().max(all.max.length())).difference(&[box_contour(within)], blocked)
}

/// The roll up to `end`, as outlines grown by half the gap see it.
fn roll(instance: &Instance, end: f64) -> Bounds {
    let walls = instance.stock_types[0].walls;
    Bounds { min: walls.min, max: Point::new(end, walls.max.y) }.grown(instance.spacing.gap / 2.0)
}

/// All that the pieces leave uncovered up to `end`.
pub fn holes(run: &mut Run, instance: &Instance, pieces: &[Piece], end: f64) -> Vec<Polygon> {
    let contours = |piece: &Piece| {
        moved(&Vec::from_iter(outline(instance, piece.orientation).contours().cloned()), piece.position)
            .collect::<Vec<_>>()
    };
    free_part(run, roll(instance, end), &pieces.iter().flat_map(contours).collect::<Vec<_>>())
}

/// The parts of the holes that a box of this size can cover.
pub fn usable_holes(run: &mut Run, instance: &Instance, pieces: &[Piece], end: f64, size: Point) -> Vec<Polygon> {
    let least = Polygon::solid(box_contour(Bounds { min: size * -0.5, max: size * 0.5 }));
    let roll = roll(instance, end);
    let centres = Bounds { min: roll.min + size * 0.5, max: roll.max - size * 0.5 };
    if centres.size().x <= 0.0 || centres.size().y <= 0.0 {
        return Vec::new();
    }
    let (mut known, mut blocked) = (BTreeMap::new(), Vec::new());
    for piece in pieces {
        let around = || no_fit(&outline(instance, piece.orientation), &least, instance.tolerances.grid);
        blocked.extend(moved(known.entry(piece.orientation).or_insert_with(around), piece.position));
    }
    let grid = Grid::reaching(2.0 * (roll.min.length() + roll.max.length()));
    let covered = |centres: &Polygon| {
        let (outlines, holes): (Vec<_>, _) =
            no_fit(centres, &least, grid).into_iter().partition(|one| signed_area(one) > 0.0);
        Some(Polygon { outline: outlines.into_iter().next()?, holes })
    };
    free_part(run, centres, &blocked).iter().filter_map(covered).collect()
}

/// Each separate region in which a part type can lie on a container, as its area and its leftmost place. Absent if the run is
/// over first.
pub fn places(
    run: &mut Run,
    no_fits: &mut NoFits,
    pieces: &[Piece],
    part_type: usize,
    container: Container,
) -> Option<Vec<(f64, Piece)>> {
    let (instance, mut places) = (no_fits.instance, Vec::new());
    for orientation in instance.orientations_within(part_type, container) {
        no_fits.prepare(run, pieces.iter().map(|piece| (Obstacle::Orientation(piece.orientation), orientation)))?;
        let around = |piece: &Piece| {
            moved(no_fits.get(Obstacle::Orientation(piece.orientation), orientation).contours, piece.position)
                .collect::<Vec<_>>()
        };
        let range = instance.inner_fit(orientation, container);
        // A part as wide as the roll has a range of no height.
        for region in free_part(
            run,
            range.grown(instance.tolerances.contact_depth),
            &pieces.iter().flat_map(around).collect::<Vec<_>>(),
        ) {
            let leftmost = region
                .outline
                .iter()
                .min_by(|one, other| (one.x + 1e-4 * one.y).total_cmp(&(other.x + 1e-4 * other.y)));
            let within =
                |at: &Point| Point::new(at.x.min(range.max.x).max(range.min.x), at.y.min(range.max.y).max(range.min.y));
            places.extend(leftmost.map(|at| (region.area(), Piece::new(orientation, within(at)))));
        }
    }
    run.poll();
    Some(places)
}
