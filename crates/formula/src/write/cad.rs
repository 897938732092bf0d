use std::fmt;

use super::{Piece, render, sides, text};
use crate::names::complete;
use crate::read::is_plain_name;
use crate::{Formula, Kind, Quantifier};

impl Formula {
    /// Prints in `.cad` syntax, with `names[v]` for variable `v`, or `x{v}` beyond their end.
    ///
    /// The text reads back as an equivalent formula. It has no way to share subformulas, so its
    /// length goes with [`atom_count`](Self::atom_count).
    pub fn display<'a, S: AsRef<str>>(&'a self, names: &'a [S]) -> impl fmt::Display + 'a {
        Named(self, names)
    }
}

struct Named<'a, S>(&'a Formula, &'a [S]);

impl<S: AsRef<str>> fmt::Display for Named<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut count = self.0.first_unused_variable().max(self.1.len());
        let formula = self.0.with_plain_quantifiers(&mut count);
        let quote = |n: String| {
            if is_plain_name(&n) { n } else { format!("\"{}\"", n.replace('"', "\"\"")) }
        };
        let names: Vec<String> = complete(self.1, count).into_iter().map(quote).collect();
        render(f, vec![Piece::Child(&formula, 0)], |node, context: u8| {
            let own = match node.kind() {
                Kind::Quantified { .. } => 0,
                Kind::Iff(_) => 1,
                Kind::Or(_) => 2,
                Kind::And(_) => 3,
                _ => 4,
            };
            if own < context {
                return vec![text("("), Piece::Child(node, 0), text(")")];
            }
            match node.kind() {
                Kind::True => vec![text("true")],
                Kind::False => vec![text("false")],
                Kind::Atom { polynomial, relation } => {
                    let (l, r, s) = sides(polynomial, *relation);
                    vec![text(format!("{} {r} {}", l.display(&names), s.display(&names)))]
                }
                Kind::Root { variable, relation, index, polynomial } => {
                    vec![text(format!(
                        "{} {relation} root({index}, {})",
                        names[*variable],
                        polynomial.display(&names)
                    ))]
                }
                Kind::Not(inner) => vec![text("not "), Piece::Child(inner, 4)],
                Kind::Quantified { quantifier, variable, body } => {
                    let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                    vec![text(format!("{word} {}. ", names[*variable])), Piece::Child(body, 0)]
                }
                _ => {
                    let joint = ["", " <-> ", " or ", " and "][usize::from(own)];
                    node.children()
                        .iter()
                        .flat_map(|c| [text(joint), Piece::Child(c, own + 1)])
                        .skip(1)
                        .collect()
                }
            }
        })
    }
}
