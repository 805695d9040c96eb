//! A job as the method sees it: pieces that move, defects that do not, and the pairs that must keep apart.

use super::outline::BodyOutline;
use super::rotations::{Rotation, RotationSet, is_closed_under, order_of_symmetry};
use crate::check::strictest_tolerance;
use crate::geometry::polygon::{box_contour, convex_hull, sides, signed_area};
use crate::geometry::{Bounds, Contour, MaterialSide, Point, Ring, Transform, outer_contour};
use crate::methods::model_based::{part_count, require_no_islands, too_large};
use crate::model::{Error, Goal, Job, Layout, Part, Placement, Spacing, Stock, StockShape};

const MOST_PIECES: u64 = 12;
const MOST_DEFECTS: u64 = 24;
const MOST_SIDES: u64 = 6000;

/// Effort is counted in rough nanoseconds.
pub const EFFORT_PER_WORK: u64 = 3000;

/// How far chords may stand off a curve, as a share of the shape's size.
const CURVE_TOLERANCE: f64 = 2e-4;

/// One shape, in its reference position: a part has its centroid at the origin, a defect lies where it lies.
pub struct ModelBody {
    pub outline: BodyOutline,
    /// Absent for a defect.
    pub part_type: Option<MovablePart>,
}

pub struct MovablePart {
    /// The first of the job's parts that have this shape.
    pub part: usize,
    /// The centroid, in the part's own coordinates.
    centre: Point,
    /// The hulls that the walls hold: within the true one for bounds, and around it for layouts.
    pub inner_hull: Contour,
    pub outer_hull: Contour,
    /// How far it reaches from the centroid.
    pub reach: f64,
    pub rotations: RotationSet,
}

/// One copy of a part.
pub struct PartCopy {
    pub part: usize,
    pub body: usize,
    /// What the proof has to cover, which may be less than its part's.
    pub rotations: RotationSet,
}

/// Where a piece's centroid lies, and how the piece is turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub at: Point,
    pub rotation: Rotation,
}

/// Two things that must keep apart. An object is a piece's number, or the one after the last for the stock itself.
pub struct BodyPair {
    pub objects: [usize; 2],
    pub bodies: [usize; 2],
    /// Outlines nearer than this overlap for certain, whatever their errors.
    pub least: f64,
    /// Outlines this far apart are clear for certain.
    pub enough: f64,
}

pub struct CircleModel<'a> {
    pub job: &'a Job,
    pub spacing: Spacing,
    pub bodies: Vec<ModelBody>,
    /// Copies of a part type follow each other.
    pub pieces: Vec<PartCopy>,
    pub pairs: Vec<BodyPair>,
    /// The box of the stock, less the margin. A roll's has no end.
    pub walls: Bounds,
    /// The side of a square as large as the mean piece.
    pub size: f64,
    /// The contract's. The relaxation shrinks every shape by as much, so that its bound holds for every layout that the
    /// checker accepts.
    pub tolerance: f64,
}

fn refusal(what: &str, remedy: &str, place: &str) -> Error {
    Error::new(format!("the method circles cannot take {what}."), format!("Use the method auto, or {remedy}."))
        .at(place)
}

/// Refuses what can be seen without preparing anything.
fn require_small_job(job: &Job) -> Result<&Stock, Error> {
    let [stock] = job.stock.as_slice() else {
        return Err(refusal(&format!("{} kinds of stock", job.stock.len()), "give one", "stock"));
    };
    require_no_islands(job, "circles")?;
    let pieces = part_count(job);
    let holes = if let StockShape::Outline { holes, .. } = &stock.shape { holes.len() } else { 0 };
    let defects = (holes + stock.zones.len()) as u64;
    if job.goal() == Goal::Value {
        Err(refusal("the goal \"value\"", "the goal \"sheets\"", "goal"))
    } else if !job.pinned.is_empty() {
        Err(refusal("pinned parts", "unpin them", "pinned"))
    } else if pieces > MOST_PIECES {
        Err(too_large("circles", &format!("{pieces} parts"), MOST_PIECES, "fewer parts; it proves about 3 free ones"))
    } else if defects > MOST_DEFECTS {
        Err(too_large("circles", &format!("{defects} holes and zones"), MOST_DEFECTS, "joining neighbouring ones"))
    } else {
        Ok(stock)
    }
}

