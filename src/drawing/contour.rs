//! Closed contours with the rings that approximate them, and open chains.

use std::cell::OnceCell;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::notices::rounded;
use crate::geometry::arc_polygon::ArcPolygon;
use crate::geometry::arc_polygon::boolean::{contour_of, ring_of};
use crate::geometry::arc_polygon::validity::{Invalidity, find_invalidity};
use crate::geometry::polygon::sides;
use crate::geometry::{Bounds, BoxTree, Path, Point, Ring, Segment};

/// Ends this close, in millimetres, differ only by the rounding of the file's numbers.
pub const ROUNDING: f64 = 1e-3;
/// Of the chords that replace curves where shapes are merged, in millimetres.
const CHORD_TOLERANCE: f64 = 2e-3;

/// Strokes that are joined end to end, and do not close.
#[derive(Clone, Debug)]
pub struct OpenChain {
    pub path: Path,
    pub stroke: usize,
}

impl OpenChain {
    pub fn ends(&self) -> [Point; 2] {
        [self.path.start(), self.path.end()].map(Option::unwrap_or_default)
    }

    /// To a tenth of a millimetre of its curves.
    pub fn rough_length(&self) -> f64 {
        self.path.fitted(0.1).iter().map(|edge| edge.length()).sum()
    }
}

/// Chain `n` runs forwards as `2 n`, and backwards as `2 n + 1`.
pub fn directed(chains: &[OpenChain], half_edge: usize) -> Path {
    if half_edge.is_multiple_of(2) { chains[half_edge / 2].path.clone() } else { chains[half_edge / 2].path.reversed() }
}

/// Why a contour is unusable. It is kept only so that its holes are not taken for parts.
#[derive(Clone, Copy, Debug)]
pub enum Flaw {
    /// It stands for the opening of this number.
    Gap(usize),
    Crossing(Point),
}

#[derive(Debug, Default)]
pub struct Joined {
    pub contours: Vec<ClosedContour>,
    pub chains: Vec<OpenChain>,
}

#[derive(Clone, Debug)]
pub struct ClosedContour {
    pub path: Path,
    pub ring: Ring,
    pub bounds: Bounds,
    pub area: f64,
    pub counter_clockwise: bool,
    /// The stroke that gives it its style, name and place.
    pub stroke: usize,
    /// Whether gaps in it were closed, so that copies of it may differ by as much.
    pub gap_joined: bool,
    pub flaw: Option<Flaw>,
    /// Stretches that stay uncut, each by its two ends.
    pub tabs: Vec<[Point; 2]>,
    /// Whether it bounds a hole in a fill, such as the counter of a letter.
    pub is_counter: bool,
    region: OnceCell<ArcPolygon>,
}

impl ClosedContour {
    /// The path's ends, and those of its segments, need only be near one another.
    pub fn new(path: Path, stroke: usize) -> Self {
        let path = welded(path, ROUNDING);
        let size = extent(&path);
        Self::fitted(path, stroke, (2e-4 * size).clamp(0.001, 0.008))
    }

    fn fitted(path: Path, stroke: usize, tolerance: f64) -> Self {
        let ring = path.to_ring(tolerance);
        let (bounds, area) = (ring.bounds(), ring.signed_area());
        Self {
            path,
            ring,
            bounds,
            area: area.abs(),
            counter_clockwise: area > 0.0,
            stroke,
            gap_joined: false,
            flaw: None,
            tabs: Vec::new(),
            is_counter: false,
            region: OnceCell::new(),
        }
    }

    pub fn start(&self) -> Point {
        self.path.start().unwrap_or_default()
    }

    /// For a message.
    pub fn dimensions(&self) -> String {
        format!("{} x {} mm", rounded(self.bounds.size().x), rounded(self.bounds.size().y))
    }

    pub fn region(&self) -> &ArcPolygon {
        self.region.get_or_init(|| ArcPolygon::from_ring(&self.ring))
    }

    /// Whether it is on average no wider than `width`, as what lies between doubled lines is.
    pub fn is_sliver(&self, width: f64) -> bool {
        2.0 * self.area <= width * self.ring.perimeter() && self.crossing().is_none_or(|_| self.mean_width() <= width)
    }

    /// The mean width of what it encloses in either direction, since the halves of a figure of eight cancel.
    fn mean_width(&self) -> f64 {
        let shapes = overlay(&[self], &[], FillRule::NonZero, self.stroke).unwrap_or_default();
        2.0 * shapes.iter().map(|shape| shape[0].area).sum::<f64>() / self.ring.perimeter()
    }

    pub fn is_rectangle(&self) -> bool {
        self.area >= 0.9999 * self.bounds.size().x * self.bounds.size().y
    }

