//! Cells as JSON, one a line. What is known only at the end comes after them.

use std::fmt::{self, Write as _};
use std::io::Write;

use cylindra_algnum::Prepared;
use cylindra_cad::{Bound, Bounds, Cell, Plan};
use cylindra_formula::Body;
use hashbrown::HashMap;
use serde_json::json;

use super::batches::write_cells;
use super::sample::{Primitive, rational_section};
use super::{CellRequest, JSON_FORMAT, Lineage, continue_list, quoted};
use crate::failure::Failure;

pub(crate) fn cells_as_json(
    out: &mut dyn Write,
    plan: &Plan,
    request: &CellRequest<'_>,
) -> Result<(), Failure> {
    let names = &request.input.names;
    let polynomials: Vec<_> = request
        .input
        .polynomials()
        .iter()
        .map(|poly| quoted(poly.display(&request.input.symbols)))
        .collect();
    write!(
        out,
        r#"{{"format": {JSON_FORMAT}, "variables": {}, "polynomials": {}"#,
        json!(names),
        json!(polynomials)
    )?;
    if let Body::Formula(formula) = &request.input.body {
        write!(out, r#", "set": {}"#, quoted(formula.display(names)))?;
    }
    write!(out, ",\n \"cells\": [")?;
    let print = |numbered: &CellWriter<'_>, cells: &[Cell], is_first: bool, text: &mut Vec<u8>| {
        let mut writer =
            CellWriter { boundaries: numbered.boundaries.clone(), ..CellWriter::new(request) };
        for (i, cell) in cells.iter().enumerate() {
            text.extend_from_slice(if is_first && i == 0 { b"\n  {" } else { b",\n  {" });
            writer.write_fields(text, cell)?;
            text.push(b'}');
        }
        Ok(())
    };
    let (mut writer, mut latest_base) = (CellWriter::new(request), None);
    let note = |writer: &mut CellWriter<'_>, cell: &Cell| {
        let is_new_stack = latest_base.as_ref() != cell.base();
        writer
            .number_boundaries(cell, if is_new_stack { 0 } else { cell.level().saturating_sub(1) });
        latest_base = cell.base().cloned();
    };
    let count = write_cells(out, plan, &mut writer, note, print)?;
    Ok(writeln!(out, "],\n \"boundaries\": {},\n \"count\": {count}}}", writer.boundaries())?)
}

/// The lists of a cell, without their brackets.
#[derive(Default)]
struct Lists {
    index: String,
    bounds: String,
    sample: String,
    primitive: Option<Primitive>,
}

/// Writes cells, and numbers their boundaries as they first occur.
pub(crate) struct CellWriter<'a> {
    request: &'a CellRequest<'a>,
    lineage: Lineage<Lists>,
    boundaries: HashMap<Prepared, usize>,
}

impl<'a> CellWriter<'a> {
    pub(crate) fn new(request: &'a CellRequest<'a>) -> Self {
        CellWriter {
            request,
            lineage: Lineage::new(request.input.names.len()),
            boundaries: HashMap::new(),
        }
    }

    /// Numbers the boundaries of a cell's variables from `first` on.
    fn number_boundaries(&mut self, cell: &Cell, first: usize) {
        for bound in (first..cell.level()).flat_map(|v| cell.bounds(v).finite()) {
            number(&mut self.boundaries, bound);
        }
    }

    /// The fields of a cell's object, without its braces.
    pub(crate) fn write_fields(&mut self, out: &mut dyn Write, cell: &Cell) -> Result<(), Failure> {
        let (request, boundaries) = (self.request, &mut self.boundaries);
        let Lists { index, bounds, sample, primitive } = self
            .lineage
            .update(cell, &mut |cell, base, own| own.extend(cell, base, boundaries, request))?;
        write!(out, r#""index": [{index}], "dimension": {}, "#, cell.dimension())?;
        if let Some(signs) = cell.signs() {
            let mut list = String::with_capacity(4 * signs.len());
            list.extend(
                signs.iter().map(|&sign| ["-1, ", "0, ", "1, "][(sign as i8 + 1) as usize]),
            );
            write!(out, r#""signs": [{}], "#, list.trim_end_matches(", "))?;
        }
        write!(out, r#""bounds": [{bounds}], "sample": [{sample}]"#)?;
        if let Some(point) = primitive {
            let interval = point.generator.enclosure(32);
            let fields = json!({
                "name": point.name,
                "minimal_polynomial": point.minimal_polynomial,
                "root": point.root,
                "lower": quoted(interval.lower()),
                "upper": quoted(interval.upper()),
                "coordinates": point.coordinates,
            });
            write!(out, r#", "primitive": {fields}"#)?;
        }
        if let Some(formula) = cell.formula() {
            write!(out, r#", "formula": {}"#, quoted(formula.display(&request.input.names)))?;
        }
        Ok(())
    }

    /// The polynomials that the cells so far refer to by number.
    pub(crate) fn boundaries(&self) -> serde_json::Value {
        let mut numbered: Vec<_> = self.boundaries.iter().collect();
        numbered.sort_by_key(|entry| entry.1);
        numbered.iter().map(|(poly, _)| quoted(poly.display(&self.request.input.symbols))).collect()
    }
}

impl Lists {
    fn extend(
        &mut self,
        cell: &Cell,
        base: &Lists,
        boundaries: &mut HashMap<Prepared, usize>,
        request: &CellRequest<'_>,
    ) -> Result<(), Failure> {
        let v = cell.level() - 1;
        let mut number = |bound: Option<Bound<'_>>| {
            Numbered(bound.map(|bound| (number(boundaries, bound), bound.root)))
        };
        append(&mut self.index, &base.index, format_args!("{}", cell.last_index()));
        match cell.bounds(v) {
            Bounds::Section(on) => append(
                &mut self.bounds,
                &base.bounds,
                format_args!(r#"{{"section": {}}}"#, number(Some(on))),
            ),
            Bounds::Sector(lower, upper) => {
                append(
                    &mut self.bounds,
                    &base.bounds,
                    format_args!(r#"{{"lower": {}, "upper": {}}}"#, number(lower), number(upper)),
                );
            }
        }
        let mut sample = |lower: &dyn fmt::Display, upper: &dyn fmt::Display, approx: f64| {
            append(
                &mut self.sample,
                &base.sample,
                format_args!(r#"{{"lower": "{lower}", "upper": "{upper}", "approx": {approx:?}}}"#),
            );
        };
        let interval = cell.enclosure(v);
        match rational_section(cell, request.control)? {
            Some(value) => sample(&value, &value, super::sample::to_f64(&value)),
            None => sample(&interval.lower(), &interval.upper(), interval.approximation()),
        }
        self.primitive = request
            .primitive
            .then(|| Primitive::new(cell, base.primitive.as_ref(), request))
            .transpose()?;
        Ok(())
    }
}

fn number(boundaries: &mut HashMap<Prepared, usize>, bound: Bound<'_>) -> usize {
    boundaries.get(bound.polynomial).copied().unwrap_or_else(|| {
        boundaries.insert(bound.polynomial.clone(), boundaries.len());
        boundaries.len() - 1
    })
}

fn append(list: &mut String, start: &str, item: fmt::Arguments<'_>) {
    continue_list(list, start, ", ");
    list.write_fmt(item).expect("a string takes any text");
}

/// A boundary's number and a root's, or infinity.
struct Numbered(Option<(usize, usize)>);

impl fmt::Display for Numbered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some((boundary, root)) => write!(f, r#"{{"boundary": {boundary}, "root": {root}}}"#),
            None => f.write_str("null"),
        }
    }
}
