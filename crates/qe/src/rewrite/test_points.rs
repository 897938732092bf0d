//! Virtual substitution for variables of degree at most 2 (Weispfenning 1997).
//!
//! The solutions in `x` are a union of intervals. If there is one, then the formula holds at minus
//! infinity, at the lower end of an interval, or just above it. Such an end is a root at which some
//! atom becomes true. The same goes from above.

use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Control, Interrupted, Poly, Sign, Var};

use super::{Block, Rewriter};
use crate::simplify::{conjuncts, negate};

#[derive(Clone, PartialEq)]
enum Place {
    /// The end of the line where the scan starts.
    Infinity,
    /// The root of a polynomial of degree 1.
    Linear(Poly),
    /// `(-b + sign * sqrt(b² - 4ac)) / 2a`, at which the derivative has this sign or is zero.
    Quadratic(Poly, Sign),
}

#[derive(Clone, PartialEq)]
struct TestPoint {
    place: Place,
    /// Whether it is infinitesimally beyond the place.
    is_beyond: bool,
    /// Where the place exists.
    guard: Formula,
}

/// Test points that are enough for one variable.
struct Scan {
    variable: Var,
    /// Positive from below.
    direction: Sign,
    points: Vec<TestPoint>,
}

impl Rewriter<'_> {
    /// Eliminates a variable if that makes the body no longer.
    pub(super) fn substitute_if_short(
        &mut self,
        block: &Block,
    ) -> Result<Option<Formula>, Interrupted> {
        // With more, the result is hardly ever short, and finding that out is slow.
        const MOST_WEIGHT: u64 = 400;
        for (weight, scan) in self.scans(block)? {
            if weight > MOST_WEIGHT {
                break;
            }
            let (own, rest): (Vec<_>, Vec<_>) = conjuncts(&block.body)
                .iter()
                .cloned()
                .partition(|part| part.has_free(scan.variable));
            let own = Formula::and(own);
            let cases = Formula::or(scan.cases(&own, &self.simplifier.control)?);
            let mark = self.simplifier.mark();
            self.simplifier.assume(&rest, true);
            let result = self.simplifier.simplify(&cases)?;
            self.simplifier.forget(mark);
            if result.atom_count() <= own.atom_count() || scan.points.len() == 1 {
                return Ok(Some(Formula::and(rest.into_iter().chain([result]))));
            }
        }
        Ok(None)
    }

    /// One case for each test point of the variable that has the fewest and simplest.
    pub(super) fn substitute_best(
        &mut self,
        block: &Block,
    ) -> Result<Option<Vec<Formula>>, Interrupted> {
        let scans = self.scans(block)?;
        scans.first().map(|(_, scan)| scan.cases(&block.body, &self.simplifier.control)).transpose()
    }

    /// The variables that can be eliminated, each with a guess at the size of the result, ascending.
    fn scans(&mut self, block: &Block) -> Result<Vec<(u64, Scan)>, Interrupted> {
        let (mark, mut scans) = (self.simplifier.mark(), Vec::new());
        let nested = block.body.subformulas().into_iter();
        let nested: Vec<_> =
            nested.filter(|f| matches!(f.kind(), Kind::Quantified { .. })).collect();
        let atoms = block.body.atoms();
        for &v in block.variables.iter().filter(|&&v| !nested.iter().any(|f| f.has_free(v))) {
            let own: Vec<&Formula> =
                atoms.iter().copied().filter(|atom| atom.has_free(v)).collect();
            let (inside, outside): (Vec<_>, Vec<_>) =
                conjuncts(&block.body).iter().cloned().partition(|part| part.has_free(v));
            self.simplifier.assume(&outside, true);
            let mut options = Vec::new();
            for equation in &inside {
                options.extend(self.scan_of_equation(equation, v)?);
            }
            for direction in [Sign::Positive, Sign::Negative] {
                options.extend(self.scan(&own, v, direction)?);
            }
            self.simplifier.forget(mark);
            let weighed = options.into_iter().map(|scan| (scan.weight(&own), scan));
            scans.extend(weighed.min_by_key(|entry| entry.0));
        }
        scans.sort_by_key(|entry| entry.0);
        Ok(scans)
    }

    /// An equation that cannot vanish identically leaves only its own roots.
    fn scan_of_equation(&mut self, atom: &Formula, v: Var) -> Result<Option<Scan>, Interrupted> {
        let Kind::Atom { polynomial, relation: Relation::EQ } = atom.kind() else {
            return Ok(None);
        };
        for coefficient in polynomial.coefficients(v).iter().filter(|_| polynomial.degree(v) <= 2) {
            if self.simplifier.range(coefficient)?.is_strict() {
                let mut scan = self.scan(&[atom], v, Sign::Positive)?;
                scan.iter_mut().for_each(|scan| drop(scan.points.remove(0)));
                return Ok(scan);
            }
        }
        Ok(None)
    }

    fn scan(
        &mut self,
        atoms: &[&Formula],
        v: Var,
        direction: Sign,
    ) -> Result<Option<Scan>, Interrupted> {
        let guard = Formula::constant(true);
        let mut points = vec![TestPoint { place: Place::Infinity, is_beyond: false, guard }];
        let is_inequation =
            |atom: &&Formula| matches!(atom.kind(), Kind::Atom { relation: Relation::NE, .. });
        // Inequations hold far out if they hold anywhere.
        for atom in atoms.iter().filter(|_| !atoms.iter().all(is_inequation)) {
            let Kind::Atom { polynomial, relation } = atom.kind() else { return Ok(None) };
            let factors = self.simplifier.factors(polynomial)?;
            for (factor, _) in factors.iter().filter(|factor| factor.0.degree(v) > 0) {
                if factor.degree(v) > 2 {
                    return Ok(None);
                }
                // Only for an irreducible atom is it plain which way it turns at a root.
                let turn = if factor == polynomial { *relation } else { Relation::ALWAYS };
                let slopes = if direction == Sign::Positive { turn } else { turn.mirror() };
                for (place, guard) in self.roots(factor, v, slopes)? {
                    let point = TestPoint { place, is_beyond: relation.is_strict(), guard };
                    points.extend((!points.contains(&point)).then_some(point));
                }
            }
        }
        Ok(Some(Scan { variable: v, direction, points }))
    }

    /// The roots of `poly`, leaving out simple ones at which its slope cannot be among `slopes`.
    fn roots(
        &mut self,
        poly: &Poly,
        v: Var,
        slopes: Relation,
    ) -> Result<Vec<(Place, Formula)>, Interrupted> {
        let slopes =
            if slopes == Relation::EQ { Relation::NE } else { slopes.intersection(Relation::NE) };
        self.simplifier.control.spend(4 + (poly.term_count() as u64).pow(2) / 16)?;
        let [c, b, a] = [0, 1, 2].map(|power| poly.coefficient(v, power));
        let mut roots = Vec::new();
        let may_be_linear = !self.simplifier.range(&a)?.is_strict();
        if may_be_linear && self.simplifier.range(&b)?.intersection(slopes) != Relation::NEVER {
            let guard = [Formula::atom(a.clone(), Relation::EQ), Formula::atom(b.clone(), slopes)];
            roots.push((Place::Linear(poly.truncate(v, 1)), Formula::and(guard)));
        }
        for sign in [Sign::Positive, Sign::Negative]
            .into_iter()
            .filter(|&s| slopes.holds(s) && !a.is_zero())
        {
            let is_real = Formula::atom(&b * &b - Poly::from(4) * &a * &c, Relation::GE);
            let guard = Formula::and([Formula::atom(a.clone(), Relation::NE), is_real]);
            roots.push((Place::Quadratic(poly.clone(), sign), guard));
        }
        Ok(roots)
    }
}

