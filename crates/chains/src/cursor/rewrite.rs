//! Replacing a polynomial by a simpler one with the same zeros over the base.

use cylindra_poly::{Interrupted, Poly, Var};

use super::Cursor;
use crate::divide::{remainder, weight, without_content};
use crate::table::Id;

impl Cursor {
    /// `id` reduced and without its vanishing top coefficients: either a polynomial of a lower
    /// level, or one in `v` whose initial is regular.
    pub(super) fn rewrite(&mut self, id: Id, v: Var) -> Result<Id, Interrupted> {
        if let Some(&known) = self.cylinders[v].rewritten.get(&id) {
            return Ok(known);
        }
        let mut simpler = match self.reduce(self.table.poly(id), v)? {
            Some(reduced) => self.table.intern(reduced),
            None => id,
        };
        while self.table.level(simpler) > v {
            let initial = self.table.initial(simpler);
            if !self.vanishes(initial)? {
                break;
            }
            let tail = self.table.poly(simpler).truncate(v, self.table.degree(simpler) - 1);
            simpler = self.table.intern(tail);
        }
        self.cylinders[v].rewritten.insert(id, simpler);
        Ok(simpler)
    }

    /// A small form of `poly`, whose initial in `v` vanishes nowhere on the base.
    pub(super) fn tidy(&mut self, poly: Poly, v: Var) -> Result<Id, Interrupted> {
        let mut poly = without_content(poly, v, self.table.control())?;
        if let Some(reduced) = self.reduce(&poly, v)? {
            poly = without_content(reduced, v, self.table.control())?;
        }
        Ok(self.table.intern(poly))
    }

    /// The pseudo-remainder by those equations below `v` that make `poly` smaller, if any do.
    ///
    /// No answer depends on this: it multiplies by initials, which vanish nowhere on the base.
    fn reduce(&self, poly: &Poly, v: Var) -> Result<Option<Poly>, Interrupted> {
        let mut best: Option<Poly> = None;
        for below in (0..v).rev() {
            let Some(equation) = self.equation(below) else { continue };
            let (poly, equation) = (best.as_ref().unwrap_or(poly), self.table.poly(equation));
            let (from, to) = (u64::from(poly.degree(below)), u64::from(equation.degree(below)));
            if from < to {
                continue;
            }
            let limit = if to == 1 { 2 * weight(poly) + 64 } else { weight(poly) / 2 };
            let bits = poly.coefficient_bits() + (from - to + 1) * equation.coefficient_bits();
            let expected = poly.term_count() as u64 * to / (from + 1) * (2 + bits / 64);
            if expected.max((from - to + 1) * weight(equation) / 2) <= 2 * limit {
                let reduced =
                    remainder(poly, equation, below, self.table.control())?.primitive_part();
                if weight(&reduced) <= limit {
                    best = Some(reduced);
                }
            }
        }
        Ok(best)
    }
}
