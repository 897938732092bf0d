use cylindra_poly::{Interrupted, Poly, Var};

/// The engine recurses once a variable, so their number is bounded to protect the stack.
const MAX_VARIABLES: usize = 256;

/// Why an operation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The [`Control`](cylindra_poly::Control) stopped the computation.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// A triangular set was given a constant.
    #[error("a triangular set cannot hold a constant")]
    Constant,
    /// Two polynomials of a triangular set have this main variable.
    #[error("two polynomials have the main variable {0}")]
    RepeatedMainVariable(Var),
    /// The initial of the polynomial with this main variable is zero or a zero divisor.
    #[error("the initial in variable {0} is not regular modulo the chain below it")]
    IrregularInitial(Var),
    /// The inequation at this position is zero or a zero divisor.
    #[error("inequation {0} is not regular modulo the chain")]
    IrregularInequation(usize),
    /// A system has no equation with this main variable, and the operation needs one.
    #[error("variable {0} is not algebraic in every system")]
    NotAlgebraic(Var),
    /// A variable occurs that the space of the operation does not have.
    #[error("variable {variable} occurs, but the space has only {variables} variables")]
    OutsideSpace {
        /// The variable that occurs.
        variable: Var,
        /// The dimension of the space.
        variables: usize,
    },
    /// The space has this many variables, which is too many.
    #[error("{0} variables are more than the {MAX_VARIABLES} that regular chains allow")]
    TooManyVariables(usize),
}

/// Fails unless `polynomials` live in a space of `variables` variables that can be decomposed.
pub(crate) fn check_space<'a>(
    polynomials: impl IntoIterator<Item = &'a Poly>,
    variables: usize,
) -> Result<(), Error> {
    match polynomials.into_iter().filter_map(Poly::main_variable).max() {
        Some(variable) if variable >= variables => Err(Error::OutsideSpace { variable, variables }),
        _ if variables > MAX_VARIABLES => Err(Error::TooManyVariables(variables)),
        _ => Ok(()),
    }
}
