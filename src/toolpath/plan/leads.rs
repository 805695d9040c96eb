//! The ways from a pierce to a path, and away from it.
//!
//! A lead touches no part and lies on the stock. It also keeps clear of every other kerf, so that it neither enters
//! scrap that has fallen nor cuts any loose, except within its contour's allowance or where two kerfs touch.

use std::f64::consts::SQRT_2;

use super::contours::Sheet;
use crate::geometry::arc_polygon::MonotoneEdge;
use crate::geometry::{CompactSort, Edge, Point};

/// The shares of its full length at which a lead is tried.
const SHORTENING: [f64; 5] = [1.0, 0.7, 0.45, 0.25, 0.1];
/// In millimetres.
const SHORTEST: f64 = 0.05;
/// Of the arc, in kerfs. A wider one would run into the end of its own cut, and free the part too soon.
const RADIUS: f64 = 2.0;

/// Where a lead meets its path.
#[derive(Clone, Copy)]
pub struct Root {
    pub contour: usize,
    pub point: Point,
    /// The way along the path in which the lead leaves it: backwards, for a lead-in.
    pub away: Point,
    /// Square to the path.
    pub waste: Point,
}

impl Root {
    pub fn new(sheet: &Sheet, contour: usize, along: f64, leaves_backwards: bool) -> Self {
        let (point, heading) = sheet.contours[contour].path.at(along);
        Self { contour, point, away: if leaves_backwards { -heading } else { heading }, waste: heading.left() }
    }
}

/// A quarter circle that leaves the path at a tangent, unless its radius is 0, and then a line square to the path.
#[derive(Clone, Copy, Default)]
pub struct Lead {
    /// From the path to the far end, measured square to the path.
    pub length: f64,
    radius: f64,
}

impl Lead {
    fn point(&self, root: &Root, height: f64) -> Point {
        root.point + root.away * self.radius + root.waste * height
    }

    pub fn tip(&self, root: &Root) -> Point {
        self.point(root, self.length)
    }

    /// From the path outwards.
    pub fn shape(&self, root: &Root) -> impl Iterator<Item = MonotoneEdge> + Clone + use<> {
        let (bend, centre) = (self.point(root, self.radius), root.point + root.waste * self.radius);
        let radius = self.radius.copysign(root.away.cross(root.waste));
        let arc = (self.radius > 0.0).then_some(MonotoneEdge { start: root.point, end: bend, centre, radius });
        arc.into_iter()
            .chain((self.length > self.radius + 1e-6).then_some(MonotoneEdge::straight(bend, self.tip(root))))
    }

    pub fn edges(&self, root: &Root) -> Vec<Edge> {
        let bulge = |edge: &MonotoneEdge| if edge.radius == 0.0 { 0.0 } else { (SQRT_2 - 1.0).copysign(edge.radius) };
        self.shape(root).map(|edge| Edge { start: edge.start, end: edge.end, bulge: bulge(&edge) }).collect()
    }
}

/// A hole is pierced no further in than its middle.
pub fn full_lead_in(sheet: &Sheet, contour: usize) -> f64 {
    let own = &sheet.contours[contour];
    let size = own.path.tree.bounds().size();
    match own.hole_size {
        // Without a kerf there is no pierce to keep off the part.
        _ if sheet.rules.kerf <= 2.0 * sheet.tolerance => 0.0,
        Some(_) => sheet.rules.lead_in.min(size.x.min(size.y) / 2.0),
        None => sheet.rules.lead_in,
    }
}

/// The longest that fits, up to `full`; it may have no length. `is_free` tells whether other leads leave an edge room.
pub fn fit(sheet: &Sheet, root: &Root, full: f64, is_free: &dyn Fn(&MonotoneEdge) -> bool) -> Lead {
    let (own, kerf) = (&sheet.contours[root.contour], sheet.rules.kerf);
    let mut lengths = SHORTENING.map(|share| share * full).to_vec();
    lengths.extend([sheet.rules.least_lead_in, sheet.allowance()].into_iter().filter(|length| *length < full));
    lengths.compact_sort_by(|one, other| other.total_cmp(one));
    let shapes = lengths.into_iter().filter(|length| *length >= SHORTEST).flat_map(|length| {
        let radius = if own.is_outline() { RADIUS * kerf } else { (RADIUS * kerf).min(length / 2.0) };
        let curved = (radius <= length && length > own.allowance).then_some(Lead { length, radius });
        curved.into_iter().chain([Lead { length, radius: 0.0 }])
    });
    let mut fitting = shapes.filter(|lead| {
        spares_parts(sheet, root, lead)
            && (lead.length <= own.allowance
                || (spares_scrap(sheet, root, lead) && lead.shape(root).all(|edge| is_free(&edge))))
    });
    fitting.next().unwrap_or_default()
}

fn spares_parts(sheet: &Sheet, root: &Root, lead: &Lead) -> bool {
    let (tip, clearance) = (lead.tip(root), sheet.rules.kerf / 2.0 - sheet.tolerance / 2.0);
    lead.shape(root).all(|edge| sheet.bodies.too_near(&edge, clearance, |_| clearance).is_none())
        && sheet.stock.winding_number(tip) > 0
        && !sheet.stock.passes_near(tip, clearance)
}

fn spares_scrap(sheet: &Sheet, root: &Root, lead: &Lead) -> bool {
    let (own, half) = (&sheet.contours[root.contour], sheet.rules.kerf / 2.0);
    let is_other = |other: usize| sheet.contours[other].body != own.body;
    let reach = sheet.longest_reach() + half;
    // Where two kerfs run together as it is, a short lead between them parts nothing more. They must meet by a
    // whole web, so that the scrap, which is found on chords, is sure to be parted there too.
    let touched = (lead.radius == 0.0 && lead.length <= sheet.allowance()).then(|| {
        let at_root = MonotoneEdge::straight(root.point, root.point + root.waste * sheet.tolerance);
        let touching = |other: usize| if is_other(other) { sheet.reach(other) + half } else { 0.0 };
        sheet.paths.too_near(&at_root, reach, touching)
    });
    let from_others =
        |other: usize| if is_other(other) && touched != Some(Some(other)) { sheet.reach(other) + half } else { 0.0 };
    if lead.shape(root).any(|edge| sheet.paths.too_near(&edge, reach, from_others).is_some()) {
        return false;
    }
    // A hole's path hangs on its part, whatever becomes of the slug.
    if !own.is_outline() {
        return true;
    }
    // Beyond its root, it must not meet its own kerf across a slot or a corner, nor part the scrap at the stock's edge.
    let clearance = sheet.rules.kerf + sheet.web();
    let from = clearance + sheet.web();
    let from_itself = |other: usize| if other == root.contour { clearance } else { 0.0 };
    let is_clear = |lead: Lead| {
        let beyond = MonotoneEdge::straight(lead.point(root, from), lead.point(root, lead.length.max(from + SHORTEST)));
        sheet.paths.too_near(&beyond, clearance, from_itself).is_none()
    };
    // The arc lies between two lines square to the path: one under the lead's tip, and one on its root.
    is_clear(*lead)
        && (lead.radius == 0.0 || is_clear(Lead { length: lead.radius, radius: 0.0 }))
        && !sheet.stock.passes_near(lead.tip(root), half + sheet.web())
}
