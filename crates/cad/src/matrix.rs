//! A formula compiled for evaluation on rows of signs, where some are not known yet.

use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Poly, Sign, Var};
use hashbrown::HashMap;

use crate::cell::Membership;
use crate::signs::{RowRef, Rows};

enum Gate {
    Constant(bool),
    /// An input's sign stands in a relation to zero. It is known from this level on, or when it is zero.
    Atom {
        input: usize,
        level: usize,
        relation: Relation,
    },
    Not(usize),
    And(Vec<usize>),
    Or(Vec<usize>),
    Iff(usize, usize),
}

/// `x relation root(number, p)`, for the main variable `x` of the input `p`.
#[derive(Clone)]
pub(crate) struct RootAtom {
    pub(crate) variable: Var,
    pub(crate) input: usize,
    pub(crate) number: usize,
    pub(crate) relation: Relation,
    /// The place in a row that is set to zero where the atom holds.
    pub(crate) flag: usize,
}

impl RootAtom {
    /// Sets the flag on the cells of a stack where the atom holds, from the signs of its input.
    pub(crate) fn mark(&self, rows: &mut Rows, count: usize) {
        let mut zeros = (0..count)
            .filter(|&position| rows.get(position).sign(self.input) == Sign::Zero)
            .peekable();
        // A polynomial that is zero on a sector is nullified, and has no root of any number.
        let Some(root) = zeros.next_if_eq(&0).map_or_else(|| zeros.nth(self.number - 1), |_| None)
        else {
            return;
        };
        for position in
            (0..count).filter(|position| self.relation.holds(position.cmp(&root).into()))
        {
            rows.multiply(position, self.flag, Sign::Zero);
        }
    }
}

pub(crate) struct Matrix {
    /// Each gate comes after its operands.
    gates: Vec<Gate>,
    pub(crate) formula: Formula,
    pub(crate) polys: Vec<Poly>,
    pub(crate) root_atoms: Vec<RootAtom>,
}

impl Matrix {
    /// The formula has no quantifier, and each root is taken in its polynomial's main variable.
    pub(crate) fn new(formula: Formula) -> Matrix {
        let polys = formula.polynomials();
        let inputs: HashMap<&Poly, usize> = polys.iter().copied().zip(0..).collect();
        let (mut gates, mut root_atoms) = (Vec::new(), Vec::new());
        formula.fold(|part, operands: Vec<usize>| {
            gates.push(match part.kind() {
                Kind::True | Kind::False => Gate::Constant(matches!(part.kind(), Kind::True)),
                Kind::Atom { polynomial, relation } => Gate::Atom {
                    input: inputs[polynomial],
                    level: polynomial.level(),
                    relation: *relation,
                },
                Kind::Root { variable, relation, index, polynomial, .. } => {
                    let flag = polys.len() + root_atoms.len();
                    root_atoms.push(RootAtom {
                        variable: *variable,
                        input: inputs[polynomial],
                        number: *index,
                        relation: *relation,
                        flag,
                    });
                    Gate::Atom { input: flag, level: polynomial.level(), relation: Relation::EQ }
                }
                Kind::Not(_) => Gate::Not(operands[0]),
                Kind::And(_) => Gate::And(operands),
                Kind::Or(_) => Gate::Or(operands),
                Kind::Iff(_) => Gate::Iff(operands[0], operands[1]),
                Kind::Quantified { .. } => unreachable!("quantifiers were refused"),
            });
            gates.len() - 1
        });
        let polys = polys.into_iter().cloned().collect();
        Matrix { gates, formula: formula.clone(), polys, root_atoms }
    }

    /// Trial evaluation on a cell with `level` coordinates. `values` is scratch space.
    pub(crate) fn evaluate(
        &self,
        row: RowRef<'_>,
        level: usize,
        values: &mut Vec<Option<bool>>,
    ) -> Membership {
        self.fill(values, |input, needed, relation| {
            let sign = row.sign(input);
            (needed <= level || sign == Sign::Zero).then(|| relation.holds(sign))
        });
        match values[values.len() - 1] {
            Some(true) => Membership::In,
            Some(false) => Membership::Out,
            None => Membership::Open,
        }
    }

    /// Finds the value of each gate from what `atom` says of an input, its level and a relation.
    #[inline]
    fn fill(
        &self,
        values: &mut Vec<Option<bool>>,
        atom: impl Fn(usize, usize, Relation) -> Option<bool>,
    ) {
        values.clear();
        for gate in &self.gates {
            values.push(match gate {
                Gate::Constant(value) => Some(*value),
                Gate::Atom { input, level, relation } => atom(*input, *level, *relation),
                Gate::Not(operand) => values[*operand].map(|value| !value),
                Gate::And(operands) => connective(false, operands, values),
                Gate::Or(operands) => connective(true, operands, values),
                Gate::Iff(a, b) => values[*a].zip(values[*b]).map(|(a, b)| a == b),
            });
        }
    }

    /// Whether the sign of `input` can still matter, where it is known of some inputs whether they vanish.
    pub(crate) fn depends_on(
        &self,
        input: usize,
        vanishes: impl Fn(usize) -> Option<bool>,
    ) -> bool {
        let mut values = Vec::new();
        self.fill(&mut values, |other, _, relation| {
            let [negative, zero, positive] =
                [Sign::Negative, Sign::Zero, Sign::Positive].map(|sign| relation.holds(sign));
            let vanishes = (other < self.polys.len()).then(|| vanishes(other))??;
            if vanishes { Some(zero) } else { (negative == positive).then_some(positive) }
        });
        // It matters if undecided gates lead from one of its atoms to the top.
        let mut leads = Vec::with_capacity(values.len());
        for (gate, value) in self.gates.iter().zip(values) {
            let from_input = match gate {
                Gate::Constant(_) => false,
                Gate::Atom { input: other, .. } => *other == input,
                Gate::Not(operand) => leads[*operand],
                Gate::And(operands) | Gate::Or(operands) => operands.iter().any(|&o| leads[o]),
                Gate::Iff(a, b) => leads[*a] || leads[*b],
            };
            leads.push(from_input && value.is_none());
        }
        leads[leads.len() - 1] || self.root_atoms.iter().any(|atom| atom.input == input)
    }

    /// The inputs, beginning with those whose vanishing alone decides an atom.
    pub(crate) fn equations_first(&self) -> Vec<usize> {
        let mut is_equation = vec![false; self.polys.len() + self.root_atoms.len()];
        for gate in &self.gates {
            if let Gate::Atom { input, relation, .. } = gate {
                is_equation[*input] |= [Relation::EQ, Relation::NE].contains(relation);
            }
        }
        let mut order: Vec<usize> = (0..self.polys.len()).collect();
        order.sort_by_key(|&input| !is_equation[input]);
        order
    }
}

fn connective(deciding: bool, operands: &[usize], values: &[Option<bool>]) -> Option<bool> {
    if operands.iter().any(|&operand| values[operand] == Some(deciding)) {
        return Some(deciding);
    }
    operands.iter().all(|&operand| values[operand].is_some()).then_some(!deciding)
}
