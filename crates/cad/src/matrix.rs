//! A formula compiled for evaluation on rows of signs, where some are not known yet.

use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Poly, Sign};
use hashbrown::HashMap;

use crate::cell::Membership;
use crate::signs::RowRef;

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
pub(crate) struct RootAtom {
    pub(crate) input: usize,
    pub(crate) number: usize,
    pub(crate) relation: Relation,
    /// The place in a row that is set to zero where the atom holds.
    pub(crate) flag: usize,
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
                Kind::Root { relation, index, polynomial, .. } => {
                    let flag = polys.len() + root_atoms.len();
                    root_atoms.push(RootAtom {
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
        values.clear();
        for gate in &self.gates {
            values.push(match gate {
                Gate::Constant(value) => Some(*value),
                Gate::Atom { input, level: needed, relation } => {
                    let sign = row.sign(*input);
                    (*needed <= level || sign == Sign::Zero).then(|| relation.holds(sign))
                }
                Gate::Not(operand) => values[*operand].map(|value| !value),
                Gate::And(operands) => connective(false, operands, values),
                Gate::Or(operands) => connective(true, operands, values),
                Gate::Iff(a, b) => values[*a].zip(values[*b]).map(|(a, b)| a == b),
            });
        }
        match values[values.len() - 1] {
            Some(true) => Membership::In,
            Some(false) => Membership::Out,
            None => Membership::Open,
        }
    }
}

fn connective(deciding: bool, operands: &[usize], values: &[Option<bool>]) -> Option<bool> {
    if operands.iter().any(|&operand| values[operand] == Some(deciding)) {
        return Some(deciding);
    }
    operands.iter().all(|&operand| values[operand].is_some()).then_some(!deciding)
}
