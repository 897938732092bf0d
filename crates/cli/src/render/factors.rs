//! Projection factors as text and as JSON. They are numbered from 0, from the top level down.

use std::io::{self, Write};

use cylindra_poly::Var;
use cylindra_projection::{FactorId, FactorTable, Origin, Projection};
use hashbrown::HashMap;
use serde_json::{Value, json};

use super::{JSON_FORMAT, quoted};
use crate::input::Ordered;

pub(crate) struct Factors<'a> {
    table: &'a FactorTable,
    projection: &'a Projection,
    names: &'a [String],
    symbols: &'a [String],
    operator: &'a str,
    numbers: HashMap<FactorId, usize>,
}

/// An origin's kind, the factors that it comes from, and a named number that goes with it.
type Description = (&'static str, Vec<usize>, Option<(&'static str, usize)>);

impl<'a> Factors<'a> {
    pub(crate) fn new(
        table: &'a FactorTable,
        projection: &'a Projection,
        input: &'a Ordered,
        operator: &'a str,
    ) -> Self {
        let Ordered { names, symbols, .. } = input;
        let ids = (0..names.len()).rev().flat_map(|v| projection.level(v).ids());
        Factors {
            table,
            projection,
            names,
            symbols,
            operator,
            numbers: ids.copied().zip(0..).collect(),
        }
    }

    fn describe(&self, origin: &Origin) -> Description {
        let numbers = |ids: &[FactorId]| ids.iter().map(|id| self.numbers[id]).collect();
        match *origin {
            Origin::Input(position) => ("input", Vec::new(), Some(("input", position))),
            Origin::Coefficient(f, power) if power == self.table.degree(f) => {
                ("leading coefficient", numbers(&[f]), None)
            }
            Origin::Coefficient(f, power) => {
                ("coefficient", numbers(&[f]), Some(("power", power as usize)))
            }
            Origin::Discriminant(f) => ("discriminant", numbers(&[f]), None),
            Origin::Resultant(f, g) => ("resultant", numbers(&[f, g]), None),
            Origin::Other(name, f, g) => {
                (name, numbers(&[f].into_iter().chain(g).collect::<Vec<_>>()), None)
            }
            _ => ("projection", Vec::new(), None),
        }
    }

    fn constraint(&self, v: Var) -> Option<Vec<usize>> {
        Some(self.projection.constraint(v)?.iter().map(|id| self.numbers[id]).collect())
    }

    pub(crate) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let labels = |numbers: &[usize], separator| {
            numbers.iter().map(|n| format!("f{n}")).collect::<Vec<_>>().join(separator)
        };
        writeln!(out, "variables: {}\noperator: {}", self.names.join(", "), self.operator)?;
        for v in (0..self.names.len()).rev() {
            let constraint = self.constraint(v).map_or_else(String::new, |factors| {
                format!(", constraint {} = 0", labels(&factors, "*"))
            });
            writeln!(out, "level {} ({}){constraint}", v + 1, self.names[v])?;
            for &id in self.projection.level(v).ids() {
                let mut origins: Vec<String> = (self.projection.origins(id).iter())
                    .map(|origin| match self.describe(origin) {
                        (_, _, Some(("input", position))) => format!("input {}", position + 1),
                        (kind, of, Some((_, power))) => {
                            format!("{kind} {power} of {}", labels(&of, ""))
                        }
                        (kind, of, None) => format!("{kind} of {}", labels(&of, " and ")),
                    })
                    .collect();
                origins.dedup();
                writeln!(
                    out,
                    "  f{} = {}   # {}",
                    self.numbers[&id],
                    self.table.poly(id).display(self.symbols),
                    origins.join("; ")
                )?;
            }
        }
        Ok(())
    }

    pub(crate) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let origin = |origin: &Origin| {
            let (kind, of, detail) = self.describe(origin);
            let mut fields = json!({"kind": kind, "of": of});
            if let Some((name, number)) = detail {
                fields[name] = number.into();
            }
            fields
        };
        let factor = |&id: &FactorId| {
            let origins: Value = self.projection.origins(id).iter().map(origin).collect();
            json!({"id": self.numbers[&id], "polynomial": quoted(self.table.poly(id).display(self.symbols)), "origins": origins})
        };
        let level = |v: Var| {
            let factors: Value = self.projection.level(v).ids().iter().map(factor).collect();
            json!({"level": v + 1, "variable": self.names[v], "constraint": self.constraint(v), "factors": factors})
        };
        let levels: Value = (0..self.names.len()).map(level).collect();
        writeln!(
            out,
            "{}",
            json!({"format": JSON_FORMAT, "variables": self.names, "operator": self.operator, "levels": levels})
        )
    }
}
