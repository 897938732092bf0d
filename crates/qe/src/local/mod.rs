//! Partial decomposition with local projection.
//!
//! The search fixes one coordinate after another, and stops as soon as the signs so far decide the
//! formula. Each value comes with a [`Reason`]: the few factors on which it rests. Only those are
//! projected, and only against the bounds of the sample's own cell. Cells of one line may overlap,
//! so they form a covering (Strzeboński 2016; Kremer and Nalbach 2022).

mod chart;
mod circuit;
mod cover;
mod equations;
mod evaluate;
mod place;
mod project;

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted};
use cylindra_projection::FactorTable;

use self::circuit::{Circuit, GateId};
use self::evaluate::Valuation;
pub(crate) use self::place::Place;
use self::project::Reason;

/// One search over a formula.
///
/// Free variables come first, and each bound one follows the highest variable that is free in its
/// scope. A root is taken in its polynomial's main variable.
pub(crate) struct Search<'a> {
    table: &'a mut FactorTable,
    control: &'a Control,
    constraints: bool,
    circuit: Circuit,
    valuation: Valuation,
    /// Places where the formula holds, and how many are enough.
    found: Vec<Place>,
    enough: Option<usize>,
}

enum Halt {
    Interrupted(Interrupted),
    FoundEnough,
}

impl From<Interrupted> for Halt {
    fn from(reason: Interrupted) -> Halt {
        Halt::Interrupted(reason)
    }
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        formula: &Formula,
        table: &'a mut FactorTable,
        constraints: bool,
        control: &'a Control,
    ) -> Result<Search<'a>, Interrupted> {
        let circuit = Circuit::new(formula, table, constraints, control)?;
        let valuation = Valuation::new(&circuit);
        Ok(Search { table, control, constraints, circuit, valuation, found: vec![], enough: None })
    }

    /// An equivalent formula without quantifiers, in root atoms.
    pub(crate) fn set(mut self) -> Result<Formula, Interrupted> {
        match self.value_over(self.circuit.root(), &Place::origin()) {
            Ok((set, _)) => Ok(set),
            Err(Halt::Interrupted(reason)) => Err(reason),
            Err(Halt::FoundEnough) => unreachable!("no places are collected"),
        }
    }

    /// Samples of up to `count` cells over which the formula holds; none only if it holds nowhere.
    pub(crate) fn places(mut self, count: usize) -> Result<Vec<Place>, Interrupted> {
        self.enough = Some(count);
        match self.value_over(self.circuit.root(), &Place::origin()) {
            Ok(_) | Err(Halt::FoundEnough) => Ok(self.found),
            Err(Halt::Interrupted(reason)) => Err(reason),
        }
    }

    /// What `gate` says of the later variables, on any cell around `place` where the reason holds.
    ///
    /// For the body of a quantifier over the place's last coordinate, that is a constant.
    fn value_over(&mut self, gate: GateId, place: &Place) -> Result<(Formula, Reason), Halt> {
        let mark = self.valuation.mark();
        let result = match self.evaluate(gate, place)? {
            Some(value) => {
                if let Some(enough) = self.enough.filter(|_| value && gate == self.circuit.root()) {
                    self.found.push(place.clone());
                    if self.found.len() >= enough {
                        return Err(Halt::FoundEnough);
                    }
                }
                (Formula::constant(value), self.reason(gate, place)?)
            }
            None => self.cover_free(gate, place)?,
        };
        self.valuation.undo(mark);
        Ok(result)
    }
}
