//! The two questions: does a polynomial vanish on the cell, and if not, where must the cell end.
//!
//! They are kept apart so that no case is split off for one factor of a product that vanishes
//! anyway through another.

use std::rc::Rc;

use cylindra_poly::{Interrupted, Var};

use super::{Cursor, Cylinder, Fact, Section};
use crate::table::{Id, Pair};

impl Cursor {
    /// Whether `id` is zero on the whole cell. If not, it is zero nowhere on what is left of it.
    pub(crate) fn decide(&mut self, id: Id) -> Result<bool, Interrupted> {
        let vanishes = self.vanishes(id)?;
        if !vanishes {
            self.avoid(id)?;
        }
        Ok(vanishes)
    }

    /// Whether `id` is zero on the whole cell. If not, it is regular on what is left of it.
    ///
    /// This is the regularity test. It shrinks the cell only when it meets a zero divisor.
    pub(super) fn vanishes(&mut self, id: Id) -> Result<bool, Interrupted> {
        let Some(v) = self.table.poly(id).main_variable() else { return Ok(id == Id::ZERO) };
        if let Some(&fact) = self.cylinders[v].facts.get(&id) {
            return Ok(fact == Fact::Zero);
        }
        let cylinder = &self.cylinders[v];
        if let Some(section) = &cylinder.section
            && cylinder.boundary_set.contains(&id)
        {
            return Ok(section.boundaries.contains(&id));
        }
        self.table.control().spend(1)?;
        let vanishes = self.test_vanishing(id, v)?;
        self.cylinders[v].facts.insert(id, if vanishes { Fact::Zero } else { Fact::Regular });
        Ok(vanishes)
    }

    fn test_vanishing(&mut self, id: Id, v: Var) -> Result<bool, Interrupted> {
        let is_new = self.table.known_factors(id).is_none()
            && !self.cylinders[v].rewritten.contains_key(&id);
        if let Some(equation) = self.equation(v)
            && is_new
            && self.gcd_degree_modulo_prime(Pair::Two(equation, id)) == Some(0)
        {
            return Ok(false);
        }
        if let Some(parts) = self.parts(id, v)? {
            for &part in parts.iter() {
                if self.vanishes(part)? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        // The initial is regular, which settles the matter where `v` is free.
        self.equation(v).map_or(Ok(false), |equation| self.meets_section(id, equation, v))
    }

    /// Whether `id` shares roots with the section's `equation`. If so, the section shrinks to them.
    fn meets_section(&mut self, id: Id, equation: Id, v: Var) -> Result<bool, Interrupted> {
        let pair = Pair::Two(equation, id);
        let degree = self.gcd_degree(pair)?;
        if degree > 0 {
            self.keep_gcd_degree(pair, degree)?;
            let (common, remaining) = self.split(equation, id, degree)?;
            let Cylinder { section, waiting, .. } = &mut self.cylinders[v];
            if let Some(section) = section {
                waiting.extend(remaining.map(|equation| Section { equation, ..section.clone() }));
                section.equation = common;
            }
        }
        Ok(degree > 0)
    }

    /// Shrinks the cell so that `id`, which is regular, vanishes nowhere on it.
    pub(super) fn avoid(&mut self, id: Id) -> Result<(), Interrupted> {
        debug_assert_ne!(id, Id::ZERO);
        let Some(v) = self.table.poly(id).main_variable() else { return Ok(()) };
        let cylinder = &self.cylinders[v];
        if self.is_finite(v + 1)
            || cylinder.boundary_set.contains(&id)
            || cylinder.facts.get(&id) == Some(&Fact::NowhereZero)
        {
            return Ok(());
        }
        self.table.control().spend(1)?;
        let parts = match self.parts(id, v)? {
            None => Some(self.table.factors(id)?).filter(|factors| **factors != [id]),
            parts => parts,
        };
        if let Some(parts) = parts {
            parts.iter().try_for_each(|&part| self.avoid(part))?;
        } else if let Some(equation) = self.equation(v) {
            // The equation keeps its degree, so the resultant vanishes just under common roots.
            self.keep_gcd_degree(Pair::Two(equation, id), 0)?;
        } else {
            let initial = self.table.initial(id);
            self.avoid(initial)?;
            self.cylinders[v].boundaries.push(id);
            self.cylinders[v].boundary_set.insert(id);
        }
        self.cylinders[v].facts.insert(id, Fact::NowhereZero);
        Ok(())
    }

    /// Simpler polynomials that together have the zeros of `id` over the base, if some are at hand.
    /// Otherwise the initial of `id` is regular.
    ///
    /// Known factors come before rewriting, because other cells have already worked with them.
    fn parts(&mut self, id: Id, v: Var) -> Result<Option<Rc<[Id]>>, Interrupted> {
        let was_rewritten = self.cylinders[v].rewritten.get(&id).is_some_and(|&to| to != id);
        match self.table.known_factors(id) {
            Some(factors) if *factors != [id] && !was_rewritten => Ok(Some(factors)),
            _ => Ok(Some(self.rewrite(id, v)?).filter(|&to| to != id).map(|to| Rc::from([to]))),
        }
    }
}
