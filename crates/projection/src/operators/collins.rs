//! The operators that need no condition on the input and keep only signs.

use cylindra_poly::{Interrupted, Poly, Var};

use crate::table::run_all;
use crate::{FactorId, Invariance, Origin, ProjectionOperator, Step};

/// PROJ of Arnon, Collins and McCallum, section 3: the leading coefficients of all reducta, and the
/// psc sets of each reductum with its derivative and with the reducta of the other factors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Collins;

/// Hong's operator (1990): [`Collins`], with reducta of only one factor in each pair.
///
/// Reducta end at the first constant leading coefficient, below which the degree cannot drop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hong;

/// The augmented projection APROJ of Arnon 1979, section 2: [`Collins`], with all derivatives of the
/// reducta made delineable too, so that their signs can describe each cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arnon;

/// The polynomials that stand for a factor, the factor itself first.
type Family = (FactorId, Vec<Poly>);

fn reducta(poly: &Poly, v: Var) -> impl Iterator<Item = Poly> {
    let reductum =
        move |poly: &Poly| poly.degree(v).checked_sub(1).map(|degree| poly.truncate(v, degree));
    std::iter::successors(Some(poly.clone()), reductum).take_while(|poly| !poly.is_zero())
}

fn derivatives(poly: Poly, v: Var) -> impl Iterator<Item = Poly> {
    std::iter::successors(Some(poly), move |poly| (poly.degree(v) > 1).then(|| poly.derivative(v)))
}

fn families(step: &Step<'_>, members: impl Fn(&Poly) -> Vec<Poly>) -> Vec<Family> {
    step.factors().iter().map(|&f| (f, members(step.table().poly(f)))).collect()
}

/// Adds PROJ_1 of each family, and the psc sets of its members with the first `partners` of each later one.
fn project_families(
    step: &mut Step<'_>,
    families: &[Family],
    partners: usize,
) -> Result<(), Interrupted> {
    const NAME: &str = "principal subresultant coefficient";
    let (v, control) = (step.variable(), step.control());
    let mut pairs: Vec<(Poly, Poly, Origin)> = Vec::new();
    for (i, (f, members)) in families.iter().enumerate() {
        for member in members {
            step.add(
                member.leading_coefficient(v),
                Origin::Other("leading coefficient of a reductum", *f, None),
            );
            pairs.push((member.clone(), member.derivative(v), Origin::Other(NAME, *f, None)));
            for (g, others) in &families[i + 1..] {
                let origin = Origin::Other(NAME, *f, Some(*g));
                pairs.extend(
                    others
                        .iter()
                        .take(partners)
                        .map(|other| (member.clone(), other.clone(), origin)),
                );
            }
            control.check()?;
        }
    }
    let size = |(a, b, _): &(Poly, Poly, Origin)| (a.term_count() * b.term_count()) as u64;
    let sets = run_all(&pairs, size, |(a, b, _)| {
        cylindra_resultant::principal_coefficients(a, b, v, control)
    })?;
    for (set, (_, _, origin)) in sets.into_iter().zip(pairs) {
        set.into_iter().for_each(|coefficient| step.add(coefficient, origin));
    }
    Ok(())
}

impl ProjectionOperator for Collins {
    fn name(&self) -> &str {
        "collins"
    }

    fn invariance(&self) -> Invariance {
        Invariance::Sign
    }

    fn project(&self, step: &mut Step<'_>) -> Result<(), Interrupted> {
        let families = families(step, |poly| reducta(poly, step.variable()).collect());
        // These are among the psc sets, up to leading coefficients. Noting them lets lifting use them.
        step.add_discriminants_and_resultants();
        project_families(step, &families, usize::MAX)
    }
}

impl ProjectionOperator for Hong {
    fn name(&self) -> &str {
        "hong"
    }

    fn invariance(&self) -> Invariance {
        Invariance::Sign
    }

    fn project(&self, step: &mut Step<'_>) -> Result<(), Interrupted> {
        let v = step.variable();
        let families = families(step, |poly| {
            let mut members: Vec<Poly> = reducta(poly, v).collect();
            let last = members
                .iter()
                .position(|member| member.leading_coefficient(v).as_constant().is_some());
            members.truncate(last.map_or(usize::MAX, |last| last + 1));
            members
        });
        step.add_discriminants_and_resultants();
        project_families(step, &families, 1)
    }
}

impl ProjectionOperator for Arnon {
    fn name(&self) -> &str {
        "arnon"
    }

    fn invariance(&self) -> Invariance {
        Invariance::Sign
    }

    fn project(&self, step: &mut Step<'_>) -> Result<(), Interrupted> {
        let v = step.variable();
        Collins.project(step)?;
        // Each derivative is projected alone; Rolle's theorem orders its roots against the factor's.
        for family in families(step, |poly| {
            reducta(poly, v).flat_map(|reductum| derivatives(reductum, v).skip(1)).collect()
        }) {
            project_families(step, &[family], 0)?;
        }
        Ok(())
    }
}
