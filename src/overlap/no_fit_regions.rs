//! The no-fit and inner-fit polygons of plain rings, made as the search makes them, for a lesson to draw.

use super::penetration_map::{MinimumTranslation, PenetrationMap};
use crate::geometry::polygon::{sides, towards_segment};
use crate::geometry::{Contour, Grid, MaterialSide, Point, Polygon, Ring, inner_fit, no_fit, outer_contour};

/// Polygons stand off arcs by this share of the moving shape's size.
const CURVE_TOLERANCE: f64 = 1e-3;

/// Shapes shrink by this many steps of the grid, so that an exact fit is left as a slit.
const INWARD_OFFSET_STEPS: f64 = 16.0;

/// Positions of the moving shape's origin.
pub struct NoFitRegions {
    /// Where it overlaps the fixed shape.
    pub no_fit: Vec<Contour>,
    /// Where it lies inside the container.
    pub inner_fit: Vec<Contour>,
}

impl NoFitRegions {
    /// Each shape is a sound outline with its holes.
    pub fn new(fixed: (&Ring, &[Ring]), moving: (&Ring, &[Ring]), container: Option<&Ring>) -> Self {
        let reach = |ring: &Ring| ring.bounds().min.length().max(ring.bounds().max.length());
        let grid = Grid::reaching(2.0 * (reach(moving.0) + container.map_or(0.0, reach).max(reach(fixed.0))));
        let tolerance = CURVE_TOLERANCE * moving.0.bounds().size().length();
        let [fixed, moving] = [fixed, moving].map(|(outline, holes)| {
            Polygon::outer_approximation(outline, holes, tolerance).inset(INWARD_OFFSET_STEPS * grid.step(), grid)
        });
        let walls = container.map(|ring| outer_contour(ring, MaterialSide::Outside, tolerance));
        let inside = walls.map_or(Vec::new(), |walls| inner_fit(&walls, &moving.outline, grid));
        Self {
            no_fit: no_fit(&fixed, &moving, grid),
            inner_fit: inside.iter().flat_map(Polygon::contours).cloned().collect(),
        }
    }

    /// Out of the fixed shape.
    pub fn overlap(&self, offset: Point) -> Option<MinimumTranslation> {
        translation_to_edge(&self.no_fit, offset).filter(|_| contains(&self.no_fit, offset))
    }

    /// Back into the container.
    pub fn outside(&self, offset: Point) -> Option<MinimumTranslation> {
        translation_to_edge(&self.inner_fit, offset).filter(|_| !contains(&self.inner_fit, offset))
    }
}

fn contains(region: &[Contour], point: Point) -> bool {
    PenetrationMap::new(region, None, 16 * 16).minimum_translation(point, 0.0).is_some()
}

/// A penetration map's vector may be a little long deep inside, which a drawing of it would show.
fn translation_to_edge(region: &[Contour], point: Point) -> Option<MinimumTranslation> {
    let vectors = region.iter().flat_map(|contour| sides(contour)).map(|(from, to)| towards_segment(point, from, to).0);
    let vector = vectors.min_by(|one, other| one.length().total_cmp(&other.length()))?;
    (vector.length() > 0.0).then(|| MinimumTranslation { depth: vector.length(), direction: vector.unit() })
}
