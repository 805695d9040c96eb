//! A job as the method sees it: pieces that move, defects that do not, and the pairs that must keep apart.

use super::outline::Outline;
use super::turns::{Turn, Turns, is_closed_under, order_of_symmetry};
use crate::geometry::polygon::{box_contour, convex_hull, sides, signed_area};
use crate::geometry::{Bounds, Contour, MaterialSide, Point, Ring, Transform, outer_contour};
use crate::methods::exact::{part_count, too_large};
use crate::model::{Error, Goal, Job, Layout, Part, Placement, Stock, StockShape};

const MOST_PIECES: u64 = 12;
const MOST_DEFECTS: u64 = 24;
const MOST_SIDES: u64 = 6000;

/// The contract's tolerance, as a share of the stock's width. The relaxation shrinks every shape by as much, so
/// that its bound holds for every layout that the checker accepts.
const TOLERANCE: f64 = 1e-6;

/// How far chords may stand off a curve, as a share of the shape's size.
const CURVE_TOLERANCE: f64 = 2e-4;

/// One shape, in its reference position: a part has its centroid at the origin, a defect lies where it lies.
pub struct Body {
    pub outline: Outline,
    /// Absent for a defect.
    pub part_type: Option<ModelPart>,
}

pub struct ModelPart {
    /// The first of the job's parts that have this shape.
    pub part: usize,
    /// The centroid, in the part's own coordinates.
    centre: Point,
    /// The hulls that the walls hold: within the true one for bounds, and around it for layouts.
    pub inner_hull: Contour,
    pub outer_hull: Contour,
    /// How far it reaches from the centroid.
    pub reach: f64,
    pub turns: Turns,
}

/// One copy of a part.
pub struct Piece {
    pub part: usize,
    pub body: usize,
    /// What the proof has to cover, which may be less than its part type's.
    pub turns: Turns,
}

/// Where a piece's centroid lies, and how the piece is turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub at: Point,
    pub turn: Turn,
}

/// Two things that must keep apart. A place is a piece's number, or the one after the last for the stock itself.
pub struct Pair {
    pub places: [usize; 2],
    pub bodies: [usize; 2],
    /// Outlines nearer than this overlap for certain, whatever their skins hide.
    pub least: f64,
    /// Outlines this far apart are clear for certain.
    pub enough: f64,
}

pub struct Model<'a> {
    pub job: &'a Job,
    pub bodies: Vec<Body>,
    /// Copies of a part type follow each other.
    pub pieces: Vec<Piece>,
    pub pairs: Vec<Pair>,
    /// The box of the stock, less the margin. A roll's has no end.
    pub walls: Bounds,
    /// The side of a square as large as the mean piece.
    pub size: f64,
    pub tolerance: f64,
}

fn refusal(what: &str, remedy: &str, place: &str) -> Error {
    Error::new(format!("the method circles cannot take {what}."), format!("Use the method auto, or {remedy}."))
        .at(place)
}

