//! Cut length and pierces, for prices and reports alike.

use crate::geometry::{Path, Ring};
use crate::model::{FIT_TOLERANCE, Part, Units};

/// What the machine does for one copy of a part, on its true curves and in the job's units.
#[derive(Clone, Copy, Debug)]
pub struct CutMeasures {
    pub cut_length: f64,
    pub engrave_length: f64,
    /// One for the outline, each hole and each slit.
    pub pierces: u64,
}

impl CutMeasures {
    pub fn of(part: &Part, units: Units) -> Self {
        let rings = [&part.outline].into_iter().chain(&part.holes);
        let contours = rings.zip(part.cut_contours()).map(|(ring, (path, _))| contour_length(ring, &path, units));
        let marks = |cut: bool| part.drawing.marks.iter().filter(move |mark| mark.cut == cut);
        let length_of = |cut: bool| marks(cut).fold(0.0, |sum, mark| sum + mark.path.length());
        Self {
            cut_length: contours.sum::<f64>() + length_of(true),
            engrave_length: length_of(false),
            pierces: (1 + part.holes.len() + marks(true).count()) as u64,
        }
    }
}

/// A job file can claim a drawn path that follows only a stretch of its ring, and must not be the cheaper for it.
fn contour_length(ring: &Ring, drawn: &Path, units: Units) -> f64 {
    let (perimeter, length) = (ring.perimeter(), drawn.length());
    if length < perimeter * (1.0 - 1e-3) - 10.0 * FIT_TOLERANCE / units.millimetres() { perimeter } else { length }
}
