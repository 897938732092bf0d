//! Reasons, and their projection to the level below.
//!
//! Cells are connected analytic submanifolds, and three facts are used over a base cell.
//!
//! 1. A factor whose leading and trailing coefficient and discriminant keep their valuations is
//!    Lazard delineable, and keeps its own valuation on each section and sector (McCallum,
//!    Parusiński and Paunescu 2019). If it is nowhere nullified, the trailing coefficient is not
//!    needed: near any point a shift of the main variable makes it non-zero (Brown and McCallum 2020).
//! 2. If the resultant of two such factors keeps its valuation too, fact 1 holds for their
//!    product, so their sections are equal or disjoint.
//! 3. If `f` is delineable and not nullified, and its resultant with `g` keeps its valuation, then
//!    `g` keeps its sign on each section of `f` (Nair, Davenport and Sankaran, theorem 2).
//!
//! A factor that is not zero at the sample has valuation 0, and keeps that by keeping its sign.

use std::collections::BTreeMap;

use cylindra_poly::{Control, Interrupted, Sign, Var};
use cylindra_projection::{FactorId, FactorTable, Origin};

use super::Place;
use super::chart::{Chart, End};

/// What a factor must keep on a cell. Each implies the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Sign,
    Valuation,
    /// It is also delineable over the base of the cell.
    Roots,
}

/// Factors by main variable. A value holds on any cell around its sample where they keep their needs.
#[derive(Default)]
pub(super) struct Reason(BTreeMap<(Var, FactorId), Need>);

impl Reason {
    pub(super) fn require(&mut self, table: &FactorTable, factor: FactorId, need: Need) {
        let known = self.0.entry((table.variable(factor), factor)).or_insert(need);
        *known = need.max(*known);
    }

    pub(super) fn absorb(&mut self, other: &Reason) {
        for (&key, &need) in &other.0 {
            self.0.entry(key).and_modify(|known| *known = need.max(*known)).or_insert(need);
        }
    }

    /// Removes the factors in `v`, which is the highest variable.
    pub(super) fn take_level(&mut self, v: Var) -> Vec<(FactorId, Need)> {
        let mut level = Vec::new();
        while let Some(last) = self.0.last_entry().filter(|last| last.key().0 == v) {
            let ((_, factor), need) = last.remove_entry();
            level.push((factor, need));
        }
        level
    }

    fn require_derived(
        &mut self,
        table: &mut FactorTable,
        origin: Origin,
        need: Need,
        control: &Control,
    ) -> Result<(), Interrupted> {
        if table.derived(origin).is_none() {
            table.derive(&[origin], control)?;
        }
        let derived = table.derived(origin).expect("it was just derived");
        derived.ids().for_each(|factor| self.require(table, factor, need));
        Ok(())
    }

    /// Keeps the numbering of the roots of a product in its main variable, and its content's sign.
    pub(super) fn require_roots_of_product(
        &mut self,
        table: &mut FactorTable,
        factors: &[FactorId],
        control: &Control,
    ) -> Result<(), Interrupted> {
        let v = factors.iter().map(|&factor| table.variable(factor)).max();
        let (main, content): (Vec<_>, Vec<_>) =
            factors.iter().partition(|&&factor| Some(table.variable(factor)) == v);
        content.into_iter().for_each(|factor| self.require(table, factor, Need::Sign));
        for (i, &f) in main.iter().enumerate() {
            self.require(table, f, Need::Roots);
            for &g in &main[..i] {
                self.require_derived(table, Origin::Resultant(f, g), Need::Valuation, control)?;
            }
        }
        Ok(())
    }
}

/// Collects what the cell around `base` must keep, for some cells over it to stay as they are.
pub(super) struct Projector<'a> {
    pub(super) table: &'a mut FactorTable,
    pub(super) control: &'a Control,
    pub(super) base: &'a Place,
    pub(super) reason: Reason,
}

