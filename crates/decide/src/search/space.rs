//! The point under construction, and what the atoms say on it and on the line above it.

use std::cmp::Ordering;
use std::rc::Rc;

use cylindra_algnum::Point;
use cylindra_formula::Relation;
use cylindra_poly::{Control, Interrupted, Rational, Sign, Var};
use cylindra_projection::{FactorId, FactorTable, Factored, Origin};
use hashbrown::HashMap;

use super::atoms::{Atom, Atoms, Literal};
use super::line::{Fibre, Line, Number, Section, evaluation_cost};
use super::spans::{Cut, Spans, from_changes};
use crate::order::Order;
use crate::statistics::Statistics;
use crate::witness::{Place, Witness};

/// The value of a variable.
#[derive(Clone, Debug)]
pub(super) enum Sample {
    Number(Number),
    /// Chosen only where no number near it would do.
    Section(Section),
}

/// What is known once the variables below some variable have values.
struct Floor {
    line: Line,
    spans: HashMap<Literal, Spans>,
    /// Tells this floor from all that stood at its height before.
    serial: u64,
}

struct Coordinate {
    sample: Sample,
    place: Place,

    /// Whether it is a section of a factor whose other variables are all pinned.
    is_pinned: bool,
}

/// Values that last as long as the floor on which they were found.
struct Memo<T>(Vec<(u64, Option<T>)>);

impl<T: Copy> Memo<T> {
    fn get(&self, key: usize, floor: &Floor) -> Option<T> {
        self.0.get(key).filter(|entry| entry.0 == floor.serial)?.1
    }

    fn set(&mut self, key: usize, floor: &Floor, value: T) -> T {
        if self.0.len() <= key {
            self.0.resize(key + 1, (0, None));
        }
        self.0[key] = (floor.serial, Some(value));
        value
    }
}

pub(super) struct Space {
    pub(super) table: FactorTable,
    pub(super) atoms: Atoms,
    pub(super) control: Control,
    pub(super) statistics: Statistics,
    /// How each block arranges its variables.
    pub(super) order: Order,
    /// No block has a variable from this on.
    pub(super) fresh: Var,
    /// One more than there are coordinates.
    floors: Vec<Floor>,
    coordinates: Vec<Coordinate>,
    floors_built: u64,
    signs: Memo<Sign>,
    truths: Memo<bool>,
}

impl Space {
    pub(super) fn new(order: Order, fresh: Var, control: &Control) -> Space {
        Space {
            table: FactorTable::new(),
            atoms: Atoms::default(),
            control: control.clone(),
            statistics: Statistics::default(),
            order,
            fresh,
            floors: vec![Floor {
                line: Line::new(Point::origin()),
                spans: HashMap::new(),
                serial: 0,
            }],
            coordinates: Vec::new(),
            floors_built: 0,
            signs: Memo(Vec::new()),
            truths: Memo(Vec::new()),
        }
    }

    /// The number of variables that have a value.
    pub(super) fn level(&self) -> usize {
        self.coordinates.len()
    }

    /// The point, whose coordinate `i` is the value of `order[i]`.
    pub(super) fn witness(&self, order: &[Var]) -> Witness {
        let places = self.coordinates.iter().map(|coordinate| coordinate.place.clone());
        let tower = self.floors[self.level()].line.base.clone();
        let mut witness = Witness::new(tower, order.iter().copied().zip(places));
        let rational = |v: Var| match &self.coordinates[v].place {
            Place::Rational(value) => Some(value),
            Place::Tower(_) => None,
        };
        for (v, coordinate) in self.coordinates.iter().enumerate() {
            if let (Sample::Section(section), None) = (&coordinate.sample, rational(v)) {
                let poly = self.table.poly(section.factor).specialize(rational);
                witness.define(v, poly, self.floors[v].line.root(*section).interval());
            }
        }
        witness
    }

    pub(super) fn sample(&self, v: Var) -> &Sample {
        &self.coordinates[v].sample
    }

    /// The line of variable `v`, with what its methods need.
    pub(super) fn line(&mut self, v: Var) -> (&mut Line, &FactorTable, &Control) {
        (&mut self.floors[v].line, &self.table, &self.control)
    }

