//! The holes that placed pieces leave on the roll.

use std::collections::BTreeMap;

use crate::compaction::linear::{NoFitCache, NoFitKey, fine_outline};
use crate::geometry::polygon::{box_contour, signed_area, translated};
use crate::geometry::{Bounds, Contour, Grid, Point, Polygon, no_fit};
use crate::instance::{Container, Instance, Piece};
use crate::search::Run;

fn moved(contours: &[Contour], by: Point) -> impl Iterator<Item = Contour> + '_ {
    contours.iter().map(move |contour| translated(contour, by))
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
    let mut blocked = Vec::new();
    for piece in pieces {
        let outline = fine_outline(instance, piece.orientation);
        blocked.extend(outline.contours().map(|contour| translated(contour, piece.position)));
    }
    free_part(run, roll(instance, end), &blocked)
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
        let around = || no_fit(&fine_outline(instance, piece.orientation), &least, instance.tolerances.grid);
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

/// Each connected region in which a part type can lie, as its area and its leftmost place. Absent if the run is over
/// first.
pub fn places(
    run: &mut Run,
    no_fits: &mut NoFitCache,
    pieces: &[Piece],
    part_type: usize,
    container: Container,
) -> Option<Vec<(f64, Piece)>> {
    let (instance, mut places) = (no_fits.instance, Vec::new());
    for moving in instance.orientations_within(part_type, container) {
        let key = |piece: &Piece| NoFitKey::Pair { fixed: piece.orientation, moving };
        no_fits.prepare(run, pieces.iter().map(key))?;
        let blocked: Vec<Contour> =
            pieces.iter().flat_map(|piece| moved(no_fits.get(key(piece)).contours, piece.position)).collect();
        let inner_fit = instance.inner_fit(moving, container);
        // The inner-fit rectangle of a part as wide as the roll has no height.
        for region in free_part(run, inner_fit.grown(instance.tolerances.contact_depth), &blocked) {
            let rank = |at: &Point| at.x + 1e-4 * at.y;
            let leftmost = region.outline.iter().min_by(|one, other| rank(one).total_cmp(&rank(other)));
            places.extend(leftmost.map(|&at| (region.area(), Piece::new(moving, inner_fit.clamp(at)))));
        }
    }
    run.poll();
    Some(places)
}
