//! The restricted master problem: linear and integer programmes that choose how often to cut each pattern.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use crate::instance::{Instance, Sheet};

/// Nodes of branch and bound. A limit on nodes, unlike one on time, gives the same answer on every machine.
const MOST_NODES: u64 = 150;

/// A sheet as the programmes see it.
pub struct CuttingPattern {
    pub sheet: Sheet,
    pub counts: Vec<u32>,
}

/// Cover every part type's demand at the least cost, with the stock in hand. Costs are in units of the dearest sheet.
pub struct MasterProblem<'a> {
    instance: &'a Instance<'a>,
    cost_unit: f64,
}

/// What one more copy of a part type would cost, and what one more of a stock type would, its scarcity included.
pub struct DualPrices {
    pub part_types: Vec<f64>,
    pub stock_types: Vec<f64>,
    /// The cost of the best fractional plan.
    pub total: f64,
}

impl DualPrices {
    /// A pattern's profit over the cost of its stock type: above 1 it would improve the plan.
    pub fn yield_of(&self, pattern: &CuttingPattern) -> f64 {
        let profit: f64 =
            pattern.counts.iter().zip(&self.part_types).map(|(count, price)| f64::from(*count) * price).sum();
        profit / self.stock_types[pattern.sheet.stock_type as usize]
    }
}

fn nonzero_terms(variables: &[Variable], coefficients: impl Iterator<Item = u32>) -> Vec<(Variable, f64)> {
    variables.iter().copied().zip(coefficients.map(f64::from)).filter(|term| term.1 > 0.0).collect()
}

impl<'a> MasterProblem<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let cost_unit = instance.stock_types.iter().map(|stock_type| stock_type.cost).fold(f64::MIN_POSITIVE, f64::max);
        Self { instance, cost_unit }
    }

    /// A pinned stock type is paid for in any case. Nothing is quite free, which keeps the prices bounded.
    fn cost(&self, number: u32) -> f64 {
        let stock_type = self.instance.stock_type(number);
        (if stock_type.is_pinned() { 0.0 } else { stock_type.cost / self.cost_unit }).max(1e-4)
    }

    fn stock_limit(&self, number: usize) -> Option<f64> {
        Some(self.instance.stock_types[number].available).filter(|count| *count < u32::MAX).map(f64::from)
    }

    /// microlp gives no dual values, so this solves the dual programme itself.
    pub fn prices(&self, patterns: &[CuttingPattern]) -> Option<DualPrices> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let range = |is_used: bool| (0.0, if is_used { f64::INFINITY } else { 0.0 });
        let demands = self.instance.part_types.iter().map(|part_type| part_type.demand);
        let prices: Vec<_> = demands.map(|demand| problem.add_var(demand.into(), range(demand > 0))).collect();
        let limits = (0..self.instance.stock_types.len()).map(|number| self.stock_limit(number));
        let premiums: Vec<_> =
            limits.map(|limit| problem.add_var(-limit.unwrap_or(0.0), range(limit.is_some()))).collect();
        for CuttingPattern { sheet, counts } in patterns {
            let mut terms = nonzero_terms(&prices, counts.iter().copied());
            terms.push((premiums[sheet.stock_type as usize], -1.0));
            problem.add_constraint(terms, ComparisonOp::Le, self.cost(sheet.stock_type));
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        let value = |variable: &Variable| solution.var_value(*variable).max(0.0);
        Some(DualPrices {
            part_types: prices.iter().map(value).collect(),
            stock_types: (0..).zip(&premiums).map(|(number, premium)| self.cost(number) + value(premium)).collect(),
            total: solution.objective() * self.cost_unit,
        })
    }

    /// How often to cut each pattern, in fractions.
    pub fn fractional(&self, patterns: &[CuttingPattern]) -> Option<Vec<f64>> {
        self.solve(patterns, None, |problem, _, cost| problem.add_var(cost, (0.0, f64::INFINITY)))
    }

    /// How often to cut each pattern, in whole numbers near the fractional answer. Some copies may be left over.
    pub fn whole(&self, patterns: &[CuttingPattern], fractional: &[f64], seconds: Option<f64>) -> Option<Vec<f64>> {
        self.solve(patterns, seconds, |problem, index, cost| {
            let near = fractional[index] as i32;
            problem.add_integer_var(cost, ((near - 1).max(0), near + 2))
        })
    }

    fn solve(
        &self,
        patterns: &[CuttingPattern],
        seconds: Option<f64>,
        variable: impl Fn(&mut Problem, usize, f64) -> Variable,
    ) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let costs = patterns.iter().map(|pattern| self.cost(pattern.sheet.stock_type));
        let repeats: Vec<_> = costs.enumerate().map(|(index, cost)| variable(&mut problem, index, cost)).collect();
        for (number, part_type) in self.instance.part_types.iter().enumerate().filter(|(_, part)| part.demand > 0) {
            let counts = patterns.iter().map(|pattern| pattern.counts[number]);
            problem.add_constraint(nonzero_terms(&repeats, counts), ComparisonOp::Ge, part_type.demand.into());
        }
        for number in 0..self.instance.stock_types.len() {
            if let Some(limit) = self.stock_limit(number) {
                let uses = patterns.iter().map(|pattern| u32::from(pattern.sheet.stock_type as usize == number));
                problem.add_constraint(nonzero_terms(&repeats, uses), ComparisonOp::Le, limit);
            }
        }
        let mut options = SolveOptions::default();
        options.time_limit = seconds.map(std::time::Duration::from_secs_f64);
        options.node_limit = Some(MOST_NODES);
        let solution = problem.solve_with(options).ok()?.into_solution().ok()?;
        Some(repeats.iter().map(|repeat| solution.var_value(*repeat)).collect())
    }
}
