use cylindra_algnum::{Algebraic, Point, Prepared};
use cylindra_poly::{Control, Poly, Rational, Sign};
use proptest::prelude::*;

fn poly(variables: usize, degree: u32) -> impl Strategy<Value = Poly> {
    let term = (prop::collection::vec(0..=degree, variables), -2i64..=2);
    prop::collection::vec(term, 1..4).prop_map(Poly::from_terms)
}

/// A tower of up to three coordinates from small polynomials, often reducible or with multiple roots.
fn tower() -> impl Strategy<Value = (Point, Vec<Poly>)> {
    (poly(1, 2), poly(2, 1), poly(2, 1), poly(3, 1), prop::array::uniform3(0usize..4)).prop_map(
        |(a, b, c, d, picks)| {
            let [x, y, z] = [0, 1, 2].map(Poly::variable);
            let polys = [
                x.pow(2) - Poly::from(2) + a,
                (y.pow(2) - Poly::from(2)) * (&y - &b) + c * (x.pow(2) - Poly::from(2)),
                z.pow(2) - d.pow(2),
            ];
            let (control, mut point, mut vanishing) = (Control::new(), Point::origin(), Vec::new());
            for (poly, pick) in polys.into_iter().zip(picks) {
                let mut roots = point.roots(&poly.clone().into(), &control).unwrap();
                point = match roots.len() {
                    0 => point.extend_by_rational(Rational::from_signeds(pick as i64, 3)),
                    count => {
                        vanishing.push(poly);
                        point.extend_by_root(roots.swap_remove(pick % count), &control).unwrap()
                    }
                };
            }
            (point, vanishing)
        },
    )
}

/// The oracle: the value in the field of a primitive element, where zero is a zero remainder.
fn sign_by_primitive_element(point: &Point, poly: &Poly) -> Sign {
    let control = Control::new();
    let primitive = point.to_primitive(&control).unwrap();
    let mut image = poly.rename(|v| v + 1);
    for (v, coefficients) in primitive.coordinates().iter().enumerate() {
        let denominator: cylindra_poly::Natural =
            coefficients.iter().map(Rational::to_denominator).product();
        let numerators = coefficients
            .iter()
            .map(|c| cylindra_poly::Integer::try_from(c * Rational::from(&denominator)).unwrap());
        let numerator = Poly::from_univariate(0, &numerators.collect());
        image =
            image.substitute(v + 1, &numerator, &cylindra_poly::Integer::from(denominator).into());
    }
    let remainder =
        image.pseudo_rem(&Poly::from_univariate(0, &primitive.generator().minimal_polynomial()), 0);
    if remainder.is_zero() {
        return Sign::Zero;
    }
    Point::origin()
        .extend_by_number(primitive.generator(), &control)
        .unwrap()
        .sign(&remainder.into(), &control)
        .unwrap()
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn signs_in_a_tower_agree_with_a_primitive_element((point, vanishing) in tower(), p in poly(3, 1), q in poly(3, 2)) {
        let control = Control::new();
        let [x, y, z] = [0, 1, 2].map(Poly::variable);
        let hidden_zero: Poly = vanishing.iter().map(|poly| poly * &p).sum();
        for poly in [&x - &y, &x + &y, &x * &y - Poly::from(2), &z - &p, &z * &z - &y * &y, q, hidden_zero] {
            let sign = point.sign(&poly.clone().into(), &control).unwrap();
            prop_assert_eq!(sign, sign_by_primitive_element(&point, &poly), "{} at {:?}", poly, point);
            prop_assert_eq!(sign, point.value(&poly, &control).unwrap().sign());
        }
    }

    #[test]
    fn roots_over_a_tower_are_those_of_the_factors((point, vanishing) in tower(), values in prop::collection::vec(poly(3, 1), 1..5)) {
        let (control, w) = (Control::new(), Poly::variable(3));
        // The added zero hides the factors, and makes the leading coefficient vanish.
        let zero: Poly = vanishing.into_iter().sum();
        let product = values.iter().map(|value| &w - value).product::<Poly>() * (w.pow(2) + Poly::from(1)).pow(2) + zero * w.pow(9);
        let mut expected: Vec<Algebraic> = values.iter().map(|value| point.value(value, &control).unwrap()).collect();
        expected.sort();
        expected.dedup();
        let mut roots = point.roots(&product.into(), &control).unwrap();
        prop_assert_eq!(roots.len(), expected.len());
        for (root, number) in roots.iter_mut().zip(&expected) {
            let mut same = point.extend_by_number(number, &control).unwrap().coordinate_root(3, &control).unwrap();
            prop_assert!(point.compare_roots(root, &mut same, &control).unwrap().is_eq());
        }
    }
}

