//! No-fit and inner-fit polygons, by convolution.
//!
//! Pair every edge of one contour with each corner of the other that turns through the edge's direction. These
//! segments close into loops that wind around a position once for each separate piece in which the two shapes would
//! overlap there (Guibas, Ramshaw and Stolfi 1983). One boolean over the loops gives the region, with far fewer
//! segments than the sums of convex pieces need.
//!
//! A region of no area does not survive a boolean. To keep exact fits, pass shapes that are [`Polygon::inset`] by ten
//! or more steps of the grid: a key that fits its slot with no play then leaves a small hole or a slit.

use i_overlay::core::fill_rule::FillRule;

use super::boolean::{GridContour, GridPoint};
use super::contour::{box_contour, corners, negated, reversed, signed_area};
use super::{Contour, Grid, Polygon};
use crate::geometry::{Bounds, Point};

/// In steps of the grid: wider than a slit that rounding opens, and narrower than that of an exact fit.
const SLIT_STEPS: f64 = 4.0;

/// In widths of a slit: an edge no longer than this belongs to a true corner, and is no side of a slit that has crossed.
const SHORT_EDGE_WIDTHS: f64 = 4.0;

/// Where the origin of `moving` may not lie, as contours with the forbidden positions on their left.
///
/// The grid must reach as far as the two shapes together.
pub fn no_fit(fixed: &Polygon, moving: &Polygon, grid: Grid) -> Vec<Contour> {
    let loops = convolution(&snapped_outline(&fixed.outline, grid), &snapped_outline(&negated(&moving.outline), grid));
    let mut contours: Vec<Contour> = match loops.as_slice() {
        [only] if is_convex(only) => grid.to_contour(only).into_iter().collect(),
        _ => {
            let contours = grid.fill(&loops, FillRule::Positive).into_iter().flat_map(into_contours);
            contours.filter_map(|contour| without_slits(contour, grid)).collect()
        }
    };
    let around_moving = fixed.holes.iter().flat_map(|hole| inner_fit(hole, &moving.outline, grid));
    let around_fixed = moving.holes.iter().flat_map(|hole| inner_fit(&negated(hole), &negated(&fixed.outline), grid));
    contours.extend(around_moving.chain(around_fixed).flat_map(into_contours).map(reversed));
    contours
}

/// Whether [`no_fit`] follows this shape. Otherwise it takes the box or fills a hole: safe for a layout, but no proof.
pub fn has_true_no_fit(shape: &Polygon, grid: Grid) -> bool {
    let survives =
        |contour: &Contour, turns| snapped(contour, turns, grid).and(snapped(&negated(contour), turns, grid)).is_some();
    survives(&shape.outline, 1) && shape.holes.iter().all(|hole| survives(hole, -1))
}

/// Where the origin of the outline `moving` may lie so that it stays inside the clockwise contour `container`.
pub fn inner_fit(container: &[Point], moving: &[Point], grid: Grid) -> Vec<Polygon> {
    let size = |contour: &[Point]| Bounds::around(contour.iter().copied()).size();
    let spare = size(container) - size(moving);
    // This also rules out a shape that covers the whole container, around which the loops would wind as around a fit.
    if spare.x <= 0.0 || spare.y <= 0.0 || -signed_area(container) <= signed_area(moving) {
        return Vec::new();
    }
    let Some(container) = snapped(container, -1, grid) else { return Vec::new() };
    let fits = grid.fill(&convolution(&container, &snapped_outline(&negated(moving), grid)), FillRule::Negative);
    let cleaned = |contour: Contour| without_slits(reversed(contour), grid).map(reversed);
    let cleaned = |Polygon { outline, holes }| {
        Some(Polygon { outline: cleaned(outline)?, holes: holes.into_iter().filter_map(cleaned).collect() })
    };
    fits.into_iter().filter_map(cleaned).collect()
}

/// Fills the slits that rounding has opened in the forbidden positions, which are on the contour's left. Where the two
/// shapes have parallel edges, a loop runs out and back along one line, and the boolean may part the two ways. A search
/// would slide into that slit, where the shapes overlap. Absent if the contour is nothing but a slit.
fn without_slits(mut contour: Contour, grid: Grid) -> Option<Contour> {
    let width = SLIT_STEPS * grid.step();
    let is_tip = |[before, corner, after]: [Point; 3]| {
        let (arriving, leaving) = (corner - before, after - corner);
        arriving.dot(leaving) <= 0.0 && {
            let (turn, lengths) = (arriving.cross(leaving), [arriving, leaving].map(Point::length));
            // The two ways may even have crossed. But a short edge at a left turn is a true corner's.
            let most_crossing = if lengths[0].min(lengths[1]) > SHORT_EDGE_WIDTHS * width { width / 2.0 } else { 0.0 };
            (-width..=most_crossing).contains(&(turn / lengths[0].max(lengths[1])))
        }
    };
    loop {
        let Some(tip) = corners(&contour).position(is_tip) else { return (contour.len() >= 3).then_some(contour) };
        contour.remove(tip);
    }
}

fn into_contours(polygon: Polygon) -> impl Iterator<Item = Contour> {
    std::iter::once(polygon.outline).chain(polygon.holes)
}

