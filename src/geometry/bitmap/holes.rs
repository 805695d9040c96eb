//! The holes among the shapes on a bitmap, found and measured by flood fill from a seed point.

use std::ops::Range;

use super::matrix::{Bitmap, Cell, WORD, low_bits, set_bits};
use crate::geometry::polygon::box_contour;
use crate::geometry::{Bounds, Contour, Grid, Point};

const UNFILLED: u32 = u32::MAX;
const OUTSIDE: u32 = u32::MAX - 1;

/// Which free cells belong to no hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exterior {
    /// Those that a flood from beyond the last shape reaches.
    Flooded,
    /// Those with nothing to their right.
    PastProfile,
}

/// What a cell is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellLabel {
    Hole(usize),
    Outside,
    /// A shape, or the stock's edge.
    Solid,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    /// In cells.
    pub area: u64,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

/// Free cells one above the other. The fill spreads by whole runs.
#[derive(Clone, Copy, Debug)]
struct FreeRun {
    start: u32,
    end: u32,
    label: u32,
}

#[derive(Clone, Debug, Default)]
pub struct HoleMap {
    pub list: Vec<Hole>,
    /// No cell left of this column is outside.
    pub outside_start: usize,
    size: Cell,
    runs: Vec<FreeRun>,
    /// The runs of each column.
    columns: Vec<Range<u32>>,
}

impl HoleMap {
    /// Labels the free cells of a stock of `size` whole cells, on which nothing lies from the column `end` on.
    pub fn label_components(&mut self, occupied: &Bitmap, size: Cell, end: usize, exterior: Exterior) {
        self.size = size;
        self.list.clear();
        self.find_runs(occupied, size.x.min(end + 1), exterior);
        let mut stack = Vec::new();
        if exterior == Exterior::Flooded && end < size.x && size.y > 0 {
            self.outside_start = self.flood((end, self.columns[end].start), OUTSIDE, &mut stack).columns.start;
        }
        for x in 0..self.columns.len() {
            for seed in self.columns[x].clone() {
                if self.runs[seed as usize].label == UNFILLED {
                    let hole = self.flood((x, seed), self.list.len() as u32, &mut stack);
                    self.list.push(hole);
                }
            }
        }
    }

    /// What the latest labelling cost, in the units of a scanner's effort.
    pub fn effort(&self) -> u64 {
        25 * self.runs.len() as u64 + 4 * self.columns.len() as u64 * self.size.y.div_ceil(WORD) as u64
    }

    fn find_runs(&mut self, occupied: &Bitmap, columns: usize, exterior: Exterior) {
        let rows = self.size.y;
        self.runs.clear();
        self.columns.resize(columns, 0..0);
        self.outside_start = columns;
        // The rows in which a run counts; one band more than they need ends the last run.
        let stock: Vec<u64> = (0..=rows / WORD).map(|band| low_bits(rows - band * WORD)).collect();
        let mut enclosed = if exterior == Exterior::Flooded { stock.clone() } else { vec![0; stock.len()] };
        for x in (0..columns).rev() {
            let (first, mut start, mut carry) = (self.runs.len() as u32, 0, 0);
            for (band, (enclosed, stock)) in enclosed.iter_mut().zip(&stock).enumerate() {
                let taken = occupied.words[band * occupied.columns + x];
                *enclosed |= taken & stock;
                if enclosed != stock {
                    self.outside_start = x;
                }
                let free = *enclosed & !taken;
                for bit in set_bits(free ^ (free << 1 | carry)) {
                    let row = (band * WORD + bit) as u32;
                    if free >> bit & 1 == 1 {
                        start = row;
                    } else {
                        self.runs.push(FreeRun { start, end: row, label: UNFILLED });
                    }
                }
                carry = free >> (WORD - 1);
            }
            self.columns[x] = first..self.runs.len() as u32;
        }
    }

    /// Labels every run that can be reached from a seed, given as its column and its number.
    fn flood(&mut self, seed: (usize, u32), label: u32, stack: &mut Vec<(usize, u32)>) -> Hole {
        let row = self.runs[seed.1 as usize].start as usize;
        let mut hole = Hole { area: 0, columns: seed.0..seed.0, rows: row..row };
        self.runs[seed.1 as usize].label = label;
        stack.push(seed);
        while let Some((x, number)) = stack.pop() {
            let run = self.runs[number as usize];
            hole.area += u64::from(run.end - run.start);
            hole.columns = hole.columns.start.min(x)..hole.columns.end.max(x + 1);
            hole.rows = hole.rows.start.min(run.start as usize)..hole.rows.end.max(run.end as usize);
            for beside in [x.wrapping_sub(1), x + 1] {
                for number in self.columns.get(beside).cloned().unwrap_or(0..0) {
                    let other = &mut self.runs[number as usize];
                    if other.start >= run.end {
                        break;
                    }
                    if other.end > run.start && other.label == UNFILLED {
                        other.label = label;
                        stack.push((beside, number));
                    }
                }
            }
        }
        hole
    }

    fn runs_of(&self, x: usize) -> &[FreeRun] {
        self.columns.get(x).map_or(&[], |runs| &self.runs[runs.start as usize..runs.end as usize])
    }

    /// What a cell of the labelled bitmap is part of. A cell that the stock's edge cuts counts as its neighbour.
    pub fn label_at(&self, occupied: &Bitmap, cell: Cell) -> CellLabel {
        let (x, y) = (cell.x.min(self.size.x.saturating_sub(1)), cell.y.min(self.size.y.saturating_sub(1)));
        match self.runs_of(x).iter().find(|run| run.end as usize > y).filter(|run| run.start as usize <= y) {
            Some(run) if run.label != OUTSIDE => CellLabel::Hole(run.label as usize),
            _ if occupied.get(x, y) => CellLabel::Solid,
            _ => CellLabel::Outside,
        }
    }

    /// The outline of a hole and of any islands in it, measured in cells.
    pub fn contours(&self, hole: usize) -> Vec<Contour> {
        let boxes = self.list[hole].columns.clone().flat_map(|x| {
            self.runs_of(x).iter().filter(|run| run.label as usize == hole).map(move |run| {
                let (min, max) = (Point::new(x as f64, run.start.into()), Point::new(x as f64 + 1.0, run.end.into()));
                box_contour(Bounds { min, max })
            })
        });
        let grid = Grid::reaching(self.columns.len().max(self.size.y) as f64);
        grid.union(&boxes.collect::<Vec<_>>()).iter().flat_map(|polygon| polygon.contours().cloned()).collect()
    }
}
