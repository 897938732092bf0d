//! Stacks against direct evaluation, and proof that each tier and nullification branch is reached.

use std::sync::Arc;

use cylindra_algnum::{Point, Prepared};
use cylindra_formula::{Body, Problem};
use cylindra_lift::{Cell, LiftError, LiftStatistics, Lifter, lazard_residue, valuation};
use cylindra_poly::{Control, Poly, Sign};
use cylindra_projection::operators::{Collins, Lazard, McCallum};
use cylindra_projection::{FactorTable, Projection, ProjectionOperator, Task};

fn polys(variables: &str, list: &str) -> Vec<Poly> {
    let problem: Problem = format!("vars {variables}\n{list}").parse().unwrap();
    let Body::Polynomials(polys) = problem.body() else { panic!("not a list") };
    polys.clone()
}

/// Lifts everything, checks each factor's sign at each sample, and returns the top cells' number.
fn check(
    operator: &dyn ProjectionOperator,
    variables: &str,
    list: &str,
) -> Result<(usize, LiftStatistics), LiftError> {
    let (mut table, control) = (FactorTable::new(), Control::new());
    let inputs = table.insert_all(&polys(variables, list), &control)?;
    let projection = Projection::new(
        &mut table,
        operator,
        &Task::new(variables.split(',').count(), &inputs),
        &control,
    )?;
    let (mut cells, mut statistics) = (vec![Cell::origin()], LiftStatistics::default());
    for factors in (0..projection.variables()).map(|v| projection.level(v)) {
        for base in std::mem::take(&mut cells) {
            let mut lifter = Lifter::new(base, &control)?;
            cells.extend(lifter.stack(&table, factors)?.cells());
            statistics += lifter.statistics();
        }
        for cell in &cells {
            // Built from bare roots, this point knows nothing of what the stacks found to vanish on it.
            let sample = cell.sample(&control)?;
            let bare = (0..sample.level()).try_fold(Point::origin(), |point, v| {
                point.extend_by_root(sample.coordinate_root(v, &control)?, &control)
            })?;
            for (&id, poly) in factors.ids().iter().zip(factors.polys()) {
                assert_eq!(
                    cell.sign(&table, id),
                    Some(bare.sign(poly, &control)?),
                    "{poly:?} on {cell:?}"
                );
            }
        }
    }
    Ok((cells.len(), statistics))
}

#[test]
fn tangencies_and_crossings_need_only_doubles() {
    let (_, statistics) =
        check(&McCallum, "x, y", "x^2 + y^2 - 2, y^3 - x*y - 1, 3*y - x").unwrap();
    assert!(statistics.double_decisions > 0);
    assert_eq!((statistics.multiprecision_decisions, statistics.exact_decisions), (0, 0));
}

#[test]
fn a_near_miss_needs_more_precision() {
    let (cells, statistics) =
        check(&McCallum, "x, y", "x^2 + y^2 - 2, (x - 2)^2 + (y - 2)^2 - 2 - 1/10^40").unwrap();
    assert_eq!(cells, 73);
    assert!(statistics.multiprecision_decisions > 0);
}

#[test]
fn a_gcd_of_higher_degree_needs_exact_arithmetic() {
    let (cells, statistics) = check(&McCallum, "x, y", "(y - x)^3*(y^2 - 3)^2 + x^2 - 2").unwrap();
    assert_eq!(cells, 83);
    assert!(statistics.exact_decisions > 0);
}

#[test]
fn common_roots_may_be_complex() {
    assert_eq!(
        check(&McCallum, "x, y", "(y^2 + 1)^2*(y - 1) + x^2 - 2, y^2 + x^2 - 1").unwrap().0,
        35
    );
}

#[test]
fn each_operator_treats_a_nullified_factor_in_its_own_way() {
    let branches = |operator: &dyn ProjectionOperator| {
        let (_, s) = check(operator, "x, y, z, w", "w^2 - x*z + y^2").unwrap();
        [s.nullified_ignored, s.nullified_delineated, s.nullified_residues].map(|count| count > 0)
    };
    assert_eq!(branches(&Collins), [true, false, false]);
    assert_eq!(branches(&McCallum), [false, true, false]);
    assert_eq!(branches(&Lazard), [false, false, true]);
}

