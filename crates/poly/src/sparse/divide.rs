//! Exact division and pseudo-division.

use malachite::base::num::arithmetic::traits::DivRem;

use super::{Exponents, Poly, Var};

impl Poly {
    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub fn div_exact(&self, divisor: &Poly) -> Option<Poly> {
        let (low, leading) = divisor.terms().next()?;
        let (mut rest, mut quotient) = (self.clone(), Poly::with_capacity(self.width, 0));
        while !rest.is_zero() {
            let mut monomial = Exponents::from_slice(rest.monomial(0));
            for (v, e) in low.iter().enumerate() {
                monomial[v] = monomial.get(v)?.checked_sub(*e)?;
            }
            let (digit, remainder) = rest.leading_integer().div_rem(leading);
            if remainder != 0 {
                return None;
            }
            rest = rest - Poly::from_terms([(&monomial, digit.clone())]) * divisor;
            quotient.push(&monomial, digit);
        }
        Some(quotient.narrowed())
    }

    /// `(q, r)` with `c^k * self = q * divisor + r` and `r` of lower degree in `v` than `divisor`.
    ///
    /// Here `c` is the leading coefficient of `divisor` in `v`, and `k` is one more than the
    /// difference of the degrees, or 0 if `self` has the lower degree.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn pseudo_div_rem(&self, divisor: &Poly, v: Var) -> (Poly, Poly) {
        let divisor = divisor.coefficients(v);
        let (leading, lower) = divisor.split_last().expect("the divisor is not zero");
        let mut rest = self.coefficients(v);
        let mut quotient = vec![Poly::zero(); rest.len().saturating_sub(lower.len())];
        for power in (0..quotient.len()).rev() {
            let digit = rest.pop().unwrap_or_default();
            for c in rest.iter_mut().chain(&mut quotient[power + 1..]) {
                *c = &*c * leading;
            }
            for (target, c) in rest[power..].iter_mut().zip(lower) {
                *target = &*target - &digit * c;
            }
            quotient[power] = digit;
        }
        (Poly::from_coefficients(v, &quotient), Poly::from_coefficients(v, &rest))
    }

    /// The remainder of [`pseudo_div_rem`](Self::pseudo_div_rem).
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn pseudo_rem(&self, divisor: &Poly, v: Var) -> Poly {
        self.pseudo_div_rem(divisor, v).1
    }
}
