//! Traversals that visit a shared subformula once and keep their stack on the heap.

use std::convert::Infallible;
use std::sync::Arc;

use cylindra_poly::{Poly, Sign, Var};
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::{Formula, FormulaId, Kind};

impl Formula {
    /// Every node once, from left to right, each after its children.
    pub fn subformulas(&self) -> Vec<&Formula> {
        self.post_order(Formula::children)
    }

    /// The subformulas that are reached without passing a quantifier.
    pub(crate) fn outer_subformulas(&self) -> Vec<&Formula> {
        self.post_order(|node| match node.kind() {
            Kind::Quantified { .. } => &[],
            kind => kind.children(),
        })
    }

    /// The variables of the leading run of `exists`, of `forall`, or of one other quantifier, and
    /// the formula under them.
    pub fn block(&self) -> (Vec<Var>, &Formula) {
        let (mut variables, mut rest, mut kind) = (Vec::new(), self, None);
        while let Kind::Quantified { quantifier, variable, body } = rest.kind()
            && kind.is_none_or(|kind| kind == quantifier && quantifier.is_plain())
        {
            variables.push(*variable);
            (rest, kind) = (body, Some(quantifier));
        }
        (variables, rest)
    }

    fn post_order(&self, below: impl Fn(&Formula) -> &[Formula]) -> Vec<&Formula> {
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        let mut path = vec![(self, below(self).iter())];
        while let Some((formula, children)) = path.last_mut() {
            match children.find(|child| seen.insert(child.id())) {
                Some(child) => path.push((child, below(child).iter())),
                None => {
                    order.push(*formula);
                    path.pop();
                }
            }
        }
        order
    }

    /// Computes a value for every node once, from the values of its children.
    pub fn fold<T: Clone>(&self, mut combine: impl FnMut(&Formula, Vec<T>) -> T) -> T {
        let Ok(value) = self.try_fold(|node, values| Ok::<_, Infallible>(combine(node, values)));
        value
    }

    /// A [`fold`](Self::fold) that stops at the first error.
    pub fn try_fold<T: Clone, E>(
        &self,
        mut combine: impl FnMut(&Formula, Vec<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut done: HashMap<FormulaId, T> = HashMap::new();
        for node in self.subformulas() {
            let values = node.children().iter().map(|child| done[&child.id()].clone()).collect();
            done.insert(node.id(), combine(node, values)?);
        }
        Ok(done[&self.id()].clone())
    }

    /// The distinct sign and root atoms, in order of appearance.
    pub fn atoms(&self) -> Vec<&Formula> {
        let (mut nodes, mut seen) = (self.subformulas(), HashSet::new());
        nodes.retain(|&node| node.kind().polynomial().is_some() && seen.insert(node));
        nodes
    }

    /// The distinct polynomials of the sign and root atoms, in order of appearance.
    pub fn polynomials(&self) -> Vec<&Poly> {
        let mut seen = HashSet::new();
        let all = self.subformulas().into_iter().filter_map(|node| node.kind().polynomial());
        all.filter(|&polynomial| seen.insert(polynomial)).collect()
    }

    /// One more than the highest variable, free or bound: the first that is safe as a new one.
    pub fn first_unused_variable(&self) -> usize {
        let all = self.subformulas().into_iter().filter_map(|node| node.kind().polynomial());
        all.map(Poly::level).max().unwrap_or(0)
    }

    /// The truth value in Kleene's logic, where `None` is unknown.
    ///
    /// `leaf` is asked about sign atoms, root atoms and quantified subformulas, from left to right,
    /// and only while the connective above them is undecided.
    pub fn evaluate(&self, mut leaf: impl FnMut(&Formula) -> Option<bool>) -> Option<bool> {
        let mut shared: HashMap<FormulaId, Option<bool>> = HashMap::new();
        let mut path: SmallVec<[Evaluation<'_>; 8]> = SmallVec::new();
        let mut next = self;
        loop {
            let mut value = match next.kind() {
                Kind::True | Kind::False => next.as_constant(),
                Kind::Atom { .. } | Kind::Root { .. } | Kind::Quantified { .. } => leaf(next),
                _ if shared.contains_key(&next.id()) => shared[&next.id()],
                kind => {
                    let value = Some(!matches!(kind, Kind::Or(_)));
                    path.push(Evaluation { formula: next, done: 0, value });
                    next = &kind.children()[0];
                    continue;
                }
            };
            next = loop {
                let Some(parent) = path.last_mut() else { return value };
                if let Some(sibling) = parent.absorb(value) {
                    break sibling;
                }
                let finished = parent.formula;
                value = parent.value;
                path.pop();
                if !path.is_empty() && Arc::strong_count(&finished.0) > 1 {
                    shared.insert(finished.id(), value);
                }
            };
        }
    }

    /// [`evaluate`](Self::evaluate) from signs alone. Root atoms and quantifiers are unknown.
    pub fn evaluate_signs(&self, mut sign: impl FnMut(&Poly) -> Option<Sign>) -> Option<bool> {
        self.evaluate(|leaf| match leaf.kind() {
            Kind::Atom { polynomial, relation } => Some(relation.holds(sign(polynomial)?)),
            _ => None,
        })
    }
}

/// A connective, with its value on its first `done` children.
struct Evaluation<'a> {
    formula: &'a Formula,
    done: usize,
    value: Option<bool>,
}

impl<'a> Evaluation<'a> {
    /// Takes in the value of a child, and gives the next child if that still matters.
    fn absorb(&mut self, child: Option<bool>) -> Option<&'a Formula> {
        let kind = self.formula.kind();
        let decisive = match kind {
            Kind::And(_) => Some(false),
            Kind::Or(_) => Some(true),
            _ => None,
        };
        self.value = match kind {
            _ if child == decisive => child,
            Kind::Not(_) => child.map(|truth| !truth),
            Kind::Iff(_) => self.value.zip(child).map(|(a, b)| a == b),
            _ => self.value.and(child),
        };
        self.done += 1;
        kind.children().get(self.done).filter(|_| child != decisive)
    }
}
