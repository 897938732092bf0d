//! Formulas for low degrees. Polynomials are coefficient lists, the constant coefficient first.

use cylindra_poly::{Control, Interrupted, Poly};

use crate::arithmetic::{cross, power, product, quotient, signed};

/// The resultant of non-zero polynomials, if a degree is below 2 or both are 2.
pub(crate) fn resultant(
    f: &[Poly],
    g: &[Poly],
    control: &Control,
) -> Result<Option<Poly>, Interrupted> {
    Ok(Some(match (f, g) {
        ([constant], other) | (other, [constant]) => power(constant, other.len() - 1, control)?,
        ([a0, a1], _) => at_root(g, a0, a1, control)?,
        (_, [b0, b1]) => signed(at_root(f, b0, b1, control)?, f.len() - 1),
        ([a0, a1, a2], [b0, b1, b2]) => {
            let minor = |a, b, c: &Poly, d| cross([a, b, &-c, d], control);
            let outer = minor(a2, b0, a0, b2)?;
            let (high, low) = (minor(a2, b1, a1, b2)?, minor(a1, b0, a0, b1)?);
            cross([&outer, &outer, &-high, &low], control)?
        }
        _ => return Ok(None),
    }))
}

/// `a1^n * p(-a0 / a1)`, where `n` is the degree of `p`.
fn at_root(p: &[Poly], a0: &Poly, a1: &Poly, control: &Control) -> Result<Poly, Interrupted> {
    let (numerator, degree) = (-a0, p.len() - 1);
    let mut value = cross([&p[degree], &numerator, &p[degree - 1], a1], control)?;
    let mut scale = None;
    for c in p[..degree - 1].iter().rev() {
        let next = product(scale.as_ref().unwrap_or(a1), a1, control)?;
        value = cross([&value, &numerator, c, &next], control)?;
        scale = Some(next);
    }
    Ok(value)
}

/// The discriminant, if the degree is at most 3.
pub(crate) fn discriminant(f: &[Poly], control: &Control) -> Result<Option<Poly>, Interrupted> {
    let times = |p: &Poly, factor: i64| p.clone().scale(&factor.into());
    let quadratic = |a: &Poly, b: &Poly, c: &Poly| cross([b, b, &times(a, -4), c], control);
    Ok(Some(match f {
        [] | [_] => Poly::zero(),
        [_, _] => Poly::from(1),
        [c, b, a] => quadratic(a, b, c)?,
        [d, c, b, a] => {
            // The discriminant of the Hessian is -3 times that of the cubic.
            let high = cross([b, b, &times(a, -3), c], control)?;
            let middle = cross([b, c, &times(a, -9), d], control)?;
            let low = cross([c, c, &times(b, -3), d], control)?;
            quotient(quadratic(&high, &middle, &low)?, &Poly::from(-3), control)?
        }
        _ => return Ok(None),
    }))
}
