//! Choosing a value among those that are left.

use cylindra_poly::{Control, Interrupted, Rational};
use cylindra_projection::FactorTable;
use cylindra_roots::Interval;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use super::line::{Line, Number, Section, nearest_double};
use super::space::{Sample, Space};
use super::spans::{Cut, Span};

/// Which value a variable should get.
#[derive(Clone)]
pub(super) enum Preference {
    /// Zero, or else a short number.
    Simple,
    /// The one it had before, or else a simple one. That keeps earlier progress.
    Again(Number),
    /// As near to this as can be.
    Near(Number),
}

/// A value in `free`, which is not empty, for the next variable.
pub(super) fn choose(
    space: &mut Space,
    free: &[Span],
    preference: &mut Preference,
) -> Result<Sample, Interrupted> {
    let (line, table, control) = space.line(space.level());
    let (mut sections, mut wide) = (Vec::new(), Vec::new());
    for &span in free {
        match line.only_section(span, control)? {
            Some(section) => sections.push(section),
            None => wide.push(span),
        }
    }
    let mut fits = |number: &Number| {
        let mut outcomes = wide.iter().map(|&span| contains(line, span, number, table, control));
        outcomes.find(|outcome| *outcome != Ok(false)).unwrap_or(Ok(false))
    };
    let zero = Number::from(Rational::from(0));
    let number = match &*preference {
        Preference::Again(number) | Preference::Near(number) if fits(number)? => {
            return Ok(Sample::Number(number.clone()));
        }
        Preference::Near(number) => return Ok(nearest(line, &wide, &sections, number.nearest)),
        _ if fits(&zero)? => Some(zero),
        _ => {
            let inner = wide.iter().map(|&span| short_number_in(line, span));
            inner.min_by_key(|number| number.significant_bits()).map(Number::from)
        }
    };
    let Some(number) = number else {
        let simplest = sections.into_iter().min_by_key(|section| table.degree(section.factor));
        return Ok(Sample::Section(simplest.expect("a value is left")));
    };
    *preference = Preference::Again(number.clone());
    Ok(Sample::Number(number))
}

/// The value nearest to `target`, which is in none of the spans.
fn nearest(line: &Line, wide: &[Span], sections: &[Section], target: f64) -> Sample {
    let numbers =
        wide.iter().map(|&span| Sample::Number(number_towards(line, span, target).into()));
    let distance = |sample: &Sample| match sample {
        Sample::Number(number) => (number.nearest - target).abs(),
        Sample::Section(section) => (line.root(*section).interval().approximation() - target).abs(),
    };
    let samples = numbers.chain(sections.iter().map(|&section| Sample::Section(section)));
    samples.min_by(|a, b| distance(a).total_cmp(&distance(b))).expect("a value is left")
}

/// A number in the span, not much further from `target` than the nearer end is.
fn number_towards(line: &Line, span: Span, target: f64) -> Rational {
    const LEAST_STEP: f64 = 1e-9;
    let inner = short_number_in(line, span);
    let is_above = nearest_double(&inner) > target;
    let Some(end) = if is_above { span.low } else { span.high }.section() else { return inner };
    let interval = line.root(end).interval();
    let step = Rational::try_from((interval.approximation() - target).abs().max(LEAST_STEP))
        .unwrap_or(1.into());
    let (low, high) = (interval.lower().to_rational(), interval.upper().to_rational());
    if is_above {
        Rational::simplest_rational_in_open_interval(&high, &(&high + step).min(inner))
    } else {
        Rational::simplest_rational_in_open_interval(&(&low - step).max(inner), &low)
    }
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
