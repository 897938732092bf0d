use cylindra_formula::{Kind, Quantifier, Syntax};

use crate::oracle::{Point, solutions};
use crate::{assert_refused, formula, read, shown};

const HEADER: &str = "[ a [nested] remark ]\n(a,b,x)\n2\n";

#[test]
fn reads_a_script() {
    let body = "(Ex)[ 1/2a x^2\n b = 1 /\\ ~[a < 0] ==> [x /= 0 <== b > 0] ].";
    let commands =
        "\nprop\nassume [ a /= 0 ]\ngo go\nrem-pj 3,5\ny\nsol T\nd-stat\nfinish\nclosure2d";
    let problem = read(&[HEADER, body, commands].concat());
    assert_eq!((problem.syntax(), problem.free_count()), (Syntax::Qepcad, 2));
    let expected = "vars a, b\nexists x. a*b*x^2 = 2 and a >= 0 -> (b > 0 -> x != 0)";
    assert_eq!(problem.formula(), Some(&formula(expected)));
    assert_eq!(problem.assumption(), Some(&formula("a != 0")));
    assert_eq!(problem.notes().len(), 1);
    assert!(problem.notes()[0].ends_with("`prop`, `rem-pj`, `sol`, `d-stat`"));
}

#[test]
fn reads_a_saved_session() {
    let session = "=====\nEnter an informal description  between '[' and ']':\n[ open\n\
        Enter a variable list:\n(a,x)\nEnter the number of free variables:\n1\n\
        Enter a prenex formula:\n(A x)[ x^2 > a ].\n=====\n\nBefore Normalization >\n\
        assume [a > -1]\n\nBefore Solution >\nsol T\nAn equivalent formula:\na < 0\n";
    assert_eq!(shown(session), "forall x. x^2 > a");
    assert_eq!(read(session).assumption(), Some(&formula("a > -1")));
}

#[test]
fn refuses_by_name() {
    for (rest, cause) in [
        ("(E x)[x > a].\ngo\nnegate-truth-values", "`negate-truth-values`, which would change"),
        ("(E x)[x > a]. go closure", "`closure`"),
        ("(E x)[x > a].\ntvc2d", "`tvc2d`"),
        ("(E x)[x > a].\nasume [a > 0]", "`asume` is not"),
        ("(E x)[x > a].\nassume [x > 0]", "`x` is not a declared"),
        ("(E x)[x > ab].", "`a*b`"),
        ("(E y)[y > a].", "a quantifier for `x`"),
        ("[x > a].", "a quantifier for `x`"),
        ("(X1001  x)[x > a].", "limit"),
    ] {
        assert_refused(&[HEADER, rest].concat(), cause);
    }
    assert_refused("[]\n(x,y)\n3\n[x > y].", "from 0 to 2");
}

#[test]
fn counts_roots_from_either_end() {
    for (atom, expected) in [
        ("x < _root_2 x^3 - 4 x", vec![-3, -2, -1]),
        ("x >= _root_-1 x^3 - 4 x", vec![2, 3]),
        ("x = _root_-2 x^4 - 1", vec![-1]),
        ("x /= _root_-3 x^4 - 1", vec![]),
    ] {
        let formula = formula(&format!("[]\n(x)\n1\n[{atom}]."));
        assert_eq!(solutions(&formula), expected, "{atom}");
        assert_eq!(solutions(&formula.without_roots(&mut 1)), expected, "{atom}");
    }
}

#[test]
fn spells_out_the_further_quantifiers() {
    let quantified = |letter, body| formula(&format!("[]\n(a,x)\n1\n({letter} x)[{body}]."));
    let counting = quantified("X2", "x^2 = a^2");
    assert!(matches!(counting.kind(), Kind::Quantified { quantifier: Quantifier::Exactly(2), .. }));
    assert_eq!(solutions(&counting.with_plain_quantifiers(&mut 2)), [-3, -2, -1, 1, 2, 3]);
    let connected = quantified("C", "x^2 = a").with_plain_quantifiers(&mut 2);
    assert!(
        Point::new(&[-1]).satisfies(&connected, 2) && !Point::new(&[1]).satisfies(&connected, 2)
    );
    assert_eq!(
        shown("[]\n(x)\n0\n(F x)[x^2 > 1]."),
        "exists x1, x2. x1 < x2 and (forall x. x <= x1 or x >= x2 or x^2 > 1)"
    );
    assert_eq!(
        shown("[]\n(x)\n0\n(G x)[x^2 > 1]."),
        "forall x1, x2. x1 >= x2 or (exists x. x > x1 and x < x2 and x^2 > 1)"
    );
}
