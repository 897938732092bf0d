//! Yun's squarefree decomposition (1976), for dense and for sparse polynomials.

use cylindra_poly::Interrupted;

use crate::factorization::Powers;

/// A common divisor of two polynomials, and their quotients by it.
pub(crate) struct Cofactors<P> {
    pub(crate) gcd: P,
    pub(crate) left: P,
    pub(crate) right: P,
}

/// Polynomials in a chosen variable.
pub(crate) trait Differential {
    type Poly;

    fn is_constant(&self, p: &Self::Poly) -> bool;
    fn derivative(&self, p: &Self::Poly) -> Self::Poly;
    fn difference(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    /// Divides by the primitive gcd. `a` is not zero.
    fn cofactors(&self, a: Self::Poly, b: Self::Poly)
    -> Result<Cofactors<Self::Poly>, Interrupted>;
}

/// The product of the factors of each multiplicity. `f` is primitive in the chosen variable, is
/// not constant, and has a positive highest term.
pub(crate) fn decompose<R: Differential>(
    ring: &R,
    f: R::Poly,
) -> Result<Powers<R::Poly>, Interrupted> {
    let derivative = ring.derivative(&f);
    let mut step = ring.cofactors(f, derivative)?;
    if ring.is_constant(&step.gcd) {
        return Ok(vec![(step.left, 1)]);
    }
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while !ring.is_constant(&step.left) {
        multiplicity += 1;
        let excess = ring.difference(&step.right, &ring.derivative(&step.left));
        step = ring.cofactors(step.left, excess)?;
        if !ring.is_constant(&step.gcd) {
            parts.push((step.gcd, multiplicity));
        }
    }
    Ok(parts)
}