    pub fn is_circle(&self) -> bool {
        let perimeter = self.ring.perimeter();
        4.0 * std::f64::consts::PI * self.area >= 0.9999 * perimeter * perimeter
    }

    /// Where it crosses itself.
    pub fn crossing(&self) -> Option<Point> {
        self.ring.edges().next()?;
        find_invalidity(&self.ring, &[]).map(|invalidity| match invalidity {
            Invalidity::Crossing { near, .. } | Invalidity::MisplacedHole { near, .. } => near,
            Invalidity::TooComplex => self.start(),
        })
    }

    /// The same curves without a crossing, if that came only from a tiny step backwards or from fitting a cusp.
    pub fn refitted(&self, shortest: f64) -> Option<Self> {
        let path = welded(self.path.clone(), shortest);
        let mut trials =
            [1e-3, 1e-4, 1e-5].into_iter().map(|tolerance| Self::fitted(path.clone(), self.stroke, tolerance));
        let sound = trials.find(|trial| trial.area > 0.0 && trial.crossing().is_none())?;
        Some(Self { is_counter: self.is_counter, ..sound })
    }
}

/// The diagonal of a box around a few points of each segment.
pub fn extent(path: &Path) -> f64 {
    let points =
        path.0.iter().flat_map(|segment| [segment.start, segment.point_at(0.3), segment.point_at(0.7), segment.end]);
    Bounds::around(points).size().length()
}

/// Closed and connected exactly, without the segments that end within `shortest` of where the path had got to.
fn welded(path: Path, shortest: f64) -> Path {
    let Some(start) = path.start() else { return path };
    let (mut segments, mut reached) = (Vec::<Segment>::with_capacity(path.0.len()), start);
    for segment in path.0 {
        if (segment.end - reached).length() > shortest || (segment.point_at(0.5) - reached).length() > shortest {
            let start = std::mem::replace(&mut reached, segment.end);
            segments.push(Segment { start, ..segment });
        }
    }
    if let Some(last) = segments.last_mut() {
        last.end = start;
    }
    Path(segments)
}

/// Points all along a path, about `most` of them at most.
pub fn samples(path: &Path, most: usize) -> impl Iterator<Item = Point> + '_ {
    let each = (most / path.0.len().max(1)).clamp(2, 8) as u32;
    let segments = path.0.iter().step_by(1 + 2 * path.0.len() / (most + 1));
    segments.flat_map(move |segment| (0..each).map(move |step| segment.point_at(f64::from(step) / f64::from(each))))
}

/// What `filled` covers by the rule, less `removed`: shapes of an outline and its holes, with chords for curves.
/// Lines with so many crossings that this would take quadratic time give nothing.
pub fn overlay(
    filled: &[&ClosedContour],
    removed: &[&ClosedContour],
    rule: FillRule,
    stroke: usize,
) -> Option<Vec<Vec<ClosedContour>>> {
    directed_overlay(&filled.iter().map(|contour| (*contour, true)).collect::<Vec<_>>(), removed, rule, stroke)
}

/// The same, where each of `filled` says whether it counts as running counter-clockwise.
pub fn directed_overlay(
    filled: &[(&ClosedContour, bool)],
    removed: &[&ClosedContour],
    rule: FillRule,
    stroke: usize,
) -> Option<Vec<Vec<ClosedContour>>> {
    let flat = |&(contour, is_counter_clockwise): &(&ClosedContour, bool)| {
        let mut corners = contour_of(&contour.ring, CHORD_TOLERANCE);
        if !is_counter_clockwise {
            corners.reverse();
        }
        corners
    };
    let filled: Vec<_> = filled.iter().map(flat).collect();
    let removed: Vec<_> = removed.iter().map(|contour| flat(&(contour, true))).collect();
    let mut boxes = Vec::new();
    for corners in filled.iter().chain(&removed) {
        let corners: Vec<Point> = corners.iter().map(|&[x, y]| Point::new(x, y)).collect();
        boxes.extend(sides(&corners).map(|(start, end)| Bounds::around([start, end])));
    }
    let mut pairs_left = 20 * boxes.len() as u64 + 10_000;
    let is_too_complex = BoxTree::new(boxes).any_own_pair(0.0, |_, _| {
        pairs_left -= 1;
        pairs_left == 0
    });
    if is_too_complex {
        return None;
    }
    let shapes = filled.overlay(&removed, OverlayRule::Difference, rule);
    let contour = |(index, corners): (usize, &Vec<_>)| ClosedContour {
        is_counter: index > 0,
        ..ClosedContour::fitted(Path::from(&ring_of(corners)), stroke, CHORD_TOLERANCE)
    };
    Some(shapes.iter().map(|shape| shape.iter().enumerate().map(contour).collect()).collect())
}
