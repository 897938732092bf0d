//! Truth by brute force, where quantifiers range over a few integers.

use std::convert::Infallible;

use cylindra_formula::smtlib::Model;
use cylindra_formula::{Formula, Kind, Quantifier};
use cylindra_poly::{Poly, Rational, Sign};

#[derive(Clone)]
pub(crate) struct Point(pub(crate) Vec<Rational>);

impl Point {
    pub(crate) fn new(coordinates: &[i32]) -> Point {
        Point(coordinates.iter().map(|&c| c.into()).collect())
    }

    fn with(&self, v: usize, value: i32) -> Point {
        let mut point = self.clone();
        point.0.resize(self.0.len().max(v + 1), 0.into());
        point.0[v] = value.into();
        point
    }

    fn value(&self, polynomial: &Poly) -> Rational {
        polynomial.evaluate(&self.with(polynomial.level(), 0).0)
    }

    /// Quantifiers, and roots, range over the integers from `-radius` to `radius`.
    pub(crate) fn satisfies(&self, formula: &Formula, radius: i32) -> bool {
        let holds = |part| self.satisfies(part, radius);
        match formula.kind() {
            Kind::True => true,
            Kind::False => false,
            Kind::Atom { polynomial, relation } => {
                relation.holds(Sign::of(&self.value(polynomial)))
            }
            Kind::Root { variable, relation, index, polynomial } => (-radius..=radius)
                .filter(|&t| self.with(*variable, t).value(polynomial) == 0)
                .nth(index - 1)
                .is_some_and(|root| relation.holds(self.0[*variable].cmp(&root.into()).into())),
            Kind::Not(inner) => !holds(inner),
            Kind::And(parts) => parts.iter().all(holds),
            Kind::Or(parts) => parts.iter().any(holds),
            Kind::Iff([left, right]) => holds(left) == holds(right),
            Kind::Quantified { quantifier, variable, body } => {
                let mut values = -radius..=radius;
                let holds = |t| self.with(*variable, t).satisfies(body, radius);
                match quantifier {
                    Quantifier::Exists => values.any(holds),
                    Quantifier::Forall => values.all(holds),
                    other => panic!("{other:?} needs the whole line"),
                }
            }
        }
    }
}

impl Model for Point {
    type Number = Rational;
    type Error = Infallible;

    fn evaluate(&mut self, polynomial: &Poly) -> Result<Rational, Infallible> {
        Ok(self.value(polynomial))
    }

    fn add(&mut self, a: &Rational, b: &Rational) -> Result<Rational, Infallible> {
        Ok(a + b)
    }

    fn multiply(&mut self, a: &Rational, b: &Rational) -> Result<Rational, Infallible> {
        Ok(a * b)
    }

    fn divide(&mut self, a: &Rational, b: &Rational) -> Result<Rational, Infallible> {
        Ok(a / b)
    }

    fn compare(&mut self, a: &Rational, b: &Rational) -> Result<Sign, Infallible> {
        Ok(a.cmp(b).into())
    }
}

/// The values of the first variable, from -3 to 3, at which the formula holds.
pub(crate) fn solutions(formula: &Formula) -> Vec<i32> {
    (-3..=3).filter(|&x| Point::new(&[x]).satisfies(formula, 3)).collect()
}
