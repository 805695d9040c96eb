//! Works out which contours are outlines, which are holes, and which are neither.

use std::collections::BTreeMap;

use i_overlay::core::fill_rule::FillRule;

use super::Scene;
use super::contour::{Contour, overlaid};
use super::fills::edges_of_fill;
use super::forest::{Standing, arrange};
use super::join::{Chain, Joined, join, unclosed};
use super::log::{Finding, rounded, spot};
use super::roles::Basis;
use crate::geometry::Point;
use crate::geometry::arc_polygon::validity::{Invalidity, find_invalidity};
use crate::model::{Colour, Error, Mark, NoticeCode, Style, Text};

/// A style with this share of its length in open lines is one of marks, whose closed lines are letters.
const OPEN_SHARE_OF_MARKS: f64 = 0.25;
const WHITE: Option<Colour> = Some(Colour([255; 3]));

/// One copy of a part, where it is drawn.
#[derive(Clone, Debug)]
pub struct Shape {
    pub outline: Contour,
    pub holes: Vec<Contour>,
    pub marks: Vec<Mark>,
    pub texts: Vec<Text>,
}

/// An open line of a role that cuts.
pub struct Leftover {
    pub chain: Chain,
    /// The widest gap of the outline that it would be part of. Only the first of its chains tells of it.
    pub gap: Option<([Point; 2], bool)>,
}

#[derive(Default)]
pub struct Found {
    pub shapes: Vec<Shape>,
    pub leftovers: Vec<Leftover>,
    /// Closed lines that turned out to be marks.
    pub engraved: Vec<Chain>,
    pub frames: Vec<Contour>,
}

/// What lies just within a contour.
#[derive(Clone, Copy)]
enum Within {
    Air,
    Shape(usize),
    /// An outline that is not usable; true where its material would be.
    Lost(bool),
}

