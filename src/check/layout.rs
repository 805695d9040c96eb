//! Judges the geometry of one layout.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::body::{Body, Core, Shape};
use super::report::MOST_FAULTS;
use super::{Checker, Fault, FaultKind, tolerance};
use crate::geometry::arc_polygon::boolean;
use crate::geometry::{Bounds, BoxTree, Point, Ring, Transform};
use crate::model::{Job, Part, Placement, Stock, StockShape, figure, limits};

/// No roll is this long, and beyond it a coordinate has too few digits left to be judged.
const FARTHEST: f64 = 1e3 * limits::LENGTH;

/// The verdict on one layout's geometry.
#[derive(Clone, Debug, Default)]
pub struct LayoutReport {
    pub faults: Vec<Fault>,
    /// The largest x of any outline, plus the margin.
    pub length: f64,
    /// The same without spikes that have no width.
    pub solid_length: f64,
}

/// What parts must keep off on one stock.
#[derive(Debug)]
pub struct Ground {
    /// The extent of the material along y, of which tolerances are shares.
    pub width: f64,
    /// Of the holes beside the outline, which the contract's density counts as loose pieces of the stock.
    pub stray_area: f64,
    /// All that lies beyond the outline. Absent for a roll, whose end depends on the layout.
    beyond: Option<Obstacle>,
    /// The holes, then the zones.
    patches: Vec<Obstacle>,
    holes: usize,
    tree: BoxTree,
}

#[derive(Debug)]
struct Obstacle {
    shape: Shape,
    core: Core,
}

impl Obstacle {
    fn new(shape: Shape) -> Self {
        Self { core: shape.core(0.0), shape }
    }

    fn body(&self) -> Body<'_> {
        Body { shape: &self.shape, core: &self.core, motion: Transform::new(false, 0.0, Point::default()) }
    }
}

impl Ground {
    pub fn new(stock: &Stock) -> Self {
        let width = material_width(stock);
        let (beyond, holes) = match &stock.shape {
            StockShape::Roll { .. } => (None, [].as_slice()),
            StockShape::Sheet { length, .. } => {
                (Some(Shape::outside(&Ring::rectangle(*length, width), width)), [].as_slice())
            }
            StockShape::Outline { outline, holes } => (Some(Shape::outside(outline, width)), holes.as_slice()),
        };
        let rings = holes.iter().chain(stock.zones.iter().map(|zone| &zone.outline));
        let patches: Vec<_> = rings.map(|ring| Obstacle::new(Shape::inside(ring, &[], width))).collect();
        let tree = BoxTree::new(patches.iter().map(|patch| patch.shape.region.tree.bounds()));
        let stray_area = match &stock.shape {
            // The widget has only rectangles.
            StockShape::Outline { outline, .. } if !holes.is_empty() => boolean::stray_area(outline, holes),
            _ => 0.0,
        };
        Self { width, stray_area, beyond: beyond.map(Obstacle::new), patches, holes: holes.len(), tree }
    }
}

/// A hole across the top or the bottom of the outline makes the material narrower than the outline.
fn material_width(stock: &Stock) -> f64 {
    let StockShape::Outline { outline, holes } = &stock.shape else { return stock.width() };
    let whole = outline.bounds();
    if holes.iter().map(Ring::bounds).all(|hole| hole.min.y > whole.min.y && hole.max.y < whole.max.y) {
        return stock.width();
    }
    let pieces = boolean::components(outline, holes, 1e-4 * whole.size().length());
    let left = Bounds::around(pieces.iter().flatten().flatten().map(|&[x, y]| Point::new(x, y))).size().y;
    if left > 0.0 { left } else { stock.width() }
}

/// A placement whose part is known.
struct Placed<'a> {
    index: usize,
    part: &'a Part,
    body: Body<'a>,
    bounds: Bounds,
}

impl Placed<'_> {
    fn name(&self) -> String {
        format!("{:?} (placement {})", self.part.id, self.index)
    }
}

