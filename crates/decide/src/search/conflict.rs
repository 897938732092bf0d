//! Learning from a false clause, and going back to where the lesson applies.

use std::collections::BTreeSet;

use cylindra_poly::{Interrupted, Var};

use super::atoms::Literal;
use super::block::{Block, Cause};
use super::explain::explain;
use super::space::Space;

/// When a literal got its value: its stage, and its place in that trail.
type Time = (Var, usize);

/// The place of a literal that only the value of its variable settled.
const EVALUATED: usize = usize::MAX;

impl Block {
    /// Resolves a false clause with the causes of its latest literals, until it can be learnt.
    ///
    /// If only parameters are left, the block has no solution where the returned literals hold.
    pub(super) fn resolve(
        &mut self,
        space: &mut Space,
        conflict: &[Literal],
    ) -> Result<Option<Vec<Literal>>, Interrupted> {
        space.statistics.conflicts += 1;
        self.note_use(conflict);
        let mut clause: BTreeSet<(Time, Literal)> =
            conflict.iter().map(|&literal| self.timed(space, literal)).collect();
        loop {
            space.control.spend(1)?;
            let mut latest = clause.iter().rev().map(|entry| entry.0);
            let Some((stage, place)) = latest.next().filter(|time| time.0 >= self.base) else {
                return Ok(Some(clause.into_iter().map(|entry| !entry.1).collect()));
            };
            self.unwind(space, stage - self.base + 1);
            if place == EVALUATED {
                break;
            }
            let start = latest.next().filter(|time| time.0 == stage).map_or(0, |time| time.1 + 1);
            let is_decision = |&i: &usize| matches!(self.frame().trail[i].cause, Cause::Decision);
            if let Some(decision) = (start..=place).find(is_decision) {
                self.undo(decision);
                break;
            }
            let (_, resolved) = clause.pop_last().expect("it has a latest literal");
            let others = self.cause(space, place)?.into_iter().filter(|&other| other != !resolved);
            clause.extend(others.map(|literal| self.timed(space, literal)));
        }
        self.add_clause(space, clause.into_iter().map(|entry| entry.1).collect());
        Ok(None)
    }

    fn note_use(&mut self, clause: &[Literal]) {
        if let [only] = *clause {
            self.used.insert(only);
        }
    }

    fn timed(&self, space: &Space, literal: Literal) -> (Time, Literal) {
        let place = self.assignment(literal).map_or(EVALUATED, |(_, place)| place);
        ((space.atoms.stage(literal), place), literal)
    }

    /// The clause that forced the literal at this place of the current trail.
    fn cause(&mut self, space: &mut Space, place: usize) -> Result<Vec<Literal>, Interrupted> {
        let stage = self.stage();
        let trail = &self.frame().trail;
        if let Cause::Clause(clause) = trail[place].cause.clone() {
            self.note_use(&clause);
            return Ok(clause.to_vec());
        }
        let narrowing = trail[..place].iter().filter(|step| step.narrowed.is_some());
        let literals = narrowing.map(|step| step.literal).chain([!trail[place].literal]).collect();
        Ok(explain(space, stage, literals)?.into_iter().map(|literal| !literal).collect())
    }

    /// Keeps the first `frames` stages, the last of them without its value.
    pub(super) fn unwind(&mut self, space: &mut Space, frames: usize) {
        while self.frames.len() > frames {
            self.undo(0);
            self.frames.pop();
        }
        space.truncate(self.base + frames.saturating_sub(1));
    }

    /// Keeps the first `length` steps of the current trail.
    fn undo(&mut self, length: usize) {
        for step in self.frame().trail.split_off(length).into_iter().rev() {
            self.assigned[step.literal.atom()] = None;
            if let Some(before) = step.narrowed {
                self.frame().free = before;
            }
        }
    }
}
