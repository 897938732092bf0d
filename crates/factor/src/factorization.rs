use cylindra_poly::{Integer, Poly};

/// Polynomials with their multiplicities.
pub(crate) type Powers<P> = Vec<(P, u32)>;

/// A polynomial as an integer times powers of polynomials.
///
/// The factors are distinct and sorted. None is constant, and each is its own
/// [`Poly::primitive_part`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factorization {
    content: Integer,
    factors: Powers<Poly>,
}

impl Factorization {
    pub(crate) fn new(content: Integer, mut factors: Powers<Poly>) -> Factorization {
        factors.sort_unstable();
        Factorization { content, factors }
    }

    /// The integer factor, with its sign; 0 for the zero polynomial.
    pub fn content(&self) -> &Integer {
        &self.content
    }

    /// The factors with their multiplicities.
    pub fn factors(&self) -> &[(Poly, u32)] {
        &self.factors
    }

    /// The factors with their multiplicities.
    pub fn into_factors(self) -> Vec<(Poly, u32)> {
        self.factors
    }
}
