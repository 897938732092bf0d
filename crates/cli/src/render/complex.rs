//! A cylindrical decomposition of complex space, as an indented tree and as JSON.

use std::io::{self, Write};

use cylindra_chains::{ComplexCell, ComplexTree};
use cylindra_poly::Poly;
use serde_json::{Value, json};

use super::{JSON_FORMAT, index, quoted};
use crate::input::Ordered;

/// For each variable, the place among the siblings from 1. The rest comes last.
fn index_of(leaf: ComplexCell<'_>) -> Vec<usize> {
    let place =
        |cell: ComplexCell<'_>| Some(cell.id() + 1 - cell.parent()?.children().next()?.id());
    leaf.path().into_iter().filter_map(place).collect()
}

pub(crate) fn complex_as_text(
    out: &mut dyn Write,
    tree: &ComplexTree,
    input: &Ordered,
) -> io::Result<()> {
    writeln!(out, "variables: {}", input.names.join(", "))?;
    for (number, poly) in (1..).zip(input.polynomials()) {
        writeln!(out, "polynomial {number}: {}", poly.display(&input.symbols))?;
    }
    write_subtree(out, tree.root(), &input.symbols)?;
    let count = tree.leaves().len();
    writeln!(out, "{count} complex {}", if count == 1 { "cell" } else { "cells" })
}

/// One line a cell, indented by level. That of a leaf ends in its index and what vanishes on it.
fn write_subtree(out: &mut dyn Write, cell: ComplexCell<'_>, names: &[String]) -> io::Result<()> {
    if let Some(v) = cell.level().checked_sub(1) {
        write!(out, "{:indent$}{}: {}", "", names[v], condition(cell, names), indent = 2 * v)?;
    }
    if cell.level() == names.len() {
        let numbers: Vec<String> = cell.inputs().map(|input| (input + 1).to_string()).collect();
        let zero = if numbers.is_empty() { "none".to_owned() } else { numbers.join(", ") };
        writeln!(out, "  # {}  dim {}  zero: {zero}", index(&index_of(cell)), cell.dimension())?;
    } else if cell.level() > 0 {
        writeln!(out)?;
    }
    cell.children().try_for_each(|child| write_subtree(out, child, names))
}

fn condition(cell: ComplexCell<'_>, names: &[String]) -> String {
    let atom = |poly: &Poly, relation| format!("{} {relation} 0", poly.display(names));
    let equation = cell.equation().map(|poly| atom(poly, "="));
    let atoms: Vec<String> =
        equation.into_iter().chain(cell.inequations().map(|poly| atom(poly, "!="))).collect();
    if atoms.is_empty() { "true".to_owned() } else { atoms.join(" and ") }
}

pub(crate) fn complex_as_json(
    out: &mut dyn Write,
    tree: &ComplexTree,
    input: &Ordered,
) -> io::Result<()> {
    let text = |poly: &Poly| quoted(poly.display(&input.symbols));
    let polynomials: Vec<Value> = input.polynomials().into_iter().map(text).collect();
    let boundaries: Value = tree.polynomials().iter().map(text).collect();
    write!(out, r#"{{"format": {JSON_FORMAT}, "variables": {}, "#, json!(input.names))?;
    writeln!(out, r#""polynomials": {},"#, json!(polynomials))?;
    write!(out, r#" "boundaries": {boundaries}, "count": {}, "cells": ["#, tree.leaves().len())?;
    for (i, leaf) in tree.leaves().enumerate() {
        let cell = json!({
            "index": index_of(leaf),
            "dimension": leaf.dimension(),
            "vanishes": (0..polynomials.len()).map(|input| leaf.lies_in(input)).collect::<Value>(),
            "conditions": leaf.path().into_iter().map(condition_as_json).collect::<Value>(),
        });
        write!(out, "{}\n  {cell}", if i == 0 { "" } else { "," })?;
    }
    writeln!(out, "]}}")
}

fn condition_as_json(cell: ComplexCell<'_>) -> Value {
    let siblings = cell.parent().into_iter().flat_map(ComplexCell::children);
    match cell.equation_index() {
        Some(boundary) => json!({ "equation": boundary }),
        None => {
            json!({ "inequations": siblings.filter_map(ComplexCell::equation_index).collect::<Value>() })
        }
    }
}
