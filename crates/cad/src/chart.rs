//! Telling the cells of one stack apart by the signs of polynomials.

use std::ops::Range;
use std::sync::Arc;

use cylindra_formula::{Formula, Relation};
use cylindra_lift::Stack;
use cylindra_poly::{Poly, Sign};

/// On the line, roots are simple and rational numbers separate them, so no derivative is needed.
pub(crate) fn on_the_line(stack: &Arc<Stack>, position: usize) -> Formula {
    let mut parts = Vec::new();
    let is_section = position % 2 == 1;
    let ends = if is_section {
        [Some(position); 2]
    } else {
        [position.checked_sub(1), Some(position + 1)]
    };
    for (end, relation) in ends.into_iter().zip([Relation::GT, Relation::LT]) {
        let Some((end, (slot, _))) = end
            .filter(|&end| end < stack.cell_count())
            .and_then(|end| Some((end, stack.roots_at(end).next()?)))
        else {
            continue;
        };
        let sign = stack.sign(slot, position).expect("the base line is cut by every factor");
        parts.push(Formula::atom((*stack.polys()[slot]).clone(), sign.into()));
        let (mut beyond, sector) = if relation == Relation::GT {
            (0..end, end - 1)
        } else {
            (end + 1..stack.cell_count(), end + 1)
        };
        if beyond.any(|other| stack.roots_at(other).any(|root| root.0 == slot)) {
            let separator = stack.cell(sector).enclosure().lower().to_rational();
            parts.push(Formula::atom(Poly::with_root(0, &separator), relation));
        }
    }
    Formula::and(parts)
}

/// The signs of a stack's polynomials, the simplest first, on each of its cells.
pub(crate) struct Chart<'a> {
    columns: Vec<(&'a Poly, Vec<Option<Sign>>)>,
    cells: usize,
}

impl<'a> Chart<'a> {
    pub(crate) fn new(stack: &'a Stack) -> Chart<'a> {
        let signs =
            |slot| (0..stack.cell_count()).map(|position| stack.sign(slot, position)).collect();
        let mut columns: Vec<_> =
            stack.polys().iter().enumerate().map(|(slot, poly)| (&**poly, signs(slot))).collect();
        columns.sort_by_key(|(poly, _)| (poly.total_degree(), poly.term_count()));
        Chart { columns, cells: stack.cell_count() }
    }

    /// A formula for a run of cells, or else a run from one of them to one outside that looks the same.
    pub(crate) fn formula(&self, run: &Range<usize>) -> Result<Formula, Range<usize>> {
        if let Ok(conjunction) = self.conjunction(run.clone(), run) {
            return Ok(conjunction);
        }
        let (mut parts, mut start) = (Vec::new(), run.start);
        while start < run.end {
            let single = self
                .conjunction(start..start + 1, run)
                .map_err(|twin| twin.min(start)..twin.max(start) + 1)?;
            let longer = (start + 2..=run.end)
                .map_while(|end| Some((end, self.conjunction(start..end, run).ok()?)));
            let (end, conjunction) = longer.last().unwrap_or((start + 1, single));
            parts.push(conjunction);
            start = end;
        }
        Ok(Formula::or(parts))
    }

    /// Greedily picks atoms that hold on `cells`, until all outside `run` fail one; else names one that does not.
    fn conjunction(&self, cells: Range<usize>, run: &Range<usize>) -> Result<Formula, usize> {
        let relation = |signs: &[Option<Sign>]| {
            signs[cells.clone()].iter().fold(Relation::NEVER, |all, sign| {
                all.union(sign.map_or(Relation::ALWAYS, Relation::from))
            })
        };
        let atoms: Vec<_> =
            self.columns.iter().map(|(poly, signs)| (*poly, relation(signs), signs)).collect();
        let mut outside: Vec<usize> = (0..run.start).chain(run.end..self.cells).collect();
        let mut chosen = Vec::new();
        while !outside.is_empty() {
            let fails = |relation: Relation, sign: Option<Sign>| {
                sign.is_some_and(|sign| !relation.holds(sign))
            };
            let gain = |(_, relation, signs): &(_, Relation, &Vec<_>)| {
                outside.iter().filter(|&&cell| fails(*relation, signs[cell])).count()
            };
            let best =
                atoms.iter().rev().max_by_key(|atom| gain(atom)).filter(|atom| gain(atom) > 0);
            let Some(&(poly, relation, signs)) = best else {
                return Err(outside
                    .iter()
                    .copied()
                    .min_by_key(|cell| cell.abs_diff(cells.start))
                    .unwrap_or(0));
            };
            outside.retain(|&cell| !fails(relation, signs[cell]));
            chosen.push(Formula::atom(poly.clone(), relation));
        }
        Ok(Formula::and(chosen))
    }
}
