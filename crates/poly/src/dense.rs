use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{DivExact, DivRem, Gcd, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::{Integer, Natural, Rational, Sign};

/// A dense polynomial in one variable over the integers.
///
/// ```
/// use cylindra_poly::UniPoly;
///
/// let square_less_one = UniPoly::from_iter([-1, 0, 1]);
/// let quotient = square_less_one.div_exact(&UniPoly::from_iter([1, 1]));
/// assert_eq!(quotient, Some(UniPoly::from_iter([-1, 1])));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UniPoly(IntegerPolynomial);

impl UniPoly {
    /// The polynomial with these coefficients, the constant one first.
    pub fn new(coefficients: Vec<Integer>) -> UniPoly {
        UniPoly(IntegerPolynomial::from_coefficients_asc(coefficients))
    }

    /// The coefficients, the constant one first. The last is not zero.
    pub fn coefficients(&self) -> &[Integer] {
        self.0.coefficients_asc()
    }

    /// The coefficients, the constant one first.
    pub fn into_coefficients(self) -> Vec<Integer> {
        self.0.into_coefficients_asc()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients().is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.coefficients().len().saturating_sub(1)
    }

    /// The coefficient of the highest power; 0 for the zero polynomial.
    pub fn leading_coefficient(&self) -> &Integer {
        self.0.leading_coefficient()
    }

    /// The derivative.
    pub fn derivative(&self) -> UniPoly {
        let terms = self.coefficients().iter().enumerate().skip(1);
        terms.map(|(power, c)| c * Integer::from(power)).collect()
    }

    /// The quotient by the gcd of the coefficients, with a positive leading coefficient.
    pub fn primitive_part(&self) -> UniPoly {
        let content = signed_content(self.coefficients(), self.leading_coefficient());
        self.coefficients().iter().map(|c| c.div_exact(&content)).collect()
    }

    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub fn div_exact(&self, divisor: &UniPoly) -> Option<UniPoly> {
        let (leading, lower) = divisor.coefficients().split_last()?;
        let mut rest = self.coefficients().to_vec();
        let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(lower.len())];
        for (power, slot) in quotient.iter_mut().enumerate().rev() {
            let (digit, remainder) = rest.pop()?.div_rem(leading);
            if remainder != 0 {
                return None;
            }
            for (target, c) in rest[power..].iter_mut().zip(lower) {
                target.sub_mul_assign(&digit, c);
            }
            *slot = digit;
        }
        rest.iter().all(|c| *c == 0).then(|| UniPoly::new(quotient))
    }

    /// The sign of the value at `point`.
    pub fn sign_at(&self, point: &Rational) -> Sign {
        let (numerator, denominator) = fraction(point);
        let (mut value, mut scale) = (Integer::ZERO, Integer::ONE);
        for c in self.coefficients().iter().rev() {
            value = value * &numerator + c * &scale;
            scale *= &denominator;
        }
        Sign::of(&value)
    }
}

/// The numerator and the positive denominator.
pub(crate) fn fraction(value: &Rational) -> (Integer, Integer) {
    let numerator = Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref());
    (numerator, Integer::from(value.denominator_ref()))
}

/// The gcd of `coefficients`, with the sign of `leading`.
pub(crate) fn signed_content(coefficients: &[Integer], leading: &Integer) -> Integer {
    let mut content = Natural::ZERO;
    for c in coefficients {
        content = content.gcd(c.unsigned_abs_ref());
        if content == 1u32 {
            break;
        }
    }
    Integer::from_sign_and_abs(*leading >= 0, content)
}

impl<C: Into<Integer>> FromIterator<C> for UniPoly {
    /// Collects coefficients, the constant one first.
    fn from_iter<I: IntoIterator<Item = C>>(coefficients: I) -> UniPoly {
        UniPoly::new(coefficients.into_iter().map(Into::into).collect())
    }
}

macro_rules! delegate_operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for &UniPoly {
            type Output = UniPoly;

            fn $method(self, other: &UniPoly) -> UniPoly {
                UniPoly((&self.0).$method(&other.0))
            }
        }
    )*};
}
delegate_operators!(Add add, Sub sub, Mul mul);

impl Neg for UniPoly {
    type Output = UniPoly;

    fn neg(self) -> UniPoly {
        UniPoly(-self.0)
    }
}
