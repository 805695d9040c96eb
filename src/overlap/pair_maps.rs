//! The maps of one pair of orientations: which maps they are, and in which axes to read them.

use std::sync::Arc;

use wide::f32x4;

use super::cost_accumulator::{CostAccumulator, OverlapPrice};
use super::penetration_map::{MinimumTranslation, PenetrationMap};
use super::quantised_map::{CellMapping, QuantisedMap};
use crate::geometry::polygon::{sides, towards_segment, winding_number};
use crate::geometry::{Bounds, Point, Polygon, Transform, has_true_no_fit, no_fit};
use crate::instance::{Instance, LevelOfDetail, TURN};

/// Cells of a pair's map. With many orientations, memory and building time count for more than sharp estimates.
const PAIR_CELLS: usize = 32 * 32;
const PAIR_CELLS_AMONG_MANY: usize = 20 * 20;
const MANY_ORIENTATIONS: usize = 200;

const FORBIDDEN_REGION_CELLS: usize = 48 * 48;

/// All that a penetration map depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MapKey {
    /// The second part type is rotated and mirrored relative to the first.
    Pair {
        part_types: [u32; 2],
        mirrored: bool,
        angle: i64,
    },
    Forbidden {
        stock_type: u32,
        orientation: u32,
    },
}

impl MapKey {
    /// The key, and the axes of its map in the sheet's coordinates. Past the orientations, `fixed` counts stock types.
    fn of(moving: u32, fixed: u32, instance: &Instance) -> (Self, [Point; 2]) {
        let (orientations, units) = (&instance.orientations, [Point::new(1.0, 0.0), Point::new(0.0, 1.0)]);
        let Some(fixed) = orientations.get(fixed as usize) else {
            return (Self::Forbidden { stock_type: fixed - orientations.len() as u32, orientation: moving }, units);
        };
        let moving = &orientations[moving as usize];
        let (first, second, sign) =
            if fixed.part_type <= moving.part_type { (fixed, moving, 1.0) } else { (moving, fixed, -1.0) };
        let angle = if first.transform.mirrored { first.angle - second.angle } else { second.angle - first.angle };
        let mirrored = first.transform.mirrored != second.transform.mirrored;
        let key =
            Self::Pair { part_types: [first.part_type, second.part_type], mirrored, angle: angle.rem_euclid(TURN) };
        (key, units.map(|unit| first.transform.apply(unit) * sign))
    }

    pub fn build(self, instance: &Instance, level: LevelOfDetail) -> PenetrationMap {
        match self {
            Self::Pair { part_types, mirrored, angle } => {
                let (first, second) = pair_outlines(part_types, mirrored, angle, instance, level);
                let contours = no_fit(first, &second, instance.tolerances.grid);
                let are_many = instance.orientations.len() > MANY_ORIENTATIONS;
                PenetrationMap::new(&contours, None, if are_many { PAIR_CELLS_AMONG_MANY } else { PAIR_CELLS })
            }
            Self::Forbidden { stock_type, orientation } => {
                let stock_type = instance.stock_type(stock_type);
                let window = stock_type.forbidden.as_ref().and_then(|region| region.window);
                let contours = instance.forbidden_positions(stock_type, orientation, level);
                PenetrationMap::new(&contours, window, FORBIDDEN_REGION_CELLS)
            }
        }
    }
}

/// As they lie in the map of a [`MapKey::Pair`].
fn pair_outlines<'a>(
    part_types: [u32; 2],
    mirrored: bool,
    angle: i64,
    instance: &'a Instance,
    level: LevelOfDetail,
) -> (&'a Polygon, Polygon) {
    let [first, second] = part_types.map(|number| instance.part_types[number as usize].with_gap(level));
    (first, second.transformed(&Transform::new(mirrored, angle as f64 / (TURN / 360) as f64, Point::default())))
}

#[derive(Clone, Default)]
pub struct PairMaps {
    pub(super) id: u64,
    pub penetration: Arc<PenetrationMap>,
    /// The penetration map's axes in the sheet's coordinates.
    axes: [Point; 2],
    pub quantised: Arc<QuantisedMap>,
    pub mapping: CellMapping,
}

impl PairMaps {
    #[inline(always)]
    pub(super) fn id(moving: u32, fixed: u32) -> u64 {
        u64::from(moving) << 32 | u64::from(fixed)
    }

    pub(super) fn vacant() -> Self {
        Self { id: u64::MAX, ..Self::default() }
    }

