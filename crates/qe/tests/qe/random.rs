//! Random formulas with alternating quantifiers, in which coefficients often vanish together.

use cylindra_formula::{Formula, Quantifier, Relation};
use cylindra_poly::{Control, Poly, Var};
use cylindra_qe::{Error, eliminate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{assert_equivalent, routes};

/// `p * x^k + q`, where `x` is the variable `last`, and `p` and `q` are short and linear.
fn atom(last: Var) -> impl Strategy<Value = Formula> {
    let linear = (0..last, -1..=1i64, -1..=1i64)
        .prop_map(|(v, slope, offset)| Poly::variable(v) * Poly::from(slope) + Poly::from(offset));
    let relations = vec![Relation::EQ, Relation::NE, Relation::LT, Relation::GE, Relation::GT];
    (linear.clone(), 1..=3u32, linear, prop::sample::select(relations)).prop_map(
        move |(p, k, q, relation)| Formula::atom(p * Poly::variable(last).pow(k) + q, relation),
    )
}

/// A quantifier over two parts.
fn bound(
    v: Var,
    first: impl Strategy<Value = Formula>,
    second: impl Strategy<Value = Formula>,
) -> impl Strategy<Value = Formula> {
    let quantifiers = prop_oneof![
        4 => Just(Quantifier::Exists),
        4 => Just(Quantifier::Forall),
        1 => Just(Quantifier::InfinitelyMany),
        1 => Just(Quantifier::Exactly(1)),
    ];
    (quantifiers, first, second, 0..5).prop_map(move |(quantifier, a, b, connective)| {
        let body = match connective {
            0 | 1 => Formula::and([a, b]),
            2 | 3 => Formula::or([a, b]),
            _ => Formula::iff(a, b),
        };
        Formula::quantified(quantifier, v, body)
    })
}

/// Two nested quantifiers over 2 and 3, and the same with a number for 3 that is in use around it.
fn with_and_without_hiding() -> impl Strategy<Value = [Formula; 2]> {
    prop_oneof![Just(1), Just(2)].prop_flat_map(|hidden: Var| {
        let inner = bound(2, atom(2), atom(2))
            .prop_map(move |inner| inner.rename(|v| if v < hidden { v } else { v + 1 }));
        bound(2, atom(2), inner)
            .prop_map(move |apart| [apart.rename(|v| if v == 3 { hidden } else { v }), apart])
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn bound_numbers_may_be_reused([hiding, apart] in with_and_without_hiding()) {
        let routes = routes();
        let answer = eliminate(&apart, &routes[0]).unwrap();
        for options in &routes[..2] {
            assert_equivalent(&answer, &eliminate(&hiding, options).unwrap());
        }
    }

    #[test]
    fn all_routes_agree(formula in bound(2, atom(2), bound(3, atom(3), atom(3)))) {
        let [default, others @ ..] = routes();
        let answer = eliminate(&formula, &default).unwrap();
        for (mut options, must_finish) in others.into_iter().zip([true, true, false, false]) {
            // Spelling out a counting quantifier can make a whole decomposition very large.
            if !must_finish {
                options.control = Control::new().with_work_limit(8_000);
            }
            match eliminate(&formula, &options) {
                Err(Error::Interrupted(_)) if !must_finish => {}
                other => assert_equivalent(&answer, &other.unwrap()),
            }
        }
    }
}
