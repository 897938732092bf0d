//! Covering the line over a place with cells on which a gate keeps its value.
//!
//! Sectors come first, since their samples are rational. A section is lifted only where two
//! sectors meet without overlap, and only if the set is not known to be open or closed there.

use std::rc::Rc;

use cylindra_formula::{Formula, Quantifier};
use cylindra_lift::lazard_residue;
use cylindra_poly::Interrupted;
use cylindra_projection::FactorId;
use cylindra_roots::Interval;

use super::chart::{Chart, End};
use super::circuit::GateId;
use super::evaluate::Topology;
use super::project::{Need, Projector, Reason};
use super::{Halt, Place, Search};
use crate::region::{Cut, Line, satisfies};

/// An open interval on which the gate has one value.
struct Span {
    value: Formula,
    /// The reason's factors in this line's variable, and the rest.
    own: Vec<(FactorId, Need)>,
    rest: Reason,
    chart: Rc<Chart>,
    ends: [Option<End>; 2],
    /// If it starts just where the span before it ends: a chart with both factors.
    joint: Option<Rc<Chart>>,
}

impl Span {
    fn enclosure(&self, side: usize) -> Option<Interval> {
        Some(self.chart.cell(self.chart.position(self.ends[side]?)).enclosure())
    }
}

/// The line that is being covered.
struct Survey<'a> {
    gate: GateId,
    base: &'a Place,
    /// The factors of the atoms, which every chart has.
    atoms: Vec<FactorId>,
    topology: Topology,
    chart: Rc<Chart>,
}

/// A section between two spans, and the value there.
struct Joint {
    /// The position of the upper span.
    span: usize,
    value: Formula,
    /// Missing if the value follows from a neighbour's.
    lifted: Option<(FactorId, Place, Reason)>,
}

fn is_true(value: &Formula) -> bool {
    value.as_constant() == Some(true)
}

