//! The edges of a shape that is filled but not outlined, which are where its fill rule puts them.

use i_overlay::core::fill_rule::FillRule;

use super::Context;
use super::containment::containment_tree;
use super::contour::{ClosedContour, ROUNDING, overlay};
use super::notices::{Finding, spot};
use crate::geometry::Segment;
use crate::model::{Error, NoticeCode};

/// `strokes` are those of one shape.
pub fn edges_of_fill(strokes: &[usize], even_odd: bool, context: &mut Context) -> Result<Vec<ClosedContour>, Error> {
    let mut contours = Vec::new();
    for &stroke in strokes {
        let mut path = context.strokes[stroke].path.clone();
        let (start, end) = (path.start().unwrap_or_default(), path.end().unwrap_or_default());
        if (end - start).length() > context.snap.max(ROUNDING) {
            context.count(Finding::ClosedByFill, stroke, end);
            path.0.push(Segment::line(end, start));
        }
        let contour = ClosedContour::new(path, stroke);
        if contour.is_sliver(context.snap) {
            context.count(Finding::ZeroLength, stroke, start);
        } else {
            contours.push(contour.crossing().and_then(|_| contour.refitted(context.snap)).unwrap_or(contour));
        }
    }
    let nodes = containment_tree(&mut contours, context.snap)?;
    let crossing = nodes.iter().find_map(|node| node.overlap);
    if let Some(point) = crossing.or_else(|| contours.iter().find_map(ClosedContour::crossing)) {
        let rule = if even_odd { FillRule::EvenOdd } else { FillRule::NonZero };
        let Some(shapes) = overlay(&contours.iter().collect::<Vec<_>>(), &[], rule, strokes[0]) else {
            return Ok(contours);
        };
        context.report(NoticeCode::SelfCrossingFill, strokes[0], point, None, || {
            format!("a filled path crosses itself near {}. The edge of its fill is taken, in short lines.", spot(point))
        });
        return Ok(shapes.into_iter().flatten().collect());
    }
    let (mut windings, mut edges) = (Vec::new(), Vec::new());
    for (contour, node) in contours.into_iter().zip(nodes) {
        let outside = node.parent.map_or(0, |parent| windings[parent]);
        let inside = outside + if contour.counter_clockwise { 1 } else { -1 };
        windings.push(inside);
        if even_odd || outside == 0 || inside == 0 {
            edges.push(contour);
        } else {
            context.count(Finding::CoveredByFill, contour.stroke, contour.start());
        }
    }
    Ok(edges)
}
