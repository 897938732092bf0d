use cylindra_poly::{Control, Poly, Var};

use crate::{FactorId, FactorTable, Origin};

/// What a [`ProjectionOperator`](crate::ProjectionOperator) is given, and where it puts its result.
///
/// Coefficients, discriminants and resultants are only noted here. They are computed afterwards on
/// all cores, and their factorisations later tell lifting which roots coincide.
pub struct Step<'a> {
    pub(crate) table: &'a FactorTable,
    pub(crate) control: &'a Control,
    pub(crate) variable: Var,
    pub(crate) factors: &'a [FactorId],
    pub(crate) others: &'a [FactorId],
    pub(crate) separate_nullified: bool,
    pub(crate) wanted: Vec<Origin>,
    pub(crate) extra: Vec<(Poly, Origin)>,
}

impl<'a> Step<'a> {
    /// The variable that is eliminated: the main one of every factor here.
    pub fn variable(&self) -> Var {
        self.variable
    }

    /// The factors that must be delineable. In a restricted step, those of the constraint.
    pub fn factors(&self) -> &'a [FactorId] {
        self.factors
    }

    /// In a restricted step, the factors that need only keep their sign on the constraint's sections.
    pub fn others(&self) -> &'a [FactorId] {
        self.others
    }

    /// The factors' polynomials.
    pub fn table(&self) -> &'a FactorTable {
        self.table
    }

    /// The control for any long computation that the operator does itself.
    pub fn control(&self) -> &'a Control {
        self.control
    }

    /// Whether the set where a factor vanishes identically must be made a union of cells.
    pub fn separates_nullified(&self) -> bool {
        self.separate_nullified
    }

    /// Adds a factor's coefficient of `power`. Under [`Order`](crate::Invariance::Order) invariance
    /// only its sign is kept, since that is all that a constant degree needs.
    pub fn add_coefficient(&mut self, factor: FactorId, power: u32) {
        self.wanted.push(Origin::Coefficient(factor, power));
    }

    /// Adds a factor's discriminant.
    pub fn add_discriminant(&mut self, factor: FactorId) {
        if self.table.degree(factor) > 1 {
            self.wanted.push(Origin::Discriminant(factor));
        }
    }

    /// Adds the resultant of two different factors.
    pub fn add_resultant(&mut self, f: FactorId, g: FactorId) {
        self.wanted.push(Origin::Resultant(f, g));
    }

    /// Adds the discriminant of each of [`factors`](Self::factors), and its resultant with every
    /// other factor, those of [`others`](Self::others) too.
    pub fn add_discriminants_and_resultants(&mut self) {
        for (i, &f) in self.factors.iter().enumerate() {
            self.add_discriminant(f);
            self.factors[i + 1..].iter().chain(self.others).for_each(|&g| self.add_resultant(f, g));
        }
    }

    /// Adds any polynomial.
    ///
    /// # Panics
    /// If it has the step's variable or a higher one.
    pub fn add(&mut self, poly: Poly, origin: Origin) {
        assert!(poly.level() <= self.variable, "a projection has only the lower variables");
        if poly.as_constant().is_none() {
            self.extra.push((poly, origin));
        }
    }
}
