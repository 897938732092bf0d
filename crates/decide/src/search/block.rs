//! The search for values of one block of existential variables.

use std::ops::Not;
use std::rc::Rc;

use cylindra_formula::Formula;
use cylindra_poly::{Interrupted, Var};
use hashbrown::HashSet;

use super::atoms::{Atom, Literal};
use super::cell::{Cell, Need};
use super::sample::{Preference, choose};
use super::space::Space;
use super::spans::{Spans, whole_line};

/// A disjunction, with the literals of lower stages first.
pub(super) type Clause = Rc<[Literal]>;

/// An answer, with arithmetic literals that hold at the point and imply it.
pub(super) enum Verdict {
    /// The point has been extended to a solution.
    Holds(Vec<Literal>),
    Fails(Vec<Literal>),
}

#[derive(Clone)]
pub(super) enum Cause {
    Decision,
    Clause(Clause),
    /// It holds for all values that the earlier literals of its stage leave.
    Arithmetic,
}

pub(super) struct Step {
    pub(super) literal: Literal,
    pub(super) cause: Cause,
    /// The values that were left before, if the literal took some away.
    pub(super) narrowed: Option<Spans>,
}

/// A stage in progress. The last has no variable, and is for what depends on a `forall`.
pub(super) struct Frame {
    /// Its clauses that no literal of a lower stage satisfies, each with where its own begin.
    pub(super) open: Vec<(Clause, usize)>,
    pub(super) trail: Vec<Step>,
    pub(super) free: Spans,
}

enum Status {
    Quiet,
    Conflict,
    Unit(Literal),
    Choice(Literal),
}

#[derive(Default)]
pub(super) struct Block {
    /// The variables below it are parameters.
    pub(super) base: Var,
    /// By stage, from 0 on.
    pub(super) variables: Vec<Var>,
    pub(super) conjuncts: Vec<(Formula, Literal)>,
    /// The clauses of one literal that have had a part in a conflict.
    pub(super) used: HashSet<Literal>,
    /// By stage, from `base` on.
    pub(super) clauses: Vec<Vec<Clause>>,
    /// Each `forall`, with its [block](Self::inner_block) once that has been needed.
    pub(super) inner: Vec<(Formula, Option<Block>)>,
    pub(super) frames: Vec<Frame>,
    /// By atom: its true literal, and its place in the trail of its stage.
    pub(super) assigned: Vec<Option<(Literal, usize)>>,
    /// By stage, from `base` on.
    pub(super) preferences: Vec<Preference>,
}

impl Block {
    /// Searches over the first `base` coordinates of the point.
    pub(super) fn solve(&mut self, space: &mut Space) -> Result<Verdict, Interrupted> {
        self.unwind(space, 0);
        self.enter(space)?;
        loop {
            let conflict = match self.satisfy_stage(space)? {
                Some(conflict) => conflict,
                None if self.frames.len() < self.clauses.len() => {
                    self.advance(space)?;
                    continue;
                }
                None => match self.check_universals(space)? {
                    Ok(implicant) => return Ok(Verdict::Holds(implicant)),
                    Err(conflict) => conflict,
                },
            };
            if let Some(reason) = self.resolve(space, &conflict)? {
                return Ok(Verdict::Fails(reason));
            }
        }
    }

