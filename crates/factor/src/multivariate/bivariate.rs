//! Hensel lifting in two variables over a prime field.

use cylindra_poly::modular::{Field, ModPoly};
use cylindra_poly::{Control, Interrupted};

/// The coefficient of `y^j x^i` at `[j][i]`. The rows have one length.
pub(super) type Grid = Vec<Vec<u64>>;

/// The divisor of `f` that is primitive in `x` and equals `start` at `y = center`, if one is found.
///
/// This needs no knowledge of its leading coefficient. The monic divisor is a power series in
/// `y - center`; the leading coefficient of `f` clears its denominators, and what was too much
/// shows as a content.
pub(super) fn lift(
    mut f: Grid,
    start: &ModPoly,
    center: u64,
    control: &Control,
) -> Result<Option<Grid>, Interrupted> {
    let (field, degree) = (start.field(), f[0].len() - 1);
    shift(&mut f, center, field, control)?;
    let leading = ModPoly::new(f.iter().map(|row| row[degree]).collect(), field);
    if start.degree() == 0 || f[0][degree] == 0 {
        return Ok(None);
    }
    // One more term than a true divisor can have exposes most false ones.
    let length = f.len();
    f.push(vec![0; degree + 1]);
    let Some(series) = monic_series(&f, &start.clone().monic(), control)? else { return Ok(None) };
    let mut columns = Vec::new();
    for series in series {
        let mut product = (&ModPoly::new(series, field) * &leading).into_coefficients();
        if product.get(length).is_some_and(|&c| c != 0) {
            return Ok(None);
        }
        product.truncate(length);
        columns.push(ModPoly::new(product, field));
    }
    columns.push(leading);
    let mut divisor = primitive_part(&columns, start.leading_coefficient());
    shift(&mut divisor, field.neg(center), field, control)?;
    Ok(Some(divisor))
}

/// Puts `y + offset` for `y`.
fn shift(f: &mut Grid, offset: u64, field: Field, control: &Control) -> Result<(), Interrupted> {
    let offset = field.multiplier(offset);
    for first in 0..f.len() {
        control.spend(((f.len() - first) * f[0].len() / 512) as u64)?;
        for j in (first + 1..f.len()).rev() {
            let (low, high) = f.split_at_mut(j);
            for (slot, &c) in low[j - 1].iter_mut().zip(&high[0]) {
                *slot = field.add(*slot, field.mul_by(c, offset));
            }
        }
    }
    Ok(())
}

/// For each power of `x` but the highest, the series in `y` of the monic divisor of `f` that is
/// `start` at 0. `None` unless `start` divides `f` there and is coprime to its cofactor.
fn monic_series(
    f: &Grid,
    start: &ModPoly,
    control: &Control,
) -> Result<Option<Vec<Vec<u64>>>, Interrupted> {
    let (field, length) = (start.field(), f.len());
    let (cofactor, rest) = ModPoly::new(f[0].clone(), field).div_rem(start);
    let Some(inverse) = cofactor.inverse_modulo(start).filter(|_| rest.is_zero()) else {
        return Ok(None);
    };
    let mut series = vec![vec![0; length]; start.degree()];
    // These run backwards, so that a coefficient of a product is an inner product.
    let mut cofactor_series = vec![vec![0; length]; cofactor.degree() + 1];
    record(&mut series, 0, start);
    for k in 1..length {
        control.spend(1 + (series.len() * cofactor_series.len() * (k + 8) / 1024) as u64)?;
        let mut error = f[k].clone();
        for (i, own) in series.iter().enumerate() {
            for (slot, other) in error[i..].iter_mut().zip(&cofactor_series) {
                *slot = field.sub(*slot, field.dot(&own[1..k], &other[length - k..length - 1]));
            }
        }
        let error = ModPoly::new(error, field);
        let correction = (&error.div_rem(start).1 * &inverse).div_rem(start).1;
        let cofactor_correction = (&error - &(&correction * &cofactor)).div_rem(start).0;
        record(&mut series, k, &correction);
        record(&mut cofactor_series, length - 1 - k, &cofactor_correction);
    }
    Ok(Some(series))
}

fn record(series: &mut [Vec<u64>], position: usize, terms: &ModPoly) {
    series.iter_mut().zip(terms.coefficients()).for_each(|(series, &c)| series[position] = c);
}

/// Divides polynomials in `y`, one for each power of `x`, by their gcd, and scales them so that the
/// last has the value `leading` at 0.
fn primitive_part(columns: &[ModPoly], leading: u64) -> Grid {
    let last = &columns[columns.len() - 1];
    let field = last.field();
    let content = columns
        .iter()
        .fold(last.clone(), |gcd, c| if gcd.degree() == 0 { gcd } else { gcd.gcd(c) })
        .monic();
    let scale = field.mul(field.mul(leading, content.evaluate(0)), field.inverse(last.evaluate(0)));
    let mut grid = Grid::new();
    for (i, column) in columns.iter().enumerate() {
        let column = column.div_rem(&content).0.scaled(scale).into_coefficients();
        grid.resize(grid.len().max(column.len()), vec![0; columns.len()]);
        grid.iter_mut().zip(column).for_each(|(row, c)| row[i] = c);
    }
    grid
}
