//! A stack, read factor by factor.

use std::sync::Arc;

use cylindra_algnum::{Point, Prepared};
use cylindra_lift::Stack;
use cylindra_poly::{Control, Interrupted, Sign};

pub(crate) struct Fibre {
    pub(super) stack: Arc<Stack>,
    /// By slot, and then from below.
    zeros: Vec<Zero>,
    /// By slot, how many leading coefficients vanish, if the factor cuts the stack.
    pub(super) lost_degrees: Vec<u32>,
}

/// A real root of one factor.
#[derive(Clone, Copy)]
pub(super) struct Zero {
    pub(super) slot: usize,
    /// Counted from 1.
    pub(super) section: usize,
    pub(super) multiplicity: u32,
}

impl Fibre {
    pub(super) fn is_nullified(stack: &Stack) -> bool {
        stack.top_signs().contains(&Some(Sign::Zero))
    }

    /// No factor may be nullified under the stack.
    pub(crate) fn new(stack: Arc<Stack>, control: &Control) -> Result<Fibre, Interrupted> {
        let mut zeros = Vec::with_capacity(stack.cell_count() / 2 + 2);
        for section in 1..=stack.cell_count() / 2 {
            let zero = |(slot, multiplicity)| Zero { slot, section, multiplicity };
            zeros.extend(stack.roots_at(2 * section - 1).map(zero));
        }
        zeros.sort_by_key(|zero| zero.slot);
        control.spend(1 + zeros.len() as u64 / 16)?;
        let lost = |(poly, sign): (&Prepared, &Option<Sign>)| {
            sign.map_or(Ok(0), |_| lost_degree(poly, stack.base_point(), control))
        };
        let lost_degrees =
            stack.polys().iter().zip(stack.top_signs()).map(lost).collect::<Result<_, _>>()?;
        Ok(Fibre { stack, zeros, lost_degrees })
    }

    pub(super) fn section_count(&self) -> usize {
        self.stack.cell_count() / 2
    }

    /// The roots of each factor that has any.
    pub(super) fn by_factor(&self) -> impl Iterator<Item = &[Zero]> {
        self.zeros.chunk_by(|a, b| a.slot == b.slot)
    }

    pub(super) fn zeros_of(&self, slot: usize) -> &[Zero] {
        let rest = &self.zeros[self.zeros.partition_point(|zero| zero.slot < slot)..];
        &rest[..rest.iter().take_while(|zero| zero.slot == slot).count()]
    }
}

fn lost_degree(poly: &Prepared, point: &Point, control: &Control) -> Result<u32, Interrupted> {
    let mut lost = 0;
    for coefficient in poly.main_coefficients().iter().rev() {
        let vanishes = match coefficient.as_constant() {
            Some(constant) => *constant == 0,
            None => point.sign(coefficient, control)? == Sign::Zero,
        };
        if !vanishes {
            break;
        }
        lost += 1;
    }
    Ok(lost)
}
