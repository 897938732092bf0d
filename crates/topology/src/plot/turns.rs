//! Horizontal tangents. Between them arcs are monotone, so no peak can hide between two samples.

use cylindra_poly::{Control, Interrupted, Rational};
use cylindra_roots::{RealRoot, real_roots};

use crate::numbers::ends;
use crate::space::Space;

/// Values of x, among which are those of all horizontal tangents.
pub(super) struct Turns(Vec<RealRoot>);

impl Turns {
    pub(super) fn new(space: &Space, control: &Control) -> Result<Turns, Interrupted> {
        let mut turns = Vec::new();
        for curve in space.levels[2].stack(0).polys() {
            let slope = curve.derivative(0);
            let shadow = match slope.degree(1) {
                0 => slope,
                _ => cylindra_resultant::resultant(curve, &slope, 1, control)?,
            };
            if shadow.as_constant().is_none() {
                turns.extend(real_roots(
                    &shadow.to_univariate().expect("y is eliminated"),
                    control,
                )?);
            }
        }
        Ok(Turns(turns))
    }

    /// Bounds on the values in ascending order, to many digits both of themselves and of `scale`.
    pub(super) fn abscissas(
        &mut self,
        scale: Option<Rational>,
        control: &Control,
    ) -> Result<Vec<[Rational; 2]>, Interrupted> {
        let (accuracy, mut values) = (scale.map(|scale| scale >> 48u32), Vec::new());
        for turn in &mut self.0 {
            for bits in (6..).map(|doublings| 1 << doublings) {
                turn.refine(bits, control)?;
                let [lower, upper] = ends(turn.interval());
                if accuracy.as_ref().is_none_or(|most| &upper - &lower <= *most) {
                    values.push([lower, upper]);
                    break;
                }
            }
        }
        values.sort();
        Ok(values)
    }
}
