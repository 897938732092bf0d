//! A quick, one-sided test of how many real zeros a few polynomials have in common.

use cylindra_algnum::{Point, Prepared};
use cylindra_poly::{Control, Interrupted, Poly, Sign, Var};

/// What is proved, from the strongest statement to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Zeros {
    None,
    FinitelyMany,
    Unknown,
}

/// About 20 ms. Beyond that, a further coefficient in the projection is likely to cost less.
const BUDGET: u64 = 20_000;

/// Bounds the common zeros of `system` in the space of `variables`, which has all that occur.
pub(crate) fn common_zeros(
    system: &[Poly],
    variables: &[Var],
    control: &Control,
) -> Result<Zeros, Interrupted> {
    classify(system.to_vec(), variables, &control.with_work_limit(BUDGET))
        .or_else(|_| control.check().map(|()| Zeros::Unknown))
}

fn classify(
    mut system: Vec<Poly>,
    variables: &[Var],
    control: &Control,
) -> Result<Zeros, Interrupted> {
    control.spend(system.len() as u64)?;
    system.retain(|poly| !poly.is_zero());
    if system.iter().any(is_plainly_definite) {
        return Ok(Zeros::None);
    }
    system.sort_by_cached_key(|poly| {
        (poly.variables().count(), poly.total_degree(), poly.term_count())
    });
    let Some((smallest, others)) = system.split_first() else {
        return Ok(if variables.is_empty() { Zeros::FinitelyMany } else { Zeros::Unknown });
    };
    let mut worst = Zeros::None;
    for (factor, _) in cylindra_factor::factor(smallest, control)?.into_factors() {
        worst = worst.max(classify_on(factor, others, variables, control)?);
        if worst == Zeros::Unknown {
            break;
        }
    }
    Ok(worst)
}

/// The zeros on one irreducible hypersurface project into the zeros of the resultants with it.
fn classify_on(
    surface: Poly,
    others: &[Poly],
    variables: &[Var],
    control: &Control,
) -> Result<Zeros, Interrupted> {
    let has_one_variable = surface.variables().nth(1).is_none();
    if is_plainly_definite(&surface)
        || has_one_variable
            && Point::origin()
                .roots(&Prepared::irreducible(surface.rename(|_| 0)), control)?
                .is_empty()
    {
        return Ok(Zeros::None);
    }
    let cost = |&v: &Var| (surface.degree(v), surface.leading_coefficient(v).total_degree());
    let v = surface.variables().min_by_key(cost).expect("a factor is not constant");
    let eliminate = |poly: &Poly| match poly.degree(v) {
        0 => Ok(poly.clone()),
        _ => cylindra_resultant::resultant(&surface, poly, v, control),
    };
    let mut shadow: Vec<Poly> = others.iter().map(eliminate).collect::<Result<_, _>>()?;
    let lower: Vec<Var> = variables.iter().copied().filter(|&w| w != v).collect();
    let zeros = classify(shadow.clone(), &lower, control)?;
    if zeros != Zeros::FinitelyMany {
        return Ok(zeros);
    }
    // Each fibre is finite unless the hypersurface holds a whole line over the shadow.
    shadow.extend(surface.coefficients(v));
    Ok(if classify(shadow, &lower, control)? == Zeros::None { zeros } else { Zeros::Unknown })
}

/// A non-zero constant plus squares of monomials, all with one sign.
fn is_plainly_definite(poly: &Poly) -> bool {
    let sign = Sign::of(poly.leading_integer());
    poly.terms().next_back().is_some_and(|(lowest, _)| lowest.iter().all(|&e| e == 0))
        && poly
            .terms()
            .all(|(monomial, c)| Sign::of(c) == sign && monomial.iter().all(|e| e % 2 == 0))
}
