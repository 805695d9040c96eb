//! The moves of the search and its tabu list (figure 3.7), and diversification (section 3.7).

use std::cmp::Reverse;

use rand::RngExt;

use super::placement::Push;
use super::state::{HolePlacement, MoveCandidate, TabuSearch};
use crate::geometry::bitmap::CellLabel;
use crate::methods::raster::{RasterPiece, RasterPlan, SearchArea};

/// What finding the holes beside one piece costs.
const CANDIDATE_EFFORT: u64 = 800;

impl TabuSearch<'_> {
    /// One iteration: an external piece into an internal hole, or failing that the most wasteful internal piece
    /// into the external hole.
    pub(super) async fn make_move(&mut self, plan: &mut RasterPlan) {
        self.worker.spend(CANDIDATE_EFFORT).await;
        if self.place_unplaced(plan).await {
            return;
        }
        let candidates = self.move_candidates(plan).await;
        if !self.move_inwards(plan, &candidates).await {
            self.eject(plan, &candidates).await;
        }
        plan.close_empty();
    }

    /// Places a part for which the stock had no room. Those are the most external of all.
    async fn place_unplaced(&mut self, plan: &mut RasterPlan) -> bool {
        let (raster, oldest) = (self.worker.raster, self.iteration.saturating_sub(self.settings.tenure));
        self.set_aside.retain(|&(_, moved)| moved >= oldest);
        for &part_type in &raster.order {
            let tabu_copies = self.set_aside.iter().filter(|(other, _)| *other == part_type).count();
            if plan.remaining.copies[part_type] as usize > tabu_copies
                && let Some(target) = self.any_hole(plan, part_type, Push::Left).await
            {
                self.move_to("place", plan, None, target);
                return true;
            }
        }
        false
    }

    async fn move_inwards(&mut self, plan: &mut RasterPlan, candidates: &[MoveCandidate]) -> bool {
        let raster = self.worker.raster;
        let mut external: Vec<MoveCandidate> =
            candidates.iter().copied().filter(|candidate| candidate.is_external).collect();
        external.sort_by_key(|candidate| Reverse(raster.end(&candidate.piece)));
        let mut found = None;
        for (index, candidate) in external.iter().enumerate() {
            if !self.is_tabu(candidate.piece.moved)
                && let Some(target) = self.better_place(plan, candidate).await
            {
                found = Some((index, target));
                break;
            }
        }
        if self.worker.is_tracing {
            self.emit_external(plan, &external, found.map(|(index, _)| index));
        }
        let Some((index, target)) = found else { return false };
        self.move_to("fill", plan, Some(&external[index]), target);
        true
    }

    /// The best-fitting internal hole for an external piece, or else a bay of the profile in which it ends sooner.
    async fn better_place(&mut self, plan: &mut RasterPlan, candidate: &MoveCandidate) -> Option<HolePlacement> {
        let (raster, piece) = (self.worker.raster, &candidate.piece);
        if let Some(target) = self.best_fit(plan, raster.part_type(piece)).await {
            return Some(target);
        }
        let (sheet, cells) = (&mut plan.sheets[candidate.sheet], raster.cells(piece.orientation));
        sheet.occupied.toggle(cells, piece.at);
        let found = self.leftmost(sheet, raster.part_type(piece), SearchArea::External, Push::Left).await;
        sheet.occupied.toggle(cells, piece.at);
        let piece = found.filter(|found| raster.end(found) < raster.end(piece))?;
        Some(HolePlacement { sheet: candidate.sheet, area: SearchArea::External, piece })
    }

    async fn eject(&mut self, plan: &mut RasterPlan, candidates: &[MoveCandidate]) {
        // In a layout too thin to have internal pieces that may move, an external one has to do.
        let has_internal =
            candidates.iter().any(|candidate| !candidate.is_external && !self.is_tabu(candidate.piece.moved));
        let candidates = self.by_waste(candidates.iter().filter(|candidate| !(has_internal && candidate.is_external)));
        let chosen = candidates.iter().position(|candidate| !self.is_tabu(candidate.piece.moved));
        if self.worker.is_tracing {
            self.emit_waste("waste", plan, &candidates, chosen);
        }
        if let Some(index) = chosen {
            self.move_to_external_hole(plan, &candidates[index]).await;
        }
    }

    /// Sends the most wasteful pieces to the external hole, whether they are tabu or not.
    pub(super) async fn diversify(&mut self, plan: &mut RasterPlan) {
        let all = self.move_candidates(plan).await;
        let mut candidates = self.by_waste(all.iter());
        candidates.truncate(self.settings.shake);
        if self.worker.is_tracing {
            self.emit_waste("diversify", plan, &candidates, None);
        }
        for candidate in &candidates {
            self.move_to_external_hole(plan, candidate).await;
        }
        plan.close_empty();
    }

    /// The most wasteful first. Pieces around one hole often tie, and chance then keeps the search from cycling.
    fn by_waste<'a>(&mut self, candidates: impl Iterator<Item = &'a MoveCandidate>) -> Vec<MoveCandidate> {
        let mut drawn: Vec<(u64, MoveCandidate)> =
            candidates.map(|candidate| (self.random.random(), *candidate)).collect();
        drawn.sort_by_key(|(tie_breaker, candidate)| (Reverse(candidate.waste), *tie_breaker));
        drawn.into_iter().map(|(_, candidate)| candidate).collect()
    }

    /// The new place is found before the piece leaves the old, so that it cannot simply stay.
    async fn move_to_external_hole(&mut self, plan: &mut RasterPlan, candidate: &MoveCandidate) {
        let part_type = self.worker.raster.part_type(&candidate.piece);
        match self.external_hole(plan, part_type, Push::Left).await {
            Some(target) => self.move_to("eject", plan, Some(candidate), target),
            None => {
                self.set_aside.push((part_type, self.iteration));
                self.remove(plan, candidate);
            }
        }
    }

    /// Takes a piece, or else a waiting part, to a place, where it is tabu.
    fn move_to(
        &mut self,
        action: &'static str,
        plan: &mut RasterPlan,
        candidate: Option<&MoveCandidate>,
        target: HolePlacement,
    ) {
        if self.worker.is_tracing {
            self.worker.emit(self.placement_step(action, plan, target));
        }
        if let Some(candidate) = candidate {
            self.remove(plan, candidate);
        }
        plan.place(self.worker.raster, target.sheet, RasterPiece { moved: Some(self.iteration), ..target.piece });
    }

    fn remove(&self, plan: &mut RasterPlan, candidate: &MoveCandidate) {
        if let Some(index) = plan.sheets[candidate.sheet].pieces.iter().position(|piece| *piece == candidate.piece) {
            plan.remove(self.worker.raster, candidate.sheet, index);
        }
    }

    async fn move_candidates(&mut self, plan: &mut RasterPlan) -> Vec<MoveCandidate> {
        let (mut candidates, mut labels, count) = (Vec::new(), Vec::new(), plan.sheets.len());
        for (number, sheet) in plan.sheets.iter_mut().enumerate() {
            self.worker.find_holes(sheet).await;
            for &piece in &sheet.pieces {
                let mut candidate = MoveCandidate { sheet: number, piece, is_external: false, waste: 0 };
                labels.clear();
                for cell in self.worker.raster.masks[piece.orientation as usize].rim(piece.at) {
                    let label = sheet.label(cell);
                    if label == CellLabel::Solid || labels.contains(&label) {
                        continue;
                    }
                    labels.push(label);
                    match label {
                        CellLabel::Hole(hole) => candidate.waste += sheet.holes.list[hole].area,
                        _ => candidate.is_external = number + 1 == count,
                    }
                }
                candidates.push(candidate);
                self.worker.spend(CANDIDATE_EFFORT).await;
            }
        }
        candidates
    }
}
