//! Formulas as text.

mod cad;

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt;

use cylindra_poly::Poly;

use crate::{Formula, Relation};

/// A part of the text of a node: literal, or a subformula in some context.
enum Piece<'a, C> {
    Text(Cow<'static, str>),
    Child(&'a Formula, C),
}

fn text<'a, C>(text: impl Into<Cow<'static, str>>) -> Piece<'a, C> {
    Piece::Text(text.into())
}

/// Writes `pieces`, and the pieces that `layout` gives for each child among them, in a loop.
fn render<'a, C>(
    out: &mut impl fmt::Write,
    mut pieces: Vec<Piece<'a, C>>,
    mut layout: impl FnMut(&'a Formula, C) -> Vec<Piece<'a, C>>,
) -> fmt::Result {
    pieces.reverse();
    while let Some(piece) = pieces.pop() {
        match piece {
            Piece::Text(text) => out.write_str(&text)?,
            Piece::Child(child, context) => pieces.extend(layout(child, context).into_iter().rev()),
        }
    }
    Ok(())
}

/// `polynomial relation 0` as people write it: `x^2 + y^2 < 1`, `x >= 2*y`.
fn sides(polynomial: &Poly, relation: Relation) -> (Poly, Relation, Poly) {
    let degree = |monomial: &[u32]| monomial.iter().map(|&e| u64::from(e)).sum::<u64>();
    let mut terms: Vec<_> = polynomial.terms().collect();
    terms.sort_by_key(|&(monomial, _)| Reverse((degree(monomial), monomial)));
    let flip = terms.first().is_some_and(|term| *term.1 < 0);
    let moves = match terms[..] {
        [(_, first), (_, second)] if (*first < 0) != (*second < 0) => true,
        _ => terms.last().is_some_and(|term| degree(term.0) == 0),
    };
    let (left, right) = terms.split_at(terms.len() - usize::from(moves));
    let side = |terms: &[(&[u32], &cylindra_poly::Integer)], negate: bool| {
        Poly::from_terms(terms.iter().map(|&(m, c)| (m, if negate { -c } else { c.clone() })))
    };
    (side(left, flip), if flip { relation.mirror() } else { relation }, side(right, !flip))
}