/// An outline on the grid; its box if nothing sound is left of it there.
fn snapped_outline(outline: &[Point], grid: Grid) -> GridContour {
    snapped(outline, 1, grid)
        .unwrap_or_else(|| grid.snap(&box_contour(Bounds::around(outline.iter().copied()).grown(grid.step()))))
}

/// A contour on the grid that turns `turns` times. Rounding can twist a fine detail into a loop, which would make
/// the winding wrong over a wide area, so such a contour is untwisted by a boolean.
fn snapped(contour: &[Point], turns: i32, grid: Grid) -> Option<GridContour> {
    let rounded = grid.snap(contour);
    if turning_number(&rounded) == Some(turns) {
        return Some(rounded);
    }
    let [untwisted] = <[Polygon; 1]>::try_from(grid.fill(&[rounded], FillRule::NonZero)).ok()?;
    let mut rounded = grid.snap(&untwisted.outline);
    if turns < 0 {
        rounded.reverse();
    }
    (turning_number(&rounded) == Some(turns)).then_some(rounded)
}

type Direction = (i64, i64);

fn directions(contour: &[GridPoint]) -> Vec<Direction> {
    let following = contour.iter().cycle().skip(1);
    let difference = |(from, to): (&GridPoint, &GridPoint)| {
        (i64::from(to.x) - i64::from(from.x), i64::from(to.y) - i64::from(from.y))
    };
    contour.iter().zip(following).map(difference).collect()
}

fn cross(first: Direction, second: Direction) -> i64 {
    first.0 * second.1 - first.1 * second.0
}

/// Each direction with the one before it.
fn turns(directions: &[Direction]) -> impl Iterator<Item = (Direction, Direction)> + '_ {
    directions.last().into_iter().chain(directions).copied().zip(directions.iter().copied())
}

/// How often the direction goes round counter-clockwise; absent if the contour doubles back on itself.
fn turning_number(contour: &[GridPoint]) -> Option<i32> {
    let points_up = |(x, y): Direction| y > 0 || (y == 0 && x > 0);
    let mut half_turns = 0;
    for (from, to) in turns(&directions(contour)) {
        if points_up(from) != points_up(to) {
            match cross(from, to).signum() {
                0 => return None,
                sign => half_turns += sign as i32,
            }
        }
    }
    Some(half_turns / 2)
}

fn is_convex(contour: &[GridPoint]) -> bool {
    turns(&directions(contour)).all(|(from, to)| cross(from, to) >= 0) && turning_number(contour) == Some(1)
}

/// The closed loops of the convolution of two contours.
fn convolution(first: &[GridPoint], second: &[GridPoint]) -> Vec<GridContour> {
    const FIRST_FORWARDS: u8 = 1;
    const FIRST_BACKWARDS: u8 = 2;
    const SECOND_FORWARDS: u8 = 4;
    const SECOND_BACKWARDS: u8 = 8;
    let (rows, columns) = (first.len(), second.len());
    let next = |index: usize, count: usize| if index + 1 == count { 0 } else { index + 1 };
    let previous = |index: usize, count: usize| if index == 0 { count - 1 } else { index - 1 };
    let (first_directions, second_directions) = (directions(first), directions(second));
    let second_turns: Vec<_> = turns(&second_directions).map(|(from, to)| (to, cross(from, to) > 0)).collect();

    // The segments that leave each sum of two corners. Of two parallel edges, the first contour's goes first.
    let mut exits = vec![0u8; rows * columns];
    for (row, (arriving, leaving)) in turns(&first_directions).enumerate() {
        let first_turns_left = cross(arriving, leaving) > 0;
        let mut was_ahead = cross(leaving, second_directions[columns - 1]) >= 0;
        for (column, &(other, second_turns_left)) in second_turns.iter().enumerate() {
            let ahead = cross(leaving, other) >= 0;
            if ahead != was_ahead && ahead == second_turns_left {
                let (start, exit) = if ahead { (row, FIRST_FORWARDS) } else { (next(row, rows), FIRST_BACKWARDS) };
                exits[start * columns + column] |= exit;
            }
            if ahead != (cross(arriving, other) >= 0) && ahead != first_turns_left {
                let (start, exit) =
                    if ahead { (next(column, columns), SECOND_BACKWARDS) } else { (column, SECOND_FORWARDS) };
                exits[row * columns + start] |= exit;
            }
            was_ahead = ahead;
        }
    }

    // As many segments enter each sum as leave it, so a walk can only end where it began.
    let mut loops = Vec::new();
    for start in 0..exits.len() {
        if exits[start] == 0 {
            continue;
        }
        let (mut row, mut column) = (start / columns, start % columns);
        let mut walk = Vec::new();
        while let open @ 1.. = exits[row * columns + column] {
            walk.push(GridPoint::new(first[row].x + second[column].x, first[row].y + second[column].y));
            let exit = 1 << open.trailing_zeros();
            exits[row * columns + column] ^= exit;
            match exit {
                FIRST_FORWARDS => row = next(row, rows),
                FIRST_BACKWARDS => row = previous(row, rows),
                SECOND_FORWARDS => column = next(column, columns),
                _ => column = previous(column, columns),
            }
        }
        loops.push(walk);
    }
    loops
}
