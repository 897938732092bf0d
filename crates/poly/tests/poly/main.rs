//! The arithmetic against naive oracles, and the behaviour of `Control`.

mod control;
mod dense;
mod sparse;

use cylindra_poly::{Integer, Rational};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Sizes of coefficients, around those at which the arithmetic changes.
fn bits() -> impl Strategy<Value = u64> {
    prop::sample::select(vec![0, 0, 0, 30, 59, 60, 61, 62, 63, 64, 124, 128, 700])
}

/// Integers near small multiples of `2^bits`, whose runs of ones provoke carries.
fn integer(bits: u64) -> impl Strategy<Value = Integer> {
    (-2..3, -2..3).prop_map(move |(a, b)| (Integer::from(a) << bits) + Integer::from(b))
}

fn rational() -> impl Strategy<Value = Rational> {
    let part = || bits().prop_flat_map(integer);
    (part(), part()).prop_map(|(n, d)| Rational::from_integers(n, d.max(Integer::from(1))))
}