impl Scan {
    fn weight(&self, atoms: &[&Formula]) -> u64 {
        let size = |poly: &Poly| poly.term_count() as u64 * u64::from(poly.degree(self.variable));
        let body: u64 = atoms.iter().flat_map(|atom| atom.polynomials()).map(size).sum();
        let of_point = |point: &TestPoint| match &point.place {
            Place::Infinity => 0,
            Place::Linear(poly) => size(poly),
            Place::Quadratic(poly, _) => 2 * size(poly),
        };
        body.saturating_mul(self.points.iter().map(of_point).sum())
    }

    fn cases(&self, body: &Formula, control: &Control) -> Result<Vec<Formula>, Interrupted> {
        let case = |point: &TestPoint| {
            let value = body.try_fold(|node, children| match node.kind() {
                Kind::Atom { polynomial, relation } if node.has_free(self.variable) => {
                    self.atom_at(point, polynomial, *relation, control)
                }
                _ => Ok(node.with_children(children)),
            })?;
            Ok(Formula::and([point.guard.clone(), value]))
        };
        self.points.iter().map(case).collect()
    }

    fn atom_at(
        &self,
        point: &TestPoint,
        poly: &Poly,
        relation: Relation,
        control: &Control,
    ) -> Result<Formula, Interrupted> {
        let v = self.variable;
        if point.place != Place::Infinity && !point.is_beyond || poly.degree(v) == 0 {
            return at_root(&point.place, v, poly, relation, control);
        }
        if !relation.is_strict() {
            return Ok(negate(&self.atom_at(point, poly, relation.negate(), control)?));
        }
        if relation == Relation::NE {
            return Ok(Formula::or(
                poly.coefficients(v).into_iter().map(|c| Formula::atom(c, relation)),
            ));
        }
        // The sign is that of the first of a series of values that is not zero.
        let signed = |poly: Poly, sign: Sign| if sign == Sign::Negative { -poly } else { poly };
        let (first, next) = if point.place == Place::Infinity {
            let degree = poly.degree(v);
            let leading = signed(poly.leading_coefficient(v), (-self.direction).pow(degree));
            (leading, poly.truncate(v, degree - 1))
        } else {
            (poly.clone(), signed(poly.derivative(v), self.direction))
        };
        let [holds, vanishes] =
            [relation, Relation::EQ].map(|r| at_root(&point.place, v, &first, r, control));
        let later = self.atom_at(point, &next, relation, control)?;
        Ok(Formula::or([holds?, Formula::and([vanishes?, later])]))
    }
}

