//! Short formulas for a set.
//!
//! The shortest formula is guessed from sample points inside and outside the set. A search then
//! proves it right, or finds more points. Only the polynomials of the set and of the guess are ever
//! projected, so the decomposition that checks an answer is as coarse as the answer allows.

mod bits;
mod guess;
mod samples;
mod separators;

use cylindra_formula::Formula;
use cylindra_poly::{Control, Interrupted, Phase};
use cylindra_projection::FactorTable;

use self::samples::Samples;
use crate::local::Search;

/// A set to describe. Each root is taken in its polynomial's main variable.
pub(crate) struct Request<'a> {
    pub(crate) set: &'a Formula,
    /// Where the description must be right.
    pub(crate) care: &'a Formula,
    /// Whether it may have root atoms.
    pub(crate) extended: bool,
}

/// A short formula that agrees with the set where it matters.
pub(crate) fn describe(
    request: &Request<'_>,
    table: &mut FactorTable,
    control: &Control,
) -> Result<Formula, Interrupted> {
    let Request { set, care, .. } = *request;
    if set.as_constant().is_some() {
        return Ok(set.clone());
    }
    let mut samples = Samples::new(set.level().max(care.level()));
    for poly in set.polynomials() {
        samples.add_factors_of(poly, table, control)?;
    }
    let (mut guess, mut rounds) = (None::<Formula>, 0);
    loop {
        control.report(Phase::Simplification, rounds, None);
        let known = samples.count();
        for inside in [true, false] {
            let side = |formula: &Formula| if inside { formula.clone() } else { !formula };
            let missed = guess.as_ref().map(|guess| !side(guess));
            let wrong = Formula::and([care.clone(), side(set)].into_iter().chain(missed));
            // More points a round mean fewer rounds, but their signs cost more.
            let places = Search::new(&wrong, table, true, control)?.places(8 + known / 4)?;
            for place in places {
                samples.add_place(place, inside, table, control)?;
            }
        }
        if samples.count() == known {
            return Ok(guess.unwrap_or_else(|| Formula::constant(false)));
        }
        while let Some(twins) = samples.twins() {
            separators::separate(request, twins, &mut samples, table, control)?;
        }
        (guess, rounds) = (Some(guess::shortest(&samples, control)?), rounds + 1);
        tracing::trace!(samples = samples.count(), ?guess);
    }
}
