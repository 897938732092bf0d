//! The arcs over one interval of the base line, as polylines.

use cylindra_algnum::{Point, Root};
use cylindra_lift::Stack;
use cylindra_poly::{Control, Interrupted, Rational};

use super::frame::{ACCURACY, Scale};
use crate::numbers::rational_point;

/// Samples keep this far from the ends of the interval, whose pixels are less than exact.
pub(super) const CLEARANCE: f64 = 4.0 * ACCURACY;
/// How far an arc may stray from a chord, and the longest chord that is believed, in pixels.
const TOLERANCE: f64 = 0.08;
const LONGEST_CHORD: f64 = 24.0;

pub(super) type Pixel = [f64; 2];

/// The sections of a stack over any other point of its base, from below.
pub(super) fn sections_over(
    stack: &Stack,
    point: &Point,
    control: &Control,
) -> Result<Vec<Root>, Interrupted> {
    let roots = stack.polys().iter().map(|poly| Ok(point.roots(poly, control)?.into_iter()));
    let mut roots: Vec<_> = roots.collect::<Result<_, Interrupted>>()?;
    // Over an interval, each section is of one factor.
    let slots = (0..stack.cell_count()).flat_map(|position| stack.roots_at(position));
    Ok(slots.map(|(slot, _)| roots[slot].next().expect("the factor is delineable")).collect())
}

/// The row of every arc at one column.
pub(super) struct Slice {
    pub(super) column: f64,
    pub(super) rows: Vec<f64>,
}

pub(super) struct Tracer<'a> {
    pub(super) stack: &'a Stack,
    pub(super) scales: &'a [Scale; 2],
    pub(super) control: &'a Control,
}

impl Tracer<'_> {
    pub(super) fn slice(&self, x: Rational) -> Result<Slice, Interrupted> {
        self.control.spend(self.stack.cell_count() as u64)?;
        let (column, point) = (self.scales[0].pixel(&x), rational_point([x]));
        let row = |root| self.scales[1].pixel_of_root(root, &point, self.control);
        let rows = sections_over(self.stack, &point, self.control)?.into_iter().map(row);
        Ok(Slice { column, rows: rows.collect::<Result<_, _>>()? })
    }

    /// Each arc, through `knots`, which run from one end to the other.
    pub(super) fn arcs(&self, knots: Vec<Slice>) -> Result<Vec<Vec<Pixel>>, Interrupted> {
        let mut ahead: Vec<Slice> = knots.into_iter().rev().collect();
        let mut done = Vec::from_iter(ahead.pop());
        while let Some((left, right)) = done.last().zip(ahead.last()) {
            if right.column - left.column < 4.0 * CLEARANCE || left.rows.is_empty() {
                done.extend(ahead.pop());
                continue;
            }
            let middle =
                self.slice(self.scales[0].value(short_middle(left.column, right.column)))?;
            if is_flat(left, &middle, right) {
                done.push(middle);
                done.extend(ahead.pop());
            } else {
                ahead.push(middle);
            }
        }
        let arc = |i: usize| thinned(&Vec::from_iter(done.iter().map(|slice| slice.pixel(i))));
        Ok((0..self.stack.cell_count() / 2).map(arc).collect())
    }
}

impl Slice {
    fn pixel(&self, arc: usize) -> Pixel {
        [self.column, self.rows[arc]]
    }
}

/// Near the middle, and with few digits, which keeps the exact abscissa short.
fn short_middle(left: f64, right: f64) -> f64 {
    (left.midpoint(right) / ACCURACY).round() * ACCURACY
}

fn is_flat(left: &Slice, middle: &Slice, right: &Slice) -> bool {
    (0..left.rows.len()).all(|i| {
        let [a, b, c] = [left, middle, right].map(|slice| slice.pixel(i));
        (a[0] - c[0]).hypot(a[1] - c[1]) <= LONGEST_CHORD && distance(b, a, c) <= TOLERANCE
    })
}

/// The distance from `point` to the segment between `a` and `b`.
fn distance(point: Pixel, a: Pixel, b: Pixel) -> f64 {
    let ([x, y], [dx, dy]) = ([point[0] - a[0], point[1] - a[1]], [b[0] - a[0], b[1] - a[1]]);
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (x - along * dx).hypot(y - along * dy)
}

/// Drops the vertices that only other arcs needed, by the method of Douglas and Peucker.
fn thinned(line: &[Pixel]) -> Vec<Pixel> {
    let (mut kept, mut start, mut ends) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&end) = ends.last() {
        let errors = (start + 1..end).map(|i| (distance(line[i], line[start], line[end]), i));
        match errors.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((error, worst)) if error > TOLERANCE => ends.push(worst),
            _ => {
                kept.push(line[end]);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}
