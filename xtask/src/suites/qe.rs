//! Quantifier elimination, beside QEPCAD B.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};

use crate::bench::Section;
use crate::peers::Peer;
use crate::problems::{self, Source, name_of};
use crate::process::Mode;
use crate::qepcad::{self, count_atoms};
use crate::record::{Sample, load_table, optional};
use crate::report::{self, Ratios, count, mebibytes, number, time, time_ratio};

const REFERENCE_COLUMNS: [&str; 4] = ["problem", "qepcad_seconds", "qepcad_atoms", "qepcad_note"];

type Reference = BTreeMap<String, Sample>;

struct Row {
    name: String,
    ours: Sample,
    qepcad: Option<Sample>,
}

pub(super) fn run(section: Section) -> Result<()> {
    let (args, limit) = (&section.bench.args, section.limit.as_secs_f64());
    let mut reference = Reference::new();
    for file in &args.peers.reference {
        reference.extend(load_table(file, REFERENCE_COLUMNS, |row| reference_row(row, limit))?);
        section.bench.note(format!("Results of qepcad are taken from `{}`.", file.display()));
    }
    let mut rows = Vec::new();
    for source in problems::find(args, &["qe"], &["cad", "qe", "smt2"])? {
        rows.extend(measure(section, source, &reference)?);
    }
    let header = ["problem", "time", "MiB", "atoms", "qepcad", "qepcad atoms"];
    report::table(header, rows.iter().map(Row::cells));
    summarise(&rows);
    Ok(())
}

fn reference_row([file, seconds, atoms, note]: [&str; 4], limit: f64) -> Result<(String, Sample)> {
    let sample = match note {
        "timeout" => Sample::timeout(limit),
        "failed" => Sample::done(0.0).failed(note),
        _ => {
            let sample = Sample::done(optional(seconds)?.context("no time")?);
            Sample { note: optional(note)?.unwrap_or_default(), ..sample }.counted(optional(atoms)?)
        }
    };
    Ok((name_of(Path::new(file)), sample))
}

/// Nothing for a list of polynomials. A file that cannot be read counts as not solved.
fn measure(section: Section, source: Source, reference: &Reference) -> Result<Option<Row>> {
    let Source { name, path } = source;
    let input = match problems::read(&path) {
        Ok(problem) => match problem.formula() {
            Some(formula) => Some(qepcad::elimination_input(&problem, formula)),
            None => return Ok(None),
        },
        Err(_) => None,
    };
    let command = section.cylindra("qe", &path);
    let ours = section.ours((&name, "all threads"), command, Mode::Whole, |run| {
        run.sample.counted(Some(count_atoms(&run.stdout)))
    })?;
    let qepcad = match (reference.get(&name), input) {
        (Some(sample), _) => Some(sample.clone()),
        (None, Some(input)) => section.peer(&name, Peer::Qepcad, |program| {
            qepcad::eliminate(program, &input, section.limit)
        })?,
        (None, None) => None,
    };
    let qepcad = qepcad.map(|sample| sample.within(section.limit.as_secs_f64()));
    Ok(Some(Row { name, ours, qepcad }))
}

impl Row {
    fn cells(&self) -> [String; 6] {
        let Row { name, ours, qepcad } = self;
        [name.clone(), time(ours), mebibytes(ours), count(ours), time(qepcad), count(qepcad)]
    }

    fn qepcad_solves(&self) -> bool {
        self.qepcad.as_ref().is_some_and(Sample::is_done)
    }

    /// Our atoms and QEPCAD B's, if both answer.
    fn atoms(&self) -> Option<(u64, u64)> {
        self.ours.count.zip(self.qepcad.as_ref()?.count)
    }
}

fn summarise(rows: &[Row]) {
    let header = [
        "folder",
        "problems",
        "solved",
        "in under 1 s",
        "qepcad solves",
        "both solve",
        "atoms",
        "qepcad atoms",
        "atoms, ours / qepcad",
    ];
    let folders = super::by_folder(rows, |row| &row.name);
    report::table(header, folders.iter().map(|(folder, rows)| totals(folder, rows)));
    let ratio = |row: &Row| time_ratio(row.qepcad.as_ref()?, &row.ours);
    let ratios = rows.iter().map(|row| (&*row.name, ratio(row)));
    report::summary([Ratios::new("time, qepcad / ours, where both solve", ratios)]);
    let lost = rows.iter().filter(|row| row.qepcad_solves() && !row.ours.is_done());
    report::list("Solved by qepcad alone", lost.map(|row| &*row.name));
}

fn totals(label: &str, rows: &[&Row]) -> [String; 9] {
    let tally = |test: fn(&Row) -> bool| rows.iter().filter(|row| test(row)).count().to_string();
    let (ours, theirs) =
        rows.iter().filter_map(|row| row.atoms()).fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    let has_peer = rows.iter().any(|row| row.qepcad.is_some());
    let of_peer = |text: String| if has_peer { text } else { "-".into() };
    [
        label.into(),
        rows.len().to_string(),
        tally(|row| row.ours.is_done()),
        tally(|row| row.ours.time().is_some_and(|seconds| seconds < 1.0)),
        of_peer(tally(Row::qepcad_solves)),
        of_peer(tally(|row| row.atoms().is_some())),
        of_peer(ours.to_string()),
        of_peer(theirs.to_string()),
        number(ours as f64 / theirs as f64),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn atoms_are_totalled_where_both_solve() {
        let row = |ours: Sample, reference| {
            let (name, qepcad) = reference_row(reference, 5.0).unwrap();
            Row { name, ours, qepcad: Some(qepcad.within(5.0)) }
        };
        let solved = |seconds, atoms| Sample::done(seconds).counted(Some(atoms));
        let rows = [
            row(solved(0.1, 3), ["qe/a.cad", "0.2", "4", "warns"]),
            row(solved(2.0, 9), ["qe/b.cad", "-", "-", "timeout"]),
            row(solved(0.1, 9), ["qe/c.cad", "7.5", "1", "-"]),
            row(Sample::timeout(5.0), ["qe/d.cad", "0.2", "8", "-"]),
        ];
        assert_eq!(rows[0].name, "qe/a");
        let expected = ["qe", "4", "3", "2", "2", "1", "3", "4", "0.750"];
        assert_eq!(totals("qe", &rows.each_ref()), expected);
    }
}
