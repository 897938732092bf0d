//! The `cylindra` command: flags, files, progress and exit codes around the library crates.
//!
//! ```text
//! cylindra cad -e 'x^2 + y^2 < 1'
//! ```

mod args;
mod commands;
mod failure;
mod input;
mod number;
mod output;
mod render;
mod supervisor;

use std::process::ExitCode;

use clap::Parser;

// Big integers allocate constantly, and the system allocator would take a third of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let args::Cli { command, run } = args::Cli::parse();
    match supervisor::supervise(run, commands::scope(&command), move |session| {
        commands::run(command, session)
    }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
