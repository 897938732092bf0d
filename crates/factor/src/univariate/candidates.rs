//! Trial division by polynomials that are known to be irreducible.
//!
//! It pays only on squarefree polynomials in one variable. Elsewhere it would repeat long divisions
//! that the squarefree decomposition or sparse lifting does once, and on smaller polynomials.

use cylindra_poly::{Control, Integer, Interrupted, Poly, UniPoly, Var};
use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::basic::traits::Zero;

/// Below this degree, factoring is faster than finding a divisor and dividing by it.
const LOWEST_DEGREE: usize = 5;

/// Factoring at degree `n` takes as long as rejecting about this many times `n^2` candidates.
const CANDIDATES_PER_SQUARED_DEGREE: usize = 2;

/// Irreducible primitive polynomials, of which only those in `variable` alone are of interest.
#[derive(Clone, Copy, Default)]
pub(crate) struct Candidates<'a> {
    pub(crate) polys: &'a [&'a Poly],
    pub(crate) variable: Var,
}

impl Candidates<'_> {
    pub(super) fn are_worth_trying(self, degree: usize) -> bool {
        let affordable = degree.saturating_pow(2).saturating_mul(CANDIDATES_PER_SQUARED_DEGREE);
        degree >= LOWEST_DEGREE && (1..=affordable).contains(&self.polys.len())
    }

    /// Divides the squarefree `f` by the candidates that divide it, and returns those.
    pub(super) fn divide_out(
        self,
        f: &mut UniPoly,
        control: &Control,
    ) -> Result<Vec<UniPoly>, Interrupted> {
        control.spend(self.polys.len() as u64 / 32)?;
        let (mut found, mut value) = (Vec::new(), value_at_four(f));
        for candidate in self.polys {
            if self.ends_divide(candidate, f)
                && let Some(divisor) = candidate.to_univariate()
                && (&value).divisible_by(value_at_four(&divisor))
            {
                control.spend((f.degree() * divisor.degree() / 32) as u64)?;
                if let Some(quotient) = f.div_exact(&divisor) {
                    (value, *f) = (value_at_four(&quotient), quotient);
                    found.push(divisor);
                }
            }
        }
        Ok(found)
    }

    fn ends_divide(self, candidate: &Poly, f: &UniPoly) -> bool {
        let constant_divides = |(_, c): (_, &Integer)| (&f.coefficients()[0]).divisible_by(c);
        candidate.main_variable() == Some(self.variable)
            && candidate.degree(self.variable) as usize <= f.degree()
            && f.leading_coefficient().divisible_by(candidate.leading_integer())
            && candidate.terms().next_back().is_some_and(constant_divides)
    }
}

fn value_at_four(f: &UniPoly) -> Integer {
    f.coefficients().iter().rev().fold(Integer::ZERO, |value, c| (value << 2u32) + c)
}