    /// Gives the next variable a value.
    pub(super) fn push(&mut self, sample: Sample) -> Result<(), Interrupted> {
        let line = &self.floors[self.level()].line;
        self.control.spend(2)?;
        let rational =
            |value: Rational| (line.base.extend_by_rational(value.clone()), Place::Rational(value));
        let (point, place) = match &sample {
            Sample::Number(number) => rational(number.exact.clone()),
            Sample::Section(section) => {
                let root = line.root(*section);
                match root.to_short_rational(&line.base, &self.control)? {
                    Some(value) => rational(value),
                    None => (
                        line.base.extend_by_root(root.clone(), &self.control)?,
                        Place::Tower(self.level()),
                    ),
                }
            }
        };
        let is_pinned =
            matches!(sample, Sample::Section(own) if self.has_pinned_coefficients(own.factor));
        self.floors_built += 1;
        self.statistics.samples += 1;
        let serial = self.floors_built;
        self.floors.push(Floor { line: Line::new(point), spans: HashMap::new(), serial });
        self.coordinates.push(Coordinate { sample, place, is_pinned });
        Ok(())
    }

    /// Takes back the values of the variables from `level` on.
    pub(super) fn truncate(&mut self, level: usize) {
        self.coordinates.truncate(level);
        self.floors.truncate(level + 1);
    }

    pub(super) fn is_pinned(&self, v: Var) -> bool {
        self.coordinates[v].is_pinned
    }

    pub(super) fn has_pinned_coefficients(&self, factor: FactorId) -> bool {
        self.table.poly(factor).variables().rev().skip(1).all(|v| self.is_pinned(v))
    }

    pub(super) fn derive(&mut self, origin: Origin) -> Result<Factored, Interrupted> {
        if self.table.derived(origin).is_none() {
            self.control.spend(10)?;
            self.table.derive(&[origin], &self.control)?;
        }
        Ok(self.table.derived(origin).expect("it has just been derived").clone())
    }

    pub(super) fn fibre(&mut self, factor: FactorId) -> Result<Rc<Fibre>, Interrupted> {
        let (line, table, control) = self.line(self.table.variable(factor));
        line.fibre(factor, table, control)
    }

    pub(super) fn compare(&mut self, a: Section, b: Section) -> Result<Ordering, Interrupted> {
        let (line, _, control) = self.line(self.table.variable(a.factor));
        line.compare(a, b, control)
    }

    /// How the value of a section's variable compares with it.
    pub(super) fn side(&mut self, section: Section) -> Result<Ordering, Interrupted> {
        let v = self.table.variable(section.factor);
        let line = &mut self.floors[v].line;
        match &self.coordinates[v].sample {
            Sample::Number(number) => line.locate(number, section, &self.table, &self.control),
            Sample::Section(own) => line.compare(*own, section, &self.control),
        }
    }

    /// The sign of a factor whose variables have values.
    pub(super) fn sign(&mut self, factor: FactorId) -> Result<Sign, Interrupted> {
        let v = self.table.variable(factor);
        if let Some(known) = self.signs.get(factor.index(), &self.floors[v + 1]) {
            return Ok(known);
        }
        let sign = match self.floors[v].line.known_fibre(factor) {
            Some(fibre) => self.sign_in(&fibre)?,
            None => {
                let poly = self.table.poly(factor);
                self.control.spend(evaluation_cost(poly))?;
                self.floors[v + 1].line.base.sign(poly, &self.control)?
            }
        };
        Ok(self.signs.set(factor.index(), &self.floors[v + 1], sign))
    }

    fn sign_in(&mut self, fibre: &Fibre) -> Result<Sign, Interrupted> {
        for &section in &fibre.sections {
            match self.side(section)? {
                Ordering::Less => return Ok(fibre.signs[section.index]),
                Ordering::Equal => return Ok(Sign::Zero),
                Ordering::Greater => {}
            }
        }
        Ok(fibre.signs[fibre.sections.len()])
    }

    pub(super) fn sign_of_powers(
        &mut self,
        powers: &[(FactorId, u32)],
    ) -> Result<Sign, Interrupted> {
        let times = |sign, &(factor, power)| Ok(sign * self.sign(factor)?.pow(power));
        powers.iter().try_fold(Sign::Positive, times)
    }

