use cylindra_factor::{gcd, gcd_univariate};
use cylindra_poly::{Control, Integer, Poly};
use malachite::base::num::arithmetic::traits::Gcd;
use proptest::prelude::*;

use crate::support::*;

/// The gcd by primitive remainder sequences.
fn naive_gcd(a: &Poly, b: &Poly) -> Poly {
    let Some(x) = a.main_variable().max(b.main_variable()) else {
        let (a, b) = (a.leading_integer(), b.leading_integer());
        return Integer::from(a.unsigned_abs_ref().gcd(b.unsigned_abs_ref())).into();
    };
    let content = |p: &Poly| p.coefficients(x).iter().fold(int(0), |all, c| naive_gcd(&all, c));
    let primitive = |p: &Poly| p.div_exact(&content(p)).unwrap_or_default();
    let (mut previous, mut current) = (primitive(a), primitive(b));
    while !current.is_zero() {
        let rest = primitive(&previous.pseudo_rem(&current, x));
        (previous, current) = (current, rest);
    }
    previous.primitive_part() * naive_gcd(&content(a), &content(b))
}

#[track_caller]
fn check(a: &Poly, b: &Poly, expected: &Poly) {
    assert_eq!(gcd(a, b, &Control::new()).as_ref(), Ok(expected));
    assert_eq!(gcd(b, a, &Control::new()).as_ref(), Ok(expected));
}

#[test]
fn zero_constants_and_disjoint_variables() {
    let [x, y] = variables();
    check(&int(0), &int(0), &int(0));
    check(&int(0), &(&x * int(-2)), &(&x * int(2)));
    check(&int(-6), &(&x * int(4)), &int(2));
    check(&(&x + int(1)), &(&y + int(1)), &int(1));
}

#[test]
fn both_cofactors_may_share_a_factor_with_the_gcd() {
    let [x, y, z] = variables();
    let (u, v) = (&x + &y + &z, &x * &y * &z - int(2));
    check(&(u.pow(2) * &v), &(&u * v.pow(2)), &(&u * &v));
}

#[test]
fn images_may_have_more_in_common() {
    let [x, y] = variables();
    let vanishing: Poly = (0..40).map(|root| &x - int(root)).product();
    let common = y.pow(2) + &x;
    for difference in [vanishing, large_prime(0)] {
        check(&((&y + int(1)) * &common), &((&y + int(1) + difference) * &common), &common);
    }
}

#[test]
fn images_may_lose_the_ends_of_the_gcd() {
    let [x, y] = variables();
    let vanishing: Poly = (0..40).map(|root| &x - int(root)).product();
    let prime = large_prime(0);
    for common in [vanishing * y.pow(41) + int(1), (prime.pow(2) + int(1)) * &y + prime] {
        check(&((&y + int(1)) * &common), &((&y + int(2)) * &common), &common);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn agrees_with_remainder_sequences(a in poly(3, 2, 3), b in poly(3, 2, 3), c in poly(3, 2, 3)) {
        let (a, b) = (a * &c, b * &c);
        check(&a, &b, &naive_gcd(&a, &b));
    }

    #[test]
    fn dense_agrees_with_remainder_sequences(a in poly(1, 6, 5), b in poly(1, 6, 5), c in poly(1, 6, 5)) {
        let (a, b) = (a * &c, b * &c);
        let [a_dense, b_dense] = [&a, &b].map(|p| p.to_univariate().unwrap());
        let result = gcd_univariate(&a_dense, &b_dense, &Control::new()).unwrap();
        prop_assert_eq!(Poly::from_univariate(0, &result), naive_gcd(&a, &b));
    }

    #[test]
    fn cofactors_with_a_unit_combination_cancel(a in poly(8, 3, 5), b in poly(8, 3, 3), c in poly(8, 3, 6)) {
        let coprime_to_a = &a * b + int(1);
        check(&(a * &c), &(coprime_to_a * &c), &naive_gcd(&c, &int(0)));
    }
}
