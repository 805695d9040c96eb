//! The eight fitting functions: a part's worth over the free area that placing it costs.

use crate::instance::Instance;
use crate::model::Goal;

/// The paper's names. Whole numbers weigh a part by its area, halves by its convex hull's.
pub const NAMES: [&str; 8] = ["1", "1.5", "2", "2.5", "3", "3.5", "4", "4.5"];

/// The paper's three winners come first, since a short time budget may not reach the rest.
pub const BY_PROMISE: [usize; 8] = [3, 6, 4, 2, 7, 5, 1, 0];

/// What is measured before and after a placement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Room {
    /// The areas of all free regions, added up.
    Sum,
    /// The area of the largest free region.
    Largest,
}

/// An index into [`NAMES`].
#[derive(Clone, Copy, Debug)]
pub struct Fit(pub usize);

impl Fit {
    pub fn name(self) -> &'static str {
        NAMES[self.0]
    }

    pub fn room(self) -> Room {
        if self.0 < 4 { Room::Sum } else { Room::Largest }
    }

    /// The numerator for a part type. Where value is the goal, area counts at the part's value per unit of area.
    pub fn worth(self, instance: &Instance, part_type: usize) -> f64 {
        let (part_type, takes_hull, is_squared) = (&instance.part_types[part_type], self.0 % 2 == 1, self.0 % 4 >= 2);
        let rate = if instance.job.goal() == Goal::Value { part_type.value / part_type.area } else { 1.0 };
        let size = rate * if takes_hull { part_type.hull_area } else { part_type.area };
        if is_squared { size * size } else { size }
    }
}
