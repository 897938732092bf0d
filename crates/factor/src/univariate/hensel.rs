//! Lifting factors from a prime to a power of it.
//!
//! Each factor is lifted alone by Newton's iteration, at a cost in proportion to its degree. So the
//! largest, which recombination can do without, costs nothing.

use cylindra_poly::modular::ModPoly;
use cylindra_poly::{Control, Integer, Interrupted, UniPoly};
use malachite::base::num::arithmetic::traits::{DivExact, Mod, ModAssign, Pow, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;

/// Arithmetic on polynomials modulo a prime power.
pub(super) struct PrimePower(Integer);

impl PrimePower {
    pub(super) fn value(&self) -> &Integer {
        &self.0
    }

    /// The representative of least absolute value.
    pub(super) fn balanced(&self, value: &Integer) -> Integer {
        let residue = value.mod_op(&self.0);
        if &residue << 1u32 > self.0 { residue - &self.0 } else { residue }
    }

    pub(super) fn reduce(&self, f: &UniPoly) -> UniPoly {
        f.coefficients().iter().map(|c| c.mod_op(&self.0)).collect()
    }

    /// The quotient and remainder by a `monic` polynomial.
    pub(super) fn div_rem(
        &self,
        f: UniPoly,
        monic: &UniPoly,
        control: &Control,
    ) -> Result<(UniPoly, UniPoly), Interrupted> {
        let (mut rest, degree) = (f.into_coefficients(), monic.degree());
        let row_cost = degree as u64 * (32 + (self.0.significant_bits() / 64).pow(2));
        for top in (degree..rest.len()).rev() {
            if top % 16 == 0 {
                control.spend(row_cost / 64)?;
            }
            let (low, high) = rest.split_at_mut(top);
            high[0].mod_assign(&self.0);
            for (slot, c) in low[top - degree..].iter_mut().zip(monic.coefficients()) {
                slot.sub_mul_assign(&high[0], c);
            }
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        rest.iter_mut().for_each(|c| c.mod_assign(&self.0));
        Ok((UniPoly::new(quotient), UniPoly::new(rest)))
    }
}

/// Monic divisors of a polynomial modulo a prime power.
pub(super) struct Lifted {
    pub(super) modulus: PrimePower,
    pub(super) factors: Vec<UniPoly>,
}

/// Lifts monic `factors` of `f` modulo a prime, where `f` is squarefree and keeps its degree, to a
/// modulus above `2^bits`. There is at least one factor.
pub(super) fn lift(
    f: &UniPoly,
    factors: &[ModPoly],
    bits: u64,
    control: &Control,
) -> Result<Lifted, Interrupted> {
    let field = factors[0].field();
    let image = ModPoly::reduce(f, field);
    let mut states: Vec<Newton> =
        factors.iter().map(|factor| Newton::new(&image, factor)).collect();
    let prime = Integer::from(field.modulus());
    let mut modulus = PrimePower(prime.clone());
    for (step, exponent) in exponents(&prime, bits).into_iter().enumerate() {
        let next = PrimePower((&prime).pow(exponent));
        let f = next.reduce(f);
        for state in &mut states {
            let (cofactor, error) = next.div_rem(f.clone(), &state.factor, control)?;
            if step > 0 {
                state.refine_inverse(&cofactor, &modulus, control)?;
            }
            state.refine_factor(&error, &modulus, &next, control)?;
        }
        modulus = next;
    }
    Ok(Lifted { modulus, factors: states.into_iter().map(|state| state.factor).collect() })
}

/// Exponents above 1, each at most twice the one before, up to one that gives more than `bits`.
fn exponents(prime: &Integer, bits: u64) -> Vec<u64> {
    let bits_in_sixteen = prime.pow(16).significant_bits() - 1;
    let last = 16 * bits / bits_in_sixteen + 1;
    let halves = std::iter::successors(Some(last), |exponent| Some(exponent.div_ceil(2)));
    let mut exponents: Vec<u64> = halves.take_while(|&exponent| exponent > 1).collect();
    exponents.reverse();
    exponents
}

struct Newton {
    factor: UniPoly,
    /// The inverse of the cofactor modulo the factor.
    inverse: UniPoly,
}

impl Newton {
    fn new(f: &ModPoly, factor: &ModPoly) -> Newton {
        let inverse = f.div_rem(factor).0.inverse_modulo(factor).expect("the image is squarefree");
        let over_integers = |p: &ModPoly| p.coefficients().iter().copied().collect();
        Newton { factor: over_integers(factor), inverse: over_integers(&inverse) }
    }

    /// Brings the inverse `s` up to the precision of the factor, as `s * (2 - s * cofactor)`.
    fn refine_inverse(
        &mut self,
        cofactor: &UniPoly,
        modulus: &PrimePower,
        control: &Control,
    ) -> Result<(), Interrupted> {
        let reduce = |p: UniPoly| Ok(modulus.div_rem(p, &self.factor, control)?.1);
        let nearly_one = reduce(&reduce(modulus.reduce(cofactor))? * &self.inverse)?;
        self.inverse = reduce(&(&UniPoly::from_iter([2]) - &nearly_one) * &self.inverse)?;
        Ok(())
    }

    /// Adds `error / cofactor` to the factor. The `error` is a multiple of `modulus`.
    fn refine_factor(
        &mut self,
        error: &UniPoly,
        modulus: &PrimePower,
        next: &PrimePower,
        control: &Control,
    ) -> Result<(), Interrupted> {
        let gain = PrimePower((&next.0).div_exact(&modulus.0));
        let error: UniPoly = error.coefficients().iter().map(|c| c.div_exact(&modulus.0)).collect();
        let digits = gain.div_rem(&error * &self.inverse, &self.factor, control)?.1;
        let correction = digits.into_coefficients().into_iter().map(|c| c * &modulus.0).collect();
        self.factor = &self.factor + &correction;
        Ok(())
    }
}
