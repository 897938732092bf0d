use cylindra_decide::{Error, decide, find_point};
use cylindra_poly::{Control, Interrupted};

use crate::formula;

fn check(expected: bool, sentences: &[&str]) {
    let control = Control::new().with_work_limit(20_000_000);
    for text in sentences {
        assert_eq!(decide(&formula(text), &control), Ok(expected), "{text}");
        assert_eq!(decide(&!formula(text), &control), Ok(!expected), "not {text}");
    }
}

#[test]
fn true_sentences() {
    check(
        true,
        &[
            "true",
            "forall a, b, c. exists x. x^3 + a*x^2 + b*x + c = 0",
            "forall b, c. (exists x. x^2 + b*x + c = 0) <-> b^2 >= 4*c",
            "forall a, b, c. (exists x. a*x^2 + b*x + c = 0) <-> b^2 >= 4*a*c and (a != 0 or b != 0 or c = 0)",
            "forall x, y. x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
            "forall x, e. e > 0 -> exists d. d > 0 and forall y. (y - x)^2 < d^2 -> (y^2 - x^2)^2 < e^2",
            "forall x, y. y = root(2, y^2 - x) <-> y > 0 and y^2 = x",
            "exists x, y, z. x^2 = 2 and y^2 = 3 and z = x*y and z^2 = 6 and z < 0",
            "forall x. x > 0 or exists x. x > 0",
            "forall p, q. (exists x, y. x < y and x^3 + p*x + q = 0 and y^3 + p*y + q = 0) -> 4*p^3 + 27*q^2 <= 0",
        ],
    );
}

#[test]
fn false_sentences() {
    check(
        false,
        &[
            "false",
            "forall a, b. exists x. a*x = b",
            "exists x. forall y. x*y^2 + y > 0",
            "exists x, y, z. x^2 + y^2 + z^2 < 1 and x*y*z > 1",
            "forall x, y. exists z. x*z + y = 0 and z^2 < 1 or x^2 < y^2",
            "exists x, y, z, w. x*w + y*z = 0 and x*z - y*w = 0 and x^2 + y^2 > 0 and z^2 + w^2 > 0",
        ],
    );
}

#[test]
fn points_satisfy_their_formulas() {
    let control = Control::new();
    for text in [
        "vars x, y, z\nx^2 = 2 and y^3 = x + z and z > 5",
        "vars x, y, z\nz = 2*x + 1 and x^2 + x = 1",
        "vars x, y\nx*y = 1 and (x^2 + y^2 = 5 or x^2 < 0)",
    ] {
        let formula = formula(text);
        let point = find_point(&formula, &control).unwrap().unwrap();
        assert_eq!(point.level(), formula.level());
        let holds = formula.evaluate_signs(|poly| point.sign(&poly.clone().into(), &control).ok());
        assert_eq!(holds, Some(true), "{text}");
    }
}

#[test]
fn a_point_under_a_quantifier() {
    let (control, bound) = (Control::new(), "vars a\na <= 1 and forall x. x^2 - 2*x + a >= 0");
    let point = find_point(&formula(bound), &control).unwrap().unwrap();
    assert_eq!(point.coordinate(0, &control).unwrap(), 1.into());
}

#[test]
fn errors() {
    assert_eq!(decide(&formula("x > 0"), &Control::new()), Err(Error::NotASentence));
    let (sentence, control) = (formula("forall x. exists y. y^3 = x"), Control::new());
    let stopped = decide(&sentence, &control.with_work_limit(3));
    assert_eq!(stopped, Err(Error::Interrupted(Interrupted::WorkLimit)));
}
