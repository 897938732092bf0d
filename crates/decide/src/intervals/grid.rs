//! Looking for a solution among a few small numbers, by backtracking.
//!
//! Where inequalities hold only as equations, floating point finds no point that survives rounding,
//! but people's problems often have one here. A point counts only if intervals prove it a solution.

use cylindra_algnum::Point;
use cylindra_poly::{Control, Interrupted, Rational};

use super::range::Range;
use super::{possible_signs, term_ranges};
use crate::circuit::{Circuit, Node};
use crate::order::Order;
use crate::portfolio::{Attempt, Method};
use crate::statistics::Statistics;
use crate::witness::{Place, Witness};

/// In halves.
const VALUES: [i8; 6] = [0, 2, 1, -1, -2, 4];

pub(crate) struct Grid<'a> {
    circuit: &'a Circuit,
    /// The variables in order, each with the conjuncts in which it is the last.
    levels: Vec<(usize, Vec<usize>)>,
    /// A place in [`VALUES`] for each level so far. Only the last has yet to be checked.
    choices: Vec<usize>,
    point: Vec<Range>,
}

impl<'a> Grid<'a> {
    /// `None` unless the goal is a conjunction without quantifiers.
    pub(crate) fn new(circuit: &'a Circuit) -> Option<Grid<'a>> {
        let goal = circuit.goal();
        let Node::And(conjuncts) = &circuit.nodes[circuit.whole()] else { return None };
        if !goal.is_quantifier_free() || conjuncts.is_empty() {
            return None;
        }
        let order = Order::Triangular.arrange(&circuit.variables, goal);
        let mut levels: Vec<_> = order.iter().map(|&v| (circuit.place(v), Vec::new())).collect();
        for &conjunct in conjuncts {
            let last = order.iter().rposition(|&v| circuit.formulas[conjunct].has_free(v))?;
            levels[last].1.push(conjunct);
        }
        Some(Grid { circuit, levels, choices: vec![0], point: vec![Range::ALL; order.len()] })
    }

    fn certainly_holds(&self, node: usize, control: &Control) -> Result<bool, Interrupted> {
        let junction = |parts: &[usize], is_and| {
            let mut values = parts.iter().map(|&part| self.certainly_holds(part, control));
            values.find(|value| *value != Ok(is_and)).unwrap_or(Ok(is_and))
        };
        match &self.circuit.nodes[node] {
            Node::Atom(terms, relation) => {
                control.spend(1 + terms.len() as u64 / 8)?;
                Ok(possible_signs(&term_ranges(terms, &self.point))
                    .all(|sign| relation.holds(sign)))
            }
            Node::And(parts) => junction(parts, true),
            Node::Or(parts) => junction(parts, false),
            Node::Opaque => Ok(false),
        }
    }

    fn witness(&self) -> Witness {
        let places = self.levels.iter().zip(&self.choices).map(|(level, &choice)| {
            let value = Rational::from(VALUES[choice]) >> 1u32;
            (self.circuit.variables[level.0], Place::Rational(value))
        });
        Witness::new(Point::origin(), places)
    }
}

impl Method for Grid<'_> {
    fn run(&mut self, _: &mut Statistics, control: &Control) -> Result<Attempt, Interrupted> {
        while let Some(&choice) = self.choices.last() {
            let (v, conjuncts) = &self.levels[self.choices.len() - 1];
            self.point[*v] = Range::point(f64::from(VALUES[choice]) / 2.0);
            let mut values = conjuncts.iter().map(|&node| self.certainly_holds(node, control));
            if !values.find(|value| *value != Ok(true)).unwrap_or(Ok(true))? {
                while self.choices.pop_if(|choice| *choice + 1 == VALUES.len()).is_some() {}
                self.choices.last_mut().into_iter().for_each(|choice| *choice += 1);
            } else if self.choices.len() < self.levels.len() {
                self.choices.push(0);
            } else {
                return Ok(Attempt::Solved(self.witness()));
            }
        }
        Ok(Attempt::Exhausted)
    }
}