impl Search<'_> {
    /// The value of a quantifier over the next variable.
    pub(super) fn cover_bound(
        &mut self,
        quantifier: Quantifier,
        body: GateId,
        base: &Place,
    ) -> Result<(bool, Reason), Halt> {
        let mut line = self.start(body, base)?;
        if !matches!(quantifier, Quantifier::Exists | Quantifier::InfinitelyMany) {
            return self.count_cells(quantifier, line);
        }
        let spans = self.spans(&mut line, true)?;
        if spans.iter().any(|span| is_true(&span.value)) {
            return Ok((true, self.project(base, &spans, Vec::new())?));
        }
        let mut joints = Vec::new();
        if quantifier == Quantifier::Exists {
            joints = self.joints(&line, &spans, true)?;
        }
        match joints.pop_if(|joint| is_true(&joint.value)) {
            Some(joint) => Ok((true, self.project(base, &[], vec![joint])?)),
            None => Ok((false, self.project(base, &spans, joints)?)),
        }
    }

    /// The formula for an undecided gate, whose next variable is free.
    ///
    /// The line is cut at the spans' upper ends. Over the base cell each span still reaches the
    /// next, but where they overlap, nothing keeps those ends in order. The formula is right all the
    /// same, because [`Line::into_formula`] gives a disjunction of pieces. A point from one upper end
    /// up to the next lies in the later span or on its joint, so no piece claims a wrong value,
    /// nor does a run of joined ones. And the first piece that ends above a point holds that point.
    pub(super) fn cover_free(
        &mut self,
        gate: GateId,
        base: &Place,
    ) -> Result<(Formula, Reason), Halt> {
        let mut line = self.start(gate, base)?;
        let spans = self.spans(&mut line, false)?;
        let joints = self.joints(&line, &spans, false)?;
        let mut pieces = Line::new(base.level());
        pieces.push(None, spans[0].value.clone());
        for (i, span) in spans.iter().enumerate().skip(1) {
            let cut = self.cut(base, spans[i - 1].ends[1].expect("only the last is unbounded"))?;
            let joint = joints.iter().find(|joint| joint.span == i);
            pieces.push(Some(cut.clone()), joint.map_or(&span.value, |joint| &joint.value).clone());
            pieces.push(Some(Cut { closes_lower: true, ..cut }), span.value.clone());
        }
        Ok((pieces.into_formula(), self.project(base, &spans, joints)?))
    }

    fn cut(&self, base: &Place, end: End) -> Result<Cut, Interrupted> {
        let residue = lazard_residue(self.table.poly(end.factor), &base.point, self.control)?;
        let polynomial = (*residue.expect("a factor is not zero").derivative).clone();
        Ok(Cut { polynomial, root: end.ordinal + 1, closes_lower: false })
    }

    fn start<'a>(&mut self, gate: GateId, base: &'a Place) -> Result<Survey<'a>, Interrupted> {
        let (atoms, topology) = self.survey(gate, base.level());
        let chart = Rc::new(Chart::new(self.table, base, atoms.iter().copied(), self.control)?);
        Ok(Survey { gate, base, atoms, topology, chart })
    }

    /// Gives the line a chart with these factors. It keeps the old ones while they are few.
    fn redraw(&self, line: &mut Survey<'_>, needed: &[FactorId]) -> Result<(), Interrupted> {
        if !needed.iter().all(|&factor| line.chart.has(factor)) {
            let is_crowded = line.chart.factors().len() > 2 * needed.len() + line.atoms.len() + 4;
            let kept = if is_crowded { &line.atoms } else { line.chart.factors() };
            let factors = kept.iter().chain(needed).copied();
            line.chart = Rc::new(Chart::new(self.table, line.base, factors, self.control)?);
        }
        Ok(())
    }

    /// Spans from below, each of which reaches the next; or, with `stop`, the first that is true.
    fn spans(&mut self, line: &mut Survey<'_>, stop: bool) -> Result<Vec<Span>, Halt> {
        // `done` covers the line up to its last end. `ahead` lies beyond, the nearest last.
        let (mut done, mut ahead): (Vec<Span>, Vec<Span>) = (Vec::new(), Vec::new());
        while done.last().is_none_or(|last| last.ends[1].is_some()) {
            let reach = done.last().and_then(|last| last.ends[1]);
            let [start, end] = ahead.last().map_or([None; 2], |next| next.ends);
            let near: Vec<FactorId> =
                [reach, start, end].iter().flatten().map(|e| e.factor).collect();
            self.redraw(line, &near)?;
            let [from, to, beyond] = [reach, start, end].map(|e| Some(line.chart.position(e?)));
            if let Some(mut next) = ahead.pop_if(|_| to <= from) {
                if beyond.is_none() || beyond > from {
                    next.joint = (to.is_some() && to == from).then(|| line.chart.clone());
                    append(&mut done, next);
                }
                continue;
            }
            let span = self.span_in_gap(line, [reach, start], near)?;
            if stop && is_true(&span.value) {
                return Ok(vec![span]);
            }
            ahead.push(span);
        }
        Ok(done)
    }

    fn span_in_gap(
        &mut self,
        line: &mut Survey<'_>,
        [from, to]: [Option<End>; 2],
        mut needed: Vec<FactorId>,
    ) -> Result<Span, Halt> {
        loop {
            let first = from.map_or(0, |end| line.chart.position(end) + 1);
            let last = to.map_or(line.chart.cell_count(), |end| line.chart.position(end)) - 1;
            let mut position = first + (last - first) / 4 * 2;
            let place = line.base.above(line.chart.cell(position), self.control)?;
            self.control.spend(5)?;
            let (value, mut rest) = self.value_over(line.gate, &place)?;
            let own = rest.take_level(line.base.level());
            needed.extend(own.iter().map(|entry| entry.0));
            if !own.iter().all(|entry| line.chart.has(entry.0)) {
                self.redraw(line, &needed)?;
                position = line.chart.locate(&place, self.control)?;
            }
            // Otherwise the sample was a root of a new factor, which the next one cannot be.
            if position % 2 == 0 {
                let ends = self.nearest_ends(&line.chart, &own, position);
                return Ok(Span { value, own, rest, chart: line.chart.clone(), ends, joint: None });
            }
        }
    }

    /// The nearest roots below and above a sector; of equal ones, that of the simplest factor.
    fn nearest_ends(
        &self,
        chart: &Chart,
        factors: &[(FactorId, Need)],
        position: usize,
    ) -> [Option<End>; 2] {
        let cutting = factors.iter().filter(|&&(f, need)| need > Need::Sign || !chart.nullifies(f));
        let ends = cutting.flat_map(|&(factor, _)| {
            (0..chart.cuts(factor).len()).map(move |ordinal| End { factor, ordinal })
        });
        [true, false].map(|below| {
            let side = ends.clone().filter(|&end| (chart.position(end) < position) == below);
            side.min_by_key(|&end| {
                (chart.position(end).abs_diff(position), self.complexity(chart, end.factor))
            })
        })
    }

    fn complexity(&self, chart: &Chart, factor: FactorId) -> (bool, u32, usize) {
        (chart.nullifies(factor), self.table.degree(factor), self.table.poly(factor).term_count())
    }

    /// The values on the sections between spans, the cheapest first; with `stop`, up to a true one.
    ///
    /// An open set has no point on the edge of an interval that it misses, so such a section is not
    /// lifted; dually for a closed set. But the set is known to be open only over the sample, where
    /// the decided gates are constants. So fix those that the span's reason used, which keep their
    /// values on the base cell, and give each occurrence of any other its most permissive value.
    /// The new formula is open and contains the set over the whole cell. It is false on the span,
    /// by the same reason, and so on its edge too. A quantifier that counts is not monotone, but
    /// here only decided gates in it have this variable. If the reason used it, it therefore keeps
    /// its value on the whole line; if not, it is replaced as a whole.
    fn joints(
        &mut self,
        line: &Survey<'_>,
        spans: &[Span],
        stop: bool,
    ) -> Result<Vec<Joint>, Halt> {
        let mut sections = Vec::new();
        for (i, span) in spans.iter().enumerate() {
            let Some(chart) = &span.joint else { continue };
            let ends = [spans[i - 1].ends[1], span.ends[0]].into_iter().flatten();
            let end = ends.min_by_key(|end| self.complexity(chart, end.factor));
            sections.push((i, chart, end.expect("the spans meet")));
        }
        sections.sort_by_key(|(_, chart, end)| self.complexity(chart, end.factor));
        let mut joints: Vec<Joint> = Vec::new();
        for (span, chart, end) in sections {
            let spreads = |value: &&Formula| match value.as_constant() {
                Some(value) => [line.topology.open, line.topology.closed][usize::from(value)],
                None => false,
            };
            if let Some(value) =
                [&spans[span - 1].value, &spans[span].value].into_iter().find(spreads)
            {
                joints.push(Joint { span, value: value.clone(), lifted: None });
                continue;
            }
            let place = line.base.above(chart.cell(chart.position(end)), self.control)?;
            self.control.spend(5)?;
            let (value, reason) = self.value_over(line.gate, &place)?;
            let is_last = stop && is_true(&value);
            joints.push(Joint { span, value, lifted: Some((end.factor, place, reason)) });
            if is_last {
                break;
            }
        }
        Ok(joints)
    }

    /// The reason why the cells keep their values, and each span still reaches the next.
    fn project(
        &mut self,
        base: &Place,
        spans: &[Span],
        joints: Vec<Joint>,
    ) -> Result<Reason, Interrupted> {
        let (control, reason) = (self.control, Reason::default());
        let mut projector = Projector { table: self.table, control, base, reason };
        for span in spans {
            projector.reason.absorb(&span.rest);
            projector.sector(&span.chart, &span.own, span.ends)?;
        }
        for pair in spans.windows(2) {
            if let Some((end, start)) = pair[0].ends[1].zip(pair[1].ends[0]) {
                projector.separate(end.factor, start.factor)?;
            }
        }
        for (factor, place, mut reason) in joints.into_iter().filter_map(|joint| joint.lifted) {
            projector.section(
                factor,
                &place,
                &reason.take_level(base.level()),
                self.constraints,
            )?;
            projector.reason.absorb(&reason);
        }
        Ok(projector.reason)
    }

    /// A quantifier that counts needs the whole stack, so all factors are projected in pairs.
    fn count_cells(
        &mut self,
        quantifier: Quantifier,
        mut line: Survey<'_>,
    ) -> Result<(bool, Reason), Halt> {
        let (base, mut factors) = (line.base, Vec::new());
        let (values, reason) = loop {
            let (mut values, mut reason) = (Vec::new(), Reason::default());
            for position in 0..line.chart.cell_count() {
                let place = base.above(line.chart.cell(position), self.control)?;
                let (value, own) = self.value_over(line.gate, &place)?;
                values.push(is_true(&value));
                reason.absorb(&own);
            }
            factors.extend(reason.take_level(base.level()).into_iter().map(|entry| entry.0));
            if factors.iter().all(|&factor| line.chart.has(factor)) {
                break (values, reason);
            }
            factors.extend(line.chart.factors());
            self.redraw(&mut line, &factors)?;
        };
        let mut projector = Projector { table: self.table, control: self.control, base, reason };
        for (i, &f) in line.chart.factors().iter().enumerate() {
            projector.delineate(f)?;
            line.chart.factors()[..i].iter().try_for_each(|&g| projector.separate(f, g))?;
        }
        Ok((satisfies(quantifier, &values), projector.reason))
    }
}

/// Appends a span that starts within the covered part, and drops those that it makes needless.
fn append(done: &mut Vec<Span>, mut next: Span) {
    let Some(start) = next.enclosure(0) else { return *done = vec![next] };
    while let [.., before, _] = &done[..]
        && before.enclosure(1).is_some_and(|end| start.is_below(&end))
    {
        done.pop();
        next.joint = None;
    }
    done.push(next);
}
