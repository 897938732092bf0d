//! One cell around the current point, built level by level from the top
//! (Nalbach, Ábrahám, Specht, Brown, Davenport and England 2024).
//!
//! The cell is a connected analytic submanifold, so two theorems of McCallum apply over its base:
//!
//! 1. (1998, theorem 2.) A factor whose degree is constant, which does not vanish identically, and
//!    whose discriminant is order-invariant, is delineable, and order-invariant on each section.
//! 2. (1999, theorem 2.2.) If `f` is delineable and its resultant with `g` is order-invariant, then
//!    `g` is sign-invariant on each section of `f`.
//!
//! A factor that does vanish identically is never delineated. It is zero on the whole cell once its
//! coefficients are, and its order at a zero is one more than the least order of a partial
//! derivative. Derivatives have lower total degree, so the construction is complete.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use cylindra_formula::Relation;
use cylindra_poly::{Interrupted, Sign, Var};
use cylindra_projection::{FactorId, Factored, Origin};

use super::atoms::{Atom, Literal};
use super::line::Section;
use super::space::{Sample, Space};

/// What a factor must be besides sign-invariant on the cell.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Need {
    /// Order-invariant. Where it is not zero, that follows.
    order: bool,
    /// Delineable over the base of the cell, or zero all over it.
    roots: bool,
}

impl Need {
    pub(super) const SIGN: Need = Need { order: false, roots: false };
    pub(super) const ROOTS: Need = Need { order: false, roots: true };
    const ORDER: Need = Need { order: true, roots: false };
}

#[derive(Default)]
pub(super) struct Cell {
    /// By main variable.
    needs: BTreeMap<(Var, FactorId), Need>,
}

impl Cell {
    pub(super) fn require(&mut self, space: &Space, factor: FactorId, need: Need) {
        let known = self.needs.entry((space.table.variable(factor), factor)).or_default();
        *known = Need { order: known.order || need.order, roots: known.roots || need.roots };
    }

    fn require_all(&mut self, space: &Space, product: &Factored, need: Need) {
        product.ids().for_each(|factor| self.require(space, factor, need));
    }

    /// Keeps the coefficients of a factor constant, if sections already fix their variables.
    fn pin(&mut self, space: &Space, factor: FactorId) {
        for v in space.table.poly(factor).variables().rev().skip(1) {
            if let Sample::Section(section) = space.sample(v) {
                self.require(space, section.factor, Need::SIGN);
            }
        }
    }

    /// Makes a factor delineable over the cell, or keeps it identically zero.
    pub(super) fn delineate(
        &mut self,
        space: &mut Space,
        factor: FactorId,
    ) -> Result<(), Interrupted> {
        if space.has_pinned_coefficients(factor) {
            self.pin(space, factor);
            return Ok(());
        }
        for power in (0..=space.table.degree(factor)).rev() {
            let coefficient = space.derive(Origin::Coefficient(factor, power))?;
            self.require_all(space, &coefficient, Need::SIGN);
            if coefficient.sign() * space.sign_of_powers(coefficient.factors())? != Sign::Zero {
                if power > 0 && space.table.degree(factor) > 1 {
                    let discriminant = space.derive(Origin::Discriminant(factor))?;
                    self.require_all(space, &discriminant, Need::ORDER);
                }
                break;
            }
        }
        Ok(())
    }

    /// Makes `other` sign-invariant on each section of `delineable`.
    pub(super) fn separate(
        &mut self,
        space: &mut Space,
        delineable: FactorId,
        other: FactorId,
    ) -> Result<(), Interrupted> {
        let pair = [delineable, other];
        if delineable == other {
            return Ok(());
        }
        if pair.iter().all(|&factor| space.has_pinned_coefficients(factor)) {
            pair.into_iter().for_each(|factor| self.pin(space, factor));
            return Ok(());
        }
        // At the root of a linear factor, the resultant is the other's value times a unit.
        let need = if space.table.degree(delineable) == 1 { Need::SIGN } else { Need::ORDER };
        let resultant = space.derive(Origin::Resultant(delineable, other))?;
        self.require_all(space, &resultant, need);
        Ok(())
    }

    /// Literals that hold at the point, and describe the cell's projection to `level` variables.
    pub(super) fn describe(
        mut self,
        space: &mut Space,
        level: usize,
    ) -> Result<Vec<Literal>, Interrupted> {
        let mut literals = Vec::new();
        space.statistics.cells += u64::from(!self.needs.is_empty());
        while let Some((&(v, _), _)) = self.needs.last_key_value() {
            let factors = self.take_level(space, v)?;
            let bounds = match lowest_section(space, v, &factors)? {
                Some(section) => self.on_section(space, section, &factors)?,
                None => self.in_sector(space, &factors)?,
            };
            for (section, side) in bounds.into_iter().filter(|_| v < level) {
                literals.push(bound_literal(space, section, side)?);
            }
        }
        Ok(literals)
    }

