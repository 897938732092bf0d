//! Moving quantifiers to the front.

use cylindra_poly::Var;
use hashbrown::{HashMap, HashSet};

use super::{Formula, FormulaId, Kind, Quantifier};

impl Formula {
    /// An equivalent prefix of `exists` and `forall`, outermost first, and quantifier-free matrix.
    ///
    /// A variable that is bound twice, or also free, gets a new number as in
    /// [`with_plain_quantifiers`](Self::with_plain_quantifiers). Quantifiers of one kind are drawn
    /// out together. The result is exponential in the nesting of quantifiers under `Iff`.
    pub fn prenex(&self, fresh: &mut Var) -> (Vec<(Quantifier, Var)>, Formula) {
        if self.is_quantifier_free() {
            return (Vec::new(), self.clone());
        }
        let mut rest = self.with_plain_quantifiers(fresh).negation_normal_form();
        let mut used: HashSet<Var> = self.free_variables().into_iter().collect();
        let mut prefix: Vec<(Quantifier, Var)> = Vec::new();
        while let Some(kind) = rest.next_quantifier(prefix.last().map(|last| last.0)) {
            rest = rest.strip_outermost(kind, |variable| {
                let number = if used.insert(variable) { variable } else { take(fresh) };
                used.insert(number);
                prefix.push((kind, number));
                number
            });
        }
        (prefix, rest)
    }

    /// The kind of an outermost quantifier: `preferred` if there is one.
    fn next_quantifier(&self, preferred: Option<Quantifier>) -> Option<Quantifier> {
        let kinds = self.outer_subformulas().into_iter().filter_map(|node| match node.kind() {
            Kind::Quantified { quantifier, .. } => Some(*quantifier),
            _ => None,
        });
        kinds.min_by_key(|&kind| Some(kind) != preferred)
    }

    /// In a context `C` of `and` and `or`, `C[Q x. F]` is `Q x. C[F]` if `x` is new to `C`, however
    /// often the hole occurs: `C` is a monotone function of one truth value.
    fn strip_outermost(&self, kind: Quantifier, mut number: impl FnMut(Var) -> Var) -> Formula {
        let mut done: HashMap<FormulaId, Formula> = HashMap::new();
        for node in self.outer_subformulas() {
            let stripped = match *node.kind() {
                Kind::Quantified { quantifier, variable, ref body } if quantifier == kind => {
                    let new = number(variable);
                    if new == variable { body.clone() } else { body.with_variable(variable, new) }
                }
                Kind::Quantified { .. } => node.clone(),
                _ => node
                    .with_children(node.children().iter().map(|c| done[&c.id()].clone()).collect()),
            };
            done.insert(node.id(), stripped);
        }
        done[&self.id()].clone()
    }
}

fn take(fresh: &mut Var) -> Var {
    *fresh += 1;
    *fresh - 1
}
