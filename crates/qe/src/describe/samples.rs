//! Points inside and outside a set, and the values of the candidate atoms there.

use cylindra_algnum::{Point, Prepared};
use cylindra_formula::{Formula, Kind, Relation};
use cylindra_poly::{Control, Interrupted, Poly, Sign};
use cylindra_projection::{FactorId, FactorTable};
use hashbrown::HashMap;

use super::bits::Bits;
use crate::local::Place;

#[derive(PartialEq)]
pub(super) enum Subject {
    Factor(FactorId),
    /// A root atom. It counts as zero where it holds.
    Root(Formula),
}

struct Column {
    subject: Subject,
    /// Each atom that can be made from it, with the signs for which that holds.
    atoms: Vec<(Formula, Relation)>,
    /// How hard it is to read.
    weight: u32,
    signs: Vec<Sign>,
}

/// An atom, and the samples at which it holds.
pub(super) struct Literal {
    pub(super) atom: Formula,
    pub(super) weight: u32,
    pub(super) holds: Bits,
}

pub(super) struct Samples {
    variables: usize,
    places: Vec<(Place, bool)>,
    columns: Vec<Column>,
}

impl Samples {
    pub(super) fn new(variables: usize) -> Samples {
        Samples { variables, places: Vec::new(), columns: Vec::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.places.len()
    }

    pub(super) fn place(&self, sample: usize) -> &Place {
        &self.places[sample].0
    }

    pub(super) fn add_place(
        &mut self,
        place: Place,
        inside: bool,
        table: &FactorTable,
        control: &Control,
    ) -> Result<(), Interrupted> {
        let place = place.padded(self.variables);
        let signs = self.columns.iter().map(|column| column.subject.sign(&place, table, control));
        let signs: Vec<Sign> = signs.collect::<Result<_, _>>()?;
        self.columns.iter_mut().zip(signs).for_each(|(column, sign)| column.signs.push(sign));
        self.places.push((place, inside));
        Ok(())
    }

    pub(super) fn add_factors_of(
        &mut self,
        poly: &Poly,
        table: &mut FactorTable,
        control: &Control,
    ) -> Result<(), Interrupted> {
        let factored = table.insert(poly, control)?;
        factored.ids().try_for_each(|id| self.add_column(Subject::Factor(id), table, control))
    }

    pub(super) fn add_column(
        &mut self,
        subject: Subject,
        table: &FactorTable,
        control: &Control,
    ) -> Result<(), Interrupted> {
        control.spend(1 + self.columns.len() as u64 / 256)?;
        if self.columns.iter().any(|column| column.subject == subject) {
            return Ok(());
        }
        let signs = self.places.iter().map(|(place, _)| subject.sign(place, table, control));
        let signs = signs.collect::<Result<_, _>>()?;
        let (atoms, weight) = match &subject {
            Subject::Factor(id) => {
                let poly: &Poly = table.poly(*id);
                let atom = |relation| (Formula::atom(poly.clone(), relation), relation);
                ([Relation::EQ, Relation::GT, Relation::LT].map(atom).to_vec(), weight(poly))
            }
            Subject::Root(atom) => {
                (vec![(atom.clone(), Relation::EQ)], 8 + weight(atom.polynomials()[0]))
            }
        };
        let both =
            |(atom, relation): (Formula, Relation)| [(!&atom, relation.negate()), (atom, relation)];
        let atoms = atoms.into_iter().flat_map(both).collect();
        self.columns.push(Column { subject, atoms, weight, signs });
        Ok(())
    }

    /// A sample inside and one outside that no atom tells apart.
    pub(super) fn twins(&self) -> Option<[usize; 2]> {
        let mut seen: HashMap<Vec<Sign>, usize> = HashMap::new();
        (0..self.count()).find_map(|sample| {
            let signs = self.columns.iter().map(|column| column.signs[sample]).collect();
            let twin = *seen.entry(signs).or_insert(sample);
            (self.places[twin].1 != self.places[sample].1).then_some([twin, sample])
        })
    }

    /// The samples inside, and those outside.
    pub(super) fn sides(&self) -> [Bits; 2] {
        [true, false].map(|side| Bits::of(self.places.iter().map(|place| place.1 == side)))
    }

    /// The atoms, the most readable first. Each even one is followed by its negation.
    pub(super) fn literals(&self) -> Vec<Literal> {
        let mut columns: Vec<&Column> = self.columns.iter().collect();
        columns.sort_by_key(|column| column.weight);
        let of_column = |column: &Column| {
            let literal = |(atom, relation): &(Formula, Relation)| Literal {
                atom: atom.clone(),
                weight: column.weight,
                holds: Bits::of(column.signs.iter().map(|&sign| relation.holds(sign))),
            };
            column.atoms.iter().map(literal).collect::<Vec<_>>()
        };
        columns.into_iter().flat_map(of_column).collect()
    }
}

fn weight(poly: &Poly) -> u32 {
    let size = poly.term_count() as u64 * (2 + poly.coefficient_bits() / 4);
    (size + 2 * u64::from(poly.total_degree())).min(1 << 16) as u32
}

impl Subject {
    pub(super) fn sign(
        &self,
        place: &Place,
        table: &FactorTable,
        control: &Control,
    ) -> Result<Sign, Interrupted> {
        control.spend(1)?;
        match self {
            Subject::Factor(id) => place.sign(table, *id, control),
            Subject::Root(atom) if holds(atom, &place.point, control)? => Ok(Sign::Zero),
            Subject::Root(_) => Ok(Sign::Positive),
        }
    }
}

fn holds(atom: &Formula, point: &Point, control: &Control) -> Result<bool, Interrupted> {
    let &Kind::Root { variable, relation, index, ref polynomial } = atom.kind() else {
        unreachable!("the subject is a root atom")
    };
    let base = point.prefix(variable);
    let mut roots = base.roots(&Prepared::new(polynomial.clone()), control)?;
    let Some(root) = roots.get_mut(index - 1) else { return Ok(false) };
    let order =
        base.compare_roots(&mut point.coordinate_root(variable, control)?, root, control)?;
    Ok(relation.holds(order.into()))
}
