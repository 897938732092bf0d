//! Tests of the public interface.

mod cad;

use cylindra_formula::{Formula, ParseError, Problem};

fn read(text: &str) -> Problem {
    text.parse().unwrap_or_else(|error| panic!("{text:.200}: {error}"))
}

fn formula(text: &str) -> Formula {
    read(text).formula().expect("a formula").clone()
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) -> ParseError {
    let Err(error) = text.parse::<Problem>() else { panic!("{text:.200} was accepted") };
    assert!(error.to_string().contains(cause), "{text:.200}: {error}");
    error
}
