//! Interned polynomials, and all that is computed from them without regard to a cell.

use std::rc::Rc;

use cylindra_poly::{Control, Interrupted, Poly, Var};
use cylindra_resultant::{discriminant, resultant, subresultants};
use hashbrown::HashMap;

use crate::divide::{gcd_free_part, weight};

/// A polynomial up to a non-zero constant factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    pub(crate) const ZERO: Id = Id(0);
    pub(crate) const ONE: Id = Id(1);
}

/// Two polynomials with the same main variable, whose common roots are in question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pair {
    Two(Id, Id),
    /// A polynomial and its separant.
    Separant(Id),
}

impl Pair {
    pub(crate) fn first(self) -> Id {
        let (Pair::Two(first, _) | Pair::Separant(first)) = self;
        first
    }

    /// Exchanging the two changes subresultants only in sign.
    fn unordered(self) -> Pair {
        match self {
            Pair::Two(f, g) => Pair::Two(f.min(g), f.max(g)),
            Pair::Separant(_) => self,
        }
    }
}

struct Entry {
    poly: Rc<Poly>,
    is_univariate: bool,
    factors: Option<Rc<[Id]>>,
    initial: Option<Id>,
}

/// The memory that all cells of one computation share.
pub(crate) struct Table {
    control: Control,
    entries: Vec<Entry>,
    ids: HashMap<Rc<Poly>, Id>,
    principal_coefficients: HashMap<(Pair, u32), Id>,
    subresultants: HashMap<Pair, Rc<[Poly]>>,
    gcd_free_parts: HashMap<(Id, Vec<Id>, u32), Poly>,
}

impl Table {
    pub(crate) fn new(control: &Control) -> Table {
        let mut table = Table {
            control: control.clone(),
            entries: Vec::new(),
            ids: HashMap::new(),
            principal_coefficients: HashMap::new(),
            subresultants: HashMap::new(),
            gcd_free_parts: HashMap::new(),
        };
        table.intern(Poly::zero());
        table.intern(Poly::from(1));
        table
    }

    pub(crate) fn control(&self) -> &Control {
        &self.control
    }

    pub(crate) fn intern(&mut self, poly: Poly) -> Id {
        let poly = Rc::new(poly.primitive_part());
        *self.ids.entry(poly).or_insert_with_key(|poly| {
            let is_univariate = poly.variables().count() == 1;
            let poly = Rc::clone(poly);
            self.entries.push(Entry { poly, is_univariate, factors: None, initial: None });
            Id(self.entries.len() as u32 - 1)
        })
    }

    fn entry(&self, id: Id) -> &Entry {
        &self.entries[id.0 as usize]
    }

    fn entry_mut(&mut self, id: Id) -> &mut Entry {
        &mut self.entries[id.0 as usize]
    }

    pub(crate) fn poly(&self, id: Id) -> &Poly {
        &self.entry(id).poly
    }

    pub(crate) fn level(&self, id: Id) -> usize {
        self.poly(id).level()
    }

    /// The main variable of a polynomial that is not constant.
    pub(crate) fn variable(&self, id: Id) -> Var {
        self.level(id) - 1
    }

    /// The degree in the main variable.
    pub(crate) fn degree(&self, id: Id) -> u32 {
        self.poly(id).main_variable().map_or(0, |v| self.poly(id).degree(v))
    }

    /// The one that takes less room; the first on a tie.
    pub(crate) fn lighter(&self, a: Id, b: Id) -> Id {
        std::cmp::min_by_key(a, b, |&id| weight(self.poly(id)))
    }

    pub(crate) fn is_univariate(&self, id: Id) -> bool {
        self.entry(id).is_univariate
    }

    /// The leading coefficient in the main variable.
    pub(crate) fn initial(&mut self, id: Id) -> Id {
        if let Some(initial) = self.entry(id).initial {
            return initial;
        }
        let initial = self.intern(self.poly(id).leading_coefficient(self.variable(id)));
        *self.entry_mut(id).initial.insert(initial)
    }

