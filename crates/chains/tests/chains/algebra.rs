//! Chains, regularity, gcds and constructible sets.

use cylindra_chains::{Error, RegularChain, RegularSystem, TriangularSet};
use cylindra_poly::{Control, Poly};
use proptest::prelude::*;

use crate::*;

fn chain<const N: usize>(polynomials: [Poly; N]) -> Result<RegularChain, Error> {
    RegularChain::new(TriangularSet::new(polynomials)?, &Control::new())
}

#[test]
fn example_1_of_the_paper() {
    let ([x, y, z], one, control) = ([0, 1, 2].map(Poly::variable), Poly::from(1), Control::new());
    let chain = chain([&x * &z * &z - &one, &y * &y + &x - &one]).unwrap();
    assert_eq!(chain.as_set().rank().collect::<Vec<_>>(), [(1, 2), (2, 2)]);
    assert_eq!(chain.as_set().iterated_resultant(&x, &control), Ok(x.clone()));
    assert_eq!(chain.as_set().iterated_resultant(&y, &control), Ok(&x - &one));
    assert_eq!(chain.is_squarefree(&control), Ok(true));
    assert_eq!(chain.ideal_contains(&((&y * &y - &one) * &z * &z + &one), &control), Ok(true));
    assert_eq!(chain.ideal_contains(&z, &control), Ok(false));
    assert!(RegularSystem::new(chain, vec![y], &control).is_ok());
}

#[test]
fn what_is_not_regular_is_refused() {
    let ([x, y], control) = ([0, 1].map(Poly::variable), Control::new());
    let two_points = &x * &x - &x;
    assert_eq!(chain([Poly::from(3)]), Err(Error::Constant));
    assert_eq!(chain([y.clone(), &y - &x]), Err(Error::RepeatedMainVariable(1)));
    assert_eq!(chain([two_points.clone(), &x * &y]), Err(Error::IrregularInitial(1)));
    let system = RegularSystem::new(chain([two_points]).unwrap(), vec![y.clone(), x], &control);
    assert_eq!(system, Err(Error::IrregularInequation(1)));
    assert_eq!(chain([&y * &y]).unwrap().is_squarefree(&control), Ok(false));
}

#[test]
fn a_zero_divisor_splits_a_chain_of_irreducibles() {
    let ([x, y], two, control) = ([0, 1].map(Poly::variable), Poly::from(2), Control::new());
    let system = RegularSystem::from(chain([&x * &x - &two, &y * &y - &two]).unwrap());
    let cases = system.regularize(&(&y - &x), &control).unwrap();
    let equations: Vec<_> =
        cases.iter().map(|(case, zero)| (case.chain().as_set().get(1).unwrap(), *zero)).collect();
    assert_eq!(equations, [(&(&y - &x), true), (&(&y + &x), false)]);
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn regularize_partitions_by_vanishing(set in constructible(), poly in polynomial()) {
        for system in set.systems() {
            let cases = system.regularize(&poly, &Control::new()).unwrap();
            for point in grid(3) {
                let found: Vec<bool> =
                    cases.iter().filter(|case| case.0.contains(&point)).map(|case| case.1).collect();
                let expected = system.contains(&point).then(|| vanishes(&poly, &point));
                prop_assert_eq!(found, Vec::from_iter(expected));
            }
        }
    }

    #[test]
    fn gcds_specialise(
        base in multilinear(), f in polynomial(), g in polynomial(), common in multilinear(),
    ) {
        let (control, base) = (Control::new(), base.coefficient(2, 0));
        let (f, g) = (f * &common + &base, g * &common);
        for system in ConstructibleSet::solve(&[base], &[], &control).unwrap().systems() {
            let cases = system.gcd(&f, &g, 2, &control).unwrap();
            for point in grid(2) {
                let here = cases.iter().filter(|case| case.0.contains(&point));
                let found: Vec<_> = here.map(|case| at(&case.1, &point).primitive_part()).collect();
                let gcd = cylindra_factor::gcd(&at(&f, &point), &at(&g, &point), &control).unwrap();
                let expected = system.contains(&point).then(|| gcd.primitive_part());
                prop_assert_eq!(found, Vec::from_iter(expected));
            }
        }
    }

    #[test]
    fn solving_gives_disjoint_systems(f in polynomial(), g in multilinear(), h in multilinear()) {
        let equations = [f, g];
        let set = ConstructibleSet::solve(&equations, std::slice::from_ref(&h), &Control::new());
        let set = set.unwrap();
        set.systems().iter().for_each(assert_squarefree_regular);
        for point in grid(3) {
            let holds = equations.iter().all(|e| vanishes(e, &point)) && !vanishes(&h, &point);
            prop_assert_eq!(times_covered(set.systems(), &point), usize::from(holds));
        }
    }

    #[test]
    fn sets_form_a_boolean_algebra(a in constructible(), b in constructible()) {
        let control = Control::new();
        let (both, only) = (a.intersection(&b, &control)?, a.difference(&b, &control)?);
        let neither = a.union(&b).complement(&control)?;
        for point in grid(3) {
            let (p, q) = (a.contains(&point), b.contains(&point));
            let found = [&both, &only, &neither].map(|set| times_covered(set.systems(), &point));
            prop_assert_eq!(found, [p && q, p && !q, !p && !q].map(usize::from));
        }
        prop_assert!(both.difference(&b, &control)?.is_empty());
    }
}
