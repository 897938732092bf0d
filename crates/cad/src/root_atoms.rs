//! Rewriting `root(…)` atoms in polynomial signs.

use cylindra_formula::{Formula, Kind};
use cylindra_poly::{Control, Var};

use crate::{Error, Options, Plan};

/// An equivalent formula without root atoms. Each becomes the union of the cells of its own set.
pub fn without_root_atoms(formula: &Formula, control: &Control) -> Result<Formula, Error> {
    rewrite_root_atoms(formula, control, |_| true)
}

/// Rewrites the root atoms that are `chosen`, given whether they are in their polynomial's main variable.
pub(crate) fn rewrite_root_atoms(
    formula: &Formula,
    control: &Control,
    chosen: impl Fn(bool) -> bool,
) -> Result<Formula, Error> {
    formula.try_fold(|part, children| match part.kind() {
        Kind::Root { variable, polynomial, .. } if chosen(polynomial.level() == variable + 1) => {
            let order: Vec<Var> =
                polynomial.variables().filter(|v| v != variable).chain([*variable]).collect();
            let atom = part
                .rename(|v| order.iter().position(|&w| w == v).expect("it is in the polynomial"));
            let options =
                Options { defining_formulas: true, control: control.clone(), ..Options::default() };
            let mut cells = Vec::new();
            Plan::new(order.len(), &atom, &options)?.for_each(|cell| {
                cells.extend(cell.formula());
                Ok::<(), Error>(())
            })?;
            Ok(Formula::or(cells).rename(|v| order[v]))
        }
        _ => Ok(part.with_children(children)),
    })
}
