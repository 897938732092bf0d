use cylindra_factor::factor;
use cylindra_poly::{Control, Poly};
use proptest::prelude::*;

use crate::support::*;

#[test]
fn contents_and_variables() {
    let [x, y, z] = variables();
    check_recovers([(x.clone(), 3), (z.clone(), 1), (&x + &y, 2), (&y * &z - int(1), 1)]);
    check_recovers_simple([&x + int(1), &y + int(1), &z + int(1)]);
}

#[test]
fn factors_share_their_leading_coefficients() {
    let [x, y, z] = variables();
    let leading = &x * &y + int(1);
    check_recovers_simple([
        &leading * &z + &x,
        &leading * &z + &y,
        leading.pow(2) * z.pow(2) + &x * int(3),
    ]);
}

#[test]
fn polynomials_in_squares_split_further() {
    let [x, y, z] = variables();
    let sphere = x.pow(2) + y.pow(2) + z.pow(2) - int(1);
    check_recovers([(&x * &y - &z, 2), (&x * &y + &z, 2), (sphere, 3)]);
}

#[test]
fn forms() {
    let [_, x, y, z] = variables();
    check_recovers([(&x - &y, 2), (x.pow(2) + y.pow(2), 1), (y.pow(3) - x.pow(3) * int(2), 1)]);
    check_recovers([(&x * &z - y.pow(2), 2), (&z - &y, 1), (x, 1)]);
}

/// The first points have small coordinates, at which the product vanishes.
#[test]
fn unlucky_points_are_replaced() {
    let [x, y] = variables();
    let vanishing: Poly = (0..40).map(|root| &x - int(root)).product();
    check_recovers_simple([&vanishing * y.pow(2) + int(1)]);
    check_recovers_simple([y.pow(2) - int(1) + &vanishing]);
    check_recovers_simple([&y + &vanishing, &y - &vanishing]);
    check_recovers_simple([y.pow(2) + &vanishing * &y + int(1), &y + &x]);
}

#[test]
fn unlucky_primes_are_replaced() {
    let [x, y, z] = variables();
    for c in [large_prime(0), large_prime(1) * large_prime(2), int(1 << 62)] {
        check_recovers([(&c * &x * &y + &z + int(1), 2), (&x + &c * &y + &z, 2)]);
        check_recovers_simple([&c * y.pow(2) + x.pow(3) + int(1), &y + x.pow(2)]);
        check_recovers_simple([&y + x.pow(2) + &c, &y + x.pow(2)]);
    }
}

#[test]
fn thirty_variables_take_little_work() {
    let all: [Poly; 30] = variables();
    let product = |step: usize| all.iter().step_by(step).cloned().product::<Poly>();
    let squares: Poly = all.iter().map(|v| v.pow(2)).sum();
    let powers = [(product(1) + int(1), 2), (product(2) * int(3) - &all[1], 1), (squares, 1)];
    let p: Poly = powers.iter().map(|(base, exponent)| base.pow(*exponent)).product();
    assert!(factor(&p, &Control::new().with_work_limit(100_000)).is_ok());
    check_recovers(powers);
}

#[test]
fn the_vandermonde_determinant() {
    let all: [Poly; 6] = variables();
    let all = &all;
    check_recovers_simple((0..6).flat_map(|i| (0..i).map(move |j| &all[i] - &all[j])));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn products_of_irreducibles_are_recovered(
        powers in prop::collection::vec((irreducible(4, 3), 1..=2u32), 1..4),
    ) {
        check_recovers(powers);
    }

    #[test]
    fn the_factors_of_a_product_are_those_of_its_parts(a in poly(3, 4, 5), b in poly(3, 4, 5)) {
        let mut powers = Vec::new();
        for p in [a, b] {
            let factored = factor(&p, &Control::new()).unwrap();
            let product: Poly = factored.factors().iter().map(|(g, e)| g.pow(*e)).product();
            prop_assert_eq!(product.scale(factored.content()), p);
            powers.extend(factored.into_factors());
        }
        check_recovers(powers);
    }
}
