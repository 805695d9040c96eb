//! The free region of one orientation: its inner-fit rectangle less its no-fit polygons with all that is placed.

use std::cmp::Ordering;

use super::overlap::{Chains, moved};
use super::shapes::{NoFit, Shapes};
use crate::geometry::polygon::box_contour;
use crate::geometry::{Bounds, Contour, Point, Polygon};

/// A placing point.
#[derive(Clone, Copy)]
pub struct Corner {
    pub at: Point,
    /// When last looked at, placing the orientation here cost at least this much room.
    pub known_loss: f64,
}

/// A connected piece of a region.
struct Island {
    polygon: Polygon,
    chains: Chains,
}

impl Island {
    fn new(polygon: Polygon) -> Self {
        Self { chains: Chains::new(polygon.contours()), polygon }
    }
}

pub struct FreeRegion {
    pub orientation: u32,
    pub area: f64,
    /// The area that the latest piece took.
    pub lost: f64,
    /// How many pieces it allows for.
    pub pieces: usize,
    /// From left to right; none if the orientation no longer fits.
    pub corners: Vec<Corner>,
    islands: Vec<Island>,
}

pub fn left_to_right(first: Point, second: Point) -> Ordering {
    first.x.total_cmp(&second.x).then(first.y.total_cmp(&second.y))
}

impl FreeRegion {
    /// On an empty sheet, where the orientation may lie anywhere in `range`.
    pub fn new(orientation: u32, range: Bounds, shapes: &Shapes) -> Self {
        let widened = Bounds::around([range.min, range.max]).grown(shapes.hair());
        let islands = vec![Island::new(Polygon::solid(box_contour(widened)))];
        let mut region = Self { orientation, area: 0.0, lost: 0.0, pieces: 0, corners: Vec::new(), islands };
        region.survey(shapes);
        region
    }

    pub fn contours(&self) -> impl Iterator<Item = &Contour> {
        self.islands.iter().flat_map(|island| island.polygon.contours())
    }

    /// The area that [`Self::cut`] would take.
    #[inline]
    pub fn loss(&self, no_fit: &NoFit, at: Point) -> f64 {
        self.islands.iter().map(|island| island.chains.shared_area(&no_fit.chains, at)).sum()
    }

    /// Takes away the no-fit polygon of a piece, and says how many corners that involved.
    pub fn cut(&mut self, no_fit: &NoFit, at: Point, shapes: &Shapes) -> usize {
        let (reach, area) = (moved(no_fit.chains.bounds, at), self.area);
        let mut touched: Vec<Contour> = Vec::new();
        for island in self.islands.extract_if(.., |island| island.chains.bounds.meets(reach)) {
            touched.push(island.polygon.outline);
            touched.extend(island.polygon.holes);
        }
        if !touched.is_empty() {
            let placed = |contour: &Contour| contour.iter().map(|&point| point + at).collect();
            let removed: Vec<Contour> = no_fit.contours.iter().map(placed).collect();
            self.islands.extend(shapes.grid.difference(&touched, &removed).into_iter().map(Island::new));
            self.survey(shapes);
        }
        (self.lost, self.pieces) = ((area - self.area).max(0.0), self.pieces + 1);
        touched.iter().map(Vec::len).sum()
    }

    /// Measures the area and lists the corners, keeping what is known of those that were there before.
    fn survey(&mut self, shapes: &Shapes) {
        let (mut corners, slit) = (Vec::<Corner>::new(), shapes.slit_width());
        for contour in self.contours() {
            let first = corners.len();
            for &at in contour {
                let is_near = |corner: &Corner| (corner.at - at).length() <= slit;
                if !corners.get(first).is_some_and(is_near) && !corners[first..].last().is_some_and(is_near) {
                    let old = self.corners.binary_search_by(|corner| left_to_right(corner.at, at));
                    corners.push(old.map_or(Corner { at, known_loss: 0.0 }, |index| self.corners[index]));
                }
            }
        }
        corners.sort_by(|first, second| left_to_right(first.at, second.at));
        self.corners = corners;
        self.area = self.islands.iter().map(|island| island.polygon.area()).sum();
    }
}
