//! The blocks of quantifiers in a formula, and where the value of each matters.

use cylindra_formula::{Formula, Kind};
use cylindra_poly::{Control, Interrupted};

use crate::simplify::{conjuncts, is_atom, negate};

/// One occurrence of a block.
pub(super) struct Site {
    pub(super) block: Formula,
    /// A condition on the block's free variables, outside which its value makes no difference.
    pub(super) care: Formula,
    /// Whether it is in the body of another block.
    pub(super) is_nested: bool,
    /// The position among the children at each step down.
    path: Vec<usize>,
}

impl Site {
    /// `formula` with `value` in place of the block.
    pub(super) fn fill(&self, formula: &Formula, value: Formula) -> Formula {
        let mut nodes = vec![formula];
        self.path.iter().for_each(|&i| nodes.push(&nodes[nodes.len() - 1].children()[i]));
        self.path.iter().zip(nodes).rfold(value, |value, (&i, node)| {
            let mut children = node.children().to_vec();
            children[i] = value;
            node.with_children(children)
        })
    }
}

/// The sites of a formula in negation normal form, the inner ones first.
pub(super) fn sites(
    formula: &Formula,
    assumption: &Formula,
    control: &Control,
) -> Result<Vec<Site>, Interrupted> {
    let context = conjuncts(assumption).to_vec();
    let mut finder = Finder { context, path: Vec::new(), sites: Vec::new(), control };
    finder.visit(formula, false)?;
    Ok(finder.sites)
}

struct Finder<'a> {
    context: Vec<Formula>,
    path: Vec<usize>,
    sites: Vec<Site>,
    control: &'a Control,
}

impl Finder<'_> {
    fn visit(&mut self, formula: &Formula, is_nested: bool) -> Result<(), Interrupted> {
        self.control.check()?;
        let (depth, known) = (self.path.len(), self.context.len());
        if let Kind::Quantified { .. } = formula.kind() {
            let (variables, body) = formula.block();
            self.path.resize(depth + variables.len(), 0);
            self.visit(body, true)?;
            self.path.truncate(depth);
            let (block, care, path) = (formula.clone(), self.care(formula), self.path.clone());
            self.sites.push(Site { block, care, is_nested, path });
        } else if !formula.is_quantifier_free() {
            for sibling in formula.children().iter().filter(|part| is_short_and_in_signs(part)) {
                let is_and = matches!(formula.kind(), Kind::And(_));
                self.context.push(if is_and { sibling.clone() } else { negate(sibling) });
            }
            for (i, part) in formula.children().iter().enumerate() {
                self.path.push(i);
                self.visit(part, is_nested)?;
                self.path.pop();
            }
            self.context.truncate(known);
        }
        Ok(())
    }

    /// In one variable any condition is cheap. In more, only conjunctions spare more than they add.
    fn care(&self, block: &Formula) -> Formula {
        let is_line = block.free_variables().len() == 1;
        let helps = |part: &&Formula| {
            (is_line || is_atom(part)) && part.free_variables().iter().all(|&v| block.has_free(v))
        };
        Formula::and(self.context.iter().flat_map(conjuncts).filter(helps).cloned())
    }
}

fn is_short_and_in_signs(formula: &Formula) -> bool {
    formula.is_quantifier_free()
        && formula.atom_count() < 100
        && formula.atoms().into_iter().all(is_atom)
}
