//! Time and memory as problems grow, and problems with fresh random coefficients.

use std::env;
use std::process::Command;

use anyhow::Result;

use super::{count_cells, write_problem};
use crate::bench::Section;
use crate::generate;
use crate::problems::{self, Source};
use crate::process::{Mode, value_after};
use crate::record::Sample;
use crate::report::{self, count, count_ratio, mebibytes, number, time};

/// Cells grow as about the eighth power of the planes, and the cube of the circles.
const PLANES: [usize; 3] = [7, 9, 10];
const CIRCLES: [usize; 2] = [40, 88];

/// The name, variables, total degrees and coefficient bound of problems in `testdata/hard`.
const SHAPES: [(&str, usize, &[u32], i64); 6] = [
    ("quadric-planes-4d", 4, &[2, 1, 1], 5),
    ("quadrics-4d", 4, &[2, 2], 3),
    ("quartic-surface", 3, &[4], 9),
    ("sextics-4", 2, &[6; 4], 99),
    ("curve-16", 2, &[16], 999),
    ("curve-24", 2, &[24], 999),
];
const DRAWS: u64 = 3;

struct Row {
    name: String,
    /// On one thread. Its count is the factors of the top level, which has nearly all stacks.
    factors: Sample,
    cells: Sample,
    json: Sample,
    /// Its count is the live heap bytes.
    tree: Sample,
}

pub(super) fn run(section: Section) -> Result<()> {
    let args = &section.bench.args;
    let given = problems::lists(args, &["hard/planes-7.cad", "hard/circles-40.cad"])?;
    let given = given.iter().map(|list| measure(section, &list.source));
    let given = given.collect::<Result<Vec<_>>>()?;
    if !args.paths.is_empty() {
        print_sizes(given.iter());
        return Ok(());
    }
    let planes =
        PLANES.map(|n| (format!("planes-{n}"), generate::dense(3, &vec![1; n], 20, args.seed)));
    let circles = CIRCLES.map(|n| (format!("circles-{n}"), generate::circles(n, args.seed)));
    let mut families = Vec::new();
    for family in [&planes[..], &circles] {
        let sources = write_selected(section, family)?;
        families.push(sources.iter().map(|s| measure(section, s)).collect::<Result<Vec<_>>>()?);
    }
    print_sizes(given.iter().chain(families.iter().flatten()));
    print_growth(&families);
    fresh_coefficients(section)?;
    unit_circle(section)
}

fn write_selected(section: Section, problems: &[(String, String)]) -> Result<Vec<Source>> {
    let args = &section.bench.args;
    let named = problems.iter().map(|(name, text)| (format!("seed-{}/{name}", args.seed), text));
    let selected = named.filter(|(name, _)| args.selects(name));
    selected.map(|(name, text)| write_problem(&name, text)).collect()
}

fn measure(section: Section, source: &Source) -> Result<Row> {
    let (name, path, once) = (&*source.name, &source.path, section.without_repeats());
    let one_thread = section.cylindra("cad --order given --count --stats --threads 1", path);
    let json = section.cylindra("cad --order given --format json", path);
    let mut tree = Command::new(env::current_exe()?);
    tree.arg("kept-tree").arg(path);
    Ok(Row {
        name: name.into(),
        factors: section.ours((name, "1 thread"), one_thread, Mode::Whole, |run| {
            run.sample.counted(top_factors(&run.stderr))
        })?,
        cells: count_cells(section, source, "all threads", "")?,
        json: once.ours((name, "json"), json, Mode::Discard, |run| run.sample)?,
        tree: once.ours((name, "kept tree"), tree, Mode::Whole, |run| {
            run.sample.counted(value_after(&run.stdout, "bytes:"))
        })?,
    })
}

/// The last number of a line such as `factors: 140 in x, 21 in y, 7 in z`.
fn top_factors(statistics: &str) -> Option<u64> {
    let levels = statistics.lines().find_map(|line| line.strip_prefix("factors:"))?;
    value_after(levels.rsplit(',').next()?, " ")
}

impl Row {
    fn nanoseconds_a_cell(&self) -> Option<f64> {
        Some(self.factors.time()? * 1e9 / self.cells.count? as f64)
    }
}

fn print_sizes<'a>(rows: impl Iterator<Item = &'a Row>) {
    let header = [
        "problem",
        "cells",
        "time",
        "1 thread",
        "ns a cell",
        "factors a stack",
        "count MiB",
        "JSON",
        "JSON MiB",
        "tree bytes a cell",
    ];
    let cells = |row: &Row| {
        [
            row.name.clone(),
            count(&row.cells),
            time(&row.cells),
            time(&row.factors),
            number(row.nanoseconds_a_cell()),
            count(&row.factors),
            mebibytes(&row.cells),
            time(&row.json),
            mebibytes(&row.json),
            number(count_ratio(&row.tree, &row.cells)),
        ]
    };
    println!("\n### Time and memory a cell");
    report::table(header, rows.map(cells));
}

fn print_growth(families: &[Vec<Row>]) {
    let growth = |small: &Row, large: &Row| {
        let ratio =
            |of: fn(&Row) -> Option<f64>| number(of(large).zip(of(small)).map(|(a, b)| a / b));
        [
            format!("{} / {}", large.name, small.name),
            number(count_ratio(&large.cells, &small.cells)),
            ratio(Row::nanoseconds_a_cell),
            number(count_ratio(&large.factors, &small.factors)),
            ratio(|row| Some(row.cells.peak_bytes? as f64)),
            ratio(|row| Some(row.json.peak_bytes? as f64)),
        ]
    };
    let families = families.iter().filter_map(|family| family.split_first());
    let rows = families.flat_map(|(small, rest)| rest.iter().map(|large| growth(small, large)));
    println!("\n### Growth");
    let header = ["problems", "cells", "time a cell", "factors a stack", "count MiB", "JSON MiB"];
    report::table(header, rows);
}

fn fresh_coefficients(section: Section) -> Result<()> {
    let draws = SHAPES.iter().flat_map(|&(name, variables, degrees, bound)| {
        (1..=DRAWS).map(move |draw| {
            let seed = section.bench.args.seed.wrapping_mul(DRAWS).wrapping_add(draw);
            (format!("{name}-draw-{draw}"), generate::dense(variables, degrees, bound, seed))
        })
    });
    let mut rows = Vec::new();
    for source in write_selected(section, &draws.collect::<Vec<_>>())? {
        let ours = count_cells(section, &source, "all threads", "")?;
        rows.push([source.name, count(&ours), time(&ours), mebibytes(&ours)]);
    }
    println!("\n### Fresh coefficients");
    report::table(["problem", "cells", "time", "MiB"], rows);
    Ok(())
}

fn unit_circle(section: Section) -> Result<()> {
    if section.bench.args.selects("small/unit-circle") {
        let Source { name, path } = write_problem("small/unit-circle", "x^2 + y^2 - 1\n")?;
        let command = section.cylindra("cad", &path);
        let ours = section.ours((&name, "text"), command, Mode::Whole, |run| run.sample)?;
        println!(
            "\nThe whole process on the unit circle: {}, {} MiB.",
            time(&ours),
            mebibytes(&ours)
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_level_is_listed_last() {
        assert_eq!(top_factors("operator: brown\nfactors: 140 in x, 7 in y\nstacks: 9"), Some(7));
        assert_eq!(top_factors("factors: 2 in x"), Some(2));
    }
}
