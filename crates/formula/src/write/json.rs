use std::fmt::{self, Write};

use cylindra_poly::{Poly, Var};

use super::cad::quote_all;
use super::{Piece, joined, render, text};
use crate::{Formula, Kind, Quantifier};

fn string(text: &str) -> String {
    let escape = |c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\0'..' ' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

pub(super) fn write(
    out: &mut String,
    formula: &Formula,
    names: &[String],
    free: &[Var],
) -> fmt::Result {
    let declared: Vec<String> = free.iter().map(|&v| string(&names[v])).collect();
    let shown = string(&formula.display(names).to_string());
    write!(out, r#"{{"format": 1, "variables": [{}], "text": {shown}, "#, declared.join(", "))?;
    out.write_str(r#""formula": "#)?;
    let quoted = quote_all(names);
    render(out, Piece::Child(formula, ()), |node, ()| layout(node, names, &quoted))?;
    out.write_char('}')
}

fn layout<'a>(node: &'a Formula, names: &[String], quoted: &[String]) -> Vec<Piece<'a, ()>> {
    let named = |v: Var| format!(r#", "variable": {}"#, string(&names[v]));
    let compared = |polynomial: &Poly, relation| {
        let shown = string(&polynomial.display(quoted).to_string());
        format!(r#", "relation": "{relation}", "polynomial": {shown}"#)
    };
    let (kind, fields) = match *node.kind() {
        Kind::True => ("true", String::new()),
        Kind::False => ("false", String::new()),
        Kind::Not(_) => ("not", String::new()),
        Kind::And(_) => ("and", String::new()),
        Kind::Or(_) => ("or", String::new()),
        Kind::Iff(_) => ("iff", String::new()),
        Kind::Atom { ref polynomial, relation } => ("atom", compared(polynomial, relation)),
        Kind::Root { variable, relation, index, ref polynomial } => (
            "root",
            format!(r#"{}, "index": {index}{}"#, named(variable), compared(polynomial, relation)),
        ),
        Kind::Quantified { quantifier, variable, .. } => match quantifier {
            Quantifier::Exists => ("exists", named(variable)),
            Quantifier::Forall => ("forall", named(variable)),
            Quantifier::InfinitelyMany => ("infinitely-many", named(variable)),
            Quantifier::AllButFinitelyMany => ("all-but-finitely-many", named(variable)),
            Quantifier::Connected => ("connected", named(variable)),
            Quantifier::Exactly(k) => ("exactly", format!(r#"{}, "count": {k}"#, named(variable))),
        },
    };
    let mut pieces = vec![text(format!(r#"{{"kind": "{kind}"{fields}"#))];
    if !node.children().is_empty() {
        pieces.push(text(r#", "parts": ["#));
        pieces.extend(joined(node, ", ", ()).chain([text("]")]));
    }
    pieces.push(text("}"));
    pieces
}
