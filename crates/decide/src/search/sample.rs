//! Choosing a value among those that are left.

use cylindra_poly::{Control, Interrupted, Rational};
use cylindra_projection::FactorTable;
use cylindra_roots::Interval;
use malachite::base::num::logic::traits::SignificantBits;

use super::line::{Line, Number};
use super::space::{Sample, Space};
use super::spans::{Cut, Span};

/// A value in `free` for the next variable: `previous` if it still fits, else a short number.
pub(super) fn choose(
    space: &mut Space,
    free: &[Span],
    previous: Option<&Number>,
) -> Result<Sample, Interrupted> {
    let (line, table, control) = space.line(space.level());
    let (mut sections, mut wide) = (Vec::new(), Vec::new());
    for &span in free {
        match line.only_section(span, control)? {
            Some(section) => sections.push(section),
            None => wide.push(span),
        }
    }
    for candidate in previous.into_iter().chain([&Rational::from(0).into()]) {
        for &span in &wide {
            if contains(line, span, candidate, table, control)? {
                return Ok(Sample::Number(candidate.clone()));
            }
        }
    }
    let inner = wide.iter().map(|&span| short_number_in(line, span));
    Ok(match inner.min_by_key(|number| number.significant_bits()) {
        Some(number) => Sample::Number(number.into()),
        None => {
            let simplest = sections.into_iter().min_by_key(|section| table.degree(section.factor));
            Sample::Section(simplest.expect("a value is left"))
        }
    })
}

fn contains(
    line: &mut Line,
    span: Span,
    number: &Number,
    table: &FactorTable,
    control: &Control,
) -> Result<bool, Interrupted> {
    let mut is_above = |cut| match cut {
        Cut::Bottom => Ok(true),
        Cut::Before(section) => Ok(line.locate(number, section, table, control)?.is_ge()),
        Cut::After(section) => Ok(line.locate(number, section, table, control)?.is_gt()),
        Cut::Top => Ok::<_, Interrupted>(false),
    };
    Ok(is_above(span.low)? && !is_above(span.high)?)
}

/// The ends of the span have been compared, so their intervals are disjoint.
fn short_number_in(line: &Line, span: Span) -> Rational {
    let ends = [span.low, span.high].map(|cut| Some(line.root(cut.section()?).interval()));
    Interval::point_between(ends[0], ends[1]).lower().to_rational()
}
