//! Refuses valid jobs for which no layout could be vouched for, since two sound checkers might judge it differently.

use super::catalogue::{CONTRACT_TOLERANCE, thickness};
use crate::geometry::polygon::{convex_hull, sides, winding_number};
use crate::geometry::{Bounds, Edge, Point, Ring};
use crate::model::{Error, Job, Original, Stock, StockShape, figure};

/// What a few steps of arithmetic may move a point by, as a share of its distance from the origin.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

pub fn admit(job: &Job) -> Result<(), Error> {
    require_digits(job)?;
    // A drawing's line is cut even where it bounds nothing, so there it counts as part of the shape.
    for (number, part) in job.parts.iter().enumerate().filter(|(_, part)| part.drawing == Original::default()) {
        if let Some(tip) = bare_spike(&part.outline) {
            let cause = format!("a spike with no width sticks out to ({}, {}).", figure(tip.x), figure(tip.y));
            let error = Error::new(cause, "Remove that point, or give the spike a width.");
            return Err(error.at(format!("parts[{number}].outline, part {:?}", part.id)));
        }
    }
    for (number, stock) in job.stock.iter().enumerate() {
        if let Some(hole) = stray_hole(stock) {
            let error = Error::new("the hole lies wholly outside the outline.", "Check its position, or remove it.");
            return Err(error.at(format!("stock[{number}].holes[{hole}], stock {:?}", stock.id)));
        }
    }
    Ok(())
}

/// The largest coordinate, whatever its sign.
fn reach(ring: &Ring) -> f64 {
    ring.0.iter().map(|vertex| vertex.point.x.abs().max(vertex.point.y.abs())).fold(0.0, f64::max)
}

/// Far from the origin, numbers lie farther apart than the tolerance of a narrow stock, or than a sliver is thick.
fn require_digits(job: &Job) -> Result<(), Error> {
    let of_parts = job.parts.iter().enumerate().map(|(number, part)| (reach(&part.outline), "parts", number));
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
    if let Some(stock) = job.stock.iter().find(|stock| CONTRACT_TOLERANCE * stock.width() < ROUNDING * farthest) {
        let what = format!("stock {:?}, which is only {} wide", stock.id, figure(stock.width()));
        return refuse(what, "Draw it nearer to the origin, and check the units.");
    }
    match job.parts.iter().find(|part| thickness(part) / 4.0 < ROUNDING * farthest) {
        Some(part) => {
            refuse(format!("so thin a part as {:?}", part.id), "Draw it nearer to the origin, or remove that part.")
        }
        None => Ok(()),
    }
}

/// Where the outline runs out and back along one line, beyond the rest of it. Whether that adds to a layout's length
/// would be up to rounding.
fn bare_spike(outline: &Ring) -> Option<Point> {
    let (size, noise) = (outline.bounds().size().length(), ROUNDING * reach(outline));
    let way = |edge: &Edge| edge.end - edge.start;
    let edges: Vec<Edge> = outline.edges().filter(|edge| way(edge).length() > CONTRACT_TOLERANCE * size).collect();
    let is_fold = |(out, back): &(&Edge, &Edge)| {
        let (longer, shorter) = if way(out).length() > way(back).length() { (out, back) } else { (back, out) };
        // Arcs of one bulge over chords of different lengths have room between them.
        let is_alike = out.bulge == -back.bulge && (out.bulge == 0.0 || (out.start - back.end).length() <= noise);
        let is_in_line = |point: Point| way(longer).unit().cross(point - longer.start).abs() <= noise;
        is_alike && way(out).dot(way(back)) < 0.0 && is_in_line(shorter.start) && is_in_line(shorter.end)
    };
    let folds = edges.iter().zip(edges.iter().cycle().skip(1)).filter(is_fold);
    let mut tips = folds.flat_map(|(out, back)| [out.end, back.start]).peekable();
    tips.peek()?;
    let hull = convex_hull(&outline.flattened(1e-3 * size));
    tips.find(|tip| hull.iter().any(|corner| (*corner - *tip).length() <= CONTRACT_TOLERANCE * size))
}

/// Some programs take such a hole for more material. Most likely it is a defect that was meant to lie elsewhere.
fn stray_hole(stock: &Stock) -> Option<usize> {
    let StockShape::Outline { outline, holes } = &stock.shape else { return None };
    let tolerance = CONTRACT_TOLERANCE * outline.bounds().size().length();
    let edge = [outline.flattened(tolerance)];
    let straddles = |(from, to): (Point, Point), (start, end): (Point, Point)| {
        (to - from).cross(start - from) * (to - from).cross(end - from) <= 0.0
    };
    holes.iter().map(|hole| [hole.flattened(tolerance)]).position(|hole| {
        let bounds = Bounds::around(hole[0].iter().copied());
        let mut near = sides(&edge[0]).filter(|&(start, end)| Bounds::around([start, end]).meets(bounds));
        winding_number(&edge, hole[0][0]) == 0
            && winding_number(&hole, edge[0][0]) == 0
            && !near.any(|side| sides(&hole[0]).any(|own| straddles(side, own) && straddles(own, side)))
    })
}
