//! Trial division by polynomials that are known to be irreducible.

use cylindra_poly::{Control, Integer, Interrupted, Poly};
use malachite::base::num::arithmetic::traits::DivisibleBy;

use crate::factorization::Powers;

/// A polynomial with fewer terms is factored faster than a divisor is found and divided out.
const FEWEST_TERMS: usize = 8;

/// Factoring `t` terms takes as long as rejecting about this many times `t^2` candidates.
const CANDIDATES_PER_SQUARED_TERM: usize = 4;

/// Moves the candidates that divide the primitive `p` to `factors`, and returns the rest of `p`.
pub(crate) fn divide_out(
    mut p: Poly,
    candidates: &[&Poly],
    factors: &mut Powers<Poly>,
    control: &Control,
) -> Result<Poly, Interrupted> {
    let affordable = p.term_count().saturating_pow(2).saturating_mul(CANDIDATES_PER_SQUARED_TERM);
    if p.term_count() < FEWEST_TERMS || candidates.is_empty() || candidates.len() > affordable {
        return Ok(p);
    }
    control.spend(candidates.len() as u64 / 32)?;
    let mut values = unit_values(&p);
    for &candidate in candidates {
        let mut multiplicity = 0;
        while may_divide(candidate, &p, &values) {
            control.spend((p.term_count() * candidate.term_count() / 32) as u64)?;
            let Some(quotient) = p.div_exact(candidate) else { break };
            (values, p) = (unit_values(&quotient), quotient);
            multiplicity += 1;
        }
        if multiplicity > 0 {
            factors.push((candidate.clone(), multiplicity));
        }
    }
    Ok(p)
}

/// The highest term, the lowest term and each value of a product are products too.
fn may_divide(candidate: &Poly, p: &Poly, values: &[Integer; 2]) -> bool {
    let divides = |term: Option<(&[u32], &Integer)>, multiple: Option<(&[u32], &Integer)>| {
        term.zip(multiple).is_some_and(|((low, divisor), (high, coefficient))| {
            low.iter().zip(high).all(|(a, b)| a <= b) && coefficient.divisible_by(divisor)
        })
    };
    (1..=p.level()).contains(&candidate.level())
        && divides(candidate.terms().next(), p.terms().next())
        && divides(candidate.terms().next_back(), p.terms().next_back())
        && values.iter().zip(unit_values(candidate)).all(|(value, own)| value.divisible_by(own))
}

/// The values where all variables are 1, and where all are -1.
fn unit_values(p: &Poly) -> [Integer; 2] {
    let mut by_parity = [Integer::from(0), Integer::from(0)];
    for (monomial, c) in p.terms() {
        by_parity[monomial.iter().fold(0, |parity, e| parity ^ (e & 1)) as usize] += c;
    }
    let [even, odd] = by_parity;
    [&even + &odd, even - odd]
}
