//! Decompositions in which given basic sets are unions of cells. Every operation is one of these.

use cylindra_poly::{Control, Interrupted, Poly};

use crate::cursor::{Branch, Cursor, Visitor};
use crate::error::{Error, check_space};
use crate::table::{Id, Table};
use crate::tree::ComplexTree;

/// The points where all of `zero` vanish and none of `nonzero`.
#[derive(Default)]
pub(crate) struct BasicSet {
    pub(crate) zero: Vec<Poly>,
    pub(crate) nonzero: Vec<Poly>,
}

impl BasicSet {
    pub(crate) fn hypersurface(poly: &Poly) -> BasicSet {
        BasicSet { zero: vec![poly.clone()], nonzero: Vec::new() }
    }

    pub(crate) fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.zero.iter().chain(&self.nonzero)
    }
}

/// How much of the space is decomposed.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    Everything,
    /// Only the cells that may meet one of this many first sets.
    Within(usize),
}

/// What a cell was found to be.
pub(crate) struct Label {
    /// The sets whose conditions up to the cell's level hold on it, ascending.
    pub(crate) sets: Vec<usize>,
    /// On a leaf, the gcd that was asked for.
    pub(crate) gcd: Option<Id>,
}

struct Refinement {
    /// For each set, its polynomials and whether they have to vanish.
    conditions: Vec<Vec<(Id, bool)>>,
    variables: usize,
    extent: Extent,
    gcd_of: Option<(Id, Id)>,
}

impl Refinement {
    fn holds(&self, set: usize, cursor: &mut Cursor) -> Result<bool, Interrupted> {
        for &(id, vanishes) in &self.conditions[set] {
            if cursor.table.level(id) == cursor.level() && cursor.decide(id)? != vanishes {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a cell is of interest, if `first` is the first set that it may meet.
    fn wants(&self, first: Option<&usize>) -> bool {
        match self.extent {
            Extent::Everything => true,
            Extent::Within(count) => first.is_some_and(|&set| set < count),
        }
    }
}

impl Visitor for Refinement {
    type Label = Label;

    fn visit(&self, cursor: &mut Cursor, parent: Option<&Label>) -> Result<Label, Interrupted> {
        let all = || (0..self.conditions.len()).collect();
        let mut sets = Vec::new();
        for set in parent.map_or_else(all, |parent| parent.sets.clone()) {
            if self.wants(sets.first().or(Some(&set))) && self.holds(set, cursor)? {
                sets.push(set);
            }
        }
        let is_leaf = cursor.level() == self.variables && self.wants(sets.first());
        let gcd = self.gcd_of.filter(|_| is_leaf).map(|(f, g)| cursor.gcd_above(f, g));
        Ok(Label { sets, gcd: gcd.transpose()? })
    }

    fn descends(&self, level: usize, label: &Label) -> bool {
        level < self.variables && self.wants(label.sets.first())
    }
}

/// A tree in `variables` variables, on each leaf of which each of `sets` holds or fails throughout.
///
/// With `gcd_of`, each leaf also has a gcd of those two in the next variable.
pub(crate) fn refine(
    sets: &[BasicSet],
    variables: usize,
    extent: Extent,
    gcd_of: Option<(&Poly, &Poly)>,
    control: &Control,
) -> Result<ComplexTree, Error> {
    check_space(sets.iter().flat_map(BasicSet::polynomials), variables)?;
    let mut cursor = Cursor::new(control);
    let table = &mut cursor.table;
    let conditions = sets.iter().map(|set| conditions(set, table)).collect::<Result<_, _>>()?;
    let gcd_of = gcd_of.map(|(f, g)| (table.intern(f.clone()), table.intern(g.clone())));
    let refinement = Refinement { conditions, variables, extent, gcd_of };
    let root: Branch<Label> = cursor.walk(&refinement, None)?;
    Ok(ComplexTree::new(root, variables, &cursor.table))
}

fn conditions(set: &BasicSet, table: &mut Table) -> Result<Vec<(Id, bool)>, Interrupted> {
    let mut conditions = Vec::new();
    for (i, poly) in set.polynomials().enumerate() {
        let id = table.intern(poly.clone());
        if poly.level() > 0 {
            table.factors(id)?;
        }
        conditions.push((id, i < set.zero.len()));
    }
    Ok(conditions)
}