fn centroid(contour: &[Point]) -> Point {
    let origin = contour[0];
    let moments = sides(contour).map(|(start, end)| {
        let (start, end) = (start - origin, end - origin);
        (start + end) * start.cross(end)
    });
    origin + moments.fold(Point::default(), |sum, moment| sum + moment) * (1.0 / (6.0 * signed_area(contour)))
}

impl<'a> CircleModel<'a> {
    /// Refuses a job that is too large or of the wrong sort.
    pub fn new(job: &'a Job, is_wanted: impl Fn(&Part) -> bool) -> Result<Self, Error> {
        let stock = require_small_job(job)?;
        let spacing = job.spacing(stock);
        let walls = match &stock.shape {
            StockShape::Roll { width } => Bounds { min: Point::default(), max: Point::new(f64::INFINITY, *width) },
            StockShape::Sheet { length, width } => Bounds { min: Point::default(), max: Point::new(*length, *width) },
            StockShape::Outline { outline, .. } => outline.bounds(),
        };
        let (walls, tolerance) = (walls.grown(-spacing.margin), strictest_tolerance(stock));
        let (bodies, pieces, pairs) = (Vec::new(), Vec::new(), Vec::new());
        let mut model = Self { job, spacing, bodies, pieces, pairs, walls, size: 0.0, tolerance };
        for (number, _) in job.parts.iter().enumerate().filter(|(_, part)| part.quantity.covers(1) && is_wanted(part)) {
            model.add_part(number);
        }
        model.pieces.sort_by_key(|piece| piece.body);
        let area: f64 = model.pieces.iter().map(|piece| job.parts[piece.part].outline.area()).sum();
        model.size = if area > 0.0 { (area / model.pieces.len() as f64).sqrt() } else { stock.width() };
        for second in 0..model.pieces.len() {
            for first in 0..second {
                model.add_pair([first, second], [model.pieces[first].body, model.pieces[second].body], spacing.gap);
            }
        }
        model.add_defects(stock);
        if model.bodies.iter().all(|body| body.part_type.is_some()) {
            model.break_symmetry();
        }
        match model.bodies.iter().map(|body| body.outline.side_count() as u64).sum::<u64>() {
            0..=MOST_SIDES => Ok(model),
            all => Err(too_large("circles", &format!("{all} sides"), MOST_SIDES, "simpler outlines")),
        }
    }

    fn add_part(&mut self, number: usize) {
        let part = &self.job.parts[number];
        let is_same = |part_type: &MovablePart| {
            let other = &self.job.parts[part_type.part];
            (&other.outline, &other.holes, &other.rotations) == (&part.outline, &part.holes, &part.rotations)
                && (other.mirror, other.min_grade, other.tilt) == (part.mirror, part.min_grade, part.tilt)
        };
        let known = self.bodies.iter().position(|body| body.part_type.as_ref().is_some_and(is_same));
        let body = known.unwrap_or_else(|| {
            self.bodies.push(self.body_of(number));
            self.bodies.len() - 1
        });
        let rotations = self.movable_part(body).rotations.clone();
        let copies = (1..).take_while(|&copies| part.quantity.covers(copies));
        self.pieces.extend(copies.map(|_| PartCopy { part: number, body, rotations: rotations.clone() }));
    }

    fn body_of(&self, number: usize) -> ModelBody {
        let part = &self.job.parts[number];
        let tolerance = CURVE_TOLERANCE * part.outline.area().sqrt();
        let centre = centroid(&part.outline.flattened(tolerance));
        let centred = |ring: &Ring| ring.transformed(&Rotation::NONE.frame(-centre));
        let (ring, holes) = (centred(&part.outline), part.holes.iter().map(centred).collect::<Vec<_>>());
        let outline = BodyOutline::new(&ring, &holes, tolerance);
        let tips: Vec<Point> = outline.corners.iter().map(|corner| corner.inset(self.tolerance)).collect();
        let outer_hull = convex_hull(&outer_contour(&ring, MaterialSide::Inside, tolerance));
        let reach = outer_hull.iter().map(|point| point.length()).fold(0.0, f64::max);
        let rotations = self.rotations_of(part, order_of_symmetry(part, self.tolerance / 100.0), part.mirror);
        let part_type =
            MovablePart { part: number, centre, inner_hull: convex_hull(&tips), outer_hull, reach, rotations };
        ModelBody { outline, part_type: Some(part_type) }
    }

