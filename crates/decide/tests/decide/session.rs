use cylindra_decide::{Outcome, Reason, Session};
use cylindra_poly::Control;

const XY: &str = "(declare-const x Real) (declare-fun y () Real)";

/// The replies, with errors cut short. The script arrives one byte at a time.
fn replies(script: &str) -> String {
    let (mut session, control, mut replies) = (Session::default(), Control::new(), Vec::new());
    for byte in script.bytes() {
        session.feed([byte]);
        replies.extend(std::iter::from_fn(|| session.next_reply(&control)).map(|r| r.to_string()));
    }
    let short =
        replies.iter().map(|text| if text.starts_with("(error \"") { "error" } else { text });
    short.collect::<Vec<_>>().join(" ")
}

fn check(cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        assert_eq!(replies(&format!("{XY} {script}")), *expected, "{script}");
    }
}

#[test]
fn the_assertion_stack() {
    check(&[
        ("(assert (> x 0)) (push 2) (assert (< x 0)) (check-sat) (pop 1) (check-sat)", "unsat sat"),
        (
            "(push 1) (assert (< x x)) (push 1) (pop 1) (check-sat) (pop 2) (pop 1) (check-sat)",
            "unsat error sat",
        ),
        ("(assert (> x 0)) (check-sat-assuming ((< x 0))) (check-sat)", "unsat sat"),
        ("(assert false) (reset-assertions) (check-sat) (assert (> x 0))", "sat error"),
        ("(set-info :status unsat) (check-sat) (exit) (check-sat)", "sat"),
        ("(push 3) (get-info :assertion-stack-levels)", "(:assertion-stack-levels 3)"),
    ]);
}

#[test]
fn options_and_information() {
    check(&[
        ("(set-option :print-success true) (echo \"a\") (reset) (push 1)", "success \"a\" success"),
        ("(set-option :print-success 1) (set-option :produce-proofs true)", "error unsupported"),
        ("(set-logic QF_BV) (set-logic QF_NRA) (set-logic NRA)", "unsupported error"),
        (
            "(get-option :print-success) (get-proof) (get-info :name)",
            "false unsupported (:name \"cylindra\")",
        ),
        ("(get-info :reason-unknown)", "error"),
    ]);
}

#[test]
fn models() {
    check(&[
        (
            "(assert (= (* x x) 2)) (assert (< x 0 (- y))) (assert (= (* 4 y y) 9)) (check-sat)
             (get-value (x y (* x x) (/ y x) (< x y)))",
            "sat ((x (root-obj (+ (^ x 2) (- 2)) 1)) (y (- (/ 3.0 2.0))) ((* x x) 2.0) \
             ((/ y x) (root-obj (+ (* 8 (^ x 2)) (- 9)) 2)) ((< x y) false))",
        ),
        (
            "(declare-const |p q| Bool) (assert (xor |p q| (= x 2))) (assert (= x 1)) (check-sat) (get-model)",
            "sat (\n  (define-fun x () Real 1.0)\n  (define-fun y () Real 0.0)\n  (define-fun |p q| () Bool true)\n)",
        ),
        (
            "(get-model) (check-sat) (assert (< x x)) (get-value (x)) (check-sat) (get-model)",
            "error sat error unsat error",
        ),
        (
            "(assert (> x 0)) (assert (forall ((z Real)) (= (<= (* z z) 2) (<= (- x) z x)))) (check-sat) (get-value ((* x x)))",
            "sat (((* x x) 2.0))",
        ),
    ]);
}

#[test]
fn division_by_zero_is_a_function() {
    check(&[
        (
            "(assert (= y 0)) (assert (= (/ x y) 7)) (check-sat) (get-value ((/ x 0)))",
            "sat (((/ x 0) 7.0))",
        ),
        (
            "(assert (distinct (/ x 0) (/ y 0))) (check-sat) (assert (= x y)) (check-sat)",
            "sat unsat",
        ),
        (
            "(assert (forall ((z Real)) (= (/ z 0) z))) (check-sat) (get-info :reason-unknown)",
            "unknown (:reason-unknown incomplete)",
        ),
    ]);
}

#[test]
fn a_lost_assertion_forbids_sat() {
    check(&[
        (
            "(declare-fun f (Real) Real) (push 1) (assert (< (f x) (f x))) (check-sat) (pop 1) (check-sat)",
            "error error unknown sat",
        ),
        (
            "(declare-const n Int) (assert (< n n)) (assert (< x x)) (check-sat)",
            "error error unsat",
        ),
        (
            "(declare-datatype T ((a))) (assert (distinct a a)) (check-sat)",
            "unsupported error unknown",
        ),
        ("(assert (< misspelt 0)) (check-sat)", "error sat"),
    ]);
}

#[test]
fn the_session_outlives_a_limit() {
    let (mut session, control) = (Session::default(), Control::new());
    session.feed(format!("{XY} (assert (> (* x y) 1))"));
    session.feed("(check-sat) (get-info :reason-unknown)".repeat(2) + "(check-sat)");
    let replies = [
        session.next_reply(&control.with_work_limit(1)),
        session.next_reply(&control),
        session.next_reply_with(&control, |_| Outcome::abandoned(Reason::Memory)),
        session.next_reply(&control),
        session.next_reply(&control),
    ];
    assert_eq!(
        replies.map(|reply| reply.unwrap().to_string()),
        ["unknown", "(:reason-unknown timeout)", "unknown", "(:reason-unknown memout)", "sat"]
    );
}
