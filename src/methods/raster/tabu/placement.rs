//! Best-fit placement into holes, and the greedy layouts made of it (section 3.2).

use rand::RngExt;

use super::state::{HolePlacement, TabuSearch};
use crate::geometry::Point;
use crate::methods::raster::{RasterPiece, RasterPlan, RasterSheet, SearchArea};

/// A random start draws its chance of sending a part to a border from 0 to this.
const MOST_BORDER_CHANCE: f64 = 0.15;

/// In a random start a part type may count as larger than it is, by up to this share.
const SIZE_NOISE: f64 = 0.5;

/// Which way a part is pushed in the external hole.
#[derive(Clone, Copy, PartialEq)]
pub enum Push {
    Left,
    Bottom,
    Top,
}

impl TabuSearch<'_> {
    /// Places the parts by area. A random start draws another order, and sends some parts to a border.
    pub(super) async fn greedy(&mut self, is_random: bool) -> RasterPlan {
        let raster = self.worker.raster;
        let mut plan = RasterPlan::new(raster);
        let order = if is_random { self.random_order() } else { raster.order.clone() };
        let border_chance = if is_random { self.random.random::<f64>() * MOST_BORDER_CHANCE } else { 0.0 };
        for part_type in order {
            while plan.remaining.copies[part_type] > 0 {
                let push = match self.random.random::<f64>() {
                    draw if draw < border_chance / 2.0 => Push::Bottom,
                    draw if draw < border_chance => Push::Top,
                    _ => Push::Left,
                };
                let Some(target) = self.any_hole(&mut plan, part_type, push).await else { break };
                // Only the first layout is traced part by part.
                if self.worker.is_tracing && self.best.is_none() {
                    self.worker.emit(self.placement_step("place", &plan, target));
                }
                self.worker.add_to_draft(target.sheet, &plan.sheets[target.sheet], &target.piece);
                plan.place(raster, target.sheet, target.piece);
            }
        }
        plan
    }

    /// The part types by one of the measures of size that the thesis lists, each with some noise.
    fn random_order(&mut self) -> Vec<usize> {
        let (raster, measure) = (self.worker.raster, self.random.random_range(0..5u32) as usize);
        let weigh = |&number: &usize| {
            let part_type = &raster.instance.part_types[number];
            let Point { x, y } = raster.instance.orientations[part_type.orientations[0] as usize].bounds.size();
            let size = [part_type.area.sqrt(), (x * y).sqrt(), x, y, x + y][measure];
            (size * raster.instance.value_density(number) * (1.0 + SIZE_NOISE * self.random.random::<f64>()), number)
        };
        let mut weighed: Vec<(f64, usize)> = raster.order.iter().map(weigh).collect();
        weighed.sort_by(|first, second| second.0.total_cmp(&first.0));
        weighed.into_iter().map(|(_, part_type)| part_type).collect()
    }

    pub(super) async fn any_hole(
        &mut self,
        plan: &mut RasterPlan,
        part_type: usize,
        push: Push,
    ) -> Option<HolePlacement> {
        match self.best_fit(plan, part_type).await {
            None => self.external_hole(plan, part_type, push).await,
            found => found,
        }
    }

    /// A place in the smallest internal hole that takes a part type. On all sheets but the last, every hole is
    /// internal.
    pub(super) async fn best_fit(&mut self, plan: &mut RasterPlan, part_type: usize) -> Option<HolePlacement> {
        let (mut areas, count) = (Vec::new(), plan.sheets.len());
        for (number, sheet) in plan.sheets.iter_mut().enumerate() {
            self.worker.find_holes(sheet).await;
            self.worker.spend(20 + sheet.holes.list.len() as u64).await;
            areas.extend(sheet.holes_for(self.worker.raster, part_type).map(|(size, area)| (size, number, area)));
            if number + 1 < count && !sheet.unplaceable.contains(&(part_type, SearchArea::External)) {
                areas.push((sheet.external_area(), number, SearchArea::External));
            }
        }
        areas.sort_unstable();
        for (_, sheet, area) in areas {
            if let Some(piece) = self.leftmost(&plan.sheets[sheet], part_type, area, Push::Left).await {
                return Some(HolePlacement { sheet, area, piece });
            }
            plan.sheets[sheet].unplaceable.insert((part_type, area));
        }
        None
    }

    /// A place at the open end of the last sheet, or else on a new one.
    pub(super) async fn external_hole(
        &mut self,
        plan: &mut RasterPlan,
        part_type: usize,
        push: Push,
    ) -> Option<HolePlacement> {
        loop {
            if let Some(last) = plan.sheets.last_mut() {
                self.worker.find_holes(last).await;
                let mut found = self.leftmost(last, part_type, SearchArea::External, push).await;
                if found.is_none() && push != Push::Left {
                    found = self.leftmost(last, part_type, SearchArea::External, Push::Left).await;
                }
                if let Some(piece) = found {
                    return Some(HolePlacement { sheet: plan.sheets.len() - 1, area: SearchArea::External, piece });
                }
            }
            if !plan.open(self.worker.raster, part_type) {
                return None;
            }
        }
    }

    /// Of all rotations, the place in a search area that ends furthest to the left, and then lies lowest. Ties
    /// are broken at random.
    pub(super) async fn leftmost(
        &mut self,
        sheet: &RasterSheet,
        part_type: usize,
        area: SearchArea,
        push: Push,
    ) -> Option<RasterPiece> {
        let raster = self.worker.raster;
        let (mut best, tie_breaker): (Option<RasterPiece>, u32) = (None, self.random.random());
        let key = |piece: &RasterPiece| {
            (raster.end(piece), piece.at.y, (piece.orientation ^ tie_breaker).wrapping_mul(0x9e37_79b9))
        };
        for &orientation in &raster.instance.part_types[part_type].orientations {
            let (mut columns, mut rows) = sheet.window(raster, orientation, area);
            match push {
                Push::Left => {}
                Push::Bottom => rows.end = rows.end.min(1),
                Push::Top => rows.start = rows.end.saturating_sub(1),
            }
            if let Some(best) = &best {
                let length = raster.cells(orientation).columns();
                columns.end = columns.end.min((raster.end(best) + 1).saturating_sub(length));
            }
            let found = self.worker.find(sheet, (orientation, area), (columns, rows), |_| true).await;
            best = best.into_iter().chain(found).min_by_key(key);
        }
        best
    }
}
