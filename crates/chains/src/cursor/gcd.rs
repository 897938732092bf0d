//! Gcds over a cell, by subresultants.
//!
//! At a point where the first polynomial keeps its degree and the second is not zero, the degree of
//! the gcd is the index of the first principal subresultant coefficient that does not vanish, and
//! that subresultant is the gcd. If all vanish, one polynomial divides the other.

use cylindra_poly::{Interrupted, Var};

use super::{Cursor, Cylinder};
use crate::divide::quotient;
use crate::table::{Id, Pair};
use crate::tower::Tower;

impl Cursor {
    /// A gcd in the next variable at every point of the cell, for any `f` and `g` up to that level.
    pub(crate) fn gcd_above(&mut self, f: Id, g: Id) -> Result<Id, Interrupted> {
        let v = self.level();
        self.cylinders.push(Cylinder::default());
        let gcd = match (self.keep_degree(f, v)?, self.keep_degree(g, v)?) {
            (Id::ZERO, other) | (other, Id::ZERO) => other,
            (Id::ONE, _) | (_, Id::ONE) => Id::ONE,
            (f, g) => {
                let degree = self.constant_gcd_degree(Pair::Two(f, g))?;
                self.gcd_of_degree(Pair::Two(f, g), degree)?
            }
        };
        self.cylinders.pop();
        Ok(gcd)
    }

    /// Zero, one, or a polynomial with the roots of `id` whose initial vanishes nowhere on the base.
    fn keep_degree(&mut self, id: Id, v: Var) -> Result<Id, Interrupted> {
        let id = if self.table.level(id) > v { self.rewrite(id, v)? } else { id };
        if self.table.level(id) <= v {
            return Ok(if self.decide(id)? { Id::ZERO } else { Id::ONE });
        }
        let initial = self.table.initial(id);
        self.avoid(initial)?;
        Ok(id)
    }

    /// The degree of the gcd at almost all points of each component of the base.
    ///
    /// The first initial vanishes nowhere on the base, and the second is regular.
    pub(super) fn gcd_degree(&mut self, pair: Pair) -> Result<u32, Interrupted> {
        let smaller = self.table.smaller_degree(pair);
        if smaller == 0 {
            return Ok(0);
        }
        if let Some(degree) = self.gcd_degree_over_rationals(pair) {
            return Ok(degree);
        }
        if !self.table.has_resultant(pair) && self.coprime_modulo_prime(pair) {
            return Ok(0);
        }
        for index in 0..smaller {
            let principal = self.table.principal(pair, index)?;
            if !self.vanishes(principal)? {
                return Ok(index);
            }
        }
        Ok(smaller)
    }

    /// The degree of the gcd, where no other variable occurs and the first is irreducible.
    fn gcd_degree_over_rationals(&self, pair: Pair) -> Option<u32> {
        let (table, f) = (&self.table, pair.first());
        if !table.is_univariate(f) || !table.is_known_irreducible(f) {
            return None;
        }
        let divides = match pair {
            Pair::Separant(_) => false,
            Pair::Two(_, g) if !table.is_univariate(g) => return None,
            Pair::Two(_, g) if table.is_known_irreducible(g) => f == g,
            Pair::Two(_, g) => table.poly(g).div_exact(table.poly(f)).is_some(),
        };
        Some(if divides { table.degree(f) } else { 0 })
    }

    pub(super) fn coprime_modulo_prime(&mut self, pair: Pair) -> bool {
        let (f, g) = (pair.first(), self.table.second(pair));
        let v = self.table.variable(f);
        let tower = self.cylinders[v].base_modulo_prime.get_or_init(|| {
            let equations = (0..v).map(|below| Some(self.table.poly(self.equation(below)?)));
            Tower::new(equations, self.table.control())
        });
        tower.as_ref().is_some_and(|t| t.proves_coprime(self.table.poly(f), self.table.poly(g)))
    }

    /// Shrinks the base to where the gcd has its usual `degree`.
    pub(super) fn keep_gcd_degree(&mut self, pair: Pair, degree: u32) -> Result<(), Interrupted> {
        let first = pair.first();
        if self.is_finite(self.table.variable(first))
            || degree == self.table.degree(first)
            || self.gcd_degree_over_rationals(pair).is_some()
        {
            return Ok(());
        }
        let witness = match pair {
            _ if degree < self.table.smaller_degree(pair) => self.table.principal(pair, degree)?,
            Pair::Two(_, second) => self.table.initial(second),
            Pair::Separant(_) => Id::ONE,
        };
        self.avoid(witness)
    }

    /// The degree of the gcd at every point of what is left of the base.
    pub(super) fn constant_gcd_degree(&mut self, pair: Pair) -> Result<u32, Interrupted> {
        let degree = self.gcd_degree(pair)?;
        self.keep_gcd_degree(pair, degree)?;
        Ok(degree)
    }

    /// The gcd, given that it has `degree` at every point of the base.
    pub(super) fn gcd_of_degree(&mut self, pair: Pair, degree: u32) -> Result<Id, Interrupted> {
        if degree == 0 {
            Ok(Id::ONE)
        } else if degree == self.table.degree(pair.first()) {
            Ok(pair.first())
        } else if degree == self.table.smaller_degree(pair) {
            Ok(self.table.second(pair))
        } else {
            let subresultant = self.table.chain(pair)?[degree as usize].clone();
            self.tidy(subresultant, self.table.variable(pair.first()))
        }
    }

    /// `f / divisor`, given that it divides and that both keep their degrees all over the base.
    pub(super) fn cofactor(&mut self, f: Id, divisor: Id) -> Result<Id, Interrupted> {
        if divisor == Id::ONE {
            return Ok(f);
        }
        if self.table.degree(divisor) == self.table.degree(f) {
            return Ok(Id::ONE);
        }
        let (table, v) = (&self.table, self.table.variable(f));
        let cofactor = quotient(table.poly(f), table.poly(divisor), v, table.control())?;
        self.tidy(cofactor, v)
    }
}
