//! The strategy of regular chains: MakeSemiAlgebraic of Chen, Moreno Maza, Xia and Yang.
//!
//! Each real cell lies in one cell of a complex tree, whose number is its tag. The equations over
//! that cell keep their degrees and are squarefree and coprime, so their real roots form a stack
//! over the whole real cell (corollary 1 of the paper).

use std::sync::Arc;
use std::time::Instant;

use cylindra_algnum::Prepared;
use cylindra_chains::{ComplexCell, ComplexTree, Known, cylindrical_decompose_with};
use cylindra_formula::Formula;
use cylindra_lift::{Lifter, Stack};
use cylindra_poly::{Control, Poly, Sign};
use hashbrown::HashSet;
use smallvec::{SmallVec, smallvec};

use crate::cell::{Cells, Layer};
use crate::chart::{Chart, on_the_line};
use crate::matrix::{Matrix, RootAtom};
use crate::signs::{Row, Rows};
use crate::walk::{Expansion, Goal, Strategy};
use crate::{Cell, Error, Statistics};

pub(crate) struct Chained {
    tree: ComplexTree,
    /// By the number of a complex cell below the top level, the equations of its sections.
    equations: Vec<Arc<[Prepared]>>,
    /// By main variable.
    inputs: Vec<Vec<Input>>,
    root_atoms: Vec<RootAtom>,
    constants: Row,
}

struct Input {
    poly: Prepared,
    in_rows: usize,
    in_tree: usize,
}

impl Chained {
    pub(crate) fn new(goal: &Goal, polys: &[Poly]) -> Result<(Chained, Statistics), Error> {
        let start = Instant::now();
        let order =
            goal.matrix.as_ref().map_or((0..polys.len()).collect(), |m| m.equations_first());
        let tree = decompose_complex_space(goal, polys, &order)?;
        let root_atoms = goal.matrix.as_ref().map_or(Vec::new(), |m| m.root_atoms.clone());
        let mut constants = Row::positive(polys.len() + root_atoms.len());
        let mut inputs: Vec<Vec<Input>> = (0..goal.variables).map(|_| Vec::new()).collect();
        for (in_tree, &in_rows) in order.iter().enumerate() {
            let poly = Prepared::new(polys[in_rows].clone());
            match poly.main_variable() {
                Some(v) => inputs[v].push(Input { poly, in_rows, in_tree }),
                None => constants.multiply(in_rows, Sign::of(poly.leading_integer())),
            }
        }
        let statistics = statistics(&tree, start);
        Ok((
            Chained { equations: equations(&tree), tree, inputs, root_atoms, constants },
            statistics,
        ))
    }

    /// The complex cell that holds each cell of `stack`, which stands over `base`.
    fn complex_cells(&self, base: &Cell, stack: &Stack) -> SmallVec<[ComplexCell<'_>; 16]> {
        let base = self.tree.cell(base.tag() as usize).expect("a tag is a cell's number");
        let children: SmallVec<[_; 16]> = base.children().collect();
        let slot = |position| stack.roots_at(position).next().map_or(stack.polys().len(), |r| r.0);
        (0..stack.cell_count()).map(|position| children[slot(position)]).collect()
    }

    /// The tree says where an input is zero. Between such cells, one evaluation gives its sign.
    fn signs(
        &self,
        base: &Cell,
        stack: &Arc<Stack>,
        cells: &[ComplexCell<'_>],
        control: &Control,
    ) -> Result<Rows, Error> {
        let inputs = &self.inputs[base.level()];
        let mut rows = Rows::repeat(&base.row().to_row(), cells.len());
        let mut carried: SmallVec<[Option<Sign>; 16]> = smallvec![None; inputs.len()];
        for (position, cell) in cells.iter().enumerate() {
            let mut sample = None;
            for (input, carried) in inputs.iter().zip(&mut carried) {
                *carried = match (cell.lies_in(input.in_tree), *carried) {
                    // The formula does not depend on it here, so any sign will do.
                    (None, _) => None,
                    (Some(true), _) => Some(Sign::Zero),
                    (Some(false), Some(sign)) if sign != Sign::Zero => Some(sign),
                    (Some(false), _) => {
                        let point = sample
                            .take()
                            .map_or_else(|| stack.cell(position).sample(control), Ok)?;
                        Some(sample.insert(point).sign(&input.poly, control)?)
                    }
                };
                rows.multiply(position, input.in_rows, carried.unwrap_or(Sign::Positive));
            }
        }
        for atom in self.root_atoms.iter().filter(|atom| atom.variable == base.level()) {
            atom.mark(&mut rows, cells.len());
        }
        Ok(rows)
    }
}

impl Strategy for Chained {
    fn origin(&self) -> (Row, u32) {
        (self.constants.clone(), self.tree.root().id() as u32)
    }

