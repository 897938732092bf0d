//! `cargo xtask bench`: measures the `cylindra` command beside its peers.
//!
//! `docs/benchmarks.md` says how to run it and how it measures.

#![allow(clippy::print_stdout, clippy::print_stderr, reason = "a command-line tool")]

mod args;
mod bench;
mod compare;
mod generate;
mod host;
mod kept_tree;
mod peers;
mod problems;
mod process;
mod qepcad;
mod record;
mod report;
mod suites;

use clap::Parser;

use args::Task;
use bench::Bench;

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(args) => {
            process::catch_signals()?;
            let bench = Bench::new(*args)?;
            bench.print_header();
            suites::run(&bench, bench.args.suite)?;
            bench.print_footer();
            Ok(())
        }
        Task::KeptTree { file } => kept_tree::run(&file),
    }
}
