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
use cylindra_poly::{Control, Interrupted, Var};

use crate::order::Order;
use crate::statistics::Statistics;
use crate::witness::Witness;
use block::{Block, Verdict};
use space::Space;

/// A search that keeps what it has learnt when it is interrupted and run again.
pub(crate) struct Search {
    space: Space,
    block: Block,
    order: Vec<Var>,
}

impl Search {
    /// `formula` is that of a [`Goal`](crate::prepare::Goal), with no variable from `fresh` on.
    pub(crate) fn new(
        formula: &Formula,
        order: Order,
        mut fresh: Var,
        control: &Control,
    ) -> Result<Search, Interrupted> {
        let mut space = Space::new(control);
        let (block, order) = build::block(&mut space, formula, &[], order, &mut fresh)?;
        Ok(Search { space, block, order })
    }

    pub(crate) fn run(
        &mut self,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Option<Witness>, Interrupted> {
        self.space.control = control.clone();
        std::mem::swap(&mut self.space.statistics, statistics);
        let verdict = self.block.solve(&mut self.space);
        std::mem::swap(&mut self.space.statistics, statistics);
        Ok(match verdict? {
            Verdict::Holds(_) => Some(self.space.witness(&self.order)),
            Verdict::Fails(_) => None,
        })
    }
}
