//! Adjacent and incident pairs, against Arnon's sentence.

use cylindra_poly::Control;
use cylindra_topology::{CellGraph, Error, is_adjacent, is_incident};

use crate::{problem, study};

/// Compares the pairs for which `is_chosen` holds of the two indices.
///
/// Returns how many were compared, and how many were passed over for taking more than `work`.
pub(crate) fn compare(
    graph: &CellGraph,
    work: u64,
    is_chosen: impl Fn(&[usize], &[usize]) -> bool,
) -> [usize; 2] {
    let cells = || graph.cells().iter().enumerate();
    let pairs = cells().flat_map(|(i, c)| cells().map(move |(j, d)| ((i, j), c, d)));
    let (mut decided, mut open) = (0, 0);
    for (pair, c, d) in pairs.filter(|(_, c, d)| c != d && is_chosen(&c.index(), &d.index())) {
        let control = Control::new().with_work_limit(work);
        let found =
            (graph.adjacent().any(|own| own == pair), graph.incident().any(|own| own == pair));
        match is_adjacent(c, d, &control)
            .and_then(|meets| Ok((meets, is_incident(c, d, &control)?)))
        {
            Err(Error::Interrupted(_)) => open += 1,
            expected => {
                assert_eq!(Ok(found), expected, "{c:?} and {d:?}");
                decided += 1;
            }
        }
    }
    [decided, open]
}

/// A cell on a cylinder line, and one over an interval next to it.
pub(crate) fn are_side_by_side(c: &[usize], d: &[usize]) -> bool {
    c[0].is_multiple_of(2) && c[0].abs_diff(d[0]) == 1
}

#[test]
fn the_circle_has_the_pairs_of_the_sentence() {
    let topology = study(&problem("vars x, y\nx^2 + y^2 - 1"), true);
    let graph = topology.cell_graph().unwrap();
    assert_eq!((graph.cells().len(), graph.incident().count()), (13, 28));
    assert_eq!(compare(graph, u64::MAX, |_, _| true), [13 * 12, 0]);
}

#[test]
fn asymptotes_and_singular_points_have_the_pairs_of_the_sentence() {
    for curve in ["x*(x*y^2 - 1)", "y^2 - x^3", "x^2 + y^2"] {
        let topology = study(&problem(&format!("vars x, y\n{curve}")), true);
        assert!(
            compare(topology.cell_graph().unwrap(), u64::MAX, are_side_by_side)[0] > 0,
            "{curve}"
        );
    }
}

#[test]
fn adjacent_cells_need_not_be_incident() {
    // The sheet over 0 < y < x has the segment from 0 to 1 of the z-axis in its closure.
    let text = "vars x, y, z\nx*z = y and 0 < y < x or x = 0 and y = 0 and 2*z != 1 and z > 0";
    let topology = study(&problem(text), true);
    let graph = topology.cell_graph().unwrap();
    assert_eq!(topology.betti_numbers(), [1, 0, 0]);
    assert_eq!(graph.components(), [Some(0); 5]);
    assert_eq!(graph.adjacent().filter(|pair| pair.0 < 2).collect::<Vec<_>>(), [(0, 2), (1, 4)]);
    assert_eq!(graph.incident().filter(|pair| pair.0 < 2).collect::<Vec<_>>(), [(0, 2)]);
    assert!(compare(graph, u64::MAX, |c, _| c[0] == 2)[0] > 0);
}

#[test]
fn a_nearby_point_decides_what_counting_cannot() {
    // Two double roots over x = 0, of which only one has real roots on each side.
    let topology = study(&problem("vars x, y\n(y^2 - 1)^2 = x*y"), true);
    assert_eq!(topology.statistics().probed_pairs, 2);
    assert_eq!(
        Vec::from_iter(topology.cell_graph().unwrap().incident()),
        [(2, 0), (2, 1), (3, 4), (3, 5)]
    );
}

#[test]
fn nearby_points_follow_sections_into_singular_points() {
    // The sign of the factor on the right tells which of two double roots splits.
    let cases: [(&str, &[usize]); 3] = [
        // Two graphs over half-planes, where x is a cube root.
        ("x, y, z\n(z^2 - 1)^2 = (y^2 - x^3)*z", &[2, 0, 0]),
        // A cylinder and a sphere.
        ("x, y, z\n(z^2 - 1)^2 = (x^2 + y^2 - 1)*z", &[2, 1, 1]),
        ("x, y, z, w\n(w^2 - 1)^2 = (x^2 + y^2 + z^2 - 1)*w", &[2, 0, 1, 1]),
    ];
    for (text, betti) in cases {
        let topology = study(&problem(&format!("vars {text}")), true);
        assert!(topology.statistics().probed_pairs > 0);
        assert_eq!(topology.betti_numbers(), betti, "{text}");
    }
}
