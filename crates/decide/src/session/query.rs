//! The search behind one check, apart from the session that asked for it.

use cylindra_formula::Formula;
use cylindra_formula::smtlib::Assertion;
use cylindra_poly::{Control, Interrupted};

use super::{Answer, Reason};
use crate::Statistics;
use crate::portfolio::solve;
use crate::witness::Witness;

/// The assertions of one check. It borrows nothing, so it can be left behind on another thread.
#[derive(Debug)]
pub struct Query {
    assertions: Vec<Assertion>,
    statistics: Statistics,
}

/// What became of a [`Query`].
#[derive(Debug)]
pub struct Outcome {
    pub(super) finding: Finding,
    pub(super) statistics: Option<Statistics>,
}

#[derive(Debug)]
pub(super) enum Finding {
    Model(Witness),
    NoModel,
    Unknown(Reason),
}

impl Finding {
    pub(super) fn answer(&self) -> Answer {
        match self {
            Finding::Model(_) => Answer::Sat,
            Finding::NoModel => Answer::Unsat,
            Finding::Unknown(reason) => Answer::Unknown(*reason),
        }
    }
}

impl Outcome {
    /// The outcome of a query that is no longer waited for.
    pub fn abandoned(reason: Reason) -> Outcome {
        Outcome { finding: Finding::Unknown(reason), statistics: None }
    }
}

impl Query {
    pub(super) fn new(assertions: Vec<Assertion>, statistics: Statistics) -> Query {
        Query { assertions, statistics }
    }

    /// Searches for a model.
    pub fn run(mut self, control: &Control) -> Outcome {
        let finding = self.search(control).unwrap_or_else(|why| Finding::Unknown(why.into()));
        Outcome { finding, statistics: Some(self.statistics) }
    }

    fn search(&mut self, control: &Control) -> Result<Finding, Interrupted> {
        let sufficient = Formula::and(self.assertions.iter().map(|a| a.sufficient().clone()));
        if let Some(witness) = solve(&sufficient, &mut self.statistics, control)? {
            let is_refuted = self.refutes_quantified(&witness, control)?;
            return Ok(if is_refuted {
                Finding::Unknown(Reason::Unconfirmed)
            } else {
                Finding::Model(witness)
            });
        }
        if self.assertions.iter().all(Assertion::is_exact) {
            return Ok(Finding::NoModel);
        }
        let necessary = Formula::and(self.assertions.iter().map(|a| a.necessary().clone()));
        let is_possible = solve(&necessary, &mut self.statistics, control)?.is_some();
        Ok(if is_possible { Finding::Unknown(Reason::Incomplete) } else { Finding::NoModel })
    }

    /// A quantifier cannot be evaluated, so such an assertion is decided anew at the model.
    fn refutes_quantified(
        &mut self,
        witness: &Witness,
        control: &Control,
    ) -> Result<bool, Interrupted> {
        for formula in self.assertions.iter().map(Assertion::sufficient) {
            if !formula.is_quantifier_free()
                && formula.level() > 0
                && solve(&witness.fix_in(formula), &mut self.statistics, control)?.is_none()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
