//! Regular systems, and computing modulo one by cases.

use cylindra_poly::{Control, Poly, Rational, Var};

use crate::error::check_space;
use crate::refine::{BasicSet, Task};
use crate::{ComplexCell, Error, RegularChain};

/// A regular chain with inequations that are regular modulo it.
///
/// Its zeros are the complex points where the chain vanishes and no initial or inequation does.
/// There always are some. Every system that this crate computes is squarefree.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RegularSystem {
    chain: RegularChain,
    inequations: Vec<Poly>,
}

impl RegularSystem {
    /// Checks that the inequations are regular. Their product is the `h` of a system `[T, h]`.
    pub fn new(
        chain: RegularChain,
        inequations: Vec<Poly>,
        control: &Control,
    ) -> Result<RegularSystem, Error> {
        for (position, inequation) in inequations.iter().enumerate() {
            if !chain.is_regular(inequation, control)? {
                return Err(Error::IrregularInequation(position));
            }
        }
        Ok(RegularSystem { chain, inequations })
    }

    pub(crate) fn of_cell(equations: Vec<Poly>, inequations: Vec<Poly>) -> RegularSystem {
        RegularSystem { chain: RegularChain::of_cell(equations), inequations }
    }

    /// The equations.
    pub fn chain(&self) -> &RegularChain {
        &self.chain
    }

    /// The polynomials that must not vanish, besides the initials.
    pub fn inequations(&self) -> &[Poly] {
        &self.inequations
    }

    /// One more than the highest variable that occurs.
    pub fn level(&self) -> usize {
        let equations = self.chain.as_set().polynomials();
        equations.iter().chain(&self.inequations).map(Poly::level).max().unwrap_or(0)
    }

    /// Whether `point` is a zero.
    ///
    /// # Panics
    /// If `point` is shorter than [`level`](Self::level).
    pub fn contains(&self, point: &[Rational]) -> bool {
        let (set, vanishes) = (self.chain.as_set(), |poly: &Poly| poly.evaluate(point) == 0);
        set.polynomials().iter().all(vanishes)
            && !self.inequations.iter().any(vanishes)
            && !set.initials().any(|initial| vanishes(&initial))
    }

    pub(crate) fn to_basic_set(&self) -> BasicSet {
        let set = self.chain.as_set();
        let nonzero = set.initials().chain(self.inequations.iter().cloned()).collect();
        BasicSet { zero: set.polynomials().to_vec(), nonzero }
    }

    /// Partitions the zeros into systems on which `poly` vanishes everywhere (`true`) or nowhere.
    pub fn regularize(
        &self,
        poly: &Poly,
        control: &Control,
    ) -> Result<Vec<(RegularSystem, bool)>, Error> {
        let sets = [self.to_basic_set(), BasicSet::hypersurface(poly)];
        let tree = Task { within: Some(1), ..Task::new(&sets) }.run(control)?;
        let cells = tree.leaves().filter(|cell| cell.lies_in(0) == Some(true));
        Ok(cells.map(|cell| (cell.to_system(), cell.lies_in(1) == Some(true))).collect())
    }

    /// Partitions the zeros into systems, each with a gcd in `v` of `f` and `g` at all its points.
    ///
    /// A gcd is 0, 1, or has main variable `v` and an initial that vanishes nowhere on its system.
    /// The variables of this system must be below `v`, and those of `f` and `g` at most `v`.
    pub fn gcd(
        &self,
        f: &Poly,
        g: &Poly,
        v: Var,
        control: &Control,
    ) -> Result<Vec<(RegularSystem, Poly)>, Error> {
        check_space([f, g], v.saturating_add(1))?;
        let sets = [self.to_basic_set()];
        let tree = Task { variables: v, gcd_of: Some((f, g)), ..Task::new(&sets) }.run(control)?;
        let case = |cell: ComplexCell| cell.gcd().map(|gcd| (cell.to_system(), gcd.clone()));
        Ok(tree.leaves().filter_map(case).collect())
    }
}

impl From<RegularChain> for RegularSystem {
    /// The system without inequations, whose zeros are the quasi-component of the chain.
    fn from(chain: RegularChain) -> RegularSystem {
        RegularSystem { chain, inequations: Vec::new() }
    }
}
