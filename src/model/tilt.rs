//! The angles that a part's rotations and its tilt allow together.

use super::rotations::ANGLE_TOLERANCE;
use super::{Job, Part, Rotations};

/// A larger tilt is also listed at half its angle.
const SMALL_TILT: f64 = 2.0;

impl Part {
    /// Whether a placement may have this rotation, in degrees.
    pub fn allows_rotation(&self, degrees: f64) -> bool {
        self.tilt_at(degrees).abs() < self.tilt + ANGLE_TOLERANCE
    }

    /// By how many degrees an angle lies counter-clockwise of the nearest of its rotations.
    pub(crate) fn tilt_at(&self, degrees: f64) -> f64 {
        let Rotations::Listed(angles) = &self.rotations else { return 0.0 };
        let tilts = angles.iter().map(|angle| (degrees - angle + 180.0).rem_euclid(360.0) - 180.0);
        tilts.fold(f64::INFINITY, |least, tilt| if tilt.abs() < least.abs() { tilt } else { least })
    }

    /// A tilt adds nothing to free rotation.
    pub(crate) fn may_tilt(&self) -> bool {
        self.tilt > 0.0 && self.rotations != Rotations::Free
    }

    /// Its rotations, and then the two or four angles around each that stand for its tilt. Absent if it rotates freely.
    pub(crate) fn listed_angles(&self) -> Option<Vec<f64>> {
        let Rotations::Listed(upright) = &self.rotations else { return None };
        let count = usize::from(self.tilt > 0.0) + usize::from(self.tilt > SMALL_TILT);
        let mut angles = upright.clone();
        for share in &[-1.0, 1.0, -0.5, 0.5][..2 * count] {
            upright.iter().for_each(|angle| angles.push((angle + share * self.tilt).rem_euclid(360.0)));
        }
        Some(angles)
    }
}

impl Job {
    pub(crate) fn has_tilt(&self) -> bool {
        self.parts.iter().any(Part::may_tilt)
    }
}
