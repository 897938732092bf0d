//! The polynomials that the kernels are measured on.

use cylindra_formula::{Body, Problem};
use cylindra_poly::{Control, Poly, UniPoly};
use cylindra_resultant::resultant;

pub(crate) const CURVE_12: &str = include_str!("../../testdata/hard/curve-12.cad");
pub(crate) const CUBICS_2: &str = include_str!("../../testdata/hard/cubics-2.cad");
pub(crate) const SEXTICS_4: &str = include_str!("../../testdata/hard/sextics-4.cad");

/// The polynomials of a problem file.
pub(crate) fn list(text: &str) -> Vec<Poly> {
    let problem: Problem = text.parse().unwrap();
    let Body::Polynomials(polys) = problem.body() else { panic!("not a list of polynomials") };
    polys.clone()
}

/// A polynomial in x, y, z and w.
pub(crate) fn poly(text: &str) -> Poly {
    list(&format!("vars x, y, z, w\n{text}")).remove(0)
}

pub(crate) fn univariate(poly: &Poly) -> UniPoly {
    poly.to_univariate().unwrap()
}

/// The minimal polynomial of the sum of the square roots of `primes`. It is irreducible, but has
/// only linear and quadratic factors modulo any prime.
pub(crate) fn swinnerton_dyer(primes: &[u32]) -> Poly {
    primes.iter().fold(poly("x"), |minimal, prime| {
        let square = poly(&format!("(y - x)^2 - {prime}"));
        resultant(&minimal.rename(|_| 1), &square, 1, &Control::new()).unwrap()
    })
}

/// The Chebyshev polynomial, all of whose roots are real and crowd towards -1 and 1.
pub(crate) fn chebyshev(degree: usize) -> Poly {
    let twice_x = poly("2*x");
    let step = |(low, high): (Poly, Poly), _| (high.clone(), high * &twice_x - low);
    (0..degree).fold((poly("1"), poly("x")), step).0
}
