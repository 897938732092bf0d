use cylindra_poly::{Interrupted, Poly};

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The control stopped the work.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// The operator that the options chose is not valid for this input.
    #[error("the input is not well oriented: {factor} vanishes identically over a cell")]
    #[non_exhaustive]
    NotWellOriented {
        /// The projection factor at fault. Preprocessing may have changed what its variables mean.
        factor: Poly,
    },
    /// The method that the options chose cannot take this input.
    #[error(transparent)]
    Decomposition(cylindra_cad::Error),
}

impl From<cylindra_cad::Error> for Error {
    fn from(error: cylindra_cad::Error) -> Error {
        match error {
            cylindra_cad::Error::Interrupted(reason) => reason.into(),
            cylindra_cad::Error::NotWellOriented { factor, .. } => {
                Error::NotWellOriented { factor }
            }
            other => Error::Decomposition(other),
        }
    }
}

impl From<cylindra_decide::Error> for Error {
    fn from(error: cylindra_decide::Error) -> Error {
        interruption(error).into()
    }
}

pub(crate) fn interruption(error: cylindra_decide::Error) -> Interrupted {
    match error {
        cylindra_decide::Error::Interrupted(reason) => reason,
        other => unreachable!("only sentences are decided, and the search is sound: {other}"),
    }
}
