//! One equation of a simplex tableau, free of fractions.

use cylindra_poly::{Integer, Rational};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivExactAssign, Gcd};
use malachite::base::num::logic::traits::SignificantBits;

/// A sum that is zero: columns in ascending order, each with a coefficient that is not.
pub(super) struct Row(pub(super) Vec<(usize, Integer)>);

impl Row {
    pub(super) fn coefficient(&self, column: usize) -> &Integer {
        &self.0[self.0.partition_point(|term| term.0 < column)].1
    }

    /// How much `follower` moves when `leader` rises by 1, and the other columns stay.
    pub(super) fn rate(&self, follower: usize, leader: usize) -> Rational {
        -Rational::from_integers_ref(self.coefficient(leader), self.coefficient(follower))
    }

    /// Roughly the word operations in changing the row.
    pub(super) fn cost(&self) -> u64 {
        (4 + self.0.len() as u64) * (1 + self.0[0].1.significant_bits() / 16)
    }

    /// Cancels `column` by a multiple of `source`. `changed` hears of columns that come or go.
    pub(super) fn eliminate(
        &mut self,
        column: usize,
        source: &Row,
        mut changed: impl FnMut(usize, bool),
    ) {
        let (own_factor, factor) = (source.coefficient(column), -self.coefficient(column));
        let mut own = std::mem::take(&mut self.0)
            .into_iter()
            .map(|(at, value)| (at, value * own_factor))
            .peekable();
        self.0.reserve(own.len() + source.0.len());
        for (at, value) in &source.0 {
            self.0.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < *at)));
            let mut sum = value * &factor;
            match own.next_if(|term| term.0 == *at) {
                Some((_, value)) => sum += value,
                None => changed(*at, true),
            }
            if sum == 0 { changed(*at, false) } else { self.0.push((*at, sum)) }
        }
        self.0.extend(own);
        self.remove_content();
    }

    /// Divides by the positive gcd of the coefficients, and returns it.
    pub(super) fn remove_content(&mut self) -> Integer {
        let mut content = Natural::from(0u32);
        for (_, value) in &self.0 {
            content = content.gcd(value.unsigned_abs_ref());
            if content == 1u32 {
                return content.into();
            }
        }
        let content = Integer::from(content);
        self.0.iter_mut().for_each(|term| term.1.div_exact_assign(&content));
        content
    }
}
