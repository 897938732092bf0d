//! Sample points.

use cylindra_algnum::Point;
use cylindra_lift::Cell;
use cylindra_poly::{Control, Interrupted, Rational, Sign};
use cylindra_projection::{FactorId, FactorTable};
use malachite::base::num::arithmetic::traits::Abs;

/// A sample point, with the stacks under it, which know the signs of their factors.
#[derive(Clone)]
pub(crate) struct Place {
    pub(super) cell: Cell,
    pub(crate) point: Point,
    /// Whether every coordinate is on a section. Then its cell is the point, and needs no reason.
    pub(super) is_isolated: bool,
}

impl Place {
    pub(super) fn origin() -> Place {
        Place { cell: Cell::origin(), point: Point::origin(), is_isolated: true }
    }

    pub(super) fn level(&self) -> usize {
        self.point.level()
    }

    /// A place in `cell`, which is in a stack over this one.
    pub(super) fn above(&self, cell: Cell, control: &Control) -> Result<Place, Interrupted> {
        if cell.is_section() {
            return Ok(Place { point: cell.sample(control)?, cell, is_isolated: self.is_isolated });
        }
        let point = self.point.extend_by_rational(unremarkable_value(&cell));
        Ok(Place { cell, point, is_isolated: false })
    }

    /// This place with further rational coordinates, up to `level`. Its stacks stay as they are.
    pub(crate) fn padded(mut self, level: usize) -> Place {
        for v in self.level()..level {
            self.point = self.point.extend_by_rational(odd_fraction(v));
        }
        self
    }

    pub(crate) fn sign(
        &self,
        table: &FactorTable,
        factor: FactorId,
        control: &Control,
    ) -> Result<Sign, Interrupted> {
        match self.cell.sign(table, factor) {
            Some(sign) => Ok(sign),
            None => self.point.sign(table.poly(factor), control),
        }
    }
}

/// A short dyadic number between 0 and 1, which differs from one variable to the next.
fn odd_fraction(v: usize) -> Rational {
    const NUMERATORS: [u32; 8] = [11, 7, 19, 13, 23, 5, 17, 29];
    Rational::from(NUMERATORS[v % NUMERATORS.len()]) >> 5u32
}

/// A value in a sector that is unlikely to be a root of a factor which is found only later.
///
/// The shortest values, such as 0 and 1, are where problems degenerate.
fn unremarkable_value(sector: &Cell) -> Rational {
    let stack = sector.stack().expect("a sector is in a stack");
    let shortest = sector.enclosure().lower().to_rational();
    let mut step = odd_fraction(sector.level() - 1);
    if sector.position() + 1 < stack.cell_count() {
        let above = stack.cell(sector.position() + 1).enclosure().lower().to_rational();
        step <<= (above - &shortest).abs().floor_log_base_2_abs().min(0);
    }
    shortest + step
}
