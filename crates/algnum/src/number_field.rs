//! Arithmetic in `Q(x)`, for a root `x` of an irreducible polynomial.

use cylindra_poly::{Control, Integer, Interrupted, Poly, Rational};
use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};

/// A polynomial in variable 0 over a positive integer, in lowest terms.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) numerator: Poly,
    pub(crate) denominator: Integer,
}

impl Element {
    pub(crate) fn new(numerator: Poly, denominator: Integer) -> Element {
        let common = numerator.content().unsigned_abs_ref().gcd(denominator.unsigned_abs_ref());
        let common = Integer::from_sign_and_abs(denominator > 0, common);
        let numerator = Poly::from_terms(numerator.terms().map(|(m, c)| (m, c.div_exact(&common))));
        Element { numerator, denominator: denominator.div_exact(common) }
    }

    pub(crate) fn generator() -> Element {
        Element { numerator: Poly::variable(0), denominator: 1.into() }
    }

    /// The coefficients of the powers of the generator, the constant one first.
    pub(crate) fn coefficients(&self) -> Vec<Rational> {
        let over = |c: &Poly| Rational::from_integers_ref(c.leading_integer(), &self.denominator);
        self.numerator.coefficients(0).iter().map(over).collect()
    }

    /// The remainder modulo a polynomial in variable 0. Other variables may occur.
    pub(crate) fn modulo(self, modulus: &Poly) -> Element {
        let steps = (self.numerator.degree(0) + 1).saturating_sub(modulus.degree(0));
        let scale = modulus.leading_integer().pow(steps.into());
        Element::new(self.numerator.pseudo_rem(modulus, 0), self.denominator * scale)
    }

    /// Puts `value` for variable `v`, by Horner's rule in the field.
    pub(crate) fn substitute(
        &self,
        v: usize,
        value: &Element,
        modulus: &Poly,
        control: &Control,
    ) -> Result<Element, Interrupted> {
        let mut sum = Element { numerator: Poly::zero(), denominator: 1.into() };
        for c in self.numerator.coefficients(v).into_iter().rev() {
            control.spend(modulus.term_count().pow(2) as u64)?;
            let denominator = sum.denominator * &value.denominator;
            let numerator = sum.numerator * &value.numerator + c.scale(&denominator);
            sum = Element { numerator, denominator }.modulo(modulus);
        }
        Ok(Element::new(sum.numerator, sum.denominator * &self.denominator))
    }

    /// `dividend / divisor` for a divisor that is not zero in the field, by Euclid's algorithm.
    pub(crate) fn ratio(
        dividend: &Poly,
        divisor: &Poly,
        modulus: &Poly,
        control: &Control,
    ) -> Result<Element, Interrupted> {
        // A row `remainder + y * cofactor` keeps `remainder = cofactor * divisor` in the field, and
        // lets one content be taken out of both.
        let (y, parts) =
            (Poly::variable(1), |row: &Poly| (row.coefficient(1, 0), row.coefficient(1, 1)));
        let divisor = Element { numerator: divisor + &y, denominator: 1.into() }.modulo(modulus);
        let (mut earlier, mut latest) = (modulus.clone(), divisor.numerator);
        loop {
            control.spend(modulus.term_count().pow(2) as u64)?;
            let ((above, _), (remainder, cofactor)) = (parts(&earlier), parts(&latest));
            if let Some(constant) = remainder.as_constant() {
                return Ok(Element {
                    numerator: cofactor * dividend,
                    denominator: constant.clone(),
                }
                .modulo(modulus));
            }
            let scale =
                remainder.leading_integer().pow((above.degree(0) + 1 - remainder.degree(0)).into());
            let next = earlier.scale(&scale) - above.pseudo_div_rem(&remainder, 0).0 * &latest;
            (earlier, latest) = (latest, next.primitive_part());
        }
    }
}
