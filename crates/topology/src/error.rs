use cylindra_poly::Interrupted;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The control stopped the work.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// The input cannot be decomposed, for example because it has a quantifier.
    #[error(transparent)]
    Decomposition(cylindra_cad::Error),
    /// Arnon's sentence could not be decided.
    #[error(transparent)]
    Elimination(cylindra_qe::Error),
    /// A point or an input has the wrong number of coordinates.
    #[error("{found} coordinates were given for a space of {expected}")]
    #[non_exhaustive]
    Dimension {
        /// The dimension of the space.
        expected: usize,
        /// The number of coordinates.
        found: usize,
    },
}

impl From<cylindra_cad::Error> for Error {
    fn from(error: cylindra_cad::Error) -> Error {
        match error {
            cylindra_cad::Error::Interrupted(reason) => reason.into(),
            other => Error::Decomposition(other),
        }
    }
}

impl From<cylindra_qe::Error> for Error {
    fn from(error: cylindra_qe::Error) -> Error {
        match error {
            cylindra_qe::Error::Interrupted(reason) => reason.into(),
            other => Error::Elimination(other),
        }
    }
}
