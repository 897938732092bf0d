//! Subsets of a line as ascending lists of intervals.

use std::cmp::Ordering;
use std::rc::Rc;

use cylindra_poly::{Control, Interrupted};

use super::line::{Line, Section};

/// A place between numbers. With cuts for ends, open and closed intervals need no cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    Bottom,
    Before(Section),
    After(Section),
    Top,
}

impl Cut {
    pub(super) fn section(self) -> Option<Section> {
        match self {
            Cut::Before(section) | Cut::After(section) => Some(section),
            Cut::Bottom | Cut::Top => None,
        }
    }

    fn rank(self) -> u8 {
        match self {
            Cut::Bottom => 0,
            Cut::Before(_) => 1,
            Cut::After(_) => 2,
            Cut::Top => 3,
        }
    }
}

/// The numbers between two cuts, of which there is at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) low: Cut,
    pub(super) high: Cut,
}

pub(super) type Spans = Rc<[Span]>;

pub(super) fn whole_line() -> Spans {
    Rc::new([Span { low: Cut::Bottom, high: Cut::Top }])
}

/// The spans on which a truth value is `true`, from each cut at which it may change.
pub(super) fn from_changes(changes: impl IntoIterator<Item = (Cut, bool)>) -> Spans {
    let (mut spans, mut start) = (Vec::new(), None);
    for (cut, holds) in changes.into_iter().chain([(Cut::Top, false)]) {
        if holds {
            start.get_or_insert(cut);
        } else if let Some(low) = start.take() {
            spans.push(Span { low, high: cut });
        }
    }
    spans.into()
}

impl Line {
    pub(super) fn compare_cuts(
        &mut self,
        a: Cut,
        b: Cut,
        control: &Control,
    ) -> Result<Ordering, Interrupted> {
        let by_section = match a.section().zip(b.section()) {
            Some((a, b)) => self.compare(a, b, control)?,
            None => Ordering::Equal,
        };
        Ok(by_section.then(a.rank().cmp(&b.rank())))
    }

    /// The first `most` spans of the intersection. Where ends coincide, those of `a` are kept.
    pub(super) fn intersect(
        &mut self,
        mut a: &[Span],
        mut b: &[Span],
        most: usize,
        control: &Control,
    ) -> Result<Vec<Span>, Interrupted> {
        let mut common = Vec::new();
        while let (Some(p), Some(q), true) = (a.first(), b.first(), common.len() < most) {
            let low = if self.compare_cuts(p.low, q.low, control)?.is_ge() { p.low } else { q.low };
            let ends_first = self.compare_cuts(p.high, q.high, control)?.is_le();
            let high = if ends_first { p.high } else { q.high };
            if self.compare_cuts(low, high, control)?.is_lt() {
                common.push(Span { low, high });
            }
            (a, b) = if ends_first { (&a[1..], b) } else { (a, &b[1..]) };
        }
        Ok(common)
    }

    pub(super) fn meet(
        &mut self,
        a: &[Span],
        b: &[Span],
        control: &Control,
    ) -> Result<bool, Interrupted> {
        Ok(!self.intersect(a, b, 1, control)?.is_empty())
    }

    /// The section that a span consists of, if it is a single number.
    pub(super) fn only_section(
        &mut self,
        span: Span,
        control: &Control,
    ) -> Result<Option<Section>, Interrupted> {
        let (Cut::Before(low), Cut::After(high)) = (span.low, span.high) else { return Ok(None) };
        Ok(self.compare(low, high, control)?.is_eq().then_some(low))
    }
}