pub fn find_shapes(strokes: &[usize], may_have_frame: bool, scene: &mut Scene) -> Result<Found, Error> {
    let drawn = scene.strokes;
    let paint = |stroke: &usize| drawn[*stroke].fill.filter(|fill| !fill.outlined);
    let Joined { mut contours, chains } =
        join(strokes.iter().copied().filter(|stroke| paint(stroke).is_none()), scene)?;
    for shape in strokes.chunk_by(|one, other| paint(one) == paint(other)) {
        if let Some(fill) = paint(&shape[0]) {
            contours.extend(edges_of_fill(shape, fill.even_odd, scene)?);
        }
    }
    let mut lengths: BTreeMap<&Style, [f64; 2]> = BTreeMap::new();
    let open =
        chains.iter().map(|chain| (chain.stroke, 0, chain.path.fitted(0.1).iter().map(|edge| edge.length()).sum()));
    for (stroke, side, length) in open.chain(contours.iter().map(|closed| (closed.stroke, 1, closed.ring.perimeter())))
    {
        lengths.entry(&scene.treatment(stroke).style).or_default()[side] += length;
    }
    let mut contours: Vec<_> = contours.into_iter().flat_map(|contour| untangled(contour, scene)).collect();
    let mut gaps = vec![None; chains.len()];
    for outline in unclosed(&chains) {
        outline.chains.iter().for_each(|&chain| gaps[chain] = Some((outline.gap, chain == outline.chains[0])));
        contours.push(outline.contour);
    }
    let leftovers = chains.into_iter().zip(gaps).map(|(chain, gap)| Leftover { chain, gap }).collect();
    let mut found = Found { leftovers, ..Found::default() };

    let standings = arrange(&mut contours, scene.snap)?;
    let is_backdrop = may_have_frame && is_backdrop(&contours, &standings, scene);
    let frame = may_have_frame.then(|| find_frame(&contours, &standings, usize::from(is_backdrop), scene)).flatten();
    let mut withins = Vec::with_capacity(contours.len());
    for (index, (contour, standing)) in contours.into_iter().zip(standings).enumerate() {
        let outside = standing.parent.map_or(Within::Air, |parent| withins[parent]);
        let (stroke, start, size) = (contour.stroke, contour.start(), contour.bounds.size());
        let size = || format!("{} x {} mm", rounded(size.x), rounded(size.y));
        withins.push(match outside {
            _ if standing.is_double => {
                scene.count(Finding::Duplicate, stroke, start);
                outside
            }
            _ if index == 0 && is_backdrop => {
                scene.report(NoticeCode::BackgroundLeftOut, stroke, start, None, || {
                    format!("the background of {} is left out.", size())
                });
                Within::Air
            }
            _ if frame == Some(index) => {
                let remedy = "Give its layer or colour the role cut if it is a part.";
                scene.report(NoticeCode::FrameTakenForSheet, stroke, start, Some(remedy), || {
                    format!("the rectangle of {} around all parts is taken for their sheet.", size())
                });
                found.frames.push(contour);
                Within::Air
            }
            Within::Air if contour.broken => Within::Lost(true),
            _ if contour.broken => outside,
            Within::Lost(true) => {
                scene.report(NoticeCode::InsideUnusableOutline, stroke, start, Some("Mend that outline."), || {
                    format!("a shape of {} lies in an unusable outline, and is left out with it.", size())
                });
                Within::Lost(false)
            }
            Within::Air | Within::Lost(false) => {
                if let Some(point) = standing.overlap {
                    scene.report(
                        NoticeCode::OverlappingOutlines,
                        stroke,
                        point,
                        Some("Unite them if they are one."),
                        || format!("two outlines overlap near {}, and each is a part.", spot(point)),
                    );
                }
                found.shapes.push(Shape { outline: contour, holes: Vec::new(), marks: Vec::new(), texts: Vec::new() });
                Within::Shape(found.shapes.len() - 1)
            }
            Within::Shape(host) => {
                let [open, closed] = lengths[&scene.treatment(stroke).style];
                if is_mark(
                    stroke,
                    found.shapes[host].outline.stroke,
                    open >= OPEN_SHARE_OF_MARKS * (open + closed),
                    scene,
                ) {
                    scene.count(Finding::ClosedShapeEngraved, stroke, start);
                    found.engraved.push(Chain { path: contour.path, stroke });
                    outside
                } else {
                    found.shapes[host].holes.push(contour);
                    Within::Air
                }
            }
        });
    }
    found.shapes.sort_by_key(|shape| shape.outline.stroke);
    found.shapes.iter_mut().for_each(|shape| shape.holes.sort_by_key(|hole| hole.stroke));
    Ok(found)
}

fn is_mark(stroke: usize, host: usize, is_mostly_open: bool, scene: &Scene) -> bool {
    let (own, theirs) = (scene.treatment(stroke), &scene.treatment(host).style);
    let is_picture = scene.is_only_filled(stroke) && !scene.is_only_filled(host) && own.style.colour != WHITE;
    let is_named_apart = own.basis == Basis::Named && own.style.layer != theirs.layer;
    own.basis != Basis::Told && !is_named_apart && (is_picture || is_mostly_open && own.style.colour != theirs.colour)
}

/// The contour itself if it is sound, what it encloses if only small loops are amiss, or else a broken one.
fn untangled(mut contour: Contour, scene: &mut Scene) -> Vec<Contour> {
    let Some(point) = contour.crossing() else { return vec![contour] };
    if let Some(refitted) = contour.refitted(scene.snap) {
        return vec![refitted];
    }
    let shapes = overlaid(&[&contour], &[], FillRule::NonZero, contour.stroke).unwrap_or_default();
    let total: f64 = shapes.iter().map(|shape| shape[0].area).sum();
    if let Some(mut shape) = shapes.into_iter().find(|shape| shape[0].area >= 0.99 * total) {
        scene.report(NoticeCode::LoopRemoved, contour.stroke, point, None, || {
            format!("an outline crosses itself near {}. Its outer edge is taken, in short lines.", spot(point))
        });
        shape.retain(|contour| !contour.is_sliver(scene.snap));
        return shape;
    }
    scene.report(NoticeCode::SelfCrossingOutline, contour.stroke, point, Some("Remove the loop."), || {
        format!("a closed line crosses itself near {}, and is left out.", spot(point))
    });
    contour.broken = true;
    vec![contour]
}

