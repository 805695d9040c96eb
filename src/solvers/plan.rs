//! What the search moves about: pieces on sheets.

use super::catalogue::Catalogue;
use crate::geometry::Point;

/// One copy of a part, in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub pose: u32,
    /// Which board of its arrangement it lies on.
    pub board: u32,
    /// Where the centre of its kind lies.
    pub at: Point,
}

impl Piece {
    /// The board of a piece that has yet to be given a place.
    pub const NOWHERE: u32 = u32::MAX;

    pub fn new(pose: u32, at: Point) -> Self {
        Self { pose, board: 0, at }
    }

    pub fn homeless(pose: u32) -> Self {
        Self { pose, board: Self::NOWHERE, at: Point::default() }
    }
}

/// Pieces that do not overlap, on one blank, to be cut `repeat` times. A plan is a list of these.
#[derive(Clone, Debug)]
pub struct Sheet {
    pub blank: u32,
    pub repeat: u32,
    pub pieces: Vec<Piece>,
}

impl Sheet {
    pub fn new(blank: u32, pieces: Vec<Piece>) -> Self {
        Self { blank, repeat: 1, pieces }
    }

    /// The largest x of any true outline on it, pinned ones included.
    pub fn end(&self, catalogue: &Catalogue) -> f64 {
        let ends = self.pieces.iter().map(|piece| piece.at.x + catalogue.pose(piece).body.max.x);
        ends.fold(catalogue.blanks[self.blank as usize].pinned_end, f64::max)
    }

    pub fn filled_area(&self, catalogue: &Catalogue) -> f64 {
        catalogue.area_of(&self.pieces)
    }

    /// Moves the pieces up to the left wall, unless the ground there is uneven.
    pub fn close_up(&mut self, catalogue: &Catalogue) {
        let blank = &catalogue.blanks[self.blank as usize];
        if blank.ground.is_none() {
            let starts = self.pieces.iter().map(|piece| piece.at.x + catalogue.pose(piece).body.min.x);
            let spare = starts.fold(f64::INFINITY, f64::min) - blank.walls.min.x;
            self.pieces.iter_mut().for_each(|piece| piece.at.x -= spare);
        }
    }
}

/// The plan with equal sheets listed once.
pub fn merged<'a>(plan: impl Iterator<Item = &'a Sheet>) -> Vec<Sheet> {
    let mut merged: Vec<Sheet> = Vec::new();
    for sheet in plan {
        match merged.iter_mut().find(|known| known.blank == sheet.blank && known.pieces == sheet.pieces) {
            Some(known) => known.repeat += sheet.repeat,
            None => merged.push(sheet.clone()),
        }
    }
    merged
}

/// A blank as a separator sees it: usable up to `end`.
#[derive(Clone, Copy, Debug)]
pub struct Board {
    pub blank: u32,
    pub end: f64,
}

/// Pieces on several boards; they may overlap.
#[derive(Clone, Debug, Default)]
pub struct Arrangement {
    pub boards: Vec<Board>,
    pub pieces: Vec<Piece>,
}

impl Arrangement {
    pub fn of<'a>(sheets: impl IntoIterator<Item = &'a Sheet>, catalogue: &Catalogue) -> Self {
        let mut arrangement = Self::default();
        sheets.into_iter().for_each(|sheet| arrangement.add(sheet, catalogue));
        arrangement
    }

    pub fn add(&mut self, sheet: &Sheet, catalogue: &Catalogue) {
        let board = self.boards.len() as u32;
        self.boards.push(Board { blank: sheet.blank, end: catalogue.blanks[sheet.blank as usize].walls.max.x });
        self.pieces.extend(sheet.pieces.iter().map(|&piece| Piece { board, ..piece }));
    }

    /// One sheet for each board, empty ones too.
    pub fn sheets(&self) -> Vec<Sheet> {
        let mut sheets: Vec<Sheet> = self.boards.iter().map(|board| Sheet::new(board.blank, Vec::new())).collect();
        for &piece in &self.pieces {
            sheets[piece.board as usize].pieces.push(Piece { board: 0, ..piece });
        }
        sheets
    }
}

/// The copies of each kind and the blanks that a plan has not used.
#[derive(Clone, Debug)]
pub struct Supplies {
    pub copies: Vec<u32>,
    pub blanks: Vec<u32>,
}

impl Supplies {
    pub fn after<'a>(plan: impl IntoIterator<Item = &'a Sheet>, catalogue: &Catalogue) -> Self {
        let mut supplies = Self {
            copies: catalogue.kinds.iter().map(|kind| kind.demand).collect(),
            blanks: catalogue.blanks.iter().map(|blank| blank.available).collect(),
        };
        plan.into_iter().for_each(|sheet| supplies.take(sheet, catalogue));
        supplies
    }

    pub fn take(&mut self, sheet: &Sheet, catalogue: &Catalogue) {
        let lessen = |count: &mut u32| *count = count.saturating_sub(sheet.repeat);
        lessen(&mut self.blanks[sheet.blank as usize]);
        sheet.pieces.iter().for_each(|piece| lessen(&mut self.copies[catalogue.pose(piece).kind as usize]));
    }

    /// How often a sheet can be cut from what is left.
    pub fn repeats_of(&self, sheet: &Sheet, catalogue: &Catalogue) -> u32 {
        let counts = catalogue.counts(&sheet.pieces);
        let by_kind = counts.iter().zip(&self.copies).filter_map(|(used, left)| left.checked_div(*used));
        by_kind.fold(self.blanks[sheet.blank as usize], u32::min)
    }

    pub fn has_copies(&self) -> bool {
        self.copies.iter().any(|count| *count > 0)
    }

    pub fn area_left(&self, catalogue: &Catalogue) -> f64 {
        catalogue.kinds.iter().zip(&self.copies).map(|(kind, count)| kind.area * f64::from(*count)).sum()
    }
}
