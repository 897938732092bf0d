//! What the exponents alone tell.

use cylindra_poly::{Poly, Var};
use malachite::base::num::arithmetic::traits::Gcd;
use smallvec::SmallVec;

use crate::factorization::Powers;

/// A number for each variable.
pub(super) type Exponents = SmallVec<[u32; 8]>;

fn fold_exponents(f: &Poly, start: u32, combine: impl Fn(u32, u32) -> u32) -> Exponents {
    let mut result = Exponents::from_elem(start, f.level());
    for (monomial, _) in f.terms() {
        result.iter_mut().zip(monomial).for_each(|(slot, &e)| *slot = combine(*slot, e));
    }
    result
}

pub(super) fn degrees(f: &Poly) -> Exponents {
    fold_exponents(f, 0, u32::max)
}

/// The gcd of the exponents of each variable, and 1 for a variable that does not occur.
pub(super) fn strides(f: &Poly) -> Exponents {
    let gcds = fold_exponents(f, 0, |stride, e| if stride == 1 { 1 } else { stride.gcd(e) });
    gcds.into_iter().map(|stride| stride.max(1)).collect()
}

pub(super) fn map_exponents(f: &Poly, map: impl Fn(Var, u32) -> u32) -> Poly {
    Poly::from_terms(f.terms().map(|(monomial, c)| {
        (monomial.iter().enumerate().map(|(v, &e)| map(v, e)).collect::<Exponents>(), c.clone())
    }))
}

/// The variables that divide `f`, with their multiplicities, and the quotient by them.
pub(crate) fn split_variables(f: Poly) -> (Powers<Poly>, Poly) {
    let lowest = fold_exponents(&f, u32::MAX, u32::min);
    let dividing = lowest.iter().enumerate().filter(|&(_, &e)| e > 0);
    let variables: Powers<Poly> = dividing.map(|(v, &e)| (Poly::variable(v), e)).collect();
    let rest = if variables.is_empty() { f } else { map_exponents(&f, |v, e| e - lowest[v]) };
    (variables, rest)
}

fn total_degree(monomial: &[u32]) -> u32 {
    monomial.iter().fold(0, |sum, &e| sum.saturating_add(e))
}

/// If `f` is a form of degree 3 or more, its lowest variable, and `f` with 1 in the place of that.
///
/// Terms keep their order. If no variable divides `f`, the factors of the two correspond.
pub(super) fn dehomogenize(f: &Poly) -> Option<(Var, Poly)> {
    let mut totals = f.terms().map(|(monomial, _)| total_degree(monomial));
    let degree = totals.next().filter(|degree| (3..u32::MAX).contains(degree))?;
    let lowest = totals.all(|total| total == degree).then(|| f.variables().next())??;
    Some((lowest, map_exponents(f, |v, e| if v == lowest { 0 } else { e })))
}

/// Fills each term up to the total degree with `v`, which is below every variable of `f`.
pub(super) fn homogenize(f: &Poly, v: Var) -> Poly {
    let degree = f.total_degree();
    Poly::from_terms(f.terms().map(|(monomial, c)| {
        let mut filled = Exponents::from_slice(monomial);
        filled[v] = degree - total_degree(monomial);
        (filled, c.clone())
    }))
}

/// Whether some power of `x` has a single term as its coefficient.
pub(super) fn has_lone_term(f: &Poly, x: Var) -> bool {
    let mut counts: SmallVec<[usize; 16]> = SmallVec::from_elem(0, f.degree(x) as usize + 1);
    f.terms().for_each(|(monomial, _)| counts[monomial[x] as usize] += 1);
    counts.contains(&1)
}
