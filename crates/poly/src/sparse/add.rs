//! Sums, differences, and the operator traits.

use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::NegAssign;

use super::{Poly, compare_monomials};

impl Poly {
    fn merge(&self, other: &Poly, subtract: bool) -> Poly {
        let capacity = self.term_count() + other.term_count();
        let mut sum = Poly::with_capacity(self.width.max(other.width), capacity);
        let (mut left, mut right) = (self.terms().peekable(), other.terms().peekable());
        loop {
            let order = match (left.peek(), right.peek()) {
                (Some(a), Some(b)) => compare_monomials(a.0, b.0),
                (Some(_), None) => Ordering::Greater,
                _ => Ordering::Less,
            };
            match (left.next_if(|_| order.is_ge()), right.next_if(|_| order.is_le())) {
                (Some((m, a)), Some((_, b))) => sum.push(m, if subtract { a - b } else { a + b }),
                (Some((m, a)), None) => sum.push(m, a.clone()),
                (None, Some((m, b))) => sum.push(m, if subtract { -b } else { b.clone() }),
                (None, None) => return sum.narrowed(),
            }
        }
    }
}

macro_rules! binary_operator {
    ($name:ident $method:ident |$a:ident, $b:ident| $body:expr) => {
        impl<B: std::borrow::Borrow<Poly>> $name<B> for &Poly {
            type Output = Poly;

            fn $method(self, other: B) -> Poly {
                let ($a, $b) = (self, other.borrow());
                $body
            }
        }

        impl<B: std::borrow::Borrow<Poly>> $name<B> for Poly {
            type Output = Poly;

            fn $method(self, other: B) -> Poly {
                (&self).$method(other)
            }
        }
    };
}
binary_operator!(Add add |a, b| a.merge(b, false));
binary_operator!(Sub sub |a, b| a.merge(b, true));
binary_operator!(Mul mul |a, b| a.multiply(b));

impl Neg for Poly {
    type Output = Poly;

    fn neg(mut self) -> Poly {
        self.coefficients.iter_mut().for_each(NegAssign::neg_assign);
        self
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        -self.clone()
    }
}

impl Sum for Poly {
    /// Sorts all terms once, where adding one by one would take quadratic time.
    fn sum<I: Iterator<Item = Poly>>(parts: I) -> Poly {
        let parts: Vec<Poly> = parts.collect();
        Poly::from_terms(parts.iter().flat_map(Poly::terms).map(|(m, c)| (m, c.clone())))
    }
}

impl Product for Poly {
    fn product<I: Iterator<Item = Poly>>(parts: I) -> Poly {
        parts.reduce(|a, b| a * b).unwrap_or_else(|| Poly::from(1))
    }
}
