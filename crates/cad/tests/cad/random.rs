//! Sparse polynomials with tiny coefficients, which are degenerate far more often than not.

use cylindra_cad::{Error, Options, Plan};
use cylindra_formula::{Body, Problem};
use cylindra_poly::{Interrupted, Poly};
use cylindra_projection::operators::{Brown, Collins, Equational, Hong, Lazard, McCallum};
use proptest::prelude::*;

use crate::sets::check_set;
use crate::{check_points, probes, samples, with};

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

fn poly(variables: usize, degree: usize) -> impl Strategy<Value = Poly> {
    let term = (
        prop::collection::vec(0..variables, 0..=degree),
        prop::sample::select(vec![-2i64, -1, 1, 1, 2]),
    );
    let product = |(factors, c): (Vec<usize>, i64)| {
        factors.into_iter().map(Poly::variable).product::<Poly>() * Poly::from(c)
    };
    prop::collection::vec(term.prop_map(product), 2..4).prop_map(|terms| terms.into_iter().sum())
}

pub(crate) fn list() -> impl Strategy<Value = (usize, Vec<Poly>)> {
    (2usize..=4).prop_flat_map(|n| {
        (Just(n), prop::collection::vec(poly(n, if n == 2 { 4 } else { 3 }), 1..=2))
    })
}

/// A constraint with curtains or a content, and two other conditions.
pub(crate) fn set() -> impl Strategy<Value = Problem> {
    let relation = || prop::sample::select(vec!["<", ">", "<=", "=", "!="]);
    let parts = move |n: usize| {
        (
            Just(n),
            [poly(n - 1, 1), poly(n - 1, 2)],
            [poly(n, 1), poly(n, 2)],
            [relation(), relation()],
            0..3,
        )
    };
    (3usize..=4).prop_flat_map(parts).prop_map(|(n, base, others, [r, s], shape)| {
        let ([a, b], [p, q], top) = (
            base.map(|p| p.display(&NAMES).to_string()),
            others.map(|p| p.display(&NAMES).to_string()),
            NAMES[n - 1],
        );
        let constraint = match shape {
            0 => format!("({a})*{top} + ({b})"),
            1 => format!("({a})*({top}^2 + ({b}))"),
            _ => format!("(x^2 - 2)*{top} + ({a})"),
        };
        format!(
            "vars {}\n{constraint} = 0 and {top} + ({p}) {r} 0 and {top} + ({q}) {s} 0",
            NAMES[..n].join(", ")
        )
        .parse()
        .unwrap()
    })
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn every_operator_gives_true_signs((variables, polys) in list()) {
        let reference = Plan::new(variables, &polys, &with(Lazard)).unwrap().build().unwrap();
        let points = [samples(&reference, 60), probes(variables, &polys.iter().collect::<Vec<_>>())].concat();
        for mut options in [Options::default(), with(Lazard), with(McCallum), with(Brown), with(Hong), with(Collins)] {
            options.control = options.control.with_work_limit(200_000);
            match Plan::new(variables, &polys, &options).and_then(|plan| plan.build()) {
                Ok(cells) => check_points(&cells, &Body::Polynomials(polys.clone()), &points),
                Err(Error::NotWellOriented { .. }) => prop_assert!(options.operator.fallback().is_none()),
                Err(error) => prop_assert_eq!((error, options.operator.name()), (Interrupted::WorkLimit.into(), "collins")),
            }
        }
    }

    #[test]
    fn constraints_do_not_change_the_set(problem in set(), formulas: bool) {
        for mut options in [Options::default(), with(Equational(Lazard))] {
            options.defining_formulas = formulas;
            check_set(&problem, &options).unwrap();
        }
        let restricted = check_set(&problem, &with(Equational(McCallum)));
        let is_sound = matches!(restricted, Ok(_) | Err(Error::NotWellOriented { .. }));
        prop_assert!(is_sound);
    }
}
