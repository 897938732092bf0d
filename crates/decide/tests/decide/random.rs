//! Random degenerate problems, with a full decomposition as the oracle.

use std::collections::BTreeSet;

use cylindra_cad::{Decomposition, Node, Options, Plan};
use cylindra_decide::{decide, find_point};
use cylindra_formula::{Body, Formula, Quantifier, Relation};
use cylindra_poly::{Control, Poly, Sign};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const SIGNS: [Sign; 3] = [Sign::Negative, Sign::Zero, Sign::Positive];
const RELATIONS: [Relation; 6] =
    [Relation::LT, Relation::LE, Relation::EQ, Relation::NE, Relation::GE, Relation::GT];

/// Sums of products of a few shared parts, so that coefficients often vanish together.
fn poly(degree: usize) -> impl Strategy<Value = Poly> {
    let ([x, y, z], one) = ([0, 1, 2].map(Poly::variable), Poly::from(1));
    let parts = vec![x.pow(2) - Poly::from(2), &x - &y, &y + &one, &z - &x, x, y, z, one];
    let term = (-2..=2i64, vec(select(parts), degree));
    let product = |(factor, parts): (i64, Vec<Poly>)| {
        parts.into_iter().product::<Poly>() * Poly::from(factor)
    };
    vec(term.prop_map(product), 2..=3).prop_map(|terms| terms.into_iter().sum())
}

fn polys(degree: usize) -> impl Strategy<Value = Vec<Poly>> {
    vec(poly(degree), 3)
}

fn decompose(polys: &[Poly]) -> Decomposition {
    Plan::new(3, &Body::Polynomials(polys.to_vec()), &Options::default()).unwrap().build().unwrap()
}

fn holds(node: &Node<'_>, prefix: &[Quantifier], matrix: &dyn Fn(&[Sign]) -> bool) -> bool {
    match prefix {
        [] => matrix(&node.cell().signs().unwrap()),
        [Quantifier::Exists, rest @ ..] => node.children().any(|child| holds(&child, rest, matrix)),
        [_, rest @ ..] => node.children().all(|child| holds(&child, rest, matrix)),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exactly_the_signs_of_cells_have_points(polys in prop_oneof![polys(1), polys(2), polys(2)]) {
        let control = Control::new();
        let realised: BTreeSet<_> = decompose(&polys).cells().filter_map(|cell| cell.signs()).collect();
        for code in 0..27 {
            let signs = vec![SIGNS[code % 3], SIGNS[code / 3 % 3], SIGNS[code / 9]];
            let atoms = polys.iter().zip(&signs).map(|(poly, &sign)| Formula::atom(poly.clone(), sign.into()));
            let formula = Formula::and(atoms);
            let point = find_point(&formula, &control).unwrap();
            let truth = point.and_then(|point| {
                formula.evaluate_signs(|poly| point.sign(&poly.clone().into(), &control).ok())
            });
            prop_assert_eq!(truth, realised.contains(&signs).then_some(true), "{:?}", formula);
        }
    }

    #[test]
    fn every_prefix_agrees_with_the_cell_tree(polys in polys(2), relations in vec(select(&RELATIONS[..]), 3)) {
        let cells = decompose(&polys);
        let [a, b, c] = [0, 1, 2].map(|i| Formula::atom(polys[i].clone(), relations[i]));
        let matrix = Formula::or([Formula::and([a, b]), c]);
        let by_signs = |signs: &[Sign]| {
            let [a, b, c] = [0, 1, 2].map(|i| relations[i].holds(signs[i]));
            a && b || c
        };
        for code in 0..8 {
            let prefix = [0, 1, 2].map(|v| [Quantifier::Exists, Quantifier::Forall][code >> v & 1]);
            let sentence = (0..3).rfold(matrix.clone(), |body, v| Formula::quantified(prefix[v], v, body));
            let expected = holds(&cells.root().unwrap(), &prefix, &by_signs);
            prop_assert_eq!(decide(&sentence, &Control::new()), Ok(expected), "{:?}", sentence);
        }
    }
}
