//! Works out which contours are outlines, which are holes, and which are neither.

use std::collections::BTreeMap;

use i_overlay::core::fill_rule::FillRule;

use super::Context;
use super::containment::{ContainmentNode, containment_tree};
use super::contour::{ClosedContour, Joined, OpenChain, overlay};
use super::fills::edges_of_fill;
use super::join::{join, unclosed};
use super::notices::{Finding, rounded, spot};
use super::roles::RoleSource;
use crate::geometry::Point;
use crate::geometry::arc_polygon::validity::{Invalidity, find_invalidity};
use crate::model::{Colour, Error, Mark, NoticeCode, Style, Text};

/// A style with this share of its length in open lines is one of marks, whose closed lines are letters.
const OPEN_SHARE_OF_MARKS: f64 = 0.25;
const WHITE: Option<Colour> = Some(Colour([255; 3]));

/// One copy of a part, where it is drawn.
#[derive(Clone, Debug)]
pub struct DrawnPart {
    pub outline: ClosedContour,
    pub holes: Vec<ClosedContour>,
    pub marks: Vec<Mark>,
    pub texts: Vec<Text>,
}

/// An open line of a role that cuts.
pub struct OpenLine {
    pub chain: OpenChain,
    /// The widest gap of the outline that it would be part of. The flag is set on the one chain that reports it.
    pub gap: Option<([Point; 2], bool)>,
}

#[derive(Default)]
pub struct Classification {
    pub shapes: Vec<DrawnPart>,
    pub open_lines: Vec<OpenLine>,
    /// Closed lines that turned out to be marks.
    pub engraved: Vec<OpenChain>,
    pub frames: Vec<ClosedContour>,
}

/// What lies just within a contour.
#[derive(Clone, Copy)]
enum Interior {
    Empty,
    /// The material of this shape.
    Material(usize),
    /// What would be material, if the outline were usable.
    LostMaterial,
    /// A hole in that.
    LostHole,
}

/// For each style, the length of its open lines and of its closed ones.
type StyleLengths<'a> = BTreeMap<&'a Style, [f64; 2]>;

pub fn classify(strokes: &[usize], may_have_frame: bool, context: &mut Context) -> Result<Classification, Error> {
    let Joined { contours, chains } = contours_and_chains(strokes, context)?;
    let lengths = style_lengths(&contours, &chains, context);
    let mut contours: Vec<_> = contours.into_iter().flat_map(|contour| repair_crossings(contour, context)).collect();
    let mut gaps = vec![None; chains.len()];
    for outline in unclosed(&chains) {
        outline.chains.iter().for_each(|&chain| gaps[chain] = Some((outline.gap, chain == outline.chains[0])));
        contours.push(outline.contour);
    }
    let open_lines = chains.into_iter().zip(gaps).map(|(chain, gap)| OpenLine { chain, gap }).collect();
    let mut found = Classification { open_lines, ..Classification::default() };

    let nodes = containment_tree(&mut contours, context.snap)?;
    let has_background = may_have_frame && is_background(&contours, &nodes, context);
    let frame = may_have_frame.then(|| find_frame(&contours, &nodes, has_background.into(), context)).flatten();
    let mut interiors = Vec::with_capacity(contours.len());
    for (index, (contour, node)) in contours.into_iter().zip(nodes).enumerate() {
        let outside = node.parent.map_or(Interior::Empty, |parent| interiors[parent]);
        interiors.push(if node.is_duplicate {
            context.count(Finding::Duplicate, contour.stroke, contour.start());
            outside
        } else if index == 0 && has_background {
            let cause = || format!("the background of {} is left out.", dimensions(&contour));
            context.report(NoticeCode::BackgroundLeftOut, contour.stroke, contour.start(), None, cause);
            Interior::Empty
        } else if frame == Some(index) {
            let cause =
                || format!("the rectangle of {} around all parts is taken for their sheet.", dimensions(&contour));
            let remedy = Some("Give its layer or colour the role cut if it is a part.");
            context.report(NoticeCode::FrameTakenForSheet, contour.stroke, contour.start(), remedy, cause);
            found.frames.push(contour);
            Interior::Empty
        } else {
            found.add(contour, outside, node.overlap, &lengths, context)
        });
    }
    found.shapes.sort_by_key(|shape| shape.outline.stroke);
    found.shapes.iter_mut().for_each(|shape| shape.holes.sort_by_key(|hole| hole.stroke));
    Ok(found)
}

