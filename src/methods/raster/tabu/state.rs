//! What one tabu search holds, and the terms in which it moves.

use super::settings::TabuSettings;
use crate::methods::raster::{RasterPiece, RasterWorker, SearchArea};
use crate::model::Score;
use crate::search::Random;

pub struct TabuSearch<'a> {
    pub worker: RasterWorker<'a>,
    pub settings: TabuSettings,
    pub random: Random,
    pub iteration: u64,
    /// Of all that the worker has offered.
    pub best: Option<Score>,
    /// The part types that were taken off and found no place, each with the iteration; they are tabu too.
    pub set_aside: Vec<(usize, u64)>,
}

impl TabuSearch<'_> {
    pub fn is_tabu(&self, moved: Option<u64>) -> bool {
        moved.is_some_and(|moved| self.iteration - moved <= self.settings.tenure)
    }
}

/// Where a part can go.
#[derive(Clone, Copy)]
pub struct HolePlacement {
    pub sheet: usize,
    pub area: SearchArea,
    pub piece: RasterPiece,
}

/// A placed piece, and what lies around it.
#[derive(Clone, Copy)]
pub struct MoveCandidate {
    pub sheet: usize,
    pub piece: RasterPiece,
    /// Whether it adjoins the external hole.
    pub is_external: bool,
    /// The cells of the internal holes that it adjoins.
    pub waste: u64,
}
