//! Rewriting a formula before the search: freeing existential variables, and solving equations.

use cylindra_formula::{Formula, FormulaId, Kind, Quantifier, Relation};
use cylindra_poly::{Control, Interrupted, Poly, Var};
use hashbrown::HashMap;

/// A formula that has a solution exactly where another has one.
pub(crate) struct Goal {
    /// Made of sign atoms, `and`, `or`, and `forall` with anything under it.
    pub(crate) formula: Formula,
    /// The variables that were replaced, in that order, each with the equation that defines it.
    pub(crate) solved: Vec<(Var, Poly)>,
}

impl Goal {
    /// `formula` has no root atom, and only plain quantifiers. New variables start at `*fresh`.
    pub(crate) fn new(
        formula: &Formula,
        fresh: &mut Var,
        control: &Control,
    ) -> Result<Goal, Interrupted> {
        control.spend(formula.subformulas().len() as u64)?;
        let normal = formula.negation_normal_form();
        let formula = free_existentials(&normal, fresh, &mut HashMap::new(), control)?;
        Ok(Goal { formula, solved: Vec::new() })
    }

    /// Replaces variables that an equation defines, for as long as that is cheap.
    pub(crate) fn solve_equations(
        &mut self,
        is_parameter: impl Fn(Var) -> bool,
        control: &Control,
    ) -> Result<(), Interrupted> {
        const BUDGET: u64 = 300_000;
        let allowed = control.with_work_limit(BUDGET);
        while let Ok(Some((v, equation))) = best_equation(&self.formula, &is_parameter, &allowed)
            && let Ok(formula) = substitute(&self.formula, v, &equation, &allowed)
        {
            self.formula = formula;
            self.solved.push((v, equation));
        }
        control.check()
    }
}

/// An equivalent formula without root atoms and counting quantifiers, in which no variable is bound
/// where it is already in scope. So no renaming or substitution can capture one.
pub(crate) fn plain(formula: &Formula, fresh: &mut Var) -> Formula {
    let plain = formula.without_roots(fresh).with_plain_quantifiers(fresh);
    if plain.is_quantifier_free() {
        return plain;
    }
    let mut uses: HashMap<Var, usize> =
        plain.free_variables().into_iter().map(|v| (v, 1)).collect();
    for node in plain.subformulas() {
        if let Kind::Quantified { variable, .. } = *node.kind() {
            *uses.entry(variable).or_default() += 1;
        }
    }
    plain.fold(|node, mut children: Vec<Formula>| match *node.kind() {
        Kind::Quantified { quantifier, variable, .. } if uses[&variable] > 1 => {
            let (body, new) = (children.remove(0), take(fresh));
            Formula::quantified(
                quantifier,
                new,
                body.rename(|v| if v == variable { new } else { v }),
            )
        }
        _ => node.with_children(children),
    })
}

fn take(fresh: &mut Var) -> Var {
    *fresh += 1;
    *fresh - 1
}

/// Whether the formula begins with `forall`, or with the negation of `exists`.
pub(crate) fn is_universal(formula: &Formula) -> bool {
    let begins = |formula: &Formula, with| matches!(formula.kind(), Kind::Quantified { quantifier, .. } if *quantifier == with);
    match formula.kind() {
        Kind::Not(inner) => begins(inner, Quantifier::Exists),
        _ => begins(formula, Quantifier::Forall),
    }
}

/// The parts of a conjunction, or else the formula itself.
pub(crate) fn conjuncts(formula: &Formula) -> &[Formula] {
    match formula.kind() {
        Kind::And(parts) => parts,
        _ => std::slice::from_ref(formula),
    }
}

