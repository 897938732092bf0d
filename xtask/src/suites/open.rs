//! The open cells where all polynomials of a list are positive, beside gcad.

use anyhow::Result;
use cylindra_formula::Format;

use super::{count_cells, write_problem};
use crate::bench::Section;
use crate::peers::{self, Peer};
use crate::problems::{self, List, Source, plain_names};
use crate::record::Sample;
use crate::report::{self, Ratios, count, mebibytes, number, time, time_ratio};

struct Row {
    name: String,
    ours: Sample,
    gcad: Option<Sample>,
}

pub(super) fn run(section: Section) -> Result<()> {
    let lists = problems::lists(&section.bench.args, &["hard"])?;
    let rows = lists.iter().map(|list| measure(section, list)).collect::<Result<Vec<_>>>()?;
    let header = ["problem", "cells", "time", "MiB", "gcad cells", "gcad", "gcad / ours"];
    report::table(header, rows.iter().map(Row::cells));
    let ratios = rows.iter().map(|row| (&*row.name, row.ratio()));
    report::summary([Ratios::new("gcad / ours, where both finish", ratios)]);
    report::list("Not finished", rows.iter().filter(|r| !r.ours.is_done()).map(|r| &*r.name));
    Ok(())
}

fn measure(section: Section, list: &List) -> Result<Row> {
    let name = list.source.name.clone();
    let text = list.all_positive().write(Format::Cad, &plain_names(list.variables), list.variables);
    let path = write_problem(&format!("open/{name}"), &text)?.path;
    let ours = count_cells(section, &Source { name: name.clone(), path }, "all threads", "--open")?;
    let gcad = section.peer(&name, Peer::Gcad, |python| {
        peers::script(python, "gcad_open.py", list, section.limit)
    })?;
    Ok(Row { name, ours, gcad })
}

impl Row {
    fn ratio(&self) -> Option<f64> {
        time_ratio(self.gcad.as_ref()?, &self.ours)
    }

    fn cells(&self) -> [String; 7] {
        let Row { name, ours, gcad } = self;
        let ratio = number(self.ratio());
        [name.clone(), count(ours), time(ours), mebibytes(ours), count(gcad), time(gcad), ratio]
    }
}
