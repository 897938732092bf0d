//! Rational bounds on algebraic coordinates.

use cylindra_algnum::Point;
use cylindra_poly::{Control, Interrupted, Rational, Var};
use cylindra_roots::Interval;

pub(crate) fn ends(interval: &Interval) -> [Rational; 2] {
    [interval.lower().to_rational(), interval.upper().to_rational()]
}

/// Bounds on coordinate `v` that are at most `width` apart.
pub(crate) fn enclose_within(
    point: &Point,
    v: Var,
    width: &Rational,
    control: &Control,
) -> Result<[Rational; 2], Interrupted> {
    let mut bits = 32;
    loop {
        let [lower, upper] = ends(&point.enclosure(v, bits, control)?);
        if &upper - &lower <= *width {
            return Ok([lower, upper]);
        }
        bits *= 2;
    }
}

/// The last coordinate of a sector's sample.
pub(crate) fn sector_sample(sector: &cylindra_lift::Cell) -> Rational {
    sector.enclosure().lower().to_rational()
}

pub(crate) fn rational_point(coordinates: impl IntoIterator<Item = Rational>) -> Point {
    coordinates.into_iter().fold(Point::origin(), |point, value| point.extend_by_rational(value))
}
