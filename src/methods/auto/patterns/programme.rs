//! The linear and integer programmes that choose how often to cut each pattern.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use crate::instance::{Instance, Sheet};

/// Nodes of branch and bound. A limit on nodes, unlike one on time, gives the same answer on every machine.
const MOST_NODES: u64 = 150;

/// A sheet as the programmes see it.
pub struct Pattern {
    pub sheet: Sheet,
    pub counts: Vec<u32>,
}

/// Cover every part type's demand at the least cost, with the stock types in stock. Costs are in units of the dearest stock type.
pub struct Programme<'a> {
    instance: &'a Instance<'a>,
    cost_unit: f64,
}

/// What one more copy of a part type would cost, and what one more of a stock type would, its scarcity included.
pub struct Prices {
    pub part_types: Vec<f64>,
    pub stock_types: Vec<f64>,
    /// The cost of the best fractional plan.
    pub total: f64,
}

impl Prices {
    /// What a pattern is worth over what its stock type costs: above 1 it would improve the plan.
    pub fn yield_of(&self, pattern: &Pattern) -> f64 {
        let worth: f64 =
            pattern.counts.iter().zip(&self.part_types).map(|(count, price)| f64::from(*count) * price).sum();
        worth / self.stock_types[pattern.sheet.stock_type as usize]
    }
}

impl<'a> Programme<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self {
            instance,
            cost_unit: instance.stock_types.iter().map(|stock_type| stock_type.cost).fold(f64::MIN_POSITIVE, f64::max),
        }
    }

    /// A pinned stock type is paid for in any case. Nothing is quite free, which keeps the prices bounded.
    fn cost(&self, number: u32) -> f64 {
        let stock_type = &self.instance.stock_types[number as usize];
        (if stock_type.is_pinned() { 0.0 } else { stock_type.cost / self.cost_unit }).max(1e-4)
    }

    fn stock_limit(&self, number: usize) -> Option<f64> {
        Some(self.instance.stock_types[number].available).filter(|count| *count < u32::MAX).map(f64::from)
    }

    /// microlp gives no dual values, so this solves the dual programme itself.
    pub fn prices(&self, patterns: &[Pattern]) -> Option<Prices> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let range = |is_used: bool| (0.0, if is_used { f64::INFINITY } else { 0.0 });
        let part_types: Vec<Variable> = self
            .instance
            .part_types
            .iter()
            .map(|part_type| problem.add_var(part_type.demand.into(), range(part_type.demand > 0)))
            .collect();
        let premiums: Vec<Variable> = (0..self.instance.stock_types.len())
            .map(|number| {
                problem.add_var(-self.stock_limit(number).unwrap_or(0.0), range(self.stock_limit(number).is_some()))
            })
            .collect();
        for pattern in patterns {
            let used = part_types
                .iter()
                .zip(&pattern.counts)
                .filter(|(_, count)| **count > 0)
                .map(|(price, count)| (*price, f64::from(*count)));
            let terms: Vec<_> = used.chain([(premiums[pattern.sheet.stock_type as usize], -1.0)]).collect();
            problem.add_constraint(terms, ComparisonOp::Le, self.cost(pattern.sheet.stock_type));
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        Some(Prices {
            part_types: part_types.iter().map(|price| solution.var_value(*price).max(0.0)).collect(),
            stock_types: (0..)
                .zip(&premiums)
                .map(|(number, premium)| self.cost(number) + solution.var_value(*premium).max(0.0))
                .collect(),
            total: solution.objective() * self.cost_unit,
        })
    }

    /// How often to cut each pattern, in fractions.
    pub fn fractional(&self, patterns: &[Pattern]) -> Option<Vec<f64>> {
        self.solve(patterns, None, |problem, _, cost| problem.add_var(cost, (0.0, f64::INFINITY)))
    }

    /// How often to cut each pattern, in whole numbers near the fractional answer. Some copies may be left over.
    pub fn whole(&self, patterns: &[Pattern], fractional: &[f64], seconds: Option<f64>) -> Option<Vec<f64>> {
        self.solve(patterns, seconds, |problem, index, cost| {
            let near = fractional[index] as i32;
            problem.add_integer_var(cost, ((near - 1).max(0), near + 2))
        })
    }

    fn solve(
        &self,
        patterns: &[Pattern],
        seconds: Option<f64>,
        variable: impl Fn(&mut Problem, usize, f64) -> Variable,
    ) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let repeats: Vec<Variable> = patterns
            .iter()
            .enumerate()
            .map(|(index, pattern)| variable(&mut problem, index, self.cost(pattern.sheet.stock_type)))
            .collect();
        let terms = |weight: &dyn Fn(&Pattern) -> u32| -> Vec<(Variable, f64)> {
            repeats
                .iter()
                .zip(patterns)
                .map(|(repeat, pattern)| (*repeat, f64::from(weight(pattern))))
                .filter(|term| term.1 > 0.0)
                .collect()
        };
        for (number, part_type) in
            self.instance.part_types.iter().enumerate().filter(|(_, part_type)| part_type.demand > 0)
        {
            problem.add_constraint(terms(&|pattern| pattern.counts[number]), ComparisonOp::Ge, part_type.demand.into());
        }
        for number in 0..self.instance.stock_types.len() {
            if let Some(limit) = self.stock_limit(number) {
                problem.add_constraint(
                    terms(&|pattern| u32::from(pattern.sheet.stock_type as usize == number)),
                    ComparisonOp::Le,
                    limit,
                );
            }
        }
        let mut options = SolveOptions::default();
        options.time_limit = seconds.map(std::time::Duration::from_secs_f64);
        options.node_limit = Some(MOST_NODES);
        let solution = problem.solve_with(options).ok()?.into_solution().ok()?;
        Some(repeats.iter().map(|repeat| solution.var_value(*repeat)).collect())
    }
}
