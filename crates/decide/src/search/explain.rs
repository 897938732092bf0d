//! Why some literals leave no value for a variable, in terms of the variables below it.
//!
//! The intervals on which the literals fail cover the line. They still do wherever each literal's
//! roots keep their number and order, and each interval still reaches the next (Ábrahám, Davenport,
//! England and Kremer 2021). For low degrees a few signs say just that. Otherwise a [`Cell`] does.

use cylindra_formula::Relation;
use cylindra_poly::{Interrupted, Sign, Var};
use cylindra_projection::{FactorId, Factored, Origin};

use super::atoms::{Atom, Literal};
use super::cell::Cell;
use super::line::Section;
use super::space::Space;
use super::spans::{Cut, Span, whole_line};

/// True literals that cannot all hold: some of `literals`, which are of stage `v` and have no
/// common solution on its line, and others of lower stages.
pub(super) fn explain(
    space: &mut Space,
    v: Var,
    literals: Vec<Literal>,
) -> Result<Vec<Literal>, Interrupted> {
    let literals = cheapest_conflict(space, v, literals)?;
    let chain = covering(space, v, &literals)?;
    let mut reason = Reason {
        space,
        v,
        literals: Vec::new(),
        cell: Cell::default(),
        rooted: Vec::new(),
        delineated: Vec::new(),
    };
    for &(literal, _) in &chain {
        if reason.is_equation(literal)? {
            reason.refute_equation(literal, &literals)?;
            return reason.finish();
        }
    }
    reason.keep_covering(&chain)?;
    reason.finish()
}

/// The shortest list of the simplest literals that has no solution.
fn cheapest_conflict(
    space: &mut Space,
    v: Var,
    mut literals: Vec<Literal>,
) -> Result<Vec<Literal>, Interrupted> {
    literals.sort_by_cached_key(|&literal| {
        let polys = space.atoms[literal].factors().into_iter().map(|f| space.table.poly(f));
        polys.map(|poly| (poly.degree(v), poly.total_degree(), poly.term_count())).max()
    });
    let (mut free, mut needed) = (whole_line().to_vec(), 0);
    while !free.is_empty() {
        let spans = space.spans(literals[needed])?;
        let (line, _, control) = space.line(v);
        free = line.intersect(&free, &spans, usize::MAX, control)?;
        needed += 1;
    }
    literals.truncate(needed);
    Ok(literals)
}

/// A shortest ascending chain of spans that covers the line, each with a literal that fails on it.
fn covering(
    space: &mut Space,
    v: Var,
    literals: &[Literal],
) -> Result<Vec<(Literal, Span)>, Interrupted> {
    let mut excluded = Vec::new();
    for &literal in literals {
        excluded.extend(space.spans(!literal)?.iter().map(|&span| (literal, span)));
    }
    let (line, _, control) = space.line(v);
    let (mut chain, mut reach) = (Vec::new(), Cut::Bottom);
    while reach != Cut::Top {
        control.spend(1 + excluded.len() as u64 / 16)?;
        let (start, mut best) = (reach, None);
        for &(literal, span) in &excluded {
            if line.compare_cuts(span.low, start, control)?.is_le()
                && line.compare_cuts(span.high, reach, control)?.is_gt()
            {
                (reach, best) = (span.high, Some((literal, span)));
            }
        }
        chain.push(best.expect("the literals leave no value"));
    }
    Ok(chain)
}

struct Reason<'a> {
    space: &'a mut Space,
    v: Var,
    literals: Vec<Literal>,
    cell: Cell,
    /// Factors that must keep their number of roots, and their signs between them.
    rooted: Vec<FactorId>,
    /// Factors that the cell must delineate.
    delineated: Vec<FactorId>,
}

