//! The angles at which a part may lie.

/// The contract's tolerance on an angle, in degrees.
pub(super) const ANGLE_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rotations {
    /// Degrees, counter-clockwise.
    Listed(Vec<f64>),
    Free,
}

impl Rotations {
    pub(crate) fn allows(&self, degrees: f64) -> bool {
        match self {
            Self::Listed(angles) => angles.iter().any(|angle| is_same_angle(*angle, degrees)),
            Self::Free => true,
        }
    }
}

/// Whether two angles differ by whole turns, to within the contract's tolerance.
pub(crate) fn is_same_angle(one: f64, other: f64) -> bool {
    ((one - other + 180.0).rem_euclid(360.0) - 180.0).abs() < ANGLE_TOLERANCE
}
