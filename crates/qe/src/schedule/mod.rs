//! Sharing the work among the ways to an answer.
//!
//! Nothing tells in advance how much substitution pays, or which order is best. So several recipes
//! take turns, each with its own rewriting of the formula, and within each the blocks take turns.
//! Turns are measured in units of work, so the first to finish is the same on every run.

mod block;
mod generic;
mod sites;

use cylindra_cad::Method;
use cylindra_formula::{Formula, Kind};
use cylindra_poly::{Interrupted, Phase, Var};
use cylindra_projection::FactorTable;
use hashbrown::HashMap;

use self::block::Attempts;
use self::sites::{Site, sites};
use crate::budget::within;
use crate::describe::Description;
use crate::rewrite::{Reach, Recipe, Rewriter, rename_apart};
use crate::simplify::{Simplifier, conjuncts};
use crate::{Error, Options, Statistics, whole};

/// About 10 ms.
const FIRST_BUDGET: u64 = 10_000;

/// Rewriting walks a formula as a tree, so it leaves alone one that only sharing keeps small.
const MOST_ATOMS_TO_REWRITE: u64 = 100_000;

/// Each recipe, with the weight to which its share of the work is inverse.
const RECIPES: [(Recipe, u64); 5] = [
    (Recipe { reach: Reach::Cases, merges: true, symmetries: true }, 1),
    (Recipe { reach: Reach::Cases, merges: false, symmetries: false }, 2),
    (Recipe { reach: Reach::Conics, merges: true, symmetries: false }, 2),
    (Recipe { reach: Reach::Plain, merges: true, symmetries: true }, 3),
    (Recipe { reach: Reach::Everything, merges: true, symmetries: true }, 3),
];

struct Job {
    recipe: Option<Recipe>,
    formula: Formula,
    /// The budget for rewriting the formula, while that is due.
    rewriting: Option<u64>,
    weight: u64,
    work: u64,
}

impl Job {
    /// Whether it can only do what `other` does. Without nested blocks, no recipe is used again.
    fn repeats(&self, other: &Job) -> bool {
        let is_flat = |node: &Formula| match node.kind() {
            Kind::Quantified { .. } => node.block().1.is_quantifier_free(),
            _ => true,
        };
        self.rewriting.or(other.rewriting).is_none()
            && self.formula == other.formula
            && self.formula.subformulas().into_iter().all(is_flat)
    }
}

struct Scheduler<'a> {
    options: &'a Options,
    assumption: &'a Formula,
    statistics: &'a mut Statistics,
    simplifier: Simplifier,
    fresh: Var,
    attempts: HashMap<Formula, Attempts>,
    /// By block and care, since jobs often meet the same ones.
    solved: HashMap<(Formula, Formula), Formula>,
}

/// A formula without quantifiers, and the work that it took. The input has no root atom.
pub(crate) fn eliminate(
    formula: &Formula,
    assumption: &Formula,
    options: &Options,
    statistics: &mut Statistics,
) -> Result<(Formula, u64), Error> {
    let normal = formula.negation_normal_form();
    if normal.atom_count() <= MOST_ATOMS_TO_REWRITE {
        return by_recipes(&normal, assumption, options, statistics);
    }
    // As a tree the formula is too large, so each shared quantifier is removed once, by itself.
    let (anywhere, in_signs) =
        (Formula::constant(true), Options { extended: false, ..options.clone() });
    let answer = formula.try_fold(|node, children| {
        let node = node.with_children(children);
        if node.is_quantifier_free() {
            return Ok::<_, Error>(node);
        }
        Ok(by_recipes(&node.negation_normal_form(), &anywhere, &in_signs, statistics)?.0)
    })?;
    Ok((answer.negation_normal_form(), 0))
}

fn by_recipes(
    formula: &Formula,
    assumption: &Formula,
    options: &Options,
    statistics: &mut Statistics,
) -> Result<(Formula, u64), Error> {
    let mut fresh = formula.first_unused_variable().max(assumption.level());
    let formula = rename_apart(formula, &assumption.free_variables(), &mut fresh);
    let mut simplifier = Simplifier::new(options.control.clone());
    simplifier.assume(conjuncts(assumption), true);
    let (attempts, solved) = Default::default();
    let mut scheduler =
        Scheduler { options, assumption, statistics, simplifier, fresh, attempts, solved };
    let job = |recipe: Option<Recipe>, weight| {
        let rewriting = recipe.map(|_| 2 * FIRST_BUDGET);
        Job { recipe, formula: formula.clone(), rewriting, weight, work: 2 * FIRST_BUDGET }
    };
    let mut jobs = vec![job(None, 1)];
    if options.preprocess && formula.atom_count() <= MOST_ATOMS_TO_REWRITE {
        jobs = RECIPES.map(|(recipe, weight)| job(Some(recipe), weight)).into();
    }
    scheduler.run(jobs)
}

