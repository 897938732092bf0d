use cylindra_poly::{Integer, Rational};
use cylindra_roots::{Dyadic, Interval};
use proptest::prelude::*;

fn dyadic() -> impl Strategy<Value = Dyadic> {
    let exponent = prop_oneof![3 => -8i64..3, 1 => -1500i64..1500];
    (prop_oneof![-40i128..40, any::<i128>()], exponent)
        .prop_map(|(m, e)| Dyadic::new(Integer::from(m), e))
}

fn point(value: &Dyadic) -> Interval {
    Interval::new(value.clone(), value.clone())
}

proptest! {
    #![proptest_config(crate::seeded(1000))]

    #[test]
    fn order_and_text_agree_with_fractions(a in dyadic(), b in dyadic()) {
        prop_assert_eq!(a.cmp(&b), a.to_rational().cmp(&b.to_rational()));
        prop_assert_eq!(point(&a).is_below(&point(&b)), a < b);
        prop_assert_eq!(point(&a).cmp_lower(&point(&b)), a.cmp(&b));
        prop_assert_eq!(a.to_string(), a.to_rational().to_string());
    }

    #[test]
    fn a_point_between_is_strictly_between(a in dyadic(), b in dyadic()) {
        prop_assume!(a != b);
        let (low, high) = (a.clone().min(b.clone()), a.max(b));
        let middle = Interval::point_between(Some(&point(&low)), Some(&point(&high)));
        prop_assert!(low < middle.lower() && middle.lower() == middle.upper() && middle.upper() < high);
        prop_assert!(Interval::point_between(None, Some(&point(&low))).lower() < low);
        prop_assert!(Interval::point_between(Some(&point(&low)), None).lower() > low);
    }
}

#[test]
fn the_point_between_is_the_shortest() {
    let between = |low: (i64, i64), high: (i64, i64)| {
        let [low, high] = [low, high].map(|(m, e)| point(&Dyadic::new(m.into(), e)));
        Interval::point_between(Some(&low), Some(&high)).lower().to_rational()
    };
    assert_eq!(between((-1, 0), (5, 0)), 0);
    assert_eq!(between((1, 0), (5, 0)), 2);
    assert_eq!(between((-3, -3), (-1, -3)), Rational::from_signeds(-1, 4));
    assert_eq!(between((3, -2000), (5, -2000)), Rational::from(1) >> 1998u32);
}
