//! CylindricalDecompose.

use cylindra_chains::{
    ComplexTree, Error, Known, Options, cylindrical_decompose, cylindrical_decompose_with,
};
use cylindra_poly::{Control, Interrupted, Poly};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::*;

/// Definition 2 of the paper, over each point of the grid.
pub(crate) fn assert_cylindrical(tree: &ComplexTree) {
    for point in (0..tree.variables() as u32).flat_map(grid) {
        let cell = tree.locate(&point);
        assert!(cell.level() == point.len() && cell.to_system().contains(&point));
        let rest = cell.children().last().unwrap();
        assert_eq!(
            (rest.equation(), rest.inequations().count() + 1),
            (None, cell.children().len())
        );
        assert_separates(rest.inequations(), &point);
    }
}

fn parabola() -> Poly {
    let [a, b, c, x] = [0, 1, 2, 3].map(Poly::variable);
    a * &x * &x + b * x + c
}

#[test]
fn the_parabola_has_the_tree_of_the_paper() {
    let tree = cylindrical_decompose(&[parabola()], 4, &Control::new()).unwrap();
    let show = |poly: &Poly| poly.display(&["a", "b", "c", "x"]).to_string();
    let cells = tree.leaves().map(|leaf| {
        let equations: Vec<_> = leaf.path().iter().filter_map(|c| c.equation()).map(show).collect();
        format!("{} {} [{}]", leaf.dimension(), leaf.lies_in(0).unwrap(), equations.join(", "))
    });
    let expected = [
        "1 true [a, b, c]",
        "2 false [a, b]",
        "2 true [a, b*x + c]",
        "3 false [a]",
        "2 true [4*a*c - b^2, 2*a*x + b]",
        "3 false [4*a*c - b^2]",
        "3 true [a*x^2 + b*x + c]",
        "4 false []",
    ];
    assert_eq!(cells.collect::<Vec<_>>(), expected);
    assert_cylindrical(&tree);
}

#[test]
fn a_product_that_vanishes_needs_no_cases() {
    let [x, y] = [0, 1].map(Poly::variable);
    let tree = cylindrical_decompose(&[x * y], 2, &Control::new()).unwrap();
    assert_eq!(tree.leaves().len(), 3);
}

#[test]
fn constants_and_the_empty_space() {
    for variables in [0, 2] {
        let inputs = [Poly::zero(), Poly::from(-7)];
        let tree = cylindrical_decompose(&inputs, variables, &Control::new()).unwrap();
        let found: Vec<_> = tree.leaves().map(|leaf| (leaf.lies_in(0), leaf.lies_in(1))).collect();
        assert_eq!(found, [(Some(true), Some(false))]);
    }
}

#[test]
fn limits_and_bad_spaces_are_errors() {
    let error = |variables, control| cylindrical_decompose(&[parabola()], variables, control).err();
    let (free, limited) = (Control::new(), Control::new().with_work_limit(10));
    assert_eq!(error(3, &free), Some(Error::OutsideSpace { variable: 3, variables: 3 }));
    assert_eq!(error(257, &free), Some(Error::TooManyVariables(257)));
    assert_eq!(error(4, &limited), Some(Error::Interrupted(Interrupted::WorkLimit)));
}

#[test]
fn the_largest_space_fits_on_the_stack() {
    let monomial: Poly = (0..256).map(Poly::variable).product();
    let tree = cylindrical_decompose(&[monomial + Poly::from(1)], 256, &Control::new()).unwrap();
    assert_eq!(tree.leaves().len(), 257);
}

#[test]
fn trees_can_be_shared_between_threads() {
    let tree = cylindrical_decompose(&[parabola()], 4, &Control::new()).unwrap();
    let count = std::thread::scope(|scope| scope.spawn(|| tree.cells(3).len()).join().unwrap());
    assert_eq!(count, 5);
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn inputs_are_invariant_on_the_grid(f in polynomial(), others in vec(multilinear(), 0..3)) {
        let inputs = [vec![f], others].concat();
        let tree = cylindrical_decompose(&inputs, 3, &Control::new())?;
        assert_cylindrical(&tree);
        for point in grid(3) {
            for (i, input) in inputs.iter().enumerate() {
                prop_assert_eq!(tree.locate(&point).lies_in(i), Some(vanishes(input, &point)));
            }
        }
    }

    #[test]
    fn a_filter_skips_just_what_it_is_told(f in multilinear(), g in polynomial()) {
        let mut options = Options::default();
        let on_f = |input, known: Known| input == 0 || known.lies_in(0) != Some(false);
        options.filter = Some(&on_f);
        options.derivatives = true;
        let tree = cylindrical_decompose_with(&[f.clone(), g.clone()], 3, &options, &Control::new())?;
        assert_cylindrical(&tree);
        for point in grid(3) {
            let is_asked = vanishes(&f, &point) || g.level() < f.level();
            prop_assert_eq!(tree.locate(&point).lies_in(1), is_asked.then(|| vanishes(&g, &point)));
        }
    }

    /// Reaches the cells that have no rational point.
    #[test]
    fn inputs_are_zero_or_regular_on_each_cell(f in polynomial(), g in multilinear()) {
        let (inputs, control) = ([f, g], Control::new());
        for leaf in cylindrical_decompose(&inputs, 3, &control)?.leaves() {
            let system = leaf.to_system();
            assert_squarefree_regular(&system);
            for (i, input) in inputs.iter().enumerate() {
                let is_zero = leaf.lies_in(i).unwrap();
                prop_assert_eq!(system.chain().ideal_contains(input, &control)?, is_zero);
                prop_assert_eq!(system.chain().is_regular(input, &control)?, !is_zero);
            }
        }
    }
}