/// Strokes that are drawn as lines are joined. Of those that are only filled, the edge of the fill is taken.
fn contours_and_chains(strokes: &[usize], context: &mut Context) -> Result<Joined, Error> {
    let drawn = context.strokes;
    let fill = |stroke: usize| drawn[stroke].fill.filter(|fill| !fill.outlined);
    let mut joined = join(strokes.iter().copied().filter(|stroke| fill(*stroke).is_none()), context)?;
    for entity in strokes.chunk_by(|one, other| drawn[*one].entity == drawn[*other].entity) {
        if let Some(fill) = fill(entity[0]) {
            joined.contours.extend(edges_of_fill(entity, fill.even_odd, context)?);
        }
    }
    Ok(joined)
}

fn style_lengths<'a>(contours: &[ClosedContour], chains: &[OpenChain], context: &Context<'a>) -> StyleLengths<'a> {
    let mut lengths = StyleLengths::new();
    let open = chains.iter().map(|chain| (chain.stroke, 0, chain.rough_length()));
    let closed = contours.iter().map(|contour| (contour.stroke, 1, contour.ring.perimeter()));
    for (stroke, column, length) in open.chain(closed) {
        lengths.entry(&context.assignment(stroke).style).or_default()[column] += length;
    }
    lengths
}

fn dimensions(contour: &ClosedContour) -> String {
    format!("{} x {} mm", rounded(contour.bounds.size().x), rounded(contour.bounds.size().y))
}

impl Classification {
    /// Takes a contour for an outline, a hole or a mark, by what lies around it. Gives what then lies within it.
    fn add(
        &mut self,
        contour: ClosedContour,
        outside: Interior,
        overlap: Option<Point>,
        lengths: &StyleLengths,
        context: &mut Context,
    ) -> Interior {
        let (stroke, start) = (contour.stroke, contour.start());
        match outside {
            Interior::Empty if contour.unusable => Interior::LostMaterial,
            _ if contour.unusable => outside,
            Interior::LostMaterial => {
                let size = dimensions(&contour);
                let cause = || format!("a shape of {size} lies in an unusable outline, and is left out with it.");
                context.report(NoticeCode::InsideUnusableOutline, stroke, start, Some("Mend that outline."), cause);
                Interior::LostHole
            }
            Interior::Empty | Interior::LostHole => {
                if let Some(point) = overlap {
                    let cause = || format!("two outlines overlap near {}, and each is a part.", spot(point));
                    let remedy = Some("Unite them if they are one.");
                    context.report(NoticeCode::OverlappingOutlines, stroke, point, remedy, cause);
                }
                self.shapes.push(DrawnPart {
                    outline: contour,
                    holes: Vec::new(),
                    marks: Vec::new(),
                    texts: Vec::new(),
                });
                Interior::Material(self.shapes.len() - 1)
            }
            Interior::Material(owner) => {
                let [open, closed] = lengths[&context.assignment(stroke).style];
                let is_mostly_open = open >= OPEN_SHARE_OF_MARKS * (open + closed);
                if is_mark(stroke, self.shapes[owner].outline.stroke, is_mostly_open, context) {
                    context.count(Finding::ClosedShapeEngraved, stroke, start);
                    self.engraved.push(OpenChain { path: contour.path, stroke });
                    return outside;
                }
                self.shapes[owner].holes.push(contour);
                Interior::Empty
            }
        }
    }
}

fn is_mark(stroke: usize, owner: usize, is_mostly_open: bool, context: &Context) -> bool {
    let (own, theirs) = (context.assignment(stroke), &context.assignment(owner).style);
    let is_picture = context.is_only_filled(stroke) && !context.is_only_filled(owner) && own.style.colour != WHITE;
    let is_named_apart = own.source == RoleSource::LayerName && own.style.layer != theirs.layer;
    own.source != RoleSource::Explicit
        && !is_named_apart
        && (is_picture || is_mostly_open && own.style.colour != theirs.colour)
}

