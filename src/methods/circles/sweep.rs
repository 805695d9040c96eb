//! What holds for a body at every angle of a range, and the relative positions that two such bodies rule out.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::largest_circle::Disc;
use super::rotations::Rotation;
use crate::geometry::{Bounds, Point};

/// A box is shaved on a grid of this many rows, each of as many cells as a word has bits.
const ROWS: usize = 12;
const COLUMNS: f64 = u32::BITS as f64;

/// A box is shaved again, on a finer grid, while it keeps less than this share of its area.
pub const WORTH_REPEATING: f64 = 0.7;
const MOST_SHAVES: usize = 5;

/// At each angle of the range, the true circle holds one of this radius that is centred within `centre ± swing`.
#[derive(Clone, Copy)]
struct SweptCircle {
    centre: Point,
    swing: Point,
    radius: f64,
}

/// A body's circles over a range of angles, about its reference point.
pub struct SweptBody {
    circles: Vec<SweptCircle>,
    bounds: Bounds,
}

impl SweptBody {
    /// The range reaches `half` radians to either side of `middle`.
    pub fn new(discs: &[Disc], middle: Rotation, half: f64) -> Self {
        let frame = middle.frame(Point::default());
        let Point { x: cosine, y: sine } = Point::at_angle(half.min(FRAC_PI_2));
        // A centre runs along an arc. A short one lies near its chord; a long one is better held in a circle.
        let (scale, swing, loss) =
            if half <= FRAC_PI_4 { ((1.0 + cosine) / 2.0, sine, (1.0 - cosine) / 2.0) } else { (cosine, 0.0, sine) };
        let circle = |disc: &Disc| {
            let arm = frame.apply(disc.centre);
            SweptCircle { centre: arm * scale, swing: arm.left() * swing, radius: disc.radius - arm.length() * loss }
        };
        let circles: Vec<SweptCircle> = discs.iter().map(circle).collect();
        let boxes = circles.iter().map(|circle| Bounds { min: circle.centre, max: circle.centre }.grown(circle.radius));
        Self { bounds: boxes.fold(Bounds::EMPTY, Bounds::joined), circles }
    }

    /// Those that can come within `distance` of `window`.
    fn near(&self, window: Bounds, distance: f64) -> impl Iterator<Item = &SweptCircle> {
        self.circles.iter().filter(move |circle| {
            let (Point { x, y }, reach) = (circle.centre, circle.radius + distance);
            (x + reach > window.min.x)
                & (x - reach < window.max.x)
                & (y + reach > window.min.y)
                & (y - reach < window.max.y)
        })
    }
}

/// How far a hull reaches to each side at least, at any angle of the range.
pub fn least_extent(hull: &[Point], middle: Rotation, half: f64) -> Bounds {
    let mut extent = Bounds { min: Point::default(), max: Point::default() };
    if half < FRAC_PI_2 {
        let (frame, Point { x: cosine, y: sine }) = (middle.frame(Point::default()), Point::at_angle(half));
        // A corner that is on one side at both ends of the range reaches least far at one of them.
        for arm in hull.iter().map(|&corner| frame.apply(corner)) {
            let (centre, spread) = (arm * cosine, Point::new(arm.y.abs(), arm.x.abs()) * sine);
            extent = extent.joined(Bounds { min: centre + spread, max: centre - spread });
        }
    }
    extent
}

/// Relative positions at which two circles overlap at every angle: those within `radius` of all four `centre ± swings`.
struct ForbiddenOffsets {
    centre: Point,
    swings: [Point; 2],
    radius: f64,
}

impl ForbiddenOffsets {
    /// Its ends at the height `y`; the first is the larger if it does not reach so far.
    #[inline]
    fn chord(&self, y: f64) -> (f64, f64) {
        let [one, other] = self.swings;
        let (xs, ys) = ([one.x, -one.x, other.x, -other.x], [one.y, -one.y, other.y, -other.y]);
        let squares = ys.map(|swing| {
            let height = y - self.centre.y - swing;
            self.radius * self.radius - height * height
        });
        let larger = |first: f64, second: f64| if first > second { first } else { second };
        let halves = squares.map(|square| larger(square, 0.0).sqrt());
        let most = |values: [f64; 4]| larger(larger(values[0], values[1]), larger(values[2], values[3]));
        let (left, right) =
            (std::array::from_fn(|at| xs[at] - halves[at]), std::array::from_fn(|at| -xs[at] - halves[at]));
        (self.centre.x + most(left), self.centre.x - most(right))
    }
}

