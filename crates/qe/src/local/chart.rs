//! The stack over one place, cut by the factors that matter at the moment.

use std::cmp::Ordering;
use std::sync::Arc;

use cylindra_lift::{Cell, LiftError, Lifter, Stack};
use cylindra_poly::{Control, Interrupted, Sign};
use cylindra_projection::{FactorId, FactorSet, FactorTable, Invariance};

use super::Place;

/// A root of a factor, or of its Lazard residue. It means the same in every chart over one place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct End {
    pub(super) factor: FactorId,
    /// From 0.
    pub(super) ordinal: usize,
}

pub(super) struct Chart {
    stack: Arc<Stack>,
    set: Arc<FactorSet>,
    /// By slot, the positions where the factor cuts.
    cuts: Vec<Vec<usize>>,
}

impl Chart {
    pub(super) fn new(
        table: &FactorTable,
        base: &Place,
        factors: impl IntoIterator<Item = FactorId>,
        control: &Control,
    ) -> Result<Chart, Interrupted> {
        let set = factors.into_iter().map(|factor| (factor, Invariance::Valuation));
        let set = Arc::new(FactorSet::new(table, set));
        let mut lifter = Lifter::at(base.cell.clone(), base.point.clone(), control);
        let stack = lifter.stack(table, &set).map_err(|error| match error {
            LiftError::Interrupted(reason) => reason,
            LiftError::NotWellOriented { .. } => unreachable!("a residue always exists"),
        })?;
        let terms: usize = set.polys().iter().map(|poly| poly.term_count()).sum();
        control.spend((2 + stack.cell_count() / 2 + terms / 16) as u64)?;
        let mut cuts = vec![Vec::new(); set.ids().len()];
        for position in (1..stack.cell_count()).step_by(2) {
            stack.cuts_at(position).for_each(|slot| cuts[slot].push(position));
        }
        Ok(Chart { stack, set, cuts })
    }

    pub(super) fn factors(&self) -> &[FactorId] {
        self.set.ids()
    }

    pub(super) fn has(&self, factor: FactorId) -> bool {
        self.set.position(factor).is_some()
    }

    pub(super) fn cell(&self, position: usize) -> Cell {
        self.stack.cell(position)
    }

    pub(super) fn cell_count(&self) -> usize {
        self.stack.cell_count()
    }

    fn slot(&self, factor: FactorId) -> usize {
        self.set.position(factor).expect("the chart has the factor")
    }

    pub(super) fn cuts(&self, factor: FactorId) -> &[usize] {
        &self.cuts[self.slot(factor)]
    }

    pub(super) fn position(&self, end: End) -> usize {
        self.cuts(end.factor)[end.ordinal]
    }

    pub(super) fn nullifies(&self, factor: FactorId) -> bool {
        self.stack.top_signs()[self.slot(factor)] == Some(Sign::Zero)
    }

    /// The position of the cell that holds a place which was sampled in a sector of another chart.
    pub(super) fn locate(&self, place: &Place, control: &Control) -> Result<usize, Interrupted> {
        let (base, v) = (self.stack.base_point(), place.level() - 1);
        let value = place.point.enclosure(v, 0, control)?;
        let mut sections = 0..self.cell_count() / 2;
        while !sections.is_empty() {
            let middle = sections.start.midpoint(sections.end);
            let mut root = self.cell(2 * middle + 1).root().expect("it is a section");
            let order = if value.meets(root.interval()) {
                base.compare_roots(
                    &mut place.point.coordinate_root(v, control)?,
                    &mut root,
                    control,
                )?
            } else {
                value.cmp_lower(root.interval())
            };
            match order {
                Ordering::Less => sections.end = middle,
                Ordering::Equal => return Ok(2 * middle + 1),
                Ordering::Greater => sections.start = middle + 1,
            }
        }
        Ok(2 * sections.start)
    }
}