    pub(super) fn stage(&self) -> Var {
        self.base + self.frames.len() - 1
    }

    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a stage is in progress")
    }

    /// Files a clause under its stage, and opens it if that stage is in progress.
    pub(super) fn add_clause(&mut self, space: &Space, mut literals: Vec<Literal>) -> Clause {
        literals.sort_by_key(|&literal| space.atoms.stage(literal));
        let stage = literals.last().map_or(0, |&last| space.atoms.stage(last)).max(self.base);
        let clause = Clause::from(literals);
        self.clauses[stage - self.base].push(clause.clone());
        if let Some(frame) = self.frames.get_mut(stage - self.base) {
            let own = clause.partition_point(|&literal| space.atoms.stage(literal) < stage);
            frame.open.push((clause.clone(), own));
        }
        clause
    }

    fn advance(&mut self, space: &mut Space) -> Result<(), Interrupted> {
        let (free, own) = (self.frame().free.clone(), self.frames.len() - 1);
        let sample = choose(space, &free, &mut self.preferences[own])?;
        space.push(sample)?;
        self.enter(space)
    }

    fn enter(&mut self, space: &mut Space) -> Result<(), Interrupted> {
        let (clauses, mut open) = (&self.clauses[self.frames.len()], Vec::new());
        space.control.spend(1 + clauses.len() as u64 / 16)?;
        'clauses: for clause in clauses {
            let mut own = 0;
            while own < clause.len() && space.atoms.stage(clause[own]) < space.level() {
                if self.evaluate(space, clause[own])? {
                    continue 'clauses;
                }
                own += 1;
            }
            open.push((clause.clone(), own));
        }
        self.frames.push(Frame { open, trail: Vec::new(), free: whole_line() });
        Ok(())
    }

    /// The value that the trail gives a literal, and its place there.
    pub(super) fn assignment(&self, literal: Literal) -> Option<(bool, usize)> {
        let (holding, place) = (*self.assigned.get(literal.atom())?)?;
        Some((holding == literal, place))
    }

    /// The value of a literal whose stage is over. A gate that was left open follows its parts.
    fn evaluate(&self, space: &mut Space, literal: Literal) -> Result<bool, Interrupted> {
        if let Some(known) = self.assignment(literal).map(|a| a.0).or_else(|| space.recall(literal))
        {
            return Ok(known);
        }
        let holds = match space.atoms[literal].clone() {
            Atom::Gate { is_and, parts } => {
                let mut values = parts.iter().map(|&part| self.evaluate(space, part));
                values.find(|value| *value != Ok(is_and)).unwrap_or(Ok(is_and))?
            }
            arithmetic => space.holds(&arithmetic)?,
        };
        Ok(space.remember(literal, holds))
    }

    /// Propagates and decides until every open clause is satisfied, or gives one that is false.
    fn satisfy_stage(&mut self, space: &mut Space) -> Result<Option<Clause>, Interrupted> {
        loop {
            let (mut choice, mut has_propagated) = (None, false);
            space.control.spend(1 + self.frame().open.len() as u64 / 16)?;
            for i in 0..self.frame().open.len() {
                let (clause, own) = self.frame().open[i].clone();
                match self.examine(space, &clause[own..])? {
                    Status::Quiet => {}
                    Status::Conflict => return Ok(Some(clause)),
                    Status::Unit(literal) => {
                        self.assign(space, literal, Cause::Clause(clause))?;
                        has_propagated = true;
                    }
                    Status::Choice(literal) => choice = choice.or(Some(literal)),
                }
            }
            match choice {
                _ if has_propagated => {}
                Some(literal) => self.assign(space, literal, Cause::Decision)?,
                None => return Ok(None),
            }
        }
    }

    fn examine(&mut self, space: &mut Space, literals: &[Literal]) -> Result<Status, Interrupted> {
        if literals.iter().any(|&literal| matches!(self.assignment(literal), Some((true, _)))) {
            return Ok(Status::Quiet);
        }
        let (mut first, mut count, mut is_optional) = (None, 0, false);
        for &literal in literals {
            match self.deduce(space, literal)? {
                Some(true) => return Ok(Status::Quiet),
                Some(false) => {}
                None => {
                    // Nothing asks for this gate yet, so its clauses force no choice.
                    is_optional |= !literal.is_positive() && !space.atoms[literal].is_arithmetic();
                    (first, count) = (first.or(Some(literal)), count + 1);
                }
            }
        }
        Ok(match first {
            None => Status::Conflict,
            Some(literal) if count == 1 => Status::Unit(literal),
            Some(_) if is_optional => Status::Quiet,
            Some(literal) => Status::Choice(literal),
        })
    }

    /// The value of a literal of this stage, if it is the same for all values that are left.
    fn deduce(&mut self, space: &mut Space, literal: Literal) -> Result<Option<bool>, Interrupted> {
        if self.assignment(literal).is_none() && space.atoms[literal].is_arithmetic() {
            for refuted in [literal, !literal] {
                let spans = space.spans(refuted)?;
                let (line, _, control) = space.line(self.stage());
                if !line.meet(&self.frame().free, &spans, control)? {
                    self.assign(space, !refuted, Cause::Arithmetic)?;
                    break;
                }
            }
        }
        Ok(self.assignment(literal).map(|(value, _)| value))
    }

    fn assign(
        &mut self,
        space: &mut Space,
        literal: Literal,
        cause: Cause,
    ) -> Result<(), Interrupted> {
        let mut narrowed = None;
        if space.atoms[literal].is_arithmetic() && !matches!(cause, Cause::Arithmetic) {
            let spans = space.spans(literal)?;
            let (line, _, control) = space.line(self.stage());
            let left = line.intersect(&self.frame().free, &spans, usize::MAX, control)?;
            narrowed = Some(std::mem::replace(&mut self.frame().free, left.into()));
        }
        self.assigned.resize(space.atoms.len(), None);
        self.assigned[literal.atom()] = Some((literal, self.frame().trail.len()));
        self.frame().trail.push(Step { literal, cause, narrowed });
        Ok(())
    }

    /// Arithmetic literals that imply the block's formula, or a false clause if a `forall` fails.
    fn check_universals(
        &mut self,
        space: &mut Space,
    ) -> Result<Result<Vec<Literal>, Clause>, Interrupted> {
        let (top, mut implicant) = (self.stage(), Vec::new());
        for literal in self.support(space)? {
            let Atom::Universal(inner) = space.atoms[literal] else {
                implicant.push(literal);
                continue;
            };
            match self.inner_block(space, inner)?.solve(space)? {
                Verdict::Fails(reason) => implicant.extend(reason),
                Verdict::Holds(counterexample) => {
                    let region = shadow(space, counterexample, top)?;
                    space.truncate(top);
                    let clause = region.into_iter().chain([literal]).map(Literal::not).collect();
                    return Ok(Err(self.add_clause(space, clause)));
                }
            }
            space.truncate(top);
        }
        Ok(Ok(implicant))
    }

    /// True literals without gates that imply the block's formula.
    fn support(&self, space: &mut Space) -> Result<Vec<Literal>, Interrupted> {
        let mut pending: Vec<Literal> = self.conjuncts.iter().map(|conjunct| conjunct.1).collect();
        let (mut seen, mut support) = (HashSet::new(), Vec::new());
        while let Some(literal) = pending.pop() {
            match space.atoms[literal].clone() {
                _ if !seen.insert(literal) => {}
                Atom::Gate { is_and: true, parts } => pending.extend(parts.iter()),
                Atom::Gate { is_and: false, parts } => {
                    for &part in parts.iter() {
                        if matches!(self.assignment(part), Some((true, _)))
                            || space.atoms.stage(part) < self.stage()
                                && self.evaluate(space, part)?
                        {
                            pending.push(part);
                            break;
                        }
                    }
                }
                _ => support.push(literal),
            }
        }
        Ok(support)
    }
}

/// True literals of the first `level` variables, wherever which `literals` have a solution.
fn shadow(
    space: &mut Space,
    literals: Vec<Literal>,
    level: usize,
) -> Result<Vec<Literal>, Interrupted> {
    let (mut region, own): (Vec<_>, Vec<_>) =
        literals.into_iter().partition(|&literal| space.atoms.stage(literal) < level);
    let mut cell = Cell::default();
    for literal in own {
        let atom = &space.atoms[literal];
        let need = if matches!(atom, Atom::Root { .. }) { Need::ROOTS } else { Need::SIGN };
        atom.factors().into_iter().for_each(|factor| cell.require(space, factor, need));
    }
    region.extend(cell.describe(space, level)?);
    Ok(region)
}
