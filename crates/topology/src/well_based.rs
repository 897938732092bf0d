//! Coordinates in which a decomposition is well based: no projection factor is nullified anywhere.
//!
//! A factor is nullified where its zero set holds a whole line of the direction of projection. The
//! directions are chosen from the top variable down. A later choice mixes only lower variables, and so
//! keeps the earlier ones. Axes are tried first, and then ever longer integer vectors. That ends,
//! because any direction on which no factor's form of highest degree vanishes will do.

use cylindra_cad::{Options, Plan};
use cylindra_formula::{Formula, Relation};
use cylindra_poly::{Control, Interrupted, Poly, Var};
use cylindra_projection::{Invariance, ProjectionOperator, Restriction, Step, choose_order};
use cylindra_resultant::{discriminant, resultant};

use crate::coordinates::Change;

/// The work allowed for showing that a factor's coefficients have no common zero: about 20 ms.
const PROOF_BUDGET: u64 = 20_000;

/// Leading coefficients, discriminants and resultants.
///
/// That is a valid projection where no factor is nullified (Brown 2001, theorem 3.1).
pub(crate) struct Leading;

impl ProjectionOperator for Leading {
    fn name(&self) -> &str {
        "leading"
    }

    fn invariance(&self) -> Invariance {
        Invariance::Order
    }

    fn restriction(&self) -> Restriction {
        Restriction::First
    }

    fn project(&self, step: &mut Step<'_>) -> Result<(), Interrupted> {
        for &factor in step.factors() {
            step.add_coefficient(factor, step.table().degree(factor));
        }
        step.add_discriminants_and_resultants();
        Ok(())
    }
}

/// The factors that would cut the stacks of a level.
struct Cut {
    /// The place of the equation that they come from, or `None` if they are all the factors.
    equation: Option<usize>,
    factors: Vec<Poly>,
}

/// A change after which [`Leading`] is valid for `polys`, and gives a well-based decomposition.
///
/// The places of some may be given as `equations`. If one of them is returned, all its factors have
/// the top variable, and that holds for the projection restricted to it.
pub(crate) fn well_based_coordinates(
    variables: usize,
    polys: &[Poly],
    mut equations: &[usize],
    control: &Control,
) -> Result<(Change, Option<usize>), Interrupted> {
    let mut change = Change::reordering(&choose_order(&Vec::from_iter(0..variables), polys));
    let (mut polys, mut constraint) =
        (Vec::from_iter(polys.iter().map(|poly| change.apply(poly))), None);
    // An irreducible polynomial in two variables is never nullified.
    for v in (2..variables).rev() {
        let all = distinct_factors(&polys, control)?;
        let mut cuts = Vec::new();
        for &place in std::mem::take(&mut equations) {
            cuts.push(Cut {
                equation: Some(place),
                factors: distinct_factors(&polys[place..=place], control)?,
            });
        }
        cuts.push(Cut { equation: None, factors: all.clone() });
        let (step, cut) = choose_direction(&all, &cuts, v, control)?;
        if v > 2 {
            let images =
                all.iter().map(|factor| (step.apply(factor), cut.factors.contains(factor)));
            polys = project(images, v, control)?;
        }
        change.follow_with(&step);
        constraint = constraint.or(cut.equation);
    }
    Ok((change, constraint))
}

fn distinct_factors(polys: &[Poly], control: &Control) -> Result<Vec<Poly>, Interrupted> {
    let mut factors = Vec::new();
    for poly in polys.iter().filter(|poly| poly.as_constant().is_none()) {
        for (factor, _) in cylindra_factor::factor(poly, control)?.into_factors() {
            if !factors.contains(&factor) {
                factors.push(factor);
            }
        }
    }
    Ok(factors)
}

