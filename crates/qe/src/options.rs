use std::fmt;
use std::sync::Arc;

use cylindra_cad::Method;
use cylindra_formula::Formula;
use cylindra_poly::Control;
use cylindra_projection::ProjectionOperator;

/// How to eliminate. Start from the default, and set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// With [`Method::Chains`], the whole matrix is decomposed by regular chains.
    pub method: Method,
    /// A projection operator with which to decompose the whole matrix.
    ///
    /// The default, `None`, projects cell by cell only what each needs. It is much faster, and
    /// answers every input.
    pub operator: Option<Arc<dyn ProjectionOperator>>,
    /// Whether to use equational constraints in decompositions.
    pub constraints: bool,
    /// A condition on the free variables, outside which the answer does not matter.
    pub assumption: Option<Formula>,
    /// Whether the answer may compare variables with roots of polynomials.
    pub extended: bool,
    /// Whether to remove by substitution what quantifiers it can, before any decomposition.
    pub preprocess: bool,
    /// Cancellation, limits on time and work, and the progress hook.
    pub control: Control,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            method: Method::Projection,
            operator: None,
            constraints: true,
            assumption: None,
            extended: false,
            preprocess: true,
            control: Control::new(),
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("operator", &self.operator.as_ref().map(|operator| operator.name()))
            .field("constraints", &self.constraints)
            .field("assumption", &self.assumption)
            .field("extended", &self.extended)
            .field("preprocess", &self.preprocess)
            .finish_non_exhaustive()
    }
}
