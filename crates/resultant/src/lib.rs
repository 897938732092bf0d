//! Resultants, discriminants and subresultant chains of polynomials over the integers.
//!
//! All are the determinants of their definitions, sign included, whichever algorithm finds them.
//!
//! ```
//! use cylindra_poly::{Control, Poly};
//! use cylindra_resultant::{discriminant, resultant};
//!
//! let (x, y) = (Poly::variable(0), Poly::variable(1));
//! let circle = &x * &x + &y * &y - Poly::from(1);
//! let control = Control::new();
//! let crossings = resultant(&circle, &(y - x), 1, &control)?;
//! assert_eq!(crossings.display(&["x"]).to_string(), "2*x^2 - 1");
//! let tangents = discriminant(&circle, 1, &control)?;
//! assert_eq!(tangents.display(&["x"]).to_string(), "-4*x^2 + 4");
//! # Ok::<(), cylindra_poly::Interrupted>(())
//! ```

mod ducos;

use cylindra_poly::{Control, Interrupted, Poly, Var};

/// The resultant in `v`: the determinant of the Sylvester matrix, with the rows of `f` first.
///
/// It is 0 if `f` or `g` is zero. Otherwise, if `g` is free of `v`, it is `g` to the degree of `f`.
pub fn resultant(f: &Poly, g: &Poly, v: Var, control: &Control) -> Result<Poly, Interrupted> {
    match (f.degree(v), g.degree(v)) {
        _ if f.is_zero() || g.is_zero() => Ok(Poly::zero()),
        (m, 0) => Ok(g.pow(m)),
        (0, n) => Ok(f.pow(n)),
        _ => Ok(subresultants(f, g, v, control)?.swap_remove(0)),
    }
}

/// The discriminant in `v`: `(-1)^(n(n-1)/2) res(f, f') / lc(f)`, where `n` is the degree.
///
/// It is 1 for degree 1, and 0 if `f` is free of `v`.
pub fn discriminant(f: &Poly, v: Var, control: &Control) -> Result<Poly, Interrupted> {
    let degree = f.degree(v);
    if degree == 0 {
        return Ok(Poly::zero());
    }
    let multiple = resultant(f, &f.derivative(v), v, control)?;
    let value = multiple.div_exact(&f.leading_coefficient(v)).expect("it divides a column");
    Ok(if degree % 4 >= 2 { -value } else { value })
}

/// The subresultants `S_j` in `v`, for each `j` below both degrees. `S_0` is the resultant.
///
/// Defective and zero ones are included, so entry `j` is `S_j`, of degree at most `j`.
pub fn subresultants(
    f: &Poly,
    g: &Poly,
    v: Var,
    control: &Control,
) -> Result<Vec<Poly>, Interrupted> {
    let (m, n) = (f.degree(v) as usize, g.degree(v) as usize);
    if m == 0 || n == 0 {
        return Ok(Vec::new());
    }
    let (high, low) = if m < n { (g, f) } else { (f, g) };
    let chain = ducos::chain(&high.coefficients(v), &low.coefficients(v), control)?;
    let signed = chain.iter().enumerate().map(|(j, coefficients)| {
        let s = Poly::from_coefficients(v, coefficients);
        if m < n && (m - j) * (n - j) % 2 == 1 { -s } else { s }
    });
    Ok(signed.collect())
}

/// The principal subresultant coefficients: entry `j` is the coefficient of `v^j` in `S_j`.
///
/// Where a leading coefficient is not zero, the degree of the gcd of `f` and `g` is the first `j`
/// whose entry is not zero, if there is one.
pub fn principal_coefficients(
    f: &Poly,
    g: &Poly,
    v: Var,
    control: &Control,
) -> Result<Vec<Poly>, Interrupted> {
    let chain = subresultants(f, g, v, control)?;
    Ok(chain.iter().zip(0..).map(|(s, j)| s.coefficient(v, j)).collect())
}
