//! `cylindra qe`.

use clap::ValueEnum;
use cylindra_formula::{Format, Formula, Problem, ReadOptions, Syntax};
use cylindra_qe::Options;

use crate::args::{Constraints, Operator, ProjectionArgs, SourceArgs};
use crate::failure::Failure;
use crate::input::read_problem;
use crate::supervisor::Session;

const EXAMPLES: &str = "\
Examples:
  cylindra qe -e 'exists x. a*x^2 + b*x + c = 0'     when a quadratic has a real root
  cylindra qe problem.cad --assume 'a > 0'           an answer that need only hold there
  cylindra qe -e 'exists x. x^3 = x + 1' --witness   true, and a value that shows it
  cylindra qe problem.qe --format latex              from QEPCAD B's language to LaTeX";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// A condition on the free variables, outside which the answer does not matter
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    assume: Option<String>,
    /// Allow root(…) in the answer
    #[arg(long)]
    extended: bool,
    /// Whether to remove quantifiers by substitution before decomposing
    #[arg(long, default_value = "on")]
    preprocess: Switch,
    #[command(flatten)]
    projection: ProjectionArgs,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Language,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Language {
    /// The formula alone, in the .cad language
    Text,
    Json,
    #[value(alias = "smt", alias = "smt2")]
    Smtlib,
    Qepcad,
    Latex,
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<(), Failure> {
    let problem = read_problem(&args.source, session)?;
    let formula = problem.formula().ok_or_else(|| not_a_formula("the input"))?;
    let options = options(args, &problem, session)?;
    let answer = cylindra_qe::eliminate(formula, &options)?;
    let text = written(&answer, args.format, &problem);
    session.output.write_with(|out| Ok(out.write_all(text.as_bytes())?))
}

fn options(args: &Args, problem: &Problem, session: &Session) -> Result<Options, Failure> {
    let (mut options, ProjectionArgs { operator, constraints }) =
        (Options::default(), &args.projection);
    options.operator = (*operator != Operator::Auto).then(|| operator.to_projection());
    options.constraints = *constraints == Constraints::Auto;
    (options.extended, options.preprocess) = (args.extended, args.preprocess == Switch::On);
    options.control = session.control.clone();
    let given = args.assume.as_ref().map(|text| assumption(text, problem, session)).transpose()?;
    options.assumption = Some(Formula::and(problem.assumption().cloned().into_iter().chain(given)));
    Ok(options)
}

/// Reads the text of `--assume`, and numbers its free variables as the problem does.
fn assumption(text: &str, problem: &Problem, session: &Session) -> Result<Formula, Failure> {
    let mut options = ReadOptions::default();
    (options.syntax, options.control) = (Some(Syntax::Cad), session.control.clone());
    let read =
        Problem::read(text, &options).map_err(|error| Failure::syntax("--assume", &error))?;
    let formula = read.formula().ok_or_else(|| not_a_formula("the text of --assume"))?;
    let number = |name: &String| {
        problem.free_names().iter().position(|own| own == name).ok_or_else(|| {
            Failure::Input(format!("--assume: {name} is not a free variable of the problem"))
        })
    };
    let numbers: Vec<usize> = read.free_names().iter().map(number).collect::<Result<_, _>>()?;
    Ok(formula.rename(|v| numbers.get(v).copied().unwrap_or(problem.names().len() + v)))
}

fn not_a_formula(what: &str) -> Failure {
    Failure::Input(format!(
        "{what} is a list of polynomials, not a formula\nhint: a formula has relations, as in x^2 < 2"
    ))
}

fn written(answer: &Formula, language: Language, problem: &Problem) -> String {
    let format = match language {
        Language::Text => return format!("{}\n", answer.display(problem.names())),
        Language::Json => Format::Json,
        Language::Smtlib => Format::SmtLib,
        Language::Qepcad => Format::Qepcad,
        Language::Latex => Format::Latex,
    };
    answer.write(format, problem.names(), problem.free_count())
}

impl From<cylindra_qe::Error> for Failure {
    fn from(error: cylindra_qe::Error) -> Failure {
        match error {
            cylindra_qe::Error::Interrupted(_) => Failure::Interrupted,
            cylindra_qe::Error::NotWellOriented { .. } => Failure::NoAnswer(
                "the input is not well oriented, so this operator is not valid for it\n\
                 hint: --operator auto and --operator lazard answer every input"
                    .to_owned(),
            ),
            other => Failure::Other(other.to_string()),
        }
    }
}
