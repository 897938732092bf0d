//! Removing quantifiers by substitution, before any decomposition.
//!
//! Everything is said for `exists`; `forall` is its dual.

mod bounds;
mod conic;
mod degree;
mod linear;
mod scan;
mod symmetry;
mod test_points;
#[cfg(test)]
mod tests;

use cylindra_formula::{Formula, Kind, Quantifier, Relation};
use cylindra_poly::{Interrupted, Var};

use crate::simplify::{Simplifier, conjuncts, is_atom, join, negate};

/// Calls of [`Rewriter::exists`] nest at most this much deeper than the formula that is given.
const MOST_EXTRA_DEPTH: usize = 128;

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Only steps that leave one case, and make no large polynomial.
    Plain,
    /// Also cases on coefficients and on disjunctions, where they give equations.
    Cases,
    /// Those cases, and then the parametrisation of conics.
    Conics,
    /// Those cases, and then virtual substitution of every linear or quadratic variable.
    Everything,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Recipe {
    pub(crate) reach: Reach,
    /// Whether a block takes in the blocks of its kind that stand in its body.
    pub(crate) merges: bool,
    /// Whether to look for translations, rotations and scalings that keep a body as it is.
    pub(crate) symmetries: bool,
}

pub(crate) struct Rewriter<'a> {
    simplifier: &'a mut Simplifier,
    recipe: Recipe,
    fresh: Var,
    depth_left: usize,
}

/// `exists variables. body`
struct Block {
    variables: Vec<Var>,
    body: Formula,
}

/// Gives new numbers to bound variables, so that none is `taken`, free, or bound further in.
///
/// Simplification, substitution and the care of a block all rely on that. A shared quantifier keeps
/// one number, but its copies only stand side by side.
pub(crate) fn rename_apart(formula: &Formula, taken: &[Var], fresh: &mut Var) -> Formula {
    let mut used: hashbrown::HashSet<Var> = taken.iter().copied().collect();
    used.extend(formula.free_variables());
    formula.fold(|node, children: Vec<Formula>| match *node.kind() {
        Kind::Quantified { quantifier, variable, .. } if !used.insert(variable) => {
            *fresh += 1;
            let body = rename_free(&children[0], variable, *fresh - 1);
            Formula::quantified(quantifier, *fresh - 1, body)
        }
        _ => node.with_children(children),
    })
}

/// Puts the unused variable `new` for `old` where that is free. An inner quantifier keeps its own.
fn rename_free(formula: &Formula, old: Var, new: Var) -> Formula {
    formula.fold(|node, children: Vec<Formula>| match children[..] {
        _ if !node.has_free(old) => node.clone(),
        [] => node.rename(|v| if v == old { new } else { v }),
        _ => node.with_children(children),
    })
}

impl<'a> Rewriter<'a> {
    /// An equivalent formula, under the simplifier's assumptions. No variable from `fresh` on is in use.
    pub(crate) fn run(
        formula: &Formula,
        recipe: Recipe,
        fresh: Var,
        simplifier: &'a mut Simplifier,
    ) -> Result<Formula, Interrupted> {
        let fresh = fresh.max(formula.first_unused_variable());
        let simplified = simplifier.simplify(formula)?;
        let depth_left = simplified.depth() + MOST_EXTRA_DEPTH;
        let rewritten = Rewriter { simplifier, recipe, fresh, depth_left }.rewrite(&simplified)?;
        simplifier.simplify(&rewritten)
    }

    fn rewrite(&mut self, formula: &Formula) -> Result<Formula, Interrupted> {
        if formula.is_quantifier_free() {
            return Ok(formula.clone());
        }
        let (variables, body) = formula.block();
        match formula.kind() {
            Kind::Quantified { quantifier: Quantifier::Exists, .. } => {
                self.exists(Block { variables, body: body.clone() })
            }
            Kind::Quantified { quantifier: Quantifier::Forall, .. } => {
                Ok(negate(&self.exists(Block { variables, body: negate(body) })?))
            }
            Kind::And(parts) => self.junction(true, parts),
            Kind::Or(parts) => self.junction(false, parts),
            _ => Ok(formula.with_children(vec![self.rewrite(&formula.children()[0])?])),
        }
    }

    /// Rewrites the parts in turn, each under the atoms that are known by then.
    fn junction(&mut self, is_and: bool, parts: &[Formula]) -> Result<Formula, Interrupted> {
        let (mut done, mut open): (Vec<_>, Vec<_>) =
            parts.iter().cloned().partition(Formula::is_quantifier_free);
        let mark = self.simplifier.mark();
        self.simplifier.assume(&done, is_and);
        self.use_outer_equations(&done, is_and, &mut open)?;
        for part in &open {
            done.push(self.rewrite(part)?);
            if done[done.len() - 1].as_constant() == Some(!is_and) {
                break;
            }
        }
        self.simplifier.forget(mark);
        Ok(join(is_and, done))
    }

    /// Runs `step` with the atoms among `parts` assumed.
    fn assuming<T>(&mut self, parts: &[Formula], step: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.simplifier.mark();
        self.simplifier.assume(parts, true);
        let result = step(self);
        self.simplifier.forget(mark);
        result
    }

    /// Cases beget cases, and no one measure falls under every rule. So the depth is bounded, and a
    /// block beyond it stays as it is.
    fn exists(&mut self, block: Block) -> Result<Formula, Interrupted> {
        if self.depth_left == 0 {
            return Ok(Formula::exists(&block.variables, block.body));
        }
        self.depth_left -= 1;
        let result = self.apply_rules(block);
        self.depth_left += 1;
        result
    }