    fn rotations_of(&self, part: &Part, order: u32, mirror: bool) -> RotationSet {
        // Only a saving, so it errs well on the side of keeping a rotation.
        let room = self.walls.size().y + 1e3 * self.tolerance;
        let points = part.outline.flattened(100.0 * self.tolerance);
        let stride = points.len() / 200 + 1;
        RotationSet::new(part, order, mirror, |rotation| {
            let frame = rotation.frame(Point::default());
            Bounds::around(points.iter().step_by(stride).map(|&point| frame.apply(point))).size().y <= room
        })
    }

    fn add_pair(&mut self, objects: [usize; 2], bodies: [usize; 2], distance: f64) {
        let errors = self.bodies[bodies[0]].outline.most_error + self.bodies[bodies[1]].outline.most_error;
        let (least, enough) = (distance - errors - 2.0 * self.tolerance, distance + errors);
        self.pairs.push(BodyPair { objects, bodies, least, enough });
    }

    /// Holes, zones and all that lies beyond an uneven edge become shapes that cannot move (section 7).
    fn add_defects(&mut self, stock: &Stock) {
        let (job, tolerance) = (self.job, CURVE_TOLERANCE * self.size);
        let mut defects: Vec<(BodyOutline, Option<usize>)> = Vec::new();
        if let StockShape::Outline { outline, holes } = &stock.shape {
            let bounds = outline.bounds();
            if outline.area() < bounds.size().x * bounds.size().y * (1.0 - 1e-14) {
                let frame = Ring::from_points(box_contour(bounds.grown(self.size)));
                defects.push((BodyOutline::new(&frame, std::slice::from_ref(outline), tolerance), None));
            }
            defects.extend(holes.iter().map(|hole| (BodyOutline::new(hole, &[], tolerance), None)));
        }
        let zones = stock.zones.iter().enumerate();
        defects.extend(zones.map(|(number, zone)| (BodyOutline::new(&zone.outline, &[], tolerance), Some(number))));
        for (outline, zone) in defects {
            self.bodies.push(ModelBody { outline, part_type: None });
            for object in 0..self.pieces.len() {
                let PartCopy { part, body, .. } = self.pieces[object];
                if !zone.is_some_and(|zone| job.parts[part].may_lie_on(&stock.zones[zone])) {
                    let distance = if zone.is_some() { 0.0 } else { self.spacing.margin };
                    self.add_pair([self.pieces.len(), object], [self.bodies.len() - 1, body], distance);
                }
            }
        }
    }

    /// A whole nest may be turned by a half turn (constraint 14), or turned over, if every part allows it. One piece
    /// then needs only half its angles, or one face. It must have no copies, since those are ordered along the roll.
    fn break_symmetry(&mut self) {
        let parts = || self.pieces.iter().map(|piece| &self.job.parts[piece.part]);
        let may_turn = parts().all(|part| is_closed_under(part, |degrees| degrees + 180.0));
        let may_flip = parts().all(|part| part.mirror && is_closed_under(part, |degrees| -degrees));
        let is_single = |piece: &PartCopy| self.pieces.iter().filter(|other| other.body == piece.body).count() == 1;
        let singles = self.pieces.iter().enumerate().filter(|(_, piece)| is_single(piece));
        let orders = singles.map(|(object, piece)| {
            (
                object,
                &self.job.parts[piece.part],
                order_of_symmetry(&self.job.parts[piece.part], self.tolerance / 100.0),
            )
        });
        // A half turn does nothing to a piece of even order.
        if let Some((object, part, order)) = orders.min_by_key(|&(_, _, order)| order % 2 == 0) {
            let order = if may_turn && order % 2 == 1 { 2 * order } else { order };
            self.pieces[object].rotations = self.rotations_of(part, order, part.mirror && !may_flip);
        }
    }

    fn movable_part(&self, body: usize) -> &MovablePart {
        self.bodies[body].part_type.as_ref().expect("the body of a piece is a part's")
    }

    pub fn part_type(&self, object: usize) -> &MovablePart {
        self.movable_part(self.pieces[object].body)
    }

    /// The transform of each object.
    pub fn frames(&self, poses: &[Pose]) -> Vec<Transform> {
        poses.iter().map(|pose| pose.rotation.frame(pose.at)).chain([Rotation::NONE.frame(Point::default())]).collect()
    }