/// Gives new free variables to each `exists` that no `forall` stands above.
///
/// `and` and `or` are monotone, so one witness serves all occurrences of a shared subformula.
/// `done` holds its keys' formulas, so that no identity is reused.
fn free_existentials(
    formula: &Formula,
    fresh: &mut Var,
    done: &mut HashMap<FormulaId, [Formula; 2]>,
    control: &Control,
) -> Result<Formula, Interrupted> {
    if let Some([_, known]) = done.get(&formula.id()) {
        return Ok(known.clone());
    }
    let freed = match formula.kind() {
        Kind::Quantified { quantifier: Quantifier::Exists, .. } => {
            let (bound, body) = formula.block();
            control.spend(2 * body.subformulas().len() as u64)?;
            let new: HashMap<Var, Var> = bound.into_iter().map(|v| (v, take(fresh))).collect();
            let body = body.rename(|v| new.get(&v).copied().unwrap_or(v));
            free_existentials(&body, fresh, done, control)?
        }
        Kind::And(parts) | Kind::Or(parts) if !formula.is_quantifier_free() => {
            let parts = parts.iter().map(|part| free_existentials(part, fresh, done, control));
            formula.with_children(parts.collect::<Result<_, _>>()?)
        }
        _ => return Ok(formula.clone()),
    };
    done.insert(formula.id(), [formula.clone(), freed.clone()]);
    Ok(freed)
}

/// The conjunct `c*v + rest = 0`, with `c` constant, whose substitution grows the formula least.
fn best_equation(
    formula: &Formula,
    is_parameter: impl Fn(Var) -> bool,
    control: &Control,
) -> Result<Option<(Var, Poly)>, Interrupted> {
    const MOST_NEW_TERMS: u64 = 2000;
    let mut candidates = Vec::new();
    for conjunct in conjuncts(formula) {
        if let Kind::Atom { polynomial, relation: Relation::EQ } = conjunct.kind() {
            control.spend(1 + size(polynomial) / 16)?;
            let is_solvable = |&v: &Var| {
                polynomial.degree(v) == 1 && polynomial.leading_coefficient(v).level() == 0
            };
            let own = polynomial.variables().filter(|&v| !is_parameter(v));
            candidates.extend(own.filter(is_solvable).map(|v| (v, polynomial)));
        }
    }
    if candidates.is_empty() {
        return Ok(None);
    }
    let powers = powers_by_variable(formula, control)?;
    let cost = |&(v, equation): &(Var, &Poly)| {
        let (terms, degree) = (equation.term_count() as u64 - 1, equation.total_degree());
        let new_terms = |&power: &u32| terms.saturating_pow(power).max(u64::from(power * degree));
        let growth = powers[&v].iter().map(new_terms).fold(0, u64::saturating_add);
        (terms <= 1 && degree == 1 || growth <= MOST_NEW_TERMS).then_some((degree, growth))
    };
    let best =
        candidates.iter().filter_map(|entry| Some((cost(entry)?, entry))).min_by_key(|c| c.0);
    Ok(best.map(|(_, &(v, equation))| (v, equation.clone())))
}

/// The exponent of each variable in each term that has it.
fn powers_by_variable(
    formula: &Formula,
    control: &Control,
) -> Result<HashMap<Var, Vec<u32>>, Interrupted> {
    let mut powers: HashMap<Var, Vec<u32>> = HashMap::new();
    for poly in formula.polynomials() {
        control.spend(1 + size(poly) / 64)?;
        for (monomial, _) in poly.terms() {
            for (v, &power) in monomial.iter().enumerate().filter(|entry| *entry.1 > 0) {
                powers.entry(v).or_default().push(power);
            }
        }
    }
    Ok(powers)
}

/// The number of exponents that a polynomial stores.
pub(crate) fn size(poly: &Poly) -> u64 {
    (poly.term_count() * poly.level()) as u64
}

fn substitute(
    formula: &Formula,
    v: Var,
    equation: &Poly,
    control: &Control,
) -> Result<Formula, Interrupted> {
    let (mut numerator, mut denominator) =
        (-equation.coefficient(v, 0), equation.coefficient(v, 1));
    if *denominator.leading_integer() < 0 {
        (numerator, denominator) = (-numerator, -denominator);
    }
    formula.try_fold(|node, children| match node.kind() {
        Kind::Atom { polynomial, relation } if node.has_free(v) => {
            let replaced = polynomial.substitute(v, &numerator, &denominator);
            control.spend(2 + replaced.term_count() as u64 + size(&replaced) / 16)?;
            Ok(Formula::atom(replaced, *relation))
        }
        _ => Ok(node.with_children(children)),
    })
}