    /// `fetch` gives the penetration map of a key, and its quantised map in the given axes.
    pub(super) fn new(
        moving: u32,
        fixed: u32,
        instance: &Instance,
        fetch: impl FnOnce(MapKey, [Point; 2]) -> (Arc<PenetrationMap>, Arc<QuantisedMap>),
    ) -> Self {
        let (key, axes) = MapKey::of(moving, fixed, instance);
        // Axes that differ only in the directions of x and y share a quantised map.
        let sign = |first: f64, second: f64| if first == 0.0 { second.signum() } else { first.signum() };
        let signs = Point::new(sign(axes[0].x, axes[1].x), sign(axes[0].y, axes[1].y));
        let (penetration, quantised) = fetch(key, axes.map(|axis| Point::new(axis.x * signs.x, axis.y * signs.y)));
        Self { id: Self::id(moving, fixed), penetration, axes, mapping: quantised.mapping(signs), quantised }
    }

    #[inline(always)]
    pub fn to_map(&self, displacement: Point) -> Point {
        Point::new(self.axes[0].dot(displacement), self.axes[1].dot(displacement))
    }

    #[inline(always)]
    pub fn to_sheet(&self, vector: Point) -> Point {
        self.axes[0] * vector.x + self.axes[1] * vector.y
    }

    /// That of the moving piece at `displacement` from the fixed one, in the sheet's coordinates.
    pub fn minimum_translation(&self, displacement: Point, contact_depth: f64) -> Option<MinimumTranslation> {
        let found = self.penetration.minimum_translation(self.to_map(displacement), contact_depth)?;
        Some(MinimumTranslation { direction: self.to_sheet(found.direction), ..found })
    }

    /// The slow twin of the cache: at some points, compares both maps with the no-fit polygon of the two outlines as
    /// they lie on the sheet, which uses no symmetry.
    pub(super) fn compare_with_geometry(
        &self,
        moving: u32,
        fixed: u32,
        instance: &Instance,
        level: LevelOfDetail,
    ) -> Result<(), String> {
        /// The R2 sequence: even, and never on an exact fit, which rounding may open in one polygon and not the other.
        const STEP: Point = Point::new(0.754_877_666_246_693, 0.569_840_290_998_053);
        const POINTS: u32 = 24;
        /// Sixteen levels and prices in steps of 9 % each err by up to 7 % of the greatest depth.
        const QUANTISATION_ERROR: f64 = 0.15;
        let outline = |number: u32| {
            let orientation = instance.orientations.get(number as usize)?;
            Some(
                instance.part_types[orientation.part_type as usize].with_gap(level).transformed(&orientation.transform),
            )
        };
        let (MapKey::Pair { part_types, mirrored, angle }, Some(moving), Some(fixed)) =
            (MapKey::of(moving, fixed, instance).0, outline(moving), outline(fixed))
        else {
            return Ok(());
        };
        let (first, second) = pair_outlines(part_types, mirrored, angle, instance, level);
        // Rounding may twist a needle at one angle and not at another, and then the shape's box stands in for it.
        let is_true = |shape: &Polygon| has_true_no_fit(shape, instance.tolerances.grid);
        if ![&moving, &fixed, first, &second].into_iter().all(is_true) {
            return Ok(());
        }
        let (region, map) = (no_fit(&fixed, &moving, instance.tolerances.grid), &self.penetration);
        let Some(bounds) = map.bounds().map(|_| Bounds::around(region.iter().flatten().copied())) else {
            return Ok(());
        };
        let (size, deepest, rounding) =
            (bounds.size(), f64::from(map.deepest()), 16.0 * instance.tolerances.grid.step());
        for step in (1..=POINTS).map(|index| STEP * f64::from(index)) {
            let point = bounds.min + Point::new(size.x * step.x.fract(), size.y * step.y.fract());
            let mut edges = region.iter().flat_map(|contour| sides(contour));
            let distance = map.scanned_distance(self.to_map(point));
            if distance <= rounding || edges.any(|(from, to)| towards_segment(point, from, to).0.length() <= rounding) {
                continue;
            }
            let depth = if winding_number(&region, point) > 0 { distance } else { 0.0 };
            let found = self.minimum_translation(point, 0.0).map_or(0.0, |translation| translation.depth);
            if (found > 0.0) != (depth > 0.0) || !(-rounding..=map.cell_diagonal() * 1.02).contains(&(found - depth)) {
                return Err(format!("the penetration map gives {found} for {depth} at {point:?}"));
            }
            let price = OverlapPrice { fixed: 0.0, per_depth: 200.0 / deepest as f32 };
            let grid = f32x4::new([point.x as f32, point.y as f32, 0.0, 0.0]);
            let costs = CostAccumulator::sum(|sum| sum.add(&self.quantised, self.mapping, grid, price));
            let estimate = f64::from(costs[0].as_array()[0]) / f64::from(price.per_depth);
            let error = 0.55 * (map.cell_diagonal() + self.quantised.cell_diagonal()) + QUANTISATION_ERROR * deepest;
            if (estimate - depth).abs() > error {
                return Err(format!("the quantised map gives {estimate} for {depth} at {point:?}"));
            }
        }
        Ok(())
    }
}
