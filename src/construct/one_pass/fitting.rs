//! The eight fitting functions: a part's size over the free area that placing it costs.

use crate::instance::Instance;

/// What is measured before and after a placement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FreeAreaMeasure {
    /// The areas of all free regions, added up.
    Sum,
    /// The area of the largest free region.
    Largest,
}

/// An index into [`Self::NAMES`].
#[derive(Clone, Copy, Debug)]
pub struct FittingFunction(pub usize);

impl FittingFunction {
    /// The paper's names. Whole numbers weigh a part by its area, halves by its convex hull's.
    pub const NAMES: [&str; 8] = ["1", "1.5", "2", "2.5", "3", "3.5", "4", "4.5"];

    /// The paper's three winners come first, since a short time budget may not reach the rest.
    pub const BEST_FIRST: [Self; 8] = [Self(3), Self(6), Self(4), Self(2), Self(7), Self(5), Self(1), Self(0)];

    pub fn name(self) -> &'static str {
        Self::NAMES[self.0]
    }

    pub fn measure(self) -> FreeAreaMeasure {
        if self.0 < 4 { FreeAreaMeasure::Sum } else { FreeAreaMeasure::Largest }
    }

    /// The numerator for a part type. Where value is the goal, area counts at the part's value per unit of area.
    pub fn numerator(self, instance: &Instance, part_type: usize) -> f64 {
        let (rate, takes_hull, is_squared) = (instance.value_density(part_type), self.0 % 2 == 1, self.0 % 4 >= 2);
        let part_type = &instance.part_types[part_type];
        let size = rate * if takes_hull { part_type.hull_area } else { part_type.area };
        if is_squared { size * size } else { size }
    }
}