    fn apply_rules(&mut self, mut block: Block) -> Result<Formula, Interrupted> {
        let (mut inner_is_done, mut may_be_symmetric) = (false, self.recipe.symmetries);
        loop {
            block.body = self.simplifier.simplify(&block.body)?;
            block.variables.retain(|&v| block.body.has_free(v));
            if block.variables.is_empty() {
                return self.rewrite(&block.body);
            }
            if let Kind::Or(cases) = block.body.kind() {
                return self.any_of(&block.variables, cases);
            }
            if self.merge(&mut block) {
                continue;
            }
            if let Some(parts) = block.independent_parts() {
                return self.junction(true, &parts);
            }
            if may_be_symmetric && block.body.is_quantifier_free() {
                if let Some(cases) = symmetry::cases(&block, &self.simplifier.control)? {
                    return self.any_of(&block.variables, &cases);
                }
                may_be_symmetric = false;
            }
            if let Some(body) = self.step(&block)? {
                (block.body, inner_is_done) = (body, false);
            } else if !inner_is_done && !block.body.is_quantifier_free() {
                (block.body, inner_is_done) = (self.junction(true, conjuncts(&block.body))?, true);
            } else if let Some(cases) = self.cases(&block)? {
                return self.any_of(&block.variables, &cases);
            } else {
                return Ok(Formula::exists(&block.variables, block.body));
            }
        }
    }

    /// A body that serves as well, and is simpler.
    fn step(&mut self, block: &Block) -> Result<Option<Formula>, Interrupted> {
        let solved =
            self.assuming(conjuncts(&block.body), |this| this.solve_linear(block, false))?;
        if let Some(body) =
            solved.and_then(|mut cases| cases.pop()).or_else(|| degree::lower(block))
        {
            return Ok(Some(body));
        }
        match self.pair_bounds(block)? {
            None => self.substitute_if_short(block),
            body => Ok(body),
        }
    }

    /// Bodies of which one must have a solution.
    fn cases(&mut self, block: &Block) -> Result<Option<Vec<Formula>>, Interrupted> {
        if self.recipe.reach == Reach::Plain {
            return Ok(None);
        }
        let parts = conjuncts(&block.body);
        let solved = self.assuming(parts, |this| this.solve_linear(block, true))?;
        match (solved.or_else(|| block.split_disjunction()), self.recipe.reach) {
            (None, Reach::Everything) => self.substitute_best(block),
            (None, Reach::Conics) => self.assuming(parts, |this| this.parametrise_conic(block)),
            (cases, _) => Ok(cases),
        }
    }

    fn any_of(&mut self, variables: &[Var], cases: &[Formula]) -> Result<Formula, Interrupted> {
        let cases: Vec<Formula> =
            cases.iter().map(|case| Formula::exists(variables, case.clone())).collect();
        self.junction(false, &cases)
    }

    /// Takes the variables of existential conjuncts into the block.
    fn merge(&mut self, block: &mut Block) -> bool {
        let is_existential = |part: &Formula| {
            matches!(part.kind(), Kind::Quantified { quantifier: Quantifier::Exists, .. })
        };
        let parts = conjuncts(&block.body);
        if !parts.iter().any(is_existential) || !self.recipe.merges && parts.len() > 1 {
            return false;
        }
        let (mut merged, mut bound) = (Vec::new(), Vec::new());
        // Copies of one quantifier may stand side by side, and must not capture each other.
        for part in parts {
            let part = rename_apart(part, &bound, &mut self.fresh);
            bound.extend(part.subformulas().iter().filter_map(|node| match node.kind() {
                Kind::Quantified { variable, .. } => Some(*variable),
                _ => None,
            }));
            let (variables, body) =
                if is_existential(&part) { part.block() } else { (vec![], &part) };
            block.variables.extend(variables);
            merged.push(body.clone());
        }
        block.body = Formula::and(merged);
        true
    }
}

impl Block {
    fn binds_in(&self, formula: &Formula) -> bool {
        self.variables.iter().any(|&v| formula.has_free(v))
    }

    /// The groups of conjuncts that share no variable of the block, each quantified, if there are two.
    fn independent_parts(&self) -> Option<Vec<Formula>> {
        let mut groups: Vec<Vec<Formula>> =
            conjuncts(&self.body).iter().map(|p| vec![p.clone()]).collect();
        for &v in &self.variables {
            let (linked, others): (Vec<_>, _) =
                groups.into_iter().partition(|group| group.iter().any(|part| part.has_free(v)));
            groups = others;
            groups.push(linked.concat());
        }
        let quantified = |group| Formula::exists(&self.variables, Formula::and(group));
        (groups.len() > 1).then(|| groups.into_iter().map(quantified).collect())
    }

    /// Splits on the shortest disjunction among the conjuncts that offers an equation.
    fn split_disjunction(&self) -> Option<Vec<Formula>> {
        let has_equation = |case: &Formula| {
            conjuncts(case.block().1).iter().any(|part| {
                matches!(part.kind(), Kind::Atom { relation: Relation::EQ, .. })
                    && self.binds_in(part)
            })
        };
        let parts = conjuncts(&self.body);
        let offers = parts.iter().filter(
            |part| matches!(part.kind(), Kind::Or(cases) if cases.iter().any(has_equation)),
        );
        let chosen = offers.min_by_key(|part| {
            let cases = part.children();
            (cases.iter().filter(|case| !has_equation(case)).count(), cases.len())
        })?;
        let mut rest: Vec<Formula> = parts.iter().filter(|&part| part != chosen).cloned().collect();
        let mut cases = Vec::new();
        for case in chosen.children() {
            cases.push(Formula::and(rest.iter().chain([case]).cloned()));
            rest.extend(is_atom(case).then(|| !case));
        }
        Some(cases)
    }
}
