//! The small distances within which a search may err, and still meet the contract's tolerance.

use super::forbidden_region::irregular_extent;
use crate::check::strictest_tolerance;
use crate::geometry::{Bounds, Grid, Ring};
use crate::model::{Job, Part};

/// A part's area over the length of its edges.
pub fn thickness(part: &Part) -> f64 {
    part.net_area() / part.rings().map(Ring::perimeter).sum::<f64>()
}

/// The inward offsets of two parts and the contact depth add up to less than the contract's tolerance.
#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    pub grid: Grid,
    /// How far each part's edges are moved inwards, so that exact fits survive a boolean. Negative if the grid is
    /// so coarse that they must move outwards to be safe.
    pub inward_offset: f64,
    /// An overlap of this depth or less counts as contact.
    pub contact_depth: f64,
    /// Whether any stock has an outline, zones or pins.
    pub(super) has_forbidden_regions: bool,
}

impl Tolerances {
    pub(super) fn of(job: &Job) -> Self {
        let (spacing, diagonal) = (job.largest_spacing(), |bounds: Bounds| bounds.size().length());
        let largest_part = job.parts.iter().map(|part| diagonal(part.bounds())).fold(0.0, f64::max);
        let regions = job.stock.iter().filter_map(|stock| irregular_extent(job, stock));
        let largest_region = regions.map(diagonal).reduce(f64::max);
        let region_radius = largest_region.map_or(0.0, |region| region / 2.0 + spacing.margin + largest_part);
        let grid = Grid::reaching(largest_part + spacing.gap + region_radius);
        // A sliver must not vanish under the offset, so it is allowed less than the contract's tolerance.
        let widths = job.stock.iter().map(strictest_tolerance);
        let tolerance = job.parts.iter().map(|part| thickness(part) / 4.0).chain(widths).fold(f64::INFINITY, f64::min);
        Self {
            grid,
            inward_offset: (0.4 * tolerance).min(0.45 * tolerance - 6.0 * grid.step()),
            contact_depth: 0.1 * tolerance,
            has_forbidden_regions: largest_region.is_some(),
        }
    }

    /// How far edges must move outwards on a coarse grid; 0 on any other.
    pub(super) fn outward_offset(&self) -> f64 {
        (-self.inward_offset).max(0.0)
    }
}
