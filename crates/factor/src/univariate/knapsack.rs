//! Recombination by lattice reduction (van Hoeij, 2002), on the coefficients of logarithmic
//! derivatives (Hart, van Hoeij and Novocin, 2011).
//!
//! For a true factor `g`, the polynomial `f g'/g` has small integer coefficients, and is the sum of
//! `f h'/h` over the local factors `h` of `g`. So the 0-1 vector that selects those, followed by
//! the leading bits of such sums, is a short vector of a lattice. The lattice only ever loses
//! vectors that are provably too long.

use std::collections::BTreeMap;

use cylindra_poly::{Control, Integer, Interrupted, UniPoly};
use malachite::base::num::arithmetic::traits::{DivExact, Mod};
use malachite::base::num::logic::traits::SignificantBits;

use super::hensel::Lifted;
use super::lattice::{Vector, dot, reduce_and_prune};

pub(super) struct Knapsack<'a> {
    lifted: &'a Lifted,
    /// `f h'/h` for each local factor `h`.
    derivatives: Vec<UniPoly>,
    /// The bits of the bound and the power of each coefficient not used yet, the smallest last.
    unused: Vec<(u64, usize)>,
    /// The most bits that are taken from one coefficient.
    column_bits: u64,
    /// The selecting entries are multiplied by this, to weigh as much as the rounding errors.
    weight: u64,
    basis: Vec<Vector>,
    /// Bounds the squared length of the vector of each true factor.
    bound: Integer,
}

impl<'a> Knapsack<'a> {
    pub(super) fn new(
        f: &UniPoly,
        lifted: &'a Lifted,
        effort: u64,
        control: &Control,
    ) -> Result<Knapsack<'a>, Interrupted> {
        let mut derivatives = Vec::new();
        for local in &lifted.factors {
            let cofactor = lifted.modulus.div_rem(f.clone(), local, control)?.0;
            derivatives.push(lifted.modulus.reduce(&(&cofactor * &local.derivative())));
        }
        let mut unused: Vec<_> = (0..f.degree() - 1).map(|j| (bound_bits(f, j), j)).collect();
        unused.sort_unstable_by(|a, b| b.cmp(a));
        let count = lifted.factors.len() as u64;
        let weight = count / 2 + 1;
        let unit = |i| (0..count).map(|j| Integer::from(if i == j { weight } else { 0 })).collect();
        Ok(Knapsack {
            lifted,
            derivatives,
            unused,
            column_bits: effort * (40 + count),
            weight,
            basis: (0..count).map(unit).collect(),
            bound: Integer::from(count * weight * weight),
        })
    }

    /// A partition of the local factors in which no true factor splits a class, and which may be
    /// the true one. `None` if the precision is used up.
    pub(super) fn next_partition(
        &mut self,
        control: &Control,
    ) -> Result<Option<Vec<Vec<usize>>>, Interrupted> {
        while let Some((bits, power)) = self.unused.pop() {
            control.spend((self.basis.len() * self.derivatives.len() / 8) as u64)?;
            if self.add_column(bits, power) {
                reduce_and_prune(&mut self.basis, &self.bound, control)?;
                let classes = self.classes();
                if classes.len() <= self.basis.len() {
                    return Ok(Some(classes));
                }
            }
        }
        Ok(None)
    }

    /// Extends the lattice by the coefficient of `x^power`, which for a true factor is below
    /// `2^bits`, unless that would tell nothing new.
    fn add_column(&mut self, bits: u64, power: usize) -> bool {
        let full_modulus = self.lifted.modulus.value();
        let shift = bits.max(full_modulus.significant_bits().saturating_sub(self.column_bits));
        let modulus = full_modulus >> shift;
        // A true sum of k residues is t + m * modulus, with |t| < 2^shift and 0 <= m <= k. Rounding
        // the residues down loses less than k, and rounding the modulus down gains less than m.
        let error = Integer::from(self.derivatives.len() + 1);
        let negligible = &error << 6u32;
        if modulus <= negligible {
            return false;
        }
        let leading_bits = |p: &UniPoly| p.coefficients().get(power).map(|c| c >> shift);
        let data: Vector =
            self.derivatives.iter().map(|p| leading_bits(p).unwrap_or_default()).collect();
        let (weight, half) = (Integer::from(self.weight), &modulus >> 1u32);
        let entry =
            |row: &Vector| (dot(row, &data).div_exact(&weight) + &half).mod_op(&modulus) - &half;
        let column: Vector = self.basis.iter().map(entry).collect();
        if column.iter().all(|entry| entry.unsigned_abs_ref() <= negligible.unsigned_abs_ref()) {
            return false;
        }
        let mut wrap = vec![Integer::from(0); self.basis[0].len()];
        wrap.push(modulus);
        self.basis.iter_mut().zip(column).for_each(|(row, entry)| row.push(entry));
        self.basis.insert(0, wrap);
        self.bound += &error * &error;
        true
    }

    /// Groups the local factors that no vector of the lattice tells apart.
    fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes: BTreeMap<Vec<&Integer>, Vec<usize>> = BTreeMap::new();
        for i in 0..self.derivatives.len() {
            classes.entry(self.basis.iter().map(|row| &row[i]).collect()).or_default().push(i);
        }
        classes.into_values().collect()
    }
}

/// Bits that bound the coefficient of `x^power` in `f g'/g`, for every divisor `g` of `f`.
///
/// That is a sum of `f / (x - α)` over roots `α`. The coefficient in each is the sum of
/// `f_k α^(k - power - 1)` over `k > power`, and also minus that sum over the other `k`. For any
/// radius `2^t`, the first is bounded where `|α| <= 2^t` and the second elsewhere.
fn bound_bits(f: &UniPoly, power: usize) -> u64 {
    let largest_term = |t: i64| {
        let terms = f.coefficients().iter().zip(-1 - power as i64..).filter(|(c, _)| **c != 0);
        terms.map(|(c, exponent)| c.significant_bits() as i64 + t * exponent).max().unwrap_or(0)
    };
    // The function is convex, so descent finds its minimum.
    let mut t = 0;
    for step in (0..20).rev().flat_map(|bit| [1 << bit, -1 << bit]) {
        while largest_term(t + step) < largest_term(t) {
            t += step;
        }
    }
    largest_term(t).max(0) as u64 + 2 * u64::from(f.degree().ilog2() + 1)
}
