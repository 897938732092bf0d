//! A goal as a flat list with sparse terms, for the methods that only evaluate it.

use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Control, Integer, Interrupted, Poly, Var};
use hashbrown::HashMap;

use crate::prepare::size;

/// Powers of variables, which are numbered by their place in [`Circuit::variables`].
pub(crate) type Monomial = Vec<(usize, u32)>;

pub(crate) enum Node {
    /// A sum of terms, the constant one last, compared with zero.
    Atom(Vec<(Integer, Monomial)>, Relation),
    And(Vec<usize>),
    Or(Vec<usize>),
    /// A `forall`. Taking it for true loses no solution.
    Opaque,
}

pub(crate) struct Circuit {
    pub(crate) variables: Vec<Var>,
    /// Each after its parts. The last is the whole.
    pub(crate) nodes: Vec<Node>,
    pub(crate) formulas: Vec<Formula>,
}

impl Circuit {
    pub(crate) fn new(goal: &Formula, control: &Control) -> Result<Circuit, Interrupted> {
        let mut circuit =
            Circuit { variables: goal.free_variables(), nodes: Vec::new(), formulas: Vec::new() };
        circuit.add(goal, &mut HashMap::new(), control)?;
        Ok(circuit)
    }

    pub(crate) fn whole(&self) -> usize {
        self.nodes.len() - 1
    }

    pub(crate) fn place(&self, v: Var) -> usize {
        self.variables.partition_point(|&earlier| earlier < v)
    }

    pub(crate) fn goal(&self) -> &Formula {
        &self.formulas[self.whole()]
    }

    fn add<'a>(
        &mut self,
        formula: &'a Formula,
        done: &mut HashMap<&'a Formula, usize>,
        control: &Control,
    ) -> Result<usize, Interrupted> {
        if let Some(&known) = done.get(formula) {
            return Ok(known);
        }
        let node = match formula.kind() {
            Kind::Atom { polynomial, relation } => {
                control.spend(1 + size(polynomial) / 256)?;
                Node::Atom(self.terms(polynomial), *relation)
            }
            Kind::Quantified { .. } => Node::Opaque,
            kind => {
                let parts = formula.children().iter().map(|part| self.add(part, done, control));
                let parts = parts.collect::<Result<_, _>>()?;
                if matches!(kind, Kind::And(_) | Kind::True) {
                    Node::And(parts)
                } else {
                    Node::Or(parts)
                }
            }
        };
        self.nodes.push(node);
        self.formulas.push(formula.clone());
        done.insert(formula, self.whole());
        Ok(self.whole())
    }

    fn terms(&self, poly: &Poly) -> Vec<(Integer, Monomial)> {
        let sparse = |exponents: &[u32]| {
            let powers = exponents.iter().enumerate().filter(|power| *power.1 > 0);
            powers.map(|(v, &power)| (self.place(v), power)).collect()
        };
        poly.terms().map(|(exponents, factor)| (factor.clone(), sparse(exponents))).collect()
    }
}
