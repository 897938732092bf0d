//! Gcd and factorisation in several variables.

mod bivariate;
mod gcd;
mod image;
mod lift;
mod monomials;
mod vandermonde;

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use cylindra_poly::{Control, Interrupted, Poly, Var};

use crate::factorization::Powers;
use crate::univariate::{self, Candidates};
use crate::yun;
pub(crate) use gcd::primitive_gcd;
use image::Point;
use lift::Lifting;
pub(crate) use monomials::split_variables;
use monomials::{degrees, dehomogenize, homogenize, map_exponents, strides};

/// With fewer terms, factoring twice costs more than the lower degrees save.
const FEWEST_TERMS_TO_DEFLATE: usize = 24;

/// The irreducible factors of `f`, which is its own primitive part and has no variable as a factor.
pub(crate) fn factor(
    f: Poly,
    candidates: &[&Poly],
    control: &Control,
) -> Result<Powers<Poly>, Interrupted> {
    if let Some((v, affine)) = dehomogenize(&f) {
        let factors = factor(affine, &[], control)?;
        return Ok(factors.iter().map(|(g, e)| (homogenize(g, v), *e)).collect());
    }
    if f.term_count() < FEWEST_TERMS_TO_DEFLATE || f.variables().nth(1).is_none() {
        return factor_directly(f, candidates, control);
    }
    let strides = strides(&f);
    if strides.iter().all(|&stride| stride == 1) {
        return factor_directly(f, candidates, control);
    }
    // Coprime polynomials stay coprime when variables are replaced by their powers.
    let mut factors = Vec::new();
    for (base, outer) in factor_directly(map_exponents(&f, |v, e| e / strides[v]), &[], control)? {
        let parts =
            factor_directly(map_exponents(&base, |v, e| e * strides[v]), candidates, control)?;
        factors.extend(parts.into_iter().map(|(part, inner)| (part, inner * outer)));
    }
    Ok(factors)
}

fn factor_directly(
    f: Poly,
    candidates: &[&Poly],
    control: &Control,
) -> Result<Powers<Poly>, Interrupted> {
    let degrees = degrees(&f);
    let occurring = (0..degrees.len()).rev().filter(|&v| degrees[v] > 0);
    let Some(x) = occurring.clone().min_by_key(|&v| degrees[v]) else {
        return Ok(Vec::new());
    };
    if degrees[x] > 1 && occurring.count() == 1 {
        let dense = f.to_univariate().expect("one variable occurs");
        let factors =
            univariate::factor(dense, Candidates { polys: candidates, variable: x }, control)?;
        return Ok(match factors[..] {
            [(_, 1)] => vec![(f, 1)],
            _ => factors.iter().map(|(g, e)| (Poly::from_univariate(x, g), *e)).collect(),
        });
    }
    let (content, mut rest) = gcd::split_content(f, x, control)?;
    let mut factors = factor(content, candidates, control)?;
    for attempt in 0.. {
        if rest.degree(x) <= 1 || split_at_point(&mut rest, x, attempt, &mut factors, control)? {
            break;
        }
    }
    factors.extend((rest.level() > 0).then_some((rest, 1)));
    Ok(factors)
}

/// Moves irreducible factors from `f`, which is primitive in `x`, to `factors`. Tells whether what
/// is left is irreducible or 1; by Hilbert's irreducibility theorem, it is at almost every point.
///
/// A divisor of `f` whose image keeps its degree in `x` and is irreducible, is irreducible.
fn split_at_point(
    f: &mut Poly,
    x: Var,
    attempt: usize,
    factors: &mut Powers<Poly>,
    control: &Control,
) -> Result<bool, Interrupted> {
    let point = Point::new(f.level(), attempt);
    let Some(image) = point.image(f, x, control)? else { return Ok(false) };
    let mut scale = univariate::content(image.coefficients());
    let mut parts = univariate::factor(image.primitive_part(), Candidates::default(), control)?;
    // The largest simple factor comes last, where it needs no lifting.
    parts.sort_by_key(|(part, multiplicity)| (Reverse(*multiplicity), part.degree()));
    parts.pop_if(|(_, multiplicity)| *multiplicity == 1);
    for (part, multiplicity) in parts {
        // A factor of multiplicity m is a simple factor of the derivative of order m - 1.
        let multiple =
            (1..multiplicity).fold(Cow::Borrowed(&*f), |d, _| Cow::Owned(d.derivative(x)));
        let divide = |g: &Poly| (1..multiplicity).try_fold(f.div_exact(g)?, |q, _| q.div_exact(g));
        let lifting = Lifting::new(&multiple, x, &point, &degrees(f));
        let Some((factor, quotient)) = lifting.lift(&part, &scale, divide, control)? else {
            return Ok(false);
        };
        // Keeps `scale` the content of the image of what is left.
        if let Some(image) = point.image(&factor, x, control)? {
            let content = univariate::content(image.coefficients());
            (0..multiplicity).for_each(|_| scale /= &content);
        }
        factors.push((factor, multiplicity));
        *f = quotient;
    }
    Ok(true)
}

/// The product of the factors of each multiplicity in `f`, which is its own primitive part.
pub(crate) fn squarefree(f: Poly, control: &Control) -> Result<Powers<Poly>, Interrupted> {
    let (mut parts, mut rest) = split_variables(f);
    while let Some(x) = rest.main_variable() {
        if let Some(dense) = rest.to_univariate() {
            let dense_parts = univariate::squarefree(dense, control)?;
            parts.extend(dense_parts.iter().map(|(g, e)| (Poly::from_univariate(x, g), *e)));
            break;
        }
        let (content, primitive) = gcd::split_content(rest, x, control)?;
        parts.extend(yun::decompose(&gcd::Sparse { x, control }, primitive)?);
        rest = content;
    }
    let mut by_multiplicity: BTreeMap<u32, Vec<Poly>> = BTreeMap::new();
    for (part, multiplicity) in parts {
        by_multiplicity.entry(multiplicity).or_default().push(part);
    }
    Ok(by_multiplicity.into_iter().map(|(e, parts)| (parts.into_iter().product(), e)).collect())
}
