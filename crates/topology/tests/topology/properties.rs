//! Identities that hold for every set, on random ones with small, often singular, polynomials.

use std::cell::Cell;

use cylindra_cad::Plan;
use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Integer, Poly};
use cylindra_topology::{Options, Topology};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::adjacency::{are_side_by_side, compare};

const RELATIONS: [Relation; 6] =
    [Relation::LE, Relation::EQ, Relation::GE, Relation::LT, Relation::NE, Relation::GT];

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..Default::default()
    }
}

fn poly(n: usize, degree: usize) -> impl Strategy<Value = Poly> {
    let term = (prop::collection::vec(0..n, 0..=degree), select(&[-2, -1, -1, 1, 1, 2][..]));
    prop::collection::vec(term, 2..=4).prop_map(|terms| {
        let term = |(variables, c): (Vec<usize>, i64)| {
            variables.into_iter().fold(Poly::from(c), |p, v| p * Poly::variable(v))
        };
        terms.into_iter().map(term).fold(Poly::zero(), |sum, term| sum + term)
    })
}

fn formula(
    n: usize,
    degree: usize,
    atoms: usize,
    relations: &'static [Relation],
) -> impl Strategy<Value = Formula> {
    let part = (poly(n, degree), select(relations), any::<bool>());
    prop::collection::vec(part, 1..=atoms).prop_map(|parts| {
        let atoms = parts.into_iter().map(|(p, relation, and)| (Formula::atom(p, relation), and));
        let join = |(a, and), (b, next)| {
            (if and { Formula::and([a, b]) } else { Formula::or([a, b]) }, next)
        };
        atoms.reduce(join).unwrap().0
    })
}

/// A dimension, and a set in the space of that dimension.
fn set(relations: &'static [Relation]) -> impl Strategy<Value = (usize, Formula)> {
    let shapes = select(&[(2, 6, 3), (2, 4, 4), (3, 3, 1), (3, 2, 2), (4, 2, 1)][..]);
    shapes.prop_flat_map(move |(n, degree, atoms)| (Just(n), formula(n, degree, atoms, relations)))
}

fn in_a_cube(n: usize, set: Formula) -> Formula {
    let side = |v| Formula::atom(Poly::variable(v).pow(2) - Poly::from(4), Relation::LE);
    Formula::and((0..n).map(side).chain([set]))
}

fn study(n: usize, set: &Formula, cells: bool) -> Topology {
    let mut options = Options::default();
    options.cells = cells;
    Topology::new(n, set, &options).unwrap()
}

/// From degree 0 to `n`.
fn betti(n: usize, set: &Formula) -> Vec<usize> {
    let mut betti = study(n, set, false).betti_numbers().to_vec();
    betti.resize(n + 1, 0);
    betti
}

fn shear(set: &Formula, target: usize, by: usize, factor: i32) -> Formula {
    let image = Poly::variable(target) + Poly::variable(by).scale(&Integer::from(factor));
    set.map_atoms(|atom| match atom.kind() {
        Kind::Atom { polynomial, relation } => {
            Formula::atom(polynomial.substitute(target, &image, &Poly::from(1)), *relation)
        }
        _ => atom.clone(),
    })
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_linear_change_keeps_the_betti_numbers(
        (n, set) in set(&RELATIONS),
        turn in 0..4usize,
        shears in prop::collection::vec((0..12usize, 0..6usize, -2..=2), 1..=2),
    ) {
        let mut image = set.rename(|v| (v + turn) % n);
        for (target, offset, factor) in shears {
            image = shear(&image, target % n, (target + 1 + offset % (n - 1)) % n, factor);
        }
        let (before, after) = (study(n, &set, false), study(n, &image, false));
        prop_assert_eq!(before.betti_numbers(), after.betti_numbers());
    }

    #[test]
    fn a_compact_set_has_the_euler_characteristic_of_its_cells((n, set) in set(&RELATIONS[..3])) {
        prop_assume!(n < 4);
        let (set, sign) = (in_a_cube(n, set), |k: usize| 1 - 2 * (k as i64 % 2));
        let cells = Plan::new(n, &set, &Default::default()).unwrap().build().unwrap();
        let from_cells: i64 = cells.cells().map(|cell| sign(cell.dimension())).sum();
        let from_homology: i64 = betti(n, &set).iter().enumerate().map(|(k, &b)| sign(k) * b as i64).sum();
        prop_assert_eq!(from_cells, from_homology);
    }

    #[test]
    fn a_bounded_set_and_its_complement_obey_alexander_duality((n, set) in set(&RELATIONS)) {
        prop_assume!(n < 4);
        let set = in_a_cube(n, set);
        let mut outside = betti(n, &!set.clone());
        outside[0] -= 1;
        outside[..n].reverse();
        prop_assert_eq!(betti(n, &set), outside);
    }

    #[test]
    fn adjacent_cells_give_the_same_components(set in formula(3, 2, 2, &RELATIONS)) {
        let (by_cells, plain) = (study(3, &set, true), study(3, &set, false));
        prop_assert_eq!(by_cells.betti_numbers(), plain.betti_numbers());
        prop_assert_eq!(by_cells.component_count(), plain.component_count());
    }
}

#[test]
fn pairs_in_the_plane_agree_with_arnons_sentence() {
    let decided = Cell::new(0);
    let result = TestRunner::new(config(12)).run(&formula(2, 3, 1, &RELATIONS[..3]), |set| {
        let [compared, _] =
            compare(study(2, &set, true).cell_graph().unwrap(), 10_000, are_side_by_side);
        decided.set(decided.get() + compared);
        Ok(())
    });
    result.unwrap();
    assert!(decided.get() >= 30, "only {} pairs were compared", decided.get());
}
