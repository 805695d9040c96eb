//! How far a body's rotations and its tilt let it turn.

use crate::geometry::Point;
use crate::model::{Part, Rotations};

/// Gives a body's angle from its third variable.
#[derive(Clone, Copy)]
pub enum Turning {
    /// By so many radians for a unit, which is 0 if it may not turn.
    Linear(f64),
    /// As a sine, which keeps it within its tilt with no constraint, and leaves the energy smooth.
    Tilting { tilt: f64, rate: f64, start: f64 },
}

impl Turning {
    /// For a part that now lies at `degrees`. No point within `radius` moves farther than the variable does.
    pub fn of(part: &Part, degrees: f64, radius: f64) -> Self {
        if !part.may_tilt() {
            return Self::Linear(if part.rotations == Rotations::Free { 1.0 / radius } else { 0.0 });
        }
        let (sine, tilt) = ((part.tilt_at(degrees) / part.tilt).clamp(-1.0, 1.0), part.tilt.to_radians());
        Self::Tilting { tilt, rate: 1.0 / (tilt * radius), start: Point::new((1.0 - sine * sine).sqrt(), sine).angle() }
    }

    /// The radians by which it has turned, and their derivative.
    pub fn at(self, variable: f64) -> (f64, f64) {
        match self {
            Self::Linear(rate) => (variable * rate, rate),
            Self::Tilting { tilt, rate, start } => {
                let now = Point::at_angle(start + variable * rate);
                (tilt * (now.y - Point::at_angle(start).y), tilt * rate * now.x)
            }
        }
    }
}
