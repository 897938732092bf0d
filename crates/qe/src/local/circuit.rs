//! A formula compiled for evaluation at sample points.

use cylindra_formula::{Formula, FormulaId, Kind, Quantifier, Relation};
use cylindra_poly::{Control, Interrupted, Var};
use cylindra_projection::{FactorId, FactorTable};
use hashbrown::HashMap;

use super::equations::{self, Equation};

pub(super) type GateId = usize;

pub(super) enum Gate {
    /// The product of the powers stands in the relation to zero. Lower factors come first.
    Sign {
        powers: Vec<(FactorId, u32)>,
        relation: Relation,
    },
    /// The main variable of the product stands in the relation to its root of this number.
    Root {
        factors: Vec<FactorId>,
        number: usize,
        relation: Relation,
    },
    Not(GateId),
    /// One part with the value `deciding` gives that value to the whole. Cheap parts come first.
    Junction {
        deciding: bool,
        parts: Vec<GateId>,
    },
    /// Any quantifier but `forall` and "all but finitely many", which become their duals.
    Quantified {
        quantifier: Quantifier,
        variable: Var,
        body: GateId,
    },
}

/// Lower is decided sooner, and makes a better reason.
type Cost = (bool, usize, bool, u64);

pub(super) struct Circuit {
    gates: Vec<Gate>,
    root: GateId,
}

impl Circuit {
    pub(super) fn new(
        formula: &Formula,
        table: &mut FactorTable,
        constraints: bool,
        control: &Control,
    ) -> Result<Circuit, Interrupted> {
        let (gates, costs, equations, known) = Default::default();
        let mut compiler = Compiler { table, control, constraints, gates, costs, equations, known };
        let root = compiler.compile(formula, true)?;
        Ok(Circuit { gates: compiler.gates, root })
    }

    pub(super) fn root(&self) -> GateId {
        self.root
    }

    pub(super) fn gates(&self) -> &[Gate] {
        &self.gates
    }
}

struct Compiler<'a> {
    table: &'a mut FactorTable,
    control: &'a Control,
    constraints: bool,
    gates: Vec<Gate>,
    costs: Vec<Cost>,
    /// By gate, some equations that it implies.
    equations: Vec<Vec<Equation>>,
    known: HashMap<(FormulaId, bool), GateId>,
}

impl Compiler<'_> {
    /// The gate that says that `formula` has the value `holds`.
    fn compile(&mut self, formula: &Formula, holds: bool) -> Result<GateId, Interrupted> {
        if let Some(&gate) = self.known.get(&(formula.id(), holds)) {
            return Ok(gate);
        }
        self.control.spend(1)?;
        let gate = match formula.kind() {
            Kind::True => self.junction(!holds, Vec::new()),
            Kind::False => self.junction(holds, Vec::new()),
            Kind::Atom { polynomial, relation } => {
                let powers = self.table.insert(polynomial, self.control)?.factors().to_vec();
                self.sign(powers, if holds { *relation } else { relation.negate() })
            }
            &Kind::Root { relation, index, ref polynomial, .. } => {
                let factors = self.table.insert(polynomial, self.control)?.ids().collect();
                let cost = (false, polynomial.level(), true, polynomial.term_count() as u64);
                let gate = self.push(Gate::Root { factors, number: index, relation }, cost, vec![]);
                self.negated_unless(holds, gate)
            }
            Kind::Not(inner) => self.compile(inner, !holds)?,
            Kind::And(parts) | Kind::Or(parts) => {
                let parts = parts.iter().map(|part| self.compile(part, holds));
                let parts = parts.collect::<Result<_, _>>()?;
                self.junction(matches!(formula.kind(), Kind::Or(_)) == holds, parts)
            }
            Kind::Iff([left, right]) => {
                let mut cases = Vec::new();
                for side in [true, false] {
                    let both = vec![self.compile(left, side)?, self.compile(right, side == holds)?];
                    cases.push(self.junction(false, both));
                }
                self.junction(true, cases)
            }
            Kind::Quantified { quantifier, variable, body } => {
                let is_dual =
                    matches!(quantifier, Quantifier::Forall | Quantifier::AllButFinitelyMany);
                let quantifier = quantifier.dual().filter(|_| is_dual).unwrap_or(*quantifier);
                let body = self.compile(body, !is_dual)?;
                let gate = self.quantified(quantifier, *variable, body)?;
                self.negated_unless(holds != is_dual, gate)
            }
        };
        self.known.insert((formula.id(), holds), gate);
        Ok(gate)
    }

    fn push(&mut self, gate: Gate, cost: Cost, equations: Vec<Equation>) -> GateId {
        self.gates.push(gate);
        self.costs.push(cost);
        self.equations.push(equations);
        self.gates.len() - 1
    }

    fn negated_unless(&mut self, holds: bool, gate: GateId) -> GateId {
        if holds { gate } else { self.push(Gate::Not(gate), self.costs[gate], Vec::new()) }
    }

    fn sign(&mut self, mut powers: Vec<(FactorId, u32)>, relation: Relation) -> GateId {
        powers.sort_by_key(|&(id, _)| (self.table.variable(id), self.table.degree(id)));
        let factors: Equation = powers.iter().map(|power| power.0).collect();
        let (level, weight) = equations::cost(self.table, &factors);
        let is_constraint = self.constraints && relation == Relation::EQ;
        let cost = (false, level, !is_constraint, weight);
        let implied = if is_constraint { vec![factors] } else { Vec::new() };
        self.push(Gate::Sign { powers, relation }, cost, implied)
    }

    fn junction(&mut self, deciding: bool, operands: Vec<GateId>) -> GateId {
        let mut parts = Vec::new();
        for gate in operands {
            match &self.gates[gate] {
                Gate::Junction { deciding: own, parts: inner } if *own == deciding => {
                    parts.extend(inner);
                }
                _ => parts.push(gate),
            }
        }
        parts.sort_by_key(|&part| (self.costs[part], part));
        parts.dedup();
        let cost = parts.iter().map(|&part| self.costs[part]).fold(Cost::default(), |a, b| {
            (a.0 | b.0, a.1.max(b.1), a.2 | b.2, a.3.saturating_add(b.3))
        });
        let each: Vec<&[Equation]> = parts.iter().map(|&part| &self.equations[part][..]).collect();
        let implied = if deciding {
            equations::of_either(self.table, &each)
        } else {
            equations::of_all(&each)
        };
        self.push(Gate::Junction { deciding, parts }, cost, implied)
    }

    /// The quantifier, and beside an `exists` the equations that it implies for lower variables.
    fn quantified(
        &mut self,
        quantifier: Quantifier,
        variable: Var,
        body: GateId,
    ) -> Result<GateId, Interrupted> {
        let cost = (true, variable, true, self.costs[body].3);
        let mut parts =
            vec![self.push(Gate::Quantified { quantifier, variable, body }, cost, vec![])];
        if quantifier == Quantifier::Exists {
            let implied = &self.equations[body];
            for equation in equations::eliminate(self.table, implied, variable, self.control)? {
                parts.push(self.sign(equation.iter().map(|&id| (id, 1)).collect(), Relation::EQ));
            }
        }
        Ok(if let [only] = parts[..] { only } else { self.junction(false, parts) })
    }
}
