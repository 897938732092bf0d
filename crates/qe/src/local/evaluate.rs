//! Trial evaluation (Collins and Hong 1991), and the reason for a value.

use std::cmp::Ordering;

use cylindra_formula::{Quantifier, Relation};
use cylindra_poly::{Interrupted, Sign, Var};
use cylindra_projection::FactorId;

use super::circuit::{Circuit, Gate, GateId};
use super::project::{Need, Reason};
use super::{Halt, Place, Search};
use crate::region::satisfies;

enum Because {
    /// This operand alone.
    Part(GateId),
    /// All operands, or all factors of an atom.
    All,
    /// This factor of an atom is zero.
    Zero(FactorId),
    /// A quantifier's line was covered.
    Covered(Reason),
}

/// The gates that the coordinates so far decide.
pub(super) struct Valuation {
    verdicts: Vec<Option<(bool, Because)>>,
    trail: Vec<GateId>,
    /// By gate, the last walk that came by. A walk visits a shared gate once.
    visits: Vec<u64>,
    walks: u64,
}

impl Valuation {
    pub(super) fn new(circuit: &Circuit) -> Valuation {
        let verdicts = circuit.gates().iter().map(|_| None).collect();
        Valuation { verdicts, trail: Vec::new(), visits: vec![0; circuit.gates().len()], walks: 0 }
    }

    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|gate| self.verdicts[gate] = None);
    }

    fn value(&self, gate: GateId) -> Option<bool> {
        self.verdicts[gate].as_ref().map(|verdict| verdict.0)
    }

    fn new_walk(&mut self) -> u64 {
        self.walks += 1;
        self.walks
    }

    fn first_visit(&mut self, gate: GateId, walk: u64) -> bool {
        std::mem::replace(&mut self.visits[gate], walk) != walk
    }
}

#[derive(Clone, Copy)]
struct Pass {
    walk: u64,
    /// Whether to cover the line of a quantifier whose free variables all have values.
    lifts: bool,
}

/// What is known of the set of values of one variable for which a gate holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Topology {
    pub(super) open: bool,
    pub(super) closed: bool,
}

impl Topology {
    const CONSTANT: Topology = Topology { open: true, closed: true };
    const UNKNOWN: Topology = Topology { open: false, closed: false };
}

