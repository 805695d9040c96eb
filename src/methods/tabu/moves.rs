//! The moves of the search and its tabu list (figure 3.7), and diversification (section 3.7).

use std::cmp::Reverse;

use rand::RngExt;

use super::Search;
use super::placement::{Side, Spot};
use crate::geometry::bitmap::CellLabel;
use crate::methods::raster::{Laid, Nest, Room};
use crate::search::Step;

/// What asking after one piece's neighbours costs.
const STANDING_EFFORT: u64 = 800;

/// A placed piece, and what lies around it.
#[derive(Clone, Copy)]
struct Standing {
    board: usize,
    laid: Laid,
    /// Whether it adjoins the external hole.
    is_external: bool,
    /// The cells of the internal holes that it adjoins.
    waste: u64,
}

impl Search<'_> {
    fn is_tabu(&self, moved: Option<u64>) -> bool {
        moved.is_some_and(|moved| self.iteration - moved <= self.settings.tenure)
    }

    /// One iteration: an external piece into an internal hole, or failing that the most wasteful internal piece
    /// into the external hole.
    pub(super) async fn make_move(&mut self, nest: &mut Nest) {
        self.worker.spend(STANDING_EFFORT).await;
        if self.admit(nest).await {
            return;
        }
        let standings = self.standings(nest).await;
        if !self.fill(nest, &standings).await {
            self.eject(nest, &standings).await;
        }
        nest.close_empty();
    }

    /// Places a part for which the stock had no room. Those are the most external of all.
    async fn admit(&mut self, nest: &mut Nest) -> bool {
        let (raster, oldest) = (self.worker.raster, self.iteration.saturating_sub(self.settings.tenure));
        self.set_aside.retain(|&(_, moved)| moved >= oldest);
        for &part_type in &raster.order {
            let tabu_copies = self.set_aside.iter().filter(|(other, _)| *other == part_type).count();
            if nest.left.copies[part_type] as usize > tabu_copies
                && let Some(spot) = self.any_hole(nest, part_type, Side::Left).await
            {
                self.carry("place", nest, None, spot);
                return true;
            }
        }
        false
    }

    async fn fill(&mut self, nest: &mut Nest, standings: &[Standing]) -> bool {
        let raster = self.worker.raster;
        let mut external: Vec<Standing> = standings.iter().copied().filter(|piece| piece.is_external).collect();
        external.sort_by_key(|piece| Reverse(raster.end(&piece.laid)));
        let mut found = None;
        for (index, piece) in external.iter().enumerate() {
            if !self.is_tabu(piece.laid.moved)
                && let Some(spot) = self.better_place(nest, piece).await
            {
                found = Some((index, spot));
                break;
            }
        }
        if self.worker.tells {
            self.tell_external(nest, &external, found.map(|(index, _)| index));
        }
        let Some((index, spot)) = found else { return false };
        self.carry("fill", nest, Some(&external[index]), spot);
        true
    }

    /// The best-fitting internal hole for an external piece, or else a bay of the profile in which it ends sooner.
    async fn better_place(&mut self, nest: &mut Nest, piece: &Standing) -> Option<Spot> {
        let (raster, laid) = (self.worker.raster, &piece.laid);
        if let Some(spot) = self.best_fit(nest, raster.part_type(laid)).await {
            return Some(spot);
        }
        let (board, cells) = (&mut nest.boards[piece.board], &raster.stamps[laid.orientation as usize].cells);
        board.ground.toggle(cells, laid.at);
        let found = self.leftmost(board, raster.part_type(laid), Room::Outside, Side::Left).await;
        board.ground.toggle(cells, laid.at);
        let laid = found.filter(|found| raster.end(found) < raster.end(laid))?;
        Some(Spot { board: piece.board, room: Room::Outside, laid })
    }

    async fn eject(&mut self, nest: &mut Nest, standings: &[Standing]) {
        // In a layout too thin to have internal pieces that may move, an external one has to do.
        let has_internal = standings.iter().any(|piece| !piece.is_external && !self.is_tabu(piece.laid.moved));
        let pieces = self.by_waste(standings.iter().filter(|piece| !(has_internal && piece.is_external)));
        let chosen = pieces.iter().position(|piece| !self.is_tabu(piece.laid.moved));
        if self.worker.tells {
            self.tell_waste("waste", nest, &pieces, chosen);
        }
        if let Some(index) = chosen {
            self.send_out(nest, &pieces[index]).await;
        }
    }

    /// Sends the most wasteful pieces to the external hole, whether they are tabu or not.
    pub(super) async fn diversify(&mut self, nest: &mut Nest) {
        let standings = self.standings(nest).await;
        let mut pieces = self.by_waste(standings.iter());
        pieces.truncate(self.settings.shake);
        if self.worker.tells {
            self.tell_waste("diversify", nest, &pieces, None);
        }
        for piece in &pieces {
            self.send_out(nest, piece).await;
        }
        nest.close_empty();
    }

    /// The most wasteful first. Pieces around one hole often tie, and chance then keeps the search from cycling.
    fn by_waste<'a>(&mut self, pieces: impl Iterator<Item = &'a Standing>) -> Vec<Standing> {
        let mut drawn: Vec<(u64, Standing)> = pieces.map(|piece| (self.random.random(), *piece)).collect();
        drawn.sort_by_key(|(lot, piece)| (Reverse(piece.waste), *lot));
        drawn.into_iter().map(|(_, piece)| piece).collect()
    }

    /// The new place is found before the piece leaves the old, so that it cannot simply stay.
    async fn send_out(&mut self, nest: &mut Nest, piece: &Standing) {
        let part_type = self.worker.raster.part_type(&piece.laid);
        match self.external_hole(nest, part_type, Side::Left).await {
            Some(spot) => self.carry("eject", nest, Some(piece), spot),
            None => {
                self.set_aside.push((part_type, self.iteration));
                self.leave(nest, piece);
            }
        }
    }

    /// Takes a piece, or else a waiting part, to a spot, where it is tabu.
    fn carry(&mut self, action: &'static str, nest: &mut Nest, piece: Option<&Standing>, spot: Spot) {
        if self.worker.tells {
            self.worker.tell(self.placing(action, nest, spot));
        }
        if let Some(piece) = piece {
            self.leave(nest, piece);
        }
        nest.lay(self.worker.raster, spot.board, Laid { moved: Some(self.iteration), ..spot.laid });
    }

    fn leave(&self, nest: &mut Nest, piece: &Standing) {
        if let Some(index) = nest.boards[piece.board].pieces.iter().position(|laid| *laid == piece.laid) {
            nest.lift(self.worker.raster, piece.board, index);
        }
    }

    async fn standings(&mut self, nest: &mut Nest) -> Vec<Standing> {
        let (mut standings, mut sites, count) = (Vec::new(), Vec::new(), nest.boards.len());
        for (number, board) in nest.boards.iter_mut().enumerate() {
            self.worker.survey(board).await;
            for &laid in &board.pieces {
                let mut standing = Standing { board: number, laid, is_external: false, waste: 0 };
                sites.clear();
                for cell in self.worker.raster.stamps[laid.orientation as usize].rim(laid.at) {
                    let site = board.site(cell);
                    if site == CellLabel::Solid || sites.contains(&site) {
                        continue;
                    }
                    sites.push(site);
                    match site {
                        CellLabel::Hole(hole) => standing.waste += board.holes.list[hole].area,
                        _ => standing.is_external = number + 1 == count,
                    }
                }
                standings.push(standing);
                self.worker.spend(STANDING_EFFORT).await;
            }
        }
        standings
    }

    /// The external pieces as they were tried, up to the one that found a hole.
    fn tell_external(&self, nest: &Nest, external: &[Standing], chosen: Option<usize>) {
        let (raster, Some(board)) = (self.worker.raster, nest.boards.last()) else { return };
        let text = match chosen {
            Some(index) => format!("The external part {} can move inwards.", raster.name(&external[index].laid)),
            None => "No external part that may move fits a hole.".to_owned(),
        };
        let candidate = |(index, piece): (usize, &Standing)| {
            let failed = chosen.is_none_or(|chosen| index < chosen).then_some("no hole");
            let refused = self.is_tabu(piece.laid.moved).then_some("tabu").or(failed);
            raster.candidate(board, &piece.laid, raster.right(board.stock_type, &piece.laid), refused)
        };
        let candidates = external.iter().enumerate().map(candidate).collect();
        self.worker.tell(Step { candidates, chosen, ..raster.step("external", text, board) });
    }

    /// The pieces with their waste, on the board of the chosen one, or else of the first.
    fn tell_waste(&self, action: &'static str, nest: &Nest, pieces: &[Standing], chosen: Option<usize>) {
        let (raster, Some(shown)) = (self.worker.raster, pieces.get(chosen.unwrap_or(0))) else { return };
        let (board, obeys_tabu) = (&nest.boards[shown.board], action == "waste");
        let text = match chosen {
            Some(_) => format!("Of the parts that may move, {} has the most waste.", raster.name(&shown.laid)),
            None if obeys_tabu => "Every part is tabu, so none moves.".to_owned(),
            None => format!("The {} parts with the most waste are sent to the external hole.", pieces.len()),
        };
        let here = pieces.iter().filter(|piece| piece.board == shown.board);
        let candidate = |piece: &Standing| {
            let refused = (obeys_tabu && self.is_tabu(piece.laid.moved)).then_some("tabu");
            raster.candidate(board, &piece.laid, raster.area(piece.waste), refused)
        };
        self.worker.tell(Step {
            chosen: chosen.and_then(|_| here.clone().position(|piece| piece.laid == shown.laid)),
            candidates: here.map(candidate).collect(),
            regions: raster.regions(board, Room::Anywhere),
            ..raster.step(action, text, board)
        });
    }
}
