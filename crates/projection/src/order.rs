use std::cmp::Reverse;

use cylindra_poly::{Poly, Var};

/// Orders `variables` for a decomposition of `polys`: the base first, the first to project last.
///
/// The variable whose degrees sum to the least is projected first, since that sum bounds the size of
/// the next level (del Río and England 2022). Brown's heuristic breaks ties, and then the given order.
pub fn choose_order<'a>(
    variables: &[Var],
    polys: impl IntoIterator<Item = &'a Poly> + Clone,
) -> Vec<Var> {
    let weight = |&v: &Var| {
        let (mut degree_sum, mut degree, mut term_degree, mut terms) = (0u64, 0, 0u64, 0usize);
        for poly in polys.clone().into_iter().filter(|poly| v < poly.level()) {
            degree_sum += u64::from(poly.degree(v));
            degree = degree.max(poly.degree(v));
            for (monomial, _) in poly.terms().filter(|(monomial, _)| monomial[v] > 0) {
                term_degree = term_degree.max(monomial.iter().map(|&e| u64::from(e)).sum());
                terms += 1;
            }
        }
        Reverse((degree_sum, degree, term_degree, terms))
    };
    let mut order = variables.to_vec();
    order.sort_by_cached_key(weight);
    order
}
