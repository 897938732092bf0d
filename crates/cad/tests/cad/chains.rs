//! Regular chains against the paper's counts, and against projection.

use std::collections::BTreeSet;

use cylindra_cad::{Decomposition, Method, Options, Plan};
use cylindra_formula::Body;
use cylindra_poly::Sign;
use proptest::prelude::*;

use crate::random::{list, set};
use crate::reference::reference;
use crate::sets::check_set;
use crate::{check_points, plan, probes, read, samples};

fn chains() -> Options {
    let mut options = Options::default();
    options.method = Method::Chains;
    options
}

fn sign_vectors(cells: &Decomposition) -> BTreeSet<Vec<Sign>> {
    cells.cells().map(|cell| cell.signs().unwrap()).collect()
}

#[test]
fn the_parabola_has_8_complex_cells_and_27_real_ones() {
    let plan = plan(&read("paper/01-parabola.cad"), &chains()).unwrap();
    assert_eq!((plan.statistics().complex_cells, plan.count()), (Some(8), Ok(27)));
}

#[test]
fn counts_are_within_a_tenth_of_the_papers() {
    let rows = reference("paper_cells");
    assert_eq!(rows.len(), 15);
    for (name, cells) in rows {
        let count = plan(&read(&name), &chains()).unwrap().count().unwrap();
        assert!(10 * count <= 11 * cells, "{name}: {count}");
    }
}

/// The paper did not finish these. Nothing in them degenerates, so cases save no cell.
#[test]
fn examples_16_and_17_have_as_many_cells_as_by_qepcad() {
    let count = |name| plan(&read(name), &chains()).unwrap().count().unwrap();
    let counts = ["paper/16-collision.cad", "paper/17-mccallum-trivariate.cad"].map(count);
    assert_eq!(counts, [45979, 877]);
}

#[test]
fn degenerate_inputs_have_the_sign_vectors_of_projection() {
    let rows = reference("lazard_cells");
    let names: Vec<_> =
        rows.iter().map(|row| &row.0).filter(|n| n.starts_with("degenerate")).collect();
    assert!(names.len() > 15);
    for name in names {
        let vectors =
            |options| sign_vectors(&plan(&read(name), &options).unwrap().build().unwrap());
        assert_eq!(vectors(chains()), vectors(Options::default()), "{name}");
    }
}

#[test]
fn any_formula_keeps_its_set() {
    let formulas = [
        "(x^2 + y^2 = 1 and x*y < z) or (z = x*y and z^2 > x + y)",
        "(x*z = y) <-> (z^2 < x or y != 1)",
        "not (z^2 = y -> x*z >= 1)",
        "y = root(2, (y - x)^2*(y + 1)) and x*y = 1",
        "z = y and z < root(2, z^3 + x*z + 1)",
    ];
    for (formula, defining_formulas) in formulas.iter().flat_map(|f| [(f, false), (f, true)]) {
        let mut options = chains();
        options.defining_formulas = defining_formulas;
        check_set(&format!("vars x, y, z\n{formula}").parse().unwrap(), &options).unwrap();
    }
}

#[test]
fn equations_spare_complex_cells() {
    let complex_cells = |constraints| {
        let mut options = chains();
        options.constraints = constraints;
        plan(&read("sets/constraint-many-others.cad"), &options).unwrap().statistics().complex_cells
    };
    assert!(3 * complex_cells(true).unwrap() < complex_cells(false).unwrap());
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn both_methods_find_the_same_sign_vectors((variables, polys) in list()) {
        let build = |options| Plan::new(variables, &polys, &options).unwrap().build().unwrap();
        let (by_chains, by_projection) = (build(chains()), build(Options::default()));
        prop_assert_eq!(sign_vectors(&by_chains), sign_vectors(&by_projection));
        let points = [samples(&by_projection, 60), probes(variables, &Vec::from_iter(&polys))];
        check_points(&by_chains, &Body::Polynomials(polys.clone()), &points.concat());
    }

    #[test]
    fn open_cells_alone_have_the_same_sign_vectors((variables, polys) in list()) {
        let vectors = |open_cells_only| {
            let mut options = chains();
            options.open_cells_only = open_cells_only;
            let all = Plan::new(variables, &polys, &options).unwrap().build().unwrap();
            let kept = all.cells().filter(|cell| open_cells_only || cell.dimension() == variables);
            kept.map(|cell| cell.signs()).collect::<BTreeSet<_>>()
        };
        prop_assert_eq!(vectors(true), vectors(false));
    }

    #[test]
    fn sets_with_curtains_are_right(problem in set(), defining_formulas: bool) {
        let mut options = chains();
        // In four variables, all the derivatives can take seconds.
        options.defining_formulas = defining_formulas && problem.free_count() == 3;
        check_set(&problem, &options).unwrap();
    }
}

#[test]
fn root_atoms_hold_on_open_cells() {
    for text in [
        "x < root(2, x^2 - 2)",
        "vars x, y; y > root(1, y^2 - x)",
        "vars x, y; not y > root(1, y^2 - x)",
    ] {
        let open_cells = |mut options: Options| {
            options.open_cells_only = true;
            plan(text, &options)
                .unwrap()
                .build()
                .unwrap()
                .cells()
                .map(|cell| cell.index())
                .collect::<Vec<_>>()
        };
        assert_eq!(open_cells(chains()).len(), 2, "{text}");
        assert_eq!(open_cells(chains()), open_cells(Options::default()), "{text}");
    }
}
