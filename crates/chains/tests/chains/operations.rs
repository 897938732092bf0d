//! The named operations of the paper, but for CylindricalDecompose.

use cylindra_chains::*;
use cylindra_poly::{Control, Poly};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::trees::assert_cylindrical;
use crate::*;

fn systems() -> impl Strategy<Value = Vec<RegularSystem>> {
    (constructible(), constructible()).prop_map(|(a, b)| a.union(&b).systems().to_vec())
}

/// The paper's order: the first rank in which two systems differ belongs to the lower one.
fn has_lower_rank(a: &RegularSystem, b: &RegularSystem) -> bool {
    let rank = |system: &RegularSystem| -> Vec<_> {
        system.chain().as_set().rank().chain([(usize::MAX, 0)]).collect()
    };
    rank(a) < rank(b)
}

#[test]
fn example_2_of_the_paper() {
    let ([a, b, x], control) = ([0, 1, 2].map(Poly::variable), Control::new());
    let p = &a * &x * &x - &b;
    let chain = RegularChain::new(TriangularSet::new([p.clone()]).unwrap(), &control).unwrap();
    let systems = [RegularSystem::from(chain)];
    let cases = separate_zeros(&systems, 2, &control).unwrap();
    let found: Vec<_> = (cases.iter())
        .map(|(case, roots)| (case.chain().as_set().polynomials(), case.inequations(), &roots[..]))
        .collect();
    let both = [a, b];
    assert_eq!(found, [(&both[1..], &both[..1], &[x][..]), (&[], &both, &[p])]);
    assert_eq!(separate_zeros(&systems, 1, &control), Err(Error::NotAlgebraic(1)));
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn intersect_cuts_and_lowers_the_rank(set in constructible(), poly in polynomial()) {
        let control = Control::new();
        for system in set.systems() {
            let parts = intersect(&poly, system, &control)?;
            parts.iter().for_each(assert_squarefree_regular);
            if system.chain().is_regular(&poly, &control)? {
                prop_assert!(parts.iter().all(|part| has_lower_rank(part, system)));
            }
            for point in grid(3) {
                let inside = system.contains(&point) && vanishes(&poly, &point);
                prop_assert_eq!(times_covered(&parts, &point), usize::from(inside));
            }
        }
    }

    #[test]
    fn pairwise_disjoint_systems_keep_the_union(systems in systems()) {
        let parts = make_pairwise_disjoint(&systems, &Control::new())?;
        parts.iter().for_each(assert_squarefree_regular);
        for point in grid(3) {
            prop_assert_eq!(times_covered(&parts, &point), times_covered(&systems, &point).min(1));
        }
    }

    #[test]
    fn the_symmetric_parts_are_an_intersection_free_basis(sets in vec(constructible(), 0..4)) {
        let parts = symmetrically_make_pairwise_disjoint(&sets, &Control::new())?;
        for point in grid(3) {
            let owners: Vec<usize> = (0..sets.len()).filter(|&i| sets[i].contains(&point)).collect();
            let found: Vec<_> = parts.iter().filter(|p| p.0.contains(&point)).map(|p| &p.1).collect();
            prop_assert_eq!(found, Vec::from_iter(Some(&owners).filter(|o| !o.is_empty())));
        }
    }

    #[test]
    fn separated_zeros_are_the_fibres(f in polynomial(), g in multilinear()) {
        let control = Control::new();
        let solve = |poly| ConstructibleSet::solve(&[poly], &[], &control).unwrap();
        let mut systems = solve(f).union(&solve(g)).systems().to_vec();
        systems.retain(|system| system.chain().as_set().get(2).is_some());
        let cases = separate_zeros(&systems, 2, &control)?;
        for point in grid(3) {
            let here: Vec<_> = cases.iter().filter(|case| case.0.contains(&point)).collect();
            prop_assert!(here.len() <= 1);
            let roots = here.first().map_or(&[][..], |case| &case.1);
            assert_separates(roots, &point[..2]);
            let is_root = roots.iter().any(|poly| vanishes(poly, &point));
            prop_assert_eq!(is_root, times_covered(&systems, &point) > 0);
        }
    }

    #[test]
    fn the_initial_partition_decides_every_polynomial(inputs in vec(multilinear(), 0..4)) {
        let systems = initial_partition(&inputs, &Control::new())?;
        systems.iter().for_each(assert_squarefree_regular);
        for point in grid(3) {
            prop_assert_eq!(times_covered(&systems, &point), 1);
            let chain = systems.iter().find(|system| system.contains(&point)).unwrap().chain();
            for input in &inputs {
                prop_assert_eq!(chain.ideal_contains(input, &Control::new())?, vanishes(input, &point));
            }
        }
    }

    #[test]
    fn a_partition_is_made_cylindrical(inputs in vec(multilinear(), 1..3)) {
        let systems = initial_partition(&inputs, &Control::new())?;
        let tree = make_cylindrical(&systems, 3, &Control::new())?;
        assert_cylindrical(&tree);
        for point in grid(3) {
            for (i, system) in systems.iter().enumerate() {
                prop_assert_eq!(tree.locate(&point).lies_in(i), Some(system.contains(&point)));
            }
        }
    }
}