    /// Removes the factors of the highest variable `v`, and settles those that vanish identically.
    fn take_level(
        &mut self,
        space: &mut Space,
        v: Var,
    ) -> Result<Vec<(FactorId, Need)>, Interrupted> {
        let mut taken = Cell::default();
        while let Some(entry) = self.needs.last_entry().filter(|entry| entry.key().0 == v) {
            let ((_, factor), need) = entry.remove_entry();
            space.control.spend(1)?;
            if space.sign(factor)? == Sign::Zero && space.fibre(factor)?.signs[0] == Sign::Zero {
                self.delineate(space, factor)?;
                if need.order {
                    self.keep_order_by_derivatives(space, factor)?;
                }
            } else {
                taken.require(space, factor, need);
            }
        }
        Ok(taken.needs.into_iter().map(|((_, factor), need)| (factor, need)).collect())
    }

    /// For a factor that is zero on the whole cell.
    fn keep_order_by_derivatives(
        &mut self,
        space: &mut Space,
        factor: FactorId,
    ) -> Result<(), Interrupted> {
        let (poly, mut partials) = (space.table.poly(factor).clone(), Vec::new());
        for v in poly.variables() {
            let partial = space.table.insert(poly.partial(v), &space.control)?;
            if space.sign_of_powers(partial.factors())? != Sign::Zero {
                self.require_all(space, &partial, Need::SIGN);
                return Ok(());
            }
            partials.push(partial);
        }
        partials.iter().for_each(|partial| self.require_all(space, partial, Need::ORDER));
        Ok(())
    }

    fn on_section(
        &mut self,
        space: &mut Space,
        section: Section,
        factors: &[(FactorId, Need)],
    ) -> Result<Vec<(Section, Ordering)>, Interrupted> {
        self.delineate(space, section.factor)?;
        for &(factor, need) in factors {
            self.separate(space, section.factor, factor)?;
            if need.roots || need.order && space.sign(factor)? == Sign::Zero {
                self.delineate(space, factor)?;
            }
        }
        Ok(vec![(section, Ordering::Equal)])
    }

    /// The sector between the nearest roots. Every other root stays on the far side of one of them.
    fn in_sector(
        &mut self,
        space: &mut Space,
        factors: &[(FactorId, Need)],
    ) -> Result<Vec<(Section, Ordering)>, Interrupted> {
        let (mut below, mut above) = (Vec::new(), Vec::new());
        for &(factor, _) in factors {
            self.delineate(space, factor)?;
            let (sections, mut passed) = (&space.fibre(factor)?.sections, 0);
            while passed < sections.len() && space.side(sections[passed])?.is_gt() {
                passed += 1;
            }
            below.extend(sections[..passed].last());
            above.extend(sections.get(passed));
        }
        let mut bounds = Vec::new();
        for (sections, side) in [(below, Ordering::Greater), (above, Ordering::Less)] {
            let Some(bound) = nearest(space, &sections, side)? else { continue };
            for section in sections {
                self.separate(space, bound.factor, section.factor)?;
            }
            bounds.push((bound, side));
        }
        if let [(lower, _), (upper, _)] = bounds[..] {
            self.separate(space, lower.factor, upper.factor)?;
        }
        Ok(bounds)
    }
}

/// The section furthest towards `side`, and among equal ones that of the lowest degree.
fn nearest(
    space: &mut Space,
    sections: &[Section],
    side: Ordering,
) -> Result<Option<Section>, Interrupted> {
    let Some((&(mut best), rest)) = sections.split_first() else { return Ok(None) };
    for &section in rest {
        let order = space.compare(section, best)?;
        let is_simpler = space.table.degree(section.factor) < space.table.degree(best.factor);
        if order == side || order.is_eq() && is_simpler {
            best = section;
        }
    }
    Ok(Some(best))
}

/// The simplest section of the factors that the point lies on.
fn lowest_section(
    space: &mut Space,
    v: Var,
    factors: &[(FactorId, Need)],
) -> Result<Option<Section>, Interrupted> {
    let mut vanishing = Vec::new();
    for &(factor, _) in factors {
        match *space.sample(v) {
            Sample::Section(own) if own.factor == factor && space.is_pinned(v) => {
                return Ok(Some(own));
            }
            _ => vanishing.extend((space.sign(factor)? == Sign::Zero).then_some(factor)),
        }
    }
    let size =
        |&factor: &FactorId| (space.table.degree(factor), space.table.poly(factor).term_count());
    let Some(factor) = vanishing.into_iter().min_by_key(size) else { return Ok(None) };
    for &section in &space.fibre(factor)?.sections {
        if space.side(section)?.is_eq() {
            return Ok(Some(section));
        }
    }
    unreachable!("a factor that vanishes, but not identically, has a root there")
}

/// Says that the variable is on this side of the section, over a base on which it is delineable.
fn bound_literal(
    space: &mut Space,
    section: Section,
    side: Ordering,
) -> Result<Literal, Interrupted> {
    let Section { factor, index, .. } = section;
    if space.table.degree(factor) == 1 {
        let sign = space.sign(factor)?;
        return Ok(space.atoms.sign(&[(factor, 1)], sign.into(), &space.table));
    }
    let relation = Relation::from(Sign::from(side));
    Ok(space.atoms.intern(Atom::Root { factor, index, relation }, &space.table))
}
