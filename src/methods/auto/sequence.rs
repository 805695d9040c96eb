//! Filling one sheet after another, each cut as often as the order allows.

use super::fill::{MOST_PIECES, Market, fill};
use super::hand::{PART_TYPES_AT_ONCE, deal, dearest, is_crowded, part_types_in};
use super::search::Search;
use super::skyline::Skyline;
use crate::construct::lattice;
use crate::instance::{Arrangement, Container, Instance, LevelOfDetail, Remaining, Sheet};

/// Stock types that are tried for each sheet. One with uneven ground costs a penetration map for every orientation.
const PLAIN_STOCK_TYPES_TRIED: usize = 8;
const UNEVEN_STOCK_TYPES_TRIED: usize = 1;

/// Part types that are tried in rows on a sheet, and how many of the starts so made are searched from.
const PART_TYPES_IN_ROWS: usize = 32;
const STARTS_SEARCHED: usize = 4;

pub struct Sequence<'a> {
    instance: &'a Instance<'a>,
    pub skyline: Skyline<'a>,
    pub prices: Vec<f64>,
    /// Whether a sheet's cost counts against its worth.
    pays_for_stock: bool,
    /// Pinned stock types first, since they are cut in any case; then the cheapest for their area, and the largest.
    stock_type_order: Vec<u32>,
}

impl<'a> Sequence<'a> {
    pub fn new(instance: &'a Instance<'a>, prices: Vec<f64>, pays_for_stock: bool) -> Self {
        let key = |number: &u32| {
            let stock_type = &instance.stock_types[*number as usize];
            // Single tolerances makes rates that differ only by rounding equal.
            (
                !stock_type.is_pinned(),
                if pays_for_stock { (stock_type.cost / stock_type.capacity) as f32 } else { 0.0 },
                -stock_type.capacity,
            )
        };
        let mut stock_type_order: Vec<u32> = (0..instance.stock_types.len() as u32).collect();
        stock_type_order.retain(|&number| instance.stock_types[number as usize].capacity > 0.0 || !key(&number).0);
        stock_type_order
            .sort_by(|first, second| key(first).partial_cmp(&key(second)).unwrap_or(std::cmp::Ordering::Equal));
        Self { instance, skyline: Skyline::new(instance), prices, pays_for_stock, stock_type_order }
    }

    pub fn market(&self, remaining: &Remaining) -> Market {
        let limit = |(count, price): (&u32, &f64)| if *price > 0.0 { (*count).min(MOST_PIECES as u32) } else { 0 };
        Market { prices: self.prices.clone(), limits: remaining.copies.iter().zip(&self.prices).map(limit).collect() }
    }

    /// A quick layout on the stock type that suits what is left best; none if nothing more can be placed.
    fn quick_sheet(&mut self, search: &mut Search, remaining: &Remaining) -> Option<Sheet> {
        let (instance, market) = (self.instance, self.market(remaining));
        let mut best: Option<(f64, Sheet)> = None;
        let mut tries_left = [PLAIN_STOCK_TYPES_TRIED, UNEVEN_STOCK_TYPES_TRIED];
        for &number in self.stock_type_order.iter().filter(|&&number| remaining.stock_types[number as usize] > 0) {
            let stock_type = &instance.stock_types[number as usize];
            let tries = &mut tries_left[usize::from(stock_type.forbidden.is_some())];
            if *tries == 0 {
                continue;
            }
            let sheet = self.skyline.fill(instance.whole_container(number), &market.limits, search);
            if stock_type.is_pinned() {
                return Some(sheet);
            }
            if !sheet.pieces.is_empty() {
                *tries -= 1;
                let appeal =
                    market.worth(&sheet.pieces, instance) / if self.pays_for_stock { stock_type.cost } else { 1.0 };
                if best.as_ref().is_none_or(|(most, _)| appeal > *most) {
                    best = Some((appeal, sheet));
                }
            }
        }
        best.map(|(_, sheet)| sheet)
    }

