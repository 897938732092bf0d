//! From a formula to blocks of clauses.

use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Interrupted, Poly, Sign, Var};
use hashbrown::HashMap;

use super::atoms::{Atom, Literal};
use super::block::Block;
use super::sample::Preference;
use super::space::Space;
use crate::prepare::{Goal, conjuncts, size};

/// The block for a goal's formula. Its variables come after `parameters`.
pub(super) fn block(
    space: &mut Space,
    formula: &Formula,
    parameters: &[Var],
) -> Result<Block, Interrupted> {
    let mut own = formula.free_variables();
    own.retain(|v| !parameters.contains(v));
    let variables = [parameters, &space.order.arrange(&own, formula)].concat();
    let stages = variables.iter().copied().zip(0..).collect();
    let block = Block {
        variables,
        base: parameters.len(),
        clauses: vec![Vec::new(); own.len() + 1],
        preferences: vec![Preference::Simple; own.len()],
        ..Block::default()
    };
    let mut builder = Builder { space, block, stages, done: HashMap::new() };
    let mut parts = conjuncts(formula).to_vec();
    // A stage meets its clauses in this order, and the cheap ones may spare it the others.
    parts
        .sort_by_cached_key(|part| part.polynomials().iter().map(|poly| poly.total_degree()).max());
    for part in &parts {
        let literal = builder.literal(part)?;
        builder.block.conjuncts.push((part.clone(), literal));
        builder.block.add_clause(builder.space, vec![literal]);
    }
    Ok(builder.block)
}

impl Block {
    /// The block for a counterexample to the `forall` with this number.
    ///
    /// It is built on first use, since each equivalence around a quantifier doubles the blocks.
    pub(super) fn inner_block(
        &mut self,
        space: &mut Space,
        number: usize,
    ) -> Result<&mut Block, Interrupted> {
        match &mut self.inner[number] {
            (_, Some(built)) => Ok(built),
            (formula, slot) => {
                let mut negation = Goal::new(&!&*formula, &mut space.fresh, &space.control)?;
                negation.use_equations(|v| formula.has_free(v), &space.control)?;
                Ok(slot.insert(block(space, &negation.formula, &self.variables)?))
            }
        }
    }

    /// Builds all blocks under this one, and lists the variables of each in their order.
    pub(super) fn all_variables(&mut self, space: &mut Space) -> Result<Vec<Var>, Interrupted> {
        let mut variables = self.variables[self.base..].to_vec();
        for number in 0..self.inner.len() {
            variables.extend(self.inner_block(space, number)?.all_variables(space)?);
        }
        Ok(variables)
    }
}

struct Builder<'a> {
    space: &'a mut Space,
    block: Block,
    stages: HashMap<Var, Var>,
    done: HashMap<Formula, Literal>,
}

impl Builder<'_> {
    /// A literal that implies `formula`.
    fn literal(&mut self, formula: &Formula) -> Result<Literal, Interrupted> {
        if let Some(&known) = self.done.get(formula) {
            return Ok(known);
        }
        let literal = match formula.kind() {
            Kind::Atom { polynomial, relation } => self.atom(polynomial, *relation)?,
            Kind::Quantified { .. } => self.universal(formula),
            kind => {
                let parts = formula.children().iter().map(|part| self.literal(part));
                let parts = parts.collect::<Result<_, _>>()?;
                self.gate(matches!(kind, Kind::And(_) | Kind::True), parts)
            }
        };
        self.done.insert(formula.clone(), literal);
        Ok(literal)
    }

    fn atom(&mut self, poly: &Poly, relation: Relation) -> Result<Literal, Interrupted> {
        let Space { table, atoms, control, .. } = self.space;
        control.spend(5 + size(poly) / 16)?;
        let product = table.insert(&poly.rename(|v| self.stages[&v]), control)?;
        if product.factors().len() > 1 && matches!(relation, Relation::EQ | Relation::NE) {
            let parts = product.ids().map(|f| atoms.sign(&[(f, 1)], relation, table)).collect();
            return Ok(self.gate(relation == Relation::NE, parts));
        }
        let relation = if product.sign() == Sign::Negative { relation.mirror() } else { relation };
        Ok(atoms.sign(product.factors(), relation, table))
    }

    fn universal(&mut self, formula: &Formula) -> Literal {
        let Block { variables, inner, .. } = &mut self.block;
        inner.push((formula.clone(), None));
        self.space.atoms.push(Atom::Universal(inner.len() - 1), variables.len())
    }

    fn gate(&mut self, is_and: bool, mut parts: Vec<Literal>) -> Literal {
        let atoms = &mut self.space.atoms;
        parts.sort_by_key(|&part| (atoms.stage(part), part));
        parts.dedup();
        let stage = parts.last().map_or(0, |&last| atoms.stage(last)).max(self.block.base);
        let gate = atoms.push(Atom::Gate { is_and, parts: parts.as_slice().into() }, stage);
        if is_and {
            for part in parts {
                self.block.add_clause(self.space, vec![part, !gate]);
            }
        } else {
            parts.push(!gate);
            self.block.add_clause(self.space, parts);
        }
        gate
    }
}
