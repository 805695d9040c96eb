//! Places the tabs: those that are drawn, and those that the rules add.

use super::contours::{Contour, OFFCUT, Sheet};
use super::leads::{Root, fit, full_lead_in};
use super::rules::{CutDirection, TabRules};
use crate::geometry::Point;
use crate::geometry::arc_polygon::MonotoneEdge;
use crate::model::{Layout, Notice, NoticeCode};
use crate::toolpath::ruler::Ruler;
use crate::toolpath::tabs::tab_stretches;

/// So many places are tried for each tab, around where even spacing would put it.
const TRIES: u32 = 15;
const MOST_TABS: f64 = 1_000.0;

/// The cosine of the turn, 18°, from which on a tab lies around a corner.
const BENT: f64 = 0.95;

/// Returns their middles.
pub fn place_tabs(sheet: &mut Sheet, layout: &Layout, notices: &mut Vec<Notice>) -> Vec<Point> {
    let (kerf, mut drawn) = (sheet.rules.kerf, Vec::new());
    let (mut first, mut middles) = (0, Vec::new());
    for paths in sheet.contours.chunk_by(|one, other| (one.placement, one.ring) == (other.placement, other.ring)) {
        let Contour { placement, ring, .. } = paths[0];
        let motion = layout.placements[placement].transform();
        let ends: Vec<_> =
            sheet.parts[placement].drawing.tabs(ring).iter().map(|tab| tab.map(|end| motion.apply(end))).collect();
        if !ends.is_empty() {
            let rulers: Vec<_> = paths.iter().map(|contour| Ruler::new(&contour.to_ring())).collect();
            // The tool reaches half a kerf past the end of its path, which would eat into a tab.
            for (contour, tabs) in (first..).zip(tab_stretches(&rulers, &ends, kerf / 2.0, sheet.tolerance)) {
                drawn.extend(tabs.into_iter().map(|tab| (contour, tab)));
            }
        }
        first += paths.len();
    }
    let mut wants_tabs: Vec<bool> = sheet.contours.iter().map(Contour::is_outline).collect();
    for (contour, tab) in drawn {
        wants_tabs[contour] = false;
        middles.push(add(sheet, contour, tab));
    }
    let Some(rules) = sheet.rules.tabs else { return middles };
    for contour in (0..wants_tabs.len()).filter(|contour| wants_tabs[*contour]) {
        if !spread(sheet, contour, &rules, &mut middles) {
            let notice = NoticeCode::NoRoomForTab.notice("it is too small for a tab, and will come loose.");
            let notice = notice.with_remedy("Use shorter tabs.").at(sheet.place(contour));
            if !notices.contains(&notice) {
                notices.push(notice);
            }
        }
    }
    middles
}

/// Returns whether there was room for any.
fn spread(sheet: &mut Sheet, contour: usize, rules: &TabRules, middles: &mut Vec<Point>) -> bool {
    let (whole, length) = (sheet.contours[contour].path.length(), rules.length + sheet.rules.kerf);
    let wanted = (whole / rules.spacing).ceil().max(rules.least_count.into()).min(MOST_TABS);
    let count = wanted.min((whole / (3.0 * length)).floor());
    let step = whole / count;
    for number in 0..count as u32 {
        let (even, own) = ((f64::from(number) + 0.5) * step, &sheet.contours[contour]);
        // A neighbour may have put one on a shared edge.
        if own.tabs.iter().any(|&(from, _)| own.is_on(from, (even - step / 2.0, step - length))) {
            continue;
        }
        let shift = |attempt: u32| f64::from(attempt.div_ceil(2)) * if attempt.is_multiple_of(2) { 1.0 } else { -1.0 };
        let starts =
            (0..TRIES).map(|attempt| even - length / 2.0 + shift(attempt) / f64::from(TRIES) * (step - 2.0 * length));
        let mut best = (u32::MAX, even);
        for from in starts {
            let flaws = flaws(sheet, contour, from, length);
            best = if flaws < best.0 { (flaws, from) } else { best };
            if flaws == 0 {
                break;
            }
        }
        middles.push(add(sheet, contour, (best.1.rem_euclid(whole), length)));
    }
    count > 0.0 || wanted == 0.0
}

/// Worst is a tab that holds on to nothing, then one after which no lead fits, then one around a corner.
fn flaws(sheet: &Sheet, contour: usize, from: f64, length: f64) -> u32 {
    let path = &sheet.contours[contour].path;
    let (middle, heading) = path.at(from + length / 2.0);
    let is_off_stock = sheet.stock.winding_number(middle + heading.left() * (sheet.rules.kerf + sheet.web())) <= 0;
    let is_reversed = sheet.rules.direction == CutDirection::PartOnLeft;
    let root = Root::new(sheet, contour, if is_reversed { from } else { from + length }, !is_reversed);
    let full = if sheet.rules.lifts_over_tabs { 0.0 } else { full_lead_in(sheet, contour) };
    let is_cramped = fit(sheet, &root, full, &|_| true).length < sheet.allowance().min(full);
    let is_bent = path.at(from).1.dot(path.at(from + length).1) < BENT;
    let (across, reach) = (across(sheet, middle, heading), 1.5 * sheet.rules.kerf + sheet.web());
    let is_by_offcut = sheet.bodies.too_near(&across, reach, |body| if body == OFFCUT { reach } else { 0.0 }).is_some();
    4 * u32::from(is_off_stock || is_by_offcut) + 2 * u32::from(is_cramped) + u32::from(is_bent)
}

/// A probe at a point of a path.
fn across(sheet: &Sheet, point: Point, heading: Point) -> MonotoneEdge {
    MonotoneEdge::straight(point, point + heading.left() * sheet.tolerance)
}

/// On a shared edge it goes to both contours, since either may be the one that cuts there. So it does where
/// two kerfs run together, or it would hold on to nothing. Returns its middle.
fn add(sheet: &mut Sheet, contour: usize, (from, length): (f64, f64)) -> Point {
    sheet.contours[contour].tabs.push((from, length));
    let whole = sheet.contours[contour].path.length();
    for share in sheet.contours[contour].shares.clone() {
        let ahead = (from - share.from).rem_euclid(whole);
        for start in [ahead, ahead - whole] {
            let (low, high) = (start.max(0.0), (start + length).min(share.length));
            if high > low {
                let end = sheet.contours[contour].path.at(share.from + high).0;
                let other = &mut sheet.contours[share.with];
                other.tabs.push((other.path.locate(end, sheet.tolerance).0, high - low));
            }
        }
    }
    let own = &sheet.contours[contour];
    let ((middle, heading), reach) = (own.path.at(from + length / 2.0), sheet.rules.kerf + sheet.web());
    let is_shared = own.shares.iter().any(|share| own.is_on(from + length / 2.0, (share.from, share.length)));
    let touching = |other: usize| if is_shared || sheet.contours[other].body == own.body { 0.0 } else { reach };
    if let Some(other) = sheet.paths.too_near(&across(sheet, middle, heading), reach, touching) {
        let other = &mut sheet.contours[other];
        let (whole, along) = (other.path.length(), other.path.locate(middle, reach).0);
        let length = length.min(whole / 3.0);
        other.tabs.push(((along - length / 2.0).rem_euclid(whole), length));
    }
    middle
}
