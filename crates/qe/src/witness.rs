//! Values that show why a sentence is true or false.

use cylindra_algnum::Algebraic;
use cylindra_formula::{Formula, Kind, Quantifier};
use cylindra_poly::Var;

use crate::{Error, Options};

/// Exact values for the variables of a sentence's first block of quantifiers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The value of the sentence: true for a solution, and false for a counterexample.
    pub truth: bool,
    /// Each variable with its value, in the order of the quantifiers.
    pub values: Vec<(Var, Algebraic)>,
}

/// A solution of a true sentence that starts with `exists`, or a counterexample to a false one that
/// starts with `forall`. Any other formula has none.
///
/// ```
/// # use cylindra_formula::Problem;
/// let problem: Problem = "forall x. x^2 != 2 or x < 0".parse()?;
/// let found = cylindra_qe::witness(problem.formula().unwrap(), &Default::default())?.unwrap();
/// assert_eq!((found.truth, found.values[0].1.pow(2)), (false, 2.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn witness(sentence: &Formula, options: &Options) -> Result<Option<Witness>, Error> {
    let sentence = sentence.negation_normal_form();
    let truth = match sentence.kind() {
        Kind::Quantified { quantifier, .. } if quantifier.is_plain() && sentence.level() == 0 => {
            *quantifier == Quantifier::Exists
        }
        _ => return Ok(None),
    };
    let (variables, body) = sentence.block();
    let goal = if truth { body.clone() } else { !body };
    let Some(point) = crate::find_point(&goal, &options.control)? else { return Ok(None) };
    let value = |v| Ok((v, point.coordinate(v, &options.control)?));
    let values = variables.into_iter().map(value).collect::<Result<_, Error>>()?;
    Ok(Some(Witness { truth, values }))
}
