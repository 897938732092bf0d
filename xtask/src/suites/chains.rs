//! Regular chains beside projection, and beside the cell counts of Chen, Moreno Maza, Xia and Yang.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;

use super::{count_cells, example_number};
use crate::bench::Section;
use crate::problems::{self, name_of, testdata};
use crate::record::{Sample, load_table, optional};
use crate::report::{self, Ratios, count, count_ratio, mebibytes, number, time, time_ratio};

struct Row {
    name: String,
    chains: Sample,
    projection: Sample,
    paper_cells: Option<u64>,
}

pub(super) fn run(section: Section) -> Result<()> {
    let convert = |[file, cells]: [&str; 2]| Ok((name_of(Path::new(file)), optional(cells)?));
    let paper = load_table(&testdata("reference-cad.tsv"), ["problem", "paper_cells"], convert)?;
    let paper: BTreeMap<String, Option<u64>> = paper.into_iter().collect();
    let mut rows = Vec::new();
    for list in problems::lists(&section.bench.args, &["paper"])? {
        rows.push(Row {
            chains: count_cells(section, &list.source, "chains", "--method chains")?,
            projection: count_cells(section, &list.source, "projection", "")?,
            paper_cells: paper.get(&list.source.name).copied().flatten(),
            name: list.source.name,
        });
    }
    let header = [
        "problem",
        "cells",
        "time",
        "MiB",
        "projection cells",
        "projection",
        "paper cells",
        "cells / paper",
    ];
    report::table(header, rows.iter().map(Row::cells));
    summarise(&rows);
    Ok(())
}

fn summarise(rows: &[Row]) {
    let set = |label, ratio: fn(&Row) -> Option<f64>| {
        Ratios::new(label, rows.iter().map(|row| (&*row.name, ratio(row))))
    };
    report::summary([
        set("cells, chains / paper", Row::paper_ratio),
        set("cells, chains / projection", |row| count_ratio(&row.chains, &row.projection)),
        set("time, chains / projection", |row| time_ratio(&row.chains, &row.projection)),
    ]);
    let examples = rows.iter().filter(|row| matches!(example_number(&row.name), Some(1..=15)));
    let times: Vec<f64> = examples.filter_map(|row| row.chains.time()).collect();
    if !times.is_empty() {
        let total = report::seconds(times.iter().sum());
        println!("\nOf examples 1 to 15, {} finished, in {total} together.", times.len());
    }
    report::list("Not finished", rows.iter().filter(|r| !r.chains.is_done()).map(|r| &*r.name));
}

impl Row {
    fn paper_ratio(&self) -> Option<f64> {
        Some(self.chains.count? as f64 / self.paper_cells? as f64)
    }

    fn cells(&self) -> [String; 8] {
        [
            self.name.clone(),
            count(&self.chains),
            time(&self.chains),
            mebibytes(&self.chains),
            count(&self.projection),
            time(&self.projection),
            self.paper_cells.map_or("-".into(), |cells| cells.to_string()),
            number(self.paper_ratio()),
        ]
    }
}
