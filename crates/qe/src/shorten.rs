//! The last step: a shorter formula for the same set, if one can be had at a fair price.

use cylindra_formula::{Formula, Kind};
use cylindra_poly::{Control, Interrupted};
use cylindra_projection::FactorTable;

use crate::Options;
use crate::arrange::Arranged;
use crate::budget::within;
use crate::describe::Description;
use crate::error::interruption;

/// The work that each atom is worth, and the most for a formula. As much again is allowed if
/// elimination took that long.
const WORK_PER_ATOM: u64 = 25_000;
const MOST_WORK: u64 = 400_000;

/// The work for showing that one part of a formula is redundant.
const WORK_PER_PART: u64 = 4_000;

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
    if let Some(short) = describe_anew(formula, assumption, allowance, options)? {
        return Ok(short);
    }
    Pruner { control: &options.control, left: allowance }.prune(formula, assumption)
}

/// Describes the set from its cells, in whichever order finishes first.
fn describe_anew(
    formula: &Formula,
    assumption: &Formula,
    allowance: u64,
    options: &Options,
) -> Result<Option<Formula>, Interrupted> {
    let whole = Formula::and([assumption.clone(), formula.clone()]);
    let mut lanes: Vec<(Arranged, Description, FactorTable)> = Vec::new();
    for variant in (0..ORDERS).filter(|_| whole.level() > 0) {
        let order = Arranged::new(&whole, variant, &options.control)?;
        if lanes.iter().all(|lane| lane.0 != order) && has_roots_in_order(&order.formula) {
            let (set, care) = (order.inward(formula), order.inward(assumption));
            lanes.push((order, Description::new(set, care, options.extended), FactorTable::new()));
        }
    }
    let share = allowance / lanes.len().max(1) as u64;
    for budget in [share / 20, share / 5, share * 3 / 4] {
        for (order, description, table) in &mut lanes {
            let attempt = |control: &Control| description.finish(table, control);
            if let (Some(short), _) = within(&options.control, budget, attempt)? {
                let is_no_longer = short.atom_count() <= formula.atom_count();
                return Ok(is_no_longer.then(|| order.outward(&short)));
            }
        }
    }
    Ok(None)
}

fn has_roots_in_order(formula: &Formula) -> bool {
    formula.atoms().iter().all(|atom| match atom.kind() {
        Kind::Root { variable, polynomial, .. } => polynomial.level() == variable + 1,
        _ => true,
    })
}

/// Drops the parts that the decision procedure quickly shows to be redundant.
struct Pruner<'a> {
    control: &'a Control,
    left: u64,
}

impl Pruner<'_> {
    /// A formula that agrees with `formula` where `care` holds.
    fn prune(&mut self, formula: &Formula, care: &Formula) -> Result<Formula, Interrupted> {
        let is_and = matches!(formula.kind(), Kind::And(_));
        if !is_and && !matches!(formula.kind(), Kind::Or(_)) {
            return Ok(formula.clone());
        }
        // Whether a part lets the others decide.
        let yields = |part: &Formula| if is_and { part.clone() } else { !part };
        let mut parts = formula.children().to_vec();
        for i in (0..parts.len()).rev() {
            if self.left == 0 {
                break;
            }
            let part = parts.remove(i);
            let matters = Formula::and(parts.iter().map(yields).chain([care.clone()]));
            if !self.is_impossible(&Formula::and([matters.clone(), !yields(&part)]))? {
                parts.insert(i, self.prune(&part, &matters)?);
            }
        }
        Ok(formula.with_children(parts))
    }

    fn is_impossible(&mut self, formula: &Formula) -> Result<bool, Interrupted> {
        let search = |control: &Control| crate::find_point(formula, control).map_err(interruption);
        let (point, work) = within(self.control, WORK_PER_PART, search)?;
        self.left = self.left.saturating_sub(work.saturating_add(formula.atom_count()));
        Ok(matches!(point, Some(None)))
    }
}
