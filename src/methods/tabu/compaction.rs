//! Pushing every piece towards the origin (section 3.6).

use super::Search;
use crate::geometry::bitmap::{Bitmap, Cell};
use crate::methods::raster::{Board, Laid, Nest};
use crate::search::Step;

/// Left, the two diagonals, then down. Each lowers a position in the order of cells, so compaction ends.
const SLIDES: [(isize, isize); 4] = [(-1, 0), (-1, -1), (-1, 1), (0, -1)];

impl Search<'_> {
    pub(super) async fn compact(&mut self, nest: &mut Nest) {
        let raster = self.worker.raster;
        for board in nest.boards.iter_mut().filter(|board| !board.is_compact) {
            let text = || "Every part slides towards the origin as far as it can.".to_owned();
            let before = self.worker.tells.then(|| raster.step("compact", text(), board));
            while self.push_all(board).await {}
            board.measure(raster);
            board.is_compact = true;
            if let Some(before) = before {
                let moved = |laid| raster.candidate(board, laid, raster.right(board.stock_type, laid), None);
                self.worker.tell(Step { candidates: board.pieces.iter().map(moved).collect(), ..before });
            }
        }
    }

    /// Slides each piece until it is stuck, from left to right, and says whether any moved.
    async fn push_all(&mut self, board: &mut Board) -> bool {
        let raster = self.worker.raster;
        board.pieces.sort_by_key(|laid| laid.at);
        let mut has_moved = false;
        for laid in &mut board.pieces {
            let (cells, rows) = (
                &raster.stamps[laid.orientation as usize].cells,
                raster.window(laid.orientation, board.stock_type).1.end,
            );
            board.ground.toggle(cells, laid.at);
            while let Some(at) = SLIDES.into_iter().find_map(|way| self.slide(&board.ground, laid, way, rows)) {
                (laid.at, has_moved) = (at, true);
                self.worker.spend(0).await;
            }
            board.ground.toggle(cells, laid.at);
            self.worker.spend(100 + 2 * cells.word_count() as u64).await;
        }
        has_moved
    }

    /// Moves one cell, then twice as far each time until there is overlap, then bisects. Absent if it cannot move.
    fn slide(&mut self, ground: &Bitmap, laid: &Laid, (along, across): (isize, isize), rows: usize) -> Option<Cell> {
        let mut moved = |distance: isize| {
            let x = laid.at.x.checked_add_signed(along * distance)?;
            let y = laid.at.y.checked_add_signed(across * distance).filter(|y| *y < rows)?;
            Some(Cell { x, y }).filter(|at| self.worker.scanner.is_free(ground, laid.orientation as usize, *at))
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
