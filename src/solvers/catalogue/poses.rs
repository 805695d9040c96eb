//! The angles at which the search tries a part.

use super::{Catalogue, Level};
use crate::geometry::polygon::{corners, sides, signed_area};
use crate::geometry::{Bounds, Edge, Point, Polygon, Ring, Transform};
use crate::model::{Job, Part, Rotations};

/// A whole turn, in the unit of [`Pose::angle`].
pub const TURN: i64 = 360_000_000_000;

/// A kind at one angle, turned over or not.
pub struct Pose {
    /// The box of the true outline, which the walls hold.
    pub body: Bounds,
    /// The box within which it can meet a neighbour.
    pub reach: Bounds,
    /// The fourth root of its hull's area over a typical one: overlaps between large parts count for more.
    pub heft: f64,
    pub kind: u32,
    pub degrees: f64,
    /// The angle as a whole number, so that equal differences of angle are recognised.
    pub angle: i64,
    pub transform: Transform,
}

impl Pose {
    /// The positions at which it lies within `walls`.
    #[inline(always)]
    pub fn range(&self, walls: Bounds) -> Bounds {
        Bounds { min: walls.min - self.body.min, max: walls.max - self.body.max }
    }
}

impl Catalogue<'_> {
    pub(super) fn add_pose(&mut self, number: usize, mirrored: bool, degrees: f64) -> u32 {
        let kind = &self.kinds[number];
        let transform = Transform::new(mirrored, degrees, Point::default());
        let outlines = [Level::Coarse, Level::Fine].into_iter().flat_map(|level| &kind.spaced(level).outline);
        self.poses.push(Pose {
            body: kind.body(&transform),
            reach: Bounds::around(outlines.map(|&point| transform.apply(point))),
            heft: (kind.hull_area.sqrt() / self.typical_size).sqrt(),
            kind: number as u32,
            degrees,
            angle: (degrees.rem_euclid(360.0) * (TURN / 360) as f64).round() as i64,
            transform,
        });
        self.poses.len() as u32 - 1
    }
}

/// The middle and the depth of an arc so shallow that a polygon may show it as straight.
pub(super) type Dent = (Point, f64);

pub(super) fn dents<'a>(rings: impl Iterator<Item = &'a Ring>) -> Vec<Dent> {
    /// That of an arc of 30°. A cover has a corner on any longer one.
    const MOST_BULGE: f64 = 0.132;
    let dent =
        |edge: Edge| ((edge.start + edge.end) * 0.5, (edge.bulge * (edge.end - edge.start).length() / 2.0).abs());
    rings.flat_map(Ring::edges).filter(|edge| edge.bulge != 0.0 && edge.bulge.abs() <= MOST_BULGE).map(dent).collect()
}

/// The orientations (mirrored, degrees) worth trying: those allowed, less any that give the same shape again.
pub(super) fn orientations(job: &Job, part: &Part, shape: (&Polygon, &[Dent]), hull: &[Point]) -> Vec<(bool, f64)> {
    let mirrors: &[bool] = if part.mirror { &[false, true] } else { &[false] };
    let all = mirrors.iter().flat_map(|&mirrored| {
        let angles = match &part.rotations {
            Rotations::Listed(angles) => angles.clone(),
            Rotations::Free => free_angles(hull, mirrored, job.parts.len()),
        };
        angles.into_iter().map(move |degrees| (mirrored, degrees))
    });
    let mut seen: Vec<[f64; 2]> = Vec::new();
    all.filter(|&(mirrored, degrees)| {
        let print = fingerprint(shape, &Transform::new(mirrored, degrees, Point::default()));
        let is_new = seen.iter().all(|other| (0..2).any(|index| (print[index] - other[index]).abs() > 1e-10));
        seen.push(print);
        is_new
    })
    .collect()
}

/// Numbers that follow the shape but not its position or its first corner. The exact methods prove nothing about a
/// pose that a false match loses.
fn fingerprint((polygon, dents): (&Polygon, &[Dent]), transform: &Transform) -> [f64; 2] {
    let turned = polygon.transformed(transform);
    let bounds = turned.bounds();
    let scale = 1.0 / bounds.size().length();
    [Point::new(0.31, 0.17), Point::new(-0.23, 0.41)].map(|probe| {
        let nearness = |point: Point| {
            let away = (point - bounds.centre()) * scale - probe;
            1.0 / (1.0 + 9.0 * away.dot(away))
        };
        // A corner in a straight run counts for nothing. The turn's direction tells a saw from its mirror image, which
        // has the same corners.
        let turn = |[before, corner, after]: [Point; 3]| {
            ((after - corner).unit() - (corner - before).unit()).dot(probe) * nearness(corner)
        };
        turned.contours().flat_map(|contour| corners(contour)).map(turn).sum::<f64>()
            + dents.iter().map(|&(middle, depth)| depth * scale * nearness(transform.apply(middle))).sum::<f64>()
    })
}

/// Quarter turns of the part as drawn, of its tightest box, and of its longest side laid along the stock; with few
/// kinds, the diagonals too. The last stage of the search turns each piece further, by any angle.
fn free_angles(hull: &[Point], mirrored: bool, kinds: usize) -> Vec<f64> {
    /// Nearer angles than this, in degrees, are reached by the last stage.
    const DISTINCT: f64 = 3.0;
    /// More poses multiply the depth fields, which then cost more than the poses gain.
    const FEW_KINDS: usize = 60;
    const SIDES_TRIED: usize = 48;
    let flip = Transform::new(mirrored, 0.0, Point::default());
    let hull: Vec<Point> = hull.iter().map(|&point| flip.apply(point)).collect();
    let mut longest: Vec<Point> = sides(&hull).map(|(start, end)| end - start).collect();
    longest.sort_by(|first, second| second.length().total_cmp(&first.length()));
    let levelling = |side: &Point| (-side.angle().to_degrees()).rem_euclid(90.0);
    let box_area = |degrees: f64| {
        let turn = Transform::new(false, degrees, Point::default());
        let size = Bounds::around(hull.iter().map(|&point| turn.apply(point))).size();
        size.x * size.y
    };
    let boxes = longest.iter().take(SIDES_TRIED).map(levelling).map(|degrees| (degrees, box_area(degrees)));
    let (tightest, least_area) = boxes.min_by(|first, second| first.1.total_cmp(&second.1)).unwrap_or((0.0, 0.0));
    // A part drawn square to its box, or nearly round, keeps its drawn angle, which it shares with other kinds.
    let drawn_square = box_area(0.0) - least_area <= 0.01 * signed_area(&hull).abs();
    let main = if drawn_square { 0.0 } else { tightest };
    let mut bases = vec![main];
    if kinds <= FEW_KINDS {
        for extra in [0.0, longest.first().map_or(0.0, levelling), (main + 45.0) % 90.0] {
            if bases.iter().all(|base| ((extra - base + 45.0).rem_euclid(90.0) - 45.0).abs() > DISTINCT) {
                bases.push(extra);
            }
        }
    }
    bases.iter().flat_map(|base| [0.0, 90.0, 180.0, 270.0].map(|quarter| base + quarter)).collect()
}