impl Projector<'_> {
    fn require(&mut self, origin: Origin, need: Need) -> Result<(), Interrupted> {
        self.reason.require_derived(self.table, origin, need, self.control)
    }

    /// The factors keep their needs between two ends, if no root of theirs passes either.
    pub(super) fn sector(
        &mut self,
        chart: &Chart,
        factors: &[(FactorId, Need)],
        [lower, upper]: [Option<End>; 2],
    ) -> Result<(), Interrupted> {
        if self.base.is_isolated {
            return Ok(());
        }
        for &(factor, need) in factors {
            if need == Need::Sign && chart.nullifies(factor) {
                self.keep_nullified(factor)?;
                continue;
            }
            self.delineate(factor)?;
            let cuts = chart.cuts(factor);
            let below =
                lower.filter(|&end| cuts.first().is_some_and(|&c| c <= chart.position(end)));
            let above = upper.filter(|&end| cuts.last().is_some_and(|&c| c >= chart.position(end)));
            for end in below.into_iter().chain(above) {
                self.separate(factor, end.factor)?;
            }
        }
        lower.zip(upper).map_or(Ok(()), |(a, b)| self.separate(a.factor, b.factor))
    }

    /// The factors keep their needs on the section of `own` through `place`.
    ///
    /// With `restrict`, a factor that needs only its sign there gets no discriminant, by fact 3.
    pub(super) fn section(
        &mut self,
        own: FactorId,
        place: &Place,
        factors: &[(FactorId, Need)],
        restrict: bool,
    ) -> Result<(), Interrupted> {
        if self.base.is_isolated {
            return Ok(());
        }
        self.delineate(own)?;
        let restrict = restrict && !self.is_nullified(own)?;
        for &(factor, need) in factors.iter().filter(|entry| entry.0 != own) {
            let sign_is_enough = match need {
                Need::Sign => true,
                Need::Valuation => place.sign(self.table, factor, self.control)? != Sign::Zero,
                Need::Roots => false,
            };
            if restrict && sign_is_enough {
                self.require(Origin::Resultant(own, factor), Need::Valuation)?;
            } else {
                self.delineate(factor)?;
                self.separate(own, factor)?;
            }
        }
        Ok(())
    }

    /// Fact 1.
    pub(super) fn delineate(&mut self, factor: FactorId) -> Result<(), Interrupted> {
        if self.base.is_isolated {
            return Ok(());
        }
        self.control.spend(1)?;
        let degree = self.table.degree(factor);
        self.require(Origin::Coefficient(factor, degree), Need::Valuation)?;
        if degree > 1 {
            self.require(Origin::Discriminant(factor), Need::Valuation)?;
        }
        match self.nonzero_coefficient(factor)? {
            Some(power) => self.require(Origin::Coefficient(factor, power), Need::Sign),
            None => self.require(Origin::Coefficient(factor, 0), Need::Valuation),
        }
    }

    /// Fact 2, for factors that are delineated.
    pub(super) fn separate(&mut self, f: FactorId, g: FactorId) -> Result<(), Interrupted> {
        if f == g || self.base.is_isolated {
            return Ok(());
        }
        self.control.spend(1)?;
        if self.is_nullified(f)? || self.is_nullified(g)? {
            self.require(Origin::Coefficient(f, 0), Need::Valuation)?;
            self.require(Origin::Coefficient(g, 0), Need::Valuation)?;
        }
        self.require(Origin::Resultant(f, g), Need::Valuation)
    }

    fn keep_nullified(&mut self, factor: FactorId) -> Result<(), Interrupted> {
        (0..=self.table.degree(factor))
            .try_for_each(|power| self.require(Origin::Coefficient(factor, power), Need::Sign))
    }

    fn is_nullified(&mut self, factor: FactorId) -> Result<bool, Interrupted> {
        Ok(self.nonzero_coefficient(factor)?.is_none())
    }

    /// The leading power if its coefficient is not zero at the base, else that of the simplest one.
    fn nonzero_coefficient(&mut self, factor: FactorId) -> Result<Option<u32>, Interrupted> {
        let poly = self.table.poly(factor).clone();
        let coefficients = poly.main_coefficients();
        let leading = coefficients.len() - 1;
        if self.base.point.sign(&coefficients[leading], self.control)? != Sign::Zero {
            return Ok(Some(leading as u32));
        }
        let mut powers: Vec<usize> = (0..leading).collect();
        powers.sort_by_key(|&i| (coefficients[i].total_degree(), coefficients[i].term_count()));
        for power in powers {
            if self.base.point.sign(&coefficients[power], self.control)? != Sign::Zero {
                return Ok(Some(power as u32));
            }
        }
        Ok(None)
    }
}
