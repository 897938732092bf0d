//! A mantissa of a few words, which unlike an `Integer` never allocates.

use cylindra_poly::{Integer, Natural};

use super::mantissa::{Mantissa, leading_bits_of_limbs};

#[derive(Clone, Copy, Debug)]
pub struct Limbs<const N: usize> {
    /// The absolute value, the lowest word first.
    words: [u64; N],
    negative: bool,
}

/// The `N` words of `source` from bit `start` on, with zeros beyond both its ends.
#[inline(always)]
fn window<const N: usize>(source: &[u64], start: i64) -> [u64; N] {
    let word = |i: i64| u128::from(source.get(i as usize).copied().unwrap_or(0));
    let (first, shift) = (start >> 6, start & 63);
    std::array::from_fn(|i| {
        ((word(first + i as i64 + 1) << 64 | word(first + i as i64)) >> shift) as u64
    })
}

/// Adds `carry` and `other`, each word complemented by `flip`, and returns the carry out.
#[inline(always)]
fn add_words<const N: usize>(
    sum: &mut [u64; N],
    other: &[u64; N],
    flip: u64,
    mut carry: u64,
) -> u64 {
    for i in 0..N {
        let total = u128::from(sum[i]) + u128::from(other[i] ^ flip) + u128::from(carry);
        (sum[i], carry) = (total as u64, (total >> 64) as u64);
    }
    carry
}

impl<const N: usize> Limbs<N> {
    #[inline(always)]
    fn significant(&self) -> &[u64] {
        &self.words[..self.words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)]
    }
}

impl<const N: usize> Mantissa for Limbs<N> {
    const CAPACITY: i64 = 64 * N as i64;

    #[inline]
    fn from_integer(value: &Integer, shift: i64) -> Self {
        Limbs {
            words: window(value.unsigned_abs_ref().as_limbs_asc(), -shift),
            negative: *value < 0,
        }
    }

    #[inline]
    fn from_word(value: i64) -> Self {
        Limbs { words: window(&[value.unsigned_abs()], 0), negative: value < 0 }
    }

    fn to_integer(&self) -> Integer {
        Integer::from_sign_and_abs(!self.negative, Natural::from_limbs_asc(&self.words))
    }

    #[inline]
    fn bits(&self) -> i64 {
        let words = self.significant();
        words.last().map_or(0, |top| 64 * words.len() as i64 - i64::from(top.leading_zeros()))
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.negative
    }

    #[inline]
    fn leading_bits(&self) -> (f64, i64) {
        leading_bits_of_limbs(self.significant())
    }

    #[inline]
    fn negated(&self) -> Self {
        Limbs { negative: !self.negative, ..*self }
    }

    #[inline]
    fn shifted(&self, shift: i64) -> Self {
        Limbs { words: window(&self.words, -shift), ..*self }
    }

    #[inline]
    fn shifted_sum(&self, shift: i64, other: &Self, other_shift: i64) -> Self {
        let (mut sum, subtract) = (self.shifted(shift), u64::from(self.negative != other.negative));
        let carry = add_words(
            &mut sum.words,
            &other.shifted(other_shift).words,
            subtract.wrapping_neg(),
            subtract,
        );
        if carry < subtract {
            let mut words = [0; N];
            add_words(&mut words, &sum.words, u64::MAX, 1);
            return Limbs { words, negative: other.negative };
        }
        sum
    }

    #[inline]
    fn product(&self, other: &Self, dropped: i64) -> Self {
        let mut full = [[0u64; N]; 2];
        let full = full.as_flattened_mut();
        for i in 0..N {
            let mut carry = 0;
            for j in 0..N {
                let total = u128::from(self.words[i]) * u128::from(other.words[j])
                    + u128::from(full[i + j])
                    + carry;
                (full[i + j], carry) = (total as u64, total >> 64);
            }
            full[i + N] = carry as u64;
        }
        Limbs { words: window(full, dropped), negative: self.negative != other.negative }
    }
}
