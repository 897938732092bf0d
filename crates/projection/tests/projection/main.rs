//! The operators on examples from the literature.

use std::collections::BTreeSet;

use cylindra_formula::{Body, Problem};
use cylindra_poly::{Control, Poly};
use cylindra_projection::operators::{Arnon, Brown, Collins, Equational, Hong, Lazard, McCallum};
use cylindra_projection::{
    FactorTable, Invariance, Origin, Projection, ProjectionOperator, Task, choose_order,
};

fn polys(variables: &str, list: &str) -> Vec<Poly> {
    let problem: Problem = format!("vars {variables}\n{list}").parse().unwrap();
    let Body::Polynomials(polys) = problem.body() else { panic!("not a list") };
    polys.clone()
}

/// Projects, with the first input as the constraint.
fn project(
    operator: &dyn ProjectionOperator,
    variables: &str,
    list: &str,
) -> (FactorTable, Projection) {
    let (mut table, control) = (FactorTable::new(), Control::new());
    let inputs = table.insert_all(&polys(variables, list), &control).unwrap();
    let constraints = [inputs[0].ids().collect()];
    let mut task = Task::new(variables.split(',').count(), &inputs);
    task.constraints = &constraints;
    let projection = Projection::new(&mut table, operator, &task, &control).unwrap();
    (table, projection)
}

fn level(
    operator: &dyn ProjectionOperator,
    variables: &str,
    list: &str,
    v: usize,
) -> BTreeSet<Poly> {
    project(operator, variables, list)
        .1
        .level(v)
        .polys()
        .iter()
        .map(|poly| (**poly).clone())
        .collect()
}

fn set(variables: &str, list: &str) -> BTreeSet<Poly> {
    polys(variables, list).into_iter().map(Poly::primitive_part).collect()
}

/// Section 6 of Arnon, Collins and McCallum, with its misprints recomputed.
#[test]
fn collins_gives_the_papers_proj() {
    let input = "144*y^2 + 96*x^2*y + 9*x^4 + 105*x^2 + 70*x - 98, x*y^2 + 6*x*y + x^3 + 9*x";
    let resultant =
        "81*x^8 + 3330*x^6 + 1260*x^5 - 37395*x^4 - 45780*x^3 - 32096*x^2 + 167720*x + 1435204";
    let small = format!("x, x^4 - 15*x^2 - 10*x + 14, {resultant}");
    let all = format!(
        "{small}, 9*x^4 + 105*x^2 + 70*x - 98, x^2 + 9, x - 3, x + 3, 3*x^4 - 33*x^2 - 70*x - 226, 7*x^4 + 39*x^2 - 70*x + 98,
         81*x^8 + 5922*x^6 + 1260*x^5 + 31725*x^4 - 25620*x^3 + 40768*x^2 - 13720*x + 9604"
    );
    assert_eq!(level(&Collins, "x, y", input, 0), set("x", &all));
    assert_eq!(level(&Hong, "x, y", input, 0), set("x", &format!("{small}, x - 3, x + 3")));
    assert_eq!(level(&McCallum, "x, y", input, 0), set("x", &small));
    assert_eq!(
        level(&Lazard, "x, y", input, 0),
        set("x", &format!("{small}, 9*x^4 + 105*x^2 + 70*x - 98, x^2 + 9"))
    );
}

#[test]
fn arnon_adds_the_discriminants_of_derivatives() {
    let input = "y^4 + x*y^2 + y + 1";
    let (plain, augmented) = (level(&Collins, "x, y", input, 0), level(&Arnon, "x, y", input, 0));
    assert!(augmented.is_superset(&plain));
    assert!((&augmented - &plain).is_superset(&set("x", "2*x + 3, 4*x^2 - 6*x + 9")));
}

#[test]
fn brown_adds_coefficients_only_where_they_can_vanish_together() {
    let coefficients = |operator: &dyn ProjectionOperator, input: &str| {
        let (table, projection) = project(operator, "x, y, z", input);
        let factor = projection.level(2).ids()[0];
        (0..=table.degree(factor))
            .filter(|&power| table.derived(Origin::Coefficient(factor, power)).is_some())
            .count()
    };
    let never_nullified = "(y - 1)*z^2 + x*z + y";
    assert_eq!(
        (coefficients(&Brown, never_nullified), coefficients(&McCallum, never_nullified)),
        (1, 3)
    );
    assert_eq!(coefficients(&Brown, "(x^2 + y^2 + 1)*z + x"), 1);
    assert_eq!(coefficients(&Brown, "x*z^2 + y*z + x + y"), 2);
    assert_eq!(coefficients(&Brown, "x*z^2 + x*y*z + y"), 3);
}

#[test]
fn a_constraint_leaves_out_the_pairs_of_other_factors() {
    let (variables, input) = ("x, y", "(y - x)*(y + x - 2), y - 3, y^2 - x - 5");
    let restricted = set("x", "x - 1, x - 3, x + 1, x^2 - x - 5, x^2 - 5*x - 1");
    assert_eq!(level(&Equational(McCallum), variables, input, 0), restricted);
    assert_eq!(&level(&McCallum, variables, input, 0) - &restricted, set("x", "x + 5, x - 4"));
    assert_eq!(
        &level(&Equational(Lazard), variables, input, 0) - &restricted,
        set("x", "x, x - 2")
    );
}

#[test]
fn only_discriminants_and_resultants_must_keep_their_order() {
    let (table, projection) = project(&McCallum, "a, b, x", "a*x^2 + b");
    let needs: Vec<_> =
        (0..3).flat_map(|v| projection.level(v).iter()).map(|(_, needed)| needed).collect();
    assert_eq!(needs, [Invariance::Order, Invariance::Order, Invariance::Sign]);
    let (input, a) = (projection.level(2).ids()[0], table.find(&Poly::variable(0)).unwrap());
    assert_eq!(projection.origins(a), [Origin::Coefficient(input, 2), Origin::Discriminant(input)]);
}

#[test]
fn the_variable_of_least_degree_is_projected_first() {
    assert_eq!(choose_order(&[0, 1, 2], &polys("x, y, z", "x + y^3 + z^2, x*y - z^2")), [1, 2, 0]);
    assert_eq!(choose_order(&[0, 1], &polys("x, y", "x^2 + y^2 - 1")), [0, 1]);
}
