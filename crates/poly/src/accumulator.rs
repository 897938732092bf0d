//! Sums of products of integers, without an allocation for each product.

use malachite::base::num::arithmetic::traits::NegAssign;
use smallvec::SmallVec;

use crate::{Integer, Natural};

/// A running sum, which starts at zero.
pub(crate) trait Accumulator: Clone + Default {
    /// An integer in the form that the inner loop wants.
    type Factor<'a>: Copy;

    /// Whether this type can add up `count` products of factors with so many bits.
    fn holds(left_bits: u64, right_bits: u64, count: usize) -> bool;

    /// About how many nanoseconds such a product takes.
    fn cost(left_bits: u64, right_bits: u64) -> u64;

    fn factor(value: &Integer) -> Self::Factor<'_>;

    /// Adds an integer that is no larger than a product may be.
    fn add(&mut self, value: &Integer);

    fn add_product(&mut self, a: Self::Factor<'_>, b: Self::Factor<'_>);

    /// A quick test that implies a sum of zero.
    fn is_blank(&self) -> bool;

    /// Returns the sum, and starts again.
    fn take(&mut self) -> Integer;
}

impl Accumulator for i128 {
    type Factor<'a> = i64;

    fn holds(left_bits: u64, right_bits: u64, count: usize) -> bool {
        let count_bits = u64::from(usize::BITS - count.leading_zeros());
        left_bits.max(right_bits) < 64 && left_bits + right_bits + count_bits < 128
    }

    fn cost(_: u64, _: u64) -> u64 {
        1
    }

    #[inline]
    fn factor(value: &Integer) -> i64 {
        let magnitude = value.unsigned_abs_ref().as_limbs_asc().first().map_or(0, |&l| l as i64);
        if *value < 0 { -magnitude } else { magnitude }
    }

    fn add(&mut self, value: &Integer) {
        let limbs = value.unsigned_abs_ref().as_limbs_asc().iter().rev();
        let magnitude = limbs.fold(0, |high, &limb| high << 64 | i128::from(limb));
        *self += if *value < 0 { -magnitude } else { magnitude };
    }

    #[inline]
    fn add_product(&mut self, a: i64, b: i64) {
        *self += i128::from(a) * i128::from(b);
    }

    #[inline]
    fn is_blank(&self) -> bool {
        *self == 0
    }

    #[inline]
    fn take(&mut self) -> Integer {
        let sum = std::mem::take(self);
        i64::try_from(sum).map_or_else(|_| Integer::from(sum), Integer::from)
    }
}

/// A sum of any size, as signed columns of weight `2^(64 i)` whose carries wait until the end.
#[derive(Clone, Default)]
pub(crate) struct Columns(SmallVec<[i128; 4]>);

/// With more limbs than this in both factors, malachite's product repays its allocation. Rows were
/// 1.5 times as fast at 12 and 19 limbs, and level at 32.
const SCHOOLBOOK_LIMBS: usize = 24;

impl Columns {
    /// Adds `a * b`, negated if `negative`.
    #[inline]
    fn add_rows(&mut self, a: &[u64], b: &[u64], negative: bool) {
        if self.0.len() < a.len() + b.len() {
            self.0.resize(a.len() + b.len(), 0);
        }
        let mask = -i128::from(negative);
        let signed = |limb: u64| (i128::from(limb) ^ mask) - mask;
        let columns = self.0.as_mut_slice();
        for (i, &x) in a.iter().enumerate() {
            let mut carry = 0;
            for (column, &y) in columns[i..].iter_mut().zip(b) {
                let product = u128::from(x) * u128::from(y) + u128::from(carry);
                *column += signed(product as u64);
                carry = (product >> 64) as u64;
            }
            columns[i + b.len()] += signed(carry);
        }
    }
}

impl Accumulator for Columns {
    type Factor<'a> = (&'a Natural, bool);

    fn holds(_: u64, _: u64, _: usize) -> bool {
        true
    }

    fn cost(left_bits: u64, right_bits: u64) -> u64 {
        8 + left_bits.div_ceil(64).saturating_mul(right_bits.div_ceil(64))
    }

    #[inline]
    fn factor(value: &Integer) -> (&Natural, bool) {
        (value.unsigned_abs_ref(), *value < 0)
    }

    fn add(&mut self, value: &Integer) {
        self.add_rows(&[1], value.unsigned_abs_ref().as_limbs_asc(), *value < 0);
    }

    #[inline]
    fn add_product(&mut self, a: (&Natural, bool), b: (&Natural, bool)) {
        let (x, y) = (a.0.as_limbs_asc(), b.0.as_limbs_asc());
        let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
        if short.len() <= SCHOOLBOOK_LIMBS {
            self.add_rows(short, long, a.1 != b.1);
        } else {
            self.add_rows(&[1], (a.0 * b.0).as_limbs_asc(), a.1 != b.1);
        }
    }

    #[inline]
    fn is_blank(&self) -> bool {
        self.0.is_empty()
    }

    fn take(&mut self) -> Integer {
        let mut limbs: SmallVec<[u64; 32]> = SmallVec::with_capacity(self.0.len() + 1);
        let mut carry = 0;
        for column in &self.0 {
            carry += column;
            limbs.push(carry as u64);
            carry >>= 64;
        }
        limbs.push(carry as u64);
        self.0.clear();
        if carry < 0 {
            let mut increment = true;
            for limb in &mut limbs {
                (*limb, increment) = (!*limb).overflowing_add(u64::from(increment));
            }
        }
        let mut sum = Integer::from(Natural::from_limbs_asc(&limbs));
        if carry < 0 {
            sum.neg_assign();
        }
        sum
    }
}
