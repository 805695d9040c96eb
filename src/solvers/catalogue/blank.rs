//! A piece of stock before cutting: its walls, and the ground that parts must keep off.

use std::collections::BTreeMap;

use super::kind::{CURVE_TOLERANCE, at_both_levels, plain_corners, polygon_at_both_levels};
use super::{Catalogue, GoesOn, Level};
use crate::geometry::polygon::box_contour;
use crate::geometry::{
    Bounds, Contour, Material, Point, Polygon, Ring, Transform, covering_contour, inner_fit, narrowed, no_fit,
};
use crate::model::{Job, Placement, Quantity, Stock, StockShape};
use crate::solvers::plan::Piece;

/// A stock of the job. A sheet with pinned parts is a blank of its own, of which there is one.
pub struct Blank {
    pub stock: usize,
    /// The box that true outlines must stay in; a roll's has no end.
    pub walls: Bounds,
    pub cost: f64,
    /// No more than this area of parts can be added.
    pub capacity: f64,
    pub available: u32,
    pub pins: Vec<(Placement, Piece)>,
    /// The largest x of a pinned part, or the left wall.
    pub pinned_end: f64,
    /// Absent for a clean rectangle.
    pub ground: Option<Ground>,
}

/// Everything uneven about a blank, in coordinates from `origin`.
#[derive(Clone)]
pub struct Ground {
    pub origin: Point,
    /// The box of a sheet or a hide; absent for a roll.
    pub window: Option<Bounds>,
    /// At each level, the stock's edge, clockwise.
    rooms: [Vec<Contour>; 2],
    defects: Vec<[Polygon; 2]>,
    /// One for each zone of the stock.
    zones: Vec<[Polygon; 2]>,
}

impl Ground {
    /// Every fine contour, with what parts must keep off on its left, and the zone that it bounds, if any.
    pub fn fine_contours(&self) -> impl Iterator<Item = (Option<usize>, &Contour)> {
        let fine = Level::Fine as usize;
        let edges = self.rooms[fine].iter().chain(self.defects.iter().flat_map(move |defect| defect[fine].contours()));
        let zones = self.zones.iter().enumerate().map(move |(number, zone)| (Some(number), &zone[fine].outline));
        edges.map(|contour| (None, contour)).chain(zones)
    }
}

impl Blank {
    pub fn is_pinned(&self) -> bool {
        !self.pins.is_empty()
    }

    pub(super) fn is_detailed(&self) -> bool {
        self.ground.as_ref().is_some_and(|ground| {
            ground.rooms[0] != ground.rooms[1]
                || ground.defects.iter().chain(&ground.zones).any(|[coarse, fine]| coarse != fine)
        })
    }
}

/// The whole of a stock, without its margin.
fn extent(stock: &Stock) -> Bounds {
    match &stock.shape {
        StockShape::Roll { width } => Bounds { min: Point::default(), max: Point::new(f64::INFINITY, *width) },
        StockShape::Sheet { length, width } => Bounds { min: Point::default(), max: Point::new(*length, *width) },
        StockShape::Outline { outline, .. } => outline.bounds(),
    }
}

fn defects(stock: &Stock) -> &[Ring] {
    if let StockShape::Outline { holes, .. } = &stock.shape { holes } else { &[] }
}

/// The box around everything uneven on a stock, if it has anything.
pub(super) fn ground_extent(job: &Job, number: usize) -> Option<Bounds> {
    let stock = &job.stock[number];
    let pins = job.pinned.iter().filter(|pin| pin.stock == stock.id).filter_map(|pin| {
        let part = job.parts.iter().find(|part| part.id == pin.placement.part)?;
        Some(part.outline.transformed(&pin.placement.transform()).bounds())
    });
    let marks = stock.zones.iter().map(|zone| &zone.outline).chain(defects(stock)).map(Ring::bounds);
    let mut boxes: Vec<Bounds> = pins.chain(marks).collect();
    if boxes.is_empty() && !matches!(stock.shape, StockShape::Outline { .. }) {
        return None;
    }
    boxes.extend(Some(extent(stock)).filter(|extent| extent.max.x.is_finite()));
    Some(Bounds::around(boxes.iter().flat_map(|bounds| [bounds.min, bounds.max])))
}

