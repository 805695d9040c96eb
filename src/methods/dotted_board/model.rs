//! The paper's model, (3) to (10), and its clique form.

use super::board::{Board, Spot, rows_of};
use super::conflicts::{Conflicts, FreeDots};
use super::objective::Objective;
use crate::mip::{Model, Row, Variable};
use crate::search::Run;

/// How overlap is ruled out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    /// A row for each set of spots that all overlap each other.
    Cliques,
    /// The paper's (6).
    Pairs,
}

pub struct DotModel {
    pub model: Model,
    spots: Vec<(Spot, Variable)>,
}

/// A set of spots, by their numbers.
#[derive(Clone)]
struct Set(Vec<u64>);

impl Set {
    fn members(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(word, &bits)| rows_of(bits.into()).map(move |bit| word * 64 + bit))
    }

    fn first_shared(&self, other: &Self) -> Option<usize> {
        let shared =
            self.0.iter().zip(&other.0).map(|(one, other)| one & other).enumerate().find(|(_, bits)| *bits != 0);
        shared.map(|(word, bits)| word * 64 + bits.trailing_zeros() as usize)
    }

    fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }
}

impl DotModel {
    /// `free` holds the binaries, and `unit` is what a step counts in the model. Absent if the run is over first.
    pub fn new(
        run: &mut Run,
        (board, conflicts, free): (&Board, &Conflicts, &FreeDots),
        (objective, rows): (Objective, Rows),
        least_length: f64,
        unit: f64,
    ) -> Option<Self> {
        let mut model = Model::default();
        let mut extents = vec![model.real("length", 1.0, (least_length * unit, f64::INFINITY))];
        if objective == Objective::LengthAndWidth {
            extents.push(model.real("width", 1.0, (0.0, f64::INFINITY)));
        }
        let mut spots = Vec::new();
        for (number, shape) in board.shapes.iter().enumerate() {
            let (orientation, id) = (
                &board.instance.orientations[shape.orientation as usize],
                &board.instance.job.parts[shape.part_type].id,
            );
            let mirrored = if orientation.transform.mirrored { ", mirrored" } else { "" };
            model
                .remarks
                .push(format!("d_{number}_COLUMN_ROW: {} degrees{mirrored}, part {id:?}", orientation.degrees));
            let priority = -(board.shapes.iter().take_while(|other| other.part_type != shape.part_type).count() as i64);
            let binary =
                |spot: Spot| (spot, model.binary(format!("d_{number}_{}_{}", spot.column, spot.row), 0.0, priority));
            spots.extend(free.spots(number).map(binary));
        }
        let mut this = Self { model, spots };
        this.add_demands(board, &extents, rows, unit);
        this.add_overlaps(run, board, conflicts, rows)?;
        Some(this)
    }

    /// Rows (4), (5), (9) and (10).
    fn add_demands(&mut self, board: &Board, extents: &[Variable], rows: Rows, unit: f64) {
        for (part_type, demand) in board.demands().into_iter().enumerate().filter(|(_, demand)| *demand > 0) {
            let own = || self.spots.iter().filter(move |(spot, _)| board.shapes[spot.shape].part_type == part_type);
            self.model.rows.push(Row::equal(own().map(|&(_, binary)| (binary, 1.0)), demand.into()));
            for (axis, &extent) in extents.iter().enumerate() {
                let term = |&(spot, binary): &(Spot, Variable)| {
                    (binary, [board.extent(spot).x, board.extent(spot).y][axis] * unit)
                };
                if rows == Rows::Cliques {
                    // No copy ends beyond the board, so their mean does not.
                    self.model.rows.push(Row::at_most(own().map(term).chain([(extent, -f64::from(demand))]), 0.0));
                }
                if rows == Rows::Pairs || demand > 1 {
                    self.model.lazy_rows.extend(own().map(|spot| Row::at_most([term(spot), (extent, -1.0)], 0.0)));
                }
            }
        }
    }

    fn add_overlaps(&mut self, run: &mut Run, board: &Board, conflicts: &Conflicts, rows: Rows) -> Option<()> {
        let empty = Set(vec![0; self.spots.len().div_ceil(64)]);
        let key = |spot: Spot| (spot.shape, spot.column, spot.row);
        let mut rivals = Vec::new();
        for (number, &(spot, _)) in self.spots.iter().enumerate() {
            let mut set = empty.clone();
            for shape in 0..board.shapes.len() {
                let dots = conflicts
                    .blocked(spot, shape)
                    .flat_map(|(column, dots)| rows_of(dots).map(move |row| (shape, column, row)));
                let others = dots.filter_map(|dot| self.spots.binary_search_by_key(&dot, |&(spot, _)| key(spot)).ok());
                others.filter(|other| *other != number).for_each(|other| set.insert(other));
            }
            rivals.push(set);
            go_on(run)?;
        }
        let mut uncovered = rivals.clone();
        for first in 0..rivals.len() {
            while let Some(second) = uncovered[first].first_shared(&rivals[first]) {
                let mut clique = empty.clone();
                let (mut open, mut next) = (rivals[first].clone(), Some(second));
                clique.insert(first);
                while let Some(member) = next {
                    clique.insert(member);
                    open.0.iter_mut().zip(&rivals[member].0).for_each(|(open, rivals)| *open &= rivals);
                    let grown = open.first_shared(&uncovered[first]).or_else(|| open.members().next());
                    next = grown.filter(|_| rows == Rows::Cliques);
                }
                for member in clique.members() {
                    uncovered[member].0.iter_mut().zip(&clique.0).for_each(|(uncovered, clique)| *uncovered &= !clique);
                }
                self.model
                    .lazy_rows
                    .push(Row::at_most(clique.members().map(|member| (self.spots[member].1, 1.0)), 1.0));
            }
            go_on(run)?;
        }
        Some(())
    }

    /// The spots whose binaries are nearer to 1 than to 0.
    pub fn chosen(&self, values: &[f64]) -> Vec<Spot> {
        self.spots.iter().filter(|(_, binary)| values[binary.index()] > 0.5).map(|(spot, _)| *spot).collect()
    }
}

fn go_on(run: &mut Run) -> Option<()> {
    run.poll();
    (!run.is_past(1.0)).then_some(())
}
