//! Drives QEPCAD B and cad2d.

use std::cmp::Reverse;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use cylindra_formula::{Format, Formula, Problem};
use cylindra_poly::{Poly, Var};

use crate::peers::Peer;
use crate::problems::{List, plain_names};
use crate::process::{self, Mode, Run, value_after};
use crate::record::Sample;

const LEAF_CELLS: &str = "Number of leaf cells =";
const ANSWER: &str = "An equivalent quantifier-free formula:";
const END: &str = "The End";

/// Counts the cells of a full decomposition.
pub(crate) fn decompose(
    peer: Peer,
    program: &Path,
    list: &List,
    limit: Duration,
) -> Result<Sample> {
    let steps = if peer == Peer::Cad2d { "" } else { "full-cad\ngo\ngo\ngo\n" };
    let input = format!("{}\n{steps}d-number-leaf-cells\nquit\n", list_input(list));
    let run = converse(program, &input, LEAF_CELLS, limit)?;
    Ok(run.sample.counted(value_after(&run.stdout, LEAF_CELLS)))
}

/// Eliminates the quantifiers, and counts the atoms of the answer.
pub(crate) fn eliminate(program: &Path, input: &str, limit: Duration) -> Result<Sample> {
    let run = converse(program, input, END, limit)?;
    let answer = run.stdout.split_once(ANSWER).and_then(|(_, rest)| rest.split_once("====="));
    Ok(run.sample.counted(answer.map(|(answer, _)| count_atoms(answer))))
}

fn converse(program: &Path, input: &str, end: &str, limit: Duration) -> Result<Run> {
    let mode = Mode::Dialogue { prompt: "Enter an informal description", input, end };
    let mut run =
        process::run(Command::new(program).args(["-noecho", "+N200000000"]), mode, limit)?;
    let doubts = ["WARNING!", "Warning!", "Error!"].iter().any(|word| run.stdout.contains(word));
    if doubts && run.sample.is_done() {
        run.sample.note = "warns".into();
    }
    Ok(run)
}

/// The relation symbols in an answer of ours or QEPCAD B's. Both set them between spaces.
pub(crate) fn count_atoms(answer: &str) -> u64 {
    let is_relation = |word: &&str| ["=", "!=", "/=", "<", "<=", ">", ">="].contains(word);
    answer.split_whitespace().filter(is_relation).count() as u64
}

/// An atom for each polynomial. A `Formula` would merge those of `p` and `-p` into `false`.
fn list_input(list: &List) -> String {
    let names = plain_names(list.variables);
    let atom = |poly: &Poly| format!("{} > 0", poly.display(&names)).replace('*', " ");
    let atoms = list.polys.iter().filter(|poly| poly.as_constant().is_none()).map(atom);
    let matrix = atoms.collect::<Vec<_>>().join(" /\\ ");
    format!("[]\n({})\n{}\n[{matrix}].", names.join(","), list.variables)
}

/// The prenex form, with the free variables and each block of quantifiers in Brown's order.
pub(crate) fn elimination_input(problem: &Problem, formula: &Formula) -> String {
    let mut count = problem.names().len();
    let (mut prefix, matrix) = formula.prenex(&mut count);
    let polys = matrix.polynomials();
    let mut order: Vec<Var> = (0..problem.free_count()).collect();
    order.sort_by_cached_key(|&v| Reverse(brown_weight(v, &polys)));
    for block in prefix.chunk_by_mut(|a, b| a.0 == b.0) {
        block.sort_by_cached_key(|&(_, v)| Reverse(brown_weight(v, &polys)));
    }
    order.extend(prefix.iter().map(|&(_, v)| v));

    let place = |v| order.iter().position(|&other| other == v).unwrap_or(v);
    let write = |formula: &Formula| {
        formula.write(Format::Qepcad, &plain_names(order.len()), problem.free_count())
    };
    let quantify = |body, &(quantifier, v)| Formula::quantified(quantifier, place(v), body);
    let input = write(&prefix.iter().rev().fold(matrix.rename(place), quantify));
    let Some(assumption) = problem.assumption() else { return input };
    let assumption = write(&assumption.rename(place));
    let assumed = assumption.lines().nth_back(1).unwrap_or_default().trim_end_matches('.');
    input.replace("\nfinish", &format!("\nassume {assumed}\nfinish"))
}

/// Brown's heuristic projects first the variable with the least degree, then the least total degree
/// of the terms that it is in, then the fewest such terms.
fn brown_weight(v: Var, polys: &[&Poly]) -> (u32, u32, usize) {
    let monomials = polys.iter().flat_map(|poly| poly.terms()).map(|(powers, _)| powers);
    let with_v = monomials.filter(|powers| powers.get(v).is_some_and(|&power| power > 0));
    with_v.fold((0, 0, 0), |(degree, total, terms), powers| {
        (degree.max(powers[v]), total.max(powers.iter().sum()), terms + 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn connectives_are_not_atoms() {
        assert_eq!(count_atoms("a /= 0 /\\ [ b >= 0 <==> c - 1 < 0 ]"), 3);
        assert_eq!(count_atoms("0 <= x < 1 -> (y != 0 <-> z = 0)"), 4);
        assert_eq!(count_atoms("TRUE"), 0);
    }

    #[test]
    fn each_block_is_in_browns_order() {
        let problem: Problem = "vars a, b\nexists x, y. a + b^2 + x^3 + y^4 = 0".parse().unwrap();
        assert_eq!(
            elimination_input(&problem, problem.formula().unwrap()),
            "[]\n(x0,x1,x2,x3)\n2\n(E x2)(E x3)[x2^4 + x3^3 + x0^2 + x1 = 0].\nfinish\n"
        );
    }
}
