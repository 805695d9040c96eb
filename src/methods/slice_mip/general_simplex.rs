//! The programme of the projected form in microlp. It is the yardstick of the dense simplex, and the classroom shows its
//! tree: stored links name the nodes of that tree by their numbers.

use std::sync::Arc;

use super::formulation::{Formulation, PositionVariables};
use super::programme::Programme;
use crate::geometry::Bounds;
use crate::mip::{LinearModel, LpFailure, LpRelaxation, Row};

struct GeneralModel {
    model: LinearModel,
    positions: PositionVariables,
}

/// A node's programme as it was last solved.
#[derive(Clone)]
pub struct GeneralSimplex {
    general: Arc<GeneralModel>,
    relaxation: Option<Arc<LpRelaxation>>,
    pub values: Vec<f64>,
}

impl GeneralSimplex {
    pub fn new(formulation: &Formulation, ranges: &[(f64, f64)]) -> Self {
        let mut model = LinearModel::default();
        let positions = formulation.positions(&mut model, 0.0, |item| &formulation.items[item].orientations);
        let general = Arc::new(GeneralModel { model, positions });
        Self { general, relaxation: None, values: ranges.iter().map(|range| range.0).collect() }
    }

    /// As [`Programme::solve`], without the offset bounds. `walls` has the inner-fit rectangle, on a roll of no length,
    /// of each item that had a choice of orientations.
    pub fn solve(
        &mut self,
        programme: &Programme,
        walls: &[(usize, Bounds)],
        work: &mut u64,
    ) -> Result<f64, LpFailure> {
        let mut relaxation = match self.relaxation.take() {
            Some(parent) => parent,
            None => Arc::new(LpRelaxation::new(&self.general.model, work)?),
        };
        // No row is needed twice, so more rounds than rows mean that the simplex cannot meet our tolerance.
        for _ in 0..=8 * (programme.settled.len() + walls.len()) {
            let (values, length) = (relaxation.values(), relaxation.objective());
            let Some(row) = self.violated_row(programme, walls, &values).filter(|_| length < programme.cutoff) else {
                (self.relaxation, self.values) = (Some(relaxation), values);
                return Ok(length);
            };
            relaxation = Arc::new(Arc::unwrap_or_clone(relaxation).with_row(&row, work)?);
        }
        Err(LpFailure::Unsolved)
    }

    /// The facet that `values` violate most, or else a wall.
    fn violated_row(&self, programme: &Programme, walls: &[(usize, Bounds)], values: &[f64]) -> Option<Row> {
        let (positions, mut worst) = (&self.general.positions, (programme.tolerance, None));
        for &(first, second, slice) in programme.settled {
            let offset = positions.at(second, values) - positions.at(first, values);
            for facet in &slice.facets {
                if facet.excess(offset) > worst.0 {
                    let row = Row::at_most(positions.along(facet.normal, first, second), facet.limit);
                    worst = (facet.excess(offset), Some(row));
                }
            }
        }
        let mut walls = walls.iter().flat_map(|&(item, Bounds { min, max })| {
            let [x, y] = positions.centres[item];
            [
                Row::at_most([(x, -1.0)], -min.x),
                Row::at_most([(y, -1.0)], -min.y),
                Row::at_most([(y, 1.0)], max.y),
                Row::at_most([(x, 1.0), (positions.length, -1.0)], max.x),
            ]
        });
        worst.1.or_else(|| walls.find(|row| row.excess(values) > programme.tolerance))
    }
}