    /// The distinct irreducible factors, if they have been computed.
    pub(crate) fn known_factors(&self, id: Id) -> Option<Rc<[Id]>> {
        self.entry(id).factors.clone()
    }

    pub(crate) fn is_known_irreducible(&self, id: Id) -> bool {
        self.entry(id).factors.as_deref() == Some(&[id])
    }

    /// The distinct irreducible factors of a polynomial that is not zero, lower levels first.
    pub(crate) fn factors(&mut self, id: Id) -> Result<Rc<[Id]>, Interrupted> {
        if let Some(factors) = self.known_factors(id) {
            return Ok(factors);
        }
        let found = cylindra_factor::factor(self.poly(id), &self.control)?;
        let mut factors: Vec<Id> =
            found.factors().iter().map(|(factor, _)| self.intern(factor.clone())).collect();
        factors.sort_by(|&a, &b| self.poly(a).cmp(self.poly(b)));
        for &factor in &factors {
            self.entry_mut(factor).factors = Some(Rc::new([factor]));
        }
        Ok(Rc::clone(self.entry_mut(id).factors.insert(factors.into())))
    }

    pub(crate) fn second(&mut self, pair: Pair) -> Id {
        match pair {
            Pair::Two(_, second) => second,
            Pair::Separant(f) => self.intern(self.poly(f).derivative(self.variable(f))),
        }
    }

    /// The smaller of the two degrees. Subresultants have the indices below it.
    pub(crate) fn smaller_degree(&self, pair: Pair) -> u32 {
        match pair {
            Pair::Two(f, g) => self.degree(f).min(self.degree(g)),
            Pair::Separant(f) => self.degree(f) - 1,
        }
    }

    pub(crate) fn has_principal(&self, pair: Pair, index: u32) -> bool {
        self.principal_coefficients.contains_key(&(pair.unordered(), index))
    }

    /// The principal subresultant coefficient of `index`, up to a power of the first initial.
    pub(crate) fn principal(&mut self, pair: Pair, index: u32) -> Result<Id, Interrupted> {
        let key = (pair.unordered(), index);
        if let Some(&known) = self.principal_coefficients.get(&key) {
            return Ok(known);
        }
        let v = self.variable(pair.first());
        let coefficient = match pair {
            _ if index > 0 => self.chain(pair)?[index as usize].coefficient(v, index),
            Pair::Two(f, g) => resultant(self.poly(f), self.poly(g), v, &self.control)?,
            Pair::Separant(f) => discriminant(self.poly(f), v, &self.control)?,
        };
        let id = self.intern(coefficient);
        self.principal_coefficients.insert(key, id);
        Ok(id)
    }

    /// The subresultants, by index.
    pub(crate) fn chain(&mut self, pair: Pair) -> Result<Rc<[Poly]>, Interrupted> {
        if let Some(known) = self.subresultants.get(&pair.unordered()) {
            return Ok(Rc::clone(known));
        }
        let (f, g) = (pair.first(), self.second(pair));
        let chain: Rc<[Poly]> =
            subresultants(self.poly(f), self.poly(g), self.variable(f), &self.control)?.into();
        self.subresultants.insert(pair.unordered(), Rc::clone(&chain));
        Ok(chain)
    }

    /// The [`gcd_free_part`] of `f` with respect to the product of `divisors`.
    pub(crate) fn gcd_free_part(
        &mut self,
        f: Id,
        divisors: &[Id],
        degree: u32,
    ) -> Result<Poly, Interrupted> {
        let key = (f, divisors.to_vec(), degree);
        if let Some(known) = self.gcd_free_parts.get(&key) {
            return Ok(known.clone());
        }
        let product = divisors.iter().map(|&id| self.poly(id).clone()).product();
        let part = gcd_free_part(self.poly(f), &product, degree, self.variable(f), &self.control)?;
        self.gcd_free_parts.insert(key, part.clone());
        Ok(part)
    }
}
