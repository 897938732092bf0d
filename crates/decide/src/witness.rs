//! A solution, kept as the tower in which it was found.

use cylindra_algnum::{Point, Prepared};
use cylindra_poly::{Control, Interrupted, Poly, Rational, Var};
use hashbrown::HashMap;

/// Values for variables. A variable that has none is 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Witness {
    tower: Point,
    /// The coordinate of the tower that holds each variable.
    places: HashMap<Var, Var>,
}

impl Witness {
    /// Coordinate `i` of `tower` is the value of `order[i]`.
    pub(crate) fn new(tower: Point, order: &[Var]) -> Witness {
        Witness { tower, places: order.iter().copied().zip(0..).collect() }
    }

    /// A polynomial in the tower's coordinates with the same value.
    pub(crate) fn localise(&self, poly: &Poly) -> Poly {
        let zero = Rational::from(0);
        let known = poly.specialize(|v| (!self.places.contains_key(&v)).then_some(&zero));
        known.rename(|v| self.places[&v])
    }

    /// Gives `v` the value at which `equation` vanishes. Its coefficient of `v` is a constant.
    pub(crate) fn solve_for(
        &mut self,
        v: Var,
        equation: &Poly,
        control: &Control,
    ) -> Result<(), Interrupted> {
        self.places.insert(v, self.tower.level());
        let root = self.tower.roots(&Prepared::new(self.localise(equation)), control)?.remove(0);
        self.tower = match root.to_short_rational(&self.tower, control)? {
            Some(value) => self.tower.extend_by_rational(value),
            None => self.tower.extend_by_root(root, control)?,
        };
        Ok(())
    }

    /// The values of the variables below `level`, in their own order.
    pub(crate) fn to_point(&self, level: usize, control: &Control) -> Result<Point, Interrupted> {
        (0..level).try_fold(Point::origin(), |point, v| {
            let value = self.tower.value(&self.localise(&Poly::variable(v)), control)?;
            point.extend_by_number(&value, control)
        })
    }
}
