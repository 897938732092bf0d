//! Each recipe by itself. Through the public API, only the first to finish is ever seen.

use cylindra_formula::{Formula, Problem};
use cylindra_poly::Control;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{Reach, Recipe, Rewriter};
use crate::simplify::Simplifier;
use crate::{Options, eliminate};

const POLYS: [&str; 16] = [
    "x^2 + y^2 - 1",
    "x^2 + y^2 - a^2",
    "(x - a)^2 + 4*y^2 - 4",
    "a*x^2 + b*x + 1",
    "a*x^2 - b",
    "x^2 - x*y + a*y^2",
    "x*y - a",
    "a*x + b*y",
    "a*x + b",
    "x - y",
    "x - y + b",
    "(x - a)*(y + 1)",
    "x^3 - y",
    "y^2 - b",
    "x",
    "y - a",
];

fn formula() -> impl Strategy<Value = String> {
    let atom = (select(&POLYS[..]), select(&["=", "=", "!=", "<", "<=", ">", ">="][..]))
        .prop_map(|(poly, relation)| format!("{poly} {relation} 0"));
    let blocks = select(&["exists x, y.", "exists x, y.", "forall y. exists x."][..]);
    (blocks, [atom.clone(), atom.clone(), atom], select(&["and", "and", "or"][..])).prop_map(
        |(blocks, [p, q, r], joint)| format!("vars a, b\n{blocks} {p} and ({q} {joint} {r})"),
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn rewriting_keeps_the_set(text in formula()) {
        let problem: Problem = text.parse().unwrap();
        let formula = problem.formula().unwrap().negation_normal_form();
        let search_only = Options { preprocess: false, ..Options::default() };
        for reach in [Reach::Plain, Reach::Cases, Reach::Conics, Reach::Everything] {
            let recipe = Recipe { reach, merges: true, symmetries: reach == Reach::Cases };
            let mut simplifier = Simplifier::new(Control::new());
            let rewritten = Rewriter::run(&formula, recipe, 0, &mut simplifier).unwrap();
            let differ = Formula::exists(&[0, 1], !Formula::iff(formula.clone(), rewritten));
            prop_assert_eq!(eliminate(&differ, &search_only).unwrap().as_constant(), Some(false));
        }
    }
}
