//! A grid over a region, usually a no-fit polygon, which gives the penetration depth and the minimum translation
//! vector of any point.

mod build;
mod lookup;

pub(super) use lookup::LEVELS;
pub use lookup::{MinimumTranslation, PenetrationMap};
