//! Cells as text, one a line, each ending in its nested bounds.

use std::io::Write;

use cylindra_algnum::Prepared;
use cylindra_cad::{Bound, Bounds, Cell, Plan};
use cylindra_formula::Body;
use cylindra_poly::{Poly, Var};
use hashbrown::HashMap;

use super::batches::write_cells;
use super::sample::{Primitive, rational_section};
use super::{CellRequest, Lineage, continue_list, index};
use crate::failure::Failure;
use crate::input::Ordered;

#[derive(Default)]
struct Parts {
    bounds: String,
    sample: String,
    primitive: Option<Primitive>,
}

pub(crate) fn cells_as_text(
    out: &mut dyn Write,
    plan: &Plan,
    request: &CellRequest<'_>,
) -> Result<(), Failure> {
    let Ordered { names, symbols, .. } = request.input;
    writeln!(out, "variables: {}", symbols.join(", "))?;
    match &request.input.body {
        Body::Formula(formula) => writeln!(out, "set: {}", formula.display(names))?,
        Body::Polynomials(polys) => (1..)
            .zip(polys)
            .try_for_each(|(i, poly)| writeln!(out, "polynomial {i}: {}", poly.display(symbols)))?,
    }
    let print = |(): &(), cells: &[Cell], _, text: &mut Vec<u8>| {
        let mut lineage = Lineage::<Parts>::new(names.len());
        let mut bounds = BoundTexts { names: symbols, known: HashMap::new() };
        cells.iter().try_for_each(|cell| {
            let parts = lineage.update(cell, &mut |cell, base, own| {
                own.extend(cell, base, &mut bounds, request)
            })?;
            write_cell(text, cell, parts, names)
        })
    };
    let count = write_cells(out, plan, &mut (), |(), _| (), print)?;
    Ok(writeln!(out, "{count} {}", if count == 1 { "cell" } else { "cells" })?)
}

fn write_cell(
    out: &mut dyn Write,
    cell: &Cell,
    parts: &Parts,
    names: &[String],
) -> Result<(), Failure> {
    write!(out, "{}  dim {}", index(&cell.index()), cell.dimension())?;
    if let Some(signs) = cell.signs().filter(|signs| !signs.is_empty()) {
        write!(
            out,
            "  signs {}",
            signs
                .iter()
                .map(|&sign| ['-', '0', '+'][(sign as i8 + 1) as usize])
                .collect::<String>()
        )?;
    }
    let sample = format!("({})", parts.sample);
    let (width, bounds) =
        (6 * names.len(), if parts.bounds.is_empty() { "true" } else { &parts.bounds });
    writeln!(out, "  sample {sample:width$}  where {bounds}")?;
    if let Some(Primitive { name, root, minimal_polynomial, coordinates, .. }) = &parts.primitive {
        writeln!(
            out,
            "    sample: ({}) where {name} = root({root}, {minimal_polynomial})",
            coordinates.join(", ")
        )?;
    }
    if let Some(formula) = cell.formula() {
        writeln!(out, "    formula: {}", formula.display(names))?;
    }
    Ok(())
}

impl Parts {
    fn extend(
        &mut self,
        cell: &Cell,
        base: &Parts,
        texts: &mut BoundTexts<'_>,
        request: &CellRequest<'_>,
    ) -> Result<(), Failure> {
        let v = cell.level() - 1;
        let name = &request.input.symbols[v];
        let condition = match cell.bounds(v) {
            Bounds::Section(on) => format!("{name} = {}", texts.get(on, v)),
            Bounds::Sector(Some(lower), Some(upper)) => {
                format!("{} < {name} < {}", texts.get(lower, v), texts.get(upper, v))
            }
            Bounds::Sector(Some(lower), None) => format!("{name} > {}", texts.get(lower, v)),
            Bounds::Sector(None, Some(upper)) => format!("{name} < {}", texts.get(upper, v)),
            Bounds::Sector(None, None) => String::new(),
        };
        continue_list(
            &mut self.bounds,
            &base.bounds,
            if condition.is_empty() { "" } else { " and " },
        );
        self.bounds += &condition;
        let interval = cell.enclosure(v);
        continue_list(&mut self.sample, &base.sample, ", ");
        self.sample += &match rational_section(cell, request.control)? {
            Some(value) => value.to_string(),
            None if interval.lower() == interval.upper() => interval.lower().to_string(),
            None => approximately(interval.approximation()),
        };
        self.primitive = request
            .primitive
            .then(|| Primitive::new(cell, base.primitive.as_ref(), request))
            .transpose()?;
        Ok(())
    }
}

/// Six significant digits, marked as inexact.
pub(crate) fn approximately(value: f64) -> String {
    match value.abs() {
        f64::MAX => format!("{}1e308", if value < 0.0 { "<-" } else { ">" }),
        size @ 1e-3..1e6 => format!("~{value:.*}", (5.0 - size.log10().floor()) as usize),
        _ => format!("~{value:.5e}"),
    }
}

struct BoundTexts<'a> {
    names: &'a [String],
    /// Each polynomial's text, and whether that is its one root already.
    known: HashMap<Prepared, (String, bool)>,
}

impl BoundTexts<'_> {
    fn get(&mut self, bound: Bound<'_>, v: Var) -> String {
        let (text, is_solved) = self.known.entry(bound.polynomial.clone()).or_insert_with(|| {
            match solved(bound.polynomial, v, self.names) {
                Some(text) => (text, true),
                None => (bound.polynomial.display(self.names).to_string(), false),
            }
        });
        if *is_solved { text.clone() } else { format!("root({}, {text})", bound.root) }
    }
}

/// The root of a linear polynomial, if the input language can say it: it divides only by constants.
fn solved(poly: &Poly, v: Var, names: &[String]) -> Option<String> {
    let [constant, slope]: [Poly; 2] =
        poly.clone().primitive_part().coefficients(v).try_into().ok()?;
    let (numerator, divisor) = (-constant, slope.as_constant()?);
    Some(match numerator.term_count() {
        _ if *divisor == 1 => numerator.display(names).to_string(),
        1 => format!("{}/{divisor}", numerator.display(names)),
        _ => format!("({})/{divisor}", numerator.display(names)),
    })
}