impl Search<'_> {
    /// The value of `gate` on the whole cylinder over `place`, if that is decided already.
    pub(super) fn evaluate(&mut self, gate: GateId, place: &Place) -> Result<Option<bool>, Halt> {
        let mut value = None;
        for lifts in [false, true] {
            let walk = self.valuation.new_walk();
            value = self.visit(gate, place, Pass { walk, lifts })?;
        }
        Ok(value)
    }

    fn visit(&mut self, gate: GateId, place: &Place, pass: Pass) -> Result<Option<bool>, Halt> {
        if self.valuation.value(gate).is_some() || !self.valuation.first_visit(gate, pass.walk) {
            return Ok(self.valuation.value(gate));
        }
        let verdict = match self.circuit.gates()[gate] {
            Gate::Sign { .. } | Gate::Root { .. } if pass.lifts => None,
            Gate::Sign { ref powers, relation } => self.sign_verdict(powers, relation, place)?,
            Gate::Root { ref factors, number, relation } => {
                self.root_verdict(factors, number, relation, place)?
            }
            Gate::Not(inner) => self.visit(inner, place, pass)?.map(|v| (!v, Because::Part(inner))),
            Gate::Junction { deciding, ref parts } => {
                self.control.spend(parts.len() as u64 / 8)?;
                self.junction_verdict(deciding, &parts.clone(), place, pass)?
            }
            Gate::Quantified { quantifier, variable, body } => {
                match self.visit(body, place, pass)? {
                    Some(value) => Some((satisfies(quantifier, &[value]), Because::Part(body))),
                    None if pass.lifts && variable == place.level() => {
                        let (value, reason) = self.cover_bound(quantifier, body, place)?;
                        Some((value, Because::Covered(reason)))
                    }
                    None => None,
                }
            }
        };
        if verdict.is_some() {
            self.valuation.verdicts[gate] = verdict;
            self.valuation.trail.push(gate);
        }
        Ok(self.valuation.value(gate))
    }

    fn junction_verdict(
        &mut self,
        deciding: bool,
        parts: &[GateId],
        place: &Place,
        pass: Pass,
    ) -> Result<Option<(bool, Because)>, Halt> {
        let mut all_known = true;
        for &part in parts {
            match self.visit(part, place, pass)? {
                Some(value) if value == deciding => return Ok(Some((value, Because::Part(part)))),
                value => all_known &= value.is_some(),
            }
        }
        Ok(all_known.then_some((!deciding, Because::All)))
    }

    fn sign_verdict(
        &self,
        powers: &[(FactorId, u32)],
        relation: Relation,
        place: &Place,
    ) -> Result<Option<(bool, Because)>, Interrupted> {
        let mut product = Sign::Positive;
        for &(factor, exponent) in powers {
            if self.table.variable(factor) >= place.level() {
                return Ok(None);
            }
            product = product * place.sign(self.table, factor, self.control)?.pow(exponent);
            if product == Sign::Zero {
                return Ok(Some((relation.holds(product), Because::Zero(factor))));
            }
        }
        Ok(Some((relation.holds(product), Because::All)))
    }

    /// A root atom is decided at the level of its main variable, where the stack has its factors.
    fn root_verdict(
        &self,
        factors: &[FactorId],
        number: usize,
        relation: Relation,
        place: &Place,
    ) -> Result<Option<(bool, Because)>, Interrupted> {
        if factors.iter().any(|&factor| self.table.variable(factor) >= place.level()) {
            return Ok(None);
        }
        let stack = place.cell.stack().expect("the place has a coordinate");
        let set = stack.factors().expect("the stack is cut by factors");
        let (mut slots, mut is_nullified) = (Vec::new(), false);
        for &factor in factors {
            is_nullified |= if self.table.variable(factor) + 1 == place.level() {
                slots.push(set.position(factor).expect("undecided atoms cut the stack"));
                stack.top_signs()[slots[slots.len() - 1]] == Some(Sign::Zero)
            } else {
                place.sign(self.table, factor, self.control)? == Sign::Zero
            };
        }
        let is_root = |&position: &usize| stack.roots_at(position).any(|r| slots.contains(&r.0));
        let root = (0..stack.cell_count()).filter(is_root).nth(number - 1);
        let order: Option<Ordering> = root.map(|root| place.cell.position().cmp(&root));
        let holds = !is_nullified && order.is_some_and(|order| relation.holds(order.into()));
        Ok(Some((holds, Because::All)))
    }

    /// The factors on which the value of a decided gate rests.
    pub(super) fn reason(&mut self, gate: GateId, place: &Place) -> Result<Reason, Interrupted> {
        let (mut reason, walk) = (Reason::default(), self.valuation.new_walk());
        let mut pending = if place.is_isolated { Vec::new() } else { vec![gate] };
        while let Some(gate) = pending.pop() {
            if !self.valuation.first_visit(gate, walk) {
                continue;
            }
            let (_, because) = self.valuation.verdicts[gate].as_ref().expect("it is decided");
            match (because, &self.circuit.gates()[gate]) {
                (Because::Part(part), _) => pending.push(*part),
                (Because::Zero(factor), _) => reason.require(self.table, *factor, Need::Sign),
                (Because::Covered(own), _) => reason.absorb(own),
                (Because::All, Gate::Junction { parts, .. }) => pending.extend(parts),
                (Because::All, Gate::Sign { powers, .. }) => {
                    powers.iter().for_each(|power| reason.require(self.table, power.0, Need::Sign));
                }
                (Because::All, Gate::Root { factors, .. }) => {
                    reason.require_roots_of_product(self.table, factors, self.control)?;
                }
                (Because::All, _) => unreachable!("a negation or quantifier has one operand"),
            }
        }
        Ok(reason)
    }

    /// The factors in `v` of the atoms that still matter to `gate`, and the kind of set that it is.
    pub(super) fn survey(&mut self, gate: GateId, v: Var) -> (Vec<FactorId>, Topology) {
        let (mut factors, mut seen) = (Vec::new(), hashbrown::HashMap::new());
        let topology = self.survey_gate(gate, v, &mut factors, &mut seen);
        factors.retain(|&factor| self.table.variable(factor) == v);
        factors.sort_unstable();
        factors.dedup();
        (factors, topology)
    }

    fn survey_gate(
        &self,
        gate: GateId,
        v: Var,
        factors: &mut Vec<FactorId>,
        seen: &mut hashbrown::HashMap<GateId, Topology>,
    ) -> Topology {
        if self.valuation.value(gate).is_some() {
            return Topology::CONSTANT;
        }
        if let Some(&known) = seen.get(&gate) {
            return known;
        }
        let has_variable = |factor: FactorId| self.table.poly(factor).degree(v) > 0;
        let mut of = |operand: GateId| self.survey_gate(operand, v, factors, seen);
        let topology = match &self.circuit.gates()[gate] {
            Gate::Sign { powers, relation } if powers.iter().any(|power| has_variable(power.0)) => {
                factors.extend(powers.iter().map(|power| power.0));
                Topology { open: relation.is_strict(), closed: !relation.is_strict() }
            }
            Gate::Root { factors: own, .. } if own.iter().any(|&factor| has_variable(factor)) => {
                factors.extend(own);
                Topology::UNKNOWN
            }
            Gate::Sign { .. } | Gate::Root { .. } => Topology::CONSTANT,
            Gate::Not(inner) => {
                let Topology { open, closed } = of(*inner);
                Topology { open: closed, closed: open }
            }
            Gate::Junction { parts, .. } => {
                parts.iter().map(|&part| of(part)).fold(Topology::CONSTANT, |a, b| Topology {
                    open: a.open && b.open,
                    closed: a.closed && b.closed,
                })
            }
            // A union of open sets is open, however many they are.
            Gate::Quantified { quantifier, body, .. } => match of(*body) {
                Topology::CONSTANT => Topology::CONSTANT,
                inner if *quantifier == Quantifier::Exists => Topology { closed: false, ..inner },
                _ => Topology::UNKNOWN,
            },
        };
        seen.insert(gate, topology);
        topology
    }
}
