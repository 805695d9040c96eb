//! Refuses valid jobs for which no layout could be vouched for, since rounding would decide whether it is valid.

use super::tolerances::thickness;
use crate::check::strictest_tolerance;
use crate::geometry::Ring;
use crate::model::{CONTRACT_TOLERANCE, Error, Job, StockShape, figure};

/// What a few steps of arithmetic may move a point by, as a share of its distance from the origin.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The largest coordinate, whatever its sign.
fn reach(ring: &Ring) -> f64 {
    ring.0.iter().map(|vertex| vertex.point.x.abs().max(vertex.point.y.abs())).fold(0.0, f64::max)
}

/// Far from the origin, numbers lie farther apart than the tolerance of a narrow stock, or than a sliver is thick.
pub fn admit(job: &Job) -> Result<(), Error> {
    let of_parts = job
        .parts
        .iter()
        .enumerate()
        .map(|(number, part)| (part.outlines().map(reach).fold(0.0, f64::max), "parts", number));
    let of_stock = job.stock.iter().enumerate().map(|(number, stock)| match &stock.shape {
        StockShape::Roll { width } => (*width, "stock", number),
        StockShape::Sheet { length, width } => (length.max(*width), "stock", number),
        StockShape::Outline { outline, .. } => (reach(outline), "stock", number),
    });
    let Some((farthest, list, number)) = of_parts.chain(of_stock).max_by(|one, other| one.0.total_cmp(&other.0)) else {
        return Ok(());
    };
    let refuse = |what: String, remedy: &str| {
        let cause =
            format!("it reaches {} from the origin, where numbers are too coarse for {what}.", figure(farthest));
        Err(Error::new(cause, remedy).at(format!("{list}[{number}]")))
    };
    if let Some(stock) = job.stock.iter().find(|stock| strictest_tolerance(stock) < ROUNDING * farthest) {
        let what = format!(
            "stock {:?}, which is only {} wide",
            stock.id,
            figure(strictest_tolerance(stock) / CONTRACT_TOLERANCE)
        );
        return refuse(what, "Draw it nearer to the origin, and check the units.");
    }
    match job.parts.iter().find(|part| thickness(part) / 4.0 < ROUNDING * farthest) {
        Some(part) => {
            refuse(format!("so thin a part as {:?}", part.id), "Draw it nearer to the origin, or remove that part.")
        }
        None => Ok(()),
    }
}
