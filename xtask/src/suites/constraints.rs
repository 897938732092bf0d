//! The cells built for a set, with equational constraints on and off.

use anyhow::Result;
use cylindra_formula::Formula;

use crate::bench::Section;
use crate::problems::{self, Source};
use crate::process::{Mode, value_after};
use crate::record::Sample;
use crate::report::{self, Ratios, count, count_ratio, number, time, time_ratio};

struct Row<'a> {
    name: &'a str,
    on: Sample,
    off: Sample,
}

pub(super) fn run(section: Section) -> Result<()> {
    let mut sets = Vec::new();
    for source in problems::find(&section.bench.args, &["sets"], &["cad"])? {
        if problems::read(&source.path)?.formula().is_some_and(Formula::is_quantifier_free) {
            sets.push(source);
        }
    }
    for operator in ["auto", "lazard"] {
        let rows = sets.iter().map(|source| measure(section, source, operator));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        println!("\n### `--operator {operator}`");
        let header =
            ["problem", "built on", "built off", "off / on", "time on", "time off", "off / on"];
        report::table(header, rows.iter().map(Row::cells));
        let set = |label, ratio: fn(&Sample, &Sample) -> Option<f64>| {
            Ratios::new(label, rows.iter().map(|row| (row.name, ratio(&row.off, &row.on))))
        };
        report::summary([
            set("cells built, off / on", count_ratio),
            set("time, off / on", time_ratio),
        ]);
    }
    Ok(())
}

fn measure<'a>(section: Section, source: &'a Source, operator: &str) -> Result<Row<'a>> {
    let with = |constraints| {
        let words =
            format!("cad --count --stats --operator {operator} --constraints {constraints}");
        let subject = format!("{operator} with constraints {constraints}");
        let command = section.cylindra(&words, &source.path);
        section.ours((&source.name, &subject), command, Mode::Whole, |run| {
            run.sample.counted(value_after(&run.stderr, "cells built:"))
        })
    };
    Ok(Row { name: &source.name, on: with("auto")?, off: with("off")? })
}

impl Row<'_> {
    fn cells(&self) -> [String; 7] {
        let Row { name, on, off } = self;
        let [fewer, faster] = [count_ratio(off, on), time_ratio(off, on)].map(number);
        [name.to_string(), count(on), count(off), fewer, time(on), time(off), faster]
    }
}
