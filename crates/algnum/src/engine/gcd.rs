//! The gcd of two polynomials with ball coefficients, given a lower bound on its degree.
//!
//! Every polynomial computed here is in the ideal of the two, so it is a multiple of their gcd. One
//! of the bound's degree whose leading coefficient is certainly not zero is therefore the gcd.

use cylindra_roots::engine::{Ball, Balls, Level};

/// The monic gcd, if its degree is `degree` and the precision is enough to show that.
///
/// The degree must be at least that, and neither leading coefficient may be zero.
pub(super) fn monic_gcd<B: Ball>(
    f: &[B],
    g: &[B],
    degree: usize,
    level: Level,
) -> Option<Balls<B>> {
    let (f, g) = if f.len() >= g.len() { (f, g) } else { (g, f) };
    let (mut dividend, mut divisor): (Balls<B>, _) =
        (f.iter().cloned().collect(), monic(g, level)?);
    while divisor.len() > degree + 1 {
        divide_in_place(&mut dividend, &divisor);
        dividend.truncate(divisor.len() - 1);
        let Some(remainder) = monic(&dividend, level) else {
            return by_elimination(&divisor, dividend, degree, level);
        };
        dividend = std::mem::replace(&mut divisor, remainder);
    }
    Some(divisor)
}

/// The quotient by a monic polynomial that is known to divide.
pub(crate) fn quotient<B: Ball>(dividend: &[B], divisor: &[B]) -> Balls<B> {
    let mut digits: Balls<B> = dividend[divisor.len() - 1..].iter().cloned().collect();
    for i in (1..digits.len()).rev() {
        for (below, c) in (0..i).rev().zip(divisor.iter().rev().skip(1)) {
            digits[below] = digits[below].sub(&digits[i].mul(c));
        }
    }
    digits
}

pub(crate) fn monic<B: Ball>(poly: &[B], level: Level) -> Option<Balls<B>> {
    let (leading, lower) = poly.split_last()?;
    let inverse = leading.recip()?;
    Some(lower.iter().map(|c| c.mul(&inverse)).chain([B::from_small(1, level)]).collect())
}

/// Leaves the remainder in the low coefficients of `dividend`.
fn divide_in_place<B: Ball>(dividend: &mut [B], monic: &[B]) {
    let lower = &monic[..monic.len() - 1];
    for top in (lower.len()..dividend.len()).rev() {
        let (rest, digit) = dividend.split_at_mut(top);
        subtract_multiple(&mut rest[top - lower.len()..], &digit[0], lower);
    }
}

fn subtract_multiple<B: Ball>(target: &mut [B], factor: &B, row: &[B]) {
    let factor = factor.neg();
    for (entry, c) in target.iter_mut().zip(row) {
        *entry = factor.mul_add(c, entry);
    }
}

/// For a remainder whose leading coefficient may be zero, where Euclid's algorithm cannot go on.
///
/// If the gcd has this degree, the products `y^i * remainder` modulo `modulus`, for `i` less than
/// the difference of the degrees, are a basis of its multiples. So pivots exist down to the gcd.
fn by_elimination<B: Ball>(
    modulus: &[B],
    remainder: Balls<B>,
    degree: usize,
    level: Level,
) -> Option<Balls<B>> {
    let count = remainder.len() - degree;
    let mut rows = vec![remainder];
    while rows.len() < count {
        let mut row = rows[rows.len() - 1].clone();
        row.insert(0, B::from_small(0, level));
        divide_in_place(&mut row, modulus);
        row.pop();
        rows.push(row);
    }
    loop {
        let size = |row: &Balls<B>| row.last().filter(|c| c.sign().is_some()).map(B::magnitude);
        let best = (0..rows.len()).max_by_key(|&i| size(&rows[i]))?;
        let pivot = monic(&rows.swap_remove(best), level)?;
        if rows.is_empty() {
            return Some(pivot);
        }
        for row in &mut rows {
            let factor = row.pop()?;
            subtract_multiple(row, &factor, &pivot);
        }
    }
}
