//! Model-constructing search (Jovanović and de Moura 2012) in one fixed order of the variables.
//!
//! Stage `v` has values for the variables below `v`. It satisfies the clauses whose highest variable
//! is `v`, narrowing the set of values that are left, and then picks one. A conflict is explained
//! by a cell around the point on which it persists, and the clause that is learnt excludes the cell.
//!
//! A `forall` is an atom with a search of its own, for a counterexample over the current point
//! (Bonacina, Graham-Lengrand and Vauthier 2023).

mod atoms;
mod block;
mod build;
mod cell;
mod conflict;
mod explain;
mod line;
mod sample;
mod space;
mod spans;

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted, Rational, Var};
use hashbrown::HashMap;

use crate::order::Order;
use crate::portfolio::{Attempt, Method};
use crate::statistics::Statistics;
use block::{Block, Verdict};
pub(crate) use line::nearest_double;
use sample::Preference;
use space::Space;

/// A search that keeps what it has learnt when it is interrupted and run again.
pub(crate) struct Search {
    space: Space,
    block: Block,
}

impl Search {
    /// `formula` is that of a [`Goal`](crate::prepare::Goal), with no variable from `fresh` on.
    pub(crate) fn new(
        formula: &Formula,
        order: Order,
        fresh: Var,
        control: &Control,
    ) -> Result<Search, Interrupted> {
        let mut space = Space::new(order, fresh, control);
        let block = build::block(&mut space, formula, &[])?;
        Ok(Search { space, block })
    }

    /// The variables of each block in their order. Searches that agree in this do the same.
    pub(crate) fn all_variables(&mut self, control: &Control) -> Result<Vec<Var>, Interrupted> {
        self.space.control = control.clone();
        self.block.all_variables(&mut self.space)
    }

    /// From now on, chooses values as near to these as it can. There is one for each free variable.
    pub(crate) fn prefer(&mut self, guess: &HashMap<Var, Rational>) {
        let near = |v| Preference::Near(guess[v].clone().into());
        self.block.preferences = self.block.variables.iter().map(near).collect();
    }

    /// False if a refutation did not need this conjunct of the formula.
    ///
    /// One that is not found may have been merged with another, so it counts as used.
    pub(crate) fn has_used(&self, conjunct: &Formula) -> bool {
        let found = self.block.conjuncts.iter().find(|(formula, _)| formula == conjunct);
        found.is_none_or(|(_, literal)| self.block.used.contains(literal))
    }
}

impl Method for Search {
    fn run(
        &mut self,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Attempt, Interrupted> {
        self.space.control = control.clone();
        std::mem::swap(&mut self.space.statistics, statistics);
        let verdict = self.block.solve(&mut self.space);
        std::mem::swap(&mut self.space.statistics, statistics);
        Ok(match verdict? {
            Verdict::Holds(_) => Attempt::Solved(self.space.witness(&self.block.variables)),
            Verdict::Fails(_) => Attempt::Refuted,
        })
    }
}