impl Catalogue<'_> {
    pub(super) fn add_blanks(&mut self, goes_on: GoesOn) -> Option<()> {
        let job = self.job;
        for (number, stock) in job.stock.iter().enumerate() {
            let mut pinned_sheets: BTreeMap<u32, Vec<&Placement>> = BTreeMap::new();
            for pin in job.pinned.iter().filter(|pin| pin.stock == stock.id) {
                pinned_sheets.entry(pin.sheet).or_default().push(&pin.placement);
            }
            let ground = ground_extent(job, number).map(|extent| self.ground(stock, extent.centre()));
            let is_uneven = !stock.zones.is_empty() || matches!(stock.shape, StockShape::Outline { .. });
            let walls = extent(stock).grown(-job.margin);
            let size = walls.size();
            let capacity = (size.x.max(0.0) * size.y.max(0.0)).min(stock.area(f64::INFINITY));
            let cost = stock.cost(0.0);
            let available = match stock.available(job.goal()) {
                Quantity::Count(count) => count.saturating_sub(pinned_sheets.len() as u32),
                Quantity::Unlimited => u32::MAX,
            };
            let blank = |available, ground| Blank {
                stock: number,
                walls,
                cost,
                capacity,
                available,
                pins: Vec::new(),
                pinned_end: walls.min.x,
                ground,
            };
            for placements in pinned_sheets.into_values() {
                let mut pinned = blank(1, ground.clone());
                for placement in placements {
                    let Some(piece) = self.piece(placement) else { continue };
                    pinned.pinned_end = pinned.pinned_end.max(piece.at.x + self.pose(&piece).body.max.x);
                    pinned.capacity -= self.kind(&piece).area;
                    pinned.pins.push((placement.clone(), piece));
                    let kind = &mut self.kinds[self.poses[piece.pose as usize].kind as usize];
                    kind.demand = kind.demand.saturating_sub(1);
                }
                self.blanks.push(pinned);
            }
            if available > 0 {
                self.blanks.push(blank(available, ground.filter(|_| is_uneven)));
            }
            goes_on(stock.rings().map(|ring| 15 + 2 * ring.0.len() as u64).sum()).then_some(())?;
        }
        Some(())
    }

    fn ground(&self, stock: &Stock, origin: Point) -> Ground {
        let grid = self.precision.grid;
        // Where the grid is coarse, the stock gives way by as much as the parts do.
        let caution = (-self.precision.sink).max(0.0);
        let centred = |ring: &Ring| ring.transformed(&Transform::new(false, 0.0, -origin));
        let tolerance = CURVE_TOLERANCE * self.typical_size;
        let obstacle = |ring: &Ring| {
            let grown = Polygon::covering(&centred(ring), &[], tolerance).grown(caution, tolerance, grid);
            polygon_at_both_levels(&grown, plain_corners(ring))
        };
        let whole = extent(stock);
        let edge = match &stock.shape {
            StockShape::Roll { .. } => None,
            StockShape::Sheet { .. } => Some(Ring::from_points(box_contour(whole))),
            StockShape::Outline { outline, .. } => Some(outline.clone()),
        };
        let mut rooms = [Vec::new(), Vec::new()];
        if let Some(edge) = &edge {
            const COMPLEXITY: f64 = 4000.0;
            let inside = covering_contour(&centred(edge), Material::Outside, tolerance);
            for room in narrowed(&inside, caution, tolerance, grid) {
                let levels =
                    at_both_levels(&room, self.typical_size * self.typical_size, plain_corners(edge), COMPLEXITY);
                rooms.iter_mut().zip(levels).for_each(|(rooms, room)| rooms.push(room));
            }
        }
        Ground {
            origin,
            window: edge
                .map(|_| Bounds { min: whole.min - origin, max: whole.max - origin }.grown(whole.size().y * 1e-3)),
            rooms,
            defects: defects(stock).iter().map(obstacle).collect(),
            zones: stock.zones.iter().map(|zone| obstacle(&zone.outline)).collect(),
        }
    }

    /// Where a pose may not lie on a blank's ground, from the ground's origin, with the forbidden side on the left.
    pub fn forbidden_ground(&self, blank: &Blank, pose: u32, level: Level) -> Vec<Contour> {
        let Some(ground) = &blank.ground else { return Vec::new() };
        let (pose, grid, at_level) = (&self.poses[pose as usize], self.precision.grid, level as usize);
        let (kind, part) = (&self.kinds[pose.kind as usize], &self.job.parts[pose.kind as usize]);
        let [bare, bordered, spaced] = [kind.bare(level), kind.bordered(level), kind.spaced(level)]
            .map(|shape| shape.transformed(&pose.transform));
        let zones = self.job.stock[blank.stock].zones.iter().zip(&ground.zones);
        let barred_zones = zones.filter(|(zone, _)| !part.may_lie_on(zone)).map(|(_, shapes)| shapes);
        let obstacles =
            ground.defects.iter().map(|defect| (defect, &bordered)).chain(barred_zones.map(|zone| (zone, &bare)));
        let mut blocked: Vec<Contour> =
            obstacles.flat_map(|(fixed, moving)| no_fit(&fixed[at_level], moving, grid)).collect();
        let mut around_pins: BTreeMap<u32, Vec<Contour>> = BTreeMap::new();
        for (_, pin) in &blank.pins {
            let around = around_pins.entry(pin.pose).or_insert_with(|| {
                no_fit(&self.kind(pin).spaced(level).transformed(&self.pose(pin).transform), &spaced, grid)
            });
            let moved = |contour: &Contour| contour.iter().map(|&point| point + (pin.at - ground.origin)).collect();
            blocked.extend(around.iter().map(moved));
        }
        let contours =
            |polygons: Vec<Polygon>| polygons.iter().flat_map(Polygon::contours).cloned().collect::<Vec<_>>();
        if ground.window.is_none() {
            return contours(grid.union(&blocked));
        }
        let inside = ground.rooms[at_level].iter().flat_map(|room| inner_fit(room, &bordered.outline, grid)).collect();
        let mut free = contours(grid.difference(&contours(inside), &blocked));
        free.iter_mut().for_each(|contour| contour.reverse());
        free
    }

    /// The leftmost place for a pose on an empty blank, if it has any.
    pub fn seat(&self, pose: u32, number: u32) -> Option<Piece> {
        let (blank, range) = (&self.blanks[number as usize], self.range(pose, self.whole_board(number)));
        if !self.admits(range) {
            return None;
        }
        let at = match &blank.ground {
            None => range.min,
            Some(ground) => {
                let corners = self.forbidden_ground(blank, pose, Level::Fine).into_iter().flatten();
                let corners = corners.map(|corner| corner + ground.origin);
                if ground.window.is_some() {
                    let leftmost = corners.min_by(|first, second| first.x.total_cmp(&second.x))?;
                    Point::new(
                        leftmost.x.min(range.max.x).max(range.min.x),
                        leftmost.y.min(range.max.y).max(range.min.y),
                    )
                } else {
                    Point::new(corners.map(|corner| corner.x).fold(range.min.x, f64::max), range.min.y)
                }
            }
        };
        Some(Piece::new(pose, at))
    }
}
