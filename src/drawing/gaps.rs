//! Outlines that do not quite close: by slight gaps, by lines that overshoot a corner, or by holding tabs.

use super::contour::{ClosedContour, OpenChain, directed};
use super::doubts::Doubt;
use super::faces::runs;
use super::graph::{nearest, point_tree};
use super::notices::{rounded, spot};
use super::{Answer, Context, QuestionKind};
use crate::geometry::{CompactSort, Path, Point, Segment, SegmentKind};

/// A gap of this many millimetres or less would be cut through anyway.
pub const NARROWER_THAN_A_KERF: f64 = 0.3;
/// Ends further apart than this share of a line's length were not meant to meet.
const WIDEST_GAP: f64 = 0.25;
/// The same, once the user wants a lost outline closed.
const WIDEST_MENDED_GAP: f64 = 0.7;
/// Of a laser's micro-joint and of a router's tab, in millimetres.
const TAB_WIDTHS: std::ops::RangeInclusive<f64> = 0.1..=10.0;
/// A line that runs past its corner by more than this share of its length crosses it on purpose.
const LONGEST_OVERSHOOT: f64 = 0.1;

/// Chains that would be a closed contour but for gaps.
pub struct Opening {
    pub chains: Vec<usize>,
    /// The two sides of each gap that is wider than the join tolerance, the widest first.
    pub gaps: Vec<[Point; 2]>,
    /// Too wide to be an accident of drawing.
    pub is_wide: bool,
    /// Several gaps of one width, each in the run of the line.
    has_tabs: bool,
    length: f64,
}

fn width(gap: &[Point; 2]) -> f64 {
    (gap[1] - gap[0]).length()
}

fn is_alike(one: f64, other: f64) -> bool {
    (one - other).abs() <= 0.1 * other
}

impl Opening {
    pub fn widest(&self) -> f64 {
        self.gaps.first().map_or(0.0, width)
    }

    /// Whether it is closed without asking.
    pub fn is_slight(&self, context: &Context) -> bool {
        self.gaps.is_empty()
            || context.choices.join_tolerance.is_none()
                && !self.has_tabs
                && self.widest() <= NARROWER_THAN_A_KERF.min(self.length / 100.0)
    }

    /// Tabs are likeliest if it has several, or if other outlines have a gap of the same width. A gap that
    /// nobody would see on the screen is likeliest an accident.
    pub fn doubt(&self, all: &[Self]) -> Doubt {
        let widest = self.widest();
        let is_repeated = all.iter().filter(|other| is_alike(other.widest(), widest)).count() >= 3;
        let may_be_tab = TAB_WIDTHS.contains(&widest) && widest <= self.length / 20.0;
        let (gap, at) = (rounded(widest), spot(self.gaps[0][0]));
        let answers = [
            (Answer::Leave, "Leave it out"),
            (Answer::Join, "Close the gaps, and cut through them"),
            (Answer::Tabs, "They are holding tabs: leave them uncut"),
        ];
        let message = format!("an outline is open by {gap} mm at {at}. What are such gaps?");
        let doubt = Doubt::new(message, &answers[..if may_be_tab { 3 } else { 2 }]);
        doubt.preferring(match widest {
            _ if may_be_tab && (self.has_tabs || is_repeated) => Answer::Tabs,
            ..=1.0 if widest <= self.length / 1000.0 => Answer::Join,
            _ => Answer::Leave,
        })
    }
}

