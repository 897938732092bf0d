//! Chinese remaindering, one prime at a time.

use cylindra_poly::Integer;
use cylindra_poly::modular::Field;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

/// Values this many bits shorter than their modulus are unlikely to be accidents.
pub(crate) const SPARE_BITS: u64 = 8;

/// The bit length of the largest of `values`.
pub(crate) fn largest_bits(values: &[Integer]) -> u64 {
    values.iter().map(|value| value.significant_bits()).max().unwrap_or(0)
}

/// The integers of least absolute value that have all the residues seen so far.
pub(crate) struct Remainders {
    values: Vec<Integer>,
    modulus: Integer,
}

impl Remainders {
    pub(crate) fn new(count: usize) -> Remainders {
        Remainders { values: vec![Integer::ZERO; count], modulus: Integer::ONE }
    }

    pub(crate) fn count(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn modulus_bits(&self) -> u64 {
        self.modulus.significant_bits()
    }

    pub(crate) fn absorb(&mut self, field: Field, residues: impl IntoIterator<Item = u64>) {
        let inverse = field.inverse(field.reduce(&self.modulus));
        for (value, residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, field.reduce(value)), inverse);
            value.add_mul_assign(&self.modulus, Integer::from(field.balanced(digit)));
        }
        self.modulus *= Integer::from(field.modulus());
    }

    /// The values, if they are short enough to be worth a trial division.
    pub(crate) fn plausible(&self) -> Option<&[Integer]> {
        (largest_bits(&self.values) + SPARE_BITS < self.modulus_bits()).then_some(&self.values)
    }
}
