//! Keeping the order of a factor that vanishes identically over a cell.
//!
//! Let `t` be the least order at which some partial derivative by the base variables is not
//! nullified at the sample. On the line over the sample the factor has order `t`, and more only at
//! the common roots of those derivatives (McCallum 1998). Over a larger cell, the derivatives of
//! lower order must be nullified on all of it. Then two cases are accepted.
//!
//! - Those of order `t` have no common root anywhere over the cell, because one is a non-zero
//!   constant over each point, or because none changes along the cell. The order is `t` throughout.
//! - The factor has only variables that are constant on the cell. So do all its derivatives, and
//!   the order is constant on each level section. No section of another factor `g` crosses one: the
//!   resultant with the local factor of `g` at a root of multiplicity `m` has order `t * m` exactly
//!   if that root is no common root, and its order is constant (McCallum 1999, section 4).

use cylindra_algnum::engine::Context;
use cylindra_algnum::{Point, Prepared};
use cylindra_poly::{Interrupted, Poly, Rational, Var};
use cylindra_projection::FactorTable;

use crate::Cell;

pub(crate) struct Delineation<'a> {
    context: &'a Context<'a>,
    table: &'a FactorTable,
    cell: &'a Cell,
    point: &'a Point,
    /// The coordinates that are the same all over the cell, each with its value if that is plainly rational.
    fixed: Vec<Option<Option<Rational>>>,
}

impl<'a> Delineation<'a> {
    pub(crate) fn new(
        context: &'a Context<'a>,
        table: &'a FactorTable,
        cell: &'a Cell,
        point: &'a Point,
    ) -> Result<Self, Interrupted> {
        let mut this = Delineation { context, table, cell, point, fixed: Vec::new() };
        for (stack, position) in cell.descent().collect::<Vec<_>>().into_iter().rev() {
            // A root of a polynomial that does not change along the cell does not change either.
            let mut equations = stack.roots_at(position).map(|(slot, _)| &stack.polys()[slot]);
            let is_fixed = position % 2 == 1
                && (this.is_fixed(stack.boundary(position / 2))
                    || equations.any(|p| this.is_fixed(p)));
            let value = || {
                cylindra_algnum::Root::from(stack.root(position / 2))
                    .to_short_rational(&stack.point, context.control)
            };
            this.fixed.push(is_fixed.then(value).transpose()?);
        }
        Ok(this)
    }

    /// Polynomials whose common roots are where the factor's order rises; there may be none.
    ///
    /// `None` if its order cannot be shown constant elsewhere.
    pub(crate) fn polynomials<'p>(
        &self,
        factor: &'p Prepared,
    ) -> Result<Option<Vec<&'p Prepared>>, Interrupted> {
        // Each derivative comes with the least variable that it may still be taken by, so none repeats.
        let mut layer: Vec<(&Prepared, Var)> = vec![(factor, 0)];
        loop {
            let by = |&(poly, first): &(&'p Prepared, Var)| {
                (first..self.point.level().min(poly.level())).map(move |v| (poly.partial(v), v))
            };
            layer = layer.iter().flat_map(by).filter(|(poly, _)| !poly.is_zero()).collect();
            let (mut alive, mut nullified) = (Vec::new(), Vec::new());
            for &(poly, _) in &layer {
                self.context.control.spend(1)?;
                (if self.context.nullifies(self.point, poly)? {
                    &mut nullified
                } else {
                    &mut alive
                })
                .push(poly);
            }
            for poly in &alive {
                if self.has_no_root(poly)? {
                    return Ok(Some(Vec::new()));
                }
            }
            if !self.all_keep_sign(nullified.iter().flat_map(|poly| self.coefficients(poly)))? {
                return Ok(None);
            }
            if !alive.is_empty() {
                return Ok(alive.iter().all(|poly| self.is_fixed(poly)).then_some(alive));
            }
        }
    }

    /// Whether the factor's order is constant also on the sections where it rises.
    pub(crate) fn allows_sections(&self, factor: &Poly) -> bool {
        self.has_only_fixed(factor)
    }

    fn coefficients<'p>(&self, poly: &'p Prepared) -> &'p [Prepared] {
        if poly.level() > self.point.level() {
            poly.main_coefficients()
        } else {
            std::slice::from_ref(poly)
        }
    }

    /// Whether a derivative that is not nullified at the sample is a non-zero constant over every point.
    fn has_no_root(&self, poly: &Prepared) -> Result<bool, Interrupted> {
        for coefficient in &self.coefficients(poly)[1..] {
            if !self.context.is_zero(self.point, coefficient)? {
                return Ok(false);
            }
        }
        self.all_keep_sign(self.coefficients(poly))
    }

    fn all_keep_sign<'p>(
        &self,
        polys: impl IntoIterator<Item = &'p Prepared>,
    ) -> Result<bool, Interrupted> {
        for poly in polys {
            if !self.is_fixed(poly) && !self.keeps_sign_by_factors(poly)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether all its factors keep their signs on the cell, or one of them vanishes on it.
    fn keeps_sign_by_factors(&self, poly: &Prepared) -> Result<bool, Interrupted> {
        let simplified = Prepared::new(self.simplify(poly));
        for form in [poly, &simplified] {
            let mut all_keep = true;
            for factor in self.context.factors(form)? {
                let is_tracked =
                    self.table.find(factor).and_then(|id| self.cell.sign(self.table, id)).is_some();
                if !is_tracked && !self.is_fixed(factor) {
                    all_keep = false;
                } else if self.context.is_zero(self.point, factor)? {
                    return Ok(true);
                }
            }
            if all_keep {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the polynomial depends only on fixed coordinates and later variables.
    fn is_fixed(&self, poly: &Poly) -> bool {
        self.has_only_fixed(poly) || self.has_only_fixed(&self.simplify(poly))
    }

    fn has_only_fixed(&self, poly: &Poly) -> bool {
        poly.variables().all(|v| self.fixed.get(v).is_none_or(Option::is_some))
    }

    fn simplify(&self, poly: &Poly) -> Poly {
        poly.specialize(|v| self.fixed.get(v)?.as_ref()?.as_ref())
    }
}
