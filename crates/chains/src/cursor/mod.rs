//! The engine: a depth-first walk that discovers the complex cylindrical tree by asking questions.
//!
//! A [`Cursor`] stands on one cell. Asked whether a polynomial vanishes there, it gives one answer,
//! and shrinks the cell and its ancestors until that answer holds at every point. What is cut off
//! becomes a sibling, to be visited later and afresh. Everything known of a cell is true of all its
//! points, so it survives shrinking, and finished subtrees are never touched again.
//!
//! Over each cell the *rest*, where no equation holds, is visited first. The polynomials that it
//! had to avoid are then separated into sections, which are visited in turn.

mod gcd;
mod rewrite;
mod separate;
mod vanish;

use std::cell::OnceCell;

use cylindra_poly::{Control, Interrupted, Phase, Var};
use hashbrown::{HashMap, HashSet};

use crate::divide::weight;
use crate::table::{Id, Pair, Table};
use crate::tower::Tower;

/// Equations of more words than this hardly ever split, and factoring them is slow.
const FACTORING_LIMIT: u64 = 1000;

/// What is known of a polynomial on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fact {
    Zero,
    /// It vanishes on no whole component.
    Regular,
    NowhereZero,
}

/// The zeros of a polynomial that is squarefree, with a non-zero initial, all over the base.
#[derive(Clone)]
struct Section {
    equation: Id,
    /// The boundaries that vanish on it. The others vanish nowhere on it.
    boundaries: Vec<Id>,
}

/// The cylinder over one cell, the *base*, and the cell in it that is being visited.
#[derive(Default)]
struct Cylinder {
    /// The irreducible polynomials that the rest avoids. Their initials vanish nowhere on the base.
    boundaries: Vec<Id>,
    boundary_set: HashSet<Id>,
    /// The present cell, unless that is the rest.
    section: Option<Section>,
    /// Facts on the present cell, about polynomials with this main variable.
    facts: HashMap<Id, Fact>,
    waiting: Vec<Section>,
    rewritten: HashMap<Id, Id>,
    /// For an equation that is a gcd-free part, the polynomial and the divisors it came from.
    quotients: HashMap<Id, (Id, Vec<Id>)>,
    base_modulo_prime: OnceCell<Option<Tower>>,
}

/// A finished cell, with what the visitor said of it.
pub(crate) struct Branch<T> {
    /// None for the rest, and for the root.
    pub(crate) equation: Option<Id>,
    pub(crate) label: T,
    /// The sections, then the rest; nothing on a leaf.
    pub(crate) children: Vec<Branch<T>>,
}

/// Asks the questions that a decomposition has to settle.
pub(crate) trait Visitor {
    type Label;

    /// Labels the cell that `cursor` has just entered. The root has no `parent`.
    fn visit(
        &self,
        cursor: &mut Cursor,
        parent: Option<&Self::Label>,
    ) -> Result<Self::Label, Interrupted>;
}

pub(crate) struct Cursor {
    pub(crate) table: Table,
    variables: usize,
    cuts_by_derivatives: bool,
    /// By variable.
    cylinders: Vec<Cylinder>,
}

impl Cursor {
    pub(crate) fn new(variables: usize, cuts_by_derivatives: bool, control: &Control) -> Cursor {
        Cursor { table: Table::new(control), variables, cuts_by_derivatives, cylinders: Vec::new() }
    }

    /// The number of coordinates of the present cell.
    pub(crate) fn level(&self) -> usize {
        self.cylinders.len()
    }

    /// Visits the present cell and everything over it.
    pub(crate) fn walk<V: Visitor>(
        &mut self,
        visitor: &V,
        parent: Option<&V::Label>,
    ) -> Result<Branch<V::Label>, Interrupted> {
        self.table.control().spend(1)?;
        let label = visitor.visit(self, parent)?;
        let mut children = Vec::new();
        if self.level() < self.variables {
            let v = self.level();
            self.cylinders.push(Cylinder::default());
            let rest = self.walk(visitor, Some(&label))?;
            if self.cuts_by_derivatives && v > 0 {
                self.avoid_derivatives(v)?;
            }
            self.cylinders[v].waiting = self.separate(v)?;
            while self.enter_section(v)? {
                if v == 0 {
                    let done = children.len() as u64;
                    let total = done + 1 + self.cylinders[v].waiting.len() as u64;
                    self.table.control().report(Phase::Chains, done, Some(total));
                }
                children.push(self.walk(visitor, Some(&label))?);
            }
            children.push(rest);
            self.cylinders.pop();
        }
        // Read last, because the questions asked above may have split the section.
        let equation = self.level().checked_sub(1).and_then(|v| self.equation(v));
        Ok(Branch { equation, label, children })
    }

    /// Closes the boundaries in `v` under differentiation.
    fn avoid_derivatives(&mut self, v: Var) -> Result<(), Interrupted> {
        let mut done = 0;
        while let Some(&boundary) = self.cylinders[v].boundaries.get(done) {
            let separant = self.table.second(Pair::Separant(boundary));
            self.avoid(separant)?;
            done += 1;
        }
        Ok(())
    }

    /// Moves to the next waiting section in `v`, if there is one, and keeps one factor of it.
    fn enter_section(&mut self, v: Var) -> Result<bool, Interrupted> {
        let Some(mut section) = self.cylinders[v].waiting.pop() else { return Ok(false) };
        let size = weight(self.table.poly(section.equation));
        if self.table.degree(section.equation) > 1 && size <= FACTORING_LIMIT {
            let factors = self.table.factors(section.equation)?;
            // Factors of a lower level divide the initial, so they have no zeros here.
            let parts = factors.iter().filter(|&&factor| self.table.level(factor) > v);
            let parts = parts.map(|&equation| Section { equation, ..section.clone() });
            self.cylinders[v].waiting.extend(parts);
            section = self.cylinders[v].waiting.pop().unwrap_or(section);
        }
        self.cylinders[v].section = Some(section);
        self.cylinders[v].facts.clear();
        Ok(true)
    }

    fn equation(&self, v: Var) -> Option<Id> {
        self.cylinders[v].section.as_ref().map(|section| section.equation)
    }

    /// Whether the present cell has no equation.
    pub(crate) fn is_open(&self) -> bool {
        self.cylinders.iter().all(|cylinder| cylinder.section.is_none())
    }

    /// Whether the ancestor of `level` is a finite set.
    fn is_finite(&self, level: usize) -> bool {
        self.cylinders[..level].iter().all(|cylinder| cylinder.section.is_some())
    }
}
