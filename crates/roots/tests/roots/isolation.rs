use cylindra_poly::{Control, Integer, Interrupted, Poly, Rational, Sign, UniPoly};
use cylindra_roots::{RealRoot, real_roots};
use proptest::prelude::*;

/// The oracle: Sturm's sequence of a squarefree polynomial.
fn sturm_sequence(poly: &UniPoly) -> Vec<UniPoly> {
    let mut sequence = vec![poly.clone(), poly.derivative()];
    while let [.., a, b] = &sequence[..]
        && !b.is_zero()
    {
        let divisor = Poly::from_univariate(0, &b.primitive_part());
        let (sign, remainder) = Poly::from_univariate(0, a).pseudo_rem(&divisor, 0).split_sign();
        sequence.push(remainder.scale(&(-(sign as i8)).into()).to_univariate().unwrap());
    }
    sequence
}

fn variations(sequence: &[UniPoly], x: &Rational) -> usize {
    let signs: Vec<Sign> =
        sequence.iter().map(|p| p.sign_at(x)).filter(|&sign| sign != Sign::Zero).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

fn check(poly: &UniPoly) -> Vec<RealRoot> {
    let control = Control::new();
    let mut roots = real_roots(poly, &control).unwrap();
    let repeated = cylindra_factor::gcd_univariate(poly, &poly.derivative(), &control).unwrap();
    let squarefree = poly.div_exact(&repeated).unwrap();
    let (sequence, far) = (sturm_sequence(&squarefree), Rational::from(1) << 5000u32);
    assert_eq!(roots.len(), variations(&sequence, &-&far) - variations(&sequence, &far));
    assert!(roots.windows(2).all(|pair| pair[0].interval().is_below(pair[1].interval())));
    for root in &mut roots {
        for bits in [0, 300] {
            root.refine(bits, &control).unwrap();
            let (low, high) =
                (root.interval().lower().to_rational(), root.interval().upper().to_rational());
            let at_low = usize::from(squarefree.sign_at(&low) == Sign::Zero);
            assert_eq!(at_low + variations(&sequence, &low) - variations(&sequence, &high), 1);
            assert!(root.interval().has_accuracy(bits));
        }
    }
    roots
}

fn product(factors: impl IntoIterator<Item = UniPoly>) -> UniPoly {
    factors.into_iter().fold(UniPoly::from_iter([1]), |a, b| &a * &b)
}

fn coefficient() -> impl Strategy<Value = Integer> {
    prop_oneof![4 => (-4i64..=4).prop_map(Integer::from), 1 => (any::<i64>(), 0u32..200).prop_map(|(m, e)| Integer::from(m) << e)]
}

proptest! {
    #![proptest_config(crate::seeded(250))]

    #[test]
    fn intervals_agree_with_sturm(factors in prop::collection::vec(prop::collection::vec(coefficient(), 2..6), 1..4)) {
        let poly = product(factors.into_iter().map(UniPoly::new));
        prop_assume!(poly.degree() > 0);
        check(&poly);
    }
}

#[test]
fn hard_families_are_separated() {
    assert_eq!(check(&product((-15..=15).map(|root| UniPoly::from_iter([root, 1])))).len(), 31);
    assert_eq!(
        check(&product((0..20).map(|k| UniPoly::from_iter([-1i64, 1 << (3 * k)])))).len(),
        20
    );
    let x = Poly::variable(0);
    let mignotte = x.pow(30) - (&x * Poly::from(100_000) - Poly::from(1)).pow(2) * Poly::from(2);
    assert_eq!(check(&mignotte.to_univariate().unwrap()).len(), 4);
    let huge = Poly::from(Integer::from(1) << 3000u32);
    assert_eq!(
        check(&((x.pow(3) - &huge) * (x.pow(2) * &huge - Poly::from(3))).to_univariate().unwrap())
            .len(),
        3
    );
}

#[test]
fn multiplicities_are_reported() {
    let [a, b] = [UniPoly::from_iter([-2, 0, 1]), UniPoly::from_iter([0, 1])];
    let roots = check(&product([a.clone(), a, b.clone(), b.clone(), b]));
    assert_eq!(roots.iter().map(RealRoot::multiplicity).collect::<Vec<_>>(), [2, 3, 2]);
}

#[test]
fn constants_have_no_roots_and_cancellation_is_an_error() {
    let control = Control::new();
    for constant in [0, 7] {
        assert!(real_roots(&UniPoly::from_iter([constant]), &control).unwrap().is_empty());
    }
    let mut root = real_roots(&UniPoly::from_iter([-2, 0, 1]), &control).unwrap().remove(0);
    control.cancel();
    assert_eq!(root.refine(10_000, &control), Err(Interrupted::Cancelled));
}

#[test]
fn sparse_polynomials_of_high_degree_are_isolated() {
    let x = Poly::variable(0);
    let poly = (x.pow(20_000) - &x - Poly::from(3)).to_univariate().unwrap();
    let control = Control::new();
    let roots = real_roots(&poly, &control).unwrap();
    let near = |root: &RealRoot| (root.interval().approximation() * 1e5).round();
    assert_eq!(roots.iter().map(near).collect::<Vec<_>>(), [-100_003.0, 100_007.0]);
}

#[test]
fn roots_near_the_end_of_the_range_of_doubles_are_in_order() {
    let at = |bits: u32| UniPoly::new(vec![-(Integer::from(1) << bits), 1.into()]);
    assert_eq!(check(&product([at(960), at(960), at(1100)])).len(), 2);
}
