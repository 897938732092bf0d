use cylindra_factor::{factor, factor_univariate, factor_with_candidates, squarefree};
use cylindra_poly::{Control, Interrupted, Poly, UniPoly};
use proptest::prelude::*;

use crate::support::*;

#[test]
fn constants_have_no_factors() {
    let control = Control::new();
    for value in [0, 1, -12] {
        for result in [factor(&int(value), &control), squarefree(&int(value), &control)] {
            let result = result.unwrap();
            assert_eq!((result.content(), result.factors()), (&value.into(), &[][..]));
        }
        assert_eq!(factor_univariate(&UniPoly::from_iter([value]), &control), Ok(vec![]));
    }
}

#[test]
fn limits_interrupt() {
    let [x, y] = variables();
    for p in [x.pow(2000) - &x - int(1), (&x + &y + int(1)).pow(40) - int(1)] {
        assert_eq!(factor(&p, &Control::new().with_work_limit(200)), Err(Interrupted::WorkLimit));
    }
}

#[test]
fn a_candidate_that_divides_saves_work() {
    let [x] = variables();
    let (a, b) = (x.pow(60) - dense([1, 1]), x.pow(61) - dense([2, 2, 2, 2]));
    let work = |candidates: &[&Poly]| {
        let control = Control::new();
        factor_with_candidates(&(&a * &b), candidates, &control).unwrap();
        control.work_done()
    };
    assert!(4 * work(&[&b, &a]) < work(&[]));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn candidates_do_not_change_the_answer(
        pool in prop::collection::vec(prop_oneof![3 => irreducible(1, 6), 1 => irreducible(3, 3)], 6),
        other in poly(3, 2, 3),
    ) {
        let pool: Vec<Poly> = pool.into_iter().map(Poly::primitive_part).chain(variables::<2>()).collect();
        let p = &pool[0] * pool[1].pow(2) * &pool[2] * other;
        let candidates: Vec<&Poly> = pool[1..].iter().chain(&pool[1..3]).collect();
        let control = Control::new();
        prop_assert_eq!(factor_with_candidates(&p, &candidates, &control), factor(&p, &control));
    }
}
