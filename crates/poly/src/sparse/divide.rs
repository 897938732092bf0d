//! Exact division.

use malachite::base::num::logic::traits::SignificantBits;

use super::meter::{INTERVAL, Meter, Unmetered};
use super::packing::Key;
use super::table::{self, Job, Table};
use super::{Exponents, Poly};
use crate::accumulator::{Accumulator, Columns};
use crate::dense::exact_quotient;
use crate::{Control, Integer, Interrupted};

/// Long division by a polynomial with several terms.
struct Division<'a, M> {
    dividend: &'a Poly,
    divisor: &'a Poly,
    meter: &'a M,
    /// The degrees of the dividend.
    degrees: Exponents,
    /// The degrees that an exact quotient has.
    quotient_degrees: Exponents,
}

enum Outcome {
    Exact(Poly),
    Inexact,
    /// A coefficient of the quotient outgrew the accumulator.
    Overflow,
}

/// Divides `monomial` by `divisor`, which is no longer, if that is possible.
fn divide_monomial(monomial: &mut [u32], divisor: &[u32]) -> Option<()> {
    for (e, &d) in monomial.iter_mut().zip(divisor) {
        *e = e.checked_sub(d)?;
    }
    Some(())
}

impl<'a, M: Meter> Division<'a, M> {
    /// `None` if the degrees or the lowest terms already rule out an exact quotient.
    fn new(dividend: &'a Poly, divisor: &'a Poly, meter: &'a M) -> Option<Self> {
        let (low, divisor_low) = (dividend.terms().next_back()?, divisor.terms().next_back()?);
        divide_monomial(&mut Exponents::from_slice(low.0), divisor_low.0)?;
        exact_quotient(low.1, divisor_low.1)?;
        let degrees = dividend.degrees(dividend.width);
        let mut quotient_degrees = degrees.clone();
        divide_monomial(&mut quotient_degrees, &divisor.degrees(divisor.width))?;
        Some(Division { dividend, divisor, meter, degrees, quotient_degrees })
    }

    fn quotient(&self) -> Result<Option<Poly>, M::Error> {
        // Each term of the dividend usually collects several products.
        let products = self.dividend.term_count() as u64 * self.divisor.term_count().isqrt() as u64;
        let mut outcome = Outcome::Overflow;
        if self.dividend.coefficient_bits() < 126 && self.divisor.coefficient_bits() < 64 {
            outcome = table::run::<i128, _>(self, &self.degrees, products)?;
        }
        if matches!(outcome, Outcome::Overflow) {
            outcome = table::run::<Columns, _>(self, &self.degrees, products)?;
        }
        Ok(if let Outcome::Exact(quotient) = outcome { Some(quotient) } else { None })
    }

    /// Divides a term by the divisor's highest, if the result can be a term of an exact quotient.
    ///
    /// The test of the degrees also ensures that no key overflows.
    fn digit(&self, monomial: &mut [u32], coefficient: &Integer) -> Option<Integer> {
        divide_monomial(monomial, self.divisor.monomial(0))?;
        let fits = monomial.iter().zip(&self.quotient_degrees).all(|(e, degree)| e <= degree);
        exact_quotient(coefficient, self.divisor.leading_integer()).filter(|_| fits)
    }

    /// A bound on the bits in an exact quotient: a factor's coefficients are at most the 2-norm
    /// of the product times 2 to the sum of the factor's degrees (Mahler).
    fn quotient_bits(&self) -> u64 {
        let degrees: u64 = self.quotient_degrees.iter().map(|&degree| u64::from(degree)).sum();
        degrees + self.dividend.coefficient_bits() + self.dividend.term_count().significant_bits()
    }
}

impl<M: Meter> Job for Division<'_, M> {
    type Output = Result<Outcome, M::Error>;

    fn run<A: Accumulator, T: Table<A>>(&self, mut table: T) -> Self::Output {
        for (monomial, c) in self.dividend.terms().rev() {
            table.slot(T::Key::pack(monomial, &self.degrees)).add(c);
        }
        let row = self.divisor.packed::<T::Key, A>(&self.degrees);
        let (divisor_bits, most_bits) = (self.divisor.coefficient_bits(), self.quotient_bits());
        let mut quotient = Poly::with_capacity(self.dividend.width, 4);
        let mut monomial = self.degrees.clone();
        let mut work = 20 * self.dividend.term_count() as u64;
        while let Some((key, rest)) = table.pop() {
            if rest == 0 {
                continue;
            }
            key.unpack(&self.degrees, &mut monomial);
            let digit = self.digit(&mut monomial, &rest);
            let Some(digit) = digit.filter(|digit| digit.significant_bits() <= most_bits) else {
                return Ok(Outcome::Inexact);
            };
            // The products take half of the range, and the dividend the other half.
            if !A::holds(digit.significant_bits(), divisor_bits, 2 * row.len()) {
                return Ok(Outcome::Overflow);
            }
            work +=
                50 + row.len() as u64 * (T::COST + A::cost(digit.significant_bits(), divisor_bits));
            let (key, negative) = (T::Key::pack(&monomial, &self.degrees), -digit);
            let factor = A::factor(&negative);
            for (other, c) in &row[1..] {
                table.slot(key.plus(other)).add_product(factor, *c);
            }
            quotient.push(&monomial, -negative);
            if work > INTERVAL {
                self.meter.charge(std::mem::take(&mut work))?;
            }
        }
        self.meter.charge(work)?;
        Ok(Outcome::Exact(quotient.narrowed()))
    }
}

impl Poly {
    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub fn div_exact(&self, divisor: &Poly) -> Option<Poly> {
        let Ok(quotient) = self.divide(divisor, &Unmetered);
        quotient
    }

    /// As [`div_exact`](Self::div_exact), but it can be interrupted.
    pub fn div_exact_under(
        &self,
        divisor: &Poly,
        control: &Control,
    ) -> Result<Option<Poly>, Interrupted> {
        self.divide(divisor, control)
    }

    fn divide<M: Meter>(&self, divisor: &Poly, meter: &M) -> Result<Option<Poly>, M::Error> {
        match divisor.term_count() {
            0 => Ok(None),
            _ if self.is_zero() => Ok(Some(Poly::zero())),
            _ if divisor.width > self.width => Ok(None),
            1 => Ok(self.over_term(divisor)),
            _ => Division::new(self, divisor, meter).map_or(Ok(None), |job| job.quotient()),
        }
    }

    fn over_term(&self, term: &Poly) -> Option<Poly> {
        let mut quotient = Poly::with_capacity(self.width, self.term_count());
        for (monomial, c) in self.terms() {
            let start = quotient.exponents.len();
            quotient.push(monomial, exact_quotient(c, &term.coefficients[0])?);
            divide_monomial(&mut quotient.exponents[start..], &term.exponents)?;
        }
        Some(quotient.narrowed())
    }
}
