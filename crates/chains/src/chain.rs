//! Triangular sets and regular chains.

use cylindra_poly::{Control, Interrupted, Poly, Var};
use cylindra_resultant::resultant;

use crate::Error;
use crate::divide::remainder;

/// Polynomials that are not constant and have distinct main variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TriangularSet(Vec<Poly>);

impl TriangularSet {
    /// The set of these polynomials, given in any order.
    pub fn new(polynomials: impl IntoIterator<Item = Poly>) -> Result<TriangularSet, Error> {
        let mut polynomials: Vec<Poly> = polynomials.into_iter().collect();
        polynomials.sort_by_key(Poly::level);
        if polynomials.first().is_some_and(|lowest| lowest.level() == 0) {
            return Err(Error::Constant);
        }
        match polynomials.windows(2).find(|pair| pair[0].level() == pair[1].level()) {
            Some(pair) => Err(Error::RepeatedMainVariable(pair[0].level() - 1)),
            None => Ok(TriangularSet(polynomials)),
        }
    }

    /// The polynomials by ascending main variable.
    pub fn polynomials(&self) -> &[Poly] {
        &self.0
    }

    /// The polynomial with main variable `v`, if `v` is algebraic.
    pub fn get(&self, v: Var) -> Option<&Poly> {
        self.0.iter().find(|poly| poly.main_variable() == Some(v))
    }

    /// The leading coefficients in the main variables, ascending.
    pub fn initials(&self) -> impl Iterator<Item = Poly> {
        self.by_variable().map(|(v, poly)| poly.leading_coefficient(v))
    }

    /// The main variables and the degrees in them, ascending.
    pub fn rank(&self) -> impl Iterator<Item = (Var, u32)> {
        self.by_variable().map(|(v, poly)| (v, poly.degree(v)))
    }

    fn by_variable(&self) -> impl DoubleEndedIterator<Item = (Var, &Poly)> {
        self.0.iter().map(|poly| (poly.level() - 1, poly))
    }

    /// Eliminates the algebraic variables of `poly` by resultants, from the highest down.
    pub fn iterated_resultant(&self, poly: &Poly, control: &Control) -> Result<Poly, Interrupted> {
        self.by_variable().rev().try_fold(poly.clone(), |poly, (v, equation)| {
            if poly.degree(v) == 0 { Ok(poly) } else { resultant(&poly, equation, v, control) }
        })
    }

    /// The remainder of `poly` times some product of initials, of lower degree than the set in
    /// each algebraic variable.
    pub fn pseudo_remainder(&self, poly: &Poly, control: &Control) -> Result<Poly, Interrupted> {
        let reduce = |poly: Poly, (v, equation)| remainder(&poly, equation, v, control);
        self.by_variable().rev().try_fold(poly.clone(), reduce)
    }
}

/// A triangular set whose initials are regular: neither zero nor zero divisors modulo the
/// saturated ideal of the polynomials below them.
///
/// ```
/// use cylindra_chains::{RegularChain, TriangularSet};
/// use cylindra_poly::{Control, Poly};
///
/// let (x, y, control) = (Poly::variable(0), Poly::variable(1), Control::new());
/// let two_lines = RegularChain::new(TriangularSet::new([&y * &y - &x * &x])?, &control)?;
/// assert!(two_lines.is_regular(&y, &control)?);
/// assert!(!two_lines.is_regular(&(y - x), &control)?);
/// # Ok::<(), cylindra_chains::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RegularChain(TriangularSet);

impl RegularChain {
    /// Checks that `set` is a regular chain.
    pub fn new(set: TriangularSet, control: &Control) -> Result<RegularChain, Error> {
        for ((v, _), initial) in set.rank().zip(set.initials()) {
            if set.iterated_resultant(&initial, control)?.is_zero() {
                return Err(Error::IrregularInitial(v));
            }
        }
        Ok(RegularChain(set))
    }

    /// The equations along a path of a complex tree, which are regular by construction.
    pub(crate) fn of_cell(equations: Vec<Poly>) -> RegularChain {
        RegularChain(TriangularSet(equations))
    }

    /// The polynomials.
    pub fn as_set(&self) -> &TriangularSet {
        &self.0
    }

    /// The regularity test: whether `poly` vanishes on no whole component of the chain, which is
    /// to say that its iterated resultant is not zero.
    pub fn is_regular(&self, poly: &Poly, control: &Control) -> Result<bool, Interrupted> {
        Ok(!self.0.iterated_resultant(poly, control)?.is_zero())
    }

    /// Whether `poly` lies in the saturated ideal, which is to say that its pseudo-remainder is zero.
    pub fn ideal_contains(&self, poly: &Poly, control: &Control) -> Result<bool, Interrupted> {
        Ok(self.0.pseudo_remainder(poly, control)?.is_zero())
    }

    /// Whether every separant is regular. The saturated ideal is then radical.
    pub fn is_squarefree(&self, control: &Control) -> Result<bool, Interrupted> {
        for (v, poly) in self.0.by_variable() {
            if !self.is_regular(&poly.derivative(v), control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