/// The box around the positions in `range`, of `second` as seen from `first`, at which their circles may keep
/// `distance` apart. Absent if there are none.
pub fn shave(
    first: &SweptBody,
    second: &SweptBody,
    distance: f64,
    mut range: Bounds,
    effort: &mut u64,
) -> Option<Bounds> {
    let seen_by_first = Bounds { min: second.bounds.min + range.min, max: second.bounds.max + range.max };
    let seen_by_second = Bounds { min: first.bounds.min - range.max, max: first.bounds.max - range.min };
    let theirs: Vec<SweptCircle> = second.near(seen_by_second, distance).copied().collect();
    // A forbidden region must be able to cover a cell.
    let useless = (range.size().x / COLUMNS).max(range.size().y / ROWS as f64) / 2.0;
    let mut forbidden = Vec::with_capacity(64);
    *effort += 100 + 3 * (first.circles.len() + second.circles.len()) as u64;
    for ours in first.near(seen_by_first, distance) {
        *effort += 3 * theirs.len() as u64;
        for other in &theirs {
            let (centre, radius) = (ours.centre - other.centre, ours.radius + other.radius + distance);
            if (radius > useless) & (range.squared_distance(centre) < radius * radius) {
                let swings = [ours.swing + other.swing, ours.swing - other.swing];
                if swings.iter().all(|swing| swing.dot(*swing) < radius * radius) {
                    forbidden.push(ForbiddenOffsets { centre, swings, radius });
                }
            }
        }
    }
    for _ in (0..MOST_SHAVES).take_while(|_| !forbidden.is_empty()) {
        let before = range.size();
        range = uncovered(&forbidden, range, effort)?;
        if range.size().x * range.size().y >= WORTH_REPEATING * before.x * before.y {
            break;
        }
    }
    Some(range)
}

/// The box around the cells that no forbidden region covers.
fn uncovered(forbidden: &[ForbiddenOffsets], range: Bounds, effort: &mut u64) -> Option<Bounds> {
    let cell = Point::new(range.size().x / COLUMNS, range.size().y / ROWS as f64);
    if cell.x <= 0.0 || cell.y <= 0.0 {
        return Some(range);
    }
    let per_cell = Point::new(1.0 / cell.x, 1.0 / cell.y);
    let corner = |column: u32, row: usize| range.min + Point::new(f64::from(column) * cell.x, row as f64 * cell.y);
    let (mut rows, mut left) = ([u32::MAX; ROWS], range);
    let (mut bottom, mut top) = (0, ROWS);
    for region in forbidden {
        *effort += 5;
        if left.squared_distance(region.centre) >= region.radius * region.radius {
            continue;
        }
        let reach = region.radius - region.swings[0].y.abs().max(region.swings[1].y.abs());
        let height = region.centre.y - range.min.y;
        let first = (((height - reach) * per_cell.y + 1.0) as usize).max(bottom);
        let end = (((height + reach) * per_cell.y) as usize).min(top);
        if first >= end {
            continue;
        }
        *effort += 20 + 12 * (end - first) as u64;
        let mut below = region.chord(corner(0, first).y);
        for (row, cells) in rows.iter_mut().enumerate().take(end).skip(first) {
            // The region is convex, so it covers a cell if it covers its corners.
            let above = region.chord(corner(0, row + 1).y);
            let from = (below.0.max(above.0) - range.min.x) * per_cell.x;
            let to = (below.1.min(above.1) - range.min.x) * per_cell.x;
            let before = |column: f64| (1u64 << (column as u32).min(u32::BITS)) - 1;
            *cells &= !(before(to) & !before(from + 1.0)) as u32;
            below = above;
        }
        let columns = rows.iter().fold(0, |all, cells| all | cells);
        bottom = rows.iter().position(|cells| *cells != 0)?;
        top = ROWS - rows.iter().rev().position(|cells| *cells != 0)?;
        left = Bounds {
            min: corner(columns.trailing_zeros(), bottom),
            max: corner(u32::BITS - columns.leading_zeros(), top),
        };
    }
    Some(left)
}
