//! From local factors to true ones (Zassenhaus, 1969).

use cylindra_poly::modular::ModPoly;
use cylindra_poly::{Control, Integer, Interrupted, UniPoly};
use malachite::base::num::arithmetic::traits::{DivisibleBy, Mod};

use super::degrees::{Degrees, Survey};
use super::hensel::{Lifted, PrimePower, lift};
use super::knapsack::Knapsack;
use crate::crt::{SPARE_BITS, largest_bits};

/// Up to so many local factors, trying every subset is faster than lattice reduction.
const MOST_FOR_SUBSETS: usize = 12;

/// The irreducible factors of the surveyed polynomial.
pub(super) fn factor(
    f: UniPoly,
    Survey { degrees, local_factors: mut locals }: Survey,
    control: &Control,
) -> Result<Vec<UniPoly>, Interrupted> {
    let mut found = Vec::new();
    let mut rest = f;
    if locals.len() > MOST_FOR_SUBSETS {
        let lifted = lift(&rest, &locals, precision(&rest, rest.degree()), control)?;
        let mut unused = Vec::new();
        for (local, factor) in locals.into_iter().zip(lifted.factors) {
            control.spend(rest.degree() as u64)?;
            match divide_out(&mut rest, [&factor].into_iter(), &lifted.modulus) {
                Some(divisor) => found.push(divisor),
                None => unused.push((local, factor)),
            }
        }
        let factors;
        (locals, factors) = unused.into_iter().unzip();
        let mut lifted = Lifted { factors, ..lifted };
        if locals.len() > MOST_FOR_SUBSETS {
            found.extend(by_lattice(&rest, &locals, lifted, control)?);
        } else if lifted.factors.pop().is_some() {
            found.extend(by_subsets(rest, &lifted, &degrees, control)?);
        }
        return Ok(found);
    }
    locals.pop();
    let bits = precision(&rest, locals.iter().map(ModPoly::degree).sum());
    let lifted = lift(&rest, &locals, bits, control)?;
    by_subsets(rest, &lifted, &degrees, control)
}

/// The bits of a modulus that determines any divisor `g` of `f` up to the given `degree`, scaled to
/// the leading coefficient of `f` or of a divisor of `f` that `g` divides.
///
/// Its coefficients are at most `2^degree` times the Mahler measure of `f`, which Landau's
/// inequality bounds by the Euclidean norm.
fn precision(f: &UniPoly, degree: usize) -> u64 {
    let norm_bits = largest_bits(f.coefficients()) + u64::from(f.degree().ilog2()) / 2 + 1;
    norm_bits + degree as u64 + 1 + SPARE_BITS
}

/// If the product of `locals` belongs to a true factor of `f`, divides `f` by it and returns it.
fn divide_out<'a>(
    f: &mut UniPoly,
    locals: impl Iterator<Item = &'a UniPoly> + Clone,
    modulus: &PrimePower,
) -> Option<UniPoly> {
    let leading = f.leading_coefficient();
    let times_constant =
        |c: Integer, g: &UniPoly| (c * &g.coefficients()[0]).mod_op(modulus.value());
    let constant = modulus.balanced(&locals.clone().fold(leading.clone(), times_constant));
    if !(leading * &f.coefficients()[0]).divisible_by(constant) {
        return None;
    }
    let product =
        locals.fold(UniPoly::new(vec![leading.clone()]), |p, g| modulus.reduce(&(&p * g)));
    let scaled: UniPoly = product.coefficients().iter().map(|c| modulus.balanced(c)).collect();
    if largest_bits(scaled.coefficients()) + SPARE_BITS
        > largest_bits(std::slice::from_ref(modulus.value()))
    {
        return None;
    }
    let divisor = scaled.primitive_part();
    *f = f.div_exact(&divisor)?;
    Some(divisor)
}

/// The factors of `f`, from all of its local factors but one.
///
/// A set comes after its subsets, so each divisor found is irreducible. So is what remains, since
/// only one of its factors can hold the local factor that was left out.
fn by_subsets(
    mut f: UniPoly,
    lifted: &Lifted,
    degrees: &Degrees,
    control: &Control,
) -> Result<Vec<UniPoly>, Interrupted> {
    let (mut found, mut used) = (Vec::new(), 0u32);
    for set in 1..1u32 << lifted.factors.len() {
        let members = lifted.factors.iter().enumerate().filter(|(i, _)| set >> i & 1 == 1);
        let members = members.map(|(_, factor)| factor);
        if set & used == 0 && degrees.allows(members.clone().map(UniPoly::degree).sum()) {
            control.spend(1)?;
            if let Some(divisor) = divide_out(&mut f, members, &lifted.modulus) {
                found.push(divisor);
                used |= set;
            }
        }
    }
    found.push(f);
    Ok(found)
}

/// The factors of `f`, from all of its local factors. The precision doubles until it suffices.
fn by_lattice(
    f: &UniPoly,
    locals: &[ModPoly],
    mut lifted: Lifted,
    control: &Control,
) -> Result<Vec<UniPoly>, Interrupted> {
    let mut effort = 1;
    loop {
        let mut knapsack = Knapsack::new(f, &lifted, effort, control)?;
        while let Some(classes) = knapsack.next_partition(control)? {
            if let Some(factors) = by_classes(f.clone(), &classes, &lifted) {
                return Ok(factors);
            }
        }
        effort *= 2;
        lifted = lift(f, locals, effort * precision(f, f.degree()), control)?;
    }
}

/// The factors of `f`, if each class of local factors makes one. No true factor splits a class, so
/// they are irreducible.
fn by_classes(mut f: UniPoly, classes: &[Vec<usize>], lifted: &Lifted) -> Option<Vec<UniPoly>> {
    let mut found = Vec::new();
    for class in &classes[1..] {
        found.push(divide_out(&mut f, class.iter().map(|&i| &lifted.factors[i]), &lifted.modulus)?);
    }
    found.push(f);
    Some(found)
}
