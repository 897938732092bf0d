//! A SAT solver and the simplex method, which together decide linear goals.
//!
//! Any other goal is relaxed: each monomial counts as a variable, and each `forall` as true. Every
//! solution survives that, so a refutation stands. Where the relaxation has a solution, the search
//! gets the atoms that it has chosen, and either solves them or names some that conflict.

mod encode;
mod row;
mod simplex;
mod theory;

use batsat::{Lit, Solver, SolverInterface, SolverOpts, lbool};
use cylindra_algnum::Point;
use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted, Var};

use crate::circuit::{Circuit, Node};
use crate::order::Order;
use crate::portfolio::{Attempt, Method};
use crate::search::Search;
use crate::statistics::Statistics;
use crate::witness::{Place, Witness};
use theory::{Arithmetic, Stop};

pub(crate) struct Relaxation<'a> {
    circuit: &'a Circuit,
    fresh: Var,
    solver: Solver<Stop>,
    theory: Arithmetic,
    /// By node.
    literals: Vec<Lit>,
    /// The nodes that were last chosen, and the unfinished search for a solution of them.
    case: Option<(Vec<usize>, Search)>,
}

/// What the SAT solver has found.
enum Choice {
    /// Atoms that imply the goal and are consistent when relaxed, with a point that shows it.
    Case(Vec<usize>, Witness),
    Refuted,
    Undecided,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(circuit: &'a Circuit, fresh: Var) -> Relaxation<'a> {
        let (mut solver, mut theory) =
            (Solver::new(SolverOpts::default(), Stop::default()), Arithmetic::default());
        let literals = encode::encode(circuit, &mut solver, &mut theory);
        Relaxation { circuit, fresh, solver, theory, literals, case: None }
    }

    fn choose(
        &mut self,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Choice, Interrupted> {
        (self.solver.cb_mut().0, self.theory.control) = (control.clone(), control.clone());
        let conflicts = self.solver.num_conflicts();
        let status = self.solver.solve_limited_preserving_trail_th(&mut self.theory, &[]);
        statistics.conflicts += self.solver.num_conflicts() - conflicts;
        statistics.pivots += std::mem::take(&mut self.theory.simplex.pivots);
        // The solver ceases to be "ok" only when it has derived the empty clause.
        let is_refuted = status == lbool::FALSE || !self.solver.is_ok();
        let choice = control.spend(1).map(|()| {
            if is_refuted {
                Choice::Refuted
            } else if status == lbool::TRUE {
                let values = self.theory.simplex.values().into_iter().map(Place::Rational);
                let places = self.circuit.variables.iter().copied().zip(values);
                Choice::Case(self.support(), Witness::new(Point::origin(), places))
            } else {
                Choice::Undecided
            }
        });
        self.solver.pop_model(&mut self.theory);
        choice
    }

    fn support(&self) -> Vec<usize> {
        let holds = |&&node: &&usize| self.solver.raw_value_lit(self.literals[node]) == lbool::TRUE;
        let (mut is_needed, mut support) = (vec![false; self.literals.len()], Vec::new());
        is_needed[self.circuit.whole()] = true;
        for (i, node) in self.circuit.nodes.iter().enumerate().rev() {
            match node {
                _ if !is_needed[i] => {}
                Node::And(parts) => parts.iter().for_each(|&part| is_needed[part] = true),
                Node::Or(parts) => {
                    is_needed[*parts.iter().find(holds).expect("a true gate has a true part")] =
                        true
                }
                Node::Atom(..) | Node::Opaque => support.push(i),
            }
        }
        support
    }

    fn is_linear(&self, node: usize) -> bool {
        let Node::Atom(terms, _) = &self.circuit.nodes[node] else { return false };
        terms.iter().all(|term| matches!(term.1[..], [] | [(_, 1)]))
    }
}

impl Method for Relaxation<'_> {
    fn run(
        &mut self,
        statistics: &mut Statistics,
        control: &Control,
    ) -> Result<Attempt, Interrupted> {
        let formulas = &self.circuit.formulas;
        loop {
            if let Some((support, search)) = &mut self.case {
                if let solved @ Attempt::Solved(_) = search.run(statistics, control)? {
                    return Ok(solved);
                }
                let blamed = support.iter().filter(|&&node| search.has_used(&formulas[node]));
                self.solver
                    .add_clause_reuse(&mut blamed.map(|&node| !self.literals[node]).collect());
                self.case = None;
            }
            let (support, witness) = match self.choose(statistics, control)? {
                Choice::Case(support, witness) => (support, witness),
                Choice::Refuted => return Ok(Attempt::Refuted),
                Choice::Undecided => continue,
            };
            if support.iter().all(|&node| self.is_linear(node)) {
                return Ok(Attempt::Solved(witness));
            }
            if !self.circuit.nodes.iter().any(|node| matches!(node, Node::Or(_))) {
                return Ok(Attempt::Exhausted);
            }
            let case = Formula::and(support.iter().map(|&node| formulas[node].clone()));
            self.case =
                Some((support, Search::new(&case, Order::Triangular, self.fresh, control)?));
        }
    }
}
