//! Putting numbers, polynomials and other variables in the place of variables.

use malachite::base::num::arithmetic::traits::Pow;

use super::{Exponents, Poly, Var};
use crate::dense::fraction;
use crate::{Integer, Rational};

impl Poly {
    /// The value at `point`, which gives variable `v` the value `point[v]`.
    ///
    /// # Panics
    /// If `point` is shorter than [`level`](Self::level).
    pub fn evaluate(&self, point: &[Rational]) -> Rational {
        let scaled = self.specialize(|v| Some(&point[v]));
        let scales = (0..self.width).map(|v| point[v].denominator_ref().pow(self.degree(v).into()));
        Rational::from(scaled.leading_integer())
            / Rational::from(scales.product::<crate::Natural>())
    }

    /// Sets each variable for which `value` gives a number, and clears denominators.
    ///
    /// The result is scaled by each denominator to the degree of its variable, so signs are kept.
    pub fn specialize<'a>(&self, value: impl Fn(Var) -> Option<&'a Rational>) -> Poly {
        let tables: Vec<(Var, Vec<Integer>)> = (self.variables())
            .filter_map(|v| Some((v, scaled_powers(value(v)?, self.degree(v) as usize))))
            .collect();
        Poly::from_terms(self.terms().map(|(m, c)| {
            let (mut monomial, mut coefficient) = (Exponents::from_slice(m), c.clone());
            for (v, powers) in &tables {
                coefficient *= &powers[m[*v] as usize];
                monomial[*v] = 0;
            }
            (monomial, coefficient)
        }))
    }

    /// Puts `numerator / denominator` for `v`, and multiplies by `denominator` to the degree in `v`.
    pub fn substitute(&self, v: Var, numerator: &Poly, denominator: &Poly) -> Poly {
        let mut coefficients = self.coefficients(v);
        let (mut value, mut scale) = (coefficients.pop().unwrap_or_default(), Poly::from(1));
        for c in coefficients.iter().rev() {
            scale = scale * denominator;
            value = value * numerator + c * &scale;
        }
        value
    }

    /// Puts the variable `rename(v)` for each variable `v` that occurs.
    pub fn rename(&self, rename: impl Fn(Var) -> Var) -> Poly {
        let moves: Vec<(Var, Var)> = self.variables().map(|v| (v, rename(v))).collect();
        let width = moves.iter().map(|&(_, to)| to + 1).max().unwrap_or(0);
        Poly::from_terms(self.terms().map(|(m, c)| {
            let mut monomial = Exponents::from_elem(0, width);
            moves.iter().for_each(|&(from, to)| monomial[to] += m[from]);
            (monomial, c.clone())
        }))
    }
}

/// `n^i * d^(degree - i)` for `i` up to `degree`, where `value` is `n / d`.
fn scaled_powers(value: &Rational, degree: usize) -> Vec<Integer> {
    let (numerator, denominator) = fraction(value);
    let mut powers = Vec::with_capacity(degree + 1);
    powers.push(Integer::from(1));
    for i in 0..degree {
        powers.push(&powers[i] * &numerator);
    }
    if denominator != 1 {
        let mut scale = Integer::from(1);
        for power in powers.iter_mut().rev().skip(1) {
            scale *= &denominator;
            *power *= &scale;
        }
    }
    powers
}
