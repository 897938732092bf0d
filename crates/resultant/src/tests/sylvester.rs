//! The oracle of the tests: subresultants from their definition as determinants.

use cylindra_poly::{Poly, Var};

/// Bareiss' fraction-free elimination.
fn determinant(mut rows: Vec<Vec<Poly>>) -> Poly {
    let mut previous = Poly::from(1);
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return Poly::zero();
        };
        if pivot != k {
            rows.swap(k, pivot);
            rows[k].iter_mut().for_each(|entry| *entry = -&*entry);
        }
        for i in k + 1..rows.len() {
            for j in k + 1..rows.len() {
                let minor = &rows[k][k] * &rows[i][j] - &rows[i][k] * &rows[k][j];
                rows[i][j] = minor.div_exact(&previous).unwrap();
            }
        }
        previous = rows[k][k].clone();
    }
    previous
}

/// The coefficient of `v^power` in `S_j`.
pub(crate) fn minor(f: &Poly, g: &Poly, v: Var, j: u32, power: u32) -> Poly {
    let (m, n) = (f.degree(v), g.degree(v));
    let row = |p: &Poly, shift: u32| {
        let columns = (j + 1..m + n - j).rev().chain([power]);
        columns
            .map(|c| c.checked_sub(shift).map_or(Poly::zero(), |c| p.coefficient(v, c)))
            .collect()
    };
    let rows = (0..n - j).rev().map(|i| row(f, i)).chain((0..m - j).rev().map(|i| row(g, i)));
    determinant(rows.collect())
}

/// `S_j` for each `j` below both degrees.
pub(crate) fn chain(f: &Poly, g: &Poly, v: Var) -> Vec<Poly> {
    let subresultant = |j| {
        let coefficients: Vec<Poly> = (0..=j).map(|power| minor(f, g, v, j, power)).collect();
        Poly::from_coefficients(v, &coefficients)
    };
    (0..f.degree(v).min(g.degree(v))).map(subresultant).collect()
}
