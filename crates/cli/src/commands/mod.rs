//! One module a command, each with its own flags.

pub(crate) mod cad;
pub(crate) mod plot;
pub(crate) mod project;
pub(crate) mod qe;
pub(crate) mod smt;
pub(crate) mod topology;

use clap::CommandFactory;
use cylindra_cad::Options;

use crate::args::{Cli, Command, Constraints, ProjectionArgs};
use crate::failure::Failure;
use crate::supervisor::{Scope, Session};

pub(crate) fn scope(command: &Command) -> Scope {
    if matches!(command, Command::Smt(_)) { Scope::EachReply } else { Scope::WholeRun }
}

pub(crate) fn run(command: Command, session: &Session) -> Result<(), Failure> {
    match command {
        Command::Cad(args) => cad::run(&args, session),
        Command::Project(args) => project::run(&args, session),
        Command::Qe(args) => qe::run(&args, session),
        Command::Smt(args) => smt::run(&args, session),
        Command::Topology(args) => topology::run(&args, session),
        Command::Plot(args) => plot::run(&args, session),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cylindra", &mut script);
            session.output.write_with(|out| Ok(out.write_all(&script)?))
        }
    }
}

fn decomposition_options(args: &ProjectionArgs, session: &Session) -> Options {
    let mut options = Options::default();
    options.operator = args.operator.to_projection();
    options.constraints = args.constraints == Constraints::Auto;
    options.control = session.control.clone();
    options
}
