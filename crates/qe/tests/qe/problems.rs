//! The problems in `testdata/qe`.

use std::fs;

use cylindra_formula::{Formula, Kind, Problem};
use cylindra_poly::{Control, Rational};
use cylindra_qe::{Options, decide, eliminate};

use crate::{assert_equivalent, read};

const TESTDATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata");

fn text_of(name: &str) -> String {
    fs::read_to_string(format!("{TESTDATA}/{name}")).unwrap()
}

#[test]
fn answers_are_right_and_no_longer_than_the_reference() {
    let mut totals = [0, 0];
    for row in text_of("reference-qe.tsv").lines().skip(1) {
        let fields: Vec<&str> = row.split('\t').collect();
        let text = text_of(fields[0]);
        let Some(known) = text.lines().find_map(|line| line.strip_prefix("# answer: ")) else {
            continue;
        };
        let problem: Problem = text.parse().unwrap();
        let answer = eliminate(problem.formula().unwrap(), &Options::default()).unwrap();
        let names = problem.free_names().join(", ");
        let header = if names.is_empty() { names } else { format!("vars {names}\n") };
        assert_equivalent(&answer, &read(&(header + known)));
        totals[0] += answer.atom_count();
        totals[1] += fields[2].parse::<u64>().unwrap();
    }
    assert!(0 < totals[0] && totals[0] <= totals[1], "{totals:?}");
}

fn holds_at(formula: &Formula, point: &[Rational]) -> bool {
    let sentence = formula.map_atoms(|atom| match atom.kind() {
        Kind::Atom { polynomial, relation } => {
            Formula::atom(polynomial.specialize(|v| point.get(v)), *relation)
        }
        _ => unreachable!("there is no root atom"),
    });
    decide(&sentence, &Control::new()).unwrap()
}

#[test]
fn the_general_ellipse_is_right_on_a_grid() {
    let problem = read(&text_of("qe/kahan-ellipse.cad"));
    let answer = eliminate(&problem, &Options::default()).unwrap();
    let mut inside = 0;
    for i in 0..4 * 4 * 4 * 4 {
        let point = [(i & 3) + 1, (i >> 2 & 3) + 1, (i >> 4 & 3) - 1, (i >> 6) - 2];
        let point = point.map(|quarters| Rational::from_signeds(quarters, 4));
        let truth = holds_at(&problem, &point);
        assert_eq!(holds_at(&answer, &point), truth, "{point:?}");
        inside += usize::from(truth);
    }
    assert!(inside > 20);
}