    /// The value of a literal whose stage is over, if it has been found.
    pub(super) fn recall(&self, literal: Literal) -> Option<bool> {
        let floor = &self.floors[self.atoms.stage(literal) + 1];
        Some(self.truths.get(literal.atom(), floor)? == literal.is_positive())
    }

    /// Records the truth of the literal's atom, and gives that of the literal.
    pub(super) fn remember(&mut self, literal: Literal, atom_holds: bool) -> bool {
        let floor = &self.floors[self.atoms.stage(literal) + 1];
        self.truths.set(literal.atom(), floor, atom_holds) == literal.is_positive()
    }

    /// The truth of an arithmetic atom whose variables have values.
    pub(super) fn holds(&mut self, atom: &Atom) -> Result<bool, Interrupted> {
        match *atom {
            Atom::Sign { ref factors, relation } => {
                Ok(relation.holds(self.sign_of_powers(factors)?))
            }
            Atom::Root { factor, index, relation } => match self.fibre(factor)?.sections.get(index)
            {
                Some(&section) => Ok(relation.holds(self.side(section)?.into())),
                None => Ok(false),
            },
            Atom::Gate { .. } | Atom::Universal(_) => unreachable!("the atom is arithmetic"),
        }
    }

    /// Where an arithmetic literal holds on the line of its stage.
    pub(super) fn spans(&mut self, literal: Literal) -> Result<Spans, Interrupted> {
        let v = self.atoms.stage(literal);
        if let Some(known) = self.floors[v].spans.get(&literal) {
            return Ok(known.clone());
        }
        self.control.spend(1)?;
        let (signs, relation): (_, Relation) = match self.atoms[literal].clone() {
            Atom::Sign { factors, relation } => (self.sign_changes(&factors, v)?, relation),
            Atom::Root { factor, index, relation } => match self.fibre(factor)?.sections.get(index)
            {
                Some(&section) => {
                    let cuts = [Cut::Bottom, Cut::Before(section), Cut::After(section)];
                    let sides = [Sign::Negative, Sign::Zero, Sign::Positive];
                    (cuts.into_iter().zip(sides).collect(), relation)
                }
                None => (vec![(Cut::Bottom, Sign::Zero)], Relation::NEVER),
            },
            Atom::Gate { .. } | Atom::Universal(_) => unreachable!("the atom is arithmetic"),
        };
        let truth = |(cut, sign)| (cut, relation.holds(sign) == literal.is_positive());
        let spans = from_changes(signs.into_iter().map(truth));
        self.floors[v].spans.insert(literal, spans.clone());
        Ok(spans)
    }

    /// The sections of some factors of one variable, ascending.
    pub(super) fn merged(&mut self, factors: &[FactorId]) -> Result<Vec<Section>, Interrupted> {
        let mut merged: Vec<Section> = Vec::new();
        for &factor in factors {
            let mut at = 0;
            for &section in &self.fibre(factor)?.sections {
                while at < merged.len() && self.compare(merged[at], section)?.is_le() {
                    at += 1;
                }
                merged.insert(at, section);
            }
        }
        Ok(merged)
    }

    /// The sign of a product from each cut on at which it may change, along the line of `v`.
    fn sign_changes(
        &mut self,
        powers: &[(FactorId, u32)],
        v: Var,
    ) -> Result<Vec<(Cut, Sign)>, Interrupted> {
        let (own, lower): (Vec<_>, Vec<_>) =
            powers.iter().partition(|power| self.table.variable(power.0) == v);
        let mut sign = self.sign_of_powers(&lower)?;
        for &(factor, power) in &own {
            sign = sign * self.fibre(factor)?.signs[0].pow(power);
        }
        let mut changes = vec![(Cut::Bottom, sign)];
        let factors: Vec<FactorId> = own.iter().map(|power| power.0).collect();
        let mut previous = None;
        for section in self.merged(&factors)? {
            let signs = &self.fibre(section.factor)?.signs;
            let power = own.iter().find(|power| power.0 == section.factor).map_or(1, |p| p.1);
            sign = sign * (signs[section.index] * signs[section.index + 1]).pow(power);
            match previous {
                Some(earlier) if self.compare(earlier, section)?.is_eq() => drop(changes.pop()),
                _ => changes.push((Cut::Before(section), Sign::Zero)),
            }
            changes.push((Cut::After(section), sign));
            previous = Some(section);
        }
        Ok(changes)
    }
}