/// Refuses what can be told without preparing anything.
fn admit(job: &Job) -> Result<&Stock, Error> {
    let [stock] = job.stock.as_slice() else {
        return Err(refusal(&format!("{} kinds of stock", job.stock.len()), "give one", "stock"));
    };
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

impl<'a> Model<'a> {
    /// Refuses a job that is too large or of the wrong sort.
    pub fn new(job: &'a Job, is_wanted: impl Fn(&Part) -> bool) -> Result<Self, Error> {
        let stock = admit(job)?;
        let walls = match &stock.shape {
            StockShape::Roll { width } => Bounds { min: Point::default(), max: Point::new(f64::INFINITY, *width) },
            StockShape::Sheet { length, width } => Bounds { min: Point::default(), max: Point::new(*length, *width) },
            StockShape::Outline { outline, .. } => outline.bounds(),
        };
        let (walls, tolerance) = (walls.grown(-job.margin), TOLERANCE * stock.width());
        let (bodies, pieces, pairs) = (Vec::new(), Vec::new(), Vec::new());
        let mut model = Self { job, bodies, pieces, pairs, walls, size: 0.0, tolerance };
        for (number, _) in job.parts.iter().enumerate().filter(|(_, part)| part.quantity.covers(1) && is_wanted(part)) {
            model.add_part(number);
        }
        model.pieces.sort_by_key(|piece| piece.body);
        let area: f64 = model.pieces.iter().map(|piece| job.parts[piece.part].outline.area()).sum();
        model.size = if area > 0.0 { (area / model.pieces.len() as f64).sqrt() } else { stock.width() };
        for second in 0..model.pieces.len() {
            for first in 0..second {
                model.add_pair([first, second], [model.pieces[first].body, model.pieces[second].body], job.gap);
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
        let is_same = |part_type: &ModelPart| {
            let other = &self.job.parts[part_type.part];
            (&other.outline, &other.holes, &other.rotations) == (&part.outline, &part.holes, &part.rotations)
                && (other.mirror, other.min_grade) == (part.mirror, part.min_grade)
        };
        let known = self.bodies.iter().position(|body| body.part_type.as_ref().is_some_and(is_same));
        let body = known.unwrap_or_else(|| {
            self.bodies.push(self.body_of(number));
            self.bodies.len() - 1
        });
        let turns = self.body_part_type(body).turns.clone();
        self.pieces.extend((1..).take_while(|&copies| part.quantity.covers(copies)).map(|_| Piece {
            part: number,
            body,
            turns: turns.clone(),
        }));
    }

    fn body_of(&self, number: usize) -> Body {
        let part = &self.job.parts[number];
        let tolerance = CURVE_TOLERANCE * part.outline.area().sqrt();
        let centre = centroid(&part.outline.flattened(tolerance));
        let centred = |ring: &Ring| ring.transformed(&Turn::NONE.frame(-centre));
        let (ring, holes) = (centred(&part.outline), part.holes.iter().map(centred).collect::<Vec<_>>());
        let outline = Outline::new(&ring, &holes, tolerance);
        let tips: Vec<Point> = outline.corners.iter().map(|corner| corner.blunted(self.tolerance)).collect();
        let outer_hull = convex_hull(&outer_contour(&ring, MaterialSide::Inside, tolerance));
        let reach = outer_hull.iter().map(|point| point.length()).fold(0.0, f64::max);
        let turns = self.turns_of(part, order_of_symmetry(part, self.tolerance / 100.0), part.mirror);
        let part_type = ModelPart { part: number, centre, inner_hull: convex_hull(&tips), outer_hull, reach, turns };
        Body { outline, part_type: Some(part_type) }
    }

    fn turns_of(&self, part: &Part, order: u32, mirror: bool) -> Turns {
        // Only a saving, so it errs well on the side of keeping a turn.
        let room = self.walls.size().y + 1e3 * self.tolerance;
        let points = part.outline.flattened(100.0 * self.tolerance);
        let stride = points.len() / 200 + 1;
        Turns::new(part, order, mirror, |turn| {
            let frame = turn.frame(Point::default());
            Bounds::around(points.iter().step_by(stride).map(|&point| frame.apply(point))).size().y <= room
        })
    }

    fn add_pair(&mut self, places: [usize; 2], bodies: [usize; 2], distance: f64) {
        let skins = self.bodies[bodies[0]].outline.skin + self.bodies[bodies[1]].outline.skin;
        let (least, enough) = (distance - skins - 2.0 * self.tolerance, distance + skins);
        self.pairs.push(Pair { places, bodies, least, enough });
    }

    /// Holes, zones and all that lies beyond an uneven edge become shapes that cannot move (section 7).
    fn add_defects(&mut self, stock: &Stock) {
        let (job, tolerance) = (self.job, CURVE_TOLERANCE * self.size);
        let mut defects: Vec<(Outline, Option<usize>)> = Vec::new();
        if let StockShape::Outline { outline, holes } = &stock.shape {
            let bounds = outline.bounds();
            if outline.area() < bounds.size().x * bounds.size().y * (1.0 - 1e-14) {
                let frame = Ring::from_points(box_contour(bounds.grown(self.size)));
                defects.push((Outline::new(&frame, std::slice::from_ref(outline), tolerance), None));
            }
            defects.extend(holes.iter().map(|hole| (Outline::new(hole, &[], tolerance), None)));
        }
        let zones = stock.zones.iter().enumerate();
        defects.extend(zones.map(|(number, zone)| (Outline::new(&zone.outline, &[], tolerance), Some(number))));
        for (outline, zone) in defects {
            self.bodies.push(Body { outline, part_type: None });
            for place in 0..self.pieces.len() {
                let Piece { part, body, .. } = self.pieces[place];
                if !zone.is_some_and(|zone| job.parts[part].may_lie_on(&stock.zones[zone])) {
                    let distance = if zone.is_some() { 0.0 } else { job.margin };
                    self.add_pair([self.pieces.len(), place], [self.bodies.len() - 1, body], distance);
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
        let is_single = |piece: &Piece| self.pieces.iter().filter(|other| other.body == piece.body).count() == 1;
        let singles = self.pieces.iter().enumerate().filter(|(_, piece)| is_single(piece));
        let orders = singles.map(|(place, piece)| {
            (place, &self.job.parts[piece.part], order_of_symmetry(&self.job.parts[piece.part], self.tolerance / 100.0))
        });
        // A half turn does nothing to a piece of even order.
        if let Some((place, part, order)) = orders.min_by_key(|&(_, _, order)| order % 2 == 0) {
            let order = if may_turn && order % 2 == 1 { 2 * order } else { order };
            self.pieces[place].turns = self.turns_of(part, order, part.mirror && !may_flip);
        }
    }

    fn body_part_type(&self, body: usize) -> &ModelPart {
        self.bodies[body].part_type.as_ref().expect("the body of a piece is a part's")
    }

    pub fn part_type(&self, place: usize) -> &ModelPart {
        self.body_part_type(self.pieces[place].body)
    }

    /// The frame of each place.
    pub fn frames(&self, spots: &[Spot]) -> Vec<Transform> {
        spots.iter().map(|spot| spot.turn.frame(spot.at)).chain([Turn::NONE.frame(Point::default())]).collect()
    }

    /// Whether the two of a pair may come within `distance` of each other.
    pub fn are_near(&self, pair: &Pair, frames: &[Transform], distance: f64) -> bool {
        let [first, second] = pair.places;
        let (at, reach) = (frames[second].offset, self.part_type(second).reach + distance.max(0.0));
        match &self.bodies[pair.bodies[0]] {
            Body { part_type: Some(part_type), .. } => (frames[first].offset - at).length() <= part_type.reach + reach,
            Body { outline, .. } => outline.bounds.meets(Bounds { min: at, max: at }.grown(reach)),
        }
    }

    pub fn placement(&self, place: usize, spot: Spot) -> Placement {
        let Point { x, y } = spot.at - spot.turn.frame(Point::default()).apply(self.part_type(place).centre);
        let degrees =
            if self.part_type(place).turns.is_free() { spot.turn.degrees.rem_euclid(360.0) } else { spot.turn.degrees };
        Placement::new(&self.job.parts[self.pieces[place].part].id, x, y, degrees, spot.turn.mirrored)
    }

    pub fn placements(&self, spots: &[Spot]) -> Vec<Placement> {
        spots.iter().enumerate().map(|(place, &spot)| self.placement(place, spot)).collect()
    }

    /// The box of a piece's true outline.
    pub fn extent(&self, place: usize, spot: Spot) -> Bounds {
        self.job.parts[self.pieces[place].part].outline.transformed(&self.placement(place, spot).transform()).bounds()
    }

    /// The box of a piece's hull, about its centroid.
    pub fn extent_of_hull(&self, place: usize, turn: Turn) -> Bounds {
        let frame = turn.frame(Point::default());
        Bounds::around(self.part_type(place).outer_hull.iter().map(|&point| frame.apply(point)))
    }

    /// The length that the pieces would take with no waste.
    pub fn area_bound(&self) -> f64 {
        let area: f64 = self.pieces.iter().map(|piece| self.job.parts[piece.part].net_area()).sum();
        self.walls.min.x + area / self.walls.size().y.max(self.tolerance) * (1.0 - 1e-4) + self.job.margin
    }

    pub fn layout(&self, spots: &[Spot]) -> Layout {
        let ends = spots.iter().enumerate().map(|(place, &spot)| self.extent(place, spot).max.x);
        let length = ends.fold(f64::NEG_INFINITY, f64::max) + self.job.margin;
        Layout::new(&self.job.stock[0].id, 1, length, self.placements(spots))
    }

    /// The spots behind a layout, if it holds every piece.
    pub fn spots(&self, layout: &Layout) -> Option<Vec<Spot>> {
        let mut unclaimed: Vec<&Placement> = layout.placements.iter().collect();
        let spot = |(place, piece): (usize, &Piece)| {
            let found = unclaimed.iter().position(|placement| placement.part == self.job.parts[piece.part].id)?;
            let placement = unclaimed.remove(found);
            let turn = Turn { mirrored: placement.mirrored, degrees: placement.rotation };
            Some(Spot { at: placement.transform().apply(self.part_type(place).centre), turn })
        };
        self.pieces.iter().enumerate().map(spot).collect()
    }

    /// The pieces in one row, each in a box of its own. They may not fit the stock.
    pub fn row(&self) -> Vec<Spot> {
        let mut end = self.walls.min.x;
        let spot = |place: usize| {
            let part_type = self.part_type(place);
            let level =
                |(start, end): (Point, Point)| Turn { degrees: -(end - start).angle().to_degrees(), ..Turn::NONE };
            let turns = match &part_type.turns {
                Turns::Listed(turns) => turns.clone(),
                // A hull is narrowest when it rests on a side.
                Turns::Free { .. } => sides(&part_type.outer_hull).map(level).collect(),
            };
            let height = |turn: Turn| self.extent_of_hull(place, turn).size().y;
            let stride = 1 + turns.len() * part_type.outer_hull.len() / 1_000_000;
            let heights = turns.into_iter().step_by(stride).map(|turn| (height(turn), turn));
            let turn = heights.min_by(|first, second| first.0.total_cmp(&second.0)).map_or(Turn::NONE, |least| least.1);
            let extent = self.extent(place, Spot { at: Point::default(), turn });
            let at = Point::new(end, self.walls.min.y) - extent.min;
            end += extent.size().x + self.job.gap;
            Spot { at, turn }
        };
        (0..self.pieces.len()).map(spot).collect()
    }
}