    fn expand(&self, base: &Cell, lifter: &mut Lifter<'_>) -> Result<Expansion, Error> {
        let stack = lifter.separated_stack(&self.equations[base.tag() as usize])?;
        let cells = self.complex_cells(base, &stack);
        let rows = self.signs(base, &stack, &cells, lifter.control())?;
        let is_top = base.level() + 1 == self.tree.variables();
        let tags = cells.iter().filter(|_| !is_top).map(|cell| cell.id() as u32).collect();
        Ok(Expansion { cells: Cells::Stack(stack), rows, tags, sections_only: false })
    }

    fn describe(&self, layer: &Layer, lifter: &mut Lifter<'_>) -> Result<Vec<Formula>, Error> {
        let Cells::Stack(stack) = &layer.cells else { unreachable!("`expand` makes stacks") };
        let chart = (layer.level > 1).then(|| Chart::new(stack));
        let mut formulas = vec![Formula::constant(false); stack.cell_count()];
        for position in layer.kept_positions() {
            lifter.control().spend(1 + (stack.polys().len() * stack.cell_count() / 100) as u64)?;
            formulas[position] = match &chart {
                Some(chart) => chart.formula(&(position..position + 1)).expect("Thom's lemma"),
                None => on_the_line(stack, position),
            };
        }
        Ok(formulas)
    }
}

/// The tree of `polys` in the given `order`, without what the goal has no use for.
fn decompose_complex_space(
    goal: &Goal,
    polys: &[Poly],
    order: &[usize],
) -> Result<ComplexTree, Error> {
    let _phase = tracing::info_span!("complex decomposition").entered();
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &input)| places[input] = place);
    let matrix = goal.matrix.as_ref().filter(|_| goal.options.constraints);
    // A root atom finds its root by counting the sections on which its input is zero.
    let counts_roots =
        |input| goal.matrix.iter().flat_map(|m| &m.root_atoms).any(|atom| atom.input == input);
    let is_needed = |place: usize, known: Known<'_>| {
        let may_decide =
            |m: &Matrix| m.depends_on(order[place], |input| known.lies_in(places[input]));
        counts_roots(order[place])
            || (known.is_open() || !goal.options.open_cells_only) && matrix.is_none_or(may_decide)
    };
    let mut options = cylindra_chains::Options::default();
    options.filter = Some(&is_needed);
    options.derivatives = goal.options.defining_formulas;
    let ordered: Vec<Poly> = order.iter().map(|&input| polys[input].clone()).collect();
    Ok(cylindrical_decompose_with(&ordered, goal.variables, &options, &goal.options.control)?)
}

/// Cells are numbered level by level, so this lists them by number.
fn equations(tree: &ComplexTree) -> Vec<Arc<[Prepared]>> {
    let prepared: Vec<Prepared> = tree.polynomials().iter().cloned().map(Prepared::new).collect();
    let over = |cell: ComplexCell<'_>| {
        cell.children()
            .filter_map(|child| Some(prepared[child.equation_index()?].clone()))
            .collect()
    };
    (0..tree.variables()).flat_map(|level| tree.cells(level)).map(over).collect()
}

fn statistics(tree: &ComplexTree, start: Instant) -> Statistics {
    let distinct_equations = |level| {
        tree.cells(level).filter_map(ComplexCell::equation_index).collect::<HashSet<_>>().len()
    };
    Statistics {
        operator: "chains".to_owned(),
        factors: (1..=tree.variables()).map(distinct_equations).collect(),
        complex_cells: Some(tree.leaves().len() as u64),
        projection_time: start.elapsed(),
        ..Statistics::default()
    }
}