#[test]
fn conjugates_are_told_apart() {
    let (control, [x, y]) = (Control::new(), [0, 1].map(Poly::variable));
    let (difference, origin) = (Prepared::new(&x - &y), Point::origin());
    let mut signs = Vec::new();
    for first in origin.roots(&(x.pow(2) - Poly::from(2)).into(), &control).unwrap() {
        let base = origin.extend_by_root(first, &control).unwrap();
        for second in base.roots(&(y.pow(2) - Poly::from(2)).into(), &control).unwrap() {
            signs.push(
                base.extend_by_root(second, &control).unwrap().sign(&difference, &control).unwrap()
                    as i8,
            );
        }
    }
    assert_eq!(signs, [0, -1, 1, 0]);
}

#[test]
fn a_tiny_value_is_not_zero() {
    let (control, x) = (Control::new(), Poly::variable(0));
    let point =
        Point::origin().extend_by_number(&Algebraic::from(2).sqrt().unwrap(), &control).unwrap();
    assert_eq!(point.sign(&(&x - Poly::from(1)).pow(2001).into(), &control), Ok(Sign::Positive));
    assert!(point.enclosure(0, 5000, &control).unwrap().has_accuracy(5000));
}

#[test]
fn short_fractions_are_recognised_only_if_exact() {
    let (control, x) = (Control::new(), Poly::variable(0));
    let first = |poly: Poly| {
        let root = Point::origin().roots(&poly.into(), &control).unwrap().pop().unwrap();
        root.to_short_rational(&Point::origin(), &control).unwrap()
    };
    let cubic = x.pow(3) * Poly::from(27) + Poly::from(8);
    assert_eq!(first(cubic.clone()), Some(Rational::from_signeds(-2, 3)));
    assert_eq!(first(cubic * Poly::from(10).pow(40) + Poly::from(1)), None);
}

#[test]
fn a_modulus_of_high_degree_with_a_hidden_factor_decides_zeros() {
    let (control, [x, y]) = (Control::new(), [0, 1].map(Poly::variable));
    let base =
        Point::origin().extend_by_number(&Algebraic::from(2).sqrt().unwrap(), &control).unwrap();
    // Over x = sqrt(2) this is (y^4 - x) * (y^4 + x), times a factor with one more real root.
    let (plus, cubic) = (y.pow(4) - &x, y.pow(3) + &x * &y - Poly::from(9));
    let mut signs = Vec::new();
    for root in base.roots(&((y.pow(8) - Poly::from(2)) * &cubic).into(), &control).unwrap() {
        let point = base.extend_by_root(root, &control).unwrap();
        signs.push(
            [&plus, &cubic].map(|poly| point.sign(&poly.clone().into(), &control).unwrap() as i8),
        );
    }
    assert_eq!(signs, [[0, -1], [0, -1], [1, 0]]);
}

#[test]
fn the_primitive_element_does_not_depend_on_earlier_questions() {
    let (control, [x, y]) = (Control::new(), [0, 1].map(Poly::variable));
    let point = [2, 8].iter().fold(Point::origin(), |point, &n| {
        point.extend_by_number(&Algebraic::from(n).sqrt().unwrap(), &control).unwrap()
    });
    let before = point.to_primitive(&control).unwrap();
    assert_eq!(point.sign(&(y - x * Poly::from(2)).into(), &control), Ok(Sign::Zero));
    assert_eq!(point.to_primitive(&control).unwrap().generator(), before.generator());
}
