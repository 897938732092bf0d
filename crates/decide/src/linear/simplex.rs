//! The general simplex method in exact arithmetic, with bounds that come and go
//! (Dutertre and de Moura 2006).

use std::collections::BTreeSet;

use batsat::Lit;
use cylindra_poly::{Control, Integer, Interrupted, Rational};
use hashbrown::HashSet;

use super::row::Row;

/// After this many pivots in one check, Bland's rule takes over, under which there is no cycle.
const FREE_PIVOTS: usize = 1000;

/// `real + slope * δ` for a small enough positive `δ`, which turns strict bounds into weak ones.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shifted {
    pub(super) real: Rational,
    pub(super) slope: Rational,
}

impl Shifted {
    fn minus(&self, other: &Shifted) -> Shifted {
        Shifted { real: &self.real - &other.real, slope: &self.slope - &other.slope }
    }

    fn times(&self, factor: &Rational) -> Shifted {
        Shifted { real: &self.real * factor, slope: &self.slope * factor }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub(super) column: usize,
    pub(super) is_upper: bool,
    pub(super) value: Shifted,
    pub(super) reason: Lit,
}

impl Bound {
    fn excludes(&self, value: &Shifted) -> bool {
        if self.is_upper { *value > self.value } else { *value < self.value }
    }
}

#[derive(Default)]
struct Column {
    /// Within the bounds, unless the column is basic.
    value: Shifted,
    /// The lower and the upper one.
    bounds: [Option<Bound>; 2],
    basic_in: Option<usize>,
    rows: HashSet<usize>,
}

/// The reasons of bounds that cannot hold together.
pub(super) type Conflict = Vec<Lit>;

#[derive(Default)]
pub(super) struct Simplex {
    columns: Vec<Column>,
    /// Each with its basic column, which no other row has.
    rows: Vec<(usize, Row)>,
    /// Holds every column that is out of bounds.
    suspects: BTreeSet<usize>,
    /// For each bound that was set, its place and what was there.
    replaced: Vec<(usize, bool, Option<Bound>)>,
    pub(super) pivots: u64,
}

impl Simplex {
    pub(super) fn add_column(&mut self) -> usize {
        self.columns.push(Column::default());
        self.columns.len() - 1
    }

    /// A column for a sum of ascending others. All must be added before the first bound.
    pub(super) fn add_sum(&mut self, mut terms: Vec<(usize, Integer)>) -> usize {
        let (column, row) = (self.add_column(), self.rows.len());
        terms.push((column, Integer::from(-1)));
        for term in &terms {
            self.columns[term.0].rows.insert(row);
        }
        self.columns[column].basic_in = Some(row);
        self.rows.push((column, Row(terms)));
        column
    }

    pub(super) fn bound_count(&self) -> usize {
        self.replaced.len()
    }

    /// Takes back all bounds but the first `count`.
    pub(super) fn relax(&mut self, count: usize) {
        for (column, is_upper, earlier) in self.replaced.drain(count..).rev() {
            self.columns[column].bounds[usize::from(is_upper)] = earlier;
        }
    }

    /// Sets a bound, and says how many rows that has touched.
    pub(super) fn restrict(&mut self, bound: &Bound) -> Result<usize, Conflict> {
        let (column, side) = (&mut self.columns[bound.column], usize::from(bound.is_upper));
        if let Some(opposite) =
            column.bounds[1 - side].as_ref().filter(|b| b.excludes(&bound.value))
        {
            return Err(vec![opposite.reason, bound.reason]);
        }
        if column.bounds[side].as_ref().is_some_and(|known| !bound.excludes(&known.value)) {
            return Ok(0);
        }
        self.replaced.push((
            bound.column,
            bound.is_upper,
            column.bounds[side].replace(bound.clone()),
        ));
        if !bound.excludes(&column.value) {
            return Ok(0);
        }
        if column.basic_in.is_some() {
            self.suspects.insert(bound.column);
            return Ok(0);
        }
        let excess = column.value.minus(&bound.value);
        self.lower_by(bound.column, &excess);
        Ok(self.columns[bound.column].rows.len())
    }

