//! The last step: a shorter formula for the same set, if one can be had at a fair price.

use cylindra_formula::{Formula, Kind};
use cylindra_poly::{Control, Interrupted};
use cylindra_projection::FactorTable;

use crate::Options;
use crate::arrange::Arranged;
use crate::budget::within;
use crate::describe::{Request, describe};

/// The work that each atom is worth, and the most for a whole formula, beyond what elimination took.
const WORK_PER_ATOM: u64 = 30_000;
const MOST_WORK: u64 = 1_000_000;

/// The variable orders to try.
const ORDERS: u64 = 4;

pub(crate) fn shorten(
    formula: &Formula,
    assumption: &Formula,
    elimination_work: u64,
    options: &Options,
) -> Result<Formula, Interrupted> {
    let allowance = formula.atom_count().saturating_mul(WORK_PER_ATOM).min(MOST_WORK);
    let allowance = allowance + elimination_work.min(allowance);
    let whole = Formula::and([assumption.clone(), formula.clone()]);
    let mut orders: Vec<(Arranged, FactorTable)> = Vec::new();
    for variant in (0..ORDERS).filter(|_| whole.level() > 0) {
        let order = Arranged::new(&whole, variant, &options.control)?;
        if orders.iter().all(|known| known.0 != order) && has_roots_in_order(&order.formula) {
            orders.push((order, FactorTable::new()));
        }
    }
    let share = allowance / orders.len().max(1) as u64;
    for budget in [share / 32, share / 6, share] {
        for (order, table) in &mut orders {
            let attempt = |control: &Control| {
                let (set, care) = (&order.inward(formula), &order.inward(assumption));
                describe(&Request { set, care, extended: options.extended }, table, control)
            };
            if let (Some(short), _) = within(&options.control, budget, attempt)? {
                let is_better = short.atom_count() <= formula.atom_count();
                return Ok(if is_better { order.outward(&short) } else { formula.clone() });
            }
        }
    }
    Ok(formula.clone())
}

fn has_roots_in_order(formula: &Formula) -> bool {
    formula.atoms().iter().all(|atom| match atom.kind() {
        Kind::Root { variable, polynomial, .. } => polynomial.level() == variable + 1,
        _ => true,
    })
}
