//! Recognising sums of squares, such as a squared distance that has been multiplied out.

use cylindra_poly::Poly;

/// Completing squares in more terms than this rarely succeeds.
const MOST_TERMS: usize = 40;

/// Non-zero polynomials of whose squares `poly` is a combination with positive weights, if
/// completing squares finds any.
pub(super) fn as_squares(poly: &Poly) -> Option<Vec<Poly>> {
    let (mut rest, mut squares) = (poly.clone(), Vec::new());
    loop {
        let is_square = |exponents: &[u32]| exponents.iter().all(|e| e % 2 == 0);
        if rest.terms().all(|(exponents, c)| *c > 0 && is_square(exponents)) {
            let half = |exponents: &[u32]| exponents.iter().map(|e| e / 2).collect::<Vec<_>>();
            squares.extend(rest.terms().map(|term| Poly::from_terms([(half(term.0), 1)])));
            return Some(squares);
        }
        let (highest, leading) = rest.terms().next()?;
        if rest.term_count() > MOST_TERMS || *leading < 0 || !is_square(highest) {
            return None;
        }
        let is_monic = |&v: &usize| rest.degree(v) == 2 && rest.coefficient(v, 2).level() == 0;
        let v = rest.variables().find(is_monic)?;
        let [c, b, a] = <[Poly; 3]>::try_from(rest.coefficients(v)).ok()?;
        if *a.leading_integer() < 0 {
            return None;
        }
        // 4a(av² + bv + c) = (2av + b)² + (4ac - b²)
        squares.push(rest.derivative(v));
        rest = Poly::from(4) * a * c - &b * &b;
        let (sign, primitive) = rest.split_sign();
        rest = if sign == cylindra_poly::Sign::Negative { -primitive } else { primitive };
    }
}
