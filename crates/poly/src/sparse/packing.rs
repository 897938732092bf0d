//! Monomials as single numbers, so that multiplying them is one addition.

use std::hash::Hash;

use malachite::base::num::arithmetic::traits::DivAssignRem;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::WrappingFrom;
use smallvec::SmallVec;

use super::{Exponents, Poly};
use crate::Natural;
use crate::accumulator::Accumulator;

/// A monomial's exponents as the digits of a number, in which digit `v` is at most `degrees[v]`.
///
/// Keys are ordered as monomials are, and add as they multiply while no digit overflows.
pub(super) trait Key: Clone + Ord + Hash {
    fn pack(monomial: &[u32], degrees: &[u32]) -> Self;

    fn unpack(self, degrees: &[u32], monomial: &mut [u32]);

    fn plus(&self, other: &Self) -> Self;
}

fn radix(degree: u32) -> u64 {
    u64::from(degree) + 1
}

/// The number of monomials within `degrees`, if their keys fit in a word.
pub(super) fn key_count(degrees: &[u32]) -> Option<u64> {
    degrees.iter().try_fold(1u64, |count, &degree| count.checked_mul(radix(degree)))
}

impl Key for u64 {
    #[inline]
    fn pack(monomial: &[u32], degrees: &[u32]) -> u64 {
        let digits = monomial.iter().zip(degrees).rev();
        digits.fold(0, |key, (&e, &degree)| key * radix(degree) + u64::from(e))
    }

    #[inline]
    fn unpack(mut self, degrees: &[u32], monomial: &mut [u32]) {
        for (e, &degree) in monomial.iter_mut().zip(degrees) {
            (*e, self) = match radix(degree) {
                1 => (0, self),
                radix if self < radix => (self as u32, 0),
                radix => ((self % radix) as u32, self / radix),
            };
        }
    }

    #[inline]
    fn plus(&self, other: &u64) -> u64 {
        self + other
    }
}

impl Key for Natural {
    fn pack(monomial: &[u32], degrees: &[u32]) -> Natural {
        let digits = monomial.iter().zip(degrees).rev().filter(|&(_, &degree)| degree > 0);
        digits.fold(Natural::ZERO, |key, (&e, &degree)| {
            key * Natural::from(radix(degree)) + Natural::from(e)
        })
    }

    fn unpack(mut self, degrees: &[u32], monomial: &mut [u32]) {
        for (e, &degree) in monomial.iter_mut().zip(degrees) {
            *e = u32::wrapping_from(&self.div_assign_rem(Natural::from(radix(degree))));
        }
    }

    fn plus(&self, other: &Natural) -> Natural {
        self + other
    }
}

impl Poly {
    /// The degree in each variable below `width`, which is at least the level.
    pub(super) fn degrees(&self, width: usize) -> Exponents {
        let mut degrees = Exponents::from_elem(0, width);
        let slots = degrees.as_mut_slice();
        for monomial in self.exponents.chunks_exact(self.width.max(1)) {
            slots.iter_mut().zip(monomial).for_each(|(degree, &e)| *degree = e.max(*degree));
        }
        degrees
    }

    /// The terms in the form that inner loops want.
    pub(super) fn packed<K: Key, A: Accumulator>(
        &self,
        degrees: &[u32],
    ) -> SmallVec<[(K, A::Factor<'_>); 16]> {
        self.terms().map(|(m, c)| (K::pack(m, degrees), A::factor(c))).collect()
    }

    /// As [`Poly::push`], for a polynomial as wide as `degrees`.
    #[inline]
    pub(super) fn push_packed(&mut self, key: impl Key, degrees: &[u32], c: crate::Integer) {
        if c != 0 {
            let start = self.exponents.len();
            self.exponents.resize(start + self.width, 0);
            key.unpack(degrees, &mut self.exponents[start..]);
            self.coefficients.push(c);
        }
    }
}
