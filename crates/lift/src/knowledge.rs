//! What the projection already knows about gcds over a cell (Strzeboński 2006).
//!
//! A gcd of degree `k` makes the Sylvester matrix lose rank `k`, so its determinant vanishes to order
//! at least `k`. That order is read off the stacks under the cell, without any arithmetic.

use cylindra_algnum::Point;
use cylindra_algnum::engine::{Context, GcdDegree};
use cylindra_poly::{Control, Sign};
use cylindra_projection::{FactorId, FactorTable, Origin};

use crate::Cell;

pub(crate) struct Knowledge<'a> {
    pub(crate) table: &'a FactorTable,
    pub(crate) base: &'a Cell,
    pub(crate) point: &'a Point,
    pub(crate) control: &'a Control,
}

impl Knowledge<'_> {
    /// The gcd of a factor and its derivative, where the factor has `degree` over the base.
    pub(crate) fn of_factor(&self, factor: FactorId, degree: u32) -> GcdDegree {
        if self.base.level() == 0 || degree < 2 {
            return GcdDegree::ZERO;
        }
        let known = self.vanishing(Origin::Discriminant(factor));
        match self.table.degree(factor) - degree {
            0 => known,
            // With the leading coefficient gone, the discriminant is the next one squared times the reductum's.
            1 if known == GcdDegree::ZERO => known,
            1 => GcdDegree { most: u32::MAX, ..known },
            _ => GcdDegree::UNKNOWN,
        }
    }

    /// The gcd of two factors, each with its degree over the base.
    pub(crate) fn of_pair(
        &self,
        (f, f_degree): (FactorId, u32),
        (g, g_degree): (FactorId, u32),
    ) -> GcdDegree {
        if self.base.level() == 0 {
            return GcdDegree::ZERO;
        }
        let known = self.vanishing(Origin::Resultant(f, g));
        // The resultant also vanishes where both leading coefficients do.
        let both_drop = f_degree < self.table.degree(f) && g_degree < self.table.degree(g);
        if both_drop { GcdDegree { least: 0, ..known } } else { known }
    }

    /// `least` is 1 if the polynomial is known to vanish at the sample; `most` bounds its order there.
    fn vanishing(&self, origin: Origin) -> GcdDegree {
        let Some(factored) = self.table.derived(origin) else { return GcdDegree::UNKNOWN };
        factored.factors().iter().fold(GcdDegree::ZERO, |sum, &(factor, exponent)| {
            let order = self.order(factor);
            GcdDegree {
                least: sum.least.max(order.least),
                most: sum.most.saturating_add(order.most.saturating_mul(exponent)),
            }
        })
    }

    /// The order of a factor is at most the multiplicity of its root in the last coordinate.
    fn order(&self, factor: FactorId) -> GcdDegree {
        let Some((stack, slot, position)) = self.base.place_of(self.table, factor) else {
            // A local projection cuts a stack by only some of the factors.
            let shown = Context::new(self.control).shows_sign(self.point, self.table.poly(factor));
            return if shown == Ok(true) { GcdDegree::ZERO } else { GcdDegree::UNKNOWN };
        };
        if let Some((_, multiplicity)) = stack.roots_at(position).find(|root| root.0 == slot) {
            return GcdDegree { least: 1, most: multiplicity };
        }
        match stack.top_signs()[slot].or_else(|| stack.sign(slot, position)) {
            Some(Sign::Zero) => GcdDegree { least: 1, most: u32::MAX },
            Some(_) => GcdDegree::ZERO,
            None => GcdDegree::UNKNOWN,
        }
    }
}
