//! The places at which the cut of a contour may begin, go once round, and end.

use super::contours::{Contour, Sheet};
use super::leads::{Lead, Root, fit, full_lead_in};
use super::rules::CutDirection;
use super::scrap::Scrap;
use super::stops::{Stop, Stops, Visit};
use crate::geometry::{CompactSort, Point};

/// In millimetres along a path.
const SPACING: f64 = 25.0;
const MOST_CORNERS: usize = 8;
/// Of the arc around a corner that turns by 43°. A gentler one gets no station of its own.
const CORNER_BULGE: f64 = 0.19;
/// In millimetres. Less is within the kerf of the cuts on either side.
const SHORTEST_RUN: f64 = 0.02;
/// What a lead-in costs, in pierces, that has shrunk to nothing, and one that is under the least or missing.
const SHORTENED: f64 = 1.5;
const MISSING: f64 = 30.0;

#[derive(Clone, Copy)]
pub struct Station {
    pub along: f64,
    /// Whether the cut runs with the part on its left.
    pub is_reversed: bool,
    pub lead: Lead,
    point: Point,
    pierce: Point,
    /// What holds the part as its cut comes to an end here.
    pub support: usize,
}

/// A stretch that is cut without a break, by the distances from the station.
#[derive(Clone, Copy)]
pub struct Run {
    pub from: f64,
    pub to: f64,
    /// Whether an earlier cut leads up to it, so that it needs no lead-in.
    pub starts_in_kerf: bool,
}

impl Station {
    /// The place on the path that is so far on.
    pub fn after(&self, distance: f64) -> f64 {
        if self.is_reversed { self.along - distance } else { self.along + distance }
    }

    /// The distance to the beginning of a stretch.
    pub fn distance_to(&self, (from, length): (f64, f64), whole: f64) -> f64 {
        let distance = if self.is_reversed { self.along - from - length } else { from - self.along };
        distance.rem_euclid(whole)
    }

    /// What is left to cut, after the contours that are `is_cut`.
    pub fn runs(&self, sheet: &Sheet, contour: usize, is_cut: &[bool]) -> Vec<Run> {
        let (own, mut passed) = (&sheet.contours[contour], Vec::new());
        let whole = own.path.length();
        let shares =
            own.shares.iter().filter(|share| is_cut[share.with]).map(|share| ((share.from, share.length), true));
        let tabs = own.tabs.iter().filter(|_| !sheet.rules.lifts_over_tabs).map(|tab| (*tab, false));
        for (stretch, is_kerf) in shares.chain(tabs) {
            let start = self.distance_to(stretch, whole);
            passed.extend([start - whole, start].map(|start| (start, start + stretch.1, is_kerf)));
        }
        passed.compact_sort_by(|one, other| one.0.total_cmp(&other.0));
        let (mut runs, mut from, mut starts_in_kerf) = (Vec::new(), 0.0, false);
        for (start, end, is_kerf) in passed.into_iter().chain([(whole, whole, false)]) {
            if start > from + SHORTEST_RUN {
                runs.push(Run { from, to: start, starts_in_kerf });
            }
            if end > from - SHORTEST_RUN {
                (from, starts_in_kerf) = (end.max(from), is_kerf);
            }
        }
        runs
    }
}

/// Evenly spaced, and at corners, where the waste is widest.
fn places(own: &Contour, kerf: f64, count: usize) -> Vec<f64> {
    let (path, step) = (&own.path, own.path.length() / count as f64);
    let is_corner =
        |index: &usize| path.edges[*index].bulge < -CORNER_BULGE && path.edges[*index].length() < 2.0 * kerf;
    let corners: Vec<usize> = (0..path.edges.len()).filter(is_corner).collect();
    let corners = corners.iter().step_by(corners.len().div_ceil(MOST_CORNERS).max(1));
    let corners = corners.map(|&index| (path.starts[index] + path.starts[index + 1]) / 2.0);
    (0..count).map(|number| (number as f64 + 0.5) * step).chain(corners).collect()
}

fn count_for(own: &Contour, is_occupied: bool, density: usize) -> usize {
    let count = (own.path.length() / SPACING) as usize;
    if own.is_outline() || is_occupied { count.clamp(8, 32) * density } else { count.clamp(4, 12) }
}

/// Gives an allowance to each outline on which no fair lead keeps clear of the other cuts. That takes room from its
/// neighbours in turn. Parts with shared cuts get none, as most of them begin in a kerf.
pub fn allow_for_leads(sheet: &mut Sheet, for_all: bool) {
    let (allowance, is_reversed) = (sheet.allowance(), sheet.rules.direction == CutDirection::PartOnLeft);
    for _ in 0..4 {
        let is_cramped = |contour: &usize| {
            let own = &sheet.contours[*contour];
            let has_room = |along: f64| {
                fit(sheet, &Root::new(sheet, *contour, along, !is_reversed), allowance, &|_| true).length >= allowance
            };
            own.is_outline()
                && own.shares.is_empty()
                && own.allowance == 0.0
                && full_lead_in(sheet, *contour) > 0.0
                && (for_all || !places(own, sheet.rules.kerf, count_for(own, false, 1)).into_iter().any(has_room))
        };
        let cramped: Vec<usize> = (0..sheet.contours.len()).filter(is_cramped).collect();
        if cramped.is_empty() {
            break;
        }
        cramped.into_iter().for_each(|contour| sheet.contours[contour].allowance = allowance);
    }
}

/// The stations of all contours.
pub struct Stations<'a> {
    sheet: &'a Sheet<'a>,
    pub of: Vec<Vec<Station>>,
    /// For each support, the contours that keep it in place while they are uncut.
    holders: Vec<Vec<usize>>,
    pierce_cost: f64,
}

