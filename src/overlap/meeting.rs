//! How two shapes meet, worked out from their true outlines as the search does it.

use super::penetration_map::{MinimumTranslation, PenetrationMap};
use crate::geometry::polygon::{sides, towards_segment};
use crate::geometry::{Contour, Grid, MaterialSide, Point, Polygon, Ring, inner_fit, no_fit, outer_contour};

/// Polygons stand off arcs by this share of the moving shape's size.
const CURVE_TOLERANCE: f64 = 1e-3;

/// Shapes shrink by this many steps of the grid, so that an exact fit is left as a slit.
const SINK_STEPS: f64 = 16.0;

/// Positions of the moving shape's origin.
pub struct Meeting {
    /// Where it overlaps the fixed shape.
    pub no_fit: Vec<Contour>,
    /// Where it lies inside the container.
    pub inner_fit: Vec<Contour>,
}

impl Meeting {
    /// Each shape is a sound outline with its holes.
    pub fn new(fixed: (&Ring, &[Ring]), moving: (&Ring, &[Ring]), container: Option<&Ring>) -> Self {
        let reach = |ring: &Ring| ring.bounds().min.length().max(ring.bounds().max.length());
        let grid = Grid::reaching(2.0 * (reach(moving.0) + container.map_or(0.0, reach).max(reach(fixed.0))));
        let tolerance = CURVE_TOLERANCE * moving.0.bounds().size().length();
        let [fixed, moving] = [fixed, moving].map(|(outline, holes)| {
            Polygon::outer_approximation(outline, holes, tolerance).inset(SINK_STEPS * grid.step(), grid)
        });
        let room = container.map(|ring| outer_contour(ring, MaterialSide::Outside, tolerance));
        let inside = room.map_or(Vec::new(), |room| inner_fit(&room, &moving.outline, grid));
        Self {
            no_fit: no_fit(&fixed, &moving, grid),
            inner_fit: inside.iter().flat_map(Polygon::contours).cloned().collect(),
        }
    }

    /// The way out of the fixed shape.
    pub fn overlap(&self, offset: Point) -> Option<MinimumTranslation> {
        way_to_edge(&self.no_fit, offset).filter(|_| holds(&self.no_fit, offset))
    }

    /// The way back into the container.
    pub fn outside(&self, offset: Point) -> Option<MinimumTranslation> {
        way_to_edge(&self.inner_fit, offset).filter(|_| !holds(&self.inner_fit, offset))
    }
}

fn holds(region: &[Contour], point: Point) -> bool {
    PenetrationMap::new(region, None, 16 * 16).exit(point, 0.0).is_some()
}

/// A field's own way out may be a little long deep inside, which a drawing of it would show.
fn way_to_edge(region: &[Contour], point: Point) -> Option<MinimumTranslation> {
    let ways = region.iter().flat_map(|contour| sides(contour)).map(|(from, to)| towards_segment(point, from, to).0);
    let way = ways.min_by(|one, other| one.length().total_cmp(&other.length()))?;
    (way.length() > 0.0).then(|| MinimumTranslation { depth: way.length(), direction: way.unit() })
}
