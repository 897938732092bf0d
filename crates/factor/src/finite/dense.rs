//! Polynomials over a prime field as lists of coefficients, the constant one first.

use std::ops::Range;

use cylindra_poly::modular::ModPoly;

use super::PrimeField;

pub(super) type Dense<F> = Vec<<F as PrimeField>::Element>;

/// Results are computed in tiles that stay in vector registers: wide ones where they are long.
const WIDE_TILE: usize = 64;
const NARROW_TILE: usize = 16;
const LONG: usize = 96;

pub(super) fn narrow<F: PrimeField>(f: &ModPoly) -> Dense<F> {
    f.coefficients().iter().map(|&c| F::element(c)).collect()
}

pub(super) fn widen<F: PrimeField>(field: F, f: &[F::Element]) -> ModPoly {
    ModPoly::new(f.iter().map(|&c| c.into()).collect(), field.wide())
}

pub(super) fn monomial<F: PrimeField>(power: usize) -> Dense<F> {
    let mut monomial = vec![F::element(0); power + 1];
    monomial[power] = F::element(1);
    monomial
}

/// `f - x^power`.
pub(super) fn minus_monomial<F: PrimeField>(field: F, mut f: Dense<F>, power: usize) -> Dense<F> {
    f.resize(f.len().max(power + 1), F::element(0));
    f[power] = F::element(field.wide().sub(f[power].into(), 1));
    f
}

fn trim<F: PrimeField>(f: &mut Dense<F>) {
    while f.last() == Some(&F::element(0)) {
        f.pop();
    }
}

/// Long division in place: the remainder ends up in the low part, and the quotient above it.
/// The last coefficient of `divisor` is not zero.
fn divide<F: PrimeField>(field: F, f: &mut [F::Element], divisor: &[F::Element]) {
    let degree = divisor.len() - 1;
    let inverse = field.inverse(divisor[degree]);
    for top in (degree..f.len()).rev() {
        f[top] = field.mul(f[top], inverse);
        let scale = field.neg(f[top]);
        field.add_scaled(&mut f[top - degree..top], divisor, scale);
    }
}

pub(super) fn quotient<F: PrimeField>(
    field: F,
    mut f: Dense<F>,
    divisor: &[F::Element],
) -> Dense<F> {
    divide(field, &mut f, divisor);
    f.drain(..divisor.len() - 1);
    f
}

pub(super) fn remainder<F: PrimeField>(
    field: F,
    mut f: Dense<F>,
    divisor: &[F::Element],
) -> Dense<F> {
    divide(field, &mut f, divisor);
    f.truncate(divisor.len() - 1);
    trim::<F>(&mut f);
    f
}

pub(super) fn monic<F: PrimeField>(field: F, mut f: Dense<F>) -> Dense<F> {
    let inverse = field.inverse(f[f.len() - 1]);
    f.iter_mut().for_each(|c| *c = field.mul(*c, inverse));
    f
}

/// The monic gcd. The last coefficient of `b` is not zero.
pub(super) fn gcd<F: PrimeField>(field: F, mut a: Dense<F>, b: &[F::Element]) -> Dense<F> {
    let mut b = b.to_vec();
    while !b.is_empty() {
        let rest = remainder(field, a, &b);
        (a, b) = (b, rest);
    }
    monic(field, a)
}

/// The coefficients of `a * b` for the given `powers`.
pub(super) fn product<F: PrimeField>(
    field: F,
    a: &[F::Element],
    b: &[F::Element],
    powers: Range<usize>,
) -> Dense<F> {
    if powers.len() < LONG {
        tiled_product::<F, NARROW_TILE>(field, a, b, powers)
    } else {
        tiled_product::<F, WIDE_TILE>(field, a, b, powers)
    }
}

fn tiled_product<F: PrimeField, const WIDTH: usize>(
    field: F,
    a: &[F::Element],
    b: &[F::Element],
    powers: Range<usize>,
) -> Dense<F> {
    let margin = [F::element(0); WIDTH];
    let padded = [&margin, b, &margin].concat();
    let mut result = Vec::with_capacity(powers.len() + WIDTH);
    for first in powers.clone().step_by(WIDTH) {
        let end = a.len().min(first + WIDTH);
        let scalars = &a[(first + 1).saturating_sub(b.len()).min(end)..end];
        let rows = padded.get(first + WIDTH + 1 - end..).unwrap_or(&[]).windows(WIDTH);
        result.extend(field.combine::<WIDTH>(scalars.iter().rev().zip(rows)));
    }
    result.truncate(powers.len());
    result
}

/// A matrix, stored by rows.
pub(super) struct Matrix<F: PrimeField> {
    columns: usize,
    /// With room for a tile to reach past the last row.
    entries: Dense<F>,
}

impl<F: PrimeField> Matrix<F> {
    pub(super) fn square(size: usize) -> Matrix<F> {
        Matrix { columns: size, entries: vec![F::element(0); size * size + WIDE_TILE] }
    }

    pub(super) fn set_row(&mut self, index: usize, row: &[F::Element]) {
        self.entries[index * self.columns..][..row.len()].copy_from_slice(row);
    }

    /// The sum of the rows, each times its scalar.
    pub(super) fn apply(&self, field: F, scalars: &[F::Element]) -> Dense<F> {
        if self.columns < LONG {
            self.tiled_apply::<NARROW_TILE>(field, scalars)
        } else {
            self.tiled_apply::<WIDE_TILE>(field, scalars)
        }
    }

    fn tiled_apply<const WIDTH: usize>(&self, field: F, scalars: &[F::Element]) -> Dense<F> {
        let mut result = Vec::with_capacity(self.columns + WIDTH);
        for first in (0..self.columns).step_by(WIDTH) {
            let rows = (0..scalars.len()).map(|row| &self.entries[row * self.columns + first..]);
            result.extend(field.combine::<WIDTH>(scalars.iter().zip(rows)));
        }
        result.truncate(self.columns);
        result
    }
}