#[test]
fn a_delineating_polynomial_cuts_only_where_the_order_rises() {
    // The gradient of x*z - y^2 vanishes at z = 0 over the origin; that of x*z - y vanishes nowhere.
    let over_origin = |list: &str| {
        let (mut table, control) = (FactorTable::new(), Control::new());
        let inputs = table.insert_all(&polys("x, y, z, w", list), &control).unwrap();
        let projection =
            Projection::new(&mut table, &McCallum, &Task::new(4, &inputs), &control).unwrap();
        let lift = |cell, v| {
            Lifter::new(cell, &control).unwrap().stack(&table, projection.level(v)).unwrap()
        };
        lift(lift(lift(Cell::origin(), 0).cell(1), 1).cell(1), 2).cell_count()
    };
    assert_eq!((over_origin("w^2 - x*z + y^2"), over_origin("w^2 - x*z + y")), (3, 1));
}

#[test]
fn over_a_line_the_order_is_kept_or_the_operator_fails() {
    assert!(check(&McCallum, "a, x, y, z, w", "w^2 - x*z + y").unwrap().1.nullified_delineated > 0);
    assert!(check(&McCallum, "a, x, y, z, w", "w^2 - x*z + y^2").is_ok());
    // Over x = y = 0 the order rises where z = a, which no factor marks.
    let moving = "w^2 - x*(z - a) + y^2";
    assert!(
        matches!(check(&McCallum, "a, x, y, z, w", moving), Err(LiftError::NotWellOriented { cell, .. }) if cell == [1, 2, 2])
    );
    assert!(check(&Lazard, "a, x, y, z, w", moving).is_ok());
    // Here it rises where z = 0, and rises further there as `a` passes through 0.
    assert!(check(&McCallum, "a, x, y, z, w", "w^2 - x*z^2 - a*y^2 - y^3").is_err());
}

/// Example 2 of Nair, Davenport and Sankaran.
#[test]
fn valuations_are_the_papers() {
    let at = |variables: &str, poly: &str, coordinates: &[i32]| {
        let point = coordinates
            .iter()
            .fold(Point::origin(), |point, &c| point.extend_by_rational(c.into()));
        valuation(&polys(variables, poly).remove(0).into(), &point, &Control::new())
            .unwrap()
            .unwrap()
    };
    assert_eq!([0, 1].map(|x| at("x", "x^3 - 2*x^2 + x", &[x])), [[1], [2]]);
    assert_eq!(
        [[0, 0], [2, 1], [0, 1]].map(|point| at("x, y", "x*(y - 1)^2", &point)),
        [[1, 0], [0, 2], [1, 2]]
    );
    assert!(
        lazard_residue(&Poly::zero().into(), &Point::origin(), &Control::new()).unwrap().is_none()
    );
}

#[test]
fn a_stack_on_a_constraint_has_other_signs_on_its_sections_only() {
    let (mut table, control) = (FactorTable::new(), Control::new());
    let inputs = table.insert_all(&polys("x", "x^2 - 2, x - 1"), &control).unwrap();
    let projection =
        Projection::new(&mut table, &Lazard, &Task::new(1, &inputs), &control).unwrap();
    let [constraint, other] = [0, 1].map(|i| inputs[i].factors()[0].0);
    let stack = Lifter::new(Cell::origin(), &control)
        .unwrap()
        .stack_on_constraint(&table, projection.level(0), &[constraint])
        .unwrap();
    let signs: Vec<_> = stack.cells().map(|cell| cell.sign(&table, other)).collect();
    assert_eq!(signs, [None, Some(Sign::Negative), None, Some(Sign::Positive), None]);
}

#[test]
fn a_separated_stack_embeds_in_a_finer_one() {
    let control = Control::new();
    let stack = |list: &str| {
        let polys: Arc<[Prepared]> = polys("x", list).into_iter().map(Prepared::new).collect();
        Lifter::new(Cell::origin(), &control).unwrap().separated_stack(&polys).unwrap()
    };
    let ranges =
        stack("x^2 - 2").ranges_in(&stack("x^2 - 2, x, 10^30*x^2 - 2*10^30 - 1"), &control);
    assert_eq!(ranges, Ok(vec![0..3, 3..4, 4..7, 7..8, 8..11]));
}
