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

/// The search for a description. It can be interrupted, and then goes on where it stopped.
pub(crate) struct Description {
    /// Each root is taken in its polynomial's main variable.
    set: Formula,
    /// Where the description must be right.
    care: Formula,
    /// Whether it may have root atoms.
    extended: bool,
    samples: Samples,
    /// The latest guess, and the number of samples that it was made from.
    guess: Option<Formula>,
    learnt: usize,
}

impl Description {
    pub(crate) fn new(set: Formula, care: Formula, extended: bool) -> Description {
        let samples = Samples::new(set.level().max(care.level()));
        Description { set, care, extended, samples, guess: None, learnt: 0 }
    }

    /// A short formula that agrees with the set where it matters. Every call gets the same table.
    pub(crate) fn finish(
        &mut self,
        table: &mut FactorTable,
        control: &Control,
    ) -> Result<Formula, Interrupted> {
        if self.set.as_constant().is_some() {
            return Ok(self.set.clone());
        }
        for poly in self.set.polynomials() {
            self.samples.add_factors_of(poly, table, control)?;
            for linear in separators::between_roots(poly, control)? {
                self.samples.add_factors_of(&linear, table, control)?;
            }
        }
        loop {
            control.report(Phase::Simplification, self.learnt as u64, None);
            if self.samples.count() > self.learnt {
                while let Some(twins) = self.samples.twins() {
                    self.separate(twins, table, control)?;
                }
                self.guess = Some(guess::shortest(&self.samples, control)?);
                self.learnt = self.samples.count();
            }
            self.sample_faults(table, control)?;
            if self.samples.count() == self.learnt {
                return Ok(self.guess.clone().unwrap_or_else(|| Formula::constant(false)));
            }
        }
    }

    /// Adds points where the guess is wrong. It adds none only if there are none.
    fn sample_faults(
        &mut self,
        table: &mut FactorTable,
        control: &Control,
    ) -> Result<(), Interrupted> {
        // More points a round mean fewer rounds, but their signs cost more.
        let count = 8 + self.learnt / 4;
        for inside in [true, false] {
            let side = |formula: &Formula| if inside { formula.clone() } else { !formula };
            let missed = self.guess.as_ref().map(|guess| !side(guess));
            let wrong =
                Formula::and([self.care.clone(), side(&self.set)].into_iter().chain(missed));
            for place in Search::new(&wrong, table, true, control)?.places(count)? {
                self.samples.add_place(place, inside, table, control)?;
            }
        }
        Ok(())
    }
}
