//! Sets: constraints, curtains, root atoms and defining formulas.

use cylindra_cad::{Error, Options, Plan, Statistics, without_root_atoms};
use cylindra_formula::{Kind, Problem};
use cylindra_poly::Control;
use cylindra_projection::operators::{Arnon, Equational, Lazard, McCallum};

use crate::{check_points, holds, plan, probes, read, samples, with};

/// Checks the set with `options` at the samples of a full decomposition of its polynomials, and back.
pub(crate) fn check_set(problem: &Problem, options: &Options) -> Result<Statistics, Error> {
    let (variables, formula) = (problem.free_count(), problem.formula().unwrap());
    let plan = Plan::new(variables, formula, options)?;
    let (set, polys) = (plan.build()?, formula.polynomials());
    let space = Plan::new(
        variables,
        &polys.iter().copied().cloned().collect::<Vec<_>>(),
        &Options::default(),
    )?
    .build()?;
    let points = [samples(&space, 100), samples(&set, 40), probes(variables, &polys)].concat();
    check_points(&set, problem.body(), &points);
    for cell in set
        .cells()
        .step_by(1 + set.cell_count() as usize / 12)
        .filter(|_| options.defining_formulas)
    {
        let defining = cell.formula().unwrap();
        assert!(defining.atoms().iter().all(|atom| matches!(atom.kind(), Kind::Atom { .. })));
        assert!(holds(&defining, &cell.sample(&Control::new())?));
        for point in points.iter().filter(|point| holds(&defining, point)) {
            assert_eq!(set.locate(point)?.as_ref(), Some(&cell), "at {point:?}");
        }
    }
    Ok(plan.statistics())
}

fn check_file(name: &str, options: &Options) -> Result<Statistics, Error> {
    check_set(&read(&format!("sets/{name}.cad")).parse().unwrap(), options)
}

fn without_constraints(mut options: Options) -> Options {
    options.constraints = false;
    options
}

#[test]
fn curtains_are_classified_and_refined() {
    for options in [Options::default(), with(Equational(Lazard))] {
        let curtains = |name| {
            check_file(name, &options)
                .map(|s| (s.point_curtains > 0, s.larger_curtains > 0))
                .unwrap()
        };
        assert_eq!(curtains("curtain-point"), (true, false));
        assert_eq!(curtains("constraint-two-factors"), (false, false));
        assert!(
            ["curtain-line", "curtain-factor", "curtain-algebraic"]
                .iter()
                .all(|name| curtains(name).1)
        );
        check_file("curtain-content", &options).unwrap();
    }
}

#[test]
fn mccallum_accepts_only_point_curtains() {
    let options = with(Equational(McCallum));
    assert_eq!(check_file("curtain-point", &options).unwrap().point_curtains, 1);
    assert!(matches!(check_file("curtain-line", &options), Err(Error::NotWellOriented { .. })));
    check_file("curtain-line", &without_constraints(options)).unwrap();
}

#[test]
fn constraints_are_found_and_save_cells() {
    let options = with(Equational(McCallum));
    let sizes = |name| {
        check_file(name, &options).unwrap().constraints.iter().map(Vec::len).collect::<Vec<_>>()
    };
    assert_eq!(
        (sizes("constraint-implicit"), sizes("constraints-two"), sizes("annulus")),
        (vec![2], vec![1, 1], vec![])
    );
    let built = |name: &str, options: &Options| {
        let plan = plan(&read(&format!("sets/{name}.cad")), options).unwrap();
        plan.count().map(|_| plan.statistics().cells_built).unwrap()
    };
    let name = "constraint-many-others";
    assert!(
        5 * built(name, &Options::default())
            <= built(name, &without_constraints(Options::default()))
    );
    assert!(
        built("curtain-algebraic", &with(Equational(Lazard)))
            < built("curtain-algebraic", &with(Lazard))
    );
}

#[test]
fn nothing_is_lifted_where_the_formula_is_decided() {
    let plan = plan("vars x, y\nx > 1 or (x = 0 and y^2 < 2 + x)", &Options::default()).unwrap();
    assert_eq!(
        plan.build().unwrap().cells().map(|cell| cell.index()).collect::<Vec<_>>(),
        [[4, 3], [7, 1]]
    );
    assert_eq!(plan.statistics().lifting.stacks, 3);
}

#[test]
fn defining_formulas_describe_their_cells() {
    for mut options in [Options::default(), with(Equational(Lazard)), with(Arnon)] {
        options.defining_formulas = true;
        for name in
            ["hilbert-quartic", "nodal-cubic", "whitney-umbrella", "curtain-line", "touching-discs"]
        {
            check_file(name, &options).unwrap();
        }
        check_set(&"vars x, y\ny^5 - 5*y^3 + 4*y != x".parse().unwrap(), &options).unwrap();
    }
}

#[test]
fn root_atoms_hold_only_where_the_root_exists() {
    let atoms = [
        "y < root(2, y^3 + x*y + 1)",
        "not y >= root(1, x*y^2 + x*y - x^2)",
        "y = root(2, (y - x)^2*(y + 1)) and x*y = 1",
    ];
    for atom in atoms {
        let problem: Problem = format!("vars x, y\n{atom}").parse().unwrap();
        check_set(&problem, &Options::default()).unwrap();
        let formula = problem.formula().unwrap();
        let plain = without_root_atoms(formula, &Control::new()).unwrap();
        assert!(plain.atoms().iter().all(|atom| matches!(atom.kind(), Kind::Atom { .. })));
        let differ = !cylindra_formula::Formula::iff(plain, formula.clone());
        assert_eq!(Plan::new(2, &differ, &Options::default()).unwrap().count(), Ok(0));
    }
}

#[test]
fn a_root_may_be_taken_in_a_lower_variable() {
    let set = plan("vars y, x\ny < root(2, y^2 + x^2 - 1)", &Options::default())
        .unwrap()
        .build()
        .unwrap();
    let contains = |y: i32, x: i32| set.locate_rational(&[y.into(), x.into()]).unwrap().is_some();
    assert_eq!(
        [contains(0, 0), contains(-5, 0), contains(1, 0), contains(-5, 1), contains(-5, 2)],
        [true, true, false, false, false]
    );
}