/// What [`Leading`] makes of factors, each with whether it cuts, together with those that lack `v`.
fn project(
    factors: impl Iterator<Item = (Poly, bool)>,
    v: Var,
    control: &Control,
) -> Result<Vec<Poly>, Interrupted> {
    let (top, lower): (Vec<_>, Vec<_>) = factors.partition(|(factor, _)| factor.degree(v) > 0);
    let mut lower: Vec<Poly> = lower.into_iter().map(|(factor, _)| factor).collect();
    for (i, (f, cuts)) in top.iter().enumerate() {
        lower.extend(cuts.then(|| f.leading_coefficient(v)));
        if *cuts && f.degree(v) > 1 {
            lower.push(discriminant(f, v, control)?);
        }
        for (g, _) in top[..i].iter().filter(|other| *cuts || other.1) {
            lower.push(resultant(f, g, v, control)?);
        }
    }
    Ok(lower)
}

/// Of the shortest directions that nullify no factor of a cut, the one that promises the least work.
fn choose_direction<'a>(
    all: &[Poly],
    cuts: &'a [Cut],
    v: Var,
    control: &Control,
) -> Result<(Change, &'a Cut), Interrupted> {
    let degrees = |polys: &[Poly]| polys.iter().map(|poly| u64::from(poly.degree(v))).sum::<u64>();
    let (mut length, mut best) = (0, None);
    loop {
        let slopes = vectors_of_length(v, length);
        for change in slopes
            .iter()
            .flat_map(|s| (0..=v).rev().map(move |axis| Change::projecting_along(axis, s)))
        {
            let images =
                |polys: &[Poly]| Vec::from_iter(polys.iter().map(|poly| change.apply(poly)));
            let all = images(all);
            let terms: usize = all.iter().map(Poly::term_count).sum();
            for cut in cuts {
                control.spend(1 + terms as u64)?;
                let factors = images(&cut.factors);
                let cost = (cut.equation.is_none(), degrees(&factors) * degrees(&all), terms);
                if best.as_ref().is_none_or(|(least, _)| cost < *least)
                    && (cut.equation.is_none() || factors.iter().all(|factor| factor.degree(v) > 0))
                    && are_nowhere_nullified(&factors, v, control)?
                {
                    best = Some((cost, (change.clone(), cut)));
                }
            }
        }
        if let Some((_, choice)) = best {
            return Ok(choice);
        }
        length += 1;
    }
}

/// The integer vectors with `entries` entries whose absolute values sum to `length`.
fn vectors_of_length(entries: usize, length: i64) -> Vec<Vec<i64>> {
    let mut prefixes = vec![(Vec::new(), length)];
    for _ in 0..entries {
        let extend = |(prefix, left): (Vec<i64>, i64)| {
            (-left..=left).map(move |entry| ([&prefix[..], &[entry]].concat(), left - entry.abs()))
        };
        prefixes = prefixes.into_iter().flat_map(extend).collect();
    }
    prefixes.into_iter().filter(|(_, left)| *left == 0).map(|(vector, _)| vector).collect()
}

/// True only if that is proved. The factors are irreducible.
fn are_nowhere_nullified(factors: &[Poly], v: Var, control: &Control) -> Result<bool, Interrupted> {
    for factor in factors.iter().filter(|f| f.degree(v) > 0 && f.variables().count() > 2) {
        let vanishes = |coefficient| Formula::atom(coefficient, Relation::EQ);
        let nullified = Formula::and(factor.coefficients(v).into_iter().map(vanishes));
        if !is_plainly_empty(&nullified, v, control)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_plainly_empty(
    set: &Formula,
    variables: usize,
    control: &Control,
) -> Result<bool, Interrupted> {
    if let Some(holds) = set.as_constant() {
        return Ok(!holds);
    }
    let mut options = Options::default();
    options.control = control.with_work_limit(PROOF_BUDGET);
    // On one thread the work is the same in every run, and so is the choice that rests on it.
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let count = || Plan::new(variables, set, &options).and_then(|plan| plan.count());
    let is_empty = alone.is_ok_and(|pool| pool.install(count) == Ok(0));
    control.check()?;
    Ok(is_empty)
}