/// Whether the largest contour is a white rectangle behind shapes of other colours.
fn is_backdrop(contours: &[Contour], standings: &[Standing], scene: &Scene) -> bool {
    let is_white = |contour: &Contour| {
        scene.is_only_filled(contour.stroke) && scene.treatment(contour.stroke).style.colour == WHITE
    };
    contours.first().is_some_and(|first| {
        first.is_rectangle() && is_white(first) && scene.treatment(first.stroke).basis != Basis::Told
    }) && contours.iter().zip(standings).any(|(contour, standing)| standing.parent == Some(0) && !is_white(contour))
}

/// A rectangle around everything is a sheet, not a plate with holes, if what it holds has holes of its own.
fn find_frame(contours: &[Contour], standings: &[Standing], index: usize, scene: &Scene) -> Option<usize> {
    let frame = contours.get(index).filter(|frame| frame.is_rectangle() && !frame.broken)?;
    let style = |at: usize| &scene.treatment(contours[at].stroke).style;
    let others = || (index + 1..contours.len()).filter(|&at| !standings[at].is_double && !contours[at].broken);
    if scene.treatment(frame.stroke).basis == Basis::Told || others().any(|at| standings[at].parent < Some(index)) {
        return None;
    }
    // A part within a window fills much of it, and a circle around a circle may be a counterbore.
    let (mut hosts, mut nested) = (Vec::new(), 0);
    for (at, host) in others().filter_map(|at| Some((at, standings[at].parent?))) {
        if standings[host].parent == Some(index) && !contours[host].is_circle() {
            if contours[at].area < 0.2 * contours[host].area { hosts.push(host) } else { nested += 1 }
        }
    }
    hosts.sort_unstable();
    hosts.dedup();
    let stands_apart = others().all(|at| style(at) != style(index));
    let is_frame = if stands_apart { hosts.len() + nested > 0 } else { hosts.len() >= 2.max(2 * nested) };
    is_frame.then_some(index)
}

impl Shape {
    /// Holes that cross become one, and a hole that crosses the outline becomes a bite out of it.
    pub fn merge_crossing_holes(&mut self, scene: &mut Scene) {
        /// Each merger looks at the whole part again.
        const MOST_MERGERS: usize = 200;
        for _ in 0..if self.holes.is_empty() { 0 } else { MOST_MERGERS } {
            let rings: Vec<_> = self.holes.iter().map(|hole| hole.ring.clone()).collect();
            let Some(Invalidity::Crossing { rings: [first, second], near }) =
                find_invalidity(&self.outline.ring, &rings)
            else {
                return;
            };
            if first == second {
                return;
            }
            let hole = &self.holes[second - 1];
            let merged = match first.checked_sub(1).map(|first| &self.holes[first]) {
                None => overlaid(&[&self.outline], &[hole], FillRule::NonZero, self.outline.stroke),
                Some(other) if other.counter_clockwise == hole.counter_clockwise => {
                    overlaid(&[other, hole], &[], FillRule::NonZero, other.stroke)
                }
                Some(other) => {
                    overlaid(&[other, &Contour::new(hole.path.reversed(), 0)], &[], FillRule::NonZero, other.stroke)
                }
            };
            let Some(Ok([shape])) = merged.map(<[_; 1]>::try_from) else { return };
            let Some(edge) = shape.into_iter().next() else { return };
            scene.report(NoticeCode::HoleMerged, hole.stroke, near, None, || {
                format!("a hole crosses another line near {}. The two are merged, in short lines.", spot(near))
            });
            *first.checked_sub(1).map_or(&mut self.outline, |first| &mut self.holes[first]) = edge;
            self.holes.remove(second - 1);
        }
    }
}
