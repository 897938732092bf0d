//! The roots of factors on the line over one point, isolated when they are first needed.

use std::cmp::Ordering;
use std::rc::Rc;

use cylindra_algnum::{Point, Prepared, Root};
use cylindra_poly::{Control, Interrupted, Rational, Sign};
use cylindra_projection::{FactorId, FactorTable};
use cylindra_roots::Interval;
use hashbrown::{HashMap, HashSet};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

/// A root of a factor, counted from 0. It has a meaning only together with a [`Line`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Section {
    pub(super) factor: FactorId,
    pub(super) index: usize,
    slot: usize,
}

/// One factor on a line.
pub(super) struct Fibre {
    pub(super) sections: Vec<Section>,
    /// Below each section, and above the last. A factor that vanishes identically has one zero.
    pub(super) signs: Vec<Sign>,
}

/// A rational number, with a double next to it for quick comparisons.
#[derive(Clone, Debug)]
pub(super) struct Number {
    pub(super) exact: Rational,
    pub(super) nearest: f64,
}

pub(crate) fn nearest_double(value: &Rational) -> f64 {
    f64::rounding_from(value, RoundingMode::Nearest).0
}

impl From<Rational> for Number {
    fn from(exact: Rational) -> Number {
        Number { nearest: nearest_double(&exact), exact }
    }
}

pub(super) struct Line {
    pub(super) base: Point,
    fibres: HashMap<FactorId, Rc<Fibre>>,
    roots: Vec<Root>,
    /// Pairs of slots that were shown to hold the same number, the lesser slot first.
    equal: HashSet<[usize; 2]>,
}

/// The work of evaluating a polynomial in doubles.
pub(super) fn evaluation_cost(poly: &Prepared) -> u64 {
    1 + poly.term_count() as u64 / 16
}

impl Line {
    pub(super) fn new(base: Point) -> Line {
        Line { base, fibres: HashMap::new(), roots: Vec::new(), equal: HashSet::new() }
    }

    pub(super) fn root(&self, section: Section) -> &Root {
        &self.roots[section.slot]
    }

    pub(super) fn known_fibre(&self, factor: FactorId) -> Option<Rc<Fibre>> {
        self.fibres.get(&factor).cloned()
    }

    pub(super) fn fibre(
        &mut self,
        factor: FactorId,
        table: &FactorTable,
        control: &Control,
    ) -> Result<Rc<Fibre>, Interrupted> {
        if let Some(known) = self.known_fibre(factor) {
            return Ok(known);
        }
        let poly = table.poly(factor);
        let mut roots = self.base.roots(poly, control)?;
        control.spend(evaluation_cost(poly) * (2 + roots.len() as u64))?;
        for i in 1..roots.len() {
            while !roots[i - 1].interval().is_below(roots[i].interval()) {
                roots[i - 1..=i]
                    .iter_mut()
                    .try_for_each(|root| root.tighten(&self.base, control))?;
            }
        }
        let sign_below = |i: usize| {
            let ends = [i.wrapping_sub(1), i].map(|i| roots.get(i).map(Root::interval));
            let between = Interval::point_between(ends[0], ends[1]).lower().to_rational();
            self.base.extend_by_rational(between).sign(poly, control)
        };
        let signs = (0..=roots.len()).map(sign_below).collect::<Result<_, _>>()?;
        let section = |index| Section { factor, index, slot: self.roots.len() + index };
        let fibre = Rc::new(Fibre { sections: (0..roots.len()).map(section).collect(), signs });
        self.roots.extend(roots);
        self.fibres.insert(factor, fibre.clone());
        Ok(fibre)
    }

    /// If the sections differ, their intervals end up disjoint.
    pub(super) fn compare(
        &mut self,
        a: Section,
        b: Section,
        control: &Control,
    ) -> Result<Ordering, Interrupted> {
        if a.factor == b.factor {
            return Ok(a.index.cmp(&b.index));
        }
        let [first, second] =
            self.roots.get_disjoint_mut([a.slot, b.slot]).expect("factors share no slot");
        if first.interval().is_below(second.interval()) {
            return Ok(Ordering::Less);
        }
        if second.interval().is_below(first.interval()) {
            return Ok(Ordering::Greater);
        }
        let pair = [a.slot.min(b.slot), a.slot.max(b.slot)];
        if self.equal.contains(&pair) {
            return Ok(Ordering::Equal);
        }
        control.spend(5)?;
        let order = self.base.compare_roots(first, second, control)?;
        if order.is_eq() {
            self.equal.insert(pair);
        }
        Ok(order)
    }

    /// How `number` compares with a section.
    pub(super) fn locate(
        &mut self,
        number: &Number,
        section: Section,
        table: &FactorTable,
        control: &Control,
    ) -> Result<Ordering, Interrupted> {
        let root = &mut self.roots[section.slot];
        // Rounding is monotone, so it cannot carry a number past a double.
        let (low, high) = root.interval().f64_bounds();
        if number.nearest < low || number.nearest > high {
            return Ok(number.nearest.total_cmp(&low));
        }
        control.spend(3)?;
        if root.interval().contains(&number.exact) {
            let above = self.base.extend_by_rational(number.exact.clone());
            // The interval holds no other root of the factor.
            if above.sign(table.poly(section.factor), control)? == Sign::Zero {
                return Ok(Ordering::Equal);
            }
            while root.interval().contains(&number.exact) {
                root.tighten(&self.base, control)?;
            }
        }
        Ok(number.exact.cmp(&root.interval().lower().to_rational()))
    }
}
