//! Branch and bound on a linear model: each node is solved from its parent's basis, with one more binary fixed.

use std::sync::Arc;

use super::Step;
use super::branch_and_bound::{Expansion, Problem};
use crate::mip::{LinearModel, LpFailure, LpRelaxation, Row, Variable};

/// A binary this near to 0 or 1 is whole. Coefficients reach a few widths of the roll, and the contract allows 1e-6.
const INTEGRALITY_TOLERANCE: f64 = 1e-8;
/// Twice the simplex's own tolerance, so that no row is added twice.
const VIOLATION_TOLERANCE: f64 = 2e-7;
/// After this much work a node queues up again, so that the search can pause.
const WORK_PER_EXPANSION: u64 = 3000;

/// Describes the values of a relaxation for a lesson.
pub type DescribeValues<'a> = &'a (dyn Fn(&[f64]) -> Step + Sync);

pub struct MipProblem<'a> {
    pub model: &'a LinearModel,
    pub cutoff: &'a (dyn Fn(f64) -> f64 + Sync),
    /// Without priorities, the binary nearest to a half is branched on.
    pub follows_priorities: bool,
    pub describe: Option<DescribeValues<'a>>,
}

#[derive(Default)]
pub struct MipNode {
    parent: Option<Arc<LpRelaxation>>,
    fixed: Option<(Variable, f64)>,
    /// Fixed on the way here. The simplex may leave one slightly off its value, which must not be branched on again.
    fixed_before: Vec<Variable>,
}

impl MipProblem<'_> {
    /// The node's relaxation, and whether it satisfies every lazy row.
    fn relax(&self, node: MipNode, expansion: &mut Expansion<Self>) -> Result<(LpRelaxation, bool), LpFailure> {
        let mut relaxation = match node.parent {
            None => LpRelaxation::new(self.model, &mut expansion.work)?,
            Some(parent) => Arc::unwrap_or_clone(parent),
        };
        if let Some((variable, value)) = node.fixed {
            relaxation = relaxation.with_fixed(variable, value, &mut expansion.work)?;
        }
        while relaxation.objective() < expansion.cutoff {
            let mut values = relaxation.values();
            let excesses = self.model.lazy_rows.iter().map(|row| (row.excess(&values), row));
            let mut violated: Vec<(f64, &Row)> = excesses.filter(|(excess, _)| *excess > VIOLATION_TOLERANCE).collect();
            expansion.work += self.model.lazy_rows.len() as u64 / 100;
            if violated.is_empty() {
                break;
            }
            violated.sort_by(|first, second| second.0.total_cmp(&first.0));
            for (_, row) in violated {
                if row.excess(&values) > VIOLATION_TOLERANCE {
                    relaxation = relaxation.with_row(row, &mut expansion.work)?;
                    values = relaxation.values();
                    if expansion.work > WORK_PER_EXPANSION {
                        return Ok((relaxation, false));
                    }
                }
            }
        }
        Ok((relaxation, true))
    }

    fn branching_variable(&self, values: &[f64], fixed_before: &[Variable]) -> Option<Variable> {
        let fraction = |variable: Variable| values[variable.index()].min(1.0 - values[variable.index()]);
        let open = self
            .model
            .binaries()
            .filter(|(variable, _)| fraction(*variable) > INTEGRALITY_TOLERANCE && !fixed_before.contains(variable));
        let rank = |(variable, priority)| match self.follows_priorities {
            true => (variable, priority, values[Variable::index(variable)]),
            false => (variable, 0, fraction(variable)),
        };
        let first = open.map(rank).max_by(|first, second| first.1.cmp(&second.1).then(first.2.total_cmp(&second.2)));
        first.map(|(variable, ..)| variable)
    }
}

impl Problem for MipProblem<'_> {
    type Node = MipNode;
    /// The value of each variable.
    type Leaf = Vec<f64>;

    /// Each holds a factorised basis, which can take a megabyte.
    const MOST_OPEN: usize = 100;

    fn cutoff(&self, best: f64) -> f64 {
        (self.cutoff)(best)
    }

    fn expand(&self, mut node: MipNode, expansion: &mut Expansion<Self>) {
        let mut fixed_before = std::mem::take(&mut node.fixed_before);
        fixed_before.extend(node.fixed.map(|(variable, _)| variable));
        let (relaxation, is_complete) = match self.relax(node, expansion) {
            Ok(solved) => solved,
            Err(failure) => {
                expansion.is_abandoned = failure == LpFailure::Unsolved;
                expansion.value = if expansion.is_abandoned { expansion.value } else { f64::INFINITY };
                let text = "With the binaries fixed so far, the linear programme has no answer.".to_owned();
                expansion.step = self.describe.filter(|_| expansion.wants_step).map(|_| Step {
                    action: "prune",
                    text,
                    ..Step::default()
                });
                return;
            }
        };
        let (objective, values) = (relaxation.objective(), relaxation.values());
        expansion.value = expansion.value.max(objective);
        let parent = Arc::new(relaxation);
        let child =
            |fixed| (objective, MipNode { parent: Some(parent.clone()), fixed, fixed_before: fixed_before.clone() });
        let step = self.describe.filter(|_| expansion.wants_step).map(|describe| describe(&values));
        let (action, text) = if objective >= expansion.cutoff {
            ("prune", "Even with fractions allowed, nothing here beats the best layout.".to_owned())
        } else if !is_complete {
            expansion.children.push(child(None));
            ("branch", "Rows that the answer broke are taken into the linear programme.".to_owned())
        } else if let Some(variable) = self.branching_variable(&values, &fixed_before) {
            expansion.children.extend([1.0, 0.0].map(|value| child(Some((variable, value)))));
            let (name, value) = (self.model.name(variable), values[variable.index()]);
            ("branch", step.as_ref().map_or_else(String::new, |_| format!("{name} is {value:.2}: try 1, then 0.")))
        } else {
            expansion.found = Some((objective, values));
            ("layout", "Every binary is 0 or 1, so this is a layout.".to_owned())
        };
        expansion.step = step.map(|step| Step { action, text, ..step });
    }
}