    /// Whether the two of a pair may come within `distance` of each other.
    pub fn are_near(&self, pair: &BodyPair, frames: &[Transform], distance: f64) -> bool {
        let [first, second] = pair.objects;
        let (at, reach) = (frames[second].offset, self.part_type(second).reach + distance.max(0.0));
        match &self.bodies[pair.bodies[0]] {
            ModelBody { part_type: Some(part_type), .. } => {
                (frames[first].offset - at).length() <= part_type.reach + reach
            }
            ModelBody { outline, .. } => outline.bounds.meets(Bounds { min: at, max: at }.grown(reach)),
        }
    }

    pub fn placement(&self, object: usize, pose: Pose) -> Placement {
        let Point { x, y } = pose.at - pose.rotation.frame(Point::default()).apply(self.part_type(object).centre);
        let degrees = if self.part_type(object).rotations.is_free() {
            pose.rotation.degrees.rem_euclid(360.0)
        } else {
            pose.rotation.degrees
        };
        Placement::new(&self.job.parts[self.pieces[object].part].id, x, y, degrees, pose.rotation.mirrored)
    }

    pub fn placements(&self, poses: &[Pose]) -> Vec<Placement> {
        poses.iter().enumerate().map(|(object, &pose)| self.placement(object, pose)).collect()
    }

    /// The box of a piece's true outline.
    pub fn extent(&self, object: usize, pose: Pose) -> Bounds {
        self.job.parts[self.pieces[object].part].outline.transformed(&self.placement(object, pose).transform()).bounds()
    }

    /// The box of a piece's hull, about its centroid.
    pub fn extent_of_hull(&self, object: usize, rotation: Rotation) -> Bounds {
        let frame = rotation.frame(Point::default());
        Bounds::around(self.part_type(object).outer_hull.iter().map(|&point| frame.apply(point)))
    }

    /// The length that the pieces would take with no waste.
    pub fn area_bound(&self) -> f64 {
        let area: f64 = self.pieces.iter().map(|piece| self.job.parts[piece.part].net_area()).sum();
        self.walls.min.x + area / self.walls.size().y.max(self.tolerance) * (1.0 - 1e-4) + self.spacing.margin
    }

    pub fn layout(&self, poses: &[Pose]) -> Layout {
        let ends = poses.iter().enumerate().map(|(object, &pose)| self.extent(object, pose).max.x);
        let length = ends.fold(f64::NEG_INFINITY, f64::max) + self.spacing.margin;
        Layout::new(&self.job.stock[0].id, 1, length, self.placements(poses))
    }

    /// The poses behind a layout, if it holds every piece.
    pub fn poses(&self, layout: &Layout) -> Option<Vec<Pose>> {
        let mut unmatched: Vec<&Placement> = layout.placements.iter().collect();
        let pose = |(object, piece): (usize, &PartCopy)| {
            let found = unmatched.iter().position(|placement| placement.part == self.job.parts[piece.part].id)?;
            let placement = unmatched.remove(found);
            let rotation = Rotation { mirrored: placement.mirrored, degrees: placement.rotation };
            Some(Pose { at: placement.transform().apply(self.part_type(object).centre), rotation })
        };
        self.pieces.iter().enumerate().map(pose).collect()
    }

    /// The pieces in one row, each in a box of its own. They may not fit the stock.
    pub fn row(&self) -> Vec<Pose> {
        let mut end = self.walls.min.x;
        let pose = |object: usize| {
            let part_type = self.part_type(object);
            let level = |(start, end): (Point, Point)| Rotation {
                degrees: -(end - start).angle().to_degrees(),
                ..Rotation::NONE
            };
            let rotations = match &part_type.rotations {
                RotationSet::Listed(rotations) => rotations.clone(),
                // A hull is narrowest when it rests on a side.
                RotationSet::Free { .. } => sides(&part_type.outer_hull).map(level).collect(),
            };
            let height = |rotation: Rotation| self.extent_of_hull(object, rotation).size().y;
            let stride = 1 + rotations.len() * part_type.outer_hull.len() / 1_000_000;
            let heights = rotations.into_iter().step_by(stride).map(|rotation| (height(rotation), rotation));
            let rotation =
                heights.min_by(|first, second| first.0.total_cmp(&second.0)).map_or(Rotation::NONE, |least| least.1);
            let extent = self.extent(object, Pose { at: Point::default(), rotation });
            let at = Point::new(end, self.walls.min.y) - extent.min;
            end += extent.size().x + self.spacing.gap;
            Pose { at, rotation }
        };
        (0..self.pieces.len()).map(pose).collect()
    }
}
