//! Gcds over a cell, by subresultants.
//!
//! At a point where the first polynomial keeps its degree and the second is not zero, the degree of
//! the gcd is the index of the first principal subresultant coefficient that does not vanish, and
//! that subresultant is the gcd. If all vanish, one polynomial divides the other.

use cylindra_poly::{Interrupted, Var};

use super::{Cursor, Cylinder};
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
        let mut bound = None;
        for index in 0..smaller {
            if !self.table.has_principal(pair, index)
                && *bound.get_or_insert_with(|| self.gcd_degree_modulo_prime(pair)) == Some(index)
            {
                return Ok(index);
            }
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

    /// An index whose principal subresultant coefficient is regular, found cheaply.
    pub(super) fn gcd_degree_modulo_prime(&mut self, pair: Pair) -> Option<u32> {
        let (f, g) = (pair.first(), self.table.second(pair));
        let v = self.table.variable(f);
        let tower = self.cylinders[v].base_modulo_prime.get_or_init(|| {
            let equations = (0..v).map(|below| Some(self.table.poly(self.equation(below)?)));
            Tower::new(equations, self.table.control())
        });
        tower.as_ref()?.gcd_degree(self.table.poly(f), self.table.poly(g))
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

    /// `f / gcd(f, h)` for the product `h` of `divisors`, given that the gcd has `degree` and the
    /// quotient is squarefree at every point of the base.
    pub(super) fn gcd_free_part(
        &mut self,
        mut f: Id,
        mut divisors: Vec<Id>,
        mut degree: u32,
    ) -> Result<Id, Interrupted> {
        if degree == 0 {
            return Ok(f);
        }
        let v = self.table.variable(f);
        // Sizes multiply in a quotient of a quotient, and only add up in one by more divisors.
        if let Some((whole, earlier)) = self.cylinders[v].quotients.get(&f)
            && self.table.lighter(f, *whole) != f
        {
            divisors.extend(earlier);
            degree += self.table.degree(*whole) - self.table.degree(f);
            f = *whole;
        }
        let part = self.table.gcd_free_part(f, &divisors, degree)?;
        let part = self.tidy(part, v)?;
        self.cylinders[v].quotients.insert(part, (f, divisors));
        Ok(part)
    }

    /// Splits a section's `equation` into its roots in common with `other`, of which it has
    /// `degree` at every point of the base, and the remaining ones, if there are any.
    pub(super) fn split(
        &mut self,
        equation: Id,
        other: Id,
        degree: u32,
    ) -> Result<(Id, Option<Id>), Interrupted> {
        if degree == self.table.degree(equation) {
            return Ok((equation, None));
        }
        let common = self.gcd_of_degree(Pair::Two(equation, other), degree)?;
        let divisor = self.table.lighter(common, other);
        Ok((common, Some(self.gcd_free_part(equation, vec![divisor], degree)?)))
    }
}
