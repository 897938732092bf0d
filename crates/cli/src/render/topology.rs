//! The topology of a set, as text and as JSON.

use std::io::Write;

use cylindra_poly::{Control, Interrupted, Rational, Var};
use cylindra_topology::{CellGraph, Sample, Statistics, Topology};
use malachite::base::num::conversion::string::options::ToSciOptions;
use malachite::base::num::conversion::traits::{RoundingFrom, ToSci};
use malachite::base::rounding_modes::RoundingMode;
use serde_json::{Value, json};

use super::cell_json::CellWriter;
use super::{CellRequest, JSON_FORMAT, index, quoted};
use crate::failure::Failure;
use crate::input::Ordered;

/// A point that the user asked about.
pub(crate) struct LocatedPoint {
    pub(crate) coordinates: Vec<Rational>,
    pub(crate) component: Option<usize>,
}

pub(crate) struct TopologyReport<'a> {
    topology: &'a Topology,
    request: CellRequest<'a>,
    samples: Vec<Vec<Coordinate>>,
    /// None, or two.
    points: Vec<LocatedPoint>,
}

/// A lower and an upper bound.
struct Coordinate([Rational; 2]);

impl Coordinate {
    fn new(sample: &Sample, v: Var, control: &Control) -> Result<Coordinate, Interrupted> {
        if let Some(value) = sample.short_rational(v, control)? {
            return Ok(Coordinate([value.clone(), value]));
        }
        let interval = sample.enclosure(v, 44, control)?;
        Ok(Coordinate([interval.lower().to_rational(), interval.upper().to_rational()]))
    }

    fn middle(&self) -> Rational {
        (&self.0[0] + &self.0[1]) >> 1u32
    }

    fn to_json(&self) -> Value {
        let approx =
            f64::rounding_from(self.middle(), RoundingMode::Nearest).0.clamp(f64::MIN, f64::MAX);
        json!({"lower": quoted(&self.0[0]), "upper": quoted(&self.0[1]), "approx": approx})
    }

    fn to_text(&self, name: &str) -> String {
        let mut options = ToSciOptions::default();
        options.set_precision(10);
        match &self.0 {
            [lower, upper] if lower == upper => format!("{name} = {lower}"),
            [lower, upper] if *lower <= 0 && *upper >= 0 => format!("{name} ~ 0"),
            _ => format!("{name} ~ {}", self.middle().to_sci_with_options(options)),
        }
    }
}

impl<'a> TopologyReport<'a> {
    pub(crate) fn new(
        topology: &'a Topology,
        input: &'a Ordered,
        points: Vec<LocatedPoint>,
        control: &'a Control,
    ) -> Result<Self, Failure> {
        let coordinates = |sample: &Sample| {
            (0..input.names.len()).map(|v| Coordinate::new(sample, v, control)).collect()
        };
        let samples =
            topology.samples()?.iter().map(coordinates).collect::<Result<_, Interrupted>>()?;
        Ok(TopologyReport {
            topology,
            request: CellRequest { input, primitive: false, control },
            samples,
            points,
        })
    }

    fn dimension(&self) -> i64 {
        self.topology.dimension().map_or(-1, |dimension| dimension as i64)
    }

    fn are_connected(&self) -> Option<bool> {
        let [from, to] = &self.points[..] else { return None };
        Some(from.component.is_some() && from.component == to.component)
    }

    pub(crate) fn write_text(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let (names, betti) = (&self.request.input.names, self.topology.betti_numbers());
        writeln!(
            out,
            "dimension: {}{}",
            self.dimension(),
            if betti.is_empty() { " (the set is empty)" } else { "" }
        )?;
        writeln!(out, "components: {}", self.topology.component_count())?;
        writeln!(out, "Betti numbers: {}", listed(betti.iter().map(usize::to_string)))?;
        for (number, sample) in (1..).zip(&self.samples) {
            let coordinates = sample.iter().zip(names).map(|(value, name)| value.to_text(name));
            writeln!(out, "point in component {number}: {}", listed(coordinates))?;
        }
        if let Some(are_connected) = self.are_connected() {
            writeln!(out, "connected: {}", if are_connected { "yes" } else { "no" })?;
        }
        for point in &self.points {
            let coordinates = names
                .iter()
                .zip(&point.coordinates)
                .map(|(name, value)| format!("{name} = {value}"));
            writeln!(out, "  {} is {}", listed(coordinates), place(point.component))?;
        }
        self.topology.cell_graph().map_or(Ok(()), |graph| self.write_cells_as_text(out, graph))
    }

