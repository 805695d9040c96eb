//! Filling one sheet after another, each cut as often as the order allows.

use super::fill::{MOST_PIECES, Market, fill};
use super::hand::{KINDS_AT_ONCE, deal, dearest, is_crowded, kinds_in};
use super::lattice;
use super::search::Search;
use super::skyline::Skyline;
use crate::solvers::catalogue::{Catalogue, Level};
use crate::solvers::plan::{Arrangement, Board, Sheet, Supplies};

/// Blanks that are tried for each sheet. One with uneven ground costs a depth field for every pose.
const PLAIN_BLANKS_TRIED: usize = 8;
const UNEVEN_BLANKS_TRIED: usize = 1;

/// Kinds that are tried in rows on a sheet, and how many of the starts so made are searched from.
const KINDS_IN_ROWS: usize = 32;
const STARTS_SEARCHED: usize = 4;

pub struct Sequence<'a> {
    catalogue: &'a Catalogue<'a>,
    pub skyline: Skyline<'a>,
    pub prices: Vec<f64>,
    /// Whether a sheet's cost counts against its worth.
    pays_for_stock: bool,
    /// Pinned blanks first, since they are cut in any case; then the cheapest for their area, and the largest.
    blank_order: Vec<u32>,
}

impl<'a> Sequence<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>, prices: Vec<f64>, pays_for_stock: bool) -> Self {
        let key = |number: &u32| {
            let blank = &catalogue.blanks[*number as usize];
            // Single precision makes rates that differ only by rounding equal.
            (
                !blank.is_pinned(),
                if pays_for_stock { (blank.cost / blank.capacity) as f32 } else { 0.0 },
                -blank.capacity,
            )
        };
        let mut blank_order: Vec<u32> = (0..catalogue.blanks.len() as u32).collect();
        blank_order.retain(|&number| catalogue.blanks[number as usize].capacity > 0.0 || !key(&number).0);
        blank_order.sort_by(|first, second| key(first).partial_cmp(&key(second)).unwrap_or(std::cmp::Ordering::Equal));
        Self { catalogue, skyline: Skyline::new(catalogue), prices, pays_for_stock, blank_order }
    }

    pub fn market(&self, supplies: &Supplies) -> Market {
        let limit = |(count, price): (&u32, &f64)| if *price > 0.0 { (*count).min(MOST_PIECES as u32) } else { 0 };
        Market { prices: self.prices.clone(), limits: supplies.copies.iter().zip(&self.prices).map(limit).collect() }
    }

    /// A quick layout on the blank that suits what is left best; none if nothing more can be placed.
    fn quick_sheet(&mut self, search: &mut Search, supplies: &Supplies) -> Option<Sheet> {
        let (catalogue, market) = (self.catalogue, self.market(supplies));
        let mut best: Option<(f64, Sheet)> = None;
        let mut tries_left = [PLAIN_BLANKS_TRIED, UNEVEN_BLANKS_TRIED];
        for &number in self.blank_order.iter().filter(|&&number| supplies.blanks[number as usize] > 0) {
            let blank = &catalogue.blanks[number as usize];
            let tries = &mut tries_left[usize::from(blank.ground.is_some())];
            if *tries == 0 {
                continue;
            }
            let sheet = self.skyline.fill(catalogue.whole_board(number), &market.limits, search);
            if blank.is_pinned() {
                return Some(sheet);
            }
            if !sheet.pieces.is_empty() {
                *tries -= 1;
                let appeal =
                    market.worth(&sheet.pieces, catalogue) / if self.pays_for_stock { blank.cost } else { 1.0 };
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
        plan.append(&mut self.sheets_for(search, Supplies::after(&plan, self.catalogue), until));
        plan
    }

    pub fn sheets_for(&mut self, search: &mut Search, mut supplies: Supplies, until: f64) -> Vec<Sheet> {
        let (catalogue, mut plan) = (self.catalogue, Vec::new());
        while let Some(mut sheet) = self.quick_sheet(search, &supplies) {
            if !search.run.is_past(until) {
                sheet = self.searched_sheet(search, sheet, &supplies, until);
            }
            sheet.repeat = supplies.repeats_of(&sheet, catalogue).max(1);
            supplies.take(&sheet, catalogue);
            plan.push(sheet);
        }
        plan
    }

    /// A better sheet than `quick` on the same blank, in its fair share of the budget up to `until`.
    fn searched_sheet(&mut self, search: &mut Search, quick: Sheet, supplies: &Supplies, until: f64) -> Sheet {
        let (catalogue, mut market) = (self.catalogue, self.market(supplies));
        let board = catalogue.whole_board(quick.blank);
        let in_stock: f64 = supplies.blanks.iter().copied().map(f64::from).sum();
        let sheets_left = (supplies.area_left(catalogue) / quick.filled_area(catalogue)).min(in_stock).max(1.0);
        // Where the stock will run out first, a sheet has its pick of all parts, unless their kinds are too many.
        let on_offer = if sheets_left < in_stock {
            Some(supplies.copies.clone())
        } else {
            is_crowded(&market.limits).then(|| dearest(&market, catalogue.capacity(board), catalogue))
        };
        let hand = on_offer
            .as_ref()
            .map_or(market.limits.clone(), |copies| deal(copies, catalogue.capacity(board), catalogue));
        let repeats =
            hand.iter().zip(&supplies.copies).filter_map(|(used, left)| left.checked_div(*used)).min().unwrap_or(1);
        let repeats =
            f64::from(repeats.max(supplies.repeats_of(&quick, catalogue)).min(supplies.blanks[quick.blank as usize]));
        // The last sheet is seldom full, and needs no search here.
        let stage_end =
            search.run.part_way((0.7 * repeats).max(1.0) / (sheets_left - 0.7).max(0.7 * repeats).max(1.0), until);
        let stage_end = if repeats >= sheets_left { until } else { stage_end };

        let sections = section_count(&hand, board, catalogue);
        if let Some(copies) = on_offer.filter(|_| sections > 1) {
            return self.in_sections(search, quick.blank, sections, copies, stage_end).unwrap_or(quick);
        }
        market.limits = hand;
        let dealt = self.skyline.fill(board, &market.limits, search);
        if dealt.pieces.is_empty() { quick } else { improve(search, dealt, &market, stage_end, |_, _| ()) }
    }

    /// Fills a clean sheet from left to right, each section from a hand of its own.
    fn in_sections(
        &mut self,
        search: &mut Search,
        blank: u32,
        count: usize,
        mut copies: Vec<u32>,
        until: f64,
    ) -> Option<Sheet> {
        let catalogue = self.catalogue;
        let walls = catalogue.blanks[blank as usize].walls;
        let (mut sheet, mut shift) = (Sheet::new(blank, Vec::new()), 0.0);
        for left in (1..=count).rev().map(|left| left as f64) {
            let board = Board { blank, end: walls.min.x + (walls.size().x - shift) / left };
            let market =
                Market { prices: self.prices.clone(), limits: deal(&copies, catalogue.capacity(board), catalogue) };
            let quick = self.skyline.fill(board, &market.limits, search);
            let start = Arrangement { boards: vec![board], pieces: quick.pieces };
            let stage_end = search.run.part_way(1.0 / left, until);
            let section = fill(search, start, &market, Level::Coarse, stage_end, |_, _| true).sheets().swap_remove(0);
            for mut piece in section.pieces {
                copies[catalogue.pose(&piece).kind as usize] -= 1;
                piece.at.x += shift;
                sheet.pieces.push(piece);
            }
            if !sheet.pieces.is_empty() {
                shift = sheet.end(catalogue) - walls.min.x + catalogue.job.gap;
            }
        }
        (!sheet.pieces.is_empty()).then_some(sheet)
    }
}

/// Into how many sections to cut a board so that each meets few kinds, yet has room for the longest of them.
fn section_count(hand: &[u32], board: Board, catalogue: &Catalogue) -> usize {
    let blank = &catalogue.blanks[board.blank as usize];
    let wanted = kinds_in(hand) / KINDS_AT_ONCE;
    if wanted < 2 || blank.ground.is_some() {
        return 1;
    }
    let longest = (0..hand.len()).filter(|&kind| hand[kind] > 0).filter_map(|kind| catalogue.least_length(kind, board));
    wanted.min((blank.walls.size().x / (1.5 * longest.fold(0.0, f64::max) + catalogue.job.gap)) as usize)
}

/// Searches for a sheet worth more than `sheet`, from it and from rows of single kinds. `present` hears of each one.
pub fn improve(
    search: &mut Search,
    sheet: Sheet,
    market: &Market,
    until: f64,
    mut present: impl FnMut(&mut Search, &Sheet),
) -> Sheet {
    let catalogue = search.catalogue;
    let worth = |sheet: &Sheet| market.worth(&sheet.pieces, catalogue);
    let mut starts = starts_in_rows(search, sheet.blank, market, until);
    starts.retain(|rows| worth(rows) > 0.85 * worth(&sheet));
    starts.push(sheet);
    starts.sort_by(|first, second| worth(second).total_cmp(&worth(first)));
    starts.truncate(STARTS_SEARCHED);
    let mut search_from = |search: &mut Search, start: &Sheet, until: f64| {
        present(search, start);
        let found = fill(search, Arrangement::of([start], catalogue), market, Level::Coarse, until, |search, found| {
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

/// A sheet of rows for each kind that has the copies to fill much of one.
pub fn starts_in_rows(search: &mut Search, number: u32, market: &Market, until: f64) -> Vec<Sheet> {
    let catalogue = search.catalogue;
    let blank = &catalogue.blanks[number as usize];
    let could_fill = |kind: &usize| {
        market.limits[*kind] >= 2
            && f64::from(market.limits[*kind]) * catalogue.kinds[*kind].hull_area >= 0.6 * blank.capacity
    };
    let mut kinds: Vec<usize> = (0..catalogue.kinds.len()).filter(could_fill).collect();
    let rate = |kind: &usize| market.rate(*kind, catalogue);
    kinds.sort_by(|first, second| rate(second).total_cmp(&rate(first)));
    let until = search.run.part_way(0.25, until);
    let mut starts = Vec::new();
    for kind in kinds.into_iter().take(KINDS_IN_ROWS) {
        if search.run.is_past(until) {
            break;
        }
        let mut views = search.views(Level::Fine);
        let mut pieces = lattice::in_rows(kind, catalogue.whole_board(number), catalogue, &mut views);
        if let Some(ground) = &blank.ground {
            pieces.retain(|piece| {
                views.ground(piece.pose, number).exit(piece.at - ground.origin, catalogue.precision.touch).is_none()
            });
        }
        pieces.sort_by(|first, second| first.at.x.total_cmp(&second.at.x));
        pieces.truncate(market.limits[kind] as usize);
        starts.push(Sheet::new(number, pieces));
        search.run.spend(lattice::WORK);
        search.run.poll();
    }
    starts
}