    /// Changes a column that is not basic, and the basic ones with it.
    fn lower_by(&mut self, column: usize, amount: &Shifted) {
        self.columns[column].value = self.columns[column].value.minus(amount);
        for row in Vec::from_iter(self.columns[column].rows.iter().copied()) {
            let (basic, row) = &self.rows[row];
            let value = &mut self.columns[*basic].value;
            *value = value.minus(&amount.times(&row.rate(*basic, column)));
            self.suspects.insert(*basic);
        }
    }

    /// Brings every column within its bounds, or says why that cannot be done.
    pub(super) fn check(&mut self, control: &Control) -> Result<Option<Conflict>, Interrupted> {
        let mut pivots = 0;
        while let Some(&basic) = self.suspects.first() {
            let column = &self.columns[basic];
            let violated =
                column.bounds.iter().flatten().find(|bound| bound.excludes(&column.value));
            let Some((bound, row)) = violated.cloned().zip(column.basic_in) else {
                self.suspects.pop_first();
                continue;
            };
            let entering = match self.entering(row, &bound, pivots >= FREE_PIVOTS) {
                Ok(entering) => entering,
                Err(conflict) => return Ok(Some(conflict)),
            };
            let touched =
                self.columns[entering].rows.iter().map(|&other| self.rows[other].1.cost());
            control.spend(1 + touched.sum::<u64>() / 8)?;
            let excess = column.value.minus(&bound.value);
            self.lower_by(entering, &excess.times(&self.rows[row].1.rate(entering, basic)));
            self.pivot(row, entering);
            pivots += 1;
        }
        Ok(None)
    }

    /// A column of the row that can move so as to repair the bound of its basic column.
    fn entering(&self, row: usize, violated: &Bound, by_bland: bool) -> Result<usize, Conflict> {
        let (basic, row) = &self.rows[row];
        let (mut conflict, mut movable) = (vec![violated.reason], Vec::new());
        let is_positive = *row.coefficient(*basic) > 0;
        for (other, coefficient) in row.0.iter().filter(|term| term.0 != *basic) {
            let must_rise = ((*coefficient > 0) == is_positive) == violated.is_upper;
            let column = &self.columns[*other];
            match &column.bounds[usize::from(must_rise)] {
                Some(bound) if bound.value == column.value => conflict.push(bound.reason),
                _ => movable.push(*other),
            }
        }
        let fill = |&other: &usize| if by_bland { 0 } else { self.columns[other].rows.len() };
        movable.into_iter().min_by_key(fill).ok_or(conflict)
    }

    fn pivot(&mut self, row: usize, entering: usize) {
        self.pivots += 1;
        let leaving = std::mem::replace(&mut self.rows[row].0, entering);
        (self.columns[leaving].basic_in, self.columns[entering].basic_in) = (None, Some(row));
        self.suspects.insert(entering);
        let others = self.columns[entering].rows.iter().copied().filter(|&other| other != row);
        for other in Vec::from_iter(others) {
            let [(_, target), (_, source)] =
                self.rows.get_disjoint_mut([other, row]).expect("they differ");
            target.eliminate(entering, source, |column, is_present| {
                let rows = &mut self.columns[column].rows;
                if is_present {
                    rows.insert(other)
                } else {
                    rows.remove(&other)
                };
            });
        }
    }

    /// The value of each column after a check without conflict, for a `δ` that keeps all bounds.
    pub(super) fn values(&self) -> Vec<Rational> {
        let mut delta = Rational::from(1);
        for column in &self.columns {
            for bound in column.bounds.iter().flatten() {
                let [low, high] = if bound.is_upper {
                    [&column.value, &bound.value]
                } else {
                    [&bound.value, &column.value]
                };
                let gap = high.minus(low);
                while &gap.real + &gap.slope * &delta < 0 {
                    delta >>= 1u32;
                }
            }
        }
        self.columns
            .iter()
            .map(|column| &column.value.real + &column.value.slope * &delta)
            .collect()
    }
}