    /// Adds sheets to `plan` until the parts or the stock run out. Up to the share `until` each is searched for;
    /// after that they are only laid out quickly.
    pub fn complete(&mut self, search: &mut Search, mut plan: Vec<Sheet>, until: f64) -> Vec<Sheet> {
        plan.append(&mut self.sheets_for(search, Remaining::after(&plan, self.instance), until));
        plan
    }

    pub fn sheets_for(&mut self, search: &mut Search, mut remaining: Remaining, until: f64) -> Vec<Sheet> {
        let (instance, mut plan) = (self.instance, Vec::new());
        while let Some(mut sheet) = self.quick_sheet(search, &remaining) {
            if !search.run.is_past(until) {
                sheet = self.searched_sheet(search, sheet, &remaining, until);
            }
            sheet.repeat = remaining.repeats_of(&sheet, instance).max(1);
            remaining.take(&sheet, instance);
            plan.push(sheet);
        }
        plan
    }

    /// A better sheet than `quick` on the same stock type, in its fair share of the budget up to `until`.
    fn searched_sheet(&mut self, search: &mut Search, quick: Sheet, remaining: &Remaining, until: f64) -> Sheet {
        let (instance, mut market) = (self.instance, self.market(remaining));
        let container = instance.whole_container(quick.stock_type);
        let in_stock: f64 = remaining.stock_types.iter().copied().map(f64::from).sum();
        let sheets_left = (remaining.area_left(instance) / quick.filled_area(instance)).min(in_stock).max(1.0);
        // Where the stock will run out first, a sheet has its pick of all parts, unless their part types are too many.
        let on_offer = if sheets_left < in_stock {
            Some(remaining.copies.clone())
        } else {
            is_crowded(&market.limits).then(|| dearest(&market, instance.capacity(container), instance))
        };
        let hand = on_offer
            .as_ref()
            .map_or(market.limits.clone(), |copies| deal(copies, instance.capacity(container), instance));
        let repeats =
            hand.iter().zip(&remaining.copies).filter_map(|(used, left)| left.checked_div(*used)).min().unwrap_or(1);
        let repeats = f64::from(
            repeats.max(remaining.repeats_of(&quick, instance)).min(remaining.stock_types[quick.stock_type as usize]),
        );
        // The last sheet is seldom full, and needs no search here.
        let stage_end =
            search.run.part_way((0.7 * repeats).max(1.0) / (sheets_left - 0.7).max(0.7 * repeats).max(1.0), until);
        let stage_end = if repeats >= sheets_left { until } else { stage_end };

        let sections = section_count(&hand, container, instance);
        if let Some(copies) = on_offer.filter(|_| sections > 1) {
            return self.in_sections(search, quick.stock_type, sections, copies, stage_end).unwrap_or(quick);
        }
        market.limits = hand;
        let dealt = self.skyline.fill(container, &market.limits, search);
        if dealt.pieces.is_empty() { quick } else { improve(search, dealt, &market, stage_end, |_, _| ()) }
    }

    /// Fills a clean sheet from left to right, each section from a hand of its own.
    fn in_sections(
        &mut self,
        search: &mut Search,
        stock_type: u32,
        count: usize,
        mut copies: Vec<u32>,
        until: f64,
    ) -> Option<Sheet> {
        let instance = self.instance;
        let walls = instance.stock_types[stock_type as usize].walls;
        let (mut sheet, mut shift) = (Sheet::new(stock_type, Vec::new()), 0.0);
        for left in (1..=count).rev().map(|left| left as f64) {
            let container = Container { stock_type, end: walls.min.x + (walls.size().x - shift) / left };
            let market =
                Market { prices: self.prices.clone(), limits: deal(&copies, instance.capacity(container), instance) };
            let quick = self.skyline.fill(container, &market.limits, search);
            let start = Arrangement { containers: vec![container], pieces: quick.pieces };
            let stage_end = search.run.part_way(1.0 / left, until);
            let section =
                fill(search, start, &market, LevelOfDetail::Coarse, stage_end, |_, _| true).sheets().swap_remove(0);
            for mut piece in section.pieces {
                copies[instance.orientation(&piece).part_type as usize] -= 1;
                piece.position.x += shift;
                sheet.pieces.push(piece);
            }
            if !sheet.pieces.is_empty() {
                shift = sheet.end(instance) - walls.min.x + instance.spacing.gap;
            }
        }
        (!sheet.pieces.is_empty()).then_some(sheet)
    }
}

