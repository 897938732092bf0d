//! The command line. Help and completions come from these definitions.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, ValueHint};
use cylindra_formula::Syntax;
use cylindra_projection::ProjectionOperator;
use cylindra_projection::operators::{
    Arnon, Auto, Brown, Collins, Equational, Hong, Lazard, McCallum,
};

use crate::commands::{cad, plot, project, qe, smt, topology};
use crate::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  cylindra cad -e 'x^2 + y^2 - 1'                    all 13 cells for the unit circle
  cylindra cad -e 'x^2 + y^2 < 1 and x*y > 0'        the cells of a set
  cylindra project problem.cad                       the projection factors
  cylindra qe -e 'exists x. a*x^2 + b*x + c = 0'     the same without a quantifier
  cylindra topology -e '1 <= x^2 + y^2 <= 4'         components and Betti numbers
  cylindra plot -e 'y^2 - x^3 - x^2' -o cubic.svg    a picture of the cells

Exit status: 0 an answer; 2 bad input or usage; 3 no answer, because a limit was
reached or the chosen operator is not valid for the input; 1 anything else.";

/// Cylindrical algebraic decomposition and quantifier elimination over the real numbers.
#[derive(Parser)]
#[command(name = "cylindra", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) run: RunArgs,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Decompose space for a list of polynomials, or the set of a formula, into cells
    Cad(cad::Args),
    /// List the projection factors by level, each with its origin
    Project(project::Args),
    /// Eliminate the quantifiers of a formula, or shorten one that has none
    Qe(qe::Args),
    /// Answer an SMT-LIB script about real arithmetic, from a file or as it arrives
    Smt(smt::Args),
    /// Find the dimension, components, Betti numbers and adjacencies of a set
    Topology(topology::Args),
    /// Draw a decomposition of the plane as an SVG picture
    Plot(plot::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Limits and reports")]
pub(crate) struct RunArgs {
    /// Use N threads [default: one a core]; the output is the same
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// Give up after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Give up on using more memory than this
    #[arg(long, global = true, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) max_memory: Option<u64>,
    /// Report times and counts on standard error
    #[arg(long, global = true)]
    pub(crate) stats: bool,
    /// Log each phase on standard error; twice for each level, three times for each stack
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub(crate) verbose: u8,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|value| Duration::try_from_secs_f64(value).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".to_owned())
}

/// Where a problem comes from.
#[derive(Args)]
pub(crate) struct SourceArgs {
    /// The problem, or - for standard input
    #[arg(value_hint = ValueHint::FilePath, required_unless_present = "expression")]
    pub(crate) file: Option<PathBuf>,
    /// Take the problem from TEXT
    #[arg(short, long, value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    pub(crate) expression: Option<std::ffi::OsString>,
    /// The language of the input [default: recognised by content]
    #[arg(long, value_name = "LANGUAGE")]
    pub(crate) input: Option<Language>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Language {
    Cad,
    Qepcad,
    #[value(alias = "smt", alias = "smt2")]
    Smtlib,
}

impl From<Language> for Syntax {
    fn from(language: Language) -> Syntax {
        match language {
            Language::Cad => Syntax::Cad,
            Language::Qepcad => Syntax::Qepcad,
            Language::Smtlib => Syntax::SmtLib,
        }
    }
}

/// How to project.
#[derive(Args)]
pub(crate) struct ProjectionArgs {
    /// The projection operator
    #[arg(long, default_value = "auto")]
    pub(crate) operator: Operator,
    /// Whether to use equational constraints
    #[arg(long, default_value = "auto")]
    pub(crate) constraints: Constraints,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Operator {
    /// Brown's where it is valid, and otherwise Lazard's
    Auto,
    /// Always valid, and by far the largest
    Collins,
    /// A smaller form of Collins's
    Hong,
    /// Fails on input that is not well oriented
    Mccallum,
    /// McCallum's with fewer coefficients
    Brown,
    /// Always valid
    Lazard,
    /// Collins's, augmented with derivatives
    Arnon,
}

impl Operator {
    pub(crate) fn to_projection(self) -> Arc<dyn ProjectionOperator> {
        match self {
            Operator::Auto => Arc::new(Auto),
            Operator::Collins => Arc::new(Collins),
            Operator::Hong => Arc::new(Hong),
            Operator::Mccallum => Arc::new(Equational(McCallum)),
            Operator::Brown => Arc::new(Equational(Brown)),
            Operator::Lazard => Arc::new(Equational(Lazard)),
            Operator::Arnon => Arc::new(Arnon),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Constraints {
    Auto,
    Off,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Method {
    /// Project, then lift
    Projection,
    /// Decompose complex space by cases, with regular chains; often fewer cells
    Chains,
}

impl Method {
    pub(crate) fn check_operator(self, operator: Operator) -> Result<(), Failure> {
        if self == Method::Chains && operator != Operator::Auto {
            let fault = "--method chains does not project, so it takes no --operator";
            return Err(Failure::Input(fault.to_owned()));
        }
        Ok(())
    }
}

impl From<Method> for cylindra_cad::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Projection => Self::Projection,
            Method::Chains => Self::Chains,
        }
    }
}

/// The order of the variables in a decomposition.
#[derive(Args)]
pub(crate) struct OrderArgs {
    /// auto, given, or the variables from the base line up, such as y,x [default: the `vars` line, else auto]
    #[arg(long)]
    pub(crate) order: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}
