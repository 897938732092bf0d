//! Products and powers.

use hashbrown::HashMap;
use malachite::base::num::arithmetic::traits::AddMulAssign;

use super::{Exponents, Poly};
use crate::Integer;

impl Poly {
    pub(super) fn multiply(&self, other: &Poly) -> Poly {
        let width = self.width.max(other.width);
        let mut sums: HashMap<Exponents, Integer> = HashMap::new();
        for (m, a) in self.terms() {
            for (n, b) in other.terms() {
                let at = |list: &[u32], v| list.get(v).copied().unwrap_or(0);
                let monomial = (0..width).map(|v| at(m, v) + at(n, v)).collect();
                sums.entry(monomial).or_default().add_mul_assign(a, b);
            }
        }
        Poly::from_terms(sums)
    }

    /// The product with an integer.
    pub fn scale(mut self, factor: &Integer) -> Poly {
        if *factor == 0 {
            return Poly::zero();
        }
        self.coefficients.iter_mut().for_each(|c| *c *= factor);
        self
    }

    /// The power. `0^0` is 1.
    pub fn pow(&self, exponent: u32) -> Poly {
        match exponent {
            0 => Poly::from(1),
            1 => self.clone(),
            _ => {
                let half = self.pow(exponent / 2);
                if exponent.is_multiple_of(2) { &half * &half } else { &half * &half * self }
            }
        }
    }
}
