//! Formulas from formulas.

use cylindra_poly::{Poly, Var};

use super::{Formula, Kind, Quantifier};
use crate::Relation;

impl Formula {
    /// Puts `replace(atom)` for each sign and root atom. Quantifiers bind what is put under them.
    pub fn map_atoms(&self, mut replace: impl FnMut(&Formula) -> Formula) -> Formula {
        self.fold(|node, children| match node.kind() {
            Kind::Atom { .. } | Kind::Root { .. } => replace(node),
            _ => node.with_children(children),
        })
    }

    /// Puts `rename(v)` for each variable `v`, free or bound.
    ///
    /// No other variable may get the number of a bound one, or of the one that a root is taken in.
    pub fn rename(&self, rename: impl Fn(Var) -> Var) -> Formula {
        self.fold(|node, mut children| match *node.kind() {
            Kind::Atom { ref polynomial, relation } => {
                Formula::atom(polynomial.rename(&rename), relation)
            }
            Kind::Root { variable, relation, index, ref polynomial } => {
                Formula::root(rename(variable), relation, index, polynomial.rename(&rename))
            }
            Kind::Quantified { quantifier, variable, .. } => {
                Formula::quantified(quantifier, rename(variable), children.remove(0))
            }
            _ => node.with_children(children),
        })
    }

    pub(crate) fn with_variable(&self, old: Var, new: Var) -> Formula {
        self.rename(|v| if v == old { new } else { v })
    }

    /// An equivalent formula that says with quantifiers what each root atom says.
    ///
    /// New variables are numbered as in [`with_plain_quantifiers`](Self::with_plain_quantifiers).
    pub fn without_roots(&self, fresh: &mut Var) -> Formula {
        self.map_atoms(|atom| {
            let Kind::Root { variable, relation, index, ref polynomial } = *atom.kind() else {
                return atom.clone();
            };
            // The points are all the zeros up to the last of them.
            let (points, ascending) = ascending_points(index, fresh);
            let last = points[index - 1];
            let is_zero = Formula::atom(polynomial.clone(), Relation::EQ);
            let listed = Formula::iff(is_zero, is_among(variable, &points));
            let complete = Formula::or([compare(variable, Relation::GT, last), listed]);
            let complete = Formula::forall(&[variable], complete);
            Formula::exists(
                &points,
                Formula::and([ascending, compare(variable, relation, last), complete]),
            )
        })
    }

    /// An equivalent formula without `Iff`, in which `Not` stands only before root atoms and the
    /// quantifiers [`Connected`](Quantifier::Connected) and [`Exactly`](Quantifier::Exactly).
    ///
    /// Both polarities of a subformula are shared, so nested equivalences do not double the graph.
    pub fn negation_normal_form(&self) -> Formula {
        let both = self.fold(|node, children: Vec<(Formula, Formula)>| {
            let (mut holds, mut fails): (Vec<_>, Vec<_>) = children.into_iter().unzip();
            match *node.kind() {
                Kind::Not(_) => (fails.remove(0), holds.remove(0)),
                Kind::And(_) => (node.with_children(holds), Formula::or(fails)),
                Kind::Or(_) => (node.with_children(holds), Formula::and(fails)),
                Kind::Iff(_) => {
                    let case = |a: &Formula, b: &Formula| Formula::and([a.clone(), b.clone()]);
                    (
                        Formula::or([case(&holds[0], &holds[1]), case(&fails[0], &fails[1])]),
                        Formula::or([case(&holds[0], &fails[1]), case(&fails[0], &holds[1])]),
                    )
                }
                Kind::Quantified { quantifier, variable, .. } => {
                    let positive = node.with_children(holds);
                    let negative = match quantifier.dual() {
                        Some(dual) => Formula::quantified(dual, variable, fails.remove(0)),
                        None => !&positive,
                    };
                    (positive, negative)
                }
                _ => (node.clone(), !node),
            }
        });
        both.0
    }

    /// An equivalent formula whose only quantifiers are `exists` and `forall`.
    ///
    /// New bound variables are numbered from `*fresh`, which is advanced past them. It must start
    /// at [`first_unused_variable`](Self::first_unused_variable) or above.
    pub fn with_plain_quantifiers(&self, fresh: &mut Var) -> Formula {
        if self.is_quantifier_free() {
            return self.clone();
        }
        self.fold(|node, mut children| match *node.kind() {
            Kind::Quantified { quantifier, variable, .. } if !quantifier.is_plain() => {
                spell_out(quantifier, variable, children.remove(0), fresh)
            }
            _ => node.with_children(children),
        })
    }
}

impl Quantifier {
    /// Whether it is `exists` or `forall`.
    pub fn is_plain(self) -> bool {
        matches!(self, Quantifier::Exists | Quantifier::Forall)
    }

    /// The quantifier `D`, if any, for which `not Q x. F` is `D x. not F`.
    pub fn dual(self) -> Option<Quantifier> {
        match self {
            Quantifier::Exists => Some(Quantifier::Forall),
            Quantifier::Forall => Some(Quantifier::Exists),
            Quantifier::InfinitelyMany => Some(Quantifier::AllButFinitelyMany),
            Quantifier::AllButFinitelyMany => Some(Quantifier::InfinitelyMany),
            Quantifier::Connected | Quantifier::Exactly(_) => None,
        }
    }
}

fn compare(u: Var, relation: Relation, v: Var) -> Formula {
    Formula::atom(Poly::variable(u) - Poly::variable(v), relation)
}

fn is_among(x: Var, points: &[Var]) -> Formula {
    Formula::or(points.iter().map(|&point| compare(x, Relation::EQ, point)))
}

/// New variables, and the condition that they ascend.
fn ascending_points(count: usize, fresh: &mut Var) -> (Vec<Var>, Formula) {
    let points: Vec<Var> = (*fresh..*fresh + count).collect();
    *fresh += count;
    let ascending = Formula::and(points.windows(2).map(|p| compare(p[0], Relation::LT, p[1])));
    (points, ascending)
}

/// A semi-algebraic subset of the line is infinite exactly if it contains an interval.
fn spell_out(quantifier: Quantifier, x: Var, body: Formula, fresh: &mut Var) -> Formula {
    let count = if let Quantifier::Exactly(k) = quantifier { k as usize } else { 2 };
    let (points, ascending) = ascending_points(count, fresh);
    let inside =
        || Formula::and([compare(points[0], Relation::LT, x), compare(x, Relation::LT, points[1])]);
    let outside = || inside().children().iter().map(|side| !side).collect::<Vec<_>>();
    match quantifier {
        Quantifier::Exists | Quantifier::Forall => Formula::quantified(quantifier, x, body),
        Quantifier::InfinitelyMany => {
            let filled = Formula::forall(&[x], Formula::or([Formula::or(outside()), body]));
            Formula::exists(&points, Formula::and([ascending, filled]))
        }
        Quantifier::AllButFinitelyMany => {
            let met = Formula::exists(&[x], Formula::and([inside(), body]));
            Formula::forall(&points, Formula::implies(ascending, met))
        }
        Quantifier::Connected => {
            let misses = points.iter().map(|&p| !body.with_variable(x, p));
            let convex = Formula::or(outside().into_iter().chain(misses).chain([body.clone()]));
            Formula::forall(&points, Formula::forall(&[x], convex))
        }
        Quantifier::Exactly(_) => {
            let same = Formula::forall(&[x], Formula::iff(body, is_among(x, &points)));
            Formula::exists(&points, Formula::and([ascending, same]))
        }
    }
}