impl Reason<'_> {
    /// Whether the literal holds only at some sections.
    fn is_equation(&mut self, literal: Literal) -> Result<bool, Interrupted> {
        let is_section = |span: &Span| match (span.low, span.high) {
            (Cut::Before(low), Cut::After(high)) => low == high,
            _ => false,
        };
        Ok(self.space.spans(literal)?.iter().all(is_section))
    }

    fn keep_covering(&mut self, chain: &[(Literal, Span)]) -> Result<(), Interrupted> {
        chain.iter().try_for_each(|link| self.keep_spans(link.0))?;
        for pair in chain.windows(2) {
            let (end, start) = (pair[0].1.high, pair[1].1.low);
            if let Some((upper, lower)) = end.section().zip(start.section()) {
                let leaves_gap = matches!((end, start), (Cut::Before(_), Cut::After(_)));
                let relation = if leaves_gap { Relation::LT } else { Relation::LE };
                self.keep_order(lower, relation, upper)?;
            }
        }
        Ok(())
    }

    /// Only the finitely many solutions of `equation` matter, so the others need no discriminant.
    fn refute_equation(
        &mut self,
        equation: Literal,
        literals: &[Literal],
    ) -> Result<(), Interrupted> {
        self.keep_spans(equation)?;
        for &solution in self.space.spans(equation)?.iter() {
            let section = solution.low.section().expect("a solution is a section");
            for &literal in literals {
                let spans = self.space.spans(literal)?;
                let (line, _, control) = self.space.line(self.v);
                if !line.meet(&spans, &[solution], control)? {
                    self.keep_false_at(literal, section)?;
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds a literal, keeps the signs of its factors of lower variables, and gives the others.
    fn admit(&mut self, literal: Literal) -> Result<Vec<FactorId>, Interrupted> {
        self.literals.push(literal);
        let (own, lower): (Vec<_>, Vec<_>) = (self.space.atoms[literal].factors().into_iter())
            .partition(|&factor| self.space.table.variable(factor) == self.v);
        for factor in lower {
            let sign = self.space.sign(factor)?;
            self.literals.push(self.space.atoms.sign(
                &[(factor, 1)],
                sign.into(),
                &self.space.table,
            ));
        }
        Ok(own)
    }

    /// Keeps a literal false between the same sections.
    fn keep_spans(&mut self, literal: Literal) -> Result<(), Interrupted> {
        let factors = self.admit(literal)?;
        for pair in self.space.merged(&factors)?.windows(2) {
            let order = self.space.compare(pair[0], pair[1])?;
            self.keep_order(pair[0], Sign::from(order).into(), pair[1])?;
        }
        self.rooted.extend(factors);
        Ok(())
    }

    fn keep_false_at(&mut self, literal: Literal, section: Section) -> Result<(), Interrupted> {
        let (factors, own) = (self.admit(literal)?, section.factor);
        if let Atom::Root { factor, index, .. } = self.space.atoms[literal] {
            self.rooted.push(factor);
            let Some(&root) = self.space.fibre(factor)?.sections.get(index) else { return Ok(()) };
            let order = self.space.compare(section, root)?;
            return self.keep_order(section, Sign::from(order).into(), root);
        }
        for factor in factors.into_iter().filter(|&factor| factor != own) {
            if self.space.table.degree(own) > 1 || self.are_pinned([own, factor]) {
                self.delineated.push(own);
                self.cell.separate(self.space, own, factor)?;
                continue;
            }
            let (value, unit) = self.value_at_root(own, factor)?;
            match self.space.atoms[literal] {
                Atom::Sign { ref factors, relation } if **factors == [(factor, 1)] => {
                    let failing = if literal.is_positive() { relation.negate() } else { relation };
                    self.keep_relation(&value, scaled(failing, unit));
                }
                _ => drop(self.keep_sign(&value)?),
            }
        }
        Ok(())
    }

    fn are_pinned(&self, factors: [FactorId; 2]) -> bool {
        factors.iter().all(|&factor| self.space.has_pinned_coefficients(factor))
    }

    /// The resultant, and the sign that turns its sign into that of `other` at the root of `linear`.
    fn value_at_root(
        &mut self,
        linear: FactorId,
        other: FactorId,
    ) -> Result<(Factored, Sign), Interrupted> {
        // res(a*x + b, g) = a^n * g(-b/a), and exchanging the two multiplies it by (-1)^n.
        let slope = self.space.fibre(linear)?.signs[1];
        let unit = if linear < other { slope } else { -slope }.pow(self.space.table.degree(other));
        Ok((self.space.derive(Origin::Resultant(linear, other))?, unit))
    }

    /// Keeps `a relation b`, which holds now. Both factors keep their roots.
    fn keep_order(
        &mut self,
        a: Section,
        relation: Relation,
        b: Section,
    ) -> Result<(), Interrupted> {
        if a.factor == b.factor {
            return Ok(());
        }
        let mut pair = [a.factor, b.factor];
        pair.sort_by_key(|&factor| self.space.table.degree(factor));
        if self.space.table.degree(pair[1]) > 1 {
            self.delineated.extend(pair);
            return self.cell.separate(self.space, pair[0], pair[1]);
        }
        let (value, unit) = self.value_at_root(a.factor, b.factor)?;
        let slope = self.space.fibre(b.factor)?.signs[1];
        self.keep_relation(&value, scaled(relation, unit * slope));
        Ok(())
    }

    fn keep_relation(&mut self, product: &Factored, relation: Relation) {
        if !product.factors().is_empty() {
            let relation = scaled(relation, product.sign());
            self.literals.push(self.space.atoms.sign(
                product.factors(),
                relation,
                &self.space.table,
            ));
        }
    }

    fn keep_sign(&mut self, product: &Factored) -> Result<Sign, Interrupted> {
        let sign = product.sign() * self.space.sign_of_powers(product.factors())?;
        self.keep_relation(product, sign.into());
        Ok(sign)
    }

    /// Up to degree 2, the signs of coefficients and of the discriminant fix the signs on the line.
    fn keep_roots_by_signs(&mut self, factor: FactorId) -> Result<(), Interrupted> {
        for power in (0..=self.space.table.degree(factor)).rev() {
            let coefficient = self.space.derive(Origin::Coefficient(factor, power))?;
            if self.keep_sign(&coefficient)? != Sign::Zero {
                if power == 2 {
                    let discriminant = self.space.derive(Origin::Discriminant(factor))?;
                    self.keep_sign(&discriminant)?;
                }
                break;
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Literal>, Interrupted> {
        let mut factors = [&self.rooted[..], &self.delineated].concat();
        factors.sort_unstable();
        factors.dedup();
        for factor in factors {
            if self.space.table.degree(factor) > 2 || self.delineated.contains(&factor) {
                self.cell.delineate(self.space, factor)?;
            } else {
                self.keep_roots_by_signs(factor)?;
            }
        }
        self.literals.extend(self.cell.describe(self.space, self.v)?);
        Ok(self.literals)
    }
}

/// The relation in which `sign * x` stands to zero, if `x` stands in `relation`.
fn scaled(relation: Relation, sign: Sign) -> Relation {
    if sign == Sign::Negative { relation.mirror() } else { relation }
}
