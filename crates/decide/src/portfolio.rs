//! Runs several methods in turn under doubling work budgets, until one has the answer.
//!
//! Every method is sound, and the searches are complete. Budgets count work and not time, so the
//! same method always wins, with the same model.

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted, Var};

use crate::circuit::Circuit;
use crate::descent::Descent;
use crate::intervals::{Grid, Pruning};
use crate::linear::Relaxation;
use crate::order::Order;
use crate::prepare::Goal;
use crate::search::Search;
use crate::statistics::Statistics;
use crate::witness::Witness;

/// Most problems of a few variables are settled by the first search within this.
const FIRST_BUDGET: u64 = 2000;

/// How a run of a method ends, unless it is interrupted.
pub(crate) enum Attempt {
    Solved(Witness),
    Refuted,
    /// The method has nothing more to try.
    Exhausted,
}

/// A way to solve a goal. After an interruption it can be run again, and goes on.
pub(crate) trait Method {
    fn run(
        &mut self,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Attempt, Interrupted>;
}

#[derive(Clone, Copy, Debug)]
enum Plan {
    Search(Order),
    /// A search in a new order each round.
    Shuffle,
    Pruning,
    Relaxation,
    Descent,
    Grid,
}

/// Each plan with its share of a round.
const PLANS: [(Plan, u64); 10] = [
    (Plan::Search(Order::Triangular), 2),
    (Plan::Pruning, 1),
    (Plan::Search(Order::Degree), 2),
    (Plan::Relaxation, 2),
    (Plan::Descent, 6),
    (Plan::Grid, 1),
    (Plan::Search(Order::Given), 1),
    (Plan::Search(Order::DegreeSum), 1),
    (Plan::Search(Order::Reversed), 1),
    (Plan::Shuffle, 1),
];

/// Values for the free variables at which `formula` holds, if there are any.
pub(crate) fn solve(
    formula: &Formula,
    statistics: &mut Statistics,
    control: &Control,
) -> Result<Option<Witness>, Interrupted> {
    let (goal, fresh) = Goal::of_any(formula, control)?;
    let mut witness = solve_goal(goal, fresh, statistics, control)?;
    if let Some(witness) = &mut witness {
        witness.retain(|v| formula.has_free(v));
    }
    Ok(witness)
}

/// A solution of a goal that has no variable from `fresh` on.
pub(crate) fn solve_goal(
    mut goal: Goal,
    fresh: Var,
    statistics: &mut Statistics,
    control: &Control,
) -> Result<Option<Witness>, Interrupted> {
    let is_linear = goal.formula.is_quantifier_free()
        && goal.formula.polynomials().iter().all(|poly| poly.total_degree() == 1);
    if !is_linear {
        goal.use_equations(|_| false, control)?;
    }
    let plans: &[_] = if is_linear { &[(Plan::Relaxation, u64::MAX)] } else { &PLANS };
    let circuit = Circuit::new(&goal.formula, control)?;
    let mut race = Race { circuit: &circuit, fresh, orders: Vec::new(), control };
    let Some(mut witness) = race.run(plans, statistics)? else { return Ok(None) };
    for (v, equation) in goal.solved.iter().rev() {
        witness.solve_for(*v, equation, control)?;
    }
    Ok(Some(witness))
}

struct Race<'a> {
    circuit: &'a Circuit,
    fresh: Var,
    /// Those of the searches that go on from round to round.
    orders: Vec<Vec<Var>>,
    control: &'a Control,
}

impl<'a> Race<'a> {
    fn run(
        &mut self,
        plans: &[(Plan, u64)],
        statistics: &mut Statistics,
    ) -> Result<Option<Witness>, Interrupted> {
        let mut methods: Vec<Option<Box<dyn Method>>> = plans.iter().map(|_| None).collect();
        for round in 0.. {
            for (slot, &(plan, share)) in methods.iter_mut().zip(plans) {
                if round == 0 || matches!(plan, Plan::Shuffle) {
                    *slot = self.start(plan, round)?;
                }
                let Some(method) = slot else { continue };
                statistics.attempts += 1;
                let budget = share.saturating_mul(FIRST_BUDGET << round.min(40));
                let allowed = self.control.with_work_limit(budget);
                let attempt = method.run(statistics, &allowed);
                tracing::debug!(?plan, round, work = allowed.work_done(), "attempt");
                match attempt {
                    Ok(Attempt::Solved(witness)) => return Ok(Some(witness)),
                    Ok(Attempt::Refuted) => return Ok(None),
                    Ok(Attempt::Exhausted) => *slot = None,
                    Err(_) => self.control.check()?,
                }
            }
        }
        unreachable!("a complete method is among the plans")
    }

    /// `None` if the plan does not suit the goal, or would repeat another.
    fn start(
        &mut self,
        plan: Plan,
        round: u64,
    ) -> Result<Option<Box<dyn Method + 'a>>, Interrupted> {
        let (circuit, goal) = (self.circuit, self.circuit.goal());
        let order = match plan {
            Plan::Search(order) => order,
            Plan::Shuffle => Order::Shuffled(round),
            Plan::Pruning => return Ok(Some(Box::new(Pruning::new(circuit)))),
            Plan::Relaxation => return Ok(Some(Box::new(Relaxation::new(circuit, self.fresh)))),
            Plan::Descent if goal.is_quantifier_free() && circuit.variables.len() > 2 => {
                return Ok(Some(Box::new(Descent::new(circuit, self.fresh))));
            }
            Plan::Descent => return Ok(None),
            Plan::Grid => return Ok(Grid::new(circuit).map(|grid| Box::new(grid) as _)),
        };
        let mut search = Search::new(goal, order, self.fresh, self.control)?;
        // With too many blocks to list, the search is taken to differ from the others.
        if let Ok(variables) = search.all_variables(&self.control.with_work_limit(FIRST_BUDGET)) {
            if self.orders.contains(&variables) {
                return Ok(None);
            }
            self.orders.extend(matches!(plan, Plan::Search(_)).then_some(variables));
        }
        Ok(Some(Box::new(search)))
    }
}
