//! Quantifier elimination over the real numbers.
//!
//! [`eliminate`] takes a formula with any nesting of quantifiers, and gives a short equivalent one
//! without them. It needs no variable order, prenex form or list of constraints. The answer does
//! not depend on timing or on the number of threads.
//!
//! ```
//! use cylindra_formula::Problem;
//! use cylindra_qe::{Options, eliminate};
//!
//! let problem: Problem = "vars a\nexists x. x^2 = a".parse()?;
//! let answer = eliminate(problem.formula().unwrap(), &Options::default())?;
//! assert!(answer.is_quantifier_free());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod options;
mod region;
mod whole;

use cylindra_formula::Formula;

pub use error::Error;
pub use options::Options;

/// A formula without quantifiers that is equivalent to `formula` wherever the assumption holds.
///
/// Free variables keep their numbers. A sentence gives `true` or `false`.
pub fn eliminate(formula: &Formula, options: &Options) -> Result<Formula, Error> {
    let set = whole::eliminate(formula, options, &options.control)?;
    if options.extended {
        return Ok(set);
    }
    Ok(cylindra_cad::without_root_atoms(&set, &options.control)?)
}