impl Checker<'_> {
    /// Judges poses, edges, zones, overlaps and gaps on the job's stock number `stock`; no counts, and no pins.
    pub fn check_layout(&self, stock: usize, placements: &[Placement]) -> LayoutReport {
        let (job, ground) = (self.job, self.ground(stock));
        let mut faults = Vec::new();
        let mut cores: BTreeMap<usize, Arc<Core>> = BTreeMap::new();
        let mut known = Vec::with_capacity(placements.len());
        for (index, placement) in placements.iter().enumerate() {
            let mut fault = |kind, text: &str| {
                faults.push(Fault::new(kind, &[index], format!("{:?} (placement {index}) {text}.", placement.part)));
            };
            let Some(number) = self.part_number(&placement.part) else {
                fault(FaultKind::Malformed, "is no part of the job");
                continue;
            };
            if ![placement.x, placement.y, placement.rotation].iter().all(|value| value.abs() <= FARTHEST) {
                fault(FaultKind::Malformed, "has a position or rotation out of range");
                continue;
            }
            if !job.parts[number].rotations.allows(placement.rotation) {
                fault(FaultKind::Pose, &format!("may not be turned by {} degrees", placement.rotation));
            }
            if placement.mirrored && !job.parts[number].mirror {
                fault(FaultKind::Pose, "may not be mirrored");
            }
            cores.entry(number).or_insert_with(|| self.core(number, ground.width));
            known.push((index, number));
        }
        let place = |&(index, number): &(usize, usize)| {
            let body = Body { shape: self.shape(number), core: &cores[&number], motion: placements[index].transform() };
            Placed { index, part: &job.parts[number], bounds: body.shape.region.bounds_after(&body.motion), body }
        };
        let placed: Vec<Placed> = known.iter().map(place).collect();
        let length = placed.iter().map(|one| one.bounds.max.x + job.margin).reduce(f64::max).unwrap_or(0.0);
        let solid_end = |one: &Placed| self.spikes.solid_end(&placements[one.index]).unwrap_or(one.bounds.max.x);
        let solid_length = placed.iter().map(|one| solid_end(one) + job.margin).reduce(f64::max).unwrap_or(0.0);
        check_ground(job, &job.stock[stock], ground, length, &placed, &mut faults);
        check_pairs(job, ground, &placed, &mut faults);
        faults.sort_by(|one, other| one.placements.cmp(&other.placements));
        faults.truncate(MOST_FAULTS);
        LayoutReport { faults, length, solid_length }
    }
}

fn check_ground(job: &Job, stock: &Stock, ground: &Ground, length: f64, placed: &[Placed], faults: &mut Vec<Fault>) {
    let clearance = job.margin - 2.0 * tolerance::EROSION * ground.width;
    let roll;
    let beyond = match &ground.beyond {
        Some(beyond) => beyond,
        None => {
            // A roll has no far end, so ours lies well past every part.
            let rectangle = Ring::rectangle(length.max(0.0) + ground.width, ground.width);
            roll = Obstacle::new(Shape::outside(&rectangle, ground.width));
            &roll
        }
    };
    let rectangle = (!matches!(stock.shape, StockShape::Outline { .. })).then(|| beyond.shape.region.tree.bounds());
    let or_margin =
        if job.margin > 0.0 { format!(", or within the margin of {}", figure(job.margin)) } else { "".into() };
    for one in placed {
        if faults.len() >= MOST_FAULTS {
            return;
        }
        let mut fault =
            |kind, text: String| faults.push(Fault::new(kind, &[one.index], format!("{} {text}.", one.name())));
        let needed = one.bounds.grown(if clearance > 0.0 { clearance } else { -one.body.core.depth });
        let is_plainly_inside = rectangle.is_some_and(|all| all.including(needed.min).including(needed.max) == all);
        if !is_plainly_inside && one.body.clashes(&beyond.body(), clearance) {
            fault(FaultKind::Outside, format!("lies outside the stock{or_margin}"));
        }
        ground.tree.any_in(one.bounds.grown(job.margin), |patch| {
            let obstacle = ground.patches[patch].body();
            match patch.checked_sub(ground.holes).map(|zone| &stock.zones[zone]) {
                None if one.body.clashes(&obstacle, clearance) => {
                    fault(FaultKind::Outside, format!("lies on hole {patch} of the stock{or_margin}"));
                }
                Some(zone) if !one.part.may_lie_on(zone) && one.body.clashes(&obstacle, 0.0) => {
                    fault(FaultKind::Zone, format!("lies on a zone of grade {}", figure(zone.grade)));
                }
                _ => return false,
            }
            true
        });
    }
}

fn check_pairs(job: &Job, ground: &Ground, placed: &[Placed], faults: &mut Vec<Fault>) {
    let clearance = job.gap - 2.0 * tolerance::EROSION * ground.width;
    // Cores lie within these boxes, so parts that only stand side by side are never compared.
    let room = |one: &Placed| one.bounds.grown(if clearance > 0.0 { clearance / 2.0 } else { -one.body.core.depth });
    BoxTree::new(placed.iter().map(room)).any_own_pair(0.0, |lower, higher| {
        let (one, other) = (&placed[lower], &placed[higher]);
        if one.body.clashes(&other.body, clearance) {
            let message = if clearance > 0.0 && !one.body.clashes(&other.body, 0.0) {
                format!("{} is nearer to {} than the gap of {}.", one.name(), other.name(), figure(job.gap))
            } else {
                format!("{} overlaps {}.", one.name(), other.name())
            };
            faults.push(Fault::new(FaultKind::Overlap, &[one.index, other.index], message));
        }
        faults.len() >= MOST_FAULTS
    });
}
