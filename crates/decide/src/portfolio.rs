//! Runs several methods in turn under growing work budgets, until one has the answer.

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted};

use crate::order::Order;
use crate::prepare::{Goal, plain};
use crate::search::Search;
use crate::statistics::Statistics;
use crate::witness::Witness;

const FIRST_BUDGET: u64 = 4000;

/// Values for the free variables at which `formula` holds, if there are any.
pub(crate) fn solve(
    formula: &Formula,
    statistics: &mut Statistics,
    control: &Control,
) -> Result<Option<Witness>, Interrupted> {
    let mut fresh = formula.first_unused_variable();
    let goal = Goal::new(&plain(formula, &mut fresh), |_| false, &mut fresh, control)?;
    let Some(mut witness) = race(&goal.formula, fresh, statistics, control)? else {
        return Ok(None);
    };
    for (v, equation) in goal.solved.iter().rev() {
        witness.solve_for(*v, equation, control)?;
    }
    witness.retain(|v| formula.has_free(v));
    Ok(Some(witness))
}

fn race(
    formula: &Formula,
    fresh: usize,
    statistics: &mut Statistics,
    control: &Control,
) -> Result<Option<Witness>, Interrupted> {
    let mut searches: Vec<Option<Search>> = Vec::new();
    let orders = [
        Order::Triangular,
        Order::Degree,
        Order::Given,
        Order::DegreeSum,
        Order::Reversed,
        Order::Shuffled(0),
    ];
    searches.resize_with(orders.len(), || None);
    let mut budget = FIRST_BUDGET;
    loop {
        for (slot, order) in searches.iter_mut().zip(orders) {
            statistics.attempts += 1;
            let search = match slot {
                Some(search) => search,
                None => slot.insert(Search::new(formula, order, fresh, control)?),
            };
            match search.run(statistics, &control.with_work_limit(budget)) {
                Err(Interrupted::WorkLimit) => control.check()?,
                outcome => return outcome,
            }
        }
        budget = budget.saturating_mul(2);
    }
}