/// `poly relation 0` at a root, where that exists.
fn at_root(
    place: &Place,
    v: Var,
    poly: &Poly,
    relation: Relation,
    control: &Control,
) -> Result<Formula, Interrupted> {
    let (Place::Linear(own) | Place::Quadratic(own, _)) = place else {
        return Ok(Formula::atom(poly.clone(), relation));
    };
    let steps = (poly.degree(v) + 1).saturating_sub(own.degree(v));
    let terms = (own.term_count() as u64).saturating_pow(steps.min(3)) * u64::from(steps + 1);
    control.spend(4 + terms.saturating_mul(poly.term_count() as u64) / 8)?;
    // The remainder is the value times the leading coefficient to the number of steps.
    let remainder = if steps == 0 { poly.clone() } else { poly.pseudo_rem(own, v) };
    let (leading, is_ordering) = (own.leading_coefficient(v), relation != relation.mirror());
    let unit =
        |power: u32| if power % 2 == 1 && is_ordering { leading.clone() } else { Poly::from(1) };
    let &Place::Quadratic(_, sign) = place else {
        return Ok(Formula::atom(remainder * unit(steps), relation));
    };
    let ([w, u], [c, b, a]) = (
        [0, 1].map(|power| remainder.coefficient(v, power)),
        [0, 1, 2].map(|power| own.coefficient(v, power)),
    );
    if u.is_zero() {
        return Ok(Formula::atom(w * unit(steps), relation));
    }
    control.spend((remainder.term_count() as u64).pow(2) * own.term_count() as u64 / 16)?;
    // 2a(uv + w) = p + q sqrt(b² - 4ac), and the norm of that is 4a(aw² - buw + cu²).
    let p = (Poly::from(2) * &a * &w - &b * &u) * unit(steps + 1);
    let norm = (&a * &w * &w - &b * &u * &w + c * &u * &u) * &a;
    let q = if sign == Sign::Negative { -u } else { u } * unit(steps + 1);
    Ok(surd_relation(&p, &q, &norm, relation))
}

/// `p + q sqrt(d) relation 0`, where `norm` has the sign of `p² - q²d`.
fn surd_relation(p: &Poly, q: &Poly, norm: &Poly, relation: Relation) -> Formula {
    let atom = |poly: &Poly, relation| Formula::atom(poly.clone(), relation);
    match relation {
        Relation::EQ => Formula::and([atom(norm, Relation::EQ), atom(&(p * q), Relation::LE)]),
        Relation::LE | Relation::GE => Formula::or([
            Formula::and([atom(p, relation), atom(norm, Relation::GE)]),
            Formula::and([atom(q, relation), atom(norm, Relation::LE)]),
        ]),
        _ => negate(&surd_relation(p, q, norm, relation.negate())),
    }
}
