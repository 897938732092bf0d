//! `cad --method chains`, and `--complex`.

use serde_json::json;

use crate::{answer, json, run};

const PARABOLA: [&str; 4] = ["cad", "testdata/paper/01-parabola.cad", "--method", "chains"];

#[test]
fn the_parabola_has_the_counts_of_the_paper() {
    let count = |flags: &[&str]| answer(&[&PARABOLA, flags].concat());
    assert_eq!([count(&["--count"]), count(&["--count", "--complex"])], ["27\n", "8\n"]);
}

#[test]
fn the_complex_tree_is_printed_as_the_manual_shows_it() {
    let tree = answer(&[&PARABOLA[..], &["--complex"]].concat());
    let indented: String = tree.lines().map(|line| format!("    {line}\n")).collect();
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/chains.md"));
    assert_eq!(tree.lines().last(), Some("8 complex cells"));
    assert!(manual.unwrap().contains(&indented), "{tree}");
}

#[test]
fn complex_cells_name_their_conditions_in_json() {
    let result = json(&["cad", "-e", "vars x, y\nx*y - 1", "--method", "chains", "--complex"]);
    assert_eq!((&result["boundaries"], &result["count"]), (&json!(["x", "x*y - 1"]), &json!(3)));
    let conditions = json!([{"inequations": [0]}, {"equation": 1}]);
    let hyperbola =
        json!({"index": [2, 1], "dimension": 1, "conditions": conditions, "vanishes": [true]});
    assert_eq!(result["cells"][1], hyperbola);
}

#[test]
fn flags_that_do_not_fit_the_method_are_refused() {
    let misfits: [&[&str]; 3] = [
        &["--complex"],
        &["--method", "chains", "--operator", "lazard"],
        &["--method", "chains", "--complex", "--open"],
    ];
    for flags in misfits {
        let run = run(&[&["cad", "-e", "x"], flags].concat());
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{}", run.stderr);
    }
}