/// The contour itself if it is sound, what it encloses if it has only small loops, or else an unusable one.
fn repair_crossings(mut contour: ClosedContour, context: &mut Context) -> Vec<ClosedContour> {
    let Some(point) = contour.crossing() else { return vec![contour] };
    if let Some(refitted) = contour.refitted(context.snap) {
        return vec![refitted];
    }
    let shapes = overlay(&[&contour], &[], FillRule::NonZero, contour.stroke).unwrap_or_default();
    let total: f64 = shapes.iter().map(|shape| shape[0].area).sum();
    if let Some(mut shape) = shapes.into_iter().find(|shape| shape[0].area >= 0.99 * total) {
        context.report(NoticeCode::LoopRemoved, contour.stroke, point, None, || {
            format!("an outline crosses itself near {}. Its outer edge is taken, in short lines.", spot(point))
        });
        shape.retain(|contour| !contour.is_sliver(context.snap));
        return shape;
    }
    context.report(NoticeCode::SelfCrossingOutline, contour.stroke, point, Some("Remove the loop."), || {
        format!("a closed line crosses itself near {}, and is left out.", spot(point))
    });
    contour.unusable = true;
    vec![contour]
}

/// Whether the largest contour is a white rectangle behind shapes of other colours.
fn is_background(contours: &[ClosedContour], nodes: &[ContainmentNode], context: &Context) -> bool {
    let is_white = |contour: &ClosedContour| {
        context.is_only_filled(contour.stroke) && context.assignment(contour.stroke).style.colour == WHITE
    };
    contours.first().is_some_and(|first| {
        first.is_rectangle() && is_white(first) && context.assignment(first.stroke).source != RoleSource::Explicit
    }) && contours.iter().zip(nodes).any(|(contour, node)| node.parent == Some(0) && !is_white(contour))
}

/// A rectangle around everything is a sheet, not a plate with holes, if what it holds has holes of its own.
fn find_frame(contours: &[ClosedContour], nodes: &[ContainmentNode], index: usize, context: &Context) -> Option<usize> {
    let frame = contours.get(index).filter(|frame| frame.is_rectangle() && !frame.unusable)?;
    let style = |at: usize| &context.assignment(contours[at].stroke).style;
    let others = || (index + 1..contours.len()).filter(|&at| !nodes[at].is_duplicate && !contours[at].unusable);
    if context.assignment(frame.stroke).source == RoleSource::Explicit
        || others().any(|at| nodes[at].parent < Some(index))
    {
        return None;
    }
    // A part within a window fills much of it, and a circle around a circle may be a counterbore.
    let (mut owners, mut nested) = (Vec::new(), 0);
    for (at, owner) in others().filter_map(|at| Some((at, nodes[at].parent?))) {
        if nodes[owner].parent == Some(index) && !contours[owner].is_circle() {
            if contours[at].area < 0.2 * contours[owner].area { owners.push(owner) } else { nested += 1 }
        }
    }
    owners.sort_unstable();
    owners.dedup();
    let stands_apart = others().all(|at| style(at) != style(index));
    let is_frame = if stands_apart { owners.len() + nested > 0 } else { owners.len() >= 2.max(2 * nested) };
    is_frame.then_some(index)
}

impl DrawnPart {
    /// Holes that cross become one, and a hole that crosses the outline becomes a bite out of it.
    pub fn merge_crossing_holes(&mut self, context: &mut Context) {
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
                None => overlay(&[&self.outline], &[hole], FillRule::NonZero, self.outline.stroke),
                Some(other) if other.counter_clockwise == hole.counter_clockwise => {
                    overlay(&[other, hole], &[], FillRule::NonZero, other.stroke)
                }
                Some(other) => overlay(
                    &[other, &ClosedContour::new(hole.path.reversed(), 0)],
                    &[],
                    FillRule::NonZero,
                    other.stroke,
                ),
            };
            let Some(Ok([shape])) = merged.map(<[_; 1]>::try_from) else { return };
            let Some(edge) = shape.into_iter().next() else { return };
            context.report(NoticeCode::HoleMerged, hole.stroke, near, None, || {
                format!("a hole crosses another line near {}. The two are merged, in short lines.", spot(near))
            });
            *first.checked_sub(1).map_or(&mut self.outline, |first| &mut self.holes[first]) = edge;
            self.holes.remove(second - 1);
        }
    }
}
