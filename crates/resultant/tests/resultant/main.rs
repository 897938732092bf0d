//! Every algorithm against Sylvester determinants.

mod sylvester;

use cylindra_poly::{Control, Poly};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn sparse() -> impl Strategy<Value = Poly> {
    let term = ((0..2u32, 0..6u32).prop_map(|(a, b)| [a, b]), -2..3i64);
    prop::collection::vec(term, 0..5).prop_map(Poly::from_terms)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn chains_are_determinants(f in sparse(), g in sparse()) {
        let chain = cylindra_resultant::subresultants(&f, &g, 1, &Control::new()).unwrap();
        prop_assert_eq!(chain, sylvester::chain(&f, &g, 1));
    }
}