impl<'a> Stations<'a> {
    /// `density` multiplies their number.
    pub fn new(sheet: &'a Sheet<'a>, scrap: &Scrap, density: usize, pierce_cost: f64) -> Self {
        let (rules, mut of, mut holders) = (sheet.rules, Vec::new(), vec![Vec::new(); scrap.support_count()]);
        // The kerfs of a cut's two ends meet before the tool is there, so the part must be held some way before.
        let behind = 1.5 * rules.kerf + sheet.web();
        for (contour, own) in sheet.contours.iter().enumerate() {
            holders[contour].push(contour);
            let (is_occupied, full) = (scrap.is_occupied[contour], full_lead_in(sheet, contour));
            let usual = rules.direction == CutDirection::PartOnLeft;
            let even = places(own, rules.kerf, count_for(own, is_occupied, density));
            let mut tried: Vec<(f64, bool)> = even.into_iter().map(|along| (along, usual)).collect();
            // To end where a run does saves a pierce.
            for share in &own.shares {
                let ends = [share.from, share.from + share.length];
                tried.extend(ends.map(|along| (along, usual)));
                tried.extend(
                    ends.map(|along| (along, true)).into_iter().filter(|_| rules.direction == CutDirection::Either),
                );
                tried.push((share.from + share.length / 2.0, usual));
            }
            let is_clear = |along: f64| {
                !own.tabs.iter().any(|&(from, length)| own.is_on(along, (from - behind, length + 2.0 * behind)))
            };
            let clear: Vec<_> = tried.iter().copied().filter(|(along, _)| is_clear(*along)).collect();
            tried = if clear.is_empty() { tried } else { clear };
            let tabs = own.tabs.iter().filter(|_| !rules.lifts_over_tabs).step_by(1 + own.tabs.len() / 16);
            tried.extend(tabs.map(|&(from, length)| (if usual { from + length } else { from }, usual)));
            let mut stations = Vec::new();
            for (along, is_reversed) in tried {
                let held_at = if is_reversed { along + behind } else { along - behind };
                let beside =
                    (own.is_outline() || is_occupied).then(|| scrap.support(sheet, contour, held_at)).flatten();
                if let Some(piece) = beside.filter(|support| *support >= sheet.contours.len())
                    && holders[piece].last() != Some(&contour)
                {
                    holders[piece].push(contour);
                }
                let Some(support) = (if own.is_outline() { beside } else { Some(own.body) }) else { continue };
                let root = Root::new(sheet, contour, along, !is_reversed);
                let lead = fit(sheet, &root, full, &|_| true);
                stations.push(Station {
                    along,
                    is_reversed,
                    lead,
                    point: root.point,
                    pierce: lead.tip(&root),
                    support,
                });
            }
            of.push(stations);
        }
        Self { sheet, of, holders, pierce_cost }
    }

    /// One for each of the contour's stations.
    pub fn visits(&self, contour: usize, is_cut: &[bool]) -> Vec<Visit> {
        let (own, full) = (&self.sheet.contours[contour], full_lead_in(self.sheet, contour));
        let visit = |station: &Station| {
            let shortfall = if full > 0.0 { 1.0 - station.lead.length / full } else { 0.0 };
            let is_missing = own.is_outline() && full > 0.0 && !self.has_lead(station);
            let lead_cost = self.pierce_cost * (SHORTENED * shortfall + if is_missing { MISSING } else { 0.0 });
            let whole = Visit { entry: station.pierce, exit: station.point, cost: lead_cost, support: station.support };
            if own.shares.is_empty() && own.tabs.is_empty() {
                return whole;
            }
            let runs = station.runs(self.sheet, contour, is_cut);
            let at = |distance: f64| own.path.at(station.after(distance)).0;
            let (Some(first), Some(last)) = (runs.first(), runs.last()) else {
                return Visit { entry: station.point, cost: 0.0, ..whole };
            };
            let breaks = runs.windows(2).map(|pair| self.pierce_cost + (at(pair[1].from) - at(pair[0].to)).length());
            let (exit, cost) = (at(last.to), breaks.sum::<f64>());
            if first.from == 0.0 && !first.starts_in_kerf {
                Visit { exit, cost: cost + lead_cost, ..whole }
            } else {
                Visit { entry: at(first.from), exit, cost, ..whole }
            }
        };
        self.of[contour].iter().map(visit).collect()
    }

    fn has_lead(&self, station: &Station) -> bool {
        station.lead.length > 0.0 && station.lead.length >= self.sheet.rules.least_lead_in
    }

    /// Without their visits, which depend on the order.
    pub fn stops(&self, scrap: &Scrap) -> Stops {
        let stop = |(contour, own): (usize, &Contour)| Stop {
            bounds: own.path.tree.bounds().grown(full_lead_in(self.sheet, contour)),
            visits: Vec::new(),
            partners: own.shares.iter().map(|share| share.with).collect(),
            can_open: full_lead_in(self.sheet, contour) == 0.0 || self.of[contour].iter().any(|one| self.has_lead(one)),
            is_reversible: false,
        };
        let mut list: Vec<Stop> = self.sheet.contours.iter().enumerate().map(stop).collect();
        // Rounding may have dropped a short share on one side only.
        for (contour, own) in self.sheet.contours.iter().enumerate() {
            own.shares.iter().for_each(|share| list[share.with].partners.push(contour));
        }
        for stop in &mut list {
            stop.partners.compact_sort_by(Ord::cmp);
            stop.partners.dedup();
        }
        Stops {
            list,
            holders: self.holders.clone(),
            grounds: scrap.grounds.clone(),
            is_fixed: vec![false; self.holders.len()],
            home: self.sheet.rules.home,
            pierce_cost: self.pierce_cost,
        }
    }
}
