//! A well-based decomposition that is built only where the closure of a set can be.
//!
//! No stack is built over a cell near which the formula is false whatever the later variables are.
//! If the set lies on a hypersurface, only that cuts the top stacks, and the other polynomials need
//! only their resultants with it (McCallum 1999, theorem 2.2).

use std::sync::Arc;

use cylindra_lift::{Cell, LiftError, Lifter, Stack};
use cylindra_poly::{Control, Interrupted, Phase, Poly, Sign, Var};
use cylindra_projection::{FactorId, FactorTable, Factored, Origin, Projection, Task};
use rayon::prelude::*;

use crate::set::Condition;
use crate::space::{Level, Space};
use crate::well_based::{Leading, well_based_coordinates};

struct Pruner<'a> {
    condition: &'a Condition,
    table: FactorTable,
    inputs: Vec<Factored>,
    projection: Projection,
    /// Products of factors that vanish on the set.
    equations: Vec<Vec<FactorId>>,
    control: &'a Control,
}

/// The cells, and which of those of the top level are in the set.
pub(crate) fn decompose_set(
    variables: usize,
    polys: &[Poly],
    condition: &Condition,
    control: &Control,
) -> Result<(Space, Vec<bool>), Interrupted> {
    let places = condition.equations();
    let (change, constraint) = well_based_coordinates(variables, polys, &places, control)?;
    let mut table = FactorTable::new();
    let inputs =
        table.insert_all(&Vec::from_iter(polys.iter().map(|p| change.apply(p))), control)?;
    let factors_of = |place: usize| Vec::from_iter(inputs[place].ids());
    let (mut task, constraints) =
        (Task::new(variables, &inputs), Vec::from_iter(constraint.map(factors_of)));
    task.constraints = &constraints;
    let projection = Projection::new(&mut table, &Leading, &task, control)?;
    let equations =
        with_shadows(&table, constraint.into_iter().chain(places).map(factors_of), variables);
    let pruner = Pruner { condition, table, inputs, projection, equations, control };
    let (_phase, mut space) = (tracing::info_span!("lifting").entered(), Space::origin(change));
    for v in 0..variables {
        control.report(Phase::Lifting, v as u64, Some(variables as u64));
        let stacks = space.cells().par_iter().map(|base| pruner.stack(base));
        space.levels.push(Level::new(stacks.collect::<Result<Vec<_>, _>>()?));
    }
    let inside =
        space.cells().par_iter().map(|cell| pruner.holds_on(cell)).collect::<Result<_, _>>()?;
    Ok((space, inside))
}

/// Adds, level by level, the resultants of the first equation with the others.
fn with_shadows(
    table: &FactorTable,
    equations: impl Iterator<Item = Vec<FactorId>>,
    variables: usize,
) -> Vec<Vec<FactorId>> {
    let mut equations = Vec::from_iter(equations);
    for v in (1..variables).rev() {
        let is_here =
            |ids: &&Vec<FactorId>| ids.iter().map(|&id| table.variable(id)).max() == Some(v);
        let here: Vec<_> = equations.iter().filter(is_here).cloned().collect();
        equations.extend(here.iter().skip(1).filter_map(|other| shadow(table, &here[0], other, v)));
    }
    equations
}

/// Factors below `v` of which one vanishes under any common zero, if the projection has them all.
fn shadow(table: &FactorTable, a: &[FactorId], b: &[FactorId], v: Var) -> Option<Vec<FactorId>> {
    let is_top = |id: &&FactorId| table.variable(**id) == v;
    let mut factors: Vec<FactorId> = a.iter().chain(b).filter(|id| !is_top(id)).copied().collect();
    for &f in a.iter().filter(is_top) {
        for &g in b.iter().filter(is_top) {
            let pair = (f != g).then(|| Origin::Resultant(f.min(g), f.max(g)))?;
            factors.extend(table.derived(pair)?.ids());
        }
    }
    Some(factors)
}

impl Pruner<'_> {
    /// `None` if it depends on later variables.
    fn sign(&self, cell: &Cell, input: usize) -> Option<Sign> {
        let input = &self.inputs[input];
        input.factors().iter().try_fold(input.sign(), |sign, &(id, exponent)| {
            Some(sign * cell.sign(&self.table, id)?.pow(exponent))
        })
    }

    fn misses_an_equation(&self, cell: &Cell) -> bool {
        let is_not_zero =
            |&id: &FactorId| cell.sign(&self.table, id).is_some_and(|sign| sign != Sign::Zero);
        self.equations.iter().any(|factors| factors.iter().all(is_not_zero))
    }

    fn holds_on(&self, cell: &Cell) -> Result<bool, Interrupted> {
        self.control.check()?;
        Ok(!self.misses_an_equation(cell)
            && self
                .condition
                .evaluate(|input| self.sign(cell, input))
                .expect("every sign is known"))
    }

    fn stack(&self, base: &Cell) -> Result<Option<Arc<Stack>>, Interrupted> {
        // A sign that is not zero is the same near the cell.
        let nearby = |input| self.sign(base, input).filter(|&sign| sign != Sign::Zero);
        if self.misses_an_equation(base) || self.condition.evaluate(nearby) == Some(false) {
            return Ok(None);
        }
        let (mut lifter, factors) =
            (Lifter::new(base.clone(), self.control)?, self.projection.level(base.level()));
        let stack = match self.projection.constraint(base.level()) {
            Some(constraint) => lifter.stack_on_constraint(&self.table, factors, constraint),
            None => lifter.stack(&self.table, factors),
        };
        stack.map(Some).map_err(|error| match error {
            LiftError::Interrupted(reason) => reason,
            other => unreachable!("the coordinates are well based: {other}"),
        })
    }
}