/// Each with the contour that it would be.
pub fn openings(chains: &[OpenChain], context: &Context) -> Vec<(Opening, ClosedContour)> {
    let points: Vec<Point> = chains.iter().flat_map(OpenChain::ends).collect();
    let tree = point_tree(&points);
    let lengths: Vec<f64> = chains.iter().map(OpenChain::rough_length).collect();
    let partners: Vec<_> =
        (0..points.len()).map(|end| nearest(&tree, &points, end, lengths[end / 2]).map(|near| near.0)).collect();
    // Two ends that are nearest to each other count as one node.
    let node =
        |end: usize| partners[end].filter(|other| partners[*other] == Some(end)).map_or(end, |other| other.min(end));
    let mut outgoing = vec![Vec::new(); points.len()];
    (0..points.len()).for_each(|half_edge| outgoing[node(half_edge)].push(half_edge));
    let loops = runs(&outgoing, node, chains.len()).into_iter().filter(|run| outgoing[node(run[0])].len() == 2);
    let mends = context.answer(QuestionKind::LostPart) == Some(Answer::Cut);
    let opening = |run: Vec<usize>| {
        let length: f64 = run.iter().map(|half_edge| lengths[half_edge / 2]).sum();
        let following = run.iter().cycle().skip(1);
        let open: f64 = run.iter().zip(following).map(|(one, next)| width(&[points[one ^ 1], points[*next]])).sum();
        if open > length * if mends { WIDEST_MENDED_GAP } else { WIDEST_GAP } {
            return None;
        }
        let mut paths: Vec<Path> = run.iter().map(|half_edge| directed(chains, *half_edge)).collect();
        let (mut gaps, mut bridges, mut is_in_line) = (Vec::new(), Vec::new(), true);
        for (index, next) in (0..paths.len()).map(|index| (index, (index + 1) % run.len())) {
            let (mut last, mut first) = (paths[index].0.last()?.clone(), paths[next].0.first()?.clone());
            let reach = [index, next].map(|at| LONGEST_OVERSHOOT * lengths[run[at] / 2]);
            // Ends that face each other have not crossed, and the search for a crossing of curves is slow.
            let faces = face_each_other(&last, &first);
            if !faces && last != first && trim_overshoot(&mut last, &mut first, reach) {
                (*paths[index].0.last_mut()?, paths[next].0[0]) = (last.clone(), first.clone());
            }
            let gap = [last.end, first.start];
            if width(&gap) > context.tolerance {
                is_in_line &= faces;
                gaps.push(gap);
            }
            bridges.push(Segment::line(gap[0], gap[1]));
        }
        gaps.compact_sort_by(|one, other| width(other).total_cmp(&width(one)));
        let segments = paths.into_iter().zip(bridges).flat_map(|(path, bridge)| path.0.into_iter().chain([bridge]));
        let stroke = run.iter().map(|half_edge| chains[half_edge / 2].stroke).min()?;
        let mut contour = ClosedContour::new(Path(segments.collect()), stroke);
        contour.gap_joined = true;
        let (widest, is_wide) = (gaps.first().map_or(0.0, width), open > length * WIDEST_GAP);
        let has_tabs = is_in_line && gaps.len() > 1 && gaps.iter().all(|gap| is_alike(width(gap), widest));
        let has_tabs = has_tabs && TAB_WIDTHS.contains(&widest);
        let least_width = if is_wide { widest / 10.0 } else { widest / 2.0 }.max(context.snap);
        let chains = run.iter().map(|half_edge| half_edge / 2).collect();
        (2.0 * contour.area > least_width * contour.ring.perimeter())
            .then_some((Opening { chains, gaps, is_wide, has_tabs, length }, contour))
    };
    loops.filter_map(opening).collect()
}

/// Whether the gap from the end of the one to the start of the other lies in the run of both.
fn face_each_other(last: &Segment, first: &Segment) -> bool {
    let along = (first.start - last.end).unit();
    let tangents = [last.end - last.point_at(0.99), first.point_at(0.01) - first.start];
    tangents.iter().all(|tangent| tangent.unit().dot(along) > 0.9)
}

/// Cuts both back to where they cross, if that is within `reach` of the end of the one and the start of the other.
fn trim_overshoot(last: &mut Segment, first: &mut Segment, reach: [f64; 2]) -> bool {
    let chords = |segment: &Segment| -> Vec<(f64, f64, Point, Point)> {
        let steps = if segment.kind == SegmentKind::Line { 1 } else { 32 };
        let shares = (0..steps).map(|step| [step, step + 1].map(|end| f64::from(end) / f64::from(steps)));
        shares.map(|[from, to]| (from, to - from, segment.point_at(from), segment.point_at(to))).collect()
    };
    let others = chords(first);
    let crossing = chords(last).into_iter().rev().find_map(|(from, span, start, end)| {
        others.iter().find_map(|&(other_from, other_span, other_start, other_end)| {
            let (along, across, apart) = (end - start, other_end - other_start, other_start - start);
            let shares = [across, along].map(|side| apart.cross(side) / along.cross(across));
            let is_inside = shares.iter().all(|share| (0.0..=1.0).contains(share));
            is_inside.then_some((from + span * shares[0], other_from + other_span * shares[1]))
        })
    });
    let Some((to, from)) = crossing.filter(|(to, from)| *to > 0.0 && *from < 1.0) else { return false };
    let corner = last.point_at(to);
    if (last.end - corner).length() > reach[0] || (first.start - corner).length() > reach[1] {
        return false;
    }
    (*last, *first) = (last.between(0.0, to), Segment { start: corner, ..first.between(from, 1.0) });
    true
}
