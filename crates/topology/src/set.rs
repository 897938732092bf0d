//! A set as polynomials and a condition on their signs.

use cylindra_cad::{Input, without_root_atoms};
use cylindra_formula::{Formula, FormulaId, Kind, Relation};
use cylindra_poly::{Control, Interrupted, Poly, Sign};
use hashbrown::HashMap;
use rayon::prelude::*;

use crate::pruned::decompose_set;
use crate::space::Space;
use crate::statistics::timed;
use crate::whole::Whole;
use crate::{Error, Statistics};

/// Cells that one thread judges at a time. Neighbours share their signs, and so the work.
const BATCH: usize = 4096;

pub(crate) struct Set {
    variables: usize,
    pub(crate) polys: Vec<Poly>,
    /// `None` for a list, whose set is where at least one polynomial is zero.
    condition: Option<Condition>,
}

pub(crate) struct Condition {
    formula: Formula,
    /// For each atom, the place of its polynomial and its relation.
    atoms: HashMap<FormulaId, (usize, Relation)>,
}

impl Set {
    pub(crate) fn new(variables: usize, input: Input<'_>, control: &Control) -> Result<Set, Error> {
        let (polys, condition) = match input {
            Input::Polynomials(polys) => (polys.to_vec(), None),
            Input::Formula(formula) if formula.is_quantifier_free() => {
                let formula = without_root_atoms(formula, control)?;
                let polys: Vec<Poly> = formula.polynomials().into_iter().cloned().collect();
                let condition = Condition::new(formula, &polys);
                (polys, Some(condition))
            }
            _ => return Err(cylindra_cad::Error::Quantified.into()),
        };
        match polys.iter().map(Poly::level).max() {
            Some(found) if found > variables => {
                Err(Error::Dimension { expected: variables, found })
            }
            _ => Ok(Set { variables, polys, condition }),
        }
    }

    pub(crate) fn is_list(&self) -> bool {
        self.condition.is_none()
    }

    /// All cells in the given coordinates, and which are in the set.
    pub(crate) fn decompose_as_given(
        &self,
        control: &Control,
        statistics: &mut Statistics,
    ) -> Result<(Whole, Vec<bool>), Error> {
        let whole = Whole::as_given(self.variables, &self.polys, control, statistics)?;
        let inside = timed(&mut statistics.decomposition_time, || self.members(&whole, control))?;
        Ok((whole, inside))
    }

    /// Well-based cells that cover the closure of the set, and which are in the set.
    pub(crate) fn decompose_well_based(
        &self,
        control: &Control,
        statistics: &mut Statistics,
    ) -> Result<(Space, Vec<bool>), Error> {
        // The plane has little to prune, and often many polynomials, whose signs a sweep finds sooner.
        if let Some(condition) = self.condition.as_ref().filter(|_| self.variables > 2) {
            let (space, inside) = timed(&mut statistics.decomposition_time, || {
                decompose_set(self.variables, &self.polys, condition, control)
            })?;
            statistics.count_in(&space);
            return Ok((space, inside));
        }
        let whole = Whole::well_based(self.variables, &self.polys, control, statistics)?;
        let inside = timed(&mut statistics.decomposition_time, || self.members(&whole, control))?;
        Ok((whole.space, inside))
    }

    fn members(&self, whole: &Whole, control: &Control) -> Result<Vec<bool>, Interrupted> {
        let judge = |start: usize| {
            let (cells, mut known) = (start..whole.cells.len().min(start + BATCH), HashMap::new());
            control.spend(cells.len() as u64 / 4)?;
            let mut holds = |signs: Vec<Sign>| match &self.condition {
                None => signs.contains(&Sign::Zero),
                Some(condition) => *known.entry(signs).or_insert_with_key(|signs| {
                    condition.evaluate(|place| Some(signs[place])) == Some(true)
                }),
            };
            Ok(cells.map(|cell| holds(whole.signs(cell))).collect())
        };
        let batches: Result<Vec<Vec<bool>>, Interrupted> =
            (0..whole.cells.len()).into_par_iter().step_by(BATCH).map(judge).collect();
        Ok(batches?.concat())
    }
}

impl Condition {
    fn new(formula: Formula, polys: &[Poly]) -> Condition {
        let places: HashMap<&Poly, usize> = polys.iter().zip(0..).collect();
        let atom = |part: &Formula| match part.kind() {
            Kind::Atom { polynomial, relation } => {
                Some((part.id(), (places[polynomial], *relation)))
            }
            _ => None,
        };
        Condition { atoms: formula.subformulas().into_iter().filter_map(atom).collect(), formula }
    }

    /// The truth value, if the signs that are known decide it.
    pub(crate) fn evaluate(&self, sign: impl Fn(usize) -> Option<Sign>) -> Option<bool> {
        self.formula.evaluate(|atom| {
            let (place, relation) = self.atoms[&atom.id()];
            Some(relation.holds(sign(place)?))
        })
    }

    /// The places of the polynomials that it plainly asks to vanish.
    pub(crate) fn equations(&self) -> Vec<usize> {
        let conjuncts = match self.formula.kind() {
            Kind::And(parts) => parts,
            _ => std::slice::from_ref(&self.formula),
        };
        let atoms = conjuncts.iter().filter_map(|part| self.atoms.get(&part.id()));
        atoms.filter(|atom| atom.1 == Relation::EQ).map(|atom| atom.0).collect()
    }
}
