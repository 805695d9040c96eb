//! What parts must keep off within a stock's walls: the outside of its outline, its defects and its zones.

use super::LevelOfDetail;
use super::simplification::{
    COARSE_STEP, CURVE_TOLERANCE, at_both_levels, corners_to_keep, kept_corners, polygon_at_both_levels,
};
use super::tight_fits::TightFit;
use crate::geometry::polygon::box_contour;
use crate::geometry::{
    Bounds, Contour, Grid, MaterialSide, Point, Polygon, Ring, Transform, outer_contour, shrunk_hole,
};
use crate::model::{Job, Stock, StockShape};

/// Its coordinates are from `origin`. Each pair holds the coarse and the fine outline.
#[derive(Clone)]
pub struct ForbiddenRegion {
    pub origin: Point,
    /// The largest x of a sheet or a hide, and on a roll of any zone or pinned part; not from `origin`.
    pub end: f64,
    /// The box of a sheet or a hide; absent for a roll.
    pub window: Option<Bounds>,
    /// The stock's edge, clockwise.
    pub(super) boundary: [Vec<Contour>; 2],
    pub(super) defects: Vec<[Polygon; 2]>,
    /// One for each zone of the stock.
    pub(super) zones: Vec<[Polygon; 2]>,
}

impl ForbiddenRegion {
    /// It is grown by `offset`, and follows curves as closely as parts of `part_size` need.
    pub(super) fn new(stock: &Stock, bounds: Bounds, fit: TightFit, part_size: f64, offset: f64, grid: Grid) -> Self {
        const COMPLEXITY: f64 = 4000.0;
        let origin = bounds.centre();
        let centred = |ring: &Ring| ring.transformed(&Transform::new(false, 0.0, -origin));
        let tolerance = CURVE_TOLERANCE * part_size;
        let obstacle = |ring: &Ring| {
            let grown = Polygon::outer_approximation(&centred(ring), &[], tolerance).grown(offset, tolerance, grid);
            polygon_at_both_levels(&grown, COARSE_STEP, kept_corners(ring), TightFit::default())
        };
        let whole = extent(stock);
        let edge = match &stock.shape {
            StockShape::Roll { .. } => None,
            StockShape::Sheet { .. } => Some(Ring::from_points(box_contour(whole))),
            StockShape::Outline { outline, .. } => Some(outline.clone()),
        };
        let mut boundary = [Vec::new(), Vec::new()];
        if let Some(edge) = &edge {
            let inside = outer_contour(&centred(edge), MaterialSide::Outside, tolerance);
            for contour in shrunk_hole(&inside, offset, tolerance, grid) {
                let corners = corners_to_keep(&contour, fit.outline, kept_corners(edge));
                let levels = at_both_levels(&contour, part_size * part_size, COARSE_STEP, corners, COMPLEXITY);
                boundary.iter_mut().zip(levels).for_each(|(contours, contour)| contours.push(contour));
            }
        }
        let window = Bounds { min: whole.min - origin, max: whole.max - origin }.grown(whole.size().y * 1e-3);
        Self {
            origin,
            end: bounds.max.x,
            window: edge.map(|_| window),
            boundary,
            defects: defects(stock).iter().map(obstacle).collect(),
            zones: stock.zones.iter().map(|zone| obstacle(&zone.outline)).collect(),
        }
    }

    /// Every fine contour, with the forbidden side on its left, and the zone that it bounds, if any.
    pub fn fine_contours(&self) -> impl Iterator<Item = (Option<usize>, &Contour)> {
        let fine = LevelOfDetail::Fine as usize;
        let defects = self.defects.iter().flat_map(move |defect| defect[fine].contours());
        let zones = self.zones.iter().enumerate().map(move |(number, zone)| (Some(number), &zone[fine].outline));
        self.boundary[fine].iter().chain(defects).map(|contour| (None, contour)).chain(zones)
    }

    /// The edge, the defects and the zones.
    pub(super) fn obstacles(&self) -> usize {
        self.boundary[0].len() + self.defects.len() + self.zones.len()
    }

    pub(super) fn is_detailed(&self) -> bool {
        self.boundary[0] != self.boundary[1]
            || self.defects.iter().chain(&self.zones).any(|[coarse, fine]| coarse != fine)
    }
}

/// The box of the whole stock, margin included.
pub(super) fn extent(stock: &Stock) -> Bounds {
    match &stock.shape {
        StockShape::Roll { width } => Bounds { min: Point::default(), max: Point::new(f64::INFINITY, *width) },
        StockShape::Sheet { length, width } => Bounds { min: Point::default(), max: Point::new(*length, *width) },
        StockShape::Outline { outline, .. } => outline.bounds(),
    }
}

fn defects(stock: &Stock) -> &[Ring] {
    if let StockShape::Outline { holes, .. } = &stock.shape { holes } else { &[] }
}

/// The box around a stock's outline, defects, zones and pinned parts, if it has any of them.
pub(super) fn irregular_extent(job: &Job, stock: &Stock) -> Option<Bounds> {
    let pins = job.pinned.iter().filter(|pin| pin.stock == stock.id).filter_map(|pin| {
        let part = job.parts.iter().find(|part| part.id == pin.placement.part)?;
        Some(part.bounds_after(&pin.placement.transform()))
    });
    let flaws = stock.zones.iter().map(|zone| &zone.outline).chain(defects(stock)).map(Ring::bounds);
    let mut boxes: Vec<Bounds> = pins.chain(flaws).collect();
    if boxes.is_empty() && !matches!(stock.shape, StockShape::Outline { .. }) {
        return None;
    }
    boxes.extend(Some(extent(stock)).filter(|extent| extent.max.x.is_finite()));
    Some(Bounds::around(boxes.iter().flat_map(|bounds| [bounds.min, bounds.max])))
}
