//! Pushing every piece towards the origin (section 3.6).

use super::state::TabuSearch;
use crate::geometry::bitmap::{Bitmap, Cell};
use crate::methods::raster::{RasterPiece, RasterPlan, RasterSheet};
use crate::search::Step;

/// Left, the two diagonals, then down. Each lowers a position in the order of cells, so compaction ends.
const SLIDES: [(isize, isize); 4] = [(-1, 0), (-1, -1), (-1, 1), (0, -1)];

impl TabuSearch<'_> {
    pub(super) async fn compact(&mut self, plan: &mut RasterPlan) {
        let raster = self.worker.raster;
        for sheet in plan.sheets.iter_mut().filter(|sheet| !sheet.is_compact) {
            let text = || "Every part slides towards the origin as far as it can.".to_owned();
            let before = self.worker.is_tracing.then(|| raster.step("compact", text(), sheet));
            while self.push_all(sheet).await {}
            sheet.update_end(raster);
            sheet.is_compact = true;
            if let Some(before) = before {
                let moved = |piece| raster.candidate(sheet, piece, raster.right_edge(sheet.stock_type, piece), None);
                self.worker.emit(Step { candidates: sheet.pieces.iter().map(moved).collect(), ..before });
            }
        }
    }

    /// Slides each piece until it is stuck, from left to right, and says whether any moved.
    async fn push_all(&mut self, sheet: &mut RasterSheet) -> bool {
        let raster = self.worker.raster;
        sheet.pieces.sort_by_key(|piece| piece.at);
        let mut has_moved = false;
        for piece in &mut sheet.pieces {
            let (cells, rows) =
                (raster.cells(piece.orientation), raster.window(piece.orientation, sheet.stock_type).1.end);
            sheet.occupied.toggle(cells, piece.at);
            while let Some(at) = SLIDES.into_iter().find_map(|step| self.slide(&sheet.occupied, piece, step, rows)) {
                (piece.at, has_moved) = (at, true);
                self.worker.spend(0).await;
            }
            sheet.occupied.toggle(cells, piece.at);
            self.worker.spend(100 + 2 * cells.word_count() as u64).await;
        }
        has_moved
    }

    /// Moves one cell, then twice as far each time until there is overlap, then bisects. Absent if it cannot move.
    fn slide(
        &mut self,
        occupied: &Bitmap,
        piece: &RasterPiece,
        (along, across): (isize, isize),
        rows: usize,
    ) -> Option<Cell> {
        let mut moved = |distance: isize| {
            let x = piece.at.x.checked_add_signed(along * distance)?;
            let y = piece.at.y.checked_add_signed(across * distance).filter(|y| *y < rows)?;
            Some(Cell { x, y }).filter(|at| self.worker.scanner.is_free(occupied, piece.orientation as usize, *at))
        };
        let (mut reached, mut free) = (moved(1)?, 1);
        while let Some(at) = moved(2 * free) {
            (reached, free) = (at, 2 * free);
        }
        let mut blocked = 2 * free;
        while blocked - free > 1 {
            let middle = (free + blocked) / 2;
            match moved(middle) {
                Some(at) => (reached, free) = (at, middle),
                None => blocked = middle,
            }
        }
        Some(reached)
    }
}
