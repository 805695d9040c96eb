//! A model's linear programme, solved, and solved again from the same basis after each change.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOutcome};

use super::{LinearModel, Row, Sense, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LpFailure {
    Infeasible,
    /// The simplex gave no answer that it could vouch for. This proves nothing.
    Unsolved,
}

#[derive(Clone)]
pub struct LpRelaxation {
    solution: Solution,
    /// Rows and columns together, which is what a pivot costs.
    size: u64,
}

fn operator(row: &Row) -> ComparisonOp {
    if row.sense == Sense::Equal { ComparisonOp::Eq } else { ComparisonOp::Le }
}

fn terms(row: &Row, variables: &[microlp::Variable]) -> Vec<(microlp::Variable, f64)> {
    row.terms.iter().map(|&(variable, factor)| (variables[variable.index()], factor)).collect()
}

impl LpRelaxation {
    /// Leaves out the lazy rows. Here and below, `work` grows by what the simplex did.
    pub fn new(model: &LinearModel, work: &mut u64) -> Result<Self, LpFailure> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables: Vec<_> = model.columns.iter().map(|column| problem.add_var(column.cost, column.range)).collect();
        model.rows.iter().for_each(|row| problem.add_constraint(terms(row, &variables), operator(row), row.limit));
        Self::from_outcome(problem.solve(), (variables.len() + model.rows.len()) as u64, 0, work)
    }

    pub fn with_row(self, row: &Row, work: &mut u64) -> Result<Self, LpFailure> {
        let (terms, pivots) = (terms(row, &self.variables()), self.solution.stats().lp_iterations);
        Self::from_outcome(self.solution.add_constraint(terms, operator(row), row.limit), self.size + 1, pivots, work)
    }

    pub fn with_fixed(self, variable: Variable, value: f64, work: &mut u64) -> Result<Self, LpFailure> {
        let (variable, pivots) = (self.variables()[variable.index()], self.solution.stats().lp_iterations);
        Self::from_outcome(self.solution.fix_var(variable, value), self.size, pivots, work)
    }

    fn variables(&self) -> Vec<microlp::Variable> {
        self.solution.iter().map(|(variable, _)| variable).collect()
    }

    fn from_outcome(
        outcome: Result<SolveOutcome, microlp::Error>,
        size: u64,
        pivots_before: u64,
        work: &mut u64,
    ) -> Result<Self, LpFailure> {
        /// A solve costs about as much as this many pivots before it makes any.
        const OVERHEAD: u64 = 12;
        /// A pivot takes one unit of work for each this many rows and columns.
        const SIZE_PER_WORK: u64 = 60;
        let pivots = outcome.as_ref().map_or(0, |outcome| outcome.stats().lp_iterations.saturating_sub(pivots_before));
        *work += ((OVERHEAD + pivots) * size).div_ceil(SIZE_PER_WORK);
        match outcome.map(SolveOutcome::into_solution) {
            Ok(Ok(solution)) => Ok(Self { solution, size }),
            Err(microlp::Error::Infeasible) => Err(LpFailure::Infeasible),
            _ => Err(LpFailure::Unsolved),
        }
    }

    pub fn objective(&self) -> f64 {
        self.solution.objective()
    }

    /// By [`Variable::index`].
    pub fn values(&self) -> Vec<f64> {
        self.solution.iter().map(|(_, value)| value).collect()
    }
}