impl Scheduler<'_> {
    fn run(&mut self, mut jobs: Vec<Job>) -> Result<(Formula, u64), Error> {
        let (mut total, mut turns) = (0u64, 0);
        loop {
            self.options.control.report(Phase::Elimination, turns, None);
            let turn = |&i: &usize| jobs[i].work.saturating_mul(jobs[i].weight);
            let chosen = (0..jobs.len()).min_by_key(turn).expect("there is a job");
            let job = &mut jobs[chosen];
            let _job = tracing::debug_span!("job", recipe = ?job.recipe).entered();
            let work = match job.rewriting {
                Some(budget) => self.rewrite(job, budget)?,
                None => self.advance(job)?,
            };
            (job.work, total) = (job.work.saturating_add(work), total.saturating_add(work));
            if job.rewriting.is_none() && job.formula.is_quantifier_free() {
                return Ok((job.formula.clone(), total));
            }
            if jobs[..chosen].iter().any(|other| jobs[chosen].repeats(other)) {
                jobs.remove(chosen);
            }
            turns += 1;
        }
    }

    /// Runs `step` on the simplifier, and leaves its assumptions as they were.
    fn simplifying(
        &mut self,
        budget: u64,
        step: impl FnOnce(&mut Simplifier) -> Result<Formula, Interrupted>,
    ) -> Result<(Option<Formula>, u64), Interrupted> {
        let mark = self.simplifier.mark();
        let outcome = within(&self.options.control, budget, |control| {
            self.simplifier.control = control.clone();
            step(&mut self.simplifier)
        });
        self.simplifier.forget(mark);
        outcome
    }

    fn rewrite(&mut self, job: &mut Job, budget: u64) -> Result<u64, Interrupted> {
        let (recipe, fresh) = (job.recipe.expect("only a recipe rewrites"), self.fresh);
        let (result, work) = self.simplifying(budget, |simplifier| {
            Rewriter::run(&job.formula, recipe, fresh, simplifier)
        })?;
        tracing::debug!(work, atoms = result.as_ref().map(Formula::atom_count), "rewrite");
        tracing::trace!(?result);
        job.rewriting = result.is_none().then_some(budget.saturating_mul(3));
        job.formula = result.unwrap_or_else(|| job.formula.clone());
        Ok(work)
    }

    /// Makes one attempt, at the block that has had the least.
    fn advance(&mut self, job: &mut Job) -> Result<u64, Error> {
        let is_whole = self.options.operator.is_some() || self.options.method != Method::Projection;
        let mut sites = sites(&job.formula, self.assumption, &self.options.control)?;
        sites.retain(|site| !site.is_nested || !is_whole && job.recipe.is_some());
        let turn = |site: &Site| {
            // An inner block is worth solving by itself only if it has few free variables.
            let free = site.block.free_variables().len() as u64;
            let weight = if site.is_nested { 1 + free * free / 8 } else { 1 };
            let work = self.attempts.get(&site.block).map_or(0, |attempts| attempts.work);
            ((work + FIRST_BUDGET).saturating_mul(weight), site.block.atom_count())
        };
        let Some(site) = sites.into_iter().min_by_key(turn) else { return Ok(0) };
        let key = (site.block.clone(), site.care.clone());
        let (value, mut work) = match self.solved.get(&key) {
            Some(value) => (Some(value.clone()), 0),
            None if is_whole => (Some(self.decompose_whole(&site)?), 0),
            None => {
                let attempts = self.attempts.entry(site.block.clone());
                let attempts = attempts.or_insert_with(|| Attempts::new(&site.block, self.options));
                attempts.next(&site, self.options, self.statistics)?
            }
        };
        let Some(value) = value else { return Ok(work) };
        self.attempts.remove(&site.block);
        if site.is_nested || !self.options.extended {
            self.solved.insert(key, value.clone());
        }
        job.formula = site.fill(&job.formula, value);
        if site.is_nested {
            job.formula = job.formula.negation_normal_form();
            job.rewriting = Some(FIRST_BUDGET.max(job.work / 4));
        } else if job.recipe.is_some() {
            let formula = job.formula.negation_normal_form();
            let (simpler, more) = self.simplifying(10 * FIRST_BUDGET, |s| s.simplify(&formula))?;
            (job.formula, work) = (simpler.unwrap_or(formula), work + more);
        }
        Ok(work)
    }

    fn decompose_whole(&mut self, site: &Site) -> Result<Formula, Error> {
        let order = whole::eliminate(&site.block, self.options)?;
        self.statistics.blocks_decomposed += 1;
        let (set, care) = (order.formula.clone(), order.inward(&site.care));
        let mut description = Description::new(set, care, self.options.extended);
        Ok(order.outward(&description.finish(&mut FactorTable::new(), &self.options.control)?))
    }
}