    fn write_cells_as_text(&self, out: &mut dyn Write, graph: &CellGraph) -> Result<(), Failure> {
        let indices: Vec<String> = graph.cells().iter().map(|cell| index(&cell.index())).collect();
        writeln!(out, "cells in ({}): {}", self.request.input.names.join(", "), indices.len())?;
        let (mut adjacent, mut incident) =
            (graph.adjacent().peekable(), graph.incident().peekable());
        for (number, (cell, &component)) in graph.cells().iter().zip(graph.components()).enumerate()
        {
            write!(
                out,
                "  {}: dimension {}, {}",
                indices[number],
                cell.dimension(),
                place(component)
            )?;
            let (mut within, mut meets) = (String::new(), String::new());
            while let Some(pair) = adjacent.next_if(|pair| pair.0 == number) {
                let list =
                    if incident.next_if_eq(&pair).is_some() { &mut within } else { &mut meets };
                list.extend([" ", &indices[pair.1]]);
            }
            for (relation, list) in [("incident on", within), ("only adjacent to", meets)] {
                if !list.is_empty() {
                    write!(out, "; {relation}{list}")?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }

    pub(crate) fn write_json(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let (count, betti) = (self.topology.component_count(), self.topology.betti_numbers());
        write!(
            out,
            r#"{{"format": {JSON_FORMAT}, "dimension": {}, "components": {count}, "betti": {betti:?}"#,
            self.dimension()
        )?;
        write!(out, ",\n \"variables\": {}", json!(self.request.input.names))?;
        write_list(out, "samples", &self.samples, |out, sample| {
            Ok(write!(out, "{}", sample.iter().map(Coordinate::to_json).collect::<Value>())?)
        })?;
        if let Some(are_connected) = self.are_connected() {
            write!(out, ",\n \"connected\": {are_connected}")?;
            write_list(out, "points", &self.points, |out, point| {
                let coordinates: Value = point.coordinates.iter().map(quoted).collect();
                Ok(write!(
                    out,
                    "{}",
                    json!({"coordinates": coordinates, "component": point.component})
                )?)
            })?;
        }
        self.topology.cell_graph().map_or(Ok(()), |graph| self.write_cells_as_json(out, graph))?;
        Ok(writeln!(out, "}}")?)
    }

    fn write_cells_as_json(&self, out: &mut dyn Write, graph: &CellGraph) -> Result<(), Failure> {
        let input = self.request.input;
        let polynomials: Value =
            input.polynomials().iter().map(|poly| quoted(poly.display(&input.names))).collect();
        write!(out, ",\n \"polynomials\": {polynomials}")?;
        let mut writer = CellWriter::new(&self.request);
        write_list(
            out,
            "cells",
            graph.cells().iter().zip(graph.components()),
            |out, (cell, component)| {
                out.write_all(b"{")?;
                writer.write_fields(out, cell)?;
                Ok(write!(out, r#", "component": {}}}"#, json!(component))?)
            },
        )?;
        write!(
            out,
            ",\n \"boundaries\": {},\n \"count\": {}",
            writer.boundaries(),
            graph.cells().len()
        )?;
        let indices: Vec<String> =
            graph.cells().iter().map(|cell| format!("{:?}", cell.index())).collect();
        let write_pair = |out: &mut dyn Write, (a, b): (usize, usize)| {
            Ok(write!(out, "[{}, {}]", indices[a], indices[b])?)
        };
        write_list(out, "adjacent", graph.adjacent(), write_pair)?;
        write_list(out, "incident", graph.incident(), write_pair)
    }
}

/// A further field of the document, with one item a line.
fn write_list<T>(
    out: &mut dyn Write,
    key: &str,
    items: impl IntoIterator<Item = T>,
    mut write_item: impl FnMut(&mut dyn Write, T) -> Result<(), Failure>,
) -> Result<(), Failure> {
    write!(out, ",\n \"{key}\": [")?;
    for (number, item) in items.into_iter().enumerate() {
        out.write_all(if number == 0 { b"\n  " } else { b",\n  " })?;
        write_item(out, item)?;
    }
    Ok(out.write_all(b"]")?)
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.reduce(|list, item| format!("{list}, {item}")).unwrap_or_else(|| "none".to_owned())
}

fn place(component: Option<usize>) -> String {
    component.map_or_else(
        || "not in the set".to_owned(),
        |number| format!("in component {}", number + 1),
    )
}

/// The report of `--stats`: one `name: value` a line.
pub(crate) fn topology_statistics(statistics: &Statistics, names: &[String]) -> String {
    let new_names: Vec<String> = (1..=names.len()).map(|number| format!("u{number}")).collect();
    let forms = names.iter().zip(&statistics.coordinates);
    [
        format!("variable order: {}", names.join(", ")),
        format!(
            "change of coordinates: {}",
            listed(forms.map(|(name, form)| format!("{name} = {}", form.display(&new_names))))
        ),
        format!("cells: {}", statistics.cells),
        format!("pairs of stacks matched: {}", statistics.stack_pairs),
        format!("pairs that needed a nearby point: {}", statistics.probed_pairs),
        format!("decomposition time: {:.6} s", statistics.decomposition_time.as_secs_f64()),
        format!("adjacency time: {:.6} s", statistics.adjacency_time.as_secs_f64()),
        format!("homology time: {:.6} s", statistics.homology_time.as_secs_f64()),
    ]
    .join("\n")
}
