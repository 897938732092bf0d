//! Constructible sets and their Boolean algebra.

use cylindra_poly::{Control, Poly, Rational};

use crate::refine::{BasicSet, Task};
use crate::{ComplexCell, Error, RegularSystem};

/// A finite union of the zeros of regular systems. Variables that do not occur are free.
///
/// ```
/// use cylindra_chains::ConstructibleSet;
/// use cylindra_poly::{Control, Poly};
///
/// let (x, y, control) = (Poly::variable(0), Poly::variable(1), Control::new());
/// let hyperbola = ConstructibleSet::solve(&[&x * y - Poly::from(1)], &[], &control)?;
/// let axis = ConstructibleSet::solve(&[x], &[], &control)?;
/// assert!(hyperbola.intersection(&axis, &control)?.is_empty());
/// # Ok::<(), cylindra_chains::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ConstructibleSet(Vec<RegularSystem>);

impl ConstructibleSet {
    /// The points where all `equations` vanish and no `inequations` do, as disjoint systems.
    pub fn solve(
        equations: &[Poly],
        inequations: &[Poly],
        control: &Control,
    ) -> Result<ConstructibleSet, Error> {
        let set = BasicSet { zero: equations.to_vec(), nonzero: inequations.to_vec() };
        select(&[set], 1, |_| true, control).map(ConstructibleSet)
    }

    /// The systems whose union this is.
    pub fn systems(&self) -> &[RegularSystem] {
        &self.0
    }

    /// Whether there is no complex point.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `point` belongs to the set.
    ///
    /// # Panics
    /// If `point` lacks a variable that occurs.
    pub fn contains(&self, point: &[Rational]) -> bool {
        self.0.iter().any(|system| system.contains(point))
    }

    /// The points of either set. The systems may overlap.
    pub fn union(&self, other: &ConstructibleSet) -> ConstructibleSet {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    /// The points of both sets, as disjoint systems.
    pub fn intersection(&self, other: &Self, control: &Control) -> Result<Self, Error> {
        self.part(other, true, control)
    }

    /// The points of this set that are not in `other`, as disjoint systems.
    pub fn difference(&self, other: &Self, control: &Control) -> Result<Self, Error> {
        self.part(other, false, control)
    }

    /// The points outside the set, as disjoint systems.
    pub fn complement(&self, control: &Control) -> Result<ConstructibleSet, Error> {
        ConstructibleSet(vec![RegularSystem::default()]).difference(self, control)
    }

    fn part(&self, other: &Self, inside: bool, control: &Control) -> Result<Self, Error> {
        let sets: Vec<_> = self.0.iter().chain(&other.0).map(RegularSystem::to_basic_set).collect();
        let own = self.0.len();
        let keep = |cell: ComplexCell| cell.inputs().any(|set| set >= own) == inside;
        select(&sets, own, keep, control).map(ConstructibleSet)
    }
}

impl FromIterator<RegularSystem> for ConstructibleSet {
    fn from_iter<I: IntoIterator<Item = RegularSystem>>(systems: I) -> ConstructibleSet {
        ConstructibleSet(systems.into_iter().collect())
    }
}

/// Cuts the union of the first `within` of `sets` by all of them, and returns the cells to `keep`.
pub(crate) fn select(
    sets: &[BasicSet],
    within: usize,
    keep: impl Fn(ComplexCell) -> bool,
    control: &Control,
) -> Result<Vec<RegularSystem>, Error> {
    let tree = Task { within: Some(within), ..Task::new(sets) }.run(control)?;
    let inside = tree.leaves().filter(|cell| cell.inputs().any(|set| set < within));
    Ok(inside.filter(|&cell| keep(cell)).map(ComplexCell::to_system).collect())
}