/// Into how many sections to cut a container so that each meets few part types, yet has room for the longest of them.
fn section_count(hand: &[u32], container: Container, instance: &Instance) -> usize {
    let stock_type = &instance.stock_types[container.stock_type as usize];
    let wanted = part_types_in(hand) / PART_TYPES_AT_ONCE;
    if wanted < 2 || stock_type.forbidden.is_some() {
        return 1;
    }
    let longest = (0..hand.len())
        .filter(|&part_type| hand[part_type] > 0)
        .filter_map(|part_type| instance.least_length(part_type, container));
    wanted.min((stock_type.walls.size().x / (1.5 * longest.fold(0.0, f64::max) + instance.spacing.gap)) as usize)
}

/// Searches for a sheet worth more than `sheet`, from it and from rows of single part types. `present` hears of each one.
pub fn improve(
    search: &mut Search,
    sheet: Sheet,
    market: &Market,
    until: f64,
    mut present: impl FnMut(&mut Search, &Sheet),
) -> Sheet {
    let instance = search.instance;
    let worth = |sheet: &Sheet| market.worth(&sheet.pieces, instance);
    let mut starts = starts_in_rows(search, sheet.stock_type, market, until);
    starts.retain(|rows| worth(rows) > 0.85 * worth(&sheet));
    starts.push(sheet);
    starts.sort_by(|first, second| worth(second).total_cmp(&worth(first)));
    starts.truncate(STARTS_SEARCHED);
    let mut search_from = |search: &mut Search, start: &Sheet, until: f64| {
        present(search, start);
        let found =
            fill(search, Arrangement::of([start], instance), market, LevelOfDetail::Coarse, until, |search, found| {
                present(search, &found.sheets()[0]);
                true
            });
        found.sheets().swap_remove(0)
    };
    // Each round searches from every start that is left, and keeps the better half.
    while starts.len() > 1 {
        let (count, round_end) = (starts.len(), search.run.part_way(0.3, until));
        for (index, start) in starts.iter_mut().enumerate() {
            let stage_end = search.run.part_way(1.0 / (count - index) as f64, round_end);
            *start = search_from(search, start, stage_end);
        }
        starts.sort_by(|first, second| worth(second).total_cmp(&worth(first)));
        starts.truncate(count / 2);
    }
    search_from(search, &starts[0], until)
}

/// A sheet of rows for each part type that has the copies to fill much of one.
pub fn starts_in_rows(search: &mut Search, number: u32, market: &Market, until: f64) -> Vec<Sheet> {
    let instance = search.instance;
    let stock_type = &instance.stock_types[number as usize];
    let could_fill = |part_type: &usize| {
        market.limits[*part_type] >= 2
            && f64::from(market.limits[*part_type]) * instance.part_types[*part_type].hull_area
                >= 0.6 * stock_type.capacity
    };
    let mut part_types: Vec<usize> = (0..instance.part_types.len()).filter(could_fill).collect();
    let rate = |part_type: &usize| market.rate(*part_type, instance);
    part_types.sort_by(|first, second| rate(second).total_cmp(&rate(first)));
    let until = search.run.part_way(0.25, until);
    let mut starts = Vec::new();
    for part_type in part_types.into_iter().take(PART_TYPES_IN_ROWS) {
        if search.run.is_past(until) {
            break;
        }
        let mut views = search.views(LevelOfDetail::Fine);
        let mut pieces = lattice::in_rows(part_type, instance.whole_container(number), instance, &mut views);
        if let Some(ground) = &stock_type.forbidden {
            pieces.retain(|piece| {
                views
                    .ground(piece.orientation, number)
                    .exit(piece.position - ground.origin, instance.tolerances.contact_depth)
                    .is_none()
            });
        }
        pieces.sort_by(|first, second| first.position.x.total_cmp(&second.position.x));
        pieces.truncate(market.limits[part_type] as usize);
        starts.push(Sheet::new(number, pieces));
        search.run.spend(lattice::WORK);
        search.run.poll();
    }
    starts
}
