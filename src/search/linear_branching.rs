//! Branch and bound on a linear model: each node is solved from its parent's basis, with one more binary fixed.

use std::sync::Arc;

use super::Step;
use super::branch_and_bound::{Problem, Visit};
use crate::mip::{Failure, Model, Relaxation, Row, Variable};

/// A binary this near to 0 or 1 is whole. Coefficients reach a few widths of the roll, and the contract allows 1e-6.
const WHOLE: f64 = 1e-8;
/// Twice the simplex's own tolerance, so that no row is taken in twice.
const BROKEN: f64 = 2e-7;
/// After this much work a node queues up again, so that the search can pause.
const WORK_PER_VISIT: u64 = 3000;

/// Describes the values of a relaxation for a lesson.
pub type Picture<'a> = &'a (dyn Fn(&[f64]) -> Step + Sync);

pub struct Linear<'a> {
    pub model: &'a Model,
    pub cutoff: &'a (dyn Fn(f64) -> f64 + Sync),
    /// Without priorities, the binary nearest to a half is branched on.
    pub follows_priorities: bool,
    pub picture: Option<Picture<'a>>,
}

#[derive(Default)]
pub struct Node {
    parent: Option<Arc<Relaxation>>,
    fixed: Option<(Variable, f64)>,
    /// Fixed on the way here. The simplex may leave one a hair off its value, which must not be branched on again.
    settled: Vec<Variable>,
}

impl Linear<'_> {
    /// The node's relaxation, and whether it keeps every lazy row.
    fn relax(&self, node: Node, visit: &mut Visit<Self>) -> Result<(Relaxation, bool), Failure> {
        let mut relaxation = match node.parent {
            None => Relaxation::new(self.model, &mut visit.work)?,
            Some(parent) => Arc::unwrap_or_clone(parent),
        };
        if let Some((variable, value)) = node.fixed {
            relaxation = relaxation.with_fixed(variable, value, &mut visit.work)?;
        }
        while relaxation.objective() < visit.cutoff {
            let mut values = relaxation.values();
            let excesses = self.model.lazy_rows.iter().map(|row| (row.excess(&values), row));
            let mut broken: Vec<(f64, &Row)> = excesses.filter(|(excess, _)| *excess > BROKEN).collect();
            visit.work += self.model.lazy_rows.len() as u64 / 100;
            if broken.is_empty() {
                break;
            }
            broken.sort_by(|first, second| second.0.total_cmp(&first.0));
            for (_, row) in broken {
                if row.excess(&values) > BROKEN {
                    relaxation = relaxation.with_row(row, &mut visit.work)?;
                    values = relaxation.values();
                    if visit.work > WORK_PER_VISIT {
                        return Ok((relaxation, false));
                    }
                }
            }
        }
        Ok((relaxation, true))
    }

    fn branching_variable(&self, values: &[f64], settled: &[Variable]) -> Option<Variable> {
        let fraction = |variable: Variable| values[variable.index()].min(1.0 - values[variable.index()]);
        let open =
            self.model.binaries().filter(|(variable, _)| fraction(*variable) > WHOLE && !settled.contains(variable));
        let rank = |(variable, priority)| match self.follows_priorities {
            true => (variable, priority, values[Variable::index(variable)]),
            false => (variable, 0, fraction(variable)),
        };
        let first = open.map(rank).max_by(|first, second| first.1.cmp(&second.1).then(first.2.total_cmp(&second.2)));
        first.map(|(variable, ..)| variable)
    }
}

impl Problem for Linear<'_> {
    type Node = Node;
    /// The value of each variable.
    type Leaf = Vec<f64>;

    /// Each holds a factorised basis, which can take a megabyte.
    const MOST_OPEN: usize = 100;

    fn cutoff(&self, best: f64) -> f64 {
        (self.cutoff)(best)
    }

    fn expand(&self, mut node: Node, visit: &mut Visit<Self>) {
        let mut settled = std::mem::take(&mut node.settled);
        settled.extend(node.fixed.map(|(variable, _)| variable));
        let (relaxation, is_complete) = match self.relax(node, visit) {
            Ok(solved) => solved,
            Err(failure) => {
                visit.is_abandoned = failure == Failure::Unsettled;
                visit.value = if visit.is_abandoned { visit.value } else { f64::INFINITY };
                let text = "With the binaries fixed so far, the linear programme has no answer.".to_owned();
                visit.step = self.picture.filter(|_| visit.wants_step).map(|_| Step {
                    action: "prune",
                    text,
                    ..Step::default()
                });
                return;
            }
        };
        let (objective, values) = (relaxation.objective(), relaxation.values());
        visit.value = visit.value.max(objective);
        let parent = Arc::new(relaxation);
        let child = |fixed| (objective, Node { parent: Some(parent.clone()), fixed, settled: settled.clone() });
        let picture = self.picture.filter(|_| visit.wants_step).map(|picture| picture(&values));
        let (action, text) = if objective >= visit.cutoff {
            ("prune", "Even with fractions allowed, nothing here beats the best layout.".to_owned())
        } else if !is_complete {
            visit.children.push(child(None));
            ("branch", "Rows that the answer broke are taken into the linear programme.".to_owned())
        } else if let Some(variable) = self.branching_variable(&values, &settled) {
            visit.children.extend([1.0, 0.0].map(|value| child(Some((variable, value)))));
            let (name, value) = (self.model.name(variable), values[variable.index()]);
            ("branch", picture.as_ref().map_or_else(String::new, |_| format!("{name} is {value:.2}: try 1, then 0.")))
        } else {
            visit.found = Some((objective, values));
            ("layout", "Every binary is 0 or 1, so this is a layout.".to_owned())
        };
        visit.step = picture.map(|picture| Step { action, text, ..picture });
    }
}
