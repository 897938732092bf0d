use cylindra_formula::{Format, Formula, Kind, Problem, ReadOptions, Relation, Syntax};
use cylindra_poly::{Poly, Sign};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;

use crate::oracle::Point;
use crate::read;

const NAMES: &[&str] = &[
    "x", "x_1", "x1", "α", "e", "E", "sin", "root", "vars", "and", "let", "a b", "|]%;", "\"",
    "-1", "1", "", "$shared1", "x'", "a\nb",
];

fn formulas() -> impl Strategy<Value = Formula> {
    use Relation as R;
    let polynomial = vec((vec(0..3u32, 0..4), -3..4), 1..4).prop_map(Poly::from_terms);
    let atom = (polynomial, select(&[R::LT, R::LE, R::EQ, R::NE, R::GE, R::GT]));
    atom.prop_map(|(p, relation)| Formula::atom(p, relation)).prop_recursive(4, 12, 3, |part| {
        prop_oneof![
            vec(part.clone(), 2..4).prop_map(Formula::and),
            vec(part.clone(), 2..4).prop_map(Formula::or),
            part.clone().prop_map(|f| !f),
            (part.clone(), part.clone()).prop_map(|(f, g)| Formula::iff(f, g)),
            (part.clone(), part.clone())
                .prop_map(|(f, g)| Formula::or([!&f, Formula::and([f, g])])),
            (0..3usize, part.clone()).prop_map(|(v, f)| Formula::exists(&[v], f)),
            (0..3usize, part).prop_map(|(v, f)| Formula::forall(&[v], f)),
        ]
    })
}

fn points() -> impl Iterator<Item = Point> {
    (0..27).step_by(2).map(|n| Point::new(&[n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1]))
}

fn agree(f: &Formula, g: &Formula) -> bool {
    points().all(|point| point.satisfies(f, 1) == point.satisfies(g, 1))
}

fn prenex_is_small(formula: &Formula) -> bool {
    formula.prenex(&mut 3).0.len() <= 5
}

const FRAGMENTS: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "|",
    "\"",
    ";",
    "#",
    "\n",
    ".",
    ",",
    "^",
    "-",
    "0",
    "99",
    "²",
    "é",
    " e",
    "/",
    " root(1,",
    " _root_-2 ",
    "(let ((x ",
    "(ite ",
    "(/ ",
    "(push 2)",
    "(pop 1)",
    "assume ",
    "∃",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_language_reads_back(
        formula in formulas().prop_filter("slow to check", prenex_is_small),
        names in subsequence(NAMES, 3).prop_shuffle(),
    ) {
        for format in [Format::Cad, Format::Qepcad, Format::SmtLib] {
            let text = formula.write(format, &names, 3);
            let problem = read(&text);
            prop_assert_eq!(problem.free_names(), &names, "{}", text);
            prop_assert!(agree(&formula, problem.formula().unwrap()), "{}", text);
        }
    }

    #[test]
    fn normal_forms_are_equivalent(formula in formulas().prop_filter("slow", prenex_is_small)) {
        let normal = formula.negation_normal_form();
        let is_allowed = |node: &&Formula| !matches!(node.kind(), Kind::Not(_) | Kind::Iff(_));
        prop_assert!(normal.subformulas().iter().all(is_allowed));
        prop_assert!(agree(&formula, &normal));
        let (prefix, matrix) = formula.prenex(&mut 3);
        prop_assert!(matrix.is_quantifier_free());
        let prenex = prefix.iter().rfold(matrix, |body, &(q, v)| Formula::quantified(q, v, body));
        prop_assert!(agree(&formula, &prenex));
    }

    #[test]
    fn evaluation_is_right_when_it_answers(formula in formulas()) {
        for point in points() {
            let truth = point.satisfies(&formula, 1);
            prop_assert_eq!(formula.evaluate(|leaf| Some(point.satisfies(leaf, 1))), Some(truth));
            let sign = |p: &Poly| (p.level() < 3).then(|| Sign::of(&p.evaluate(&point.0)));
            prop_assert_ne!(formula.evaluate_signs(sign), Some(!truth));
        }
    }

    #[test]
    fn damaged_input_is_read_or_located(
        formula in formulas(),
        edits in vec((any::<Index>(), 0..4usize, select(FRAGMENTS)), 1..4),
    ) {
        let formats = [Format::Cad, Format::Qepcad, Format::SmtLib];
        for (format, syntax) in formats.into_iter().zip([Syntax::Cad, Syntax::Qepcad, Syntax::SmtLib]) {
            let mut bytes = formula.write(format, &["x", "β", "z"], 3).into_bytes();
            for (place, removed, inserted) in &edits {
                let at = place.index(bytes.len());
                bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
            }
            let mut options = ReadOptions::default();
            options.syntax = Some(syntax);
            if let Err(error) = Problem::read(&bytes, &options) {
                prop_assert!(error.line() <= bytes.split(|&byte| byte == b'\n').count());
                prop_assert!(error.excerpt().1 <= error.excerpt().0.chars().count());
            }
        }
    }
}
