//! The edges of a shape that is filled but not outlined, which are where its fill rule puts them.

use i_overlay::core::fill_rule::FillRule;

use super::Scene;
use super::contour::{Contour, ROUNDING, overlaid};
use super::forest::arrange;
use super::log::{Finding, spot};
use crate::geometry::Segment;
use crate::model::{Error, NoticeCode};

/// `strokes` are those of one shape.
pub fn edges_of_fill(strokes: &[usize], even_odd: bool, scene: &mut Scene) -> Result<Vec<Contour>, Error> {
    let mut contours = Vec::new();
    for &stroke in strokes {
        let mut path = scene.strokes[stroke].path.clone();
        let (start, end) = (path.start().unwrap_or_default(), path.end().unwrap_or_default());
        if (end - start).length() > scene.snap.max(ROUNDING) {
            scene.count(Finding::ClosedByFill, stroke, end);
            path.0.push(Segment::line(end, start));
        }
        let contour = Contour::new(path, stroke);
        if contour.is_sliver(scene.snap) {
            scene.count(Finding::ZeroLength, stroke, start);
        } else {
            contours.push(contour.crossing().and_then(|_| contour.refitted(scene.snap)).unwrap_or(contour));
        }
    }
    let standings = arrange(&mut contours, scene.snap)?;
    let crossing = standings.iter().find_map(|standing| standing.overlap);
    if let Some(point) = crossing.or_else(|| contours.iter().find_map(Contour::crossing)) {
        let rule = if even_odd { FillRule::EvenOdd } else { FillRule::NonZero };
        let Some(shapes) = overlaid(&contours.iter().collect::<Vec<_>>(), &[], rule, strokes[0]) else {
            return Ok(contours);
        };
        scene.report(NoticeCode::SelfCrossingFill, strokes[0], point, None, || {
            format!("a filled path crosses itself near {}. The edge of its fill is taken, in short lines.", spot(point))
        });
        return Ok(shapes.into_iter().flatten().collect());
    }
    let (mut windings, mut edges) = (Vec::new(), Vec::new());
    for (contour, standing) in contours.into_iter().zip(standings) {
        let outside = standing.parent.map_or(0, |parent| windings[parent]);
        let inside = outside + if contour.counter_clockwise { 1 } else { -1 };
        windings.push(inside);
        if even_odd || outside == 0 || inside == 0 {
            edges.push(contour);
        } else {
            scene.count(Finding::CoveredByFill, contour.stroke, contour.start());
        }
    }
    Ok(edges)
}
