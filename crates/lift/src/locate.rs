use std::cmp::Ordering;

use cylindra_algnum::Point;
use cylindra_poly::{Control, Interrupted};

use crate::Bounds;

/// The position of the cell that holds `point`, among the `count` cells over one base.
///
/// `bounds` gives those of the cell at a position. This bisects the sections, which are in the same
/// order over every point of the base.
///
/// # Panics
/// If the point has no coordinate, or may panic if its other coordinates are not in the base.
pub fn locate<'a>(
    point: &Point,
    count: usize,
    bounds: impl Fn(usize) -> Bounds<'a>,
    control: &Control,
) -> Result<usize, Interrupted> {
    let v = point.level() - 1;
    let (base, mut coordinate) = (point.prefix(v), point.coordinate_root(v, control)?);
    let mut sections = 0..count / 2;
    while !sections.is_empty() {
        let middle = sections.start.midpoint(sections.end);
        let Bounds::Section(bound) = bounds(2 * middle + 1) else {
            unreachable!("odd positions are sections")
        };
        let mut root = base.roots(bound.polynomial, control)?.swap_remove(bound.root - 1);
        match base.compare_roots(&mut coordinate, &mut root, control)? {
            Ordering::Less => sections.end = middle,
            Ordering::Equal => return Ok(2 * middle + 1),
            Ordering::Greater => sections.start = middle + 1,
        }
    }
    Ok(2 * sections.start)
}
